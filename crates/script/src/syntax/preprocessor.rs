//! The lines that start with `#`, and the expansion of what they define.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::tokens::{Sort, Token, tokenize};
use super::{Name, Parsed, Parser, Place, Vocabulary, conditions, fault};

const DEEPEST: usize = 64;
const MOST_TOKENS: usize = 4_000_000;

#[derive(Default)]
pub(crate) struct Definitions(FxHashMap<Name, Rc<Definition>>);

struct Definition {
    parameters: Option<Vec<Name>>,
    body: Vec<Token>,
    /// The file that was being run or loaded.
    owner: u32,
}

impl Definitions {
    /// Forgets what a file and its headers defined, so that their guards let them be read again.
    pub fn forget(&mut self, owner: u32) {
        self.0.retain(|_, definition| definition.owner != owner);
    }
}

/// The files that `#include` may name, each with its number and its text.
pub(crate) type Headers = FxHashMap<String, (u32, String)>;

/// The names in quotes after `#include`, which have to be fetched before the preprocessor runs.
pub(crate) fn included_names(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r']).filter_map(|line| {
        let rest = line.trim_start_matches('\u{feff}').trim_start().strip_prefix('#')?.trim_start();
        rest.strip_prefix("include")?.trim_start().strip_prefix('"')?.split('"').next()
    })
}

pub(crate) struct Preprocessor<'a> {
    definitions: &'a mut Definitions,
    headers: &'a Headers,
    file_names: &'a [Name],
    owner: u32,
    once: Vec<u32>,
    work: usize,
    output: Vec<Token>,
}

/// An `#if` that is open.
struct Condition {
    is_active: bool,
    /// No further branch may be taken.
    is_settled: bool,
    place: Place,
}

impl<'a> Preprocessor<'a> {
    pub fn new(definitions: &'a mut Definitions, headers: &'a Headers, file_names: &'a [Name], owner: u32) -> Self {
        Self { definitions, headers, file_names, owner, once: Vec::new(), work: 0, output: Vec::new() }
    }

    pub fn run(mut self, text: &str, file: u32) -> Parsed<Vec<Token>> {
        let end = self.file(text, file, 0)?;
        if let Some(stray) = self.output.iter().find(|token| token.sort == Sort::Stray) {
            return fault(
                stray.place,
                match &*stray.text {
                    "\"" | "'" => "This quote is not closed on its line".into(),
                    "“" | "”" | "‘" | "’" => "C++ needs straight quotes, not curly ones".into(),
                    text => format!("The character {text:?} has no meaning in C++"),
                },
            );
        }
        self.output.push(end);
        Ok(self.output)
    }

    /// Gives the token that ends the file.
    fn file(&mut self, text: &str, file: u32, depth: usize) -> Parsed<Token> {
        let tokens = tokenize(text, file)?;
        let (mut rest, mut open) = (&tokens[..], Vec::<Condition>::new());
        let is_directive = |token: &Token| token.starts_line && token.is("#");
        while rest.len() > 1 {
            let ends = |token: &Token| if is_directive(&rest[0]) { token.starts_line } else { is_directive(token) };
            let (part, after) = rest.split_at(rest[1..].iter().position(ends).map_or(rest.len() - 1, |end| end + 1));
            let is_active = open.iter().all(|condition| condition.is_active);
            match part {
                [hash, word, line @ ..] if is_directive(hash) => {
                    self.directive(word, line, &mut open, is_active, depth)?
                }
                _ if is_active && !is_directive(&part[0]) => {
                    let expanded = self.expand(part, &mut Vec::new())?;
                    self.output.extend(expanded);
                }
                _ => {}
            }
            rest = after;
        }
        open.last().map_or_else(|| Ok(rest[0].clone()), |condition| fault(condition.place, "This #if has no #endif"))
    }

    fn directive(
        &mut self,
        word: &Token,
        line: &[Token],
        open: &mut Vec<Condition>,
        is_active: bool,
        depth: usize,
    ) -> Parsed<()> {
        let place = word.place;
        let is_defined = line.first().is_some_and(|name| self.definitions.0.contains_key(&name.text));
        match &*word.text {
            "if" | "ifdef" | "ifndef" => {
                let holds =
                    is_active && if word.is("if") { self.holds(word, line)? } else { is_defined == word.is("ifdef") };
                open.push(Condition { is_active: holds, is_settled: holds || !is_active, place });
            }
            "elif" | "else" | "endif" => {
                let Some(last) = open.pop() else { return fault(place, format!("This #{} has no #if", word.text)) };
                if !word.is("endif") {
                    let holds = !last.is_settled && (word.is("else") || self.holds(word, line)?);
                    open.push(Condition { is_active: holds, is_settled: last.is_settled || holds, ..last });
                }
            }
            _ if !is_active => {}
            "define" => self.define(word, line)?,
            "undef" => _ = line.first().map(|name| self.definitions.0.remove(&name.text)),
            "include" => self.include(place, line, depth)?,
            "pragma" if line.first().is_some_and(|first| first.is("once")) => self.once.push(place.file),
            "pragma" | "line" | "warning" => {}
            "error" => return fault(place, format!("#error {}", spell(line))),
            other => return fault(place, format!("#{other} is not supported")),
        }
        Ok(())
    }

