//! `<cstring>` and `<cctype>`.

use super::reading::{leading_real, leading_whole};
use super::*;

/// Where a search in the first argument has found something, as a pointer into it.
fn found(c: &Machine, index: Option<usize>) -> Option<Ref> {
    index.map(|index| c.pointer(0).at(index))
}

fn copy(c: &mut Machine, offset: usize, most: usize) -> Result<Ref> {
    let bytes = c.bytes(1)?;
    c.write_text(c.pointer(0).at(offset), &bytes[..most.min(bytes.len())]).map(|()| c.pointer(0))
}

/// As `strtod` and `strtol`, which tell where the number ends.
fn parsed<T>(c: &mut Machine, (value, length): (T, usize)) -> Result<T> {
    c.pointer(1).non_null().map_or(Ok(()), |end| c.store(end, c.pointer(0).at(length).0)).map(|()| value)
}

fn letter(c: &Machine) -> u8 {
    u8::try_from(c.int(0)).unwrap_or(0)
}

table! {
    pub(super) C_STRINGS = "namespace std";
    "size_t strlen(const char* text)" => |c| c.load(c.pointer(0)).and_then(|_| Ok(c.bytes(0)?.len()));
    "int strcmp(const char* a, const char* b)" => |c| c.bytes(0)?.cmp(&c.bytes(1)?) as i32;
    "int strncmp(const char* a, const char* b, size_t most)" => |c| {
        c.bytes(0)?.iter().take(c.int(2) as usize).cmp(c.bytes(1)?.iter().take(c.int(2) as usize)) as i32
    };
    "int strcasecmp(const char* a, const char* b)" => |c| {
        c.bytes(0)?.to_ascii_lowercase().cmp(&c.bytes(1)?.to_ascii_lowercase()) as i32
    };
    "char* strcpy(char* to, const char* from)" => |c| copy(c, 0, usize::MAX);
    "char* strncpy(char* to, const char* from, size_t count) {
        bool on = true;
        for (size_t i = 0; i < count; i++) on = (to[i] = on ? from[i] : 0);
        return to;
    }";
    "size_t strlcpy(char* to, const char* from, size_t room)" => |c| {
        copy(c, 0, c.count(2)?.saturating_sub(1))?;
        c.bytes(1)?.len()
    };
    "char* strcat(char* to, const char* from)" => |c| copy(c, c.bytes(0)?.len(), usize::MAX);
    "char* strncat(char* to, const char* from, size_t most)" => |c| copy(c, c.bytes(0)?.len(), c.count(2)?);
    "size_t strlcat(char* to, const char* from, size_t room) {
        size_t used = strlen(to);
        return used + strlcpy(to + used, from, room - used);
    }";
    "char* strdup(const char* text) { return strcpy(new char[strlen(text) + 1], text); }";
    "char* strchr(const char* text, int letter)" => |c| {
        found(c, c.bytes(0)?.iter().chain(&[0]).position(|&byte| byte == c.int(1) as u8))
    };
    "char* strrchr(const char* text, int letter)" => |c| {
        found(c, c.bytes(0)?.iter().rposition(|&byte| byte == c.int(1) as u8))
    };
    "char* strstr(const char* text, const char* part)" => |c| found(c, strings::search(&c.bytes(0)?, &c.bytes(1)?, 0));
    "char* strtok(char* text, const char* gaps) {
        static char* rest;
        if (text) rest = text;
        while (rest && *rest && strchr(gaps, *rest)) rest++;
        if (!rest || !*rest) return nullptr;
        char* word = rest;
        while (!strchr(gaps, *rest)) rest++;
        if (*rest) *rest++ = 0;
        return word;
    }";
    "double atof(const char* text)" => |c| leading_real(&c.bytes(0)?).0;
    "int atoi(const char* text)" => |c| leading_whole(&c.bytes(0)?, 10).0;
    "long atol|atoll(const char* text)" => |c| leading_whole(&c.bytes(0)?, 10).0;
    "double strtod(const char* text, char** end = nullptr)" => |c| parsed(c, leading_real(&c.bytes(0)?));
    "long strtol|strtoll|strtoul(const char* text, char** end = nullptr, int base = 10)" => |c| {
        parsed(c, leading_whole(&c.bytes(0)?, c.int(2) as u32))
    };
    "int isdigit(int letter)" => |c| letter(c).is_ascii_digit();
    "int isalpha(int letter)" => |c| letter(c).is_ascii_alphabetic();
    "int isalnum(int letter)" => |c| letter(c).is_ascii_alphanumeric();
    "int isspace(int letter)" => |c| letter(c).is_ascii_whitespace();
    "int isupper(int letter)" => |c| letter(c).is_ascii_uppercase();
    "int islower(int letter)" => |c| letter(c).is_ascii_lowercase();
    "int ispunct(int letter)" => |c| letter(c).is_ascii_punctuation();
    "int toupper(int letter) { return islower(letter) ? letter - 32 : letter; }";
    "int tolower(int letter) { return isupper(letter) ? letter + 32 : letter; }";
}
