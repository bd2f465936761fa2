//! TH1, TH2, TH3 and the profiles.

use rootscope_io::{Document, Value};
use rootscope_model::{Content, Drawable, ErrorMode, Histogram, Spread};

use super::Builder;
use super::axes::{MEMBERS, set_bins};
use crate::Result;

/// Gives an object of the right kind all the numbers of a histogram.
pub(crate) fn set_contents(document: &mut Document, target: &Value, histogram: &Histogram) {
    for (axis, member) in histogram.binned_axes().iter().zip(MEMBERS) {
        set_bins(document, &document.node(target).get(member).value().clone(), axis);
    }
    set_moments(document, target, histogram);
    let mut set = |member: &str, value: Value| document.set(target, member, value);
    set("fNcells", histogram.sums.len().into());
    set("fArray", histogram.sums.clone().into());
    set("fSumw2", histogram.squares.clone().into());
    set("fBufferSize", 0.into());
    set("fBuffer", Vec::<f64>::new().into());
    if let Some(profile) = &histogram.profile {
        // In the order of ROOT's EErrorType.
        let modes = [Spread::ErrorOfMean, Spread::StandardDeviation, Spread::OfIntegers, Spread::FromWeights];
        set("fErrorMode", modes.iter().position(|mode| *mode == profile.spread).unwrap_or(0).into());
        set("fBinEntries", profile.weights.clone().into());
        set("fBinSumw2", profile.squared_weights.clone().into());
    }
}

pub(super) fn set_moments(document: &mut Document, target: &Value, histogram: &Histogram) {
    let (moments, letters) = (histogram.moments.unwrap_or_default(), ["x", "y", "z", "t"]);
    let mut set = |member: &str, value: Value| document.set(target, member, value);
    set("fEntries", histogram.entries.into());
    set("fTsumw", moments.weight.into());
    set("fTsumw2", moments.squared_weight.into());
    for (at, letter) in
        letters.into_iter().enumerate().take(histogram.dimensions + usize::from(histogram.profile.is_some()))
    {
        set(&format!("fTsumw{letter}"), moments.first[at].into());
        set(&format!("fTsumw{letter}2"), moments.second[at].into());
    }
    for axes in [[0, 1], [0, 2], [1, 2]].into_iter().filter(|axes| axes[1] < histogram.dimensions) {
        set(&format!("fTsumw{}{}", letters[axes[0]], letters[axes[1]]), moments.mixed[axes[0] + axes[1] - 1].into());
    }
}

impl Builder {
    pub fn histogram(&mut self, histogram: &Histogram, own: Option<Value>, stored: Option<Drawable>) -> Result<Value> {
        let numbers = |of: &Histogram| {
            (of.binned_axes().iter().map(|axis| axis.edges()).collect::<Vec<_>>(), of.entries, of.moments)
        };
        let is_same = |stored: &Histogram| {
            numbers(stored) == numbers(histogram)
                && (&stored.sums, &stored.squares, &stored.profile)
                    == (&histogram.sums, &histogram.squares, &histogram.profile)
        };
        let own = match (own, stored) {
            (Some(own), Some(Drawable::Histogram(stored))) if is_same(&stored) => own,
            _ => {
                let own = self.blank(&histogram.class_name())?;
                set_contents(&mut self.document, &own, histogram);
                let mode = match histogram.error_mode {
                    ErrorMode::Symmetric => 0,
                    ErrorMode::Poisson(outside) => 1 + i32::from(outside < 0.1),
                };
                set!(self, &own, "fBinStatErrOpt" => mode, "fStatOverflows" => if histogram.flows_count_in_moments { 1 } else { 2 });
                own
            }
        };
        self.histogram_looks(histogram, &own).map(|()| own)
    }

    pub fn histogram_looks(&mut self, histogram: &Histogram, own: &Value) -> Result<()> {
        set!(self, own, "fName" => &*histogram.name, "fTitle" => &*histogram.title, "fOption" => &*histogram.option);
        set!(self, own, "fNormFactor" => histogram.drawn_sum.unwrap_or(0.0));
        set!(self, own, "fBarOffset" => (1000.0 * histogram.bar[0]).round() as i32, "fBarWidth" => (1000.0 * histogram.bar[1]).round() as i32);
        // ROOT works even levels out when it draws, and takes only their number from here.
        let levels = if histogram.levels.is_empty() {
            vec![0.0; histogram.level_count.unwrap_or(0)]
        } else {
            histogram.levels.clone()
        };
        set!(self, own, "fContour" => levels);
        let is_empty_box = |object: &Drawable| matches!(object, Drawable::Pave(pave) if matches!(&pave.content, Content::Statistics(choice, _) if choice.statistics == 0 && choice.fit == 0));
        let (empty, attached): (Vec<_>, Vec<_>) =
            histogram.attached.iter().cloned().partition(|layer| is_empty_box(&layer.object));
        self.bits(
            own,
            &[
                (9, !histogram.show_statistics || !empty.is_empty()),
                (10, !histogram.levels.is_empty()),
                (17, !histogram.show_title),
            ],
        );
        self.limits(own, [histogram.minimum, histogram.maximum]);
        self.style(own, histogram.style);
        self.axes(own, &histogram.axes)?;
        self.attach(own, &attached)
    }
}
