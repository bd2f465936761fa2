//! Print and Show, in ROOT's layout.

use std::fmt::Write;

use rootscope_columns::Item;
use rootscope_io::{Node, encode};

use super::binding::active;
use super::cursor::{Values, Which};
use super::outline::Part;
use super::tree::{state_of, view_of};
use super::{branches, entries};
use crate::library::*;

const STARS: &str = "******************************************************************************\n";
const DOTS: &str = "*............................................................................*\n";
/// Of a line, without its last star.
const WIDTH: usize = 77;

fn int(node: Node, member: &str) -> i64 {
    node.get(member).int().unwrap_or(0)
}

fn ratio(node: Node) -> f64 {
    if int(node, "fZipBytes") > 0 { int(node, "fTotBytes") as f64 / int(node, "fZipBytes") as f64 } else { 1.0 }
}

/// The lines for a branch and those within it. `number` counts the branches that have been printed.
pub(super) fn branch(part: &Part, at: usize, number: &mut usize) -> String {
    let (own, node) = (&part.branches[at], part.node(at));
    let (entries, mut out) = (node.get("fEntries").int().unwrap_or(part.tree.entries as i64), String::new());
    if own.family.len() > 1 && own.parent.is_none() && !part.has_data(at) {
        _ = writeln!(
            out,
            "*Branch  :{:<66} *\n*Entries : {entries:8} : {:<54} *",
            own.name, "BranchElement (see below)"
        );
        out += DOTS;
    } else if int(node, "fType") != 1 {
        let title = match (node.get("fTitle").text(), &own.leaves[..]) {
            (title, [leaf]) if title == own.name || title.is_empty() => part.type_name(leaf),
            (title, _) => if title == own.name { "" } else { title }.into(),
        };
        let mut line = format!("*Br{number:5} :{:<9} : ", own.name);
        for word in title.split_inclusive(':') {
            if line.len() + word.len() > WIDTH - 1 && !line.ends_with(' ') {
                _ = writeln!(out, "{line:<WIDTH$}*");
                line = "*         | ".into();
            }
            line += word;
        }
        // ROOT counts the branch's own description too.
        let described = encode(node, node.class(), 0, &[part.tree.schema()]).map_or(0, |own| own.bytes.len() as i64);
        let (total, stored) =
            (int(node, "fTotBytes").saturating_add(described), part.tree.fields()[own.field].stored_bytes);
        let place = if part.file_name.is_empty() {
            "All baskets in memory  ".into()
        } else {
            format!("File Size  = {stored:10}")
        };
        _ = writeln!(out, "{line:<WIDTH$}*\n*Entries :{entries:9} : Total  Size={total:11} bytes  {place} *");
        let (baskets, size) = (int(node, "fWriteBasket"), int(node, "fBasketSize"));
        _ = writeln!(
            out,
            "*Baskets :{baskets:9} : Basket Size={size:11} bytes  Compression= {:6.2}     *",
            ratio(node)
        );
        out += DOTS;
        *number += 1;
    }
    let inner = own.family.clone().filter(|&inner| part.branches[inner].parent == Some(at));
    out + &String::from_iter(inner.map(|inner| branch(part, inner, number)))
}

fn tree(part: &Part, (name, title): (&str, &str), option: &str) -> String {
    let (root, is_stored) = (part.root(), !part.file_name.is_empty());
    let total = int(root, "fTotBytes").saturating_add(part.key.object_len.into());
    let stored = if is_stored { int(root, "fZipBytes").saturating_add(part.key.record.len.into()) } else { 0 };
    let mut out = format!("{STARS}*Tree    :{name:<10}: {title:<54} *\n");
    _ = writeln!(out, "*Entries : {:8} : Total = {total:15} bytes  File  Size = {stored:10} *", part.tree.entries);
    _ = write!(
        out,
        "*        :          : Tree compression factor = {:6.2}                       *\n{STARS}",
        ratio(root)
    );
    let mut number = 0;
    for (at, own) in part.branches.iter().enumerate().filter(|(_, own)| own.parent.is_none()) {
        if option == "toponly" {
            _ = writeln!(out, "branch: {:<20} {:9}\n", own.name, part.tree.fields()[own.field].stored_bytes);
        } else if matches!(option, "" | "all") || rootscope_save::matches(option, &own.name) {
            out += &branch(part, at, &mut number);
        }
    }
    out
}

