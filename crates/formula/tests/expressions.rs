//! Syntax and errors. The values of operators and functions are checked against ROOT in the query crate.

use rootscope_formula::{Dialect, Error, Expression, Kind, Stack, from_halves, halves};

/// Evaluates `text` at x = 3 and x = -1.
fn evaluate(text: &str) -> Result<Vec<f64>, Error> {
    evaluate_as(text, Dialect::Tree)
}

fn evaluate_as(text: &str, dialect: Dialect) -> Result<Vec<f64>, Error> {
    let mut resolve =
        |name: &str| if name == "x" { Ok(Expression::input(0, Kind::Int)) } else { Err(format!("No {name}")) };
    let program = Expression::compile(text, dialect, &mut resolve)?.into_program();
    Ok(program.values(2, &mut |_, batch| batch.copy_from_slice(&[3.0, -1.0])))
}

#[test]
fn types_are_those_of_cpp() {
    for (text, want) in [
        ("x/2", [1.0, 0.0]),
        ("(double)x/2", [1.5, -0.5]),
        ("static_cast<int>(x*0.9)", [2.0, 0.0]),
        ("x^1", [2.0, -2.0]),
        ("~x>>1", [-2.0, 0.0]),
        ("x*0.1f", [f64::from(3.0 * 0.1f32), f64::from(-0.1f32)]),
        ("abs(x)/2+0b11+1ULL", [5.0, 4.0]),
    ] {
        assert_eq!(evaluate_as(text, Dialect::Cpp).unwrap(), want, "{text}");
    }
}

#[test]
fn wide_integers_stay_exact() {
    let mut random = fastrand::Rng::with_seed(9);
    for _ in 0..300 {
        let (a, b) = (i128::from(random.u64(..) >> random.u32(..30)), i128::from(random.u32(1..)));
        let cases = [
            (format!("a%{b}"), a % b),
            (format!("(a-{b})*3"), (a - b) * 3),
            (format!("(a>>7)&{b}"), (a >> 7) & b),
            (format!("-a+(a=={a})+(a=={})", a ^ 1), 1 - a),
        ];
        for (text, want) in cases {
            let compiled = Expression::compile(&text, Dialect::Tree, &mut |_| Ok(Expression::wide_input(0, 1)));
            let (mut stack, parts) = (Stack::default(), <[f64; 2]>::from(halves(a)));
            let nearest =
                compiled.unwrap().into_wide_program().evaluate(1, &mut stack, &mut |half, out| out[0] = parts[half])[0];
            assert_eq!(from_halves(nearest, stack.rest(1)[0]), want, "{text} with {a}");
        }
    }
}

#[test]
fn values() {
    for (text, want) in [
        (" 2 * ( x+1 ) ", [8.0, 0.0]),
        ("-x^2", [-9.0, -1.0]),
        ("1e+1-x*-.5", [11.5, 9.5]),
        ("x>0 ? 0x10 : true", [16.0, 1.0]),
        ("TMath::Max(x, 1/0)", [3.0, 0.0]),
        ("7%(x+1)", [3.0, 0.0]),
    ] {
        assert_eq!(evaluate(text).unwrap(), want, "{text}");
    }
}

#[test]
fn errors_say_what_and_where() {
    for (text, cause, column) in [
        ("", "A value is missing", 1),
        ("x+", "A value is missing", 3),
        ("(x", "A ) is missing", 3),
        ("x)", "This ) is not expected here", 2),
        ("x 2", "An operator is missing", 3),
        ("x=1", "Write == to compare two values", 2),
        ("x[0].y", "No x[0]", 1),
        ("2x", "This is not a valid number", 1),
        ("é+µ", "No é", 1),
        ("x+Sum$(x)", "The function Sum$ is not supported", 3),
        ("pow(x)", "pow takes 2 arguments, not 1", 1),
        ("x[x]", "Members and indices cannot be used here", 2),
        ("x==\"a\"", "A string cannot be used here", 4),
        ("x==\"a", "This string has no end", 4),
    ] {
        let error = evaluate(text).unwrap_err();
        assert_eq!((&*error.cause, error.characters.start + 1), (cause, column), "{text}");
    }
}

#[test]
fn long_expressions_work_and_deep_ones_are_refused() {
    assert_eq!(evaluate(&["x"; 20_000].join("+")).unwrap(), [60_000.0, -20_000.0]);
    assert_eq!(evaluate(&["x==3"; 5000].join("||")).unwrap(), [1.0, 0.0]);
    for opening in ["(", "-", "!", "x<", "x?1:", "abs("] {
        assert!(evaluate(&opening.repeat(20_000)).unwrap_err().cause.contains("nest"), "{opening}");
    }
}

#[test]
fn random_sums_and_products_match_plain_arithmetic() {
    fn build(random: &mut fastrand::Rng, depth: u32) -> (String, f64) {
        if depth == 0 {
            let number = random.u8(..9);
            return if random.bool() { ("x".into(), 3.0) } else { (number.to_string(), number.into()) };
        }
        let [(a, p), (b, q), (c, r)] = [(); 3].map(|()| build(random, depth - 1));
        match random.u8(..4) {
            0 => (format!("({a}+{b}*{c})"), p + q * r),
            1 => (format!("({a}-{b}-{c})"), p - q - r),
            2 => (format!("(-{a}*{b}+{c})"), -p * q + r),
            _ => (format!("({a}<{b}?{b}:{c})"), if p < q { q } else { r }),
        }
    }
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let (text, want) = build(&mut random, 3);
        assert_eq!(evaluate(&text).unwrap()[0], want, "{text}");
    }
}

#[test]
fn any_text_gives_values_or_an_error_inside_it() {
    let mut random = fastrand::Rng::with_seed(4);
    let pieces = ["x", "1", "e", ".", "-", "*", "<", "!", "?", ":", "(", ")", "[", "]", ",", "min(", " ", "µ", "0x"];
    for _ in 0..50_000 {
        let text: String = (0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        match evaluate(&text) {
            Ok(values) => assert_eq!(values.len(), 2),
            Err(error) => assert!(error.characters.end <= text.chars().count(), "{text}"),
        }
    }
}
