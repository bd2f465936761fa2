//! Compiles the text of a formula into a graph, with its parameters in TFormula's order.

use std::ops::Range;

use super::graph::{Graph, Id, Op};
use super::shapes::{Role, Shape};
use super::terms::Value;
use crate::{Dialect, Error, Literal, Operator, Term, parse};

pub(super) const MOST_PARAMETERS: usize = 500;
const MOST_NODES: usize = 20_000;

/// A formula that is neither a normalised sum nor a convolution.
#[derive(Debug, Clone)]
pub(super) struct Plain {
    pub graph: Graph,
    pub value: Id,
    /// The derivative in each parameter, and in x.
    pub gradient: Vec<Id>,
    pub slope: Id,
    /// The terms of its outermost sum, with their text.
    pub summands: Vec<(String, Id)>,
    pub names: Vec<String>,
    pub roles: Vec<Role>,
    pub dimensions: usize,
    pub notices: Vec<String>,
}

/// A value on the stack of the compiler.
#[derive(Clone, Default)]
struct Operand {
    /// Several for `[2..4]`.
    values: Vec<Value>,
    bytes: Range<usize>,
    /// Empty unless it is a sum.
    summands: Vec<(Range<usize>, Id)>,
}

#[derive(Default)]
struct Compiler {
    graph: Graph,
    /// The parameters in the order in which they were met.
    met: Vec<(String, Role)>,
    /// All numbers below this are among them.
    numbers: usize,
    /// The names that a shape gives its parameters when it is the whole formula.
    own_names: Vec<&'static str>,
    /// The shapes that were given no first parameter, and so start at 0.
    unnumbered: Vec<String>,
    /// The names of the caller's own functions.
    foreign: Vec<String>,
}

impl Plain {
    /// Compiles the bytes `part` of `text`. A stored function brings the `order` of its parameters.
    pub fn new(text: &str, part: Range<usize>, order: &[String]) -> Result<Self, Error> {
        Self::calling(text, part, order, &[])
    }

    pub fn calling(text: &str, part: Range<usize>, order: &[String], foreign: &[String]) -> Result<Self, Error> {
        let mut compiler = Compiler { foreign: foreign.into(), ..Compiler::default() };
        let parts = super::split(text, part, "++");
        let mut whole = compiler.expression(text, parts[0].clone())?;
        if parts.len() > 1 {
            whole = compiler.linear(text, &parts)?;
        }
        let is_one_shape = parts.len() == 1 && Shape::named(bare(text[parts[0].clone()].trim())).is_some();
        compiler.finish(text, whole, order, is_one_shape).map_err(|cause| Error::new(text, cause, 0..text.len()))
    }
}

fn bare(text: &str) -> &str {
    ["(0)", "[x]", "[y]", "[z]"].into_iter().find_map(|end| text.strip_suffix(end)).unwrap_or(text)
}

/// The number in a name like p3.
fn number_in(name: &str) -> Option<usize> {
    name.strip_prefix('p').filter(|digits| digits.bytes().all(|digit| digit.is_ascii_digit()))?.parse().ok()
}

impl Compiler {
    fn expression(&mut self, text: &str, part: Range<usize>) -> Result<Operand, Error> {
        let terms = parse(&text[part.clone()], Dialect::Function).map_err(|error| {
            let before = text[..part.start].chars().count();
            let characters = error.characters.start + before..error.characters.end + before;
            Error { text: text.into(), characters, ..error }
        })?;
        let (mut stack, mut rest) = (Vec::<Operand>::new(), &terms[..]);
        while let [(term, span), after @ ..] = rest {
            rest = after;
            let operands = stack.split_off(stack.len() - term.operands());
            let mut own = part.start + span.start..part.start + span.end;
            let values = match (term, after) {
                (Term::Name(name), [(index, _), (Term::Index, brackets), more @ ..]) => {
                    (rest, own.end) = (more, part.start + brackets.end);
                    self.indexed(name, index).map(|value| vec![value])
                }
                (Term::Name(name), _) => self.name(name),
                _ => self.term(term, &operands).map(|value| vec![value]),
            };
            let values = values.and_then(|values| match self.graph.nodes.len() {
                ..=MOST_NODES => Ok(values),
                _ => Err(format!("A formula can have at most {MOST_NODES} operations")),
            });
            let values = values.map_err(|cause| Error::new(text, cause, own.clone()))?;
            let reach = |all: Range<usize>, one: &Operand| all.start.min(one.bytes.start)..all.end.max(one.bytes.end);
            let summands = if let Term::Binary(sign @ (Operator::Add | Operator::Subtract)) = term {
                self.summands(&operands, *sign)
            } else {
                Vec::new()
            };
            stack.push(Operand { values, bytes: operands.iter().fold(own, reach), summands });
        }
        Ok(stack.swap_remove(0))
    }

