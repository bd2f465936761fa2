//! Builds programs from their parts, and follows the types of values as C++ does.

use crate::program::Step;
use crate::{Dialect, Error, Literal, Operator, Program, Term, exact, functions, parse};

/// In the order in which C++ promotes them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Bool,
    Int,
    /// An integer that may be too large for a double. It takes two places on the stack.
    Wide,
    /// Rounded to 32 bits after every step.
    Float,
    Double,
}

/// A program in the making.
#[derive(Debug, Clone, PartialEq)]
pub struct Expression {
    steps: Vec<Step>,
    kind: Kind,
}

impl Expression {
    /// Compiles plain arithmetic. `resolve` gives what a name stands for, or says why there is nothing.
    pub fn compile(
        text: &str,
        dialect: Dialect,
        resolve: &mut dyn FnMut(&str) -> Result<Self, String>,
    ) -> Result<Self, Error> {
        let (terms, mut stack) = (parse(text, dialect)?, Vec::new());
        let mut rest = &terms[..];
        while let [(term, span), after @ ..] = rest {
            rest = after;
            let operands = stack.split_off(stack.len() - term.operands());
            let value = match (term, after) {
                (Term::Name(name), [(Term::Number(Literal::Integer(index)), _), (Term::Index, _), more @ ..]) => {
                    rest = more;
                    resolve(&format!("{name}[{index}]"))
                }
                (Term::Name(name), _) => resolve(name).or_else(|cause| Self::named(name).ok_or(cause)),
                _ => Self::of_term(term, operands, dialect),
            };
            stack.push(value.map_err(|cause| Error::new(text, cause, span.clone()))?);
        }
        Ok(stack.swap_remove(0))
    }

    /// The value of a number, an operator or a call of a mathematical function.
    pub fn of_term(term: &Term, mut operands: Vec<Self>, dialect: Dialect) -> Result<Self, String> {
        Ok(match *term {
            Term::Number(Literal::Integer(whole)) => Self::integer(whole.into()),
            Term::Number(Literal::Float(value)) if dialect == Dialect::Cpp => {
                Self::constant(value.into()).to(Kind::Float)
            }
            Term::Number(Literal::Float(value)) => Self::constant(value.into()),
            Term::Number(Literal::Double(value)) => Self::constant(value),
            Term::Call(name, _) => Self::call(name, operands, dialect)?,
            Term::Negate if operands[0].kind == Kind::Wide => {
                Self::integer(0).binary(Operator::Subtract, operands.remove(0), dialect)
            }
            Term::Negate => {
                let kind = operands[0].kind.max(Kind::Int);
                Self::join(operands, Step::Negate, kind)
            }
            Term::Not => Self::join(operands, Step::Not, Kind::Bool),
            Term::Binary(operator) => operands.remove(0).binary(operator, operands.remove(0), dialect),
            Term::Choose => {
                let kind = operands[1].narrow_kind().max(operands[2].narrow_kind());
                Self::join(operands, Step::Choose, kind)
            }
            Term::Text(_) => return Err("A string cannot be used here".into()),
            _ => return Err("Members and indices cannot be used here".into()),
        })
    }

    /// The constants that need no brackets.
    pub fn named(name: &str) -> Option<Self> {
        let truth = |holds: bool| Self { kind: Kind::Bool, ..Self::constant(holds.into()) };
        match name {
            "pi" | "M_PI" => Some(Self::constant(std::f64::consts::PI)),
            "true" | "kTRUE" => Some(truth(true)),
            "false" | "kFALSE" => Some(truth(false)),
            _ => None,
        }
    }

    pub fn constant(value: f64) -> Self {
        Self { steps: vec![Step::Constant(value)], kind: Kind::Double }
    }

    pub fn integer(whole: i128) -> Self {
        match exact::halves(whole) {
            (value, _) if whole.unsigned_abs() < 1 << 53 => Self { kind: Kind::Int, ..Self::constant(value) },
            (nearest, rest) => Self { steps: vec![Step::Constant(nearest), Step::Constant(rest)], kind: Kind::Wide },
        }
    }

    /// An input that is a single number. One that is said to be wide has lost its last digits already.
    pub fn input(input: usize, kind: Kind) -> Self {
        Self { steps: vec![Step::Input(input)], kind: if kind == Kind::Wide { Kind::Int } else { kind } }
    }

