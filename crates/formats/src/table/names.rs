//! The names of columns, and the headers of TTree::ReadFile, which have their types too.

use std::collections::HashSet;

use rootscope_columns::Item;
use rootscope_io::NumberType::*;

use super::rows::MOST_COLUMNS;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Heading {
    /// One that an expression can use.
    pub name: String,
    /// As it was written, if that is different.
    pub title: String,
    /// If the header gives it.
    pub item: Option<Item>,
    /// The sizes of an array, which takes a cell for each element.
    pub sizes: Vec<u32>,
}

impl Heading {
    pub fn cells(&self) -> usize {
        self.sizes.iter().fold(1, |all: usize, &size| all.saturating_mul(size as usize))
    }
}

/// For `width` columns. Those without a name go by their number.
pub(super) fn of_cells(cells: &[String], width: usize) -> Vec<Heading> {
    let (mut taken, mut headings) = (HashSet::new(), Vec::new());
    for at in 0..width {
        let written = cells.get(at).map_or("", |cell| &cell[..cell.floor_char_boundary(200)]);
        let words: Vec<_> =
            written.split(|own: char| !own.is_alphanumeric() && own != '_').filter(|word| !word.is_empty()).collect();
        let stem = match words.join("_") {
            own if own.is_empty() => format!("column{}", at + 1),
            own if own.starts_with(char::is_numeric) => format!("_{own}"),
            own => own,
        };
        let mut name = stem.clone();
        while !taken.insert(name.clone()) {
            name += &format!("_{}", at + 1);
        }
        headings.push(Heading {
            title: if name == written { "" } else { written }.into(),
            name,
            item: None,
            sizes: Vec::new(),
        });
    }
    headings
}

/// A header such as `run/I:x/D:y:p[3]/F`. A column without a type has that of the one before, and the first is a float.
pub(super) fn of_descriptor(line: &str) -> Option<Vec<Heading>> {
    let (mut item, mut parts) = (Item::Number(F32), Vec::new());
    for part in line.split(':').map(str::trim) {
        let (declared, letter) = part.split_once('/').unwrap_or((part, ""));
        let numbers = [Bool, I8, U8, I16, U16, I32, U32, I64, U64, I64, U64, F32, F32, F64, F64];
        item = match letter {
            "" => item,
            "C" => Item::Text,
            _ => Item::Number(numbers["OBbSsIiLlGgFfDd".find(letter).filter(|_| letter.len() == 1)?]),
        };
        let mut pieces = declared.split('[');
        let name =
            pieces.next().filter(|name| name.starts_with(|first: char| first.is_alphabetic() || first == '_'))?;
        name.chars().all(|own| own.is_alphanumeric() || own == '_').then_some(())?;
        let sizes = pieces
            .map(|size| size.strip_suffix(']')?.parse().ok().filter(|&size| size > 0))
            .collect::<Option<Vec<u32>>>()?;
        parts.push((name.to_owned(), item, if item == Item::Text { Vec::new() } else { sizes }));
    }
    let names: Vec<_> = parts.iter().map(|(name, ..)| name.clone()).collect();
    let typed = of_cells(&names, names.len()).into_iter().zip(parts).map(|(heading, (_, item, sizes))| Heading {
        item: Some(item),
        sizes,
        ..heading
    });
    let headings = Vec::from_iter(typed);
    let fits = headings.iter().all(|heading| heading.cells() <= MOST_COLUMNS && heading.sizes.len() <= 8);
    (fits && line.contains([':', '/'])).then_some(headings)
}
