//! What may follow the text before the cursor.

use serde::Serialize;

use super::*;
use crate::program::{Overload, ScopeId};
use crate::syntax::Path;

const MOST: usize = 200;

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Completions {
    /// How many characters at the end of the text a suggestion replaces.
    pub replaces: usize,
    pub suggestions: Vec<Suggestion>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Suggestion {
    pub name: String,
    pub declaration: String,
    pub help: String,
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The chain of names, calls and members that a text ends in.
fn last_operand(text: &str) -> &str {
    let mut depth = 0;
    let ends = |&(index, character): &(usize, char)| {
        depth += i32::from(")]".contains(character)) - i32::from("([".contains(character));
        let is_arrow = text[index..].starts_with("->") || text[..=index + character.len_utf8() - 1].ends_with("->");
        depth < 0 || depth == 0 && !is_word(character) && !"([.:".contains(character) && !is_arrow
    };
    &text[text.char_indices().rev().find(ends).map_or(0, |(index, character)| index + character.len_utf8())..]
}

fn plain(name: String, declaration: String) -> Suggestion {
    Suggestion { name, declaration, help: String::new() }
}

impl Machine {
    pub(crate) fn complete(&mut self, text: &str) -> Completions {
        let is_file = [".x ", ".X ", ".L "].iter().any(|command| text.trim_start().starts_with(command));
        let is_quoted = text.rsplit('\n').next().unwrap_or(text).matches('"').count() % 2 == 1;
        let (before, word) = text.split_at(
            text.trim_end_matches(|each| is_word(each) || (is_file || is_quoted) && "./-".contains(each)).len(),
        );
        let mut all = Vec::new();
        if is_file || is_quoted {
            all.extend(self.file_names("").into_iter().map(|name| plain(name, "file".into())));
        } else if before.trim() == "." {
            all.extend(["x", "L", "ls", "pwd", "g", "help"].map(|name| plain(name.into(), "command".into())));
        } else {
            self.scopes_for(before).into_iter().for_each(|scope| self.suggest(scope, word, &mut all));
        }
        if !is_file && !before.ends_with(['.', '>', ':']) {
            all.extend(
                files::names(self)
                    .unwrap_or_default()
                    .into_iter()
                    .map(|(name, class)| plain(name, format!("{class}*"))),
            );
        }
        all.retain(|suggestion| suggestion.name.starts_with(word));
        all.sort_by(|a, b| a.name.cmp(&b.name));
        all.dedup_by(|a, b| a.name == b.name);
        all.truncate(MOST);
        Completions { replaces: word.chars().count(), suggestions: all }
    }

    /// Where the name that follows a text is looked up.
    fn scopes_for(&mut self, before: &str) -> Vec<ScopeId> {
        let Some(owner) = ["->", ".", "::"].iter().find_map(|symbol| before.strip_suffix(symbol)).map(last_operand)
        else {
            return [&[GLOBAL], &self.program[GLOBAL].used[..]].concat();
        };
        let entity = match before.chars().next_back() {
            Some(':') => self.compiler().entity_named(owner),
            symbol => {
                let known =
                    self.compiler().type_of_text(&if symbol == Some('>') { format!("*{owner}") } else { owner.into() });
                let stored = || {
                    files::names(self)
                        .ok()?
                        .into_iter()
                        .find(|(name, _)| name == owner)
                        .and_then(|(_, class)| self.compiler().entity_named(&class))
                };
                known.map(Entity::Type).or_else(stored)
            }
        };
        let Some(scope) =
            entity.and_then(|entity| self.compiler().scope_of(&entity, &Path::plain(owner, Default::default())).ok())
        else {
            return Vec::new();
        };
        let Some(class) = self.program[scope].class.filter(|&class| self.compiler().lay_out(class).is_ok()) else {
            return vec![scope];
        };
        self.compiler().lineage(class).into_iter().map(|class| self.program[class].scope).collect()
    }

    fn suggest(&self, scope: ScopeId, word: &str, all: &mut Vec<Suggestion>) {
        let documented = help::documented(&self.program[scope].name, None);
        let is_offered = |name: &str| {
            name.starts_with(word) && !name.starts_with("__") && !name.starts_with("operator") && !name.is_empty()
        };
        let mut names: Vec<_> = self.program[scope].names.iter().filter(|(name, _)| is_offered(name)).collect();
        names.sort_by_key(|(name, _)| *name);
        for (name, entity) in names.into_iter().take(MOST) {
            let (declaration, help) = match (entity, help::first_of(&documented, name)) {
                (Entity::Type(ty), _)
                    if self.program.class_id(*ty).is_some_and(|class| Some(class) == self.program[scope].class) =>
                {
                    continue;
                }
                (Entity::Type(ty), _) => (self.spell(*ty), help::about(&self.spell(*ty))),
                (_, Some((heading, help))) => (heading.clone(), *help),
                (Entity::Functions(all), _) if let Some(&Overload::Function(function)) = all.last() => {
                    let function = &self.program[function];
                    (
                        format!(
                            "{} {name}({})",
                            self.spell(function.result),
                            self.program.spell_all(&function.parameters)
                        ),
                        "",
                    )
                }
                (Entity::Global(global), _) => (self.spell(self.program[*global].ty), ""),
                (Entity::Constant(ty, _), _) => (self.spell(*ty), ""),
                (Entity::Field(class, index), _) => (self.spell(self.program[*class].fields[*index].ty), ""),
                _ => (String::new(), ""),
            };
            all.push(Suggestion { name: name.to_string(), declaration, help: help.into() });
        }
    }
}
