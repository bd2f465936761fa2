//! Opens the trees of a dataset, compiles a query against them, and finds the columns that reach across its chains.

use std::ops::Range;
use std::rc::Rc;

use rootscope_columns::{Column, Item, Place, Reading, Tree};
use rootscope_io::{Document, Node};

use crate::compile::{Binder, Known, Wanted};
use crate::dataset::{spans, total};
use crate::{Error, Friend, Member, Session};

/// How often a query is compiled again after learning something from the file.
const MAX_ROUNDS: usize = 100;

/// The main chain or a friend. Names are resolved in its first tree.
pub(crate) struct Table {
    pub alias: String,
    pub members: Vec<Member>,
    pub tree: Rc<Tree>,
    pub index: Vec<String>,
}

/// The columns that a query needs, and the trees of the main chain that it touches.
pub(crate) struct Bound {
    pub columns: Vec<Column>,
    /// The entries and the weight of each.
    pub trees: Vec<(Range<u64>, f64)>,
}

impl Session<'_> {
    /// The object of this name beside the first tree, or at the top of its file.
    async fn neighbour(self, name: &str, classes: &[&str]) -> Result<Option<Document>, Error> {
        let Some(Member { file, path, .. }) = self.dataset.members.first() else { return Ok(None) };
        let beside = format!("{}/{name}", path.rsplit_once('/').map_or("", |(directory, _)| directory));
        match self.library.object(*file, &beside, classes).await? {
            None => self.library.object(*file, name, classes).await,
            found => Ok(found),
        }
    }

    /// Calls `compile` until it has all that it needs from the files, and finds the columns that it used.
    pub(crate) async fn bind(
        self,
        entries: &Range<u64>,
        compile: &mut dyn FnMut(&mut Binder) -> Result<(), Error>,
    ) -> Result<Bound, Error> {
        let mut known = Known::default();
        let tables = self.tables(&mut known).await?;
        known.aliases.extend(self.dataset.aliases.iter().cloned());
        let stored = tables[0].tree.document().root().get("fAliases").items();
        known.aliases.extend(stored.map(|alias| (alias.get("fName").text().into(), alias.get("fTitle").text().into())));
        for _ in 0..MAX_ROUNDS {
            let mut binder = Binder::new(&tables, &known);
            let (outcome, Binder { wanted, unknown, .. }) = (compile(&mut binder), binder);
            let mut has_learned = false;
            for table in &tables {
                has_learned |= table.tree.sample(self.cache, self.sources, table.members[0].file).await?;
            }
            if let Some(name) = unknown.filter(|_| outcome.is_err() && !has_learned) {
                has_learned = self.learn(name, &mut known).await?;
            }
            if !has_learned {
                outcome?;
                return self.columns(&tables, &wanted, entries).await;
            }
        }
        Err(Error::Refused(format!("A query can use at most {MAX_ROUNDS} stored cuts and lists")))
    }

    async fn table(self, alias: &str, members: Vec<Member>, index: Option<Vec<String>>) -> Result<Table, Error> {
        let first = members.first().ok_or_else(|| Error::Refused("A chain needs at least one tree".into()))?;
        let tree = self.library.tree(first.file, &first.path).await?;
        let own = tree.document().root().get("fTreeIndex");
        let stored = ["fMajorName", "fMinorName"].map(|key| own.get(key).text());
        if index.is_none() && !own.is_null() && stored[0].is_empty() {
            return Err(Error::Refused(format!("The index of the friend {alias} cannot be read; name its branches")));
        }
        let index = index
            .unwrap_or_else(|| stored.into_iter().filter(|key| !matches!(*key, "" | "0")).map(String::from).collect());
        if index.len() > 2 {
            return Err(Error::Refused("An index has one or two branches".into()));
        }
        Ok(Table { alias: alias.into(), members, tree, index })
    }

    async fn tables(self, known: &mut Known) -> Result<Vec<Table>, Error> {
        let mut tables = vec![self.table("", self.dataset.members.clone(), Some(Vec::new())).await?];
        for Friend { alias, members, index } in &self.dataset.friends {
            tables.push(self.table(alias, members.clone(), index.clone()).await?);
        }
        let main = tables[0].tree.clone();
        for friend in main.document().root().get("fFriends").items() {
            let [alias, path, file_name] = ["fName", "fTreeName", "fTitle"].map(|member| friend.get(member).text());
            let mut members = Vec::new();
            for member in self.dataset.members.iter().take_while(|_| file_name.is_empty()) {
                let Ok(tree) = self.library.tree(member.file, path).await else { break };
                members.push(Member { path: path.into(), entries: tree.entries, ..member.clone() });
            }
            match tables.iter().any(|table| table.alias == alias) {
                false if members.len() == self.dataset.members.len() => {
                    tables.push(self.table(alias, members, None).await?)
                }
                false => known
                    .absent_friends
                    .push(format!("{path} in {}", if file_name.is_empty() { "the same file" } else { file_name })),
                true => {}
            }
        }
        Ok(tables)
    }

    /// Takes an unknown name for that of a graphical cut or a list of entries, if there is one.
    async fn learn(self, name: String, known: &mut Known) -> Result<bool, Error> {
        let Some(document) = self.neighbour(&name, &["TCutG", "TEntryList", "TEventList"]).await? else {
            return Ok(false);
        };
        match document.root() {
            cut if cut.has("fVarX") => known.aliases.push((name, polygon(cut)?)),
            list => known.lists.push((name, crate::entry_lists::read(list, &self.dataset.members)?)),
        }
        Ok(true)
    }

    async fn columns(self, tables: &[Table], wanted: &[Wanted], entries: &Range<u64>) -> Result<Bound, Error> {
        let key = |table: usize, name: &String| {
            let place = tables[table].tree.resolve(name).ok().flatten();
            let place =
                place.filter(|place| place.shape.levels.is_empty() && matches!(place.shape.item, Item::Number(_)));
            let refusal =
                || format!("The index {name} must be a branch of single numbers, in the tree and in its friend");
            Ok(Wanted { table, place: place.ok_or_else(|| Error::Refused(refusal()))?, reading: Reading::Values })
        };
        let of_table = |table| wanted.iter().filter(move |wanted| wanted.table == table).cloned().collect::<Vec<_>>();
        let Bound { columns, trees } = self.across(&tables[0], &of_table(0), entries).await?;
        let mut by_table = vec![columns.into_iter()];
        for (number, table) in tables.iter().enumerate().skip(1) {
            let (own, len) = (of_table(number), total(&table.members));
            let keys = |side| table.index.iter().map(|name| key(side, name)).collect::<Result<Vec<_>, Error>>();
            let columns = if own.is_empty() {
                Vec::new()
            } else if table.index.is_empty() {
                if len < entries.end {
                    let (alias, all) = (&table.alias, self.dataset.entries());
                    return Err(Error::Refused(format!(
                        "The friend {alias} has only {len} entries, and its tree has {all}"
                    )));
                }
                self.across(table, &own, entries).await?.columns
            } else {
                let main_keys = self.across(&tables[0], &keys(0)?, entries).await?.columns;
                let mut columns = self.across(table, &[keys(number)?, own].concat(), &(0..len)).await?.columns;
                let own = columns.split_off(table.index.len());
                own.into_iter().map(|column| column.joined(main_keys.clone(), columns.clone())).collect()
            };
            by_table.push(columns.into_iter());
        }
        Ok(Bound { columns: wanted.iter().filter_map(|wanted| by_table[wanted.table].next()).collect(), trees })
    }

    /// The place with this path in a later tree of a chain, or why there is none.
    async fn place_in(self, tree: &Tree, member: &Member, path: &str) -> Result<Result<Place, String>, Error> {
        loop {
            let found = tree.resolve(path);
            if !tree.sample(self.cache, self.sources, member.file).await? {
                return Ok(found.and_then(|found| found.ok_or_else(|| format!("it has no branch {path}"))));
            }
        }
    }

    /// Columns of one chain, as far as they hold `entries`. Only one of its trees is held at a time.
    async fn across(self, table: &Table, wanted: &[Wanted], entries: &Range<u64>) -> Result<Bound, Error> {
        let (mut bound, is_one_of_many) = (
            Bound { columns: Vec::new(), trees: Vec::new() },
            self.dataset.members.len() + self.dataset.friends.len() > 1,
        );
        for (position, (member, span)) in spans(&table.members).enumerate() {
            let needed = span.end.min(entries.end).saturating_sub(span.start);
            let is_needed = span.start.max(entries.start) < span.end.min(entries.end);
            if position > 0 && !is_needed {
                continue;
            }
            let tree =
                if position == 0 { table.tree.clone() } else { self.library.tree(member.file, &member.path).await? };
            let refusal = |name: &str, reason: String| match position {
                0 => Error::Refused(format!("Cannot use {name}: {reason}")),
                _ => Error::Refused(format!("{} does not fit its chain: {reason}", member.file_name)),
            };
            for (index, Wanted { place, reading, .. }) in wanted.iter().enumerate() {
                let name = &place.path;
                let found = if position == 0 { Ok(place.clone()) } else { self.place_in(&tree, member, name).await? };
                let column = found
                    .and_then(|place| tree.column(&place, *reading, member.file))
                    .map_err(|reason| refusal(name, reason))?;
                if is_needed && column.entries() < needed {
                    return Err(refusal(
                        name,
                        format!("{name} has only {} of the tree's {} entries", column.entries(), member.entries),
                    ));
                }
                let column = if is_one_of_many { column.in_file(&member.file_name) } else { column };
                match bound.columns.get_mut(index) {
                    Some(earlier) => earlier.append(column, span.start).map_err(|reason| refusal(name, reason))?,
                    None => bound.columns.push(column),
                }
            }
            bound.trees.extend(is_needed.then_some((span, tree.weight)));
        }
        Ok(bound)
    }
}

/// A TCutG as an expression.
fn polygon(cut: Node) -> Result<String, Error> {
    let [name, x, y] = ["fName", "fVarX", "fVarY"].map(|member| cut.get(member).text());
    if x.is_empty() || y.is_empty() {
        return Err(Error::Refused(format!("The graphical cut {name} does not say which expressions it is about")));
    }
    let corners = cut.get("fX").floats().into_iter().zip(cut.get("fY").floats());
    Ok(format!("Inside$({x},{y}{})", corners.map(|(x, y)| format!(",{x:e},{y:e}")).collect::<String>()))
}
