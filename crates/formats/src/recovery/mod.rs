//! Gives a new index to a ROOT file that was never closed, was cut short, or has lost its own.

mod scan;
mod trees;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use rootscope_io::{Cursor, Error, File, Key, Result, Schema, Source};
use rootscope_store::{Folder, Sink, Writer, known_classes};
use scan::Records;

use crate::Converted;

const MOST_NAMED: usize = 5;

/// Where the records start, and where the header says that they end.
fn extent(head: &[u8]) -> Result<(u64, u64)> {
    let mut cursor = Cursor::new(&head[4..]);
    let (is_wide, begin) = (cursor.u32()? >= 1_000_000, cursor.u32()?);
    Ok((begin.into(), if is_wide { cursor.u64()? } else { cursor.u32()?.into() }))
}

fn listed(names: impl IntoIterator<Item = String>) -> String {
    let names = Vec::from_iter(names);
    let more = if names.len() > MOST_NAMED { format!(" and {} more", names.len() - MOST_NAMED) } else { String::new() };
    names[..names.len().min(MOST_NAMED)].join(", ") + &more
}

pub(crate) async fn convert(source: &Rc<dyn Source>, head: &[u8], sink: &dyn Sink) -> Result<Option<Converted>> {
    let (Ok((begin, end)), size, opened) = (extent(head), source.size(), File::open(source.clone()).await) else {
        return Ok(None);
    };
    let cause = match opened {
        Err(error @ Error::Source(_)) => return Err(error),
        _ if end > size => format!("The file is cut short: it has {size} of its {end} bytes."),
        // What follows a whole file may just be padding.
        Ok(_) if !scan::is_record_at(&**source, end).await? => return Ok(None),
        Ok(_) | Err(Error::NeverClosed) => "The file was never closed, or is still being written.".into(),
        Err(_) => "The file's index is damaged.".into(),
    };
    let Records { mut keys, baskets, info, cut, unread } = scan::records(&**source, begin.min(100)).await?;
    if keys.is_empty() && baskets.is_empty() {
        return Ok(None);
    }
    let infos = match info {
        Some(range) => Schema::infos(&source.read_one(range).await?).ok(),
        None => None,
    };
    let schema = infos.as_ref().map_or_else(|| known_classes().clone(), |infos| Schema::of(infos.root()));

    let (mut writer, mut folders, mut notices) = (Writer::after(sink, size), HashMap::new(), Vec::new());
    let mut by_tree = BTreeMap::<_, Vec<_>>::new();
    // A basket names its tree, but not the directory of that.
    baskets.into_iter().for_each(|basket| by_tree.entry(basket.tree.clone()).or_default().push(basket));
    let is_tree = |key: &Key| schema.inherits(&key.class_name, "TTree");
    let mut homes = HashMap::<_, BTreeSet<_>>::new();
    keys.iter()
        .filter(|key| is_tree(key))
        .for_each(|key| _ = homes.entry(key.name.clone()).or_default().insert(key.directory));
    // A directory's record may have filled a gap before that of its parent.
    let places: HashMap<_, _> =
        keys.iter().filter(|key| key.is_directory()).map(|key| (key.record.start, key.directory)).collect();
    let depth = |key: &Key| std::iter::successors(Some(key.directory), |at| places.get(at).copied()).take(100).count();
    keys.sort_by_cached_key(|key| (depth(key), !key.is_directory(), std::cmp::Reverse(key.cycle)));
    let (mut objects, mut trees) = (0, BTreeSet::new());
    for key in keys {
        let folder = folders.get(&key.directory).copied().unwrap_or(Folder::TOP);
        if key.is_directory() {
            folders.extend(writer.folder(folder, &key.name, &key.title).ok().map(|own| (key.record.start, own)));
            continue;
        }
        objects += 1;
        let place = (key.directory, key.name.clone());
        if is_tree(&key) && trees.insert(place) {
            let baskets = by_tree.remove(&key.name).filter(|_| homes[&key.name].len() == 1).unwrap_or_default();
            let (mended, notice) = trees::mend(&**source, &key, &schema, &baskets).await?;
            notices.extend(notice);
            writer.list(folder, key.clone());
            if let Some(tree) = mended {
                writer
                    .put_referring(folder, &key.name, &key.class_name, tree.root(), &schema, key.process_offset)
                    .await?;
            }
        } else {
            writer.list(folder, key);
        }
    }
    writer.finish_index(info.filter(|_| infos.is_some())).await?;

    let mut summary =
        format!("{cause} Searching it found {objects} whole object{}.", if objects == 1 { "" } else { "s" });
    summary.extend(cut.map(|name| format!(" It ends in the middle of \"{name}\".")));
    summary.extend((unread > 0).then(|| format!(" {unread} of its bytes belong to no record.")));
    summary += " Anything that was written later, or not yet written, is missing.";
    summary.extend(infos.is_none().then_some(" So are its class descriptions: only ROOT's common classes open."));
    notices.truncate(MOST_NAMED);
    notices.insert(0, summary);
    notices.extend((!by_tree.is_empty()).then(|| {
        let names = listed(by_tree.into_keys().map(|name| format!("\"{name}\"")));
        format!("There are baskets of {names}, but no description of the tree, without which they cannot be read.")
    }));
    Ok(Some(Converted { kept: 0..size, notices, choices: Vec::new() }))
}
