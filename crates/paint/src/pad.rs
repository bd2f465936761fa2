//! The picture being painted, and the pad within it that has its turn.

use std::collections::HashMap;
use std::sync::Arc;

use rootscope_model::{self as model, Color, Graph, LineStyle, Pave, Style, Theme, Xy};
use rootscope_scene::{Item, Path, Point, Rect, Rgba, Scene, Shape, Stroke};

use crate::colors::Colors;
use crate::options::Options;
use crate::plotted::{Picks, Plotted, Source};
use crate::space::{Kept, Painter};
use crate::warp::Warp;
use crate::{Frame, Part, Picture, Piece, Region, Scale, Viewport, Zoom, colors, figures, thinning};

/// A list of things that were not drawn stops after this many.
const MOST_NAMED: usize = 4;

pub(crate) struct Pad {
    pub scene: Scene,
    pub density: f64,
    pub theme: Theme,
    pub colors: Colors,
    pub here: Here,
    /// The options that the user typed, which are about every pad.
    pub overall: Options,
    pub cuts: Vec<Arc<Graph>>,
    /// The styles that objects took from the palette, by their ids, for legends.
    pub restyled: HashMap<u32, Style>,
    pub regions: Vec<Region>,
    /// If they are wanted.
    pub parts: Option<Vec<Part>>,
    pub boxes: Vec<Pave>,
    pub space_painter: Option<Painter>,
    pub needs_space: bool,
    /// The meshes of this picture, and of the one that it is a turned view of.
    pub kept: Vec<Kept>,
    pub kept_before: Vec<Kept>,
    /// Elastic pads with the pixels that their left margin lacks, and with those that it is given.
    pub cramped: Vec<(Rect, f64)>,
    pub widened: Vec<(Rect, f64)>,
    zooms: Vec<Zoom>,
    notices: Vec<String>,
    left_out: Vec<String>,
}

/// What belongs to one pad.
pub(crate) struct Here {
    pub model: Arc<model::Pad>,
    pub id: Option<u32>,
    pub rect: Rect,
    pub log: [bool; 3],
    /// What maps values to pixels now.
    pub frame: Frame,
    /// The scale of the first map's colours, which later ones share.
    pub color_range: Option<[f64; 2]>,
    pub log_colors: bool,
    /// The values that the smallest and the largest marker of a scatter plot stand for.
    pub size_range: Option<[f64; 2]>,
    /// Of what was last drawn in three dimensions, until that is recorded.
    pub picks: Picks,
    /// Its place among the regions, once it has a plot.
    pub region: Option<usize>,
    /// The first item in the scene that is more than the pad's background and frame.
    pub first_item: usize,
    /// How many objects have taken a colour from the palette, and how many will.
    pub auto_colors: (usize, usize),
    /// Goes on top of everything else.
    pub title: Option<Pave>,
    /// The labels and the title of x are left to a panel below, and the axis is kept for that.
    pub lends_x_axis: bool,
    pub lent_axis: Option<model::Axis>,
}

impl Here {
    pub fn new(model: Arc<model::Pad>, id: Option<u32>, rect: Rect) -> Self {
        let scale = |axis: usize, ends| {
            let [low, high] =
                model.range.map(|corner| if model.log[axis] { 10f64.powf(corner[axis]) } else { corner[axis] });
            Scale::new([low, high], model.log[axis], ends)
        };
        let frame = Frame::new(scale(0, [rect.left, rect.right]), scale(1, [rect.bottom, rect.top]));
        let (log, auto_colors) = (model.log, (0, 0));
        Self {
            model,
            id,
            rect,
            log,
            frame,
            color_range: None,
            log_colors: false,
            size_range: None,
            picks: Picks::default(),
            region: None,
            first_item: 0,
            auto_colors,
            title: None,
            lends_x_axis: false,
            lent_axis: None,
        }
    }
}

impl Pad {
    pub fn new(Viewport { width, height, density }: Viewport, zooms: &[Zoom]) -> Self {
        let scene = Scene::new(width.max(1.0), height.max(1.0));
        let rect = Rect::between(Point::default(), Point::new(scene.width, scene.height));
        Self {
            scene,
            density,
            theme: Theme::default(),
            colors: Colors::new(&Theme::default()),
            here: Here::new(Arc::default(), None, rect),
            overall: Options::default(),
            cuts: Vec::new(),
            restyled: HashMap::new(),
            regions: Vec::new(),
            parts: None,
            boxes: Vec::new(),
            space_painter: None,
            needs_space: false,
            kept: Vec::new(),
            kept_before: Vec::new(),
            cramped: Vec::new(),
            widened: Vec::new(),
            zooms: zooms.to_vec(),
            notices: Vec::new(),
            left_out: Vec::new(),
        }
    }

    pub fn finish(mut self) -> Picture {
        let (count, parts) = (self.scene.items.len(), self.take_parts());
        self.scene.items.retain(Item::is_finite);
        self.note_unplaced(count - self.scene.items.len(), "shapes whose place or size is not a number");
        if !self.left_out.is_empty() {
            let more = self.left_out.len().checked_sub(MOST_NAMED + 1).map(|more| format!(", and {} more", more + 1));
            self.left_out.truncate(MOST_NAMED);
            self.notices.push(format!("Not drawn: {}{}.", self.left_out.join(", "), more.unwrap_or_default()));
        }
        Picture {
            scene: self.scene,
            regions: self.regions,
            notices: self.notices,
            parts,
            boxes: self.boxes,
            kept: self.kept,
        }
    }

