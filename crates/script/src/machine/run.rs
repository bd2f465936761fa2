//! The loop that runs instructions.

use std::rc::Rc;

use super::call::Call;
use super::memory::Origin;
use super::{Machine, Ref, Value};
use crate::error::{Error, Result, fail};
use crate::library::Body;
use crate::program::{ClassId, Code, Definition, FunctionId, Op, Site, Special, calculate, compare};
use crate::{Location, Waiting};

const MOST_FRAMES: usize = 100_000;
const MOST_REGISTERS: usize = 1 << 24;
/// Jumps back and calls between two pauses.
const FUEL: u32 = 4096;

pub(super) struct Frame {
    code: Rc<Code>,
    /// The next instruction. It is up to date only while the frame is not running.
    next: usize,
    /// Where its registers start in the stack. The first gets its result.
    base: usize,
    /// How much was owned when it began.
    owned: usize,
}

/// Why the loop has stopped.
enum Exit {
    Done,
    Pause,
    /// A binding that may wait has been called. Its result goes to this place in the stack.
    Wait(for<'a> fn(&'a mut Machine) -> Waiting<'a, Result<Value>>, usize),
}

impl Machine {
    pub(super) async fn drive(&mut self, function: FunctionId, arguments: &[u64]) -> Result<u64> {
        let (floor, base) = (self.frames.len(), self.top().max(self.call.first + self.argument_count()));
        self.grow(base + arguments.len() + 1)?;
        self.stack[base..base + arguments.len()].copy_from_slice(arguments);
        let mut waiting = self.enter(function, base)?;
        loop {
            if !self.program.unset.is_empty() && self.frames.len() > floor {
                self.set_globals()?;
            }
            match waiting.take().map_or_else(|| self.run(floor), Ok)? {
                Exit::Done => return Ok(self.stack[base]),
                Exit::Pause => {
                    if self.fuel == 0 {
                        self.fuel = FUEL;
                        self.pause().await?;
                    }
                }
                Exit::Wait(body, place) => {
                    let value = body(self).await?;
                    self.stack[place] = self.result(value)?;
                }
            }
        }
    }

    /// The line of the macro that is running, or that called the library.
    pub(super) fn location(&self) -> Option<Location> {
        let place = |frame: &Frame| frame.code.places.get(frame.next.saturating_sub(1)).copied();
        self.frames.iter().rev().find_map(|frame| self.program.locate(place(frame)?))
    }

    fn top(&self) -> usize {
        self.frames.last().map_or(0, |frame| frame.base + frame.code.registers)
    }

    #[inline]
    fn grow(&mut self, length: usize) -> Result<()> {
        if length > MOST_REGISTERS || self.frames.len() >= MOST_FRAMES {
            fail!("The recursion is too deep: {} calls are waiting for each other", self.frames.len());
        }
        if length > self.stack.len() {
            self.stack.resize(length + 1024, 0);
        }
        Ok(())
    }

    /// Starts a function whose arguments are in place.
    #[inline]
    fn enter(&mut self, function: FunctionId, base: usize) -> Result<Option<Exit>> {
        let Some(code) = self.program[function].code.clone() else { return self.enter_other(function, base) };
        self.grow(base + code.registers)?;
        self.frames.push(Frame { code, next: 0, base, owned: self.owned.len() });
        Ok(self.burn())
    }

    #[inline]
    fn burn(&mut self) -> Option<Exit> {
        self.fuel = self.fuel.saturating_sub(1);
        (self.fuel == 0).then_some(Exit::Pause)
    }

    #[inline(never)]
    fn enter_other(&mut self, function: FunctionId, base: usize) -> Result<Option<Exit>> {
        let declared = &self.program[function];
        if let Definition::Native(_) = declared.source {
            let site = Site { function, has_this: declared.class.is_some(), arguments: declared.parameters.to_vec() };
            self.grow(base + site.arguments.len() + 1)?;
            return self.call_native(site.into(), base);
        }
        self.compiler().compile_whole(function)?;
        // The pause lets variables that have just come into use be set.
        self.enter(function, base).map(|_| Some(Exit::Pause))
    }

    #[inline]
    fn call_native(&mut self, site: Rc<Site>, base: usize) -> Result<Option<Exit>> {
        let Definition::Native(body) = self.program[site.function].source else {
            fail!("This function is not defined")
        };
        self.call = Call { first: base + usize::from(site.has_this), site };
        match body {
            Body::Now(body) => {
                let value = body(self)?;
                self.stack[base] = self.result(value)?;
                Ok(None)
            }
            Body::Later(body) => Ok(Some(Exit::Wait(body, base))),
            Body::Source => Ok(None),
        }
    }

    /// Runs until only `floor` frames are left.
    fn run(&mut self, floor: usize) -> Result<Exit> {
        while self.frames.len() > floor
            && let Some(frame) = self.frames.last()
        {
            let (code, index, base, mut next) = (frame.code.clone(), self.frames.len() - 1, frame.base, frame.next);
            let exit = loop {
                let op = self.run_plain(&code.ops, base, &mut next);
                self.frames[index].next = next;
                let exit = self.run_other(op, base)?;
                if exit.is_some() || self.frames.len() != index + 1 {
                    break exit;
                }
                next = self.frames[index].next;
            };
            if let Some(exit) = exit {
                return Ok(exit);
            }
        }
        Ok(Exit::Done)
    }

