//! Two-dimensional histograms: their frame, and the order in which their options are painted.

use rootscope_model::{Bins, Histogram, Style, Xy};
use rootscope_scene::{Point, Rect};

use super::grid::Grid;
use super::levels::Levels;
use super::shown::Shown;
use super::{candle, cells, contour, paint_attached};
use crate::options::{Contour, Options};
use crate::pad::Pad;
use crate::warp::Warp;
use crate::{Frame, axis, paves};

/// How many pixels wide a cell must be to be drawn as a shape of its own.
const SMALLEST_SHAPE: f64 = 2.0;

pub(super) fn paint(
    pad: &mut Pad,
    histogram: &Histogram,
    style: Style,
    options: &Options,
) -> ([Option<Bins>; 3], Warp) {
    let mut options = options.clone();
    let drawn = options.boxes.is_some() || options.arrows || options.scatter.is_some() || options.text.is_some();
    if !(drawn || options.colors || options.contour.is_some() || options.candle.is_some()) {
        match options.warp {
            _ if options.markers || options.stars => options.scatter = Some(1.0),
            Warp::None => options.colors = true,
            _ => options.contour = Some(Contour::Filled { lowest: true }),
        }
    }
    let (options, axes) = (&options, [&histogram.axes[0], &histogram.axes[1]]);
    let [x, y] = [0, 1].map(|along| Shown::new(pad, axes[along], along, false, options));
    let mut frame = Frame::new(x.scale, y.scale);
    if options.warp != Warp::None && !options.same {
        let outline = options.warp.outline(x.scale.range(), y.scale.range(), 60).map(|[x, y]| Point::new(x, y));
        let bounds = Rect::around(outline.filter(|point| point.is_finite())).unwrap_or_default();
        frame = Frame::new(
            pad.scale(0, [bounds.left, bounds.right], options),
            pad.scale(1, [bounds.top, bounds.bottom], options),
        );
    }
    let warp = match options.polar {
        true => {
            Warp::Polar { angles: x.scale.range(), radii: y.scale.range(), ellipse: [x.scale.range(), y.scale.range()] }
        }
        false => options.warp,
    };
    if !options.same {
        pad.open_frame(frame);
        if warp != Warp::None {
            pad.set_frame(frame, false);
        }
    }

    if !(options.only_axes || options.only_grid || options.only_functions) {
        let only_colors = !drawn && options.contour.is_none() && warp == Warp::None;
        let density = if only_colors { pad.density } else { 1.0 / SMALLEST_SHAPE };
        let grid = Grid::reduce(pad, histogram, [&x, &y], density, options);
        let levels = Levels::of(pad, histogram, grid.extremes, options);
        let map = Map { histogram, grid, frame: pad.here.frame, warp, style, options };
        if let Some(kind) = options.contour {
            contour::paint(pad, &map, &levels, kind);
        }
        let levels = if options.contour.is_some() { levels } else { levels.for_cells(histogram) };
        cells::paint(pad, &map, &levels);
        if let Some(digits) = options.candle {
            candle::paint(pad, &map, [&x.bins, &y.bins], digits);
        }
        if options.palette && (options.colors || options.contour.is_some()) {
            paves::paint_palette(pad, &levels, &histogram.axes[2], &histogram.attached, options.level_labels);
        }
    }
    if !options.only_axes && !options.only_grid {
        paint_attached(pad, &histogram.attached, options);
    }
    if !options.same || options.only_grid {
        axis::grid(pad, axes);
    }
    if (!options.same || options.only_axes) && !options.only_grid {
        axis::around(pad, axes, options);
    }
    ([x.chosen, y.chosen, None], warp)
}

/// A histogram that is ready to be drawn.
pub(super) struct Map<'a> {
    pub histogram: &'a Histogram,
    pub grid: Grid,
    pub frame: Frame,
    pub warp: Warp,
    pub style: Style,
    pub options: &'a Options,
}

impl Map<'_> {
    pub fn point(&self, at: Xy) -> Point {
        self.frame.point(self.warp.apply(at))
    }
}
