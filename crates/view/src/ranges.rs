//! What a user has chosen to see of one plot.

use serde::{Deserialize, Serialize};

type Pair = Option<[f64; 2]>;

/// Links store it as a list of its fields, without those after z that are not set.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<Pair>", into = "Vec<Pair>")]
pub struct Ranges {
    pub x: Pair,
    pub y: Pair,
    /// Of the third axis, or else of the palette.
    pub z: Pair,
    /// Theta and phi, in degrees.
    pub angles: Pair,
    /// The number of an axis, and a value on it.
    pub slice: Pair,
}

impl Ranges {
    pub(crate) const WHOLE: Self = Self { x: None, y: None, z: None, angles: None, slice: None };

    /// Without whatever no plot could show.
    pub(crate) fn checked(self) -> Self {
        let [x, y, z] =
            [self.x, self.y, self.z].map(|range| range.filter(|[low, high]| low < high && (high - low).is_finite()));
        Self { x, y, z, angles: self.angles, slice: self.slice.filter(|[axis, _]| [0.0, 1.0, 2.0].contains(axis)) }
    }
}

impl From<Vec<Pair>> for Ranges {
    fn from(pairs: Vec<Pair>) -> Self {
        let [x, y, z, angles, slice] = std::array::from_fn(|index| pairs.get(index).copied().flatten());
        Self { x, y, z, angles, slice }
    }
}

impl From<Ranges> for Vec<Pair> {
    fn from(Ranges { x, y, z, angles, slice }: Ranges) -> Self {
        let mut pairs = vec![x, y, z, angles, slice];
        while pairs.len() > 3 && pairs.pop_if(|last| last.is_none()).is_some() {}
        pairs
    }
}
