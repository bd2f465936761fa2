//! ROOT's markers.

use std::f64::consts::{FRAC_PI_2, PI};

use rootscope_model::MarkerStyle;
use rootscope_scene::{Item, Path, Point, Rect, Shape, Stroke};

use crate::pad::Pad;
use crate::thinning;

/// From 50 on, the styles go through these again and again, with ever thicker lines.
const OUTLINED: [i32; 18] = [2, 3, 5, 24, 25, 26, 27, 28, 30, 32, 35, 36, 37, 38, 40, 42, 44, 46];

impl Pad {
    /// Paints a marker at each point within `bounds`.
    pub fn markers(&mut self, points: impl IntoIterator<Item = Point>, style: MarkerStyle, bounds: Rect) {
        if style.size <= 0.0 && !is_dot(style) {
            return;
        }
        let color = self.rgba(style.color);
        // Markers that let light through darken where they pile up.
        let most_per_pixel = if color[3] == 255 { 1 } else { (1000 / (usize::from(color[3]) + 4)) as u8 };
        let points = thinning::markers(&mut points.into_iter(), bounds.grown(1e-6), self.density, most_per_pixel);
        let shape = marker(style, color);
        match self.scene.items.last_mut() {
            _ if points.is_empty() => {}
            Some(Item::Markers(last, earlier)) if *last == shape && self.parts.is_none() => earlier.extend(points),
            _ => self.scene.items.push(Item::Markers(shape, points)),
        }
    }
}

/// Whether a marker is one of the dots, which do not scale.
fn is_dot(style: MarkerStyle) -> bool {
    matches!(style.shape % 1000, i32::MIN..=1 | 6 | 7 | 9..=19)
}

/// Half a marker's width, and how far error bars keep from its centre.
pub(crate) fn radius(style: MarkerStyle) -> f64 {
    if is_dot(style) { 0.0 } else { 4.0 * style.size.clamp(0.0, 50.0) }
}

fn marker(style: MarkerStyle, color: [u8; 4]) -> Shape {
    let (shape, width) = match style.shape % 1000 {
        thick @ 50.. => (OUTLINED[(thick - 50) as usize % OUTLINED.len()], f64::from(2 + (thick - 50) / 18)),
        thin => (thin, 1.0),
    };
    let (radius, mut path) = ((radius(style) - (width / 2.0).floor()).max(0.5), Path::default());
    let scaled = |&(x, y): &(f64, f64)| Point::new(x * radius, -y * radius);
    // The corners, and the same again after each quarter turn.
    let fourfold = |corners: &[(f64, f64)]| -> Vec<_> {
        (0..4)
            .flat_map(|turn| corners.iter().map(move |corner| scaled(corner).turned(f64::from(turn) * FRAC_PI_2)))
            .collect()
    };
    let spokes =
        |path: &mut Path, ends: &[(f64, f64)]| ends.iter().for_each(|end| path.line(scaled(end) * -1.0, scaled(end)));
    const THIRD: f64 = 1.0 / 3.0;
    let (upright, diagonal) = ([(1.0, 0.0), (0.0, 1.0)], [(0.707, 0.707), (0.707, -0.707)]);
    match shape {
        6 => path.polygon([(1.5, 0.0), (0.0, 1.5), (-1.5, 0.0), (0.0, -1.5)].map(|(x, y)| Point::new(x, y))),
        7 => path.rect(Rect::default().grown(1.5)),
        _ if is_dot(style) => path.rect(Rect::default().grown(0.5)),
        2 => spokes(&mut path, &upright),
        3 | 31 => spokes(&mut path, &[upright, diagonal].concat()),
        5 => spokes(&mut path, &diagonal),
        21 | 25 | 36 => path.rect(Rect::default().grown(radius)),
        22 | 26 => path.polygon([(-1.0, -1.0), (1.0, -1.0), (0.0, 1.0)].iter().map(scaled)),
        23 | 32 => path.polygon([(-1.0, 1.0), (1.0, 1.0), (0.0, -1.0)].iter().map(scaled)),
        27 | 33 => path.polygon([(-0.66, 0.0), (0.0, -1.0), (0.66, 0.0), (0.0, 1.0)].iter().map(scaled)),
        28 | 34 | 49 => path.polygon(fourfold(&[(1.0, -THIRD), (1.0, THIRD), (THIRD, THIRD)])),
        29 | 30 => path.polygon((0..10).map(|corner| {
            Point::towards(FRAC_PI_2 + f64::from(corner) * PI / 5.0)
                * (radius * if corner % 2 == 0 { 1.1 } else { 0.45 })
        })),
        35 => path.polygon(fourfold(&[(1.0, 0.0)])),
        37 | 39 => {
            for blade in [[(-0.5, 1.0), (-1.0, 0.0)], [(1.0, 0.0), (0.5, 1.0)], [(-0.5, -1.0), (0.5, -1.0)]] {
                path.polygon([(0.0, 0.0)].iter().chain(&blade).map(scaled));
            }
        }
        38 => path.polygon(fourfold(&[(1.0, -0.5), (1.0, 0.5)])),
        40 | 41 => path.polygon(fourfold(&[(0.0, 0.0), (1.0, 0.5), (0.5, 1.0)])),
        42 | 43 => path.polygon(fourfold(&[(1.0, 0.0), (0.25, 0.25)])),
        44 | 45 => path.polygon(fourfold(&[(0.0, 0.0), (1.0, -0.5), (1.0, 0.5)])),
        46..=48 => path.polygon(fourfold(&[(0.5, 0.0), (1.0, 0.5), (0.5, 1.0)])),
        8 | 20 => path.circle(Point::default(), radius + 0.4),
        _ => path.circle(Point::default(), radius),
    }
    // What goes inside the outline. A hole runs the other way round.
    match shape {
        35 | 38 => spokes(&mut path, &upright),
        36 => spokes(&mut path, &[(1.0, 1.0), (1.0, -1.0)]),
        48 => path.polygon(fourfold(&[(0.5, 0.0)]).into_iter().rev()),
        49 => path.polygon(fourfold(&[(THIRD, THIRD)]).into_iter().rev()),
        _ => {}
    }
    let filled = is_dot(style) || matches!(shape, 8 | 20..=23 | 29 | 33 | 34 | 39 | 41 | 43 | 45 | 47..=49);
    let drawn =
        if filled { Shape::filled(path, color) } else { Shape::stroked(path, Some(Stroke::solid(color, width))) };
    Shape { crisp: is_dot(style) && shape != 6 || matches!(shape, 2 | 21 | 25), ..drawn }
}
