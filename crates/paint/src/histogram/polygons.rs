//! Histograms whose bins are polygons.

use std::sync::Arc;

use rootscope_model::{FillStyle, PolyHistogram};
use rootscope_scene::Rect;

use super::levels::{Extremes, Levels};
use super::{MOST_TEXTS, finish, paint_attached, text_style};
use crate::number::printf;
use crate::options::Options;
use crate::pad::Pad;
use crate::plotted::Source;
use crate::warp::Warp;
use crate::{Frame, axis, paves};

pub(crate) fn paint(pad: &mut Pad, histogram: &Arc<PolyHistogram>, options: &Options) {
    let (base, bins) = (&histogram.base, &histogram.bins);
    if options.relief.is_some() {
        pad.note("Bins that are polygons are drawn flat.");
    }
    if !options.same {
        let [x, y] =
            [0, 1].map(|axis| pad.scale(axis, base.axes[axis].shown_range(), options).showing(*pad.zoom().along(axis)));
        pad.open_frame(Frame::new(x, y));
    }
    let (frame, rect) = (pad.here.frame, pad.here.frame.rect());
    pad.note_unplaced(bins.iter().filter(|bin| !bin.value.is_finite()).count(), "bins that are not finite");
    let extremes =
        bins.iter().map(|bin| bin.value).filter(|value| value.is_finite()).fold(Extremes::NONE, Extremes::with);
    let levels = Levels::of(pad, base, extremes, options).for_cells(base);
    let plain = !(options.colors || options.line || options.fill || options.markers || options.text.is_some());
    let outlines = || {
        bins.iter().flat_map(|bin| {
            bin.outlines.iter().map(move |outline| (bin, outline.iter().map(move |&at| frame.point(at))))
        })
    };
    for (bin, outline) in outlines() {
        let color = levels.color(bin.value).filter(|_| bin.value != 0.0 || !options.empty_bins);
        match color.filter(|_| options.colors || plain) {
            Some(color) => pad.fill_polygon(outline, FillStyle::solid(color), rect),
            None if options.fill => pad.fill_polygon(outline, bin.style.fill, rect),
            None => {}
        }
    }
    for (bin, outline) in outlines() {
        if options.line {
            pad.line(outline.clone().chain(outline.clone().take(1)), bin.style.line, rect);
        }
        if options.markers {
            pad.markers(outline, bin.style.marker, rect);
        }
    }
    if let Some(angle) = options.text {
        let style = text_style(base.style, angle.unwrap_or(0.0), 22);
        for bin in bins.iter().filter(|bin| bin.value != 0.0 || options.from_zero || options.names).take(MOST_TEXTS) {
            let number = |value| printf(&pad.theme.text_format, value).trim().to_owned();
            let text = match options.errors {
                _ if options.names => bin.name.clone(),
                Some(_) => format!("#splitline{{{}}}{{#pm {}}}", number(bin.value), number(bin.error)),
                None => number(bin.value),
            };
            let bounds = Rect::around(bin.outlines.iter().flatten().map(|&at| frame.point(at)));
            if let Some(center) = bounds.map(Rect::center).filter(|&center| rect.contains(center)) {
                pad.write(&text, center, style);
            }
        }
    }
    if options.palette {
        paves::paint_palette(pad, &levels, &base.axes[2], &base.attached, options.level_labels);
    }
    paint_attached(pad, &base.attached, options);
    if !options.same {
        axis::grid(pad, [&base.axes[0], &base.axes[1]]);
        axis::around(pad, [&base.axes[0], &base.axes[1]], options);
    }
    pad.record(Source::Polygons(histogram.clone()), Warp::None);
    // Without the sums from filling there is nothing to take a mean of.
    let base = rootscope_model::Histogram { moments: Some(base.moments.unwrap_or_default()), ..base.clone() };
    finish(pad, &base, options, &[None, None, None], Some(bins.iter().map(|bin| bin.value).sum()));
}
