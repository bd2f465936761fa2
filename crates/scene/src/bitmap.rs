//! What the back ends that draw pixels share: dense items as bitmaps, and putting lines on whole pixels.

use crate::{Cells, Path, Point, Rect, Rgba, Shape, Stipple, Stroke, Text};

/// Pixels row by row, and where they go on the device.
#[derive(Debug, Clone, PartialEq)]
pub struct Bitmap {
    pub left: i32,
    pub top: i32,
    pub width: usize,
    pub pixels: Vec<Rgba>,
}

impl Bitmap {
    pub fn height(&self) -> usize {
        self.pixels.len().checked_div(self.width).unwrap_or(0)
    }

    pub fn of_cells(cells: &Cells, density: f64) -> Self {
        let [columns, rows] = [&cells.column_edges, &cells.row_edges]
            .map(|edges| edges.iter().map(|edge| (edge * density).round() as i32).collect::<Vec<_>>());
        let lengths =
            |edges: &[i32]| edges.windows(2).map(|pair| (pair[1] - pair[0]).max(0) as usize).collect::<Vec<_>>();
        let (widths, heights) = (lengths(&columns), lengths(&rows));
        let columns_of_pixels: Vec<_> =
            widths.iter().enumerate().flat_map(|(column, &width)| std::iter::repeat_n(column, width)).collect();
        let width = columns_of_pixels.len();
        let mut pixels = Vec::with_capacity(width * heights.iter().sum::<usize>());
        for (colors, height) in cells.colors.chunks(widths.len().max(1)).zip(heights).filter(|&(_, height)| height > 0)
        {
            let start = pixels.len();
            add_row(&mut pixels, colors, &columns_of_pixels);
            (1..height).for_each(|_| pixels.extend_from_within(start..start + width));
        }
        Self { left: columns.first().copied().unwrap_or(0), top: rows.first().copied().unwrap_or(0), width, pixels }
    }

    /// One tile of a stipple, with each of its pixels a whole number of the device's.
    pub fn of_stipple(rows: &Stipple, color: Rgba, density: f64) -> Self {
        let zoom = density.round().max(1.0) as usize;
        let width = 16 * zoom;
        let inked = |index: usize| rows[index / width / zoom] << (index % width / zoom) & 0x8000 != 0;
        let pixels = (0..width * width).map(|index| if inked(index) { color } else { [0; 4] }).collect();
        Self { left: 0, top: 0, width, pixels }
    }

    /// A layer with a sprite of one colour at each point. Sprites that are not opaque add up where they overlap.
    pub fn of_stamps(sprite: &Self, points: &[Point], density: f64) -> Self {
        let pixel = |at: f64| (at * density + 0.5).floor() as i32;
        let bounds = Rect::around(points.iter().copied()).unwrap_or_default();
        let (left, top) = (pixel(bounds.left), pixel(bounds.top));
        let width = (pixel(bounds.right) - left) as usize + sprite.width;
        let mut cover = vec![0u8; width * ((pixel(bounds.bottom) - top) as usize + sprite.height())];
        let inked = sprite.pixels.iter().enumerate().filter(|(_, pixel)| pixel[3] > 0);
        let ink: Vec<_> =
            inked.map(|(index, pixel)| (index / sprite.width * width + index % sprite.width, pixel[3])).collect();
        for point in points {
            let start = (pixel(point.y) - top) as usize * width + (pixel(point.x) - left) as usize;
            for &(offset, alpha) in &ink {
                let below = &mut cover[start + offset];
                *below += (u16::from(255 - *below) * u16::from(alpha) / 255) as u8;
            }
        }
        let [red, green, blue, _] = sprite.pixels.iter().copied().max_by_key(|pixel| pixel[3]).unwrap_or_default();
        let pixels = cover.into_iter().map(|alpha| [red, green, blue, alpha]).collect();
        Self { left: left + sprite.left, top: top + sprite.top, width, pixels }
    }
}

/// A function of its own, so that a browser optimises it while the first rows are made.
#[inline(never)]
fn add_row(pixels: &mut Vec<Rgba>, colors: &[Rgba], columns_of_pixels: &[usize]) {
    pixels.extend(columns_of_pixels.iter().map(|&column| colors[column]));
}

/// Lines are a whole number of device pixels wide, and an odd number is centred on the middle of a pixel.
fn shift(width: f64, density: f64) -> f64 {
    (width * density).round().max(1.0) % 2.0 / 2.0
}

impl Point {
    /// The middle of a thin line through the point, in device pixels.
    pub fn on_device(self, density: f64) -> Self {
        let center = |at: f64| (at * density).round() + shift(1.0, density);
        Self::new(center(self.x), center(self.y))
    }
}

impl Text {
    /// A baseline on a whole pixel keeps small text sharp.
    pub fn origin_on_device(&self, density: f64) -> Point {
        Point::new((self.origin.x * density).round(), (self.origin.y * density).round())
    }
}

impl Shape {
    /// The area to fill, in device pixels. A marker's origin is at `offset`, which is from [`Point::on_device`].
    pub fn area_on_device(&self, offset: Option<Point>, density: f64) -> Path {
        self.placed(offset, density, 0.0)
    }

    /// The line to draw and its stroke, in device pixels.
    pub fn line_on_device(&self, offset: Option<Point>, density: f64) -> Option<(Path, Stroke)> {
        let Stroke { color, width, dashes } = self.stroke.as_ref()?;
        let stroke = Stroke {
            color: *color,
            width: if self.crisp { (width * density).round().max(1.0) } else { width * density },
            dashes: dashes.iter().map(|len| len * density).collect(),
        };
        Some((self.placed(offset, density, shift(*width, density)), stroke))
    }

    /// Whether lines run on past their ends by half their width, so that corners of separate strokes are filled.
    pub fn has_square_ends(&self) -> bool {
        self.crisp && self.stroke.as_ref().is_some_and(|stroke| stroke.dashes.is_empty() && stroke.width <= 1.0)
    }

    /// Where in its pattern a dashed line starts, so that the dashes end between pixels.
    pub fn dash_offset(&self) -> f64 {
        if self.crisp { 0.5 } else { 0.0 }
    }

    fn placed(&self, offset: Option<Point>, density: f64, shift: f64) -> Path {
        let along = |at: f64, offset: Option<f64>| match (self.crisp, offset) {
            (true, None) => (at * density).round() + shift,
            (true, Some(offset)) => (at * density + offset - 0.25 - shift).round() + shift,
            (false, offset) => at * density + offset.unwrap_or(0.0),
        };
        self.path.map(|Point { x, y }| Point::new(along(x, offset.map(|at| at.x)), along(y, offset.map(|at| at.y))))
    }
}
