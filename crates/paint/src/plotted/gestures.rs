//! What dragging, stretching and resetting do to the zooms of a picture's plots.

use rootscope_scene::{Point, Rect};

use crate::{Picture, Region, Scale, Zoom};

/// How far outside the frame or the palette the pointer still counts as on its axis.
const AXIS_REACH: f64 = 45.0;
/// The same for an axis in space, outwards and inwards.
const SLANT_REACH: [f64; 2] = [32.0, 4.0];
/// A drag shorter than this is a click.
const SHORTEST_DRAG: f64 = 4.0;

/// What a gesture has taken hold of.
struct Grip<'a> {
    region: &'a Region,
    /// The frame, or the palette's bar.
    rect: Rect,
    /// Of x (0), y (1) and z (2).
    axes: &'static [usize],
    is_inside: bool,
    /// The ends of an axis in space.
    slant: Option<[Point; 2]>,
}

/// One scale within a grip.
struct Held {
    axis: usize,
    scale: Scale,
    /// The unit vector that its pixels are counted along.
    direction: Point,
    /// The region that keeps its zoom.
    owner: usize,
}

impl Grip<'_> {
    fn held(&self, axes: &[usize]) -> Vec<Held> {
        let hold = |&axis: &usize| {
            let along = |upright: bool| Point::new(f64::from(!upright), f64::from(upright));
            let (scale, direction) = match (self.region.space, self.slant) {
                (Some(space), Some(ends)) => {
                    let direction = (ends[1] - ends[0]).unit();
                    (space.scales[axis].moved_to(ends.map(|end| end.dot(direction))), direction)
                }
                _ if axis == 2 => self.region.palette.map(|(bar, scale)| {
                    (scale, along(scale.ends.contains(&bar.top) && scale.ends.contains(&bar.bottom)))
                })?,
                _ => (*self.region.frame.scale(axis), along(axis == 1)),
            };
            Some(Held { axis, scale, direction, owner: self.region.zoomed_with?[axis] })
        };
        axes.iter().filter_map(hold).collect()
    }
}

impl Held {
    fn of(&self, point: Point) -> f64 {
        point.dot(self.direction)
    }

    fn range<'a>(&self, zooms: &'a mut Vec<Zoom>) -> &'a mut Option<[f64; 2]> {
        zoom_of(zooms, self.owner).along(self.axis)
    }

    /// Whether it is more along the screen's height than its width.
    fn is_upright(&self) -> bool {
        self.direction.y.abs() > self.direction.x.abs()
    }
}

pub(super) fn zoom_of(zooms: &mut Vec<Zoom>, plot: usize) -> &mut Zoom {
    zooms.resize(zooms.len().max(plot + 1), Zoom::default());
    &mut zooms[plot]
}

/// Plots at the end that are not zoomed need no entry.
pub(super) fn tidy(zooms: &mut Vec<Zoom>) {
    while zooms.pop_if(|last| *last == Zoom::default()).is_some() {}
}

impl Picture {
    pub(super) fn is_on_scale(&self, at: Point) -> bool {
        self.grip(at).is_some()
    }

