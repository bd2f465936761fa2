//! TTree::Draw: compiles its arguments into a plan.

mod command;
mod inputs;
mod mode;
mod recipe;
mod rows;

use command::Command;
pub(crate) use command::MOST_PARALLEL;
pub use command::axes_of;
pub(crate) use inputs::{Input, Inputs, Pace, number_of};
pub use mode::Mode;
pub(crate) use recipe::{Cook, Recipe};
use rootscope_batch::rows::Reduction;
use rootscope_formula::{Dialect, Expression, Kind, Operator};
use rootscope_io::NumberType;
use rootscope_model::Histogram;
pub(crate) use rows::Batch;
use serde::Deserialize;

use crate::compile::{Binder, Compiler, Item, Value};
use crate::plot::{Plot, PlotAxis};
use crate::range::Ranging;
use crate::task::Work;
use crate::{Error, Plan, Session, Split};

/// The arguments of TTree::Draw.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Query {
    pub expression: String,
    /// Its value is the weight of each row; rows where it is 0 are left out.
    pub cut: String,
    /// Conditions from other plots. One about the collection that is drawn selects its elements; any other selects
    /// the entries in which it holds at least once.
    pub brushes: Vec<String>,
    pub option: String,
    /// The result does not keep the option, since whoever draws it will give one each time.
    #[serde(rename = "dropsOption")]
    pub drops_option: bool,
    /// The result has the values of the rows too, which must be plain numbers without weights.
    pub rows: bool,
    pub first: u64,
    pub count: Option<u64>,
}

/// Compiles a part of `whole`, so that an error points into all of it.
pub(crate) fn in_context<T>(whole: &str, part: &str, outcome: Result<T, rootscope_formula::Error>) -> Result<T, Error> {
    outcome.map_err(|mut error| {
        if let Some(before) =
            (part.as_ptr() as usize).checked_sub(whole.as_ptr() as usize).and_then(|at| whole.get(..at))
        {
            let shift = before.chars().count();
            (error.text, error.characters) =
                (whole.into(), error.characters.start + shift..error.characters.end + shift);
        }
        error.into()
    })
}

impl Recipe {
    pub fn new(entries: u64) -> Self {
        Self { inputs: Inputs { entries, ..Inputs::default() }, ..Self::default() }
    }

    /// A number, or the bin of a string on an axis.
    pub fn coordinate(
        &mut self,
        binder: &mut Binder,
        text: &str,
        axis: usize,
    ) -> Result<Value, rootscope_formula::Error> {
        let mut compiler = Compiler { binder, language: &mut self.inputs };
        let value = match compiler.item(text)? {
            Item::Stored(stored) if stored.is_text() => compiler.text_access(stored).map(|access| {
                let operand = self.inputs.operand(access);
                Value::new(Expression::input(self.inputs.add(Input::Label { operand, axis }), Kind::Double), 0)
            }),
            item => compiler.number(item),
        };
        value.map_err(|cause| rootscope_formula::Error::new(text, cause, 0..text.len()))
    }

    /// The operand of a program that is just a string.
    pub fn label(&self, program: &rootscope_formula::Program) -> Option<usize> {
        if let Input::Label { operand, .. } = self.inputs.list[program.as_input()?].0 { Some(operand) } else { None }
    }

