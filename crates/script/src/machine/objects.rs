//! Objects that know their class, and the Rust side of those of the library.

use std::any::Any;
use std::cell::{Ref as Borrowed, RefCell, RefMut};

use rootscope_model::Drawable;

use super::memory::Origin;
use super::native::Plain;
use super::{Machine, Native, Ref};
use crate::error::{Error, Result, fail};
use crate::program::{ClassId, Kind, Number, Special, Type};
use crate::syntax::Name;

/// The upper half of a cell that names a slot. No double or small number looks like it.
const SLOT_MARK: u64 = 0xfff5_1075 << 32;
/// Keys of parts from here on are those of lent arrays.
const LENT: u32 = 1 << 31;

pub(super) struct Slot {
    /// Of the whole object, in which this part lies at `offset`.
    pub class: ClassId,
    pub offset: u32,
    /// TObject's flags, and in the upper half its unique ID.
    bits: u64,
    native: RefCell<Box<dyn Native>>,
    parts: Vec<(u32, Ref)>,
}

impl Machine {
    #[inline]
    fn slot_index(&self, object: Ref) -> Result<usize> {
        let index = (self.load(object)? ^ SLOT_MARK) as usize;
        match self.load(object)? >> 32 == SLOT_MARK >> 32 && index < self.slots.len() {
            true => Ok(index),
            false => Err(Error::new("An object is used that has been destroyed, or that is not of the class assumed")),
        }
    }

    #[inline]
    pub(super) fn slot(&self, object: Ref) -> Result<&Slot> {
        match self.memory.get(object).and_then(|cell| self.slots.get(usize::try_from(cell ^ SLOT_MARK).ok()?)) {
            Some(slot) => Ok(slot),
            None => Ok(&self.slots[self.slot_index(object)?]),
        }
    }

    pub fn is_alive(&self, object: Ref) -> bool {
        self.memory.get(object).is_some_and(|cell| cell >> 32 == SLOT_MARK >> 32)
    }

    #[cold]
    fn mismatch(&self, object: Ref) -> Error {
        let class = self.class_of(object).unwrap_or_default();
        Error::new(format!("{} cannot be applied to a {class}", self.called()))
    }

    #[cold]
    fn busy(&self) -> Error {
        Error::new(format!("{} cannot be applied to an object and itself", self.called()))
    }

