//! Reading and writing a macro's variables, whatever their types.

use super::memory::{Origin, outside};
use super::native::Text;
use super::{Machine, Ref};
use crate::error::{Error, Result, fail};
use crate::program::{Kind, Number, Type};
use crate::syntax::Name;

/// What a type is made of. A number, a pointer and an object of the library take one cell each.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Shape {
    Number(Number),
    Pointer(Type),
    Reference(Type),
    Array(Type, usize),
    /// A `std::vector`; see `Machine::vector_parts`.
    Vector(Type),
    /// A TString or a `std::string`, whose `Native` is a `machine::Text`.
    Text,
    /// A class of the library.
    Native(Name),
    /// A class of the macro, with its members and those of its bases, and their offsets in cells.
    Record(Name, Vec<(Name, Type, usize)>),
    Other,
}

/// The `const char*` that bindings have given out. The older half goes when the newer is full.
#[derive(Default)]
pub(super) struct Texts {
    halves: [rustc_hash::FxHashMap<Box<[u8]>, Ref>; 2],
    cells: usize,
}

const TEXT_CELLS: usize = 4 << 20;

impl Machine {
    pub fn shape(&mut self, ty: Type) -> Result<Shape> {
        Ok(match *self.program.kind(ty) {
            Kind::Number(number) | Kind::Enum(_, number) => Shape::Number(number),
            Kind::Pointer(to) => Shape::Pointer(to),
            Kind::Reference(to, _) => Shape::Reference(to),
            Kind::Array(element, length) => Shape::Array(element, length as usize),
            Kind::Class(id) if let Some(element) = self.element_of_vector(ty) => {
                self.compiler().lay_out(id).map(|()| Shape::Vector(element))?
            }
            Kind::Class(id) => {
                self.compiler().lay_out(id)?;
                let class = &self.program[id];
                match &*class.name {
                    "TString" | "std::string" => Shape::Text,
                    _ if !class.tables.is_empty() => Shape::Native(class.name.clone()),
                    _ => Shape::Record(class.name.clone(), self.members(id, 0)),
                }
            }
            _ => Shape::Other,
        })
    }

    fn members(&self, class: crate::program::ClassId, start: usize) -> Vec<(Name, Type, usize)> {
        let class = &self.program[class];
        let inherited = class.bases.iter().flat_map(|&(base, offset)| self.members(base, start + offset as usize));
        let own = class.fields.iter().map(|field| (field.name.clone(), field.ty, start + field.offset as usize));
        inherited.chain(own).collect()
    }

    pub fn cells(&self, ty: Type) -> usize {
        self.program.cells(ty) as usize
    }

    pub fn spell(&self, ty: Type) -> String {
        self.program.spell(ty)
    }

    /// A cell. `Number::real` and its kin give its value, and `Ref(cell)` is a pointer.
    #[inline]
    pub fn load(&self, address: Ref) -> Result<u64> {
        self.memory.get(address).map_or_else(|| self.lent_cell(address, None), Ok)
    }

    /// `Number::cell_of_real` and its kin make the cell.
    #[inline]
    pub fn store(&mut self, address: Ref, cell: u64) -> Result<()> {
        match self.memory.get_mut(address) {
            Some(own) => *own = cell,
            None => _ = self.lent_cell(address, Some(cell))?,
        }
        Ok(())
    }

    /// Reads or replaces a cell that is not in memory itself.
    #[inline(never)]
    fn lent_cell(&self, address: Ref, new: Option<u64>) -> Result<u64> {
        let index = address.offset() as usize;
        match self.memory.origin(address) {
            Origin::Lent(owner, field, number) => {
                let mut native = self.native(owner)?;
                let numbers = native.numbers(field).unwrap_or_default();
                let length = numbers.len();
                let value = numbers.get_mut(index).ok_or_else(|| Error::new(outside(address, length)))?;
                *value = new.map_or(*value, |cell| number.real(cell));
                Ok(number.cell_of_real(*value))
            }
            Origin::LentText(owner) => {
                let bytes = &mut self.edit_at::<Text>(owner)?.0;
                let length = bytes.len();
                match bytes.get_mut(index) {
                    Some(byte) => *byte = new.map_or(*byte, |cell| cell as u8),
                    None if index == length && new.is_none_or(|cell| cell == 0) => return Ok(0),
                    None => fail!("{}", outside(address, length)),
                }
                Ok(bytes[index] as i8 as u64)
            }
            _ => Err(self.memory.fault(address)),
        }
    }

    /// How many cells there are from an address to the end of its array or object.
    pub fn cells_from(&self, address: Ref) -> usize {
        let length = match self.memory.origin(address) {
            Origin::Lent(owner, field, _) => {
                self.native(owner).ok().and_then(|mut own| Some(own.numbers(field)?.len()))
            }
            _ => return self.memory.rest(address).map_or(0, <[u64]>::len),
        };
        length.unwrap_or(0).saturating_sub(address.offset() as usize)
    }

    pub fn read_numbers(&self, address: Ref, number: Number, count: usize) -> Result<Vec<f64>> {
        (0..count).map(|index| Ok(number.real(self.load(address.at(index))?))).collect()
    }

    pub fn write_numbers(&mut self, address: Ref, number: Number, values: &[f64]) -> Result<()> {
        let mut cells = values.iter().map(|&value| number.cell_of_real(value)).enumerate();
        cells.try_for_each(|(index, cell)| self.store(address.at(index), cell))
    }

