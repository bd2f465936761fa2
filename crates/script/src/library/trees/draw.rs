//! TTree::Draw and Project: which histogram is filled, and what is put into the pad.

use std::rc::Rc;
use std::sync::Arc;

use rootscope_model::{Drawable, Histogram, Mark, Style, Trail};
use rootscope_query::{Mode, Outcome, Query, Rows, Scan, Split, axes_of};

use super::lists;
use super::source::{self, Source, within};
use super::tree::Tree;
use crate::library::*;

/// TObject's kCanDelete: the pad deletes it when it is cleared.
const BELONGS_TO_PAD: u32 = 1;
/// The field of the weights among a tree's numbers.
const WEIGHTS: usize = 100;

/// What the last Draw was about. Its rows are worked out only when they are asked for.
#[derive(Default)]
pub(super) struct Drawn {
    query: Option<(Rc<Source>, Query)>,
    rows: Option<Rows>,
    selected: u64,
    histogram: Ref,
}

impl Drawn {
    pub fn column(&mut self, field: usize) -> Option<&mut [f64]> {
        let rows = self.rows.as_mut()?;
        if field == WEIGHTS { Some(&mut rows.weights) } else { rows.values.get_mut(field).map(|own| &mut **own) }
    }
}

/// Points in space or parallel coordinates, for which there is no class.
struct Picture(String, Drawable);

impl Native for Picture {
    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.0)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, own| Ok(c.get_at::<Self>(own)?.1.clone()))
    }
}

/// What follows the `>>`.
#[derive(Default)]
struct Target<'a> {
    name: &'a str,
    adds: bool,
    has_bins: bool,
}

impl<'a> Target<'a> {
    fn of(text: &'a str) -> Self {
        let text = text.trim_start_matches('>').trim();
        let name = text.trim_start_matches('+').split('(').next().unwrap_or_default().trim();
        Self { name, adds: text.starts_with('+'), has_bins: text.contains('(') }
    }
}

async fn work_out_rows(c: &mut Machine, tree: Ref) -> Result<()> {
    let Some((source, query)) = c.get_at::<Tree>(tree)?.drawn.query.clone() else { return Ok(()) };
    let rows = source.values(c, &axes_of(&query.expression).0, &query).await?;
    let drawn = &mut c.edit_at::<Tree>(tree)?.drawn;
    (drawn.rows, drawn.query) = (Some(rows), None);
    Ok(())
}

async fn lend(c: &mut Machine, field: usize) -> Result<Ref> {
    work_out_rows(c, c.this()).await?;
    let exists = c.edit::<Tree>()?.drawn.column(field).is_some();
    if exists { c.lend(c.this(), field as u32, Number::Double) } else { Ok(Ref::NULL) }
}

/// The histogram that is to be filled, if there is one already and it fits. As in ROOT, one that does not is deleted.
async fn existing(c: &mut Machine, target: &Target<'_>, count: usize, wants_profile: bool) -> Result<Option<Ref>> {
    let directory = files::current(c)?;
    let found = files::get(c, directory, if target.name.is_empty() { "htemp" } else { target.name }).await?;
    let Some(found) = found else { return Ok(None) };
    if !c.inherits(found, "TH1") {
        fail!("{} is a {}, and cannot be filled as a histogram", target.name, c.class_of(found)?);
    }
    let (dimensions, is_profile) = histograms::with(c, found, |own| (own.dimensions, own.profile.is_some()))?;
    let fits = dimensions + usize::from(is_profile) == count && (is_profile || !wants_profile);
    if !target.name.is_empty() && !target.has_bins {
        if fits {
            return Ok(Some(found));
        }
        c.warn("Warning in <TSelectorDraw::Begin>: Deleting old histogram with different dimensions");
    }
    files::move_to(c, found, Ref::NULL)?;
    c.delete(found).map(|()| None)
}

