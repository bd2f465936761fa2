//! Makes of a plot a canvas that has only what ROOT knows: zooms become ranges, and a lower panel a pad.

use std::sync::Arc;

use rootscope_edit::{Edits, Original};
use rootscope_model::{
    Axis, Content, Drawable, Figure, FillStyle, Framing, Layer, Lines, Pad, Pave, Primitive, Style, Text, TextKind,
    TextStyle, Theme, Wording,
};
use rootscope_paint::{Zoom, without_pad_words};

use crate::Shown;

/// The share of the height at which a plot and its lower panel meet, and half the gap between them.
const SPLIT: f64 = 0.3;
const GAP: f64 = 0.01;

pub(crate) fn canvas(Shown { object, option, edited, zooms }: &Shown) -> Pad {
    let unedited = || Original { object, option, others: &Default::default() }.edited(&Edits::new(), "").canvas;
    let Drawable::Pad(mut canvas) = edited.clone().unwrap_or_else(unedited) else { return Pad::default() };
    prepare(Arc::make_mut(&mut canvas), &mut zooms.iter());
    Arc::unwrap_or_clone(canvas)
}

pub(crate) fn has_axes(object: &Drawable) -> bool {
    !matches!(
        object,
        Drawable::Pad(_)
            | Drawable::Primitive(_)
            | Drawable::Pave(_)
            | Drawable::Ruler(_)
            | Drawable::Palette(_)
            | Drawable::Unpainted(_)
            | Drawable::Pie(_)
    )
}

/// What gives a plot its frame.
fn leader(object: &mut Drawable) -> Option<&mut Drawable> {
    match object {
        Drawable::Group(layers) => layers.iter_mut().find_map(|layer| leader(&mut layer.object)),
        own => has_axes(own).then_some(own),
    }
}

fn framing(object: &mut Drawable) -> Option<&mut Framing> {
    match object {
        Drawable::Graph(own) => Some(&mut Arc::make_mut(own).framing),
        Drawable::Stack(own) | Drawable::MultiGraph(own) => Some(&mut Arc::make_mut(own).framing),
        Drawable::Function(own) => Some(&mut Arc::make_mut(own).framing),
        Drawable::Graph2D(own) => Some(&mut Arc::make_mut(own).framing),
        _ => None,
    }
}

fn zoom(object: &mut Drawable, &Zoom { x, y, z, .. }: &Zoom) {
    match object {
        _ if [x, y, z] == [None; 3] => {}
        Drawable::Histogram(own) => {
            let own = Arc::make_mut(own);
            for (at, [low, high]) in [x, y, z].into_iter().enumerate().filter_map(|(at, range)| Some((at, range?))) {
                match at.cmp(&own.dimensions) {
                    std::cmp::Ordering::Less => own.axes[at].range = Some(own.axes[at].covering(low, high)),
                    _ => (own.minimum, own.maximum) = (Some(low), Some(high)),
                }
            }
        }
        other => {
            if let Drawable::Function(own) = other {
                Arc::make_mut(own)
                    .domain
                    .iter_mut()
                    .zip([x, y, z])
                    .for_each(|((own, _), range)| *own = range.unwrap_or(*own));
            }
            let is_map = matches!(other, Drawable::Graph2D(_))
                || matches!(other, Drawable::Function(own) if own.domain.len() > 1);
            if let Some(framing) = framing(other) {
                framing.x_range = x.or(framing.x_range);
                framing.limits = if is_map { z } else { y }.map_or(framing.limits, |range| range.map(Some));
            }
        }
    }
}

/// A graph that has axes of its own must be told so, and one that is told nothing else is not drawn at all.
fn option_for_root(layer: &Layer) -> String {
    let option = if layer.wording == Wording::Stored { layer.option.clone() } else { without_pad_words(&layer.option) };
    let stored = match &layer.object {
        _ if layer.wording != Wording::Alone => return option,
        Drawable::Graph(graph) => &graph.option,
        Drawable::MultiGraph(_) => "",
        _ => return option,
    };
    let option = if option.is_empty() { stored.into() } else { option }.to_lowercase().replace("same", "");
    let is_bare = option.trim_matches(['a', ' ']).is_empty() && matches!(layer.object, Drawable::Graph(_));
    format!("{}{option}{}", if option.contains('a') { "" } else { "a" }, if is_bare { "lp" } else { "" })
}

