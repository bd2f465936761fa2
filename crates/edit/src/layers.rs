//! Gives each thing in a pad its address and its form.

use std::sync::Arc;

use rootscope_model::{Color, Content, Drawable, Layer, LegendEntry, TextStyle, Wording};

use crate::form::Control;
use crate::pads::Here;
use crate::plots::{self, Plot};
use crate::walk::Walk;
use crate::{boxes, figures, statistics};

/// Where a layer stands.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    InPad,
    Member,
    Attached,
}

fn capitalised(word: &str) -> String {
    word[..1].to_uppercase() + &word[1..]
}

/// A kind, and as much of a name as suits a list.
pub(crate) fn label(kind: &str, name: &str) -> String {
    format!("{} {}", capitalised(kind), name.chars().take(30).collect::<String>()).trim_end().into()
}

impl Walk<'_> {
    pub fn layers(&mut self, layers: &mut Vec<Layer>, here: &mut Here, holder: &str) {
        self.list_of(layers, here, holder, Standing::InPad);
    }

    fn list_of(&mut self, layers: &mut Vec<Layer>, here: &mut Here, holder: &str, standing: Standing) {
        layers.retain_mut(|layer| self.layer(layer, here, holder, standing));
    }

    /// Tells whether the layer is still drawn.
    fn layer(&mut self, layer: &mut Layer, here: &mut Here, holder: &str, standing: Standing) -> bool {
        let (kind, name) = match &mut layer.object {
            Drawable::Group(layers) => {
                self.list_of(layers, here, holder, standing);
                return true;
            }
            Drawable::Paneled(panels) => {
                let [main, below] = Arc::make_mut(panels);
                let object = std::mem::replace(main, Drawable::Group(Vec::new()));
                let mut inner = Layer { object, option: layer.option.clone(), ..*layer };
                self.layer(&mut inner, here, holder, standing);
                (*main, layer.option, layer.id, layer.wording) = (inner.object, inner.option, inner.id, inner.wording);
                self.lower_panel(below, here);
                return true;
            }
            Drawable::Palette(_) => return self.palette.is_none(),
            Drawable::Function(function) if function.hidden && standing == Standing::Attached => return true,
            Drawable::Pave(pave) if pave.content == Content::Palette => return true,
            Drawable::Pave(pave) if standing == Standing::Attached && statistics::is_live(pave) => return true,
            Drawable::Pave(pave) if pave.name == "title" && !std::mem::replace(&mut here.has_title_box, true) => {
                ("title", String::new())
            }
            Drawable::Pave(pave) => boxes::kind(pave),
            Drawable::Primitive(primitive) => figures::kind(primitive),
            Drawable::Pad(pad) => ("pad", pad.name.clone()),
            Drawable::Ruler(ruler) => ("axis", ruler.title.clone()),
            Drawable::Pie(pie) => ("pie", pie.name.clone()),
            Drawable::Trail(trail) => ("trail", trail.name.clone()),
            other => match (plots::kind(other), Plot::of(other)) {
                (Some(kind), Some(plot)) => (kind, plot.name.into()),
                _ => return true,
            },
        };
        let (stored_id, again) = (layer.id, layer.id.and_then(|id| here.seen.get(&id)).cloned());
        let address = again.clone().unwrap_or_else(|| {
            let stem = format!("{holder}/{kind}");
            let count = here.counts.entry(stem.clone()).or_default();
            *count += 1;
            if kind == "title" { stem } else { format!("{stem}{count}") }
        });
        here.seen.extend(stored_id.map(|id| (id, address.clone())));
        self.identify(layer, &address);
        if let Drawable::Pad(pad) = &mut layer.object {
            self.pad(Arc::make_mut(pad), &address, label(kind, &name));
            return true;
        }
        let offered = (self.fields.len(), self.placing.clone());
        if again.is_none() {
            self.list(&address, label(kind, &name));
        }

        let is_plot = plots::kind(&layer.object).is_some();
        let leads = is_plot && standing == Standing::InPad && !std::mem::replace(&mut here.has_leader, true);
        let mut is_visible = kind != "title" || !self.words.no_title && !self.look.is_bare;
        if !leads {
            self.form(&address).flag("show", "Show", &mut is_visible);
        }
        let stored_style = Plot::of(&mut layer.object).and_then(|plot| plot.style.copied());
        if is_plot {
            self.draw_option(layer, &address, leads, standing, again.is_some());
            self.plot(layer, here, &address, leads, standing);
        } else {
            self.figure(layer, &address);
        }
        if let Some((before, plot)) = stored_style.zip(Plot::of(&mut layer.object)) {
            let (after, title) = (plot.style.copied().filter(|_| is_visible), plot.title.clone());
            here.restyled.extend((after != Some(before)).then_some((stored_id, before, after)));
            let is_frame = matches!(&layer.object, Drawable::Histogram(own) if crate::data::is_frame(own));
            here.entries.extend(after.filter(|_| again.is_none() && !is_frame).map(|style| {
                let text = TextStyle { font: 0, size: 0.0, align: 0, color: Color::WHITE, angle: 0.0 };
                let label = if title.is_empty() || kind == "function" { name } else { title };
                LegendEntry { label, option: boxes::sample(layer, style).into(), style, text, of: layer.id }
            }));
        }
        if again.is_some() {
            // Its form is that of its first drawing.
            self.fields.truncate(offered.0);
            self.placing = offered.1;
        }
        is_visible
    }

    fn draw_option(&mut self, layer: &mut Layer, address: &str, leads: bool, standing: Standing, is_again: bool) {
        let control = Control::Words { suggestions: plots::usual_options(&layer.object) };
        let mut option = layer.option.trim().to_string();
        if is_again || !self.form(address).group("Drawing").text("option", "Option", control, &mut option) {
            return;
        }
        let lies_over = layer.option.to_lowercase().contains("same") || standing == Standing::InPad && !leads;
        let is_graph = matches!(layer.object, Drawable::Graph(_) | Drawable::MultiGraph(_) | Drawable::Scatter(_));
        let more = if lies_over && !is_graph && !option.to_lowercase().contains("same") { " same" } else { "" };
        layer.option = option + more;
        layer.wording = if leads && !lies_over { Wording::Alone } else { Wording::Typed };
    }

    fn plot(&mut self, layer: &mut Layer, here: &mut Here, address: &str, leads: bool, standing: Standing) {
        if let Drawable::Graph(graph) = &mut layer.object {
            self.move_points(Arc::make_mut(graph), address);
        }
        self.axes(&mut layer.object, here, leads, address);
        if leads && let Some(text) = self.form(&here.part("title")).take_text("text") {
            Plot::of(&mut layer.object).into_iter().for_each(|plot| *plot.title = text.into());
            if let Drawable::Histogram(histogram) = &mut layer.object {
                Arc::make_mut(histogram).show_title = true;
            }
        }
        let Some(mut plot) = Plot::of(&mut layer.object) else { return };
        if leads {
            here.title = Some(plot.title.clone());
        }
        if let Some(style) = &mut plot.style {
            self.look.style(style);
            self.form(address).style(style);
        }
        if let Some(attached) = plot.attached {
            self.list_of(attached, here, address, Standing::Attached);
        }
        if standing == Standing::InPad {
            self.statistics(layer, address, leads);
        }
        if let Drawable::Stack(collection) | Drawable::MultiGraph(collection) = &mut layer.object {
            let (collection, holder) = (Arc::make_mut(collection), here.address.clone());
            let count = collection.members.len();
            self.list_of(&mut collection.members, here, &holder, Standing::Member);
            if collection.members.len() < count {
                collection.framing.last_range = [None; 2];
            }
        }
    }

    /// Whatever has no axes of its own.
    pub fn figure(&mut self, layer: &mut Layer, address: &str) {
        let (look, mut form) = (self.look, self.form(address));
        match &mut layer.object {
            Drawable::Pave(pave) => form.pave(pave),
            Drawable::Primitive(primitive) => form.primitive(primitive, &mut layer.option),
            Drawable::Ruler(ruler) => {
                look.axis(&mut ruler.style);
                form.axis(&mut ruler.title, &mut ruler.style);
                form.tied_place(crate::form::Shape::Line, &mut ruler.ends, &mut ruler.in_pad_shares);
            }
            Drawable::Trail(trail) => form.style(&mut Arc::make_mut(trail).style),
            Drawable::Pie(pie) => form.pie(Arc::make_mut(pie)),
            _ => {}
        }
    }
}
