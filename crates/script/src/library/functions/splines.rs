//! TSpline3 and TSpline5.

use rootscope_model::{Knot, Style};

use super::*;

#[derive(Clone)]
pub(super) struct Spline(pub Function);

impl Native for Spline {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.0.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.0.framing.title)
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.0.style)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| Ok(Drawable::Function(c.get_at::<Self>(object)?.0.clone().into())))
    }
}

impl Spline {
    fn knots(&self) -> &[Knot] {
        if let Body::Spline(knots) = &self.0.body { knots } else { &[] }
    }

    /// The piece that x lies in. The outer ones go on for ever.
    fn piece(&self, x: f64) -> usize {
        self.knots().partition_point(|knot| knot.x < x).min(self.knots().len().saturating_sub(1)).saturating_sub(1)
    }
}

/// The arguments from `first` on are the option and the values at the ends: first derivatives, then second ones.
fn through(c: &Machine, title: String, [xs, ys]: [Vec<f64>; 2], first: usize) -> Result<Spline> {
    let (option, is_cubic) = (c.text(first)?.to_lowercase(), &*c.called() == "TSpline3");
    if !["b1", "e1", "b2", "e2", " ", ","].iter().fold(option.clone(), |rest, word| rest.replace(word, "")).is_empty() {
        fail!("A spline has the options b1, e1, b2 and e2, not {option}");
    }
    let given = |end: usize, order: usize| {
        let index = first + 1 + end + if is_cubic { 0 } else { 2 * (order - 1) };
        option.contains(&format!("{}{order}", ["b", "e"][end])).then(|| c.number(index))
    };
    let ends = [0, 1].map(|end| [given(end, 1), given(end, 2)]);
    let knots = if is_cubic {
        rootscope_fit::cubic_spline(&xs, &ys, ends)?
    } else {
        rootscope_fit::quintic_spline(&xs, &ys, ends)?
    };
    let mut function = Function::new(&c.called()[1..], vec![([xs[0], xs[xs.len() - 1]], 100)], Body::Spline(knots));
    function.framing.title = title;
    Ok(Spline(function))
}

fn of_object(c: &mut Machine, index: usize) -> Result<[Vec<f64>; 2]> {
    Ok(match fitting::data_of(c, c.pointer(index))? {
        Drawable::Graph(graph) => [graph.x.clone(), graph.y.clone()],
        Drawable::Histogram(own) if own.dimensions == 1 => own.axes[0]
            .inner()
            .map(|bin| (own.axes[0].center(bin), own.value(bin)))
            .unzip::<_, _, Vec<_>, Vec<_>>()
            .into(),
        _ => fail!("A spline goes through the points of a graph or of a 1D histogram"),
    })
}

fn even_points(c: &Machine) -> Result<Vec<f64>> {
    Ok(evenly(c.numbers_from(1), c.count(4)?.max(1) - 1).collect())
}

table! {
    /// A curve through points, made of polynomials.
    pub(super) SPLINE = "class TSpline : TNamed, TAttLine, TAttFill, TAttMarker";
    "double Eval|Derivative(double x) const" => |c| {
        let (own, x) = (c.get::<Spline>()?, c.number(0));
        let Some(Knot { x: from, factors }) = own.knots().get(own.piece(x)) else { fail!("The spline has no knots") };
        let is_slope = &*c.called() == "Derivative";
        let terms = factors.iter().enumerate().skip(is_slope.into()).rev();
        terms.fold(0.0, |sum, (power, factor)| sum * (x - from) + factor * if is_slope { power as f64 } else { 1.0 })
    };
    "int FindX(double x) const" => |c| c.get::<Spline>()?.piece(c.number(0));
    "int GetNp() const" => |c| c.get::<Spline>()?.knots().len();
    "double GetXmin|GetXmax() const" => |c| c.get::<Spline>()?.0.domain[0].0[usize::from(&*c.called() == "GetXmax")];
    "int GetNpx() const" => |c| c.get::<Spline>()?.0.domain[0].1;
    "void SetNpx(int points)" => |c| c.edit::<Spline>()?.0.domain[0].1 = c.int(0).clamp(4, 100_000) as usize;
    "void GetKnot|GetCoeff(int i, double& x, double& y) const" => |c| put_knot(c);
    "void GetCoeff(int i, double& x, double& y, double& b, double& c, double& d) const" => |c| put_knot(c);
    "void GetCoeff(int i, double& x, double& y, double& b, double& c, double& d, double& e, double& f) const"
        => |c| put_knot(c);
    "void Draw(Option_t* option = \"\")" => |c| drawing::draw(c, c.this(), &c.text(0)?);
}

fn put_knot(c: &mut Machine) -> Result<()> {
    let knot = c.get::<Spline>().and_then(|own| Ok(own.knots()[c.index(0, own.knots().len())?]))?;
    (1..c.argument_count())
        .zip([knot.x].into_iter().chain(knot.factors))
        .try_for_each(|(index, value)| c.put(index, &[value]))
}

table! {
    /// Cubic or quintic. The options b1 and e1 set the first derivative at the beginning and the end, and b2 and e2
    /// the second. A cubic spline takes one value for each end, and a quintic one the first and then the second ones.
    pub(super) SPLINES = "class TSpline3|TSpline5 : TSpline";
    "Self(const char* title, const double* x, const double* y, int n, const char* option = nullptr, double b = 0, \
        double e = 0, double b2 = 0, double e2 = 0)"
        => |c| through(c, c.text(0)?, [c.numbers(1, c.count(3)?)?, c.numbers(2, c.count(3)?)?], 4);
    "Self(const char* title, double xmin, double xmax, const double* y, int n, const char* option = nullptr, \
        double b = 0, double e = 0, double b2 = 0, double e2 = 0)"
        => |c| through(c, c.text(0)?, [even_points(c)?, c.numbers(3, c.count(4)?)?], 5);
    "Self(const char* title, const double* x, const TF1* function, int n, const char* option = nullptr, double b = 0, \
        double e = 0, double b2 = 0, double e2 = 0)" => |c| {
        let xs = c.numbers(1, c.count(3)?)?;
        let ys = values(c, c.pointer(2), &[&xs])?;
        through(c, c.text(0)?, [xs, ys], 4)
    };
    "Self(const char* title, double xmin, double xmax, const TF1* function, int n, const char* option = nullptr, \
        double b = 0, double e = 0, double b2 = 0, double e2 = 0)" => |c| {
        let xs = even_points(c)?;
        let ys = values(c, c.pointer(3), &[&xs])?;
        through(c, c.text(0)?, [xs, ys], 5)
    };
    "Self(const char* title, const TGraph* graph, const char* option = nullptr, double b = 0, double e = 0, \
        double b2 = 0, double e2 = 0)" => |c| { let points = of_object(c, 1)?; through(c, c.text(0)?, points, 2) };
    "Self(const TH1* histogram, const char* option = nullptr, double b = 0, double e = 0, double b2 = 0, double e2 = 0)"
        => |c| { let points = of_object(c, 0)?; through(c, objects::title_of(c, c.pointer(0))?, points, 1) };
}
