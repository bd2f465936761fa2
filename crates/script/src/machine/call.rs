//! How a binding gets at the arguments of its call. They count from 0, without `this`, and defaults are filled in.

use std::cell::{Ref as Borrowed, RefMut};
use std::rc::Rc;

use super::memory::Origin;
use super::native::Text;
use super::{Callback, Machine, Native, Ref, Value, room};
use crate::error::{Result, fail};
use crate::program::{FunctionId, Kind, Number, Site, Type};
use crate::syntax::Role;

/// The call of the library that is being served.
#[derive(Clone)]
pub(super) struct Call {
    pub site: Rc<Site>,
    /// Where its arguments start in the stack, after `this`.
    pub first: usize,
}

impl Machine {
    /// In a constructor, it has no `Native` yet, but can be put into lists.
    #[inline]
    pub fn this(&self) -> Ref {
        if self.call.site.has_this { Ref(self.stack[self.call.first - 1]) } else { Ref::NULL }
    }

    /// The Rust side of `this`.
    #[inline]
    pub fn get<T: Native>(&self) -> Result<Borrowed<'_, T>> {
        self.get_at(self.this())
    }

    #[inline]
    pub fn edit<T: Native>(&self) -> Result<RefMut<'_, T>> {
        self.edit_at(self.this())
    }

    /// The Rust side of an argument that is an object, or a pointer to one.
    #[inline]
    pub fn object<T: Native>(&self, index: usize) -> Result<Borrowed<'_, T>> {
        self.get_at(self.pointer(index))
    }

    /// The name that the function was called by, for an entry that has several. A constructor's is that of its class.
    pub fn called(&self) -> Rc<str> {
        self.program[self.call.site.function].name.clone()
    }

    /// The class that declares the method, for a table that serves several.
    pub fn called_class(&self) -> Rc<str> {
        let scope = self.program[self.call.site.function].scope;
        self.program[scope].class.map_or_else(Rc::default, |class| self.program[class].name.clone())
    }

    #[inline]
    pub fn argument_count(&self) -> usize {
        self.call.site.arguments.len()
    }

    /// The declared type, or for `void*` and `...` that of what was passed. There an array is a pointer to its first
    /// element, and an object is a reference.
    #[inline]
    pub fn type_of(&self, index: usize) -> Type {
        self.call.site.arguments.get(index).copied().unwrap_or(Type::VOID)
    }

    #[inline]
    pub(crate) fn cell(&self, index: usize) -> u64 {
        if index < self.argument_count() { self.stack[self.call.first + index] } else { 0 }
    }

    /// A number by value or by reference, with its type.
    #[inline]
    fn numeric(&self, index: usize) -> (Number, u64) {
        match *self.program.kind(self.type_of(index)) {
            Kind::Number(number) | Kind::Enum(_, number) => (number, self.cell(index)),
            Kind::Reference(to, _) if let Some(number) = self.program.number(to) => {
                (number, self.load(self.pointer(index)).unwrap_or(0))
            }
            _ => (Number::Long, self.cell(index)),
        }
    }

    #[inline]
    pub fn number(&self, index: usize) -> f64 {
        let (number, cell) = self.numeric(index);
        number.real(cell)
    }

    /// `N` arguments in a row.
    #[inline]
    pub fn numbers_from<const N: usize>(&self, first: usize) -> [f64; N] {
        std::array::from_fn(|index| self.number(first + index))
    }

    #[inline]
    pub fn int(&self, index: usize) -> i64 {
        let (number, cell) = self.numeric(index);
        number.int(cell)
    }

    pub fn flag(&self, index: usize) -> bool {
        self.number(index) != 0.0
    }

    /// A number of elements, which is refused if it is negative or too large.
    pub fn count(&self, index: usize) -> Result<usize> {
        match self.int(index) {
            count @ ..0 => fail!("{} is given a count of {count}", self.called()),
            count => room(&[count.try_into().unwrap_or(usize::MAX)]),
        }
    }

    /// An index, which is refused unless it is below `length`.
    #[inline]
    pub fn index(&self, index: usize, length: usize) -> Result<usize> {
        match usize::try_from(self.int(index)) {
            Ok(valid) if valid < length => Ok(valid),
            _ => fail!("The index {} is out of range for a length of {length}", self.int(index)),
        }
    }

    /// What a pointer points to, or the address of an argument that is a reference or an object.
    #[inline]
    pub fn pointer(&self, index: usize) -> Ref {
        Ref(self.cell(index))
    }

    /// A `const char*`, a TString or a `std::string`. A null pointer is empty.
    pub fn text(&self, index: usize) -> Result<String> {
        Ok(String::from_utf8(self.bytes(index)?).unwrap_or_else(|bad| String::from_utf8_lossy(bad.as_bytes()).into()))
    }

    pub fn bytes(&self, index: usize) -> Result<Vec<u8>> {
        match self.program.kind(self.type_of(index)) {
            Kind::Number(_) => Ok(vec![self.cell(index) as u8]),
            Kind::Pointer(_) | Kind::Null => self.bytes_at(self.pointer(index)),
            _ => Ok(self.object::<Text>(index)?.0.clone()),
        }
    }

    fn element(&self, index: usize) -> Result<Number> {
        match *self.program.kind(self.type_of(index)) {
            Kind::Pointer(to) | Kind::Reference(to, _) if let Some(number) = self.program.number(to) => Ok(number),
            _ => fail!("{} needs a pointer to numbers", self.called()),
        }
    }

    /// So many elements of the array that an argument points to, whatever their type.
    pub fn numbers(&self, index: usize, count: usize) -> Result<Vec<f64>> {
        self.read_numbers(self.pointer(index), self.element(index)?, count)
    }

    /// The same, or `None` for a null pointer.
    pub fn optional_numbers(&self, index: usize, count: usize) -> Result<Option<Vec<f64>>> {
        self.pointer(index).non_null().map(|_| self.numbers(index, count)).transpose()
    }

    /// The elements of a `std::vector` or `std::initializer_list` of numbers.
    pub fn vector(&self, index: usize) -> Result<Vec<f64>> {
        let ty = self.program.unreferenced(self.type_of(index));
        let Some(number) = self.element_of_vector(ty).and_then(|element| self.program.number(element)) else {
            fail!("{} needs a vector of numbers", self.called())
        };
        let (data, length) = self.vector_parts(self.pointer(index))?;
        self.read_numbers(data, number, length)
    }

    /// Writes to what an argument points or refers to. A null pointer is passed over.
    pub fn put(&mut self, index: usize, values: &[f64]) -> Result<()> {
        match self.pointer(index).non_null() {
            Some(address) => self.write_numbers(address, self.element(index)?, values),
            None => Ok(()),
        }
    }

    /// An argument of the type `Callback`; `None` if it is null.
    pub fn callback(&self, index: usize) -> Result<Option<Callback>> {
        let Some(record) = self.pointer(index).non_null() else { return Ok(None) };
        let function = self.function_in(self.load(record)?)?;
        Ok(Some(Callback { function, this: Ref(self.load(record.at(1))?).non_null() }))
    }

    /// The function that a cell points to.
    #[inline]
    pub(super) fn function_in(&self, cell: u64) -> Result<FunctionId> {
        match cell.checked_sub(1) {
            Some(index) if index < self.program.function_count() as u64 => Ok(FunctionId(index as u32)),
            _ => fail!("A null function is called"),
        }
    }

    /// The cell for the result of the current call.
    #[inline]
    pub(super) fn result(&mut self, value: Value) -> Result<u64> {
        let function = &self.program[self.call.site.function];
        match value {
            Value::None => Ok(0),
            Value::Object(object) if function.role == Role::Constructor => self.install(object),
            Value::Text(text) if function.role == Role::Constructor => self.install(Box::new(Text(text.into()))),
            value => self.cell_of(value, function.result),
        }
    }

    fn install(&mut self, object: Box<dyn Native>) -> Result<u64> {
        *self.native(self.this())? = object;
        Ok(0)
    }

    #[inline]
    pub(super) fn cell_of(&mut self, value: Value, ty: Type) -> Result<u64> {
        match (value, self.program.kind(ty)) {
            (Value::Number(value), &(Kind::Number(number) | Kind::Enum(_, number))) => Ok(number.cell_of_real(value)),
            (Value::Int(value), &(Kind::Number(number) | Kind::Enum(_, number))) => Ok(number.cell_of_int(value)),
            (Value::Pointer(address), _) => Ok(address.0),
            (Value::None, _) | (_, Kind::Void) => Ok(0),
            (value, _) => self.cell_of_compound(value, ty).map(|address| address.0),
        }
    }

    fn cell_of_compound(&mut self, value: Value, ty: Type) -> Result<Ref> {
        let class = self.program.class_id(self.program.pointee(ty).unwrap_or(ty));
        match (value, class) {
            (Value::Text(text), None) if ty == Type::TEXT => self.lasting_text(text.as_bytes()),
            (Value::Text(text), Some(class)) => self.instantiate(class, Box::new(Text(text.into()))),
            (Value::Object(object), Some(class)) => self.instantiate(class, object),
            (Value::Numbers(values), Some(class)) => {
                self.compiler().lay_out(class)?;
                let address = self.memory.allocate(self.program.cells(ty) as usize, Origin::Heap)?;
                self.fill_with_numbers(address, ty, &values)?;
                Ok(address)
            }
            _ => fail!("The library gave a value that is no {}", self.program.spell(ty)),
        }
    }
}
