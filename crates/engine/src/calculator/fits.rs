//! Fits, and what is asked about their results.

use rootscope_fit::{Extras, Outcome, Problem, Pulse, Rows, Settings};
use rootscope_model::{Color, Drawable, Framing, Graph, Style};
use serde::Deserialize;

use super::{Calculated, ModelSource, refuse};
use crate::{Error, Floats, Packed};

#[derive(Debug, Clone, PartialEq, Deserialize)]
pub struct Fit {
    object: Packed<Drawable>,
    /// The scatter plot of a query. A model of x alone is fitted to that.
    points: Option<Packed<Drawable>>,
    /// For an unbinned fit: the values of each coordinate in turn, and whether their histogram chose its own range.
    rows: Option<(Floats, bool)>,
    model: ModelSource,
    settings: Settings,
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Task {
    Solve,
    Preview(Extras),
    Picture(Box<Outcome>, Extras),
    /// With a column for each coordinate, and the confidence level.
    Band(Box<Outcome>, Vec<Floats>, f64),
    /// The scan of one parameter or the contour of two, to some standard deviations and in some points.
    Explore(Vec<usize>, f64, usize),
}

pub(super) async fn serve(fit: Fit, task: Task, pulse: Pulse<'_>) -> Result<Calculated, Error> {
    let model = fit.model.compile()?;
    let object = match &fit.points {
        Some(Packed(points @ Drawable::Graph(_))) if model.0.dimensions() < 2 => points,
        _ => &fit.object.0,
    };
    let rows = match (fit.rows, object) {
        (Some((Floats(all), _)), Drawable::Histogram(histogram)) if all.is_empty() && histogram.entries > 0.0 => {
            return refuse(
                "An unbinned fit takes at most ten million rows. Tighten the cut, or fit the histogram with L",
            );
        }
        (Some((Floats(all), is_range_chosen)), Drawable::Histogram(histogram)) => {
            let count = all.len() / histogram.dimensions;
            let columns = (0..histogram.dimensions).map(|axis| all[axis * count..][..count].to_vec()).collect();
            Some(Rows { columns, is_range_chosen })
        }
        _ => None,
    };
    let mut problem = Problem::new(object, rows, model, &fit.settings, pulse)?;
    Ok(match task {
        Task::Solve => Calculated::Outcome(problem.solve().await?.into()),
        Task::Preview(extras) => {
            let (outcome, spans) = problem.preview().await;
            let picture = problem.picture(&outcome, Extras { preview: true, ..extras })?.into();
            Calculated::Preview { outcome: outcome.into(), spans, picture }
        }
        Task::Picture(outcome, extras) => Calculated::Object(problem.picture(&outcome, extras)?.into()),
        Task::Band(outcome, columns, level) => {
            let columns: Vec<_> = columns.iter().map(|column| &column.0[..]).collect();
            Calculated::Columns(problem.band(&outcome, &columns, level)?.map(Floats).into())
        }
        Task::Explore(which, sigmas, count) => {
            let mut points = problem.explore(&which, sigmas, count).await?;
            let mut framing = Framing::default();
            let name = |place: usize| which.get(place).map_or("#Delta#chi^{2}", |&at| &problem.names()[at]).to_owned();
            (framing.axes[0].title, framing.axes[1].title) = (name(0), name(1));
            if which.len() == 2 {
                points.push(points[0]);
            }
            let (mut style, (x, y)) = (Style::PLAIN, points.into_iter().map(<(f64, f64)>::from).unzip());
            (style.line.color, style.line.width) = (Color::Numbered(602), 2);
            let name = ["scan", "contour"][which.len() - 1].into();
            let graph = Graph { name, framing, x, y, style, option: "al".into(), ..Graph::default() };
            Calculated::Object(Drawable::Graph(graph.into()).into())
        }
    })
}
