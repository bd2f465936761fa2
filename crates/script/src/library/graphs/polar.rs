//! Polar graphs, and the grid that they are drawn on.

use std::f64::consts::TAU;

use rootscope_model::{PolarGrid, Role};

use super::classes::{copy, from_arrays};
use super::frames::widened;
use super::*;

/// The key of the grid among the parts.
const GRID_KEY: u32 = 2;

struct Grid {
    grid: PolarGrid,
    /// Only its line counts.
    style: rootscope_model::Style,
    /// For the title, which is that of the graph and takes no looks from here.
    text: rootscope_model::TextStyle,
}

impl Native for Grid {
    fn style(&mut self) -> Option<&mut rootscope_model::Style> {
        Some(&mut self.style)
    }

    fn text_style(&mut self) -> Option<&mut rootscope_model::TextStyle> {
        Some(&mut self.text)
    }
}

/// The graph whose grid a graph is drawn on.
fn owner(c: &Machine, graph: Ref) -> Result<Ref> {
    Ok(Some(c.get_at::<Points>(graph)?.over).filter(|over| c.is_alive(*over)).unwrap_or(graph))
}

pub(super) fn grid_of(c: &Machine, graph: Ref) -> Result<PolarGrid> {
    let owner = owner(c, graph)?;
    if let Some(part) = c.existing_part(owner, GRID_KEY)? {
        return c.get_at::<Grid>(part).map(|own| PolarGrid { line: own.style.line, ..own.grid.clone() });
    }
    let own = c.get_at::<Points>(owner)?;
    if let Role::Polar(Some(stored)) = &own.role {
        return Ok((**stored).clone());
    }
    // The last point stops one step short of the first.
    let [low, high] = widened(own.extent(0), 0, 0.0);
    let angles = [low, high + (high - low) / own.len().max(1) as f64];
    let [inner, outer] = own.extent(1).filter(|[inner, outer]| inner < outer).unwrap_or(widened(own.extent(1), 1, 0.0));
    let (room, in_radians) = (0.1 * (outer - inner), angles[0].abs() + (angles[1] - TAU).abs() < 0.01);
    Ok(PolarGrid { in_radians, ..PolarGrid::new([inner - room, outer + room], angles) })
}

fn grid(c: &Machine) -> Result<RefMut<'_, PolarGrid>> {
    Ok(RefMut::map(c.edit::<Grid>()?, |own| &mut own.grid))
}

fn set_turn(c: &Machine, angles: [f64; 2], in_radians: bool) -> Result<()> {
    grid(c).map(|mut own| (own.angles, own.in_radians) = (angles, in_radians))
}

/// 0 for a method about the radius, and 1 for one about the angle.
fn side(c: &Machine) -> usize {
    c.called().contains("Polar").into()
}

table! {
    /// A graph of radii against angles.
    pub(super) POLAR = "class TGraphPolar : TGraphErrors";
    "TGraphPolar()" => |c| from_arrays(c, 0);
    "TGraphPolar(int count, const double* theta = nullptr, const double* r = nullptr, \
        const double* etheta = nullptr, const double* er = nullptr)" => |c| from_arrays(c, 0);
    "TGraphPolar(const TGraphPolar& other)" => |c| copy(c);
    /// The first in a pad makes the grid, and those after it share that.
    "virtual void Draw(Option_t* option = \"\")" => |c| {
        let (option, drawn) = (c.text(0)?, graphics::drawn(c)?);
        let first = drawn.into_iter().map(|(other, _)| other).find(|other| c.inherits(*other, "TGraphPolar"));
        this(c)?.over = first.filter(|_| !option.contains(['a', 'A'])).unwrap_or_default();
        classes::draw(c, c.this(), &option, "alp")
    };
    "TGraphPolargram* GetPolargram()" => |c| {
        let (grid, owner) = (grid_of(c, c.this())?, owner(c, c.this())?);
        let style = rootscope_model::Style { line: grid.line, ..rootscope_model::Style::PLAIN };
        c.part(owner, GRID_KEY, "TGraphPolargram", || Grid { grid, style, text: Default::default() })
    };
    "void SetMinRadial(double radius = 0) { GetPolargram()->SetRangeRadial(radius, GetPolargram()->GetRMax()); }";
    "void SetMaxRadial(double radius = 1) { GetPolargram()->SetRangeRadial(GetPolargram()->GetRMin(), radius); }";
    "void SetMinPolar(double angle = 0) { GetPolargram()->SetRangePolar(angle, GetPolargram()->GetTMax()); }";
    "void SetMaxPolar(double angle = 6.28318530717958623) \
        { GetPolargram()->SetRangePolar(GetPolargram()->GetTMin(), angle); }";
}

table! {
    /// The circles and spokes behind polar graphs.
    pub(super) GRID = "class TGraphPolargram : TNamed, TAttText, TAttLine";
    /// Makes a full turn 2π, labelled in fractions of π.
    "void SetToRadian()" => |c| set_turn(c, [0.0, TAU], true);
    "void SetToDegree()" => |c| set_turn(c, [0.0, 360.0], false);
    "void SetToGrad()" => |c| set_turn(c, [0.0, 200.0], false);
    "void SetTwoPi()" => |c| set_turn(c, [0.0, TAU], false);
    "void SetRangePolar(double low, double high)" => |c| {
        if c.number(0) < c.number(1) { set_turn(c, c.numbers_from(0), false)? }
    };
    "void SetRangeRadial(double low, double high)" => |c| {
        if c.number(0) < c.number(1) { grid(c)?.radii = c.numbers_from(0) }
    };
    "double GetRMin|GetRMax()" => |c| grid(c)?.radii[usize::from(c.called().ends_with("Max"))];
    "double GetTMin|GetTMax()" => |c| grid(c)?.angles[usize::from(c.called().ends_with("Max"))];
    "void SetNdivRadial|SetNdivPolar(int divisions = 508)" => |c| grid(c)?.divisions[side(c)] = c.int(0) as i32;
    "void SetRadialLabelSize|SetPolarLabelSize(double size)" => |c| grid(c)?.labels[side(c)].size = c.number(0);
    "void SetRadialLabelFont|SetPolarLabelFont(int font = 62)" => |c| grid(c)?.labels[side(c)].font = c.int(0) as i32;
    "void SetRadialLabelColor|SetPolarLabelColor(int color = 1)" => |c| {
        let color = graphics::color(c, c.int(0), None)?;
        grid(c)?.labels[side(c)].color = color;
    };
    "void SetRadialOffset|SetPolarOffset(double offset)" => |c| grid(c)?.label_offsets[side(c)] = c.number(0);
    "void SetAxisAngle(double degrees = 0)" => |c| grid(c)?.axis_angle = c.number(0).to_radians();
    "void SetTickpolarSize(double size = 0.02)" => |c| grid(c)?.tick_length = c.number(0);
}
