//! Draw options, parsed once into a typed value.

mod words;

use rootscope_model::{Drawable, Layer, Wording};
use words::Word;

use crate::space::System;
use crate::warp::Warp;

/// What kind of object an option is for. The same letters mean different things for each.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Subject {
    Curve,
    Map,
    Cube,
    Graph2D,
    Cloud,
    Graph,
    Pie,
    Figure,
    Other,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Errors {
    Bars,
    /// Bars with a short line across each end.
    Capped,
    /// Only the lines across the ends, plain or as brackets.
    Ends {
        brackets: bool,
    },
    Arrows {
        closed: bool,
    },
    Boxes {
        outlined: bool,
    },
    Band {
        smooth: bool,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Contour {
    /// From the second level up, or from the first.
    Filled {
        lowest: bool,
    },
    Colored,
    Dashed,
    Plain,
}

/// How values become heights, with the number of the option.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Relief {
    Lego(u32),
    Surface(u32),
    /// Without a number, only the lines.
    Triangles(Option<u32>),
}

/// How the bins of three dimensions are drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Volume {
    Dots,
    /// With the number of the option.
    Boxes(u32),
    /// With its level, if one is given.
    Iso(Option<f64>),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Options {
    pub log: [bool; 3],
    pub grid: [bool; 2],
    pub ticks: [bool; 2],
    pub no_statistics: bool,
    pub no_title: bool,
    pub statistics: Option<i32>,
    pub fit_statistics: Option<i32>,
    pub palette_name: Option<String>,
    /// Theta and phi.
    pub angles: [Option<f64>; 2],

    /// In the frame that is there; a graph is, unless it asks for `axes`.
    pub same: bool,
    pub own_statistics: bool,
    pub own_colors: bool,
    pub axes: bool,
    pub no_axes: bool,
    pub only_axes: bool,
    pub only_grid: bool,
    pub opposite: [bool; 2],
    pub reversed: [bool; 2],
    /// The fill, the line and the marker take their colour from the palette.
    pub auto_colors: [bool; 3],
    pub only_functions: bool,
    pub no_functions: bool,

    pub steps: bool,
    pub open_ends: bool,
    pub line: bool,
    pub smooth: bool,
    pub fill: bool,
    pub markers: bool,
    pub stars: bool,
    /// With the tenths of a bar's width that are shaded on either side.
    pub bars: Option<u32>,
    pub sideways: bool,
    pub from_zero: bool,
    pub from_bottom: bool,
    /// With its angle, if one is given.
    pub text: Option<Option<f64>>,
    pub names: bool,
    pub pie: bool,

    pub errors: Option<Errors>,
    pub no_errors: bool,
    pub polar_errors: bool,
    pub no_x_errors: bool,
    /// Empty bins, and points beyond the frame, count too.
    pub empty_bins: bool,
    pub no_empty_bins: bool,
    /// The options of each kind of error, and whether they have their own styles.
    pub error_kinds: Vec<Options>,
    pub own_styles: bool,
    pub error_width: Option<f64>,

    pub colors: bool,
    pub palette: bool,
    pub level_labels: bool,
    /// Whether they are drawn as buttons.
    pub boxes: Option<bool>,
    pub arrows: bool,
    /// With the dots for each entry.
    pub scatter: Option<f64>,
    pub contour: Option<Contour>,
    /// The digits zhpawMmb.
    pub candle: Option<u32>,
    pub polar: bool,
    pub warp: Warp,
    /// Each name, and whether it is the outside that counts.
    pub cuts: Vec<(String, bool)>,

    pub relief: Option<Relief>,
    pub volume: Option<Volume>,
    pub system: System,
    /// The box's edges in front, and its walls behind.
    pub no_front: bool,
    pub no_back: bool,
    /// Markers are white circles.
    pub beads: bool,
    /// Contours follow the triangles, not the bins.
    pub traced: bool,
    pub log_colors: bool,
    pub log_sizes: bool,

    pub unstacked: bool,
    pub side_by_side: bool,
    /// With the number of columns, or 0.
    pub pads: Option<usize>,

    pub solid: bool,
    pub no_outline: bool,
    pub radial_labels: bool,
    pub turned_labels: bool,
    pub no_labels: bool,
    /// Whether it is the largest slice that comes first.
    pub sorted: Option<bool>,
    pub rim_only: bool,
    pub arrow_heads: String,

    /// What to tell the user about words that had no effect.
    pub problems: Vec<String>,
}

impl Subject {
    /// With the option that is stored in the object.
    pub fn of(object: &Drawable) -> (Self, &str) {
        let by_dimensions = |dimensions: usize| [Self::Curve, Self::Map, Self::Cube][dimensions.clamp(1, 3) - 1];
        match object.main() {
            Drawable::Histogram(histogram) => (by_dimensions(histogram.dimensions), &histogram.option),
            Drawable::PolyHistogram(histogram) => (Self::Map, &histogram.base.option),
            Drawable::Function(function) => (by_dimensions(function.domain.len()), ""),
            Drawable::Stack(stack) => {
                (stack.members.first().map_or(Self::Curve, |first| Self::of(&first.object).0), "")
            }
            Drawable::Graph(graph) => (Self::Graph, &graph.option),
            Drawable::MultiGraph(_) | Drawable::Scatter(_) | Drawable::PolarGrid(_) => (Self::Graph, ""),
            Drawable::Graph2D(_) => (Self::Graph2D, ""),
            Drawable::Cloud(_) | Drawable::Trail(_) => (Self::Cloud, ""),
            Drawable::Pie(_) => (Self::Pie, ""),
            Drawable::Primitive(_) => (Self::Figure, ""),
            _ => (Self::Other, ""),
        }
    }
}

/// The graphical cuts that an option names in square brackets.
pub fn cut_names(option: &str) -> Vec<String> {
    Options::default().and(option, Subject::Map, false).cuts.into_iter().map(|(name, _)| name).collect()
}

/// What an option says of every pad.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct PadWords {
    pub log: [bool; 3],
    pub grid: [bool; 2],
    pub ticks: [bool; 2],
    pub no_statistics: bool,
    pub no_title: bool,
    /// The digits of OptStat and of OptFit.
    pub statistics: [Option<i32>; 2],
    pub palette: Option<String>,
    pub angles: [Option<f64>; 2],
    pub problems: Vec<String>,
}

