//! The loop that runs instructions. The crate is optimised for size, so what the loop calls is inlined by force.

use std::rc::Rc;

use super::call::Call;
use super::memory::Origin;
use super::{Machine, Ref, Value};
use crate::error::{Result, fail};
use crate::library::Body;
use crate::program::{Code, Definition, FunctionId, Op, Site, calculate, compare};
use crate::{Location, Waiting};

const MOST_FRAMES: usize = 100_000;
const MOST_REGISTERS: usize = 1 << 24;
/// Jumps back and calls between two pauses.
const FUEL: u32 = 4096;
/// A binding may take far longer than a jump.
const BINDING_FUEL: u32 = 32;

pub(super) struct Frame {
    pub code: Rc<Code>,
    /// The next instruction. It is up to date only while the frame is not running.
    pub next: usize,
    /// Where its registers start in the stack. The first gets its result.
    pub base: usize,
    /// How much was owned when it began.
    owned: usize,
}

/// Why the loop has stopped.
pub(super) enum Exit {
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
            let exit = waiting.take().map_or_else(|| self.run(floor), Ok);
            match exit.or_else(|error| self.handle(error, floor).map(|()| Exit::Pause))? {
                Exit::Done => return Ok(self.stack[base]),
                Exit::Pause => {}
                Exit::Wait(body, place) => match body(self).await {
                    Ok(value) => self.stack[place] = self.result(value)?,
                    Err(error) => self.handle(error, floor)?,
                },
            }
            if self.fuel == 0 {
                self.fuel = FUEL;
                self.pause().await?;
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

    #[inline(always)]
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
    #[inline(always)]
    fn enter(&mut self, function: FunctionId, base: usize) -> Result<Option<Exit>> {
        let Some(code) = self.program[function].code.clone() else { return self.enter_other(function, base) };
        self.grow(base + code.registers)?;
        self.frames.push(Frame { code, next: 0, base, owned: self.owned.len() });
        Ok(self.burn())
    }

    #[inline(always)]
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

    #[inline(always)]
    fn call_native(&mut self, site: Rc<Site>, base: usize) -> Result<Option<Exit>> {
        let Definition::Native(body) = self.program[site.function].source else {
            fail!("This function is not defined")
        };
        self.fuel = self.fuel.saturating_sub(BINDING_FUEL);
        self.call = Call { first: base + usize::from(site.has_this), site };
        match body {
            Body::Now(body) => {
                let value = body(self)?;
                self.stack[base] = self.result(value)?;
                Ok((self.fuel == 0).then_some(Exit::Pause))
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
                Op::Nothing | Op::Try(..) => {}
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
    #[inline(always)]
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
}
