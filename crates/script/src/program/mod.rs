//! All that has been declared: scopes, classes, functions and templates, and the code that they compile to.

mod code;
mod types;

use std::ops::{Index, IndexMut};
use std::rc::Rc;

pub(crate) use code::{Arithmetic, Code, Comparison, Domain, Op, Register, Site, calculate, compare};
use rustc_hash::{FxHashMap, FxHashSet};
pub(crate) use types::{Binding, Kind, Number, Type};

use crate::Location;
use crate::library::{Body, Table};
use crate::machine::Ref;
use crate::syntax::{self, Name, Place};

#[derive(Default)]
pub(crate) struct Program {
    kinds: Vec<Kind>,
    weights: Vec<u32>,
    types: FxHashMap<Kind, Type>,
    scopes: Vec<Scope>,
    classes: Vec<Class>,
    functions: Vec<Function>,
    templates: Vec<Template>,
    globals: Vec<Global>,
    pub sites: Vec<Rc<Site>>,
    /// By the number that a place has. File 0 is the library.
    pub file_names: Vec<Name>,
    pub vocabulary: syntax::Vocabulary,
    pub definitions: syntax::Definitions,
    /// Functions that compiled code calls, and that have yet to be compiled, with where they were first wanted.
    pub wanted: Vec<(FunctionId, Place)>,
    /// The library's variables that compiled code uses, and that have yet to get their values.
    pub unset: Vec<GlobalId>,
    /// Where the variables are declared whose address is taken, so that they cannot live in registers.
    pub escaping: FxHashSet<u32>,
    pub next_key: u32,
    /// The functions that the compiler writes for types.
    pub special: FxHashMap<(Type, Special), Option<FunctionId>>,
    /// What a virtual function is in a class, and the offset of its `this` in the whole object.
    pub overriders: FxHashMap<(ClassId, FunctionId), (FunctionId, u32)>,
    pub named_classes: FxHashMap<String, ClassId>,
    pub literals: FxHashMap<Rc<[u8]>, Ref>,
    /// The user's function that was defined last, and the name of the one that is about to be run as a macro.
    pub last_function: Option<FunctionId>,
    pub entry_name: Name,
    /// What is wrong in the library's tables.
    pub faults: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Special {
    Construct,
    Copy,
    Move,
    Assign,
    MoveAssign,
    Destroy,
}

macro_rules! arenas {
    ($($id:ident $item:ident $field:ident $add:ident;)*) => {$(
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
        pub(crate) struct $id(pub u32);

        impl Index<$id> for Program {
            type Output = $item;

            #[inline]
            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0 as usize]
            }
        }

        impl IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$field[id.0 as usize]
            }
        }

        impl Program {
            pub fn $add(&mut self, item: $item) -> $id {
                self.$field.push(item);
                $id(self.$field.len() as u32 - 1)
            }
        }
    )*};
}

arenas! {
    ScopeId Scope scopes add_scope;
    ClassId Class classes add_class;
    FunctionId Function functions add_function;
    TemplateId Template templates add_template;
    GlobalId Global globals add_global;
}

pub(crate) const GLOBAL: ScopeId = ScopeId(0);

