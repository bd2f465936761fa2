//! Runs queries on fixtures, as a pool of workers would.
#![allow(dead_code, reason = "each test program uses a part")]

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use rootscope_columns::{ChunkCache, Sources, Tree};
use rootscope_fixtures::{assert_close, block_on, floats, open, source};
use rootscope_io::{Document, File, Source};
use rootscope_query::{
    Answer, Dataset, Error, Library, Member, Outcome, Pending, Plan, Query, Run, Scan, Session, Split,
};
use serde_json::Value;

pub struct Bench {
    pub dataset: Dataset,
    pub sources: Sources,
    pub cache: ChunkCache,
    pub trees: RefCell<HashMap<(u32, String), Rc<Tree>>>,
    files: Vec<File>,
}

impl Library for Bench {
    fn tree<'a>(&'a self, file: u32, path: &'a str) -> Pending<'a, Rc<Tree>> {
        Box::pin(async move {
            let (place, file) = ((file, path.to_owned()), &self.files[file as usize]);
            if !self.trees.borrow().contains_key(&place) {
                let tree = Tree::open(file, &file.key(path).await?).await?;
                self.trees.borrow_mut().insert(place.clone(), tree.into());
            }
            Ok(self.trees.borrow()[&place].clone())
        })
    }

    fn object<'a>(&'a self, file: u32, path: &'a str, classes: &'a [&str]) -> Pending<'a, Option<Document>> {
        Box::pin(async move {
            let file = &self.files[file as usize];
            match file.key(path).await {
                Ok(key) if classes.contains(&&*key.class_name) => Ok(Some(file.read(&key).await?)),
                _ => Ok(None),
            }
        })
    }
}

pub fn query(expression: &str, cut: &str) -> Query {
    Query { expression: expression.into(), cut: cut.into(), ..Query::default() }
}

impl Bench {
    pub fn new(name: &str, tree: &str) -> Self {
        let (dataset, sources, trees, files) = Default::default();
        let mut bench = Self { dataset, sources, trees, files, cache: ChunkCache::new(1 << 26) };
        bench.dataset.members = vec![bench.member(name, tree)];
        bench
    }

    /// Opens another file.
    pub fn member(&mut self, name: &str, tree: &str) -> Member {
        let file = self.files.len() as u32;
        self.files.push(open(name));
        self.sources = self.sources.clone().with(file, source(name));
        Member {
            file,
            file_name: name.into(),
            path: tree.into(),
            entries: block_on(self.tree(file, tree)).unwrap().entries,
        }
    }

    /// From now on, baskets come from other bytes.
    pub fn read_from(&mut self, source: Rc<dyn Source>) {
        self.sources = Sources::default().with(0, source);
    }

    pub fn session(&self) -> Session<'_> {
        Session { dataset: &self.dataset, library: self, sources: &self.sources, cache: &self.cache }
    }

    pub fn plan(&self, query: &Query, split: Split) -> Result<Plan, Error> {
        block_on(self.session().draw(query, None, split))
    }

    pub fn draw(&self, query: &Query) -> Result<Outcome, Error> {
        Ok(self.run(self.plan(query, Split::Among(2))?)?.plots.remove(0))
    }

    pub fn run(&self, plan: Plan) -> Result<Answer, Error> {
        self.complete(plan, 1, &mut fastrand::Rng::with_seed(0))
    }

    /// Keeps up to `workers` tasks outstanding, and finishes them in a random order.
    pub fn complete(&self, plan: Plan, workers: usize, random: &mut fastrand::Rng) -> Result<Answer, Error> {
        let (mut run, mut outstanding) = (Run::new(plan), Vec::new());
        loop {
            while outstanding.len() < workers
                && let Some(task) = run.next_task()
            {
                outstanding.push(task);
            }
            if outstanding.is_empty() {
                assert_eq!(run.progress().0, run.progress().1);
                return Ok(run.finish().expect("a run with nothing to do is finished"));
            }
            let task = outstanding.swap_remove(random.usize(..outstanding.len()));
            run.accept(block_on(task.execute(&self.sources, &self.cache))?)?;
        }
    }

    /// All rows, each as its cells with spaces between them.
    pub fn scan(&self, expression: &str, cut: &str) -> Result<Vec<String>, Error> {
        let (mut rows, mut next) = (Vec::new(), Some(0));
        while let Some(first) = next {
            let scan = Scan { expression: expression.into(), cut: cut.into(), first, rows: 70, ..Scan::default() };
            let page = block_on(self.session().scan(&scan))?;
            rows.extend(page.rows.into_iter().map(|row| row.cells.join(" ")));
            next = page.next;
        }
        Ok(rows)
    }

    /// Compares a query's result with what ROOT made of it.
    pub fn check(&self, want: &Value) {
        let text = |key: &str| want[key].as_str().unwrap_or_default();
        let what = format!(
            "{} {{{}}} {} in {}",
            text("expression"),
            text("cut"),
            text("option"),
            self.dataset.members[0].path
        );
        let (first, count, option) = (want["first"].as_u64().unwrap(), want["count"].as_u64(), text("option").into());
        let drawn = self.draw(&Query { first, count, option, ..query(text("expression"), text("cut")) });
        let Outcome { histogram, selected, .. } = drawn.unwrap_or_else(|error| panic!("{what}: {error}"));
        assert_eq!(
            (selected, histogram.entries),
            (want["selected"].as_u64().unwrap(), want["entries"].as_f64().unwrap()),
            "{what}"
        );
        // With no rows, ROOT leaves the range empty.
        for (axis, want) in
            histogram.binned_axes().iter().zip(want["axes"].as_array().unwrap()).filter(|_| selected > 0)
        {
            assert_close(&[axis.bins() as f64, axis.binning.min, axis.binning.max], &floats(want), 1e-12, &what);
        }
        assert_close(&histogram.values(), &floats(&want["values"]), 1e-6, &what);
        if want["errors"].is_array() {
            assert_close(&histogram.errors(), &floats(&want["errors"]), 1e-6, &what);
        }
        let (moments, axes) = (histogram.statistics(), 0..histogram.dimensions);
        let got: Vec<_> =
            axes.clone().map(|axis| moments.mean(axis)).chain(axes.map(|axis| moments.std_dev(axis))).collect();
        assert_close(&got, &[floats(&want["mean"]), floats(&want["stdDev"])].concat(), 1e-7, &what);
    }
}

/// Runs every case, so that all failures show at once.
pub fn all_of(cases: &Value, check: impl Fn(&Value)) {
    let fails = |case: &&Value| std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(case))).is_err();
    assert_eq!(cases.as_array().unwrap().iter().filter(fails).count(), 0);
}
