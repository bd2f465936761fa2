//! Declares the library: its C++ text at once, and the members of its classes when they are first needed.

use super::*;
use crate::library::{self, Body, Entry, Table};
use crate::syntax::{Declaration, Headers, Preprocessor};

/// The head of a table, taken apart.
pub(crate) struct Head {
    pub is_namespace: bool,
    pub names: Vec<&'static str>,
    pub bases: Vec<&'static str>,
}

impl Head {
    pub fn of(table: &Table) -> Self {
        let (word, rest) = table.head.split_once(' ').unwrap_or((table.head, ""));
        let (names, bases) = rest.split_once(" : ").unwrap_or((rest, ""));
        let bases =
            bases.split(',').map(|base| base.trim().trim_start_matches("public ")).filter(|base| !base.is_empty());
        Self {
            is_namespace: word == "namespace",
            names: names.split('|').map(str::trim).collect(),
            bases: bases.collect(),
        }
    }
}

/// An entry's declaration for each of its names.
pub(crate) fn spellings(entry: &Entry, class: &str) -> Vec<String> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut text = String::new();
    for piece in entry.declaration.split_inclusive(|character| !is_word(character)) {
        let (word, rest) = piece.split_at(piece.trim_end_matches(|character| !is_word(character)).len());
        text.extend([if word == "Self" { class } else { word }, rest]);
    }
    let open = text.find("operator()").filter(|&at| !text[..at].contains('(')).map_or(0, |at| at + "operator()".len());
    let (before, after) = text.split_at(text[open..].find('(').map_or(0, |at| open + at));
    let (start, names) = before.split_at(before.rfind(' ').map_or(0, |space| space + 1));
    if !names.contains('|') || names.starts_with("operator|") || before.contains(['{', ';']) {
        return vec![text.clone()];
    }
    names.split('|').map(|name| format!("{start}{name}{after}")).collect()
}

/// A declaration that is yet to be made, with its scope, its binding and its text.
type Pending = (ScopeId, Declaration, Body, Rc<str>);

