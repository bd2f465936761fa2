//! A geometry's picture, ray traced on all cores. Each thread loads the geometry for itself, as a browser's workers do.

mod camera;
mod settings;

use rootscope_columns::Sources;
use rootscope_engine::{Geometer, GeometryReply};
use rootscope_native::{Error, Input, Progress, Result, in_order};
use rootscope_paint::{Viewport, standard_color};
use rootscope_scene::{Cells, Item, Scene};
use serde_json::{Value, json};

use crate::terminal::watched;
use settings::{Settings, Style};

/// The ray tracer gives squares of this many pixels a side.
const TILE: usize = 8;
/// Rays for each pixel of the page: enough for smooth edges, or for soft shadows too.
const PLAIN_SAMPLES: f64 = 6.0;
const SHADED_SAMPLES: f64 = 32.0;

pub struct Detector {
    input: Input,
    path: String,
    settings: Settings,
    bounds: [glam::DVec3; 2],
    threads: usize,
}

/// Gives what asks one thread's copy of the geometry.
fn asker<'a>(input: &'a Input, path: &'a str) -> impl Fn(Value) -> Result<GeometryReply> + 'a {
    let (geometer, sources) = (Geometer::new(standard_color, || 0.0), Sources::default().with(0, input.source()));
    move |question| {
        let request = serde_json::from_value(json!({ "file": 0, "path": path, "others": [], "question": question }));
        let request = request.map_err(|error| Error::request(format!("The 3D view cannot be used: {error}.")))?;
        pollster::block_on(geometer.serve(&sources, request)).map_err(|error| Error::from(error).in_file(input.name()))
    }
}

impl Detector {
    pub fn new(
        input: Input,
        path: String,
        [option, stored]: [&str; 2],
        threads: usize,
        notices: &mut Vec<String>,
    ) -> Result<Self> {
        let settings = Settings::new(option, stored, notices)?;
        let (summary, overview) = {
            let ask = asker(&input, &path);
            (ask("summary".into())?, ask(json!({ "draw": [settings.looks, "overview"] }))?)
        };
        let (GeometryReply::Summary { trails, .. }, GeometryReply::Overview(overview)) = (summary, overview) else {
            return Err(Error::crashed());
        };
        let bounds = overview.bounds.ok_or_else(|| Error::request(format!("No volume of {path} is visible.")))?;
        notices.extend(overview.notices);
        let has_tracks = trails + settings.events.len() + settings.event_files.len() > 0;
        let lacking = [
            (matches!(settings.style, Style::Outline | Style::Wireframe), "the edges of its style"),
            (settings.axes, "the axes"),
            (!settings.selected.is_empty(), "the outline of the selected volume"),
            (settings.tracks && has_tracks, "the tracks and hits"),
        ];
        let lacking = lacking.into_iter().filter(|(is_wanted, _)| *is_wanted);
        notices.extend(lacking.map(|(_, what)| format!("Left out of {path}: {what}, which only the app draws.")));
        Ok(Self { input, path, settings, bounds: [bounds.min, bounds.max], threads })
    }

    pub fn paint(&self, Viewport { width, height, density }: Viewport) -> Result<Scene> {
        let size = [width, height].map(|side| (side * density).round().max(1.0));
        let [columns, rows] = size.map(|side| side as usize);
        let wanted = if self.settings.style == Style::Raytrace { SHADED_SAMPLES } else { PLAIN_SAMPLES };
        // Finer dots need fewer samples each. The one numbered 0 is in the middle of its dot, and has no soft shadows.
        let samples = (wanted / density.max(1.0).powi(2)).max(wanted / 4.0) as usize;
        let (across, bands) = (columns.div_ceil(TILE), rows.div_ceil(TILE));
        let start = || {
            let ask = asker(&self.input, &self.path);
            move |band: usize| {
                let mut sums = vec![0; 4 * across * TILE * TILE];
                for sample in usize::from(samples > 1)..samples + usize::from(samples > 1) {
                    let frame = camera::frame(&self.settings, self.bounds, size, sample);
                    let tiles = json!({ "frame": frame, "first": band * across, "count": across, "measures": false });
                    let GeometryReply::Bytes(bytes) =
                        ask(json!({ "draw": [self.settings.looks, { "tiles": tiles }] }))?
                    else {
                        return Err(Error::crashed());
                    };
                    sums.iter_mut().zip(bytes.iter()).for_each(|(sum, &byte)| *sum += usize::from(byte));
                }
                Ok(sums)
            }
        };
        let mut colors = Vec::with_capacity(columns * rows);
        watched(|watcher| {
            in_order(bands, self.threads, start, |band, sums| {
                for row in 0..TILE.min(rows - band * TILE) {
                    let places = (0..columns).map(|column| (column / TILE * TILE + row) * TILE + column % TILE);
                    let mean = |at: usize| ((sums[at] + samples / 2) / samples) as u8;
                    colors.extend(places.map(|place| [0, 1, 2, 3].map(|channel| mean(4 * place + channel))));
                }
                watcher(Progress { done: (colors.len() / columns) as u64, total: rows as u64, unit: "rows" });
                Ok(())
            })
        })?;
        let edges = |count: usize, side: f64| (0..=count).map(|at| side * at as f64 / count as f64).collect();
        let mut scene = Scene::new(width, height);
        let (column_edges, row_edges) = (edges(columns, width), edges(rows, height));
        scene.items.push(Item::Cells(Cells { column_edges, row_edges, colors }));
        Ok(scene)
    }
}
