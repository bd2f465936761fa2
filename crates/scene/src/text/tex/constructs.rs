//! How TeX arranges a formula. Distances are in ems, and are matched to ROOT's pictures.

use super::{Class, Style};
use crate::text::block::{Block, Part};
use crate::{Extent, Font};

/// The height of a fraction bar above the baseline.
const AXIS: f64 = 0.27;

pub(super) struct Atom {
    pub block: Block,
    pub class: Class,
    /// Scripts go above and below, not beside.
    pub limits: bool,
    /// Scripts go at their usual heights, whatever the size of the ink.
    pub is_character: bool,
}

impl Atom {
    pub fn new(block: Block, class: Class) -> Self {
        Self { block, class, limits: false, is_character: false }
    }
}

/// The space between two neighbours, in eighteenths of an em.
fn spacing(left: Class, right: Class, in_script: bool) -> f64 {
    use Class::*;
    match (left, right) {
        (Ordinary | Operator | Closing | Inner, Operator) | (Operator, Ordinary) => 3.0,
        _ if in_script => 0.0,
        (Opening, _) | (Relation, Relation) => 0.0,
        (Punctuation, _) | (Inner, Punctuation) => 3.0,
        (_, Closing | Punctuation) => 0.0,
        (Relation, _) | (_, Relation) => 5.0,
        (Binary, _) | (_, Binary) => 4.0,
        (Inner, _) | (_, Inner) => 3.0,
        _ => 0.0,
    }
}

pub(super) fn row(atoms: Vec<Atom>, style: Style) -> Block {
    let (mut block, mut previous, count) = (Block::default(), None, atoms.len());
    for (index, Atom { block: next, mut class, .. }) in atoms.into_iter().enumerate() {
        // A sign with no operand on one side is no operator.
        let after_operand = matches!(previous, Some(Class::Ordinary | Class::Closing | Class::Inner));
        if class == Class::Binary && (!after_operand || index + 1 == count) {
            class = Class::Ordinary;
        }
        if class != Class::Space
            && let Some(previous) = previous.replace(class)
        {
            block.extent.width += spacing(previous, class, style.level > 0) * style.pen().em() / 18.0;
        }
        block.append(next);
    }
    block
}

pub(super) fn shrunk(mut block: Block, factor: f64) -> Block {
    let Extent { width, ascent, descent } = block.extent;
    block.extent = Extent { width: width * factor, ascent: ascent * factor, descent: descent * factor };
    for (at, _, part) in &mut block.parts {
        *at = *at * factor;
        match part {
            Part::Run { size, .. } => *size *= factor,
            Part::Line { path, .. } => *path = path.map(|point| point * factor),
        }
    }
    block
}

/// As a superscript, which is how it is written.
pub(super) fn prime(style: Style) -> Block {
    let em = style.pen().em();
    style.pen().fit('′', Extent { width: 0.3 * em, ascent: 0.55 * em, descent: -0.05 * em })
}

pub(super) fn scripted(base: Atom, [upper, lower]: [Option<Block>; 2], style: Style) -> Atom {
    if upper.is_none() && lower.is_none() {
        return base;
    }
    let (em, Extent { width, ascent, descent }) = (style.pen().em(), base.block.extent);
    let [above, below] = [&upper, &lower].map(|script| script.as_ref().map(|script| script.extent));
    let mut block = Block::default();
    if base.limits {
        let widest = above.iter().chain(&below).map(|script| script.width).fold(width, f64::max);
        block.put_centered(base.block, widest, 0.0);
        for (script, y) in [
            (upper, -ascent - 0.15 * em - above.unwrap_or_default().descent),
            (lower, descent + 0.15 * em + below.unwrap_or_default().ascent),
        ] {
            block.put_centered(script.unwrap_or_default(), widest, y);
        }
        return Atom::new(block, base.class);
    }
    let (rise, drop) = if base.is_character { (0.0, 0.0) } else { (ascent - 0.27 * em, descent + 0.04 * em) };
    let rise = above.map_or(0.0, |above| rise.max(0.44 * em).max(above.descent + 0.12 * em));
    let drop = below.map_or(0.0, |below| match above {
        Some(above) => drop.max(0.27 * em).max(0.16 * em + above.descent + below.ascent - rise),
        None => drop.max(0.26 * em).max(below.ascent - 0.4 * em),
    });
    block.append(base.block);
    block.put(upper.unwrap_or_default(), width + 0.05 * em, -rise);
    block.put(lower.unwrap_or_default(), width, drop);
    block.extent.width += 0.04 * em;
    Atom::new(block, base.class)
}

