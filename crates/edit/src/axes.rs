//! The forms of axes. They belong to the pad, and apply to every plot in it.

use std::sync::Arc;

use rootscope_model::{Axis, AxisStyle, Body, Content, Drawable, Framing, Layer, Pave};

use crate::form::{Control, Form, Shape};
use crate::pads::Here;
use crate::plots::Plot;
use crate::walk::Walk;

const NAMES: [&str; 3] = ["x", "y", "z"];

impl Form<'_, '_> {
    pub fn axis(&mut self, title: &mut String, style: &mut AxisStyle) {
        self.group("Title").text("title", "Text", Control::Latex, title);
        self.letters("title", &mut style.title_color, &mut style.title_font, &mut style.title_size);
        self.number("title.offset", "Distance", [-10.0, 20.0, 0.1], &mut style.title_offset);
        self.flag("title.center", "Centred", &mut style.center_title);
        self.flag("title.flip", "Turned", &mut style.flip_title);

        self.group("Labels").letters("label", &mut style.label_color, &mut style.label_font, &mut style.label_size);
        self.number("label.offset", "Distance", [-1.0, 1.0, 0.005], &mut style.label_offset);
        self.whole("label.digits", "Most digits", [1, 15], &mut style.max_digits);
        self.flag("label.plain", "No exponent", &mut style.no_exponent);
        self.flag("label.more", "More log labels", &mut style.more_log_labels);
        self.flag("label.zeros", "Trailing zeros", &mut style.keep_trailing_zeros);

        self.group("Ticks").color("ticks.color", "Colour", &mut style.color);
        self.number("ticks.length", "Length", [-1.0, 1.0, 0.005], &mut style.tick_length);
        let all = style.divisions.saturating_abs();
        let (mut main, mut minor, mut is_exact) = (all % 100, all / 100 % 100, style.divisions < 0);
        self.whole("ticks.main", "Divisions", [0, 99], &mut main);
        self.whole("ticks.minor", "Subdivisions", [0, 99], &mut minor);
        self.flag("ticks.exact", "Exactly so many", &mut is_exact);
        style.divisions = (all / 10_000 % 100 * 10_000 + 100 * minor + main) * if is_exact { -1 } else { 1 };
    }
}

fn set_limits(framing: &mut Framing, range: [f64; 2]) {
    (framing.limits, framing.last_range) = (range.map(Some), [None; 2]);
}

fn show_bins(axis: &mut Axis, [low, high]: [f64; 2]) {
    axis.range = Some(axis.covering(low, high));
}

/// Tells whether the object has such a range to set.
fn set_range(object: &mut Drawable, axis: usize, range: Option<[f64; 2]>) -> bool {
    let with = |set: &mut dyn FnMut([f64; 2])| {
        range.into_iter().for_each(set);
        true
    };
    let of_points = |framing: &mut Framing| match axis {
        0 => with(&mut |range| framing.x_range = Some(range)),
        _ => with(&mut |range| set_limits(framing, range)),
    };
    match object {
        Drawable::Histogram(own) => {
            let own = Arc::make_mut(own);
            match axis < own.dimensions {
                true => with(&mut |range| show_bins(&mut own.axes[axis], range)),
                false => with(&mut |range| [own.minimum, own.maximum] = range.map(Some)),
            }
        }
        Drawable::PolyHistogram(own) if axis == 2 => {
            let base = &mut Arc::make_mut(own).base;
            with(&mut |range| [base.minimum, base.maximum] = range.map(Some))
        }
        Drawable::Graph(own) => of_points(&mut Arc::make_mut(own).framing),
        Drawable::MultiGraph(own) if axis < 2 => of_points(&mut Arc::make_mut(own).framing),
        Drawable::Scatter(own) if axis != 1 => of_points(&mut Arc::make_mut(own).graph.framing),
        Drawable::Graph2D(own) if axis == 2 => of_points(&mut Arc::make_mut(own).framing),
        Drawable::Function(own) => {
            let own = Arc::make_mut(own);
            // Only a formula has values beyond its domain.
            let is_endless = matches!(own.body, Body::Formula(..));
            match own.domain.get_mut(axis) {
                Some((domain, _)) => with(&mut |[low, high]| {
                    let wanted = if is_endless { [low, high] } else { [low.max(domain[0]), high.min(domain[1])] };
                    *domain = if wanted[0] < wanted[1] { wanted } else { *domain };
                }),
                None => with(&mut |range| set_limits(&mut own.framing, range)),
            }
        }
        Drawable::Stack(own) => {
            let own = Arc::make_mut(own);
            let Some(Drawable::Histogram(first)) = own.members.first_mut().map(|first| &mut first.object) else {
                return false;
            };
            with(&mut |range| match axis < first.dimensions {
                true => [&mut own.framing.axes[axis], &mut Arc::make_mut(first).axes[axis]]
                    .into_iter()
                    .for_each(|own| show_bins(own, range)),
                false => set_limits(&mut own.framing, range),
            })
        }
        _ => false,
    }
}

