//! The options of ROOT's tests of whether two histograms agree.

use rootscope_math::chi2_probability;
use rootscope_model::{Binning, Bins, Comparison, Histogram, Selection, Weighting};

use super::{Booked, Outcome, refuse};

/// Some cells of a histogram as the inner bins of a new one.
fn lined_up(of: &Histogram, bins: &[Bins; 3]) -> Histogram {
    let mut cells: Vec<_> = of.cells_in(bins.clone()).collect();
    cells.sort_by_key(|&cell| of.bins_of(cell));
    let column = |value: &dyn Fn(usize) -> f64| {
        [0.0].into_iter().chain(cells.iter().map(|&cell| value(cell))).chain([0.0]).collect()
    };
    Histogram {
        sums: column(&|cell| of.value(cell)),
        squares: column(&|cell| of.error(cell).powi(2)),
        ..Histogram::new(&of.name, "", &[Binning { bins: cells.len(), ..Binning::UNIT }])
    }
}

impl Booked {
    fn both_lined_up(
        &self,
        other: &Histogram,
        selection: &Selection,
        [under, over]: [bool; 2],
    ) -> Outcome<[Histogram; 2]> {
        self.compare_bins(other)?;
        let mut bins = self.model.chosen(selection, false);
        for (bins, axis) in bins.iter_mut().zip(self.model.binned_axes()) {
            *bins = if under { 0 } else { *bins.start() }..=if over { axis.bins() + 1 } else { *bins.end() };
        }
        Ok([&self.model, other].map(|of| lined_up(of, &bins)))
    }

    /// `flows` takes in the underflow and the overflow. With `by_size`, the numbers of entries are compared too.
    pub fn kolmogorov_test(&self, other: &Histogram, flows: [bool; 2], by_size: bool) -> Outcome<Comparison> {
        let [a, b] = self.both_lined_up(other, &self.model.axes.each_ref().map(|axis| Some(axis.inner())), flows)?;
        let mut test = match self.model.dimensions {
            1 => a.kolmogorov_test(&b)?,
            _ if flows == [false; 2] => self.model.kolmogorov_test(other)?,
            _ => return refuse("Kolmogorov's test takes in flow bins only in one dimension"),
        };
        if by_size {
            let [a, b] = [a, b].map(|of| Self::from(of).effective_entries());
            let both = test.probability * chi2_probability((a - b).powi(2) / (a + b), 1.0);
            test.probability = if both > 0.0 { both * (1.0 - both.ln()) } else { 0.0 };
        }
        Ok(test)
    }

    /// `scaled` is for counts that have been scaled since. Besides the test, it tells for each histogram whether it has
    /// a bin with too few entries: less than 1, or with weights, than 10.
    pub fn chi2_test(
        &self,
        other: &Histogram,
        weighting: Option<Weighting>,
        flows: [bool; 2],
        scaled: bool,
    ) -> Outcome<(Comparison, [bool; 2])> {
        let mut both = self.both_lined_up(other, &Selection::default(), flows)?;
        let entries = |of: &Histogram, bin: usize| {
            if of.squares[bin] > 0.0 { of.sums[bin].powi(2) / of.squares[bin] } else { 0.0 }
        };
        for of in both.iter_mut().filter(|_| scaled) {
            of.sums = (0..of.sums.len()).map(|bin| entries(of, bin).round()).collect();
            of.squares.clone_from(&of.sums);
        }
        let weighted = match weighting {
            None => both.each_ref().map(Histogram::is_weighted),
            Some(weighting) => [weighting == Weighting::WW, weighting != Weighting::UU],
        };
        let used = both[0].axes[0].inner().filter(|&bin| both.iter().any(|of| of.sums[bin] != 0.0));
        let is_sparse = |side: usize| {
            used.clone().any(|bin| entries(&both[side], bin) < if weighted[side] { 10.0 } else { 1.0 } - 1e-9)
        };
        Ok((both[0].chi2_test(&both[1], weighting)?, [0, 1].map(is_sparse)))
    }
}