async fn outcome_of(c: &mut Machine, source: &Source, query: &Query, earlier: Option<&Histogram>) -> Result<Outcome> {
    let plan = source.session().draw(query, earlier.map(|own| (own, false)), Split::Among(2)).await?;
    source.run(c, plan).await?.plots.pop().ok_or_else(|| Error::new("The query gave no histogram"))
}

/// Gives the number of rows.
async fn fill_existing(c: &mut Machine, source: &Source, query: &Query, histogram: Ref) -> Result<u64> {
    let (mut expressions, target) = axes_of(&query.expression);
    if !Target::of(target).adds {
        c.call_method(histogram, "Reset", &["".into()]).await?;
    }
    let scan = Scan { expression: expressions.join(":"), ..Scan::default() };
    if source.session().scan_columns(&scan).await?.iter().any(|column| column.is_text) {
        let earlier = histograms::with(c, histogram, |own| own.clone())?;
        let is_labelled = earlier.binned_axes().iter().any(|axis| !axis.labels.is_empty());
        let bins = earlier
            .binned_axes()
            .iter()
            .map(|axis| format!("{},{:e},{:e}", axis.bins(), axis.binning.min, axis.binning.max));
        let expression = format!("{}>>h({})", scan.expression, Vec::from_iter(bins).join(","));
        let query =
            Query { expression, option: if earlier.profile.is_some() { "prof" } else { "" }.into(), ..query.clone() };
        let Outcome { histogram: new, selected, .. } =
            outcome_of(c, source, &query, is_labelled.then_some(&earlier)).await?;
        return histograms::with(c, histogram, |own| {
            for (axis, new) in own.axes.iter_mut().zip(new.axes) {
                (axis.binning, axis.variable_edges, axis.labels, axis.categorical) =
                    (new.binning, new.variable_edges, new.labels, new.categorical);
            }
            (own.sums, own.squares, own.profile, own.entries, own.moments) =
                (new.sums, new.squares, new.profile, new.entries, new.moments);
            selected
        });
    }
    expressions.reverse();
    let mut selected = 0;
    let take = |c: &mut Machine, Rows { values, weights }| {
        let mut row = vec![0.0; values.len()];
        selected += weights.len() as u64;
        weights.into_iter().enumerate().try_for_each(|(at, weight)| {
            row.iter_mut().zip(&values).for_each(|(own, column)| *own = column[at]);
            histograms::fill(c, histogram, &row, weight)
        })
    };
    source.rows(c, &expressions, query, take).await?;
    if query.option.to_lowercase().contains("norm") {
        let sum = c.call_method(histogram, "GetSumOfWeights", &[]).await?.number();
        c.call_method(histogram, "Scale", &[if sum == 0.0 { 1.0 } else { sum.recip() }.into(), "".into()]).await?;
    }
    Ok(selected)
}

/// With "same", a new histogram takes its range from the one in the pad, and its bins too if that came from a tree.
fn bins_of_pad(c: &mut Machine, dimensions: usize) -> Result<Option<String>> {
    let found = graphics::drawn(c)?.into_iter().map(|(object, _)| object).find(|&object| c.inherits(object, "TH1"));
    let Some(found) = found else { return Ok(None) };
    histograms::with(c, found, |own| {
        let bins = |axis: &rootscope_model::Axis| {
            let count = if own.name == "htemp" { axis.bins().to_string() } else { String::new() };
            format!("{count},{:e},{:e}", axis.binning.min, axis.binning.max)
        };
        (own.dimensions >= dimensions).then(|| Vec::from_iter(own.axes[..dimensions].iter().map(bins)).join(","))
    })
}

async fn make_histogram(c: &mut Machine, mut histogram: Histogram, style: Style, grows: bool) -> Result<Ref> {
    let class =
        if histogram.profile.is_some() { histogram.class_name() } else { format!("TH{}F", histogram.dimensions) };
    (histogram.style, histogram.show_statistics, histogram.option) =
        (style, graphics::histogram_style(c)?.1, String::new());
    if histogram.dimensions < 3 {
        graphics::style_axes(c, &mut histogram.axes)?;
    }
    let object = histograms::make(c, &class, histogram)?;
    if grows && let Some(method) = c.method(object, "SetCanExtend", 1)? {
        c.invoke_waiting(method, &[7.into()]).await?;
    }
    Ok(object)
}

