//! Fits a label, or lines of text, into a pave.

use rootscope_model::{Color, Content, Figure, Lines, Pave, PaveOutline, TextKind, TextStyle};
use rootscope_scene::{Point, Rect};

use crate::pad::Pad;

/// A line's own style, with the pave's for whatever is 0.
pub(super) fn inherited(own: TextStyle, pave: TextStyle) -> TextStyle {
    TextStyle {
        color: if own.color == Color::WHITE { pave.color } else { own.color },
        font: if own.font == 0 { pave.font } else { own.font },
        size: if own.size == 0.0 { pave.size } else { own.size },
        align: if own.align == 0 { pave.align } else { own.align },
        angle: if own.angle == 0.0 { pave.angle } else { own.angle },
    }
}

/// The style that ROOT gives text that should be so many pixels high. In a tall pad, it comes out smaller.
pub(super) fn as_high_as(pad: &Pad, style: TextStyle, pixels: f64) -> TextStyle {
    pad.sized(style, pixels * pad.shorter_side() / pad.here.rect.height())
}

/// The size of a label is a share of its box's height.
pub(super) fn label(pad: &mut Pad, label: &str, mut style: TextStyle, rect: Rect) {
    if style.font % 10 != 3 {
        let fits_itself = style.size == 0.0 || (style.size - 0.99).abs() < 0.001;
        style = pad.sized(style, rect.height() * if fits_itself { 0.99 } else { style.size });
        if fits_itself {
            let extent = pad.label(label, TextKind::Latex, style).extent();
            style = as_high_as(pad, style, extent.height() * (0.99 * rect.width() / extent.width).min(1.0));
        }
    }
    let [across, up] =
        [style.align / 10, style.align % 10].map(|part| [0.02, 0.5, 0.98][part.clamp(1, 3) as usize - 1]);
    pad.write(label, rect.at(across, up), style);
}

pub(super) fn lines(pad: &mut Pad, pave: &Pave, lines: &Lines, rect: Rect) {
    let rows = lines.items.iter().filter(|item| matches!(item.figure, Figure::Text(_))).count();
    let spacing = rect.height() / rows.max(1) as f64;
    let mut usual = pave.text;
    if usual.size == 0.0 {
        usual = as_high_as(pad, usual, 0.85 * spacing);
        let widths = lines.items.iter().map(|item| match &item.figure {
            Figure::Text(text) if text.style.size == 0.0 => pad.text_width(&text.text, inherited(text.style, usual)),
            _ => 0.0,
        });
        usual.size *= (0.92 * rect.width() / widths.fold(0.0, f64::max)).min(1.0);
        usual.size *= if pave.outline == PaveOutline::Diamond { 0.66 } else { 1.0 };
    }
    let mut level = rect.top - spacing / 2.0;
    for item in &lines.items {
        let at = |[x, y]: [f64; 2], usual_x: f64, level: f64| {
            let given = rect.at(x, y);
            Point::new(if x == 0.0 { usual_x } else { given.x }, if y == 0.0 { level } else { given.y })
        };
        match &item.figure {
            Figure::Text(text) => {
                let style = inherited(text.style, usual);
                let across = [lines.margin, 0.5, 1.0 - lines.margin][(style.align / 10).clamp(1, 3) as usize - 1];
                let shares = text.at.map(|share| if (0.0..1.0).contains(&share) { share } else { 0.0 });
                let place = at(shares, rect.at(across, 0.0).x, level + spacing);
                level = place.y;
                pad.write_as(text.kind, &text.text, place, style);
            }
            Figure::Line([from, to]) => {
                pad.line([at(*from, rect.left, level), at(*to, rect.right, level)], item.style.line, pad.here.rect);
            }
            Figure::Box([from, to], _) => {
                let inner =
                    Rect::between(at(*from, rect.left, level), at(*to, rect.right, level)).within(pad.here.rect);
                pad.fill_or_outline(inner.into(), item.style.fill, item.style.line);
            }
            _ => pad.leave_out("a shape within a pave"),
        }
    }
    if !lines.heading.is_empty() {
        let half = 0.02 * pad.here.rect.height();
        let tab = Rect::between(rect.at(0.25, 1.0) + Point::new(0.0, half), rect.at(0.75, 1.0) - Point::new(0.0, half));
        let heading = Pave { style: pave.style, border: 3, ..Pave::new("", pave.corners, Content::Palette) };
        super::outline(pad, &heading, tab);
        label(pad, &lines.heading, TextStyle { size: 0.0, align: 22, ..pave.text }, tab);
    }
}