    /// A new array of doubles, which lives until `free`.
    pub fn new_numbers(&mut self, values: &[f64]) -> Result<Ref> {
        let address = self.memory.allocate(values.len(), Origin::Heap)?;
        self.write_numbers(address, Number::Double, values)?;
        Ok(address)
    }

    /// Frees an array of numbers.
    pub fn free(&mut self, address: Ref) {
        self.memory.free(address);
    }

    /// The bytes of a C string. A null pointer has none.
    pub fn bytes_at(&self, address: Ref) -> Result<Vec<u8>> {
        if let Some(cells) = self.memory.rest(address)
            && let Some(end) = cells.iter().position(|&cell| cell == 0)
        {
            return Ok(cells[..end].iter().map(|&cell| cell as u8).collect());
        }
        let cells = (0..).take_while(|_| !address.is_null()).map(|index| self.load(address.at(index)));
        cells.take_while(|cell| *cell != Ok(0)).map(|cell| Ok(cell? as u8)).collect()
    }

    pub fn text_at(&self, address: Ref) -> Result<String> {
        Ok(String::from_utf8_lossy(&self.bytes_at(address)?).into())
    }

    /// Writes a C string, with its zero.
    pub fn write_text(&mut self, address: Ref, bytes: &[u8]) -> Result<()> {
        let mut cells = bytes.iter().chain(&[0]).map(|&byte| byte as i8 as u64).enumerate();
        cells.try_for_each(|(index, cell)| self.store(address.at(index), cell))
    }

    /// A C string that stays valid until millions of other characters have been given out.
    pub fn lasting_text(&mut self, bytes: &[u8]) -> Result<Ref> {
        let is_intact = |address: &&Ref| self.bytes_at(**address).is_ok_and(|now| now == bytes);
        if let Some(&address) = self.texts.halves[0].get(bytes).filter(is_intact) {
            return Ok(address);
        }
        if self.texts.cells > TEXT_CELLS {
            self.texts.halves[1].drain().for_each(|(_, address)| self.memory.free(address));
            self.texts.halves.swap(0, 1);
            self.texts.cells = 0;
        }
        let address = self.memory.allocate(bytes.len() + 1, Origin::Static)?;
        self.write_text(address, bytes)?;
        self.texts.halves[0].insert(bytes.into(), address);
        self.texts.cells += bytes.len() + 16;
        Ok(address)
    }

    pub(super) fn element_of_vector(&self, ty: Type) -> Option<Type> {
        let arguments = ["vector", "initializer_list"].iter().find_map(|name| self.program.instance_of(ty, name))?;
        arguments.first().copied()
    }

    /// Where the elements of the vector at an address are, and how many there are.
    pub fn vector_parts(&self, vector: Ref) -> Result<(Ref, usize)> {
        Ok((Ref(self.load(vector)?), super::room(&[self.load(vector.at(1))? as usize])?))
    }

    /// Changes the length of a vector of such elements, and gives where they are. New ones are empty or 0.
    pub fn resize_vector(&mut self, vector: Ref, element: Type, length: usize) -> Result<Ref> {
        let (mut data, old) = self.vector_parts(vector)?;
        let cells = self.cells(element);
        let is_compound = self.program.is_compound(element);
        for index in (length..old).filter(|_| is_compound) {
            self.destroy(data.at(index * cells), element)?;
        }
        if length as u64 > self.load(vector.at(2))? {
            data = self.reallocate(data, super::room(&[length, cells])?)?;
            self.store(vector, data.0)?;
            self.store(vector.at(2), length as u64)?;
        }
        if let Some(new) = self.memory.rest_mut(data).and_then(|all| all.get_mut(old * cells..length * cells)) {
            new.fill(0);
        }
        for index in (old..length).filter(|_| is_compound) {
            self.construct(data.at(index * cells), element)?;
        }
        self.store(vector.at(1), length as u64)?;
        Ok(data)
    }

    /// Moves an array to a new block of so many cells. Pointers to the old one dangle.
    pub(crate) fn reallocate(&mut self, old: Ref, cells: usize) -> Result<Ref> {
        let new = self.memory.allocate(cells, Origin::Heap)?;
        let kept = self.memory.rest(old).map_or(0, <[u64]>::len).min(cells);
        self.copy_cells(new, old, kept)?;
        self.memory.free(old);
        Ok(new)
    }

    /// The two may overlap.
    pub(crate) fn copy_cells(&mut self, to: Ref, from: Ref, count: usize) -> Result<()> {
        let is_backwards = to.tag() == from.tag() && to.0 > from.0;
        let mut indices = (0..count).map(|index| if is_backwards { count - 1 - index } else { index });
        indices.try_for_each(|index| self.store(to.at(index), self.load(from.at(index))?))
    }

    /// Sets a new vector, or else the members of a pair or an array, to these numbers.
    pub(super) fn fill_with_numbers(&mut self, address: Ref, ty: Type, values: &[f64]) -> Result<()> {
        match self.shape(ty)? {
            Shape::Number(number) => self.write_numbers(address, number, values),
            Shape::Array(element, _) => self.fill_with_numbers(address, element, values),
            Shape::Vector(element) => {
                let data = self.resize_vector(address, element, values.len())?;
                self.fill_with_numbers(data, element, values)
            }
            Shape::Record(_, members) => members.into_iter().try_for_each(|(_, ty, offset)| {
                let own = values.get(offset..offset + self.cells(ty)).unwrap_or_default();
                self.fill_with_numbers(address.at(offset), ty, own)
            }),
            _ => fail!("A {} does not hold numbers", self.spell(ty)),
        }
    }
}
