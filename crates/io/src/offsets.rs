//! Tables of where entries start. The loops have no early exits, so that they are vectorised.

#[inline(never)]
pub fn are_ordered(offsets: &[u32]) -> bool {
    offsets.iter().zip(&offsets[1..]).fold(true, |ordered, (start, end)| ordered & (start <= end))
}

/// Turns offsets in bytes into offsets in items, and says whether they were all whole.
#[inline(never)]
pub fn to_items(offsets: &mut [u32], item_bytes: u32) -> bool {
    let mut remainders = 0;
    if item_bytes.is_power_of_two() {
        for offset in offsets {
            remainders |= *offset & (item_bytes - 1);
            *offset >>= item_bytes.trailing_zeros();
        }
    } else {
        for offset in offsets {
            remainders |= *offset % item_bytes;
            *offset /= item_bytes;
        }
    }
    remainders == 0
}
