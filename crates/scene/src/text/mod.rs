//! Text in ROOT's notations, laid out and placed in a scene.

mod block;
mod tex;
mod tlatex;

use block::{Block, Part, Pen};

use crate::{Extent, Item, Point, Rgba, Scene, Shape, Stroke, Text};

/// Longer text is shown as it is written, and cut off here.
const MAX_CHARACTERS: usize = 10_000;
const MAX_NESTING: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Plain,
    /// TLatex, or TeX if the text has a backslash.
    Latex,
    /// The backslash notation of TMathText.
    Tex,
}

/// Text that has been laid out.
#[derive(Debug, Clone)]
pub struct Label {
    block: Block,
}

/// Which point of a label is put at a place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Anchor {
    /// From 0 at the left end to 1 at the right.
    pub along: f64,
    pub level: Level,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Bottom,
    Baseline,
    /// Halfway up the ink.
    Middle,
    /// Halfway up the ink above the baseline.
    Waist,
    Top,
}

impl Anchor {
    /// ROOT's alignment: tens from 1 (left) to 3 (right), and units from 1 (baseline) to 3 (top).
    pub fn from_code(align: i32) -> Self {
        let level = [Level::Bottom, Level::Baseline, Level::Middle, Level::Top][(align % 10).clamp(0, 3) as usize];
        Self { along: f64::from((align / 10).clamp(1, 3) - 1) / 2.0, level }
    }
}

impl Label {
    /// Lays out text in one of ROOT's fonts, at a nominal size in pixels. Text that is not valid shows as it is.
    pub fn new(text: &str, notation: Notation, font: i32, size: f64) -> Self {
        let pen = Pen::new(font, size);
        let cut = text.char_indices().nth(MAX_CHARACTERS).map(|(end, _)| &text[..end]);
        let parsed = match notation {
            _ if cut.is_some() => None,
            Notation::Plain => None,
            Notation::Latex if !text.contains('\\') => tlatex::lay_out(text, pen),
            Notation::Latex | Notation::Tex => tex::lay_out(text, pen),
        };
        Self { block: parsed.unwrap_or_else(|| pen.write(cut.unwrap_or(text))) }
    }

    pub fn extent(&self) -> Extent {
        self.block.extent
    }

    /// Adds the label to a scene, turned counter-clockwise by `angle` radians about its anchor. `color` gives the
    /// colour of a number that the text asks for, or the label's own.
    pub fn place(self, scene: &mut Scene, at: Point, anchor: Anchor, angle: f64, color: &dyn Fn(Option<i32>) -> Rgba) {
        let Extent { width, ascent, descent } = self.extent();
        let down = match anchor.level {
            Level::Bottom => descent,
            Level::Baseline => 0.0,
            Level::Middle => (descent - ascent) / 2.0,
            Level::Waist => -ascent / 2.0,
            Level::Top => -ascent,
        };
        let moved = |point: Point| at + (point - Point::new(anchor.along * width, down)).turned(angle);
        for (offset, number, part) in self.block.parts {
            let color = color(number);
            match part {
                Part::Run { text, .. } if text.trim().is_empty() => {}
                Part::Run { text, font, size, stretch } => {
                    let origin = moved(offset);
                    scene.items.push(Item::Text(Text { text, origin, font, size, stretch, angle, color }));
                }
                Part::Line { path, width } => {
                    let path = path.map(|point| moved(offset + point));
                    scene.add(Shape::stroked(path, Some(Stroke::solid(color, width))));
                }
            }
        }
    }
}

/// Looks a name up in a table of entries parted by white space, each a name followed directly by its one character.
fn look_up(table: &str, name: &str) -> Option<char> {
    entries(table).find(|&(known, _)| known == name).map(|(_, character)| character)
}

fn entries(table: &str) -> impl Iterator<Item = (&str, char)> {
    table.split_ascii_whitespace().filter_map(|entry| {
        let (start, character) = entry.char_indices().next_back()?;
        Some((&entry[..start], character))
    })
}

/// The rest of some text that is being parsed.
struct Input<'a> {
    rest: &'a str,
    depth: usize,
}

impl Input<'_> {
    fn accept(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let next = characters.next();
        self.rest = characters.as_str();
        next
    }

    /// Runs `parse` one level further in, unless that is too deep.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= MAX_NESTING)?;
        let parsed = parse(self)?;
        self.depth -= 1;
        Some(parsed)
    }
}
