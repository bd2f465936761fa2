//! The letters of TH1::Fit's option.

use crate::{Error, refuse};

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Options {
    pub likelihood: bool,
    /// W: the errors are ignored; with L, the contents are weighted counts.
    pub unit_errors: bool,
    /// WW: empty bins count too.
    pub empty_bins: bool,
    pub pearson: bool,
    pub integral: bool,
    /// The model is a density, and is multiplied by the size of each bin.
    pub width: bool,
    pub minos: bool,
    pub improve: bool,
    pub own_range: bool,
    pub own_start: bool,
    pub no_coordinate_errors: bool,
    /// The share of the points to keep; 0 for just over half.
    pub robust: Option<f64>,
    pub not_stored: bool,
    pub hidden: bool,
    pub adds: bool,
}

impl Options {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let (mut options, upper) = (Self::default(), text.to_uppercase());
        let mut rest = &*upper;
        while let Some(first) = rest.chars().next() {
            let words = ["WIDTH", "ROB", "EX0", "WW", "SERIAL", "MULTITHREAD", "MULTI", "NORMWIDTH"];
            let word = words.into_iter().find(|word| rest.starts_with(word)).unwrap_or(&rest[..first.len_utf8()]);
            rest = &rest[word.len()..];
            match word {
                "L" => options.likelihood = true,
                "W" => options.unit_errors = true,
                "WW" => (options.unit_errors, options.empty_bins) = (true, true),
                "P" => options.pearson = true,
                "I" => options.integral = true,
                "WIDTH" => options.width = true,
                "E" => options.minos = true,
                "M" => options.improve = true,
                "R" => options.own_range = true,
                "B" => options.own_start = true,
                "EX0" => options.no_coordinate_errors = true,
                "N" => options.not_stored = true,
                "0" => options.hidden = true,
                "+" => options.adds = true,
                "ROB" => (options.robust, rest) = share(rest).map(|(share, rest)| (Some(share), rest))?,
                // These choose what ROOT prints, keeps or runs on, and change no number.
                "Q" | "V" | "S" | "C" | "F" | "G" | "SERIAL" | "MULTITHREAD" | " " | "," => {}
                _ => return Err(Error::UnknownOption(word.into())),
            }
        }
        if options.likelihood && options.pearson {
            return refuse("The options L and P ask for two different fits");
        }
        Ok(options)
    }
}

fn share(text: &str) -> Result<(f64, &str), Error> {
    let Some(text) = text.strip_prefix('=') else { return Ok((0.0, text)) };
    let rest = text.trim_start_matches(|next: char| next.is_ascii_digit() || next == '.');
    match text[..text.len() - rest.len()].parse() {
        Ok(share @ 0.5..=1.0) => Ok((share, rest)),
        _ => refuse("ROB= takes the share of good points, from 0.5 to 1"),
    }
}
