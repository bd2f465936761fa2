//! The numbers of a drawable object, as the API gives them.

use rootscope_model::Drawable;

use crate::{Data, Floats};

pub(crate) fn of(object: &Drawable) -> Option<Data> {
    Some(match object.main() {
        Drawable::Histogram(histogram) => {
            let moments = histogram.statistics();
            Data::Histogram {
                edges: histogram.binned_axes().iter().map(|axis| Floats(axis.edges())).collect(),
                values: Floats(histogram.values()),
                errors: Floats(histogram.errors()),
                entries: histogram.entries,
                mean: moments.mean(0),
                std_dev: moments.std_dev(0),
            }
        }
        Drawable::Graph(graph) => {
            let [(x_error_low, x_error_high), (y_error_low, y_error_high)] = [0, 1].map(|axis| {
                let (low, high) = (0..graph.x.len()).map(|point| graph.error_bar(axis, point)).unzip();
                (Floats(low), Floats(high))
            });
            Data::Graph {
                x: Floats(graph.x.clone()),
                y: Floats(graph.y.clone()),
                x_error_low,
                x_error_high,
                y_error_low,
                y_error_high,
            }
        }
        Drawable::Graph2D(graph) => {
            let [x, y, z] = graph.columns.clone().map(Floats);
            Data::Graph2D { x, y, z }
        }
        Drawable::Scatter(scatter) => {
            let [x, y, color, size] = [&scatter.graph.x, &scatter.graph.y, &scatter.colors, &scatter.sizes]
                .map(|values| Floats(values.clone()));
            Data::Scatter { x, y, color, size }
        }
        Drawable::Cloud(cloud) => {
            let [x, y, z] = cloud.graph.columns.clone().map(Floats);
            Data::Cloud { x, y, z, color: Floats(cloud.colors.clone()), size: Floats(cloud.sizes.clone()) }
        }
        _ => return None,
    })
}
