//! C's format strings.

use super::*;
use crate::program::Kind;

/// The most that a width or a precision may ask for.
pub(crate) const WIDEST: i64 = 10_000;

enum Argument {
    Whole(i64),
    Real(f64),
    Text(Vec<u8>),
}

#[derive(Default)]
struct Field {
    flags: Vec<u8>,
    width: usize,
    precision: Option<usize>,
    /// Of a whole number.
    bits: u32,
    letter: u8,
}

/// Formats the arguments of the current call that follow the format, which is argument `index`.
pub(crate) fn formatted(c: &Machine, index: usize) -> Result<String> {
    Ok(String::from_utf8_lossy(&formatted_bytes(c, index)?).into())
}

pub(crate) fn formatted_bytes(c: &Machine, index: usize) -> Result<Vec<u8>> {
    let mut indices = index + 1..c.argument_count();
    format(&c.bytes(index)?, |letter| {
        let Some(index) = indices.next() else { return Ok(None) };
        Ok(Some(match *c.program.kind(c.type_of(index)) {
            Kind::Number(number) if number.is_real() => Argument::Real(c.number(index)),
            Kind::Pointer(_) | Kind::Null if letter == b's' && c.pointer(index).is_null() => {
                Argument::Text("(null)".into())
            }
            Kind::Pointer(to) if letter == b's' && c.program.number(to).is_some_and(|number| number.bytes() == 1) => {
                Argument::Text(c.bytes(index)?)
            }
            Kind::Reference(to, _) => {
                fail!("A {} cannot be formatted. For a string, add .Data() or .c_str()", c.spell(to))
            }
            _ => Argument::Whole(c.int(index)),
        }))
    })
}

/// What `sprintf` gives. The values are numbers, which are converted as the format asks, or text.
pub(crate) fn sprintf(text: &str, values: &[Value]) -> Result<String> {
    let mut values = values.iter();
    let bytes = format(text.as_bytes(), |letter| {
        Ok(values.next().map(|value| match value {
            Value::Text(text) => Argument::Text(text.clone().into()),
            _ if b"eEfFgG".contains(&letter) => Argument::Real(value.number()),
            Value::Int(whole) => Argument::Whole(*whole),
            _ => Argument::Whole(value.number() as i64),
        }))
    });
    Ok(String::from_utf8_lossy(&bytes?).into())
}

/// A number as `%g` and `cout` give it.
pub(crate) fn general(value: f64) -> String {
    sprintf("%g", &[value.into()]).unwrap_or_default()
}

fn format(mut text: &[u8], mut next: impl FnMut(u8) -> Result<Option<Argument>>) -> Result<Vec<u8>> {
    let mut output = Vec::new();
    while let Some(start) = text.iter().position(|&byte| byte == b'%') {
        output.extend(&text[..start]);
        text = &text[start + 1..];
        let mut take =
            |letter| next(letter)?.ok_or_else(|| Error::new("The format has more % than there are arguments"));
        let field = Field::read(&mut text, &mut take)?;
        match field.letter {
            b'%' | 0 => output.push(b'%'),
            letter => output.extend(field.write(take(letter)?)?),
        }
        strings::checked_length(output.len())?;
    }
    output.extend(text);
    Ok(output)
}

impl Field {
    fn read(text: &mut &[u8], take: &mut impl FnMut(u8) -> Result<Argument>) -> Result<Self> {
        let mut run = |set: &[u8], most: usize| {
            text.split_off(..text.iter().take(most).take_while(|byte| set.contains(byte)).count()).unwrap_or_default()
        };
        let mut flags = run(b"-+ #0'", usize::MAX).to_vec();
        let mut count = |digits: &[u8]| match digits {
            [b'*', ..] if let Argument::Whole(count) = take(b'd')? => Ok(count.clamp(-WIDEST, WIDEST)),
            [b'*', ..] => fail!("A * in a format needs a whole number"),
            _ => Ok(digits.iter().fold(0, |sum, digit| (10 * sum + i64::from(digit.saturating_sub(b'0'))).min(WIDEST))),
        };
        let width = count(run(b"0123456789*", usize::MAX))?;
        let precision = if run(b".", 1).is_empty() { -1 } else { count(run(b"0123456789*", usize::MAX))? };
        let bits = match run(b"hlLzjtq", 2) {
            [] => 32,
            b"h" => 16,
            b"hh" => 8,
            _ => 64,
        };
        flags.extend((width < 0).then_some(b'-'));
        let letter = text.split_off_first().copied().unwrap_or(0);
        Ok(Self { flags, width: width.unsigned_abs() as usize, precision: precision.try_into().ok(), bits, letter })
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        [(is_negative, "-"), (self.has(b'+'), "+"), (self.has(b' '), " ")]
            .iter()
            .find(|(holds, _)| *holds)
            .map_or("", |found| found.1)
    }

