//! Which items of a scene belong to what, for an editor.

use std::ops::Range;

use rootscope_model::Pave;
use rootscope_scene::Rect;

use crate::Frame;
use crate::pad::Pad;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Piece {
    /// With its id.
    Layer(u32),
    Frame,
    /// The object's x (0), y (1) or z (2), with the range on show.
    Axis(usize, [f64; 2]),
    /// One that was made for the pad, and is no layer.
    Title,
    Statistics,
    /// The panel beneath a plot.
    Below,
    /// The body of a pave or of a palette.
    Box(Rect),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Part {
    pub piece: Piece,
    pub items: Range<usize>,
    /// The pad that it is in, and that pad's coordinates.
    pub pad: Rect,
    pub frame: Frame,
}

impl Pad {
    pub fn next_item(&self) -> usize {
        self.scene.items.len()
    }

    /// Tells what the items from `first` on are.
    #[inline(never)]
    pub fn mark(&mut self, first: usize, piece: Piece) {
        let items = first..self.next_item();
        if let Some(parts) = self.parts.as_mut().filter(|_| !items.is_empty()) {
            parts.push(Part { piece, items, pad: self.here.rect, frame: self.here.frame });
        }
    }

    pub fn keep_box(&mut self, pave: Pave) {
        if self.parts.is_some() {
            self.boxes.push(pave);
        }
    }

    pub fn mark_layer(&mut self, first: usize, id: Option<u32>) {
        id.inspect(|&id| self.mark(first, Piece::Layer(id)));
    }

    /// The parts, as they are once the items that are not finite have gone.
    pub(crate) fn take_parts(&mut self) -> Vec<Part> {
        let Some(mut parts) = self.parts.take() else { return Vec::new() };
        let lost: Vec<_> = (0..self.next_item()).filter(|&index| !self.scene.items[index].is_finite()).collect();
        let moved = |index: usize| index - lost.partition_point(|&own| own < index);
        parts.iter_mut().for_each(|part| part.items = moved(part.items.start)..moved(part.items.end));
        parts.retain(|part| !part.items.is_empty());
        parts
    }
}
