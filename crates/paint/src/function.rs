//! Paints functions, as histograms of their values.

use std::sync::Arc;

use rootscope_model::{Binning, Body, Function, Histogram, Style};

use crate::options::{Contour, Options};
use crate::pad::Pad;
use crate::plotted::Source;
use crate::{Scale, histogram, paves, space};

pub(crate) fn paint(pad: &mut Pad, function: &Arc<Function>, style: Style, options: &Options) {
    if let Body::Unknown(cause) = &function.body {
        return pad.leave_out(format!("the function \"{}\" ({cause})", function.name));
    }
    if function.domain.len() == 3 {
        space::paint(pad, space::Job::Shell(function, style), options);
        return;
    }
    let mut options = Options { no_errors: true, errors: None, ..options.clone() };
    let framed = options.same && pad.here.region.is_some();
    // What is on show gets all the points, so that a zoom brings out detail.
    let mut scales = Vec::new();
    for (variable, &(range, _)) in function.domain.iter().enumerate() {
        let along = variable ^ usize::from(options.sideways);
        let frame = pad.space().map_or(pad.here.frame, |space| crate::Frame::new(space.scales[0], space.scales[1]));
        let [low, high] = if framed { frame.scale(along).range() } else { pad.zoom().along(along).unwrap_or(range) };
        let shown = [low.max(range[0]), high.min(range[1])];
        if framed && shown[0] >= shown[1] {
            return;
        }
        let whole = Scale::new(range, pad.here.log[along], [0.0, 1.0]);
        scales.push(whole.showing(Some(shown).filter(|[low, high]| low < high)));
    }
    let binnings =
        scales.iter().zip(&function.domain).map(|(scale, &(_, bins))| Binning { bins, min: scale.min, max: scale.max });
    let mut sampled = Histogram::new(&function.name, "", &binnings.collect::<Vec<_>>());
    for (index, (axis, own)) in sampled.axes.iter_mut().zip(&function.framing.axes).enumerate() {
        (axis.title, axis.style, axis.time_format) = (own.title.clone(), own.style.clone(), own.time_format.clone());
        if let Some(scale) = scales.get(index).filter(|scale| scale.log) {
            axis.variable_edges = (0..=axis.bins()).map(|edge| scale.value(edge as f64 / axis.bins() as f64)).collect();
        }
    }
    let rows = if scales.len() > 1 { sampled.axes[1].inner() } else { 0..=0 };
    let bins: Vec<_> = rows.flat_map(|y| sampled.axes[0].inner().map(move |x| [x, y, 0])).collect();
    let columns = [0, 1].map(|axis| bins.iter().map(|bin| sampled.axes[axis].center(bin[axis])).collect::<Vec<_>>());
    let values = function.values(&[&columns[0][..], &columns[1]][..scales.len()]);
    for (bin, value) in bins.into_iter().zip(&values) {
        let cell = sampled.cell(bin);
        sampled.sums[cell] = *value;
    }
    [sampled.minimum, sampled.maximum] = function.framing.limits;
    if scales.len() == 1 && pad.here.log[usize::from(!options.sideways)] {
        // Unlike a histogram, a function is given no room below it on a log scale.
        sampled.minimum = sampled.minimum.or(values.iter().copied().filter(|&value| value > 0.0).reduce(f64::min));
    }
    (sampled.levels, sampled.level_count) = (function.levels.clone(), function.level_count);

    // A spline's markers are on its knots.
    let knots = if let (Body::Spline(knots), true) = (&function.body, options.markers) { &knots[..] } else { &[] };
    options.markers &= knots.is_empty();
    if scales.len() == 1 {
        options.line |= !(options.smooth || options.markers || options.stars || options.bars.is_some());
    } else if !(options.colors || options.boxes.is_some() || options.arrows || framed && pad.space().is_some()) {
        options.contour = options.contour.or(Some(Contour::Plain));
    }
    let (_, warp) = histogram::paint_contents(pad, &sampled, style, &options);
    let frame = pad.here.frame;
    pad.markers(knots.iter().map(|knot| frame.point([knot.x, knot.factors[0]])), style.marker, frame.rect());
    if !framed && let Some(region) = pad.here.region {
        // The way back out of a zoom leads to the whole domain, not to the samples.
        let owns = match &mut pad.regions[region] {
            crate::Region { space: Some(space::Space { scales: [x, y, _], .. }), .. } => [x, y],
            region => [&mut region.frame.x, &mut region.frame.y],
        };
        for (own, scale) in owns.into_iter().zip(&scales).filter(|_| !options.sideways) {
            *own = scale.moved_to(own.ends);
        }
        paves::title(pad, &function.framing.title);
    }
    pad.record(Source::Function(function.clone(), Arc::new(sampled)), warp);
}
