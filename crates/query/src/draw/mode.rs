//! The words of TTree::Draw's option that change what is computed, and not only how it is drawn.

use rootscope_model::Spread;

/// Words that are about the pad, and say nothing of how the data is drawn.
const OF_THE_PAD: [&str; 18] = [
    "logxy", "logx", "logy", "logz", "gridxy", "gridx", "gridy", "grid", "ticks", "tickx", "ticky", "nostat", "same",
    "theta=", "phi=", "fb", "bb", ",",
];

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Mode {
    pub(crate) profile: Option<Spread>,
    pub(crate) normalised: bool,
    /// Two or three expressions make a scatter plot.
    pub(crate) points: bool,
    /// The third expression is a colour.
    pub(crate) colored: bool,
    /// Each expression has an axis of parallel coordinates.
    pub(crate) parallel: bool,
    pub(crate) unsupported: Option<&'static str>,
}

impl Mode {
    /// A text that is the same for all modes that compute the same of an expression.
    pub fn key(self, expression: &str) -> String {
        let count = super::axes_of(expression).0.len();
        let flags = [
            self.normalised,
            self.points && count > 1,
            self.colored && count > 2,
            self.parallel,
            self.unsupported.is_some(),
        ];
        flags
            .map(u8::from)
            .into_iter()
            .chain(self.profile.map(|spread| spread as u8))
            .map(|digit| char::from(b'0' + digit))
            .collect()
    }

    /// The mode that an option asks for, and the draw option that is left of it.
    pub fn of(option: &str) -> (Self, String) {
        let mut rest = option.to_owned();
        // What is in square brackets is the name of a graphical cut.
        let mut take = |word: &str| {
            let at = rest
                .to_ascii_lowercase()
                .find(word)
                .filter(|&at| rest[..at].matches('[').count() == rest[..at].matches(']').count());
            at.inspect(|&at| rest.replace_range(at..at + word.len(), " ")).is_some()
        };
        let spreads = [
            ("profs", Spread::StandardDeviation),
            ("profi", Spread::OfIntegers),
            ("profg", Spread::FromWeights),
            ("prof", Spread::ErrorOfMean),
        ];
        let profile = take("profile").then_some(Spread::ErrorOfMean);
        let profile = profile.or_else(|| spreads.into_iter().find(|(word, _)| take(word)).map(|(_, spread)| spread));
        let (normalised, _) = (take("norm"), take("goff"));
        let unsupported = ["entrylist", "gl5d"].into_iter().find(|word| take(word));
        let parallel = take("para");
        let drawing = OF_THE_PAD.iter().fold(rest.to_ascii_lowercase(), |text, word| text.replace(word, ""));
        let points = drawing.chars().all(|letter| " apl*-.0123456789".contains(letter)) && !normalised;
        let mode = Self { profile, normalised, points, colored: drawing.contains("col"), parallel, unsupported };
        (mode, rest.trim_matches([' ', ',']).into())
    }
}
