//! Paints histograms and profiles: what they all have, here, and each family of options in the modules below.

mod candle;
mod cells;
mod contour;
mod curve;
mod grid;
mod levels;
mod map;
mod polygons;
mod shown;
mod stack;

use std::sync::Arc;

pub(crate) use grid::Grid;
pub(crate) use levels::{Extremes, Levels};
pub(crate) use polygons::paint as paint_polygons;
use rootscope_model::{Bins, Content, Drawable, Histogram, Layer, Style};
pub(crate) use shown::Shown;
pub(crate) use stack::paint as paint_stack;

use crate::options::Options;
use crate::pad::Pad;
use crate::plotted::Source;
use crate::{canvas, paves, pie, space};

pub(crate) fn paint(pad: &mut Pad, histogram: &Arc<Histogram>, style: Style, options: &Options) {
    if options.pie {
        return pie::of_histogram(pad, histogram, options);
    }
    let (ranges, warp) = paint_contents(pad, histogram, style, options);
    // Empty histograms are how ROOT makes frames.
    if !options.only_axes
        && !options.only_grid
        && (histogram.entries > 0.0 || histogram.sums.iter().any(|&sum| sum != 0.0))
    {
        pad.record(Source::Histogram(histogram.clone()), warp);
    }
    finish(pad, histogram, options, &ranges, None);
}

/// Paints the frame, the bins and the axes. Gives the bins that were chosen, and the map from them to the frame.
pub(crate) fn paint_contents(
    pad: &mut Pad,
    histogram: &Histogram,
    style: Style,
    options: &Options,
) -> ([Option<Bins>; 3], crate::warp::Warp) {
    // With nothing to lie over, a plot needs a frame of its own after all.
    let unframed =
        options.same && pad.here.region.is_none() && pad.here.model.range == rootscope_model::Pad::default().range;
    let options = &Options { same: options.same && !unframed, ..options.clone() };
    if histogram.dimensions == 3 || space::is_relief(pad, histogram, options) {
        let pile = space::Pile { frame: histogram, members: &[(histogram, style)], piled: false };
        let job = if histogram.dimensions == 3 { space::Job::Cube(histogram, style) } else { space::Job::Relief(pile) };
        let (ranges, mut picks) = space::paint(pad, job, options);
        pad.here.picks = picks.pop().unwrap_or_default();
        (ranges, crate::warp::Warp::None)
    } else if histogram.dimensions == 1 {
        curve::paint(pad, histogram, style, options)
    } else {
        map::paint(pad, histogram, style, options)
    }
}

/// The title and the statistics.
fn finish(pad: &mut Pad, histogram: &Histogram, options: &Options, ranges: &[Option<Bins>; 3], total: Option<f64>) {
    if histogram.show_title && !options.same {
        paves::title(pad, &histogram.title);
    }
    let asked = pad.overall.statistics.or(pad.overall.fit_statistics).is_some();
    // ROOT makes no box for a histogram of one dimension that stands in three.
    let is_stored =
        histogram.attached.iter().any(|layer| matches!(&layer.object, Drawable::Pave(pave) if paves::is_live(pave)));
    let is_usual = histogram.dimensions > 1 || options.relief.is_none() || is_stored;
    if (histogram.show_statistics && is_usual || asked)
        && (!options.same || options.own_statistics)
        && !options.only_axes
        && !options.only_grid
    {
        paves::of_histogram(pad, histogram, ranges, total);
    }
}

/// Paints the functions and other things that are stored with an object, but for the boxes that are made afresh.
pub(crate) fn paint_attached(pad: &mut Pad, attached: &[Layer], options: &Options) {
    for layer in attached {
        let mut own = Options { same: true, axes: false, ..Options::of_layer(layer) };
        match &layer.object {
            Drawable::Pave(pave) if pave.content == Content::Palette || paves::is_live(pave) => continue,
            Drawable::Pave(_) => {}
            Drawable::Function(function) if function.hidden => continue,
            _ if options.no_functions => continue,
            _ => own.sideways = options.sideways,
        }
        canvas::paint(pad, &layer.object, &own, layer.id);
    }
}

/// The factor that scales contents to the sum that the histogram asks to be drawn with.
pub(crate) fn drawn_factor(histogram: &Histogram) -> f64 {
    let Some(wanted) = histogram.drawn_sum.filter(|_| histogram.dimensions < 3) else { return 1.0 };
    let rows = if histogram.dimensions > 1 { histogram.axes[1].inner() } else { 0..=0 };
    let cells = rows.flat_map(|y| histogram.axes[0].inner().map(move |x| histogram.cell([x, y, 0])));
    let sum: f64 = cells.map(|cell| histogram.value(cell)).sum();
    if sum > 0.0 { wanted / sum } else { 1.0 }
}

/// More numbers than this cannot be read on one plot.
const MOST_TEXTS: usize = 20_000;

/// The style of the numbers that the option `text` writes.
fn text_style(style: Style, angle: f64, align: i32) -> rootscope_model::TextStyle {
    rootscope_model::TextStyle { color: style.marker.color, font: 62, size: 0.02 * style.marker.size, align, angle }
}