    /// ROOT's headers and those of C++ are always there.
    fn include(&mut self, place: Place, line: &[Token], depth: usize) -> Parsed<()> {
        let Some(name) = line.first().filter(|name| name.sort == Sort::Text) else { return Ok(()) };
        let name = name.text.trim_matches('"');
        match self.headers.get(name) {
            Some(_) if depth >= DEEPEST => fault(place, format!("Files include each other more than {DEEPEST} deep")),
            Some((file, _)) if self.once.contains(file) => Ok(()),
            Some((file, text)) => {
                self.spend(text.len() / 16 + 1, place)?;
                self.file(text, *file, depth + 1).map(drop)
            }
            None if is_standard(name) => Ok(()),
            None => fault(place, format!("The file \"{name}\" is included, but it is not open. Open it too")),
        }
    }

    fn define(&mut self, word: &Token, line: &[Token]) -> Parsed<()> {
        let (name, parameters, body) = match line {
            [name, open, rest @ ..] if open.is("(") && !open.follows_space => {
                let Some(end) = rest.iter().position(|token| token.is(")")) else {
                    return fault(open.place, "This ( is never closed");
                };
                let names = rest[..end].iter().filter(|token| !token.is(","));
                let names = names.map(|token| if token.is("...") { "__VA_ARGS__".into() } else { token.text.clone() });
                (name, Some(names.collect()), &rest[end + 1..])
            }
            [name, body @ ..] => (name, None, body),
            [] => return fault(word.place, "#define needs a name"),
        };
        self.definitions
            .0
            .insert(name.text.clone(), Definition { parameters, body: body.into(), owner: self.owner }.into());
        Ok(())
    }

    fn holds(&mut self, word: &Token, mut line: &[Token]) -> Parsed<bool> {
        let mut tokens = Vec::new();
        while let [first, after @ ..] = line {
            if first.is("__has_include")
                && let Some(end) = after.iter().position(|token| token.is(")"))
            {
                let name = spell(&after[..end]);
                let name = name.trim_matches(['(', ' ', '"', '<', '>']);
                tokens.push(made(
                    first,
                    Sort::Number,
                    if self.headers.contains_key(name) || is_standard(name) { "1" } else { "0" },
                ));
                line = &after[end + 1..];
                continue;
            }
            let (name, after) = match after {
                [open, name, _, after @ ..] if first.is("defined") && open.is("(") => (Some(name), after),
                [name, after @ ..] if first.is("defined") => (Some(name), after),
                _ => (None, after),
            };
            let truth = name.map(|name| if self.definitions.0.contains_key(&name.text) { "1" } else { "0" });
            tokens.push(truth.map_or_else(|| first.clone(), |truth| made(first, Sort::Number, truth)));
            line = after;
        }
        let mut tokens = self.expand(&tokens, &mut Vec::new())?;
        tokens.push(made(word, Sort::End, ""));
        Ok(conditions::value(&*Parser::new(&tokens, &mut Vocabulary::default(), &mut 0).expression()?)? != 0)
    }

    fn spend(&mut self, tokens: usize, place: Place) -> Parsed<()> {
        self.work += tokens;
        if self.work > MOST_TOKENS { fault(place, "The macro expands to more than 4 million tokens") } else { Ok(()) }
    }

    /// `active` holds the names that are being expanded, which stay as they are.
    fn expand(&mut self, mut tokens: &[Token], active: &mut Vec<Name>) -> Parsed<Vec<Token>> {
        let mut output = Vec::with_capacity(tokens.len());
        while let [token, after @ ..] = tokens {
            tokens = after;
            self.spend(1, token.place)?;
            let found = self.definitions.0.get(&token.text).filter(|_| !active.contains(&token.text));
            let is_called = after.first().is_some_and(|next| next.is("("));
            let Some(definition) = found.filter(|found| found.parameters.is_none() || is_called).cloned() else {
                let file = || self.file_names.get(token.place.file as usize).cloned().unwrap_or_default();
                output.push(match &*token.text {
                    "__LINE__" => made(token, Sort::Number, &token.place.line.to_string()),
                    "__FILE__" => made(token, Sort::Text, &quote(&file())),
                    _ => token.clone(),
                });
                continue;
            };
            if active.len() >= DEEPEST {
                return fault(token.place, format!("Definitions expand more than {DEEPEST} deep"));
            }
            let mut arguments = Vec::new();
            if let Some(parameters) = &definition.parameters {
                (arguments, tokens) = split_arguments(token, after, parameters)?;
            }
            active.push("".into());
            let body = self.substitute(token, &definition, &arguments, active)?;
            active.pop();
            active.push(token.text.clone());
            output.extend(self.expand(&body, active)?);
            active.pop();
        }
        Ok(output)
    }

