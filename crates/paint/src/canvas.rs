//! Paints pads within pads, and hands each thing in them to its painter.

use std::sync::Arc;

use rootscope_model::{self as model, Color, Drawable, FillStyle, Layer, Role, Style};
use rootscope_scene::Rect;

use crate::colors::Colors;
use crate::options::{Options, Subject};
use crate::pad::{Here, Pad};
use crate::{axis, figures, function, graph, histogram, panels, paves, pie, space};

/// Paints an object that the user chose, with the option that they typed.
pub(crate) fn paint_alone(pad: &mut Pad, object: &Drawable, typed: &str, cuts: &[Drawable]) {
    let (subject, stored) = Subject::of(object);
    let mut options = Options::choose(typed, stored, subject);
    pad.overall = options.of_the_pad();
    if let Drawable::Pad(canvas) = object
        && let Some(theme) = &canvas.theme
    {
        (pad.theme, pad.colors) = ((**theme).clone(), Colors::new(theme));
    }
    if let Some(name) = options.palette_name.clone() {
        choose_palette(pad, &name);
    }
    cuts.iter().for_each(|cut| find_cuts(pad, cut));
    find_cuts(pad, object);
    let whole = pad.here.rect;
    pad.fill_rect(whole, FillStyle::solid(Color::Exact([255; 4])));
    if let Drawable::Pad(canvas) = object {
        report(pad, &options);
        return paint_pad(pad, canvas, None, whole);
    }
    // Alone, everything has axes of its own.
    (options.same, options.axes) = (false, true);
    pad.here.log = options.log;
    pad.here.auto_colors.1 = auto_colored(object, &options);
    paint(pad, object, &options, None);
    paves::finish_title(pad);
}

fn find_cuts(pad: &mut Pad, object: &Drawable) {
    match object {
        Drawable::Graph(graph) if graph.role == Role::Cut => pad.cuts.push(graph.clone()),
        Drawable::Pad(inner) => inner.layers.iter().for_each(|layer| find_cuts(pad, &layer.object)),
        _ => {}
    }
}

fn choose_palette(pad: &mut Pad, name: &str) {
    if !pad.colors.choose_palette(name) {
        pad.note(format!("There is no palette \"{name}\"."));
    }
}

pub(crate) fn paint_pad(pad: &mut Pad, model: &Arc<model::Pad>, id: Option<u32>, rect: Rect) {
    if !(rect.width() >= 1.0 && rect.height() >= 1.0 && pad.here.rect.grown(1e4).overlaps(rect)) {
        return;
    }
    let outer = std::mem::replace(&mut pad.here, Here::new(model.clone(), id, rect.within(pad_bounds(&pad.scene))));
    pad.here.log = [0, 1, 2].map(|axis| model.log[axis] || pad.overall.log[axis]);
    let mut background = model.background;
    // The styles from 4000 to 4100 are degrees of opacity.
    if let percent @ 0..=100 = background.style.fill.pattern - 4000 {
        let [red, green, blue, _] = pad.rgba(background.style.fill.color);
        background.style.fill = FillStyle::solid(Color::Exact([red, green, blue, (percent * 255 / 100) as u8]));
    }
    figures::panel(pad, pad.here.rect, background);
    pad.here.first_item = pad.scene.items.len();
    let count = |layer: &Layer| auto_colored(&layer.object, &Options::of_layer(layer));
    pad.here.auto_colors.1 = model.layers.iter().map(count).sum();
    paint_layers(pad, &model.layers);
    paves::finish_title(pad);
    pad.here = outer;
}

/// A pad may reach beyond the picture, but not without end.
fn pad_bounds(scene: &rootscope_scene::Scene) -> Rect {
    Rect { left: -scene.width, top: -scene.height, right: 2.0 * scene.width, bottom: 2.0 * scene.height }
}

pub(crate) fn paint_layers(pad: &mut Pad, layers: &[Layer]) {
    for layer in layers {
        paint(pad, &layer.object, &Options::of_layer(layer), layer.id);
    }
}

pub(crate) fn report(pad: &mut Pad, options: &Options) {
    options.problems.iter().for_each(|problem| pad.note(problem));
}

