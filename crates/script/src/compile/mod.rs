//! Resolves names and types once, and makes register code.

mod calls;
mod classes;
mod conversions;
mod declarations;
mod deduction;
mod emit;
mod exceptions;
mod expressions;
mod functions;
mod globals;
mod heap;
mod initialize;
mod lambdas;
mod logic;
mod names;
mod operators;
mod overloads;
mod resolve;
mod specials;
mod statements;
mod tables;
mod templates;
mod traits;
mod variables;

use std::rc::Rc;

pub(crate) use tables::{Head, spellings};

use crate::error::{Error, Result, fail};
use crate::machine::{Memory, Ref};
use crate::program::*;
use crate::syntax::{self, Action, Expression, Form, Initial, Name, Parser, Path, Place, Role, Statement, TypeName};

/// How deep expressions, statements and the templates that they need may nest, all together.
const DEEPEST: u32 = 400;

pub(crate) struct Compiler<'a> {
    program: &'a mut Program,
    memory: &'a mut Memory,
    /// Where names are looked up.
    scope: ScopeId,
    body: emit::Body,
    /// The last place in the user's own text.
    origin: Place,
    depth: u32,
    /// The element that a pack stands for, within an expansion.
    pack_index: Option<usize>,
}

/// What an expression gives.
#[derive(Debug, Clone)]
struct Operand {
    /// Never a reference.
    ty: Type,
    at: At,
    category: Category,
    is_const: bool,
}

