//! Gives new objects their first values.

use super::*;

impl Compiler<'_> {
    /// What an initialiser holds. Braces are one operand.
    pub(super) fn initial_operands(&mut self, initial: Option<&Initial>) -> Result<Vec<Operand>> {
        match initial {
            None => Ok(Vec::new()),
            Some(Initial::Arguments(all)) => self.operands(all),
            Some(Initial::Equals(one) | Initial::Braces(one)) => Ok(vec![self.expression(one)?]),
        }
    }

    pub(super) fn initialize_from(&mut self, place: &Operand, initial: Option<&Initial>) -> Result<()> {
        let operands = self.initial_operands(initial)?;
        self.initialize(place, operands)
    }

    /// The place's cells are 0, unless it is a register. Its type may be a reference.
    pub(super) fn initialize(&mut self, place: &Operand, mut operands: Vec<Operand>) -> Result<()> {
        let list = if let [one] = &operands[..] { one.list() } else { None };
        match (self.kind(place.ty), list) {
            (Kind::Class(class), Some(items)) => {
                self.deeper(2, |this| this.initialize_by_list(place, class, &operands[0], &items))
            }
            (Kind::Class(_) | Kind::Array(..), _) if operands.is_empty() => self.apply(Special::Construct, place, None),
            (Kind::Class(_), None) => self.construct(place, operands),
            (Kind::Array(..), Some(items)) => self.aggregate_whole(place, &items),
            (Kind::Array(element, length), None) => match (&operands[..], self.kind(operands[0].ty)) {
                ([source], Kind::Array(own, count))
                    if count <= length && (own == element || self.is_text(element, source)) =>
                {
                    self.apply(Special::Copy, &place.clone().retyped(source.ty), Some(source))
                }
                _ => fail!(
                    "An array of the type {} cannot be made of {}",
                    self.spell(place.ty),
                    self.describe_all(&operands)
                ),
            },
            (Kind::Reference(..), _) if operands.is_empty() => fail!("A reference needs something to refer to"),
            _ if operands.len() > 1 => fail!("A {} takes one value, not {}", self.spell(place.ty), operands.len()),
            _ => {
                let value = operands
                    .pop()
                    .map_or(Ok(Operand::constant(place.ty, 0)), |operand| self.pass(operand, place.ty, false))?;
                self.store(place, &value)
            }
        }
    }

    /// Whether this is a string for an array of such elements.
    fn is_text(&self, element: Type, operand: &Operand) -> bool {
        matches!(self.program.number(element), Some(Number::Char | Number::UChar))
            && matches!(self.kind(operand.ty), Kind::Array(Type::CHAR, _))
    }

    pub(super) fn is_aggregate(&mut self, ty: Type) -> bool {
        match self.kind(ty) {
            Kind::Class(class) => {
                self.lay_out(class).is_ok()
                    && self.program[class].constructors.is_empty()
                    && !self.program[class].has_slot
            }
            kind => matches!(kind, Kind::Array(..)),
        }
    }

    /// The constructor that takes these braces as a `std::initializer_list`, with the cost of the conversion.
    pub(super) fn list_constructor(&mut self, class: ClassId, list: &Operand) -> Option<(FunctionId, u32)> {
        let takes_list = |function: &FunctionId| {
            let first = self.program[*function].parameters.first();
            first.is_some_and(|&ty| {
                self.program.instance_of(self.program.unreferenced(ty), "initializer_list").is_some()
            })
        };
        let all: Vec<_> = self
            .plain_functions(&self.program[class].constructors)
            .filter(takes_list)
            .map(Overload::Function)
            .collect();
        self.best(&all, &[], std::slice::from_ref(list), true)
    }

    fn initialize_by_list(&mut self, place: &Operand, class: ClassId, list: &Operand, items: &[Operand]) -> Result<()> {
        self.lay_out(class)?;
        if let Some(&[element]) = self.program.instance_of(place.ty, "initializer_list") {
            let array = self.checked_type(Kind::Array(element, items.len() as u32))?;
            let array = if items.is_empty() {
                Operand::constant(Type::VOID_POINTER, 0)
            } else {
                self.temporary(array, vec![list.clone()]).and_then(|array| self.pointer_to(&array))?
            };
            self.store(&self.part(place, 0, Type::VOID_POINTER), &array)?;
            return self.store(&self.part(place, 1, Type::SIZE), &Operand::constant(Type::SIZE, items.len() as u64));
        }
        match items {
            [] => self.apply(Special::Construct, place, None),
            [one] if one.ty == place.ty => self.construct(place, items.to_vec()),
            _ if self.is_aggregate(place.ty) => self.aggregate_whole(place, items),
            _ if let Some((function, _)) = self.list_constructor(class, list) => {
                self.run_constructor(place, function, vec![list.clone()])
            }
            _ => self.construct(place, items.to_vec()),
        }
    }

    fn aggregate_whole(&mut self, place: &Operand, mut items: &[Operand]) -> Result<()> {
        if let ([text], Kind::Array(element, _)) = (items, self.kind(place.ty))
            && self.is_text(element, text)
        {
            return self.initialize(place, vec![text.clone()]);
        }
        self.aggregate(place, &mut items)?;
        if !items.is_empty() {
            fail!("There are too many values for a {}", self.spell(place.ty));
        }
        Ok(())
    }

    /// Takes as many values as an array or a struct has parts. Inner braces may be left out.
    fn aggregate(&mut self, place: &Operand, items: &mut &[Operand]) -> Result<()> {
        match self.kind(place.ty) {
            Kind::Array(element, length) => {
                let (cells, mut done) = (self.size_of(element)?, 0);
                while done < length && !items.is_empty() {
                    self.next_part(&self.part(place, done * cells, element), items)?;
                    done += 1;
                }
                let rest = self.program.intern(Kind::Array(element, length - done));
                if done < length {
                    self.apply(Special::Construct, &self.part(place, done * cells, rest), None)
                } else {
                    Ok(())
                }
            }
            Kind::Class(class) => {
                let bases = self.bases_of(class).into_iter().map(|(ty, offset)| (ty, offset, None));
                let fields =
                    self.program[class].fields.clone().into_iter().map(|field| (field.ty, field.offset, field.initial));
                for (ty, offset, initial) in bases.chain(fields) {
                    let part = self.part(place, offset, ty);
                    match items {
                        [] => self
                            .within(self.program[class].scope, |this| this.initialize_from(&part, initial.as_ref()))?,
                        _ => self.next_part(&part, items)?,
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn next_part(&mut self, part: &Operand, items: &mut &[Operand]) -> Result<()> {
        let [first, rest @ ..] = *items else { return Ok(()) };
        let is_whole = first.list().is_some()
            || match self.kind(part.ty) {
                Kind::Array(element, _) => self.is_text(element, first),
                _ => !self.is_aggregate(part.ty) || self.cost(first, part.ty, true).is_some(),
            };
        let (top, count) = (self.body.top, items.len());
        if is_whole {
            *items = rest;
            self.initialize(part, vec![first.clone()])?;
        } else {
            self.deeper(2, |this| this.aggregate(part, items))?;
        }
        self.body.top = top;
        if items.len() == count { fail!("A {} takes no values", self.spell(part.ty)) } else { Ok(()) }
    }

    /// How many elements an array has that takes its length from these values.
    pub(super) fn counted(&mut self, element: Type, operands: &[Operand]) -> Result<u32> {
        let (list, mut count) = (operands.first().and_then(Operand::list), 0);
        let mut items = list.as_deref().unwrap_or(operands);
        if let [text] = items
            && let Kind::Array(_, length) = self.kind(text.ty)
            && self.is_text(element, text)
        {
            return Ok(length);
        }
        self.size_of(element)?;
        while !items.is_empty() {
            self.unevaluated(|this| this.next_part(&Operand::lvalue(element, At::Memory(0, 0)), &mut items))?;
            count += 1;
        }
        Ok(count)
    }

    /// By a constructor, or as a copy.
    fn construct(&mut self, place: &Operand, operands: Vec<Operand>) -> Result<()> {
        let Some(class) = self.program.class_id(place.ty) else { return Ok(()) };
        self.lay_out(class)?;
        if let [source] = &operands[..]
            && !self.declares(class, Special::Copy)
        {
            let declared = self.best(&self.program[class].constructors.clone(), &[], &operands, true);
            let copying = self.cost(source, place.ty, declared.is_none());
            if copying.is_some_and(|cost| declared.is_none_or(|(_, other)| cost <= other)) {
                let source = self.convert(source.clone(), place.ty)?;
                return self.apply(
                    if source.is_lvalue() { Special::Copy } else { Special::Move },
                    place,
                    Some(&source),
                );
            }
        }
        if self.is_aggregate(place.ty) {
            self.aggregate_whole(place, &operands)
        } else {
            self.call_constructor(place, operands, true)
        }
    }

    pub(super) fn call_constructor(&mut self, place: &Operand, operands: Vec<Operand>, is_direct: bool) -> Result<()> {
        let Some(class) = self.program.class_id(place.ty) else { return Ok(()) };
        let overloads = self.program[class].constructors.clone();
        match self.best(&overloads, &[], &operands, is_direct) {
            Some((function, _)) => self.run_constructor(place, function, operands),
            None => Err(self.no_match(&self.spell(place.ty), &overloads, &operands)),
        }
    }

    pub(super) fn run_constructor(
        &mut self,
        place: &Operand,
        function: FunctionId,
        operands: Vec<Operand>,
    ) -> Result<()> {
        let (Some(class), Some(own)) = (self.program.class_id(place.ty), self.program[function].class) else {
            return Ok(());
        };
        if let Definition::Native(_) = self.program[function].source {
            self.set_class(place, class)?;
        }
        self.call(function, Some(place.clone()), operands, true)?;
        // A constructor that is inherited knows nothing of the rest.
        if own != class {
            self.set_class(place, class)?;
            for field in self.program[class].fields.clone() {
                let part = self.part(place, field.offset, field.ty);
                self.within(self.program[class].scope, |this| this.initialize_from(&part, field.initial.as_ref()))?;
            }
        }
        Ok(())
    }

    /// Has `make` fill new memory, which is destroyed and freed at the end of the statement.
    pub(super) fn temporary_by(
        &mut self,
        ty: Type,
        make: impl FnOnce(&mut Self, &Operand) -> Result<()>,
    ) -> Result<Operand> {
        let cells = self.size_of(ty)?;
        let address = self.compute(|to| Op::Reserve(to, cells));
        let place = Operand::lvalue(ty, At::Memory(address, 0));
        make(self, &place)?;
        self.special(ty, Special::Destroy)?
            .into_iter()
            .for_each(|destructor| _ = self.emit(Op::Arm(address, destructor)));
        Ok(Operand { category: Category::Temporary, ..place })
    }

    pub(super) fn temporary(&mut self, ty: Type, operands: Vec<Operand>) -> Result<Operand> {
        match &operands[..] {
            [one] if one.ty == ty && one.category == Category::Temporary => Ok(one.clone()),
            _ => self.temporary_by(ty, |this, place| this.initialize(place, operands)),
        }
    }
}
