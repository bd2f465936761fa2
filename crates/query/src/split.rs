//! Cuts a range of entries into pieces of work, at the ends of baskets.

use std::ops::Range;

use rootscope_columns::Column;

/// A piece costs its stored bytes plus one per entry. Smaller pieces are not worth a request, and larger ones would
/// hold back progress and cancelling, and make memory grow with the file.
const PIECE_COST: Range<u64> = 400_000..3_000_000;

/// While a worker computes on one piece, the bytes of its next are arriving. More would only add requests.
const PIECES_PER_WORKER: u64 = 2;

const SMALL_BASKETS_PER_WORKER: usize = 16;

/// Pieces end where the baskets of all columns do, which is at the end of a cluster, so that no basket is read twice.
/// Only a cluster far larger than a piece is cut, at the baskets of its heaviest column.
pub(crate) fn pieces(columns: &[Column], entries: &Range<u64>, workers: usize) -> Vec<Range<u64>> {
    let stored = |column: &Column| column.baskets.iter().map(|basket| basket.stored_bytes()).sum::<u64>();
    let total = columns.iter().map(stored).sum::<u64>().saturating_add(entries.end - entries.start);
    let target = (total / (PIECES_PER_WORKER * workers as u64)).clamp(PIECE_COST.start, PIECE_COST.end);
    let Some(heaviest) = columns.iter().max_by_key(|column| stored(column)) else {
        let step = target.max(total >> 16);
        let starts = entries.clone().step_by(usize::try_from(step).unwrap_or(usize::MAX));
        return starts.map(|start| start..start.saturating_add(step).min(entries.end)).collect();
    };

    let cost_per_byte = total as f64 / stored(heaviest).max(1) as f64;
    let (mut pieces, mut start, mut bytes) = (Vec::new(), entries.start, 0);
    for basket in heaviest.baskets_of(entries) {
        bytes += basket.stored_bytes();
        let (end, share) = (basket.entries.end.min(entries.end), bytes as f64 * cost_per_byte / target as f64);
        let ends_here =
            |column: &Column| column.baskets_of(&(end - 1..end)).iter().all(|basket| basket.entries.end == end);
        if end > start && (end == entries.end || share >= 4.0 || share >= 1.0 && columns.iter().all(ends_here)) {
            pieces.push(start..end);
            (start, bytes) = (end, 0);
        }
    }

    // ROOT enlarges baskets after the first cluster. Until then they are small enough to cut anywhere, so all workers
    // share them: that evens out the load, and each worker's code is optimised before its first large basket.
    let first = pieces.first().map_or(&[][..], |piece| heaviest.baskets_of(piece));
    if pieces.len() > 1 && first.len() >= SMALL_BASKETS_PER_WORKER * workers {
        let whole = pieces[0].clone();
        let shares = first.chunks(first.len().div_ceil(workers));
        let ranges = shares
            .map(|share| share[0].entries.start.max(whole.start)..share[share.len() - 1].entries.end.min(whole.end));
        pieces.splice(..1, ranges);
    }
    pieces
}