#[derive(Debug, Clone)]
enum At {
    Constant(u64),
    Register(Register),
    /// A variable that lives in a register, with its key.
    Variable(Register, u32),
    /// At an offset from the address in a register.
    Memory(Register, u32),
    Fixed(Ref),
    /// A name whose function is not chosen yet.
    Functions(Rc<Candidates>),
    /// Values in braces, which take their type from their use.
    List(Rc<[Operand]>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Category {
    Lvalue,
    Rvalue,
    /// A whole object that this statement owns, and that may be given to another owner instead of being copied.
    Temporary,
}

#[derive(Debug, Clone, Default)]
struct Candidates {
    name: Name,
    overloads: Vec<Overload>,
    template_arguments: Vec<Type>,
    object: Option<Operand>,
    /// As in `Base::f()`, which is no virtual call.
    is_qualified: bool,
}

impl Operand {
    const VOID: Self = Self::constant(Type::VOID, 0);

    const fn constant(ty: Type, cell: u64) -> Self {
        Self::value(ty, At::Constant(cell))
    }

    const fn value(ty: Type, at: At) -> Self {
        Self { ty, at, category: Category::Rvalue, is_const: false }
    }

    fn register(ty: Type, register: Register) -> Self {
        Self::value(ty, At::Register(register))
    }

    fn lvalue(ty: Type, at: At) -> Self {
        Self { ty, at, category: Category::Lvalue, is_const: false }
    }

    fn retyped(self, ty: Type) -> Self {
        Self { ty, ..self }
    }

    fn moved(self) -> Self {
        Self { category: Category::Rvalue, ..self }
    }

    fn is_lvalue(&self) -> bool {
        self.category == Category::Lvalue
    }

    fn cell(&self) -> Option<u64> {
        if let At::Constant(cell) = self.at { Some(cell) } else { None }
    }

    fn list(&self) -> Option<Rc<[Operand]>> {
        if let At::List(items) = &self.at { Some(items.clone()) } else { None }
    }
}

impl<'a> Compiler<'a> {
    pub fn new(program: &'a mut Program, memory: &'a mut Memory) -> Self {
        let (body, origin) = (emit::Body::default(), Place::default());
        Self { program, memory, scope: GLOBAL, body, origin, depth: 0, pack_index: None }
    }

    /// Does work that belongs to a place in the text, to which its errors and its instructions then point.
    fn at<T>(&mut self, place: Place, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let before = (std::mem::replace(&mut self.body.place, place), self.origin);
        if place.file != 0 {
            self.origin = place;
        }
        let result = self.deeper(1, work);
        (self.body.place, self.origin) = before;
        result.map_err(|error| error.at(self.program.locate(place)))
    }

    fn deeper<T>(&mut self, levels: u32, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth > DEEPEST {
            fail!("This is nested too deeply, or a template needs itself without end");
        }
        self.depth += levels;
        let result = work(self);
        self.depth -= levels;
        result
    }

    fn within<T>(&mut self, scope: ScopeId, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let before = std::mem::replace(&mut self.scope, scope);
        let result = work(self);
        self.scope = before;
        result
    }

    fn new_scope(&mut self, parent: ScopeId) -> ScopeId {
        self.program.add_scope(Scope { parent: Some(parent), ..Scope::default() })
    }

    fn kind(&self, ty: Type) -> Kind {
        self.program.kind(ty).clone()
    }

    fn spell(&self, ty: Type) -> String {
        self.program.spell(ty)
    }

    fn describe(&self, operand: &Operand) -> String {
        match &operand.at {
            At::Functions(candidates) => format!("the function {}", candidates.name),
            At::List(_) => "{…}".into(),
            _ => self.spell(operand.ty),
        }
    }

    fn describe_all(&self, operands: &[Operand]) -> String {
        operands.iter().map(|operand| self.describe(operand)).collect::<Vec<_>>().join(", ")
    }

    /// Parses text of the compiler's own, as if it stood at the current place.
    fn parse<T>(
        &mut self,
        text: &str,
        read: impl FnOnce(&mut Parser) -> std::result::Result<T, syntax::Fault>,
    ) -> Result<T> {
        let parsed = syntax::tokenize(text, 0).and_then(|mut tokens| {
            tokens.iter_mut().for_each(|token| token.place = self.body.place);
            read(&mut Parser::new(&tokens, &mut self.program.vocabulary, &mut self.program.next_key))
        });
        parsed.map_err(|fault| Error::new(fault.cause))
    }

    fn parse_expression(&mut self, text: &str) -> Result<Expression> {
        self.parse(text, |parser| parser.expression())
    }

    /// Compiles text of the compiler's own.
    fn include(&mut self, text: &str) -> Result<()> {
        self.parse(text, |parser| parser.unit())?.iter().try_for_each(|statement| self.statement(statement))
    }

    /// The type of an expression, which is not run; `None` if it has none.
    pub fn type_of_text(&mut self, text: &str) -> Option<Type> {
        let expression = self.parse_expression(text).ok()?;
        let ty = self.unevaluated(|this| this.expression(&expression)).ok()?.ty;
        self.program.wanted.clear();
        Some(ty)
    }

    /// What a name such as `TMath::Sin` stands for.
    pub fn entity_named(&mut self, name: &str) -> Option<Entity> {
        let Form::Name(path) = &self.parse_expression(name).ok()?.form else { return None };
        self.entity(path).ok()
    }

    pub fn class_named(&mut self, name: &str) -> Result<ClassId> {
        match self.entity_named(name) {
            Some(Entity::Type(ty)) if let Some(class) = self.program.class_id(ty) => {
                self.lay_out(class).map(|()| class)
            }
            _ => fail!("The class {name} is not supported"),
        }
    }

    pub fn global_named(&mut self, name: &str) -> Result<Ref> {
        let known = self.program[GLOBAL].names.get(name).cloned();
        let Some(Entity::Global(global)) = known.or_else(|| self.entity_named(name)) else {
            fail!("There is no variable {name}")
        };
        self.use_global(global)
    }

    pub fn function_named(&mut self, name: &str, parameters: usize) -> Option<FunctionId> {
        let Entity::Functions(overloads) = self.entity_named(name)? else { return None };
        let found =
            self.plain_functions(&overloads).filter(|&function| self.program[function].parameters.len() == parameters);
        found.min_by_key(|&function| self.program[function].parameters.iter().filter(|ty| **ty != Type::DOUBLE).count())
    }

    /// With the offset of its `this`, unless it is static.
    pub fn method_named(
        &mut self,
        ty: Type,
        name: &str,
        parameters: usize,
    ) -> Result<Option<(FunctionId, Option<u32>)>> {
        let Some(class) = self.program.class_id(ty) else { return Ok(None) };
        let Some(Entity::Functions(overloads)) = self.member_entity(class, name)? else { return Ok(None) };
        let found =
            self.plain_functions(&overloads).find(|&function| self.program[function].parameters.len() == parameters);
        let offset = |function: FunctionId| Some(self.program.base_offset(class, self.program[function].class?)?.0);
        Ok(found.map(|function| (function, offset(function))))
    }

    fn plain_functions<'b>(&self, overloads: &'b [Overload]) -> impl DoubleEndedIterator<Item = FunctionId> + use<'b> {
        overloads
            .iter()
            .filter_map(|overload| if let Overload::Function(function) = overload { Some(*function) } else { None })
    }
}
