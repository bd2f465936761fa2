//! A tree as queries see it, and running those so that they can be stopped.

use std::rc::Rc;

use rootscope_columns::{ChunkCache, Sources, Tree};
use rootscope_io::Document;
use rootscope_query::{Answer, Dataset, Library, Member, Pending, Plan, Query, Rows, Run, Session, Split};

use super::outline::Part;
use super::tree::{state_of, view_of};
use super::{friends, lists};
use crate::library::*;

/// How many entries are searched at a time, so that memory does not grow with the tree.
const STRETCH: usize = 1 << 23;

pub(super) struct Source {
    pub dataset: Dataset,
    /// Those of the chain come first. Each has the weight that holds for it.
    pub parts: Vec<(Rc<Part>, Rc<Tree>)>,
    sources: Sources,
    cache: Rc<ChunkCache>,
}

impl Library for Source {
    fn tree<'a>(&'a self, file: u32, path: &'a str) -> Pending<'a, Rc<Tree>> {
        let found = self.parts.iter().find(|(part, _)| part.number == file && part.key.name == path);
        let missing = || rootscope_query::Error::Refused(format!("The tree {path} is not open"));
        Box::pin(std::future::ready(found.map(|(_, tree)| tree.clone()).ok_or_else(missing)))
    }

    fn object<'a>(&'a self, file: u32, path: &'a str, classes: &'a [&str]) -> Pending<'a, Option<Document>> {
        Box::pin(async move {
            let Some((part, _)) = self.parts.iter().find(|(part, _)| part.number == file) else { return Ok(None) };
            match part.file.key(path).await {
                Ok(key) if classes.contains(&&*key.class_name) => Ok(Some(part.file.read(&key).await?)),
                _ => Ok(None),
            }
        })
    }
}

/// `texts` are the expressions that will be asked of it, which may name graphical cuts.
pub(super) async fn of(c: &mut Machine, tree: Ref, texts: &[&str]) -> Result<Source> {
    let (mut view, state) = (view_of(c, tree).await?, state_of(c, tree)?);
    let is_local = c.get_at::<super::tree::Tree>(tree)?.is_local;
    if is_local {
        view = Vec::from_iter(view.get(state.borrow().current_tree().0).cloned());
    }
    let Some(first) = view.first() else { fail!("The chain {} has no files", objects::name_of(c, tree)?) };
    let (cache, (dataset, parts, sources)) = (first.cache.clone(), Default::default());
    let mut source = Source { dataset, parts, sources, cache };
    let weight = state.borrow().weight;
    source.dataset.members = source.add(&view, weight)?;
    for (alias, friend) in friends::of(c, tree).await? {
        let index = state_of(c, friend)?.borrow().index.as_ref().map(friends::Index::names).unwrap_or_default();
        let members = source.add(&view_of(c, friend).await?, None)?;
        source.dataset.friends.push(rootscope_query::Friend { alias, members, index: Some(index) });
    }
    source.dataset.aliases = state.borrow().aliases.clone();
    let words = texts.iter().flat_map(|text| text.split(|letter: char| !letter.is_alphanumeric() && letter != '_'));
    for word in words.filter(|word| !word.is_empty() && first.tree.find(word).is_none()) {
        source.dataset.aliases.extend(polygon(c, word).await?.map(|formula| (word.into(), formula)));
    }
    source.dataset.list = if is_local { None } else { lists::selection(c, tree)?.map(|list| list.to_vec()) };
    Ok(source)
}

/// The TCutG of a name as an expression.
async fn polygon(c: &mut Machine, name: &str) -> Result<Option<String>> {
    let specials = collections::global_list(c, "Specials")?;
    let Some(cut) = collections::find(c, specials, name)?.filter(|&cut| c.inherits(cut, "TCutG")) else {
        return Ok(None);
    };
    let graph = graphs::graph(c, cut)?;
    let (x, y) = (c.call_method(cut, "GetVarX", &[]).await?, c.call_method(cut, "GetVarY", &[]).await?);
    let (x, y) = (c.text_at(x.pointer())?, c.text_at(y.pointer())?);
    if x.is_empty() || y.is_empty() {
        fail!("The graphical cut {name} does not say which expressions it is about. Call SetVarX and SetVarY");
    }
    let corners = String::from_iter(graph.x.iter().zip(&graph.y).map(|(x, y)| format!(",{x:e},{y:e}")));
    Ok(Some(format!("Inside$({x},{y}{corners})")))
}

