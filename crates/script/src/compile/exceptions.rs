//! `throw`, `try` and `catch`.

use super::*;
use crate::syntax::Handler;

impl Compiler<'_> {
    pub(super) fn throw(&mut self, value: Option<&Expression>) -> Result<Operand> {
        let op = match value.map(|value| self.expression(value)).transpose()? {
            Some(operand) => {
                let ty = self.deduced(&TypeName::Auto, &operand)?;
                let copy = self.heap_memory(ty)?;
                self.initialize(&copy, vec![operand])?;
                Op::Throw(self.address(&copy)?, ty)
            }
            None => Op::Rethrow,
        };
        self.emit(op);
        Ok(Operand::VOID)
    }

    pub(super) fn try_block(&mut self, body: &[Statement], handlers: &[Handler]) -> Result<()> {
        let mark = self.compute(Op::Mark);
        let start = self.emit(Op::Try(0, mark));
        self.block(body)?;
        let mut ends = vec![self.emit(Op::Jump(0))];
        self.land([start]);
        for Handler { parameter, body } in handlers {
            let (scope, mut next) = (self.new_scope(self.scope), None);
            if let Some(parameter) = parameter {
                let ty = self.parameter_type(&parameter.ty).map(|ty| self.program.unreferenced(ty))?;
                let register = self.size_of(ty).map(|_| self.compute(|to| Op::Catch(to, ty)))?;
                next = Some(self.emit(Op::JumpIf(0, register, false)));
                let local = Local { ty, register, in_memory: true, is_const: false, key: 0, owner: self.body.owner };
                self.program[scope].names.insert(parameter.name.clone(), Entity::Local(local));
            }
            self.within(scope, |this| this.block(body))?;
            ends.push(self.emit(Op::Jump(0)));
            self.land(next);
        }
        self.emit(Op::Rethrow);
        self.land(ends);
        Ok(())
    }
}