impl Walk<'_> {
    /// `leads` is for the plot that gives the frame.
    pub fn axes(&mut self, object: &mut Drawable, here: &mut Here, leads: bool, own: &str) {
        if let Drawable::Stack(stack) = object
            && let stack = Arc::make_mut(stack)
            && let (None, Some(Drawable::Histogram(first))) =
                (stack.framing.x_range, stack.members.first().map(|first| &first.object))
        {
            // A stack that was never drawn has the axes of its first member.
            stack.framing.axes.iter_mut().zip(&first.axes).for_each(|(axis, from)| axis.style = from.style.clone());
        }
        let Some(has_depth) = Plot::of(object).map(|plot| plot.has_depth) else { return };
        let gives_depth = has_depth && here.has_leader && !std::mem::replace(&mut here.has_depth, true);
        for (index, name) in NAMES.into_iter().enumerate().take(2 + usize::from(has_depth)) {
            let (address, look, is_giver) = (here.part(name), self.look, if index < 2 { leads } else { gives_depth });
            let is_shown = is_giver && self.selected == address;
            if is_giver {
                self.list(&address, format!("Axis {name}"));
            }
            let mut form = self.form(&address).shown_if(is_shown);
            if is_giver && set_range(object, index, None) {
                let range = form.group("Range").range();
                set_range(object, index, range);
            }
            let Some(Plot { axes, levels, attached, .. }) = Plot::of(object) else { continue };
            look.axis(&mut axes[index].style);
            form.axis(&mut axes[index].title, &mut axes[index].style);
            if index == 2 && is_giver {
                self.colors(levels, attached, &address, is_shown || self.selected == own);
            }
        }
    }

    fn colors(
        &mut self,
        levels: Option<&mut Option<usize>>,
        attached: Option<&mut Vec<Layer>>,
        address: &str,
        is_shown: bool,
    ) {
        self.choose_palette(is_shown);
        if let Some(levels) = levels {
            let mut count = levels.unwrap_or(self.theme.contours).min(999) as i32;
            if self.form(address).shown_if(is_shown).group("Colours").whole("levels", "Levels", [1, 999], &mut count) {
                *levels = Some(count as usize);
            }
        }
        let mut bar = Pave::new("palette", [[0.905, 0.1], [0.95, 0.9]], Content::Palette);
        if let Some(attached) = attached
            && self.form(address).place(Shape::Box, &mut bar.corners, false)
        {
            attached.retain(|layer| !matches!(&layer.object, Drawable::Pave(pave) if pave.content == Content::Palette));
            attached.push(Layer::new(Drawable::Pave(bar.into()), ""));
        }
    }

    /// The pulls or the ratios beneath a plot.
    pub fn lower_panel(&mut self, below: &mut Drawable, here: &Here) {
        let Drawable::Graph(graph) = below else { return };
        let (graph, address, look) = (Arc::make_mut(graph), here.part("below"), self.look);
        self.list(&address, "Lower panel".into());
        let mut form = self.form(&address);
        form.group("Range").range().into_iter().for_each(|range| set_limits(&mut graph.framing, range));
        form.group("Line").line(&mut graph.style.line);
        form.marker(&mut graph.style.marker);
        let Axis { title, style, .. } = &mut graph.framing.axes[1];
        look.axis(style);
        form.axis(title, style);
    }
}