    fn summands(&mut self, operands: &[Operand], sign: Operator) -> Vec<(Range<usize>, Id)> {
        let [left, right] = [&operands[0], &operands[1]].map(|operand| match &operand.summands[..] {
            [] => vec![(operand.bytes.clone(), operand.values[0].id)],
            summands => summands.to_vec(),
        });
        let signed = |(bytes, id)| (bytes, if sign == Operator::Add { id } else { self.graph.negated(id) });
        left.into_iter().chain(right.into_iter().map(signed)).collect()
    }

    /// `a++b` is `[0]*a+[1]*b`.
    fn linear(&mut self, text: &str, parts: &[Range<usize>]) -> Result<Operand, Error> {
        let (mut sum, mut summands) = (self.graph.constant(0.0), Vec::new());
        for (number, part) in parts.iter().enumerate() {
            let value = self.expression(text, part.clone())?.values[0];
            let refusal = |cause: String| Error::new(text, cause, part.clone());
            if self.graph.depending_on(|op| matches!(op, Op::Parameter(_)))[value.id] {
                return Err(refusal("A term of a ++ sum cannot have parameters of its own".into()));
            }
            let factor = self.numbered(number).map_err(refusal)?;
            let term = self.graph.binary(Operator::Multiply, factor.id, value.id);
            sum = self.graph.binary(Operator::Add, sum, term);
            summands.push((part.clone(), term));
        }
        Ok(Operand { values: vec![Value::real(sum)], summands, ..Operand::default() })
    }

    fn parameter(&mut self, name: &str) -> Result<Value, String> {
        let known = self.met.iter().position(|(known, _)| known == name).unwrap_or_else(|| {
            self.met.push((name.into(), Role::Unknown));
            self.met.len() - 1
        });
        if known >= MOST_PARAMETERS {
            return Err(format!("A formula can have at most {MOST_PARAMETERS} parameters"));
        }
        Ok(Value::real(self.graph.add(Op::Parameter(known), &[])))
    }

    /// A number brings all lower ones with it.
    fn numbered(&mut self, number: usize) -> Result<Value, String> {
        while self.numbers < number {
            self.parameter(&format!("p{}", self.numbers))?;
            self.numbers += 1;
        }
        self.parameter(&format!("p{number}"))
    }

    fn coordinate(&mut self, axis: usize) -> Value {
        Value::real(self.graph.add(Op::Coordinate(axis), &[]))
    }

    fn name(&mut self, name: &str) -> Result<Vec<Value>, String> {
        if let Some(inner) = name.strip_prefix('[').and_then(|name| name.strip_suffix(']')).map(str::trim) {
            let ends = inner.split_once("..").unwrap_or((inner, inner));
            return match (ends.0.parse::<usize>(), ends.1.parse()) {
                (Ok(first), Ok(last)) if first <= last => (first..=last).map(|number| self.numbered(number)).collect(),
                _ if inner.is_empty() || inner.contains("..") => Err("A parameter needs a number or a name".into()),
                _ => Ok(vec![self.parameter(inner)?]),
            };
        }
        Ok(vec![match (["x", "y", "z"].iter().position(|known| *known == name), Shape::named(name)) {
            (Some(axis), _) => self.coordinate(axis),
            (_, Some(shape)) => self.shape(name, &shape, &[])?,
            _ => self
                .graph
                .named_constant(name)
                .ok_or_else(|| format!("{name} is no variable, constant or shape. For a parameter, write [{name}]"))?,
        }])
    }

