//! What ROOT keeps globally, and may save with a canvas: colours, the palette and the style.

use serde::{Deserialize, Serialize};

use crate::{Color, Content, FillStyle, LineStyle, Lines, Pave, StatisticsChoice};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Theme {
    /// The author's colours, sorted by number. They take the place of ROOT's own.
    pub colors: Vec<(i32, [u8; 4])>,
    /// Empty for the default one.
    pub palette: Vec<[u8; 4]>,
    pub grey: bool,
    /// The author's line styles: lengths of dashes and gaps in pixels, by number.
    pub dashes: Vec<Vec<f64>>,
    /// The pattern for a title. It hangs from its first corner by `title_align`, and the second is its size, if fixed.
    pub title: Option<Pave>,
    pub title_align: i32,
    /// The pattern for a statistics box, as large as one with four lines.
    pub statistics: Pave,
    /// The colour 0 stands for that of the axis.
    pub grid: LineStyle,
    pub contours: usize,
    /// Half the length of the line across the end of an error bar, in pixels.
    pub end_error_size: f64,
    /// How far a histogram's error bars reach along x, as a share of the bin's width.
    pub error_x: f64,
    pub bar_width: f64,
    pub hatch_spacing: f64,
    pub hatch_width: f64,
    /// The room above a histogram's highest bin, as a share of its range.
    pub top_margin: f64,
    pub bars_from_zero: bool,
    pub strip_decimals: bool,
    /// For the contents of bins, as for printf without the percent sign.
    pub text_format: String,
    /// The second, counted from 1970, that 0 stands for on a time axis.
    pub time_offset: f64,
    /// The shares of a distribution that a candle's box and its whiskers span.
    pub candle_ranges: [f64; 2],
    /// Whether candles, and violins, are as wide as they have entries.
    pub candles_scaled: [bool; 2],
}

impl Default for Theme {
    /// ROOT 6's style, "Modern".
    fn default() -> Self {
        let mut title = Pave::new("title", [[0.5, 0.995], [0.0; 2]], Content::Lines(Lines::default()));
        (title.border, title.style.fill, title.text.size) = (0, FillStyle::HOLLOW, 0.05);
        let choice =
            StatisticsChoice { statistics: 1111, fit: 0, statistics_format: "6.4g".into(), fit_format: "5.4g".into() };
        let content = Content::Statistics(choice, Lines { margin: 0.05, ..Lines::default() });
        Self {
            colors: Vec::new(),
            palette: Vec::new(),
            grey: false,
            dashes: Vec::new(),
            title: Some(title),
            title_align: 23,
            statistics: Pave::new("stats", [[0.78, 0.775], [0.98, 0.935]], content),
            grid: LineStyle { color: Color::WHITE, dash: 3, width: 1 },
            contours: 20,
            end_error_size: 2.0,
            error_x: 0.5,
            bar_width: 1.0,
            hatch_spacing: 1.0,
            hatch_width: 1.0,
            top_margin: 0.05,
            bars_from_zero: false,
            strip_decimals: true,
            text_format: "g".into(),
            time_offset: 788_918_400.0,
            candle_ranges: [0.5, 1.0],
            candles_scaled: [false, true],
        }
    }
}
