//! ROOT's numbered colours, and those that a macro adds.

use std::collections::BTreeMap;

use rootscope_model::Color;
use rustc_hash::FxHashMap;

use super::*;

/// Number, name, red, green and blue. `crates/fixtures/generate` asks ROOT for the table.
const STANDARD: &str = include_str!("../../../tables/colors.txt");
/// The number after those of the first palette.
const FIRST_FREE: i32 = 1179;
const PALETTE_START: i32 = 924;

#[derive(Clone, PartialEq)]
struct Defined {
    name: String,
    /// Red, green, blue and opacity, from 0 to 1.
    channels: [f32; 4],
    /// The painter does not know it.
    is_own: bool,
}

pub(super) struct Colors {
    all: BTreeMap<i32, Defined>,
    /// The first number that each colour was given.
    numbers: FxHashMap<[u8; 4], i32>,
    objects: FxHashMap<i32, Ref>,
    pub palette: Vec<i32>,
    /// The colours of the palettes that have been chosen, by their numbers and opacities.
    pub palettes: FxHashMap<(i64, u8), Vec<i32>>,
    pub is_grey: bool,
}

/// As ROOT does, this rounds down.
pub(super) fn bytes(channels: [f32; 4]) -> [u8; 4] {
    channels.map(|channel| (channel * 255.0 + 1e-3) as u8)
}

pub(super) fn shares(rgba: [u8; 4]) -> [f32; 4] {
    rgba.map(|channel| f32::from(channel) / 255.0)
}

impl Default for Colors {
    fn default() -> Self {
        let (all, numbers, objects, palettes) = Default::default();
        let palette = (PALETTE_START..FIRST_FREE).collect();
        let mut colors = Self { all, numbers, objects, palette, palettes, is_grey: false };
        for words in STANDARD.lines().map(|line| Vec::from_iter(line.split(' '))) {
            let [red, green, blue] = [2, 3, 4].map(|at| words[at].parse().unwrap_or(0.0));
            colors.insert(words[0].parse().unwrap_or(0), words[1], [red, green, blue, 1.0], false);
        }
        for (number, rgba) in (PALETTE_START..).zip(rootscope_paint::named_palette("bird").unwrap_or_default()) {
            colors.insert(number, "", shares(rgba), false);
        }
        colors.palettes.insert((57, 255), colors.palette.clone());
        colors
    }
}

impl Colors {
    pub fn insert(&mut self, number: i32, name: &str, channels: [f32; 4], is_own: bool) {
        let name = if name.is_empty() { format!("Color{number}") } else { name.into() };
        let channels = channels.map(|channel| channel.clamp(0.0, 1.0));
        if let Some(old) = self.all.insert(number, Defined { name, channels, is_own }) {
            self.numbers.extract_if(|rgba, own| *own == number && *rgba == bytes(old.channels)).for_each(drop);
        }
        self.numbers.entry(bytes(channels)).or_insert(number);
    }

    pub fn next(&self) -> i32 {
        self.all.last_key_value().map_or(0, |(number, _)| number + 1).max(FIRST_FREE)
    }

    pub fn add(&mut self, channels: [f32; 4]) -> Result<i32> {
        let number = self.next();
        if number > i16::MAX.into() {
            fail!("There is no number left for a new colour: the last is 32767");
        }
        self.insert(number, "", channels, true);
        Ok(number)
    }

    pub fn find_or_add(&mut self, channels: [f32; 4]) -> Result<i32> {
        self.numbers.get(&bytes(channels)).copied().map_or_else(|| self.add(channels), Ok)
    }

    pub fn channels(&self, number: i32) -> Option<[f32; 4]> {
        self.all.get(&number).map(|own| own.channels)
    }

    /// Those that the painter does not know, sorted by number.
    pub fn own(&self) -> Vec<(i32, [u8; 4])> {
        self.all.iter().filter(|own| own.1.is_own).map(|(&number, own)| (number, bytes(own.channels))).collect()
    }

    pub fn palette_colors(&self) -> Vec<[u8; 4]> {
        self.palette.iter().map(|&number| self.channels(number).map_or([0, 0, 0, 255], bytes)).collect()
    }
}

/// The colour that ROOT numbers so, with an opacity from 0 to 1 if one is given.
pub(crate) fn color(c: &mut Machine, number: i64, alpha: Option<f64>) -> Result<Color> {
    let Some(alpha) = alpha else { return Ok(Color::Numbered(number as i32)) };
    let colors = c.state::<Colors>();
    let Some([red, green, blue, _]) = colors.borrow().channels(number as i32) else {
        fail!("There is no colour {number}")
    };
    let number = colors.borrow_mut().find_or_add([red, green, blue, alpha as f32])?;
    Ok(Color::Numbered(number))
}

