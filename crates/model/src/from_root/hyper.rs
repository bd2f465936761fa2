//! Reads THnSparse and THn.

use rootscope_io::Node;

use super::members::{float, int, listed, text, whole};
use super::{Parsed, Reader, axis};
use crate::{Drawable, HyperHistogram};

pub(super) fn read(reader: &mut Reader, node: Node) -> Parsed<Drawable> {
    whole(node)?;
    let mut histogram = HyperHistogram {
        name: text(node, "fName"),
        title: text(node, "fTitle"),
        axes: listed(node.get("fAxes")).map(axis::read).collect::<Parsed<_>>()?,
        bins: Vec::new(),
        sums: Vec::new(),
        squares: Vec::new(),
        entries: float(node, "fEntries", 0.0),
    };
    let sizes: Vec<_> = histogram.axes.iter().map(|axis| axis.bins() + 2).collect();
    if sizes.is_empty() || sizes.len() != int(node, "fNdimensions", 0) as usize || sizes.len() > 1000 {
        return Err("its axes are missing".into());
    }
    let is_sound = match node.has("fBinContent") {
        true => listed(node.get("fBinContent")).all(|chunk| add_chunk(&mut histogram, &sizes, chunk).is_some()),
        false => add_array(&mut histogram, &sizes, node).is_some(),
    };
    if !is_sound || !(histogram.squares.is_empty() || histogram.squares.len() == histogram.sums.len()) {
        return Err("its cells do not match its axes".into());
    }
    reader.numbers += histogram.bins.len();
    Ok(Drawable::Hyper(histogram.into()))
}

/// An array of ROOT's is an object round its numbers, or just those.
fn numbers(array: Node) -> Vec<f64> {
    if array.has("fArray") { array.get("fArray").floats() } else { array.floats() }
}

/// A cell's bins are packed from the lowest bit on, each in as many bits as its axis's number of cells takes.
fn add_chunk(histogram: &mut HyperHistogram, sizes: &[usize], chunk: Node) -> Option<()> {
    whole(chunk).ok()?;
    let bytes: Vec<_> = chunk.get("fCoordinates").floats().into_iter().map(|byte| byte as i32 as u8).collect();
    let stride = Some(int(chunk, "fSingleCoordinateSize", 0) as usize).filter(|&stride| stride > 0)?;
    let (count, squares) = (bytes.len() / stride, numbers(chunk.get("fSumw2")));
    for packed in bytes.chunks_exact(stride) {
        let mut bits = packed.iter().flat_map(|byte| (0..8).map(move |bit| usize::from(byte >> bit & 1)));
        for &size in sizes {
            let bin = (0..=size.ilog2()).try_fold(0, |bin, place| Some(bin | bits.next()? << place))?;
            histogram.bins.push(Some(bin).filter(|&bin| bin < size)? as u32);
        }
    }
    histogram.sums.extend(numbers(chunk.get("fContent")).get(..count)?);
    histogram.squares.extend(squares.get(..if squares.is_empty() { 0 } else { count })?);
    Some(())
}

/// The last axis runs fastest. An array that was never filled is empty.
fn add_array(histogram: &mut HyperHistogram, sizes: &[usize], node: Node) -> Option<()> {
    let [sums, squares] = ["fArray", "fSumw2"]
        .map(|member| whole(node.get(member)).ok().map(|()| node.get(member).get("fData").floats()));
    let (sums, squares, cells) =
        (sums?, squares?, sizes.iter().try_fold(1usize, |cells, &size| cells.checked_mul(size)));
    [&sums, &squares].iter().all(|all| all.is_empty() || Some(all.len()) == cells).then_some(())?;
    for (cell, &sum) in sums
        .iter()
        .enumerate()
        .filter(|&(cell, &sum)| sum != 0.0 || squares.get(cell).is_some_and(|&square| square != 0.0))
    {
        let (start, mut rest) = (histogram.bins.len(), cell);
        for size in sizes.iter().rev() {
            histogram.bins.push((rest % size) as u32);
            rest /= size;
        }
        histogram.bins[start..].reverse();
        histogram.sums.push(sum);
        histogram.squares.extend(squares.get(cell));
    }
    Some(())
}
