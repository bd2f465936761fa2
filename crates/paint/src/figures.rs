//! Paints lines, arrows, boxes, ellipses, markers and text.

use rootscope_model::{Bevel, Figure, FillStyle, LineStyle, Panel, Primitive, Sector, Style, Xy};
use rootscope_scene::{Path, Point, Rect};

use crate::options::Options;
use crate::pad::Pad;
use crate::{curves, fills};

pub(crate) fn paint(pad: &mut Pad, &Primitive { ref figure, style, in_pad_shares }: &Primitive, options: &Options) {
    // What is tied to the axes would stray over them when they are zoomed.
    let confined = !in_pad_shares && pad.is_zoomed();
    let bounds = if confined { pad.here.frame.rect() } else { pad.here.rect };
    let (frame, rect) = (pad.here.frame, pad.here.rect);
    let place = move |at: Xy| if in_pad_shares { rect.at(at[0], at[1]) } else { frame.point(at) };
    let around = |sector: &Sector, [x, y]: Xy| place([sector.center[0] + x, sector.center[1] + y]);
    let is_whole = |sector: &Sector| (sector.angles[1] - sector.angles[0]).abs() >= 360.0;
    match figure {
        Figure::Line(ends) => pad.line(ends.map(place), style.line, bounds),
        Figure::Arrow { ends, size, angle, heads } => {
            let heads = if options.arrow_heads.is_empty() { heads } else { &options.arrow_heads };
            arrow(pad, ends.map(place), Head { size: *size, angle: *angle }, heads, style, bounds);
        }
        Figure::Box([a, b], bevel) => {
            let whole = Rect::between(place(*a), place(*b));
            if whole.overlaps(bounds) {
                panel(pad, whole.within(bounds), Panel { style, bevel: *bevel });
            }
            if options.line || !fills::is_filled(style.fill) {
                pad.line(whole.corners().into_iter().cycle().take(5), style.line, bounds);
            }
        }
        Figure::Ellipse { sector, tilt, with_radii } => {
            let (sin, cos) = tilt.to_radians().sin_cos();
            let turned = |[x, y]: Xy| around(sector, [x * cos - y * sin, x * sin + y * cos]);
            let mut outline: Vec<_> = curves::arc(sector.radii, sector.angles).map(turned).collect();
            let rim = outline.len();
            if !is_whole(sector) {
                outline.extend([place(sector.center), outline[0]]);
            }
            pad.fill_polygon(outline.clone(), style.fill, bounds);
            outline.truncate(if *with_radii && !options.rim_only { rim + 2 } else { rim });
            pad.line(outline, style.line, bounds);
        }
        Figure::Crown { sector, height_to_width } => {
            let [inner, outer] = sector.radii.map(|radius| {
                curves::arc([radius, radius * height_to_width], sector.angles)
                    .map(|at| around(sector, at))
                    .collect::<Vec<_>>()
            });
            let outline: Vec<_> = outer.iter().chain(inner.iter().rev()).chain(&outer[..1]).copied().collect();
            if style.fill.color != rootscope_model::Color::WHITE {
                pad.fill_polygon(outline.clone(), style.fill, bounds);
            }
            for line in if is_whole(sector) { vec![inner, outer] } else { vec![outline] } {
                pad.line(line, style.line, bounds);
            }
        }
        Figure::Markers(points) => pad.markers(points.iter().copied().map(place), style.marker, bounds),
        Figure::Polyline(points) if options.fill => {
            pad.fill_polygon(points.iter().copied().map(place), style.fill, bounds)
        }
        Figure::Polyline(points) => pad.line(points.iter().copied().map(place), style.line, bounds),
        Figure::Text(text) if confined && !bounds.contains(place(text.at)) => {}
        Figure::Text(text) => pad.write_as(text.kind, &text.text, place(text.at), text.style),
    }
}

/// A filled rectangle with a raised or sunken edge.
pub(crate) fn panel(pad: &mut Pad, rect: Rect, Panel { style, bevel }: Panel) {
    pad.fill_rect(rect, style.fill);
    if fills::is_filled(style.fill) && pad.rgba(style.fill.color)[3] > 0 {
        edge(pad, rect, style.fill, bevel, if bevel.size > 0 { bevel.size.into() } else { 2.0 });
    }
}

pub(crate) fn edge(pad: &mut Pad, rect: Rect, fill: FillStyle, Bevel { mode, .. }: Bevel, width: f64) {
    if mode == 0 {
        return;
    }
    let [light, dark] = pad.colors.shades(fill.color);
    let (outer, inner) = (rect.corners(), rect.grown(-width.min(rect.width().min(rect.height()) / 2.0)).corners());
    for (corner, color) in [(0, if mode > 0 { light } else { dark }), (2, if mode > 0 { dark } else { light })] {
        let outline = [outer[3], outer[corner], outer[1], inner[1], inner[corner], inner[3]];
        pad.fill_path(Path::around(outline), FillStyle::solid(color));
    }
}

/// The size of an arrow's head, as a share of the picture's longer side, and the angle at its tip in degrees.
#[derive(Clone, Copy)]
pub(crate) struct Head {
    pub size: f64,
    pub angle: f64,
}

/// `heads` is a picture of the arrow, such as `<|>`, `->-` or `|-|>`.
pub(crate) fn arrow(pad: &mut Pad, [from, to]: [Point; 2], head: Head, heads: &str, style: Style, bounds: Rect) {
    let length = 0.7 * head.size.clamp(0.0, 1.0) * pad.scene.width.max(pad.scene.height);
    let forward = if from == to { Point::new(1.0, 0.0) } else { (to - from).unit() };
    let aside = forward.left() * (length * (head.angle.clamp(0.0, 170.0) / 2.0).to_radians().tan());
    let solid = LineStyle { dash: 1, ..style.line };
    let (mut shaft, mut tips) = ([from, to], [from, to]);
    let in_the_middle = ["->-", "-<-", "-|>-", "-<|-"].iter().any(|picture| heads.contains(picture));
    if in_the_middle {
        tips = [-0.5, 0.5].map(|share| from.mix(to, 0.5) + forward * (share * length));
    }
    for (end, has_bar) in [(from, heads.starts_with("|-")), (to, heads.ends_with("-|"))] {
        if has_bar {
            pad.line([end + aside, end - aside], solid, bounds);
        }
    }
    let heads = heads.trim_start_matches("|-").trim_end_matches("-|");
    let ends = [(0, '<', "<|", forward * length), (1, '>', "|>", forward * -length)];
    for (end, _, closed, back) in ends {
        shaft[end] = if heads.contains(closed) && !in_the_middle { shaft[end] + back } else { shaft[end] };
    }
    pad.line(shaft, style.line, bounds);
    for (end, _, closed, back) in ends.into_iter().filter(|&(_, open, ..)| heads.contains(open) && length > 0.0) {
        let corners = [tips[end] + back + aside, tips[end], tips[end] + back - aside];
        if heads.contains(closed) && style.fill.color != rootscope_model::Color::WHITE {
            pad.fill_polygon(corners, style.fill, bounds);
        }
        pad.line(corners.into_iter().cycle().take(if heads.contains(closed) { 4 } else { 3 }), solid, bounds);
    }
}
