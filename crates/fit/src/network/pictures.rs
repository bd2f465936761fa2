//! Pictures of a network: its structure, and how its error fell.

use rootscope_model::{
    Collection, Color, Content, Drawable, Figure, Framing, Graph, Layer, Legend, LegendEntry, Pave, Primitive, Style,
    Text, TextKind, TextStyle, Xy,
};

use super::Network;

const BLUE: Color = Color::Numbered(4);

fn layer(figure: Figure, style: Style) -> Layer {
    Layer::new(Drawable::Primitive(Primitive { figure, style, in_pad_shares: true }.into()), "")
}

impl Network {
    /// Layers from left to right. A synapse is as thick as its weight is large, and dotted if that is near zero.
    pub fn picture(&self) -> Drawable {
        let across = |layer: usize| 0.2 + 0.6 * layer as f64 / (self.layers.len() - 1) as f64;
        let column = |(layer, &size): (usize, &usize)| {
            (0..size).map(move |at| [across(layer), (at + 1) as f64 / (size + 1) as f64])
        };
        let places: Vec<Xy> = self.layers.iter().enumerate().flat_map(column).collect();
        let most = self.weights[places.len()..].iter().fold(f64::MIN_POSITIVE, |most, weight| most.max(weight.abs()));
        let (mut layers, places) = (Vec::new(), &places);
        for stage in self.stages() {
            let pairs = stage.neurons.flat_map(|to| stage.before.clone().map(move |from| [places[from], places[to]]));
            for (ends, weight) in pairs.zip(&self.weights[stage.synapses..]) {
                let (mut style, width) = (Style::PLAIN, 10.0 * weight.abs() / most);
                (style.line.width, style.line.dash) = ((width as i32).max(1), if width < 0.5 { 3 } else { 1 });
                layers.push(layer(Figure::Line(ends), style));
            }
        }
        let mut style = Style::PLAIN;
        (style.marker.color, style.marker.shape, style.marker.size) = (BLUE, 20, 2.0);
        layers.push(layer(Figure::Markers(places.clone()), style));
        let outputs = self.outputs.iter().zip(&places[places.len() - self.outputs.len()..]).map(|own| (own, 0.04, 12));
        for ((terminal, &[x, y]), gap, align) in
            self.inputs.iter().zip(places).map(|own| (own, -0.04, 32)).chain(outputs)
        {
            let style = TextStyle { size: 0.04, align, ..TextStyle::default() };
            let text = Text { text: terminal.expression.clone(), at: [x + gap, y], kind: TextKind::Plain, style };
            layers.push(layer(Figure::Text(text), Style::PLAIN));
        }
        Drawable::Group(layers)
    }
}

/// The errors on the training and the test set after each epoch so far, of `epochs` in all.
pub fn learning_curve(errors: &[[f64; 2]], epochs: usize) -> Drawable {
    let (mut members, mut entries) = (Vec::new(), Vec::new());
    for (set, (name, color)) in [("Training sample", BLUE), ("Test sample", Color::Numbered(2))].into_iter().enumerate()
    {
        let known = errors.iter().enumerate().filter(|(_, both)| both[set].is_finite());
        let (x, y): (Vec<_>, _) = known.map(|(epoch, both)| (epoch as f64, both[set])).unzip();
        let mut style = Style::PLAIN;
        style.line.color = color;
        if !x.is_empty() {
            let graph = Graph { name: name.into(), x, y, style, ..Graph::default() };
            members.push(Layer::new(Drawable::Graph(graph.into()), "l"));
            let text = TextStyle { size: 0.0, align: 12, ..TextStyle::default() };
            entries.push(LegendEntry { label: name.into(), option: "l".into(), style, text, of: None });
        }
    }
    let mut framing = Framing::default();
    (framing.axes[0].title, framing.axes[1].title) = ("Epoch".into(), "Error".into());
    // The axis has its full length from the start, so that it stands still while the curve grows.
    if let Some([error, _]) = errors.first() {
        let (mut style, x) = (Style::PLAIN, vec![0.0, epochs as f64]);
        style.line.width = 0;
        members
            .push(Layer::new(Drawable::Graph(Graph { x, y: vec![*error; 2], style, ..Graph::default() }.into()), "l"));
    }
    let legend = Legend { entries, columns: 1, margin: 0.25, row_gap: 0.1, column_gap: 0.0, unplaced: None };
    let legend = Pave::new("legend", [[0.65, 0.76], [0.88, 0.88]], Content::Legend(legend));
    let curves = Collection { name: "learning".into(), framing, members, attached: Vec::new() };
    Drawable::Group(vec![
        Layer::new(Drawable::MultiGraph(curves.into()), "a"),
        Layer::new(Drawable::Pave(legend.into()), ""),
    ])
}
