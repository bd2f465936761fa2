//! Positions in one level of a chunk, and the loops that follow them down and fetch their values.

use std::borrow::Cow;
use std::rc::Rc;

use rootscope_columns::{Chunk, Level};
use rootscope_io::{Numbers, with_numbers};

/// Stands for an element that does not exist. Its value is NaN, and it has nothing in it.
pub const MISSING: u32 = u32::MAX;

/// Each array writes a run of this many elements, and the next overwrites what was too much: a loop over each array's
/// own few elements would be mispredicted every time.
const RUN: usize = 8;

#[derive(Debug, Clone)]
pub enum Spots {
    /// One after the other, from here.
    From(usize),
    List(Rc<Vec<u32>>),
    /// The first elements of several arrays: each from its base, for as many spots as `starts` gives it.
    Runs {
        bases: Vec<u32>,
        starts: Rc<Vec<u32>>,
    },
}

impl Spots {
    pub fn list(&self, count: usize) -> Cow<'_, [u32]> {
        match self {
            Self::From(first) => (*first as u32..(first + count) as u32).collect(),
            Self::List(list) => Cow::Borrowed(list),
            Self::Runs { bases, starts } => {
                let runs = bases.iter().zip(starts.windows(2));
                runs.flat_map(|(&base, ends)| (0..ends[1] - ends[0]).map(move |step| base.saturating_add(step)))
                    .collect()
            }
        }
    }

    /// The spots in arrays that begin at `bases`.
    pub fn within(bases: Vec<u32>, starts: &Rc<Vec<u32>>) -> Self {
        let first = bases.first().copied().unwrap_or(0);
        let adjoin =
            bases.iter().zip(&**starts).fold(true, |all, (&base, &start)| all & (base == first.wrapping_add(start)));
        if adjoin && first != MISSING {
            Self::From(first as usize)
        } else {
            Self::Runs { bases, starts: starts.clone() }
        }
    }

    /// Where the array at each spot begins in the next level, and its length.
    #[inline(never)]
    pub fn arrays(&self, count: usize, chunk: &Chunk, depth: usize, level: Level) -> (Vec<u32>, Vec<u32>) {
        let offsets = &chunk.offsets[depth];
        match (self, level) {
            (_, Level::Fixed(size)) => self
                .list(count)
                .iter()
                .map(|&at| (at.saturating_mul(size), if at == MISSING { 0 } else { size }))
                .unzip(),
            (&Self::From(first), _) => {
                let (starts, ends) = (&offsets[first..first + count], &offsets[first + 1..]);
                (starts.to_vec(), starts.iter().zip(ends).map(|(start, end)| end - start).collect())
            }
            _ => {
                let (spots, last) = (self.list(count), offsets.len() - 1);
                let bases: Vec<_> = spots.iter().map(|&at| offsets[last.min(at as usize)]).collect();
                let lens = spots
                    .iter()
                    .zip(&bases)
                    .map(|(&at, base)| offsets[last.min(at.saturating_add(1) as usize)] - base)
                    .collect();
                (bases, lens)
            }
        }
    }

    /// Fills `out` with the values at the spots.
    #[allow(clippy::unnecessary_cast, reason = "the cast is idle for one of the types only")]
    pub fn load(&self, values: &Numbers, out: &mut [f64]) {
        with_numbers!(values, values => match self {
            Self::From(first) => convert(&values[*first..], out, |value| value as f64),
            Self::List(list) => gather(values, list, out, |value| value as f64),
            Self::Runs { bases, starts } => copy_runs(values, bases, starts, out, |value| value as f64),
        });
    }

    /// Fills `out` with what 64-bit integers have beyond their nearest double.
    pub fn load_rest(&self, values: &Numbers, out: &mut [f64]) {
        // The halves of a number are exact as doubles, and so is what their rounded sum leaves out.
        let rest = |high: f64, low: u32| {
            let high = high * (1u64 << 32) as f64;
            f64::from(low) - (high + f64::from(low) - high)
        };
        let spots = self.list(out.len());
        match values {
            Numbers::I64(values) => {
                gather(values, &spots, out, |value| rest(((value >> 32) as i32).into(), value as u32))
            }
            Numbers::U64(values) => {
                gather(values, &spots, out, |value| rest(((value >> 32) as u32).into(), value as u32))
            }
            _ => out.fill(0.0),
        }
    }
}

