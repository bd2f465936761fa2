//! Takes one member of a ZIP archive. One that is not compressed, as ROOT wants them, is read where it lies.

use std::io::Write;

use flate2::write::DeflateDecoder;
use rootscope_io::{ByteRange, Error, Result, Source, text};
use rootscope_store::{Output, Sink};

use crate::gzip::{SIP_BYTES, check_size};
use crate::{Choice, Chosen, Converted, fault, steps};

/// The end record with the longest comment, and the records of ZIP64 before it.
const TAIL_BYTES: u64 = 22 + 0xffff + 200;
const MAX_LIST_BYTES: u64 = 256 << 20;
const MOST_OFFERED: usize = 1000;
/// Stands for a number that is in the records of ZIP64.
const ELSEWHERE: u64 = 0xffff_ffff;

struct Member {
    name: String,
    is_encrypted: bool,
    method: u64,
    crc: u64,
    /// Its length, its length in the archive, and where its header is.
    numbers: [u64; 3],
}

fn damaged() -> Error {
    Error::Foreign("The ZIP archive is damaged or cut short. Copy or download it again".into())
}

fn number(bytes: &[u8], at: usize, len: usize) -> Result<u64> {
    Ok(bytes.get(at..at + len).ok_or_else(damaged)?.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte)))
}

async fn read(source: &dyn Source, start: u64, len: u64) -> Result<Vec<u8>> {
    let is_within = len <= MAX_LIST_BYTES && start.saturating_add(len) <= source.size();
    if is_within { source.read_one(ByteRange { start, len: len as u32 }).await } else { Err(damaged()) }
}

async fn members(source: &dyn Source) -> Result<Vec<Member>> {
    let tail = read(source, source.size().saturating_sub(TAIL_BYTES), source.size().min(TAIL_BYTES)).await?;
    let end = tail.windows(22).rposition(|record| record.starts_with(b"PK\x05\x06")).ok_or_else(damaged)?;
    let (len, start) = match end.checked_sub(20).filter(|&at| tail[at..].starts_with(b"PK\x06\x07")) {
        Some(locator) => {
            let record = read(source, number(&tail, locator + 8, 8)?, 56).await?;
            (number(&record, 40, 8)?, number(&record, 48, 8)?)
        }
        None => (number(&tail, end + 12, 4)?, number(&tail, end + 16, 4)?),
    };
    let (list, mut members) = (read(source, start, len).await?, Vec::new());
    let mut rest = &list[..];
    while rest.starts_with(b"PK\x01\x02") {
        let [name_len, extra_len, comment_len] =
            [number(rest, 28, 2)?, number(rest, 30, 2)?, number(rest, 32, 2)?].map(|len| len as usize);
        let (entry, after) = rest.split_at_checked(46 + name_len + extra_len + comment_len).ok_or_else(damaged)?;
        let (mut numbers, mut extra) = (
            [number(entry, 24, 4)?, number(entry, 20, 4)?, number(entry, 42, 4)?],
            &entry[46 + name_len..][..extra_len],
        );
        while let [kind_low, kind_high, len_low, len_high, fields @ ..] = extra {
            let wide = numbers.iter_mut().filter(|own| [*kind_low, *kind_high] == [1, 0] && **own == ELSEWHERE);
            for (at, own) in wide.enumerate() {
                *own = number(fields, 8 * at, 8)?;
            }
            extra = fields.get(u16::from_le_bytes([*len_low, *len_high]).into()..).unwrap_or_default();
        }
        let (name, is_encrypted) = (text(&entry[46..][..name_len]), number(entry, 8, 1)? & 1 == 1);
        members.push(Member { name, is_encrypted, method: number(entry, 10, 2)?, crc: number(entry, 16, 4)?, numbers });
        rest = after;
    }
    if !rest.is_empty() {
        return Err(damaged());
    }
    members.retain(|member| !member.name.ends_with('/') && !member.name.starts_with("__MACOSX/"));
    Ok(members)
}

