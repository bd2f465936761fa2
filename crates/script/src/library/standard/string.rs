//! `std::string`.

use super::*;
use crate::library::strings::{append, joined, own, search, splice};
use crate::machine::Text;

/// A position that may be `npos`.
fn position(c: &Machine, index: usize) -> usize {
    usize::try_from(c.int(index) as u64).unwrap_or(usize::MAX)
}

/// The part that the first two arguments name.
fn range(c: &Machine) -> Result<std::ops::Range<usize>> {
    let length = own(c)?.len();
    let start = c.index(0, length + 1)?;
    Ok(start..start.saturating_add(position(c, 1)).min(length))
}

fn or_npos(found: Option<usize>) -> i64 {
    found.map_or(-1, |index| index as i64)
}

/// The first or last character that is among those of the argument, or is not.
fn find_of(c: &Machine) -> Result<i64> {
    let (text, set, name, from) = (own(c)?, c.bytes(0)?, c.called(), position(c, 1));
    let mut found = (0..text.len()).filter(|&index| set.contains(&text[index]) != name.contains("not"));
    Ok(or_npos(if name.contains("last") {
        found.rfind(|&index| index <= from)
    } else {
        found.find(|&index| index >= from)
    }))
}

fn rfind(c: &Machine) -> Result<i64> {
    let (text, part) = (own(c)?, c.bytes(0)?);
    Ok(or_npos((0..=position(c, 1).min(text.len())).rfind(|&index| text[index..].starts_with(&part))))
}

table! {
    pub(super) STRING = "class std::string";
    "static const size_t npos = -1;";
    "typedef char value_type, *iterator, *const_iterator; typedef size_t size_type;";
    "string(const char* text = \"\")" => |c| Text(c.bytes(0)?);
    "string(const TString& text)" => |c| Text(c.bytes(0)?);
    "string(size_t count, char letter)" => |c| Text(vec![c.int(1) as u8; c.count(0)?]);
    "string(const char* text, size_t count) : string() { for (size_t i = 0; i < count; i++) push_back(text[i]); }";
    "string(const char* first, const char* last) : string(first, last - first) {}";
    "string(const string& text, size_t start, size_t count = npos) : string(text.substr(start, count)) {}";
    "string& operator=(char letter) { clear(); return *this += letter; }";
    "string& assign(const string& text) { return *this = text; }";
    "const char* c_str() const" => |c| { let bytes = own(c)?.clone(); c.lasting_text(&bytes) };
    "size_t size|length() const" => |c| own(c)?.len();
    "bool empty() const" => |c| own(c)?.is_empty();
    "char* begin|cbegin|data() const" => |c| c.lend_text(c.this());
    "char* end|cend() const { return begin() + size(); }";
    "reverse_iterator<char*> rbegin() const { return {end()}; }";
    "reverse_iterator<char*> rend() const { return {begin()}; }";
    "char& operator[](size_t index) const" => |c| {
        let index = c.index(0, own(c)?.len() + 1)?;
        c.lend_text(c.this())?.at(index)
    };
    "char& at(size_t index) const { __check_index(index, size()); return (*this)[index]; }";
    "char& front() const { return at(0); }";
    "char& back() const { return at(size() - 1); }";
    "void clear()" => |c| c.edit::<Text>()?.0.clear();
    "void reserve(size_t room) {}";
    "void resize(size_t length, char letter = 0)" => |c| c.edit::<Text>()?.0.resize(c.count(0)?, c.int(1) as u8);
    "void push_back(char letter)" => |c| append(c, &c.bytes(0)?).map(drop);
    "void pop_back() { __check_index(0, size()); resize(size() - 1); }";
    "string& operator+=(const string& text)" => |c| append(c, &c.bytes(0)?);
    "string& operator+=(const char* text)" => |c| append(c, &c.bytes(0)?);
    "string& operator+=(char letter)" => |c| append(c, &c.bytes(0)?);
    "string& append(const string& text) { return *this += text; }";
    "string& append(size_t count, char letter) { return *this += string(count, letter); }";
    "string& replace(size_t start, size_t count, const string& text)" => |c| splice(c, range(c)?, &c.bytes(2)?);
    "string& insert(size_t start, const string& text) { return replace(start, 0, text); }";
    "string& insert(size_t start, size_t count, char letter) { return insert(start, string(count, letter)); }";
    "string& erase(size_t start = 0, size_t count = npos)" => |c| splice(c, range(c)?, b"");
    "char* erase(char* first, char* last) { erase(first - begin(), last - first); return first; }";
    "char* erase(char* at) { return erase(at, at + 1); }";
    "string substr(size_t start = 0, size_t count = npos) const" => |c| Text(own(c)?[range(c)?].to_vec());
    "size_t find(const string& part, size_t from = 0) const" => |c| {
        or_npos(search(&own(c)?, &c.bytes(0)?, position(c, 1)))
    };
    "size_t find(char letter, size_t from = 0) const" => |c| or_npos(search(&own(c)?, &c.bytes(0)?, position(c, 1)));
    "size_t rfind(const string& part, size_t from = npos) const" => |c| rfind(c);
    "size_t rfind(char letter, size_t from = npos) const" => |c| rfind(c);
    "size_t find_first_of|find_first_not_of(const string& letters, size_t from = 0) const" => |c| find_of(c);
    "size_t find_first_of|find_first_not_of(char letter, size_t from = 0) const" => |c| find_of(c);
    "size_t find_last_of|find_last_not_of(const string& letters, size_t from = npos) const" => |c| find_of(c);
    "size_t find_last_of|find_last_not_of(char letter, size_t from = npos) const" => |c| find_of(c);
    "bool starts_with(const string& part) const" => |c| own(c)?.starts_with(&c.bytes(0)?);
    "bool ends_with(const string& part) const" => |c| own(c)?.ends_with(&c.bytes(0)?);
    "int compare(const string& other) const" => |c| own(c)?.cmp(&c.object::<Text>(0)?.0) as i32;
    "int compare(size_t start, size_t count, const string& other) const {
        return substr(start, count).compare(other);
    }";
}