    pub fn note(&mut self, notice: impl Into<String>) {
        let notice = notice.into();
        if self.notices.len() < 20 && !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    pub fn leave_out(&mut self, what: impl Into<String>) {
        let what = what.into();
        if !self.left_out.iter().take(100).any(|known| *known == what) {
            self.left_out.push(what);
        }
    }

    /// Tells the user how many of the things to draw had no place on the scales.
    pub fn note_unplaced(&mut self, count: usize, what: &str) {
        if count > 0 {
            self.leave_out(format!("{count} {what}"));
        }
    }

    /// For x, y and the colours, the region whose zoom applies here.
    fn zoomed_with(&self) -> [usize; 3] {
        let own = self.here.region.unwrap_or(self.regions.len());
        [self.here.model.x_follows.and_then(|id| self.region_of(id)).unwrap_or(own), own, own]
    }

    pub fn region_of(&self, pad: u32) -> Option<usize> {
        self.regions.iter().position(|region| region.pad == Some(pad))
    }

    pub fn zoom(&self) -> Zoom {
        let [x, y, z] = self.zoomed_with().map(|region| self.zooms.get(region).copied().unwrap_or_default());
        Zoom { x: x.x, y: y.y, ..z }
    }

    /// Whether the user has zoomed the frame that is here.
    pub fn is_zoomed(&self) -> bool {
        self.here.region.is_some() && self.zoom().x.or(self.zoom().y).is_some()
    }

    /// The point at shares of the pad, with y going up.
    pub fn at_shares(&self, [x, y]: Xy) -> Point {
        self.here.rect.at(x, y)
    }

    pub fn at(&self, at: Xy, in_pad_shares: bool) -> Point {
        if in_pad_shares { self.at_shares(at) } else { self.here.frame.point(at) }
    }

    /// Within the margins.
    pub fn frame_rect(&self) -> Rect {
        let [low, high] = self.here.model.margins.map(|margins| margins.map(|margin| margin.clamp(0.0, 1.0)));
        let more = self.widened.iter().filter(|own| own.0 == self.here.rect).fold(0.0, |most, own| own.1.max(most));
        Rect::between(self.at_shares(low) + Point::new(more, 0.0), self.at_shares([1.0 - high[0], 1.0 - high[1]]))
    }

    /// A scale along the frame's width (`axis` 0) or height (1).
    pub fn scale(&self, axis: usize, range: [f64; 2], options: &Options) -> Scale {
        let rect = self.frame_rect();
        let [start, end] = [[rect.left, rect.right], [rect.bottom, rect.top]][axis.min(1)];
        Scale::new(range, self.here.log[axis], if options.reversed[axis.min(1)] { [end, start] } else { [start, end] })
    }

    /// Makes a frame the pad's coordinates, and paints its background.
    pub fn open_frame(&mut self, frame: Frame) {
        self.set_frame(frame, true);
        let (panel, first) = (self.here.model.frame, self.next_item());
        figures::panel(self, frame.rect(), panel);
        self.mark(first, Piece::Frame);
        self.outline_frame();
        self.here.first_item = self.scene.items.len();
    }

    pub fn outline_frame(&mut self) {
        let (stroke, first) = (self.stroke(self.here.model.frame.style.line), self.next_item());
        self.scene.add(Shape::stroked(self.here.frame.rect().into(), stroke).crisp());
        self.mark(first, Piece::Frame);
    }

    pub fn set_frame(&mut self, frame: Frame, can_zoom: bool) {
        let zoomed_with = can_zoom.then(|| self.zoomed_with());
        let region = Region {
            frame,
            palette: None,
            zoomed_with,
            pad: self.here.id,
            plotted: Vec::new(),
            space: None,
            slicing: None,
        };
        match self.here.region {
            Some(index) => self.regions[index] = region,
            None => {
                self.here.region = Some(self.regions.len());
                self.regions.push(region);
            }
        }
        self.here.frame = frame;
    }

    /// Keeps what has been drawn for tooltips and tables.
    pub fn record(&mut self, source: Source, warp: Warp) {
        if self.here.region.is_none() {
            self.set_frame(self.here.frame, false);
        }
        if let Some(index) = self.here.region {
            self.regions[index].plotted.push(Plotted { source, warp, picks: std::mem::take(&mut self.here.picks) });
        }
    }

    pub fn rgba(&self, color: Color) -> Rgba {
        self.colors.rgba(color)
    }

    pub fn stroke(&self, line: LineStyle) -> Option<Stroke> {
        let own = self
            .theme
            .dashes
            .get(line.dash as usize)
            .filter(|dashes| dashes.iter().all(|len| (0.25..1e4).contains(len)));
        let dashes = own.map_or(colors::dashes(line.dash), |dashes| dashes).to_vec();
        (line.width > 0).then(|| Stroke { color: self.rgba(line.color), width: line.width.min(99).into(), dashes })
    }

    /// Paints a line, as far as it lies within `bounds`.
    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, style: LineStyle, bounds: Rect) {
        self.path(thinning::line(&mut points.into_iter(), bounds.grown(1e-6), self.density), style);
    }

    pub fn path(&mut self, path: Path, style: LineStyle) {
        let crisp = thinning::is_rectilinear(&path);
        self.scene.add(Shape { crisp, ..Shape::stroked(path, self.stroke(style)) });
    }
}
