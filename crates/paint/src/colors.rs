//! ROOT's numbered colours, its default palette, and its line styles.

use rootscope_model::{Color, FillStyle, LineStyle};
use rootscope_scene::{Rgba, Stroke};

pub(crate) const BLACK: Rgba = [0, 0, 0, 255];
pub(crate) const WHITE: Rgba = [255; 4];

/// Six hexadecimal digits and a separator for each colour. `crates/fixtures/generate` asks ROOT for them.
const COLORS: &str = include_str!("../tables/colors.txt");
const PALETTE: &str = include_str!("../tables/palette.txt");

fn look_up(table: &str, index: usize) -> Option<Rgba> {
    let digits = table.get(index.checked_mul(7)?..)?.get(..6)?;
    Some((u32::from_str_radix(digits, 16).ok()? << 8 | 255).to_be_bytes())
}

/// A colour that its author defined is not stored with the object; it shows as grey.
pub(crate) fn rgba(Color(index): Color) -> Rgba {
    usize::try_from(index).ok().and_then(|index| look_up(COLORS, index)).unwrap_or([128, 128, 128, 255])
}

/// The palette's colours for this many levels.
pub(crate) fn palette(levels: usize) -> Vec<Rgba> {
    let len = (PALETTE.len() / 7) as f64;
    (0..levels)
        .map(|level| look_up(PALETTE, ((level as f64 + 0.99) * len / levels as f64) as usize).unwrap_or(BLACK))
        .collect()
}

pub(crate) fn stroke(line: LineStyle) -> Option<Stroke> {
    let dashes: &[f64] = match line.dash {
        2 => &[3.0, 3.0],
        3 => &[1.0, 2.0],
        4 => &[3.0, 4.0, 1.0, 4.0],
        5 => &[5.0, 3.0, 1.0, 3.0],
        6 => &[5.0, 3.0, 1.0, 3.0, 1.0, 3.0, 1.0, 3.0],
        7 => &[5.0, 5.0],
        8 => &[5.0, 3.0, 1.0, 3.0, 1.0, 3.0],
        9 => &[20.0, 5.0],
        10 => &[20.0, 10.0, 1.0, 10.0],
        _ => &[],
    };
    (line.width > 0).then(|| Stroke { color: rgba(line.color), width: line.width.min(99).into(), dashes })
}

pub(crate) fn is_pattern(fill: FillStyle) -> bool {
    (3001..4000).contains(&fill.pattern) && fill.color != Color::WHITE
}

/// A pattern stands in as a tint of its colour.
pub(crate) fn fill(fill: FillStyle) -> Option<Rgba> {
    let [red, green, blue, _] = rgba(fill.color);
    (fill.pattern >= 1000 && fill.color != Color::WHITE)
        .then(|| [red, green, blue, if is_pattern(fill) { 90 } else { 255 }])
}