/// The zooms are those of the pads with a plot, in the order of painting.
fn prepare(pad: &mut Pad, zooms: &mut dyn Iterator<Item = &Zoom>) {
    let (mut own_zoom, mut below) = (None, None);
    for layer in &mut pad.layers {
        if let Drawable::Paneled(panels) = &layer.object {
            let [main, lower] = (**panels).clone();
            (layer.object, below) = (main, Some(lower));
        }
        layer.option = option_for_root(layer);
        match &mut layer.object {
            Drawable::Pad(inner) => prepare(Arc::make_mut(inner), zooms),
            object if own_zoom.is_none() => {
                let Some(leader) = leader(object) else { continue };
                let own = own_zoom.insert(zooms.next().copied().unwrap_or_default());
                zoom(leader, own);
                pad.angles = own.angles.unwrap_or(pad.angles);
            }
            _ => {}
        }
    }
    if let Some(Drawable::Graph(mut graph)) = below {
        let lower = Arc::make_mut(&mut graph);
        let axis = pad.layers.iter_mut().find_map(|layer| lend_x_axis(leader(&mut layer.object)?));
        let (axis, range) = axis.unwrap_or_else(|| (lower.framing.axes[0].clone(), None));
        lower.framing.axes[0] = Axis { range: None, ..axis };
        lower.framing.x_range = range;
        lower.framing.limits =
            zooms.next().and_then(|zoom| zoom.y).map_or(lower.framing.limits, |range| range.map(Some));
        let ends =
            range.unwrap_or([lower.x.iter().copied().fold(0.0, f64::min), lower.x.iter().copied().fold(1.0, f64::max)]);
        for layer in &mut lower.attached {
            if let Drawable::Function(level) = &mut layer.object {
                Arc::make_mut(level).domain[0].0 = ends;
            }
        }
        // Both are as large as the whole, so that their text is of one size.
        let ([[left, bottom], [right, top]], layers) = (pad.margins, std::mem::take(&mut pad.layers));
        let mut clear = Pad { place: Pad::default().place, size: None, ..pad.clone() };
        clear.background.style.fill = FillStyle { pattern: 4000, ..FillStyle::HOLLOW };
        let upper = Pad { name: "upper".into(), margins: [[left, SPLIT + GAP], [right, top]], layers, ..clear.clone() };
        let (margins, layers) =
            ([[left, bottom], [right, 1.0 - SPLIT + GAP]], vec![Layer::new(Drawable::Graph(graph), "apz0")]);
        let lower = Pad { name: "lower".into(), margins, layers, log: [pad.log[0], false, false], ..clear };
        pad.layers = [upper, lower].map(|own| Layer::new(Drawable::Pad(own.into()), "")).into();
    }
}

/// Takes the labels and the title off an x axis, and gives it as it was, with its range.
fn lend_x_axis(leader: &mut Drawable) -> Option<(Axis, Option<[f64; 2]>)> {
    let binned = match &*leader {
        Drawable::Histogram(own) => Some(own.axes[0].shown_range()),
        Drawable::Stack(own)
            if let Some(Drawable::Histogram(first)) = own.members.first().map(|layer| &layer.object) =>
        {
            Some(first.axes[0].shown_range())
        }
        Drawable::Graph(own) => Some(super::graph::usual_range([&**own].into_iter(), 0)),
        _ => None,
    };
    let (axis, range) = match leader {
        Drawable::Histogram(own) => (&mut Arc::make_mut(own).axes[0], binned),
        other => framing(other).map(|framing| (&mut framing.axes[0], framing.x_range.or(binned)))?,
    };
    let lent = axis.clone();
    (axis.style.label_size, axis.style.title_size) = (0.0, 0.0);
    Some((lent, range))
}

/// ROOT makes titles by its own style, so those that differ from that get their boxes, or are taken away.
pub(crate) fn with_titles(pad: &Pad, before: Option<&Theme>, is_recoloured: bool) -> Pad {
    fn visit(pad: &mut Pad, outer: &Option<Pave>, usual: &Option<Pave>, is_recoloured: bool) {
        let pattern = pad.theme.as_ref().map_or(outer, |theme| &theme.title).clone();
        let has_box =
            pad.layers.iter().any(|layer| matches!(&layer.object, Drawable::Pave(pave) if pave.name == "title"));
        let (mut title, mut is_led) = (String::new(), has_box || pattern == *usual && !is_recoloured);
        for layer in &mut pad.layers {
            match &mut layer.object {
                Drawable::Pad(inner) => visit(Arc::make_mut(inner), &pattern, usual, is_recoloured),
                object if !is_led => {
                    let Some(leader) = leader(object) else { continue };
                    is_led = true;
                    if let Drawable::Histogram(own) = leader {
                        let own = Arc::make_mut(own);
                        own.show_title &= pattern.is_some();
                        title = if own.show_title { own.title.clone() } else { String::new() };
                    } else if let Some(framing) = framing(leader) {
                        title =
                            if pattern.is_some() { framing.title.clone() } else { std::mem::take(&mut framing.title) };
                    }
                }
                _ => {}
            }
        }
        if let Some(pattern) = pattern.filter(|_| !title.is_empty()) {
            let [[x, y], _] = pattern.corners;
            let style = TextStyle { font: 0, size: 0.0, align: 0, angle: 0.0, color: pattern.text.color };
            let figure = Figure::Text(Text { text: title, at: [0.0; 2], kind: TextKind::Latex, style });
            let lines = Lines {
                items: vec![Primitive { figure, style: Style::PLAIN, in_pad_shares: false }],
                margin: 0.05,
                heading: String::new(),
            };
            let corners = [[x - 0.35, y - 1.2 * pattern.text.size.clamp(0.04, 0.2)], [x + 0.35, y]];
            pad.layers.push(Layer::new(
                Drawable::Pave(Pave { corners, content: Content::Lines(lines), ..pattern }.into()),
                "",
            ));
        }
    }
    let (mut pad, usual) = (pad.clone(), before.cloned().unwrap_or_default().title);
    visit(&mut pad, &usual, &usual, is_recoloured);
    pad
}
