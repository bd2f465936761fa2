//! Executes one task of a round, wherever that is. It opens the task's file, and the first of each chain, in which
//! names are looked up.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use pollster::block_on;
use rootscope_columns::Reading;
use rootscope_query::{Dataset, Library, Member, Session, Split};

use crate::plan::Question;
use crate::rounds::{Context, Opened, Partial, Stage, Task, pack, unpack};
use crate::trees::{Reader, dataset};
use crate::{Error, Fault, Plan, Result, Skipped};

/// Enough for the baskets that straddle the end of a piece. More would only push the work out of the processor's cache.
const CACHE_BYTES: usize = 8 << 20;
/// Gives a file sixteen pieces or more, as far as its clusters allow and each is worth a request.
const FINE: Split = Split::Among(8);

/// A round, as one thread holds it between tasks.
pub(crate) struct Worker {
    context: Context,
    plan: Plan,
    dataset: Dataset,
    reader: Rc<Reader>,
}

thread_local! {
    static LATEST: RefCell<Option<Worker>> = const { RefCell::new(None) };
}

/// Gives the task's partial result. The same task always gives the same, so it may be tried again.
pub fn execute(context: &[u8], task: &[u8]) -> Result<Vec<u8>> {
    let task: Task = unpack(task)?;
    let worker = match LATEST.take() {
        Some(worker) if worker.context.round == task.round => worker,
        earlier => Worker::new(context, earlier)?,
    };
    let partial = worker.execute(&task)?;
    LATEST.set(Some(worker));
    Ok(pack(&partial))
}

impl Worker {
    /// Takes over the open files of an earlier round of the same job.
    pub fn new(context: &[u8], earlier: Option<Self>) -> Result<Self> {
        let context: Context = unpack(context)?;
        let plan = Plan { keeps_rows: context.keeps_rows, ..Plan::from_json(&context.plan)? };
        let reader = earlier.filter(|earlier| earlier.context.job == context.job).map(|earlier| earlier.reader);
        let reader = reader.unwrap_or_else(|| Reader::new(&context.links, CACHE_BYTES).into());
        Ok(Self { dataset: dataset(&plan, &context.links), context, plan, reader })
    }

    pub fn execute(&self, task: &Task) -> Result<Partial> {
        let link = self.context.links.get(task.file as usize).filter(|_| task.round == self.context.round);
        let link = link.ok_or_else(|| Error::request("A task was given the context of another round."))?;
        let is_kept = |file: &u32| {
            let chains = self.dataset.friends.iter().map(|friend| &friend.members).chain([&self.dataset.members]);
            *file == task.file || chains.filter_map(|members| members.first()).any(|first| first.file == *file)
        };
        self.reader
            .used
            .clone()
            .into_inner()
            .into_iter()
            .filter(|file| !is_kept(file))
            .for_each(|file| self.reader.close(file));

        let mut partial = Partial { round: task.round, covered: vec![task.covers.clone()], ..Partial::default() };
        match block_on(self.work(task, &mut partial)) {
            Err(error) if error.kind == Fault::Input => {
                // The fault may lie in another file that the task needs, which is then named.
                let named = self.context.links.iter().filter(|other| error.message.contains(&other.file));
                let is_own = error.message.contains(&link.file) || named.count() == 0;
                if !self.plan.skip_unreadable || !is_own {
                    return Err(if is_own { error.in_file(&link.file) } else { error });
                }
                let cause = error.message.strip_prefix(&format!("{}: ", link.file)).unwrap_or(&error.message).into();
                partial.unreadable.push((task.file, Skipped { file: link.file.clone(), cause }));
            }
            outcome => outcome?,
        }
        Ok(partial)
    }

    async fn compile(&self, session: Session<'_>, entries: &Range<u64>, split: Split) -> Result<rootscope_query::Plan> {
        Ok(match self.plan.question(entries.start, entries.end - entries.start)? {
            Question::Draw(query) => session.draw(&query, None, split).await?,
            Question::Analyze(analysis) => session.analyze(&analysis, split).await?,
        })
    }

    async fn work(&self, task: &Task, partial: &mut Partial) -> Result<()> {
        let Reader { sources, cache, .. } = &*self.reader;
        let session = self.reader.session(&self.dataset);
        let planned = async || {
            let link = &self.context.links[task.file as usize];
            if self.reader.tree(task.file, &link.tree).await?.entries != link.entries {
                return Err(Error::input("The file has changed since the run began."));
            }
            let plan = self.compile(session, &task.covers, FINE).await?;
            match crate::rounds::united(plan.pieces().collect())? {
                covered if covered == [task.covers.clone()] => Ok(plan),
                _ => Err(Error::input("Its baskets do not hold all the entries that the tree has.")),
            }
        };
        match &self.context.stage {
            Stage::Open => partial.opened.push(self.open(task.file).await?),
            Stage::Compile(has_weights) => {
                let plan =
                    self.compile(session, &(0..0), FINE).await.map_err(|error| match &self.dataset.members[..] {
                        [first, _, ..] if error.kind == Fault::Request && error.message.contains("no branch") => {
                            Error::request(format!("{error} Names are looked up in {}.", first.file_name))
                        }
                        _ => error,
                    })?;
                partial.course = Some(plan.course(*has_weights && self.plan.draw.is_some()));
            }
            Stage::Survey(course) => partial.surveys = course.survey(&planned().await?, sources, cache).await?,
            Stage::Follow(course) => {
                partial.course.insert(course.clone()).follow(&planned().await?, sources, cache).await?
            }
            Stage::Fill(course) => partial.sums = course.fill(&planned().await?, sources, cache).await?,
        }
        Ok(())
    }

    async fn open(&self, file: u32) -> Result<Opened> {
        let link = &self.context.links[file as usize];
        let (tree, input) = (self.reader.tree(file, &link.tree).await?, self.reader.input(file)?.whole()?);
        let member = Member { file, file_name: link.file.clone(), path: link.tree.clone(), entries: tree.entries };
        let alone = Dataset { members: vec![member], aliases: self.dataset.aliases.clone(), ..Dataset::default() };
        let all = 0..if link.chain == 0 { tree.entries } else { 0 };
        let cuts = match self.compile(self.reader.session(&alone), &all, FINE).await {
            Ok(plan) => plan.pieces().map(|piece| piece.end).collect(),
            // The query needs friends, or is at fault, which compiling it will tell. Any column's baskets serve then.
            Err(_) => {
                let column = |field| tree.column(&tree.place(field).ok()?, Reading::Values, file).ok();
                let baskets = (0..tree.fields().len()).find_map(column).map(|column| column.baskets(&all));
                baskets.into_iter().flatten().map(|(entries, _)| entries.end).collect()
            }
        };
        let notices = input.notices().iter().map(|notice| format!("{}: {notice}", link.file)).collect();
        Ok(Opened { file, entries: tree.entries, has_weight: tree.weight != 1.0, cuts, notices })
    }
}
