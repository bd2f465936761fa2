//! Gives a histogram that was computed here the members that ROOT's class has for its numbers.

use rootscope_io::{Document, Numbers, Value};

use crate::Histogram;

impl Histogram {
    /// The class that holds a histogram like this one without loss.
    pub fn class_name(&self) -> String {
        format!("TH{}D", self.dimensions)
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
            let fields = vec![
                ("fName", text(name)),
                ("fTitle", text(&axis.title)),
                ("fNbins", Value::Int(axis.bins() as i64)),
                ("fXmin", Value::Double(axis.binning.min)),
                ("fXmax", Value::Double(axis.binning.max)),
                ("fXbins", array(&axis.variable_edges)),
            ];
            members.push((member, document.add("TAxis", fields)));
        }
        let moments = self.moments.unwrap_or_default();
        let mut sums =
            vec![("fEntries", self.entries), ("fTsumw", moments.weight), ("fTsumw2", moments.squared_weight)];
        let names = [("fTsumwx", "fTsumwx2"), ("fTsumwy", "fTsumwy2"), ("fTsumwz", "fTsumwz2")];
        for (axis, (first, second)) in names.into_iter().enumerate().take(self.dimensions) {
            sums.extend([(first, moments.first[axis]), (second, moments.second[axis])]);
        }
        members.extend(sums.into_iter().map(|(name, sum)| (name, Value::Double(sum))));
        members.extend([("fSumw2", array(&self.squares)), ("fArray", array(&self.sums))]);
        let root = document.add(&self.class_name(), members);
        document.set_root(root);
        document
    }
}