pub(super) fn operator(symbol: char, style: Style) -> Atom {
    let is_integral = ('∫'..='∳').contains(&symbol) || ('⨋'..='⨜').contains(&symbol);
    let height = style.pen().em() * if is_integral { 1.2 } else { 1.05 } * if style.display { 1.5 } else { 1.0 };
    let natural = Font::SYMBOL.for_character(symbol).measure(&String::from(symbol), 1.0);
    let block = centered(symbol, natural.width * height / natural.height(), height, style);
    Atom { limits: style.display && !is_integral, ..Atom::new(block, Class::Operator) }
}

/// A symbol of some size, centred on the axis.
fn centered(symbol: char, width: f64, height: f64, style: Style) -> Block {
    let axis = AXIS * style.pen().em();
    style.pen().fit(symbol, Extent { width, ascent: height / 2.0 + axis, descent: height / 2.0 - axis })
}

/// A full stop stands for no delimiter.
pub(super) fn delimiter(symbol: char, height: f64, style: Style) -> Block {
    let em = style.pen().em();
    let natural = Font::SYMBOL.for_character(symbol).measure(&String::from(symbol), em).width;
    match symbol {
        '.' => Block::blank(0.1 * em, 0.0, 0.0),
        '|' | '‖' => centered(symbol, natural, height, style),
        _ => centered(symbol, natural * (height / em).sqrt().min(1.8), height, style),
    }
}

pub(super) fn delimited(opening: char, content: Block, closing: char, style: Style) -> Block {
    let (em, Extent { ascent, descent, .. }) = (style.pen().em(), content.extent);
    let height = (2.0 * (ascent - AXIS * em).max(descent + AXIS * em)).max(0.95 * em);
    let mut block = delimiter(opening, height, style);
    block.append(content);
    block.append(delimiter(closing, height, style));
    block
}

/// `kind` is the name of TeX's command: `over`, `atop` or `choose`.
pub(super) fn fraction(upper: Block, lower: Block, kind: &str, style: Style) -> Block {
    let (pen, em) = (style.pen(), style.pen().em());
    let (margin, gap) = (0.11 * em, if style.display { 0.16 } else { 0.2 } * em);
    let width = upper.extent.width.max(lower.extent.width) + 2.0 * margin;
    let usual = if style.display { 0.68 } else { 0.38 } * em;
    let rise = usual.max(AXIS * em + gap + upper.extent.descent);
    let drop = (0.9 * usual).max(lower.extent.ascent + gap - AXIS * em);
    let mut block = Block::blank(width, 0.0, 0.0);
    block.put_centered(upper, width, -rise);
    block.put_centered(lower, width, drop);
    if kind == "over" {
        block.draw_through(pen, &[(margin, -AXIS * em), (width - margin, -AXIS * em)]);
    }
    if kind == "choose" { delimited('(', block, ')', style) } else { block }
}

pub(super) fn root(index: Option<Block>, content: Block, style: Style) -> Block {
    let (pen, em, Extent { width, ascent, descent }) = (style.pen(), style.pen().em(), content.extent);
    let (top, bottom) = (-ascent.max(0.55 * em) - 0.2 * em, descent + 0.1 * em);
    let knee = bottom - (0.45 * (bottom - top)).min(0.6 * em);
    let mut block = Block::blank(0.0, -top + pen.rule(), bottom);
    let x = index.map_or(0.0, |index| {
        let indent = (index.extent.width - 0.4 * em).max(0.0);
        block.put(index, 0.0, knee - 0.12 * em);
        indent
    });
    let sign = [(0.05 * em, knee + 0.08 * em), (0.2 * em, knee), (0.42 * em, bottom), (0.78 * em, top)];
    let [a, b, c, d] = sign.map(|(along, y)| (x + along, y));
    block.draw_through(pen, &[a, b, c, d, (x + 0.92 * em + width, top)]);
    block.put(content, x + 0.92 * em, 0.0);
    block
}

pub(super) fn underlined(mut block: Block, style: Style) -> Block {
    block.extent.descent += 0.15 * style.pen().em();
    let Extent { width, descent, .. } = block.extent;
    block.draw_through(style.pen(), &[(0.0, descent), (width, descent)]);
    block
}