    /// Runs instructions for as long as they need only registers and memory, and do not fail. It gives the first other.
    #[inline(always)]
    fn run_plain(&mut self, ops: &[Op], base: usize, next: &mut usize) -> Op {
        let (registers, memory, mut at) = (&mut self.stack[base..], &mut self.memory, *next);
        macro_rules! r {
            ($register:expr) => {
                registers[usize::from($register)]
            };
        }
        macro_rules! real {
            ($to:ident = $a:ident $operator:tt $b:ident) => {
                r![$to] = (f64::from_bits(r![$a]) $operator f64::from_bits(r![$b])).to_bits()
            };
        }
        loop {
            let op = &ops[at];
            at += 1;
            match *op {
                Op::Nothing => {}
                Op::Constant(to, cell) => r![to] = cell,
                Op::Move(to, from) => r![to] = r![from],
                Op::AddInt(to, a, b) => r![to] = (r![a] as i32).wrapping_add(b) as u64,
                Op::Add(to, a, b) => real!(to = a + b),
                Op::Subtract(to, a, b) => real!(to = a - b),
                Op::Multiply(to, a, b) => real!(to = a * b),
                Op::Divide(to, a, b) => real!(to = a / b),
                Op::Arithmetic(to, a, b, how, number) if let Some(cell) = calculate(r![a], r![b], how, number) => {
                    r![to] = cell
                }
                Op::Convert(to, a, from, into) => r![to] = from.convert(r![a], into),
                Op::Compare(to, a, b, how, domain) => r![to] = compare(r![a], r![b], how, domain).into(),
                Op::Jump(target) => at = target as usize,
                Op::Loop(target) if self.fuel > 1 => (at, self.fuel) = (target as usize, self.fuel - 1),
                Op::JumpIf(target, a, when) => at = if (r![a] != 0) == when { target as usize } else { at },
                Op::Branch(target, a, b, how, domain, when) => {
                    at = if compare(r![a], r![b], how, domain) == when { target as usize } else { at }
                }
                Op::Load(to, a, offset) if let Some(cell) = memory.get(Ref(r![a]).plus(offset.into())) => r![to] = cell,
                Op::LoadFrom(to, address) if let Some(cell) = memory.get(Ref(address)) => r![to] = cell,
                Op::Store(a, offset, from) if let Some(cell) = memory.get_mut(Ref(r![a]).plus(offset.into())) => {
                    *cell = r![from]
                }
                Op::Index(to, a, index, cells) => {
                    r![to] = Ref(r![a]).plus((r![index] as i64).saturating_mul(cells.into())).0
                }
                Op::Offset(to, a, cells) => r![to] = if r![a] == 0 { 0 } else { Ref(r![a]).plus(cells.into()).0 },
                Op::CheckIndex(index, length) if r![index] < length.into() => {}
                Op::CheckBelow(index, length) if r![index] < r![length] => {}
                Op::Mark(to) => r![to] = self.owned.len() as u64,
                _ => {
                    *next = at;
                    return *op;
                }
            }
        }
    }

    #[inline(always)]
    fn run_other(&mut self, op: Op, base: usize) -> Result<Option<Exit>> {
        let at = |register: u16| base + usize::from(register);
        match op {
            Op::Call(first, function) => self.enter(function, at(first)),
            Op::CallNative(first, site) => self.call_native(self.program.sites[site as usize].clone(), at(first)),
            Op::CallVirtual(first, function, site) => {
                let chosen = self.dispatch(at(first), function)?;
                match self.program.sites.get(site as usize).filter(|_| chosen == function) {
                    Some(site) => self.call_native(site.clone(), at(first)),
                    None => self.enter(chosen, at(first)),
                }
            }
            Op::CallPointer(first, pointer) => self.enter(self.function_in(self.stack[at(pointer)])?, at(first)),
            Op::Reserve(to, cells) => {
                let address = self.memory.allocate(cells as usize, Origin::Automatic)?;
                self.owned.push((address, None));
                self.stack[at(to)] = address.0;
                Ok(None)
            }
            Op::Release(mark) => Ok(self.release(self.stack[at(mark)] as usize)?.flatten()),
            Op::Return(result) => {
                if let Some(destroying) = self.release(self.frames.last().map_or(0, |frame| frame.owned))? {
                    return Ok(destroying);
                }
                self.stack[base] = self.stack[at(result)];
                self.frames.pop();
                Ok(None)
            }
            _ => self.run_rare(op, base),
        }
    }

    /// Frees what is owned beyond a mark. If a destructor has to run first, it starts that, and the instruction at hand
    /// will be run again.
    #[inline]
    fn release(&mut self, mark: usize) -> Result<Option<Option<Exit>>> {
        while self.owned.len() > mark
            && let Some((address, destructor)) = self.owned.pop()
        {
            if let Some(destructor) = destructor {
                self.owned.push((address, None));
                self.frames.last_mut().into_iter().for_each(|frame| frame.next -= 1);
                let base = self.top();
                self.grow(base + 1)?;
                self.stack[base] = address.0;
                return self.enter(destructor, base).map(Some);
            }
            self.memory.free(address);
        }
        Ok(None)
    }

    /// Chooses a virtual function by the class of `this`, which is at this place in the stack, and adjusts that.
    fn dispatch(&mut self, place: usize, function: FunctionId) -> Result<FunctionId> {
        let this = Ref(self.stack[place]);
        let (class, offset) = self.slot(this).map(|slot| (slot.class, slot.offset))?;
        let (chosen, start) = match self.program.overriders.get(&(class, function)) {
            Some(&known) => known,
            None => self.compiler().overrider(class, function)?,
        };
        self.stack[place] = this.plus(i64::from(start) - i64::from(offset)).0;
        Ok(chosen)
    }

    #[inline(never)]
    fn run_rare(&mut self, op: Op, base: usize) -> Result<Option<Exit>> {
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
