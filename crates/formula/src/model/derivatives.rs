//! Differentiates a graph, from its result back to its leaves, so that all derivatives together cost about as much as
//! the value.

use super::graph::{Graph, Id, Op};
use crate::{Operator, functions};

/// The derivatives of functions in each argument, where the arguments are a and b and the value is f. What is not
/// here, and is not [written out](super::shapes::WRITTEN_OUT), is differentiated by differences.
const RULES: &[(&str, &[&str])] = &[
    ("TMath::Exp", &["f"]),
    ("exp2", &["f*log(2)"]),
    ("expm1", &["f+1"]),
    ("TMath::Log", &["1/a"]),
    ("TMath::Log10", &["1/(a*ln10)"]),
    ("log2", &["1/(a*log(2))"]),
    ("log1p", &["1/(1+a)"]),
    ("TMath::Sqrt", &["0.5/f"]),
    ("cbrt", &["1/(3*f*f)"]),
    ("abs", &["a<0?-1.:1."]),
    ("sin", &["cos(a)"]),
    ("cos", &["-sin(a)"]),
    ("tan", &["1+f*f"]),
    ("TMath::ASin", &["1/sqrt(1-a*a)"]),
    ("TMath::ACos", &["-1/sqrt(1-a*a)"]),
    ("atan", &["1/(1+a*a)"]),
    ("sinh", &["cosh(a)"]),
    ("cosh", &["sinh(a)"]),
    ("tanh", &["1-f*f"]),
    ("asinh", &["1/sqrt(a*a+1)"]),
    ("TMath::ACosH", &["1/sqrt(a*a-1)"]),
    ("TMath::ATanH", &["1/(1-a*a)"]),
    ("atan2", &["b/(a*a+b*b)", "-a/(a*a+b*b)"]),
    ("hypot", &["a/f", "b/f"]),
    ("min", &["!(b<a)", "b<a"]),
    ("max", &["!(a<b)", "a<b"]),
    ("fmod", &["1", "-trunc(a/b)"]),
    ("TMath::Sign", &["f==a?1.:-1.", "0"]),
    ("erf", &["2/sqrt(pi)*exp(-a*a)"]),
    ("erfc", &["-2/sqrt(pi)*exp(-a*a)"]),
    ("TMath::Freq", &["exp(-0.5*a*a)/sqrt(2*pi)"]),
    ("sign", &["0"]),
    ("trunc", &["0"]),
    ("floor", &["0"]),
    ("ceil", &["0"]),
    ("round", &["0"]),
    ("TMath::Nint", &["0"]),
];

impl Graph {
    /// For each node up to `root`, the derivative of `root` in it.
    pub fn derivatives(&mut self, root: Id) -> Vec<Id> {
        let (zero, one) = (self.constant(0.0), self.constant(1.0));
        let mut derivatives = vec![zero; self.nodes.len()];
        derivatives[root] = one;
        for id in (0..=root).rev() {
            for (place, operand) in self.nodes[id].operands.clone().into_iter().enumerate() {
                if derivatives[id] != zero && self.as_constant(operand).is_none() {
                    let partial = self.partial(id, place);
                    let term = self.add(Op::Chain, &[derivatives[id], partial]);
                    if term != zero {
                        derivatives[operand] = self.binary(Operator::Add, derivatives[operand], term);
                    }
                }
            }
        }
        derivatives
    }

    fn partial(&mut self, id: Id, place: usize) -> Id {
        let node = self.nodes[id].clone();
        let rules: &[&str] = match node.op {
            Op::Binary(Operator::Add) => &["1", "1"],
            Op::Binary(Operator::Subtract) => &["1", "-1"],
            Op::Binary(Operator::Multiply) => &["b", "a"],
            Op::Binary(Operator::Quotient) => &["1/b", "-f/b"],
            Op::Binary(Operator::Power) => &["b==0?0.:b*a^(b-1)", "f==0?0.:f*log(a)"],
            Op::Choose => &["0", "a!=0", "a==0"],
            Op::Call(number) => match RULES.iter().find(|(name, _)| functions::is_named(number, name)) {
                Some((_, rules)) => rules,
                None => return self.add(Op::Partial(number, place), &node.operands),
            },
            Op::Foreign(_) => return self.constant(f64::NAN),
            _ => &["0", "0"],
        };
        let names = ["a", "b"].into_iter().zip(node.operands).chain([("f", id)]);
        self.template(rules[place], &names.collect::<Vec<_>>())
    }
}
