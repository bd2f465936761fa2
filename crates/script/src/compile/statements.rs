//! Blocks, branches, loops and jumps.

use super::emit::Block;
use super::*;
use crate::syntax::{Declaration, Variable};

impl Compiler<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) -> Result<()> {
        self.at(statement.place, |this| match &statement.action {
            Action::Declare(all) => all.iter().try_for_each(|declaration| this.declare(declaration)),
            Action::Evaluate(expression, _) => match this.implicit_variable(expression)? {
                Some(variable) => this.declare(&Declaration::Variable(variable)),
                None => this.discard(expression),
            },
            Action::Block(statements) => this.block(statements),
            Action::If { condition, is_constant, then, otherwise } => {
                this.choose(condition, *is_constant, then, otherwise.as_deref())
            }
            Action::Loop { head, condition, step, body, tests_first } => {
                this.repeat_while(head, condition.as_ref(), step.as_ref(), *tests_first, |this| this.substatement(body))
            }
            Action::ForEach(variable, range, body) => this.scoped(|this| this.for_each(variable, range, body)),
            Action::Switch(value, body) => this.switch(value, body),
            Action::Case(_) => fail!("This case is not directly in a switch"),
            Action::Break => this.leave(|block| block.breaks.as_mut(), "\"break\" is not in a loop or a switch"),
            Action::Continue => this.leave(|block| block.continues.as_mut(), "\"continue\" is not in a loop"),
            Action::Return(value) => this.return_statement(value.as_ref()),
            Action::Label(name) => this.place_label(name),
            Action::Goto(name) => this.goto(name),
            Action::Try(body, handlers) => this.scoped(|this| this.try_block(body, handlers)),
        })
    }

    /// Evaluates an expression for its effects.
    fn discard(&mut self, expression: &Expression) -> Result<()> {
        self.full_expression(|this| match &expression.form {
            Form::Postfix(operator, operand) => {
                this.at(expression.place, |this| this.postfix(operator, operand, false)).map(drop)
            }
            _ => match this.expression(expression)?.at {
                At::Functions(candidates) => fail!("To call {}, add (…)", candidates.name),
                _ => Ok(()),
            },
        })
    }

    /// Work in a block of its own, which is given back with the jumps that leave it.
    fn in_block(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<Block> {
        let (mark, scope, returnable) = (self.mark(), self.new_scope(self.scope), self.body.returnable.len());
        self.body.blocks.push(Block { mark, breaks: None, continues: None, labels: Vec::new() });
        let result = self.within(scope, work);
        let block = self.body.blocks.pop().ok_or_else(|| Error::new("A block is missing"))?;
        result?;
        self.body.returnable.truncate(returnable);
        self.release(mark);
        Ok(block)
    }

    fn scoped(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.in_block(work).map(drop)
    }

    fn innermost(&mut self, change: impl FnOnce(&mut Block)) {
        self.body.blocks.last_mut().map(change);
    }

    pub(super) fn block(&mut self, statements: &[Statement]) -> Result<()> {
        self.scoped(|this| {
            this.announce_labels(statements);
            statements.iter().try_for_each(|statement| this.statement(statement))
        })
    }

    fn substatement(&mut self, statement: &Statement) -> Result<()> {
        match statement.action {
            Action::Declare(_) | Action::Evaluate(..) => self.scoped(|this| this.statement(statement)),
            _ => self.statement(statement),
        }
    }

    /// Tests a whole condition, and gives the jumps that are taken if it is false.
    fn test(&mut self, condition: &Expression) -> Result<Vec<usize>> {
        let mark = self.mark();
        let mut jumps = self.branch(condition, false)?;
        if self.is_needed(mark) {
            self.emit(Op::Release(mark.register));
            let over = self.emit(Op::Jump(0));
            self.land(jumps);
            self.emit(Op::Release(mark.register));
            jumps = vec![self.emit(Op::Jump(0))];
            self.land([over]);
        }
        (self.body.owning, self.body.top) = (mark.owning, mark.register.into());
        Ok(jumps)
    }

    fn choose(
        &mut self,
        condition: &Expression,
        is_constant: bool,
        then: &Statement,
        otherwise: Option<&Statement>,
    ) -> Result<()> {
        if is_constant {
            let chosen = if self.constant(condition)? != 0 { Some(then) } else { otherwise };
            return chosen.map_or(Ok(()), |chosen| self.substatement(chosen));
        }
        let mut jumps = self.test(condition)?;
        self.substatement(then)?;
        if let Some(otherwise) = otherwise {
            let over = self.emit(Op::Jump(0));
            self.land(std::mem::replace(&mut jumps, vec![over]));
            self.substatement(otherwise)?;
        }
        self.land(jumps);
        Ok(())
    }

    fn repeat_while(
        &mut self,
        head: &[Statement],
        condition: Option<&Expression>,
        step: Option<&Expression>,
        tests_first: bool,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let start = self.label();
        let mut exits = Vec::new();
        let round = self.in_block(|this| {
            this.innermost(|block| block.breaks = Some(Vec::new()));
            head.iter().try_for_each(|statement| this.statement(statement))?;
            if let Some(condition) = condition.filter(|_| tests_first) {
                exits = this.test(condition)?;
            }
            let inner = this.in_block(|this| {
                this.innermost(|block| block.continues = Some(Vec::new()));
                body(this)
            })?;
            this.land(inner.continues.into_iter().flatten());
            step.map_or(Ok(()), |step| this.discard(step))?;
            if let Some(condition) = condition.filter(|_| !tests_first) {
                exits = this.test(condition)?;
            }
            Ok(())
        })?;
        let is_holding = self.body.ops.last() == Some(&Op::Release(round.mark.register));
        self.emit(Op::Loop(start));
        self.land(exits);
        if is_holding {
            self.emit(Op::Release(round.mark.register));
        }
        self.land(round.breaks.into_iter().flatten());
        Ok(())
    }

    fn for_each(&mut self, variable: &Rc<Variable>, range: &Expression, body: &Statement) -> Result<()> {
        let statements = self.parse("auto&& __range = 0;", |parser| parser.unit())?;
        if let [Statement { action: Action::Declare(all), .. }] = &statements[..]
            && let [Declaration::Variable(holder)] = &all[..]
        {
            self.variable(holder, Some(&Initial::Equals(range.clone())))?;
        }
        let Some(Entity::Local(Local { ty, .. })) = self.lookup("__range")? else {
            fail!("This is nothing to loop over")
        };
        match self.kind(ty) {
            Kind::Array(_, 0) => {
                self.include("auto __at = __range + 0, __end = __at + __cells_from(__at) / __is_cells(*__at);")?
            }
            Kind::Array(_, length) => self.include(&format!("auto __at = __range + 0, __end = __at + {length};"))?,
            Kind::Class(class) if self.member_entity(class, "begin")?.is_some() => {
                self.include("auto __at = __range.begin(); auto __end = __range.end();")?
            }
            _ => fail!("A loop cannot run over a {}", self.spell(ty)),
        }
        let (condition, step, element) = (
            self.parse_expression("__at != __end")?,
            self.parse_expression("++__at")?,
            self.parse_expression("*__at")?,
        );
        self.repeat_while(&[], Some(&condition), Some(&step), true, |this| {
            this.at(variable.name.place, |this| this.variable(variable, Some(&Initial::Equals(element))))?;
            this.statement(body)
        })
    }

    fn switch(&mut self, value: &Expression, body: &[Statement]) -> Result<()> {
        let block = self.in_block(|this| {
            this.innermost(|block| block.breaks = Some(Vec::new()));
            this.announce_labels(body);
            let operand = this.expression(value).and_then(|operand| this.scalar(operand))?;
            let Some(number) = this.program.number(operand.ty).filter(|number| !number.is_real()) else {
                fail!("A switch needs a whole number, not {}", this.describe(&operand))
            };
            let (chosen, case, mut jumps) = (this.load(&operand), this.fresh(), Vec::new());
            for statement in body {
                if let Action::Case(Some(label)) = &statement.action {
                    let cell = number.max(Number::Int).cell_of_int(this.constant(label)?);
                    this.emit(Op::Constant(case, cell));
                    jumps.push(this.emit(Op::Branch(0, chosen, case, Comparison::Equal, Domain::Signed, true)));
                }
            }
            let (mut otherwise, mut jumps) = (Some(this.emit(Op::Jump(0))), jumps.into_iter());
            for statement in body {
                match &statement.action {
                    Action::Case(label) => this.land(if label.is_some() { jumps.next() } else { otherwise.take() }),
                    _ => this.statement(statement)?,
                }
            }
            this.land(otherwise);
            Ok(())
        })?;
        self.land(block.breaks.into_iter().flatten());
        Ok(())
    }

    /// Releases what the blocks from this one inwards own.
    fn release_from(&mut self, index: usize) {
        if let Some(mark) = self.body.blocks.get(index).map(|block| block.mark)
            && self.is_needed(mark)
        {
            self.emit(Op::Release(mark.register));
        }
    }

    /// Jumps to the end of the innermost block that has such a list of jumps.
    fn leave(&mut self, jumps: fn(&mut Block) -> Option<&mut Vec<usize>>, otherwise: &str) -> Result<()> {
        let Some(index) = self.body.blocks.iter_mut().rposition(|block| jumps(block).is_some()) else {
            fail!("{otherwise}")
        };
        self.release_from(index);
        let jump = self.emit(Op::Jump(0));
        jumps(&mut self.body.blocks[index]).into_iter().for_each(|all| all.push(jump));
        Ok(())
    }

    fn announce_labels(&mut self, statements: &[Statement]) {
        let label = |statement: &Statement| {
            if let Action::Label(name) = &statement.action { Some((name.clone(), None, Vec::new())) } else { None }
        };
        self.innermost(|block| block.labels = statements.iter().filter_map(label).collect());
    }

    fn place_label(&mut self, name: &Name) -> Result<()> {
        let here = self.label() as usize;
        let labels = self.body.blocks.last_mut().map(|block| &mut block.labels[..]).unwrap_or_default();
        let Some(label) = labels.iter_mut().find(|label| label.0 == *name) else {
            fail!("A label is supported only within braces")
        };
        let (_, _, jumps) = std::mem::replace(label, (name.clone(), Some(here), Vec::new()));
        self.land(jumps);
        Ok(())
    }

    fn goto(&mut self, name: &Name) -> Result<()> {
        let find =
            |(index, block): (usize, &Block)| Some((index, block.labels.iter().position(|label| label.0 == *name)?));
        let Some((block, label)) = self.body.blocks.iter().enumerate().rev().find_map(find) else {
            fail!("There is no label {name} in this block or one around it. A goto into a block is not supported")
        };
        self.release_from(block + 1);
        let jump =
            self.emit(self.body.blocks[block].labels[label].1.map_or(Op::Jump(0), |target| Op::Loop(target as u32)));
        self.body.blocks[block].labels[label].2.push(jump);
        Ok(())
    }
}
