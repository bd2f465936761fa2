//! The errors of graphs: bars with their various ends, boxes and bands.

use rootscope_model::{ErrorBars, FillStyle, Graph, Style};
use rootscope_scene::{Path, Point};

use crate::error_bars::{self, Cross};
use crate::figures::{self, Head};
use crate::markers;
use crate::options::{Errors, Options};
use crate::pad::Pad;

pub(super) fn paint(pad: &mut Pad, graph: &Graph, style: Style, options: &Options) {
    let x = graph.x_errors.as_ref().filter(|_| !options.no_x_errors);
    let gap = super::marker(style, options).map_or(0.0, markers::radius);
    if graph.y_error_kinds.is_empty() {
        return paint_kind(pad, graph, [x, graph.y_errors.as_ref()], style, gap, options);
    }
    // With a part of the option for each kind, and one more, the first is for x.
    let own_x = options.error_kinds.len() > graph.y_error_kinds.len();
    for (index, kind) in graph.y_error_kinds.iter().enumerate() {
        let own = options.error_kinds.get(index + usize::from(own_x)).unwrap_or(options);
        let has_width = matches!(own.errors, Some(Errors::Boxes { .. }));
        let style = if options.own_styles { kind.style } else { style };
        paint_kind(pad, graph, [graph.x_errors.as_ref().filter(|_| has_width), Some(&kind.bars)], style, gap, own);
    }
    let own = if own_x { &options.error_kinds[0] } else { options.error_kinds.first().unwrap_or(options) };
    if !matches!(own.errors, Some(Errors::Boxes { .. } | Errors::Band { .. })) {
        paint_kind(pad, graph, [x, None], style, gap, own);
    }
}

fn paint_kind(pad: &mut Pad, graph: &Graph, bars: [Option<&ErrorBars>; 2], style: Style, gap: f64, options: &Options) {
    if options.no_errors || bars == [None, None] {
        return;
    }
    let (frame, kind) = (pad.here.frame, options.errors.unwrap_or(Errors::Capped));
    let factors = [options.error_width.unwrap_or(1.0), 1.0];
    let reach = |axis: usize, index: usize| {
        bars[axis].map_or([0.0; 2], |bars| [-bars.low[index], bars.high[index]].map(|reach| reach * factors[axis]))
    };
    let all = graph.points().enumerate().map(|(index, at)| {
        let [x, y] = [0, 1].map(|axis| reach(axis, index).map(|reach| frame.scale(axis).pixel(at[axis] + reach)));
        (index, Cross { center: frame.point(at), x, y })
    });
    let inside = all.clone().filter(|(_, cross)| {
        cross.center.is_finite() && (options.empty_bins || frame.rect().grown(1e-6).contains(cross.center))
    });
    let is_bent = bars.iter().flatten().any(|bars| !bars.bends.is_empty());
    match kind {
        Errors::Band { smooth } => {
            let outline = error_bars::band(pad, smooth, &mut all.map(|(_, cross)| cross));
            pad.fill_or_outline(Path::around(crate::thinning::polygon(outline, frame.rect())), style.fill, style.line);
        }
        Errors::Boxes { outlined } => {
            let path = error_bars::boxes(pad, &mut inside.map(|(_, cross)| cross.rect()));
            pad.fill_path(path.clone(), style.fill);
            if outlined || !crate::fills::is_filled(style.fill) {
                pad.path(path, style.line);
            }
        }
        Errors::Bars | Errors::Capped if !is_bent => {
            error_bars::bars(pad, style.line, gap, kind == Errors::Capped, &mut inside.map(|(_, cross)| cross));
        }
        _ => {
            for (index, cross) in inside.take(100_000) {
                for (axis, side) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                    let mut end = [graph.x[index], graph.y[index]];
                    end[axis] += reach(axis, index)[side];
                    end[1 - axis] += bars[axis].and_then(|bars| bars.bends.get(index)).map_or(0.0, |bends| bends[side]);
                    one_bar(pad, [cross.center, frame.point(end)], axis, kind, style, gap);
                }
            }
        }
    }
}

fn one_bar(pad: &mut Pad, [center, end]: [Point; 2], axis: usize, kind: Errors, style: Style, gap: f64) {
    let (rect, along) = (pad.here.frame.rect(), if axis == 0 { Point::new(1.0, 0.0) } else { Point::new(0.0, 1.0) });
    let reach = (end - center).dot(along);
    if !end.is_finite() || reach.abs() <= gap {
        return;
    }
    let (start, cap) = (center + along * gap.copysign(reach), pad.theme.end_error_size);
    let (across, back) = (along.left() * cap, along * -(cap / 2.0).copysign(reach));
    match kind {
        Errors::Arrows { closed } => {
            let style = Style { fill: FillStyle::solid(style.fill.color), ..style };
            let head = Head { size: 0.004 * style.marker.size * cap, angle: 60.0 };
            figures::arrow(pad, [start, end], head, if closed { "|>" } else { ">" }, style, rect);
        }
        Errors::Ends { brackets: true } => {
            pad.line([end + across + back, end + across, end - across, end - across + back], style.line, rect)
        }
        Errors::Ends { .. } => pad.line([end + across, end - across], style.line, rect),
        _ => {
            pad.line([start, end], style.line, rect);
            pad.line([end + across, end - across].into_iter().filter(|_| kind == Errors::Capped), style.line, rect);
        }
    }
}