    /// `x[1]` is y, and `gaus[y]` is `gaus(y)`.
    fn indexed(&mut self, name: &str, index: &Term) -> Result<Value, String> {
        match (name, index, Shape::named(name)) {
            ("x", &Term::Number(Literal::Integer(axis @ ..3)), _) => Ok(self.coordinate(axis as usize)),
            (_, Term::Name(variable @ ("x" | "y" | "z")), Some(shape)) => {
                let variable = self.name(variable)?;
                self.shape(name, &shape, &variable)
            }
            _ => Err("Only x[0], x[1] and x[2] can have an index. An operator may be missing".into()),
        }
    }

    fn term(&mut self, term: &Term, operands: &[Operand]) -> Result<Value, String> {
        let values: Vec<_> = operands.iter().flat_map(|operand| operand.values.clone()).collect();
        match *term {
            Term::Call(name @ ("NSUM" | "CONV"), _) => Err(format!("{name} can only be the whole formula")),
            Term::Call(name, _) if let Some(shape) = Shape::named(name) => self.shape(name, &shape, &values),
            Term::Call(name, _) if let Some(number) = self.foreign.iter().position(|known| known == name) => {
                let ids: Vec<_> = values.iter().map(|value| value.id).collect();
                Ok(Value::real(self.graph.add(Op::Foreign(number), &ids)))
            }
            Term::Call(name, _) => {
                // These take their arguments as the shapes of the same name do, less the scale.
                let alike =
                    [("TMath::Gaus", "gaus"), ("TMath::Landau", "landau"), ("TMath::BreitWigner", "breitwigner")];
                if let Some(shape) =
                    alike.iter().find(|(known, _)| *known == name).and_then(|(_, like)| Shape::named(like))
                    && values.len() >= 3
                {
                    self.give_roles(&shape, &values[..1], &values[..3]);
                }
                self.graph.call(name, &values)
            }
            _ if values.len() > operands.len() => Err("A run of parameters can only be the arguments of a call".into()),
            _ => self.graph.term(term, &values),
        }
    }

    /// The arguments are the variables, and then the number of the first parameter or all the parameters.
    fn shape(&mut self, name: &str, shape: &Shape, arguments: &[Value]) -> Result<Value, String> {
        let (wanted, count) = (shape.coordinates.len(), shape.parameters.len());
        let first = arguments.last().filter(|last| last.is_whole).and_then(|last| self.graph.as_constant(last.id));
        let own: Vec<_> = shape.coordinates.iter().map(|&axis| self.coordinate(axis)).collect();
        let is_parameter = |value: &Value| matches!(self.graph.nodes[value.id].op, Op::Parameter(_));
        let (variables, parameters) = match (arguments.len(), first) {
            (given, _) if given == wanted + count && (count > 1 || first.is_none()) => arguments.split_at(wanted),
            (given, _) if given == count && arguments.iter().all(is_parameter) => (&own[..], arguments),
            (0, _) | (1, Some(0.0..)) => (&own[..], &[][..]),
            (given, None) | (given @ 2.., Some(_)) if given == wanted => (arguments, &[][..]),
            (given, Some(0.0..)) if given == wanted + 1 => (&arguments[..wanted], &[][..]),
            _ => {
                let advice = "the number of its first parameter, or its variables and then";
                return Err(format!("{name} takes {advice} all {count} parameters"));
            }
        };
        let mut parameters = parameters.to_vec();
        if parameters.is_empty() {
            self.unnumbered.extend(first.is_none().then(|| name.into()));
            let first = first.unwrap_or(0.0).min(MOST_PARAMETERS as f64) as usize;
            parameters = (first..first + count).map(|number| self.numbered(number)).collect::<Result<_, _>>()?;
        }
        self.give_roles(shape, variables, &parameters);
        self.own_names = shape.parameters.iter().map(|(name, _)| *name).collect();
        let ids = |values: &[Value]| values.iter().map(|value| value.id).collect::<Vec<_>>();
        Ok(Value::real(shape.build(&mut self.graph, &ids(variables), &ids(&parameters))))
    }

