//! Lines through many points, and markers on them, in a plane or in space.

use rootscope_model::{Drawable, Figure, Mark, Primitive, Style, Trail};

use super::*;

#[derive(Clone)]
pub(super) struct Points {
    /// Of x, y and z. They may be longer than what has been set.
    pub columns: [Vec<f64>; 3],
    used: usize,
    is_line: bool,
    in_space: bool,
    in_pad_shares: bool,
    option: String,
    style: Style,
    /// Of a curly line, from which the points are worked out.
    pub curl: Option<curly::Curl>,
}

impl Native for Points {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.style)
    }

    fn numbers(&mut self, field: u32) -> Option<&mut [f64]> {
        self.columns.get_mut(field as usize).map(Vec::as_mut_slice)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| Ok(c.get_at::<Points>(object)?.drawable()))
    }
}

impl Points {
    /// What it is follows from the name of its class.
    pub fn new(class: &str, style: Style) -> Self {
        let (is_line, in_space, option) = (!class.contains("Marker"), class.ends_with("3D"), String::new());
        Self {
            columns: Default::default(),
            used: 0,
            is_line,
            in_space,
            in_pad_shares: false,
            option,
            style,
            curl: None,
        }
    }

    pub fn set_all(&mut self, points: impl Iterator<Item = [f64; 3]> + Clone) {
        self.columns = [0, 1, 2].map(|axis| points.clone().map(|point| point[axis]).collect());
        self.used = self.columns[0].len();
    }

    fn set(&mut self, index: usize, point: [f64; 3]) -> Result<usize> {
        let length = room(&[index.saturating_add(1)])?.max(self.columns[0].len());
        for (column, value) in self.columns.iter_mut().zip(point) {
            column.resize(length, 0.0);
            column[index] = value;
        }
        self.used = self.used.max(index + 1);
        Ok(index)
    }

    fn drawable(&self) -> Drawable {
        let (points, style) = ((0..self.used).map(|at| self.columns.each_ref().map(|own| own[at])), self.style);
        if self.in_space {
            let mark = if self.is_line { Mark::Line } else { Mark::Markers };
            return Drawable::Trail(Trail { name: String::new(), points: points.collect(), mark, style }.into());
        }
        let points = points.map(|[x, y, _]| [x, y]).collect();
        let figure = if self.is_line { Figure::Polyline(points) } else { Figure::Markers(points) };
        Drawable::Primitive(Primitive { figure, style, in_pad_shares: self.in_pad_shares }.into())
    }
}

pub(super) fn make(c: &mut Machine, Primitive { figure, style, in_pad_shares }: Primitive) -> Result<Ref> {
    let class = if matches!(figure, Figure::Polyline(_)) { "TPolyLine" } else { "TPolyMarker" };
    let mut own = Points { in_pad_shares, ..Points::new(class, style) };
    if let Figure::Polyline(points) | Figure::Markers(points) = figure {
        own.set_all(points.iter().map(|&[x, y]| [x, y, 0.0]));
    }
    c.make(class, own)
}

pub(super) fn make_in_space(c: &mut Machine, trail: &Trail) -> Result<Ref> {
    let class = if trail.mark == Mark::Line { "TPolyLine3D" } else { "TPolyMarker3D" };
    let mut own = Points::new(class, trail.style);
    own.set_all(trail.points.iter().copied());
    c.make(class, own)
}

/// The arguments are a count and so many arrays: none, one with all coordinates by turns, or one for each axis.
fn read(c: &Machine, own: &mut Points, arrays: usize) -> Result<()> {
    let count = c.count(0)?;
    (own.columns, own.used) = ([(); 3].map(|()| vec![0.0; count]), if arrays == 0 { 0 } else { count });
    if arrays == 1 {
        let all = c.optional_numbers(1, room(&[count, 3])?)?.unwrap_or_default();
        own.set_all(all.as_chunks().0.iter().copied());
    }
    for axis in (0..arrays).filter(|_| arrays > 1) {
        own.columns[axis] = c.optional_numbers(1 + axis, count)?.unwrap_or(vec![0.0; count]);
    }
    Ok(())
}

/// The last argument is the option.
fn construct(c: &mut Machine, arrays: usize) -> Result<Points> {
    let mut own = Points::new(&c.called(), plain_style(c)?);
    read(c, &mut own, arrays)?;
    own.option = c.text(c.argument_count() - 1)?;
    if !own.is_line && own.in_space {
        own.style.marker.shape = c.int(1 + arrays) as i32;
    }
    Ok(own)
}

fn refill(c: &Machine, arrays: usize) -> Result<()> {
    let mut own = c.get::<Points>()?.clone();
    read(c, &mut own, arrays)?;
    *c.edit::<Points>()? = own;
    Ok(())
}

fn draw_new(c: &mut Machine) -> Result<Ref> {
    let mut own = c.get::<Points>()?.clone();
    read(c, &mut own, 2)?;
    let made = c.make(&c.called_class(), own)?;
    hand_over(c, made, &c.text(3)?)
}

