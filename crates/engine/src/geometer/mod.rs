//! Serves requests about geometries, and keeps the latest of them loaded.

mod loading;
mod protocol;

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use protocol::{Drawing, Question};
pub use protocol::{GeometryReply, GeometryRequest};
use rootscope_columns::Sources;
use rootscope_geometry::{Display, Geometry, Looks, Meshes, OverlapCheck, Palette, Trail};
use rootscope_io::Document;
use serde_bytes::ByteBuf;

use crate::Error;

const KEPT_GEOMETRIES: usize = 4;
const KEPT_DISPLAYS: usize = 2;
const KEPT_CHECKS: usize = 4;
/// Long work is done in requests of about this many milliseconds, so that others get their turn and it can be cancelled.
const SLICE_MS: f64 = 60.0;

struct Loaded {
    file: u32,
    path: String,
    geometry: Rc<Geometry>,
    trails: Vec<Trail>,
    displays: RefCell<Vec<(Looks, Rc<Display>)>>,
    meshes: RefCell<Meshes>,
    checks: RefCell<Vec<(u32, OverlapCheck)>>,
}

pub struct Geometer {
    palette: Palette,
    /// In milliseconds.
    clock: fn() -> f64,
    /// The latest comes last.
    loaded: RefCell<Vec<Rc<Loaded>>>,
    /// What the latest was read from. Freeing it takes a while, so that waits until the first picture has been served.
    parsed: Cell<Document>,
}

impl From<rootscope_geometry::Error> for Error {
    fn from(error: rootscope_geometry::Error) -> Self {
        Self::Geometry(error.0)
    }
}

fn bytes<T: bytemuck::Pod>(values: &[T]) -> ByteBuf {
    ByteBuf::from(bytemuck::cast_slice(values))
}

/// Puts an item at the end, and forgets the oldest if there are too many.
fn keep<T>(list: &RefCell<Vec<T>>, item: T, most: usize) {
    let mut list = list.borrow_mut();
    if list.len() >= most {
        list.remove(0);
    }
    list.push(item);
}

fn take<T>(list: &RefCell<Vec<T>>, wanted: impl Fn(&T) -> bool) -> Option<T> {
    list.borrow_mut().extract_if(.., |item| wanted(item)).next()
}

impl Geometer {
    pub fn new(palette: Palette, clock: fn() -> f64) -> Self {
        Self { palette, clock, loaded: RefCell::default(), parsed: Cell::default() }
    }

    pub fn close(&self, id: u32) {
        self.loaded.borrow_mut().retain(|loaded| loaded.file != id);
        self.parsed.take();
    }

    pub async fn serve(&self, sources: &Sources, request: GeometryRequest) -> Result<GeometryReply, Error> {
        let GeometryRequest { file, path, others, question } = request;
        let is_early =
            |drawing: &Drawing| matches!(drawing, Drawing::Overview | Drawing::Meshes { is_fine: false, .. });
        if !matches!(&question, Question::Draw(_, drawing) if is_early(drawing)) {
            self.parsed.take();
        }
        if let Question::Event = question {
            return Ok(GeometryReply::Trails(loading::event(sources.get(file)?, &path, self.palette).await?));
        }
        let is_wanted = |loaded: &Rc<Loaded>| loaded.file == file && loaded.path == path;
        let loaded = match take(&self.loaded, is_wanted) {
            Some(loaded) => loaded,
            None => {
                let (geometry, document) = loading::geometry(sources, file, &path, &others, self.palette).await?;
                let trails = rootscope_geometry::trails(document.root(), self.palette);
                self.parsed.set(document);
                let (displays, meshes, checks) = Default::default();
                // Another request may have loaded it meanwhile.
                let made = || {
                    Loaded { file, path: path.clone(), geometry: geometry.into(), trails, displays, meshes, checks }
                        .into()
                };
                take(&self.loaded, is_wanted).unwrap_or_else(made)
            }
        };
        keep(&self.loaded, loaded.clone(), KEPT_GEOMETRIES);
        // Every request for meshes sends them all, so those come in fewer, longer slices.
        let (slice, deadline) =
            (if matches!(question, Question::Draw(..)) { 8.0 * SLICE_MS } else { SLICE_MS }, OnceCell::new());
        Ok(loaded.answer(question, &|| (self.clock)() < *deadline.get_or_init(|| (self.clock)() + slice))?)
    }
}

