//! `<iostream>`, `<sstream>`, `<fstream>` and `<iomanip>`.

use super::stream::{self, HEX, OCT, Stream, Target, WORDS};
use super::*;
use crate::machine::Text;

/// Changes the stream, and gives it back for the next `<<` or `>>`.
fn with(c: &Machine, work: impl FnOnce(&mut Stream) -> Result<()>) -> Result<Ref> {
    work(&mut *c.edit()?).map(|()| c.this())
}

fn put_number(c: &Machine, number: Number) -> Result<Ref> {
    with(c, |stream| stream.pad(c, stream.spell(number, c.cell(0))?.as_bytes()))
}

fn put_text(c: &Machine) -> Result<Ref> {
    with(c, |stream| stream.pad(c, &c.bytes(0)?))
}

/// The lowest byte of a manipulator says what it does, and the rest with what.
fn manipulate(c: &Machine) -> Result<Ref> {
    let value = c.int(0) >> 8;
    with(c, |stream| {
        match c.int(0) & 0xff {
            1 => stream.write(c, b"\n")?,
            2 => stream.width = value,
            3 => stream.precision = value,
            4 => stream.fill = value as u8,
            5 => stream.flags = stream.flags & !(value >> 16) | value & 0xffff,
            6 => stream.skip_spaces(),
            _ => {}
        }
        Ok(())
    })
}

fn get_number(c: &mut Machine) -> Result<Ref> {
    let Shape::Pointer(ty) = c.shape(c.type_of(0))? else { fail!(">> needs a variable") };
    let Shape::Number(number) = c.shape(ty)? else { fail!("There is no operator >> for a {}", c.spell(ty)) };
    let mut stream = c.edit::<Stream>()?;
    stream.skip_spaces();
    let (base, could_read) = (
        if stream.flags & HEX != 0 {
            16
        } else if stream.flags & OCT != 0 {
            8
        } else {
            10
        },
        !stream.has_failed && !stream.rest().is_empty(),
    );
    let cell = match number {
        Number::Char | Number::UChar => stream.consume(1).map(|byte| number.cell_of_int(byte[0].into())),
        _ => stream.number(number, base, usize::MAX).or(could_read.then_some(0)),
    };
    drop(stream);
    cell.map_or(Ok(()), |cell| c.store(c.pointer(0), cell)).map(|()| c.this())
}

fn get_word(c: &Machine) -> Result<Ref> {
    with(c, |stream| {
        stream.word(usize::MAX).map_or(Ok(()), |word| c.edit_at::<Text>(c.pointer(0)).map(|mut text| text.0 = word))
    })
}

/// The mode has the bits of `ios::in`, `out` and `app`.
async fn open(c: &mut Machine) -> Result<Stream> {
    let (class, mode) = (c.called_class(), c.int(1));
    let writes = class.contains("ofstream") || !class.contains("ifstream") && mode & 6 != 0;
    stream::flush_all(c)?;
    stream::watch(c, c.this());
    Stream::open(c, &c.text(0)?, writes, mode & 4 != 0 || mode & 1 != 0).await
}

table! {
    /// What all streams have.
    pub(super) IOS = "class std::ios";
    "enum { in = 1, out = 2, app = 4, trunc = 8, binary = 16, beg = 0, cur = 1, end = 2 };";
    "enum {
        left = 1, right = 2, fixed = 4, scientific = 8, dec = 16, hex = 32, oct = 64, showpoint = 128, showpos = 256
    };";
    "enum { boolalpha = 512, uppercase = 1024, adjustfield = 3, floatfield = 12, basefield = 112 };";
    "typedef long fmtflags;";
    "bool fail() const" => |c| c.get::<Stream>()?.has_failed;
    "bool eof() const" => |c| c.get::<Stream>()?.is_at_end;
    "bool good() const { return !fail() && !eof(); }";
    "bool bad() const { return false; }";
    "explicit operator bool() const { return !fail(); }";
    "void clear()" => |c| c.edit::<Stream>().map(|mut own| (own.has_failed, own.is_at_end) = (false, false));
    "long precision() const" => |c| c.get::<Stream>()?.precision;
    "long precision(long digits)" => |c| std::mem::replace(&mut c.edit::<Stream>()?.precision, c.int(0));
    "long width(long width)" => |c| std::mem::replace(&mut c.edit::<Stream>()?.width, c.int(0));
    "char fill(char letter)" => |c| std::mem::replace(&mut c.edit::<Stream>()?.fill, c.int(0) as u8);
    "long flags() const" => |c| c.get::<Stream>()?.flags;
    "long flags(long all)" => |c| std::mem::replace(&mut c.edit::<Stream>()?.flags, c.int(0));
    "long setf(long set, long cleared = 0) { return flags(flags() & ~cleared | set); }";
    "void unsetf(long cleared) { setf(0, cleared); }";
}

