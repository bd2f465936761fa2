//! TProfile2Poly.

use super::*;

table! {
    /// The mean of a value in bins that are polygons. Its errors are those of the mean.
    pub(super) PROFILE = "class TProfile2Poly : TH2Poly";
    // For each bin in turn: the sums of w, wv, wv² and w², where w is a weight and v a value.
    "std::vector<double> __sums;";
    "bool __shows_errors;";
    "TProfile2Poly() { __shows_errors = false; }";
    "TProfile2Poly(const char* name, const char* title, double xlow, double xhigh, double ylow, double yhigh)
        : TH2Poly(name, title, xlow, xhigh, ylow, yhigh) { __shows_errors = false; }";
    "int Fill(double x, double y, double value) { return Fill(x, y, value, 1.0); }";
    "int Fill(double x, double y, double value, double weight) {
        int bin = TH2Poly::Fill(x, y, weight);
        if (bin < 1) return bin;
        if ((int)__sums.size() < 4 * bin) __sums.resize(4 * bin);
        double* sums = &__sums[4 * bin - 4];
        sums[0] += weight; sums[1] += weight * value; sums[2] += weight * value * value; sums[3] += weight * weight;
        __show(bin);
        return bin;
    }";
    "void __show(int bin) {
        double* sums = &__sums[4 * bin - 4];
        if (sums[0] == 0) return;
        double mean = sums[1] / sums[0], entries = GetEntries();
        double error = sqrt(fabs(sums[2] / sums[0] - mean * mean) * sums[3]) / fabs(sums[0]);
        SetBinContent(bin, __shows_errors ? error : mean);
        SetBinError(bin, error);
        SetEntries(entries);
    }";
    "void __show_all(bool errors) {
        __shows_errors = errors;
        for (int bin = 1; 4 * bin <= (int)__sums.size(); bin++) __show(bin);
    }";
    "void SetContentToAverage() { __show_all(false); }";
    "void SetContentToError() { __show_all(true); }";
    "double GetBinEntries(int bin) const \
        { return bin > 0 && 4 * bin <= (int)__sums.size() ? __sums[4 * bin - 4] : 0; }";
    "void Reset(Option_t* option = \"\") { __sums.clear(); TH2Poly::Reset(option); }";
}
