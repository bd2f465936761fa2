//! Where a pad is and what its coordinates are, as the painter works them out.

use rootscope_model::{
    Drawable, Figure, Layer, Mark, Panel, Primitive, Style, Text, TextKind, TextStyle, Trail, Xy, Xyz,
};
use rootscope_paint::{Picture, Viewport};

use super::figures::Drawing;
use super::pad::{self, FRAME, Pad, VIEW};
use super::*;

/// The values at two corners. On a log scale they are logarithms.
#[derive(Clone, Copy)]
pub(super) struct Coordinates {
    pub whole: [Xy; 2],
    frame: [Xy; 2],
}

impl Coordinates {
    pub fn plain(range: [Xy; 2]) -> Self {
        Self { whole: range, frame: range }
    }

    pub fn share(&self, axis: usize, value: f64) -> f64 {
        (value - self.whole[0][axis]) / self.span(axis)
    }

    pub fn value(&self, axis: usize, share: f64) -> f64 {
        self.whole[0][axis] + share * self.span(axis)
    }

    pub fn span(&self, axis: usize) -> f64 {
        self.whole[1][axis] - self.whole[0][axis]
    }
}

pub(super) struct Pixels {
    pub size: Xy,
    pub canvas: Xy,
    /// The lower left corner and the size, as shares of the canvas.
    corner: Xy,
    extent: Xy,
}

pub(super) fn pixels(c: &Machine, pad: Ref) -> Result<Pixels> {
    let (mut corner, mut extent, mut canvas) = ([0.0; 2], [1.0; 2], [696.0, 472.0]);
    for outer in pad::lineage(c, pad) {
        let own = &c.get_at::<Pad>(outer)?.model;
        let ([low, high], axes) = (own.place, [0, 1]);
        corner = axes.map(|axis| low[axis] + corner[axis] * (high[axis] - low[axis]));
        extent = axes.map(|axis| extent[axis] * (high[axis] - low[axis]));
        canvas = own.size.unwrap_or(canvas);
    }
    Ok(Pixels { size: [0, 1].map(|axis| (extent[axis] * canvas[axis]).max(1.0)), canvas, corner, extent })
}

pub(super) fn paint(model: rootscope_model::Pad) -> Picture {
    let [width, height] = model.size.unwrap_or([696.0, 472.0]);
    rootscope_paint::paint_in_parts(
        None,
        &Drawable::Pad(model.into()),
        "",
        &[],
        &[],
        Viewport { width, height, density: 1.0 },
    )
}

/// As in ROOT, they are those of the last update.
pub(super) fn coordinates(c: &mut Machine, pad: Ref) -> Result<Coordinates> {
    if let Some(known) = c.get_at::<Pad>(pad)?.coordinates {
        return Ok(known);
    }
    // A portrait may ask for them.
    let mut found = Coordinates::plain(c.get_at::<Pad>(pad)?.model.range);
    c.edit_at::<Pad>(pad)?.coordinates = Some(found);
    let mut model = pad::portrait(c, pad, false)?;
    let size = pixels(c, pad)?.size;
    model.size = Some(size);
    model.theme = model.theme.or(Some(style::theme(c)?.into()));
    if let Some(region) = paint(model).regions.first() {
        for (axis, ends) in [[0.0, size[0]], [size[1], 0.0]].into_iter().enumerate() {
            let scale = region.frame.scale(axis);
            for (end, limit) in [scale.min, scale.max].into_iter().enumerate() {
                let linear = |value: f64| if scale.log { value.log10() } else { value };
                (found.whole[end][axis], found.frame[end][axis]) = (linear(scale.value(ends[end])), linear(limit));
            }
        }
    }
    c.edit_at::<Pad>(pad)?.coordinates = Some(found);
    Ok(found)
}

/// The end and the axis that a method such as GetUxmax, GetY1 or YtoPixel is about.
fn end_and_axis(c: &Machine) -> (usize, usize) {
    let name = c.called();
    let is_y = name.contains(['y', 'Y', 'H']) || name.starts_with('V') || name.ends_with("Wh");
    (usize::from(name.ends_with("max") || name.ends_with('2')), usize::from(is_y))
}

