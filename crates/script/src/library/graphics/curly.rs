//! The curly and wavy lines of Feynman diagrams.

use std::f64::consts::{PI, TAU};

use rootscope_model::Xy;

use super::points::Points;
use super::*;

const STEPS_PER_WAVE: usize = 40;
const MOST_WAVES: f64 = 10_000.0;

#[derive(Clone, Copy)]
pub(super) struct Curl {
    /// The start of a line, or the centre of an arc.
    start: Xy,
    end: Xy,
    /// The radius, and the angles in degrees.
    arc: Option<[f64; 3]>,
    /// Shares of the pad's longer side.
    wave_length: f64,
    amplitude: f64,
    is_curly: bool,
}

/// Points along and across a straight line: whole waves and a half, with a straight piece at either end.
fn waves(length: f64, wave_length: f64, amplitude: f64, is_curly: bool) -> Vec<Xy> {
    let last = wave_length / 2.0 + 2.0 * amplitude;
    let count = ((length - last) / wave_length).clamp(0.0, MOST_WAVES) as usize;
    let straight = (length - count as f64 * wave_length - last) / 2.0;
    let point = |step: usize| {
        let turns = step as f64 / STEPS_PER_WAVE as f64;
        let (sin, cos) = (1.5 * PI + TAU * turns).sin_cos();
        [straight + amplitude + turns * wave_length + if is_curly { amplitude * sin } else { 0.0 }, -amplitude * cos]
    };
    let curls = (0..=count * STEPS_PER_WAVE + STEPS_PER_WAVE / 2).map(point);
    [[0.0; 2], [straight, 0.0]].into_iter().chain(curls).chain([[length, 0.0]]).collect()
}

impl Curl {
    /// The waves are laid out in pixels, of which a unit of each axis has `scale`.
    fn points(&self, scale: Xy, longer_side: f64) -> Vec<Xy> {
        let along = |length| waves(length, self.wave_length * longer_side, self.amplitude * longer_side, self.is_curly);
        let place = |[x, y]: Xy| [self.start[0] + x / scale[0], self.start[1] + y / scale[1]];
        if let Some([radius, from, to]) = self.arc {
            let (radius, turn) = (radius * scale[0], if to < from { to - from + 360.0 } else { to - from });
            let bend = |[x, y]: Xy| {
                let (sin, cos) = (from.to_radians() + x / radius).sin_cos();
                place([(radius - y) * cos, (radius - y) * sin])
            };
            return along(radius * turn.to_radians()).into_iter().map(bend).collect();
        }
        let [x, y] = [0, 1].map(|axis| (self.end[axis] - self.start[axis]) * scale[axis]);
        let (sin, cos) = y.atan2(x).sin_cos();
        along(x.hypot(y)).into_iter().map(|[x, y]| place([x * cos - y * sin, x * sin + y * cos])).collect()
    }
}

/// Works the points out for the current pad.
fn build(c: &mut Machine, curl: Curl, own: &mut Points) -> Result<()> {
    let (mut scale, mut longer_side) = ([1.0; 2], 1.0);
    if let Some(pad) = pad::current(c)? {
        let (size, coordinates) = (layout::pixels(c, pad)?.size, layout::coordinates(c, pad)?);
        (scale, longer_side) = ([0, 1].map(|axis| size[axis] / coordinates.span(axis)), size[0].max(size[1]));
    }
    own.set_all(curl.points(scale, longer_side).iter().map(|&[x, y]| [x, y, 0.0]));
    own.curl = Some(curl);
    Ok(())
}

/// The length of a wave and the amplitude are the arguments from `first` on.
fn new(c: &mut Machine, arc: Option<[f64; 3]>, first: usize) -> Result<Points> {
    let ([start, end], [wave_length, amplitude]) = (corners_from(c, 0), c.numbers_from(first));
    let mut own = Points::new("TPolyLine", plain_style(c)?);
    build(c, Curl { start, end, arc, wave_length, amplitude, is_curly: true }, &mut own).map(|()| own)
}

fn curl(c: &Machine) -> Result<Curl> {
    c.get::<Points>()?.curl.map_or_else(|| fail!("The line is not curly"), Ok)
}

fn change(c: &mut Machine, work: impl FnOnce(&Machine, &mut Curl)) -> Result<()> {
    let (mut curl, mut own) = (curl(c)?, c.get::<Points>()?.clone());
    work(c, &mut curl);
    build(c, curl, &mut own)?;
    *c.edit::<Points>()? = own;
    Ok(())
}

fn change_arc(c: &mut Machine, index: usize) -> Result<()> {
    change(c, |c, own| own.arc.iter_mut().for_each(|arc| arc[index] = c.number(0)))
}

table! {
    /// A gluon, or with SetWavy a photon. The length of a wave and the amplitude are shares of the pad.
    pub(super) LINE = "class TCurlyLine : TPolyLine";
    "TCurlyLine(double x1, double y1, double x2, double y2, double wave_length = 0.02, double amplitude = 0.01)"
        => |c| new(c, None, 4);
    "void SetCurly()" => |c| change(c, |_, own| own.is_curly = true);
    "void SetWavy()" => |c| change(c, |_, own| own.is_curly = false);
    "void SetWaveLength(double share)" => |c| change(c, |c, own| own.wave_length = c.number(0));
    "void SetAmplitude(double share)" => |c| change(c, |c, own| own.amplitude = c.number(0));
    "void SetStartPoint(double x, double y)" => |c| change(c, |c, own| own.start = c.numbers_from(0));
    "void SetEndPoint(double x, double y)" => |c| change(c, |c, own| own.end = c.numbers_from(0));
    "bool GetCurly() const" => |c| curl(c)?.is_curly;
    "double GetWaveLength() const" => |c| curl(c)?.wave_length;
    "double GetAmplitude() const" => |c| curl(c)?.amplitude;
}

table! {
    /// The same along a circle. Angles are in degrees.
    pub(super) ARC = "class TCurlyArc : TCurlyLine";
    "TCurlyArc(double x, double y, double radius, double from, double to, double wave_length = 0.02,
        double amplitude = 0.01)"
        => |c| new(c, Some(c.numbers_from(2)), 5);
    "void SetCenter(double x, double y) { SetStartPoint(x, y); }";
    "void SetRadius(double radius)" => |c| change_arc(c, 0);
    "void SetPhimin(double degrees)" => |c| change_arc(c, 1);
    "void SetPhimax(double degrees)" => |c| change_arc(c, 2);
}
