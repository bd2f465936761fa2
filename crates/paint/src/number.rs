//! Numbers as text.

/// C's `%g`, with this many significant digits.
pub(crate) fn general(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else { return scientific.to_lowercase() };
    match exponent.parse::<i32>().unwrap_or(0) {
        exponent if (-4..digits as i32).contains(&exponent) => {
            trimmed(&format!("{:.*}", (digits as i32 - 1 - exponent) as usize, value + 0.0)).into()
        }
        exponent => format!("{}e{exponent:+03}", trimmed(mantissa)),
    }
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
}
