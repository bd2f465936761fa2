//! RNTuple, format 1.0: its fields as columns.

mod clusters;
mod coding;
mod envelope;
mod fields;
mod header;
mod read;

pub(crate) use clusters::{Clusters, Share};
use envelope::{Envelope, Link};
pub(crate) use fields::{Origin, Packing};
pub(crate) use read::Reader;
use rootscope_io::{ByteRange, Cursor, Decompressor, Error, Key, Result, Source};

use crate::Field;

const HEADER: u16 = 1;
const FOOTER: u16 = 2;
const PAGE_LIST: u16 = 3;

/// Reads all of an RNTuple but its pages.
pub(crate) async fn describe(source: &dyn Source, key: &Key) -> Result<(Vec<Field>, Clusters)> {
    let record = source.read_checked(&[key.record]).await?;
    let links = anchor(key.contents(&record[0], &mut Decompressor::default())?)?;
    let stored = source.read_checked(&links.map(|link| link.range)).await?;
    let (header, footer) =
        (Envelope::open(&stored[0], links[0], HEADER)?, Envelope::open(&stored[1], links[1], FOOTER)?);

    let (mut input, mut schema) = (header.contents(), header::Schema::default());
    input.features()?;
    let (_name, _description, _writer) = (input.string()?, input.string()?, input.string()?);
    schema.extend(&mut input)?;

    let mut input = footer.contents();
    input.features()?;
    input.belongs_to(&header)?;
    let mut extension = input.frame()?.0;
    if !extension.is_empty() {
        schema.extend(&mut extension)?;
    }
    let page_list = |mut group: envelope::Input| {
        let (_first_entry, _entries, _clusters) = (group.u64()?, group.u64()?, group.u32()?);
        Ok(Link { len: group.u64()?, range: group.locator()? })
    };
    let links = input.records()?.into_iter().map(page_list).collect::<Result<Vec<_>>>()?;

    let mut clusters = Clusters::new(&schema);
    let ranges: Vec<_> = links.iter().map(|link| link.range).collect();
    for (stored, link) in source.read_checked(&ranges).await?.iter().zip(links) {
        let list = Envelope::open(stored, link, PAGE_LIST)?;
        let mut input = list.contents();
        input.belongs_to(&header)?;
        clusters.add_group(&mut input)?;
    }
    Ok((fields::list(&schema, &clusters), clusters))
}

/// The places of the header and the footer. Unlike all else in an RNTuple, the anchor is big-endian.
fn anchor(bytes: &[u8]) -> Result<[Link; 2]> {
    let mut cursor = Cursor::new(bytes);
    let (len, _version) = (cursor.u32()? & 0x3fff_ffff, cursor.u16()?);
    let fields = cursor.take((len as usize).saturating_sub(2))?;
    if !envelope::matches_checksum(fields, cursor.u64()?) {
        return Err(Error::malformed("its anchor fails its checksum"));
    }
    let mut cursor = Cursor::new(fields);
    let (epoch, _rest_of_version) = (cursor.u16()?, cursor.take(6)?);
    if epoch != 1 {
        return Err(Error::Source(format!("This RNTuple has format {epoch}. Only format 1 can be read.")));
    }
    let mut link = || {
        let (start, len) = (cursor.u64()?, cursor.u64()?);
        Ok(Link { range: ByteRange { start, len: envelope::small(len)? }, len: cursor.u64()? })
    };
    Ok([link()?, link()?])
}
