//! The data that ROOT::Fit::Fitter takes, and the objectives that a macro combines into a function of its own.

use super::fitting::Task;
use super::minimizer::{Target, UNLIMITED};
use super::*;

/// A BinData: the object, and the range of each axis.
#[derive(Clone, Default)]
pub(super) struct Data {
    object: Option<Drawable>,
    ranges: [Option<[f64; 2]>; 3],
    /// Or a column for each coordinate, and for each point its value and its error.
    columns: Vec<Vec<f64>>,
    points: Vec<[f64; 2]>,
}

#[derive(Clone)]
struct Objective(Target, usize);

impl Native for Data {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }
}

impl Native for Objective {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }
}

fn task(data: &Data, function: &Func, option: &str) -> Result<Task> {
    let Some(object) = data.object.clone() else { fail!("The data is empty. Fill it with ROOT::Fit::FillData") };
    let mut task = Task::new(object, function, option, None);
    task.settings.range.iter_mut().zip(data.ranges).for_each(|(own, range)| *own = range);
    Ok(task)
}

/// The chi-square of some data, or -ln L of its counts.
pub(super) fn objective(data: &Data, function: &Func, is_likelihood: bool) -> Result<Target> {
    if data.object.is_none() && !data.points.is_empty() && !is_likelihood {
        let (data, curve) = (data.clone(), function.curve());
        return Ok(Target::Own(Rc::new(move |c, parameters| {
            let values = Curve { parameters: parameters.into(), ..curve.clone() }.values(c, &slices(&data.columns))?;
            Ok(values.iter().zip(&data.points).map(|(value, [y, error])| ((y - value) / error).powi(2)).sum())
        })));
    }
    let mut task = task(data, function, if is_likelihood { "BL" } else { "B" })?;
    task.fix_all();
    Ok(Target::Own(Rc::new(move |c, parameters| {
        Ok(task.objective(c, parameters)? / if is_likelihood { 2.0 } else { 1.0 })
    })))
}

fn add_point(c: &Machine, place: Vec<f64>) -> Result<()> {
    let mut data = c.edit::<Data>()?;
    room(&[data.points.len(), place.len() + 2])?;
    data.columns.resize(place.len(), Vec::new());
    data.columns.iter_mut().zip(place).for_each(|(column, coordinate)| column.push(coordinate));
    data.points.push(c.numbers_from(1));
    Ok(())
}

/// The coordinates of the points of a BinData. There is at least one column.
pub(super) async fn columns(c: &mut Machine, data: Ref) -> Result<Vec<Vec<f64>>> {
    let data = c.get_at::<Data>(data)?.clone();
    let dimensions = match &data.object {
        None => return Ok(if data.columns.is_empty() { vec![Vec::new()] } else { data.columns }),
        Some(Drawable::Histogram(own)) => own.dimensions,
        Some(own) => 1 + usize::from(matches!(own, Drawable::Graph2D(_))),
    };
    let constant = Func::of_text(c, "", "1", &vec![[0.0, 1.0]; dimensions])?;
    Ok(task(&data, &constant, "")?
        .with_problem(c, async |problem| Ok(problem.columns().to_vec()))
        .await?
        .unwrap_or(vec![Vec::new(); dimensions]))
}

table! {
    /// Only the default options are supported.
    pub(super) OPTIONS = "class ROOT::Fit::DataOptions";
    "DataOptions()" => |_| crate::machine::Plain;
}

table! {
    pub(super) RANGE = "class ROOT::Fit::DataRange";
    "DataRange()" => |_| Data::default();
    "DataRange(double xmin, double xmax) : DataRange() { SetRange(0, xmin, xmax); }";
    "void SetRange(unsigned int axis, double low, double high)"
        => |c| c.edit::<Data>()?.ranges[c.index(0, 3)?] = Some(c.numbers_from(1)).filter(|[low, high]| low < high);
    "void SetRange(double xmin, double xmax) { SetRange(0, xmin, xmax); }";
    "std::pair<double, double> operator()(unsigned int axis = 0) const"
        => |c| c.get::<Data>()?.ranges[c.index(0, 3)?].unwrap_or(UNLIMITED).to_vec();
}

table! {
    /// The bins of a histogram or the points of a graph, within a range.
    pub(super) DATA = "class ROOT::Fit::BinData";
    "BinData()" => |_| Data::default();
    "BinData(const ROOT::Fit::DataOptions& options)" => |_| Data::default();
    "BinData(const ROOT::Fit::DataOptions& options, const ROOT::Fit::DataRange& range)"
        => |c| c.object::<Data>(1)?.clone();
    "BinData(unsigned int most, unsigned int dimensions = 1)" => |c| match c.count(1)? {
        dimensions @ 1..=3 => Data { columns: vec![Vec::new(); dimensions], ..Data::default() },
        _ => fail!("The points can have one to three coordinates"),
    };
    "void Add(double x, double value, double error)" => |c| {
        if c.get::<Data>()?.columns.len() > 1 { fail!("A point of this data has several coordinates") }
        add_point(c, vec![c.number(0)])
    };
    "void Add(const double* x, double value, double error)" => |c| {
        let place = c.numbers(0, c.get::<Data>()?.columns.len().max(1))?;
        add_point(c, place)
    };
    "unsigned int Size|NPoints() const" => async |c| columns(c, c.this()).await?[0].len();
}

table! {
    /// A copy of a TF1, for an objective.
    pub(super) WRAPPED = "class ROOT::Math::WrappedMultiTF1";
    "WrappedMultiTF1(TF1& function, unsigned int dimensions = 0)" => |c| c.object::<Func>(0)?.clone();
}

table! {
    /// The chi-square, or -ln L of counts, as a function of the parameters.
    pub(super) OBJECTIVES =
        "class ROOT::Fit::Chi2Function|ROOT::Fit::PoissonLLFunction : ROOT::Math::IBaseFunctionMultiDim";
    "Self(const ROOT::Fit::BinData& data, const ROOT::Math::WrappedMultiTF1& function)" => |c| {
        let function = c.object::<Func>(1)?;
        Objective(objective(&*c.object(0)?, &function, !c.called().contains("Chi2"))?, function.names.len())
    };
    "unsigned int NDim() const" => |c| c.get::<Objective>()?.1;
    "double DoEval(const double* parameters) const" => |c| {
        let Objective(target, count) = c.get::<Objective>()?.clone();
        target.value(c, &c.numbers(0, count)?, [0; 2])
    };
}

table! {
    pub(super) FILLING = "namespace ROOT::Fit";
    "void FillData(ROOT::Fit::BinData& data, const TObject* object)" => |c| {
        let object = fitting::data_of(c, c.pointer(1))?;
        c.edit_at::<Data>(c.pointer(0))?.object = Some(object)
    };
}