/// The pixel at a share of the pad, counted from the top left of the pad or of the canvas.
fn pixel_at(c: &Machine, axis: usize, share: f64) -> Result<f64> {
    let Pixels { size, canvas, corner, extent } = pixels(c, c.this())?;
    let (share, length) = if c.called().contains("Abs") {
        (corner[axis] + share * extent[axis], canvas[axis])
    } else {
        (share, size[axis])
    };
    Ok(length * if axis == 0 { share } else { 1.0 - share })
}

/// ROOT keeps to what a short can hold.
fn whole_pixel(pixel: f64) -> i64 {
    pixel.round().clamp(-32000.0, 32000.0) as i64
}

fn value_at_pixel(c: &mut Machine) -> Result<f64> {
    let (axis, own) = (end_and_axis(c).1, coordinates(c, c.this())?);
    let [start, end] = [pixel_at(c, axis, 0.0)?, pixel_at(c, axis, 1.0)?];
    // Within the pad, ROOT counts y from the bottom, and upwards is negative.
    let origin = if c.called().contains("Abs") { start } else { 0.0 };
    Ok(own.value(axis, (c.number(0) - origin) / (end - start)))
}

fn put_corners(c: &mut Machine, corners: [Xy; 2]) -> Result<()> {
    corners.into_iter().flatten().enumerate().try_for_each(|(index, value)| c.put(index, &[value]))
}

pub(super) fn frame_panel(c: &Machine, frame: Ref) -> Result<Panel> {
    let Primitive { figure: Figure::Box(_, bevel), style, .. } = c.get_at::<Drawing>(frame)?.primitive else {
        fail!("The pad's frame is no box")
    };
    Ok(Panel { style, bevel })
}

pub(super) fn set_frame(c: &Machine, frame: Ref, panel: Panel) -> Result<()> {
    let own = &mut c.edit_at::<Drawing>(frame)?.primitive;
    own.style = panel.style;
    if let Figure::Box(_, bevel) = &mut own.figure {
        *bevel = panel.bevel;
    }
    Ok(())
}

pub(super) fn frame(c: &mut Machine, pad: Ref) -> Result<Ref> {
    let (corners, Panel { style, bevel }) = (coordinates(c, pad)?.frame, pad::shown(c, pad)?.frame);
    let drawing = Drawing::new(Figure::Box(corners, bevel), style);
    let frame = c.part(pad, FRAME, "TFrame", || drawing.clone())?;
    *c.edit_at::<Drawing>(frame)? = drawing;
    Ok(frame)
}

table! {
    /// Coordinates. Those of a plot are known after an update; on a log scale they are logarithms.
    pub(super) COORDINATES = "more TVirtualPad";
    /// Sets the values at the pad's corners.
    "void Range(double x1, double y1, double x2, double y2)" => |c| {
        let range @ [low, high] = corners_from(c, 0);
        if !(low[0] < high[0] && low[1] < high[1]) { fail!("A pad's range must rise along x and y, not {range:?}") }
        let mut pad = c.edit::<Pad>()?;
        (pad.model.range, pad.coordinates) = (range, Some(Coordinates::plain(range)));
    };
    "double GetX1|GetX2|GetY1|GetY2() const"
        => |c| { let (end, axis) = end_and_axis(c); coordinates(c, c.this())?.whole[end][axis] };
    /// An end of the frame.
    "double GetUxmin|GetUxmax|GetUymin|GetUymax() const" => |c| {
        let (end, axis) = end_and_axis(c);
        coordinates(c, c.this())?.frame[end][axis]
    };
    "void GetRange(double& x1, double& y1, double& x2, double& y2)" => |c| {
        coordinates(c, c.this()).and_then(|own| put_corners(c, own.whole))
    };
    "void GetRangeAxis(double& x1, double& y1, double& x2, double& y2)" => |c| {
        coordinates(c, c.this()).and_then(|own| put_corners(c, own.frame))
    };
    "void GetPadPar(double& x1, double& y1, double& x2, double& y2)" => |c| {
        let place = c.get::<Pad>()?.model.place;
        put_corners(c, place)
    };
    "TFrame* GetFrame()" => |c| frame(c, c.this());
    /// Of the canvas, in pixels.
    "unsigned GetWw|GetWh() const" => |c| pixels(c, c.this())?.canvas[end_and_axis(c).1];
    "double GetXlowNDC|GetYlowNDC() const" => |c| c.get::<Pad>()?.model.place[0][end_and_axis(c).1];
    "double GetWNDC|GetHNDC() const" => |c| {
        let ([low, high], axis) = (c.get::<Pad>()?.model.place, end_and_axis(c).1);
        high[axis] - low[axis]
    };
    "double GetAbsXlowNDC|GetAbsYlowNDC() const" => |c| pixels(c, c.this())?.corner[end_and_axis(c).1];
    "double GetAbsWNDC|GetAbsHNDC() const" => |c| pixels(c, c.this())?.extent[end_and_axis(c).1];
    "int XtoPixel|YtoPixel|XtoAbsPixel|YtoAbsPixel(double value) const" => |c| {
        let axis = end_and_axis(c).1;
        let share = coordinates(c, c.this())?.share(axis, c.number(0));
        pixel_at(c, axis, share).map(whole_pixel)
    };
    "int UtoPixel|VtoPixel|UtoAbsPixel|VtoAbsPixel(double share) const"
        => |c| pixel_at(c, end_and_axis(c).1, c.number(0)).map(whole_pixel);
    "double PixeltoX|PixeltoY|AbsPixeltoX|AbsPixeltoY(double pixel)" => |c| value_at_pixel(c);
    "double XtoPad(double x) const { return !GetLogx() ? x : x > 0 ? log10(x) : GetUxmin(); }";
    "double YtoPad(double y) const { return !GetLogy() ? y : y > 0 ? log10(y) : GetUymin(); }";
    "double PadtoX(double x) const { return GetLogx() && x < 50 ? pow(10, x) : x; }";
    "double PadtoY(double y) const { return GetLogy() && y < 50 ? pow(10, y) : y; }";
    /// The view that TView::CreateView made, if any.
    "TView* GetView() const" => |c| c.existing_part(c.this(), VIEW);
}

