//! TAxis and TGaxis, and the histogram that other objects keep for their frame.

use rootscope_io::{Document, Value};
use rootscope_model::{Axis, AxisStyle, Binning, Framing, LabelDirection, Ruler};

use super::Builder;
use crate::Result;

pub(super) const MEMBERS: [&str; 3] = ["fXaxis", "fYaxis", "fZaxis"];

/// What an axis has of numbers and labels.
pub(super) fn set_bins(document: &mut Document, target: &Value, axis: &Axis) {
    let label = |(bin, text): &(usize, String)| {
        document.add(
            "TObjString",
            vec![("fUniqueID", (*bin).into()), ("fBits", 0.into()), ("fString", text.clone().into())],
        )
    };
    let labels: Vec<_> = axis.labels.iter().map(label).collect();
    let options = vec![Value::from(""); labels.len()];
    let labels = (!labels.is_empty()).then(|| {
        document.add("THashList", vec![("name", "THashList".into()), ("arr", labels.into()), ("opt", options.into())])
    });
    document.set(target, "fLabels", labels.unwrap_or(Value::Null));
    document.set(target, "fNbins", axis.bins());
    document.set(target, "fXmin", axis.binning.min);
    document.set(target, "fXmax", axis.binning.max);
    document.set(target, "fXbins", axis.variable_edges.clone());
    // It is alphanumeric, and can grow.
    let flags = document.node(target).get("fBits2").int().unwrap_or(0);
    document.set(target, "fBits2", if axis.categorical { flags | 3 } else { flags & !2 });
}

/// A title with those of the axes after it, as ROOT takes it.
pub(crate) fn joined_title(Framing { title, axes, .. }: &Framing) -> String {
    let parts = [title, &axes[0].title, &axes[1].title, &axes[2].title].map(|part| part.replace(';', "#;"));
    parts[..parts.iter().rposition(|part| !part.is_empty()).map_or(0, |last| last + 1)].join(";")
}

impl Builder {
    pub fn axes(&mut self, histogram: &Value, axes: &[Axis; 3]) -> Result<()> {
        for (axis, member) in axes.iter().zip(MEMBERS) {
            let target = &self.document.node(histogram).get(member).value().clone();
            let (first, last) = axis.range.clone().map_or((0, 0), |bins| bins.into_inner());
            set!(self, target, "fTitle" => &*axis.title, "fFirst" => first, "fLast" => last);
            set!(self, target, "fTimeDisplay" => axis.time_format.is_some(), "fTimeFormat" => axis.time_format.clone().unwrap_or_default());
            self.bits(target, &[(11, axis.range.is_some())]);
            self.axis_style(
                target,
                &axis.style,
                ["fNdivisions", "fAxisColor", "fTickLength", "fTitleColor", "fTitleFont"],
            )?;
        }
        Ok(())
    }

    /// The two classes have their own names for some members.
    fn axis_style(
        &mut self,
        target: &Value,
        style: &AxisStyle,
        [divisions, line_color, tick_length, title_color, title_font]: [&str; 5],
    ) -> Result<()> {
        let digits = if style.max_digits == AxisStyle::default().max_digits { 0 } else { style.max_digits * 1_000_000 };
        set!(self, target,
            divisions => style.divisions + digits * if style.divisions < 0 { -1 } else { 1 },
            line_color => self.color(style.color),
            tick_length => style.tick_length,
            "fLabelColor" => self.color(style.label_color),
            "fLabelFont" => style.label_font,
            "fLabelOffset" => style.label_offset,
            "fLabelSize" => style.label_size,
            title_color => self.color(style.title_color),
            title_font => style.title_font,
            "fTitleOffset" => style.title_offset,
            "fTitleSize" => style.title_size,
        );
        let directions =
            [LabelDirection::Level, LabelDirection::Upright, LabelDirection::Falling, LabelDirection::Rising];
        self.bits(target, &Vec::from_iter((18..).zip(directions.map(|own| style.label_direction == Some(own)))));
        self.bits(
            target,
            &[
                (7, style.keep_trailing_zeros),
                (9, style.tick_sides[0]),
                (10, style.tick_sides[1]),
                (12, style.center_title),
            ],
        );
        self.bits(
            target,
            &[
                (14, style.center_labels),
                (15, style.flip_title),
                (17, style.no_exponent),
                (22, style.whole_numbers),
                (23, style.more_log_labels),
            ],
        );
        let mut changes = Vec::new();
        for change in &style.label_changes {
            let own = self.blank("TAxisModLab")?;
            set!(self, &own, "fLabNum" => change.number, "fLabValue" => change.value, "fLabText" => &*change.text);
            self.text_style(&own, change.style);
            changes.push((own, String::new()));
        }
        self.update(target, "fNModLabs", changes.len());
        let changes = if changes.is_empty() { Value::Null } else { self.list("TList", changes) };
        self.update(target, "fModLabs", changes);
        Ok(())
    }

    pub fn ruler(&mut self, ruler: &Ruler, own: Option<Value>) -> Result<Value> {
        let own = own.map_or_else(|| self.blank("TGaxis"), Ok)?;
        self.corners(&own, ruler.ends);
        self.axis_style(&own, &ruler.style, ["fNdiv", "fLineColor", "fTickSize", "fTextColor", "fTextFont"])?;
        self.bits(&own, &[(14, ruler.in_pad_shares)]);
        set!(self, &own, "fWmin" => ruler.range[0], "fWmax" => ruler.range[1], "fChopt" => &*ruler.option, "fTitle" => &*ruler.title);
        set!(self, &own, "fTimeFormat" => &*ruler.time_format, "fGridLength" => ruler.grid_length, "fLineWidth" => ruler.line_width);
        Ok(own)
    }

    /// Gives an object its title and limits, and if its axes are not as ROOT would make them, a frame with these bins of
    /// x and this range of y.
    pub fn framing(&mut self, owner: &Value, framing: &Framing, x: Axis, y: Option<[f64; 2]>) -> Result<()> {
        self.limits(owner, framing.limits);
        let usual = Framing::titled(&joined_title(framing));
        if framing.x_range.is_none() && framing.axes == usual.axes && self.recoloured.is_empty() {
            set!(self, owner, "fTitle" => joined_title(framing), "fHistogram" => Value::Null);
            return Ok(());
        }
        let (frame, mut axes) = (self.blank("TH1F")?, framing.axes.clone());
        let ends = [0, 1].map(|side| framing.limits[side].or(framing.last_range[side]).or(y.map(|range| range[side])));
        axes[0] = Axis {
            title: axes[0].title.clone(),
            time_format: axes[0].time_format.clone(),
            style: axes[0].style.clone(),
            ..x
        };
        if let [Some(min), Some(max)] = ends {
            axes[1].binning = Binning { bins: 1, min, max };
        }
        for (axis, member) in axes.iter().zip(MEMBERS).take(2) {
            let target = self.document.node(&frame).get(member).value().clone();
            set_bins(&mut self.document, &target, axis);
        }
        self.axes(&frame, &axes)?;
        self.limits(&frame, ends);
        self.bits(&frame, &[(9, true)]);
        set!(self, &frame, "fName" => "frame", "fTitle" => &*framing.title, "fNcells" => axes[0].bins() + 2, "fArray" => vec![0.0; axes[0].bins() + 2]);
        set!(self, owner, "fTitle" => &*framing.title, "fHistogram" => frame);
        Ok(())
    }
}
