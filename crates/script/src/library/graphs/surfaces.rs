//! Points in space, and the surface of triangles through them.

use std::rc::Rc;

use super::classes::{copy, from_arrays, from_file, from_histogram, named};
use super::curves::{lend, set_point};
use super::errors::{error, error_column};
use super::frames::extent;
use super::*;

/// ROOT's own limits on the bins that a graph is interpolated on.
const GRID_BINS: [i64; 2] = [4, 500];

#[derive(Debug, Clone)]
pub(super) struct Surface {
    pub grid: [usize; 2],
    /// The value of what lies beyond all points.
    pub outside: f64,
    /// Their corners. They are kept until a point changes.
    pub triangles: Option<Rc<[[[f64; 3]; 3]]>>,
}

impl Default for Surface {
    fn default() -> Self {
        Self { grid: [40; 2], outside: 0.0, triangles: None }
    }
}

/// The range of the grid along x or y.
pub(super) fn span(own: &Points, axis: usize) -> [f64; 2] {
    match own.extent(axis).unwrap_or_default() {
        [low, high] if low < high => [low - own.margin * (high - low), high + own.margin * (high - low)],
        [only, _] => [-1.0, 1.0].map(|side| only + side * (1e-3 * only.abs()).max(1e-3)),
    }
}

/// Delaunay's triangles. As in ROOT, x and y count as equally long.
fn triangles(own: &mut Points) -> Rc<[[[f64; 3]; 3]]> {
    let columns = &own.columns;
    let make = || {
        let points = (0..columns[0].len()).map(|at| [0, 1, 2].map(|axis| columns[axis][at]));
        let points: Vec<_> = points.filter(|point| point.iter().all(|value| value.abs() < 1e300)).collect();
        let [x, y] = [0, 1].map(|axis| extent(points.iter().map(|point| point[axis])).filter(|[low, high]| low < high));
        let Some((x, y)) = x.zip(y) else { return Rc::default() };
        let share = |value: f64, [low, high]: [f64; 2]| (value - low) / (high - low);
        let plane: Vec<_> =
            points.iter().map(|at| delaunator::Point { x: share(at[0], x), y: share(at[1], y) }).collect();
        delaunator::triangulate(&plane)
            .triangles
            .as_chunks::<3>()
            .0
            .iter()
            .map(|corners| corners.map(|at| points[at]))
            .collect()
    };
    own.surface.triangles.get_or_insert_with(make).clone()
}

/// The height of a triangle at a point, if that is within it.
fn height([a, b, c]: &[[f64; 3]; 3], [x, y]: [f64; 2]) -> Option<f64> {
    let across = |p: &[f64; 3], q: &[f64; 3]| (p[0] - x) * (q[1] - y) - (q[0] - x) * (p[1] - y);
    let parts = [across(b, c), across(c, a), across(a, b)];
    let shares = parts.map(|part| part / parts.iter().sum::<f64>());
    shares
        .iter()
        .all(|share| (-1e-12..=1.0 + 1e-12).contains(share))
        .then(|| shares[0] * a[2] + shares[1] * b[2] + shares[2] * c[2])
}

/// The frame, with the height of the surface at the centre of each bin.
fn interpolated(c: &mut Machine) -> Result<Ref> {
    let (frame, [is_empty]) = (frames::frame_of(c, c.this())?, words(c, &c.text(0)?, ["empty"])?);
    let (all, outside) =
        this(c).map(|mut own| (if is_empty { Rc::default() } else { triangles(&mut own) }, own.surface.outside))?;
    let mut own = histograms::booked(c, frame)?;
    let cells: Vec<_> = own.inner_cells().collect();
    cells.iter().for_each(|&cell| own.store(cell, if is_empty { 0.0 } else { outside }));
    for triangle in all.iter() {
        let [xs, ys] = [0, 1].map(|axis| {
            let [low, high] = extent(triangle.iter().map(|corner| corner[axis])).unwrap_or_default();
            own.model.axes[axis].covering(low, high)
        });
        for [x, y] in ys.flat_map(|y| xs.clone().map(move |x| [x, y])) {
            let (cell, center) =
                (own.model.cell([x, y, 0]), [own.model.axes[0].center(x), own.model.axes[1].center(y)]);
            height(triangle, center).inspect(|&value| own.store(cell, value));
        }
    }
    (own.model.moments, own.model.entries) = (None, if is_empty { 0.0 } else { cells.len() as f64 });
    Ok(frame)
}

/// What a method such as GetZmax or GetXminE names.
fn end(c: &Machine) -> Result<f64> {
    let (name, own) = (c.called(), this(c)?);
    let axis = "XYZ".find(&name[3..4]).unwrap_or(0);
    let ends = if name.ends_with('E') { own.extent(axis) } else { extent(own.columns[axis].iter().copied()) };
    Ok(ends.unwrap_or_default()[usize::from(name.contains("max"))])
}

