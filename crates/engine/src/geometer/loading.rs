//! Reads geometries, tracks and hits from their files.

use std::rc::Rc;

use rootscope_columns::Sources;
use rootscope_geometry::{Geometry, Included, Palette, Trail, included_by, trails};
use rootscope_io::{ByteRange, Document, File, GDML_CLASS, Source};

use crate::Error;

/// Of a GDML file, or one that it includes. Its parsed form takes several times as much.
const MAX_TEXT_BYTES: u64 = 300_000_000;
const MAX_CLAIM: usize = 256 << 20;
const EVENT_CLASSES: [&str; 6] = ["TCollection", "TList", "TObjArray", "TPolyLine3D", "TPolyMarker3D", "TGeoTrack"];

async fn whole(source: &dyn Source) -> Result<Vec<u8>, Error> {
    if source.size() > MAX_TEXT_BYTES {
        return Err(Error::Geometry(format!("A GDML file can have at most {} MB.", MAX_TEXT_BYTES / 1_000_000)));
    }
    Ok(source.read_checked(&[ByteRange { start: 0, len: source.size() as u32 }]).await?.swap_remove(0))
}

pub(super) async fn geometry(
    sources: &Sources,
    id: u32,
    path: &str,
    others: &[(u32, String)],
    palette: Palette,
) -> Result<(Geometry, Document), Error> {
    let file = File::open(sources.get(id)?.clone()).await?;
    let key = file.key(path).await?;
    if key.class_name != GDML_CLASS {
        // WebAssembly's memory grows slowly in small steps, so the room that parsing takes is claimed in one.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(
            (key.object_len as usize).saturating_mul(7).min(MAX_CLAIM),
        )));
        let document = file.read(&key).await?;
        return Ok((Geometry::from_root(document.root(), file.schema(), palette)?, document));
    }
    // Of the files that were opened with it, only those that are named are read.
    let (text, mut included, mut unread) = (whole(&**file.source()).await?, Vec::<Included>::new(), others.to_vec());
    let mut searched = 0;
    while searched <= included.len() {
        let within = searched.checked_sub(1).map_or(&text, |earlier| &included[earlier].1);
        for (id, name) in unread.extract_if(.., |other| included_by(within, &other.1)).collect::<Vec<_>>() {
            included.push((name, whole(&**sources.get(id)?).await?));
        }
        searched += 1;
    }
    Ok((Geometry::from_gdml(&text, &included)?, Document::default()))
}

pub(super) async fn event(source: &Rc<dyn Source>, path: &str, palette: Palette) -> Result<Vec<Trail>, Error> {
    let file = File::open(source.clone()).await?;
    let mut keys =
        if path.is_empty() { file.directory("").await?.keys().to_vec() } else { vec![file.key(path).await?] };
    let all = keys.clone();
    keys.retain(|key| {
        let is_latest = !all.iter().any(|other| other.name == key.name && other.cycle > key.cycle);
        let may_hold =
            |class: &&str| file.schema().inherits(&key.class_name, class) || key.class_name.starts_with("TEve");
        !path.is_empty() || (EVENT_CLASSES.iter().any(may_hold) && is_latest)
    });
    let mut found = Vec::new();
    for key in keys {
        found.extend(trails(file.read(&key).await?.root(), palette));
    }
    let place = if path.is_empty() { "The file" } else { path };
    if found.is_empty() { Err(Error::Geometry(format!("{place} holds no tracks or hits."))) } else { Ok(found) }
}
