//! The many forms of Fill.

use super::booked::Place;
use super::contents::{read, write};
use super::*;

#[cold]
pub(super) fn miscounted<T>(c: &Machine) -> Result<T> {
    fail!("{} of a {} does not take {} arguments", c.called(), c.class_of(c.this())?, c.argument_count())
}

/// Fill with `N` numbers. The object decides whether the last, which follows the `M` others, is a weight.
#[inline(always)]
fn fill<const N: usize, const M: usize>(c: &Machine) -> Result<i32> {
    let mut own = c.edit::<Booked>()?;
    match own.row_length() {
        length if length == N => Ok(own.fill(c.numbers_from::<N>(0), 1.0)),
        length if length == M => Ok(own.fill(c.numbers_from::<M>(0), c.number(M))),
        _ => miscounted(c),
    }
}

fn fill_labels(c: &mut Machine) -> Result<i32> {
    let mut labels = Vec::new();
    for index in 0..c.argument_count() {
        let is_label = matches!(c.shape(c.type_of(index))?, Shape::Pointer(_));
        labels.push(is_label.then(|| c.text(index)).transpose()?);
    }
    let place = |index: usize| labels[index].as_deref().map_or_else(|| Place::At(c.number(index)), Place::Label);
    let mut own = c.edit::<Booked>()?;
    let length = own.row_length();
    if !(length..=length + 1).contains(&labels.len()) || labels.iter().skip(own.model.dimensions).any(Option::is_some) {
        return miscounted(c);
    }
    let weight = if labels.len() > length { c.number(length) } else { 1.0 };
    Ok(own.fill_places(&(0..length).map(place).collect::<Vec<_>>(), weight)?)
}

/// The arguments are a count, a column for each coordinate, the weights, and a stride.
fn fill_many(c: &Machine) -> Result<()> {
    let (count, length) = (c.count(0)?, c.argument_count() - 3);
    let stride = c.count(length + 2)?.max(1);
    let cells = room(&[count, stride])?.saturating_sub(stride - 1);
    let columns = (1..=length).map(|index| c.numbers(index, cells)).collect::<Result<Vec<_>>>()?;
    let (weights, mut own) = (c.optional_numbers(length + 1, cells)?, c.edit::<Booked>()?);
    if length != own.row_length() {
        return miscounted(c);
    }
    for at in (0..cells).step_by(stride) {
        let row = std::array::from_fn(|axis| columns.get(axis).map_or(0.0, |column| column[at]));
        own.fill_row(row, weights.as_ref().map_or(1.0, |weights| weights[at]));
    }
    Ok(())
}

table! {
    pub(super) FILLING = "more TH1";
    /// Adds an entry, and gives its bin. The coordinates, and a profile's value, may be followed by a weight.
    "int Fill(double x)" => |c| fill::<1, 1>(c);
    "int Fill(double x, double weight)" => |c| fill::<2, 1>(c);
    /// A new label gets the next free bin.
    "int Fill(const char* label, double weight)" => |c| fill_labels(c);
    "void FillN(int count, const double* x, const double* weights, int stride = 1)" => |c| fill_many(c);
    /// Fills with random numbers that are distributed as another histogram.
    "void FillRandom(TH1* from, int count = 5000, TRandom* generator = nullptr) {
        if (!generator) generator = gRandom;
        int first = GetXaxis()->GetFirst(), last = GetXaxis()->GetLast();
        double made = 0, total = from->Integral(first, last);
        bool by_bin = count > 10.0 * (last - first + 1) && total > 0 && __has_bins_of(from);
        for (int bin = first; by_bin && bin <= last; bin++) {
            double drawn = generator->Poisson(from->GetBinContent(bin) * count / total);
            __add_counts(bin, drawn);
            made += drawn;
        }
        for (; made < count; made++) Fill(from->GetRandom(generator));
        while (made > count) {
            int bin = FindBin(from->GetRandom(generator));
            if (GetBinContent(bin) > 0) { __add_counts(bin, -1); made--; }
        }
        if (by_bin) ResetStats();
    }";
    "bool __has_bins_of(const TH1* other) const" => |c| {
        let other = argument(c, 0)?;
        this(c)?.model.check_bins(&other).is_ok()
    };
    "void __add_counts(int bin, double count)" => |c| write(c, |own, cell, count| {
        own.add_to(cell, count);
        own.model.squares.get_mut(cell).into_iter().for_each(|square| *square += count);
    });
}

table! {
    /// The base of histograms of two dimensions.
    pub(super) PLANE = "class TH2 : TH1";
    "int Fill(double x, double y, double weight)" => |c| fill::<3, 2>(c);
    "int Fill(const char* x, double y, double weight)" => |c| fill_labels(c);
    "int Fill(double x, const char* y, double weight)" => |c| fill_labels(c);
    "int Fill(const char* x, const char* y, double weight)" => |c| fill_labels(c);
    "void FillN(int count, const double* x, const double* y, const double* weights, int stride = 1)" => |c| {
        fill_many(c)
    };
    "void AddBinContent(int x, int y, double weight)" => |c| write(c, Booked::add_to);
    "double GetBinErrorLow(int x, int y) const" => |c| read(c, |own, cell| own.model.error_bar(cell).0);
    "double GetBinErrorUp(int x, int y) const" => |c| read(c, |own, cell| own.model.error_bar(cell).1);
}

table! {
    /// The base of histograms of three dimensions.
    pub(super) SPACE = "class TH3 : TH1";
    "int Fill(double x, double y, double z)" => |c| fill::<3, 2>(c);
    "int Fill(double x, double y, double z, double weight)" => |c| fill::<4, 3>(c);
    "int Fill(const char* x, const char* y, const char* z, double weight)" => |c| fill_labels(c);
    "int Fill(const char* x, const char* y, double z, double weight)" => |c| fill_labels(c);
    "int Fill(const char* x, double y, double z, double weight)" => |c| fill_labels(c);
}

table! {
    pub(super) PROFILES = "more TProfile|TProfile2D|TProfile3D";
    "int Fill(double x, double y, double z)" => |c| fill::<3, 2>(c);
    "int Fill(double x, double y, double z, double t)" => |c| fill::<4, 3>(c);
    "int Fill(double x, double y, double z, double t, double weight)" => |c| fill::<5, 4>(c);
    "int Fill(const char* label, double y, double weight)" => |c| fill_labels(c);
    "void FillN(int count, const double* x, const double* y, const double* weights, int stride = 1)" => |c| {
        fill_many(c)
    };
}
