//! Writes the header in front of a record.

use rootscope_io::{Key, put_string};

/// From here on, offsets have 64 bits.
pub(crate) const FAR: u64 = 2_000_000_000;
const VERSION: u16 = 4;
/// A longer title is cut, as ROOT does: the header's length is a signed 16-bit number.
const LONGEST_TITLE: usize = 30_000;
pub(crate) const LONGEST_NAME: usize = 2000;

pub(crate) fn put_offset(offset: u64, wide: bool, out: &mut Vec<u8>) {
    out.extend(&offset.to_be_bytes()[if wide { 0 } else { 4 }..]);
}

/// The header, which is longer only for a basket.
pub(crate) fn header(key: &Key, time: u32) -> Vec<u8> {
    let wide = key.record.start.max(key.directory) > FAR || key.process_offset > 0 || key.class_name == "TBasket";
    let mut out = Vec::from(key.record.len.to_be_bytes());
    out.extend((VERSION + if wide { 1000 } else { 0 }).to_be_bytes());
    out.extend([key.object_len, time].into_iter().flat_map(u32::to_be_bytes));
    out.extend([key.header_len, key.cycle].into_iter().flat_map(u16::to_be_bytes));
    put_offset(key.record.start, wide, &mut out);
    put_offset(key.directory | u64::from(key.process_offset) << 48, wide, &mut out);
    // Old readers know directories only by this name.
    let class = if key.is_directory() { "TDirectory" } else { &key.class_name };
    for text in [class, &key.name, &key.title[..key.title.floor_char_boundary(LONGEST_TITLE)]] {
        put_string(text, &mut out);
    }
    out
}

pub(crate) fn header_len(key: &Key) -> u16 {
    header(key, 0).len() as u16
}
