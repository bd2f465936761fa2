//! What dragging, stretching and resetting do to the zooms of a picture's plots.

use rootscope_scene::{Point, Rect};

use crate::{Picture, Region, Scale, Zoom};

/// How far outside the frame or the palette the pointer still counts as on its axis.
const AXIS_REACH: f64 = 45.0;
/// A drag shorter than this is a click.
const SHORTEST_DRAG: f64 = 4.0;

/// What a gesture has taken hold of.
struct Grip<'a> {
    region: &'a Region,
    /// The frame, or the palette's bar.
    rect: Rect,
    /// Of x (0), y (1) and the palette (2).
    axes: &'static [usize],
    is_inside: bool,
}

/// One scale within a grip.
struct Held {
    axis: usize,
    scale: Scale,
    /// Along the screen's width (0) or height (1).
    direction: usize,
    /// The region that keeps its zoom.
    owner: usize,
}

impl Grip<'_> {
    fn held(&self, axes: &[usize]) -> Vec<Held> {
        let hold = |&axis: &usize| {
            let (scale, direction) = match axis {
                2 => self.region.palette.map(|(bar, scale)| {
                    (scale, usize::from(scale.ends.contains(&bar.top) && scale.ends.contains(&bar.bottom)))
                })?,
                _ => (*self.region.frame.scale(axis), axis),
            };
            Some(Held { axis, scale, direction, owner: self.region.zoomed_with?[axis] })
        };
        axes.iter().filter_map(hold).collect()
    }
}

impl Held {
    fn of(&self, point: Point) -> f64 {
        [point.x, point.y][self.direction]
    }

    fn range<'a>(&self, zooms: &'a mut Vec<Zoom>) -> &'a mut Option<[f64; 2]> {
        zooms.resize(zooms.len().max(self.owner + 1), Zoom::default());
        zooms[self.owner].along(self.axis)
    }
}

/// Plots at the end that are not zoomed need no entry.
fn tidy(zooms: &mut Vec<Zoom>) {
    while zooms.pop_if(|last| *last == Zoom::default()).is_some() {}
}

impl Picture {
    fn grip(&self, at: Point) -> Option<Grip<'_>> {
        let regions = || self.regions.iter().rev().filter(|region| region.zoomed_with.is_some());
        let grip = |region, rect, reach: Rect, axes, is_inside| {
            reach.contains(at).then_some(Grip { region, rect, axes, is_inside })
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
        held.retain(|held| [drag.width(), drag.height()][held.direction] >= SHORTEST_DRAG);
        for held in &held {
            match held.direction {
                0 => (selected.left, selected.right) = (drag.left, drag.right),
                _ => (selected.top, selected.bottom) = (drag.top, drag.bottom),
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
            let (range, factor) = (held.range(zooms), factors[held.direction]);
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

    /// Undoes the zoom of the axis or the plot at a point; away from them, of all plots.
    pub fn reset(&self, zooms: &mut Vec<Zoom>, at: Point) {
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
        tidy(zooms);
        true
    }
}