table! {
    pub(super) FUNCTIONS = "namespace std";
    "typedef string string_view;";
    "string operator+(const string& a, const string& b)" => |c| joined(c);
    "string operator+(const string& a, const char* b)" => |c| joined(c);
    "string operator+(const char* a, const string& b)" => |c| joined(c);
    "string operator+(const string& a, char b)" => |c| joined(c);
    "string operator+(char a, const string& b)" => |c| joined(c);
    "bool operator==(const string& a, const string& b)" => |c| c.object::<Text>(0)?.0 == c.object::<Text>(1)?.0;
    "bool operator==(const string& a, const char* b)" => |c| c.bytes(0)? == c.bytes(1)?;
    "bool operator<(const string& a, const string& b)" => |c| c.object::<Text>(0)?.0 < c.object::<Text>(1)?.0;
    "bool operator>(const string& a, const string& b) { return b < a; }";
    "bool operator<=(const string& a, const string& b) { return !(b < a); }";
    "bool operator>=(const string& a, const string& b) { return !(a < b); }";
    "string to_string(int number)" => |c| c.int(0).to_string();
    "string to_string(long number)" => |c| c.int(0).to_string();
    "string to_string(unsigned long number)" => |c| (c.int(0) as u64).to_string();
    "string to_string(double number)" => |c| printf::sprintf("%f", &[c.number(0).into()]);
    "void __ended(const string& text, const char* start, const char* rest, size_t* end) {
        if (rest == start) throw invalid_argument(\"There is no number in \" + text);
        if (end) *end = rest - start;
    }";
    "double stod|stold(const string& text, size_t* end = nullptr) {
        char* rest;
        double value = strtod(text.data(), &rest);
        return __ended(text, text.data(), rest, end), value;
    }";
    "long stol|stoll|stoul|stoull(const string& text, size_t* end = nullptr, int base = 10) {
        char* rest;
        long value = strtol(text.data(), &rest, base);
        return __ended(text, text.data(), rest, end), value;
    }";
    "float stof(const string& text, size_t* end = nullptr) { return stod(text, end); }";
    "int stoi(const string& text, size_t* end = nullptr, int base = 10) {
        long value = stol(text, end, base);
        if (value != (int)value) throw out_of_range(text + \" is too large for an int\");
        return value;
    }";
}
