//! Arrays, one for each entry of a window, and the operations that RVec has on them.

use std::ops::Range;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::spots::{MAX_VALUES, MISSING, TooManyValues, fetch, starts};

/// Single values if it has no levels.
#[derive(Debug, Clone, Default)]
pub struct Arrays {
    /// For each level of nesting, where each array starts, and where the last one ends.
    pub levels: Vec<Rc<Vec<u32>>>,
    pub values: Rc<Vec<f64>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Operation {
    Size,
    Sum,
    Product,
    Mean,
    Variance,
    ArgMin,
    ArgMax,
    Element,
    Mask,
    /// By positions, with a value for those that it lacks if there is a third argument.
    Take,
    /// The same for the first so many, or with a negative number, the last.
    TakeEnd,
    Drop,
    Reverse,
    Intersect,
    Argsort,
    Concatenate,
    Range,
    /// The ways to choose k of n positions, as one array for each of the k.
    Subsets,
    /// Each of so many positions with each of so many others, as two arrays.
    Pairs,
}

/// What C++ would have thrown for, or left undefined.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mishap {
    BeyondTheEnd,
    UnequalLengths,
}

/// Hears of the position of an entry that has no valid result.
pub type Report<'a> = dyn FnMut(usize, Mishap) + 'a;

impl Arrays {
    pub fn single(values: Vec<f64>) -> Self {
        Self { levels: Vec::new(), values: values.into() }
    }

    /// The positions of an entry's elements.
    #[inline]
    fn span(&self, entry: usize) -> Range<usize> {
        self.levels[0][entry] as usize..self.levels[0][entry + 1] as usize
    }

    #[inline]
    fn of(&self, entry: usize) -> &[f64] {
        &self.values[self.span(entry)]
    }

    /// Some of the elements of the outermost arrays, with all that is in them.
    fn elements(&self, mut positions: Vec<u32>) -> Result<Self, TooManyValues> {
        let mut levels = Vec::new();
        for level in &self.levels[1..] {
            let spans: Vec<_> = positions
                .iter()
                .map(|&at| if at == MISSING { 0..0 } else { level[at as usize]..level[at as usize + 1] })
                .collect();
            levels.push(starts(&spans.iter().map(|span| span.end - span.start).collect::<Vec<_>>())?);
            positions = spans.into_iter().flatten().collect();
        }
        let mut values = vec![0.0; positions.len()];
        fetch(&self.values, &positions, &mut values);
        Ok(Self { levels, values: values.into() })
    }
}

/// What `make` adds for each entry, and where that of each starts.
#[inline(never)]
fn collect<T>(count: usize, make: &mut dyn FnMut(usize, &mut Vec<T>)) -> Result<(Rc<Vec<u32>>, Vec<T>), TooManyValues> {
    let (mut starts, mut all) = (vec![0; count + 1], Vec::with_capacity(4 * count));
    for entry in 0..count {
        make(entry, &mut all);
        if all.len() > MAX_VALUES {
            return Err(TooManyValues);
        }
        starts[entry + 1] = all.len() as u32;
    }
    Ok((starts.into(), all))
}

fn position(span: &Range<usize>, index: f64) -> u32 {
    if index > -1.0 && index < span.len() as f64 { (span.start + index as usize) as u32 } else { MISSING }
}

/// A count from an expression, which may be anything.
fn bounded(count: f64) -> usize {
    (count as usize).min(MAX_VALUES + 1)
}