    fn write(&self, argument: Argument) -> Result<Vec<u8>> {
        let (prefix, body, takes_zeros) = match (self.letter, argument) {
            (b's', Argument::Text(text)) => {
                ("", text[..self.precision.unwrap_or(usize::MAX).min(text.len())].to_vec(), false)
            }
            (b'c', Argument::Whole(value)) => ("", vec![value as u8], false),
            (b'p', Argument::Whole(value)) => {
                ("", if value == 0 { "(nil)".into() } else { format!("{value:#x}").into() }, false)
            }
            (b'd' | b'i' | b'u' | b'x' | b'X' | b'o', Argument::Whole(value)) => {
                let (prefix, digits) = self.whole(value);
                (
                    prefix,
                    format!("{digits:0>width$}", width = self.precision.unwrap_or(0)).into(),
                    self.precision.is_none(),
                )
            }
            (b'e' | b'E' | b'f' | b'F' | b'g' | b'G', Argument::Real(value)) => (
                self.sign(value.is_sign_negative() && !value.is_nan()),
                self.real(value.abs()).into(),
                value.is_finite(),
            ),
            (letter, _) if !b"scpdiuxXoeEfFgG".contains(&letter) => {
                fail!("%{} is not supported in a format", char::from(letter))
            }
            (letter, argument) => {
                let what = match argument {
                    Argument::Whole(_) => "a whole number or a pointer",
                    Argument::Real(_) => "a floating-point number",
                    Argument::Text(_) => "text",
                };
                fail!("%{} is given {what}, for which C would print nonsense", char::from(letter))
            }
        };
        let body = if self.letter.is_ascii_uppercase() { body.to_ascii_uppercase() } else { body };
        let (missing, prefix) = (self.width.saturating_sub(prefix.len() + body.len()), prefix.as_bytes());
        Ok(match (self.has(b'-'), self.has(b'0') && takes_zeros) {
            (true, _) => [prefix, &body, &vec![b' '; missing]].concat(),
            (false, true) => [prefix, &vec![b'0'; missing], &body].concat(),
            (false, false) => [&vec![b' '; missing], prefix, &body].concat(),
        })
    }

    fn whole(&self, value: i64) -> (&'static str, String) {
        let spare = 64 - self.bits;
        let (signed, unsigned) = (value << spare >> spare, (value as u64) << spare >> spare);
        let marked = |mark| if self.has(b'#') && unsigned != 0 { mark } else { "" };
        match self.letter {
            b'u' => ("", unsigned.to_string()),
            b'x' => (marked("0x"), format!("{unsigned:x}")),
            b'X' => (marked("0X"), format!("{unsigned:x}")),
            b'o' => (marked("0"), format!("{unsigned:o}")),
            _ => (self.sign(signed < 0), signed.unsigned_abs().to_string()),
        }
    }

    fn real(&self, value: f64) -> String {
        if !value.is_finite() {
            return if value.is_nan() { "nan" } else { "inf" }.into();
        }
        let scientific = |decimals: usize| {
            let text = format!("{value:.decimals$e}");
            let (digits, exponent) = text.split_once('e').unwrap_or_default();
            (digits.to_string(), exponent.parse::<i32>().ok())
        };
        let (precision, is_general) = (self.precision.unwrap_or(6), self.letter.eq_ignore_ascii_case(&b'g'));
        let (mut digits, exponent) = match (self.letter.to_ascii_lowercase(), precision.max(1) - 1) {
            (b'f', _) => (format!("{value:.precision$}"), None),
            (b'e', _) => scientific(precision),
            (_, decimals) => match scientific(decimals) {
                (_, Some(exponent)) if (-4..=decimals as i32).contains(&exponent) => {
                    (format!("{value:.*}", (decimals as i32 - exponent) as usize), None)
                }
                both => both,
            },
        };
        match (self.has(b'#'), digits.contains('.')) {
            (true, false) => digits.push('.'),
            (false, true) if is_general => digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len()),
            _ => {}
        }
        digits + &exponent.map_or_else(String::new, |exponent| format!("e{exponent:+03}"))
    }
}
