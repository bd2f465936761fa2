//! Graphs of all kinds, and the collections of graphs and of histograms.

mod animation;
mod classes;
mod contours;
mod curves;
mod division;
mod errors;
mod frames;
mod members;
mod points;
mod polar;
mod smoothing;
mod surfaces;

use std::cell::RefMut;
use std::sync::Arc;

pub(super) use contours::publish as publish_contours;
pub(super) use curves::area;
pub(crate) use members::members;
use points::{Kind, Points};
use rootscope_model::Graph;

use super::histograms::{functions_of, install, words};
use super::*;

pub(super) const TABLES: &[&Table] = &[
    &classes::GRAPH,
    &curves::POINTS,
    &curves::CURVE,
    &frames::FRAME,
    &frames::FUNCTIONS,
    &errors::ERRORS,
    &errors::SYMMETRIC,
    &errors::ASYMMETRIC,
    &division::DIVISION,
    &errors::BENT,
    &errors::MULTIPLE,
    &classes::CUT,
    &polar::POLAR,
    &polar::GRID,
    &classes::SCATTER,
    &surfaces::SURFACE,
    &surfaces::SYMMETRIC,
    &surfaces::ASYMMETRIC,
    &surfaces::CLOUD,
    &members::MULTIGRAPH,
    &members::STACK,
    &smoothing::SMOOTHER,
    &animation::ANIMATION,
];

fn this(c: &Machine) -> Result<RefMut<'_, Points>> {
    c.edit()
}

/// A new object of a class such as "TGraphErrors".
pub(crate) fn make(c: &mut Machine, class: &str, mut graph: Graph) -> Result<Ref> {
    let attached = std::mem::take(&mut graph.attached);
    let object = c.make(class, Points::of_graph(Kind::of(class), graph))?;
    histograms::attach(c, object, attached)
}

/// A graph of any kind or a multigraph, without what is drawn with it.
pub(crate) fn read(c: &mut Machine, object: Ref) -> Result<Drawable> {
    if c.inherits(object, "TMultiGraph") {
        return members::portrait(c, object);
    }
    let framing = frames::framing(c, object)?;
    Ok(c.get_at::<Points>(object)?.drawable(framing, Vec::new()))
}

/// The points and the errors of a TGraph.
pub(crate) fn graph(c: &Machine, object: Ref) -> Result<Graph> {
    Ok(c.get_at::<Points>(object)?.graph())
}

/// The TCutG of that name.
pub(crate) fn cut_named(c: &mut Machine, name: &str) -> Result<Graph> {
    let specials = collections::global_list(c, "Specials")?;
    match collections::find(c, specials, name)? {
        Some(cut) => graph(c, cut),
        None => fail!("There is no TCutG named \"{name}\""),
    }
}

pub(super) fn revive(c: &mut Machine, class: &str, object: Drawable) -> Result<Ref> {
    let fallback = |c: &mut Machine, other: &'static str| {
        if c.has_class(class) && class.starts_with("TGraph") || class == "TCutG" { class } else { other }
    };
    match object {
        Drawable::Graph(graph) => {
            let class = fallback(c, if graph.y_errors.is_some() { "TGraphAsymmErrors" } else { "TGraph" });
            let object = make(c, class, Arc::unwrap_or_clone(graph))?;
            if class == "TCutG" { classes::enlist_cut(c, object) } else { Ok(object) }
        }
        Drawable::Graph2D(graph) => {
            let class = fallback(c, "TGraph2D");
            let object = c.make(class, Points::of_surface(Kind::of(class), &graph))?;
            histograms::attach(c, object, graph.attached.clone())
        }
        Drawable::Scatter(scatter) => c.make("TScatter", Points::of_scatter(Arc::unwrap_or_clone(scatter))),
        Drawable::MultiGraph(all) => members::revive(c, "TMultiGraph", Arc::unwrap_or_clone(all)),
        Drawable::Stack(all) => members::revive(c, "THStack", Arc::unwrap_or_clone(all)),
        _ => fail!("A macro cannot use a stored {class}"),
    }
}
