//! `<cstdio>`.

use super::stream::{self, Stream, Target};
use super::*;

/// As `fscanf`, with the format as argument 1. It gives how many variables were set, or -1 at the end of the text.
fn scan(c: &mut Machine, from: &mut Stream) -> Result<i64> {
    let (format, mut index, mut count) = (c.bytes(1)?, 2, 0);
    let mut format = &format[..];
    from.has_failed = false;
    while let ([first, rest @ ..], false) = (format, from.has_failed) {
        format = rest;
        if first.is_ascii_whitespace() {
            from.skip_spaces();
            continue;
        }
        if *first != b'%' || format.starts_with(b"%") {
            format = &format[usize::from(*first == b'%')..];
            from.consume(usize::from(from.rest().first() == Some(first)));
            continue;
        }
        let is_skipped = format.starts_with(b"*");
        let (width, length) = reading::leading_whole(&format[usize::from(is_skipped)..], 10);
        let rest = &format[usize::from(is_skipped) + length..];
        let Some(at) = rest.iter().position(|letter| !b"lhLz".contains(letter)) else {
            fail!("The format ends in the middle of a %")
        };
        let (letter, most) = (rest[at], if width > 0 { width as usize } else { usize::MAX });
        format = &rest[at + 1..];
        let number = match c.shape(c.type_of(index))? {
            _ if is_skipped => {
                if b"efgEG".contains(&letter) {
                    Number::Double
                } else {
                    Number::Long
                }
            }
            Shape::Pointer(to) if let Shape::Number(number) = c.shape(to)? => number,
            _ => fail!("%{} needs the address of a variable", char::from(letter)),
        };
        let cells = match letter {
            b's' | b'[' | b'c' => {
                let bytes = match letter {
                    b's' => from.word(most),
                    b'c' => from.consume(if width > 0 { most } else { 1 }),
                    _ => from.consume(matching(&mut format, from.rest()).min(most)),
                };
                bytes.map(|bytes| {
                    bytes.into_iter().chain((letter != b'c').then_some(0)).map(|byte| byte as i8 as u64).collect()
                })
            }
            b'e' | b'f' | b'g' | b'E' | b'G' | b'd' | b'u' | b'i' | b'x' | b'o'
                if b"efgEG".contains(&letter) == number.is_real() =>
            {
                let base = [(b'i', 0), (b'x', 16), (b'o', 8)]
                    .iter()
                    .find(|(own, _)| *own == letter)
                    .map_or(10, |found| found.1);
                from.number(number, base, most).map(|cell| vec![cell])
            }
            _ => fail!("%{} cannot read a {}", char::from(letter), number.name()),
        };
        if let (Some(cells), false) = (cells, is_skipped) {
            cells.into_iter().enumerate().try_for_each(|(offset, cell)| c.store(c.pointer(index).at(offset), cell))?;
            (index, count) = (index + 1, count + 1);
        }
    }
    let has_failed = std::mem::take(&mut from.has_failed);
    Ok(if count == 0 && has_failed && from.rest().is_empty() { -1 } else { count })
}

/// How much of a text is in the set of `%[…]`, which is taken from the format.
fn matching(format: &mut &[u8], text: &[u8]) -> usize {
    let is_negated = format.starts_with(b"^");
    let rest = &format[usize::from(is_negated)..];
    let set = &rest[..rest.iter().skip(1).position(|&letter| letter == b']').map_or(rest.len(), |end| end + 1)];
    *format = rest.get(set.len() + 1..).unwrap_or_default();
    let has = |byte: &u8| {
        set.contains(byte) || set.windows(3).any(|range| range[1] == b'-' && (range[0]..=range[2]).contains(byte))
    };
    text.iter().take_while(|byte| has(byte) != is_negated).count()
}

fn write(c: &Machine, file: usize, text: &[u8]) -> Result<usize> {
    c.edit_at::<Stream>(c.pointer(file))?.write(c, text).map(|()| text.len())
}

table! {
    /// What `fopen` gives.
    pub(super) FILE = "class std::FILE : std::iostream";
    "FILE(bool __is_warning)" => |c| Stream::new(if c.flag(0) { Target::Warnings } else { Target::Output }, Vec::new());
}

table! {
    pub(super) C_FILES = "namespace std";
    "FILE *stdout = new FILE(false), *stderr = new FILE(true);";
    /// An argument that does not suit its `%` is an error.
    "int printf(const char* format, ...)" => |c| printf::formatted(c, 0).map(|text| (c.print(&text), text.len()).1);
    "int puts(const char* text)" => |c| (c.print(&(c.text(0)? + "\n")), 1).1;
    "int putchar(int letter) { printf(\"%c\", letter); return letter; }";
    "int sprintf(char* to, const char* format, ...)" => |c| {
        let bytes = printf::formatted_bytes(c, 1)?;
        c.write_text(c.pointer(0), &bytes).map(|()| bytes.len())
    };
    "int snprintf(char* to, size_t room, const char* format, ...)" => |c| {
        let bytes = printf::formatted_bytes(c, 2)?;
        if let Some(most) = c.count(1)?.checked_sub(1) { c.write_text(c.pointer(0), &bytes[..most.min(bytes.len())])? }
        bytes.len()
    };
    "int sscanf(const char* text, const char* format, ...)" => |c| {
        scan(c, &mut Stream::new(Target::Buffer, c.bytes(0)?))
    };
    "FILE* fopen(const char* name, const char* mode)" => async |c| {
        let mode = c.text(1)?;
        stream::flush_all(c)?;
        let opened = Stream::open(c, &c.text(0)?, mode.contains(['w', 'a']), mode.contains('a')).await?;
        let file = (!opened.has_failed).then(|| c.make("std::FILE", opened)).transpose()?;
        file.inspect(|&file| stream::watch(c, file))
    };
    "int fclose(FILE* file)" => |c| stream::close(c, c.pointer(0)).and_then(|()| c.delete(c.pointer(0)));
    "int fflush(FILE* file) { if (file) file->flush(); return 0; }";
    "int fprintf(FILE* file, const char* format, ...)" => |c| write(c, 0, &printf::formatted_bytes(c, 1)?);
    "int fputs(const char* text, FILE* file)" => |c| write(c, 1, &c.bytes(0)?);
    "int fputc|putc(int letter, FILE* file) { file->put(letter); return letter; }";
    "int fscanf(FILE* file, const char* format, ...)" => |c| {
        let mut from = std::mem::replace(&mut *c.edit_at(c.pointer(0))?, Stream::new(Target::Closed, Vec::new()));
        let count = scan(c, &mut from);
        *c.edit_at(c.pointer(0))? = from;
        count
    };
    "int fgetc|getc(FILE* file) { return file->get(); }";
    "char* fgets(char* line, int room, FILE* file)" => |c| {
        let mut from = c.edit_at::<Stream>(c.pointer(2))?;
        let length = from.rest().iter().position(|&byte| byte == b'\n').map_or(from.rest().len(), |end| end + 1);
        let line = from.consume(length.min(c.count(1)?.saturating_sub(1)));
        from.is_at_end |= from.rest().is_empty() && !line.as_ref().is_some_and(|line| line.ends_with(b"\n"));
        drop(from);
        line.map(|line| c.write_text(c.pointer(0), &line).map(|()| c.pointer(0))).transpose()
    };
    "int feof(FILE* file) { return file->eof(); }";
    "void rewind(FILE* file) { file->clear(); file->seekg(0); }";
}