table! {
    pub(super) OSTREAM = "class std::ostream : std::ios";
    "ostream(bool __is_warning)" => |c| {
        Stream::new(if c.flag(0) { Target::Warnings } else { Target::Output }, Vec::new())
    };
    "ostream& operator<<(const char* text)" => |c| put_text(c);
    "ostream& operator<<(const string& text)" => |c| put_text(c);
    "ostream& operator<<(const TString& text)" => |c| put_text(c);
    "ostream& operator<<(char letter)" => |c| put_text(c);
    "ostream& operator<<(unsigned char letter)" => |c| put_text(c);
    "ostream& operator<<(int number)" => |c| put_number(c, Number::Int);
    "ostream& operator<<(unsigned number)" => |c| put_number(c, Number::UInt);
    "ostream& operator<<(long number)" => |c| put_number(c, Number::Long);
    "ostream& operator<<(unsigned long number)" => |c| put_number(c, Number::ULong);
    "ostream& operator<<(double number)" => |c| put_number(c, Number::Double);
    "ostream& operator<<(bool truth)" => |c| with(c, |stream| {
        let words = if stream.flags & WORDS != 0 { ["false", "true"] } else { ["0", "1"] };
        stream.pad(c, words[usize::from(c.flag(0))].as_bytes())
    });
    "ostream& operator<<(void* address) { return *this << (address ? Form(\"%p\", address) : \"0\"); }";
    "ostream& operator<<(__Manipulator manipulator)" => |c| manipulate(c);
    "ostream& put(char letter)" => |c| with(c, |stream| stream.write(c, &c.bytes(0)?));
    "ostream& write(const char* text, long count) { for (long i = 0; i < count; i++) put(text[i]); return *this; }";
    "ostream& flush()" => |c| stream::flush(c, c.this()).map(|()| c.this());
}

table! {
    pub(super) ISTREAM = "class std::istream : std::ios";
    "istream& __number(void* variable)" => |c| get_number(c);
    "template <class T> istream& operator>>(T& number) { return __number(&number); }";
    "istream& operator>>(string& word)" => |c| get_word(c);
    "istream& operator>>(TString& word)" => |c| get_word(c);
    "istream& operator>>(char* word) { string read; if (*this >> read) strcpy(word, read.c_str()); return *this; }";
    "istream& operator>>(__Manipulator manipulator)" => |c| manipulate(c);
    "istream& __line(string& line, char delimiter)" => |c| with(c, |stream| {
        c.edit_at::<Text>(c.pointer(0))?.0 = stream.line(c.int(1) as u8).unwrap_or_default();
        Ok(())
    });
    "istream& getline(char* line, long room, char delimiter = '\\n') {
        string read;
        __line(read, delimiter);
        strlcpy(line, read.c_str(), room);
        return *this;
    }";
    "int get()" => |c| c.edit::<Stream>()?.consume(1).map_or(-1, |byte| i32::from(byte[0]));
    "istream& get(char& letter) { int read = get(); if (read >= 0) letter = read; return *this; }";
    "int peek()" => |c| c.edit::<Stream>().map(|mut own| {
        own.is_at_end |= own.rest().is_empty();
        own.rest().first().map_or(-1, |&byte| i32::from(byte))
    });
    "istream& ignore(long most = 1, int delimiter = -1) {
        while (most-- > 0 && peek() >= 0 && get() != delimiter) {}
        return *this;
    }";
    "long tellg() const" => |c| c.get::<Stream>()?.read;
    "istream& seekg(long offset, int from = 0)" => |c| with(c, |stream| {
        let start = [0, stream.read, stream.buffer.len()][c.index(1, 3)?];
        (stream.read, stream.is_at_end) = ((start as i64).saturating_add(c.int(0)).clamp(0, stream.buffer.len() as i64) as usize, false);
        Ok(())
    });
}

