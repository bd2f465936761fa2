//! Stacks of histograms: piled up, over each other, or side by side.

use std::sync::Arc;

use rootscope_model::{Collection, Drawable, Histogram, Layer, Wording};

use super::paint_contents;
use crate::options::{Options, Relief, Subject};
use crate::pad::Pad;
use crate::plotted::Source;
use crate::warp::Warp;
use crate::{canvas, paves, space};

pub(crate) fn paint(pad: &mut Pad, stack: &Collection, options: &Options) {
    let mut members: Vec<(&Layer, &Arc<Histogram>)> = Vec::new();
    for layer in &stack.members {
        match &layer.object {
            Drawable::Histogram(histogram)
                if histogram.dimensions <= members.first().map_or(2, |first| first.1.dimensions) =>
            {
                members.push((layer, histogram))
            }
            Drawable::Unpainted(what) => pad.leave_out(what),
            _ => pad.leave_out(format!("a member of the stack \"{}\"", stack.name)),
        }
    }
    let Some(&(_, first)) = members.first() else { return pad.note(format!("The stack \"{}\" is empty.", stack.name)) };
    let mut piled = !options.unstacked && options.candle.is_none();
    if piled
        && members.iter().any(|(_, histogram)| {
            histogram.sums.len() != first.sums.len()
                || (0..2).any(|axis| histogram.axes[axis].edges() != first.axes[axis].edges())
        })
    {
        pad.note(format!("The histograms of \"{}\" have different bins, so they are not piled up.", stack.name));
        piled = false;
    }
    let mut drawn: Vec<Histogram> = Vec::new();
    for (index, (_, histogram)) in members.iter().enumerate() {
        let mut next = if piled { on_top_of(histogram, drawn.last()) } else { (***histogram).clone() };
        let (index, count) = (index as f64, members.len() as f64);
        if options.side_by_side {
            next.bar = [0.03 + 0.94 * index / count, 0.94 / count];
        } else if options.candle.is_some() {
            next.bar = [(index + 0.5) / count - 0.5, 0.83 / count];
        }
        drawn.push(next);
    }

    let styles: Vec<_> =
        members.iter().map(|(layer, histogram)| canvas::auto_style(pad, histogram.style, options, layer.id)).collect();
    let mut frame = frame(pad, stack, &drawn, options);
    let is_flat =
        first.dimensions == 1 || options.is_flat_map() || !members.iter().all(|(layer, _)| layer.option.is_empty());
    if let Some(relief) = options.relief.or((!is_flat).then_some(Relief::Lego(1))) {
        [frame.minimum, frame.maximum] = stack.framing.limits;
        let layers: Vec<_> = drawn.iter().zip(styles).collect();
        let pile = space::Pile { frame: &frame, members: &layers, piled };
        let (_, picks) =
            space::paint(pad, space::Job::Relief(pile), &Options { relief: Some(relief), ..options.clone() });
        for ((_, histogram), picks) in members.into_iter().zip(picks) {
            pad.here.picks = picks;
            pad.record(Source::Histogram(histogram.clone()), Warp::None);
        }
        return paves::title(pad, &stack.framing.title);
    }
    let framing = Options { only_axes: true, ..options.clone() };
    if !options.same {
        // The axes come last, over the members.
        paint_contents(pad, &frame, frame.style, &Options { no_axes: true, ..framing.clone() });
        paves::title(pad, &stack.framing.title);
    }
    let subject = if first.dimensions == 1 { Subject::Curve } else { Subject::Map };
    let mut order: Vec<_> = (0..members.len()).collect();
    if piled {
        order.reverse();
    }
    for index in order {
        let (layer, histogram) = members[index];
        let (first, is_stored) = (pad.next_item(), layer.wording == Wording::Stored);
        let mut own = Options { same: true, ..options.clone() }.and(&layer.option, subject, is_stored);
        canvas::report(pad, &own);
        own.bars = own.bars.or(options.side_by_side.then_some(0));
        let (_, warp) = paint_contents(pad, &drawn[index], styles[index], &own);
        pad.record(Source::Histogram(histogram.clone()), warp);
        pad.mark_layer(first, layer.id);
    }
    if !options.same {
        paint_contents(pad, &frame, frame.style, &Options { same: true, ..framing });
    }
}

