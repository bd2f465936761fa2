//! Edits of numbers: wider bins, and points that are moved. Applying either twice is the same as once.

use std::sync::Arc;

use rootscope_model::{Axis, Drawable, Graph, Histogram, Layer, Pad, Rebinning, Role};

use crate::form::{Control, Placing, Shape};
use crate::walk::Walk;
use crate::{CANVAS, Value, plots};

const MOST_CHOICES: usize = 60;

/// Empty histograms are how ROOT makes frames.
pub(crate) fn is_frame(histogram: &Histogram) -> bool {
    histogram.entries == 0.0 && histogram.sums.iter().all(|&sum| sum == 0.0)
}

fn mean_width(axis: &Axis) -> f64 {
    (axis.binning.max - axis.binning.min) / axis.bins() as f64
}

/// How many bins together have this width, if all of them go into such groups.
fn group_of(axis: &Axis, width: f64) -> Option<usize> {
    let exact = width / mean_width(axis);
    let group = exact.round() as usize;
    ((exact - exact.round()).abs() < 1e-6 && group > 0 && axis.bins().is_multiple_of(group)).then_some(group)
}

fn each_histogram(layers: &mut [Layer], visit: &mut dyn FnMut(&mut Arc<Histogram>)) {
    plots::each(layers, &mut |object| match object {
        Drawable::Histogram(histogram) if !is_frame(histogram) => visit(histogram),
        Drawable::Stack(stack) => each_histogram(&mut Arc::make_mut(stack).members, visit),
        _ => {}
    });
}

