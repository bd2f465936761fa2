//! Reads TH1, TH2, TH3 and the profiles.

use rootscope_io::Node;

use super::members::{bit, float, int, limit, style, text, whole};
use super::{Parsed, Reader, axis};
use crate::{Binning, ErrorMode, Histogram, Moments, Profile, Spread};

/// All but the cells, of which it has none.
pub(super) fn without_contents(reader: &mut Reader, node: Node, dimensions: usize) -> Parsed<Histogram> {
    whole(node)?;
    let levels = node.get("fContour").floats();
    Ok(Histogram {
        name: text(node, "fName"),
        title: text(node, "fTitle"),
        dimensions,
        sums: Vec::new(),
        squares: Vec::new(),
        axes: axis::triple(node)?,
        entries: node.get("fEntries").float().unwrap_or(0.0),
        moments: moments(node, dimensions + usize::from(node.has("fBinEntries"))),
        profile: None,
        flows_count_in_moments: int(node, "fStatOverflows", 2) == 1,
        error_mode: match int(node, "fBinStatErrOpt", 0) {
            1 => ErrorMode::Poisson(1.0 - 0.682689492),
            2 => ErrorMode::Poisson(0.05),
            _ => ErrorMode::Symmetric,
        },
        minimum: limit(node, "fMinimum"),
        maximum: limit(node, "fMaximum"),
        drawn_sum: Some(float(node, "fNormFactor", 0.0)).filter(|&sum| sum > 0.0),
        level_count: Some(levels.len()).filter(|&count| count > 0),
        levels: if bit(node, 10) && levels.is_sorted() { levels } else { Vec::new() },
        option: text(node, "fOption"),
        show_statistics: !bit(node, 9),
        show_title: !bit(node, 17),
        style: style(node),
        bar: [float(node, "fBarOffset", 0.0), float(node, "fBarWidth", 1000.0)].map(|per_mille| per_mille / 1000.0),
        attached: reader.layers(node.get("fFunctions")),
    })
}

pub(super) fn read(reader: &mut Reader, node: Node) -> Parsed<Histogram> {
    let dimensions = [("TH3", 3), ("TH2", 2)].into_iter().find(|(base, _)| reader.is(node, base));
    let dimensions = dimensions.map_or(1, |(_, dimensions)| dimensions);
    let mut histogram = without_contents(reader, node, dimensions)?;
    let cells = histogram.binned_axes().iter().try_fold(1, |cells: usize, axis| cells.checked_mul(axis.bins() + 2));
    let array = |member: &str, optional: bool| match node.get(member).floats() {
        values if Some(values.len()) == cells || optional && values.is_empty() => Ok(values),
        values => Err(format!("{member} has {} cells, which does not match the axes", values.len())),
    };
    histogram.profile = if node.has("fBinEntries") {
        let spread = match int(node, "fErrorMode", 0) {
            1 => Spread::StandardDeviation,
            2 => Spread::OfIntegers,
            3 => Spread::FromWeights,
            _ => Spread::ErrorOfMean,
        };
        Some(Profile { weights: array("fBinEntries", false)?, squared_weights: array("fBinSumw2", true)?, spread })
    } else {
        None
    };
    (histogram.sums, histogram.squares) = (array("fArray", false)?, array("fSumw2", histogram.profile.is_none())?);
    reader.numbers += histogram.sums.len();
    // Old profiles do not keep the sums of their values; the bins then have to serve.
    if histogram.profile.is_some()
        && let Some(mut moments) = histogram.moments.filter(|moments| moments.second[dimensions] == 0.0)
    {
        let binned = histogram.statistics_within(&histogram.axes.each_ref().map(|axis| Some(axis.inner())));
        (moments.first[dimensions], moments.second[dimensions]) = (binned.first[dimensions], binned.second[dimensions]);
        histogram.moments = Some(moments);
    }
    empty_buffer(&mut histogram, &node.get("fBuffer").floats())?;
    Ok(histogram)
}

fn moments(node: Node, coordinates: usize) -> Option<Moments> {
    let sum = |suffix: &str| node.get(&format!("fTsumw{suffix}")).float();
    let mut moments = Moments { weight: sum("")?, squared_weight: sum("2")?, ..Moments::default() };
    for (coordinate, letter) in ["x", "y", "z", "t"].into_iter().enumerate().take(coordinates) {
        moments.first[coordinate] = sum(letter).unwrap_or(0.0);
        moments.second[coordinate] = sum(&format!("{letter}2")).unwrap_or(0.0);
    }
    moments.mixed = ["xy", "xz", "yz"].map(|letters| sum(letters).unwrap_or(0.0));
    let set_by_hand = moments.weight == 0.0 && float(node, "fEntries", 0.0) > 0.0;
    (!set_by_hand).then_some(moments)
}

/// A histogram without a range holds its first rows back: their number, then a weight and coordinates for each.
/// The number is negative once they have been filled in.
fn empty_buffer(histogram: &mut Histogram, buffer: &[f64]) -> Parsed<()> {
    let Some((&count, rows)) = buffer.split_first().filter(|(count, _)| **count >= 1.0) else { return Ok(()) };
    let stride = 1 + histogram.dimensions + usize::from(histogram.profile.is_some());
    let rows = rows.get(..(count as usize).saturating_mul(stride)).ok_or("its buffer is shorter than it claims")?;
    for (index, axis) in histogram.axes.iter_mut().take(histogram.dimensions).enumerate() {
        let values = rows.chunks(stride).map(|row| row[index + 1]).filter(|value| value.is_finite());
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        if axis.binning.min >= axis.binning.max && low <= high {
            axis.binning = Binning::automatic(axis.bins(), low, high, false);
        }
    }
    if histogram.squares.is_empty() && rows.chunks(stride).any(|row| row[0] != 1.0) {
        histogram.squares = histogram.sums.iter().map(|sum| sum.abs()).collect();
    }
    rows.chunks(stride).for_each(|row| histogram.fill(&row[1..], row[0]));
    Ok(())
}
