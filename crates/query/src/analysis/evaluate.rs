//! Evaluates an analysis on a window of entries. A node is computed when it is first needed, and only for the entries
//! that have passed the filters so far.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::Kept;
use super::graph::{Node, Part};
use crate::Error;
use crate::compile::Text;
use crate::plot::{Collector, Labels};
use crate::window::{Stop, Window};
use rootscope_batch::arrays::{Arrays, Mishap, Report};
use rootscope_batch::spots::{MISSING, Spots, fetch, flattened, nonzero, owners, starts};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Recipe {
    pub(super) nodes: Vec<Node>,
    /// For each node, the expression that it was made for.
    pub(super) sources: Vec<String>,
    pub(super) stages: Vec<Stage>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) enum Stage {
    Filter(usize),
    /// The coordinates, and then the weight.
    Fill {
        plot: usize,
        nodes: Vec<usize>,
        weighted: bool,
    },
    /// The nodes whose values a skim takes.
    Keep(Vec<usize>),
}

/// An entry's position, the node at which it went wrong, and how.
type Fault = (usize, usize, Mishap);

/// A fault is an error only once its entry's value is used.
struct Computed {
    arrays: Arrays,
    faults: Vec<Fault>,
}

struct Evaluation<'a> {
    recipe: &'a Recipe,
    window: Window<'a>,
    known: Vec<Option<Rc<Computed>>>,
    longest: usize,
}

impl Recipe {
    pub fn process(
        &self,
        window: &Window,
        collectors: &mut [Collector],
        passed: &mut Vec<u64>,
    ) -> Result<ControlFlow<(), usize>, Stop> {
        let mut evaluation =
            Evaluation { recipe: self, window: window.clone(), known: vec![None; self.nodes.len()], longest: 0 };
        let (mut counts, mut fills) = (vec![window.count], Vec::new());
        for stage in &self.stages {
            match stage {
                Stage::Filter(node) => {
                    evaluation.filter(*node)?;
                    counts.push(evaluation.window.count);
                }
                Stage::Fill { plot, nodes, weighted } => {
                    let columns = nodes.iter().map(|&node| evaluation.valid(node)).collect::<Result<Vec<_>, _>>()?;
                    let (arrays, mut fault): (Vec<_>, _) =
                        (columns.iter().map(|column| &column.arrays).collect(), None);
                    let aligned = align(&arrays, evaluation.window.count, &mut |entry, mishap| {
                        fault = fault.or(Some((entry, nodes[0], mishap)))
                    })?;
                    fault.map_or(Ok(()), |fault| Err(evaluation.failure(fault)))?;
                    fills.push((*plot, aligned.1, *weighted));
                }
                Stage::Keep(_) => {}
            }
        }
        // Nothing is counted until it is certain that the window will not be tried again in smaller parts.
        passed.resize(counts.len(), 0);
        passed.iter_mut().zip(counts).for_each(|(all, more)| *all += more as u64);
        for (plot, columns, weighted) in fills {
            let mut columns: Vec<_> = columns.iter().map(|column| &column[..]).collect();
            let weights = columns.pop_if(|_| weighted);
            collectors[plot].add(&columns, weights, &Labels::default()).map_err(Stop::Failed)?;
        }
        Ok(ControlFlow::Continue(evaluation.longest))
    }

    pub fn kept_nodes(&self) -> usize {
        if let Some(Stage::Keep(nodes)) = self.stages.last() { nodes.len() } else { 0 }
    }

    /// Adds the entries that pass all filters, and their values.
    pub fn keep(
        &self,
        window: &Window,
        entries: &mut Vec<u64>,
        kept: &mut [Kept],
    ) -> Result<ControlFlow<(), usize>, Stop> {
        let mut evaluation =
            Evaluation { recipe: self, window: window.clone(), known: vec![None; self.nodes.len()], longest: 0 };
        for stage in &self.stages {
            match stage {
                Stage::Filter(node) => evaluation.filter(*node)?,
                Stage::Keep(nodes) => {
                    let columns = nodes.iter().map(|&node| evaluation.valid(node)).collect::<Result<Vec<_>, _>>()?;
                    kept.iter_mut().zip(columns).for_each(|(kept, column)| kept.add(&column.arrays));
                }
                Stage::Fill { .. } => {}
            }
        }
        entries.extend((0..evaluation.window.count).map(|at| evaluation.window.entry(at)));
        Ok(ControlFlow::Continue(evaluation.longest))
    }
}

