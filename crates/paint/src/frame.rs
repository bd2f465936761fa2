//! The frame's two scales, which map values to pixels and back, and zooming within them.

use rootscope_model::Xy;
use rootscope_scene::{Point, Rect};
use serde::{Deserialize, Serialize};

/// The ranges that the user has chosen. An axis without one shows its whole range.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Zoom {
    pub x: Option<[f64; 2]>,
    pub y: Option<[f64; 2]>,
    /// Of the third axis, or else of the palette.
    pub z: Option<[f64; 2]>,
    /// Theta and phi of a plot in three dimensions, in degrees.
    pub angles: Option<[f64; 2]>,
    /// The number of the axis that a histogram of three dimensions is sliced across, and the value on it.
    pub slice: Option<[f64; 2]>,
}

impl Zoom {
    /// The range of x (0), y (1) or z (2).
    pub fn along(&mut self, axis: usize) -> &mut Option<[f64; 2]> {
        match axis {
            0 => &mut self.x,
            1 => &mut self.y,
            _ => &mut self.z,
        }
    }
}

/// Maps a range of values onto a range of pixels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scale {
    pub min: f64,
    pub max: f64,
    pub log: bool,
    /// The pixels of `min` and `max`.
    pub(crate) ends: [f64; 2],
    /// The range without any zoom.
    pub(crate) whole: [f64; 2],
    origin: f64,
    pixels_per_unit: f64,
}

impl Scale {
    /// A scale for `range`, which is first made finite, wide enough to divide, and on a log scale positive.
    pub(crate) fn new(range: [f64; 2], log: bool, ends: [f64; 2]) -> Self {
        let [min, max] = range.map(|end| if end.is_nan() { 0.0 } else { end.clamp(-1e300, 1e300) });
        let max = if log && max < 1e-290 { 1.0 } else { max };
        let min = if log && min <= 0.0 { max / 1000.0 } else { min };
        let (min, max) = match max - min {
            span if span > 1e-13 * min.abs() && span > 1e-300 => (min, max),
            span if span > 0.0 && min.abs() > 1e-280 => (min - 1e-13 * min.abs(), max + 1e-13 * min.abs()),
            _ if log => (min / 2.0, min * 2.0),
            _ => (min, min + (1e-6 * min.abs()).max(1.0)),
        };
        let mut scale = Self { min, max, log, ends, whole: [min, max], origin: 0.0, pixels_per_unit: 0.0 };
        scale.origin = scale.linear(min);
        scale.pixels_per_unit = (ends[1] - ends[0]) / (scale.linear(max) - scale.origin).max(f64::MIN_POSITIVE);
        scale
    }

    /// The same scale, showing only `range`.
    pub(crate) fn showing(self, range: Option<[f64; 2]>) -> Self {
        let Some([low, high]) = range else { return self };
        let low = if self.log && low <= 0.0 && self.min < high { self.min } else { low };
        Self { whole: self.whole, ..Self::new([low, high], self.log, self.ends) }
    }

    /// The same values on other pixels.
    pub(crate) fn moved_to(self, ends: [f64; 2]) -> Self {
        Self { whole: self.whole, ..Self::new([self.min, self.max], self.log, ends) }
    }

    pub(crate) fn range(&self) -> [f64; 2] {
        [self.min, self.max]
    }

    #[inline]
    fn linear(&self, value: f64) -> f64 {
        match self.log {
            true if value <= 0.0 => -400.0,
            true => value.log10(),
            false => value,
        }
    }

    fn value_of_linear(&self, linear: f64) -> f64 {
        if self.log { 10f64.powf(linear) } else { linear }
    }

    /// What is not positive lies far below the start of a log scale.
    #[inline]
    pub fn pixel(&self, value: f64) -> f64 {
        self.ends[0] + (self.linear(value) - self.origin) * self.pixels_per_unit
    }

    pub fn value(&self, pixel: f64) -> f64 {
        self.value_of_linear(self.origin + (pixel - self.ends[0]) / self.pixels_per_unit)
    }

    /// The range between two pixels.
    pub fn between(&self, a: f64, b: f64) -> [f64; 2] {
        let [a, b] = [a, b].map(|pixel| self.value(pixel).clamp(self.min, self.max));
        [a.min(b), a.max(b)]
    }

    /// Stretches the `current` zoom by `factor` about a pixel. Gives no range once that takes in everything.
    /// The zoom is used, not the range on show, which whole bins would keep from ever moving.
    pub fn stretched(&self, current: Option<[f64; 2]>, pixel: f64, factor: f64) -> Option<[f64; 2]> {
        let current = current.filter(|[low, _]| !self.log || *low > 0.0);
        let [low, high] = current.unwrap_or([self.min, self.max]).map(|end| self.linear(end));
        let [floor, ceiling] = self.whole.map(|end| self.linear(end));
        let share = ((pixel - self.ends[0]) / (self.ends[1] - self.ends[0])).clamp(0.0, 1.0);
        let span = ((high - low) * factor).max(1e-11 * low.abs().max(high.abs()));
        if span >= (ceiling - floor) * (1.0 - 1e-9) {
            return None;
        }
        let start = (low + share * (high - low - span)).clamp(floor, ceiling - span);
        Some([start, start + span].map(|end| self.value_of_linear(end)))
    }

    /// Moves the `current` zoom so that its contents follow a drag of this many pixels, up to the ends of the axis.
    pub fn panned(&self, current: Option<[f64; 2]>, pixels: f64) -> Option<[f64; 2]> {
        let [low, high] = current.filter(|[low, _]| !self.log || *low > 0.0)?.map(|end| self.linear(end));
        let [floor, ceiling] = self.whole.map(|end| self.linear(end));
        let shift = -pixels * (high - low) / (self.ends[1] - self.ends[0]);
        let shift = shift.min((ceiling - high).max(0.0)).max((floor - low).min(0.0));
        Some([low, high].map(|end| self.value_of_linear(end + shift)))
    }
}

/// The area inside the axes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Frame {
    pub x: Scale,
    pub y: Scale,
    /// The axis that shows a histogram's contents. It follows the range of the other unless it is zoomed itself.
    pub contents_axis: Option<usize>,
}

impl Frame {
    pub(crate) fn new(x: Scale, y: Scale) -> Self {
        Self { x, y, contents_axis: None }
    }

    pub fn scale(&self, axis: usize) -> &Scale {
        if axis == 0 { &self.x } else { &self.y }
    }

    pub fn rect(&self) -> Rect {
        Rect::between(Point::new(self.x.ends[0], self.y.ends[0]), Point::new(self.x.ends[1], self.y.ends[1]))
    }

    #[inline]
    pub(crate) fn point(&self, [x, y]: Xy) -> Point {
        Point::new(self.x.pixel(x), self.y.pixel(y))
    }
}