pub(crate) fn paint(pad: &mut Pad, object: &Drawable, options: &Options, id: Option<u32>) {
    report(pad, options);
    let first = pad.next_item();
    match object {
        Drawable::Histogram(histogram) => {
            let style = auto_style(pad, histogram.style, options, id);
            histogram::paint(pad, histogram, style, options);
        }
        Drawable::Graph2D(_) | Drawable::Cloud(_) | Drawable::Trail(_) | Drawable::Parallel(_) => {
            _ = space::paint(pad, space::Job::Object(object), options)
        }
        Drawable::Hyper(histogram) => panels::paint_projections(pad, histogram, options),
        Drawable::Paneled(panels) => panels::paint_pair(pad, panels, options),
        Drawable::PolyHistogram(histogram) => histogram::paint_polygons(pad, histogram, options),
        Drawable::Stack(stack) | Drawable::MultiGraph(stack) if options.pads.is_some() => in_pads(pad, stack, options),
        Drawable::Stack(stack) => histogram::paint_stack(pad, stack, options),
        Drawable::Graph(graph) => {
            let style = auto_style(pad, graph.style, options, id);
            graph::paint(pad, graph, style, options);
        }
        Drawable::MultiGraph(_) if options.solid => _ = space::paint(pad, space::Job::Object(object), options),
        Drawable::MultiGraph(graphs) => graph::paint_many(pad, graphs, options),
        Drawable::Scatter(scatter) => graph::paint_scatter(pad, scatter, options),
        Drawable::PolarGrid(grid) => graph::paint_polar_grid(pad, grid, options),
        Drawable::Function(function) => {
            let style = auto_style(pad, function.style, options, id);
            function::paint(pad, function, style, options);
        }
        Drawable::Pie(pie) => pie::paint(pad, pie, options),
        Drawable::Pad(inner) => {
            let [a, b] = inner.place.map(|corner| pad.at_shares(corner));
            paint_pad(pad, inner, id, Rect::between(a, b));
        }
        Drawable::Group(layers) => paint_layers(pad, layers),
        Drawable::Primitive(primitive) => figures::paint(pad, primitive, options),
        Drawable::Pave(pave) => paves::paint(pad, pave),
        Drawable::Ruler(ruler) => axis::paint_ruler(pad, ruler),
        Drawable::Palette(_) if pad.overall.palette_name.is_some() => {}
        Drawable::Palette(name) => choose_palette(pad, name),
        Drawable::Unpainted(what) => pad.leave_out(what),
    }
    pad.mark_layer(first, id);
}

/// How many colours an object takes from the palette.
fn auto_colored(object: &Drawable, options: &Options) -> usize {
    match object {
        _ if !options.auto_colors.contains(&true) => 0,
        Drawable::Stack(collection) | Drawable::MultiGraph(collection) => collection.members.len(),
        _ => 1,
    }
}

/// The style, with the next colour from the palette wherever the options ask for it.
pub(crate) fn auto_style(pad: &mut Pad, mut style: Style, options: &Options, id: Option<u32>) -> Style {
    if options.auto_colors.contains(&true) {
        let (next, count) = pad.here.auto_colors;
        pad.here.auto_colors.0 += 1;
        let color = pad.colors.one_of(next % count.max(1), count);
        let slots = [&mut style.fill.color, &mut style.line.color, &mut style.marker.color];
        slots.into_iter().zip(options.auto_colors).filter(|&(_, asked)| asked).for_each(|(slot, _)| *slot = color);
        pad.restyled.extend(id.map(|id| (id, style)));
    }
    style
}

/// Gives each member of a collection a pad of its own, unless the canvas was saved with those.
pub(crate) fn in_pads(pad: &mut Pad, collection: &model::Collection, options: &Options) {
    if pad.here.model.layers.iter().any(|layer| matches!(layer.object, Drawable::Pad(_))) {
        return;
    }
    let count = collection.members.len();
    let columns = options.pads.filter(|&columns| columns > 0).unwrap_or((count as f64).sqrt().ceil() as usize).max(1);
    let [width, height] = [columns, count.div_ceil(columns)].map(|parts| 1.0 / parts as f64);
    for (index, member) in collection.members.iter().enumerate() {
        let (left, top) = ((index % columns) as f64 * width, 1.0 - (index / columns) as f64 * height);
        let [a, b] =
            [[left + 0.01, top - 0.01], [left + width - 0.01, top - height + 0.01]].map(|at| pad.at_shares(at));
        let mut member = member.clone();
        if matches!(member.object, Drawable::Graph(_)) {
            member.option = format!("a {}", if member.option.is_empty() { "lp" } else { &member.option });
        }
        paint_pad(pad, &model::Pad { layers: vec![member], ..model::Pad::default() }.into(), None, Rect::between(a, b));
    }
}