/// A colour that has no number is given one.
pub(crate) fn number_of(c: &mut Machine, color: Color) -> Result<i32> {
    match color {
        Color::Numbered(number) => Ok(number),
        Color::Exact(rgba) => c.state::<Colors>().borrow_mut().find_or_add(shares(rgba)),
    }
}

fn by_name(c: &mut Machine, name: &str) -> Option<i32> {
    let usual = ["kWhite", "kBlack"].iter().position(|own| *own == name).map(|number| number as i32);
    usual.or_else(|| c.state::<Colors>().borrow().all.iter().find(|own| own.1.name == name).map(|own| *own.0))
}

/// By its name, or as `#rrggbb` or `#rrggbbaa`.
pub(super) fn named(c: &mut Machine, name: &str) -> Result<i32> {
    let digits = name.strip_prefix('#').filter(|digits| [6, 8].contains(&digits.len()));
    match digits.and_then(|digits| u32::from_str_radix(&format!("{digits:f<8}"), 16).ok()) {
        Some(rgba) => number_of(c, Color::Exact(rgba.to_be_bytes())),
        None => by_name(c, name).map_or_else(|| fail!("\"{name}\" is no colour: write it as \"#rrggbb\""), Ok),
    }
}

/// A TColor stands for an entry of the table.
#[derive(Clone)]
struct Entry(i32, String);

impl Native for Entry {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.1)
    }
}

/// As `gROOT->GetColor`.
pub(super) fn object(c: &mut Machine, number: i32) -> Result<Option<Ref>> {
    let colors = c.state::<Colors>();
    let Some(name) = colors.borrow().all.get(&number).map(|own| own.name.clone()) else { return Ok(None) };
    let known = colors.borrow().objects.get(&number).copied().filter(|&known| c.is_alive(known));
    let object = known.map_or_else(|| c.make("TColor", Entry(number, name)), Ok)?;
    colors.borrow_mut().objects.insert(number, object);
    Ok(Some(object))
}

fn define(c: &mut Machine, number: i64, name: &str, channels: [f64; 4]) -> Result<Entry> {
    let Ok(number @ 0..) = i16::try_from(number).map(i32::from) else { fail!("A colour's number is from 0 to 32767") };
    let colors = c.state::<Colors>();
    let mut colors = colors.borrow_mut();
    if colors.all.contains_key(&number) {
        c.warn(&format!("Warning in <TColor::TColor>: color {number} already defined"));
    } else {
        colors.insert(number, name, channels.map(|own| own as f32), true);
        colors.objects.insert(number, c.this());
    }
    Ok(Entry(number, colors.all.get(&number).map(|own| own.name.clone()).unwrap_or_default()))
}

fn own_channels(c: &mut Machine) -> Result<[f32; 4]> {
    let number = c.get::<Entry>()?.0;
    Ok(c.state::<Colors>().borrow().channels(number).unwrap_or_default())
}

fn change(c: &mut Machine, first: usize) -> Result<()> {
    let (mut channels, Entry(number, name)) = (own_channels(c)?, c.get::<Entry>()?.clone());
    channels.iter_mut().skip(first).zip(0..c.argument_count()).for_each(|(own, at)| *own = c.number(at) as f32);
    c.state::<Colors>().borrow_mut().insert(number, &name, channels, true);
    Ok(())
}

/// Hue in degrees, lightness and saturation.
fn to_hls(rgb: [f64; 3]) -> [f64; 3] {
    let [red, green, blue] = rgb.map(|own| own.clamp(0.0, 1.0));
    let (low, high) = (red.min(green).min(blue), red.max(green).max(blue));
    let (spread, light) = (high - low, (high + low) / 2.0);
    let sextant = match high {
        _ if spread == 0.0 => return [0.0, light, 0.0],
        _ if high == red => (green - blue) / spread,
        _ if high == green => 2.0 + (blue - red) / spread,
        _ => 4.0 + (red - green) / spread,
    };
    [(60.0 * sextant).rem_euclid(360.0), light, spread / (2.0 * light.min(1.0 - light))]
}

fn from_hls([hue, light, saturation]: [f64; 3]) -> [f64; 3] {
    let light = light.clamp(0.0, 1.0);
    let reach = saturation.clamp(0.0, 1.0) * light.min(1.0 - light);
    [0.0, 8.0, 4.0].map(|start| {
        let hour = (start + hue.clamp(0.0, 360.0) / 30.0) % 12.0;
        light - reach * (hour - 3.0).min(9.0 - hour).clamp(-1.0, 1.0)
    })
}

fn own_hls(c: &mut Machine) -> Result<[f64; 3]> {
    own_channels(c).map(|[rgb @ .., _]| to_hls(rgb.map(f64::from)))
}

fn put_three(c: &mut Machine, first: usize, values: [f64; 3]) -> Result<()> {
    (first..).zip(values).try_for_each(|(index, value)| c.put(index, &[value]))
}

