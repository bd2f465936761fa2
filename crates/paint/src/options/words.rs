//! The words of draw options, and what each sets.

use super::{Contour, Errors, Options, Relief, Subject, Volume};
use crate::space::System;
use crate::warp::Warp;

#[derive(Clone, Copy)]
pub(super) struct Word {
    /// Parted by spaces. A spelling that ends in `#` takes a number after it, and one in `$` the rest of the run.
    spellings: &'static str,
    /// Is given that number or rest.
    pub set: fn(&mut Options, &str),
}

impl Word {
    pub fn spellings(&self) -> impl Iterator<Item = &'static str> {
        self.spellings.split(' ').map(|spelling| spelling.trim_end_matches(['#', '$']))
    }

    /// If the run starts with this word: its value, and what follows.
    pub fn read<'a>(&self, run: &'a str) -> Option<(&'a str, &'a str)> {
        let read = |spelling: &str| {
            let rest = run.strip_prefix(spelling.trim_end_matches(['#', '$']))?;
            let after = match spelling.chars().last()? {
                '#' => rest
                    .strip_prefix('-')
                    .filter(|_| spelling.ends_with("=#"))
                    .unwrap_or(rest)
                    .trim_start_matches(|next: char| next.is_ascii_digit() || ".()".contains(next)),
                '$' => "",
                _ => rest,
            };
            Some(rest.split_at(rest.len() - after.len()))
        };
        self.spellings.split(' ').filter_map(read).min_by_key(|(_, rest)| rest.len())
    }
}

const fn word(spellings: &'static str, set: fn(&mut Options, &str)) -> Word {
    Word { spellings, set }
}

pub(super) fn of(subject: Subject) -> Vec<Word> {
    match subject {
        Subject::Curve => [PADS, PLOTS, HISTOGRAMS, BOXES, CURVES].concat(),
        Subject::Map => [PADS, PLOTS, HISTOGRAMS, BOXES, MAPS].concat(),
        Subject::Cube => [PADS, PLOTS, BOXES, CUBES].concat(),
        Subject::Graph2D => [PADS, PLOTS, TRIANGLES, HISTOGRAMS, BOXES, MAPS].concat(),
        Subject::Cloud => [PADS, PLOTS, BOXES, CLOUDS].concat(),
        Subject::Graph => [PADS, PLOTS, GRAPHS].concat(),
        Subject::Pie => [PADS, PIES].concat(),
        Subject::Figure => FIGURES.to_vec(),
        Subject::Other => PADS.to_vec(),
    }
}

const PADS: &[Word] = &[
    word("logx", |o, _| o.log[0] = true),
    word("logy", |o, _| o.log[1] = true),
    word("logz", |o, _| o.log[2] = true),
    word("logxy", |o, _| o.log[..2].fill(true)),
    word("gridx", |o, _| o.grid[0] = true),
    word("gridy", |o, _| o.grid[1] = true),
    word("grid gridxy", |o, _| o.grid.fill(true)),
    word("tickx", |o, _| o.ticks[0] = true),
    word("ticky", |o, _| o.ticks[1] = true),
    word("ticks tickxy", |o, _| o.ticks.fill(true)),
    word("nostat", |o, _| o.no_statistics = true),
    word("notitle", |o, _| o.no_title = true),
    word("optstat# optstat=#", |o, digits| o.statistics = digits.parse().ok().or(Some(1111))),
    word("optfit# optfit=#", |o, digits| o.fit_statistics = digits.parse().ok().or(Some(111))),
    word("pal=$ palette=$", |o, name| o.palette_name = Some(name.into())),
    word("theta=#", |o, degrees| o.angles[0] = degrees.parse().ok()),
    word("phi=#", |o, degrees| o.angles[1] = degrees.parse().ok()),
    word("palette#", |o, number| o.palette_name = Some(number.into())),
];

const PLOTS: &[Word] = &[
    word("same", |o, _| o.same = true),
    word("sames", |o, _| (o.same, o.own_statistics) = (true, true)),
    word("x+", |o, _| o.opposite[0] = true),
    word("y+", |o, _| o.opposite[1] = true),
    word("rx", |o, _| o.reversed[0] = true),
    word("ry", |o, _| o.reversed[1] = true),
    word("pfc", |o, _| o.auto_colors[0] = true),
    word("plc", |o, _| o.auto_colors[1] = true),
    word("pmc", |o, _| o.auto_colors[2] = true),
    word("pads#", |o, columns| o.pads = Some(columns.parse().unwrap_or(0))),
    word("l", |o, _| o.line = true),
    word("f", |o, _| o.fill = true),
    word("p", |o, _| o.markers = true),
    word("*", |o, _| o.stars = true),
    word("x0", |o, _| o.no_x_errors = true),
];

