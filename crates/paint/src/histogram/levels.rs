//! The bands of values that share a colour.

use rootscope_model::{Color, Histogram};
use rootscope_scene::Rgba;

use crate::Scale;
use crate::options::Options;
use crate::pad::Pad;

pub(crate) struct Levels {
    /// Maps values to shares from 0 to 1.
    pub scale: Scale,
    /// The lowest value of each band. The last has no upper end.
    pub starts: Vec<f64>,
    pub colors: Vec<Rgba>,
}

/// The extremes of some values.
#[derive(Clone, Copy)]
pub(crate) struct Extremes {
    pub lowest: f64,
    pub lowest_positive: f64,
    pub highest: f64,
}

impl Extremes {
    pub const NONE: Self = Self { lowest: f64::INFINITY, lowest_positive: f64::INFINITY, highest: f64::NEG_INFINITY };

    pub fn and(self, other: Self) -> Self {
        [other.lowest, other.lowest_positive, other.highest]
            .into_iter()
            .filter(|end| end.is_finite())
            .fold(self, Self::with)
    }

    #[inline]
    pub fn with(self, value: f64) -> Self {
        Self {
            lowest: if value < self.lowest { value } else { self.lowest },
            lowest_positive: if value > 0.0 && value < self.lowest_positive { value } else { self.lowest_positive },
            highest: if value > self.highest { value } else { self.highest },
        }
    }
}

impl Levels {
    pub fn of(pad: &mut Pad, histogram: &Histogram, extremes: Extremes, options: &Options) -> Self {
        let log = pad.here.log[2];
        if log && extremes.lowest < 0.0 {
            pad.leave_out("negative bins, on a log scale");
        }
        let high = histogram.maximum.unwrap_or(extremes.highest);
        let own = match histogram.minimum.unwrap_or(extremes.lowest) {
            low if log && low <= 0.0 => [extremes.lowest_positive.min(high), high],
            low if low > high => [0.0, 1.0],
            low => [low, high],
        };
        let shares_colors = options.same && !options.own_colors && options.contour.is_none();
        let range = pad.here.color_range.filter(|_| shares_colors).unwrap_or(own);
        pad.here.color_range = pad.here.color_range.filter(|_| options.same).or(Some(range));
        Self::new(pad, range, histogram.level_count.unwrap_or(pad.theme.contours), &histogram.levels)
    }

    /// Even bands, unless there are `chosen` ones.
    pub fn new(pad: &Pad, range: [f64; 2], count: usize, chosen: &[f64]) -> Self {
        Self::on(pad, Scale::new(range, pad.here.log[2], [0.0, 1.0]).showing(pad.zoom().z), count, chosen)
    }

    pub fn on(pad: &Pad, scale: Scale, count: usize, chosen: &[f64]) -> Self {
        let count = count.clamp(1, 1000);
        let starts: Vec<_> = match chosen {
            [] => [scale.min]
                .into_iter()
                .chain((1..count).map(|level| scale.value(level as f64 / count as f64)))
                .collect(),
            chosen => chosen.iter().copied().take(1000).collect(),
        };
        let color = |level: usize| pad.rgba(pad.colors.along_palette((level as f64 + 0.99) / starts.len() as f64));
        Self { scale, colors: (0..starts.len()).map(color).collect(), starts }
    }

    /// As in ROOT, even bands of cells start a hundredth of their width early.
    pub(super) fn for_cells(mut self, histogram: &Histogram) -> Self {
        let count = self.starts.len() as f64;
        for (level, start) in self.starts.iter_mut().enumerate().skip(1).filter(|_| histogram.levels.is_empty()) {
            *start = self.scale.value((level as f64 - 0.01) / count);
        }
        self
    }

    #[inline]
    pub fn rgba(&self, value: f64) -> Option<Rgba> {
        Some(self.colors[self.starts.partition_point(|&start| start <= value).checked_sub(1)?])
    }

    pub fn color(&self, value: f64) -> Option<Color> {
        self.rgba(value).map(Color::Exact)
    }
}
