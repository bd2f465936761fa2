//! The box round a plot: its walls behind, and its edges and axes in front.

use rootscope_model::{Axis, Color, LineStyle, Xyz};
use rootscope_scene::{Path, Point};

use super::view::{Space, System};
use crate::Scale;
use crate::axis::Placed;
use crate::options::Options;
use crate::pad::Pad;

/// An axis that is seen nearly end on has no room for labels. In pixels.
const SHORTEST_AXIS: f64 = 20.0;
/// The distance of a title that does not say, as a factor on the usual one.
const TITLE_OFFSET: f64 = 1.5;

pub(super) struct Cage<'a> {
    pub space: Space,
    /// Nothing if the box is that of an earlier plot.
    axes: Option<[Option<&'a Axis>; 3]>,
    options: &'a Options,
}

/// How a box sits in its pad.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    /// Within the margins, with lines on its walls.
    Framed,
    /// With room to turn, and with or without those lines.
    Loose { ruled: bool },
}

impl Pad {
    pub(crate) fn space(&self) -> Option<Space> {
        self.regions[self.here.region?].space
    }

    /// Scales for ranges of x, y and z, as far as the user has not zoomed them.
    pub(super) fn scales(&self, ranges: [[f64; 2]; 3]) -> [Scale; 3] {
        let mut zoom = self.zoom();
        [0, 1, 2].map(|axis| Scale::new(ranges[axis], self.here.log[axis], [0.0, 1.0]).showing(*zoom.along(axis)))
    }
}

impl<'a> Cage<'a> {
    /// Paints what is behind a plot. One that is drawn with `same` takes the box that is there.
    pub fn open(
        pad: &mut Pad,
        scales: [Scale; 3],
        axes: [Option<&'a Axis>; 3],
        fit: Fit,
        options: &'a Options,
    ) -> Self {
        if let Some(space) = pad.space().filter(|_| options.same) {
            return Self { space, axes: None, options };
        }
        let stored = [0, 1].map(|index| pad.overall.angles[index].unwrap_or(pad.here.model.angles[index]));
        let (angles, fitted) = (pad.zoom().angles.unwrap_or(stored), (fit == Fit::Framed).then(|| pad.frame_rect()));
        let scales = scales.map(|scale| scale.moved_to([0.0, 1.0]));
        let (mut space, frame) = Space::new(scales, options.system, angles, pad.here.rect, fitted);
        if space.system == System::Cartesian && !options.no_axes {
            let ends = axis_ends(&space);
            let is_drawn =
                |index: usize| axes[index].is_some() && (ends[index][1] - ends[index][0]).length() >= SHORTEST_AXIS;
            space.axes = [0, 1, 2].map(|index| is_drawn(index).then_some(ends[index]));
        }
        pad.set_frame(frame, true);
        if let Some(region) = pad.here.region {
            pad.regions[region].space = Some(space);
        }
        let cage = Self { space, axes: Some(axes), options };
        if space.system == System::Cartesian && !options.no_back {
            cage.paint_back(pad, fit);
        }
        pad.here.first_item = pad.scene.items.len();
        cage
    }

    pub fn is_new(&self) -> bool {
        self.axes.is_some()
    }

    /// The shares of z that have labels.
    pub fn levels(&self, pad: &Pad) -> Vec<f64> {
        let (scale, Some([.., Some(axis)])) = (&self.space.scales[2], self.axes) else { return Vec::new() };
        let ends = [Point::default(), Point::new(0.0, -pad.here.rect.height())];
        Placed::new(ends, scale, axis).labelled(pad).map(|value| scale.pixel(value)).collect()
    }

    /// The upright edges of the two walls that meet at the near or the far corner, from left to right or back.
    fn walls(&self, near: bool) -> [[f64; 2]; 3] {
        let [x, y, _] = self.space.near_ends().map(|end| (end ^ usize::from(!near)) as f64);
        [[1.0 - x, y], [x, y], [x, 1.0 - y]]
    }

    fn outline(&self, pad: &mut Pad, edges: [[f64; 2]; 3]) {
        let (mut path, point) = (Path::default(), |[x, y]: [f64; 2], z| self.space.point([x, y, z]));
        edges.into_iter().for_each(|edge| path.line(point(edge, 0.0), point(edge, 1.0)));
        [0.0, 1.0].into_iter().for_each(|z| path.polyline(edges.map(|edge| point(edge, z))));
        pad.path(path, pad.here.model.frame.style.line);
    }

    fn paint_back(&self, pad: &mut Pad, fit: Fit) {
        let (edges, point) = (self.walls(false), |[x, y]: [f64; 2], z| self.space.point([x, y, z]));
        if fit == Fit::Framed {
            let around = edges
                .map(|edge| point(edge, 0.0))
                .into_iter()
                .chain(edges.map(|edge| point(edge, 1.0)).into_iter().rev());
            pad.fill_path(Path::around(around), pad.here.model.frame.style.fill);
        }
        if fit != (Fit::Loose { ruled: false }) {
            let mut rules = Path::default();
            self.levels(pad).into_iter().for_each(|z| rules.polyline(edges.map(|edge| point(edge, z))));
            pad.path(rules, LineStyle { color: Color::BLACK, dash: 3, width: 1 });
        }
        self.outline(pad, edges);
    }

    /// Paints what is in front of the plot.
    pub fn close(&self, pad: &mut Pad) {
        let Some(axes) = self.axes.filter(|_| self.space.system == System::Cartesian) else { return };
        if !self.options.no_front {
            self.outline(pad, self.walls(true));
        }
        let middle = self.space.point([0.5; 3]);
        for (index, (axis, ends)) in axes.into_iter().zip(self.space.axes).enumerate() {
            let (Some(axis), Some(ends)) = (axis, ends) else { continue };
            let mut style = axis.style.clone();
            style.title_offset = if style.title_offset == 0.0 { TITLE_OFFSET } else { style.title_offset };
            style.label_offset += if index < 2 { style.tick_length } else { 0.0 };
            // The names of bins are put three times as far.
            style.label_offset /= if axis.labels.is_empty() { 1.0 } else { 3.0 };
            let is_outside_left = (ends[1] - ends[0]).left().dot(ends[0] - middle) > 0.0;
            let (scale, letters) = (self.space.scales[index], if is_outside_left { "+=" } else { "-=" }.into());
            let first = pad.next_item();
            Placed { style: &style, scale, letters, ..Placed::new(ends, &scale, axis) }.paint(pad);
            pad.mark(first, crate::Piece::Axis(index, scale.range()));
        }
    }
}

/// x and y run along the edges that meet lowest in the picture, and z along the leftmost.
fn axis_ends(space: &Space) -> [[Point; 2]; 3] {
    let [right, up, _] = space.directions.map(|direction| direction.map(|part| f64::from(part < 0.0)));
    let low = if space.angles[0].abs() < 1e-9 { space.near_ends().map(|end| end as f64) } else { up };
    let ends = |place: &dyn Fn(f64) -> Xyz| [0.0, 1.0].map(|share| space.point(place(share)));
    [ends(&|x| [x, low[1], 0.0]), ends(&|y| [low[0], y, 0.0]), ends(&|z| [right[0], right[1], z])]
}