    /// A 64-bit integer, from the inputs that have its [halves](crate::halves).
    pub fn wide_input(nearest: usize, rest: usize) -> Self {
        Self { steps: vec![Step::Input(nearest), Step::Input(rest)], kind: Kind::Wide }
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The number of its steps.
    pub fn size(&self) -> usize {
        self.steps.len()
    }

    pub fn inputs(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().filter_map(Step::input)
    }

    /// The value, if it is written as a plain number.
    pub fn as_constant(&self) -> Option<f64> {
        match self.steps[..] {
            [Step::Constant(value)] => Some(value),
            [Step::Constant(value), Step::Negate] => Some(-value),
            _ => None,
        }
    }

    /// The program whose result is the value, as near as a double gets.
    pub fn into_program(self) -> Program {
        Program { steps: self.narrowed() }
    }

    /// The program whose results are the two halves of an integer.
    pub fn into_wide_program(self) -> Program {
        Program { steps: self.widened() }
    }

    /// Converts as a cast does.
    pub fn to(self, kind: Kind) -> Self {
        match (self.kind, kind) {
            (from, to) if from == to || (from, to) == (Kind::Wide, Kind::Int) => self,
            (_, Kind::Bool) => self.binary(Operator::NotEqual, Self::integer(0), Dialect::Cpp),
            (Kind::Float | Kind::Double, Kind::Int | Kind::Wide) => Self::join([self], Step::Truncate, Kind::Int),
            (_, Kind::Float) => Self::join([self], Step::RoundToFloat, kind),
            _ => Self { steps: self.narrowed(), kind: if kind == Kind::Double { kind } else { Kind::Int } },
        }
    }

    pub fn binary(self, operator: Operator, other: Self, dialect: Dialect) -> Self {
        use Operator::*;
        let kind = self.kind.max(other.kind).max(Kind::Int);
        let operator = match operator {
            Divide if dialect != Dialect::Tree && kind <= Kind::Wide => WholeQuotient,
            Divide if dialect != Dialect::Tree => Quotient,
            _ => operator,
        };
        // TTree::Draw takes bits as unsigned; C++ keeps the sign, as exact arithmetic does.
        let keeps_sign =
            dialect == Dialect::Cpp && matches!(operator, BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight);
        if kind <= Kind::Wide && (kind == Kind::Wide || keeps_sign) && !matches!(operator, Or | And | Divide | Power) {
            let mut steps = self.widened();
            steps.extend(other.widened());
            steps.push(Step::Exact(operator));
            let result = Self { steps, kind: Kind::Wide };
            return if operator.is_test() { Self { steps: result.narrowed(), kind: Kind::Bool } } else { result };
        }
        let kind = match operator {
            _ if operator.is_test() => Kind::Bool,
            Divide | Power => Kind::Double,
            _ => kind,
        };
        Self::join([self, other], Step::Binary(operator), kind).rounded()
    }

    /// Whether the point (`x`, `y`) lies within a polygon.
    pub fn inside(x: Self, y: Self, corners: Vec<[f64; 2]>) -> Self {
        Self::join([x, y], Step::Inside(corners), Kind::Bool)
    }

    fn call(name: &str, mut arguments: Vec<Self>, dialect: Dialect) -> Result<Self, String> {
        let cast = match name.strip_prefix("static_cast<").map_or(name, |rest| rest.trim_end_matches('>').trim()) {
            "bool" | "Bool_t" => Some(Kind::Bool),
            "int" | "long" | "unsigned" | "size_t" | "Int_t" | "Long64_t" => Some(Kind::Int),
            "float" | "Float_t" => Some(Kind::Float),
            "double" | "Double_t" => Some(Kind::Double),
            _ => None,
        };
        let given = arguments.len();
        if let Some(kind) = cast.filter(|_| dialect == Dialect::Cpp && given == 1) {
            return Ok(arguments.remove(0).to(kind));
        }
        let number = functions::called(name, given, dialect)?;
        let widest = arguments.iter().map(Self::narrow_kind).max().unwrap_or(Kind::Double);
        let kind = match &*name.rsplit(':').next().unwrap_or(name).to_ascii_lowercase() {
            _ if dialect != Dialect::Cpp => Kind::Double,
            "abs" | "min" | "max" => widest.max(Kind::Int),
            _ if !name.starts_with("TMath") && given > 0 && arguments.iter().all(|one| one.kind == Kind::Float) => {
                widest
            }
            _ => Kind::Double,
        };
        Ok(Self::join(arguments, Step::Call(number, given), kind).rounded())
    }

    fn join(operands: impl IntoIterator<Item = Self>, step: Step, kind: Kind) -> Self {
        let mut operands = operands.into_iter().map(Self::narrowed);
        let mut steps = operands.next().unwrap_or_default();
        steps.extend(operands.flatten().chain([step]));
        Self { steps, kind: if kind == Kind::Wide { Kind::Int } else { kind } }
    }

    fn rounded(mut self) -> Self {
        self.steps.extend((self.kind == Kind::Float).then_some(Step::RoundToFloat));
        self
    }

    fn narrow_kind(&self) -> Kind {
        if self.kind == Kind::Wide { Kind::Int } else { self.kind }
    }

    fn narrowed(mut self) -> Vec<Step> {
        if self.kind == Kind::Wide && self.steps.pop_if(|last| last.operands() == 0).is_none() {
            self.steps.push(Step::Drop);
        }
        self.steps
    }

    fn widened(mut self) -> Vec<Step> {
        self.steps.extend((self.kind != Kind::Wide).then_some(Step::Constant(0.0)));
        self.steps
    }
}
