//! Contour lines as graphs, for the option "list" and for GetContourList.

use rootscope_model::{Histogram, Xy, Xyz};
use rustc_hash::FxHashMap;

use super::*;

/// Where a level passes through a convex cell, as pairs of points on its sides.
pub(super) fn segments(corners: &[Xyz], level: f64) -> Vec<[Xy; 2]> {
    let crossing = |(a, b): (&Xyz, &Xyz)| {
        // From the lower corner, so that the neighbouring cell gets the very same point.
        let (low, high) = if a[2] < b[2] { (a, b) } else { (b, a) };
        let share = (level - low[2]) / (high[2] - low[2]);
        (low[2] <= level && level < high[2]).then(|| [0, 1].map(|axis| low[axis] + share * (high[axis] - low[axis])))
    };
    let mut points: Vec<_> = corners.iter().zip(corners.iter().cycle().skip(1)).filter_map(crossing).collect();
    // At a saddle, the height of the middle tells which corners are cut off.
    let middle = corners.iter().map(|corner| corner[2]).sum::<f64>() / corners.len() as f64;
    if points.len() == 4 && (middle > level) != (corners[0][2] > level) {
        points.rotate_left(1);
    }
    points.as_chunks().0.iter().copied().filter(|[from, to]| from != to).collect()
}

/// Chains segments that share their ends. A closed line ends with its first point.
fn joined(segments: &[[Xy; 2]]) -> Vec<Vec<Xy>> {
    let key = |point: Xy| point.map(|value| (value + 0.0).to_bits());
    let mut touching: FxHashMap<[u64; 2], Vec<(usize, usize)>> = FxHashMap::default();
    for (index, segment) in segments.iter().enumerate() {
        (0..2).for_each(|end| touching.entry(key(segment[end])).or_default().push((index, 1 - end)));
    }
    let (mut is_used, mut lines) = (vec![false; segments.len()], Vec::new());
    for (start, segment) in segments.iter().enumerate() {
        if std::mem::replace(&mut is_used[start], true) {
            continue;
        }
        let mut line = segment.to_vec();
        for _ in 0..2 {
            while let Some(&(next, end)) = touching[&key(line[line.len() - 1])].iter().find(|(at, _)| !is_used[*at]) {
                is_used[next] = true;
                line.push(segments[next][end]);
            }
            line.reverse();
        }
        lines.push(line);
    }
    lines
}

/// A TList with a TGraph for each line.
pub(super) fn list(c: &mut Machine, segments: &[[Xy; 2]]) -> Result<Ref> {
    let graph = |line: Vec<Xy>| {
        let mut own = Points::new(Kind::of("TGraph"), "Graph", 0)?;
        own.columns = (0..2).map(|axis| line.iter().map(|point| point[axis]).collect()).collect();
        c.make("TGraph", own)
    };
    let graphs = joined(segments).into_iter().map(graph).collect::<Result<Vec<_>>>()?;
    collections::make(c, "TList", graphs)
}

/// Puts the array "contours" among gROOT's specials, with a list for each level. As in ROOT, the negative levels come
/// first, from zero down.
pub(crate) fn publish(c: &mut Machine, map: &Histogram, mut levels: Vec<f64>) -> Result<()> {
    let negative = levels.iter().position(|level| *level >= 0.0).unwrap_or(0);
    levels[..negative].reverse();
    room(&[levels.len(), map.sums.len()])?;
    let [xs, ys, _] = map.chosen(&Default::default(), false).map(|bins| *bins.start()..*bins.end());
    let corner = |[x, y]: [usize; 2]| [map.axes[0].center(x), map.axes[1].center(y), map.value(map.cell([x, y, 0]))];
    let mut lists = Vec::new();
    for level in levels {
        let cells = ys.clone().flat_map(|y| xs.clone().map(move |x| [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]]));
        lists.push(list(c, &cells.flat_map(|cell| segments(&cell.map(corner), level)).collect::<Vec<_>>())?);
    }
    let (specials, array) = (collections::global_list(c, "Specials")?, collections::make(c, "TObjArray", lists)?);
    c.edit_at::<collections::List>(array)?.name = "contours".into();
    if let Some(earlier) = collections::find(c, specials, "contours")? {
        collections::remove(c, specials, earlier)?;
    }
    collections::push(c, specials, array, "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_within_a_low_border_are_closed() {
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..100 {
            let is_inner = |at: usize| [at % 8, at / 8].iter().all(|place| (1..7).contains(place));
            let heights: Vec<_> = (0..64).map(|at| if is_inner(at) { random.f64() } else { 0.0 }).collect();
            let corner = |at: usize| [(at % 8) as f64, (at / 8) as f64, heights[at]];
            let cells = (0..56).filter(|at| at % 8 < 7).map(|at| [at, at + 1, at + 9, at + 8].map(corner));
            let all: Vec<_> = cells.flat_map(|cell| segments(&cell, 0.5)).collect();
            let lines = joined(&all);
            assert!(!lines.is_empty() && lines.iter().all(|line| line.first() == line.last()));
            assert_eq!(lines.iter().map(|line| line.len() - 1).sum::<usize>(), all.len());
        }
    }
}
