//! Pie charts, flat or seen from the side.

use std::sync::Arc;

use rootscope_model::{Color, FillStyle, Histogram, Pie, Slice, Style, TextKind, TextStyle, Xy};

use crate::number::{general, printf};
use crate::options::Options;
use crate::pad::Pad;
use crate::plotted::Source;
use crate::warp::Warp;
use crate::{curves, paves};

/// More slices than this are thinner than their outlines.
const MOST_SLICES: usize = 2000;

pub(crate) fn of_histogram(pad: &mut Pad, histogram: &Histogram, options: &Options) {
    let axis = &histogram.axes[0];
    let slice = |(index, bin): (usize, usize)| Slice {
        label: axis.label(bin).map_or_else(|| general(axis.center(bin), 4), String::from),
        value: Some(histogram.value(bin).abs()).filter(|value| value.is_finite()).unwrap_or(0.0),
        offset: 0.0,
        style: Style { fill: FillStyle::solid(pad.colors.one_of(index, axis.bins())), ..Style::PLAIN },
    };
    let pie = Pie {
        name: histogram.name.clone(),
        title: histogram.title.clone(),
        center: [0.5; 2],
        radius: 0.35,
        start_angle: 0.0,
        slices: axis.range.clone().unwrap_or(axis.inner()).enumerate().map(slice).collect(),
        label_format: "%txt".into(),
        number_formats: ["%4.2f", "%3.2f", "%3.1f"].map(String::from),
        label_offset: 0.005,
        text: TextStyle { size: 0.035, ..TextStyle::default() },
        height: 0.08,
        view_angle: 30.0,
    };
    paint(pad, &pie.into(), options);
}

/// A slice with its place.
struct Wedge<'a> {
    slice: &'a Slice,
    index: usize,
    angles: [f64; 2],
    tip: Xy,
}

pub(crate) fn paint(pad: &mut Pad, pie: &Arc<Pie>, options: &Options) {
    let total: f64 = pie.slices.iter().map(|slice| slice.value).sum();
    if !total.is_normal() || pie.slices.len() > MOST_SLICES {
        return pad.leave_out(format!("the pie \"{}\", which is empty or has over {MOST_SLICES} slices", pie.name));
    }
    let mut slices: Vec<_> = pie.slices.iter().enumerate().filter(|(_, slice)| slice.value > 0.0).collect();
    if let Some(largest_first) = options.sorted {
        slices.sort_by(
            |a, b| if largest_first { b.1.value.total_cmp(&a.1.value) } else { a.1.value.total_cmp(&b.1.value) },
        );
    }
    let squash = if options.solid { pie.view_angle.to_radians().sin() } else { 1.0 };
    let (radii, mut start) = ([pie.radius, pie.radius * squash], pie.start_angle.rem_euclid(360.0));
    let mut wedges = Vec::new();
    for (index, slice) in slices {
        let angles = [start, start + 360.0 * slice.value / total];
        let (sin, cos) = ((angles[0] + angles[1]) / 2.0).to_radians().sin_cos();
        wedges.push(Wedge {
            slice,
            index,
            angles,
            tip: [pie.center[0] + slice.offset * cos, pie.center[1] + slice.offset * sin * squash],
        });
        start = angles[1];
    }
    let (frame, rect) = (pad.here.frame, pad.here.rect);
    let face = |pad: &mut Pad, corners: &[Xy], wedge: &Wedge, color: Color| {
        let corners = corners.iter().map(|[x, y]| frame.point([wedge.tip[0] + x, wedge.tip[1] + y]));
        pad.fill_polygon(corners.clone(), FillStyle { color, ..wedge.slice.style.fill }, rect);
        if !options.no_outline {
            pad.line(corners.clone().chain(corners.take(1)), wedge.slice.style.line, rect);
        }
    };
    if options.solid {
        // The cut faces and the parts of the rim that face the viewer, from the back.
        let mut walls = Vec::new();
        for wedge in &wedges {
            let rim = |angles| curves::arc(radii, angles).collect::<Vec<_>>();
            walls.extend(wedge.angles.map(|angle| (false, wedge, vec![[0.0; 2], rim([angle; 2])[0]])));
            let fronts =
                [180.0, 540.0].map(|front: f64| [wedge.angles[0].max(front), wedge.angles[1].min(front + 180.0)]);
            walls.extend(fronts.into_iter().filter(|[from, to]| from < to).map(|angles| (true, wedge, rim(angles))));
        }
        let depth = |(is_rim, wedge, top): &(bool, &Wedge, Vec<Xy>)| {
            f64::from(*is_rim) * 1e3 - wedge.tip[1] - top[top.len() / 2][1]
        };
        walls.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
        for (_, wedge, top) in walls {
            let corners: Vec<_> =
                top.iter().copied().chain(top.iter().rev().map(|&[x, y]| [x, y - pie.height])).collect();
            face(pad, &corners, wedge, pad.colors.shades(wedge.slice.style.fill.color)[1]);
        }
    }
    let mut outlines = Vec::new();
    for wedge in &wedges {
        let corners: Vec<_> = curves::arc(radii, wedge.angles).chain((wedges.len() > 1).then_some([0.0; 2])).collect();
        face(pad, &corners, wedge, wedge.slice.style.fill.color);
        outlines.push((wedge.index, corners.iter().map(|[x, y]| [wedge.tip[0] + x, wedge.tip[1] + y]).collect()));
    }
    wedges.iter().for_each(|wedge| label(pad, pie, wedge, radii, total, options));
    pad.record(Source::Pie(pie.clone(), outlines), Warp::None);
    if !options.same {
        paves::title(pad, &pie.title);
    }
}

fn label(pad: &mut Pad, pie: &Pie, wedge: &Wedge, radii: [f64; 2], total: f64, options: &Options) {
    let (value, [of_value, of_fraction, of_percentage]) = (wedge.slice.value, &pie.number_formats);
    let text = pie
        .label_format
        .replace("%val", &printf(of_value, value))
        .replace("%frac", &printf(of_fraction, value / total));
    let text = text
        .replace("%perc", &(printf(of_percentage, 100.0 * value / total) + " %"))
        .replace("%txt", &wedge.slice.label);
    let middle = (wedge.angles[0] + wedge.angles[1]) / 2.0;
    let (sin, cos) = middle.to_radians().sin_cos();
    let below = if options.solid && sin < 0.0 && pie.label_offset >= 0.0 { pie.height } else { 0.0 };
    let at = pad.here.frame.point([
        wedge.tip[0] + (radii[0] + pie.label_offset) * cos,
        wedge.tip[1] + (radii[1] + pie.label_offset) * sin - below,
    ]);
    let outwards = (sin * radii[1]).atan2(cos * radii[0]).to_degrees();
    let (angle, align) = match (cos < 0.0, sin < 0.0) {
        (left, _) if options.radial_labels => {
            if left {
                (outwards + 180.0, 31)
            } else {
                (outwards, 11)
            }
        }
        (_, low) if options.turned_labels => {
            let normal = (sin * radii[0]).atan2(cos * radii[1]).to_degrees();
            if low { (normal + 90.0, 23) } else { (normal - 90.0, 21) }
        }
        (left, low) => (0.0, if left { 30 } else { 10 } + if low { 3 } else { 1 }),
    };
    let color = if options.own_colors { wedge.slice.style.fill.color } else { pie.text.color };
    pad.write_as(TextKind::Latex, &text, at, TextStyle { color, angle, align, ..pie.text });
}