pub(crate) async fn convert(source: &dyn Source, chosen: &Chosen, sink: &dyn Sink) -> Result<Converted> {
    let (members, wanted) = (members(source).await?, chosen.get("member"));
    if members.iter().any(|member| matches!(&*member.name, "[Content_Types].xml" | "META-INF/manifest.xml")) {
        return fault("This is a workbook or another office document. Save its table as CSV, and open that");
    }
    let is_root = |member: &&Member| member.name.to_ascii_lowercase().ends_with(".root");
    let member = match wanted {
        // As in ROOT, a member also goes by its number.
        Some(name) => {
            members.iter().find(|member| member.name == *name).or_else(|| members.get(name.parse::<usize>().ok()?))
        }
        None => members.iter().find(is_root).or(members.first()),
    };
    let Some(member @ Member { name, numbers: [len, stored, header], .. }) = member else {
        let names: Vec<_> = members.iter().take(10).map(|member| &*member.name).collect();
        let first = wanted
            .filter(|_| !names.is_empty())
            .map(|name| format!("has no \"{name}\". It starts with {}", names.join(", ")));
        return fault(format!("The ZIP archive {}", first.unwrap_or("is empty".into())));
    };

    let rivals = if is_root(&member) { members.iter().filter(is_root).count() } else { members.len() };
    let (doubtful, mut converted) = (wanted.is_none() && rivals > 1, Converted::default());
    let offered = members.iter().enumerate().filter(|(at, own)| *at < MOST_OFFERED || own.name == *name);
    let options = offered.map(|(_, own)| (own.name.clone(), own.name.clone())).collect();
    converted.choices.extend((members.len() > 1).then(|| Choice {
        name: "member",
        label: "File in the archive",
        value: name.clone(),
        options,
        doubtful,
    }));
    converted.notices.extend(doubtful.then(|| format!("The archive holds {} files. This is {name}.", members.len())));

    let local = read(source, *header, 30).await?;
    let start = header + 30 + number(&local, 26, 2)? + number(&local, 28, 2)?;
    let range = start..start.saturating_add(*stored);
    match member.method {
        _ if !local.starts_with(b"PK\x03\x04") || range.end > source.size() => return Err(damaged()),
        _ if member.is_encrypted => {
            return fault(format!("{name} needs a password. Unpack the archive, and open the file inside"));
        }
        // Only a part of a ROOT file is ever read, and that has checksums of its own.
        0 if *stored >= 5 && read(source, start, 5).await? == b"root\0" => converted.kept = range,
        0 | 8 => {
            check_size(*len)?;
            unpack(source, range, member, sink).await?;
        }
        _ => {
            return fault(format!(
                "{name} is not compressed with Deflate. Unpack the archive, and open the file inside"
            ));
        }
    }
    Ok(converted)
}

async fn unpack(source: &dyn Source, range: std::ops::Range<u64>, member: &Member, sink: &dyn Sink) -> Result<()> {
    let (mut decoder, mut crc, mut out) = (DeflateDecoder::new(Vec::new()), flate2::Crc::new(), Output::new(sink, 0));
    for step in steps(range) {
        for sip in source.read_one(step).await?.chunks(SIP_BYTES) {
            let plain = match member.method {
                0 => sip.to_vec(),
                _ => decoder
                    .write_all(sip)
                    .and_then(|()| decoder.flush())
                    .map(|()| std::mem::take(decoder.get_mut()))
                    .map_err(|_| damaged())?,
            };
            crc.update(&plain);
            out.push(&plain);
            if out.end() > member.numbers[0] {
                return Err(damaged());
            }
            out.pace().await?;
        }
    }
    if out.end() == member.numbers[0] && u64::from(crc.sum()) == member.crc {
        out.flush().await
    } else {
        Err(damaged())
    }
}