    /// The Rust side of an object, whatever its type.
    #[inline]
    pub fn native(&self, object: Ref) -> Result<RefMut<'_, Box<dyn Native>>> {
        self.slot(object)?.native.try_borrow_mut().map_err(|_| self.busy())
    }

    #[inline]
    pub fn get_at<T: Native>(&self, object: Ref) -> Result<Borrowed<'_, T>> {
        let native = self.slot(object)?.native.try_borrow().map_err(|_| self.busy())?;
        Borrowed::filter_map(native, |own| (&**own as &dyn Any).downcast_ref()).map_err(|_| self.mismatch(object))
    }

    #[inline]
    pub fn edit_at<T: Native>(&self, object: Ref) -> Result<RefMut<'_, T>> {
        let native = self.native(object)?;
        RefMut::filter_map(native, |own| (&mut **own as &mut dyn Any).downcast_mut()).map_err(|_| self.mismatch(object))
    }

    /// The real class of an object.
    pub fn class_of(&self, object: Ref) -> Result<Name> {
        Ok(self.program[self.slot(object)?.class].name.clone())
    }

    /// False for null, and for what has been deleted.
    pub fn inherits(&self, object: Ref, class: &str) -> bool {
        self.is_alive(object) && self.slot(object).is_ok_and(|slot| self.program.derives_from(slot.class, class))
    }

    /// The flags of TObject::SetBit.
    pub fn bits(&self, object: Ref) -> Result<u32> {
        Ok(self.slot(object)?.bits as u32)
    }

    /// TObject's unique ID, which is first changed if a new one is given.
    pub fn unique_id(&mut self, object: Ref, new: Option<u32>) -> Result<u32> {
        let index = self.slot_index(object)?;
        let bits = &mut self.slots[index].bits;
        *bits = new.map_or(*bits, |new| *bits & 0xffff_ffff | u64::from(new) << 32);
        Ok((*bits >> 32) as u32)
    }

    pub fn set_bits(&mut self, object: Ref, bits: u32) -> Result<()> {
        let index = self.slot_index(object)?;
        self.slots[index].bits = self.slots[index].bits & !0xffff_ffff | u64::from(bits);
        Ok(())
    }

    pub fn has_class(&mut self, name: &str) -> bool {
        self.class_named(name).is_ok()
    }

    pub(crate) fn class_named(&mut self, name: &str) -> Result<ClassId> {
        if let Some(&class) = self.program.named_classes.get(name) {
            return Ok(class);
        }
        let class = self.compiler().class_named(name)?;
        if !self.program[class].tables.is_empty() {
            self.program.named_classes.insert(name.into(), class);
        }
        Ok(class)
    }

    /// As `new`, for a class of the library. No constructor is run.
    pub fn make(&mut self, class: &str, native: impl Native) -> Result<Ref> {
        let class = self.class_named(class)?;
        self.instantiate(class, Box::new(native))
    }

    pub(super) fn instantiate(&mut self, class: ClassId, native: Box<dyn Native>) -> Result<Ref> {
        self.compiler().lay_out(class)?;
        let object = self.memory.allocate(self.program[class].cells.max(1) as usize, Origin::Heap)?;
        self.add_slot(object, Slot { class, offset: 0, bits: 0, native: RefCell::new(native), parts: Vec::new() })?;
        Ok(object)
    }

    fn add_slot(&mut self, object: Ref, slot: Slot) -> Result<()> {
        let index = self.free_slots.pop().unwrap_or(self.slots.len());
        if index >= 1 << 24 {
            return Err(super::memory::out_of_memory());
        }
        if index == self.slots.len() {
            self.slots.push(slot)
        } else {
            self.slots[index] = slot
        }
        self.store(object, SLOT_MARK | index as u64)
    }

    pub(super) fn set_class(&mut self, object: Ref, class: ClassId, offset: u32) -> Result<()> {
        if !self.is_alive(object) {
            let native = RefCell::new(Box::new(Plain) as Box<dyn Native>);
            return self.add_slot(object, Slot { class, offset, bits: 0, native, parts: Vec::new() });
        }
        let index = self.slot_index(object)?;
        (self.slots[index].class, self.slots[index].offset) = (class, offset);
        Ok(())
    }

    pub(super) fn free_slot(&mut self, object: Ref) -> Result<()> {
        if !self.is_alive(object) {
            return Ok(());
        }
        let index = self.slot_index(object)?;
        for (key, part) in std::mem::take(&mut self.slots[index].parts) {
            if key >= LENT { self.memory.free(part) } else { self.delete(part)? }
        }
        *self.slots[index].native.get_mut() = Box::new(Plain);
        self.free_slots.push(index);
        self.store(object, 0)
    }

    pub(super) fn copy_native(&mut self, to: Ref, from: Ref) -> Result<()> {
        let copy = self.native(from)?.copy();
        let Some(copy) = copy else { fail!("A {} cannot be copied", self.class_of(from)?) };
        *self.native(to)? = copy;
        self.set_bits(to, self.bits(from)?)
    }

    /// A new object of the same class, by its copy constructor.
    pub fn duplicate(&mut self, object: Ref) -> Result<Ref> {
        let (whole, ty) = self.whole(object)?;
        let copy = self.memory.allocate(self.cells(ty), Origin::Heap)?;
        self.run_special(ty, Special::Copy, &[copy, whole])?;
        Ok(copy.at(self.slot(object)?.offset as usize))
    }

    /// The object that an address is a part of.
    pub(crate) fn whole(&mut self, object: Ref) -> Result<(Ref, Type)> {
        let &Slot { class, offset, .. } = self.slot(object)?;
        Ok((object.plus(-i64::from(offset)), self.program.intern(Kind::Class(class))))
    }

    /// As `delete`. It passes over null, what is gone already, and variables, which end with their scope.
    pub fn delete(&mut self, object: Ref) -> Result<()> {
        if !self.is_alive(object) {
            return Ok(());
        }
        let (whole, ty) = self.whole(object)?;
        if self.memory.check_deletable(whole).is_ok() && self.cells_from(whole) == self.cells(ty) {
            // Its destructor may come back to it, through the lists that it is in.
            self.memory.set_origin(whole, Origin::Automatic);
            self.destroy(whole, ty)?;
            self.memory.free(whole);
        }
        Ok(())
    }

    /// As `new T()`.
    pub fn new_value(&mut self, ty: Type) -> Result<Ref> {
        self.shape(ty)?;
        let address = self.memory.allocate(self.cells(ty), Origin::Heap)?;
        self.construct(address, ty)?;
        Ok(address)
    }

    pub(super) fn construct(&mut self, address: Ref, ty: Type) -> Result<()> {
        self.run_special(ty, Special::Construct, &[address])
    }

    pub(crate) fn destroy(&mut self, address: Ref, ty: Type) -> Result<()> {
        self.run_special(ty, Special::Destroy, &[address])
    }

    fn run_special(&mut self, ty: Type, special: Special, addresses: &[Ref]) -> Result<()> {
        match self.compiler().special(ty, special)? {
            Some(function) => {
                self.call_now(function, &addresses.iter().map(|each| each.0).collect::<Vec<_>>()).map(drop)
            }
            None if let [to, from] = *addresses => self.copy_cells(to, from, self.cells(ty)),
            None => Ok(()),
        }
    }

    /// A part that `part` has made, if it is still there.
    pub fn existing_part(&self, owner: Ref, key: u32) -> Result<Option<Ref>> {
        let is_there = |part: &Ref| self.memory.origin(*part) != Origin::Freed;
        Ok(self.slot(owner)?.parts.iter().filter(|(own, _)| *own == key).map(|(_, part)| *part).find(is_there))
    }

    /// An object that belongs to another and is deleted with it, such as an axis. The first call with a key makes it.
    pub fn part<T: Native>(&mut self, owner: Ref, key: u32, class: &str, make: impl FnOnce() -> T) -> Result<Ref> {
        if let Some(part) = self.existing_part(owner, key)? {
            return Ok(part);
        }
        let part = self.make(class, make())?;
        self.attach(owner, key, part)
    }

    /// Makes an object a part of another.
    pub fn attach(&mut self, owner: Ref, key: u32, part: Ref) -> Result<Ref> {
        let index = self.slot_index(owner)?;
        self.slots[index].parts.push((key, part));
        Ok(part)
    }

    /// A pointer through which a macro reads and writes `Native::numbers(field)` as an array of that type.
    pub fn lend(&mut self, owner: Ref, field: u32, number: Number) -> Result<Ref> {
        self.lend_as(owner, LENT | field, Origin::Lent(owner, field, number))
    }

    /// The same for the characters of a string.
    pub fn lend_text(&mut self, owner: Ref) -> Result<Ref> {
        self.lend_as(owner, LENT, Origin::LentText(owner))
    }

    fn lend_as(&mut self, owner: Ref, key: u32, origin: Origin) -> Result<Ref> {
        if let Some(view) = self.existing_part(owner, key)? {
            // The owner may have moved with the vector that it is in.
            self.memory.set_origin(view, origin);
            return Ok(view);
        }
        let view = self.memory.allocate(0, origin)?;
        self.attach(owner, key, view)
    }

    /// What is drawn or written of an object, if its class has such a thing.
    pub fn portrait(&mut self, object: Ref) -> Result<Option<Drawable>> {
        let portrait = self.native(object)?.portrait();
        portrait.map(|make| make(self, object)).transpose()
    }
}
