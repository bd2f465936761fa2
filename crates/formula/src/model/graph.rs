//! An expression as a graph in which equal parts are one node. A node comes after its operands.

use std::collections::HashMap;

use crate::Operator;
use crate::functions;

pub(super) type Id = usize;

/// Calls one of the caller's functions, by its number, with some arguments.
pub type Foreign<'a> = &'a mut dyn FnMut(usize, &[f64]) -> f64;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Op {
    /// The bits of a number.
    Constant(u64),
    Coordinate(usize),
    Parameter(usize),
    Binary(Operator),
    /// A product of derivatives, in which zero wins over infinity and NaN: a branch that is not taken has no say.
    Chain,
    Choose,
    Call(usize),
    /// The derivative of a function in one argument, by differences.
    Partial(usize, usize),
    /// A function of the caller's, which only [`Graph::value_at`] can call.
    Foreign(usize),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub op: Op,
    pub operands: Vec<Id>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    known: HashMap<Node, Id>,
}

impl Graph {
    pub fn constant(&mut self, value: f64) -> Id {
        self.add(Op::Constant(value.to_bits()), &[])
    }

    pub fn as_constant(&self, id: Id) -> Option<f64> {
        if let Op::Constant(bits) = self.nodes[id].op { Some(f64::from_bits(bits)) } else { None }
    }

    pub fn binary(&mut self, operator: Operator, left: Id, right: Id) -> Id {
        self.add(Op::Binary(operator), &[left, right])
    }

    pub fn negated(&mut self, id: Id) -> Id {
        let minus = self.constant(-1.0);
        self.binary(Operator::Multiply, minus, id)
    }

    /// Adds a node, or finds a simpler one with the same values.
    pub fn add(&mut self, op: Op, operands: &[Id]) -> Id {
        use Operator::{Add, Multiply, Power, Quotient};
        let constants: Vec<_> = operands.iter().map(|&id| self.as_constant(id)).collect();
        match (op, &constants[..]) {
            (Op::Chain | Op::Binary(Multiply), [Some(1.0), _]) | (Op::Binary(Add), [Some(0.0), _]) => operands[1],
            (Op::Chain | Op::Binary(Multiply | Quotient | Power), [_, Some(1.0)]) => operands[0],
            (Op::Chain, [Some(0.0), _] | [_, Some(0.0)]) => self.constant(0.0),
            (Op::Binary(Power), [None, Some(2.0)]) => self.binary(Multiply, operands[0], operands[0]),
            (Op::Choose, [Some(test), ..]) => operands[if *test != 0.0 { 1 } else { 2 }],
            (Op::Call(_), []) | (_, [Some(_), ..])
                if constants.iter().all(Option::is_some) && !matches!(op, Op::Foreign(_)) =>
            {
                let (values, mut result): (Vec<_>, _) = (constants.iter().map(Option::as_slice).collect(), [0.0]);
                op.apply(&mut result, &values);
                self.constant(result[0])
            }
            _ => *self.known.entry(Node { op, operands: operands.into() }).or_insert_with_key(|node| {
                self.nodes.push(node.clone());
                self.nodes.len() - 1
            }),
        }
    }

    /// The value of one node at one point, without the batches that a tape sets up.
    pub fn value_at(&self, root: Id, point: &[f64], parameters: &[f64], foreign: Foreign) -> f64 {
        let mut values: Vec<f64> = Vec::with_capacity(root + 1);
        for node in &self.nodes[..=root] {
            let (mut result, operand) = ([0.0], |id: &Id| &values[*id..=*id]);
            match (node.op, &node.operands[..]) {
                (Op::Constant(bits), _) => result[0] = f64::from_bits(bits),
                (Op::Coordinate(axis), _) => result[0] = point.get(axis).copied().unwrap_or(0.0),
                (Op::Parameter(number), _) => result[0] = parameters.get(number).copied().unwrap_or(f64::NAN),
                (Op::Foreign(number), ids) => {
                    result[0] = foreign(number, &ids.iter().map(|&id| values[id]).collect::<Vec<_>>());
                }
                (op, [only]) => op.apply(&mut result, &[operand(only)]),
                (op, [left, right]) => op.apply(&mut result, &[operand(left), operand(right)]),
                (op, ids) => op.apply(&mut result, &ids.iter().map(operand).collect::<Vec<_>>()),
            }
            values.push(result[0]);
        }
        values[root]
    }

    /// For each node, whether one of `roots` needs it.
    pub fn needed_by(&self, roots: &[Id]) -> Vec<bool> {
        let mut needed = vec![false; self.nodes.len()];
        roots.iter().for_each(|&root| needed[root] = true);
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if needed[id] {
                node.operands.iter().for_each(|&operand| needed[operand] = true);
            }
        }
        needed
    }

    /// For each node, whether it depends on one of the chosen leaves.
    pub fn depending_on(&self, is_chosen: impl Fn(Op) -> bool) -> Vec<bool> {
        self.nodes.iter().fold(Vec::new(), |mut depends, node| {
            depends.push(is_chosen(node.op) || node.operands.iter().any(|&operand| depends[operand]));
            depends
        })
    }
}

impl Op {
    /// Computes a node that is no leaf. The operands are as long as the result.
    pub fn apply(self, result: &mut [f64], operands: &[&[f64]]) {
        let (first, others) = operands.split_first().map_or((None, operands), |(first, others)| (Some(first), others));
        first.inspect(|first| result.copy_from_slice(first));
        match self {
            Self::Constant(_) | Self::Coordinate(_) | Self::Parameter(_) => {}
            Self::Binary(operator) => operator.apply(result, others[0]),
            Self::Chain => {
                let product = |(a, &b): (&mut f64, &f64)| *a = if (*a == 0.0) | (b == 0.0) { 0.0 } else { *a * b };
                result.iter_mut().zip(others[0]).for_each(product);
            }
            Self::Choose => {
                let choices = others[0].iter().zip(others[1]);
                result
                    .iter_mut()
                    .zip(choices)
                    .for_each(|(test, (&yes, &no))| *test = if *test != 0.0 { yes } else { no });
            }
            Self::Call(number) => functions::get(number).apply(result, others),
            Self::Foreign(_) => result.fill(f64::NAN),
            Self::Partial(number, argument) => partial(result, number, operands, argument),
        }
    }
}

/// A central difference, or at the edge of the function's domain a one-sided one.
fn partial(result: &mut [f64], number: usize, operands: &[&[f64]], argument: usize) {
    let steps: Vec<_> = operands[argument].iter().map(|x| 1e-6 * if *x == 0.0 { 1e-2 } else { x.abs() }).collect();
    let at = |side: f64| {
        let moved: Vec<_> = operands[argument].iter().zip(&steps).map(|(x, step)| x + side * step).collect();
        let (mut operands, mut values) = (operands.to_vec(), moved.clone());
        operands[argument] = &moved;
        Op::Call(number).apply(&mut values, &operands);
        values
    };
    let (below, above, mut middle) = (at(-1.0), at(1.0), None);
    for (row, slot) in result.iter_mut().enumerate() {
        let mut here = || middle.get_or_insert_with(|| at(0.0))[row];
        *slot = match (below[row].is_nan(), above[row].is_nan()) {
            (false, false) => (above[row] - below[row]) / 2.0,
            (true, _) => above[row] - here(),
            (false, true) => here() - below[row],
        } / steps[row];
    }
}
