//! Adds histograms: bin to bin, label to label, or over a wider range if their edges line up.

use rootscope_io::{Node, NumberType, Numbers, Schema, Value};
use rootscope_model::{Axis, Binning, Drawable, Histogram, Profile};

use super::objects::{Outcome, Sum};
use crate::model::set_contents;

const MOST_CELLS: usize = 100_000_000;

/// For each of two axes, where its bins go, flow bins included. Those that must be empty go nowhere.
type Maps = [Vec<Option<usize>>; 2];

fn typed(node: Node, schema: &Schema) -> Result<Histogram, String> {
    match Drawable::from_root(node, schema).map_err(|error| error.to_string())? {
        Drawable::Histogram(own) => Ok(std::sync::Arc::unwrap_or_clone(own)),
        _ => Err("it is no histogram".into()),
    }
}

fn by_label(axes: [&Axis; 2]) -> (Axis, Maps) {
    let mut joint = axes[0].clone();
    let mut bins: std::collections::HashMap<_, _> =
        joint.labels.iter().map(|(bin, label)| (label.clone(), *bin)).collect();
    let mut last = joint.labels.last().map_or(0, |(bin, _)| *bin);
    for (_, label) in &axes[1].labels {
        bins.entry(label.clone()).or_insert_with(|| {
            last += 1;
            joint.labels.push((last, label.clone()));
            last
        });
    }
    while joint.bins() < last {
        let Binning { bins, min, max } = joint.binning;
        (joint.binning, joint.variable_edges) = (Binning { bins: 2 * bins, min, max: 2.0 * max - min }, Vec::new());
    }
    let place = |side: usize, bin: usize| match bin {
        _ if bin > axes[side].bins() => Some(joint.bins() + 1),
        _ if bin == 0 || side == 0 => Some(bin),
        _ => axes[1].label(bin).map(|label| bins[label]),
    };
    let maps = [0, 1].map(|side| (0..axes[side].bins() + 2).map(|bin| place(side, bin)).collect());
    (joint, maps)
}

/// With the wider bins of the two. What flowed out of one may belong anywhere in the other.
fn by_range(axes: [&Axis; 2]) -> Option<(Axis, Maps)> {
    let wide = if axes[0].binning.width() >= axes[1].binning.width() { axes[0].binning } else { axes[1].binning };
    let steps = |x: f64, width: f64| Some((x - wide.min) / width).filter(|steps| (steps - steps.round()).abs() < 1e-6);
    for Axis { binning, variable_edges, .. } in axes {
        steps(binning.min, binning.width())
            .and(steps(wide.min + wide.width(), binning.width()))
            .filter(|_| variable_edges.is_empty())?;
    }
    let [low, high] = [axes[0].binning.min.min(axes[1].binning.min), axes[0].binning.max.max(axes[1].binning.max)];
    let [first, last] =
        [((low - wide.min) / wide.width() + 1e-6).floor(), ((high - wide.min) / wide.width() - 1e-6).ceil()];
    let bins = Some(last - first).filter(|bins| (1.0..MOST_CELLS as f64).contains(bins))? as usize;
    let binning = Binning { bins, min: wide.min + first * wide.width(), max: wide.min + last * wide.width() };
    let is_at = |a: f64, b: f64| (a - b).abs() < 1e-6 * wide.width();
    let place = |axis: &Axis, bin: usize| match bin {
        0 => is_at(axis.binning.min, binning.min).then_some(0),
        _ if bin > axis.bins() => is_at(axis.binning.max, binning.max).then_some(bins + 1),
        _ => Some(binning.find(axis.center(bin))),
    };
    Some((
        Axis { binning, ..axes[0].clone() },
        axes.map(|axis| (0..axis.bins() + 2).map(|bin| place(axis, bin)).collect()),
    ))
}

pub(super) fn has_same_bins(a: &Axis, b: &Axis) -> bool {
    let tolerance = 1e-10 * (a.binning.max - a.binning.min).abs();
    a.bins() == b.bins() && a.edges().into_iter().zip(b.edges()).all(|(a, b)| (a - b).abs() <= tolerance)
}

fn joint(axes @ [a, b]: [&Axis; 2]) -> Option<(Axis, Maps)> {
    match has_same_bins(a, b) {
        _ if !a.labels.is_empty() && !b.labels.is_empty() && a.labels != b.labels => Some(by_label(axes)),
        true => Some((
            if a.labels.is_empty() { b } else { a }.clone(),
            [a, b].map(|axis| (0..axis.bins() + 2).map(Some).collect()),
        )),
        false if a.labels.is_empty() && b.labels.is_empty() => by_range(axes),
        false => Some(by_label(axes)),
    }
}

