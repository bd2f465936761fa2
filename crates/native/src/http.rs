//! Reads a URL by byte ranges, or whole if its server has none.

use std::io::Read;
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use rootscope_io::{ByteRange, Error, Result};
use ureq::http::Response;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body};

use crate::bytes::Bytes;

/// The first request asks for this much, which is all of a small file.
const HEAD_BYTES: u64 = 128 << 10;
/// Ranges with less than this between them are asked for as one.
const GAP_BYTES: u64 = 64 << 10;
const REQUESTS_AT_ONCE: usize = 6;
/// Of a file that has to be held in memory.
const MOST_WHOLE_BYTES: u64 = 4 << 30;

static AGENT: LazyLock<Agent> = LazyLock::new(|| {
    #[expect(
        deprecated,
        reason = "it lacks post-quantum ciphers, but the provider that has them takes minutes to build"
    )]
    let ciphers = rustls::crypto::ring::default_provider().into();
    let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).unversioned_rustls_crypto_provider(ciphers);
    Agent::config_builder()
        .http_status_as_error(false)
        .tls_config(tls.build())
        .user_agent(concat!("rootscope/", env!("CARGO_PKG_VERSION")))
        .timeout_connect(Some(Duration::from_secs(20)))
        .timeout_per_read(Some(Duration::from_secs(60)))
        .max_idle_connections(64)
        .max_idle_connections_per_host(64)
        .build()
        .into()
});

struct Remote {
    url: String,
    size: u64,
    /// Tells whether the file is still the same.
    tag: Option<String>,
    head: Vec<u8>,
}

fn fail<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::Source(cause.into()))
}

fn get(url: &str, start: u64, end: u64) -> Result<Response<Body>> {
    let send = || AGENT.get(url).header("Range", format!("bytes={start}-{}", end - 1)).call();
    // A server may close a connection that was kept for later just as it is used again.
    let response = send().or_else(|error| if matches!(error, ureq::Error::Io(_)) { send() } else { Err(error) });
    match response.or_else(|error| fail(format!("The server cannot be reached: {error}.")))? {
        response if response.status() == 416 && start == 0 => Err(Error::Empty),
        response if !response.status().is_success() => fail(format!("The server answered {}.", response.status())),
        response => Ok(response),
    }
}

fn header(response: &Response<Body>, name: &str) -> Option<String> {
    Some(response.headers().get(name)?.to_str().ok()?.into())
}

/// The first byte of a partial answer, and the size of its file.
fn placed(response: &Response<Body>) -> Option<(u64, u64)> {
    let text = header(response, "Content-Range").filter(|_| response.status() == 206)?;
    let (range, size) = text.strip_prefix("bytes ")?.split_once('/')?;
    Some((range.split_once('-')?.0.parse().ok()?, size.parse().ok()?))
}

fn body(response: Response<Body>, most: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match response.into_body().into_reader().take(most + 1).read_to_end(&mut bytes) {
        Ok(len) if len as u64 > most => {
            fail(format!("The server ignores byte ranges, and sends more than {most} bytes."))
        }
        Ok(_) => Ok(bytes),
        Err(error) => fail(format!("The download broke off: {error}.")),
    }
}

pub(crate) fn open(url: &str) -> Result<Arc<dyn Bytes>> {
    let url = url.replace(' ', "%20");
    let response = get(&url, 0, HEAD_BYTES)?;
    match placed(&response) {
        Some((0, size)) => {
            Ok(Arc::new(Remote { url, size, tag: header(&response, "ETag"), head: body(response, HEAD_BYTES)? }))
        }
        None if response.status() != 206 => Ok(Arc::new(body(response, MOST_WHOLE_BYTES)?)),
        _ => fail("The server does not say which bytes it sends, or how many the file has."),
    }
}

impl Remote {
    fn fetch(&self, &(start, end): &(u64, u64)) -> Result<Vec<u8>> {
        if let Some(known) = self.head.get(start as usize..end as usize) {
            return Ok(known.to_vec());
        }
        let response = get(&self.url, start, end)?;
        if placed(&response) != Some((start, self.size)) || header(&response, "ETag") != self.tag {
            return fail("The file has changed on its server since it was opened.");
        }
        match body(response, end - start)? {
            bytes if bytes.len() as u64 == end - start => Ok(bytes),
            _ => fail("The server sent fewer bytes than were asked for."),
        }
    }
}

impl Bytes for Remote {
    fn size(&self) -> u64 {
        self.size
    }

    fn read(&self, ranges: &[ByteRange]) -> Result<Vec<Vec<u8>>> {
        let mut spans: Vec<_> =
            ranges.iter().filter(|range| range.len > 0).map(|range| (range.start, range.end())).collect();
        spans.sort_unstable();
        spans.dedup_by(|next, last| {
            let is_near = next.0 <= last.1 + GAP_BYTES;
            last.1 = if is_near { last.1.max(next.1) } else { last.1 };
            is_near
        });
        let fetch = |some: &[(u64, u64)]| some.iter().map(|span| self.fetch(span)).collect::<Result<Vec<_>>>();
        let shares = thread::scope(|scope| {
            let shares = spans.chunks(spans.len().div_ceil(REQUESTS_AT_ONCE).max(1));
            let running: Vec<_> = shares.map(|some| scope.spawn(move || fetch(some))).collect();
            running
                .into_iter()
                .map(|thread| thread.join().unwrap_or_else(|_| fail("A request failed.")))
                .collect::<Result<Vec<_>>>()
        })?;
        let fetched: Vec<_> = shares.into_iter().flatten().collect();
        let cut = |range: &ByteRange| {
            let at = spans.partition_point(|span| span.0 <= range.start) - 1;
            fetched[at][(range.start - spans[at].0) as usize..][..range.len as usize].to_vec()
        };
        Ok(ranges.iter().map(|range| if range.len == 0 { Vec::new() } else { cut(range) }).collect())
    }
}
