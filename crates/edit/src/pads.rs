//! The forms of a pad, of its frame and of its title, and dividing it.

use std::collections::BTreeMap;

use rootscope_model::{Drawable, Layer, LegendEntry, Pad, Style, Theme};

use crate::form::{Control, Shape};
use crate::walk::{Walk, alone};
use crate::{CANVAS, plots};

const MOST_ALONG: i32 = 8;
const MOST_CELLS: usize = 256;
/// The gap round each new pad, as a share of the one that is divided.
const GAP: f64 = 0.005;

/// What a walk has found in one pad.
#[derive(Default)]
pub(crate) struct Here {
    pub address: String,
    /// How many parts there are so far, by their address without its number.
    pub counts: BTreeMap<String, usize>,
    /// The addresses of objects, by their ids, since one may be drawn twice.
    pub seen: BTreeMap<u32, String>,
    /// The plot that gives the frame has been met; and likewise one with a z axis.
    pub has_leader: bool,
    pub has_depth: bool,
    /// The title of the former.
    pub title: Option<String>,
    pub has_title_box: bool,
    /// For a new legend.
    pub entries: Vec<LegendEntry>,
    /// Objects whose entries in legends must follow them: the id, the style as stored, and the new one unless hidden.
    pub restyled: Vec<(Option<u32>, Style, Option<Style>)>,
}

impl Here {
    pub fn part(&self, name: &str) -> String {
        format!("{}/{name}", self.address)
    }
}