impl Walk<'_> {
    /// Gives all histograms of a pad bins of one width, or none of them. Tells whether any changed.
    pub fn rebin(&mut self, pad: &mut Pad, address: &str) -> bool {
        let mut all = Vec::new();
        each_histogram(&mut pad.layers, &mut |histogram| all.push(histogram.clone()));
        // The panel beneath was computed from the bins as they are. That of a fit is made anew from wider ones.
        let below = pad
            .layers
            .iter()
            .find_map(|layer| if let Drawable::Paneled(panels) = &layer.object { Some(&panels[0]) } else { None });
        let holds_another =
            |own: &Histogram| own.attached.iter().any(|layer| matches!(layer.object, Drawable::Histogram(_)));
        let can_offer = below.is_none_or(|main| matches!(main, Drawable::Histogram(own) if !holds_another(own)));
        let (is_tied, mut is_changed) = (below.is_some(), false);
        let on_histogram = self
            .selected
            .strip_prefix(address)
            .and_then(|rest| rest.strip_prefix("/histogram"))
            .is_some_and(|rest| !rest.contains('/'));
        for (index, name) in ["x", "y", "z"].into_iter().enumerate() {
            let axes: Vec<_> = all.iter().filter_map(|histogram| histogram.binned_axes().get(index)).collect();
            let Some(&first) = axes.first().filter(|_| axes.iter().all(|axis| axis.labels.is_empty())) else {
                continue;
            };
            let suits = |width: f64| axes.iter().all(|axis| group_of(axis, width).is_some());
            let own = format!("{address}/{name}");
            let is_shown = can_offer && (on_histogram || self.selected == own);
            let mut form = self.form(&own).shown_if(is_shown);
            let width = form.take_number("binWidth", 0.0..=f64::MAX).filter(|&width| width > 0.0);
            if is_shown {
                let groups = (1..=first.bins()).filter(|group| first.bins().is_multiple_of(*group));
                let widths = groups.map(|group| (group as f64 * mean_width(first), first.bins() / group));
                let wider = widths
                    .filter(|&(own, bins)| suits(own) && (bins < first.bins() || width.is_some()))
                    .take(MOST_CHOICES);
                let mut choices = vec![(Value::Number(0.0), "As stored".to_string())];
                choices.extend(wider.map(|(own, bins)| {
                    (
                        Value::Number(width.filter(|width| (width / own - 1.0).abs() < 1e-9).unwrap_or(own)),
                        bins.to_string(),
                    )
                }));
                form.group("Binning").offer(
                    "binWidth",
                    &format!("Bins along {name}"),
                    Control::Choice { choices },
                    Value::Number(width.unwrap_or(0.0)),
                );
            }
            let Some(width) = width.filter(|&width| axes.iter().any(|axis| group_of(axis, width) != Some(1))) else {
                continue;
            };
            if is_tied || !suits(width) {
                let cause = if is_tied {
                    "the lower panel is of the bins as they are"
                } else {
                    "they do not add up to that width"
                };
                self.note(format!("The bins along {name} were not made {width} wide: {cause}."));
                continue;
            }
            is_changed = true;
            each_histogram(&mut pad.layers, &mut |histogram| self.widen(histogram, index, width));
        }
        plots::each(&mut pad.layers, &mut |object| match object {
            Drawable::Stack(stack) if is_changed => Arc::make_mut(stack).framing.last_range = [None; 2],
            _ => {}
        });
        is_changed
    }

    fn widen(&mut self, histogram: &mut Arc<Histogram>, axis: usize, width: f64) {
        let Some(group) =
            histogram.binned_axes().get(axis).and_then(|own| group_of(own, width)).filter(|&group| group > 1)
        else {
            return;
        };
        let groups: Vec<_> = (0..=axis).map(|index| Rebinning::Groups(if index == axis { group } else { 1 })).collect();
        let mut wider = match histogram.rebinned(&groups) {
            Ok(wider) => wider,
            Err(refusal) => return self.note(format!("{}.", refusal.0)),
        };
        let (functions, kept): (Vec<_>, _) =
            histogram.attached.iter().cloned().partition(|layer| matches!(layer.object, Drawable::Function(_)));
        if !functions.is_empty() {
            self.note(format!("The functions stored with {} are for its own bins, and are left out.", histogram.name));
        }
        let [low, high] = histogram.axes[axis].shown_range();
        wider.axes[axis].range = histogram.axes[axis].range.as_ref().map(|_| wider.axes[axis].covering(low, high));
        *histogram = Histogram { attached: kept, drawn_sum: histogram.drawn_sum, ..wider }.into();
    }

    /// Tells whether any was moved.
    pub fn move_points(&mut self, graph: &mut Graph, address: &str) -> bool {
        if matches!(graph.role, Role::Polar(_)) {
            return false;
        }
        let keys = self.edits.get(address).into_iter().flat_map(|changes| changes.keys());
        let (mut form, mut moved) = (self.form(address), 0);
        for key in keys {
            let index = key
                .strip_prefix("point.")
                .and_then(|number| number.parse().ok())
                .filter(|&index| index < graph.x.len());
            if let Some((index, &[x, y])) = index.and_then(|index: usize| Some((index, form.take_numbers(key, 2)?))) {
                (graph.x[index], graph.y[index], moved) = (x, y, moved + 1);
            }
        }
        form.group("Points").offer("point", "Point", Control::Points { count: graph.x.len() }, Value::Flag(moved > 0));
        if form.is_shown {
            self.placing = Some(Placing {
                address: address.into(),
                shape: Shape::Points,
                points: graph.points().collect(),
                on_axes: true,
            });
        }
        if moved > 0 {
            let points = if moved == 1 { "One point".into() } else { format!("{moved} points") };
            self.note(format!(
                "{points} of {} moved by hand.",
                if graph.name.is_empty() { "a graph" } else { &graph.name }
            ));
        }
        moved > 0
    }
}

pub(crate) fn reshaped(mut walk: Walk, object: &Drawable) -> Option<Drawable> {
    let mut pad = Pad { layers: vec![Layer::new(object.clone(), "")], ..Pad::default() };
    let mut is_changed = walk.rebin(&mut pad, CANVAS);
    let mut object = pad.layers.pop()?.object;
    let graphs: Vec<_> = match &mut object {
        Drawable::MultiGraph(graphs) => {
            Arc::make_mut(graphs).members.iter_mut().map(|layer| &mut layer.object).collect()
        }
        other => vec![other],
    };
    let graphs = graphs.into_iter().filter_map(|own| if let Drawable::Graph(graph) = own { Some(graph) } else { None });
    for (index, graph) in graphs.enumerate() {
        is_changed |= walk.move_points(Arc::make_mut(graph), &format!("{CANVAS}/graph{}", index + 1));
    }
    is_changed.then_some(object)
}
