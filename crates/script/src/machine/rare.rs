//! The instructions that are seldom run, and the failures of the others.

use super::memory::Origin;
use super::run::Exit;
use super::{Machine, Ref};
use crate::error::{Error, Result, fail};
use crate::program::{ClassId, FunctionId, Op, Special};

impl Machine {
    #[inline(never)]
    pub(super) fn run_rare(&mut self, op: Op, base: usize) -> Result<Option<Exit>> {
        macro_rules! r {
            ($register:expr) => {
                self.stack[base + usize::from($register)]
            };
        }
        match op {
            Op::Loop(_) => {
                // The jump is made after the pause, so that a stop is reported within the loop.
                self.frames.last_mut().into_iter().for_each(|frame| frame.next -= 1);
                self.fuel = 0;
                return Ok(Some(Exit::Pause));
            }
            Op::Arithmetic(..) => fail!("A whole number is divided by zero"),
            Op::Load(to, address, offset) => r![to] = self.load(Ref(r![address]).plus(offset.into()))?,
            Op::LoadFrom(to, address) => r![to] = self.load(Ref(address))?,
            Op::Store(address, offset, from) => self.store(Ref(r![address]).plus(offset.into()), r![from])?,
            Op::CheckIndex(index, length) => return Err(bad_index(r![index], length.into())),
            Op::CheckBelow(index, length) => return Err(bad_index(r![index], r![length])),
            Op::Distance(to, a, b, cells) => {
                if r![a] >> 32 != r![b] >> 32 {
                    fail!("Pointers into different arrays are subtracted");
                }
                r![to] = (r![a].wrapping_sub(r![b]) as i64 / i64::from(cells.max(1))) as u64;
            }
            Op::CopyCells(to, from, cells) => self.copy_cells(Ref(r![to]), Ref(r![from]), cells as usize)?,
            Op::New(to, count, cells) => {
                let Ok(count) = u64::try_from(r![count] as i64) else {
                    fail!("An array is given {} elements", r![count] as i64)
                };
                let cells = usize::try_from(count.saturating_mul(cells.into())).unwrap_or(usize::MAX);
                r![to] = self.memory.allocate(cells, Origin::Heap)?.0;
                self.fuel = self.fuel.saturating_sub(cells as u32 / 256).max(1);
            }
            Op::Delete(address, cells, destructor) if r![address] != 0 => {
                self.doom(Ref(r![address]), cells, destructor)?
            }
            Op::DeleteWhole(address) if r![address] != 0 => {
                let object = Ref(r![address]);
                if !self.is_alive(object) {
                    self.memory.check_deletable(object)?;
                }
                // An array of no elements has no slot to ask.
                if self.cells_from(object) == 0 {
                    return self.doom(object, 1, None).map(|()| None);
                }
                let (whole, ty) = self.whole(object)?;
                let destructor = self.compiler().special(ty, Special::Destroy)?;
                self.doom(whole, self.program.cells(ty), destructor)?;
            }
            Op::Own(address, destructor) => {
                let address = Ref(r![address]);
                self.memory.set_origin(address, Origin::Automatic);
                self.owned.push((address, destructor));
            }
            Op::Arm(address, destructor) => {
                let address = Ref(r![address]);
                self.owned
                    .iter_mut()
                    .rev()
                    .find(|(own, _)| *own == address)
                    .into_iter()
                    .for_each(|own| own.1 = Some(destructor));
            }
            Op::Disown(address) => {
                let address = Ref(r![address]);
                self.owned
                    .iter_mut()
                    .rev()
                    .find(|(own, _)| *own == address)
                    .into_iter()
                    .for_each(|own| *own = (Ref::NULL, None));
            }
            Op::Keep(address, mark) => {
                let (address, first) = (Ref(r![address]), r![mark] as usize);
                let newer = self.owned.get_mut(first..).unwrap_or_default();
                if let Some(index) = newer.iter().position(|(own, _)| *own == address) {
                    newer[..=index].rotate_right(1);
                    r![mark] += 1;
                }
            }
            Op::SetClass(address, class, offset) => self.set_class(Ref(r![address]), class, offset)?,
            Op::FreeSlot(address) => self.free_slot(Ref(r![address]))?,
            Op::CopyNative(to, from) => self.copy_native(Ref(r![to]), Ref(r![from]))?,
            Op::DynamicCast(to, from, class) => r![to] = self.part_of_class(Ref(r![from]), class)?.0,
            Op::Clear(address, cells) => {
                let address = Ref(r![address]);
                (0..cells as usize).try_for_each(|index| self.store(address.at(index), 0))?;
            }
            Op::Abandon(mark) => self.owned.truncate(r![mark] as usize),
            Op::Throw(value, ty) => return Err(self.throw(Ref(r![value]), ty)?),
            Op::Rethrow => match &self.thrown {
                Some((.., error)) => return Err(error.clone()),
                None => fail!("There is no exception to throw again"),
            },
            Op::Catch(to, ty) => r![to] = self.caught(ty).0,
            Op::Quit => self.has_quit = true,
            Op::NoResult => fail!("The function ends without returning a value"),
            _ => {}
        }
        Ok(None)
    }

    /// Hands what `new` gave to the `Release` that follows, element by element.
    fn doom(&mut self, address: Ref, cells: u32, destructor: Option<FunctionId>) -> Result<()> {
        self.memory.check_deletable(address)?;
        self.memory.set_origin(address, Origin::Automatic);
        let count = if destructor.is_some() { self.cells_from(address) / cells as usize } else { 0 };
        self.owned.push((address, destructor.filter(|_| count > 0)));
        self.owned.extend((1..count).map(|index| (address.at(index * cells as usize), destructor)));
        Ok(())
    }

    fn part_of_class(&mut self, object: Ref, class: ClassId) -> Result<Ref> {
        if object.is_null() {
            return Ok(object);
        }
        let (whole, _) = self.whole(object)?;
        let found = self.program.base_offset(self.slot(object)?.class, class);
        Ok(found.map_or(Ref::NULL, |(offset, _)| whole.at(offset as usize)))
    }
}

fn bad_index(index: u64, length: u64) -> Error {
    Error::new(format!("The index {} is out of range for a length of {length}", index as i64))
}
