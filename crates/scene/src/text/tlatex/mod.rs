//! Reads TLatex, and sets it as it goes.

mod constructs;
mod symbols;

use super::Input;
use super::block::{Accent, Block, Pen};
use crate::{Extent, Font};

/// Scripts are this much smaller than what they are attached to, for two levels.
const SCRIPT_SHRINK: f64 = 1.5;

pub(super) fn lay_out(text: &str, pen: Pen) -> Option<Block> {
    row(&mut Input { rest: text, depth: 0 }, Style { pen, scripts: 0, slanted_greek: false }, "")
}

/// ROOT starts each part of a formula where the ink of the one before ends, which is about this many ems early.
const RIGHT_BEARING: f64 = 0.04;

#[derive(Clone, Copy)]
struct Style {
    pen: Pen,
    /// How many scripts deep the text is.
    scripts: u8,
    /// Only `#it` slants Greek letters; an italic font does not.
    slanted_greek: bool,
}

impl Style {
    fn script(self) -> Self {
        let pen = if self.scripts < 2 { self.pen.scaled(1.0 / SCRIPT_SHRINK) } else { self.pen };
        Self { pen, scripts: self.scripts + 1, ..self }
    }
}

/// What has been set of a row.
#[derive(Default)]
struct Row {
    block: Block,
    /// Characters that have yet to be set.
    pending: String,
    /// What a script would be placed by: the last run of characters, symbol or construct.
    base: Option<Extent>,
}

impl Row {
    fn add(&mut self, block: Block) {
        self.base = Some(block.extent);
        self.block.append(block);
    }

    /// `overlap` is how far, in ems, what follows reaches into the last character's room.
    fn flush(&mut self, pen: Pen, overlap: f64) {
        if !self.pending.is_empty() {
            let text = std::mem::take(&mut self.pending);
            let mut block = pen.write(&text);
            block.extent.width -= if text.ends_with(' ') { 0.0 } else { overlap * pen.em() };
            self.add(block);
        }
    }
}

/// Sets text up to `end`, or to the end of the input if that is empty.
fn row(input: &mut Input, style: Style, end: &str) -> Option<Block> {
    let (mut row, pen) = (Row::default(), style.pen);
    // Braces that belong to no command are shown, and must pair up.
    let mut open_braces = 0;
    while !(open_braces == 0 && if end.is_empty() { input.rest.is_empty() } else { input.accept(end) }) {
        // Empty braces carry the scripts that go before a symbol.
        if input.rest.starts_with("{}^{") || input.rest.starts_with("{}_{") {
            input.accept("{}");
            row.flush(pen, RIGHT_BEARING);
            row.base = None;
        }
        if input.rest.starts_with("^{") || input.rest.starts_with("_{") {
            row.flush(pen, RIGHT_BEARING);
            let base = row.base.take().filter(|base| base.height() > 0.0).unwrap_or_else(|| pen.write("I").extent);
            row.block.append(constructs::scripts(base, scripts(input, style)?));
            continue;
        }
        match input.next()? {
            '#' => match command(input, style)? {
                Some(block) => {
                    row.flush(pen, RIGHT_BEARING);
                    row.add(block);
                }
                None => row.pending.push('#'),
            },
            '@' if input.rest.starts_with(['{', '}', '[', ']', '^', '_', '#']) => row.pending.extend(input.next()),
            '}' if open_braces == 0 => return None,
            character => {
                open_braces += i32::from(character == '{') - i32::from(character == '}');
                row.pending.push(character);
            }
        }
    }
    row.flush(pen, if end.is_empty() { 0.0 } else { RIGHT_BEARING });
    Some(row.block)
}

/// What follows an opening brace.
fn group(input: &mut Input, style: Style) -> Option<Block> {
    input.nested(|input| row(input, style, "}"))
}

fn argument(input: &mut Input, style: Style) -> Option<Block> {
    input.accept("{").then(|| group(input, style))?
}

/// The superscript and the subscript, in whichever order they are written.
fn scripts(input: &mut Input, style: Style) -> Option<[Option<Block>; 2]> {
    let mut found = [None, None];
    while let Some(index) = (0..2).find(|&index| found[index].is_none() && input.accept(["^{", "_{"][index])) {
        found[index] = Some(group(input, style.script())?);
    }
    // One more is a script of the script, as the 2 in g^{e}_{a}^{2}.
    for (index, start) in ["^{", "_{"].into_iter().enumerate() {
        if let Some(script) = found[index].as_mut().filter(|_| input.accept(start)) {
            let mut inner = [None, None];
            inner[index] = Some(group(input, style.script().script())?);
            script.append(constructs::scripts(script.extent, inner));
        }
    }
    Some(found)
}

