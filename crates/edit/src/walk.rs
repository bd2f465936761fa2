//! What one walk over a canvas knows.

use std::collections::{BTreeMap, BTreeSet};

use rootscope_model::{Drawable, Layer, Pad, Theme, Wording};
use rootscope_paint::{PadWords, palette_names};

use crate::form::Placing;
use crate::look::Look;
use crate::{CANVAS, Edited, Edits, Field, Original, Part, Value};

/// The ids of a file's layers lie below this.
const FIRST_ID: u32 = 1 << 30;
const MOST_NOTICES: usize = 10;

pub(crate) struct Walk<'a> {
    pub edits: &'a Edits,
    pub others: &'a BTreeMap<String, Drawable>,
    pub selected: &'a str,
    pub words: PadWords,
    pub theme: Theme,
    pub look: Look,
    /// The palette that takes the place of any that are stored.
    pub palette: Option<String>,
    pub fields: Vec<Field>,
    pub placing: Option<Placing>,
    /// How many pads dividing has made.
    pub cells: usize,
    parts: Vec<Part>,
    addresses: BTreeMap<u32, String>,
    used: BTreeSet<(&'a str, &'a str)>,
    notices: Vec<String>,
}

impl<'a> Walk<'a> {
    pub fn new(original: Original<'a>, edits: &'a Edits, selected: &'a str) -> Self {
        let stored = if let Drawable::Pad(canvas) = original.object { canvas.theme.as_deref() } else { None };
        Self {
            edits,
            others: original.others,
            selected,
            words: PadWords::of(original.object, original.option),
            theme: stored.cloned().unwrap_or_default(),
            look: Look::default(),
            palette: None,
            fields: Vec::new(),
            placing: None,
            cells: 0,
            parts: Vec::new(),
            addresses: BTreeMap::new(),
            used: BTreeSet::new(),
            notices: Vec::new(),
        }
    }

    pub fn run(mut self, Original { object, option, .. }: Original) -> Edited {
        let mut canvas = match object {
            Drawable::Pad(canvas) => {
                self.notices.append(&mut self.words.problems);
                (**canvas).clone()
            }
            _ => Pad { layers: vec![alone(object, option)], ..Pad::default() },
        };
        self.look = Look::choose(&mut self.form(CANVAS));
        self.choose_palette(false);
        self.pad(&mut canvas, CANVAS, "Canvas".into());
        canvas.layers.splice(..0, self.palette.clone().map(|name| Layer::new(Drawable::Palette(name), "")));
        let own = canvas.theme.take().map(|own| (own.title, own.title_align));
        let (title, title_align) = own.unwrap_or((self.theme.title.clone(), self.theme.title_align));
        canvas.theme = Some(Theme { title, title_align, ..self.theme.clone() }.into());

        let unused = self.edits.values().map(BTreeMap::len).sum::<usize>() - self.used.len();
        match unused {
            0 => {}
            1 => self.note("One edit is of something that this plot does not have.".into()),
            _ => self.note(format!("{unused} edits are of things that this plot does not have.")),
        }
        let Self { parts, notices, selected, fields, placing, addresses, .. } = self;
        Edited {
            canvas: Drawable::Pad(canvas.into()),
            parts,
            notices,
            selected: selected.into(),
            fields,
            placing,
            addresses,
        }
    }

    /// The palette is the whole canvas's, and is also offered with whatever uses it.
    pub fn choose_palette(&mut self, is_shown: bool) {
        let names: Vec<_> =
            [("", "As stored")].into_iter().chain(palette_names().into_iter().map(|name| (name, name))).collect();
        let is_shown = is_shown || self.selected == CANVAS && self.parts.is_empty();
        let chosen = self.form(CANVAS).shown_if(is_shown).group("Colours").named("palette", "Palette", &names);
        self.palette = if chosen.is_empty() { self.words.palette.clone() } else { Some(chosen.into()) };
    }

    pub fn take(&mut self, address: &str, key: &str) -> Option<&'a Value> {
        let (address, changes) = self.edits.get_key_value(address)?;
        let (key, value) = changes.get_key_value(key)?;
        self.used.insert((address, key));
        Some(value)
    }

    /// The edits of a part, and of all within it, wait without a notice.
    pub fn set_aside(&mut self, address: &str) {
        let is_within =
            |own: &str| own.strip_prefix(address).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'));
        for (own, changes) in self.edits.iter().filter(|(own, _)| is_within(own)) {
            self.used.extend(changes.keys().map(|key| (&**own, &**key)));
        }
    }

    pub fn note(&mut self, notice: String) {
        if self.notices.len() < MOST_NOTICES && !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    pub fn list(&mut self, address: &str, label: String) {
        self.parts.push(Part { address: address.into(), label });
    }

    /// Gives a layer an id of its own, by which the painter tells of it.
    pub fn identify(&mut self, layer: &mut Layer, address: &str) {
        let stored = layer.id.filter(|id| *id < FIRST_ID && !self.addresses.contains_key(id));
        let id = *layer.id.insert(stored.unwrap_or(FIRST_ID + self.addresses.len() as u32));
        self.addresses.insert(id, address.into());
    }
}

/// An object that is drawn in a pad as it would be on its own.
pub(crate) fn alone(object: &Drawable, option: &str) -> Layer {
    let mut object = object.clone();
    if let Drawable::Stack(stack) = &mut object {
        // That range was for the pad that the stack was last drawn in.
        std::sync::Arc::make_mut(stack).framing.last_range = [None; 2];
    }
    Layer { wording: Wording::Alone, ..Layer::new(object, option) }
}