table! {
    /// Points in space, with a surface of Delaunay's triangles through them.
    pub(super) SURFACE = "class TGraph2D : TNamed, TAttLine, TAttFill, TAttMarker";
    "TGraph2D()" => |c| from_arrays(c, 0);
    "TGraph2D(int count)" => |c| from_arrays(c, 0);
    "TGraph2D(int count, const double* x, const double* y, const double* z)" => |c| from_arrays(c, 0);
    "TGraph2D(int count, const float* x, const float* y, const float* z)" => |c| from_arrays(c, 0);
    "TGraph2D(int count, const int* x, const int* y, const int* z)" => |c| from_arrays(c, 0);
    "TGraph2D(const char* name, const char* title, int count, const double* x, const double* y, const double* z)"
        => |c| named(c, 2);
    "TGraph2D(TH2* histogram)" => |c| from_histogram(c);
    "TGraph2D(const char* file, const char* format = \"%lg %lg %lg\", Option_t* separators = \"\")" => async |c| {
        from_file(c).await
    };
    "TGraph2D(const TGraph2D& other)" => |c| copy(c);
    "void SetPoint(int point, double x, double y, double z)" => |c| set_point(c, 0);
    "void AddPoint(double x, double y, double z) { SetPoint(GetN(), x, y, z); }";
    "double* GetZ() const" => |c| lend(c, 2);
    "double GetXmin|GetXmax|GetYmin|GetYmax|GetZmin|GetZmax() const" => |c| end(c);
    /// With the error bars.
    "double GetXminE|GetXmaxE|GetYminE|GetYmaxE|GetZminE|GetZmaxE() const" => |c| end(c);
    "double GetErrorX|GetErrorY|GetErrorZ(int point) const" => |c| error(c);
    "double* GetEX|GetEY|GetEZ() const" => |c| error_column(c);
    "void Scale(double factor = 1, Option_t* axes = \"z\") { __scale(factor, axes); }";
    "virtual void Clear(Option_t* option = \"\") { Set(0); }";
    "double Interpolate(double x, double y)" => |c| this(c).map(|mut own| {
        triangles(&mut own)
            .iter()
            .find_map(|triangle| height(triangle, c.numbers_from(0)))
            .unwrap_or(own.surface.outside)
    });
    /// A TGraph for each line on which the surface has that height.
    "TList* GetContourList(double level)" => |c| {
        let all = triangles(&mut *this(c)?);
        let segments: Vec<_> = all.iter().flat_map(|triangle| contours::segments(triangle, c.number(0))).collect();
        contours::list(c, &segments)
    };
    /// The surface at the centres of a grid of bins. Its axes are those of the graph.
    "TH2D* GetHistogram(Option_t* option = \"\")" => |c| interpolated(c);
    /// The bins of that grid, from 4 to 500.
    "void SetNpx|SetNpy(int bins = 40)" => |c| {
        this(c)?.surface.grid[usize::from(c.called().ends_with('y'))] =
            c.int(0).clamp(GRID_BINS[0], GRID_BINS[1]) as usize;
    };
    "int GetNpx|GetNpy() const" => |c| this(c)?.surface.grid[usize::from(c.called().ends_with('y'))];
    "void SetMargin(double margin = 0.1)" => |c| this(c)?.margin = c.number(0).clamp(0.0, 1.0);
    /// The value of what lies beyond all points.
    "void SetMarginBinsContent(double z = 0)" => |c| this(c)?.surface.outside = c.number(0);
    "void SetDirectory(TDirectory* directory)" => |c| files::move_to(c, c.this(), c.pointer(0));
    "virtual void Draw(Option_t* option = \"P0\")" => |c| histograms::draw(c, c.this(), &c.text(0)?);
}

table! {
    pub(super) SYMMETRIC = "class TGraph2DErrors : TGraph2D";
    "TGraph2DErrors()" => |c| from_arrays(c, 0);
    "TGraph2DErrors(int count)" => |c| from_arrays(c, 0);
    "TGraph2DErrors(int count, const double* x, const double* y, const double* z, const double* ex = nullptr, \
        const double* ey = nullptr, const double* ez = nullptr)" => |c| from_arrays(c, 0);
    "TGraph2DErrors(const TGraph2DErrors& other)" => |c| copy(c);
    "void SetPointError(int point, double ex, double ey, double ez)" => |c| set_point(c, 3);
}

table! {
    pub(super) ASYMMETRIC = "class TGraph2DAsymmErrors : TGraph2D";
    "TGraph2DAsymmErrors()" => |c| from_arrays(c, 0);
    "TGraph2DAsymmErrors(int count)" => |c| from_arrays(c, 0);
    "TGraph2DAsymmErrors(int count, const double* x, const double* y, const double* z, const double* exl = nullptr, \
        const double* exh = nullptr, const double* eyl = nullptr, const double* eyh = nullptr, \
        const double* ezl = nullptr, const double* ezh = nullptr)" => |c| from_arrays(c, 0);
    "TGraph2DAsymmErrors(const TGraph2DAsymmErrors& other)" => |c| copy(c);
    "void SetPointError(int point, double exl, double exh, double eyl, double eyh, double ezl, double ezh)" => |c| {
        set_point(c, 3)
    };
    "double GetErrorXlow|GetErrorXhigh|GetErrorYlow|GetErrorYhigh|GetErrorZlow|GetErrorZhigh(int point) const" => |c| {
        error(c)
    };
}

table! {
    /// Points in space whose markers show two more values, by colour and by size.
    pub(super) CLOUD = "class TScatter2D : TNamed, TAttLine, TAttFill, TAttMarker";
    "TScatter2D(int count, const double* x, const double* y, const double* z, const double* colors = nullptr, \
        const double* sizes = nullptr)" => |c| from_arrays(c, 0);
    "TScatter2D(const TScatter2D& other)" => |c| copy(c);
    "void SetMinMarkerSize|SetMaxMarkerSize(double size)" => |c| {
        this(c)?.marker_sizes[usize::from(c.called().contains("Max"))] = c.number(0);
    };
    "virtual void Draw(Option_t* option = \"\")" => |c| histograms::draw(c, c.this(), &c.text(0)?);
}