async fn print(c: &mut Machine, option: &str) -> Result<()> {
    if option.contains("cluster") || option.contains("debug") {
        fail!("Print has no option \"{option}\"");
    }
    let (name, title) = (objects::name_of(c, c.this())?, objects::title_of(c, c.this())?);
    let is_chain = state_of(c, c.this())?.borrow().is_chain;
    for part in view_of(c, c.this()).await? {
        if is_chain {
            c.print(&format!("{STARS}*Chain   :{name:<10}: {:<54} *\n{STARS}", part.file_name));
        }
        c.print(&tree(&part, if is_chain { (&part.key.name, &part.key.title) } else { (&name, &title) }, option));
    }
    Ok(())
}

/// An entry of a leaf, or nothing if it has no elements. As in ROOT, a line ends after the first and then every few.
fn shown(values: Values, at: usize, item: Item, most: usize) -> Option<String> {
    if item == Item::Text {
        let strings = (0..values.levels.len() - 1)
            .fold(at..at + 1, |items, depth| values.chunk.within(depth, values.levels[depth], items));
        let each =
            strings.take(most).map(|own| rootscope_io::text(values.bytes(values.levels.len() - 1, own..own + 1)));
        return Some(Vec::from_iter(each).join(", "));
    } else if item == Item::Object {
        return Some(values.flat(0, at..at + 1).len().to_string());
    }
    let (numbers, mut out) = (Vec::from_iter(values.flat(0, at..at + 1).take(most)), String::new());
    for (place, &own) in numbers.iter().enumerate() {
        let (text, per_line) = match branches::number(values.chunk, own)? {
            Value::Int(whole) => (whole.to_string(), 10),
            real => (printf::general(real.number()), 5),
        };
        let is_last = place + 1 == numbers.len();
        out += &text;
        out += if is_last {
            ""
        } else if place % per_line == 0 {
            ", \n                  "
        } else {
            ", "
        };
    }
    (!numbers.is_empty()).then_some(out)
}

async fn show(c: &mut Machine, entry: i64, most: usize) -> Result<()> {
    let (tree, state) = (c.this(), state_of(c, c.this())?);
    if entry != -1 && entries::get(c, tree, entry, Which::Active).await? == 0 {
        c.warn(&format!("Error in <TTree::Show>: Cannot read entry {entry} (entry does not exist)"));
        return Ok(());
    }
    let view = view_of(c, tree).await?;
    let (number, current) = (state.borrow().current_tree().0, state.borrow().current);
    let Some(part) = view.get(number) else { return Ok(()) };
    let active = active(part, state.borrow().cursor.borrow().statuses());
    c.print(&format!("======> EVENT:{}\n", current.map_or(-1, |entry| entry as i64)));
    for (at, own, leaf) in part.leaves().filter(|(at, ..)| active[*at] && part.has_data(*at)) {
        let text = match &part.tree.fields()[leaf.field].shape {
            Ok(shape) if shape.item != Item::Object || !shape.levels.is_empty() => {
                let handle = branches::leaf(c, tree, part, (at, own))?;
                branches::with_values(c, handle, |values, at| shown(values, at, shape.item, most)).await?.flatten()
            }
            _ => Some(format!("({})", part.type_name(leaf))),
        };
        let name = if leaf.class == "TLeafElement" { &part.branches[at].name } else { &leaf.name };
        text.inspect(|text| c.print(&format!(" {name:<15} = {text}\n")));
    }
    Ok(())
}

async fn bytes(c: &mut Machine, member: &str) -> Result<i64> {
    Ok(view_of(c, c.this()).await?.iter().map(|part| int(part.root(), member)).fold(0, i64::saturating_add))
}

table! {
    pub(super) PRINT = "more TTree";
    /// Lists the branches with their sizes. The option is "toponly", or a name with wildcards.
    "void Print(Option_t* option = \"\") const" => async |c| print(c, &c.text(0)?).await;
    "void ls(Option_t* option = \"\") const { printf(\"OBJ: %s\\t%s\\t%s\\n\", ClassName(), GetName(), GetTitle()); }";
    /// Reads and prints an entry, or with -1 the current one, with at most so many elements of each array.
    "void Show(long entry = -1, int most = 20)" => async |c| show(c, c.int(0), c.count(1)?).await;
    "long GetTotBytes() const" => async |c| bytes(c, "fTotBytes").await;
    "long GetZipBytes() const" => async |c| bytes(c, "fZipBytes").await;
}
