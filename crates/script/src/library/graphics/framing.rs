//! An empty frame to draw in, and axes that are drawn again on top.

use rootscope_model::{Binning, Drawable, Histogram};

use super::pad::{self, Pad};
use super::*;

/// An empty histogram without statistics.
fn frame_histogram(c: &mut Machine, title: &str, [low, high]: [[f64; 2]; 2], is_log: bool) -> Result<Histogram> {
    if !(low[0] < high[0] && low[0].is_finite() && high[0].is_finite()) {
        fail!("A frame's range of x must rise, and be finite");
    }
    let framing = rootscope_model::Framing::titled(title);
    let mut frame = Histogram::new("hframe", &framing.title, &[Binning { bins: 1000, min: low[0], max: high[0] }]);
    frame.axes.iter_mut().zip(framing.axes).for_each(|(axis, named)| axis.title = named.title);
    if is_log && low[0] > 0.0 {
        let edge =
            |edge| if edge == 1000 { high[0] } else { low[0] * (high[0] / low[0]).powf(f64::from(edge) / 1000.0) };
        frame.axes[0].variable_edges = (0..=1000).map(edge).collect();
    }
    (frame.axes[1].binning.min, frame.axes[1].binning.max) = (low[1], high[1]);
    (frame.minimum, frame.maximum, frame.show_statistics) = (Some(low[1]), Some(high[1]), false);
    frame.style = histogram_style(c)?.0;
    style_axes(c, &mut frame.axes).map(|()| frame)
}

pub(super) fn draw_frame(c: &mut Machine) -> Result<Ref> {
    let is_log = c.get::<Pad>()?.model.log[0];
    let frame = frame_histogram(c, &c.text(4)?, corners_from(c, 0), is_log)?;
    let frame = histograms::make(c, "TH1F", frame)?;
    pad::select(c, c.this())?;
    pad::empty(c, c.this())?;
    // ROOT gives a frame a blank option, which draws no contents.
    hand_over(c, frame, " ")?;
    boxes::settle(c, c.this()).map(|()| frame)
}

/// The axes of the plot that has the pad's frame, and nothing else of it.
struct Axes(Ref);

impl Native for Axes {
    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| {
            let plot = c.get_at::<Axes>(object)?.0;
            let axes = match if c.is_alive(plot) { c.portrait(plot)? } else { None } {
                Some(Drawable::Histogram(own)) => return Ok(Drawable::Histogram(own)),
                Some(Drawable::Graph(own)) => own.framing.axes.clone(),
                Some(Drawable::Function(own)) => own.framing.axes.clone(),
                Some(Drawable::Stack(own) | Drawable::MultiGraph(own)) => own.framing.axes.clone(),
                _ => return Ok(Drawable::Group(Vec::new())),
            };
            let mut frame = Histogram::new("axes", "", &[Binning { bins: 1, min: 0.0, max: 1.0 }]);
            for (own, axis) in frame.axes.iter_mut().zip(axes) {
                (own.style, own.time_format) = (axis.style, axis.time_format);
                // The labels are there already, and may be names of bins.
                own.style.label_size = 0.0;
            }
            Ok(Drawable::Histogram(frame.into()))
        })
    }
}

pub(super) fn redraw_axes(c: &mut Machine) -> Result<()> {
    let classes = ["TH1", "TGraph", "TMultiGraph", "THStack", "TF1"];
    let mut all = pad::contents(c, c.this())?.into_iter().map(|own| own.0);
    let Some(plot) = all.find(|&own| classes.iter().any(|class| c.inherits(own, class))) else { return Ok(()) };
    let with_grid = c.text(0)?.to_lowercase().contains('g');
    for option in ["sameaxig", "sameaxis"].into_iter().skip(usize::from(!with_grid)) {
        let axes = c.make("TObject", Axes(plot))?;
        c.set_bits(axes, CAN_DELETE)?;
        pad::add(c, c.this(), axes, option)?;
    }
    Ok(())
}
