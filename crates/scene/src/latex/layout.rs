//! Sets a TLatex tree as runs of text and lines.

use super::parse::{Command, Node};
use crate::{Extent, Font, Point};

/// Scripts are this much smaller.
const SCRIPT_SCALE: f64 = 1.0 / 1.5;

/// Parts, each with its offset from the left end of the baseline.
#[derive(Debug, Clone, Default)]
pub(super) struct Block {
    pub extent: Extent,
    pub parts: Vec<(Point, Part)>,
}

#[derive(Debug, Clone)]
pub(super) enum Part {
    Run { text: String, font: Font, size: f64 },
    Line { points: Vec<Point>, width: f64 },
}

impl Block {
    fn run(text: &str, font: Font, size: f64) -> Self {
        Self {
            extent: font.measure(text, size),
            parts: vec![(Point::default(), Part::Run { text: text.into(), font, size })],
        }
    }

    /// Adds a block with its baseline starting at `x`, raised by `rise`.
    fn put(&mut self, block: Self, x: f64, rise: f64) {
        if !block.parts.is_empty() {
            self.reach(x + block.extent.width, block.extent.ascent + rise, block.extent.descent - rise);
            self.parts.extend(block.parts.into_iter().map(|(at, part)| (Point::new(at.x + x, at.y - rise), part)));
        }
    }

    /// Adds a line through points given as `(x, rise)`.
    fn line(&mut self, points: &[(f64, f64)], size: f64) {
        points.iter().for_each(|&(x, rise)| self.reach(x, rise, -rise));
        let points = points.iter().map(|&(x, rise)| Point::new(x, -rise)).collect();
        self.parts.push((Point::default(), Part::Line { points, width: size / 16.0 }));
    }

    fn reach(&mut self, width: f64, ascent: f64, descent: f64) {
        let so_far = self.extent;
        self.extent = Extent {
            width: so_far.width.max(width),
            ascent: so_far.ascent.max(ascent),
            descent: so_far.descent.max(descent),
        };
    }
}

pub(super) fn row(nodes: &[Node], font: Font, size: f64) -> Block {
    let mut block = Block::default();
    for node in nodes {
        let x = block.extent.width;
        match node {
            Node::Text(text) => block.put(Block::run(text, font, size), x, 0.0),
            Node::Scripts { lower, upper } => {
                block.put(row(lower, font, size * SCRIPT_SCALE), x, -0.25 * size);
                block.put(row(upper, font, size * SCRIPT_SCALE), x, 0.48 * size);
            }
            Node::Command(name, arguments) => block.put(command(*name, arguments, font, size), x, 0.0),
        }
    }
    block
}

fn command(command: Command, arguments: &[Vec<Node>], font: Font, size: f64) -> Block {
    // As in ROOT, these two switch the style over: #bf in a bold font is not bold.
    let italic = font.italic != (command == Command::Italic);
    let first = row(&arguments[0], Font { italic, bold: font.bold != (command == Command::Bold), ..font }, size);
    let Extent { width, ascent, descent } = first.extent;
    let (gap, mut block) = (0.15 * size, Block::default());
    match command {
        Command::Italic | Command::Bold => return first,
        Command::Bar => {
            block.put(first, 0.0, 0.0);
            block.line(&[(0.0, ascent + gap), (width, ascent + gap)], size);
        }
        Command::Accent(mark) => {
            let mark_size = if mark == '→' { 0.6 * size } else { size };
            let mark = Block::run(mark.encode_utf8(&mut [0; 4]), font, mark_size);
            let (x, rise) = ((width - mark.extent.width) / 2.0, ascent + 1.7 * gap - mark.extent.ascent);
            block.put(first, 0.0, 0.0);
            block.put(mark, x, rise);
        }
        Command::Root => {
            let (hook, top) = (0.5 * size, ascent + gap);
            block.put(first, hook, 0.0);
            block.line(
                &[(0.05 * size, top / 2.0), (0.45 * hook, -descent), (0.85 * hook, top), (hook + width, top)],
                size,
            );
        }
        Command::Fraction | Command::TwoLines => {
            let second = row(&arguments[1], font, size);
            let (axis, widest) = (0.3 * size, width.max(second.extent.width));
            let indent = |own: f64| if command == Command::Fraction { (widest - own) / 2.0 } else { 0.0 };
            let (x, rise) = (indent(second.extent.width), axis - gap - second.extent.ascent);
            block.put(first, indent(width), axis + gap + descent);
            block.put(second, x, rise);
            if command == Command::Fraction {
                block.line(&[(0.0, axis), (widest, axis)], size);
            }
        }
    }
    block
}
