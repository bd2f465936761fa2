//! Answers with a file, or with the byte ranges of it that were asked for.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use tiny_http::{Header, Response, ResponseBox};

const BOUNDARY: &str = "rootscope-byte-ranges";

/// Ranges of a file, each after some text.
struct Parts {
    file: File,
    rest: VecDeque<(VecDeque<u8>, Range<u64>)>,
}

impl Read for Parts {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.rest.pop_front_if(|(text, range)| text.is_empty() && range.is_empty()).is_some() {}
        match self.rest.front_mut() {
            None => Ok(0),
            Some((text, _)) if !text.is_empty() => text.read(out),
            Some((_, range)) => {
                self.file.seek(SeekFrom::Start(range.start))?;
                (&self.file).take(range.end - range.start).read(out).inspect(|&len| range.start += len as u64)
            }
        }
    }
}

pub fn respond_with(path: &Path, kind: &str, range: Option<&str>) -> io::Result<ResponseBox> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    let described = |part: &Range<u64>| format!("bytes {}-{}/{size}", part.start, part.end - 1);
    let plain = |part| vec![(String::new(), part)];
    let (status, content_range, parts) = match range.and_then(|range| parse(range, size)).as_deref() {
        None => (200, None, plain(0..size)),
        Some([]) => (416, Some(format!("bytes */{size}")), Vec::new()),
        Some([part]) => (206, Some(described(part)), plain(part.clone())),
        Some(parts) => {
            let heading = |part| {
                format!("\r\n--{BOUNDARY}\r\nContent-Type: {kind}\r\nContent-Range: {}\r\n\r\n", described(part))
            };
            let parts = parts.iter().map(|part| (heading(part), part.clone()));
            (206, None, parts.chain([(format!("\r\n--{BOUNDARY}--\r\n"), 0..0)]).collect())
        }
    };
    let kind = if parts.len() > 1 { format!("multipart/byteranges; boundary={BOUNDARY}") } else { kind.into() };
    let headers = [("Content-Type", kind), ("Accept-Ranges", "bytes".into()), ("Cache-Control", "no-cache".into())];
    let headers = headers.into_iter().chain(content_range.map(|range| ("Content-Range", range)));
    let headers = headers.filter_map(|(name, value)| Header::from_bytes(name, value).ok()).collect();
    let len: u64 = parts.iter().map(|(text, part)| text.len() as u64 + part.end - part.start).sum();
    let rest = parts.into_iter().map(|(text, part)| (text.into_bytes().into(), part)).collect();
    let body = io::BufReader::with_capacity(1 << 18, Parts { file, rest });
    Ok(Response::new(status.into(), headers, body, Some(len as usize), None).with_chunked_threshold(usize::MAX).boxed())
}

/// The ranges of a Range header that lie in the file.
fn parse(header: &str, size: u64) -> Option<Vec<Range<u64>>> {
    let range = |text: &str| {
        Some(match text.trim().split_once('-')? {
            ("", suffix) => size.saturating_sub(suffix.parse().ok()?)..size,
            (first, "") => first.parse().ok()?..size,
            (first, last) => first.parse().ok()?..size.min(last.parse::<u64>().ok()?.saturating_add(1)),
        })
    };
    let ranges = header.strip_prefix("bytes=")?.split(',').map(range);
    ranges.filter(|range| !range.as_ref().is_some_and(Range::is_empty)).collect()
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn ranges() {
        assert_eq!(parse("bytes=2-4,7-,-3, 8-99,10-20", 10), Some(vec![2..5, 7..10, 7..10, 8..10]));
        assert_eq!(
            ["bytes=x-", "lines=1-2", "bytes=10-20"].map(|text| parse(text, 10)),
            [None, None, Some(Vec::new())]
        );
    }
}
