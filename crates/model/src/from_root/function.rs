//! Reads TF1, TF2, TF3 and the splines.

use rootscope_io::Node;

use super::members::{bit, flag, float, int, listed, pair, style, text, whole};
use super::{Parsed, Reader, axis};
use crate::{Body, Drawable, FitSummary, Function, Knot, Parameter};

/// The most points that a function of one variable is drawn with, and one of two or three along each axis.
const MOST_POINTS: [i32; 3] = [100_000, 1000, 100];

fn without_body(node: Node, variables: usize) -> Function {
    let members = [["fXmin", "fXmax", "fNpx"], ["fYmin", "fYmax", "fNpy"], ["fZmin", "fZmax", "fNpz"]]
        .into_iter()
        .take(variables);
    let points = |member| int(node, member, 100).clamp(4, MOST_POINTS[variables - 1]) as usize;
    // ROOT marks even levels, which it has yet to work out, with -9999.
    let levels = node.get("fContour").floats();
    Function {
        name: text(node, "fName"),
        framing: axis::framing(node),
        domain: members.map(|[low, high, count]| (pair(node, low, high), points(count))).collect(),
        body: Body::Spline(Vec::new()),
        parameters: parameters(node),
        fit: FitSummary { chi2: float(node, "fChisquare", 0.0), freedom: int(node, "fNDF", 0) },
        level_count: Some(levels.len()).filter(|&count| count > 0),
        levels: if levels.contains(&-9999.0) || !levels.is_sorted() { Vec::new() } else { levels },
        style: style(node),
        hidden: bit(node, 9),
    }
}

pub(super) fn read(reader: &mut Reader, node: Node) -> Parsed<Drawable> {
    whole(node)?;
    let mut function = without_body(node, 1 + ["TF2", "TF3"].iter().filter(|base| reader.is(node, base)).count());
    // ROOT 5 keeps the formula in the title only.
    let is_old = !node.has("fFormula");
    let formula = if is_old { text(node, "fTitle") } else { text(node.get("fFormula"), "fFormula") };
    let factor = if flag(node, "fNormalized") { float(node, "fNormIntegral", 1.0).recip() } else { 1.0 };
    let saved = node.get("fSave").floats();
    reader.numbers += saved.len();
    let saved = if function.domain.len() == 1 { saved_line(saved) } else { saved_grid(saved, function.domain.len()) };
    function.body = match (function.formula(&formula), saved) {
        (Ok(_), Some(saved)) if is_old => saved,
        (Ok(_), _) => Body::Formula(formula, factor),
        (Err(_), Some(saved)) => saved,
        (Err(_), None) if formula.is_empty() => Body::Unknown("it is compiled code, and no points were saved".into()),
        (Err(error), None) => Body::Unknown(error.cause),
    };
    Ok(Drawable::Function(function.into()))
}

fn parameters(node: Node) -> Vec<Parameter> {
    let (formula, compiled) = (node.get("fFormula"), node.get("fParams"));
    let arrays = [formula.get("fClingParameters"), compiled.get("fParameters"), compiled];
    let values = arrays.into_iter().map(Node::floats).find(|values| !values.is_empty()).unwrap_or_default();
    let mut names: Vec<_> = (0..values.len()).map(|index| format!("p{index}")).collect();
    let by_number = formula.get("fParams").items().map(|pair| (int(pair, "second", -1) as usize, pair.get("first")));
    let in_order = compiled.get("fParNames").items().chain(node.get("fNames").items()).enumerate();
    for (index, name) in
        by_number.chain(in_order).filter(|(index, name)| *index < values.len() && !name.text().is_empty())
    {
        names[index] = name.text().into();
    }
    let [errors, lows, highs] = ["fParErrors", "fParMin", "fParMax"].map(|member| node.get(member).floats());
    let parameter = |(index, (name, value)): (usize, (String, f64))| {
        let [error, low, high] = [&errors, &lows, &highs].map(|column| column.get(index).copied().unwrap_or(0.0));
        Parameter {
            name,
            value,
            error,
            fixed: low * high != 0.0 && low >= high,
            limits: (low < high).then_some([low, high]),
        }
    };
    names.into_iter().zip(values).enumerate().map(parameter).collect()
}

fn evenly(low: f64, high: f64, count: usize) -> Vec<f64> {
    (0..count).map(|index| low + (high - low) * index as f64 / (count - 1) as f64).collect()
}

/// Values at even steps, then the ends of the range. If the upper end is there twice, they are at the centres of bins.
fn saved_line(mut values: Vec<f64>) -> Option<Body> {
    let (points, count) = match values[..] {
        [_, _, .., low, high, again] if high == again => {
            let count = values.len() - 3;
            let half = (high - low) / count as f64 / 2.0;
            (evenly(low + half, high - half, count), count)
        }
        [_, _, .., low, high] => (evenly(low, high, values.len() - 2), values.len() - 2),
        _ => return None,
    };
    values.truncate(count);
    Some(Body::Samples { points: vec![points], values })
}

/// A grid of values, then the ends of each range, and the numbers of steps.
fn saved_grid(mut values: Vec<f64>, variables: usize) -> Option<Body> {
    let layout = values.split_off(values.len().checked_sub(3 * variables)?);
    let (ends, steps) = layout.split_at(2 * variables);
    let fits = steps.iter().all(|&steps| steps >= 1.0 && steps.fract() == 0.0)
        && steps.iter().map(|steps| steps + 1.0).product::<f64>() == values.len() as f64;
    let points = ends.chunks(2).zip(steps).map(|(ends, &steps)| evenly(ends[0], ends[1], steps as usize + 1));
    fits.then(|| Body::Samples { points: points.collect(), values })
}

pub(super) fn spline(reader: &mut Reader, node: Node) -> Parsed<Drawable> {
    whole(node)?;
    let knot = |knot: Node| Knot {
        x: float(knot, "fX", 0.0),
        factors: ["fY", "fB", "fC", "fD", "fE", "fF"].map(|member| float(knot, member, 0.0)),
    };
    let mut knots: Vec<_> = listed(node.get("fPoly")).map(knot).collect();
    reader.numbers += 7 * knots.len();
    if knots.is_empty() || !knots.is_sorted_by_key(|knot| knot.x) {
        return Err("its knots are missing or out of order".into());
    }
    if let ([.., before, last], true) = (&mut knots[..], reader.is(node, "TSpline3")) {
        // The last knot of a cubic spline has no factors of its own; the piece before it goes on.
        let ([_, b, c, d, ..], step) = (before.factors, last.x - before.x);
        last.factors[1..4].copy_from_slice(&[b + step * (2.0 * c + 3.0 * d * step), c + 3.0 * d * step, d]);
    }
    Ok(Drawable::Function(Function { body: Body::Spline(knots), hidden: false, ..without_body(node, 1) }.into()))
}
