//! Compiles a query against a tree: names become columns, and expressions become programs.

use std::ops::Range;

use rootscope_columns::{Column, Tree};
use rootscope_formula::{Program, Variable};
use rootscope_io::{Encoding, NumberType};
use rootscope_model::Binning;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::command::Command;
use crate::operand::{Access, Loops, Operand};

/// The arguments of TTree::Draw.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Query {
    pub expression: String,
    /// Its value is the weight of each row; rows where it is 0 are left out.
    pub cut: String,
    pub option: String,
    pub first: u64,
    pub count: Option<u64>,
}

/// What to compute for each row. Every task of a plan has the same one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Recipe {
    pub axes: Vec<Program>,
    /// A cut that keeps or drops whole entries. It is applied before their arrays are unrolled.
    pub entry_cut: Option<Program>,
    /// Any other cut.
    pub cut: Option<Program>,
    /// The cut may be something other than 0 or 1.
    pub weighted: bool,
    pub operands: Vec<Operand>,
    pub loops: Loops,
}

/// A query that is ready to run, with the places of all the baskets that it needs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub(crate) recipe: Recipe,
    pub(crate) columns: Vec<Column>,
    pub(crate) entries: Range<u64>,
    pub(crate) binnings: Vec<Binning>,
    /// For each axis, whether its values are whole numbers.
    pub(crate) integers: Vec<bool>,
    pub(crate) tree_weight: f64,
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) axis_titles: Vec<String>,
    pub(crate) option: String,
}

impl Plan {
    pub fn new(tree: &Tree, query: &Query) -> Result<Self, Error> {
        let option = query.option.to_lowercase().replace("goff", "");
        // These change what is computed, not only how it is drawn.
        if let Some(word) =
            ["prof", "norm", "entrylist", "para", "candle"].into_iter().find(|word| option.contains(word))
        {
            return Err(Error::Refused(format!("The query option \"{word}\" is not supported yet")));
        }
        let text = query.expression.trim();
        let command = match tree.find(text) {
            Some(_) => Command { title: text, expressions: vec![text], ..Command::parse("x")? },
            None => Command::parse(text)?,
        };
        let end = query.count.map_or(tree.entries, |count| query.first.saturating_add(count).min(tree.entries));
        let entries = query.first.min(end)..end;

        let mut binder =
            Binder { tree, entries: &entries, fields: Vec::new(), columns: Vec::new(), operands: Vec::new() };
        let axes = command.expressions.iter().map(|text| binder.compile(text)).collect::<Result<Vec<_>, _>>()?;
        let cut_text = query.cut.trim();
        let mut cut = (!cut_text.is_empty()).then(|| binder.compile(cut_text)).transpose()?;
        let is_flag = |cut| binder.encoding(cut) == Some(Encoding::Plain(NumberType::Bool));
        let weighted = cut.as_ref().is_some_and(|cut| !cut.is_test() && !is_flag(cut));
        let integers = axes.iter().map(|axis| binder.encoding(axis).is_some_and(Encoding::is_integer)).collect();

        let Binder { columns, operands, .. } = binder;
        let loops = Loops::of(operands.iter().filter_map(Operand::access));
        if loops.inner.iter().map(|&size| f64::from(size)).product::<f64>() > f64::from(1 << 24) {
            return Err(Error::Refused(
                "The arrays of this query make too many combinations; give some an index".into(),
            ));
        }
        let is_single = |input: usize| {
            operands[input].access().is_none_or(|access| access.item_len == 1 && !columns[access.column].shape.variable)
        };
        let is_for_entries = |cut: &mut Program| !weighted && loops.outer > 1 && cut.inputs().all(is_single);
        let entry_cut = cut.take_if(is_for_entries);
        Ok(Self {
            recipe: Recipe { axes, entry_cut, cut, weighted, operands, loops },
            columns,
            entries,
            binnings: command.binnings,
            integers,
            tree_weight: tree.weight,
            name: command.name.into(),
            title: if cut_text.is_empty() { command.title.into() } else { format!("{} {{{cut_text}}}", command.title) },
            axis_titles: command.expressions.into_iter().map(String::from).collect(),
            option: option.trim().into(),
        })
    }
}

impl Operand {
    pub fn access(&self) -> Option<&Access> {
        if let Self::Column(access) = self { Some(access) } else { None }
    }
}

/// Collects the columns and operands that expressions use.
struct Binder<'a> {
    tree: &'a Tree,
    entries: &'a Range<u64>,
    /// The field behind each column.
    fields: Vec<usize>,
    columns: Vec<Column>,
    operands: Vec<Operand>,
}

impl Binder<'_> {
    fn compile(&mut self, text: &str) -> Result<Program, Error> {
        // A branch can be drawn by its name even when that is no valid expression, like "dE/dx" or "p T".
        if self.tree.find(text).is_some() {
            return self
                .bind(&Variable { name: text, indices: Vec::new() })
                .map(Program::input)
                .map_err(Error::Refused);
        }
        Ok(Program::compile(text, |variable| self.bind(variable))?)
    }

    fn bind(&mut self, Variable { name, indices }: &Variable) -> Result<usize, String> {
        let operand = match self.tree.find(name) {
            Some(field) => {
                let access =
                    self.column(field).and_then(|column| Access::new(column, &self.columns[column].shape, indices));
                Operand::Column(access.map_err(|reason| format!("Cannot use {name}: {reason}"))?)
            }
            None if *name == "Entry$" && indices.is_empty() => Operand::EntryNumber,
            None if name.ends_with('$') => return Err(format!("{name} is not supported yet")),
            None => return Err(format!("The tree has no branch called {name}")),
        };
        Ok(self.operands.iter().position(|known| *known == operand).unwrap_or_else(|| {
            self.operands.push(operand);
            self.operands.len() - 1
        }))
    }

    fn column(&mut self, field: usize) -> Result<usize, String> {
        if let Some(known) = self.fields.iter().position(|&known| known == field) {
            return Ok(known);
        }
        let column = self.tree.column(field)?;
        let held = column.baskets.last().map_or(0, |basket| basket.entries.end);
        if held < self.entries.end && !self.entries.is_empty() {
            return Err(format!("it has only {held} of the tree's {} entries", self.tree.entries));
        }
        self.fields.push(field);
        self.columns.push(column.slice(self.entries));
        Ok(self.columns.len() - 1)
    }

    /// How the values of a program are stored, if it is just one operand.
    fn encoding(&self, program: &Program) -> Option<Encoding> {
        Some(match &self.operands[program.as_input()?] {
            Operand::EntryNumber => Encoding::Plain(NumberType::U64),
            Operand::Column(access) => self.columns[access.column].shape.encoding,
        })
    }
}