fn on_top_of(histogram: &Histogram, below: Option<&Histogram>) -> Histogram {
    let Some(below) = below else { return histogram.clone() };
    let cells = 0..histogram.sums.len();
    let has_errors = !histogram.squares.is_empty() || !below.squares.is_empty();
    let squares =
        cells.clone().filter(|_| has_errors).map(|cell| histogram.error(cell).powi(2) + below.error(cell).powi(2));
    let sums = cells.map(|cell| histogram.value(cell) + below.value(cell)).collect();
    Histogram { sums, squares: squares.collect(), profile: None, attached: Vec::new(), ..histogram.clone() }
}

/// An empty histogram with the stack's axes, and room for all that is in it.
fn frame(pad: &Pad, stack: &Collection, drawn: &[Histogram], options: &Options) -> Histogram {
    let (framing, first) = (&stack.framing, &drawn[0]);
    let mut axes = if framing.x_range.is_some() { framing.axes.clone() } else { first.axes.clone() };
    if framing.x_range.is_none() {
        for (axis, titled) in axes.iter_mut().zip(&framing.axes) {
            axis.title.clone_from(&titled.title);
        }
        let ends = drawn.iter().map(|histogram| histogram.axes[0].binning);
        let (min, max) =
            ends.fold((f64::MAX, f64::MIN), |(min, max), binning| (min.min(binning.min), max.max(binning.max)));
        if (min, max) != (axes[0].binning.min, axes[0].binning.max) {
            (axes[0].binning.min, axes[0].binning.max, axes[0].variable_edges, axes[0].range) =
                (min, max, Vec::new(), None);
        }
    }
    // The bins of a stored frame are not the data's, so they could be any number.
    for (axis, own) in axes.iter_mut().zip(first.binned_axes()).filter(|(axis, own)| axis.bins() > own.bins().max(1000))
    {
        axis.clone_from(own);
    }
    let binnings: Vec<_> = axes[..first.dimensions].iter().map(|axis| axis.binning).collect();
    let mut frame = Histogram { axes, ..Histogram::new("", "", &binnings) };
    if first.dimensions > 1 {
        return frame;
    }

    let log = pad.here.log[usize::from(!options.sideways)];
    let ends = drawn.iter().flat_map(|histogram| {
        let error = move |bin| if options.errors.is_some() { histogram.error(bin) } else { 0.0 };
        histogram.axes[0].inner().flat_map(move |bin| [-1.0, 1.0].map(|side| histogram.value(bin) + side * error(bin)))
    });
    let ends = ends.filter(|value| value.is_finite() && (!log || *value > 0.0));
    let (low, high) = ends.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    let (low, high) =
        (framing.limits[0].unwrap_or(if log { 0.9 * low } else { low.min(0.0) }), framing.limits[1].unwrap_or(high));
    let decades = (high / low).log10();
    let range = match log {
        true => [low / (1.0 + 0.5 * decades), high * (1.0 + 0.2 * decades)],
        false => [low, framing.limits[1].unwrap_or(high * (1.0 + pad.theme.top_margin))],
    };
    // The range that was saved holds only in the pad, and on the scale, that it was made for.
    let as_saved = !pad.here.model.layers.is_empty() && log == pad.here.model.log[usize::from(!options.sideways)];
    let stored = if as_saved { framing.last_range } else { [None; 2] };
    [frame.minimum, frame.maximum] =
        [0, 1].map(|end| stored[end].or(Some(range[end])).filter(|end| end.abs() < f64::MAX));
    frame
}
