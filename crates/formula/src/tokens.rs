//! Splits an expression into numbers, names and symbols.

use crate::{Dialect, Fault};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Token<'a> {
    /// With whether it is written as an integer.
    Number(f64, bool),
    /// With its dots and scopes: `tracks.px`, `TMath::Abs`, `Entry$`.
    Name(&'a str),
    Symbol(&'static str),
    End,
}

/// Longer symbols come before those that they start with.
const SYMBOLS: [&str; 27] = [
    "**", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+", "-", "*", "/", "%", "^", "<", ">", "&", "|", "!", "?",
    ":", "(", ")", "[", "]", ",",
];

/// Each token with its byte offset. The last is [`Token::End`].
pub(crate) fn split(text: &str, dialect: Dialect) -> Result<Vec<(Token<'_>, usize)>, Fault> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        if first == '.' && rest[1..].starts_with(char::is_alphabetic) {
            return Err(("Members and methods of an element or a result are not supported yet".into(), at));
        }
        let (token, len) = if first.is_ascii_digit() || first == '.' {
            number(rest).ok_or_else(|| ("This is not a valid number".to_owned(), at))?
        } else if first.is_alphabetic() || first == '_' {
            let len = name_len(rest);
            (Token::Name(&rest[..len]), len)
        } else if dialect == Dialect::Function
            && first == '['
            && !matches!(tokens.last(), Some((Token::Name(_), _)))
            && let Some(end) = rest.find(']')
        {
            (Token::Name(&rest[..=end]), end + 1)
        } else if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol)) {
            (Token::Symbol(symbol), symbol.len())
        } else {
            let cause = match first {
                '"' | '\'' => "Strings are not supported yet".into(),
                '=' => "Write == to compare two values".into(),
                _ => format!("The character {first} has no meaning here"),
            };
            return Err((cause, at));
        };
        tokens.push((token, at));
        rest = rest[len..].trim_start();
    }
    tokens.push((Token::End, text.len()));
    Ok(tokens)
}

fn name_len(text: &str) -> usize {
    let mut len = 0;
    loop {
        let part = |character: char| character.is_alphanumeric() || "_$.".contains(character);
        len = text.len() - text[len..].trim_start_matches(part).len();
        if !text[len..].starts_with("::") {
            return len;
        }
        len += 2;
    }
}

fn number(text: &str) -> Option<(Token<'_>, usize)> {
    let word_end = |from: usize| {
        text.len() - text[from..].trim_start_matches(|next: char| next.is_ascii_alphanumeric() || next == '.').len()
    };
    let mut len = word_end(0);
    if let Some(digits) = text[..len].strip_prefix("0x").or(text[..len].strip_prefix("0X")) {
        return Some((Token::Number(u64::from_str_radix(digits, 16).ok()? as f64, true), len));
    }
    if text[..len].ends_with(['e', 'E']) && text[len..].starts_with(['+', '-']) {
        len = word_end(len + 1);
    }
    Some((Token::Number(text[..len].parse().ok()?, !text[..len].contains(['.', 'e', 'E'])), len))
}
