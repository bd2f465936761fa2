//! The files of the bundled fonts, and what the writers need from them.

use std::collections::{BTreeMap, BTreeSet};

use rootscope_scene::{Font, Path, Point, Scene, Segment};
use ttf_parser::{Face, OutlineBuilder};

use crate::Error;

/// The bytes of each font: WOFF2 for SVG, and TrueType for the other formats.
pub type Fonts = BTreeMap<Font, Vec<u8>>;

/// The characters in a scene that no bundled font has. A browser finds them elsewhere; a PDF or EPS file cannot.
pub fn lacking_characters(scene: &Scene) -> String {
    let lacking = scene.texts().flat_map(|text| text.text.chars().filter(|&character| !text.font.has(character)));
    lacking.collect::<BTreeSet<_>>().into_iter().collect()
}

pub(crate) fn characters(scenes: &[Scene]) -> BTreeMap<Font, BTreeSet<char>> {
    let mut used = BTreeMap::<_, BTreeSet<_>>::new();
    for text in scenes.iter().flat_map(Scene::texts) {
        used.entry(text.font).or_default().extend(text.text.chars());
    }
    used
}

pub(crate) fn face(fonts: &Fonts, font: Font) -> Result<Face<'_>, Error> {
    fonts.get(&font).and_then(|bytes| Face::parse(bytes, 0).ok()).ok_or(Error::Font(font.name()))
}

/// A character's outline at a size of 1, with y going down.
pub(crate) fn outline(face: &Face, character: char) -> Path {
    let mut tracer =
        Tracer { path: Path::default(), scale: f64::from(face.units_per_em()).recip(), last: Point::default() };
    face.outline_glyph(face.glyph_index(character).unwrap_or_default(), &mut tracer);
    tracer.path
}

struct Tracer {
    path: Path,
    scale: f64,
    last: Point,
}

impl Tracer {
    fn point(&mut self, x: f32, y: f32) -> Point {
        self.last = Point::new(x.into(), (-y).into()) * self.scale;
        self.last
    }
}

impl OutlineBuilder for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.point(x, y);
        self.path.segments.push(Segment::Move(to));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.point(x, y);
        self.path.segments.push(Segment::Line(to));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let (from, handle, to) = (self.last, self.point(x1, y1), self.point(x, y));
        self.path.segments.push(Segment::Curve([from.mix(handle, 2.0 / 3.0), to.mix(handle, 2.0 / 3.0), to]));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let points = [self.point(x1, y1), self.point(x2, y2), self.point(x, y)];
        self.path.segments.push(Segment::Curve(points));
    }

    fn close(&mut self) {
        self.path.segments.push(Segment::Close);
    }
}
