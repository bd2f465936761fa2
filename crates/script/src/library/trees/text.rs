//! ReadFile: entries from the lines of a text.

use rootscope_columns::Item;
use rootscope_io::{Encoding, NumberType, Value as Member};
use rootscope_store::NewLeaf;

use super::declaring::{declare, letter_of, need_of, parse_leaves};
use super::draft::Content;
use super::forms::put_string;
use super::tree::state_of;
use crate::library::*;

/// Lines that are passed over are told of up to this many.
const MOST_WARNINGS: usize = 20;

/// Gives a tree a branch for each leaf of a list.
fn describe(c: &Machine, tree: Ref, list: &str) -> Result<()> {
    for leaf in parse_leaves(list)? {
        let sizes = String::from_iter(leaf.sizes.iter().map(|size| format!("[{size}]")));
        let (name, title) = (leaf.name.clone(), format!("{}{sizes}/{}", leaf.name, letter_of(leaf.item)));
        declare(c, tree, &name, Content::Leaves(title, vec![leaf]))?;
    }
    Ok(())
}

/// The bytes of one entry of a branch.
fn entry_of<'a>(leaves: &[NewLeaf], words: &mut impl Iterator<Item = &'a str>) -> Option<Vec<u8>> {
    let mut out = Vec::new();
    for leaf in leaves {
        let Item::Number(number) = leaf.item else {
            put_string(&mut out, words.next()?.as_bytes());
            continue;
        };
        for _ in 0..need_of(leaf).len {
            let word = words.next()?;
            let value = match number {
                NumberType::F32 => Member::Float(word.parse().ok()?),
                NumberType::F64 => Member::Double(word.parse().ok()?),
                NumberType::U64 => Member::UInt(word.parse().ok()?),
                _ => Member::Int(word.parse().ok().filter(|&whole| fits(number, whole))?),
            };
            Encoding::Plain(number).write(&value, &mut out);
        }
    }
    Some(out)
}

fn fits(number: NumberType, whole: i64) -> bool {
    super::layout::held_type(number).cell_of_int(whole) == whole as u64
}

async fn read(c: &mut Machine, text: &str, list: &str, delimiter: char) -> Result<u64> {
    let (tree, state) = (c.this(), state_of(c, c.this())?);
    let lines = text.split(['\n', '\r']).map(str::trim).zip(1..);
    let mut lines = lines.filter(|(line, _)| !line.is_empty() && !line.starts_with('#'));
    if !state.borrow().draft.base.is_empty() {
        fail!("Text cannot be read into a tree that came from a file");
    } else if state.borrow().draft.declared.is_empty() {
        let list = if list.is_empty() { lines.next().map_or("", |(line, _)| line) } else { list };
        describe(
            c,
            tree,
            &if list.contains(':') || delimiter == ' ' { list.into() } else { list.replace(delimiter, ":") },
        )?;
    }
    let mut branches = Vec::new();
    for own in state.borrow().draft.declared.clone() {
        match own.content {
            Content::Leaves(_, leaves) if leaves.iter().all(|leaf| leaf.counter.is_none()) => {
                branches.push((own.name, leaves))
            }
            _ => {
                fail!("Text cannot be read into the branch {}: it holds objects or arrays of varying length", own.name)
            }
        }
    }
    let streams = Vec::from_iter(branches.iter().map(|(name, _)| state.borrow_mut().draft_mut().stream(name)));
    let (mut count, mut faults) = (0, 0);
    for (line, number) in lines {
        let words = line.split(|letter: char| letter == delimiter || delimiter == ' ' && letter.is_whitespace());
        let mut words = words.map(str::trim).filter(|word| delimiter != ' ' || !word.is_empty());
        match branches.iter().map(|(_, leaves)| entry_of(leaves, &mut words)).collect::<Option<Vec<_>>>() {
            Some(entries) => {
                let mut state = state.borrow_mut();
                let draft = state.draft_mut();
                for ((bytes, &at), (_, leaves)) in entries.into_iter().zip(&streams).zip(&branches) {
                    let stream = &mut draft.streams[at];
                    stream.longest.resize(leaves.len(), 0);
                    stream
                        .longest
                        .iter_mut()
                        .for_each(|most| *most = (bytes.len() as u32).saturating_sub(1).max(*most));
                    stream.filled.data.extend(bytes);
                    stream.filled.ends.push(stream.filled.data.len() as u32);
                }
                (draft.entries, count) = (draft.entries + 1, count + 1);
            }
            None if faults < MOST_WARNINGS => {
                c.warn(&format!(
                    "Warning in <TTree::ReadStream>: Line {number} does not have a value for each branch; ignoring it"
                ));
                faults += 1;
            }
            None => faults += 1,
        }
        if number % 4096 == 0 {
            c.pause().await?;
        }
    }
    if faults > MOST_WARNINGS {
        c.warn(&format!("Warning in <TTree::ReadStream>: {faults} lines were ignored in all"));
    }
    Ok(count)
}

table! {
    pub(super) TEXT = "more TTree";
    /// Adds an entry for each line of a file, and gives how many. A tree without branches gets them from a list such
    /// as "x/D:n/I", or else from the first line. Lines that start with # are passed over.
    "long ReadFile(const char* file, const char* branches = \"\", char delimiter = ' ')" => async |c| {
        let (name, delimiter) = (c.text(0)?, c.int(2) as u8 as char);
        let Some(bytes) = c.read_file(&name).await? else {
            c.warn(&format!("Error in <TTree::ReadFile>: Cannot open file: {name}"));
            return Ok(0.into());
        };
        let delimiter = if delimiter == ' ' && name.ends_with(".csv") { ',' } else { delimiter };
        read(c, &String::from_utf8_lossy(&bytes), &c.text(1)?, delimiter).await
    };
    "long ReadStream(std::istream& in, const char* branches = \"\", char delimiter = ' ') {
        std::string all, line;
        while (std::getline(in, line)) { all += line; all += '\\n'; }
        return __read_text(all, branches, delimiter);
    }";
    "long __read_text(const std::string& text, const char* branches, char delimiter)"
        => async |c| read(c, &c.text(0)?, &c.text(1)?, c.int(2) as u8 as char).await;
}
