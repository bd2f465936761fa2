//! The attributes that many classes share, and the numbers of colours.

use rootscope_io::Value;
use rootscope_model::{Bevel, Color, FillStyle, LineStyle, Style, TextStyle, Xy};
use rootscope_paint::standard_color;

use super::Builder;

/// The numbers that new colours get. They are far above ROOT's own, and follow from the colour, so that the canvases of
/// one session seldom disturb each other.
const NEW_NUMBERS: std::ops::Range<i32> = 12_000..32_000;
/// ROOT's own colours end here.
const STANDARD_COLORS: i64 = 924;

impl Builder {
    pub fn color(&mut self, color: Color) -> i32 {
        let rgba = match color {
            Color::Numbered(number) if let Some(rgba) = self.recoloured.get(&number) => *rgba,
            Color::Numbered(number) => return number,
            Color::Exact(rgba) => rgba,
        };
        let Some(colors) = &mut self.colors else {
            // As it looks on white.
            let seen = |channel: usize| 255 - (255 - i32::from(rgba[channel])) * i32::from(rgba[3]) / 255;
            let distance =
                |own: [u8; 3]| (0..3).map(|channel| (i32::from(own[channel]) - seen(channel)).pow(2)).sum::<i32>();
            return (0..STANDARD_COLORS)
                .min_by_key(|&number| standard_color(number).map_or(i32::MAX, distance))
                .unwrap_or(1) as i32;
        };
        let start = (u32::from_be_bytes(rgba).wrapping_mul(0x9e37_79b1) >> 8) as usize % NEW_NUMBERS.len();
        let is_free = |number: &i32| {
            colors.get(number).is_none_or(|own| *own == rgba) && self.theme.colors.iter().all(|own| own.0 != *number)
        };
        let number = NEW_NUMBERS.cycle().skip(start).take(NEW_NUMBERS.len()).find(is_free).unwrap_or(NEW_NUMBERS.start);
        colors.insert(number, rgba);
        number
    }

    /// Sets a member only if the class has it.
    pub fn update(&mut self, target: &Value, member: &str, value: impl Into<Value>) {
        if self.document.node(target).has(member) {
            self.document.set(target, member, value);
        }
    }

    pub fn update_color(&mut self, target: &Value, member: &str, color: Color) {
        if self.document.node(target).has(member) {
            set!(self, target, member => self.color(color));
        }
    }

    /// Sets or clears the status bits with these numbers.
    pub fn bits(&mut self, target: &Value, bits: &[(u32, bool)]) {
        let own = self.document.node(target).get("fBits").int().unwrap_or(0);
        set!(self, target, "fBits" => bits.iter().fold(own, |all, &(number, is_set)| all & !(1 << number) | i64::from(is_set) << number));
    }

    pub fn corners(&mut self, target: &Value, [[x1, y1], [x2, y2]]: [Xy; 2]) {
        set!(self, target, "fX1" => x1, "fY1" => y1, "fX2" => x2, "fY2" => y2);
    }

    /// Its members start with `prefix`.
    pub fn line(&mut self, target: &Value, prefix: &str, line: LineStyle) {
        self.update_color(target, &format!("{prefix}Color"), line.color);
        self.update(target, &format!("{prefix}Style"), line.dash);
        self.update(target, &format!("{prefix}Width"), line.width);
    }

    pub fn fill(&mut self, target: &Value, prefix: &str, fill: FillStyle) {
        self.update_color(target, &format!("{prefix}Color"), fill.color);
        self.update(target, &format!("{prefix}Style"), fill.pattern);
    }

    pub fn bevel(&mut self, target: &Value, prefix: &str, bevel: Bevel) {
        self.update(target, &format!("{prefix}Size"), bevel.size);
        self.update(target, &format!("{prefix}Mode"), bevel.mode);
    }

    pub fn style(&mut self, target: &Value, Style { line, fill, marker }: Style) {
        self.line(target, "fLine", line);
        self.fill(target, "fFill", fill);
        self.update_color(target, "fMarkerColor", marker.color);
        self.update(target, "fMarkerStyle", marker.shape);
        self.update(target, "fMarkerSize", marker.size);
    }

    pub fn text_style(&mut self, target: &Value, TextStyle { color, font, size, align, angle }: TextStyle) {
        self.update_color(target, "fTextColor", color);
        [("fTextFont", font), ("fTextAlign", align)]
            .into_iter()
            .for_each(|(member, own)| self.update(target, member, own));
        [("fTextSize", size), ("fTextAngle", angle)]
            .into_iter()
            .for_each(|(member, own)| self.update(target, member, own));
    }

    /// Within a box, the colour 0 stands for that of the box's text, whatever 0 looks like.
    pub fn inherit_color(&mut self, target: &Value, color: Color) {
        if color == Color::WHITE {
            self.update(target, "fTextColor", 0);
        }
    }

    pub fn limits(&mut self, target: &Value, limits: [Option<f64>; 2]) {
        set!(self, target, "fMinimum" => limits[0].unwrap_or(-1111.0), "fMaximum" => limits[1].unwrap_or(-1111.0));
    }
}
