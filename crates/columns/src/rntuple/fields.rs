//! RNTuple's tree of fields as ours, in which a collection and its elements are one field.

use rootscope_io::{Entry, NumberType, Type};
use serde::{Deserialize, Serialize};

use super::Clusters;
use super::header::{Record, Schema, Structure};
use crate::objects::{Step, Unfolded};
use crate::shape::MAX_LEVELS;
use crate::tree::{self, Role};
use crate::{Field, Item, Level, Shape};

/// How the arrays of a level are stored. All but fixed ones have a column.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Nesting {
    Fixed(u32),
    Offsets,
    /// The entries of a variant that have this tag.
    Alternative(u32),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) enum Core {
    Nothing,
    Values,
    /// The lengths of a collection.
    Cardinality,
    /// The innermost arrays are the bytes of an object.
    Streamed(Entry),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Packing {
    pub(super) nesting: Vec<Nesting>,
    pub(super) core: Core,
}

#[derive(Debug, Clone)]
pub(crate) struct Origin {
    pub packing: Packing,
    /// Each column that is read, in all its representations.
    pub(super) columns: Vec<Vec<usize>>,
    /// For whole objects, the way from one to the field's items.
    pub steps: Option<Vec<Step>>,
}

/// The arrays that have been entered on the way down.
#[derive(Clone, Default)]
struct Way {
    levels: Vec<Level>,
    nesting: Vec<Nesting>,
    columns: Vec<Vec<usize>>,
}

pub(super) fn list(schema: &Schema, clusters: &Clusters) -> Vec<Field> {
    let mut fields = Vec::<Field>::new();
    let tops = schema.records.iter().rev().filter(|record| record.is_top);
    let mut pending: Vec<_> = tops.map(|record| (record, None::<usize>, Way::default())).collect();
    while let Some((record, parent, mut way)) = pending.pop() {
        let inherited = way.columns.len();
        let descended = way.descend(schema, record);
        let core = descended.as_ref().map_or(record, |(core, ..)| core);
        let is_base = record.name.starts_with(':');
        let name = if is_base { &record.type_name } else { &record.name };
        // The members of a base go by the path of the object that has them.
        let owner = std::iter::successors(parent.map(|at| &fields[at]), |field| fields.get(field.parent?))
            .find(|field| field.role != Role::Base);
        let mut field = Field {
            name: name.clone(),
            path: owner.map_or(name.clone(), |owner| format!("{}.{name}", owner.path)),
            title: record.description.clone(),
            type_name: record.type_name.replace("std::", ""),
            parent,
            stored_bytes: way.columns[inherited..].iter().flatten().map(|&column| clusters.stored_bytes(column)).sum(),
            shape: Err(String::new()),
            class: core.type_name.clone(),
            aliases: Default::default(),
            role: match core.structure {
                Structure::Streamed => Role::Whole,
                Structure::Variant => Role::Variant,
                _ if is_base => Role::Base,
                _ => Role::Split,
            },
            origin: tree::Origin::Pages(Origin {
                packing: Packing { nesting: Vec::new(), core: Core::Nothing },
                columns: Vec::new(),
                steps: None,
            }),
        };
        field.shape = descended.map(|(_, core, item)| {
            let (mut shape, mut steps) = (Shape { levels: way.levels.clone(), item }, None);
            if let Core::Streamed(Entry::Whole(class)) = &core {
                let unfolded = Unfolded::of_type(&Type::parse(class), class);
                shape.levels.extend(&unfolded.levels);
                (steps, shape.item, field.class) = (Some(unfolded.steps()), unfolded.item, unfolded.class);
            }
            let packing = Packing { nesting: way.nesting.clone(), core };
            field.origin = tree::Origin::Pages(Origin { packing, columns: way.columns.clone(), steps });
            shape
        });
        if field.shape.is_ok() && matches!(core.structure, Structure::Record | Structure::Variant) {
            for (position, &child) in core.children.iter().enumerate().rev() {
                let mut way = way.clone();
                if core.structure == Structure::Variant {
                    way.enter(Level::Optional, Nesting::Alternative(position as u32 + 1), schema.alternatives(core, 0));
                }
                pending.push((&schema.records[child], Some(fields.len()), way));
            }
        }
        fields.push(field);
    }
    fields
}

impl Way {
    fn enter(&mut self, level: Level, nesting: Nesting, column: Vec<usize>) {
        self.levels.push(level);
        self.nesting.push(nesting);
        self.columns.extend((!column.is_empty()).then_some(column));
    }

    /// Goes through collections, arrays and wrappers to the field that is none of them.
    fn descend<'s>(&mut self, schema: &'s Schema, mut record: &'s Record) -> Result<(&'s Record, Core, Item), String> {
        let unknown = || "it is stored in a way that came after format 1.0".to_owned();
        loop {
            if self.levels.len() > MAX_LEVELS {
                return Err(format!("its arrays nest more than {MAX_LEVELS} deep"));
            }
            let [first, second] = [0, 1].map(|position| schema.alternatives(record, position));
            let codings = || first.iter().map(|&column| schema.columns[column].coding);
            let has_index = !first.is_empty() && codings().all(|coding| coding.is_index());
            if let Some(size) = record.repeats {
                let size = u32::try_from(size).map_err(|_| unknown())?;
                self.enter(Level::Fixed(size), Nesting::Fixed(size), Vec::new());
            }
            let (core, item) = match (record.structure, &record.children[..]) {
                (Structure::Collection, &[child]) if has_index => {
                    let is_optional =
                        ["std::optional<", "std::unique_ptr<"].iter().any(|name| record.type_name.starts_with(name));
                    self.enter(if is_optional { Level::Optional } else { Level::Variable }, Nesting::Offsets, first);
                    record = &schema.records[child];
                    continue;
                }
                (Structure::Plain, &[child]) if first.is_empty() => {
                    record = &schema.records[child];
                    continue;
                }
                (Structure::Record, _) => (Core::Nothing, Item::Object),
                (Structure::Variant, _) if !first.is_empty() && codings().all(|coding| coding.is_switch()) => {
                    (Core::Nothing, Item::Object)
                }
                (Structure::Plain | Structure::Streamed, _) if has_index && !second.is_empty() => {
                    self.nesting.push(Nesting::Offsets);
                    self.columns.extend([first, second]);
                    let is_text = record.structure == Structure::Plain;
                    (
                        if is_text { Core::Values } else { Core::Streamed(Entry::Whole(record.type_name.clone())) },
                        Item::Text,
                    )
                }
                (Structure::Plain, []) if has_index => {
                    self.columns.push(first);
                    (Core::Cardinality, Item::Number(NumberType::U32))
                }
                (Structure::Plain, []) => {
                    let numbers =
                        codings().map(|coding| coding.number_type()).collect::<Option<Vec<_>>>().ok_or_else(unknown)?;
                    let widest = numbers.into_iter().max_by_key(|number| number.width()).ok_or_else(unknown)?;
                    self.columns.push(first);
                    (Core::Values, Item::Number(if record.type_name == "double" { NumberType::F64 } else { widest }))
                }
                _ => return Err(unknown()),
            };
            return Ok((record, core, item));
        }
    }
}
