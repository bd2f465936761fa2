//! A compiled expression: steps on a stack of batches, each step one tight loop.

use serde::{Deserialize, Serialize};

use crate::functions::{self, Function};
use crate::operators::Operator;
use crate::parser::{self, Term};
use crate::{Dialect, Error, Variable};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Step {
    Constant(f64),
    Input(usize),
    Call(usize, usize),
    Negate,
    Not,
    Binary(Operator),
    Choose,
}

/// An expression whose names have been resolved to numbered inputs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Program {
    steps: Vec<Step>,
}

/// Working memory for [`Program::evaluate`], kept so that batches allocate nothing.
#[derive(Debug, Default)]
pub struct Stack {
    batches: Vec<Vec<f64>>,
}

impl Program {
    /// Parses `text`. `resolve` gives the input that a name stands for, or says why there is none.
    pub fn compile(text: &str, resolve: impl FnMut(&Variable) -> Result<usize, String>) -> Result<Self, Error> {
        Self::compile_as(Dialect::Tree, text, resolve)
    }

    pub(crate) fn compile_as(
        dialect: Dialect,
        text: &str,
        mut resolve: impl FnMut(&Variable) -> Result<usize, String>,
    ) -> Result<Self, Error> {
        let mut step = |term| {
            Ok(match term {
                Term::Number(value, _) => Step::Constant(value),
                // The caller's names come first: a branch may well be called pi.
                Term::Variable(variable, offset) => match (resolve(&variable), variable.name) {
                    (Ok(input), _) => Step::Input(input),
                    (_, "pi") if variable.indices.is_empty() => Step::Constant(std::f64::consts::PI),
                    (_, truth @ ("true" | "false")) if variable.indices.is_empty() => {
                        Step::Constant((truth == "true").into())
                    }
                    (Err(cause), _) => return Err((cause, offset)),
                },
                Term::Call(number, count) => Step::Call(number, count),
                Term::Negate => Step::Negate,
                Term::Not => Step::Not,
                Term::Binary(operator) => Step::Binary(operator),
                Term::Choose => Step::Choose,
            })
        };
        let steps = parser::parse(text, dialect).and_then(|terms| terms.into_iter().map(&mut step).collect());
        steps.map(|steps| Self { steps }).map_err(|fault| Error::new(text, fault))
    }

    /// The program that gives one input as it is.
    pub fn input(input: usize) -> Self {
        Self { steps: vec![Step::Input(input)] }
    }

    /// The input, if the program does nothing but give it.
    pub fn as_input(&self) -> Option<usize> {
        match self.steps[..] {
            [Step::Input(input)] => Some(input),
            _ => None,
        }
    }

    /// The inputs that the program uses.
    pub fn inputs(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().filter_map(|step| if let Step::Input(input) = step { Some(*input) } else { None })
    }

    /// Whether the result is always 0 or 1.
    pub fn is_test(&self) -> bool {
        match self.steps.last() {
            Some(Step::Binary(operator)) => operator.is_test(),
            last => last == Some(&Step::Not),
        }
    }

    /// Evaluates `rows` rows. `load` fills a batch with the values of an input.
    pub fn evaluate<'s>(
        &self,
        rows: usize,
        stack: &'s mut Stack,
        load: &mut dyn FnMut(usize, &mut [f64]),
    ) -> &'s mut [f64] {
        let mut height = 0;
        for &step in &self.steps {
            let taken = match step {
                Step::Constant(_) | Step::Input(_) => 0,
                Step::Negate | Step::Not => 1,
                Step::Binary(_) => 2,
                Step::Choose => 3,
                Step::Call(_, count) => count,
            };
            height -= taken;
            if stack.batches.len() == height {
                stack.batches.push(Vec::new());
            }
            let (result, others) = stack.batches[height..].split_at_mut(1);
            if result[0].len() < rows {
                result[0].resize(rows, 0.0);
            }
            run(step, &mut result[0][..rows], others, load);
            height += 1;
        }
        &mut stack.batches[0][..rows]
    }
}

/// `result` holds the step's first operand, and `others` the rest.
fn run(step: Step, result: &mut [f64], others: &[Vec<f64>], load: &mut dyn FnMut(usize, &mut [f64])) {
    match step {
        Step::Constant(value) => result.fill(value),
        Step::Input(input) => load(input, result),
        Step::Negate => result.iter_mut().for_each(|value| *value = -*value),
        Step::Not => result.iter_mut().for_each(|value| *value = if *value == 0.0 { 1.0 } else { 0.0 }),
        Step::Binary(operator) => operator.apply(result, &others[0][..result.len()]),
        Step::Choose => {
            let choices = others[0].iter().zip(&others[1]);
            result.iter_mut().zip(choices).for_each(|(test, (&yes, &no))| *test = if *test != 0.0 { yes } else { no });
        }
        Step::Call(number, count) => match functions::get(number) {
            Function::Constant(value) => result.fill(value),
            Function::Unary(function) => function(result),
            Function::Binary(function) => function(result, &others[0]),
            Function::General { needed, defaults, value } => {
                let mut arguments = [&vec![0.0; needed], defaults].concat();
                for (row, slot) in result.iter_mut().enumerate() {
                    arguments[0] = *slot;
                    arguments[1..count].iter_mut().zip(others).for_each(|(argument, batch)| *argument = batch[row]);
                    *slot = value(&arguments);
                }
            }
        },
    }
}
