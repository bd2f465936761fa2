//! Grids of colours and stipples, in the shapes that vector formats have.

use rootscope_scene::{Bitmap, Cells, Path, Rect, Rgba, Stipple};

use crate::Error;

/// A grid that takes more rectangles than this becomes an image.
const MOST_RECTANGLES: usize = 50_000;
/// The pixels of such an image for each of the scene's.
const IMAGE_DENSITY: f64 = 3.0;
/// A rectangle reaches this far under those drawn after it, or viewers would show seams.
const OVERLAP: f64 = 0.5;

pub(crate) enum Grid {
    Rectangles(Vec<(Rect, Rgba)>),
    Image(Rect, Bitmap),
}

impl Grid {
    pub fn of(cells: &Cells) -> Self {
        let (columns, mut rectangles) = (cells.column_edges.len().max(2) - 1, Vec::new());
        let opaque = |index: usize| cells.colors.get(index).is_some_and(|color| color[3] == 255);
        for (row, (colors, edges)) in cells.colors.chunks(columns).zip(cells.row_edges.windows(2)).enumerate() {
            if rectangles.len() > MOST_RECTANGLES {
                break;
            }
            let mut end = 0;
            for run in colors.chunk_by(|a, b| a == b) {
                let start = end;
                end = start + run.len();
                let beside = end < columns && opaque(row * columns + end);
                let below = (start..end).all(|column| opaque((row + 1) * columns + column));
                let [right, bottom] = [(cells.column_edges[end], beside), (edges[1], below)]
                    .map(|(edge, covered)| edge + OVERLAP * f64::from(covered));
                if run[0][3] > 0 {
                    rectangles.push((Rect { left: cells.column_edges[start], top: edges[0], right, bottom }, run[0]));
                }
            }
        }
        if rectangles.len() <= MOST_RECTANGLES {
            return Self::Rectangles(rectangles);
        }
        let bitmap = Bitmap::of_cells(cells, IMAGE_DENSITY);
        let [left, top, width, height] =
            [bitmap.left.into(), bitmap.top.into(), bitmap.width as f64, bitmap.height() as f64]
                .map(|len| len / IMAGE_DENSITY);
        Self::Image(Rect { left, top, right: left + width, bottom: top + height }, bitmap)
    }
}

/// The ink of one tile.
pub(crate) fn stipple_path(rows: &Stipple) -> Path {
    let mut path = Path::default();
    for (x, y) in
        (0..16u8).flat_map(|y| (0..16u8).map(move |x| (x, y))).filter(|&(x, y)| rows[usize::from(y)] << x & 0x8000 != 0)
    {
        path.rect(Rect { left: x.into(), top: y.into(), right: (x + 1).into(), bottom: (y + 1).into() });
    }
    path
}

pub(crate) fn png(bitmap: &Bitmap) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, bitmap.width as u32, bitmap.height() as u32);
    encoder.set_color(png::ColorType::Rgba);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(bitmap.pixels.as_flattened()))
        .map_err(|_| Error::Size)?;
    Ok(bytes)
}
