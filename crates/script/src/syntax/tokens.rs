//! Splits text into words, numbers, literals and symbols.

use super::{Name, Parsed, Place, fault};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sort {
    Word,
    Number,
    /// These two are spelled as in the text, with their quotes.
    Text,
    Character,
    Symbol,
    /// What is no C++, which matters only if the preprocessor lets it through.
    Stray,
    End,
}

#[derive(Debug, Clone)]
pub(crate) struct Token {
    pub sort: Sort,
    pub text: Name,
    pub place: Place,
    pub starts_line: bool,
    pub follows_space: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }
}

/// Longest first. `>>` is two tokens, since it also closes two templates.
const SYMBOLS: [&str; 25] = [
    "<<=", ">>=", "...", "->*", "::", "->", "++", "--", "<<", "<=", ">=", "==", "!=", "&&", "||", "+=", "-=", "*=",
    "/=", "%=", "&=", "|=", "^=", "##", ".*",
];
const SPELLED: [(&str, &str); 7] =
    [("and", "&&"), ("or", "||"), ("not", "!"), ("not_eq", "!="), ("xor", "^"), ("bitand", "&"), ("bitor", "|")];

const OPEN_COMMENT: &str = "This comment is never closed";
const OPEN_TEXT: &str = "This raw string is never closed";

/// The tokens end with one of the sort `End`.
pub(crate) fn tokenize(text: &str, file: u32) -> Parsed<Vec<Token>> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
    let (mut rest, mut place, mut tokens) = (text.as_str(), Place { file, line: 1, column: 1 }, Vec::new());
    let (mut starts_line, mut follows_space) = (true, false);
    while let Some(first) = rest.chars().next() {
        let (sort, length) = match first {
            '\\' if rest[1..].trim_start_matches([' ', '\t']).starts_with('\n') => {
                (None, rest.find('\n').unwrap_or(0) + 1)
            }
            '/' if rest.starts_with("//") => (None, rest.find('\n').unwrap_or(rest.len())),
            '/' if rest.starts_with("/*") => match rest[2..].find("*/") {
                Some(end) => (None, end + 4),
                None => return fault(place, OPEN_COMMENT),
            },
            // Old editors end a file with control-Z, and web pages bring spaces without width.
            _ if first.is_whitespace() || matches!(first, '\u{1a}' | '\u{200b}' | '\u{feff}') => {
                (None, first.len_utf8())
            }
            _ => measure(rest, first)
                .map_or_else(|| fault(place, OPEN_TEXT), |(sort, length)| Ok((Some(sort), length)))?,
        };
        let (spelling, after) = rest.split_at(length);
        if let Some(sort) = sort {
            let symbol = SPELLED.iter().find(|(word, _)| *word == spelling).map(|(_, symbol)| *symbol);
            let sort = if symbol.is_some() { Sort::Symbol } else { sort };
            tokens.push(Token { sort, text: symbol.unwrap_or(spelling).into(), place, starts_line, follows_space });
        }
        (starts_line, follows_space) = (first == '\n' || starts_line && sort.is_none(), sort.is_none());
        for character in spelling.chars() {
            (place.line, place.column) =
                if character == '\n' { (place.line + 1, 1) } else { (place.line, place.column + 1) };
        }
        rest = after;
    }
    tokens.push(Token { sort: Sort::End, text: "".into(), place, starts_line: true, follows_space: true });
    Ok(tokens)
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '$'
}

/// The sort and length of the token that `rest` starts with.
fn measure(rest: &str, first: char) -> Option<(Sort, usize)> {
    let bytes = rest.as_bytes();
    if let Some(raw) = rest.strip_prefix("R\"") {
        let end = format!("){}\"", &raw[..raw.find('(')?]);
        return Some((Sort::Text, 2 + raw.find(&end)? + end.len()));
    }
    Some(match first {
        '"' | '\'' => {
            let mut end = 1;
            while end < bytes.len() && bytes[end] != bytes[0] && bytes[end] != b'\n' {
                end += 1 + usize::from(bytes[end] == b'\\');
            }
            match bytes.get(end) {
                Some(b'"') => (Sort::Text, end + 1),
                Some(b'\'') => (Sort::Character, end + 1),
                _ => (Sort::Stray, 1),
            }
        }
        _ if first.is_ascii_digit() || first == '.' && bytes.get(1).is_some_and(u8::is_ascii_digit) => {
            let exponents: &[u8] = if rest.starts_with("0x") || rest.starts_with("0X") { b"pP" } else { b"eE" };
            let goes_on = |end: &usize| match bytes[*end] {
                b'+' | b'-' => exponents.contains(&bytes[end - 1]),
                b'\'' => bytes.get(end + 1).is_some_and(u8::is_ascii_hexdigit),
                byte => byte.is_ascii_alphanumeric() || byte == b'.' || byte == b'_',
            };
            (Sort::Number, 1 + (1..bytes.len()).take_while(goes_on).count())
        }
        _ if is_word(first) => (Sort::Word, rest.find(|each| !is_word(each)).unwrap_or(rest.len())),
        _ if let Some(symbol) = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)) => {
            (Sort::Symbol, symbol.len())
        }
        _ if "{}[]()<>;:,.?+-*/%^&|~!=#".contains(first) => (Sort::Symbol, 1),
        _ => (Sort::Stray, first.len_utf8()),
    })
}
