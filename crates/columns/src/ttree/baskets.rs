//! Lists a branch's baskets: those in records of their own, and those saved inside the tree.

use rootscope_io::{ByteRange, Node, Numbers};

use crate::Basket;
use crate::column::Storage;

pub(super) fn list(branch: Node) -> Result<Vec<Basket>, String> {
    if !branch.get("fFileName").text().is_empty() {
        return Err(format!("its data is in another file, {}", branch.get("fFileName").text()));
    }
    let damaged = || "its list of baskets is damaged".to_owned();
    let at = |member: &str, index| u64::try_from(branch.get(member).numbers()?.get(index)?.int()?).ok();
    let count = |member| branch.get(member).int().and_then(|count| u64::try_from(count).ok()).ok_or_else(damaged);
    let (written, total) = (count("fWriteBasket")? as usize, count("fEntries")?);
    let inside: Vec<_> = branch.get("fBaskets").items().collect();

    // The basket after the written ones is the one that was still being filled.
    let mut baskets = Vec::<Basket>::new();
    for index in 0..=written {
        let first = baskets.last().map_or(0, |basket| basket.entries.end);
        let (entries, storage) = match (at("fBasketSeek", index), inside.get(index).copied().and_then(embedded)) {
            (Some(start @ 1..), _) if index < written => {
                let len = at("fBasketBytes", index).and_then(|len| len.try_into().ok()).ok_or_else(damaged)?;
                // Some writers leave the end of the last basket out.
                let end =
                    at("fBasketEntry", index + 1).filter(|&end| end > first || index + 1 < written).unwrap_or(total);
                (end.checked_sub(first).ok_or_else(damaged)?, Storage::Record(ByteRange { start, len }))
            }
            (_, Some(found)) => found,
            _ if index == written => break,
            _ => return Err(damaged()),
        };
        if entries > 0 {
            baskets.push(Basket { entries: first..first.checked_add(entries).ok_or_else(damaged)?, storage });
        }
    }
    Ok(baskets)
}

/// The number of entries in a basket inside the tree, and its data. Offsets there count the room left for a key.
fn embedded(basket: Node) -> Option<(u64, Storage)> {
    let Some(Numbers::U8(buffer)) = basket.get("fBuffer").numbers() else { return None };
    let (key_len, entries) = (basket.get("fKeylen").int()? as u32, basket.get("fNevBuf").int()? as usize);
    let starts =
        basket.get("fEntryOffset").floats().iter().take(entries).map(|&at| (at as u32).wrapping_sub(key_len)).collect();
    Some((entries as u64, Storage::Embedded { data: buffer.get(key_len as usize..)?.to_vec(), starts }))
}