/// The colour with its lightness multiplied.
fn shade(c: &mut Machine, factor: f64) -> Result<i32> {
    let colors = c.state::<Colors>();
    let Some([rgb @ .., alpha]) = colors.borrow().channels(c.int(0) as i32) else { return Ok(-1) };
    let [hue, light, saturation] = to_hls(rgb.map(f64::from));
    let [red, green, blue] = from_hls([hue, light * factor, saturation]).map(|own| own as f32);
    colors.borrow_mut().add([red, green, blue, alpha])
}

table! {
    /// A colour in the table of numbered colours.
    pub(super) COLOR = "class TColor : TNamed";
    "TColor(int number, float red, float green, float blue, const char* name = \"\", float alpha = 1)" => |c| {
        define(c, c.int(0), &c.text(4)?, [1, 2, 3, 5].map(|at| c.number(at)))
    };
    "TColor(float red, float green, float blue, float alpha = 1)" => |c| {
        let number = c.state::<Colors>().borrow().next();
        define(c, number.into(), "", c.numbers_from(0))
    };
    "int GetNumber() const" => |c| c.get::<Entry>()?.0;
    "float GetRed() const" => |c| own_channels(c)?[0];
    "float GetGreen() const" => |c| own_channels(c)?[1];
    "float GetBlue() const" => |c| own_channels(c)?[2];
    "float GetAlpha() const" => |c| own_channels(c)?[3];
    "float GetHue() const" => |c| own_hls(c)?[0];
    "float GetLight() const" => |c| own_hls(c)?[1];
    "float GetSaturation() const" => |c| own_hls(c)?[2];
    "float GetGrayscale() const { return 0.299f * GetRed() + 0.587f * GetGreen() + 0.114f * GetBlue(); }";
    "void GetRGB(float& red, float& green,
        float& blue) const { red = GetRed(); green = GetGreen(); blue = GetBlue(); }";
    "void GetHLS(float& hue, float& light, float& saturation) const"
        => |c| own_hls(c).and_then(|own| put_three(c, 0, own));
    "void SetRGB(float red, float green, float blue)" => |c| change(c, 0);
    "void SetAlpha(float alpha)" => |c| change(c, 3);
    "const char* AsHexString() const" => |c| match bytes(own_channels(c)?) {
        [red, green, blue, 255] => format!("#{red:02x}{green:02x}{blue:02x}"),
        [red, green, blue, alpha] => format!("#{alpha:02x}{red:02x}{green:02x}{blue:02x}"),
    };
    /// The number of the colour "#rrggbb", which is added if it is new.
    "static int GetColor|__named(const char* digits)" => |c| named(c, &c.text(0)?);
    /// From 0 to 255 each.
    "static int GetColor(int red, int green, int blue, float alpha = 1)" => |c| {
        let [red, green, blue] = c.numbers_from(0).map(|own| own as u8);
        number_of(c, Color::Exact([red, green, blue, (c.number(3) * 255.0) as u8]))
    };
    /// From 0 to 1 each.
    "static int GetColor(float red, float green, float blue, float alpha = 1)" => |c| {
        number_of(c, Color::Exact(c.numbers_from(0).map(|own| (own as f32 * 255.0) as u8)))
    };
    "static int GetColorByName(const char* name)" => |c| by_name(c, &c.text(0)?).unwrap_or(-1);
    "static int GetColorTransparent(int color, float alpha)" => |c| {
        color(c, c.int(0), Some(c.number(1))).and_then(|own| number_of(c, own))
    };
    "static int GetColorBright(int color)" => |c| shade(c, 1.2);
    "static int GetColorDark(int color)" => |c| shade(c, 0.7);
    "static int GetFreeColorIndex()" => |c| c.state::<Colors>().borrow().next();
    "static void HLS2RGB|HLStoRGB(float hue, float light, float saturation, float& red, float& green, float& blue)"
        => |c| put_three(c, 3, from_hls(c.numbers_from(0)));
    "static void RGB2HLS|RGBtoHLS(float red, float green, float blue, float& hue, float& light, float& saturation)"
        => |c| put_three(c, 3, to_hls(c.numbers_from(0)));
    "static void SetGrayscale(bool on = true)" => |c| c.state::<Colors>().borrow_mut().is_grey = c.flag(0);
    "static bool IsGrayscale()" => |c| c.state::<Colors>().borrow().is_grey;
    /// Does nothing: the colours are always there.
    "static void InitializeColors() {}";
}

#[cfg(test)]
mod tests {
    #[test]
    fn hue_lightness_and_saturation_lead_back() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let rgb = [(); 3].map(|()| f64::from(random.u8(0..=10)) / 10.0);
            let back = super::from_hls(super::to_hls(rgb));
            assert!(rgb.iter().zip(back).all(|(a, b)| (a - b).abs() < 1e-12), "{rgb:?} {back:?}");
        }
    }
}
