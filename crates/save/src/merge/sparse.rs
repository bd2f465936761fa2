//! Adds histograms of many dimensions, which must have the same bins.

use std::collections::HashMap;

use rootscope_io::{Node, Numbers, Schema, Value};
use rootscope_model::Drawable;

use super::histograms::{has_same_bins, like};
use super::objects::{Outcome, Sum};

const SUMS: [&str; 5] = ["fEntries", "fTsumw", "fTsumw2", "fTsumwx", "fTsumwx2"];

/// ROOT has -1 for this sum where it does not keep the squares of weights.
fn is_weighted(node: Node) -> bool {
    node.get("fTsumw2").float().is_some_and(|sum| sum >= 0.0)
}

impl Sum {
    /// Checks the bins, adds the totals, and tells whether the sum keeps the squares of weights.
    fn totals(&mut self, own: &Value, other: Node, schema: &Schema) -> Result<bool, String> {
        let node = self.document.node(own);
        let typed = |node, schema| Drawable::from_root(node, schema).map_err(|error| error.to_string());
        let (Drawable::Hyper(a), Drawable::Hyper(b)) = (typed(node, &self.schema)?, typed(other, schema)?) else {
            return Err("it is no histogram".into());
        };
        if a.axes.len() != b.axes.len()
            || !a.axes.iter().zip(&b.axes).all(|(a, b)| has_same_bins(a, b) && a.labels == b.labels)
        {
            return Err("their bins differ".into());
        }
        let weighted = [node, other].map(is_weighted);
        // Without weights, the sums are those of the entries.
        let totals = ["fTsumw", "fTsumw2"].map(|member| {
            let each = [node, other]
                .map(|own| own.get(if is_weighted(own) { member } else { "fEntries" }).float().unwrap_or(0.0));
            (member, each[0] + each[1])
        });
        self.add_members(own, other, if weighted == [false; 2] { &SUMS[..1] } else { &SUMS })?;
        totals
            .into_iter()
            .filter(|_| weighted != [false; 2])
            .for_each(|(member, sum)| self.document.set(own, member, sum));
        Ok(weighted != [false; 2])
    }

    pub(super) fn dense(&mut self, own: &Value, other: Node, schema: &Schema) -> Outcome {
        let node = self.document.node(own);
        // An array is empty until something is put into it.
        let [a, b] = [node, other].map(|own| {
            ["fArray", if is_weighted(own) { "fSumw2" } else { "fArray" }]
                .map(|member| own.get(member).get("fData").floats())
        });
        let arrays = ["fArray", "fSumw2"].map(|member| node.get(member).value().clone());
        if !node.get("fArray").has("fData") || !other.get("fArray").has("fData") {
            return Err("it was written by a version of ROOT that is too old for this".into());
        }
        let count = 1 + usize::from(self.totals(own, other, schema)?);
        for ((array, a), b) in arrays.iter().zip(a).zip(b).take(count) {
            let sums = (0..a.len().max(b.len())).map(|at| a.get(at).unwrap_or(&0.0) + b.get(at).unwrap_or(&0.0));
            self.document.set(array, "fData", Vec::from_iter(sums));
        }
        Ok(())
    }

    /// The bins that are filled lie in chunks, each with its packed coordinates.
    pub(super) fn sparse(&mut self, own: &Value, other: Node, schema: &Schema) -> Outcome {
        let (node, mut places, mut bins) = (self.document.node(own), HashMap::new(), Vec::<(Vec<u8>, [f64; 2])>::new());
        let mut chunks = [node, other]
            .into_iter()
            .flat_map(|own| own.get("fBinContent").items())
            .filter(|chunk| !chunk.is_null())
            .peekable();
        let first = chunks.peek().map(|chunk| {
            (
                chunk.get("fSingleCoordinateSize").int().unwrap_or(1).max(1) as usize,
                chunk.get("fContent").numbers().map(Numbers::number_type),
            )
        });
        let (width, number) = first.unwrap_or((1, None));
        for chunk in chunks {
            let (contents, squares) = (chunk.get("fContent").floats(), chunk.get("fSumw2").floats());
            let coordinates = chunk.get("fCoordinates").numbers().map_or(&[][..], Numbers::as_bytes);
            for (at, (place, content)) in coordinates.chunks_exact(width).zip(contents).enumerate() {
                let bin = *places.entry(place).or_insert(bins.len());
                bins.extend((bin == bins.len()).then(|| (place.to_vec(), [0.0; 2])));
                bins[bin].1 = [bins[bin].1[0] + content, bins[bin].1[1] + squares.get(at).copied().unwrap_or(content)];
            }
        }
        let (size, list) = (
            node.get("fChunkSize").int().unwrap_or(1).clamp(1, 1 << 24) as usize,
            node.get("fBinContent").value().clone(),
        );
        let (is_weighted, mut chunks) = (self.totals(own, other, schema)?, Vec::new());
        for some in bins.chunks(size) {
            let column = |at: usize| {
                Vec::from_iter(some.iter().map(|(_, sums)| sums[at]).chain(std::iter::repeat(0.0)).take(size))
            };
            chunks.push(self.document.add(
                "THnSparseArrayChunk",
                vec![
                    ("fSingleCoordinateSize", width.into()),
                    ("fCoordinatesSize", (width * some.len()).into()),
                    ("fCoordinates", Numbers::U8(some.iter().flat_map(|(place, _)| place.clone()).collect()).into()),
                    ("fContent", like(number, column(0)).into()),
                    ("fSumw2", if is_weighted { column(1).into() } else { Value::Null }),
                ],
            ));
        }
        self.document.set(&list, "arr", chunks);
        self.document.set(own, "fFilledBins", bins.len());
        Ok(())
    }
}
