//! Adds numbers, operators and calls to a graph, with the meaning that C++ gives them.

use super::graph::{Graph, Id, Op};
use super::shapes::WRITTEN_OUT;
use crate::function::CONSTANTS;
use crate::functions::{self, Function};
use crate::{Dialect, Expression, Literal, Operator, Term, parse};

#[derive(Debug, Clone, Copy)]
pub(super) struct Value {
    pub id: Id,
    /// Of an integer type, so that dividing it by another drops the remainder.
    pub is_whole: bool,
}

impl Value {
    pub fn real(id: Id) -> Self {
        Self { id, is_whole: false }
    }
}

impl Graph {
    pub fn named_constant(&mut self, name: &str) -> Option<Value> {
        let listed = CONSTANTS.iter().find(|(known, _)| *known == name).map(|&(_, value)| value);
        Some(Value::real(self.constant(listed.or_else(|| Expression::named(name)?.as_constant())?)))
    }

    pub fn term(&mut self, term: &Term, operands: &[Value]) -> Result<Value, String> {
        let (ids, whole): (Vec<_>, Vec<_>) = operands.iter().map(|value| (value.id, value.is_whole)).unzip();
        let (id, is_whole) = match *term {
            Term::Number(Literal::Integer(whole)) => (self.constant(whole as f64), true),
            Term::Number(Literal::Float(value)) => (self.constant(value.into()), false),
            Term::Number(Literal::Double(value)) => (self.constant(value), false),
            Term::Call(name, _) => return self.call(name, operands),
            Term::Negate => (self.negated(ids[0]), whole[0]),
            Term::Not => {
                let zero = self.constant(0.0);
                (self.binary(Operator::Equal, ids[0], zero), true)
            }
            Term::Binary(operator) => {
                let are_whole = whole[0] && whole[1];
                let operator = match operator {
                    Operator::Divide if are_whole => Operator::WholeQuotient,
                    Operator::Divide => Operator::Quotient,
                    other => other,
                };
                (self.binary(operator, ids[0], ids[1]), operator.is_test() || are_whole && operator != Operator::Power)
            }
            Term::Choose => (self.add(Op::Choose, &ids), whole[1] && whole[2]),
            Term::Text(_) => return Err("A string cannot be used here".into()),
            _ => return Err("Members and indices cannot be used here".into()),
        };
        Ok(Value { id, is_whole })
    }

    pub fn call(&mut self, name: &str, arguments: &[Value]) -> Result<Value, String> {
        let number = functions::called(name, arguments.len(), Dialect::Function)?;
        let mut ids: Vec<_> = arguments.iter().map(|value| value.id).collect();
        if let Function::General { needed, defaults, .. } = functions::get(number) {
            ids.extend(defaults[arguments.len() - needed..].iter().map(|&default| self.constant(default)));
        }
        let mut names: Vec<_> = ["a", "b", "c", "d", "e", "f", "g"].into_iter().zip(ids.iter().copied()).collect();
        let is = |name| functions::is_named(number, name);
        Ok(Value::real(match WRITTEN_OUT.iter().find(|(name, _)| is(name)) {
            Some((_, text)) => self.template(text, &names),
            None if is("::Chebyshev0") => self.chebyshev(ids[0], &ids[1..arguments.len()]),
            // With its place and width taken out, steps in the one argument that is left suit any scale of x.
            None if is("TMath::Landau") => {
                let standard = [self.template("(a-b)/c", &names), self.constant(0.0), self.constant(1.0)];
                names.push(("f", self.add(Op::Call(number), &standard)));
                self.template("c<=0?0.:f/(d?c:1.)", &names)
            }
            None => self.add(Op::Call(number), &ids),
        }))
    }

    pub fn polynomial(&mut self, x: Id, factors: &[Id]) -> Id {
        let horner = |sum, factor| self.template("b+x*a", &[("a", sum), ("b", factor), ("x", x)]);
        factors.iter().copied().rev().reduce(horner).unwrap_or(x)
    }

    pub fn chebyshev(&mut self, x: Id, factors: &[Id]) -> Id {
        let (mut sum, mut this, mut next) = (self.constant(0.0), self.constant(1.0), x);
        for &factor in factors {
            let names = [("sum", sum), ("this", this), ("next", next), ("factor", factor), ("x", x)];
            (sum, this, next) =
                (self.template("sum+factor*this", &names), next, self.template("2*x*next-this", &names));
        }
        sum
    }

    /// Adds one of this crate's own formulas, with nodes for its names.
    pub fn template(&mut self, text: &str, names: &[(&str, Id)]) -> Id {
        const SOUND: &str = "the crate's own formulas are sound";
        let mut stack = Vec::new();
        for (term, _) in parse(text, Dialect::Function).expect(SOUND) {
            let operands = stack.split_off(stack.len() - term.operands());
            stack.push(match term {
                Term::Name(name) => {
                    let given = names.iter().find(|(known, _)| *known == name).map(|&(_, id)| Value::real(id));
                    given.or_else(|| self.named_constant(name)).expect(SOUND)
                }
                _ => self.term(&term, &operands).expect(SOUND),
            });
        }
        stack[0].id
    }
}