    /// Sets the cut, and gives its text with the brushes as they were applied to what is `drawn`.
    pub fn set_cut(
        &mut self,
        binder: &mut Binder,
        cut: &str,
        brushes: &[String],
        drawn: &[Value],
    ) -> Result<String, Error> {
        let (mut texts, mut factors) = (Vec::new(), Vec::new());
        for (position, text) in [cut]
            .into_iter()
            .chain(brushes.iter().map(String::as_str))
            .enumerate()
            .filter(|(_, text)| !text.trim().is_empty())
        {
            let value = Compiler { binder, language: &mut self.inputs }.value(text)?;
            let families = |value: &Value| -> Vec<_> {
                let wanted = self.inputs.looped_columns(value).into_iter().map(|column| &binder.wanted[column]);
                wanted.map(|wanted| (wanted.table, binder.tables[wanted.table].tree.family(&wanted.place))).collect()
            };
            let own: Vec<_> = drawn.iter().flat_map(families).collect();
            if position == 0 || families(&value).iter().all(|family| own.contains(family)) {
                texts.push(text.trim().to_owned());
                factors.push(value.expression);
            } else {
                texts.push(format!("Sum$({})>0", text.trim()));
                factors.push(self.inputs.reduced(Reduction::Sum, value, None).expression.to(Kind::Bool));
            }
        }
        self.weighted = factors.iter().any(|factor| factor.kind() != Kind::Bool);
        let (of_entries, of_rows): (Vec<_>, _) = factors
            .into_iter()
            .partition(|factor| factor.kind() == Kind::Bool && self.inputs.pace(factor.inputs()) == Pace::Entry);
        [self.entry_cut, self.cut] = [of_entries, of_rows].map(|factors| {
            factors
                .into_iter()
                .reduce(|all, factor| all.binary(Operator::Multiply, factor, Dialect::Tree))
                .map(Expression::into_program)
        });
        Ok(if texts.len() > 1 {
            format!("({})", texts.join(if self.weighted { ")*(" } else { ") && (" }))
        } else {
            texts.concat()
        })
    }
}

impl Session<'_> {
    /// `earlier` is the histogram that `>>+` names, if there is one, with whether its range may grow.
    pub async fn draw(self, query: &Query, earlier: Option<(&Histogram, bool)>, split: Split) -> Result<Plan, Error> {
        let (mode, option) = Mode::of(&query.option);
        if let Some(word) = mode.unsupported {
            let advice = if word == "entrylist" { ". For a list of entries, use the tree's select" } else { "" };
            return Err(Error::Refused(format!("The query option \"{word}\" is not supported{advice}")));
        }
        let (selection, mut made) = (self.dataset.selection(query.first, query.count), None);
        let mut compile = |binder: &mut Binder| {
            let mut recipe = Recipe::new(self.dataset.entries());
            let plot = describe(&mut recipe, binder, query, mode)?;
            made = Some((recipe, plot));
            Ok(())
        };
        let bound = self.bind(&selection.range, &mut compile).await?;
        let (recipe, mut plot) = made.expect("a query that is bound has been compiled");
        plot.option = if query.drops_option { String::new() } else { option };
        plot.weighted = recipe.weighted || bound.trees.iter().any(|&(_, weight)| weight != 1.0);
        if let Some((earlier, grows)) = earlier {
            plot.start_from(earlier, grows)?;
        }
        if query.rows {
            let is_plain =
                plot.titles.len() == plot.axes.len() && plot.axes.iter().all(|axis| axis.ranging != Ranging::Labels);
            if plot.weighted || plot.normalised || !is_plain {
                let cause = "An unbinned fit takes one to three numbers of each row, and no weights or options";
                return Err(Error::Refused(format!("{cause}. Its cut must be a condition, joined by && and not by *")));
            }
            (plot.keeps_rows, plot.has_points) = (true, false);
        }
        Ok(Plan::new(&Work::Draw(recipe), vec![plot], Vec::new(), bound, &selection, split))
    }

    /// Plans to find the entries in which a row passes the query's cut.
    pub async fn select(self, query: &Query, split: Split) -> Result<Plan, Error> {
        let (selection, mut recipe) = (self.dataset.selection(query.first, query.count), Recipe::default());
        let mut compile = |binder: &mut Binder| {
            recipe = Recipe::new(self.dataset.entries());
            recipe.set_cut(binder, &query.cut, &query.brushes, &[]).map(drop)
        };
        let bound = self.bind(&selection.range, &mut compile).await?;
        Ok(Plan::new(&Work::Select(recipe), Vec::new(), Vec::new(), bound, &selection, split))
    }

    /// The names that an expression may use.
    pub async fn vocabulary(self) -> Result<Vec<String>, Error> {
        let mut names = Vec::new();
        let mut list = |binder: &mut Binder| {
            names = binder.names();
            Ok(())
        };
        self.bind(&(0..0), &mut list).await?;
        let functions = crate::compile::Language::vocabulary(&Inputs::default())
            .into_iter()
            .chain(rootscope_formula::function_names());
        Ok(names.into_iter().chain(functions).collect())
    }
}