impl Evaluation<'_> {
    fn filter(&mut self, node: usize) -> Result<(), Stop> {
        let kept = nonzero(&self.valid(node)?.arrays.values);
        if kept.len() < self.window.count {
            self.window = self.window.keeping(kept);
            self.known.fill(None);
        }
        Ok(())
    }

    fn failure(&self, (entry, node, mishap): Fault) -> Stop {
        let what = match mishap {
            Mishap::BeyondTheEnd => {
                "asks for an element that its array does not have. Filter on the array's size first"
            }
            Mishap::UnequalLengths => "combines arrays of different lengths",
        };
        Stop::Failed(Error::Refused(format!(
            "In entry {}, \"{}\" {what}",
            self.window.entry(entry),
            self.recipe.sources[node]
        )))
    }

    fn valid(&mut self, node: usize) -> Result<Rc<Computed>, Stop> {
        let computed = self.get(node)?;
        computed.faults.first().map_or(Ok(computed.clone()), |&fault| Err(self.failure(fault)))
    }

    fn get(&mut self, number: usize) -> Result<Rc<Computed>, Stop> {
        if let Some(known) = &self.known[number] {
            return Ok(known.clone());
        }
        let node = &self.recipe.nodes[number];
        let mut numbers = node.arguments();
        if let Node::Each(_) = node {
            numbers.sort_unstable();
            numbers.dedup();
        }
        let arguments = numbers.iter().map(|&argument| self.get(argument)).collect::<Result<Vec<_>, _>>()?;
        let mut faults: Vec<_> = arguments.iter().flat_map(|argument| &argument.faults).copied().collect();
        if let Node::Guarded { truth, .. } = node {
            faults.retain(|&(entry, ..)| (arguments[1].arrays.values[entry] != 0.0) == *truth);
        }
        let arrays: Vec<_> = arguments.iter().map(|argument| &argument.arrays).collect();
        let arrays =
            self.compute(node, &numbers, &arrays, &mut |entry, mishap| faults.push((entry, number, mishap)))?;
        // The first fault of an entry is the cause of its others.
        faults.sort_unstable_by_key(|&(entry, node, _)| (entry, node));
        faults.dedup_by_key(|&mut (entry, ..)| entry);
        self.longest = self.longest.max(arrays.values.len());
        Ok(self.known[number].insert(Rc::new(Computed { arrays, faults })).clone())
    }

    #[inline(never)]
    fn compute(
        &self,
        node: &Node,
        numbers: &[usize],
        arguments: &[&Arrays],
        report: &mut Report,
    ) -> Result<Arrays, Stop> {
        let window = &self.window;
        Ok(match node {
            Node::Column { column, levels, part } => {
                let ((chunk, mut spots), mut count, mut nesting) = (window.column(*column), window.count, Vec::new());
                for (depth, &level) in levels.iter().enumerate() {
                    let (bases, lens) = spots.arrays(count, chunk, depth, level);
                    let starts = starts(&lens)?;
                    (spots, count) = (Spots::within(bases, &starts), starts[count] as usize);
                    nesting.push(starts);
                }
                let mut values = vec![0.0; count];
                match part {
                    Part::Values => spots.load(&chunk.values, &mut values),
                    Part::Rests => spots.load_rest(&chunk.values, &mut values),
                    Part::Lengths => {}
                }
                Arrays { levels: nesting, values: values.into() }
            }
            Node::Entry => Arrays::single((0..window.count).map(|at| window.entry(at) as f64).collect()),
            Node::Listed(list) => Arrays::single(
                (0..window.count).map(|at| list.binary_search(&window.entry(at)).is_ok().into()).collect(),
            ),
            Node::Each(program) => {
                let (levels, columns) = align(arguments, window.count, report)?;
                let count = columns.first().map_or(window.count, |column| column.len());
                let values = program.values(count, &mut |input, out| {
                    out.copy_from_slice(&columns[numbers.partition_point(|&node| node < input)])
                });
                Arrays { levels, values: values.into() }
            }
            Node::Guarded { .. } => arguments[0].clone(),
            Node::Text(test, texts) => {
                let (levels, mut stored) = (&arguments[0].levels, arguments.iter());
                let sides = texts.each_ref().map(|text| if let Text::Stored(_) = text { stored.next() } else { None });
                let text = |side: usize, at: usize| match (&texts[side], sides[side]) {
                    (Text::Literal(text), _) => Cow::Borrowed(text.as_bytes()),
                    (_, Some(Arrays { levels, values })) if let Some(ends) = levels.last() => values
                        [ends[at] as usize..ends[at + 1] as usize]
                        .iter()
                        .map(|&byte| byte as i32 as u8)
                        .take_while(|&byte| byte != 0)
                        .collect(),
                    _ => Cow::default(),
                };
                let values =
                    (0..levels[levels.len() - 1].len() - 1).map(|at| test.holds(&text(0, at), &text(1, at)).into());
                Arrays { levels: levels[..levels.len() - 1].to_vec(), values: Rc::new(values.collect()) }
            }
            Node::Array(operation, _) => operation.apply(window.count, arguments, report)?,
        })
    }
}

