//! Plots in three dimensions, or more. Their painters work in shares, from 0 to 1, of the three axes.

mod builder;
mod cage;
mod cube;
mod iso;
mod lego;
mod parallel;
mod points;
mod relief;
mod surface;
mod trails;
mod triangles;
mod view;

use std::sync::Arc;

pub(crate) use builder::Kept;
pub(crate) use relief::{Pile, wanted as is_relief};
use rootscope_model::{Bins, Drawable, Function, Histogram, Style};
pub(crate) use view::{Space, System};

use crate::options::Options;
use crate::pad::Pad;
use crate::plotted::Picks;

pub(crate) enum Job<'a> {
    Relief(Pile<'a>),
    Cube(&'a Histogram, Style),
    Shell(&'a Arc<Function>, Style),
    Object(&'a Drawable),
}

/// For histograms: the bins that were chosen, and what the pointer can find of each.
pub(crate) type Painted = ([Option<Bins>; 3], Vec<Picks>);

pub(crate) type Painter = fn(&mut Pad, Job, &Options) -> Painted;

/// A pad has this as a pointer or not at all, so that a program that only paints flat is linked without it.
pub(crate) fn painter(pad: &mut Pad, job: Job, options: &Options) -> Painted {
    match job {
        Job::Relief(pile) => return relief::paint(pad, pile, options),
        Job::Cube(histogram, style) => return cube::paint(pad, histogram, style, options),
        Job::Shell(function, style) => cube::paint_function(pad, function, style, options),
        Job::Object(Drawable::Graph2D(graph)) => triangles::paint(pad, graph, options),
        Job::Object(Drawable::Cloud(cloud)) => points::paint_cloud(pad, cloud, options),
        Job::Object(Drawable::Trail(trail)) => trails::paint(pad, trail, options),
        Job::Object(Drawable::MultiGraph(graphs)) => trails::paint_graphs(pad, graphs, options),
        Job::Object(Drawable::Parallel(rows)) => parallel::paint(pad, rows, options),
        Job::Object(_) => {}
    }
    Painted::default()
}

pub(crate) fn paint(pad: &mut Pad, job: Job, options: &Options) -> Painted {
    pad.needs_space = true;
    pad.space_painter.map(|painter| painter(pad, job, options)).unwrap_or_default()
}
