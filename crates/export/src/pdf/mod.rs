//! PDF, with a page for each scene.

mod font;

use std::collections::{BTreeMap, BTreeSet};

use font::Embedded;
use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{ColorSpaceOperand, PaintType, TilingType};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Ref, Str, TextStr};
use rootscope_scene::{Bitmap, Font, Item, Path, Rect, Rgba, Scene, Segment, Shape, Stipple, Stroke, Text};

use crate::cells::{self, Grid};
use crate::{Error, Fonts, POINTS_PER_PIXEL, fonts};

const COMPRESSION: u8 = 6;

pub fn pdf(scenes: &[Scene], title: &str, files: &Fonts) -> Result<Vec<u8>, Error> {
    let mut file = File { pdf: Pdf::new(), next: Ref::new(1) };
    let (catalog, tree, info) = (file.next.bump(), file.next.bump(), file.next.bump());
    let mut embedded = BTreeMap::new();
    for (font, characters) in fonts::characters(scenes) {
        embedded.insert(font, Embedded::write(&mut file, files, font, &characters)?);
    }
    let pages: Vec<_> = scenes.iter().map(|scene| page(&mut file, scene, &embedded, tree)).collect();
    file.pdf.catalog(catalog).pages(tree);
    file.pdf.pages(tree).count(pages.len() as i32).kids(pages);
    file.pdf.document_info(info).title(TextStr(title)).creator(TextStr("Rootscope"));
    Ok(file.pdf.finish())
}

struct File {
    pdf: Pdf,
    next: Ref,
}

/// A page's drawing, and the resources that it uses.
struct Page<'a> {
    file: &'a mut File,
    content: Content,
    /// From the scene's pixels to the page's points.
    matrix: [f32; 6],
    opacities: BTreeSet<u8>,
    patterns: Vec<Ref>,
    images: Vec<Ref>,
}

fn name_of(id: Ref) -> String {
    format!("R{}", id.get())
}

fn page(file: &mut File, scene: &Scene, fonts: &BTreeMap<Font, Embedded>, tree: Ref) -> Ref {
    let [scale, width, height] = [1.0, scene.width, scene.height].map(|len| (len * POINTS_PER_PIXEL) as f32);
    let matrix = [scale, 0.0, 0.0, -scale, 0.0, height];
    let mut page = Page {
        file,
        content: Content::new(),
        matrix,
        opacities: BTreeSet::new(),
        patterns: Vec::new(),
        images: Vec::new(),
    };
    page.content.transform(matrix).set_miter_limit(Stroke::MITER_LIMIT as f32);
    for item in scene.flat_items().iter() {
        match item {
            Item::Shape(shape) => page.shape(shape, &mut [shape.path.clone()].into_iter()),
            Item::Markers(shape, points) => {
                page.shape(shape, &mut points.iter().map(|&at| shape.path.map(|point| point + at)))
            }
            Item::Text(text) => page.text(text, &fonts[&text.font]),
            Item::Solid(_) => unreachable!("flat items have no solids"),
            Item::Cells(cells) => match Grid::of(cells) {
                Grid::Rectangles(all) => {
                    for (rect, color) in all {
                        page.shape(&Shape::filled(Path::default(), color), &mut [rect.into()].into_iter());
                    }
                }
                Grid::Image(rect, bitmap) => page.image(rect, &bitmap),
            },
        }
    }
    let Page { file, content, opacities, patterns, images, .. } = page;
    let (id, drawing) = (file.next.bump(), file.next.bump());
    file.pdf.stream(drawing, &compress_to_vec_zlib(&content.finish(), COMPRESSION)).filter(Filter::FlateDecode);
    let mut page = file.pdf.page(id);
    page.parent(tree).media_box(pdf_writer::Rect::new(0.0, 0.0, width, height)).contents(drawing);
    let mut resources = page.resources();
    let fonts = fonts.values().map(|font| font.id).collect();
    for (kind, ids) in [("Font", fonts), ("Pattern", patterns), ("XObject", images)] {
        let mut named = resources.insert(Name(kind.as_bytes())).dict();
        for id in ids {
            named.pair(Name(name_of(id).as_bytes()), id);
        }
    }
    let mut states = resources.ext_g_states();
    for alpha in opacities {
        let (name, opacity) = (format!("A{alpha}"), f32::from(alpha) / 255.0);
        states.insert(Name(name.as_bytes())).dict().pair(Name(b"ca"), opacity).pair(Name(b"CA"), opacity);
    }
    id
}

fn short(len: f64) -> f32 {
    ((len * 100.0).round() / 100.0) as f32
}

