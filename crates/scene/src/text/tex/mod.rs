//! Reads the TeX formulas of TMathText, and sets them as it goes.

mod commands;
mod constructs;
mod symbols;

use commands::named;
use constructs::Atom;
use symbols::Alphabet;

use super::Input;
use super::block::{Block, Pen};
use crate::Font;

pub(super) fn lay_out(text: &str, pen: Pen) -> Option<Block> {
    let style = Style { base: pen.with_font(Font::SANS), level: 0, display: false, face: Face::Math };
    formula(&mut Input { rest: text, depth: 0 }, style, "")
}

/// The part that something plays in a formula, which decides the space round it.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Class {
    Ordinary,
    Operator,
    Binary,
    Relation,
    Opening,
    Closing,
    Punctuation,
    Inner,
    Space,
}

#[derive(Clone, Copy)]
enum Face {
    /// Letters are slanted, and all else is upright.
    Math,
    Font(Font),
    Alphabet(Alphabet),
}

#[derive(Clone, Copy)]
struct Style {
    base: Pen,
    /// 0 for text, 1 for scripts, and 2 for their scripts.
    level: usize,
    /// Operators are large and take limits, and fractions keep their size.
    display: bool,
    face: Face,
}

impl Style {
    fn pen(self) -> Pen {
        self.base.scaled([1.0, 0.7, 0.55][self.level])
    }

    fn script(self) -> Self {
        Self { level: (self.level + 1).min(2), display: false, ..self }
    }

    fn in_fraction(self) -> Self {
        if self.display { Self { display: false, ..self } } else { self.script() }
    }

    fn letter(self, character: char, slanted: bool) -> Block {
        let (font, character) = match self.face {
            Face::Alphabet(alphabet) if alphabet.letter(character).is_some() => {
                (Font::MATH, alphabet.letter(character).unwrap_or(character))
            }
            Face::Font(font) => (font, character),
            _ => (Font::SANS.styled(false, slanted), character),
        };
        let mut block = self.pen().with_font(font).write(&String::from(character));
        // A slanted letter leans out over its own width.
        block.extent.width += if font.is_italic() { 0.05 * self.pen().em() } else { 0.0 };
        block
    }
}

fn face(name: &str) -> Option<Face> {
    Some(match name.strip_prefix("math").unwrap_or(name) {
        "rm" | "sf" | "operatorname" => Face::Font(Font::SANS),
        "bf" => Face::Font(Font::SANS.styled(true, false)),
        "it" => Face::Font(Font::SANS.styled(false, true)),
        "bm" | "boldsymbol" => Face::Font(Font::SANS.styled(true, true)),
        "tt" => Face::Font(Font::MONO),
        "cal" | "scr" => Face::Alphabet(Alphabet::SCRIPT),
        "frak" => Face::Alphabet(Alphabet::FRAKTUR),
        "bb" => Face::Alphabet(Alphabet::DOUBLE),
        _ => return None,
    })
}

/// Takes the name of a command, if one is next. ROOT lets `#` stand for the backslash.
fn command<'a>(input: &mut Input<'a>) -> Option<&'a str> {
    let rest = input.rest.strip_prefix(['\\', '#'])?;
    let letters = rest.find(|next: char| !next.is_ascii_alphabetic()).unwrap_or(rest.len());
    let (name, rest) = rest.split_at(letters.max(rest.chars().next()?.len_utf8()));
    input.rest = rest;
    Some(name)
}

fn skip_spaces(input: &mut Input) {
    input.rest = input.rest.trim_start();
}

/// Sets a formula up to `end`: a closing bracket, the command `right`, or nothing for the end of the input.
fn formula(input: &mut Input, mut style: Style, end: &str) -> Option<Block> {
    let (outer, mut atoms) = (style, Vec::new());
    // What is above an `\over` or the like, which is set full size before that shows that it is to be smaller.
    let mut split: Option<(Block, &str)> = None;
    loop {
        skip_spaces(input);
        let before = input.rest;
        match command(input) {
            Some("right") if end == "right" => break,
            None if end.is_empty() && input.rest.is_empty() || end.len() == 1 && input.accept(end) => break,
            Some(name @ ("over" | "atop" | "choose")) if split.is_none() => {
                style = outer.in_fraction();
                let upper = constructs::row(std::mem::take(&mut atoms), style);
                split = Some((constructs::shrunk(upper, style.pen().em() / outer.pen().em()), name));
            }
            Some("displaystyle") => (style.level, style.display) = (0, true),
            Some("textstyle") => (style.level, style.display) = (0, false),
            Some("scriptstyle") => (style.level, style.display) = (1, false),
            Some("scriptscriptstyle") => (style.level, style.display) = (2, false),
            Some(name @ ("rm" | "bf" | "it" | "sf" | "tt" | "cal")) => style.face = face(name)?,
            _ => {
                input.rest = before;
                atoms.push(with_scripts(input, style)?);
            }
        }
    }
    let row = constructs::row(atoms, style);
    Some(match split {
        None => row,
        Some((upper, name)) => constructs::fraction(upper, row, name, outer),
    })
}

fn with_scripts(input: &mut Input, style: Style) -> Option<Atom> {
    let bare = input.rest.starts_with(['^', '_', '\'']);
    let mut base = if bare { Atom::new(Block::default(), Class::Ordinary) } else { atom(input, style)? };
    let mut scripts: [Option<Block>; 2] = [None, None];
    loop {
        skip_spaces(input);
        if input.accept("\\limits") {
            base.limits = true;
        } else if input.accept("\\nolimits") {
            base.limits = false;
        } else if input.accept("'") {
            scripts[0].get_or_insert_default().append(constructs::prime(style.script()));
        } else if let Some(index) = ["^", "_"].iter().position(|mark| input.accept(mark)) {
            let script = argument(input, style.script())?;
            scripts[index].get_or_insert_default().append(script);
        } else {
            return Some(constructs::scripted(base, scripts, style));
        }
    }
}

fn argument(input: &mut Input, style: Style) -> Option<Block> {
    skip_spaces(input);
    Some(input.nested(|input| atom(input, style))?.block)
}

fn delimiter(input: &mut Input) -> Option<char> {
    skip_spaces(input);
    match command(input) {
        Some(name) => Some(symbols::find(name)?.0),
        None => input.next().map(|next| {
            if next == '<' {
                '⟨'
            } else if next == '>' {
                '⟩'
            } else {
                next
            }
        }),
    }
}

fn atom(input: &mut Input, style: Style) -> Option<Atom> {
    if let Some(name) = command(input) {
        return named(input, name, style);
    }
    let character = match input.next()? {
        '{' => return Some(Atom::new(input.nested(|input| formula(input, style, "}"))?, Class::Ordinary)),
        '}' | '^' | '_' | '\\' => return None,
        '$' => return Some(Atom::new(Block::default(), Class::Space)),
        '~' => return named(input, " ", style),
        '-' => '−',
        '*' => '∗',
        other => other,
    };
    let block = style.letter(character, character.is_ascii_alphabetic());
    Some(Atom { is_character: true, ..Atom::new(block, symbols::class_of(character)) })
}