/// What follows an opening square bracket.
fn parameter<'a>(input: &mut Input<'a>) -> Option<&'a str> {
    let (parameter, rest) = input.rest.split_once(']')?;
    input.rest = rest;
    Some(parameter.trim())
}

fn number(input: &mut Input) -> Option<f64> {
    parameter(input)?.parse().ok().filter(|number: &f64| number.abs() < 1e6)
}

const ACCENTS: [(&str, Accent); 10] = [
    ("bar{", Accent::Bar),
    ("vec{", Accent::Arrow),
    ("dot{", Accent::Dots(1)),
    ("ddot{", Accent::Dots(2)),
    ("hat{", Accent::Hat),
    ("check{", Accent::Check),
    ("acute{", Accent::Acute),
    ("grave{", Accent::Grave),
    ("tilde{", Accent::Tilde),
    ("slash{", Accent::Slash),
];

/// Each delimiter's opening character, and the starts and ends of its two spellings.
const DELIMITERS: [(char, [[&str; 2]; 2]); 4] = [
    ('(', [["(){", "}"], ["left(", "#right)"]]),
    ('[', [["[]{", "}"], ["left[", "#right]"]]),
    ('{', [["{}{", "}"], ["left{", "#right}"]]),
    ('|', [["||{", "}"], ["left|", "#right|"]]),
];

/// Sets what follows a `#`. The inner `None` is for a `#` that starts nothing.
fn command(input: &mut Input, style: Style) -> Option<Option<Block>> {
    let pen = style.pen;
    let with = |pen| Style { pen, ..style };
    let mut spellings = DELIMITERS.iter().flat_map(|&(kind, spellings)| spellings.map(|ends| (kind, ends)));
    let block = if let Some((_, accent)) = ACCENTS.iter().find(|(start, _)| input.accept(start)) {
        accent.over(group(input, style)?, pen, 0.0)
    } else if let Some((kind, [_, end])) = spellings.find(|(_, [start, _])| input.accept(start)) {
        constructs::delimited(input.nested(|input| row(input, style, end))?, kind, pen)
    } else if input.accept("frac{") {
        constructs::stacked(group(input, style)?, argument(input, style)?, true, pen)
    } else if input.accept("splitline{") {
        constructs::stacked(group(input, style)?, argument(input, style)?, false, pen)
    } else if input.accept("sqrt{") {
        constructs::root(None, group(input, style)?, pen)
    } else if input.accept("sqrt[") {
        let index = input.nested(|input| row(input, style.script(), "]"))?;
        constructs::root(Some(index), argument(input, style)?, pen)
    } else if input.accept("font[") {
        let code = number(input)? as i32;
        argument(input, with(pen.with_code(code)))?
    } else if input.accept("color[") {
        let color = Some(number(input)? as i32);
        argument(input, with(Pen { color, ..pen }))?
    } else if input.accept("scale[") {
        let factor = number(input)?;
        argument(input, with(pen.scaled(factor)))?
    } else if input.accept("kern[") {
        constructs::shifted([number(input)?, 0.0], argument(input, style)?)
    } else if input.accept("lower[") {
        constructs::shifted([0.0, number(input)?], argument(input, style)?)
    } else if input.accept("url[") {
        parameter(input)?;
        argument(input, style)?
    } else if input.accept("it{") {
        let pen = pen.with_font(pen.font.styled(pen.font.is_bold(), !pen.font.is_italic()));
        group(input, Style { pen, slanted_greek: !style.slanted_greek, ..style })?
    } else if input.accept("bf{") {
        group(input, with(pen.with_font(pen.font.styled(!pen.font.is_bold(), pen.font.is_italic()))))?
    } else if input.accept("mbox{") {
        group(input, style)?
    } else {
        let Some((name, symbol)) = symbols::at_start_of(input.rest) else { return Some(None) };
        input.accept(name);
        match symbol {
            '∑' | '∫' => constructs::operator(symbol, scripts(input, style)?, pen),
            _ if let Some(shape) = symbols::shape(symbol) => {
                let [width, ascent, descent] = shape.map(|share| share * pen.em());
                let (mut block, spare) = (Block::default(), if symbol == '•' { 0.15 * width } else { 0.0 });
                block.put(pen.fit(symbol, Extent { width, ascent, descent }), -spare, 0.0);
                block.extent.width -= spare;
                block
            }
            'Å' | 'å' => pen.write(&String::from(symbol)),
            _ => {
                let font = if style.slanted_greek { Font::SERIF.styled(false, true) } else { Font::SYMBOL };
                pen.with_font(font).write(&String::from(symbol))
            }
        }
    };
    Some(Some(block))
}
