//! Evaluates some nodes of a graph over many points, a batch at a time.

use super::graph::{Graph, Id, Op};

const ROWS: usize = 256;

pub(super) struct Tape<'a> {
    graph: &'a Graph,
    outputs: Vec<Id>,
    /// The nodes that differ from point to point. The others are worked out once.
    varying: Vec<Id>,
    batches: Vec<Vec<f64>>,
}

impl<'a> Tape<'a> {
    pub fn new(graph: &'a Graph, outputs: Vec<Id>, parameters: &[f64]) -> Self {
        let (needed, varies) = (graph.needed_by(&outputs), graph.depending_on(|op| matches!(op, Op::Coordinate(_))));
        let mut tape = Self { graph, outputs, varying: Vec::new(), batches: vec![Vec::new(); needed.len()] };
        for id in (0..needed.len()).filter(|&id| needed[id]) {
            tape.batches[id] = vec![0.0; ROWS];
            let value = match graph.nodes[id].op {
                _ if varies[id] => {
                    tape.varying.push(id);
                    continue;
                }
                Op::Constant(bits) => f64::from_bits(bits),
                Op::Parameter(number) => parameters[number],
                _ => tape.compute(id, 1)[0],
            };
            tape.batches[id].fill(value);
        }
        tape
    }

    fn compute(&mut self, id: Id, rows: usize) -> &[f64] {
        let (node, (before, rest)) = (&self.graph.nodes[id], self.batches.split_at_mut(id));
        let batch = |id: &Id| &before[*id][..rows];
        match &node.operands[..] {
            [left, right] => node.op.apply(&mut rest[0][..rows], &[batch(left), batch(right)]),
            operands => node.op.apply(&mut rest[0][..rows], &operands.iter().map(batch).collect::<Vec<_>>()),
        }
        &rest[0]
    }

    /// For each output, its value at each point. A coordinate that has no column is 0.
    pub fn evaluate(&mut self, columns: &[&[f64]]) -> Vec<Vec<f64>> {
        let count = columns.iter().map(|column| column.len()).min().unwrap_or(1);
        let mut results: Vec<_> = self.outputs.iter().map(|_| Vec::with_capacity(count)).collect();
        for start in (0..count).step_by(ROWS) {
            let rows = ROWS.min(count - start);
            for step in 0..self.varying.len() {
                let id = self.varying[step];
                match self.graph.nodes[id].op {
                    Op::Coordinate(axis) => {
                        columns
                            .get(axis)
                            .inspect(|all| self.batches[id][..rows].copy_from_slice(&all[start..][..rows]));
                    }
                    _ => _ = self.compute(id, rows),
                }
            }
            for (result, &id) in results.iter_mut().zip(&self.outputs) {
                result.extend_from_slice(&self.batches[id][..rows]);
            }
        }
        results
    }
}