/// Fills `out` with the values at some positions.
pub fn fetch(values: &[f64], positions: &[u32], out: &mut [f64]) {
    gather(values, positions, out, |value| value);
}

/// The positions, each so much further on.
#[inline(never)]
pub fn shifted(positions: &[u32], by: u32) -> Vec<u32> {
    positions.iter().map(|position| position + by).collect()
}

#[inline(never)]
fn convert<T: Copy>(values: &[T], out: &mut [f64], widen: impl Fn(T) -> f64) {
    out.iter_mut().zip(values).for_each(|(slot, &value)| *slot = widen(value));
}

#[inline(never)]
fn gather<T: Copy>(values: &[T], spots: &[u32], out: &mut [f64], widen: impl Fn(T) -> f64) {
    out.iter_mut()
        .zip(spots)
        .for_each(|(slot, &at)| *slot = values.get(at as usize).map_or(f64::NAN, |&value| widen(value)));
}

#[inline(never)]
fn copy_runs<T: Copy>(values: &[T], bases: &[u32], starts: &[u32], out: &mut [f64], widen: impl Fn(T) -> f64) {
    for (bounds, &base) in starts.windows(2).zip(bases) {
        let (from, start, end) =
            (values.get(base as usize..).unwrap_or_default(), bounds[0] as usize, bounds[1] as usize);
        match (from.first_chunk::<RUN>(), out[start..].first_chunk_mut::<RUN>()) {
            (Some(from), Some(to)) if end - start <= RUN => *to = from.map(&widen),
            _ => out[start..end].iter_mut().zip(from).for_each(|(slot, &value)| *slot = widen(value)),
        }
    }
}

/// For each element, the number of the array that it is in.
#[inline(never)]
pub fn owners(starts: &[u32]) -> Vec<u32> {
    let count = starts[starts.len() - 1] as usize;
    let mut owners = vec![0; count + RUN];
    for (array, bounds) in starts.windows(2).enumerate() {
        let (start, end) = (bounds[0] as usize, bounds[1] as usize);
        owners[start..start + RUN].fill(array as u32);
        if end > start + RUN {
            owners[start + RUN..end].fill(array as u32);
        }
    }
    owners.truncate(count);
    owners
}

/// Where the elements at the bottom of nested arrays start, for each of the `count` arrays at the top.
pub fn flattened(levels: &[Rc<Vec<u32>>], count: usize) -> Rc<Vec<u32>> {
    let Some((first, rest)) = levels.split_first() else { return Rc::new((0..=count as u32).collect()) };
    rest.iter()
        .fold(first.clone(), |starts, level| Rc::new(starts.iter().map(|&start| level[start as usize]).collect()))
}

/// The string in an array of bytes, which ends at the first zero.
pub fn text(chunk: &Chunk, base: u32, len: u32) -> &[u8] {
    let bytes = chunk.values.as_bytes().get(base as usize..).unwrap_or_default();
    bytes[..bytes.len().min(len as usize)].split(|&byte| byte == 0).next().unwrap_or_default()
}

/// The numbers of those `values` that are not zero, found without a branch to mispredict.
#[inline(never)]
pub fn nonzero(values: &[f64]) -> Vec<u32> {
    let (mut found, mut count) = (vec![0; values.len()], 0);
    for (at, &value) in values.iter().enumerate() {
        found[count] = at as u32;
        count += usize::from(value != 0.0);
    }
    found.truncate(count);
    found
}

/// The most values that one array may have in a window, and so in an entry. More would not fit in a worker's memory.
pub const MAX_VALUES: usize = 1 << 23;

/// More than [`MAX_VALUES`].
#[derive(Debug)]
pub struct TooManyValues;

/// Where arrays of these lengths start, and where the last one ends.
#[inline(never)]
pub fn starts(lens: &[u32]) -> Result<Rc<Vec<u32>>, TooManyValues> {
    let (mut starts, mut total) = (vec![0; lens.len() + 1], 0u64);
    for (start, &len) in starts[1..].iter_mut().zip(lens) {
        total += u64::from(len);
        *start = total as u32;
    }
    if total > MAX_VALUES as u64 { Err(TooManyValues) } else { Ok(Rc::new(starts)) }
}
