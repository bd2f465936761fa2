//! How TLatex arranges scripts, fractions, roots, operators and delimiters. Distances are as in ROOT's pictures.

use crate::text::block::{Block, Pen};
use crate::{Extent, Path, Point, Segment};

/// The share of a base's height by which a superscript is raised, and of its own by which a subscript is lowered.
const SCRIPT_SHIFT: f64 = 0.6;

pub(super) fn scripts(base: Extent, [upper, lower]: [Option<Block>; 2]) -> Block {
    let mut block = Block::default();
    if let Some(upper) = upper {
        let y = -SCRIPT_SHIFT * base.ascent - upper.extent.descent;
        block.put(upper, 0.0, y);
    }
    if let Some(lower) = lower {
        let y = base.descent + SCRIPT_SHIFT * lower.extent.ascent;
        block.put(lower, 0.0, y);
    }
    block
}

/// A sum or an integral, with its limits above and below.
pub(super) fn operator(symbol: char, [upper, lower]: [Option<Block>; 2], pen: Pen) -> Block {
    let [width, ascent, descent] =
        if symbol == '∑' { [1.2, 1.0, 0.5] } else { [0.62, 1.5, 0.68] }.map(|share| share * pen.size);
    let widest = upper.iter().chain(&lower).map(|limit| limit.extent.width).fold(width, f64::max);
    let (mut block, gap) = (Block::blank(widest, 0.0, 0.0), 0.05 * pen.size);
    block.put_centered(pen.fit(symbol, Extent { width, ascent, descent }), widest, 0.0);
    if let Some(upper) = upper {
        let y = -ascent - gap - upper.extent.descent;
        block.put_centered(upper, widest, y);
    }
    if let Some(lower) = lower {
        let y = descent + gap + lower.extent.ascent;
        block.put_centered(lower, widest, y);
    }
    block
}

/// A fraction, or two lines that are flush left.
pub(super) fn stacked(upper: Block, lower: Block, is_fraction: bool, pen: Pen) -> Block {
    let (unit, width) = (pen.size / 8.0, upper.extent.width.max(lower.extent.width));
    let mut block = Block::blank(width, 0.0, 0.0);
    let levels = [-3.0 * unit - upper.extent.descent, lower.extent.ascent - unit];
    for (part, y) in [upper, lower].into_iter().zip(levels) {
        if is_fraction { block.put_centered(part, width, y) } else { block.put(part, 0.0, y) }
    }
    if is_fraction {
        block.draw_through(pen, &[(0.0, -2.0 * unit), (width, -2.0 * unit)]);
    }
    block
}

pub(super) fn root(index: Option<Block>, content: Block, pen: Pen) -> Block {
    let Extent { width, ascent, descent } = content.extent;
    let top = -ascent - pen.size / 4.0;
    let mut block = Block::blank(0.0, -top, descent);
    let (start, tick) = match index {
        None => (pen.size / 2.0, [(0.12 * pen.size, -ascent), (0.28 * pen.size, descent)]),
        Some(index) => {
            let (stem, y) = (index.extent.width + 0.15 * pen.size, -ascent - index.extent.descent);
            block.put(index, 0.0, y);
            (stem + 0.1 * pen.size, [(0.0, -ascent + 0.05 * pen.size), (stem, descent)])
        }
    };
    block.draw_through(pen, &[tick[0], tick[1], (start - 0.1 * pen.size, top), (start + width, top)]);
    block.put(content, start, 0.0);
    block
}

/// Content between two delimiters of its own height. `kind` is the opening one.
pub(super) fn delimited(content: Block, kind: char, pen: Pen) -> Block {
    let Extent { width, ascent, descent } = content.extent;
    let (arm, top, bottom, middle) = (pen.size / 4.0, -ascent, descent, (descent - ascent) / 2.0);
    let (edge, overhang) = (arm / 2.0, 0.07 * (ascent + descent));
    let at = Point::new;
    let (side, path) = match kind {
        '|' => (1.5 * arm, Path::through([at(edge, top), at(edge, bottom)])),
        '[' => {
            (1.5 * arm, Path::through([at(edge + arm, top), at(edge, top), at(edge, bottom), at(edge + arm, bottom)]))
        }
        '(' => {
            let bow = 0.12 * (ascent + descent);
            let (tip, back, pull) = (edge + bow, edge - bow / 3.0, 0.3 * (ascent + descent));
            let curve = Segment::Curve([at(back, top + pull), at(back, bottom - pull), at(tip, bottom + overhang)]);
            (arm + bow, Path { segments: vec![Segment::Move(at(tip, top - overhang)), curve] })
        }
        _ => {
            let (spine, tip) = (edge + arm / 2.0, edge + 1.3 * arm);
            let segments = vec![
                Segment::Move(at(tip, top)),
                Segment::Curve([at(spine - edge, top), at(spine + edge, middle), at(edge, middle)]),
                Segment::Curve([at(spine + edge, middle), at(spine - edge, bottom), at(tip, bottom)]),
            ];
            (1.75 * arm, Path { segments })
        }
    };
    let mut block = Block::blank(width + 2.0 * side, 0.0, 0.0);
    block.draw(pen, path.map(|point| at(width + 2.0 * side - point.x, point.y)));
    block.draw(pen, path);
    block.put(content, side, 0.0);
    block
}

/// Content moved right by a share of its width, and down by a share of its height.
pub(super) fn shifted([right, down]: [f64; 2], content: Block) -> Block {
    let (mut block, extent) = (Block::default(), content.extent);
    block.put(content, right * extent.width, down * extent.height());
    block.extent.width = (1.0 + right) * extent.width;
    block
}
