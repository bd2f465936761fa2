//! The values of numbers, characters and strings.

use super::tokens::Token;
use super::{Parsed, fault};
use crate::program::Number;

/// The type and the cell.
pub(super) fn number(token: &Token) -> Parsed<(Number, u64)> {
    let text = token.text.to_ascii_lowercase().replace('\'', "");
    let parsed = match text.get(..2) {
        Some("0x") => whole(&text[2..], 16),
        Some("0b") => whole(&text[2..], 2),
        _ if text.contains(['.', 'e']) => match text.strip_suffix('f') {
            Some(digits) => digits.parse::<f32>().ok().map(|value| (Number::Float, f64::from(value).to_bits())),
            None => text.trim_end_matches('l').parse::<f64>().ok().map(|value| (Number::Double, value.to_bits())),
        },
        _ => whole(&text, if text.starts_with('0') { 8 } else { 10 }),
    };
    parsed.map_or_else(|| fault(token.place, format!("{} is no number that C++ can hold", token.text)), Ok)
}

fn whole(text: &str, radix: u32) -> Option<(Number, u64)> {
    let (digits, suffix) = text.split_at(text.trim_end_matches(['u', 'l']).len());
    let value = u64::from_str_radix(digits, radix).ok()?;
    let fits = |number: &Number| {
        let is_allowed = match number.is_unsigned() {
            true => suffix.contains('u') || radix != 10 || *number == Number::ULong,
            false => !suffix.contains('u'),
        };
        let bits = 8 * number.bytes() - u64::from(!number.is_unsigned());
        is_allowed && u128::from(value) >> bits == 0 && (number.bytes() == 8 || !suffix.contains('l'))
    };
    [Number::Int, Number::UInt, Number::Long, Number::ULong].into_iter().find(fits).map(|number| (number, value))
}

/// What stands between the quotes of a string or a character.
pub(super) fn bytes(token: &Token) -> Vec<u8> {
    if let Some((mark, rest)) = token.text.strip_prefix("R\"").and_then(|raw| raw.split_once('(')) {
        return rest.as_bytes()[..rest.len().saturating_sub(mark.len() + 2)].to_vec();
    }
    let (mut rest, mut bytes) = (&token.text.as_bytes()[1..token.text.len() - 1], Vec::new());
    while let [first, after @ ..] = rest {
        rest = after;
        let (b'\\', [escape, after @ ..]) = (first, after) else {
            bytes.push(*first);
            continue;
        };
        let mut digits = |from: &'_ [u8], radix: u32, most: usize| {
            let values = from.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
            let (count, value) =
                values.fold((0, 0u32), |(count, sum), digit| (count + 1, sum.wrapping_mul(radix) | digit));
            rest = &rest[rest.len() - from.len() + count..];
            value
        };
        match escape {
            b'0'..=b'7' => bytes.push(digits(&[&[*escape], after].concat(), 8, 3) as u8),
            b'x' => bytes.push(digits(after, 16, 8) as u8),
            b'u' | b'U' => {
                let character = char::from_u32(digits(after, 16, if *escape == b'u' { 4 } else { 8 }));
                bytes.extend(character.unwrap_or(char::REPLACEMENT_CHARACTER).to_string().bytes());
            }
            b'\n' => rest = after,
            _ => {
                let known = b"abtnvfr".iter().position(|letter| letter == escape).map(|index| 7 + index as u8);
                bytes.push(known.unwrap_or(if *escape == b'e' { 27 } else { *escape }));
                rest = after;
            }
        }
    }
    bytes
}
