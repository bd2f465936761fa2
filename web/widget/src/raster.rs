//! Turns the dense parts of a scene into pixels, which a canvas takes in one call.

use rootscope_scene::{Cells, Point, Rgba, Scene};

/// Pixels row by row, and where they go on the canvas.
pub(crate) struct Bitmap {
    pub left: i32,
    pub top: i32,
    pub width: usize,
    pub pixels: Vec<Rgba>,
}

impl Bitmap {
    pub fn of_cells(cells: &Cells, density: f64) -> Self {
        let [columns, rows] = [&cells.column_edges, &cells.row_edges]
            .map(|edges| edges.iter().map(|edge| (edge * density).round() as i32).collect::<Vec<_>>());
        let lengths =
            |edges: &[i32]| edges.windows(2).map(|pair| (pair[1] - pair[0]).max(0) as usize).collect::<Vec<_>>();
        let (widths, heights) = (lengths(&columns), lengths(&rows));
        let width = widths.iter().sum();
        let mut pixels = Vec::with_capacity(width * heights.iter().sum::<usize>());
        for (colors, height) in cells.colors.chunks(widths.len().max(1)).zip(heights).filter(|&(_, height)| height > 0)
        {
            let start = pixels.len();
            for (&color, &width) in colors.iter().zip(&widths) {
                pixels.extend(std::iter::repeat_n(color, width));
            }
            (1..height).for_each(|_| pixels.extend_from_within(start..start + width));
        }
        Self { left: columns.first().copied().unwrap_or(0), top: rows.first().copied().unwrap_or(0), width, pixels }
    }

    /// A layer as large as the scene, with a sprite of one colour at each point.
    pub fn of_stamps(sprite: &Self, points: &[Point], scene: &Scene, density: f64) -> Self {
        let [width, height] = [scene.width, scene.height].map(|len| (len * density).ceil() as usize);
        let mut pixels = vec![[0; 4]; width * height];
        let place =
            |index: usize| (sprite.left + (index % sprite.width) as i32, sprite.top + (index / sprite.width) as i32);
        let ink: Vec<_> = sprite
            .pixels
            .iter()
            .enumerate()
            .filter(|(_, pixel)| pixel[3] > 0)
            .map(|(index, &pixel)| (place(index), pixel))
            .collect();
        for point in points {
            let [x, y] = [point.x, point.y].map(|at| (at * density + 0.5) as i32);
            for &((right, down), pixel) in &ink {
                let (column, row) = ((x + right) as usize, (y + down) as usize);
                if column < width && row < height && pixels[row * width + column][3] < pixel[3] {
                    pixels[row * width + column] = pixel;
                }
            }
        }
        Self { left: 0, top: 0, width, pixels }
    }
}