type Aligned = (Vec<Rc<Vec<u32>>>, Vec<Rc<Vec<f64>>>);

/// The nesting of the deepest argument, and the value of each argument for each of that one's elements.
fn align(arguments: &[&Arrays], count: usize, report: &mut Report) -> Result<Aligned, Stop> {
    let levels = arguments
        .iter()
        .rev()
        .max_by_key(|argument| argument.levels.len())
        .map(|deepest| deepest.levels.clone())
        .unwrap_or_default();
    let mut columns = Vec::new();
    for Arrays { levels: own, values } in arguments {
        let is_alike = own.iter().zip(&levels).all(|(a, b)| Rc::ptr_eq(a, b) || a == b);
        if is_alike && own.len() == levels.len() {
            columns.push(values.clone());
            continue;
        }
        let mut positions = if is_alike { Vec::new() } else { unlike(own, &levels, count, report) };
        if own.len() < levels.len() {
            let owners = owners(&flattened(&levels[own.len()..], 0));
            positions =
                if is_alike { owners } else { owners.into_iter().map(|owner| positions[owner as usize]).collect() };
        }
        let mut spread = vec![0.0; positions.len()];
        fetch(values, &positions, &mut spread);
        columns.push(spread.into());
    }
    Ok((levels, columns))
}

/// Where the elements of the nesting `wanted` are in `own`, which differs from it in the entries that are reported.
fn unlike(own: &[Rc<Vec<u32>>], wanted: &[Rc<Vec<u32>>], count: usize, report: &mut Report) -> Vec<u32> {
    let mut elements: Vec<_> = (0..count).map(|entry| (entry, entry as u32)).collect();
    for (own, wanted) in own.iter().zip(wanted) {
        let mut inner = Vec::new();
        for (&(entry, at), ends) in elements.iter().zip(wanted.windows(2)) {
            let span = if at == MISSING { 0..0 } else { own[at as usize]..own[at as usize + 1] };
            if span.end - span.start != ends[1] - ends[0] {
                report(entry, Mishap::UnequalLengths);
            }
            inner.extend(
                span.chain(std::iter::repeat(MISSING)).take((ends[1] - ends[0]) as usize).map(|at| (entry, at)),
            );
        }
        elements = inner;
    }
    elements.into_iter().map(|(_, at)| at).collect()
}
