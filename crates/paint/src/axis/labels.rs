//! Places the labels and the title of an axis. The distances are ROOT's.

use rootscope_model::{Color, LabelDirection, TextStyle};
use rootscope_scene::Point;

use super::Placed;
use super::ticks::Ticks;
use crate::number::typeset;
use crate::pad::Pad;

impl Placed<'_> {
    /// 1 for the left, and -1 for the right.
    fn label_side(&self, pad: &Pad) -> f64 {
        let side = self.tick_side(pad);
        let usual = if side == 0.0 { -1.0 } else { -side };
        if self.has('=') { -usual } else { usual }
    }

    /// A text's size as a share of the pad across the axis.
    fn share(&self, pad: &Pad, style: TextStyle) -> f64 {
        let across = if self.span(pad).x == 0.0 { pad.here.rect.width() } else { pad.here.rect.height() };
        if style.font % 10 == 3 { style.size / across } else { style.size }
    }

    /// How far to the left of the axis its numbers are put, and how they are aligned.
    fn label_place(&self, pad: &Pad, text: TextStyle) -> (f64, i32) {
        let (span, offset, height) = (self.span(pad), self.style.label_offset, self.share(pad, text));
        let (ticks, labels) = (self.tick_side(pad), self.label_side(pad));
        let tick = self.tick_length(pad) * if ticks < 0.0 { -1.0 } else { 1.0 };
        let chosen =
            [('L', 1), ('R', 3), ('C', 2)].into_iter().find(|&(letter, _)| self.has(letter)).map(|(_, align)| align);
        if span.x == 0.0 {
            let aside = match ticks > 0.0 && self.has('+') {
                true if self.has('=') => offset / 2.0 + tick,
                true => -offset,
                false => offset + if labels < 0.0 { tick } else { 0.0 },
            };
            let log = if self.scale.log { 0.08 * height * if labels < 0.0 { -1.0 } else { 1.0 } } else { 0.0 };
            (aside + log, 10 * chosen.unwrap_or(3) + 2)
        } else if span.y == 0.0 {
            let aside = match ticks < 0.0 {
                true if self.has('=') => -offset - tick.abs(),
                true => offset + 0.5 * height + tick.abs(),
                false => -offset - if ticks == 0.0 { tick.abs() } else { 0.0 },
            };
            let drop = match self.scale.log {
                true if self.style.no_exponent => 0.82,
                true => 1.15,
                false => 0.8,
            };
            (aside - drop * height * span.x.signum(), 21)
        } else {
            let along = if span.unit().x.abs() > 0.9 {
                2
            } else if span.x * span.y < 0.0 {
                1
            } else {
                3
            };
            (if ticks + labels >= 0.0 { offset } else { -offset }, 10 * along + 2)
        }
    }

    /// Paints the labels, and gives the width of the widest.
    pub(super) fn labels(&self, pad: &mut Pad, ticks: &Ticks) -> f64 {
        let style = self.style;
        let mut text = TextStyle {
            color: style.label_color,
            font: style.label_font,
            size: style.label_size,
            ..TextStyle::default()
        };
        let (mut aside, align) = self.label_place(pad, text);
        let (is_level, is_upright) = (self.span(pad).y == 0.0, self.span(pad).x == 0.0);
        let widest =
            |pad: &Pad, text| ticks.labels.iter().map(|(_, label)| pad.text_width(label, text)).fold(0.0, f64::max);
        let spacing = match &ticks.labels[..] {
            [.., (before, _), (last, _)] => {
                (self.scale.pixel(*last) - self.scale.pixel(*before)).abs() * (self.ends[1] - self.ends[0]).length()
            }
            _ => f64::INFINITY,
        };
        text.align = align;
        if self.named.is_some() {
            text.size *= if text.font % 10 == 3 { 1.0 } else { 2.0 / 3.0 };
            let side = self.label_side(pad);
            let frame = pad.frame_rect();
            aside = side
                * style.label_offset
                * if is_level {
                    3.0 * frame.height() / pad.here.rect.height()
                } else {
                    3.0 * frame.width() / pad.here.rect.width()
                };
            let crowded = widest(pad, text) > spacing;
            (text.angle, text.align) = match style.label_direction {
                _ if !is_level => (0.0, if side > 0.0 { 32 } else { 12 }),
                Some(LabelDirection::Upright) => (90.0, 32),
                Some(LabelDirection::Rising) => (20.0, 32),
                Some(LabelDirection::Falling) => (-20.0, 12),
                None if crowded => (-(pad.text_size(text) / spacing).clamp(0.34, 1.0).asin().to_degrees(), 12),
                _ => (0.0, 23),
            };
            if is_level && side > 0.0 {
                text.align = if text.angle == 0.0 { 21 } else { 44 - text.align };
            }
        } else if is_upright && text.align / 10 != 2 {
            // A number that is cut off at the edge of the picture would read as another.
            let x = self.at(pad, 0.0, aside).x;
            let room = if text.align / 10 == 1 { pad.scene.width - x } else { x };
            text.size *= if room > 0.0 { (room / widest(pad, text)).clamp(0.6, 1.0) } else { 1.0 };
            // Fonts come in whole pixels.
            text.size *= if room > 0.0 && widest(pad, text) > room { 0.93 } else { 1.0 };
        }
        // Numbers that would run into each other are left out in turn.
        let width = widest(pad, text);
        let crowded = is_level && self.named.is_none() && style.label_changes.is_empty() && !self.scale.log;
        let every = if crowded { (0.85 * width / spacing).ceil().max(1.0) as usize } else { 1 };
        let shift = if style.center_labels && self.named.is_none() && !self.scale.log { ticks.step / 2.0 } else { 0.0 };
        for (index, (value, label)) in ticks.labels.iter().enumerate().step_by(every) {
            let along = self.along(value + shift);
            if (-1e-6..=1.0 + 1e-6).contains(&along) {
                let (label, text) = self.changed(ticks, index, label, text);
                pad.write(label, self.at(pad, along, aside), text);
            }
        }
        if ticks.exponent != 0 {
            let size = pad.text_size(text);
            let at = self.ends[1] + if is_upright { Point::new(0.0, -0.1 * size) } else { Point::new(0.1 * size, 0.0) };
            pad.write(
                &typeset(&format!("×10^{{{}}}", ticks.exponent)),
                at,
                TextStyle { align: 11, font: text.font / 10 * 10 + (text.font % 10).max(2), ..text },
            );
        }
        width
    }

    /// A label and its style, after the author's changes.
    fn changed<'a>(&'a self, ticks: &Ticks, index: usize, label: &'a str, text: TextStyle) -> (&'a str, TextStyle) {
        let number = index as i32 + 1;
        let found = self.style.label_changes.iter().find(|change| match change.number {
            0 => (change.value - ticks.labels[index].0).abs() <= 1e-6 * ticks.step.max(change.value.abs() * 1e-3),
            wanted => wanted == number || wanted == number - 1 - ticks.labels.len() as i32,
        });
        let Some(change) = found else { return (label, text) };
        let own = change.style;
        let style = TextStyle {
            color: if matches!(own.color, Color::Numbered(..0)) { text.color } else { own.color },
            font: if own.font > 0 { own.font } else { text.font },
            size: if own.size >= 0.0 { own.size } else { text.size },
            align: if own.align > 0 { own.align } else { text.align },
            angle: if own.angle >= 0.0 { own.angle } else { text.angle },
        };
        (if change.text.is_empty() { label } else { &change.text }, style)
    }

    /// `clearance` is the width of the labels.
    pub(super) fn write_title(&self, pad: &mut Pad, clearance: f64) {
        let (style, span) = (self.style, self.span(pad));
        let mut text = TextStyle {
            color: style.title_color,
            font: style.title_font,
            size: style.title_size,
            ..TextStyle::default()
        };
        let height = self.share(pad, text);
        let distance = match style.title_offset {
            0.0 if span.x == 0.0 => {
                style.label_offset + (clearance + 0.95 * pad.text_size(text)) / pad.here.rect.width()
            }
            0.0 => 1.6 * height,
            factor if span.x == 0.0 || span.y == 0.0 => 1.6 * height * factor,
            factor => 1.3 * height * factor,
        };
        let mut at = self.at(pad, if style.center_title { 0.5 } else { 1.0 }, self.label_side(pad) * distance);
        // A title is of no use beyond the edge of the picture.
        let margin = 0.4 * pad.text_size(text);
        if span.x == 0.0 {
            let (rect, is_left) = (pad.here.rect, (self.ends[0].x - pad.frame_rect().left).abs() < 0.5);
            let lack = (rect.left + margin - at.x).min(0.15 * rect.width());
            if lack > 1.0 && is_left && pad.here.model.is_elastic && !self.title.is_empty() && pad.space().is_none() {
                pad.cramped.push((rect, lack + margin));
            }
            at.x = at.x.min(pad.scene.width - margin).max(margin);
        }
        let Point { x, y } = self.ends[1] - self.ends[0];
        let turned = (span.x < 0.0) != style.flip_title;
        text.angle = (-y).atan2(x).to_degrees() + if turned { 180.0 } else { 0.0 };
        text.align = if style.center_title {
            22
        } else if turned {
            12
        } else {
            32
        };
        pad.write(self.title, at, text);
    }
}
