//! The forms of legends and of boxes of text.

use std::sync::Arc;

use rootscope_model::{
    Color, Content, Drawable, Figure, Layer, Legend, Lines, Pave, Primitive, Style, Text, TextKind, TextStyle,
};

use crate::form::{Control, Form, Shape};
use crate::plots::{self, Plot};

const MOST_LINES: usize = 100;

fn texts(lines: &Lines) -> impl Iterator<Item = &Text> {
    lines.items.iter().filter_map(|item| if let Figure::Text(text) = &item.figure { Some(text) } else { None })
}

/// The word for its kind in addresses, and something to know it by.
pub(crate) fn kind(pave: &Pave) -> (&'static str, String) {
    match &pave.content {
        Content::Legend(_) => ("legend", String::new()),
        Content::Label(label) => ("note", label.clone()),
        Content::Lines(lines) | Content::Statistics(_, lines) => {
            ("note", texts(lines).next().map(|first| first.text.clone()).unwrap_or_default())
        }
        Content::Palette => ("palette", String::new()),
    }
}

/// What a new legend shows of an object.
pub(crate) fn sample(layer: &Layer, style: Style) -> &'static str {
    let option = layer.option.to_lowercase().replace("same", "");
    match &layer.object {
        Drawable::Histogram(own) if option.contains('e') || !own.squares.is_empty() && !option.contains("hist") => {
            "lep"
        }
        Drawable::Histogram(_) if style.fill.pattern != 0 && style.fill.color != Color::WHITE => "f",
        Drawable::Histogram(_) | Drawable::Function(_) => "l",
        _ if option.contains('p') && !option.contains(['l', 'c']) => "p",
        _ => "lp",
    }
}

/// Lines and boxes among the text stay, and so do the styles of the lines that do.
fn rewrite(lines: &mut Lines, text: &str) {
    let mut wanted = text.lines().take(MOST_LINES);
    lines.items.retain_mut(|item| match &mut item.figure {
        Figure::Text(own) => {
            wanted.next().inspect(|&line| (own.text, own.kind) = (line.into(), TextKind::Latex)).is_some()
        }
        _ => true,
    });
    lines.items.extend(wanted.map(|line| {
        let style = TextStyle { font: 0, size: 0.0, align: 0, color: Color::WHITE, angle: 0.0 };
        let text = Text { text: line.into(), at: [0.0; 2], kind: TextKind::Latex, style };
        Primitive { figure: Figure::Text(text), style: Style::PLAIN, in_pad_shares: false }
    }));
}

impl Form<'_, '_> {
    pub fn pave(&mut self, pave: &mut Pave) {
        let look = self.walk.look;
        look.pave(pave);
        self.group("Text");
        match &mut pave.content {
            Content::Label(label) => _ = self.text("text", "Text", Control::Latex, label),
            Content::Lines(lines) => {
                let mut text = texts(lines).map(|line| &*line.text).collect::<Vec<_>>().join("\n");
                if self.text("text", "Lines", Control::Lines, &mut text) {
                    rewrite(lines, &text);
                }
            }
            Content::Legend(legend) => self.legend(legend),
            Content::Statistics(..) | Content::Palette => {}
        }
        let [color, font, size] =
            self.group("Text").letters("text", &mut pave.text.color, &mut pave.text.font, &mut pave.text.size);
        let align = self.alignment(&mut pave.text);
        // What is chosen for the box holds for each of its lines.
        let inherit = |style: &mut TextStyle| {
            look.text(style);
            style.color = if color { Color::WHITE } else { style.color };
            (style.font, style.align) = (if font { 0 } else { style.font }, if align { 0 } else { style.align });
            style.size = if size { 0.0 } else { style.size };
        };
        match &mut pave.content {
            Content::Legend(legend) => legend.entries.iter_mut().for_each(|entry| inherit(&mut entry.text)),
            Content::Lines(lines) | Content::Statistics(_, lines) => lines.items.iter_mut().for_each(|item| {
                if let Figure::Text(text) = &mut item.figure {
                    inherit(&mut text.style);
                }
            }),
            _ => {}
        }
        self.border(pave);
        if self.pave_place(pave)
            && let Content::Legend(legend) = &mut pave.content
        {
            legend.unplaced = None;
        }
    }

    fn legend(&mut self, legend: &mut Legend) {
        self.group("Entries");
        let mut number = 0;
        // An entry whose label is taken away goes with it.
        legend.entries.retain_mut(|entry| {
            number += 1;
            number > MOST_LINES
                || !self.text(&format!("entry.{number}"), &format!("Entry {number}"), Control::Latex, &mut entry.label)
                || !entry.label.is_empty()
        });
        let mut columns = legend.columns.min(20) as i32;
        if self.whole("columns", "Columns", [1, 20], &mut columns) {
            legend.columns = columns as usize;
        }
    }

    pub fn border(&mut self, pave: &mut Pave) {
        self.group("Border").whole("border", "Depth", [0, 20], &mut pave.border);
        self.line(&mut pave.style.line);
        self.fill(&mut pave.style.fill);
    }

    /// A box that is moved is in shares of the pad, whatever it was before.
    pub fn pave_place(&mut self, pave: &mut Pave) -> bool {
        let is_placed = self.place(Shape::Box, &mut pave.corners, false);
        pave.in_pad_shares |= is_placed;
        is_placed
    }
}

/// Gives the entries of legends the new styles of their objects, and takes away those of hidden ones.
pub(crate) fn follow_styles(layers: &mut [Layer], restyled: &[(Option<u32>, Style, Option<Style>)]) {
    fn within(object: &mut Drawable, restyled: &[(Option<u32>, Style, Option<Style>)]) {
        match object {
            Drawable::Group(layers) => follow_styles(layers, restyled),
            Drawable::Paneled(panels) => within(&mut Arc::make_mut(panels)[0], restyled),
            Drawable::Pave(pave) => {
                let Content::Legend(legend) = &mut pave.content else { return };
                legend.entries.retain_mut(|entry| {
                    // An entry that names no object is known by its style.
                    let is_own = |&&(id, before, _): &&(_, _, _)| {
                        if entry.of.is_some() {
                            entry.of == id
                        } else {
                            entry.style == before && !entry.option.contains('h')
                        }
                    };
                    let style = restyled.iter().find(is_own).map_or(Some(entry.style), |own| own.2);
                    style.inspect(|&style| entry.style = style).is_some()
                })
            }
            _ if plots::kind(object).is_some() => Plot::of(object)
                .and_then(|plot| plot.attached)
                .into_iter()
                .for_each(|attached| follow_styles(attached, restyled)),
            _ => {}
        }
    }
    if !restyled.is_empty() {
        layers.iter_mut().for_each(|layer| within(&mut layer.object, restyled));
    }
}