/// Compiles a query into `recipe`, and gives the plot that its rows go to.
fn describe(recipe: &mut Recipe, binder: &mut Binder, query: &Query, mode: Mode) -> Result<Plot, Error> {
    let whole = &*query.expression;
    let mut command = match binder.tables[0].tree.find(whole.trim()) {
        Some(_) => Command { title: whole.trim(), expressions: vec![whole.trim()], ..Command::default() },
        None => Command::parse(whole, mode.parallel)?,
    };
    // Expressions are written z:y:x. The first is a profile's value, and the last a colour.
    let count = command.expressions.len();
    if mode.parallel && (count < 2 || mode.profile.is_some() || command.name.is_some()) {
        return Err(Error::Refused("Parallel coordinates take two or more expressions, and fill no histogram".into()));
    }
    let profile = mode.profile.filter(|_| (2..=3).contains(&count));
    let is_colored = profile.is_none() && (count == 4 || count == 3 && mode.colored);
    command.expressions[..if mode.parallel { 0 } else { count - usize::from(is_colored) }].reverse();
    let dimensions = if mode.parallel { 1 } else { count - usize::from(is_colored || profile.is_some()) };
    if mode.profile.is_some() && count == 4 {
        return Err(Error::Refused("A profile can have two or three expressions".into()));
    }

    let mut values = Vec::new();
    for (axis, text) in command.expressions.iter().enumerate() {
        values.push(in_context(whole, text, recipe.coordinate(binder, text, axis))?);
    }
    let cut = recipe.set_cut(binder, &query.cut, &query.brushes, &values)?;
    recipe.coordinates = values.iter().map(|value| value.expression.clone().into_program()).collect();
    let is_label = |axis: usize| recipe.label(&recipe.coordinates[axis]).is_some();
    if let Some(axis) = (if mode.parallel { 0 } else { dimensions }..count).find(|&axis| is_label(axis)) {
        return Err(Error::Refused(format!(
            "{} is a string, which can only be on an axis of a histogram",
            command.expressions[axis]
        )));
    }

    let default_bins = if profile.is_some() { [100, 20][dimensions - 1] } else { [100, 40, 20][dimensions - 1] };
    let binnings = command.binnings(dimensions, default_bins)?;
    let has_labels = (0..dimensions).any(is_label);
    // As in ROOT, if one range is left out, all are chosen.
    let is_automatic = binnings.iter().any(|binning| binning.min >= binning.max) && !has_labels;
    let axis = |(axis, binning): (usize, rootscope_model::Binning)| {
        let ranging = match values[axis].plain {
            _ if is_label(axis) => Ranging::Labels,
            _ if !is_automatic && binning.min < binning.max => Ranging::Given,
            None | Some(NumberType::F32 | NumberType::F64) => Ranging::Real,
            Some(_) => Ranging::Whole,
        };
        PlotAxis { binning, edges: Vec::new(), ranging }
    };
    Ok(Plot {
        name: command.name.unwrap_or("htemp").into(),
        title: if cut.is_empty() { command.title.into() } else { format!("{} {{{}}}", command.title, shortened(&cut)) },
        titles: command.expressions.iter().copied().map(String::from).collect(),
        axes: binnings.into_iter().enumerate().map(axis).collect(),
        profile,
        normalised: mode.normalised,
        is_parallel: mode.parallel,
        has_points: is_colored
            || mode.parallel
            || count > 1 && profile.is_none() && mode.points && command.name.is_none() && !has_labels,
        surveys_all: has_labels,
        ..Plot::default()
    })
}

/// The corners of a lasso would fill the title.
fn shortened(cut: &str) -> String {
    let mut parts = cut.split("Inside$(");
    parts
        .next()
        .into_iter()
        .map(String::from)
        .chain(parts.map(|part| {
            let end = command::outside_brackets(part).find(|&at| part[at..].starts_with(')')).unwrap_or(part.len());
            let commas = command::outside_brackets(&part[..end]).filter(|&at| part[at..].starts_with(','));
            commas.into_iter().nth(1).map_or(part.into(), |at| format!("{}, ...{}", &part[..at], &part[end..]))
        }))
        .collect::<Vec<_>>()
        .join("Inside$(")
}