    fn substitute(
        &mut self,
        name: &Token,
        definition: &Definition,
        arguments: &[&[Token]],
        active: &mut Vec<Name>,
    ) -> Parsed<Vec<Token>> {
        let parameters = definition.parameters.as_deref().unwrap_or_default();
        let (body, mut output) = (&definition.body, Vec::<Token>::new());
        for (index, token) in body.iter().enumerate().filter(|(_, token)| !token.is("#") && !token.is("##")) {
            let before = index.checked_sub(1).map_or("", |before| &*body[before].text);
            let is_pasted = before == "##" || body.get(index + 1).is_some_and(|next| next.is("##"));
            let argument = parameters.iter().position(|each| *each == token.text).map(|at| arguments[at]);
            let mut part = match argument {
                Some(argument) if before == "#" => vec![made(name, Sort::Text, &quote(&spell(argument)))],
                Some(argument) if is_pasted => argument.to_vec(),
                Some(argument) => self.expand(argument, active)?,
                None => vec![Token { place: name.place, ..token.clone() }],
            };
            if before == "##"
                && let Some(left) = output.pop()
            {
                match part.first() {
                    Some(_) if left.is(",") => output.push(left),
                    Some(right) => {
                        self.spend(left.text.len() + right.text.len(), name.place)?;
                        let pasted = tokenize(&format!("{}{}", left.text, right.text), name.place.file)?;
                        let pasted = pasted.into_iter().filter(|token| token.sort != Sort::End);
                        part.splice(..1, pasted.map(|token| Token { place: name.place, ..token }));
                    }
                    None => output.extend(Some(left).filter(|left| !left.is(","))),
                }
            }
            self.spend(part.iter().map(|token| 1 + token.text.len() / 16).sum(), name.place)?;
            output.extend(part);
        }
        Ok(output)
    }
}

/// Gives the arguments in the brackets that `tokens` starts with, and what follows.
fn split_arguments<'t>(
    name: &Token,
    tokens: &'t [Token],
    parameters: &[Name],
) -> Parsed<(Vec<&'t [Token]>, &'t [Token])> {
    let is_variadic = parameters.last().is_some_and(|last| &**last == "__VA_ARGS__");
    let (mut arguments, mut start, mut depth) = (Vec::new(), 1, 0);
    for (index, token) in tokens.iter().enumerate() {
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        if depth == 0 || depth == 1 && token.is(",") && !(is_variadic && arguments.len() + 1 == parameters.len()) {
            arguments.push(&tokens[start..index]);
            start = index + 1;
        }
        if depth == 0 {
            arguments.extend((is_variadic && arguments.len() < parameters.len()).then_some(&[][..]));
            if arguments.len() != parameters.len() && (index, parameters.len()) != (1, 0) {
                return fault(name.place, format!("{} takes {} arguments", name.text, parameters.len()));
            }
            return Ok((arguments, &tokens[index + 1..]));
        }
    }
    fault(name.place, format!("The ( after {} is never closed", name.text))
}

/// Whether a header looks like one of ROOT's or of the standard library.
fn is_standard(name: &str) -> bool {
    let Some(stem) = name.strip_suffix(".h").or(name.strip_suffix(".hxx")) else { return !name.contains('.') };
    let others =
        "stdio stdlib math string time assert limits float ctype stdint unistd snprintf strlcpy Getline iostream";
    let starts = ["T", "R", "Math/", "Fit/", "Minuit2/", "HFit", "sys/"];
    starts.iter().any(|start| stem.starts_with(start)) || others.split(' ').any(|other| other == stem)
}

fn made(like: &Token, sort: Sort, text: &str) -> Token {
    Token { sort, text: text.into(), ..like.clone() }
}

fn spell(tokens: &[Token]) -> String {
    let spaced = tokens.iter().flat_map(|token| [if token.follows_space { " " } else { "" }, &token.text]);
    spaced.collect::<String>().trim_start().into()
}

fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
