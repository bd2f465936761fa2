//! Tells the files among a verb's words from the rest, and opens them.

use std::ops::RangeInclusive;
use std::path::Path;

use clap::CommandFactory;
use clap::error::ErrorKind;
use rootscope_native::{Draw, Input, Plan, Result, expand, is_url};

use crate::arguments::{Arguments, Operands, Selection};
use crate::terminal::notice;

const ENDINGS: [&str; 7] = [".root", ".csv", ".tsv", ".json", ".xml", ".zip", ".gz"];

/// Ends the program as the parser of the arguments does.
pub fn misuse(verb: &str, cause: &str) -> ! {
    crate::terminal::remove_drafts();
    let mut command = Arguments::command();
    command
        .find_subcommand(verb)
        .cloned()
        .as_mut()
        .unwrap_or(&mut command)
        .error(ErrorKind::WrongNumberOfValues, cause)
        .exit()
}

pub fn ends_in(name: &str, ending: &str) -> bool {
    name.to_lowercase().ends_with(ending)
}

fn is_file(word: &str) -> bool {
    let name = word.split('#').next().unwrap_or(word);
    is_url(word) || ENDINGS.iter().any(|ending| ends_in(name, ending)) || Path::new(name).is_file()
}

impl Operands {
    /// The files with their patterns expanded, and as many other words as the verb takes.
    pub fn split(&self, verb: &str, others: RangeInclusive<usize>) -> Result<(Vec<String>, &[String])> {
        let Some(most) = self.words.len().checked_sub(*others.start()).filter(|&most| most > 0) else {
            misuse(verb, "a word is missing")
        };
        let (files, rest) =
            self.words.split_at(1 + self.words[1..most].iter().take_while(|word| is_file(word)).count());
        if !others.contains(&rest.len()) {
            misuse(
                verb,
                &format!("\"{}\" is no file, or there are too many words. Put an expression in quotes", rest[0]),
            );
        }
        Ok((expand(files)?, rest))
    }
}

/// Opens a file, and passes on what is doubtful about it.
pub fn open(location: &str) -> Result<Input> {
    let input = Input::open(location)?;
    input.notices().iter().for_each(|own| notice(&format!("{location}: {own}")));
    Ok(input)
}

impl Selection {
    pub fn is_given(&self) -> bool {
        *self != Self::default()
    }

    pub fn plan(&self, files: &[String], tree: &str, expression: &str, option: &str) -> Plan {
        let cut = self.cut.clone().unwrap_or_default();
        Plan {
            files: files.iter().cloned().map(Into::into).collect(),
            tree: tree.into(),
            first: self.first.unwrap_or(0),
            count: self.count,
            draw: Some(Draw { expr: expression.into(), cut, option: option.into(), brushes: Vec::new() }),
            ..Plan::default()
        }
    }
}
