//! What RNTuple does to little-endian numbers of 16, 32 or 64 bits so that they compress well.

/// A split page has the first bytes of all elements, then the second ones, and so on.
pub fn unsplit(stored: &[u8], bits: u16) -> Vec<u8> {
    match bits {
        16 => interleave::<2>(stored),
        32 => interleave::<4>(stored),
        _ => interleave::<8>(stored),
    }
}

/// Signed numbers are stored with their sign in the lowest bit.
pub fn undo_zigzag(bytes: &mut [u8], bits: u16) {
    change_each(bytes, bits, |value| value >> 1 ^ (value & 1).wrapping_neg());
}

/// Offsets are stored as their differences.
pub fn undo_delta(bytes: &mut [u8], bits: u16) {
    let mut sum = 0u64;
    change_each(bytes, bits, |value| {
        sum = sum.wrapping_add(value);
        sum
    });
}

fn change_each(bytes: &mut [u8], bits: u16, how: impl FnMut(u64) -> u64) {
    match bits {
        16 => change::<2>(bytes, how),
        32 => change::<4>(bytes, how),
        _ => change::<8>(bytes, how),
    }
}

#[inline(never)]
fn interleave<const N: usize>(stored: &[u8]) -> Vec<u8> {
    let count = stored.len() / N;
    let planes: [&[u8]; N] = std::array::from_fn(|plane| &stored[plane * count..][..count]);
    (0..count).map(|index| planes.map(|plane| plane[index])).collect::<Vec<_>>().into_flattened()
}

#[inline(never)]
fn change<const N: usize>(bytes: &mut [u8], mut change: impl FnMut(u64) -> u64) {
    for element in bytes.as_chunks_mut::<N>().0 {
        let mut wide = [0; 8];
        wide[..N].copy_from_slice(element);
        element.copy_from_slice(&change(u64::from_le_bytes(wide)).to_le_bytes()[..N]);
    }
}
