//! Turns typed objects into ROOT's classes. One that was read from a file is changed in place, so that it keeps the
//! members that the model does not have; a new one starts as ROOT's constructor leaves it.

/// Sets members of an object.
macro_rules! set {
    ($builder:expr, $target:expr, $($member:expr => $value:expr),+ $(,)?) => {{
        $(
            let value = rootscope_io::Value::from($value);
            $builder.document.set($target, $member, value);
        )+
    }};
}

mod attributes;
mod axes;
mod charts;
mod expansion;
mod figure;
mod function;
mod graph;
mod histogram;
mod pad;
mod pave;
pub(crate) mod prepare;

use std::collections::{BTreeMap, HashMap};

pub(crate) use axes::joined_title;
pub(crate) use function::formula;
pub(crate) use histogram::set_contents;
use rootscope_io::{Document, Schema, Value};
use rootscope_model::{Drawable, Layer, Theme};
use rootscope_store::blank;

use crate::{Made, Result, Shown, refuse};

#[derive(Default)]
struct Builder {
    document: Document,
    schema: Schema,
    /// The objects of the document that were read, and so may be what a layer was made of.
    stored: usize,
    /// The object that the whole plot was made of, until it has been used.
    lone: Option<Value>,
    /// What each layer has become, since it may be drawn twice.
    made: HashMap<u32, (Drawable, Value)>,
    theme: Theme,
    /// Numbered colours that the canvas shows otherwise than its file did.
    recoloured: BTreeMap<i32, [u8; 4]>,
    /// The colours that have been given numbers. Only a canvas can bring its own.
    colors: Option<BTreeMap<i32, [u8; 4]>>,
    notices: Vec<String>,
}

/// The result of a query, a fit or an operation. What needs several objects becomes a canvas.
pub(crate) fn computed(name: &str, object: &Drawable) -> Result<Made> {
    if matches!(object, Drawable::Group(_) | Drawable::Paneled(_) | Drawable::Pad(_)) {
        return canvas(
            name,
            &Shown { object: object.clone(), option: String::new(), edited: None, zooms: Vec::new() },
            None,
        );
    }
    let mut builder = Builder::default();
    let Some(root) = builder.layer(&Layer::new(object.clone(), ""))? else {
        return refuse(format!("{name} cannot be saved: ROOT has no class that Rootscope can make of it"));
    };
    set!(builder, &root, "fName" => name);
    Ok(builder.finish(root, None))
}

pub(crate) fn canvas(name: &str, shown: &Shown, stored: Option<Made>) -> Result<Made> {
    let (document, origin) = stored.map(|made| (made.document, made.origin)).unwrap_or_default();
    let (canvas, before) =
        (prepare::canvas(shown), if let Drawable::Pad(pad) = &shown.object { pad.theme.as_deref() } else { None });
    let theme = canvas.theme.as_deref().cloned().unwrap_or_default();
    let mut builder = Builder {
        schema: origin.as_ref().map(|(file, _)| file.schema().clone()).unwrap_or_default(),
        stored: document.objects().len(),
        lone: Some(document.root().value().clone()),
        recoloured: theme
            .colors
            .iter()
            .filter(|own| before.is_none_or(|before| !before.colors.contains(own)))
            .copied()
            .collect(),
        colors: Some(BTreeMap::new()),
        document,
        theme,
        ..Builder::default()
    };
    let root = builder.canvas(name, &canvas, before)?;
    Ok(builder.finish(root, origin))
}

/// The class that an object of this kind derives from, if that can be changed in place, and its name.
fn kind(object: &Drawable) -> (&'static str, Option<&str>) {
    match object {
        Drawable::Histogram(own) => ("TH1", Some(&own.name)),
        Drawable::PolyHistogram(own) => ("TH2Poly", Some(&own.base.name)),
        Drawable::Graph(own) => ("TGraph", Some(&own.name)),
        Drawable::Graph2D(own) => ("TGraph2D", Some(&own.name)),
        Drawable::Stack(own) => ("THStack", Some(&own.name)),
        Drawable::MultiGraph(own) => ("TMultiGraph", Some(&own.name)),
        Drawable::Function(own) => ("TF1", Some(&own.name)),
        Drawable::Pad(own) => ("TPad", Some(&own.name)),
        Drawable::Pave(own) => ("TPave", Some(&own.name)),
        Drawable::Ruler(_) => ("TGaxis", None),
        Drawable::Pie(own) => ("TPie", Some(&own.name)),
        _ => ("", None),
    }
}

impl Builder {
    fn finish(mut self, root: Value, origin: Option<(std::rc::Rc<rootscope_io::File>, u16)>) -> Made {
        self.document.set_root(root);
        self.notices.dedup();
        Made { document: self.document, origin, notices: self.notices }
    }

    fn blank(&mut self, class: &str) -> Result<Value> {
        Ok(blank(&mut self.document, class)?)
    }

    fn is(&self, object: &Value, base: &str) -> bool {
        self.schema.inherits(self.document.node(object).class(), base)
    }