/// An option without those words, which ROOT would take for others.
pub fn without_pad_words(option: &str) -> String {
    let (words, option) = (words::of(Subject::Other), option.to_ascii_lowercase());
    let kept = option.split([' ', ',']).map(|mut run| {
        let mut kept = String::new();
        while let Some(first) = run.chars().next() {
            let rest =
                words.iter().filter_map(|word| word.read(run)).map(|(_, rest)| rest).min_by_key(|rest| rest.len());
            kept.extend(rest.is_none().then_some(first));
            run = rest.unwrap_or(&run[first.len_utf8()..]);
        }
        kept
    });
    kept.filter(|run| !run.is_empty()).collect::<Vec<_>>().join(" ")
}

impl PadWords {
    pub fn of(object: &Drawable, typed: &str) -> Self {
        let options = Options::default().and(typed, Subject::of(object).0, false);
        let Options { log, grid, ticks, no_statistics, no_title, angles, palette_name: palette, problems, .. } =
            options;
        let statistics = [options.statistics, options.fit_statistics];
        Self { log, grid, ticks, no_statistics, no_title, statistics, palette, angles, problems }
    }
}

impl Options {
    /// The user's options; if they say nothing of how to draw, those stored with the object apply as well.
    pub fn choose(typed: &str, stored: &str, subject: Subject) -> Self {
        let options = Self::default().and(typed, subject, false);
        if options == options.of_the_pad() { options.and(stored, subject, true) } else { options }
    }