    fn give_roles(&mut self, shape: &Shape, variables: &[Value], parameters: &[Value]) {
        let op = |value: &Value| self.graph.nodes[value.id].op;
        let slot = |place: usize| if let Op::Parameter(slot) = op(parameters.get(place)?) { Some(slot) } else { None };
        let axis =
            |variable: usize| if let Op::Coordinate(axis) = op(&variables[variable]) { Some(axis) } else { None };
        for (place, &(_, role)) in shape.parameters.iter().enumerate() {
            let role = match role {
                Role::Position(along, width) => axis(along).map(|axis| Role::Position(axis, width.and_then(slot))),
                Role::Width(along, ratio) => axis(along).map(|axis| Role::Width(axis, ratio)),
                Role::Slope(along) => axis(along).map(Role::Slope),
                other => Some(other),
            };
            if let Some((slot, role)) = slot(place).zip(role).filter(|&(slot, _)| self.met[slot].1 == Role::Unknown) {
                self.met[slot].1 = role;
            }
        }
    }

    fn finish(mut self, text: &str, whole: Operand, order: &[String], is_one_shape: bool) -> Result<Plain, String> {
        let [Value { id: value, .. }] = whole.values[..] else {
            return Err("A run of parameters can only be the arguments of a call".into());
        };
        let mut names: Vec<_> = self.met.iter().map(|(name, _)| name.clone()).collect();
        names.sort_by_key(|name| (number_in(name).unwrap_or(usize::MAX), name.clone()));
        if !order.is_empty() {
            names = order.to_vec();
        }
        let place = |(name, _): &(String, Role)| {
            let by_number = number_in(name).filter(|&number| number < names.len());
            names.iter().position(|known| known == name).or(by_number).ok_or(format!("[{name}] has no value"))
        };
        let places = self.met.iter().map(place).collect::<Result<Vec<_>, _>>()?;
        let (needed, derivatives) = (self.graph.needed_by(&[value]), self.graph.derivatives(value));
        let zero = self.graph.constant(0.0);
        let (mut gradient, mut roles) = (vec![zero; names.len()], vec![Role::Unknown; names.len()]);
        let (mut slope, mut dimensions) = (zero, 0);
        for id in (0..needed.len()).filter(|&id| needed[id]) {
            match self.graph.nodes[id].op {
                Op::Parameter(slot) => {
                    gradient[places[slot]] = self.graph.binary(Operator::Add, gradient[places[slot]], derivatives[id]);
                    roles[places[slot]] = match self.met[slot].1 {
                        Role::Position(axis, width) => Role::Position(axis, width.map(|slot| places[slot])),
                        other => other,
                    };
                }
                Op::Coordinate(axis) => {
                    (slope, dimensions) = (if axis == 0 { derivatives[id] } else { slope }, dimensions.max(axis + 1));
                }
                _ => {}
            }
        }
        for node in &mut self.graph.nodes {
            if let Op::Parameter(slot) = &mut node.op {
                *slot = places[*slot];
            }
        }
        for (name, own) in names.iter_mut().zip(self.own_names).filter(|(_, own)| is_one_shape && !own.is_empty()) {
            *name = own.into();
        }
        let shared = (self.unnumbered.len() > 1).then(|| {
            let (shapes, second) = (self.unnumbered.join(" and "), &self.unnumbered[1]);
            format!("{shapes} all start at parameter 0, as in ROOT. To keep them apart, number them: {second}(3), say.")
        });
        let summands = whole.summands.into_iter().map(|(bytes, id)| (balanced(text, bytes), id)).collect();
        Ok(Plain {
            graph: self.graph,
            value,
            gradient,
            slope,
            summands,
            names,
            roles,
            dimensions,
            notices: shared.into_iter().collect(),
        })
    }
}

/// A part of a text, with the brackets that it lacks at its ends.
fn balanced(text: &str, bytes: Range<usize>) -> String {
    let depths = text[bytes.clone()].chars().scan(0, |depth, next| {
        *depth += i32::from(next == '(') - i32::from(next == ')');
        Some(*depth)
    });
    let (lowest, last) = depths.fold((0, 0), |(lowest, _), depth| (depth.min(lowest), depth));
    format!("{}{}{}", "(".repeat(-lowest as usize), text[bytes].trim(), ")".repeat((last - lowest) as usize))
}
