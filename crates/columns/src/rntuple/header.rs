//! The fields and physical columns, as the header lists them and the footer adds to them.

use rootscope_io::{Error, Result};

use super::coding::Coding;
use super::envelope::Input;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Structure {
    Plain,
    Collection,
    Record,
    Variant,
    Streamed,
    Unknown,
}

#[derive(Debug)]
pub(super) struct Record {
    pub name: String,
    pub type_name: String,
    pub description: String,
    pub structure: Structure,
    /// The size of a fixed array.
    pub repeats: Option<u64>,
    pub is_top: bool,
    pub children: Vec<usize>,
    /// Its physical columns, or those of the field that it is projected from.
    pub columns: Vec<usize>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Physical {
    pub coding: Coding,
    pub representation: u16,
    /// It was added late, and the elements before that are zeros.
    pub is_deferred: bool,
}

#[derive(Debug, Default)]
pub(super) struct Schema {
    pub records: Vec<Record>,
    pub columns: Vec<Physical>,
}

impl Schema {
    pub fn extend(&mut self, input: &mut Input) -> Result<()> {
        let astray = || Error::malformed("a field or a column belongs to no field");
        for mut field in input.records()? {
            let (_versions, parent, structure, flags) =
                (field.u64()?, field.u32()? as usize, field.u16()?, field.u16()?);
            let (name, type_name, _alias, description) =
                (field.string()?, field.string()?, field.string()?, field.string()?);
            let repeats = (flags & 1 != 0).then(|| field.u64()).transpose()?;
            let known =
                [Structure::Plain, Structure::Collection, Structure::Record, Structure::Variant, Structure::Streamed];
            let structure = known.get(usize::from(structure)).copied().unwrap_or(Structure::Unknown);
            let (index, (children, columns)) = (self.records.len(), Default::default());
            if parent != index {
                self.records.get_mut(parent).ok_or_else(astray)?.children.push(index);
            }
            self.records.push(Record {
                name,
                type_name,
                description,
                structure,
                repeats,
                is_top: parent == index,
                children,
                columns,
            });
        }
        for mut column in input.records()? {
            let (code, bits, field, flags, representation) =
                (column.u16()?, column.u16()?, column.u32()?, column.u16()?, column.u16()?);
            let is_deferred = (flags & 1 != 0).then(|| column.u64()).transpose()?.is_some();
            let range = if flags & 2 != 0 { [column.u64()?, column.u64()?].map(f64::from_bits) } else { [0.0; 2] };
            self.records.get_mut(field as usize).ok_or_else(astray)?.columns.push(self.columns.len());
            self.columns.push(Physical { coding: Coding { code, bits, range }, representation, is_deferred });
        }
        for mut alias in input.records()? {
            let physical = Some(alias.u32()? as usize).filter(|&physical| physical < self.columns.len());
            self.records.get_mut(alias.u32()? as usize).ok_or_else(astray)?.columns.push(physical.ok_or_else(astray)?);
        }
        Ok(())
    }

    /// A field's first or second column, in each of its representations.
    pub fn alternatives(&self, record: &Record, position: usize) -> Vec<usize> {
        let representations =
            record.columns.chunk_by(|&a, &b| self.columns[a].representation == self.columns[b].representation);
        representations.filter_map(|columns| columns.get(position).copied()).collect()
    }
}
