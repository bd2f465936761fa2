//! TString and its kin, and what it shares with `std::string`.

use std::cell::Ref as Borrowed;
use std::ops::Range;

use super::objects::Named;
use super::standard::{leading_real, leading_whole};
use super::*;
use crate::machine::Text;

pub(super) const TABLES: &[&Table] = &[&STRING, &FUNCTIONS, &OBJECT_STRING];

const LONGEST: usize = 256 << 20;

pub(super) fn checked_length(length: usize) -> Result<usize> {
    if length > LONGEST { fail!("A text or a text file can hold at most 256 MiB") } else { Ok(length) }
}

/// A text file as UTF-8 with line feeds, however it was saved.
pub(crate) fn as_plain_text(bytes: Vec<u8>) -> Vec<u8> {
    let wide = |units: &[u8], read: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&units.as_chunks().0.iter().copied().map(read).collect::<Vec<_>>())
    };
    let bytes = match &bytes[..] {
        [0xff, 0xfe, units @ ..] => wide(units, u16::from_le_bytes).into(),
        [0xfe, 0xff, units @ ..] => wide(units, u16::from_be_bytes).into(),
        [0xef, 0xbb, 0xbf, rest @ ..] => rest.to_vec(),
        _ => bytes,
    };
    let kept = bytes.iter().enumerate().filter(|&(index, &byte)| byte != b'\r' || bytes.get(index + 1) != Some(&b'\n'));
    kept.map(|(_, &byte)| if byte == b'\r' { b'\n' } else { byte }).collect()
}

pub(super) fn own(c: &Machine) -> Result<Borrowed<'_, Vec<u8>>> {
    Ok(Borrowed::map(c.get::<Text>()?, |text| &text.0))
}

pub(super) fn search(text: &[u8], part: &[u8], from: usize) -> Option<usize> {
    (from..=text.len()).find(|&index| text[index..].starts_with(part))
}

/// Replaces a part of `this`, which it gives back.
pub(super) fn splice(c: &Machine, range: Range<usize>, new: &[u8]) -> Result<Ref> {
    checked_length(own(c)?.len() + new.len())?;
    c.edit::<Text>()?.0.splice(range, new.iter().copied());
    Ok(c.this())
}

pub(super) fn append(c: &Machine, new: &[u8]) -> Result<Ref> {
    let length = own(c)?.len();
    splice(c, length..length, new)
}

/// The first two arguments as one text.
pub(super) fn joined(c: &Machine) -> Result<Text> {
    let parts = [c.bytes(0)?, c.bytes(1)?];
    checked_length(parts[0].len() + parts[1].len()).map(|_| Text(parts.concat()))
}

fn set(c: &Machine, new: Vec<u8>) -> Result<Ref> {
    c.edit::<Text>()?.0 = new;
    Ok(c.this())
}

/// `this` and the first argument, in small letters if the argument at `mode` is `kIgnoreCase`.
fn compared(c: &Machine, mode: usize) -> Result<[Vec<u8>; 2]> {
    Ok([own(c)?.clone(), c.bytes(0)?].map(|text| if c.flag(mode) { text.to_ascii_lowercase() } else { text }))
}

/// The part that the first two arguments name, as far as the string goes.
fn range(c: &Machine) -> Result<Range<usize>> {
    let length = own(c)?.len();
    let start = c.index(0, length + 1)?;
    Ok(start..start.saturating_add(c.int(1).max(0) as usize).min(length))
}

fn or_none(found: Option<usize>) -> i64 {
    found.map_or(-1, |index| index as i64)
}

fn replace_all(c: &Machine) -> Result<Ref> {
    let (text, old, new, mut made, mut from) = (own(c)?.clone(), c.bytes(0)?, c.bytes(1)?, Vec::new(), 0);
    while let Some(at) = search(&text, &old, from).filter(|_| !old.is_empty()) {
        made.extend(text[from..at].iter().chain(&new));
        from = at + old.len();
        checked_length(made.len())?;
    }
    set(c, [&made, &text[from..]].concat())
}