fn rgb([red, green, blue, _]: Rgba) -> [f32; 3] {
    [red, green, blue].map(|channel| (f32::from(channel) / 0.255).round() / 1000.0)
}

fn trace(content: &mut Content, path: &Path) {
    for segment in &path.segments {
        match *segment {
            Segment::Move(to) => content.move_to(short(to.x), short(to.y)),
            Segment::Line(to) => content.line_to(short(to.x), short(to.y)),
            Segment::Curve([a, b, to]) => {
                content.cubic_to(short(a.x), short(a.y), short(b.x), short(b.y), short(to.x), short(to.y))
            }
            Segment::Close => content.close_path(),
        };
    }
}

impl Page<'_> {
    fn set_opacity(&mut self, alpha: u8) {
        self.opacities.insert(alpha);
        self.content.set_parameters(Name(format!("A{alpha}").as_bytes()));
    }

    fn set_fill(&mut self, color: Rgba) {
        let [red, green, blue] = rgb(color);
        self.set_opacity(color[3]);
        self.content.set_fill_rgb(red, green, blue);
    }

    fn set_stipple(&mut self, rows: &Stipple, color: Rgba) {
        let (id, mut tile, [red, green, blue]) = (self.file.next.bump(), Content::new(), rgb(color));
        trace(tile.set_fill_rgb(red, green, blue), &cells::stipple_path(rows));
        tile.fill_nonzero();
        let tile = tile.finish();
        let mut pattern = self.file.pdf.tiling_pattern(id, &tile);
        pattern.paint_type(PaintType::Colored).tiling_type(TilingType::ConstantSpacing).matrix(self.matrix);
        pattern.bbox(pdf_writer::Rect::new(0.0, 0.0, 16.0, 16.0)).x_step(16.0).y_step(16.0).resources();
        self.patterns.push(id);
        self.content
            .set_fill_color_space(ColorSpaceOperand::Pattern)
            .set_fill_pattern(None, Name(name_of(id).as_bytes()));
    }

    /// Draws paths in the style of a shape.
    fn shape(&mut self, shape: &Shape, paths: &mut dyn Iterator<Item = Path>) {
        if let Some(Stroke { color, width, dashes }) = &shape.stroke {
            let [red, green, blue] = rgb(*color);
            self.set_opacity(color[3]);
            self.content.set_stroke_rgb(red, green, blue).set_line_width(short(*width));
            self.content.set_dash_pattern(dashes.iter().copied().map(short), 0.0);
        }
        if let Some(fill) = shape.fill {
            self.set_fill(fill.color);
            fill.stipple.inspect(|rows| self.set_stipple(rows, fill.color));
        }
        for path in paths {
            trace(&mut self.content, &path);
            match (shape.fill.map(|fill| fill.even_odd), shape.stroke.is_some()) {
                (None, _) => self.content.stroke(),
                (Some(true), false) => self.content.fill_even_odd(),
                (Some(false), false) => self.content.fill_nonzero(),
                (Some(true), true) => self.content.fill_even_odd_and_stroke(),
                (Some(false), true) => self.content.fill_nonzero_and_stroke(),
            };
        }
    }

    fn text(&mut self, text: &Text, font: &Embedded) {
        self.set_fill(text.color);
        // Glyphs have y going up.
        let [a, b, c, d] = text.matrix().map(|factor| factor as f32);
        self.content.begin_text().set_font(Name(name_of(font.id).as_bytes()), short(text.size));
        self.content.set_text_matrix([a, b, -c, -d, short(text.origin.x), short(text.origin.y)]);
        self.content.show(Str(&font.encode(&text.text))).end_text();
    }

    fn image(&mut self, rect: Rect, bitmap: &Bitmap) {
        let (id, mask) = (self.file.next.bump(), self.file.next.bump());
        for (part, channels) in [(id, 0..3), (mask, 3..4)] {
            let samples: Vec<_> = bitmap.pixels.iter().flat_map(|pixel| &pixel[channels.clone()]).copied().collect();
            let packed = compress_to_vec_zlib(&samples, COMPRESSION);
            let mut image = self.file.pdf.image_xobject(part, &packed);
            image
                .width(bitmap.width as i32)
                .height(bitmap.height() as i32)
                .bits_per_component(8)
                .filter(Filter::FlateDecode);
            if part == id {
                image.s_mask(mask).color_space().device_rgb();
            } else {
                image.color_space().device_gray();
            }
            image.finish();
        }
        self.images.push(id);
        self.set_opacity(255);
        let place = [rect.width(), 0.0, 0.0, -rect.height(), rect.left, rect.bottom].map(short);
        self.content.save_state().transform(place).x_object(Name(name_of(id).as_bytes())).restore_state();
    }
}
