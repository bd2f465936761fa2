//! A compiled expression: steps on a stack of batches, each step one tight loop.

use serde::{Deserialize, Serialize};

use crate::{Operator, exact, functions};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Step {
    Constant(f64),
    Input(usize),
    Call(usize, usize),
    Negate,
    Not,
    Truncate,
    RoundToFloat,
    Binary(Operator),
    /// Takes two integers in halves, and gives one.
    Exact(Operator),
    Drop,
    Choose,
    Inside(Vec<[f64; 2]>),
}

impl Step {
    pub fn input(&self) -> Option<usize> {
        if let Self::Input(input) = self { Some(*input) } else { None }
    }

    pub fn operands(&self) -> usize {
        match *self {
            Self::Constant(_) | Self::Input(_) => 0,
            Self::Negate | Self::Not | Self::Truncate | Self::RoundToFloat => 1,
            Self::Binary(_) | Self::Drop | Self::Inside(_) => 2,
            Self::Choose => 3,
            Self::Exact(_) => 4,
            Self::Call(_, count) => count,
        }
    }
}

/// An expression whose names have been resolved to numbered inputs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Program {
    pub(crate) steps: Vec<Step>,
}

/// Working memory for [`Program::evaluate`], kept so that batches allocate nothing.
#[derive(Debug, Default)]
pub struct Stack {
    batches: Vec<Vec<f64>>,
}

impl Stack {
    /// The second half of what a wide program gave.
    pub fn rest(&self, rows: usize) -> &[f64] {
        &self.batches[1][..rows]
    }
}

impl Program {
    /// The input, if the program does nothing but give it.
    pub fn as_input(&self) -> Option<usize> {
        self.steps[0].input().filter(|_| self.steps.len() == 1)
    }

    /// The inputs that the program uses.
    pub fn inputs(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().filter_map(Step::input)
    }

    /// Evaluates `rows` rows. `load` fills a batch with the values of an input.
    pub fn evaluate<'s>(
        &self,
        rows: usize,
        stack: &'s mut Stack,
        load: &mut dyn FnMut(usize, &mut [f64]),
    ) -> &'s mut [f64] {
        let mut height = 0;
        for step in &self.steps {
            height -= step.operands();
            if stack.batches.len() == height {
                stack.batches.push(Vec::new());
            }
            let (result, others) = stack.batches[height..].split_at_mut(1);
            if result[0].len() < rows {
                result[0].resize(rows, 0.0);
            }
            run(step, &mut result[0][..rows], others, load);
            height += if matches!(step, Step::Exact(_)) { 2 } else { 1 };
        }
        &mut stack.batches[0][..rows]
    }

    /// Like [`Self::evaluate`], with memory of its own.
    pub fn values(&self, rows: usize, load: &mut dyn FnMut(usize, &mut [f64])) -> Vec<f64> {
        let mut stack = Stack::default();
        self.evaluate(rows, &mut stack, load);
        stack.batches.swap_remove(0)
    }
}

/// `result` holds the step's first operand, and `others` the rest.
fn run(step: &Step, result: &mut [f64], others: &mut [Vec<f64>], load: &mut dyn FnMut(usize, &mut [f64])) {
    let rows = result.len();
    match *step {
        Step::Constant(value) => result.fill(value),
        Step::Input(input) => load(input, result),
        Step::Negate => result.iter_mut().for_each(|value| *value = -*value),
        Step::Not => result.iter_mut().for_each(|value| *value = if *value == 0.0 { 1.0 } else { 0.0 }),
        Step::Truncate => result.iter_mut().for_each(|value| *value = value.trunc()),
        Step::RoundToFloat => result.iter_mut().for_each(|value| *value = f64::from(*value as f32)),
        Step::Binary(operator) => operator.apply(result, &others[0][..rows]),
        Step::Exact(operator) => {
            let (rest, right) = others.split_at_mut(1);
            exact::apply(operator, [result, &mut rest[0][..rows]], [&right[0][..rows], &right[1][..rows]]);
        }
        Step::Drop => {}
        Step::Choose => {
            let choices = others[0].iter().zip(&others[1]);
            result.iter_mut().zip(choices).for_each(|(test, (&yes, &no))| *test = if *test != 0.0 { yes } else { no });
        }
        Step::Inside(ref corners) => inside(result, &others[0][..rows], corners),
        Step::Call(number, count) => functions::get(number).apply(result, &others[..count.max(1) - 1]),
    }
}

/// A point is inside if an odd number of sides pass to its left. As in TCutG, a side holds its upper end only.
fn inside(xs: &mut [f64], ys: &[f64], corners: &[[f64; 2]]) {
    let mut odd = vec![0u64; xs.len()];
    for (&[x0, y0], &[x1, y1]) in corners.iter().zip(corners.iter().cycle().skip(corners.len().saturating_sub(1))) {
        for ((odd, &x), &y) in odd.iter_mut().zip(&*xs).zip(ys) {
            *odd ^= u64::from(((y0 < y) != (y1 < y)) & (x0 + (y - y0) / (y1 - y0) * (x1 - x0) < x));
        }
    }
    xs.iter_mut().zip(odd).for_each(|(slot, odd)| *slot = odd as f64);
}
