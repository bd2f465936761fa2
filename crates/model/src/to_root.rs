//! Gives a histogram that was computed here the members that ROOT's class has for its numbers.

use rootscope_io::{Document, Numbers, Value};

use crate::{Histogram, Spread};

impl Histogram {
    /// The class that holds a histogram like this one without loss.
    pub fn class_name(&self) -> String {
        match (&self.profile, self.dimensions) {
            (None, dimensions) => format!("TH{dimensions}D"),
            (_, 1) => "TProfile".into(),
            (_, dimensions) => format!("TProfile{dimensions}D"),
        }
    }

    pub fn to_root(&self) -> Document {
        let mut document = Document::default();
        let text = |text: &str| Value::Text(text.into());
        let array = |values: &[f64]| Value::Numbers(Numbers::F64(values.to_vec()));
        let mut members = vec![("fName", text(&self.name)), ("fTitle", text(&self.title))];
        members.push(("fNcells", Value::Int(self.sums.len() as i64)));
        for (axis, (member, name)) in
            self.axes.iter().zip([("fXaxis", "xaxis"), ("fYaxis", "yaxis"), ("fZaxis", "zaxis")])
        {
            let label = |(bin, label): &(usize, String)| {
                document.add("TObjString", vec![("fUniqueID", Value::Int(*bin as i64)), ("fString", text(label))])
            };
            let labels = Value::List(axis.labels.iter().map(label).collect());
            let labels =
                if axis.labels.is_empty() { Value::Null } else { document.add("THashList", vec![("arr", labels)]) };
            let fields = vec![
                ("fName", text(name)),
                ("fTitle", text(&axis.title)),
                ("fNbins", Value::Int(axis.bins() as i64)),
                ("fXmin", Value::Double(axis.binning.min)),
                ("fXmax", Value::Double(axis.binning.max)),
                ("fXbins", array(&axis.variable_edges)),
                ("fLabels", labels),
            ];
            members.push((member, document.add("TAxis", fields)));
        }
        let moments = self.moments.unwrap_or_default();
        let mut sums =
            vec![("fEntries", self.entries), ("fTsumw", moments.weight), ("fTsumw2", moments.squared_weight)];
        let names = [("fTsumwx", "fTsumwx2"), ("fTsumwy", "fTsumwy2"), ("fTsumwz", "fTsumwz2")];
        for (axis, (first, second)) in
            names.into_iter().enumerate().take(self.dimensions + usize::from(self.profile.is_some()))
        {
            sums.extend([(first, moments.first[axis]), (second, moments.second[axis])]);
        }
        let mixed = ["fTsumwxy", "fTsumwxz", "fTsumwyz"].into_iter().zip(moments.mixed);
        sums.extend(mixed.take(self.dimensions * self.dimensions.saturating_sub(1) / 2));
        members.extend(sums.into_iter().map(|(name, sum)| (name, Value::Double(sum))));
        members.extend([("fSumw2", array(&self.squares)), ("fArray", array(&self.sums))]);
        if let Some(profile) = &self.profile {
            // In the order of ROOT's EErrorType.
            let modes = [Spread::ErrorOfMean, Spread::StandardDeviation, Spread::OfIntegers, Spread::FromWeights];
            let mode = Value::Int(modes.iter().position(|mode| *mode == profile.spread).unwrap_or(0) as i64);
            members.extend([
                ("fBinEntries", array(&profile.weights)),
                ("fErrorMode", mode),
                ("fBinSumw2", array(&profile.squared_weights)),
            ]);
        }
        let root = document.add(&self.class_name(), members);
        document.set_root(root);
        document
    }
}
