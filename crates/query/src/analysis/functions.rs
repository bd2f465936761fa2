//! The helpers of ROOT::VecOps, as operations on arrays and formulas.

use rootscope_formula::{Kind, Operator};

use super::graph::Graph;
use crate::compile::{Language, Made, Value, Vector};
use rootscope_batch::arrays::Operation::{self, *};

pub(super) const NAMES: &str = "All Angle Any ArgMax ArgMin Argsort Combinations Concatenate DeltaPhi DeltaR DeltaR2 Dot Drop \
    Enumerate Intersect InvariantMass InvariantMasses Max Mean Min Nonzero Product Range Reverse Sort StableArgsort \
    StableSort StdDev Sum Take Var Where";

/// The second angle less the first, within ±π, which is `c`.
const DELTA_PHI: &str = "fmod(b-a,2*c) + (fmod(b-a,2*c)<-c ? 2*c : fmod(b-a,2*c)>c ? -2*c : 0)";

impl Graph {
    pub(super) fn function(&mut self, name: &str, arguments: &[Value]) -> Made<Value> {
        let arguments = &arguments.iter().map(|argument| self.kept(argument.clone())).collect::<Vec<_>>();
        let depths: Vec<_> = arguments.iter().map(|argument| argument.depth).collect();
        let kind = arguments.first().map_or(Kind::Double, |first| first.expression.kind());
        // The type in which ROOT gives a result that is no whole number.
        let real = arguments
            .iter()
            .map(|argument| argument.expression.kind())
            .max()
            .filter(|&kind| kind == Kind::Float)
            .unwrap_or(Kind::Double);
        let rounded = |value: Value, kind| Value::new(value.expression.to(Kind::Double).to(kind), value.depth);
        let mut apply = |operation: Operation, kind, depth| self.apply(operation, arguments, kind, depth);
        Ok(match (name, &depths[..]) {
            ("Sum", [1]) => rounded(apply(Sum, Kind::Double, 0), kind.max(Kind::Int)),
            ("Sum", [1, 0]) => Value::about("a+b", &[self.function(name, &arguments[..1])?, arguments[1].clone()])?,
            ("Product", [1]) => rounded(apply(Product, Kind::Double, 0), kind.max(Kind::Int)),
            ("Mean", [1]) => apply(Mean, Kind::Double, 0),
            ("Var", [1]) => apply(Variance, Kind::Double, 0),
            ("StdDev", [1]) => Value::about("sqrt(a)", &[apply(Variance, Kind::Double, 0)])?,
            ("ArgMax", [1]) => apply(ArgMax, Kind::Int, 0),
            ("ArgMin", [1]) => apply(ArgMin, Kind::Int, 0),
            ("Max" | "Min", [1]) => {
                let at = apply(if name == "Max" { ArgMax } else { ArgMin }, Kind::Int, 0);
                self.index(arguments[0].clone(), at)?
            }
            ("Any", [1]) => Value::about("a>0", &[self.apply(Sum, &[Value::about("a!=0", arguments)?], Kind::Int, 0)])?,
            ("All", [1]) => {
                Value::about("a==0", &[self.apply(Sum, &[Value::about("a==0", arguments)?], Kind::Int, 0)])?
            }
            ("Dot", [1, 1]) => self.function("Sum", &[Value::about("a*b", arguments)?])?,
            ("Argsort" | "StableArgsort", [1]) => apply(Argsort, Kind::Int, 1),
            ("Sort" | "StableSort", [1]) => {
                let order = apply(Argsort, Kind::Int, 1);
                self.apply(Take, &[arguments[0].clone(), order], kind, 1)
            }
            ("Reverse", &[depth @ (1..)]) => apply(Reverse, kind, depth),
            ("Take", &[depth @ (1..), 1]) | ("Take", &[depth @ 1, 1, 0]) => apply(Take, kind, depth),
            ("Take", &[depth @ (1..), 0]) | ("Take", &[depth @ 1, 0, 0]) => apply(TakeEnd, kind, depth),
            ("Drop", &[depth @ (1..), 1]) => apply(Drop, kind, depth),
            ("Concatenate", [1, 1]) => apply(Concatenate, kind.max(arguments[1].expression.kind()), 1),
            ("Intersect", [1, 1] | [1, 1, 0]) => apply(Intersect, kind, 1),
            ("Range", [0]) => self.function(name, &[Value::integer(0), arguments[0].clone()])?,
            ("Range", [0, 0] | [0, 0, 0]) => apply(Range, Kind::Int, 1),
            ("Enumerate", [(1..)]) => {
                let size = apply(Size, Kind::Int, 0);
                self.function("Range", &[size])?
            }
            ("Nonzero", [1]) => {
                let positions = self.function("Enumerate", arguments)?;
                self.index(positions, arguments[0].clone())?
            }
            ("Combinations", &[first, second]) => {
                let mut size = |value: &Value| {
                    if value.depth == 0 {
                        value.clone()
                    } else {
                        self.apply(Size, std::slice::from_ref(value), Kind::Int, 0)
                    }
                };
                let sizes = [size(&arguments[0]), size(&arguments[1])];
                self.apply(if first > 0 && second == 0 { Subsets } else { Pairs }, &sizes, Kind::Int, 2)
            }
            ("Where", [_, _, _]) => Value::about("a ? b : c", arguments)?,
            ("DeltaPhi", [_, _]) => Value::about(
                DELTA_PHI,
                &[arguments[0].clone(), arguments[1].clone(), rounded(Value::about("pi", &[])?, real)],
            )?,
            ("DeltaR2", [_, _, _, _]) => {
                let angle = self.function("DeltaPhi", &arguments[2..])?;
                Value::about("(a-b)*(a-b) + c*c", &[arguments[0].clone(), arguments[1].clone(), self.kept(angle)])?
            }
            ("DeltaR", [_, _, _, _]) => Value::about("sqrt(a)", &[self.function("DeltaR2", arguments)?])?,
            ("Angle", [_, _, _, _, _, _]) => {
                let [a, b] = [0, 3].map(|first| Vector::construct("TVector3", arguments[first..first + 3].to_vec()));
                rounded(a?.get("angle", Some(&b?))?, real)
            }
            ("InvariantMass", [1, 1, 1, 1]) => {
                let sum = self.momentum(arguments)?.map(|part| Ok(self.apply(Sum, &[part], Kind::Double, 0)))?;
                rounded(self.mass(sum)?, real)
            }
            ("InvariantMasses", [_, _, _, _, _, _, _, _]) => {
                let sum = self.momentum(&arguments[..4])?.combined(Operator::Add, &self.momentum(&arguments[4..])?)?;
                rounded(self.mass(sum)?, real)
            }
            _ => {
                let words: Vec<_> =
                    depths.iter().map(|&depth| ["a number", "an array", "nested arrays"][depth.min(2)]).collect();
                return Err(format!("{name} does not take ({})", words.join(", ")));
            }
        })
    }

    /// From pt, eta, phi and mass.
    fn momentum(&mut self, arguments: &[Value]) -> Made<Vector> {
        let space = Vector::construct("ROOT::Math::RhoEtaPhiVector", arguments[..3].to_vec())?;
        let mut coordinates =
            ["x", "y", "z"].into_iter().map(|name| Ok(self.kept(space.get(name, None)?))).collect::<Made<Vec<_>>>()?;
        coordinates.push(arguments[3].clone());
        Vector::construct("ROOT::Math::PxPyPzMVector", coordinates)?.cartesian(4)
    }

    fn mass(&mut self, momentum: Vector) -> Made<Value> {
        Value::about("sqrt(max(a,0.))", &[momentum.map(|part| Ok(self.kept(part)))?.get("m2", None)?])
    }
}
