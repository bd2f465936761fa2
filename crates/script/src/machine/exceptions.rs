//! `throw`, and finding the `catch` for it.

use super::{Machine, Ref};
use crate::error::{Error, Result};
use crate::program::{Op, Type};

impl Machine {
    /// Makes the error that carries a value, which is in memory of its own, up to a handler or to the user.
    pub(super) fn throw(&mut self, value: Ref, ty: Type) -> Result<Error> {
        let text = match self.program.number(ty) {
            Some(number) => crate::library::printf::general(number.real(self.load(value)?)),
            None if ty == Type::TEXT => self.text_at(Ref(self.load(value)?))?,
            None if let Ok(text) = self.get_at::<super::Text>(value) => String::from_utf8_lossy(&text.0).into(),
            None if self.is_alive(value)
                && let Some(what) = self.method(value, "what", 0)? =>
            {
                self.invoke(what, &[]).and_then(|text| self.text_at(text.pointer()))?
            }
            None => format!("a {}", self.spell(ty)),
        };
        let error = Error::thrown(format!("An exception is not caught: {text}")).at(self.location());
        self.thrown = Some((value, ty, error.clone()));
        Ok(error)
    }

    /// The address of what was thrown, as a value of this type; null if it is none.
    pub(super) fn caught(&self, wanted: Type) -> Ref {
        let Some((value, ty, _)) = self.thrown else { return Ref::NULL };
        match (self.program.class_id(ty), self.program.class_id(wanted)) {
            (Some(own), Some(base)) => {
                self.program.base_offset(own, base).map_or(Ref::NULL, |(offset, _)| value.at(offset as usize))
            }
            _ if ty == wanted => value,
            _ => Ref::NULL,
        }
    }

    /// Goes on at the innermost handler above `floor`, if the error is an exception and there is one.
    pub(super) fn handle(&mut self, error: Error, floor: usize) -> Result<()> {
        for index in (floor..self.frames.len()).rev().filter(|_| error.is_thrown()) {
            let frame = &self.frames[index];
            // The handlers of a `try` start right after its block.
            let found = frame.code.ops[..frame.next].iter().rev().find_map(|op| match *op {
                Op::Try(handlers, mark) if frame.next <= handlers as usize => Some((handlers, mark)),
                _ => None,
            });
            if let Some((handlers, mark)) = found {
                self.unwind(index + 1, self.stack[frame.base + usize::from(mark)] as usize);
                self.frames[index].next = handlers as usize;
                return Ok(());
            }
        }
        Err(error)
    }
}
