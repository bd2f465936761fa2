//! Draw options, parsed once into a typed value.

/// What kind of object an option is for. The same letters mean different things for each.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Subject {
    Curve,
    Map,
    Graph,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Errors {
    Bars,
    /// Bars with a short line across each end.
    Capped,
    Boxes,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Options {
    pub log: [bool; 3],
    pub grid: [bool; 2],
    pub no_statistics: bool,
    pub steps: bool,
    pub line: bool,
    pub markers: bool,
    pub stars: bool,
    pub errors: Option<Errors>,
    pub no_errors: bool,
    pub no_x_errors: bool,
    pub empty_bins: bool,
    pub palette: bool,
    /// Words that are no option, or one that cannot be drawn.
    pub ignored: Vec<String>,
}

type Word = (&'static str, fn(&mut Options));

const FOR_ALL: &[Word] = &[
    ("logx", |options| options.log[0] = true),
    ("logy", |options| options.log[1] = true),
    ("logz", |options| options.log[2] = true),
    ("logxy", |options| options.log[..2].fill(true)),
    ("gridx", |options| options.grid[0] = true),
    ("gridy", |options| options.grid[1] = true),
    ("grid", |options| options.grid.fill(true)),
    ("gridxy", |options| options.grid.fill(true)),
    ("nostat", |options| options.no_statistics = true),
];

const FOR_CURVES: &[Word] = &[
    ("hist", |options| options.steps = true),
    ("e", |options| options.errors = options.errors.or(Some(Errors::Bars))),
    ("e0", |options| (options.errors, options.empty_bins) = (options.errors.or(Some(Errors::Bars)), true)),
    ("e1", |options| options.errors = Some(Errors::Capped)),
    ("e2", |options| options.errors = Some(Errors::Boxes)),
    ("x0", |options| options.no_x_errors = true),
    ("p", |options| options.markers = true),
    ("p0", |options| (options.markers, options.empty_bins) = (true, true)),
    ("l", |options| options.line = true),
];

const FOR_MAPS: &[Word] = &[("col", |_| {}), ("z", |options| options.palette = true)];

const FOR_GRAPHS: &[Word] = &[
    // A graph that is drawn alone always has axes.
    ("a", |_| {}),
    ("l", |options| options.line = true),
    ("p", |options| options.markers = true),
    ("*", |options| options.stars = true),
    ("x", |options| options.no_errors = true),
    ("z", |options| options.errors = Some(Errors::Bars)),
];

impl Options {
    /// Options may be run together, as in `e1x0`, or parted by spaces, commas or semicolons. A run is taken whole
    /// or not at all, so that `lego` is not mistaken for `l` and `e`.
    pub fn parse(text: &str, subject: Subject) -> Self {
        let own = match subject {
            Subject::Curve => FOR_CURVES,
            Subject::Map => FOR_MAPS,
            Subject::Graph => FOR_GRAPHS,
        };
        let mut options = Self::default();
        for run in text.split([' ', ',', ';']) {
            let (lower, mut tried) = (run.to_lowercase(), options.clone());
            let mut rest = lower.as_str();
            while let Some((word, set)) =
                FOR_ALL.iter().chain(own).filter(|(word, _)| rest.starts_with(word)).max_by_key(|(word, _)| word.len())
            {
                set(&mut tried);
                rest = &rest[word.len()..];
            }
            match rest {
                "" => options = tried,
                _ => options.ignored.push(run.into()),
            }
        }
        options
    }

    /// The user's options; if they say nothing of how to draw, those stored with the object apply as well.
    pub fn choose(given: &str, stored: &str, subject: Subject) -> Self {
        let options = Self::parse(given, subject);
        let Self { log, grid, no_statistics, .. } = options;
        let only_about_the_pad =
            options == Self { log, grid, no_statistics, ..Self::default() } && !given.to_lowercase().contains("col");
        if only_about_the_pad { Self::parse(&format!("{stored} {given}"), subject) } else { options }
    }
}