    pub fn of_layer(layer: &Layer) -> Self {
        match Subject::of(&layer.object) {
            (subject, stored) if layer.wording == Wording::Alone => {
                Self { same: false, axes: true, ..Self::choose(&layer.option, stored, subject) }
            }
            (Subject::Other, _) => Self::default(),
            (Subject::Figure, _) if layer.option.contains(['<', '>']) => {
                Self { arrow_heads: layer.option.clone(), ..Self::default() }
            }
            // This is how ROOT draws the histogram that it makes a bare frame of.
            (Subject::Curve, _)
                if layer.option == " "
                    && matches!(&layer.object, Drawable::Histogram(frame) if frame.entries == 0.0) =>
            {
                Self { only_axes: true, ..Self::default() }
            }
            (subject, stored) if layer.option.is_empty() => Self::default().and(stored, subject, true),
            (subject, _) => Self::default().and(&layer.option, subject, layer.wording == Wording::Stored),
        }
    }

    /// Whether they name a way to draw a histogram of two dimensions flat.
    pub fn is_flat_map(&self) -> bool {
        let has_shapes = self.boxes.is_some() || self.arrows || self.scatter.is_some() || self.candle.is_some();
        has_shapes || self.colors || self.text.is_some() || self.contour.is_some() || self.warp != Warp::None
    }

    /// Only what is about the pad as a whole.
    pub fn of_the_pad(&self) -> Self {
        let Self { log, grid, ticks, no_statistics, no_title, statistics, fit_statistics, angles, .. } = *self;
        let palette_name = self.palette_name.clone();
        Self {
            log,
            grid,
            ticks,
            no_statistics,
            no_title,
            statistics,
            fit_statistics,
            palette_name,
            angles,
            ..Self::default()
        }
    }

    /// Adds options. They may be run together, as in `e1x0`, or parted by spaces or commas. What the user types is
    /// taken a whole run at a time, so that a slip is not read as other options; in what ROOT stored, letters
    /// without a meaning are passed over, as ROOT does.
    pub fn and(mut self, text: &str, subject: Subject, stored: bool) -> Self {
        let mut text: String = text.chars().take(1000).collect();
        if subject == Subject::Graph
            && let Some((own, kinds)) = text.clone().split_once(';')
        {
            self.error_kinds = kinds.split(';').map(|kind| Self::default().and(kind, subject, stored)).collect();
            text = own.into();
        }
        if subject == Subject::Map
            && let Some((before, (names, after))) =
                text.split_once('[').and_then(|(before, rest)| Some((before, rest.split_once(']')?)))
        {
            let cut = |name: &str| (name.trim().trim_start_matches('-').into(), name.trim().starts_with('-'));
            self.cuts.extend(names.split(',').map(cut));
            text = format!("{before} {after}");
        }
        let words = words::of(subject);
        for run in text.split([' ', ',', ';']) {
            let lower = run.to_ascii_lowercase();
            match self.with_run(&lower, &words, stored, &mut 2000) {
                Some(options) => self = options,
                None => self.problems.push(unknown(run, &words)),
            }
        }
        if self.polar && self.relief.is_some() {
            self.system = System::Polar;
        }
        self
    }

    /// Tries the longest word first, and goes back on it if the rest then makes no sense.
    fn with_run(&self, run: &str, words: &[Word], stored: bool, tries: &mut u32) -> Option<Self> {
        let Some(first) = run.chars().next() else { return Some(self.clone()) };
        *tries = tries.checked_sub(1)?;
        let mut matches: Vec<_> = words.iter().filter_map(|word| Some((word, word.read(run)?))).collect();
        matches.sort_by_key(|(_, (_, rest))| rest.len());
        let taken = matches.into_iter().find_map(|(word, (value, rest))| {
            let mut options = self.clone();
            (word.set)(&mut options, value);
            options.with_run(rest, words, stored, tries)
        });
        taken.or_else(|| self.with_run(&run[first.len_utf8()..], words, stored, tries).filter(|_| stored))
    }
}

fn unknown(run: &str, words: &[Word]) -> String {
    let lower: String = run.to_ascii_lowercase().chars().take(40).collect();
    let spellings = words.iter().flat_map(Word::spellings);
    let distance = |spelling: &&str| (strsim::osa_distance(&lower, spelling), spelling.len().abs_diff(lower.len()));
    let nearest = spellings.min_by_key(distance).unwrap_or_default();
    format!("The option \"{run}\" is unknown for this object. The nearest is \"{nearest}\".")
}
