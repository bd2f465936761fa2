//! Runs text: what is typed at the prompt, and macro files.

mod commands;
pub(crate) mod completion;
pub(crate) mod help;

use crate::Waiting;
use crate::error::{Error, Result, fail};
use crate::library::{files, strings};
use crate::machine::{Machine, Origin, Ref};
use crate::program::{Entity, GLOBAL, Global, Kind};
use crate::syntax::{Action, Fault, Headers, Name, Parser, Preprocessor, Statement, included_names};

/// How many files one macro may include.
const MOST_HEADERS: usize = 1000;

/// The text of a file, whichever way it was saved. What is not UTF-8 is taken for Latin-1.
fn decoded(bytes: Vec<u8>) -> String {
    String::from_utf8(strings::as_plain_text(bytes))
        .unwrap_or_else(|bad| bad.as_bytes().iter().copied().map(char::from).collect())
}

/// A file's name without its folders and its ending.
fn stem(name: &str) -> &str {
    let name = name.rsplit(['/', '\\']).next().unwrap_or(name);
    name.split('.').next().unwrap_or(name)
}

impl Machine {
    /// As `gROOT->ProcessLine`: C++ or a dot command. It gives the value of a last expression that is a number or pointer.
    pub fn process_line<'a>(&'a mut self, text: &'a str) -> Waiting<'a, Result<i64>> {
        Box::pin(self.process(text, false))
    }

    /// With `shows`, an expression without a semicolon is printed.
    pub(crate) async fn process(&mut self, text: &str, shows: bool) -> Result<i64> {
        match text.trim().strip_prefix('.').filter(|rest| !rest.starts_with(|first: char| first.is_ascii_digit())) {
            Some(command) => self.command(command).await,
            None => {
                let statements = self.parse(text, "").await?;
                self.run_all(&statements.iter().collect::<Vec<_>>(), shows).await
            }
        }
    }

    pub(crate) async fn source(&self, name: &str) -> Result<Option<String>> {
        let found = match self.read_file(name).await? {
            None if let Some((_, last)) = name.rsplit_once('/') => self.read_file(last).await?,
            found => found,
        };
        Ok(found.map(decoded))
    }

    fn file_number(&mut self, name: &str) -> u32 {
        let names = &mut self.program.file_names;
        let known = names.iter().skip(1).position(|known| **known == *name).map(|index| index + 1);
        known.unwrap_or_else(|| (names.len(), names.push(name.into())).0) as u32
    }

    async fn parse(&mut self, text: &str, name: &str) -> Result<Vec<Statement>> {
        let (file, mut headers) = (self.file_number(name), Headers::default());
        let mut wanted: Vec<_> = included_names(text).map(String::from).collect();
        let mut tried = Vec::new();
        while let Some(name) = wanted.pop().filter(|_| tried.len() < MOST_HEADERS) {
            if !tried.contains(&name) {
                tried.push(name.clone());
                if let Some(text) = self.source(&name).await? {
                    wanted.extend(included_names(&text).map(String::from));
                    headers.insert(name.clone(), (self.file_number(&name), text));
                }
            }
        }
        let program = &mut self.program;
        if !name.is_empty() {
            program.definitions.forget(file);
        }
        let tokens = Preprocessor::new(&mut program.definitions, &headers, &program.file_names, file).run(text, file);
        let parsed =
            tokens.and_then(|tokens| Parser::new(&tokens, &mut program.vocabulary, &mut program.next_key).unit());
        parsed.map_err(|Fault { cause, place }| Error::new(cause).at(program.locate(place)))
    }

    /// Declares what a file has, and runs what stands outside its functions. It tells whether there was any of that.
    pub(crate) async fn load_text(&mut self, text: &str, name: &str) -> Result<bool> {
        let unit = self.parse(text, name).await?;
        if !name.is_empty() {
            let file = self.file_number(name);
            self.program.forget_functions(file);
        }
        // The variables of an unnamed macro stay, as those of the prompt do.
        let is_label = |statement: &Statement| matches!(statement.action, Action::Label(_));
        let opened = unit.iter().flat_map(|statement| match &statement.action {
            Action::Block(inner) if !inner.iter().any(is_label) => &inner[..],
            _ => std::slice::from_ref(statement),
        });
        self.run_all(&opened.collect::<Vec<_>>(), false).await?;
        Ok(unit.iter().any(|statement| !matches!(statement.action, Action::Declare(_))))
    }

    /// Loads a macro, and calls its function with these arguments.
    pub(crate) async fn execute(&mut self, text: &str, name: Option<&str>, arguments: &str) -> Result<i64> {
        (self.program.last_function, self.program.entry_name) = (None, name.map(stem).unwrap_or_default().into());
        let is_unnamed = self.load_text(text, name.unwrap_or_default()).await?;
        let last = self.program.last_function.map(|function| self.program[function].name.clone());
        let is_defined = |name: &&str| matches!(self.program[GLOBAL].names.get(*name), Some(Entity::Functions(_)));
        let function = match (name.map(stem), &last) {
            _ if is_unnamed => return Ok(0),
            (Some(own), _) if is_defined(&own) => own,
            (None, Some(last)) => last,
            (Some(own), Some(last)) => {
                fail!("{} has no function {own}() to run. Rename {last}() or the file", name.unwrap_or_default())
            }
            (_, None) => return Ok(0),
        };
        let call = self.parse(&format!("{function}({arguments});"), "").await.map_err(Error::nowhere)?;
        let call =
            call.first().map(|call| self.compiler().top_level(call, false)).transpose().map_err(Error::nowhere)?;
        let Some(call) = call else { return Ok(0) };
        Ok(self.call_waiting(call, &[]).await? as i64)
    }

    /// One statement is compiled and run after the other, so that each finds the objects that those before have made.
    async fn run_all(&mut self, statements: &[&Statement], shows: bool) -> Result<i64> {
        let mut value = 0;
        for (index, statement) in statements.iter().enumerate() {
            let mut borrowed = Vec::new();
            let function = loop {
                match self.compiler().top_level(statement, shows) {
                    Err(error)
                        if let Some(name) =
                            error.unknown_name().map(Name::from).filter(|name| !borrowed.contains(name)) =>
                    {
                        match files::fetch(self, &name)
                            .await
                            .and_then(|found| found.map(|object| self.name_object(&name, object)).transpose())
                        {
                            Ok(Some(())) => borrowed.push(name),
                            Ok(None) => break Err(error),
                            Err(other) => break Err(other.at(error.location().cloned())),
                        }
                    }
                    compiled => break compiled,
                }
            };
            // The next time, the name may mean another object.
            borrowed.iter().for_each(|name| _ = self.program[GLOBAL].names.remove(name));
            let function = function?;
            let result = self.call_waiting(function, &[]).await;
            self.program[function].code = None;
            value = result? as i64;
            if std::mem::take(&mut self.has_quit) {
                break;
            }
            if index % 16 == 15 {
                self.pause().await?;
            }
        }
        Ok(value)
    }

    /// Declares a variable that points to an object, with the object's own class.
    pub(crate) fn name_object(&mut self, name: &Name, object: Ref) -> Result<()> {
        let (whole, class) = self.whole(object)?;
        let (ty, address) = (self.program.intern(Kind::Pointer(class)), self.memory.allocate(1, Origin::Static)?);
        let global = self.program.add_global(Global { ty, address, is_const: false, is_promised: false, setter: None });
        self.program[GLOBAL].names.insert(name.clone(), Entity::Global(global));
        self.store(address, whole.0)
    }
}