impl Compiler<'_> {
    /// A fault of the library does not stop the rest from working. It goes to `Program::faults`, which a test reads.
    pub fn load_library(&mut self) {
        let tables =
            || library::SECTIONS.iter().flat_map(|(_, tables)| tables.iter().map(|table| (*table, Head::of(table))));
        for (table, head) in tables().filter(|(_, head)| !head.is_namespace) {
            head.names.iter().for_each(|name| self.announce_class(name, table));
        }
        self.bind(&"Callback".into(), Entity::Type(Type::CALLBACK));
        self.program.vocabulary.0.insert("Callback".into());
        let mut pending = Vec::new();
        for text in library::SOURCES {
            let (headers, program) = (Headers::default(), &mut *self.program);
            let parsed = Preprocessor::new(&mut program.definitions, &headers, &[], 0).run(text, 0);
            match parsed.and_then(|tokens| Parser::new(&tokens, &mut program.vocabulary, &mut program.next_key).unit())
            {
                Ok(statements) => self.collect(GLOBAL, &statements, Body::Source, &"".into(), &mut pending),
                Err(fault) => program.faults.push(format!("line {}: {}", fault.place.line, fault.cause)),
            }
        }
        for (table, head) in tables().filter(|(_, head)| head.is_namespace) {
            for name in head.names {
                let scope = self.namespaces(name);
                self.read_entries(scope, table, None, &mut pending);
            }
        }
        // A function or a variable may have a class laid out, whose members then need all the types.
        let is_function = |declaration: &Declaration| matches!(declaration, Declaration::Function(_));
        pending.sort_by_key(|(_, declaration, ..)| match declaration {
            Declaration::Template(template) => is_function(&template.item),
            _ => is_function(declaration),
        });
        self.declare_in_any_order(pending);
    }

    fn namespaces(&mut self, path: &str) -> ScopeId {
        let inner = |scope, name: &str| self.within(scope, |this| Ok(this.namespace(&name.into()))).unwrap_or(GLOBAL);
        path.split("::").fold(GLOBAL, inner)
    }

    fn announce_class(&mut self, name: &str, table: &'static Table) {
        let (outer, short) = name.rsplit_once("::").unwrap_or(("", name));
        let (scope, short) = (self.namespaces(outer), Name::from(short));
        let class = self.program.named_classes.get(name).copied().unwrap_or_else(|| {
            let (class, ty) = self.new_class(&short, name.into(), scope, Layout::InTables);
            self.program[scope].names.insert(short.clone(), Entity::Type(ty));
            self.program.named_classes.insert(name.into(), class);
            self.program.vocabulary.0.insert(short);
            class
        });
        let tables = &mut self.program[class].tables;
        tables.insert(if table.head.starts_with("class") { 0 } else { tables.len() }, table);
    }

    fn collect(
        &mut self,
        scope: ScopeId,
        statements: &[Statement],
        body: Body,
        text: &Rc<str>,
        pending: &mut Vec<Pending>,
    ) {
        for statement in statements {
            let Action::Declare(all) = &statement.action else {
                return self.program.faults.push(format!("{text}: line {} is no declaration", statement.place.line));
            };
            for declaration in all {
                match declaration {
                    Declaration::Namespace(name, inner) => {
                        let scope = self.within(scope, |this| Ok(this.namespace(name))).unwrap_or(GLOBAL);
                        self.collect(scope, inner, body, text, pending);
                    }
                    _ => pending.push((scope, declaration.clone(), body, text.clone())),
                }
            }
        }
    }

    fn read_entries(&mut self, scope: ScopeId, table: &Table, class: Option<&str>, pending: &mut Vec<Pending>) {
        for entry in table.entries {
            for text in spellings(entry, class.unwrap_or_default()) {
                match self.parse(&text, |parser| parser.entry(class)) {
                    Ok(all) => {
                        let statement = Statement { action: Action::Declare(all), place: Place::default() };
                        self.collect(scope, &[statement], entry.body, &text.into(), pending);
                    }
                    Err(error) => self.program.faults.push(format!("{}: {text}: {error}", table.head)),
                }
            }
        }
    }

    /// Tables name each other's types, so what fails is tried again after the rest.
    fn declare_in_any_order(&mut self, mut pending: Vec<Pending>) {
        loop {
            let (count, mut faults) = (pending.len(), Vec::new());
            pending.retain(|(scope, declaration, body, text)| {
                let result = self.within(*scope, |this| match (declaration, body) {
                    (Declaration::Function(function), Body::Now(_) | Body::Later(_)) => {
                        this.declare_function(function, Some(*body))
                    }
                    _ => this.declare(declaration),
                });
                result.map_err(|error| faults.push(format!("{}: {text}: {error}", self.program[*scope].name))).is_err()
            });
            if pending.len() == count {
                return self.program.faults.extend(faults);
            }
        }
    }

    pub(super) fn members_from_tables(&mut self, class: ClassId) -> Result<()> {
        let (tables, name) = (self.program[class].tables.clone(), self.program[class].name.clone());
        (self.program[class].has_slot, self.program[class].cells) = (true, 1);
        for base in tables.iter().flat_map(|table| Head::of(table).bases) {
            let path = self.parse(base, |parser| parser.path(true))?;
            match self.base_class(class, &path) {
                Ok(base) => {
                    self.program[class].cells = self.program[class].cells.max(self.program[base].cells);
                    self.program[class].bases.push((base, 0));
                }
                Err(error) => self.program.faults.push(format!("{name}: {error}")),
            }
        }
        let mut pending = Vec::new();
        tables.iter().for_each(|table| self.read_entries(self.scope, table, name.rsplit("::").next(), &mut pending));
        if self.program.derives_from(class, "TObject")
            && !tables.iter().flat_map(|table| table.entries).any(|entry| entry.declaration.contains(" Class()"))
        {
            let text = format!("static TClass* Class() {{ return TClass::GetClass(\"{name}\"); }}");
            self.parse(&text, |parser| parser.entry(Some(&name)))?
                .iter()
                .try_for_each(|method| self.declare(method))?;
        }
        self.declare_in_any_order(pending);
        Ok(())
    }

    /// Compiles all of the library that is no template, and gives every fault.
    pub fn check_library(&mut self) -> Vec<String> {
        let (mut class, mut function) = (0, 0);
        while (class as usize) < self.program.class_count() {
            let own = &self.program[ClassId(class)];
            if own.instance_of.is_none()
                && !matches!(own.state, Layout::Declared)
                && let Err(error) = self.lay_out(ClassId(class))
            {
                self.program.faults.push(format!("{}: {error}", self.program[ClassId(class)].name));
            }
            class += 1;
        }
        while (function as usize) < self.program.function_count() {
            let (id, own) = (FunctionId(function), &self.program[FunctionId(function)]);
            let is_instance = own.is_instance
                || self.class_around(own.scope).is_some_and(|class| self.program[class].instance_of.is_some());
            let result = match own.source {
                _ if is_instance => Ok(()),
                Definition::Written(_) => self.compile_whole(id),
                _ => self.unevaluated(|this| this.default_arguments(id, 0).map(drop)),
            };
            result.unwrap_or_else(|error| self.program.faults.push(format!("{}: {error}", self.full_name(id))));
            function += 1;
        }
        for global in (0..self.program.global_count() as u32).map(GlobalId) {
            self.setter(global).map(drop).unwrap_or_else(|error| self.program.faults.push(error.to_string()));
        }
        std::mem::take(&mut self.program.faults)
    }
}
