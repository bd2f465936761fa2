//! The values of a branch as they are, for a program to make arrays and objects of.

use rootscope_columns::{Chunk, Item, Level, Place, Reading, Shape};

use crate::compile::{self, Binder};
use crate::scan::step;
use crate::{Error, Session};

/// So many entries are given at a time, so that whoever unpacks them is not held for long.
const STEP_ENTRIES: u64 = 50_000;
const MAX_DEPTH: usize = 64;

/// How columns make up the values of a branch.
#[derive(Debug, Clone, PartialEq)]
pub enum Layout {
    Column(usize),
    /// Its strings are objects in JSON.
    Json(usize),
    /// Within `depth` levels of arrays, the members make an object; or in a variant, the one that has a value stands alone.
    Record {
        depth: usize,
        members: Vec<(String, Layout)>,
        is_variant: bool,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub struct Values {
    pub count: u64,
    pub layout: Layout,
    pub columns: Vec<(Shape, Chunk)>,
}

impl Session<'_> {
    /// The values from the entry `first` on: `count` of them, or fewer if that would be much.
    pub async fn array(self, name: &str, first: u64, count: u64) -> Result<Values, Error> {
        let mut selection = self.dataset.selection(first, Some(count.min(STEP_ENTRIES)));
        let start = selection.range.start;
        let tree = crate::dataset::spans(&self.dataset.members).find(|(_, span)| span.contains(&start));
        selection.range.end = tree.map_or(start, |(_, span)| span.end.min(selection.range.end));

        let mut layout = Layout::Column(0);
        let mut compile = |binder: &mut Binder| {
            let tree = &binder.tables[0].tree;
            let name = tree.find_branch(name).map_or(name, |field| &tree.fields()[field].path);
            let compile::Item::Stored(stored) = binder.resolve(name, &[]).map_err(Error::Refused)? else {
                return Err(Error::Refused(format!("{name} is a friend; name one of its branches")));
            };
            layout = describe(binder, stored.table, &stored.place, 0)
                .map_err(|reason| Error::Refused(format!("Cannot read {name}: {reason}")))?;
            Ok(())
        };
        let columns = self.bind(&selection.range, &mut compile).await?.columns;
        // Large entries come in smaller steps.
        let (mut entries, mut span) = (selection.range.clone(), STEP_ENTRIES);
        while span > 1 && step(&columns, start, span, entries.end).1 > 16 << 20 {
            span /= 4;
            entries = step(&columns, start, span.max(1), entries.end).0;
        }
        let ranges = match selection.list_within(&entries) {
            Some(list) => list.iter().map(|&entry| entry..entry + 1).collect(),
            None => vec![entries.clone()],
        };
        let loaded = if entries.is_empty() {
            vec![Default::default(); columns.len()]
        } else {
            self.cache.load(self.sources, &columns, &entries).await?
        };
        let gathered = columns.into_iter().zip(loaded).map(|(column, loaded)| {
            // The trees of a chain may differ in the width of their numbers.
            let mut shape = column.shape;
            if let (Item::Number(number), false) = (&mut shape.item, entries.is_empty()) {
                *number = loaded.holding(start).1.values.number_type();
            }
            Ok((shape.clone(), loaded.gather(&shape, &ranges)?))
        });
        Ok(Values {
            count: ranges.iter().map(|range| range.end - range.start).sum(),
            layout,
            columns: gathered.collect::<Result<_, Error>>()?,
        })
    }
}

pub(crate) fn describe(binder: &mut Binder, table: usize, place: &Place, nesting: usize) -> Result<Layout, String> {
    let (tree, is_joined) = (&binder.tables[table].tree, !binder.tables[table].index.is_empty());
    let names = if tree.is_whole(place) { Vec::new() } else { tree.members(place) };
    match place.shape.item {
        Item::Object if tree.is_whole(place) => return Ok(Layout::Json(binder.column(table, place, Reading::Json))),
        Item::Object
            if !names.is_empty() || place.shape.levels.iter().all(|level| matches!(level, Level::Fixed(_))) => {}
        _ => return Ok(Layout::Column(binder.column(table, place, Reading::Values))),
    }
    let mut members = Vec::new();
    for name in names {
        let member = tree.member(place, &name).map_err(|reason| format!("in its member {name}, {reason}"))?;
        let member = member.filter(|_| nesting < MAX_DEPTH).ok_or("its members nest too deeply")?;
        members.push((name, describe(binder, table, &member, nesting + 1)?));
    }
    Ok(Layout::Record {
        depth: place.shape.levels.len() + usize::from(is_joined),
        members,
        is_variant: tree.is_variant(place),
    })
}
