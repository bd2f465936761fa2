//! Unpacks a gzip file.

use std::io::Write;

use flate2::write::MultiGzDecoder;
use rootscope_io::{Error, Result, Source};
use rootscope_store::{Output, Sink};

use crate::{Converted, MAX_UNPACKED, fault, steps};

/// Deflate unpacks to a thousand times this at most.
pub(crate) const SIP_BYTES: usize = 16 << 10;

pub(crate) fn check_size(size: u64) -> Result<()> {
    match size {
        ..=MAX_UNPACKED => Ok(()),
        _ => fault(format!(
            "The archive unpacks to more than {} GiB. Unpack it, and open the file inside",
            MAX_UNPACKED >> 30
        )),
    }
}

pub(crate) async fn convert(source: &dyn Source, sink: &dyn Sink) -> Result<Converted> {
    let damaged =
        |error| Error::Foreign(format!("The gzip file is damaged or cut short ({error}). Copy or download it again"));
    let (mut decoder, mut out) = (MultiGzDecoder::new(Vec::new()), Output::new(sink, 0));
    for step in steps(0..source.size()) {
        for sip in source.read_one(step).await?.chunks(SIP_BYTES) {
            decoder.write_all(sip).map_err(damaged)?;
            out.push(&std::mem::take(decoder.get_mut()));
            check_size(out.end())?;
            out.pace().await?;
        }
    }
    out.push(&decoder.finish().map_err(damaged)?);
    out.flush().await.map(|()| Converted::default())
}
