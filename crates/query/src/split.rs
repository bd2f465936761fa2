//! Cuts ranges of entries into pieces of work, at the ends of baskets.

use std::ops::Range;

use rootscope_columns::Column;

/// A piece costs its stored bytes plus one per entry. Smaller pieces are not worth a request, and larger ones would
/// hold back progress and cancelling, and make memory grow with the file.
const PIECE_COST: Range<u64> = 400_000..3_000_000;

/// While a worker computes on one piece, the bytes of its next are arriving. More would only add requests.
const PIECES_PER_WORKER: u64 = 2;

const SMALL_BASKETS_PER_WORKER: usize = 16;

/// How to cut the entries of a query.
#[derive(Debug, Clone, PartialEq)]
pub enum Split {
    /// Wherever it is fastest for this many workers.
    Among(usize),
    At(Vec<u64>),
}

/// The entries and the stored bytes of each basket of a column.
type Baskets = Vec<(Range<u64>, u64)>;

fn stored(baskets: &Baskets) -> u64 {
    baskets.iter().map(|(_, bytes)| bytes).sum()
}

fn cost(columns: &[Baskets], entries: &Range<u64>) -> u64 {
    columns.iter().map(stored).sum::<u64>().saturating_add(entries.end - entries.start)
}

/// The pieces of each span.
pub(crate) fn pieces(columns: &[Column], spans: &[Range<u64>], split: &Split) -> Vec<Vec<Range<u64>>> {
    let workers = match split {
        Split::Among(workers) => (*workers).max(1),
        Split::At(cuts) => return spans.iter().map(|span| cut_at(span, cuts)).collect(),
    };
    let baskets: Vec<Vec<_>> =
        spans.iter().map(|span| columns.iter().map(|column| column.baskets(span)).collect()).collect();
    let total = baskets.iter().zip(spans).fold(0, |total, (baskets, span)| cost(baskets, span).saturating_add(total));
    let target = (total / (PIECES_PER_WORKER * workers as u64)).clamp(PIECE_COST.start, PIECE_COST.end);
    baskets.iter().zip(spans).map(|(baskets, span)| of_one_tree(baskets, span, target, workers)).collect()
}

fn cut_at(span: &Range<u64>, cuts: &[u64]) -> Vec<Range<u64>> {
    let mut bounds: Vec<_> =
        cuts.iter().copied().filter(|cut| span.contains(cut)).chain([span.start, span.end]).collect();
    bounds.sort_unstable();
    bounds.dedup();
    bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// Pieces end where the baskets of all columns do, which is at the end of a cluster, so that no basket is read twice.
/// Only a cluster far larger than a piece is cut, at the baskets of its heaviest column.
fn of_one_tree(columns: &[Baskets], entries: &Range<u64>, target: u64, workers: usize) -> Vec<Range<u64>> {
    let total = cost(columns, entries);
    let Some(heaviest) = columns.iter().max_by_key(|baskets| stored(baskets)) else {
        let step = target.max(total >> 16);
        let starts = entries.clone().step_by(usize::try_from(step).unwrap_or(usize::MAX));
        return starts.map(|start| start..start.saturating_add(step).min(entries.end)).collect();
    };

    let cost_per_byte = total as f64 / stored(heaviest).max(1) as f64;
    let (mut pieces, mut start, mut bytes) = (Vec::new(), entries.start, 0);
    for (held, size) in heaviest {
        bytes += size;
        let (end, share) = (held.end.min(entries.end), bytes as f64 * cost_per_byte / target as f64);
        let ends_here = |baskets: &Baskets| baskets.binary_search_by_key(&end, |(held, _)| held.end).is_ok();
        if end > start && (end == entries.end || share >= 4.0 || share >= 1.0 && columns.iter().all(ends_here)) {
            pieces.push(start..end);
            (start, bytes) = (end, 0);
        }
    }

    // ROOT enlarges baskets after the first cluster. Until then they are small enough to cut anywhere, so all workers
    // share them: that evens out the load, and each worker's code is optimised before its first large basket.
    let first =
        &heaviest[..pieces.first().map_or(0, |piece| heaviest.partition_point(|(held, _)| held.start < piece.end))];
    if pieces.len() > 1 && first.len() >= SMALL_BASKETS_PER_WORKER * workers {
        let whole = pieces[0].clone();
        let shares = first.chunks(first.len().div_ceil(workers));
        pieces.splice(
            ..1,
            shares.map(|share| share[0].0.start.max(whole.start)..share[share.len() - 1].0.end.min(whole.end)),
        );
    }
    pieces
}