/// The first digit is the kind, and a 0 leaves out the empty bins.
fn lego(options: &mut Options, digits: &str) {
    let kind = digits.trim_matches('0').parse().unwrap_or(0);
    (options.relief, options.empty_bins) =
        (Some(Relief::Lego(kind.min(4))), options.empty_bins || digits.contains('0'));
}

fn round(options: &mut Options, system: System) {
    (options.system, options.relief) = (system, options.relief.or(Some(Relief::Lego(0))));
}

const HISTOGRAMS: &[Word] = &[
    word("axis", |o, _| o.only_axes = true),
    word("axig", |o, _| o.only_grid = true),
    word("hist", |o, _| (o.steps, o.no_errors, o.no_functions) = (true, true, true)),
    word("func", |o, _| o.only_functions = true),
    word("min0", |o, _| o.from_zero = true),
    word("text#", |o, angle| o.text = Some(angle.parse().ok().map(|angle: f64| angle.min(90.0)))),
    word("e", |o, _| o.errors = o.errors.or(Some(Errors::Bars))),
    word("nostack", |o, _| o.unstacked = true),
    word("nostackb", |o, _| (o.unstacked, o.side_by_side) = (true, true)),
    word("noclear 9", |_, _| {}),
    word("lego# gllego#", lego),
    word("surf# glsurf#", |o, kind| o.relief = Some(Relief::Surface(kind.parse().unwrap_or(0).min(7)))),
    word("pol", |o, _| o.polar = true),
    word("cyl", |o, _| round(o, System::Cylindrical)),
    word("sph", |o, _| round(o, System::Spherical)),
    word("psr", |o, _| round(o, System::Rapidity)),
];

const BOXES: &[Word] = &[
    word("fb", |o, _| o.no_front = true),
    word("bb", |o, _| o.no_back = true),
    word("a", |o, _| o.no_axes = true),
    word("z", |o, _| o.palette = true),
];

const CUBES: &[Word] = &[
    word("axis", |o, _| o.only_axes = true),
    word("hist", |o, _| o.no_functions = true),
    word("scat", |o, _| o.volume = Some(Volume::Dots)),
    word("box# glbox# lego#", |o, kind| o.volume = Some(Volume::Boxes(kind.parse().unwrap_or(0).min(3)))),
    word("col glcol", |o, _| o.volume = Some(Volume::Boxes(2))),
    word("iso iso=# gliso gl", |o, level| o.volume = Some(Volume::Iso(level.parse().ok()))),
    word("logc", |o, _| o.log_colors = true),
];

const TRIANGLES: &[Word] = &[
    word("tri#", |o, kind| o.relief = Some(Relief::Triangles(Some(kind.parse().unwrap_or(0))))),
    word("triw", |o, _| o.relief = Some(Relief::Triangles(None))),
    word("p0", |o, _| o.beads = true),
    word("line", |o, _| o.line = true),
    word("err", |o, _| o.errors = Some(Errors::Bars)),
    word("cont5", |o, _| (o.contour, o.traced) = (Some(Contour::Colored), true)),
];

const CLOUDS: &[Word] = &[
    word("col", |_, _| {}),
    word("skipcol", |o, _| o.no_empty_bins = true),
    word("logc", |o, _| o.log_colors = true),
    word("logs", |o, _| o.log_sizes = true),
];

const CURVES: &[Word] = &[
    word("h", |o, _| o.steps = true),
    word("][", |o, _| (o.steps, o.open_ends) = (true, true)),
    word("c", |o, _| o.smooth = true),
    word("f1 f2", |o, _| o.fill = true),
    word("p0", |o, _| (o.markers, o.empty_bins) = (true, true)),
    word("0", |o, _| o.empty_bins = true),
    word("b", |o, _| o.bars = Some(0)),
    word("bar#", |o, shade| o.bars = Some(shade.parse().unwrap_or(0).min(4))),
    word("hbar#", |o, shade| (o.bars, o.sideways) = (Some(shade.parse().unwrap_or(0).min(4)), true)),
    word("e0", |o, _| (o.errors, o.empty_bins) = (o.errors.or(Some(Errors::Bars)), true)),
    word("e1", |o, _| o.errors = Some(Errors::Capped)),
    word("e2", |o, _| o.errors = Some(Errors::Boxes { outlined: false })),
    word("e3", |o, _| o.errors = Some(Errors::Band { smooth: false })),
    word("e4", |o, _| o.errors = Some(Errors::Band { smooth: true })),
    word("e5", |o, _| (o.errors, o.no_empty_bins) = (Some(Errors::Band { smooth: false }), true)),
    word("e6", |o, _| (o.errors, o.no_empty_bins) = (Some(Errors::Band { smooth: true }), true)),
    word("pie", |o, _| o.pie = true),
];

