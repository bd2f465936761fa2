//! Parallel coordinates: an upright axis for each value of a row, with its histogram, and each row as a line.

use std::sync::Arc;

use rootscope_model::{Axis, Binning, Color, FillStyle, Parallel, TextStyle};
use rootscope_scene::{Path, Point, Rect, Shape, Stroke};

use crate::axis::Placed;
use crate::histogram::Extremes;
use crate::options::Options;
use crate::pad::Pad;
use crate::plotted::Source;
use crate::warp::Warp;
use crate::{Frame, Scale, paves};

/// Beyond this many rows, those that start and end alike share a line, which is darker the more they are.
const MOST_SINGLE: usize = 2000;
/// The places on an axis that such lines tell apart, and their shades.
const STEPS: usize = 100;
const SHADES: usize = 8;
const LINE_COLOR: [u8; 3] = [40, 130, 60];

pub(super) fn paint(pad: &mut Pad, parallel: &Arc<Parallel>, options: &Options) {
    let (rect, count) = (pad.frame_rect(), parallel.columns.len());
    let across = Scale::new([-0.25, count as f64 - 0.5], false, [rect.left, rect.right]);
    pad.set_frame(Frame::new(across, Scale::new([0.0, 1.0], false, [rect.bottom, rect.top])), false);
    let is_known = |value: f64| value.is_finite() && (!options.log[1] || value > 0.0);
    let scale = |values: &[f64]| {
        let found = values.iter().copied().filter(|&value| is_known(value)).fold(Extremes::NONE, Extremes::with);
        Scale::new(
            if found.lowest <= found.highest { [found.lowest, found.highest] } else { [0.0, 1.0] },
            options.log[1],
            [0.0, 1.0],
        )
    };
    let scales: Vec<_> = parallel.columns.iter().map(|column| scale(&column.values)).collect();
    let unknown = parallel.columns.iter().flat_map(|column| &column.values).filter(|&&value| !is_known(value)).count();
    pad.note_unplaced(unknown, "values that have no place on their axis");
    let point = |axis: usize, share: f64| Point::new(across.pixel(axis as f64), rect.at(0.0, share).y);
    let shares = |axis: usize| {
        let scale = scales[axis];
        parallel.columns[axis].values.iter().map(move |&value| is_known(value).then(|| scale.pixel(value)))
    };
    let step = |share: f64| ((share * STEPS as f64) as usize).min(STEPS - 1);

    let mut paths = vec![Path::default(); SHADES];
    for axis in 1..count {
        let pairs = shares(axis - 1).zip(shares(axis)).filter_map(|(from, to)| from.zip(to));
        if parallel.columns[axis].values.len() <= MOST_SINGLE {
            pairs.for_each(|(from, to)| paths[SHADES / 2].line(point(axis - 1, from), point(axis, to)));
            continue;
        }
        let mut counts = vec![0u32; STEPS * STEPS];
        pairs.for_each(|(from, to)| counts[step(from) * STEPS + step(to)] += 1);
        let most = f64::from(counts.iter().copied().max().unwrap_or(1));
        for (index, &rows) in counts.iter().enumerate().filter(|(_, rows)| **rows > 0) {
            let [from, to] = [index / STEPS, index % STEPS].map(|step| (step as f64 + 0.5) / STEPS as f64);
            let shade = ((f64::from(rows) / most).sqrt() * SHADES as f64) as usize;
            paths[shade.min(SHADES - 1)].line(point(axis - 1, from), point(axis, to));
        }
    }
    for (shade, path) in paths.into_iter().enumerate() {
        let ink = (shade + 1) as f64 / SHADES as f64;
        let [red, green, blue] = LINE_COLOR.map(|channel| (255.0 - ink * f64::from(255 - channel)) as u8);
        pad.scene.add(Shape::stroked(path, Some(Stroke::solid([red, green, blue, 255], 1.0))));
    }

    let spacing = across.pixel(1.0) - across.pixel(0.0);
    for (index, column) in parallel.columns.iter().enumerate() {
        let (mut counts, mut bars) = ([0u32; STEPS], Path::default());
        shares(index).flatten().for_each(|share| counts[step(share)] += 1);
        let most = f64::from(counts.into_iter().max().unwrap_or(1));
        for (step, rows) in counts.into_iter().enumerate().filter(|&(_, rows)| rows > 0) {
            let [low, high] = [step, step + 1].map(|edge| point(index, edge as f64 / STEPS as f64));
            bars.rect(Rect::between(low, high + Point::new((0.4 * spacing * f64::from(rows) / most).max(1.0), 0.0)));
        }
        pad.fill_path(bars, FillStyle::solid(Color::Exact([230, 110, 30, 190])));
        let mut axis = Axis::new(Binning::UNIT);
        (axis.style.divisions, axis.style.tick_length) = (8, 0.008);
        axis.style.label_size = axis.style.label_size.min(0.25 * spacing / pad.shorter_side());
        let ends = [0.0, 1.0].map(|share| point(index, share));
        Placed { scale: scales[index], ..Placed::new(ends, &scales[index], &axis) }.paint(pad);
        let text = TextStyle { size: 0.035, align: 23, ..TextStyle::default() };
        let size = text.size * (0.95 * spacing / pad.text_width(&column.name, text)).min(1.0);
        pad.write(&column.name, ends[0] + Point::new(0.0, 0.025 * pad.here.rect.height()), TextStyle { size, ..text });
    }
    paves::title(pad, &parallel.title);
    pad.record(Source::Parallel(parallel.clone(), scales), Warp::None);
}
