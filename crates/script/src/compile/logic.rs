//! Conditions: `&&`, `||`, `!` and `?:`.

use super::operators::comparison_of;
use super::*;

impl Compiler<'_> {
    /// Gives the jumps that are taken if a condition's truth is `when`. Otherwise the code goes on.
    pub(super) fn branch(&mut self, condition: &Expression, when: bool) -> Result<Vec<usize>> {
        self.at(condition.place, |this| {
            let operand = match &condition.form {
                Form::Binary(operator @ ("&&" | "||"), left, right) => {
                    return this.logic(*operator == "||", left, right, when);
                }
                Form::Binary(operator, left, right) if let Some(how) = comparison_of(operator) => {
                    let [a, b] = this.sides(left, right)?;
                    let is_plain =
                        |operand: &Operand| matches!(this.kind(operand.ty), Kind::Number(_) | Kind::Pointer(_));
                    if is_plain(&a)
                        && is_plain(&b)
                        && a.cell().and(b.cell()).is_none()
                        && let Some((a, b, domain)) = this.comparable(a.clone(), b.clone())?
                    {
                        let op = Op::Branch(0, this.load(&a), this.load(&b), how, domain, when);
                        return Ok(vec![this.emit(op)]);
                    }
                    this.operate(operator, [a, b])?
                }
                _ => this.expression(condition)?,
            };
            this.jump_if(operand, when)
        })
    }

    fn jump_if(&mut self, operand: Operand, when: bool) -> Result<Vec<usize>> {
        let is_whole = matches!(self.kind(operand.ty), Kind::Pointer(_))
            || self.program.number(operand.ty).is_some_and(|number| !number.is_real());
        let truth = if is_whole { operand } else { self.cast(operand, Type::BOOL)? };
        let op = match truth.cell() {
            Some(cell) if (cell != 0) != when => return Ok(Vec::new()),
            Some(_) => Op::Jump(0),
            None => Op::JumpIf(0, self.load(&truth), when),
        };
        Ok(vec![self.emit(op)])
    }

    /// `decisive` is the truth of the left side that settles the whole: true for `||`.
    fn logic(&mut self, decisive: bool, left: &Expression, right: &Expression, when: bool) -> Result<Vec<usize>> {
        let mut jumps = self.branch(left, decisive)?;
        let more = self.branch(right, when)?;
        if decisive != when {
            self.land(jumps.drain(..));
        }
        jumps.extend(more);
        Ok(jumps)
    }

    /// The value of `&&` or `||`.
    pub(super) fn truth_value(&mut self, node: &Expression) -> Result<Operand> {
        let Form::Binary(operator, left, right) = &node.form else { return Ok(Operand::VOID) };
        let (decisive, first) = (*operator == "||", self.expression(left)?);
        let first = self.scalar_unless_class(first)?;
        let has_own = match self.program.class_id(first.ty) {
            Some(class) => {
                self.program.derives_from(class, "TCut")
                    || self.member_entity(class, &format!("operator{operator}"))?.is_some()
                    || self.cost_explicit(&first, Type::BOOL).is_none()
            }
            None => {
                first.ty == Type::TEXT
                    && self
                        .unevaluated(|this| this.expression(right))
                        .is_ok_and(|second| self.spell(second.ty) == "TCut")
            }
        };
        if has_own {
            let sides = [first, self.expression(right)?];
            return self.overloaded(operator, &sides)?.map_or_else(|| self.no_operator(operator, &sides), Ok);
        }
        let first = self.cast(first, Type::BOOL)?;
        let to = self.fresh();
        self.load_into(to, &first);
        let over = self.emit(Op::JumpIf(0, to, decisive));
        let second = self.expression(right).and_then(|second| self.cast(second, Type::BOOL))?;
        self.load_into(to, &second);
        self.land([over]);
        Ok(match (first.cell(), second.cell()) {
            (Some(a), Some(b)) => Operand::constant(Type::BOOL, if decisive { a | b } else { a & b }),
            _ => Operand::register(Type::BOOL, to),
        })
    }

    fn scalar_unless_class(&mut self, operand: Operand) -> Result<Operand> {
        if self.program.class_id(operand.ty).is_some() { Ok(operand) } else { self.scalar(operand) }
    }

    pub(super) fn negation(&mut self, operand: Operand) -> Result<Operand> {
        let truth = self.cast(operand, Type::BOOL)?;
        self.operate("==", [truth, Operand::constant(Type::BOOL, 0)])
    }

    pub(super) fn choice(&mut self, condition: &Expression, yes: &Expression, no: &Expression) -> Result<Operand> {
        let (to, start) = (self.fresh(), self.body.ops.len());
        let to_second = self.branch(condition, false)?;
        let known = (self.body.ops.len() == start + to_second.len())
            .then(|| self.known_number(condition))
            .transpose()?
            .flatten();
        let first = self.expression(yes)?;
        // The first value is converted after the second, when the common type is known.
        let to_conversion = self.emit(Op::Jump(0));
        self.land(to_second.iter().copied());
        let second = self.expression(no)?;
        let ty = self.common_type(&first, &second)?;
        let is_place = |operand: &Operand| {
            operand.is_lvalue() && operand.ty == ty && matches!(operand.at, At::Memory(..) | At::Fixed(_))
        };
        let by_address = self.program.is_compound(ty) || is_place(&first) && is_place(&second);
        let mut cells = Vec::new();
        let mut finish = |this: &mut Self, operand: Operand| {
            let value = if ty == Type::VOID || operand.ty == Type::VOID && operand.cell().is_some() {
                Operand::VOID
            } else if is_place(&operand) {
                operand
            } else {
                this.convert(operand, ty)?
            };
            let value = if by_address { this.pointer_to(&value)? } else { value };
            cells.push(value.cell());
            this.load_into(to, &value);
            Ok::<_, Error>(())
        };
        finish(self, second)?;
        let over = self.emit(Op::Jump(0));
        self.land([to_conversion]);
        finish(self, first)?;
        self.land([over]);
        Ok(match (known, &cells[..]) {
            _ if by_address => Operand::lvalue(ty, At::Memory(to, 0)),
            (Some(_), &[Some(second), Some(first)]) => {
                Operand::constant(ty, if to_second.is_empty() { first } else { second })
            }
            _ => Operand::register(ty, to),
        })
    }

    fn common_type(&mut self, first: &Operand, second: &Operand) -> Result<Type> {
        let [a, b] = [first, second].map(|operand| match &operand.at {
            At::Functions(candidates) => {
                self.only_function(candidates).map_or(Type::VOID, |function| self.pointer_type(function))
            }
            _ => self.decayed(operand.ty),
        });
        match (self.program.number(a), self.program.number(b)) {
            _ if a == b || b == Type::VOID => Ok(a),
            _ if a == Type::VOID => Ok(b),
            (Some(a), Some(b)) => Ok(Type::of(a.max(b).max(Number::Int))),
            _ => match (self.cost(second, a, true), self.cost(first, b, true)) {
                (Some(to_first), Some(to_second)) => Ok(if to_first <= to_second { a } else { b }),
                (Some(_), None) => Ok(a),
                (None, Some(_)) => Ok(b),
                (None, None) => {
                    fail!("The two sides of \":\" have no common type: {} and {}", self.spell(a), self.spell(b))
                }
            },
        }
    }
}