impl Walk<'_> {
    pub fn pad(&mut self, pad: &mut Pad, address: &str, label: String) {
        self.list(address, label);
        let mut here = Here { address: address.into(), ..Here::default() };
        let mut leader = None;
        plots::each(&mut pad.layers, &mut |object| {
            _ = leader.get_or_insert(plots::Plot::of(object).map(|plot| plot.has_depth))
        });
        let leader = leader.flatten();
        self.look.pad(pad, leader == Some(true));
        self.rebin(pad, address);
        if leader.is_some() {
            self.list(&here.part("frame"), "Frame".into());
            self.frame(pad, &here.part("frame"));
        }
        self.layers(&mut pad.layers, &mut here, address);
        self.scales(pad, &here);
        self.title(pad, &here);
        self.add_figures(pad, &here);
        crate::boxes::follow_styles(&mut pad.layers, &here.restyled);

        let mut form = self.form(address);
        form.fill(&mut pad.background.style.fill);
        if address != CANVAS {
            form.place(Shape::Frame, &mut pad.place, false);
        }
        self.divide(pad, address);
    }

    fn frame(&mut self, pad: &mut Pad, address: &str) {
        let mut form = self.form(address);
        form.group("Line").line(&mut pad.frame.style.line);
        form.fill(&mut pad.frame.style.fill);
        let mirrored = |[low, high]: [[f64; 2]; 2]| [low, high.map(|share| 1.0 - share)];
        let mut corners = mirrored(pad.margins);
        if form.place(Shape::Frame, &mut corners, false) {
            (pad.margins, pad.is_elastic) = (mirrored(corners), false);
        }
    }

    /// They are offered with the frame and the axes too.
    fn scales(&mut self, pad: &mut Pad, here: &Here) {
        let (words, within) = (self.words.clone(), self.selected.strip_prefix(&here.address));
        let is_shown = here.has_leader && matches!(within, Some("" | "/frame" | "/x" | "/y" | "/z"));
        let mut form = self.form(&here.address).shown_if(is_shown);
        form.group("Scales");
        for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
            pad.log[axis] |= words.log[axis] && here.has_leader;
            form.is_shown = is_shown && (axis < 2 || here.has_depth);
            form.flag(&format!("log.{name}"), &format!("Log {name}"), &mut pad.log[axis]);
        }
        form.is_shown = is_shown;
        for (axis, name) in ["x", "y"].into_iter().enumerate() {
            pad.angles[axis] = words.angles[axis].unwrap_or(pad.angles[axis]);
            pad.grid[axis] |= words.grid[axis];
            form.flag(&format!("grid.{name}"), &format!("Grid {name}"), &mut pad.grid[axis]);
        }
        for (axis, (key, label)) in
            [("ticks.x", "Ticks on top"), ("ticks.y", "Ticks on the right")].into_iter().enumerate()
        {
            let mut has_ticks = pad.ticks[axis] > 0 || words.ticks[axis];
            form.flag(key, label, &mut has_ticks);
            pad.ticks[axis] = if has_ticks { pad.ticks[axis].max(1) } else { 0 };
        }
    }

    /// The title that the painter makes, from a pattern that each pad gets for itself.
    fn title(&mut self, pad: &mut Pad, here: &Here) {
        let Some(text) = here.title.as_ref().filter(|_| !here.has_title_box) else { return };
        let (address, mut title_align) = (here.part("title"), self.theme.title_align);
        let mut is_visible = self.theme.title.is_some() && !self.words.no_title && !self.look.is_bare;
        let Some(mut pave) = self.theme.title.clone().or(Theme::default().title) else { return };
        self.list(&address, "Title".into());
        self.look.pave(&mut pave);
        let mut form = self.form(&address);
        is_visible |= form.group("Text").text("text", "Title", Control::Latex, &mut text.clone());
        form.flag("show", "Show", &mut is_visible);
        form.letters("text", &mut pave.text.color, &mut pave.text.font, &mut pave.text.size);
        form.numbered(
            "anchor",
            "Grows from",
            &[(13, "The left"), (23, "The middle"), (33, "The right")],
            &mut title_align,
        );
        form.border(&mut pave);
        form.place(Shape::Line, &mut pave.corners[..1], false);
        pad.theme = Some(Theme { title: is_visible.then_some(pave), title_align, ..Theme::default() }.into());
    }

    /// What the pad holds goes into the first cell, and keeps its addresses.
    fn divide(&mut self, pad: &mut Pad, address: &str) {
        let (mut form, [mut columns, mut rows]) = (self.form(address), [1; 2]);
        form.group("Divide").whole("columns", "Columns", [1, MOST_ALONG], &mut columns);
        form.whole("rows", "Rows", [1, MOST_ALONG], &mut rows);
        let count = (columns * rows) as usize;
        (count + 1..=(MOST_ALONG * MOST_ALONG) as usize)
            .map(|number| format!("{address}/cell{number}"))
            .filter(|cell| self.edits.range(cell.clone()..).next().is_some_and(|(next, _)| next.starts_with(cell)))
            .collect::<Vec<_>>()
            .iter()
            .for_each(|cell| self.set_aside(cell));
        if count == 1 {
            return;
        }
        self.cells += count;
        if self.cells > MOST_CELLS {
            return self.note(format!("Dividing can make at most {MOST_CELLS} pads."));
        }
        let place = |index: i32| {
            let (column, row) = (f64::from(index % columns), f64::from(rows - 1 - index / columns));
            [(0.0, GAP), (1.0, -GAP)]
                .map(|(side, gap)| [(column + side) / f64::from(columns) + gap, (row + side) / f64::from(rows) + gap])
        };
        let outer = Pad { place: pad.place, size: pad.size, background: pad.background, ..Pad::default() };
        let first = Pad { place: place(0), ..std::mem::replace(pad, outer) };
        let mut cells = vec![(first, address.to_string())];
        for index in 1..columns * rows {
            let own = format!("{address}/cell{}", index + 1);
            let mut cell = Pad { place: place(index), background: pad.background, ..Pad::default() };
            let mut name = String::new();
            self.form(&own).group("Contents").text("object", "Object", Control::Object, &mut name);
            let missing = Drawable::Unpainted(format!("\"{name}\", which is not in the file"));
            cell.layers.extend((!name.is_empty()).then(|| alone(self.others.get(&name).unwrap_or(&missing), "")));
            // The option that was typed is about the plot that was there.
            let words = std::mem::take(&mut self.words);
            self.pad(&mut cell, &own, format!("Pad {}", index + 1));
            self.words = words;
            cells.push((cell, own));
        }
        for (cell, own) in cells {
            let mut layer = Layer::new(Drawable::Pad(cell.into()), "");
            self.identify(&mut layer, &own);
            pad.layers.push(layer);
        }
    }
}