fn give_to_pad(c: &mut Machine, object: Ref) -> Result<()> {
    c.set_bits(object, c.bits(object)? | BELONGS_TO_PAD)
}

/// Draws the rows themselves. The histogram is then only the frame.
async fn show_points(c: &mut Machine, mut picture: Drawable, frame: Ref, style: Style, option: &str) -> Result<()> {
    let is_same = option.to_lowercase().contains("same");
    let (object, option) = match picture {
        Drawable::Graph(graph) => {
            if !is_same {
                c.call_method(frame, "Reset", &["".into()]).await?;
                histograms::with(c, frame, |own| own.show_statistics = false)?;
                c.call_method(frame, "Draw", &["axis".into()]).await?;
                histograms::with(c, frame, |own| own.entries = graph.x.len() as f64)?;
            }
            let option = option.to_lowercase().replace("same", "").replace('a', "");
            let graph = rootscope_model::Graph { name: "Graph".into(), style, ..Arc::unwrap_or_clone(graph) };
            (graphs::make(c, "TGraph", graph)?, if option.trim().is_empty() { "p".into() } else { option })
        }
        _ => {
            match &mut picture {
                Drawable::Cloud(cloud) if cloud.colors.is_empty() && is_same => {
                    let points = (0..cloud.graph.columns[0].len()).map(|at| cloud.graph.point(at)).collect();
                    picture = Drawable::Trail(Trail { name: String::new(), points, mark: Mark::Markers, style }.into());
                }
                Drawable::Cloud(cloud) if cloud.colors.is_empty() => Arc::make_mut(cloud).graph.style = style,
                _ => {}
            }
            if !is_same {
                graphics::clear(c)?;
            }
            (c.make("TNamed", Picture("points".into(), picture))?, option.into())
        }
    };
    give_to_pad(c, object)?;
    graphics::append(c, object, &option)
}

/// Gives the number of rows, and the histogram.
async fn plot(c: &mut Machine, tree: Ref, source: &Source, query: &Query) -> Result<(u64, Ref)> {
    let ((expressions, target), words) = (axes_of(&query.expression), query.option.to_lowercase());
    let (target, count, option) = (Target::of(target), expressions.len(), Mode::of(&query.option).1);
    let (is_shown, is_profile) = (!words.contains("goff"), words.contains("prof") && count > 1);
    if count > 3 && !is_shown && target.name.is_empty() {
        let mut selected = 0;
        let count = |_: &mut Machine, rows: Rows| {
            selected += rows.weights.len() as u64;
            Ok(())
        };
        source.rows(c, &expressions, query, count).await?;
        return Ok((selected, Ref::NULL));
    }
    if let Some(histogram) = existing(c, &target, count, is_profile).await? {
        let selected = fill_existing(c, source, query, histogram).await?;
        if is_shown {
            c.call_method(histogram, "Draw", &[option.into()]).await?;
        }
        return Ok((selected, histogram));
    }
    let (mut query, dimensions) = (query.clone(), count - usize::from(is_profile));
    let is_overlaid =
        words.contains("same") && !target.has_bins && (dimensions == 1 || dimensions == 2 && !target.name.is_empty());
    if is_overlaid && let Some(bins) = bins_of_pad(c, dimensions)? {
        query.expression =
            format!("{}{}({bins})", query.expression, if target.name.is_empty() { ">>htemp" } else { "" });
    }
    let Outcome { histogram, selected, grows, picture, .. } = outcome_of(c, source, &query, None).await?;
    let style = c.get_at::<Tree>(tree)?.style;
    let histogram = make_histogram(c, histogram, style, grows).await?;
    if target.name.is_empty() && is_shown {
        give_to_pad(c, histogram)?;
    } else {
        let directory = files::current(c)?;
        files::move_to(c, histogram, directory)?;
    }
    match picture {
        _ if !is_shown => {}
        Some(Drawable::Histogram(_)) => {
            c.warn("Warning in <TTree::Draw>: There are too many rows to draw as points, so their counts are drawn.");
            c.call_method(histogram, "Draw", &[format!("colz {option}").into()]).await?;
        }
        Some(Drawable::Unpainted(what)) => fail!("Draw cannot show {what}"),
        Some(picture) => show_points(c, picture, histogram, style, &option).await?,
        None => drop(c.call_method(histogram, "Draw", &[option.into()]).await?),
    }
    Ok((selected, histogram))
}

