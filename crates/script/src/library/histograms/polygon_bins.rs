//! TH2PolyBin, which is a handle on a bin of its histogram.

use super::polygons::Bin;
use super::*;

pub(super) struct BinOf {
    pub owner: Ref,
    pub index: usize,
}

impl Native for BinOf {}

fn bin(c: &Machine) -> Result<RefMut<'_, Bin>> {
    let BinOf { owner, index } = *c.get::<BinOf>()?;
    RefMut::filter_map(c.edit_at::<Polygons>(owner)?, |own| own.bins.get_mut(index))
        .map_err(|_| Error::new("That bin is gone"))
}

table! {
    /// A bin of a TH2Poly.
    pub(super) BIN = "class TH2PolyBin : TObject";
    "int GetBinNumber() const" => |c| c.get::<BinOf>()?.index + 1;
    "double GetContent() const" => |c| bin(c)?.drawn.value;
    "void SetContent(double content)" => |c| bin(c)?.drawn.value = c.number(0);
    "double GetArea()" => |c| bin(c)?.area();
    "double GetXMin()" => |c| bin(c)?.bounds[0][0];
    "double GetXMax()" => |c| bin(c)?.bounds[1][0];
    "double GetYMin()" => |c| bin(c)?.bounds[0][1];
    "double GetYMax()" => |c| bin(c)?.bounds[1][1];
    "bool IsInside(double x, double y) const" => |c| bin(c)?.drawn.encloses(c.numbers_from(0));
}