type Answer = Result<GeometryReply, rootscope_geometry::Error>;

impl Loaded {
    fn answer(&self, question: Question, has_time: &dyn Fn() -> bool) -> Answer {
        use GeometryReply as Reply;
        let geometry = &self.geometry;
        Ok(match question {
            Question::Summary => {
                Reply::Summary { top: geometry.top(), notices: geometry.notices(), trails: self.trails.len() }
            }
            Question::Trails | Question::Event => Reply::Trails(self.trails.clone()),
            Question::Locate(point) => Reply::Location(geometry.locate(point)?),
            Question::Step(point, direction) => Reply::Step(geometry.step(point, direction)?.into()),
            Question::Trace(point, direction) => Reply::Crossings(geometry.trace(point, direction)?),
            Question::Daughters(path, first) => Reply::Rows(geometry.daughters(&path, first)?),
            Question::Search(text) => Reply::Rows(geometry.search(&text)),
            Question::Details(path) => Reply::Details(geometry.details(&path)?.into()),
            Question::Highlight(path, explode) => Reply::Bytes(bytes(&geometry.highlight(&path, explode)?)),
            Question::Gdml(path) => Reply::Bytes(geometry.to_gdml(&path)?.into_bytes().into()),
            Question::Weight(path) => loop {
                match geometry.prepare_weight(&path)? {
                    0 => break Reply::Weight(geometry.weight(&path)?),
                    left if !has_time() => break Reply::Left { left },
                    _ => {}
                }
            },
            Question::Overlaps { path, tolerance, job, is_new } => {
                let mut check = match take(&self.checks, |check| check.0 == job) {
                    Some((_, check)) => check,
                    None if is_new => OverlapCheck::new(geometry, &path, tolerance)?,
                    None => return Err("The check gave way to other work. Start it again.".to_owned().into()),
                };
                let (mut found, mut is_over) = (Vec::new(), false);
                while !is_over && has_time() {
                    is_over = check.advance(geometry)?.map(|more| found.extend(more)).is_none();
                }
                let [done, total] = check.progress();
                if !is_over {
                    keep(&self.checks, (job, check), KEPT_CHECKS);
                }
                Reply::Overlaps { found, done, total, is_over }
            }
            Question::Draw(looks, drawing) => {
                let display = match take(&self.displays, |known| known.0 == looks) {
                    Some((_, display)) => display,
                    None => Display::new(geometry.clone(), &looks)?.into(),
                };
                keep(&self.displays, (looks, display.clone()), KEPT_DISPLAYS);
                self.draw(&display, *drawing, has_time)?
            }
        })
    }

    fn draw(&self, display: &Display, drawing: Drawing, has_time: &dyn Fn() -> bool) -> Answer {
        use GeometryReply as Reply;
        Ok(match drawing {
            Drawing::Overview => Reply::Overview(display.overview().clone()),
            Drawing::Meshes { frame, budget, is_fine } => {
                let own = display.select(&frame, budget, is_fine.then_some(has_time), &mut self.meshes.borrow_mut());
                Reply::Meshes {
                    vertices: bytes(&own.vertices),
                    indices: bytes(&own.indices),
                    instances: bytes(&own.instances),
                    batches: bytes(&own.batches),
                    count: own.instances.len() - own.envelopes,
                    is_complete: own.is_complete,
                    is_final: own.is_final,
                    notices: own.notices,
                }
            }
            Drawing::Packed => Reply::Bytes(bytes(&display.pack()?)),
            Drawing::Tiles { frame, first, count, measures } => {
                Reply::Bytes(display.trace(&frame, first, count, measures).into())
            }
            Drawing::Pick(frame, pixel) => Reply::Pick(display.pick(&frame, pixel)),
            Drawing::RandomPoints(path, count, seed) => {
                Reply::Bytes(bytes(&display.random_points(&path, count, seed.into())?))
            }
            Drawing::RandomRays(origin, count, seed) => {
                Reply::Bytes(bytes(&display.random_rays(origin, count, seed.into())?))
            }
            Drawing::Gltf => Reply::Bytes(display.to_gltf(&mut self.meshes.borrow_mut())?.into()),
        })
    }
}