impl Operation {
    pub fn apply(self, count: usize, arguments: &[&Arrays], report: &mut Report) -> Result<Arrays, TooManyValues> {
        let (first, second) = (arguments[0], arguments[arguments.len().min(2) - 1]);
        let reduce =
            |value: fn(&[f64]) -> f64| Ok(Arrays::single((0..count).map(|entry| value(first.of(entry))).collect()));
        let numbers = |make: &mut dyn FnMut(usize, &mut Vec<f64>)| {
            collect(count, make).map(|(starts, values)| Arrays { levels: vec![starts], values: values.into() })
        };
        match self {
            Self::Size => Ok(Arrays::single((0..count).map(|entry| first.span(entry).len() as f64).collect())),
            Self::Sum => reduce(sum),
            Self::Product => reduce(|values| values.iter().product()),
            Self::Mean => reduce(|values| sum(values) / values.len().max(1) as f64),
            Self::Variance => reduce(|values| {
                let mean = sum(values) / values.len().max(1) as f64;
                values.iter().fold(0.0, |sum, value| sum + (value - mean).powi(2)) / (values.len().max(2) - 1) as f64
            }),
            Self::ArgMin => reduce(|values| {
                (1..values.len()).fold(0, |best, at| if values[at] < values[best] { at } else { best }) as f64
            }),
            Self::ArgMax => reduce(|values| {
                (1..values.len()).fold(0, |best, at| if values[at] > values[best] { at } else { best }) as f64
            }),
            Self::Element => {
                let positions: Vec<_> =
                    (0..count).map(|entry| position(&first.span(entry), second.values[entry])).collect();
                (0..count)
                    .filter(|&entry| positions[entry] == MISSING)
                    .for_each(|entry| report(entry, Mishap::BeyondTheEnd));
                first.elements(positions)
            }
            Self::Argsort => numbers(&mut |entry, out| {
                let (values, start) = (first.of(entry), out.len());
                out.extend((0..values.len()).map(|at| at as f64));
                out[start..].sort_unstable_by(|&a, &b| {
                    (values[a as usize] + 0.0).total_cmp(&(values[b as usize] + 0.0)).then(a.total_cmp(&b))
                });
            }),
            Self::Concatenate => numbers(&mut |entry, out| out.extend(first.of(entry).iter().chain(second.of(entry)))),
            Self::Range => numbers(&mut |entry, out| {
                let (start, step) =
                    (first.values[entry].trunc(), arguments.get(2).map_or(1.0, |steps| steps.values[entry].trunc()));
                out.extend(
                    (0..bounded(((second.values[entry].trunc() - start) / step).ceil()))
                        .map(|at| start + at as f64 * step),
                );
            }),
            Self::Subsets | Self::Pairs => self.combinations(&first.values, &second.values),
            _ => {
                let fallback = arguments.get(2).filter(|_| self != Self::Intersect);
                let (starts, positions) = collect(count, &mut |entry, out| {
                    let start = out.len();
                    if !self.choose(first, second, entry, out) {
                        report(entry, Mishap::UnequalLengths);
                    } else if fallback.is_none()
                        && matches!(self, Self::Take | Self::TakeEnd)
                        && out[start..].contains(&MISSING)
                    {
                        report(entry, Mishap::BeyondTheEnd);
                    }
                })?;
                let owners = fallback.map(|_| crate::spots::owners(&starts)).unwrap_or_default();
                let missing: Vec<_> = (0..owners.len()).filter(|&at| positions[at] == MISSING).collect();
                let mut chosen = first.elements(positions)?;
                for at in missing {
                    Rc::make_mut(&mut chosen.values)[at] =
                        fallback.map_or(0.0, |fallback| fallback.values[owners[at] as usize]);
                }
                chosen.levels.insert(0, starts);
                Ok(chosen)
            }
        }
    }

    /// Adds the positions of the elements that an entry keeps. Gives false if its arguments do not go together.
    fn choose(self, array: &Arrays, other: &Arrays, entry: usize, out: &mut Vec<u32>) -> bool {
        let span = array.span(entry);
        let all = span.start as u32..span.end as u32;
        match self {
            Self::Mask => out.extend(all.zip(other.of(entry)).filter(|&(_, &keep)| keep != 0.0).map(|(at, _)| at)),
            Self::Take => out.extend(other.of(entry).iter().map(|&index| position(&span, index))),
            Self::TakeEnd => {
                let count = bounded(other.values[entry].abs());
                let first = if other.values[entry] < 0.0 { span.len() as f64 - count as f64 } else { 0.0 };
                out.extend((0..count).map(|at| position(&span, first + at as f64)));
            }
            Self::Drop => out.extend(all.filter(|&at| !other.of(entry).contains(&((at as usize - span.start) as f64)))),
            Self::Intersect => out.extend(all.filter(|&at| other.of(entry).contains(&array.values[at as usize]))),
            _ => out.extend(all.rev()),
        }
        self != Self::Mask || other.span(entry).len() == span.len()
    }

    /// An entry with too few elements has empty arrays, where RVec would throw.
    fn combinations(self, firsts: &[f64], seconds: &[f64]) -> Result<Arrays, TooManyValues> {
        let (mut outer, mut inner, mut values, mut chosen) = (vec![0], vec![0], Vec::new(), Vec::new());
        for (&first, &second) in firsts.iter().zip(seconds) {
            let (n, k) = (bounded(first), bounded(second));
            let (arrays, len) = match self {
                Self::Pairs => (2, n as f64 * k as f64),
                _ if k > n => (k, 0.0),
                _ => (k, (0..k.min(n - k)).fold(1.0, |ways, at| ways * (n - at) as f64 / (at + 1) as f64).round()),
            };
            if values.len() as f64 + arrays as f64 * len > MAX_VALUES as f64 || inner.len() + arrays > MAX_VALUES {
                return Err(TooManyValues);
            }
            let (start, len) = (values.len(), len as usize);
            values.resize(start + arrays * len, 0.0);
            chosen.clear();
            chosen.extend(0..arrays);
            for row in 0..len {
                if self == Self::Pairs {
                    (chosen[0], chosen[1]) = (row / k, row % k);
                } else if let Some(moved) = (0..k).rfind(|&at| chosen[at] < n - k + at).filter(|_| row > 0) {
                    let from = chosen[moved] + 1;
                    chosen[moved..].iter_mut().zip(from..).for_each(|(slot, next)| *slot = next);
                }
                chosen.iter().enumerate().for_each(|(array, &at)| values[start + array * len + row] = at as f64);
            }
            inner.extend((1..=arrays).map(|array| (start + array * len) as u32));
            outer.push(inner.len() as u32 - 1);
        }
        Ok(Arrays { levels: vec![outer.into(), inner.into()], values: values.into() })
    }
}

fn sum(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |sum, value| sum + value)
}