/// A preset's number, or the digits themselves in brackets.
fn candle(options: &mut Options, value: &str, presets: &[u32], sideways: bool) {
    let preset = value.parse().ok().and_then(|number: usize| presets.get(number.checked_sub(1)?));
    let digits = value.split_once('(').and_then(|(_, digits)| digits.trim_end_matches(')').parse().ok());
    (options.candle, options.sideways) = (digits.or(preset.copied()).or(Some(presets[0])), sideways);
}

const CANDLES: [u32; 6] = [11_311, 112_111, 112_311, 112_321, 212_111, 312_311];
const VIOLINS: [u32; 2] = [13_001_300, 13_102_300];

const MAPS: &[Word] = &[
    word("col col2 color", |o, _| o.colors = true),
    word("colz colz2", |o, _| (o.colors, o.palette) = (true, true)),
    word("0", |o, _| o.empty_bins = true),
    word("1", |o, _| o.no_empty_bins = true),
    word("cjust", |o, _| o.level_labels = true),
    word("same0", |o, _| (o.same, o.own_colors) = (true, true)),
    word("box", |o, _| o.boxes = Some(false)),
    word("box1", |o, _| o.boxes = Some(true)),
    word("arr", |o, _| o.arrows = true),
    word("scat scat=#", |o, factor| o.scatter = Some(factor.parse().unwrap_or(1.0))),
    word("cont cont0", |o, _| o.contour = Some(Contour::Filled { lowest: false })),
    word("cont1 cont5", |o, _| o.contour = Some(Contour::Colored)),
    word("cont2", |o, _| o.contour = Some(Contour::Dashed)),
    word("cont3", |o, _| o.contour = Some(Contour::Plain)),
    word("cont4", |o, _| o.contour = Some(Contour::Filled { lowest: true })),
    word("list", |_, _| {}),
    word("n", |o, _| o.names = true),
    word("candle# candlex# candlev#", |o, value| candle(o, value, &CANDLES, false)),
    word("candley# candleh#", |o, value| candle(o, value, &CANDLES, true)),
    word("violin# violinx# violinv#", |o, value| candle(o, value, &VIOLINS, false)),
    word("violiny# violinh#", |o, value| candle(o, value, &VIOLINS, true)),
    word("aitoff", |o, _| o.warp = Warp::Aitoff),
    word("mercator", |o, _| o.warp = Warp::Mercator),
    word("sinusoidal", |o, _| o.warp = Warp::Sinusoidal),
    word("parabolic", |o, _| o.warp = Warp::Parabolic),
    word("mollweide", |o, _| o.warp = Warp::Mollweide),
];

const GRAPHS: &[Word] = &[
    word("a", |o, _| o.axes = true),
    word("i", |o, _| o.no_axes = true),
    word("c", |o, _| o.smooth = true),
    word("b", |o, _| o.bars = Some(0)),
    word("1", |o, _| o.from_bottom = true),
    word("x", |o, _| o.no_errors = true),
    word("e", |o, _| o.polar_errors = true),
    word("r", |_, _| {}),
    word("0", |o, _| o.empty_bins = true),
    word("z", |o, _| o.errors = o.errors.or(Some(Errors::Bars))),
    word(">", |o, _| o.errors = Some(Errors::Arrows { closed: false })),
    word("|>", |o, _| o.errors = Some(Errors::Arrows { closed: true })),
    word("||", |o, _| o.errors = Some(Errors::Ends { brackets: false })),
    word("[]", |o, _| o.errors = Some(Errors::Ends { brackets: true })),
    word("2", |o, _| o.errors = Some(Errors::Boxes { outlined: false })),
    word("3", |o, _| o.errors = Some(Errors::Band { smooth: false })),
    word("4", |o, _| o.errors = Some(Errors::Band { smooth: true })),
    word("5", |o, _| o.errors = Some(Errors::Boxes { outlined: true })),
    word("s", |o, _| o.own_styles = true),
    word("s=#", |o, factor| o.error_width = factor.parse().ok()),
    word("o", |o, _| o.turned_labels = true),
    word("n", |o, _| o.no_labels = true),
    word("skipcol", |o, _| o.no_empty_bins = true),
    word("3d", |o, _| o.solid = true),
];

const PIES: &[Word] = &[
    word("same", |o, _| o.same = true),
    word("3d", |o, _| o.solid = true),
    word("nol", |o, _| o.no_outline = true),
    word("r", |o, _| o.radial_labels = true),
    word("t", |o, _| o.turned_labels = true),
    word("sc", |o, _| o.own_colors = true),
    word(">", |o, _| o.sorted = Some(false)),
    word("<", |o, _| o.sorted = Some(true)),
];

const FIGURES: &[Word] = &[
    word("same", |_, _| {}),
    word("l", |o, _| o.line = true),
    word("f", |o, _| o.fill = true),
    word("only", |o, _| o.rim_only = true),
];
