//! Contours through the centres of a map's cells, as lines or filled.

use std::collections::BTreeMap;

use rootscope_model::{Color, FillStyle, LineStyle};
use rootscope_scene::{Path, Point};

use super::levels::Levels;
use super::map::Map;
use crate::options::Contour;
use crate::pad::Pad;
use crate::thinning;

/// A place in the grid of centres, which has a rim of nodes round it that are below every level.
type Node = [u32; 2];
/// The side of a square between two nodes: first the one that is below the level.
type Side = [Node; 2];

pub(super) fn paint(pad: &mut Pad, map: &Map, levels: &Levels, kind: Contour) {
    let (grid, frame) = (&map.grid, map.frame.rect());
    let [columns, rows] = grid.groups.each_ref().map(|groups| groups.len() as u32);
    let index = |[x, y]: Node| {
        ((1..=columns).contains(&x) && (1..=rows).contains(&y)).then(|| ((y - 1) * columns + x - 1) as usize)
    };
    // As a share of the scale, so that a log scale is followed between the nodes too.
    let heights: Vec<_> = grid.values.iter().map(|&value| levels.scale.pixel(value).max(-1.0)).collect();
    let height = |node| {
        index(node).filter(|&index| !grid.values[index].is_nan()).map_or(f64::NEG_INFINITY, |index| heights[index])
    };
    let mut thresholds: Vec<_> = levels.starts.iter().map(|&start| levels.scale.pixel(start)).collect();
    let from_lowest = kind == Contour::Filled { lowest: true };
    if from_lowest && map.histogram.levels.is_empty() {
        thresholds[0] = -1e-9;
    }

    // For each level, from each side that its contour crosses to the next, with the higher ground on one hand.
    let mut steps = vec![BTreeMap::<Side, Side>::new(); thresholds.len()];
    for (x, y) in (0..=rows).flat_map(|y| (0..=columns).map(move |x| (x, y))) {
        let nodes = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]];
        let corners = nodes.map(height);
        let [first, end] = [corners.into_iter().fold(f64::MAX, f64::min), corners.into_iter().fold(f64::MIN, f64::max)]
            .map(|height| thresholds.partition_point(|&threshold| threshold < height));
        for level in first..end {
            let above = |corner: usize| corners[corner % 4] > thresholds[level];
            for rise in (0..4).filter(|&corner| !above(corner) && above(corner + 1)) {
                // At a saddle, the mean of the corners says whether the two high ones are joined.
                let joined = corners.iter().sum::<f64>() / 4.0 > thresholds[level];
                let mut falls = (rise + 1..rise + 4).filter(|&corner| above(corner) && !above(corner + 1));
                let fall = if joined { falls.next_back() } else { falls.next() }.unwrap_or(rise);
                steps[level].insert([nodes[rise], nodes[(rise + 1) % 4]], [nodes[(fall + 1) % 4], nodes[fall % 4]]);
            }
        }
    }

    for (level, mut steps) in steps.into_iter().enumerate() {
        let crossing = |[low, high]: Side| {
            let top = grid.center(index(high).unwrap_or(0));
            let share = (height(high) - thresholds[level]) / (height(high) - height(low));
            let bottom = index(low).map_or(top, |index| grid.center(index));
            (map.point([0, 1].map(|axis| top[axis] + share * (bottom[axis] - top[axis]))), height(low).is_infinite())
        };
        let mut path = Path::default();
        while let Some((start, mut side)) = steps.pop_first() {
            let mut ring = vec![crossing(start), crossing(side)];
            while let Some(next) = steps.remove(&side) {
                side = next;
                ring.push(crossing(side));
            }
            if matches!(kind, Contour::Filled { .. }) {
                path.polygon(thinning::polygon(ring.into_iter().map(|(point, _)| point).collect(), frame));
            } else {
                // Lines stop at the edge of the data, where an area would go on along it.
                let mut points =
                    ring.into_iter().map(|(point, on_rim)| if on_rim { Point::new(f64::NAN, f64::NAN) } else { point });
                path.segments.extend(thinning::line(&mut points, frame, pad.density).segments);
            }
        }
        let (color, line) = (Color::Exact(levels.colors[level]), map.style.line);
        // The lowest even level only traces the noise round the minimum.
        let is_floor = level == 0 && map.histogram.levels.is_empty();
        match kind {
            _ if is_floor && !from_lowest => {}
            Contour::Filled { .. } => pad.fill_path(path, FillStyle::solid(color)),
            Contour::Colored => pad.path(path, LineStyle { color, ..line }),
            Contour::Dashed => {
                // ROOT takes the style from the place that the level has among the palette's 255 colours.
                let place = ((level as f64 + 0.99) * 255.0 / thresholds.len() as f64) as i32;
                pad.path(path, LineStyle { dash: (place + 3) % 5 + 1, ..line });
            }
            Contour::Plain => pad.path(path, line),
        }
    }
}