/// Without a letter at the ends that the first argument names.
fn stripped(c: &Machine) -> Result<Vec<u8>> {
    let (text, is_letter) = (own(c)?, |byte: &&u8| **byte == c.int(1) as u8);
    let rest = &text[if c.int(0) & 1 != 0 { text.iter().take_while(is_letter).count() } else { 0 }..];
    Ok(rest[..rest.len() - if c.int(0) & 2 != 0 { rest.iter().rev().take_while(is_letter).count() } else { 0 }]
        .to_vec())
}

fn tokens(c: &mut Machine) -> Result<Ref> {
    let (text, gaps) = (own(c)?.clone(), c.bytes(0)?);
    let words = text.split(|byte| gaps.contains(byte)).filter(|word| !word.is_empty());
    let words = words
        .map(|word| c.make("TObjString", Named { name: String::from_utf8_lossy(word).into(), ..Named::default() }));
    let words = words.collect::<Result<Vec<_>>>()?;
    let array = collections::make(c, "TObjArray", words)?;
    c.edit_at::<collections::List>(array)?.is_owner = true;
    Ok(array)
}

/// ROOT reads a number past the spaces in it, and with a decimal comma.
fn numeric(c: &Machine) -> Result<Vec<u8>> {
    Ok(own(c)?.iter().filter(|&&byte| byte != b' ').map(|&byte| if byte == b',' { b'.' } else { byte }).collect())
}

/// Prints one of ROOT's messages, unless `gErrorIgnoreLevel` hides its kind.
pub(super) fn report(c: &mut Machine, owner: &str) -> Result<()> {
    let kind = c.called();
    let text = format!("{kind} in <{owner}{}>: {}", c.text(0)?, printf::formatted(c, 1)?);
    let level = [("Info", 1000), ("Warning", 2000), ("Error", 3000)]
        .iter()
        .find(|(own, _)| *own == &*kind)
        .map(|found| found.1);
    let Some(level) = level else { return Err(Error::new(text)) };
    let lowest = c.address_of_global("gErrorIgnoreLevel").and_then(|address| c.load(address))?;
    if level >= lowest as i64 {
        c.warn(&text);
    }
    Ok(())
}

