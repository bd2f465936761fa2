//! Arithmetic, comparisons and assignment, built in or overloaded.

use super::*;

fn arithmetic_of(operator: &str) -> Option<Arithmetic> {
    use Arithmetic::*;
    let all = [Add, Subtract, Multiply, Divide, Remainder, And, Or, Xor, ShiftLeft, ShiftRight];
    ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"]
        .iter()
        .position(|each| *each == operator)
        .map(|index| all[index])
}

pub(super) fn comparison_of(operator: &str) -> Option<Comparison> {
    use Comparison::*;
    let all = [Less, LessOrEqual, Greater, GreaterOrEqual, Equal, Unequal];
    ["<", "<=", ">", ">=", "==", "!="].iter().position(|each| *each == operator).map(|index| all[index])
}

impl Compiler<'_> {
    /// Calls the best overloaded operator, if the operands are of a kind to have any and one fits.
    pub(super) fn overloaded(&mut self, operator: &str, operands: &[Operand]) -> Result<Option<Operand>> {
        let is_class = |operand: &Operand| self.program.class_id(operand.ty).is_some();
        let has_class = operands.iter().any(is_class);
        if !has_class && !operands.iter().any(|operand| matches!(self.kind(operand.ty), Kind::Enum(..))) {
            return Ok(None);
        }
        let (name, mut free, mut method) = (format!("operator{operator}"), Vec::new(), None);
        if let Some(class) = self.program.class_id(operands[0].ty) {
            self.begin_layout(class)?;
            if let Some(Entity::Functions(all)) = self.member_entity(class, &name)? {
                method = self.best_for(&all, &[], Some(&operands[0]), &operands[1..], true);
            }
        }
        for class in operands.iter().filter_map(|operand| self.program.class_id(operand.ty)).collect::<Vec<_>>() {
            self.begin_layout(class)?;
        }
        for scope in std::iter::successors(Some(self.scope), |&scope| self.program[scope].parent).collect::<Vec<_>>() {
            if self.program[scope].class.is_none()
                && let Some(Entity::Functions(all)) = self.lookup_in(scope, &name)?
            {
                free.extend(all);
            }
        }
        self.associated(&name, operands, &mut free);
        let function =
            self.best(&free, &[], operands, has_class).filter(|(_, cost)| has_class || *cost < overloads::PROMOTION);
        // The built-in operator competes too, at the cost of converting each object to a number or a pointer.
        let built_in = operands.iter().try_fold(0, |sum, operand| match self.program.class_id(operand.ty) {
            Some(_) => (!self.conversion_operators(operand.ty).is_empty()).then_some(sum + 1),
            None => self.program.number(operand.ty).map(|_| sum),
        });
        let function = function.filter(|(_, cost)| built_in.is_none_or(|count| cost / overloads::USER <= count));
        match (method, function) {
            (Some((method, cost)), _) if function.is_none_or(|(_, other)| cost <= other) => {
                self.call(method, Some(operands[0].clone()), operands[1..].to_vec(), false).map(Some)
            }
            (_, Some((function, _))) => self.call(function, None, operands.to_vec(), false).map(Some),
            _ => Ok(None),
        }
    }

    pub(super) fn no_operator<T>(&self, operator: &str, operands: &[Operand]) -> Result<T> {
        let operands: Vec<_> = operands.iter().map(|operand| self.describe(operand)).collect();
        fail!("There is no operator {operator} for {}", operands.join(" and "))
    }

    /// The left operand is read before the right one is worked out, as ROOT's compiler does it.
    pub(super) fn sides(&mut self, left: &Expression, right: &Expression) -> Result<[Operand; 2]> {
        let mut left = self.expression(left)?;
        if matches!(left.at, At::Memory(..) | At::Fixed(_)) && self.program.number(left.ty).is_some() {
            left = Operand::register(left.ty, self.load(&left));
        }
        Ok([left, self.expression(right)?])
    }

    pub(super) fn binary(&mut self, operator: &str, left: &Expression, right: &Expression) -> Result<Operand> {
        let sides = self.sides(left, right)?;
        if operator == "," { Ok(sides[1].clone()) } else { self.operate(operator, sides) }
    }

    pub(super) fn operate(&mut self, operator: &str, sides: [Operand; 2]) -> Result<Operand> {
        if let Some(result) = self.overloaded(operator, &sides)? {
            return Ok(result);
        }
        if operator == "!="
            && let Some(equal) = self.overloaded("==", &sides)?
        {
            return self.negation(equal);
        }
        let (Ok(a), Ok(b)) = (self.scalar(sides[0].clone()), self.scalar(sides[1].clone())) else {
            return self.no_operator(operator, &sides);
        };
        let found = match (comparison_of(operator), arithmetic_of(operator)) {
            (Some(how), _) => self.comparable(a, b)?.map(|(a, b, domain)| match (a.cell(), b.cell()) {
                (Some(a), Some(b)) => Operand::constant(Type::BOOL, compare(a, b, how, domain).into()),
                _ => {
                    let (a, b) = (self.load(&a), self.load(&b));
                    Operand::register(Type::BOOL, self.compute(|to| Op::Compare(to, a, b, how, domain)))
                }
            }),
            (_, Some(how)) => self.arithmetic(how, a, b)?,
            _ => None,
        };
        found.map_or_else(|| self.no_operator(operator, &sides), Ok)
    }

    pub(super) fn comparable(&mut self, a: Operand, b: Operand) -> Result<Option<(Operand, Operand, Domain)>> {
        let (ty, domain) = match (self.program.number(a.ty), self.program.number(b.ty)) {
            (Some(first), Some(second)) => {
                let number = first.max(second).max(Number::Int);
                (
                    Type::of(number),
                    if number.is_real() {
                        Domain::Real
                    } else if number.is_unsigned() {
                        Domain::Unsigned
                    } else {
                        Domain::Signed
                    },
                )
            }
            (None, _) if self.cost(&b, a.ty, false).is_some() => (a.ty, Domain::Unsigned),
            (_, None) if self.cost(&a, b.ty, false).is_some() => (b.ty, Domain::Unsigned),
            _ => return Ok(None),
        };
        Ok(Some((self.convert(a, ty)?, self.convert(b, ty)?, domain)))
    }

    fn arithmetic(&mut self, how: Arithmetic, a: Operand, b: Operand) -> Result<Option<Operand>> {
        use Arithmetic::*;
        let (Some(first), Some(second)) = (self.program.number(a.ty), self.program.number(b.ty)) else {
            return self.pointer_arithmetic(how, a, b);
        };
        let number = if let ShiftLeft | ShiftRight = how { first } else { first.max(second) }.max(Number::Int);
        if first.max(second).is_real() && !matches!(how, Add | Subtract | Multiply | Divide) {
            return Ok(None);
        }
        let ty = Type::of(number);
        let (a, b) = (self.convert(a, ty)?, self.convert(b, ty)?);
        if let Some(cell) = a.cell().zip(b.cell()).and_then(|(a, b)| calculate(a, b, how, number)) {
            return Ok(Some(Operand::constant(ty, cell)));
        }
        let a = self.load(&a);
        let result = match (number, how, b.cell()) {
            (Number::Int, Add, Some(cell)) => self.compute(|to| Op::AddInt(to, a, cell as i32)),
            (Number::Int, Subtract, Some(cell)) => self.compute(|to| Op::AddInt(to, a, (cell as i32).wrapping_neg())),
            _ => {
                let b = self.load(&b);
                self.compute(|to| match (number, how) {
                    (Number::Double, Add) => Op::Add(to, a, b),
                    (Number::Double, Subtract) => Op::Subtract(to, a, b),
                    (Number::Double, Multiply) => Op::Multiply(to, a, b),
                    (Number::Double, Divide) => Op::Divide(to, a, b),
                    _ => Op::Arithmetic(to, a, b, how, number),
                })
            }
        };
        Ok(Some(Operand::register(ty, result)))
    }

    fn pointer_arithmetic(&mut self, how: Arithmetic, a: Operand, b: Operand) -> Result<Option<Operand>> {
        let (pointer, other) =
            if how == Arithmetic::Add && self.program.pointee(b.ty).is_some() { (b, a) } else { (a, b) };
        let Some(element) = self.program.pointee(pointer.ty) else { return Ok(None) };
        let (cells, address) = (self.size_of(element)?, self.load(&pointer));
        let is_whole = self.program.number(other.ty).is_some_and(|number| !number.is_real());
        let second = self.load(&other);
        Ok(Some(match how {
            Arithmetic::Subtract if other.ty == pointer.ty => {
                Operand::register(Type::LONG, self.compute(|to| Op::Distance(to, address, second, cells)))
            }
            Arithmetic::Add | Arithmetic::Subtract if is_whole => {
                let stride = if how == Arithmetic::Add { cells as i32 } else { -(cells as i32) };
                Operand::register(pointer.ty, self.compute(|to| Op::Index(to, address, second, stride)))
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn prefix(&mut self, operator: &str, operand: &Expression) -> Result<Operand> {
        let operand = match &operand.form {
            Form::Index(array, index) if operator == "&" => {
                self.at(operand.place, |this| this.index(array, index, true))?
            }
            _ => self.expression(operand)?,
        };
        if operator != "&"
            && let Some(result) = self.overloaded(operator, std::slice::from_ref(&operand))?
        {
            return Ok(result);
        }
        let whole = |value: i64| Operand::constant(Type::INT, value as u64);
        match operator {
            "&" if matches!(operand.at, At::Functions(_)) => Ok(operand),
            "&" if !operand.is_lvalue() => fail!("A temporary value has no address"),
            "&" => Ok(self.pointer_to(&operand)?.retyped(self.checked_type(Kind::Pointer(operand.ty))?)),
            "*" => self.dereference(operand),
            "!" => self.negation(operand),
            "++" | "--" => self.update(&operator[1..], operand, whole(1)),
            _ => match self.scalar(operand.clone()) {
                Ok(value) if self.program.number(value.ty).is_some() => self.operate(
                    if operator == "~" { "^" } else { "*" },
                    [value, whole(if operator == "+" { 1 } else { -1 })],
                ),
                _ => self.no_operator(operator, &[operand]),
            },
        }
    }

    pub(super) fn postfix(&mut self, operator: &str, operand: &Expression, is_used: bool) -> Result<Operand> {
        let place = self.expression(operand)?;
        if let Some(result) = self.overloaded(operator, &[place.clone(), Operand::constant(Type::INT, 0)])? {
            return Ok(result);
        }
        let old = self.fresh();
        if is_used {
            self.load_into(old, &place);
        }
        let ty = place.ty;
        self.update(&operator[1..], place, Operand::constant(Type::INT, 1))?;
        Ok(Operand::value(ty, At::Variable(old, 0)))
    }

    /// `place = place operator value`.
    fn update(&mut self, operator: &str, place: Operand, value: Operand) -> Result<Operand> {
        if self.program.is_compound(place.ty) {
            return self.no_operator(&format!("{operator}="), &[place, value]);
        }
        let result = self.operate(operator, [place.clone(), value])?;
        self.assign(place, result)
    }

    pub(super) fn assignment(&mut self, operator: &str, left: &Expression, right: &Expression) -> Result<Operand> {
        let mut value = self.expression(right)?;
        // Working out the left side may change or move what the right one names.
        if matches!(value.at, At::Memory(..) | At::Fixed(_))
            && !self.program.is_compound(value.ty)
            && !matches!(left.form, Form::Name(_))
        {
            value = Operand::register(value.ty, self.load(&value));
        }
        let place = self.expression(left)?;
        if let (Form::Name(name), true) = (&left.form, place.is_const) {
            fail!("{} is constant, and cannot be changed", name.last());
        }
        match operator.strip_suffix('=').unwrap_or(operator) {
            "" => self.assign(place, value),
            plain => match self.overloaded(operator, &[place.clone(), value.clone()])? {
                Some(result) => Ok(result),
                None => self.update(plain, place, value),
            },
        }
    }

    fn assign(&mut self, place: Operand, value: Operand) -> Result<Operand> {
        match self.kind(place.ty) {
            Kind::Array(..) => fail!("An array cannot be assigned to"),
            Kind::Class(class) => {
                self.lay_out(class)?;
                let own = match self.program[self.program[class].scope].names.get("operator=").cloned() {
                    Some(Entity::Functions(all)) => self.best(&all, &[], std::slice::from_ref(&value), true),
                    _ => None,
                };
                let implicit =
                    if self.declares(class, Special::Assign) { None } else { self.cost(&value, place.ty, true) };
                match (own, implicit) {
                    (Some((function, cost)), _) if implicit.is_none_or(|other| cost < other) => {
                        self.call(function, Some(place), vec![value], false)
                    }
                    (_, Some(_)) => {
                        let value = self.convert(value, place.ty)?;
                        self.apply(
                            if value.is_lvalue() { Special::Assign } else { Special::MoveAssign },
                            &place,
                            Some(&value),
                        )?;
                        Ok(place)
                    }
                    _ => fail!("{} cannot be assigned to a {}", self.describe(&value), self.spell(place.ty)),
                }
            }
            _ if !place.is_lvalue() => fail!("This is no variable, and cannot be changed"),
            _ => {
                let value = self.convert(value, place.ty)?;
                self.store(&place, &value).map(|()| place)
            }
        }
    }
}
