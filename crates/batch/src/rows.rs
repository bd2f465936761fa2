//! The steps of unrolling arrays into rows, and of summing rows up again.

use serde::{Deserialize, Serialize};

use crate::spots::MISSING;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Reduction {
    Length,
    Sum,
    Min,
    Max,
}

/// Moves each base to the element at `index`, and takes the turns from arrays that have none.
#[inline(never)]
pub fn pick(bases: &mut [u32], lens: &[u32], index: u32, turns: &mut [u32]) {
    for ((base, &len), turns) in bases.iter_mut().zip(lens).zip(turns) {
        (*base, *turns) = if index < len { (base.saturating_add(index), *turns) } else { (MISSING, 0) };
    }
}

/// Gives no step more turns than its array has elements.
#[inline(never)]
pub fn limit(turns: &mut [u32], lens: &[u32]) {
    turns.iter_mut().zip(lens).for_each(|(turns, &len)| *turns = len.min(*turns));
}

/// Of no values, all give 0.
#[inline(never)]
pub fn reduce(reduction: Reduction, starts: &[u32], values: &[f64], out: &mut [f64]) {
    for (ends, slot) in starts.windows(2).zip(out) {
        let values = values[ends[0] as usize..ends[1] as usize].iter().copied();
        *slot = match reduction {
            Reduction::Length => values.len() as f64,
            Reduction::Sum => values.fold(0.0, |sum, value| sum + value),
            Reduction::Min => values.reduce(|least, value| if value < least { value } else { least }).unwrap_or(0.0),
            Reduction::Max => values.reduce(|most, value| if value > most { value } else { most }).unwrap_or(0.0),
        };
    }
}

/// Moves the values of some rows to the front, and gives their number.
#[inline(never)]
pub fn keep(values: &mut [f64], rows: &[u32]) -> usize {
    rows.iter().enumerate().for_each(|(to, &from)| values[to] = values[from as usize]);
    rows.len()
}
