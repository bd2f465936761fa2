//! The bar of colours beside a map, with its axis.

use rootscope_model::{Axis, Content, Drawable, Layer};
use rootscope_scene::{Cells, Item, Rect};

use crate::Piece;
use crate::axis::Placed;
use crate::histogram::Levels;
use crate::number::general;
use crate::pad::Pad;

/// `attached` may hold the palette as its author placed it. With `at_levels`, the labels are where the colours change.
pub(crate) fn paint(pad: &mut Pad, levels: &Levels, axis: &Axis, attached: &[Layer], at_levels: bool) {
    let stored = attached.iter().find_map(|layer| match &layer.object {
        Drawable::Pave(pave) if pave.content == Content::Palette => Some(super::place(pad, pave)),
        _ => None,
    });
    let (frame, whole) = (pad.frame_rect(), pad.here.rect);
    let right = (frame.right + 0.05 * whole.width()).min(whole.right - 0.0005 * whole.width());
    let bar = stored.unwrap_or(Rect { left: (frame.right + 0.005 * whole.width()).min(right), right, ..frame });
    let is_level = bar.width() / whole.width() > bar.height() / whole.height();
    let [_, top_right, bottom_right, bottom_left] = bar.corners();
    let (ends, pixels) = match is_level {
        true => ([bottom_left, bottom_right], [bar.left, bar.right]),
        false => ([bottom_right, top_right], [bar.bottom, bar.top]),
    };
    let scale = levels.scale.moved_to(pixels);

    let starts = levels.starts.iter().map(|&start| scale.pixel(start.clamp(scale.min, scale.max)));
    let mut edges: Vec<_> = starts.chain([pixels[1]]).collect();
    let mut colors = levels.colors.clone();
    let cells = if is_level {
        Cells { column_edges: edges, row_edges: vec![bar.top, bar.bottom], colors }
    } else {
        edges.reverse();
        colors.reverse();
        Cells { column_edges: vec![bar.left, bar.right], row_edges: edges, colors }
    };
    let first = pad.next_item();
    pad.scene.items.push(Item::Cells(cells));
    pad.mark(first, Piece::Box(bar));

    // The palette has only the longest ticks.
    let mut axis = axis.clone();
    axis.style.divisions = if at_levels { 0 } else { axis.style.divisions % 100 };
    let placed = Placed { letters: if is_level { "+" } else { "+L" }.into(), ..Placed::new(ends, &scale, &axis) };
    placed.paint(pad);
    let mut last = f64::INFINITY;
    for &value in
        levels.starts.iter().chain([&scale.max]).filter(|value| at_levels && (scale.min..=scale.max).contains(value))
    {
        let style = &axis.style;
        let text = rootscope_model::TextStyle {
            color: style.label_color,
            font: style.label_font,
            size: style.label_size,
            align: if is_level { 23 } else { 12 },
            angle: 0.0,
        };
        let at = ends[0].mix(ends[1], placed.scale.pixel(value));
        if (scale.pixel(value) - last).abs() > pad.text_size(text) * if is_level { 3.0 } else { 1.0 } {
            last = scale.pixel(value);
            let gap = style.label_offset * if is_level { whole.height() } else { whole.width() };
            pad.write(&general(value, 4), at + (ends[0] - ends[1]).unit().left() * gap, text);
        }
    }
    pad.mark(first, Piece::Axis(2, scale.range()));
    if let Some(region) = pad.here.region {
        pad.regions[region].palette = Some((bar, scale));
    }
}
