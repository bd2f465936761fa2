//! Statements.

use super::{Action, Declaration, Expression, Handler, Parsed, Parser, Statement, fault};

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Parsed<Statement> {
        self.skip_attributes();
        let place = self.place();
        Ok(Statement { action: self.nested(Self::action)?, place })
    }

    pub(super) fn block(&mut self) -> Parsed<Vec<Statement>> {
        let (place, mut statements) = (self.place(), Vec::new());
        self.expect("{")?;
        while !self.take("}") {
            if self.is_end() {
                return fault(place, "This { is never closed");
            }
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn action(&mut self) -> Parsed<Action> {
        match &*self.peek().text {
            "{" => self.block().map(Action::Block),
            "if" => self.choice(),
            "for" => self.for_loop(),
            "while" | "do" => self.while_loop(),
            "switch" => {
                self.advance();
                let (head, value) = self.condition()?;
                let body = self.block()?;
                Ok(with_head(head, value.place, Action::Switch(value, body)))
            }
            "case" | "default" => {
                let value = if self.advance().is("case") { Some(self.assignment()?) } else { None };
                self.expect(":").map(|()| Action::Case(value))
            }
            ";" | "break" | "continue" | "return" | "goto" => self.jump(),
            "try" => self.try_block(),
            "else" => fault(self.place(), "This \"else\" has no \"if\""),
            _ if Self::is_name(self.peek()) && self.ahead(1).is(":") => {
                let name = self.name()?;
                self.expect(":").map(|()| Action::Label(name))
            }
            _ => self.simple(),
        }
    }

    fn try_block(&mut self) -> Parsed<Action> {
        self.advance();
        let (body, mut handlers) = (self.block()?, Vec::new());
        while handlers.is_empty() || self.is("catch") {
            self.expect("catch").and_then(|()| self.expect("("))?;
            handlers.push(Handler { parameter: self.parameters()?.0.pop(), body: self.block()? });
        }
        Ok(Action::Try(body, handlers))
    }

    fn jump(&mut self) -> Parsed<Action> {
        let action = match &*self.advance().text {
            ";" => return Ok(Action::Declare(Vec::new())),
            "break" => Action::Break,
            "continue" => Action::Continue,
            "goto" => Action::Goto(self.name()?),
            _ => Action::Return(if self.is(";") { None } else { Some(self.expression()?) }),
        };
        self.end_statement().map(|_| action)
    }

    /// A declaration or an expression, with its semicolon.
    fn simple(&mut self) -> Parsed<Action> {
        if self.is_declaration() {
            return self.declaration(None).map(Action::Declare);
        }
        let expression = self.expression()?;
        Ok(Action::Evaluate(expression, self.end_statement()?))
    }

    /// In brackets: what is declared or done first, and the value that is tested.
    fn condition(&mut self) -> Parsed<(Vec<Statement>, Expression)> {
        self.expect("(")?;
        let mut head = Vec::new();
        loop {
            let value = self.tested(&mut head)?;
            if !self.take(";") {
                return self.expect(")").map(|()| (head, value));
            }
            head.push(Statement { place: value.place, action: Action::Evaluate(value, true) });
        }
    }

    /// An expression, or a variable that is declared in `head`.
    fn tested(&mut self, head: &mut Vec<Statement>) -> Parsed<Expression> {
        let place = self.place();
        let variable = self.attempt(|parser| {
            let variable = parser.lone_variable()?;
            Ok(parser.is_any(&["=", "{"]).then_some(variable))
        });
        let Some(mut variable) = variable else { return self.expression() };
        variable.initial = self.initial()?;
        let value = variable.name.clone().into_expression();
        head.push(Statement { action: Action::Declare(vec![Declaration::Variable(variable.into())]), place });
        Ok(value)
    }

    fn choice(&mut self) -> Parsed<Action> {
        self.advance();
        let is_constant = self.take("constexpr");
        let (head, condition) = self.condition()?;
        let then = self.statement()?.into();
        let otherwise = if self.take("else") { Some(self.statement()?.into()) } else { None };
        Ok(with_head(head, condition.place, Action::If { condition, is_constant, then, otherwise }))
    }

    fn while_loop(&mut self) -> Parsed<Action> {
        let tests_first = self.advance().is("while");
        let early = if tests_first { None } else { Some(self.statement()?) };
        if !tests_first {
            self.expect("while")?;
        }
        let (head, condition) = self.condition()?;
        let body = match early {
            Some(body) => self.end_statement().map(|_| body)?,
            None => self.statement()?,
        };
        Ok(Action::Loop { head, condition: Some(condition), step: None, body: body.into(), tests_first })
    }

    fn for_loop(&mut self) -> Parsed<Action> {
        self.advance();
        self.expect("(")?;
        let element = self.attempt(|parser| {
            let variable = parser.lone_variable()?;
            Ok(parser.take(":").then_some(variable))
        });
        if let Some(variable) = element {
            let range = self.expression()?;
            self.expect(")")?;
            return Ok(Action::ForEach(variable.into(), range, self.statement()?.into()));
        }
        let (place, mut head) = (self.place(), Vec::new());
        let first = if self.take(";") { Vec::new() } else { vec![Statement { action: self.simple()?, place }] };
        let condition = if self.is(";") { None } else { Some(self.tested(&mut head)?) };
        self.expect(";")?;
        let step = if self.is(")") { None } else { Some(self.expression()?) };
        self.expect(")")?;
        let body = self.statement()?.into();
        Ok(with_head(first, place, Action::Loop { head, condition, step, body, tests_first: true }))
    }
}

/// A statement in a block that first does these.
fn with_head(mut head: Vec<Statement>, place: super::Place, action: Action) -> Action {
    if head.is_empty() {
        return action;
    }
    head.push(Statement { action, place });
    Action::Block(head)
}
