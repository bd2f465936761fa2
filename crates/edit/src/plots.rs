//! What all things with axes have in common.

use std::sync::Arc;

use rootscope_model::{Axis, Drawable, Framing, Graph, Histogram, Layer, Style};

pub(crate) struct Plot<'a> {
    pub name: &'a str,
    pub title: &'a mut String,
    pub axes: &'a mut [Axis; 3],
    pub style: Option<&'a mut Style>,
    pub attached: Option<&'a mut Vec<Layer>>,
    /// It has a z axis, or a palette.
    pub has_depth: bool,
    pub levels: Option<&'a mut Option<usize>>,
}

impl<'a> Plot<'a> {
    pub fn of(object: &'a mut Drawable) -> Option<Self> {
        Some(match object {
            Drawable::Histogram(histogram) => Self::of_histogram(Arc::make_mut(histogram)),
            Drawable::PolyHistogram(own) => {
                Self { has_depth: true, ..Self::of_histogram(&mut Arc::make_mut(own).base) }
            }
            Drawable::Graph(graph) => Self::of_graph(Arc::make_mut(graph)),
            Drawable::Scatter(own) => {
                let own = Arc::make_mut(own);
                Self { has_depth: !own.colors.is_empty(), ..Self::of_graph(&mut own.graph) }
            }
            Drawable::Stack(own) | Drawable::MultiGraph(own) => {
                let own = Arc::make_mut(own);
                let is_map = |layer: &Layer| matches!(&layer.object, Drawable::Histogram(map) if map.dimensions > 1);
                let has_depth = own.members.first().is_some_and(is_map);
                Self { attached: Some(&mut own.attached), has_depth, ..Self::framed(&own.name, &mut own.framing) }
            }
            Drawable::Function(own) => {
                let own = Arc::make_mut(own);
                let (style, has_depth, levels) =
                    (Some(&mut own.style), own.domain.len() > 1, Some(&mut own.level_count));
                Self { style, has_depth, levels, ..Self::framed(&own.name, &mut own.framing) }
            }
            Drawable::Graph2D(own) => Self::in_space(Arc::make_mut(own)),
            Drawable::Cloud(own) => Self::in_space(&mut Arc::make_mut(own).graph),
            _ => return None,
        })
    }

    fn of_histogram(own: &'a mut Histogram) -> Self {
        let Histogram { name, title, axes, style, attached, level_count, dimensions, .. } = own;
        let (style, attached, levels) = (Some(style), Some(attached), Some(level_count));
        Self { name, title, axes, style, attached, has_depth: *dimensions > 1, levels }
    }

    fn of_graph(Graph { name, framing, style, attached, .. }: &'a mut Graph) -> Self {
        Self { style: Some(style), attached: Some(attached), ..Self::framed(name, framing) }
    }

    fn in_space(own: &'a mut rootscope_model::Graph2D) -> Self {
        let (style, attached) = (Some(&mut own.style), Some(&mut own.attached));
        Self { style, attached, has_depth: true, ..Self::framed(&own.name, &mut own.framing) }
    }

    fn framed(name: &'a str, Framing { title, axes, .. }: &'a mut Framing) -> Self {
        Self { name, title, axes, style: None, attached: None, has_depth: false, levels: None }
    }
}

/// The word for its kind in addresses, if it has axes.
pub(crate) fn kind(object: &Drawable) -> Option<&'static str> {
    Some(match object {
        Drawable::Histogram(_) | Drawable::PolyHistogram(_) => "histogram",
        Drawable::Graph(_) | Drawable::Scatter(_) | Drawable::Graph2D(_) | Drawable::Cloud(_) => "graph",
        Drawable::Stack(_) => "stack",
        Drawable::MultiGraph(_) => "multigraph",
        Drawable::Function(_) => "function",
        _ => return None,
    })
}

/// Visits the things with axes that a pad draws, but not their members, nor a lower panel.
pub(crate) fn each(layers: &mut [Layer], visit: &mut dyn FnMut(&mut Drawable)) {
    fn within(object: &mut Drawable, visit: &mut dyn FnMut(&mut Drawable)) {
        match object {
            Drawable::Group(layers) => each(layers, visit),
            Drawable::Paneled(panels) => within(&mut Arc::make_mut(panels)[0], visit),
            _ if kind(object).is_some() => visit(object),
            _ => {}
        }
    }
    layers.iter_mut().for_each(|layer| within(&mut layer.object, visit));
}

/// Ways to draw it.
pub(crate) fn usual_options(object: &Drawable) -> &'static [&'static str] {
    const MAPS: &[&str] =
        &["colz", "col", "box", "cont1", "cont4 z", "text", "scat", "arr", "candle", "violin", "lego2", "surf1"];
    match object {
        Drawable::Histogram(own) if own.dimensions == 1 => {
            &["hist", "e", "e1", "e2", "e3", "p", "l", "c", "bar", "hbar", "text"]
        }
        Drawable::Histogram(own) if own.dimensions == 3 => &["scat", "box", "box1", "box2 z", "iso"],
        Drawable::Function(own) if own.domain.len() == 1 => &["l", "c", "p"],
        Drawable::Histogram(_) | Drawable::PolyHistogram(_) | Drawable::Function(_) => MAPS,
        Drawable::Graph(_) | Drawable::MultiGraph(_) => &["p", "l", "lp", "c", "pz", "b", "f", "2", "3"],
        Drawable::Stack(_) => &["hist", "nostack", "nostack e1", "nostackb", "pads"],
        Drawable::Graph2D(_) => &["p", "pcol", "tri1", "surf1", "colz", "cont5"],
        _ => &[],
    }
}
