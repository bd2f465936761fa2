//! Cuts a TrueType font down to some characters, for an SVG file to carry.

use std::collections::{BTreeMap, BTreeSet};

use ttf_parser::{Face, RawFace, Tag};

fn words(numbers: impl IntoIterator<Item = u32>) -> Vec<u8> {
    numbers.into_iter().flat_map(u32::to_be_bytes).collect()
}

/// The subsetter is for PDF, and drops two tables that browsers insist on: `cmap` and `OS/2`.
pub(crate) fn subset(file: &[u8], characters: BTreeSet<char>) -> Option<Vec<u8>> {
    let (face, mut glyphs) = (Face::parse(file, 0).ok()?, subsetter::GlyphRemapper::new());
    let group = |character: char| {
        Some([character.into(), character.into(), glyphs.remap(face.glyph_index(character)?.0).into()])
    };
    let groups: Vec<[u32; 3]> = characters.into_iter().filter_map(group).collect();
    // One subtable, for Windows and all of Unicode, in format 12.
    let count = groups.len() as u32;
    let cmap = words([1, 3 << 16 | 10, 12, 12 << 16, 16 + 12 * count, 0, count].into_iter().chain(groups.concat()));

    let small = subsetter::subset(file, 0, &glyphs).ok()?;
    let kept = RawFace::parse(&small, 0).ok()?;
    let mut tables: BTreeMap<_, _> =
        kept.table_records.into_iter().filter_map(|record| Some((record.tag.0, kept.table(record.tag)?))).collect();
    let [cmap_tag, metrics_tag] = [b"cmap", b"OS/2"].map(Tag::from_bytes);
    tables.extend([(cmap_tag.0, &cmap[..]), (metrics_tag.0, face.raw_face().table(metrics_tag)?)]);

    let (count, mut body) = (tables.len() as u32, Vec::new());
    let search = 16 << count.ilog2();
    let mut head = words([1 << 16, count << 16 | search, count.ilog2() << 16 | (16 * count - search)]);
    for (tag, table) in tables {
        let start = body.len();
        body.extend_from_slice(table);
        body.resize(body.len().next_multiple_of(4), 0);
        let sum =
            body[start..].as_chunks().0.iter().fold(0, |sum: u32, word| sum.wrapping_add(u32::from_be_bytes(*word)));
        head.extend(words([tag, sum, 12 + 16 * count + start as u32, table.len() as u32]));
    }
    Some([head, body].concat())
}
