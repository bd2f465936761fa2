//! Numbers at the start of a text, as C reads them.

fn spaces(text: &[u8]) -> usize {
    text.iter().take_while(|byte| byte.is_ascii_whitespace()).count()
}

fn sign(text: &[u8], at: usize) -> usize {
    at + usize::from(matches!(text.get(at), Some(b'+' | b'-')))
}

/// The value and how many bytes it takes, leading spaces included; 0 and 0 if there is none.
pub(crate) fn leading_real(text: &[u8]) -> (f64, usize) {
    let digits = |at: usize| at + text[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (start, first) = (spaces(text), sign(text, spaces(text)));
    let mut end = digits(first);
    if text.get(end) == Some(&b'.') {
        end = digits(end + 1);
    }
    if matches!(text.get(end), Some(b'e' | b'E')) && digits(sign(text, end + 1)) > sign(text, end + 1) {
        end = digits(sign(text, end + 1));
    }
    let is_word =
        |word: &&str| text[first..].get(..word.len()).is_some_and(|own| own.eq_ignore_ascii_case(word.as_bytes()));
    let end = ["infinity", "inf", "nan"].into_iter().find(is_word).map_or(end, |word| first + word.len());
    str::from_utf8(&text[start..end]).ok().and_then(|number| number.parse().ok()).map_or((0.0, 0), |value| (value, end))
}

/// The same for a whole number. With a base of 0, its start tells the base.
pub(crate) fn leading_whole(text: &[u8], base: u32) -> (i64, usize) {
    let first = sign(text, spaces(text));
    let (first, base) = match (&text[first..], base) {
        ([b'0', b'x' | b'X', digit, ..], 0 | 16) if digit.is_ascii_hexdigit() => (first + 2, 16),
        ([b'0', ..], 0) => (first, 8),
        (_, 2..=36) => (first, base),
        _ => (first, 10),
    };
    let digits = text[first..].iter().map_while(|&byte| char::from(byte).to_digit(base));
    let (value, count) = digits.fold((0u64, 0), |(sum, count), digit| {
        (sum.saturating_mul(base.into()).saturating_add(digit.into()), count + 1)
    });
    let value = if text.get(spaces(text)) == Some(&b'-') { value.wrapping_neg() } else { value };
    (value as i64, if count == 0 { 0 } else { first + count })
}
