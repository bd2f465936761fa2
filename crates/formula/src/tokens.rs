//! Splits an expression into numbers, strings, names and symbols.

use std::ops::Range;

use crate::{Dialect, Fault};

/// A number as it is written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Literal {
    Integer(u64),
    Float(f32),
    Double(f64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Token<'a> {
    Number(Literal),
    /// What is between the quotes.
    Text(&'a str),
    /// With its dots and scopes: `tracks.px`, `TMath::Abs`, `Entry$`, `@jets.size`.
    Name(&'a str),
    Symbol(&'static str),
    End,
}

/// Longer symbols come before those that they start with.
const SYMBOLS: [&str; 30] = [
    "**", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "->", "+", "-", "*", "/", "%", "^", "<", ">", "&", "|", "!",
    "?", ":", "(", ")", "[", "]", ",", ".", "~",
];

/// Each token with its bytes. The last is [`Token::End`].
pub(crate) fn split(text: &str, dialect: Dialect) -> Result<Vec<(Token<'_>, Range<usize>)>, Fault> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        let refusal = |cause: &str, len: usize| (cause.to_owned(), at..at + len);
        let (token, len) = if rest.strip_prefix('.').unwrap_or(rest).starts_with(|next: char| next.is_ascii_digit()) {
            let len = number_len(rest);
            (Token::Number(number(&rest[..len]).ok_or_else(|| refusal("This is not a valid number", len))?), len)
        } else if first.is_alphabetic() || "_@".contains(first) {
            let len = name_len(rest);
            (Token::Name(&rest[..len]), len)
        } else if first == '"' || first == '\'' {
            let mut escaped = false;
            let closes = |next| {
                let ends = next == first && !escaped;
                escaped = next == '\\' && !escaped;
                ends
            };
            let len = rest[1..].find(closes).ok_or_else(|| refusal("This string has no end", rest.len()))?;
            match rest.as_bytes()[..=len] {
                [b'\'', byte] => (Token::Number(Literal::Integer(byte.into())), 3),
                _ => (Token::Text(&rest[1..=len]), len + 2),
            }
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
                '=' => "Write == to compare two values".into(),
                ';' | '{' | '}' => "Only an expression can be evaluated, not statements or lambdas".into(),
                _ => format!("The character {first} has no meaning here"),
            };
            return Err(refusal(&cause, first.len_utf8()));
        };
        tokens.push((token, at..at + len));
        rest = rest[len..].trim_start();
    }
    tokens.push((Token::End, text.len()..text.len()));
    Ok(tokens)
}

fn name_len(text: &str) -> usize {
    let mut len = 0;
    loop {
        let part = |character: char| character.is_alphanumeric() || "_$.@".contains(character);
        len = text.len() - text[len..].trim_start_matches(part).len();
        if !text[len..].starts_with("::") {
            break;
        }
        len += 2;
    }
    // After any other name, `<` is a comparison.
    let is_template = text[..len].ends_with("Construct") || &text[..len] == "static_cast";
    len + text[len..].find('>').filter(|_| is_template && text[len..].starts_with('<')).map_or(0, |end| end + 1)
}

fn number_len(text: &str) -> usize {
    let word_end = |from: usize| {
        text.len() - text[from..].trim_start_matches(|next: char| next.is_ascii_alphanumeric() || next == '.').len()
    };
    let len = word_end(0);
    let has_exponent = text[..len].ends_with(['e', 'E']) && !text[..len].contains(['x', 'X']);
    if has_exponent && text[len..].starts_with(['+', '-']) { word_end(len + 1) } else { len }
}

fn number(text: &str) -> Option<Literal> {
    let text = text.to_ascii_lowercase();
    let whole = text.trim_end_matches(['u', 'l']);
    let integer = |digits, radix| u64::from_str_radix(digits, radix).ok().map(Literal::Integer);
    match whole.split_at_checked(2) {
        Some(("0x", digits)) => integer(digits, 16),
        Some(("0b", digits)) => integer(digits, 2),
        _ => integer(whole, 10).or_else(|| match text.strip_suffix('f') {
            Some(digits) => digits.parse().ok().map(|value: f64| Literal::Float(value as f32)),
            None => text.parse().ok().map(Literal::Double),
        }),
    }
}
