//! A use of a column in an expression, and the implicit loops that arrays call for.
//!
//! An array dimension without an index is free. The first free dimensions of all operands run together, then the
//! second ones, and so on, each only as far as the shortest. Each step of the loops is one row.

use rootscope_columns::Shape;
use serde::{Deserialize, Serialize};

/// What an expression's input is.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Operand {
    EntryNumber,
    Column(Access),
}

/// Which of an entry's values an operand takes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Access {
    pub column: usize,
    /// Values per item of the column.
    pub item_len: usize,
    /// The index into the variable dimension. Entries that are too short for it give no row.
    pub item: Option<u32>,
    /// What the indices add to the position of the entry's first value.
    pub offset: usize,
    pub free: Vec<Dimension>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Dimension {
    /// `None` for the variable dimension.
    pub size: Option<u32>,
    /// How far apart its values lie.
    pub stride: usize,
}

impl Access {
    pub fn new(column: usize, shape: &Shape, indices: &[Option<u32>]) -> Result<Self, String> {
        let sizes: Vec<_> =
            shape.variable.then_some(None).into_iter().chain(shape.dimensions.iter().copied().map(Some)).collect();
        if indices.len() > sizes.len() {
            return Err(match sizes.len() {
                0 => "it is not an array".into(),
                1 => "it has only one dimension".into(),
                rank => format!("it has only {rank} dimensions"),
            });
        }
        let item_len = shape.item_len();
        if !(1..=1 << 28).contains(&item_len) {
            return Err("its dimensions are damaged".into());
        }
        let mut access = Self { column, item_len, item: None, offset: 0, free: Vec::new() };
        let mut stride = item_len;
        for (position, size) in sizes.into_iter().enumerate() {
            stride /= size.unwrap_or(1) as usize;
            match (indices.get(position).copied().flatten(), size) {
                (None, _) => access.free.push(Dimension { size, stride }),
                (Some(index), Some(size)) if index >= size => {
                    return Err(format!("the index {index} is beyond its {size} elements"));
                }
                (Some(index), Some(_)) => access.offset += index as usize * stride,
                (Some(index), None) => access.item = Some(index),
            }
        }
        Ok(access)
    }

    /// Whether the outermost loop runs over the variable dimension.
    pub fn loops_over_items(&self) -> bool {
        self.free.first().is_some_and(|dimension| dimension.size.is_none())
    }

    /// For each step of the inner loops, how far the value lies from that of the first step.
    pub fn inner_offsets(&self, loops: &Loops) -> Vec<usize> {
        loops.inner.iter().enumerate().fold(vec![0], |offsets, (depth, &size)| {
            let stride = self.free.get(depth + 1).map_or(0, |dimension| dimension.stride);
            offsets.iter().flat_map(|offset| (0..size as usize).map(move |index| offset + index * stride)).collect()
        })
    }
}

/// The loops that a query's operands make together.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Loops {
    /// The most steps that the outermost loop takes; a variable dimension may end it sooner.
    pub outer: u32,
    pub inner: Vec<u32>,
}

impl Loops {
    pub fn of<'a>(accesses: impl Iterator<Item = &'a Access>) -> Self {
        let mut sizes = Vec::<u32>::new();
        for (depth, dimension) in accesses.flat_map(|access| access.free.iter().enumerate()) {
            sizes.resize(sizes.len().max(depth + 1), u32::MAX);
            sizes[depth] = sizes[depth].min(dimension.size.unwrap_or(u32::MAX));
        }
        Self { outer: sizes.first().copied().unwrap_or(1), inner: sizes.into_iter().skip(1).collect() }
    }
}
