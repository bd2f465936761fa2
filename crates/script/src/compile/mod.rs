//! Resolves names and types, and makes register code.

use crate::error::{Result, fail};
use crate::machine::{Memory, Ref};
use crate::program::*;

pub(crate) struct Compiler<'a>(&'a mut Program);

impl<'a> Compiler<'a> {
    pub fn new(program: &'a mut Program, memory: &'a mut Memory) -> Self {
        Self(program)
    }
    pub fn lay_out(&mut self, class: ClassId) -> Result<()> {
        Ok(())
    }
    pub fn class_named(&mut self, name: &str) -> Result<ClassId> {
        fail!("There is no class {name}")
    }
    pub fn global_named(&mut self, name: &str) -> Result<Ref> {
        fail!("There is no variable {name}")
    }
    pub fn special(&mut self, ty: Type, special: Special) -> Result<Option<FunctionId>> {
        Ok(None)
    }
    pub fn setter(&mut self, global: GlobalId) -> Result<Option<FunctionId>> {
        Ok(None)
    }
    pub fn function_named(&mut self, name: &str, parameters: usize) -> Option<FunctionId> {
        None
    }
    pub fn method_named(
        &mut self,
        ty: Type,
        name: &str,
        parameters: usize,
    ) -> Result<Option<(FunctionId, Option<u32>)>> {
        Ok(None)
    }
}