table! {
    /// ROOT's string.
    STRING = "class TString";
    "enum ECaseCompare { kExact, kIgnoreCase };";
    "enum EStripType { kLeading = 1, kTrailing, kBoth };";
    "static const int kNPOS = -1;";
    "TString(const char* text = \"\")" => |c| Text(c.bytes(0)?);
    "TString(const std::string& text)" => |c| Text(c.bytes(0)?);
    "TString(const char* text, int count) : TString(std::string(text, count)) {}";
    "TString(char letter, int count = 1)" => |c| Text(vec![c.int(0) as u8; c.count(1)?]);
    /// An empty string. The room is not used.
    "explicit TString(int room) : TString() {}";
    "static TString Format(const char* format, ...)" => |c| Text(printf::formatted_bytes(c, 0)?);
    "void Form(const char* format, ...)" => |c| set(c, printf::formatted_bytes(c, 0)?).map(drop);
    "static TString Itoa|UItoa|LLtoa(long value, int base) {
        TString digits;
        for (long rest = std::abs(value); rest || digits.IsNull(); rest /= base) digits.Prepend(\"0123456789abcdefghijklmnopqrstuvwxyz\"[rest % base]);
        return value < 0 ? \"-\" + digits : digits;
    }";
    "const char* Data() const" => |c| { let bytes = own(c)?.clone(); c.lasting_text(&bytes) };
    "operator const char*() const { return Data(); }";
    "std::string View() const" => |c| Text(own(c)?.clone());
    "TString Copy() const { return *this; }";
    "int Length() const" => |c| own(c)?.len();
    "int Sizeof() const { return Length() + (Length() > 254 ? 5 : 1); }";
    "bool IsNull() const" => |c| own(c)?.is_empty();
    "bool operator!() const { return IsNull(); }";
    "char& operator[](int index) const" => |c| {
        let index = c.index(0, own(c)?.len() + 1)?;
        c.lend_text(c.this())?.at(index)
    };
    "char& operator()(int index) const { return (*this)[index]; }";
    "TString operator()(int start, int count) const" => |c| {
        Text(range(c).ok().map_or(Ok(Vec::new()), |part| own(c).map(|own| own[part].to_vec()))?)
    };
    "void Clear()" => |c| set(c, Vec::new()).map(drop);
    "void Resize(int length)" => |c| c.edit::<Text>()?.0.resize(c.count(0)?, b' ');
    "TString& operator+=(const TString& text)" => |c| append(c, &c.bytes(0)?);
    "TString& operator+=(const char* text)" => |c| append(c, &c.bytes(0)?);
    "TString& operator+=(char letter)" => |c| append(c, &c.bytes(0)?);
    "TString& operator+=(int number) { return *this += (long)number; }";
    "TString& operator+=(long number)" => |c| append(c, c.int(0).to_string().as_bytes());
    "TString& operator+=(float number) { return *this += Format(\"%.9g\", number); }";
    "TString& operator+=(double number) { return *this += Format(\"%.17g\", number); }";
    "TString& Append(const TString& text) { return *this += text; }";
    "TString& Append(const char* text, int count) { return *this += TString(text)(0, count); }";
    "TString& Append(char letter, int count = 1) { return *this += TString(letter, count); }";
    "TString& Prepend(const TString& text) { return Insert(0, text); }";
    "TString& Prepend(char letter, int count = 1) { return Insert(0, TString(letter, count)); }";
    "TString& Insert(int start, const TString& text) { return Replace(start, 0, text); }";
    "TString& Replace(int start, int count, const TString& text)" => |c| splice(c, range(c)?, &c.bytes(2)?);
    "TString& ReplaceAll(const TString& old, const TString& text)" => |c| replace_all(c);
    "TString& Remove(int start, int count = kMaxInt) {
        return start > Length() ? *this : Replace(start, count, \"\");
    }";
    "TString& Remove(EStripType ends, char letter)" => |c| set(c, stripped(c)?);
    "TString Strip(EStripType ends = kTrailing, char letter = ' ') const" => |c| Text(stripped(c)?);
    "TString& Chop() { return Remove(std::max(Length() - 1, 0)); }";
    "void ToLower()" => |c| c.edit::<Text>()?.0.make_ascii_lowercase();
    "void ToUpper()" => |c| c.edit::<Text>()?.0.make_ascii_uppercase();
    "int Index(const TString& part, int from = 0, ECaseCompare mode = kExact) const" => |c| {
        let [text, part] = compared(c, 2)?;
        or_none(search(&text, &part, c.int(1).max(0) as usize))
    };
    "bool Contains(const TString& part, ECaseCompare mode = kExact) const { return Index(part, 0, mode) != kNPOS; }";
    "bool BeginsWith(const TString& part, ECaseCompare mode = kExact) const" => |c| {
        compared(c, 1).map(|[text, part]| text.starts_with(&part))
    };
    "bool EndsWith(const TString& part, ECaseCompare mode = kExact) const" => |c| {
        compared(c, 1).map(|[text, part]| text.ends_with(&part))
    };
    "int CompareTo(const TString& other, ECaseCompare mode = kExact) const" => |c| {
        compared(c, 1).map(|[text, other]| text.cmp(&other) as i32)
    };
    "bool EqualTo(const TString& other, ECaseCompare mode = kExact) const { return CompareTo(other, mode) == 0; }";
    "int First(const TString& letters) const" => |c| {
        let set = c.bytes(0)?;
        or_none(own(c)?.iter().position(|byte| set.contains(byte)))
    };
    "int Last(char letter) const" => |c| or_none(own(c)?.iter().rposition(|&byte| byte == c.int(0) as u8));
    "int CountChar(int letter) const" => |c| own(c)?.iter().filter(|&&byte| byte == c.int(0) as u8).count();
    "int Atoi() const" => |c| leading_whole(&numeric(c)?, 10).0;
    "long Atoll() const" => |c| leading_whole(&numeric(c)?, 10).0;
    "double Atof() const" => |c| leading_real(&numeric(c)?).0;
    "bool IsDigit() const" => |c| numeric(c).map(|text| !text.is_empty() && text.iter().all(u8::is_ascii_digit));
    "bool IsFloat() const" => |c| {
        numeric(c).map(|text| text.iter().any(u8::is_ascii_digit) && leading_real(&text).1 == text.len())
    };
    "bool IsAlpha() const" => |c| own(c)?.iter().all(u8::is_ascii_alphabetic);
    "bool IsAlnum() const" => |c| own(c)?.iter().all(u8::is_ascii_alphanumeric);
    "bool IsWhitespace() const" => |c| own(c)?.iter().all(|&byte| byte == b' ');
    /// A new array of TObjString, split at any of the letters.
    "TObjArray* Tokenize(const TString& letters) const" => |c| tokens(c);
    "std::istream& ReadLine(std::istream& from, bool skips_space = true) {
        std::string line;
        if (skips_space) from >> std::ws;
        std::getline(from, line);
        *this = line;
        return from;
    }";
}

