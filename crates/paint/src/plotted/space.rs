//! The pointer on plots in three dimensions: what it finds there, and how it turns and slices them.

use std::ops::Range;

use rootscope_model::{Axis, Graph2D, Xyz};
use rootscope_scene::{Point, Rect, Solid};

use super::hit::{REACH, bin_lines, bin_range, round, sample_lines};
use super::{Hit, Plotted, Region, Source};
use crate::number::{general, readable, with_error};
use crate::{Picture, Zoom};

/// Dragging across a whole pad turns its plot this far.
const DEGREES_PER_PAD: f64 = 180.0;

/// What the pointer can find of one object. The tags are its cells or the numbers of its points.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Picks {
    /// With the mesh that is the object's.
    pub solid: Option<(Solid, usize)>,
    pub points: Vec<(Point, u32)>,
}

/// The bins that a plot can be sliced at.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Slicing {
    pub axes: Box<[Axis; 3]>,
    pub bins: [Range<usize>; 3],
    /// The axis and the bin.
    pub slice: Option<(usize, usize)>,
}

/// What a control for a slice shows.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
pub struct Slicer {
    pub plot: usize,
    pub axis: Option<usize>,
    /// The slice's place among the bins on show, from 0.
    pub step: usize,
    pub steps: usize,
    pub label: String,
}

impl Picks {
    pub const ANY_MESH: usize = usize::MAX;

    fn find(&self, at: Point) -> Option<(usize, Rect)> {
        let distance = |point: &&(Point, u32)| (point.0 - at).dot(point.0 - at);
        let near = self.points.iter().filter(|point| distance(point) <= REACH * REACH / 4.0);
        let point = near.min_by(|a, b| distance(a).total_cmp(&distance(b))).map(|&(at, tag)| (tag as usize, round(at)));
        point.or_else(|| {
            let (solid, own) = self.solid.as_ref().filter(|(solid, _)| solid.bounds.contains(at))?;
            let (mesh, tag) = solid.pick(at).filter(|&(mesh, _)| mesh == *own || *own == Self::ANY_MESH)?;
            let rect = solid.around(mesh, tag)?;
            Some((tag as usize, if rect.width() + rect.height() < 6.0 { round(rect.center()) } else { rect }))
        })
    }
}

fn point_lines(index: usize, point: Xyz, graph: Option<&Graph2D>) -> Vec<String> {
    let line = |axis: usize| {
        let bar = graph.map_or((0.0, 0.0), |graph| graph.error_bar(axis, index));
        format!("{} = {}", ["x", "y", "z"][axis], with_error(point[axis], bar))
    };
    vec![format!("point {index}"), line(0), line(1), line(2)]
}

impl Plotted {
    pub(super) fn hit_in_space(&self, at: Point) -> Option<Hit> {
        let (tag, region) = self.picks.find(at)?;
        let lines = match &self.source {
            Source::Histogram(histogram) => bin_lines(histogram, histogram.bins_of(tag)),
            Source::Function(_, samples) | Source::Samples(samples) => sample_lines(samples, samples.bins_of(tag)),
            Source::Lattice(_, columns, values) => {
                let place = columns.each_ref().map(|column| general(column[tag], 6)).join(", ");
                vec![format!("f({place}) = {}", general(values[tag], 6))]
            }
            Source::Graph2D(graph) => point_lines(tag, graph.point(tag), Some(graph)),
            Source::Trail(trail) => point_lines(tag, trail.points[tag], None),
            Source::Cloud(cloud) => {
                let more = [("colour", &cloud.colors), ("size", &cloud.sizes)].into_iter();
                let more = more.filter_map(|(name, values)| Some(format!("{name} = {}", readable(*values.get(tag)?))));
                point_lines(tag, cloud.graph.point(tag), None).into_iter().chain(more).collect()
            }
            _ => return None,
        };
        Some(Hit { lines, region })
    }
}

impl Picture {
    /// The plot in three dimensions whose pad has a point, unless a later plot covers it there.
    pub(super) fn space_at(&self, at: Point) -> Option<usize> {
        let covers = |region: &Region| {
            (region.space.is_some() || region.zoomed_with.is_some()) && region.frame.rect().contains(at)
        };
        self.regions.iter().rposition(covers).filter(|&index| self.regions[index].space.is_some())
    }

    /// Whether a drag from a point turns a plot.
    pub fn turns_at(&self, at: Point) -> bool {
        self.space_at(at).is_some() && !self.is_on_scale(at)
    }

    /// Turns the plot that was taken hold of at a point, so that its near side follows a drag.
    pub fn turn(&self, zooms: &mut Vec<Zoom>, held_at: Point, by: Point) {
        let Some((index, Some(space))) = self.space_at(held_at).map(|index| (index, self.regions[index].space)) else {
            return;
        };
        let [across, down] =
            [by.x / space.rect.width(), by.y / space.rect.height()].map(|share| share * DEGREES_PER_PAD);
        let (rise, round) = if space.system.has_values_as_radii() { (-across, down) } else { (down, across) };
        let zoom = super::gestures::zoom_of(zooms, index);
        let [theta, phi] = zoom.angles.unwrap_or(space.angles);
        let angles = [(theta + rise).clamp(-90.0, 90.0), (phi + round + 180.0).rem_euclid(360.0) - 180.0];
        if angles.iter().all(|angle| angle.is_finite()) {
            zoom.angles = Some(angles.map(|angle| (angle * 100.0).round() / 100.0));
        }
    }

    /// For the plot at a point if that can be sliced, or else for the first that can.
    pub fn slicer(&self, at: Point) -> Option<Slicer> {
        let mut plots = self.space_at(at).into_iter().chain(0..self.regions.len());
        let (plot, Slicing { axes, bins, slice }) =
            plots.find_map(|plot| Some((plot, self.regions[plot].slicing.as_ref()?)))?;
        Some(match *slice {
            Some((axis, bin)) => {
                let (step, label) = (bin - bins[axis].start, bin_range(&axes[axis], bin));
                Slicer { plot, axis: Some(axis), step, steps: bins[axis].len(), label }
            }
            None => Slicer { plot, axis: None, step: 0, steps: 0, label: String::new() },
        })
    }

    /// Slices a plot across an axis, at a step or else in the middle. Without an axis, it is whole again.
    pub fn slice(&self, zooms: &mut Vec<Zoom>, plot: usize, axis: Option<usize>, step: Option<usize>) {
        let Some(Slicing { axes, bins, .. }) = self.regions.get(plot).and_then(|region| region.slicing.as_ref()) else {
            return;
        };
        super::gestures::zoom_of(zooms, plot).slice = axis.filter(|&axis| axis < 3).map(|axis| {
            let step = step.unwrap_or(bins[axis].len() / 2).min(bins[axis].len() - 1);
            [axis as f64, axes[axis].center(bins[axis].start + step)]
        });
        super::gestures::tidy(zooms);
    }
}
