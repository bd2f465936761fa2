//! Tracks and hits: TGeoTrack, Eve's tracks and point sets, and lines and markers in three dimensions.

use std::collections::HashSet;

use glam::DVec3;
use rootscope_io::Node;
use serde::Serialize;

use super::{Palette, number};

/// In cm/ns.
const LIGHT: f64 = 29.979_245_8;

/// A track, or a set of hits.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Trail {
    pub name: String,
    pub color: [u8; 3],
    pub is_track: bool,
    /// The x, y and z of each point.
    pub points: Vec<f64>,
    /// When a track is at each point, in ns. Where the file has no times, they follow from its speed, or light's.
    pub times: Vec<f64>,
}

/// All that are in an object, or in the collections within it.
pub fn trails(root: Node, palette: Palette) -> Vec<Trail> {
    let (mut waiting, mut seen, mut found) = (std::collections::VecDeque::from([root]), HashSet::new(), Vec::new());
    while let Some(node) = waiting.pop_front() {
        if !seen.insert(node.id()) {
            continue;
        }
        waiting.extend(node.items().chain(node.get("fTracks").items()));
        let is_timed = node.class() == "TGeoTrack";
        let numbers = node.get(if is_timed { "fPoints" } else { "fP" }).floats();
        let count = match (is_timed, node.get("fN").float().filter(|_| node.has("fOption"))) {
            (true, _) => number(node, "fNpoints") / 4.0,
            (_, Some(count)) => count,
            _ => continue,
        };
        let rows = || numbers.chunks_exact(if is_timed { 4 } else { 3 }).take(count as usize);
        let is_track = node.has("fLineColor");
        let speed = LIGHT * node.get("fBeta").float().filter(|&beta| beta > 0.0).unwrap_or(1.0);
        let times = rows().scan((0.0, None), |(time, last), row| {
            let point = DVec3::from_slice(row);
            *time += last.replace(point).map_or(0.0, |last| point.distance(last) / speed);
            Some(row.get(3).map_or(*time, |seconds| seconds * 1e9))
        });
        let color = node.get(if is_track { "fLineColor" } else { "fMarkerColor" }).int().filter(|&color| color != 0);
        if rows().next().is_some() {
            found.push(Trail {
                name: node.get("fName").text().into(),
                color: color.and_then(palette).unwrap_or([0, 0, 0]),
                is_track,
                points: rows().flat_map(|row| &row[..3]).copied().collect(),
                times: if is_track { times.collect() } else { Vec::new() },
            });
        }
    }
    found
}