table! {
    FUNCTIONS = "namespace";
    "const char* Form(const char* format, ...)" => |c| {
        let bytes = printf::formatted_bytes(c, 0)?;
        c.lasting_text(&bytes)
    };
    /// `printf` with a line feed.
    "void Printf(const char* format, ...)" => |c| c.print(&(printf::formatted(c, 0)? + "\n"));
    "void Info|Warning|Error|Fatal(const char* place, const char* format, ...)" => |c| report(c, "");
    "TString operator+(const TString& a, const TString& b)" => |c| joined(c);
    "TString operator+(const TString& a, const char* b)" => |c| joined(c);
    "TString operator+(const char* a, const TString& b)" => |c| joined(c);
    "TString operator+(const TString& a, const std::string& b)" => |c| joined(c);
    "TString operator+(const std::string& a, const TString& b)" => |c| joined(c);
    "TString operator+(const TString& a, char b)" => |c| joined(c);
    "TString operator+(char a, const TString& b)" => |c| joined(c);
    "TString operator+(TString a, int b) { return a += b; }";
    "TString operator+(TString a, long b) { return a += b; }";
    "TString operator+(TString a, double b) { return a += b; }";
    "TString operator+(long a, const TString& b) { return TString() + a + b; }";
    "bool operator==(const TString& a, const TString& b)" => |c| c.bytes(0)? == c.bytes(1)?;
    "bool operator==(const TString& a, const char* b)" => |c| c.bytes(0)? == c.bytes(1)?;
    "bool operator<(const TString& a, const TString& b)" => |c| c.object::<Text>(0)?.0 < c.object::<Text>(1)?.0;
    "bool operator>(const TString& a, const TString& b) { return b < a; }";
    "bool operator<=(const TString& a, const TString& b) { return !(b < a); }";
    "bool operator>=(const TString& a, const TString& b) { return !(a < b); }";
}

table! {
    /// A string that can go into a collection.
    OBJECT_STRING = "class TObjString : TObject";
    "TObjString(const char* text = \"\")" => |c| Named { name: c.text(0)?, title: "Collectable string class".into() };
    "TString GetString|String|CopyString() const { return GetName(); }";
    "void SetString(const char* text)" => |c| c.edit::<Named>()?.name = c.text(0)?;
    "bool IsEqual(const TObject* other) const {
        return other && other->InheritsFrom(\"TObjString\") && Compare(other) == 0;
    }";
    "void Print(Option_t* option = \"\") const { Printf(\"TObjString = %s\", GetName()); }";
}