async fn draw(c: &mut Machine, tree: Ref, query: Query) -> Result<u64> {
    let source = Rc::new(source::of(c, tree, &[&query.expression, &query.cut]).await?);
    let (expressions, target) = axes_of(&query.expression);
    if expressions == [""] && !target.is_empty() {
        let Target { name, adds, .. } = Target::of(target);
        return lists::fill(c, tree, &source, &query, (name, adds)).await;
    }
    let (selected, histogram) = plot(c, tree, &source, &query).await?;
    let before = std::mem::replace(
        &mut c.edit_at::<Tree>(tree)?.drawn,
        Drawn { query: Some((source, query)), rows: None, selected, histogram },
    );
    // The macro may still have a pointer from GetV1. Strings have no values.
    if before.rows.is_some()
        && let Err(error) = work_out_rows(c, tree).await
        && error.is_stop()
    {
        return Err(error);
    }
    Ok(selected)
}

table! {
    pub(super) DRAW = "more TTree";
    /// Fills and draws a histogram of expressions such as "y:x>>h(40,0,4,40,0,4)", and gives the number of rows. The
    /// cut is their weight. ">>+h" adds to h, and ">>list" alone makes a TEventList, or with the option "entrylist" a
    /// TEntryList. "goff" draws nothing.
    "long Draw(const char* expression, const char* cut, Option_t* option = \"\", long entries = kMaxEntries, long first = 0)" => async |c| {
        let query = Query { expression: c.text(0)?, option: c.text(2)?, ..within(c.text(1)?, c.int(3), c.int(4)) };
        draw(c, c.this(), query).await
    };
    "void Draw(Option_t* expression) { Draw(expression, \"\"); }";
    /// Fills the histogram of a name, and draws nothing.
    "long Project(const char* name, const char* expression, const char* cut = \"\", Option_t* option = \"\", long entries = kMaxEntries, long first = 0) {
        return Draw(Form(\"%s>>%s\", expression, name), cut, Form(\"%s goff\", option), entries, first);
    }";
    /// Fits a histogram of an expression.
    "int Fit(const char* function, const char* expression, const char* cut = \"\", Option_t* option = \"\", Option_t* drawing = \"\", long entries = kMaxEntries, long first = 0) {
        if (Draw(expression, cut, \"goff\", entries, first) <= 0) return -1;
        return GetHistogram()->Fit(function, option, drawing);
    }";
    "long GetSelectedRows()" => |c| c.get::<Tree>()?.drawn.selected;
    /// The one that the last Draw filled.
    "TH1* GetHistogram()" => |c| Some(c.get::<Tree>()?.drawn.histogram).filter(|&own| c.is_alive(own));
    /// The values of an expression of the last Draw, in all its rows.
    "double* GetVal(int expression)" => async |c| lend(c, usize::try_from(c.int(0)).map_or(WEIGHTS + 1, |own| own.min(WEIGHTS - 1))).await;
    "double* GetV1() { return GetVal(0); }";
    "double* GetV2() { return GetVal(1); }";
    "double* GetV3() { return GetVal(2); }";
    "double* GetV4() { return GetVal(3); }";
    /// The weights of those rows.
    "double* GetW()" => async |c| lend(c, WEIGHTS).await;
}
