//! The syntax tree.

use std::rc::Rc;

use crate::program::Number;

pub(crate) type Name = Rc<str>;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub file: u32,
    pub line: u32,
    pub column: u32,
}

/// A name such as `std::vector<int>::iterator`.
#[derive(Debug, Clone)]
pub(crate) struct Path {
    pub is_global: bool,
    pub steps: Vec<Step>,
    pub place: Place,
}

#[derive(Debug, Clone)]
pub(crate) struct Step {
    pub name: Name,
    pub arguments: Option<Vec<TypeName>>,
}

#[derive(Debug, Clone)]
pub(crate) enum TypeName {
    Void,
    Auto,
    Number(Number),
    Named(Path),
    Of(Expression),
    Const(Rc<TypeName>),
    Pointer(Rc<TypeName>),
    /// With whether it is `&&`.
    Reference(Rc<TypeName>, bool),
    Array(Rc<TypeName>, Option<Expression>),
    Function(Rc<TypeName>, Vec<TypeName>),
    /// A number as the argument of a template.
    Value(Expression),
}

pub(crate) type Expression = Rc<Node>;

#[derive(Debug)]
pub(crate) struct Node {
    pub form: Form,
    pub place: Place,
    pub depth: u32,
}

#[derive(Debug)]
pub(crate) enum Form {
    Number(Number, u64),
    Text(Rc<[u8]>),
    Null,
    This,
    Name(Path),
    Prefix(&'static str, Expression),
    Postfix(&'static str, Expression),
    Binary(&'static str, Expression, Expression),
    /// With `=`, `+=` and so on.
    Assign(&'static str, Expression, Expression),
    Choice(Expression, Expression, Expression),
    Call(Expression, Vec<Expression>),
    Index(Expression, Expression),
    /// With whether it is `->`.
    Member(Expression, bool, Path),
    /// With whether it is `dynamic_cast`.
    Cast(TypeName, Expression, bool),
    Construct(TypeName, Initial),
    New {
        at: Option<Expression>,
        ty: TypeName,
        count: Option<Expression>,
        initial: Option<Initial>,
    },
    Delete(Expression),
    /// `sizeof`, or a question of the library about a type.
    Trait(Name, TypeName),
    Braces(Vec<Expression>),
    Lambda(Lambda),
    /// An argument with `...` after it.
    Expansion(Expression),
    Throw(Option<Expression>),
}

#[derive(Debug)]
pub(crate) struct Lambda {
    /// Whether what is not listed is captured by reference, if it is captured at all.
    pub by_default: Option<bool>,
    /// Each with whether it is by reference.
    pub captures: Vec<(Name, bool, Option<Expression>)>,
    /// Every name that the body mentions.
    pub mentions: Vec<Name>,
    pub call: Declaration,
}

#[derive(Debug, Clone)]
pub(crate) enum Initial {
    Equals(Expression),
    Arguments(Vec<Expression>),
    /// Holds a `Form::Braces`.
    Braces(Expression),
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub name: Path,
    pub ty: TypeName,
    pub initial: Option<Initial>,
    pub is_static: bool,
    pub is_extern: bool,
    /// The names of `auto [a, b]`.
    pub parts: Vec<Name>,
    /// Tells the variables of a session apart.
    pub key: u32,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub name: Name,
    pub ty: TypeName,
    pub default: Option<Expression>,
    pub is_pack: bool,
    pub key: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Plain,
    Constructor,
    Destructor,
    Conversion,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub name: Path,
    pub role: Role,
    pub result: TypeName,
    pub parameters: Vec<Parameter>,
    pub is_variadic: bool,
    pub is_static: bool,
    pub is_virtual: bool,
    pub is_explicit: bool,
    pub is_const: bool,
    pub is_friend: bool,
    pub initials: Vec<(Path, Initial)>,
    pub body: FunctionBody,
}

#[derive(Debug)]
pub(crate) enum FunctionBody {
    Missing,
    Pure,
    Default,
    Deleted,
    Block(Vec<Statement>),
}

#[derive(Debug)]
pub(crate) struct Class {
    pub name: Path,
    pub bases: Vec<Path>,
    /// `None` if it is only declared.
    pub members: Option<Vec<Declaration>>,
}

#[derive(Debug)]
pub(crate) struct Enum {
    pub name: Name,
    pub is_scoped: bool,
    pub base: Option<TypeName>,
    pub values: Vec<(Name, Option<Expression>)>,
}

#[derive(Debug)]
pub(crate) struct Template {
    pub parameters: Vec<TemplateParameter>,
    pub item: Declaration,
    pub place: Place,
}

#[derive(Debug, Clone)]
pub(crate) struct TemplateParameter {
    pub name: Name,
    pub is_pack: bool,
    pub default: Option<TypeName>,
}

#[derive(Debug, Clone)]
pub(crate) enum Declaration {
    Variable(Rc<Variable>),
    Function(Rc<Function>),
    Class(Rc<Class>),
    Enum(Rc<Enum>),
    Alias(Name, TypeName),
    Template(Rc<Template>),
    Namespace(Name, Rc<[Statement]>),
    UsingNamespace(Path),
    /// With the name that it gets here.
    Using(Name, Path),
    Assertion(Expression),
}

#[derive(Debug)]
pub(crate) struct Statement {
    pub action: Action,
    pub place: Place,
}

#[derive(Debug)]
pub(crate) enum Action {
    Declare(Vec<Declaration>),
    /// With whether a semicolon follows. At the prompt, a value without one is shown.
    Evaluate(Expression, bool),
    Block(Vec<Statement>),
    If {
        condition: Expression,
        is_constant: bool,
        then: Box<Statement>,
        otherwise: Option<Box<Statement>>,
    },
    /// Any loop but that over a range. `head` comes before each test, and declares what the condition does.
    Loop {
        head: Vec<Statement>,
        condition: Option<Expression>,
        step: Option<Expression>,
        body: Box<Statement>,
        tests_first: bool,
    },
    ForEach(Rc<Variable>, Expression, Box<Statement>),
    Switch(Expression, Vec<Statement>),
    /// `None` is `default`.
    Case(Option<Expression>),
    Break,
    Continue,
    Return(Option<Expression>),
    Label(Name),
    Goto(Name),
    Try(Vec<Statement>, Vec<Handler>),
}

#[derive(Debug)]
pub(crate) struct Handler {
    /// `None` catches anything.
    pub parameter: Option<Parameter>,
    pub body: Vec<Statement>,
}