fn sum(both @ [a, b]: [&Histogram; 2]) -> Result<Histogram, String> {
    let is_empty = |own: &Histogram| own.entries == 0.0 && own.sums.iter().chain(&own.squares).all(|&sum| sum == 0.0);
    if (a.dimensions, a.profile.is_some()) != (b.dimensions, b.profile.is_some()) {
        return Err("they are different kinds of histogram".into());
    } else if is_empty(a) || is_empty(b) {
        return Ok(if is_empty(b) { a } else { b }.clone());
    }
    let (mut all, mut maps) = (Histogram { entries: a.entries + b.entries, ..a.clone() }, Vec::new());
    for at in 0..a.dimensions {
        let (axis, own) = joint([&a.axes[at], &b.axes[at]]).ok_or("the edges of their bins do not line up")?;
        all.axes[at] = axis;
        maps.push(own);
    }
    let cells = all.binned_axes().iter().fold(1, |cells: usize, axis| cells.saturating_mul(axis.bins() + 2));
    if cells > MOST_CELLS {
        return Err("together they would have more than a hundred million bins".into());
    }
    // Where squares are not kept, all weights were 1.
    let added = |array: &dyn Fn(&Histogram) -> &[f64], otherwise: &dyn Fn(&Histogram) -> &[f64]| {
        let mut sums = vec![0.0; if both.iter().all(|own| array(own).is_empty()) { 0 } else { cells }];
        for (side, own) in
            both.into_iter().enumerate().filter(|_| cells > 0 && both.iter().any(|own| !array(own).is_empty()))
        {
            let is_kept = !array(own).is_empty();
            for (cell, &value) in
                if is_kept { array(own) } else { otherwise(own) }.iter().enumerate().filter(|(_, value)| **value != 0.0)
            {
                let mut bins = own.bins_of(cell);
                for (bin, map) in bins.iter_mut().zip(&maps) {
                    *bin = map[side][*bin].ok_or(
                        "one has contents outside its range or in a bin without a label, and their axes differ",
                    )?;
                }
                sums[all.cell(bins)] += if is_kept { value } else { value.abs() };
            }
        }
        Ok::<_, String>(sums)
    };
    fn weights(own: &Histogram) -> &[f64] {
        own.profile.as_ref().map_or(&[], |profile| &profile.weights)
    }
    let (sums, squares) = (added(&|own| &own.sums, &|_| &[])?, added(&|own| &own.squares, &|own| &own.sums)?);
    let squared_weights = added(&|own| own.profile.as_ref().map_or(&[], |profile| &profile.squared_weights), &weights)?;
    let weights = added(&weights, &weights)?;
    let [mut moments, more] = both.map(|own| own.statistics_within(&Default::default()));
    moments.merge(&more);
    let profile = a.profile.as_ref().map(|profile| Profile { weights, squared_weights, spread: profile.spread });
    Ok(Histogram { sums, squares, profile, moments: Some(moments), ..all })
}

impl Sum {
    pub(super) fn histogram(&mut self, own: &Value, other: Node, schema: &Schema) -> Outcome {
        let (node, theirs) = (self.document.node(own), typed(other, schema)?);
        let (ours, number) = (typed(node, &self.schema)?, node.get("fArray").numbers().map(Numbers::number_type));
        let mut all = sum([&ours, &theirs])?;
        // Whole numbers stop at the largest that their class holds.
        if let Some(number @ (NumberType::I8 | NumberType::I16 | NumberType::I32)) = number {
            let most = f64::from(i32::MAX >> (32 - 8 * number.width()));
            all.sums.iter_mut().for_each(|sum| *sum = sum.clamp(-most, most).trunc());
        }
        set_contents(&mut self.document, own, &all);
        self.document.set(own, "fArray", like(number, all.sums));
        Ok(())
    }
}

/// Numbers in the type that an array had.
pub(super) fn like(number: Option<NumberType>, values: Vec<f64>) -> Numbers {
    let (encoding, mut bytes) = (rootscope_io::Encoding::Plain(number.unwrap_or(NumberType::F64)), Vec::new());
    values.into_iter().for_each(|value| encoding.write(&value.into(), &mut bytes));
    encoding.decode(&bytes)
}
