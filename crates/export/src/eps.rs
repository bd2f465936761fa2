//! Encapsulated PostScript, level 3. It has no transparency, so colours are mixed with white.

use rootscope_scene::{Fill, Item, Path, Point, Rgba, Scene, Segment, Shape, Stroke};

use crate::cells::{self, Grid};
use crate::{Error, Fonts, POINTS_PER_PIXEL, Short, fonts};

const PROLOGUE: &str = "\
/m /moveto load def /l /lineto load def /c /curveto load def /z /closepath load def /k /setrgbcolor load def
/font { 8 dict begin /Glyphs exch def /FontType 3 def /FontMatrix [0.001 0 0 0.001 0 0] def /FontBBox [0 0 0 0] def
  /Encoding [256 { /.notdef } repeat] def
  /BuildGlyph { exch /Glyphs get exch 2 copy known not { pop /.notdef } if get exec } def currentdict end definefont pop } def
";

pub fn eps(scene: &Scene, title: &str, files: &Fonts) -> Result<String, Error> {
    let [width, height] = [scene.width, scene.height].map(|len| len * POINTS_PER_PIXEL);
    let title: String = title.chars().filter(|character| (' '..='~').contains(character)).take(200).collect();
    let mut out = format!(
        "%!PS-Adobe-3.0 EPSF-3.0\n%%Title: {title}\n%%Creator: Rootscope\n%%BoundingBox: 0 0 {} {}\n\
         %%HiResBoundingBox: 0 0 {width} {height}\n%%LanguageLevel: 3\n%%EndComments\nsave 20 dict begin\n{PROLOGUE}",
        width.ceil(),
        height.ceil()
    );
    let glyph_name = |character: char| format!("/u{:04X}", u32::from(character));
    for (font, characters) in fonts::characters(std::slice::from_ref(scene)) {
        let face = fonts::face(files, font)?;
        out += &format!("/Rootscope-{} << /.notdef {{ 0 0 setcharwidth }}\n", font.name());
        for character in characters {
            let (advance, outline) =
                (font.measure(&String::from(character), 1000.0).width, fonts::outline(&face, character));
            out += &format!(
                "{} {{ {advance} 0 setcharwidth\n{}fill }}\n",
                glyph_name(character),
                trace(&outline.map(|point| point * 1000.0))
            );
        }
        out += ">> font\n";
    }
    out += &format!(
        "[{POINTS_PER_PIXEL} 0 0 -{POINTS_PER_PIXEL} 0 {height}] concat {} setmiterlimit\n",
        Stroke::MITER_LIMIT
    );
    out += &format!("0 0 {} {} rectclip\n", Short(scene.width), Short(scene.height));
    for item in scene.flat_items().iter() {
        match item {
            Item::Shape(drawn) => out += &shape(drawn),
            Item::Markers(drawn, points) => {
                out += &format!("/d {{ gsave translate\n{}grestore }} def\n", shape(drawn));
                out.extend(points.iter().map(|at| format!("{} {} d\n", Short(at.x), Short(at.y))));
            }
            Item::Text(text) => {
                let ([a, b, c, d], Point { x, y }) = (text.matrix(), text.origin);
                out += &format!(
                    "gsave {} [{a:.4} {b:.4} {c:.4} {d:.4} {} {}] concat ",
                    color(text.color),
                    Short(x),
                    Short(y)
                );
                out += &format!("/Rootscope-{} {} selectfont 0 0 m\n", text.font.name(), Short(text.size));
                out.extend(text.text.chars().map(|character| glyph_name(character) + " glyphshow\n"));
                out += "grestore\n";
            }
            Item::Solid(_) => unreachable!("flat items have no solids"),
            Item::Cells(grid) => out += &cells(Grid::of(grid)),
        }
    }
    Ok(out + "end restore showpage\n%%EOF\n")
}

fn on_white([red, green, blue, alpha]: Rgba) -> [u8; 3] {
    [red, green, blue].map(|channel| 255 - (u16::from(255 - channel) * u16::from(alpha) / 255) as u8)
}

fn color(rgba: Rgba) -> String {
    on_white(rgba).map(|channel| format!("{:.3} ", f64::from(channel) / 255.0)).concat() + "k"
}

fn trace(path: &Path) -> String {
    let command = |segment: &Segment| {
        let points: String =
            segment.points().iter().map(|point| format!("{} {} ", Short(point.x), Short(point.y))).collect();
        points
            + match segment {
                Segment::Move(_) => "m\n",
                Segment::Line(_) => "l\n",
                Segment::Curve(_) => "c\n",
                Segment::Close => "z\n",
            }
    };
    path.segments.iter().map(command).collect()
}

fn shape(shape: &Shape) -> String {
    let mut out = String::new();
    if let Some(Fill { color: rgba, stipple, even_odd }) = shape.fill {
        out += &match stipple {
            None => color(rgba),
            Some(rows) => format!(
                "<< /PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 16 16] /XStep 16 /YStep 16\n\
                 /PaintProc {{ pop {}\n{}fill }} >> matrix makepattern setpattern",
                color(rgba),
                trace(&cells::stipple_path(&rows))
            ),
        };
        out += &format!("\n{}{}\n", trace(&shape.path), if even_odd { "eofill" } else { "fill" });
    }
    if let Some(Stroke { color: rgba, width, dashes }) = &shape.stroke {
        let dashes: String = dashes.iter().map(|&len| format!("{} ", Short(len))).collect();
        out += &format!(
            "{} {} setlinewidth [{dashes}] 0 setdash\n{}stroke\n",
            color(*rgba),
            Short(*width),
            trace(&shape.path)
        );
    }
    out
}

fn cells(grid: Grid) -> String {
    let sides = |rect: rootscope_scene::Rect| [rect.left, rect.top, rect.width(), rect.height()].map(Short);
    match grid {
        Grid::Rectangles(all) => {
            let fill = |(rect, rgba)| {
                format!("{} {}rectfill\n", color(rgba), sides(rect).map(|side| format!("{side} ")).concat())
            };
            all.into_iter().map(fill).collect()
        }
        Grid::Image(rect, bitmap) => {
            let ([x, y, width, height], columns, rows) = (sides(rect), bitmap.width, bitmap.height());
            let pixels: Vec<_> = bitmap.pixels.into_iter().flat_map(on_white).collect();
            let packed = miniz_oxide::deflate::compress_to_vec_zlib(&pixels, 6);
            let lines: String = packed
                .chunks(60)
                .map(|line| line.iter().map(|byte| format!("{byte:02x}")).collect::<String>() + "\n")
                .collect();
            // White is masked out, so that empty cells stay clear.
            format!(
                "gsave {x} {y} translate {width} {height} scale /DeviceRGB setcolorspace\n\
                 {{ /source currentfile /ASCIIHexDecode filter def << /ImageType 4 /MaskColor [255 255 255] /Width {columns}\n\
                 /Height {rows} /BitsPerComponent 8 /Decode [0 1 0 1 0 1] /ImageMatrix [{columns} 0 0 {rows} 0 0]\n\
                 /DataSource source /FlateDecode filter >> image source flushfile }} exec\n{lines}>\ngrestore\n"
            )
        }
    }
}