table! {
    /// The area within a pad's axes. Its look can be changed; its place follows the margins.
    pub(super) FRAME_TABLE = "class TFrame : TWbox";
}

struct View {
    pad: Ref,
    range: Option<[Xyz; 2]>,
}

impl Native for View {}

/// Two corners that show nothing, but make the space of the lines and markers that follow.
pub(super) fn view_layer(c: &Machine, pad: Ref) -> Result<Option<Layer>> {
    let Some(view) = c.existing_part(pad, VIEW)? else { return Ok(None) };
    let text = Text { text: String::new(), at: [0.0; 2], kind: TextKind::Latex, style: TextStyle::default() };
    let trail = |range: [Xyz; 2]| Trail {
        name: "view".into(),
        points: range.into(),
        mark: Mark::Text(text),
        style: Style::PLAIN,
    };
    Ok(c.get_at::<View>(view)?.range.map(|range| Layer::new(Drawable::Trail(trail(range).into()), "")))
}

fn range_from(c: &Machine, first: usize) -> Result<Option<[Xyz; 2]>> {
    let (low, high) = (c.optional_numbers(first, 3)?, c.optional_numbers(first + 1, 3)?);
    Ok(low.zip(high).map(|(low, high)| [low, high].map(|own| [own[0], own[1], own[2]])))
}

table! {
    /// The box in which a pad shows lines and markers of three dimensions.
    pub(super) VIEW_TABLE = "class TView : TObject";
    /// For the current pad. The system must be 1, which is Cartesian.
    "static TView* CreateView(int system = 1, const double* low = nullptr, const double* high = nullptr)" => |c| {
        if c.int(0) != 1 { fail!("Only the Cartesian view, number 1, is supported") }
        let (pad, range) = (pad::ensure(c)?, range_from(c, 1)?);
        c.delete(c.existing_part(pad, VIEW)?.unwrap_or_default())?;
        c.part(pad, VIEW, "TView", || View { pad, range })
    };
    "void SetRange(double x1, double y1, double z1, double x2, double y2, double z2, int flag = 0)"
        => |c| c.edit::<View>()?.range = Some([c.numbers_from(0), c.numbers_from(3)]);
    "void SetRange(const double* low, const double* high)" => |c| c.edit::<View>()?.range = range_from(c, 0)?;
    "void RotateView(double longitude, double latitude)" => |c| {
        c.edit_at::<Pad>(c.get::<View>()?.pad)?.model.angles = [90.0 - c.number(1), -90.0 - c.number(0)]
    };
}
