//! Brings the description of a tree into line with the baskets that its file really has.

use std::collections::{HashMap, HashSet};

use rootscope_columns::RawBasket;
use rootscope_io::{ByteRange, Decompressor, Document, Error, Key, Result, Schema, Source, Value, read_contents};
use rootscope_store::{branches_of, has_maximum, list_baskets, raise_maximum};

use super::scan::Basket;

/// The baskets of a branch that are in the file, each with its number of entries.
struct Held {
    branch: Value,
    baskets: Vec<(u64, ByteRange)>,
    /// How many of them the tree lists.
    listed: usize,
}

/// Gives a new description if the tree has more or fewer whole entries than it says, and a notice.
pub(super) async fn mend(
    source: &dyn Source,
    key: &Key,
    schema: &Schema,
    baskets: &[Basket],
) -> Result<(Option<Document>, Option<String>)> {
    match mended(source, key, schema, baskets).await {
        Err(error @ Error::Source(_)) => Err(error),
        // Whatever is wrong with it shows when it is opened.
        outcome => Ok(outcome.unwrap_or_default()),
    }
}

async fn mended(
    source: &dyn Source,
    key: &Key,
    schema: &Schema,
    baskets: &[Basket],
) -> Result<(Option<Document>, Option<String>)> {
    let (record, mut decompressor) = (source.read_one(key.record).await?, Decompressor::default());
    let mut tree = read_contents(key, key.contents(&record, &mut decompressor)?, schema)?;
    let (stated, branches) = (tree.root().get("fEntries").int().unwrap_or(0).max(0) as u64, branches_of(tree.root()));
    let by_place: HashMap<_, _> =
        baskets.iter().map(|basket| ((&*basket.branch, usize::from(basket.number)), basket)).collect();
    // A basket names only its own branch, and not those above it.
    let mut names = HashSet::new();
    let are_names_clear =
        branches.iter().all(|(_, branch)| names.insert(branch.get("fName").text())) && by_place.len() == baskets.len();

    let (mut held, mut lacks_some) = (Vec::new(), false);
    for (_, branch) in &branches {
        let (stored, name) = (RawBasket::all_of(*branch)?, branch.get("fName").text());
        let records =
            stored.iter().map_while(|basket| Some((basket.entries().end - basket.entries().start, basket.record()?)));
        let written = records.clone().count();
        let mut own: Vec<_> = records.take_while(|(_, range)| range.end() <= source.size()).collect();
        let listed = own.len();
        lacks_some |= listed < written;
        if listed == written && are_names_clear {
            own.extend(
                (listed..)
                    .map_while(|number| by_place.get(&(name, number)))
                    .map(|basket| (basket.entries.into(), basket.record)),
            );
        }
        let holds_data = !stored.is_empty() || !own.is_empty() || branch.get("fBranches").items().next().is_none();
        held.extend(holds_data.then(|| Held { branch: branch.value().clone(), baskets: own, listed }));
    }
    let sum = |held: &Held| held.baskets.iter().fold(0u64, |sum, (count, _)| sum.saturating_add(*count));
    let (entries, name) = (held.iter().map(sum).min().unwrap_or(stated), &key.name);
    let has_later = held.iter().map(|held| held.listed).sum::<usize>() < baskets.len();
    let as_saved = has_later.then(|| {
        format!("The tree {name} has the {stated} entries that it was last saved with. Later ones are not whole.")
    });
    if entries <= stated && !lacks_some {
        return Ok((None, as_saved));
    }

    let parents: Vec<_> = branches.iter().map(|(_, branch)| branch.value().clone()).collect();
    parents.iter().for_each(|branch| list_baskets(&mut tree, branch, &[], entries));
    for Held { branch, baskets, listed } in held {
        list_baskets(&mut tree, &branch, &baskets, entries);
        if has_maximum(tree.node(&branch)) {
            for basket in RawBasket::all_of(tree.node(&branch))?.into_iter().skip(listed) {
                let raw = basket.open(
                    tree.node(&branch),
                    source.read_one(basket.record().unwrap_or_default()).await?,
                    &mut decompressor,
                )?;
                if !raise_maximum(&mut tree, &branch, &raw) {
                    return Ok((None, as_saved));
                }
            }
        }
    }
    let root = tree.root().value().clone();
    tree.set(&root, "fEntries", entries);
    tree.set(&root, "fTreeIndex", Value::Null);
    rootscope_io::encode(tree.root(), &key.class_name, 0, &[schema])?;
    let notice = match entries > stated {
        true => {
            format!("The tree {name} was last saved with {stated} entries. With its later baskets it has {entries}.")
        }
        false => format!("Of the {stated} entries of the tree {name}, only the first {entries} are whole."),
    };
    Ok((Some(tree), Some(notice)))
}