/// A query for the arguments that ROOT's methods end in: a number of entries, and the first.
pub(super) fn within(cut: String, count: i64, first: i64) -> Query {
    Query { cut, first: first.max(0) as u64, count: Some(count.max(0) as u64), ..Query::default() }
}

impl Source {
    fn add(&mut self, parts: &[Rc<Part>], weight: Option<f64>) -> Result<Vec<Member>> {
        for part in parts {
            let mut tree = part.tree.clone();
            if let Some(weight) = weight.filter(|&weight| weight != tree.weight) {
                let mut weighted = Tree::new(tree.document().clone(), tree.schema())?;
                weighted.weight = weight;
                tree = weighted.into();
            }
            self.sources = std::mem::take(&mut self.sources).with(part.number, part.file.source().clone());
            self.parts.push((part.clone(), tree));
        }
        let member = |part: &Rc<Part>| Member {
            file: part.number,
            file_name: part.file_name.clone(),
            path: part.key.name.clone(),
            entries: part.tree.entries,
        };
        Ok(parts.iter().map(member).collect())
    }

    pub fn session(&self) -> Session<'_> {
        Session { dataset: &self.dataset, library: self, sources: &self.sources, cache: &self.cache }
    }

    pub async fn run(&self, c: &mut Machine, plan: Plan) -> Result<Answer> {
        let mut run = Run::new(plan);
        while let Some(task) = run.next_task() {
            run.accept(task.execute(&self.sources, &self.cache).await?)?;
            c.pause().await?;
        }
        run.finish().ok_or_else(|| Error::new("The query did not come to its end"))
    }

    /// Gives `take` the entries that have a row which passes the query's cut, a stretch at a time.
    pub async fn passing(
        &self,
        c: &mut Machine,
        query: &Query,
        mut take: impl FnMut(Vec<u64>) -> Result<()>,
    ) -> Result<()> {
        let len = self.dataset.list.as_ref().map_or(self.dataset.entries(), |list| list.len() as u64);
        let end = query.first.saturating_add(query.count.unwrap_or(u64::MAX)).min(len);
        // A cut is checked even if there are no entries.
        for first in (query.first..end.max(query.first.saturating_add(1))).step_by(STRETCH) {
            let query = Query { first, count: Some(end.saturating_sub(first).min(STRETCH as u64)), ..query.clone() };
            let plan = self.session().select(&query, Split::Among(2)).await?;
            take(self.run(c, plan).await?.entries)?;
        }
        Ok(())
    }

    /// All of those at once.
    pub async fn select(&self, c: &mut Machine, query: &Query) -> Result<Vec<u64>> {
        let mut all = Vec::new();
        self.passing(c, query, |more| room(&[all.len() + more.len()]).map(|_| all.extend(more))).await?;
        Ok(all)
    }

    pub async fn rows(
        &self,
        c: &mut Machine,
        expressions: &[&str],
        query: &Query,
        mut take: impl FnMut(&mut Machine, Rows) -> Result<()>,
    ) -> Result<()> {
        let mut outcome = Ok(());
        let step = async |rows| {
            outcome = take(c, rows);
            if outcome.is_ok() {
                outcome = c.pause().await;
            }
            outcome.is_ok()
        };
        self.session().rows(expressions, query, step).await?;
        outcome
    }

    /// All rows at once.
    pub async fn values(&self, c: &mut Machine, expressions: &[&str], query: &Query) -> Result<Rows> {
        let mut all = Rows { values: vec![Vec::new(); expressions.len()], weights: Vec::new() };
        let take = |_: &mut Machine, rows: Rows| {
            room(&[all.weights.len() + rows.weights.len(), expressions.len()])?;
            all.values.iter_mut().zip(rows.values).for_each(|(all, more)| all.extend(more));
            all.weights.extend(rows.weights);
            Ok(())
        };
        self.rows(c, expressions, query, take).await.map(|()| all)
    }
}