#[derive(Default)]
pub(crate) struct Scope {
    pub name: Name,
    pub parent: Option<ScopeId>,
    pub names: FxHashMap<Name, Entity>,
    /// From `using namespace`.
    pub used: Vec<ScopeId>,
    pub class: Option<ClassId>,
    /// Its names are the parameters of a template.
    pub holds_parameters: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Entity {
    Type(Type),
    Namespace(ScopeId),
    Template(TemplateId),
    Functions(Vec<Overload>),
    Global(GlobalId),
    Constant(Type, u64),
    Field(ClassId, usize),
    Local(Local),
    /// The types or the parameters that a name with `...` stands for.
    Pack(Vec<Entity>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Overload {
    Function(FunctionId),
    Template(TemplateId),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Local {
    pub ty: Type,
    /// Holds the value, or with `in_memory`, the address.
    pub register: Register,
    pub in_memory: bool,
    pub is_const: bool,
    /// Its entry in `escaping`.
    pub key: u32,
    /// Tells the functions that are being compiled apart.
    pub owner: u32,
}

pub(crate) struct Global {
    pub ty: Type,
    pub address: Ref,
    pub is_const: bool,
    /// It is declared, and a definition elsewhere is to give it its value.
    pub is_promised: bool,
    /// Of a variable of the library that has not been used yet.
    pub setter: Option<(Rc<syntax::Variable>, ScopeId)>,
}

#[derive(Default)]
pub(crate) struct Class {
    pub name: Name,
    pub scope: ScopeId,
    pub state: Layout,
    /// Each with its offset.
    pub bases: Vec<(ClassId, u32)>,
    pub fields: Vec<Field>,
    pub cells: u32,
    /// Its first cell names a slot, which knows the object's real class and may hold a `Native`.
    pub has_slot: bool,
    /// It is declared by tables.
    pub tables: Vec<&'static Table>,
    pub constructors: Vec<Overload>,
    pub destructor: Option<FunctionId>,
    /// Conversion operators.
    pub conversions: Vec<FunctionId>,
    pub instance_of: Option<(TemplateId, Vec<Type>)>,
    pub is_lambda: bool,
    pub is_library: bool,
}

impl Class {
    pub fn new(name: Name, scope: ScopeId, state: Layout) -> Self {
        Self { name, scope, state, ..Self::default() }
    }
}

#[derive(Clone, Default)]
pub(crate) enum Layout {
    #[default]
    Declared,
    /// Its members are declared when they are first needed.
    Waiting(Rc<syntax::Class>),
    InTables,
    Begun,
    Done,
}

#[derive(Clone)]
pub(crate) struct Field {
    pub name: Name,
    pub ty: Type,
    pub offset: u32,
    pub initial: Option<syntax::Initial>,
}

pub(crate) struct Function {
    pub name: Name,
    /// Where the names in its body and its defaults are looked up.
    pub scope: ScopeId,
    /// The class of `this`.
    pub class: Option<ClassId>,
    /// Of a constructor that the compiler writes, whose first parameter is the object.
    pub field_owner: Option<ClassId>,
    pub role: syntax::Role,
    pub result: Type,
    pub parameters: Rc<[Type]>,
    pub defaults: Vec<Option<syntax::Expression>>,
    pub is_variadic: bool,
    pub is_virtual: bool,
    pub is_explicit: bool,
    pub is_const: bool,
    pub is_instance: bool,
    pub source: Definition,
    pub code: Option<Rc<Code>>,
    pub is_compiling: bool,
}

impl Function {
    pub fn new(scope: ScopeId, result: Type, parameters: Rc<[Type]>, source: Definition) -> Self {
        Self {
            name: Name::default(),
            scope,
            class: None,
            field_owner: None,
            role: syntax::Role::Plain,
            result,
            parameters,
            defaults: Vec::new(),
            is_variadic: false,
            is_virtual: false,
            is_explicit: false,
            is_const: false,
            is_instance: false,
            source,
            code: None,
            is_compiling: false,
        }
    }

    /// Whether an address comes before the parameters.
    pub fn has_this(&self) -> bool {
        self.class.is_some() || matches!(self.source, Definition::Adapter(_, true))
    }
}

#[derive(Clone)]
pub(crate) enum Definition {
    Missing,
    Deleted,
    Written(Rc<syntax::Function>),
    Native(Body),
    Special(Type, Special),
    /// It calls something of this type, whose address it is given or which needs none.
    Adapter(Type, bool),
}

pub(crate) struct Template {
    pub name: Name,
    pub scope: ScopeId,
    pub syntax: Rc<syntax::Template>,
    pub classes: FxHashMap<Vec<Type>, Type>,
    pub functions: FxHashMap<Vec<Vec<Type>>, FunctionId>,
    /// Partial and full specialisations of a class, and members that are defined outside it.
    pub specialisations: Vec<Rc<syntax::Template>>,
    pub outer_members: Vec<Rc<syntax::Template>>,
}

impl Template {
    pub fn new(name: Name, scope: ScopeId, syntax: Rc<syntax::Template>) -> Self {
        let (classes, functions) = Default::default();
        Self { name, scope, syntax, classes, functions, specialisations: Vec::new(), outer_members: Vec::new() }
    }
}

impl Program {
    pub fn new() -> Self {
        let mut program = Self { file_names: vec!["".into()], ..Self::default() };
        Type::first_kinds().for_each(|kind| _ = program.intern(kind));
        program.add_scope(Scope::default());
        program
    }

    pub fn function_count(&self) -> usize {
        self.functions.len()
    }

    /// Hides the functions that a file has defined outside classes, since its new text may have other parameters for them.
    pub fn forget_functions(&mut self, file: u32) {
        let is_kept = |overload: &Overload| match *overload {
            Overload::Template(template) => self.templates[template.0 as usize].syntax.place.file != file,
            Overload::Function(function) => {
                !matches!(&self.functions[function.0 as usize].source, Definition::Written(own) if own.name.place.file == file)
            }
        };
        for scope in self.scopes.iter_mut().filter(|scope| scope.class.is_none()) {
            scope.names.retain(|_, entity| match entity {
                Entity::Functions(all) => (all.retain(is_kept), !all.is_empty()).1,
                _ => true,
            });
        }
    }

    pub fn class_count(&self) -> usize {
        self.classes.len()
    }

    pub fn global_count(&self) -> usize {
        self.globals.len()
    }

    /// `None` within the library, whose lines mean nothing to the user.
    pub fn locate(&self, place: Place) -> Option<Location> {
        let file = self.file_names.get(place.file as usize).filter(|_| place.file != 0)?.to_string();
        Some(Location { file, line: place.line, column: place.column })
    }

    /// Where a base lies in a class, and how many steps down it is.
    pub fn base_offset(&self, class: ClassId, base: ClassId) -> Option<(u32, u32)> {
        if class == base {
            return Some((0, 0));
        }
        self[class].bases.iter().find_map(|&(next, offset)| {
            self.base_offset(next, base).map(|(further, steps)| (offset + further, steps + 1))
        })
    }

    pub fn derives_from(&self, class: ClassId, name: &str) -> bool {
        &*self[class].name == name || self[class].bases.iter().any(|&(base, _)| self.derives_from(base, name))
    }

    /// The arguments of a class, if it is an instance of this template of the library.
    pub fn instance_of(&self, ty: Type, name: &str) -> Option<&[Type]> {
        let (template, arguments) = self[self.class_id(ty)?].instance_of.as_ref()?;
        (&*self[*template].name == name && self[*template].syntax.place.file == 0).then_some(arguments)
    }
}
