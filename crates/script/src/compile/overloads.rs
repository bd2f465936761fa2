//! What a conversion costs, and so which of several functions a call means.
//!
//! The function with the least sum of costs is chosen. Where C++ finds a best one, that is the same one.

use super::*;

/// Below this, a cost only tells apart ways of binding a reference.
pub(super) const PROMOTION: u32 = 100;
const CONVERSION: u32 = 10_000;
/// By a constructor or an operator.
pub(super) const USER: u32 = 1_000_000;
const ELLIPSIS: u32 = 20_000_000;

impl Compiler<'_> {
    pub(super) fn best(
        &mut self,
        overloads: &[Overload],
        given: &[Type],
        operands: &[Operand],
        may_construct: bool,
    ) -> Option<(FunctionId, u32)> {
        self.best_for(overloads, given, None, operands, may_construct)
    }

    /// Without `may_construct`, no argument is converted by a constructor or an operator, and none that is explicit is chosen.
    pub(super) fn best_for(
        &mut self,
        overloads: &[Overload],
        given: &[Type],
        object: Option<&Operand>,
        operands: &[Operand],
        may_construct: bool,
    ) -> Option<(FunctionId, u32)> {
        let mut ranked = |overload: &Overload| {
            let (function, generality) = match *overload {
                Overload::Function(function) if given.is_empty() => (function, (0, 0)),
                Overload::Function(_) => return None,
                // Of two templates alike, the later is the user's new version.
                Overload::Template(template) => (
                    self.instantiate_function(template, given, operands)?,
                    (usize::MAX - self.specificity(template), !template.0),
                ),
            };
            let cost = self.cost_of_call(function, operands, may_construct)?;
            let own = &self.program[function];
            let is_mismatched = own.is_const != object.is_some_and(|object| object.is_const);
            Some(((cost, generality, is_mismatched && object.is_some()), function))
        };
        overloads
            .iter()
            .filter_map(&mut ranked)
            .min_by_key(|(rank, _)| *rank)
            .map(|((cost, ..), function)| (function, cost))
    }

    fn cost_of_call(&mut self, function: FunctionId, operands: &[Operand], may_construct: bool) -> Option<u32> {
        let own = &self.program[function];
        let parameters = own.parameters.clone();
        let is_short = own.defaults.iter().skip(operands.len()).any(Option::is_none);
        if is_short || operands.len() > parameters.len() && !own.is_variadic || own.is_explicit && !may_construct {
            return None;
        }
        operands.iter().enumerate().try_fold(0u32, |sum, (index, operand)| {
            Some(sum.saturating_add(
                parameters.get(index).map_or(Some(ELLIPSIS), |&ty| self.cost(operand, ty, may_construct))?,
            ))
        })
    }

    /// `None` if the operand does not convert to the type by itself.
    pub(super) fn cost(&mut self, operand: &Operand, to: Type, may_construct: bool) -> Option<u32> {
        if let Kind::Reference(target, binding) = self.kind(to) {
            let direct = self.cost_of_viewing(operand, target);
            let is_lvalue = operand.is_lvalue();
            return match (binding, direct) {
                (Binding::Mutable, Some(cost)) if is_lvalue => Some(cost + 2 * u32::from(operand.is_const)),
                // `const` is not kept in types, so a `T&` may stand for a `const T&`.
                (Binding::Mutable, Some(cost)) if self.program.is_compound(target) => Some(cost + 3),
                (Binding::Mutable, _) => {
                    self.conversion_operator(operand, to, false).filter(|_| may_construct).map(|(_, cost)| USER + cost)
                }
                (Binding::Const, Some(cost)) => Some(cost + u32::from(!operand.is_const)),
                (Binding::Rvalue, Some(cost)) => (!is_lvalue).then_some(cost),
                (_, None) => Some(self.cost(operand, target, may_construct)? + u32::from(binding == Binding::Const)),
            };
        }
        match &operand.at {
            At::List(items) => return self.deeper(2, |this| Ok(this.cost_of_list(operand, items, to))).ok()?,
            At::Functions(candidates) if self.function_for(candidates, to).is_some() => return Some(0),
            _ => {}
        }
        self.standard_cost(operand, to).or_else(|| may_construct.then(|| self.user_cost(operand, to))?)
    }

    /// Of taking something as it is for this type: its own, or a base.
    pub(super) fn cost_of_viewing(&mut self, operand: &Operand, to: Type) -> Option<u32> {
        if operand.ty == to && to != Type::VOID {
            Some(0)
        } else {
            self.ancestry(operand.ty, to).map(|(_, steps)| CONVERSION + 10 * steps)
        }
    }

    /// The offset of a base in a class, and how far down it is.
    pub(super) fn ancestry(&mut self, derived: Type, base: Type) -> Option<(u32, u32)> {
        let (derived, base) = (self.program.class_id(derived)?, self.program.class_id(base)?);
        self.begin_layout(derived).ok()?;
        self.program.base_offset(derived, base)
    }

    pub(super) fn standard_cost(&mut self, operand: &Operand, to: Type) -> Option<u32> {
        let from = self.decayed(operand.ty);
        let is_null = from == Type::NULL
            || operand.cell() == Some(0)
                && !operand.is_lvalue()
                && matches!(self.kind(from), Kind::Number(Number::Int | Number::Long));
        match (self.kind(from), self.kind(to)) {
            (Kind::Void, _) => None,
            _ if from == to => Some(0),
            (Kind::Number(a) | Kind::Enum(_, a), Kind::Number(b)) => {
                let is_promotion = b == a.max(Number::Int) || (a, b) == (Number::Float, Number::Double);
                // Among equals, C++ refuses to choose. The library's overloads stand for more than they list, so lose least.
                let loss = u32::from(a.is_real() != b.is_real())
                    + 2 * u32::from(b < a)
                    + u32::from(b == Number::Float || b < Number::Int);
                Some(if is_promotion { PROMOTION } else { CONVERSION + 4 * loss })
            }
            (Kind::Number(a) | Kind::Enum(_, a), Kind::Enum(..)) if !a.is_real() => Some(3 * CONVERSION),
            (_, Kind::Pointer(_) | Kind::Closure(_)) if is_null => Some(CONVERSION + 20),
            (Kind::Pointer(_) | Kind::Closure(_) | Kind::Null, Kind::Number(Number::Bool)) => Some(CONVERSION + 3000),
            (Kind::Pointer(_), Kind::Pointer(Type::VOID)) => Some(CONVERSION + 2500),
            (Kind::Pointer(a), Kind::Pointer(b)) => self.ancestry(a, b).map(|(_, steps)| CONVERSION + 10 * steps),
            (Kind::Closure(_), Kind::Closure(Type::VOID)) => Some(PROMOTION),
            (Kind::Class(_), Kind::Class(_)) => self.cost_of_viewing(operand, to),
            _ => None,
        }
    }

    fn user_cost(&mut self, operand: &Operand, to: Type) -> Option<u32> {
        let by_operator = self.conversion_operator(operand, to, false).map(|(_, cost)| cost);
        let cost = by_operator.or_else(|| self.converting_constructor(operand, to).map(|(_, cost)| cost));
        Some(USER + cost.or_else(|| self.is_callable_as(operand, to).then_some(0))? / 8)
    }

    pub(super) fn cost_explicit(&mut self, operand: &Operand, to: Type) -> Option<u32> {
        self.cost(operand, to, true)
            .or_else(|| self.conversion_operator(operand, to, true).map(|(_, cost)| USER + cost))
    }

    pub(super) fn converting_constructor(&mut self, operand: &Operand, to: Type) -> Option<(FunctionId, u32)> {
        let class = self.program.class_id(to)?;
        self.lay_out(class).ok()?;
        let overloads = self.program[class].constructors.clone();
        self.deeper(4, |this| Ok(this.best(&overloads, &[], std::slice::from_ref(operand), false))).ok()?
    }

    /// The operators of a class and of its bases that convert it.
    pub(super) fn conversion_operators(&mut self, ty: Type) -> Vec<FunctionId> {
        let Some(class) = self.program.class_id(ty).filter(|&class| self.begin_layout(class).is_ok()) else {
            return Vec::new();
        };
        self.lineage(class).into_iter().flat_map(|class| self.program[class].conversions.clone()).collect()
    }

    pub(super) fn conversion_operator(
        &mut self,
        operand: &Operand,
        to: Type,
        is_explicit: bool,
    ) -> Option<(FunctionId, u32)> {
        let all = self.conversion_operators(operand.ty);
        let cost = |function: FunctionId| {
            let own = Some(&self.program[function]).filter(|own| is_explicit || !own.is_explicit)?;
            let ty = self.program.unreferenced(own.result);
            let result =
                if ty == own.result { Operand::register(ty, 0) } else { Operand::lvalue(ty, At::Memory(0, 0)) };
            Some((function, self.deeper(40, |this| Ok(this.cost(&result, to, false))).ok()??))
        };
        all.into_iter().filter_map(cost).min_by_key(|(_, cost)| *cost)
    }

    fn cost_of_list(&mut self, list: &Operand, items: &[Operand], to: Type) -> Option<u32> {
        let worst = |this: &mut Self, element| {
            items.iter().try_fold(0, |worst, item| Some(this.cost(item, element, true)?.max(worst)))
        };
        match (self.kind(to), items) {
            _ if let Some(&[element]) = self.program.instance_of(to, "initializer_list") => worst(self, element),
            (Kind::Array(element, length), _) if items.len() <= length as usize => worst(self, element),
            (Kind::Class(_), [one]) if one.ty == to => Some(0),
            (Kind::Class(class), _) if self.is_aggregate(to) => {
                let parts = self.parts_of(class);
                let is_nested = parts.iter().any(|(part, _)| self.is_aggregate(*part));
                let fits = items.len() <= parts.len()
                    && items.iter().zip(&parts).all(|(item, (part, _))| self.cost(item, *part, true).is_some());
                (fits || is_nested).then_some(USER)
            }
            (Kind::Class(_), []) => Some(USER),
            (Kind::Class(class), _) => {
                let mut overloads = self.program[class].constructors.clone();
                // `{{1, 2}}` is not to become a copy of `{1, 2}` without end.
                overloads.retain(|overload| !matches!(overload, Overload::Function(each) if items.len() == 1 && self.program[*each].parameters.first().is_some_and(|&ty| self.program.unreferenced(ty) == to)));
                let found = self.list_constructor(class, list).or_else(|| {
                    self.best(&overloads, &[], items, true)
                        .map(|(function, cost)| (function, cost.saturating_add(USER)))
                });
                found.map(|(_, cost)| USER + cost.min(ELLIPSIS) / 64)
            }
            (Kind::Array(..) | Kind::Void, _) => None,
            (_, []) => Some(CONVERSION),
            (_, [one]) if one.list().is_none() => self.cost(one, to, true),
            _ => None,
        }
    }

    pub(super) fn no_match(&self, name: &str, overloads: &[Overload], operands: &[Operand]) -> Error {
        const LISTED: usize = 6;
        let form = |function: FunctionId| format!("({})", self.program.spell_all(&self.program[function].parameters));
        let mut functions: Vec<_> = self.plain_functions(overloads).collect();
        functions.sort_by_key(|&function| self.program[function].parameters.len().abs_diff(operands.len()));
        let mut forms: Vec<_> = functions.iter().take(LISTED).map(|&function| form(function)).collect();
        forms.extend((overloads.len() > forms.len() && !forms.is_empty()).then(|| "others".into()));
        let known = if forms.is_empty() { String::new() } else { format!(". It takes {}", forms.join(", or ")) };
        Error::new(format!("{name} cannot be called with ({}){known}", self.describe_all(operands)))
    }
}
