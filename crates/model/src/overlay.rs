//! Objects drawn over each other, with colours and a legend chosen for them.

use std::sync::Arc;

use crate::{
    Collection, Color, Content, Drawable, FillStyle, Layer, Legend, LegendEntry, Pave, Refusal, Style, TextStyle,
};

/// Petroff's sequence of ten, which readers with any common colour blindness can tell apart.
const COLORS: [u32; 10] =
    [0x3f90da, 0xffa90e, 0xbd1f01, 0x94a4a2, 0x832db6, 0xa96b59, 0xe76300, 0xb9ac70, 0x717581, 0x92dadd];
const MARKERS: [i32; 5] = [20, 21, 22, 23, 33];

fn restyle(style: &mut Style, index: usize) -> Style {
    let color = Color::Exact((COLORS[index % COLORS.len()] << 8 | 255).to_be_bytes());
    (style.line.color, style.line.width, style.line.dash) = (color, 2, 1 + (index / COLORS.len()) as i32);
    (style.marker.color, style.marker.shape, style.marker.size) = (color, MARKERS[index % MARKERS.len()], 0.7);
    style.fill = FillStyle::HOLLOW;
    *style
}

impl Drawable {
    /// Each layer comes with its name for the legend. With `ratio`, that of the first two shows beneath.
    pub fn overlay(members: Vec<(Layer, String)>, ratio: bool) -> Result<Self, Refusal> {
        let ratio = match (ratio, &members[..]) {
            (false, _) => None,
            (
                true,
                [(Layer { object: Self::Histogram(a), .. }, _), (Layer { object: Self::Histogram(b), .. }, _), ..],
            ) => Some(a.ratio(b)?),
            _ => return Err(Refusal("A ratio is of two histograms".into())),
        };
        let (mut curves, mut graphs, mut others, mut entries) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let has_map =
            members.iter().any(|(layer, _)| matches!(&layer.object, Self::Histogram(map) if map.dimensions == 2));
        for (index, (mut layer, label)) in members.into_iter().enumerate() {
            let (style, usual, list) = match &mut layer.object {
                Self::Histogram(histogram) if histogram.dimensions == 1 && has_map => {
                    return Err(Refusal(format!("{label} has one dimension, and cannot lie over a histogram of two")));
                }
                Self::Histogram(histogram) if histogram.dimensions < 3 => {
                    let histogram = Arc::make_mut(histogram);
                    histogram.show_statistics = false;
                    let usual = if !has_map {
                        ""
                    } else if others.is_empty() {
                        "colz"
                    } else {
                        "cont3"
                    };
                    (&mut histogram.style, usual, if has_map { &mut others } else { &mut curves })
                }
                Self::Graph(graph) => (&mut Arc::make_mut(graph).style, "p", &mut graphs),
                Self::Function(function) if function.domain.len() < 3 => {
                    (&mut Arc::make_mut(function).style, "", &mut others)
                }
                _ => {
                    return Err(Refusal(format!(
                        "{label} cannot be overlaid. That is for histograms of one or two dimensions, graphs and functions"
                    )));
                }
            };
            let style = restyle(style, index);
            layer.option = if layer.option.trim().is_empty() { usual.into() } else { layer.option };
            let text = TextStyle { font: 0, size: 0.0, align: 0, color: Color::WHITE, angle: 0.0 };
            let sample = if layer.option.contains("col") {
                ""
            } else if usual == "p" {
                "lp"
            } else {
                "l"
            };
            entries.push(LegendEntry { label, option: sample.into(), style, text, of: None });
            list.push(layer);
        }

        // Whatever has bins gives the frame, and else the graphs do.
        let framing = |members: &[Layer]| match &members[0].object {
            Self::Graph(graph) => {
                crate::Framing { x_range: None, last_range: [None; 2], limits: [None; 2], ..graph.framing.clone() }
            }
            Self::Histogram(first) => {
                crate::Framing { title: first.title.clone(), axes: first.axes.clone(), ..Default::default() }
            }
            _ => Default::default(),
        };
        let together = |members: Vec<Layer>| {
            Arc::new(Collection { name: "overlay".into(), framing: framing(&members), members, attached: Vec::new() })
        };
        others.sort_by_key(|layer| !matches!(layer.object, Self::Histogram(_)));
        let first = match () {
            () if !curves.is_empty() => Some(Layer::new(Self::Stack(together(curves)), "nostack")),
            () if !has_map && !graphs.is_empty() => {
                Some(Layer::new(Self::MultiGraph(together(std::mem::take(&mut graphs))), "a"))
            }
            () => None,
        };
        let mut layers: Vec<_> = first.into_iter().chain(others).chain(graphs).collect();
        layers
            .iter_mut()
            .skip(1)
            .for_each(|layer| layer.option = format!("{} same", layer.option.trim_start_matches(['a', 'A'])));

        let longest = entries.iter().map(|entry| entry.label.chars().count()).max().unwrap_or(0);
        let [width, height] = [(0.08 + 0.0145 * longest as f64).min(0.6), (0.06 * entries.len() as f64).min(0.6)];
        let legend =
            Legend { entries, columns: 1, margin: 0.06 / width, row_gap: 0.1, column_gap: 0.0, unplaced: None };
        let mut legend = Pave::new("legend", [[0.885 - width, 0.88 - height], [0.885, 0.88]], Content::Legend(legend));
        (legend.text.align, legend.border, legend.style.fill) =
            (12, 0, FillStyle::solid(Color::Exact([255, 255, 255, 200])));
        layers.push(Layer::new(Self::Pave(legend.into()), ""));
        Ok(match ratio {
            Some(ratio) => Self::Group(layers).above(ratio),
            None => Self::Group(layers),
        })
    }
}
