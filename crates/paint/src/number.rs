//! Numbers as text.

/// C's `%g`, with this many significant digits.
pub(crate) fn general(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else { return scientific.to_ascii_lowercase() };
    match exponent.parse::<i32>().unwrap_or(0) {
        exponent if (-4..digits as i32).contains(&exponent) => {
            trimmed(&format!("{:.*}", (digits as i32 - 1 - exponent) as usize, value + 0.0)).into()
        }
        exponent => format!("{}e{exponent:+03}", trimmed(mantissa)),
    }
}

/// C's printf for one number, with or without the percent sign: a width, a precision, and `f`, `e`, `g` or `d`.
pub(crate) fn printf(format: &str, value: f64) -> String {
    let format = format.trim().trim_start_matches(['%', '+', ' ', '#']);
    let (sizes, rest) = format
        .split_at(format.find(|next: char| !next.is_ascii_digit() && !"-.".contains(next)).unwrap_or(format.len()));
    let (width, precision) = sizes.split_once('.').unwrap_or((sizes, "6"));
    let (width, precision) = (width.parse().unwrap_or(0usize).min(40), precision.parse().unwrap_or(0usize).min(40));
    let mut rest = rest.trim_start_matches('l').chars();
    let text = match rest.next().map(|letter| letter.to_ascii_lowercase()) {
        _ if !value.is_finite() => general(value, 1),
        Some('f') => format!("{value:.precision$}"),
        Some('d' | 'i') => format!("{value:.0}"),
        Some('e') => {
            let text = format!("{value:.precision$e}");
            let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
            format!("{mantissa}e{:+03}", exponent.parse().unwrap_or(0))
        }
        _ => general(value, precision.max(1)),
    };
    format!("{text:>width$}{}", rest.as_str().replace("%%", "%"))
}

/// An error with as many decimals as its value has in a format.
pub(crate) fn error_like(format: &str, value: f64, error: f64) -> String {
    let value = printf(format, value);
    let (mantissa, exponent) = value.split_once('e').unwrap_or((&value, ""));
    let decimals = mantissa.split_once('.').map(|(_, decimals)| decimals.len());
    let format = match exponent.chars().next() {
        Some('+') => format!(".{}f", usize::from(error < 1.0)),
        Some(_) => format!(".{}e", decimals.unwrap_or(0)),
        None => format!(".{}f", decimals.unwrap_or(1)),
    };
    printf(&format, error)
}

/// For a tooltip: whole numbers in full, others to seven digits.
pub(crate) fn readable(value: f64) -> String {
    general(value, if value.fract() == 0.0 && value.abs() < 1e15 { 15 } else { 7 })
}

/// A value with the lengths of its error bar.
pub(crate) fn with_error(value: f64, (low, high): (f64, f64)) -> String {
    match readable(value) {
        value if low == 0.0 && high == 0.0 => value,
        value if low == high => format!("{value} ± {}", general(low, 4)),
        value => format!("{value} +{} −{}", general(high, 4), general(low, 4)),
    }
}

/// Without the zeros that end a fraction.
pub(crate) fn trimmed(decimal: &str) -> &str {
    if decimal.contains('.') { decimal.trim_end_matches('0').trim_end_matches('.') } else { decimal }
}

/// With a true minus sign.
pub(crate) fn typeset(number: &str) -> String {
    number.replace('-', "−")
}

#[cfg(test)]
mod tests {
    #[test]
    fn general_is_printfs() {
        let values = [0.29594, -0.0, 9999.6, 123456.0, 0.00012345, 1e-5, 100.0, f64::NAN];
        let want = ["0.2959", "0", "1e+04", "1.235e+05", "0.0001234", "1e-05", "100", "nan"];
        assert_eq!(values.map(|value| super::general(value, 4)), want);
    }

    #[test]
    fn formats_are_printfs() {
        let got = ["6.4g", "%4.1f m", ".2e", "g", "%d", ""].map(|format| super::printf(format, 12.3456));
        assert_eq!(got, [" 12.35", "12.3 m", "1.23e+01", "12.3456", "12", "12.3456"]);
    }
}