fn put_point(c: &mut Machine) -> Result<()> {
    let own = c.get::<Points>()?;
    let point = c.index(0, own.used).map(|index| own.columns.each_ref().map(|own| own[index]))?;
    drop(own);
    (1..).zip(point).try_for_each(|(index, value)| c.put(index, &[value]))
}

table! {
    /// A line through points. With the option "f", it is filled instead.
    pub(super) POLYLINE = "class TPolyLine : TObject, TAttLine, TAttFill";
    "void SetPolyLine(int count, double* x, double* y)" => |c| refill(c, 2);
    "void SetPolyLine(int count, float* x, float* y)" => |c| refill(c, 2);
    "void SetPolyLine(int count)" => |c| refill(c, 0);
    /// Draws a new one with the same attributes.
    "TPolyLine* DrawPolyLine(int count, double* x, double* y, Option_t* option = \"\")" => |c| draw_new(c);
    "void SetNDC(bool on = true)" => |c| c.edit::<Points>()?.in_pad_shares = c.flag(0);
}

table! {
    /// Markers at points.
    pub(super) POLYMARKER = "class TPolyMarker : TObject, TAttMarker";
    "void SetPolyMarker(int count, double* x, double* y)" => |c| refill(c, 2);
    "void SetPolyMarker(int count, float* x, float* y)" => |c| refill(c, 2);
    "void SetPolyMarker(int count)" => |c| refill(c, 0);
    /// Draws new ones with the same attributes.
    "TPolyMarker* DrawPolyMarker(int count, double* x, double* y, Option_t* option = \"\")" => |c| draw_new(c);
}

table! {
    /// Points in a plane.
    pub(super) IN_PLANE = "more TPolyLine|TPolyMarker";
    "Self(int count = 0, Option_t* option = \"\")" => |c| construct(c, 0);
    "Self(int count, double* x, double* y, Option_t* option = \"\")" => |c| construct(c, 2);
    "Self(int count, float* x, float* y, Option_t* option = \"\")" => |c| construct(c, 2);
    "void SetPoint(int index, double x, double y)" => |c| c.edit::<Points>()?.set(c.count(0)?, c.numbers_from(1));
    "int SetNextPoint(double x, double y) { SetPoint(Size(), x, y); return GetLastPoint(); }";
    "int GetN() const" => |c| c.get::<Points>()?.columns[0].len();
    "int Size() const" => |c| c.get::<Points>()?.used;
    "int GetLastPoint() const { return Size() - 1; }";
    "double* GetX() const" => |c| c.lend(c.this(), 0, Number::Double);
    "double* GetY() const" => |c| c.lend(c.this(), 1, Number::Double);
    "Option_t* GetOption() const" => |c| c.get::<Points>()?.option.clone();
    "void SetOption(Option_t* option = \"\")" => |c| c.edit::<Points>()?.option = c.text(0)?;
    "void Draw(Option_t* option = \"\") { AppendPad(*option ? option : GetOption()); }";
}

table! {
    /// A line through points in space. One array has x, y and z by turns.
    pub(super) POLYLINE_3D = "class TPolyLine3D : TObject, TAttLine";
    "TPolyLine3D(int count = 0, Option_t* option = \"\")" => |c| construct(c, 0);
    "TPolyLine3D(int count, const double* points, Option_t* option = \"\")" => |c| construct(c, 1);
    "TPolyLine3D(int count, const float* points, Option_t* option = \"\")" => |c| construct(c, 1);
    "TPolyLine3D(int count, const double* x, const double* y, const double* z, Option_t* option = \"\")"
        => |c| construct(c, 3);
    "TPolyLine3D(int count, const float* x, const float* y, const float* z, Option_t* option = \"\")"
        => |c| construct(c, 3);
    "void SetPolyLine(int count, double* points)" => |c| refill(c, 1);
    "void SetPolyLine(int count, float* points)" => |c| refill(c, 1);
}

table! {
    /// Markers at points in space. One array has x, y and z by turns.
    pub(super) POLYMARKER_3D = "class TPolyMarker3D : TObject, TAttMarker";
    "TPolyMarker3D(int count = 0, short style = 1, Option_t* option = \"\")" => |c| construct(c, 0);
    "TPolyMarker3D(int count, double* points, short style = 1, Option_t* option = \"\")" => |c| construct(c, 1);
    "TPolyMarker3D(int count, float* points, short style = 1, Option_t* option = \"\")" => |c| construct(c, 1);
    "void GetPoint(int index, double& x, double& y, double& z) const" => |c| put_point(c);
    "void GetPoint(int index, float& x, float& y, float& z) const" => |c| put_point(c);
}

table! {
    /// Points in space.
    pub(super) IN_SPACE = "more TPolyLine3D|TPolyMarker3D";
    "void SetPoint(int index, double x, double y, double z)"
        => |c| c.edit::<Points>()?.set(c.count(0)?, c.numbers_from(1));
    "int SetNextPoint(double x, double y, double z) { SetPoint(Size(), x, y, z); return GetLastPoint(); }";
    "int GetN() const" => |c| c.get::<Points>()?.columns[0].len();
    "int Size() const" => |c| c.get::<Points>()?.used;
    "int GetLastPoint() const { return Size() - 1; }";
}