    /// The stored object that a layer was made of, and what the model makes of that. Layers from other files have ids too.
    fn origin(&mut self, layer: &Layer) -> Option<(Value, Drawable)> {
        let by_id =
            layer.id.filter(|&id| (id as usize) < self.stored).and_then(|id| self.document.pointer(id as usize));
        let found = by_id.into_iter().chain(self.lone.clone()).find_map(|value| {
            let stored = Drawable::from_root(self.document.node(&value), &self.schema).ok()?;
            let is_alike = match (&stored, &layer.object) {
                (Drawable::Primitive(a), Drawable::Primitive(b)) => {
                    std::mem::discriminant(&a.figure) == std::mem::discriminant(&b.figure)
                }
                (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b) && kind(a) == kind(b),
            };
            is_alike.then_some((value, stored))
        })?;
        self.lone.take_if(|lone| *lone == found.0);
        Some(found)
    }

    /// Gives nothing for what cannot be saved, after a notice.
    fn layer(&mut self, layer: &Layer) -> Result<Option<Value>> {
        let known = layer.id.and_then(|id| self.made.get(&id));
        if let Some((_, value)) = known.filter(|(object, _)| *object == layer.object) {
            return Ok(Some(value.clone()));
        }
        let origin = if known.is_none() { self.origin(layer) } else { None };
        let value = match origin {
            Some((value, stored)) if stored == layer.object && self.recoloured.is_empty() => Some(value),
            _ => self.changed(layer, origin)?,
        };
        self.made.extend(layer.id.zip(value.clone()).map(|(id, value)| (id, (layer.object.clone(), value))));
        Ok(value)
    }

    fn changed(&mut self, layer: &Layer, origin: Option<(Value, Drawable)>) -> Result<Option<Value>> {
        let (base, name) = kind(&layer.object);
        let (own, stored) = origin.clone().filter(|(value, _)| base.is_empty() || self.is(value, base)).unzip();
        Ok(Some(match (&layer.object, own) {
            (Drawable::Histogram(histogram), own) => self.histogram(histogram, own, stored)?,
            (Drawable::PolyHistogram(poly), Some(own)) => self.histogram_looks(&poly.base, &own).map(|()| own)?,
            (Drawable::PolyHistogram(poly), None) => self.polygons(poly)?,
            (Drawable::Pie(pie), _) if origin.is_none() => self.pie(pie)?,
            (Drawable::Scatter(scatter), _) if origin.is_none() => self.scatter(scatter)?,
            (Drawable::Cloud(cloud), _) if origin.is_none() => self.cloud(cloud)?,
            (Drawable::PolarGrid(grid), _) if origin.is_none() => self.polar_grid(grid)?,
            (Drawable::Trail(trail), _) if origin.is_none() => self.trail(trail)?,
            (Drawable::Graph(graph), own) => self.graph(graph, own)?,
            (Drawable::Graph2D(graph), own) => self.graph_in_space(graph, own)?,
            (Drawable::Stack(all), own) => self.collection(all, own, "THStack")?,
            (Drawable::MultiGraph(all), own) => self.collection(all, own, "TMultiGraph")?,
            (Drawable::Function(function), own) => self.function(function, own)?,
            (Drawable::Pad(pad), own) => self.pad(pad, own, "TPad")?,
            (Drawable::Pave(pave), own) => return self.pave(pave, own),
            (Drawable::Primitive(primitive), own) => self.primitive(primitive, own)?,
            (Drawable::Ruler(ruler), own) => self.ruler(ruler, own)?,
            (Drawable::Palette(name), _) => self.palette(name)?,
            (object, _) => {
                let by_id =
                    layer.id.filter(|&id| (id as usize) < self.stored && matches!(object, Drawable::Unpainted(_)));
                let kept = origin.map(|(value, _)| value).or_else(|| self.document.pointer(by_id? as usize));
                let what = name.unwrap_or("a part of the plot");
                self.notices.extend(match (&kept, object) {
                    (Some(_), Drawable::Unpainted(_)) => None,
                    (Some(_), _) => Some(format!("Changes to {what} cannot be saved, so it is as it was stored.")),
                    (None, _) => {
                        Some(format!("ROOT has no class that Rootscope can make of {what}, so it is left out."))
                    }
                });
                return Ok(kept);
            }
        }))
    }

    /// Adds each layer's object with its option. A group that is unchanged stays the one object that it was.
    fn layers(&mut self, layers: &[Layer], items: &mut Vec<(Value, String)>) -> Result<()> {
        for layer in layers {
            let Drawable::Group(members) = &layer.object else {
                items.extend(self.layer(layer)?.map(|value| (value, layer.option.clone())));
                continue;
            };
            match self.origin(layer).filter(|(_, stored)| *stored == layer.object && self.recoloured.is_empty()) {
                Some((value, _)) => items.push((value, layer.option.clone())),
                None => self.layers(members, items)?,
            }
        }
        Ok(())
    }

    fn list(&mut self, class: &str, items: Vec<(Value, String)>) -> Value {
        let (objects, options): (Vec<_>, Vec<Value>) =
            items.into_iter().map(|(object, option)| (object, option.into())).unzip();
        self.document.add(class, vec![("name", class.into()), ("arr", objects.into()), ("opt", options.into())])
    }

    /// Gives an object its list of functions and boxes.
    fn attach(&mut self, owner: &Value, layers: &[Layer]) -> Result<()> {
        let mut items = Vec::new();
        self.layers(layers, &mut items)?;
        for (item, _) in &items {
            if self.document.node(item).class() == "TPaveStats" {
                set!(self, item, "fParent" => owner.clone());
            }
        }
        set!(self, owner, "fFunctions" => self.list("TList", items));
        Ok(())
    }
}
