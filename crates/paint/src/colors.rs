//! ROOT's numbered colours, its palettes, and its line styles.

use rootscope_model::{Color, Theme};
use rootscope_scene::Rgba;

/// Six hexadecimal digits and a separator for each colour. `crates/fixtures/generate` asks ROOT for both tables.
const COLORS: &str = include_str!("../tables/colors.txt");
/// A line for each palette: its number, its name, and the colours at even steps between which it is graded.
const PALETTES: &str = include_str!("../tables/palettes.txt");
const PALETTE_LEN: usize = 255;

fn from_hex(digits: &str) -> Option<Rgba> {
    Some((u32::from_str_radix(digits, 16).ok()? << 8 | 255).to_be_bytes())
}

fn numbered(number: i64) -> Option<Rgba> {
    from_hex(COLORS.get(usize::try_from(number).ok()?.checked_mul(7)?..)?.get(..6)?)
}

/// ROOT numbers the colours of its default palette when it starts, and does not store them.
fn of_first_palette(number: i32) -> Option<Rgba> {
    static COLORS: std::sync::LazyLock<Option<Vec<Rgba>>> = std::sync::LazyLock::new(|| named_palette("bird"));
    COLORS.as_ref()?.get(usize::try_from(number.checked_sub(924)?).ok()?).copied()
}

/// The red, green and blue that ROOT has under a number.
pub fn standard_color(number: i64) -> Option<[u8; 3]> {
    numbered(number).map(|[color @ .., _]| color)
}

/// What a colour is in a canvas, before any turning to grey.
pub fn color_in(theme: &Theme, color: Color) -> Rgba {
    Colors { own: theme.colors.clone(), palette: Vec::new(), grey: false }.rgba(color)
}

/// Sorted, and each once.
pub fn palette_names() -> Vec<&'static str> {
    let mut names: Vec<_> = PALETTES.lines().filter_map(|line| line.split(' ').nth(1)).collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// The words in the line of a palette, by its number or its name, with or without the `k` that ROOT's names start with.
fn palette_line(wanted: &str) -> Option<Vec<&'static str>> {
    let wanted = if wanted == "1" { "55".into() } else { wanted.to_ascii_lowercase() };
    let mut lines = PALETTES.lines().map(|line| line.split(' ').collect::<Vec<_>>());
    lines.find(|words| words[..2].contains(&&*wanted) || Some(words[1]) == wanted.strip_prefix('k'))
}

pub fn palette_number(name: &str) -> Option<&'static str> {
    palette_line(name).map(|words| words[0])
}

/// The colours of a palette, by its name or its number, or from `#rrggbb` for each of them.
pub fn named_palette(wanted: &str) -> Option<Vec<Rgba>> {
    if let Some(listed) = wanted.strip_prefix('#') {
        return listed.split('#').map(from_hex).collect();
    }
    let words = palette_line(wanted)?;
    let stops: Vec<_> = words[2..].iter().filter_map(|digits| from_hex(digits)).collect();
    let color = |index: usize| {
        let at = (index * (stops.len() - 1)) as f64 / (PALETTE_LEN - 1) as f64;
        let [from, to] = [at.floor(), at.ceil()].map(|stop| stops[stop as usize].map(f64::from));
        [0, 1, 2, 3].map(|channel| (from[channel] + (to[channel] - from[channel]) * at.fract()).round() as u8)
    };
    Some((0..PALETTE_LEN).map(color).collect())
}

pub(crate) struct Colors {
    own: Vec<(i32, Rgba)>,
    /// Never empty.
    palette: Vec<Rgba>,
    grey: bool,
}

impl Colors {
    pub fn new(theme: &Theme) -> Self {
        let palette =
            Some(theme.palette.clone()).filter(|palette| !palette.is_empty()).or_else(|| named_palette("bird"));
        Self { own: theme.colors.clone(), palette: palette.unwrap_or(vec![[0; 4]]), grey: theme.grey }
    }

    pub fn choose_palette(&mut self, name: &str) -> bool {
        named_palette(name).map(|palette| self.palette = palette).is_some()
    }

    /// A colour that its author defined but did not store shows as grey.
    pub fn rgba(&self, color: Color) -> Rgba {
        let rgba = match color {
            Color::Exact(rgba) => rgba,
            Color::Numbered(number) => match self.own.binary_search_by_key(&number, |&(number, _)| number) {
                Ok(index) => self.own[index].1,
                Err(_) => numbered(number.into()).or_else(|| of_first_palette(number)).unwrap_or([128, 128, 128, 255]),
            },
        };
        let [red, green, blue, _] = rgba.map(f64::from);
        let grey = (0.299 * red + 0.587 * green + 0.114 * blue) as u8;
        if self.grey { [grey, grey, grey, rgba[3]] } else { rgba }
    }

    /// The palette's colour at a share of its length.
    pub fn along_palette(&self, share: f64) -> Color {
        Color::Exact(self.palette[((share * self.palette.len() as f64) as usize).min(self.palette.len() - 1)])
    }

    /// One of `count` colours that are spread from one end of the palette to the other.
    pub fn one_of(&self, index: usize, count: usize) -> Color {
        let step = self.palette.len() / count.saturating_sub(1).max(1);
        Color::Exact(self.palette[(index * step.max(1)).min(self.palette.len() - 1)])
    }

    /// The colours of an edge in the light and of one in the shade.
    pub fn shades(&self, color: Color) -> [Color; 2] {
        [1.2, 0.7].map(|factor| self.with_lightness(color, |lightness| (lightness * factor).min(1.0)))
    }

    pub fn with_lightness(&self, color: Color, change: impl Fn(f64) -> f64) -> Color {
        let rgba = self.rgba(color);
        let channels = [0, 1, 2].map(|channel| f64::from(rgba[channel]) / 255.0);
        let lightness = (channels.into_iter().fold(0.0, f64::max) + channels.into_iter().fold(1.0, f64::min)) / 2.0;
        // Hue and saturation stay: each channel keeps its share of the widest spread that the lightness allows.
        let (spread, wanted) = (|lightness: f64| lightness.min(1.0 - lightness).max(1e-9), change(lightness));
        let [red, green, blue] = channels
            .map(|channel| (255.0 * (wanted + (channel - lightness) * spread(wanted) / spread(lightness))) as u8);
        Color::Exact([red, green, blue, rgba[3]])
    }
}

/// The lengths of a line style's dashes and gaps.
pub(crate) fn dashes(style: i32) -> &'static [f64] {
    match style {
        2 => &[3.0, 3.0],
        3 => &[1.0, 2.0],
        4 => &[3.0, 4.0, 1.0, 4.0],
        5 => &[5.0, 3.0, 1.0, 3.0],
        6 => &[5.0, 3.0, 1.0, 3.0, 1.0, 3.0, 1.0, 3.0],
        7 => &[5.0, 5.0],
        8 => &[5.0, 3.0, 1.0, 3.0, 1.0, 3.0],
        9 => &[20.0, 5.0],
        10 => &[20.0, 10.0, 1.0, 10.0],
        _ => &[],
    }
}
