//! SVG, with text as text and the fonts inside the file.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use rootscope_scene::{Fill, Item, Path, Point, Rgba, Scene, Segment, Shape, Stroke, Text};

use crate::cells::{self, Grid};
use crate::{Error, Fonts, Short};

pub fn svg(scene: &Scene, title: &str, fonts: &Fonts) -> Result<String, Error> {
    let (width, height) = (Short(scene.width), Short(scene.height));
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}\" \
         height=\"{height}\" viewBox=\"0 0 {width} {height}\" stroke-miterlimit=\"{}\" xml:space=\"preserve\">\n\
         <title>{}</title>\n<style>\ntext {{ font-kerning: none; font-variant-ligatures: none; white-space: pre }}\n",
        Stroke::MITER_LIMIT,
        escaped(title),
    );
    for font in scene.fonts() {
        let data = STANDARD.encode(fonts.get(&font).ok_or(Error::Font(font.name()))?);
        let (weight, slant) =
            (if font.is_bold() { "bold" } else { "normal" }, if font.is_italic() { "italic" } else { "normal" });
        out += &format!(
            "@font-face {{ font-family: 'Rootscope {}'; font-weight: {weight}; font-style: {slant}; \
             src: url(data:font/woff2;base64,{data}) }}\n",
            font.name()
        );
    }
    out += "</style>\n";
    for (id, item) in scene.flat_items().iter().enumerate() {
        match item {
            Item::Shape(drawn) => out += &shape(drawn, id),
            Item::Markers(drawn, points) => {
                out += &format!("<defs><g id=\"m{id}\">{}</g></defs>\n", shape(drawn, id).trim_end());
                out.extend(
                    points.iter().map(|at| {
                        format!("<use xlink:href=\"#m{id}\" x=\"{}\" y=\"{}\"/>\n", Short(at.x), Short(at.y))
                    }),
                );
            }
            Item::Text(written) => out += &text(written),
            Item::Solid(_) => unreachable!("flat items have no solids"),
            Item::Cells(grid) => match Grid::of(grid) {
                Grid::Rectangles(all) => {
                    out.extend(all.into_iter().map(|(rect, color)| shape(&Shape::filled(rect.into(), color), id)))
                }
                Grid::Image(rect, bitmap) => {
                    let [x, y, width, height] = [rect.left, rect.top, rect.width(), rect.height()].map(Short);
                    out += &format!(
                        "<image x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" preserveAspectRatio=\"none\" \
                         xlink:href=\"data:image/png;base64,{}\"/>\n",
                        STANDARD.encode(cells::png(&bitmap)?)
                    );
                }
            },
        }
    }
    Ok(out + "</svg>\n")
}

/// Text that stays text. XML has no place for most control characters.
fn escaped(text: &str) -> String {
    let allowed: String = text
        .chars()
        .filter(|&character| !character.is_control() && !matches!(character, '\u{FFFE}' | '\u{FFFF}'))
        .collect();
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn paint(attribute: &str, [red, green, blue, alpha]: Rgba) -> String {
    let opacity =
        if alpha == 255 { String::new() } else { format!(" {attribute}-opacity=\"{:.3}\"", f64::from(alpha) / 255.0) };
    format!(" {attribute}=\"#{red:02x}{green:02x}{blue:02x}\"{opacity}")
}

fn data(path: &Path) -> String {
    let pair = |point: &Point| format!("{} {}", Short(point.x), Short(point.y));
    let command = |segment: &Segment| match segment {
        Segment::Move(to) => format!("M{}", pair(to)),
        Segment::Line(to) => format!("L{}", pair(to)),
        Segment::Curve(points) => format!("C{}", points.each_ref().map(pair).join(" ")),
        Segment::Close => "Z".into(),
    };
    path.segments.iter().map(command).collect()
}

fn shape(shape: &Shape, id: usize) -> String {
    let (mut before, mut attributes) = (String::new(), String::new());
    attributes += &match shape.fill {
        None => " fill=\"none\"".into(),
        Some(Fill { color, stipple: None, .. }) => paint("fill", color),
        Some(Fill { color, stipple: Some(rows), .. }) => {
            let (ink, color) = (data(&cells::stipple_path(&rows)), paint("fill", color));
            before = format!(
                "<pattern id=\"p{id}\" width=\"16\" height=\"16\" patternUnits=\"userSpaceOnUse\"><path d=\"{ink}\"{color}/></pattern>"
            );
            format!(" fill=\"url(#p{id})\"")
        }
    };
    if shape.fill.is_some_and(|fill| fill.even_odd) {
        attributes += " fill-rule=\"evenodd\"";
    }
    if let Some(Stroke { color, width, dashes }) = &shape.stroke {
        attributes += &format!("{} stroke-width=\"{}\"", paint("stroke", *color), Short(*width));
        if !dashes.is_empty() {
            attributes += &format!(
                " stroke-dasharray=\"{}\"",
                dashes.iter().map(|&len| Short(len).to_string()).collect::<Vec<_>>().join(" ")
            );
        }
    }
    format!("{before}<path d=\"{}\"{attributes}/>\n", data(&shape.path))
}

fn text(text: &Text) -> String {
    let (name, [x, y]) = (text.font.name(), [text.origin.x, text.origin.y].map(Short));
    // Programs that do not read embedded fonts take one with the same metrics.
    let others = match name.split('-').next() {
        Some("sans") => "Arimo, Helvetica, Arial, 'Liberation Sans', sans-serif",
        Some("mono") => "Cousine, 'Courier New', 'Liberation Mono', monospace",
        Some("serif") => "Tinos, 'Times New Roman', 'Liberation Serif', serif",
        _ => "'STIX Two Math', 'Times New Roman', serif",
    };
    let place = match text.matrix() {
        [1.0, 0.0, 0.0, 1.0] => format!("x=\"{x}\" y=\"{y}\""),
        [a, b, c, d] => format!("transform=\"matrix({a:.4} {b:.4} {c:.4} {d:.4} {x} {y})\""),
    };
    let weight = if text.font.is_bold() { " font-weight=\"bold\"" } else { "" };
    let slant = if text.font.is_italic() { " font-style=\"italic\"" } else { "" };
    let (size, color, content) = (Short(text.size), paint("fill", text.color), escaped(&text.text));
    format!(
        "<text {place} font-family=\"'Rootscope {name}', {others}\" font-size=\"{size}\"{weight}{slant}{color}>{content}</text>\n"
    )
}