    /// The palette or an axis of a plot in three dimensions.
    fn grip_in_space<'a>(region: &'a Region, at: Point) -> Option<Grip<'a>> {
        if let Some((rect, _)) =
            region.palette.filter(|(bar, _)| Rect { right: bar.right + AXIS_REACH, ..*bar }.contains(at))
        {
            return Some(Grip { region, rect, axes: &[2], is_inside: false, slant: None });
        }
        let space = region.space?;
        let near = space.axes.into_iter().zip([&[0], &[1], &[2]]).filter_map(|(ends, axes)| {
            let [start, end] = ends?;
            let (along, length) = ((end - start).unit(), (end - start).length());
            let outwards = along.left() * along.left().dot(start - space.point([0.5; 3])).signum();
            let distance = (at - start).dot(outwards);
            let is_beside = (-SLANT_REACH[1]..=SLANT_REACH[0]).contains(&distance)
                && (0.0..=length).contains(&(at - start).dot(along));
            is_beside.then_some((distance, Grip { region, rect: space.rect, axes, is_inside: false, slant: ends }))
        });
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, grip)| grip)
    }

    fn grip(&self, at: Point) -> Option<Grip<'_>> {
        if let Some(plot) = self.space_at(at) {
            return Self::grip_in_space(&self.regions[plot], at);
        }
        let regions =
            || self.regions.iter().rev().filter(|region| region.zoomed_with.is_some() && region.space.is_none());
        let grip = |region, rect, reach: Rect, axes, is_inside| {
            reach.contains(at).then_some(Grip { region, rect, axes, is_inside, slant: None })
        };
        let inside = regions().find_map(|region| {
            let axes: &[usize] = match region.frame.contents_axis {
                Some(0) => &[1],
                Some(_) => &[0],
                None => &[0, 1],
            };
            let in_palette = region.palette.and_then(|(bar, _)| grip(region, bar, bar, &[2], false));
            in_palette.or(grip(region, region.frame.rect(), region.frame.rect(), axes, true))
        });
        let beside = regions().flat_map(|region| {
            let (rect, reach) = (region.frame.rect(), AXIS_REACH);
            [
                region
                    .palette
                    .and_then(|(bar, _)| grip(region, bar, Rect { right: bar.right + reach, ..bar }, &[2], false)),
                grip(region, rect, Rect { bottom: rect.bottom + reach, ..rect }, &[0], false),
                grip(region, rect, Rect { left: rect.left - reach, ..rect }, &[1], false),
            ]
        });
        let distance = |grip: &Grip| (grip.rect.clamp(at) - at).length();
        inside.or_else(|| beside.flatten().min_by(|a, b| distance(a).total_cmp(&distance(b))))
    }

    fn dragged(&self, from: Point, to: Point) -> Option<(Rect, Vec<Held>)> {
        let grip = self.grip(from)?;
        let (drag, mut selected) = (Rect::between(grip.rect.clamp(from), grip.rect.clamp(to)), grip.rect);
        let mut held = grip.held(grip.axes);
        held.retain(|held| (held.of(grip.rect.clamp(to)) - held.of(grip.rect.clamp(from))).abs() >= SHORTEST_DRAG);
        for held in &held {
            match grip.slant {
                Some([start, end]) => {
                    let foot = |at: Point| {
                        start + held.direction * (held.of(at) - held.of(start)).clamp(0.0, (end - start).length())
                    };
                    selected = Rect::between(foot(from), foot(to)).grown(SHORTEST_DRAG);
                }
                None if held.is_upright() => (selected.top, selected.bottom) = (drag.top, drag.bottom),
                None => (selected.left, selected.right) = (drag.left, drag.right),
            }
        }
        (!held.is_empty()).then_some((selected, held))
    }

    /// What a drag selects, if anything.
    pub fn selection(&self, from: Point, to: Point) -> Option<Rect> {
        self.dragged(from, to).map(|(rect, _)| rect)
    }

    pub fn zoom_to_selection(&self, zooms: &mut Vec<Zoom>, from: Point, to: Point) {
        for held in self.dragged(from, to).into_iter().flat_map(|(_, held)| held) {
            let [low, high] = held.scale.between(held.of(from), held.of(to));
            if low < high {
                *held.range(zooms) = Some([low, high]);
            }
        }
    }

    /// Stretches the ranges about a point, by one factor for those that lie across and one for those that stand up.
    pub fn stretch(&self, zooms: &mut Vec<Zoom>, at: Point, factors: [f64; 2]) {
        for held in self.grip(at).into_iter().flat_map(|grip| grip.held(grip.axes)) {
            let (range, factor) = (held.range(zooms), factors[usize::from(held.is_upright())]);
            if factor != 1.0 && factor.is_normal() && factor > 0.0 {
                *range = held.scale.stretched(*range, held.of(at), factor);
            }
        }
        tidy(zooms);
    }

    /// Moves the zoomed ranges that were taken hold of at a point.
    pub fn pan(&self, zooms: &mut Vec<Zoom>, held_at: Point, by: Point) {
        let grip = self.grip(held_at);
        for held in grip.into_iter().flat_map(|grip| grip.held(if grip.is_inside { &[0, 1] } else { grip.axes })) {
            let range = held.range(zooms);
            *range = held.scale.panned(*range, held.of(by));
        }
        tidy(zooms);
    }

    /// Undoes the zoom of the axis or the plot at a point; away from them, of all plots. A slice stays.
    pub fn reset(&self, zooms: &mut Vec<Zoom>, at: Point) {
        if let Some(plot) = self.space_at(at).filter(|_| self.turns_at(at)) {
            let zoom = zoom_of(zooms, plot);
            *zoom = Zoom { slice: zoom.slice, ..Zoom::default() };
            return tidy(zooms);
        }
        let Some(grip) = self.grip(at) else { return zooms.clear() };
        grip.held(if grip.is_inside { &[0, 1, 2] } else { grip.axes })
            .iter()
            .for_each(|held| *held.range(zooms) = None);
        tidy(zooms);
    }

    /// Gives one plot new ranges, and says whether there is such a plot and it can be zoomed.
    pub fn zoom_plot(&self, zooms: &mut Vec<Zoom>, plot: usize, mut ranges: Zoom) -> bool {
        let Some(owners) = self.regions.get(plot).and_then(|region| region.zoomed_with) else { return false };
        zooms.resize(zooms.len().max(self.regions.len()), Zoom::default());
        for (axis, owner) in owners.into_iter().enumerate() {
            *zooms[owner].along(axis) = *ranges.along(axis);
        }
        (zooms[plot].angles, zooms[plot].slice) = (ranges.angles, ranges.slice);
        tidy(zooms);
        true
    }
}