table! { pub(super) IOSTREAM = "class std::iostream : std::istream, std::ostream"; }
table! { pub(super) OUT_STRING = "class std::ostringstream : std::ostream"; }
table! { pub(super) IN_STRING = "class std::istringstream : std::istream"; }
table! { pub(super) BOTH_STRING = "class std::stringstream : std::iostream"; }
table! { pub(super) OUT_FILE = "class std::ofstream : std::ostream"; }
table! { pub(super) IN_FILE = "class std::ifstream : std::istream"; }
table! { pub(super) BOTH_FILE = "class std::fstream : std::iostream"; }

table! {
    pub(super) STRINGS = "more std::ostringstream|std::istringstream|std::stringstream";
    "Self(const string& text = \"\")" => |c| Stream::new(Target::Buffer, c.bytes(0)?);
    "string str() const" => |c| Text(c.get::<Stream>()?.buffer.clone());
    "void str(const string& text)" => |c| {
        with(c, |own| c.bytes(0).map(|text| (own.buffer, own.read, own.written) = (text, 0, 0))).map(drop)
    };
}

table! {
    /// A file is read from those that are open. One that is written is offered for download.
    pub(super) FILES = "more std::ofstream|std::ifstream|std::fstream";
    "Self()" => |_| Stream::new(Target::Closed, Vec::new());
    "Self(const char* name, int mode = 0)" => async |c| open(c).await;
    "Self(const string& name, int mode = 0)" => async |c| open(c).await;
    "~Self()" => |c| if c.get::<Stream>().is_ok() { stream::close(c, c.this())? };
    "void open(const char* name, int mode = 0)" => async |c| { let opened = open(c).await?; *c.edit()? = opened };
    "void open(const string& name, int mode = 0) { open(name.c_str(), mode); }";
    "bool is_open() const" => |c| c.get::<Stream>()?.target != Target::Closed;
    "void close()" => |c| stream::close(c, c.this());
}

table! {
    pub(super) GLOBALS = "namespace std";
    "typedef ios ios_base;";
    "ostream cout(false), cerr(true), clog(true);";
    "enum __Manipulator : long {
        flush, endl, ws = 6, left = 0x3000105, right = 0x3000205, fixed = 0xc000405, scientific = 0xc000805, defaultfloat = 0xc000005, dec = 0x70001005, hex = 0x70002005, oct = 0x70004005, showpoint = 0x8005, noshowpoint = 0x80000005, showpos = 0x10005, noshowpos = 0x100000005, boolalpha = 0x20005, noboolalpha = 0x200000005, uppercase = 0x40005
    };";
    "__Manipulator setw(long width) { return (__Manipulator)(width << 8 | 2); }";
    "__Manipulator setprecision(long digits) { return (__Manipulator)(digits << 8 | 3); }";
    "__Manipulator setfill(char letter) { return (__Manipulator)(letter << 8 | 4); }";
    "__Manipulator setiosflags(long set) { return (__Manipulator)(set << 8 | 5); }";
    "__Manipulator resetiosflags(long cleared) { return (__Manipulator)(cleared << 24 | 5); }";
    "istream& getline(istream& from, string& line, char delimiter = '\\n') { return from.__line(line, delimiter); }";
}
