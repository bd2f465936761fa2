//! TTree::Branch: from a leaf list or the type of a variable to a new branch.

use rootscope_columns::{Item, Level};
use rootscope_io::NumberType;
use rootscope_store::{NewLeaf, Record, Variable};

use super::binding::{self, Binding, Origin};
use super::branches;
use super::draft::{Content, Declared};
use super::layout::{Need, coordinates, spread, stored_type};
use super::tree::state_of;
use crate::library::*;
use crate::program::ClassId;

const LETTERS: [(char, NumberType); 13] = {
    use NumberType::*;
    [
        ('O', Bool),
        ('B', I8),
        ('b', U8),
        ('S', I16),
        ('s', U16),
        ('I', I32),
        ('i', U32),
        ('L', I64),
        ('l', U64),
        ('G', I64),
        ('g', U64),
        ('F', F32),
        ('D', F64),
    ]
};
/// Streamer info has room for so many dimensions.
const MOST_DIMENSIONS: usize = 5;

/// Reads a list such as `n/I:x[n][3]/F:y`. A leaf without a type has that of the one before, and the first a float's.
pub(super) fn parse_leaves(list: &str) -> Result<Vec<NewLeaf>> {
    let (mut item, mut leaves) = (Item::Number(NumberType::F32), Vec::new());
    for text in list.split(':').map(str::trim) {
        let (head, kind) = text.split_once('/').unwrap_or((text, ""));
        item = match kind.chars().next() {
            None => item,
            Some('C') => Item::Text,
            Some(letter) if let Some((_, number)) = LETTERS.iter().find(|own| own.0 == letter) => Item::Number(*number),
            Some('f' | 'd') => fail!("Leaves of Float16_t and Double32_t, as in \"{text}\", cannot be written"),
            Some(letter) => fail!("There is no type of leaf /{letter}, as in \"{text}\""),
        };
        let mut parts = head.split('[').map(str::trim);
        let mut leaf =
            NewLeaf { name: parts.next().unwrap_or_default().into(), item, counter: None, sizes: Vec::new() };
        for (at, size) in parts.enumerate() {
            match size.strip_suffix(']').map(|size| (size.trim(), size.trim().parse::<u32>())) {
                Some((_, Ok(size @ 1..))) => leaf.sizes.push(size),
                Some((name, Err(_))) if at == 0 && item != Item::Text && !name.is_empty() => {
                    leaf.counter = Some(name.into())
                }
                _ => fail!(
                    "The leaf \"{text}\" has a dimension that is no positive number. Only the first may be a leaf"
                ),
            }
        }
        if leaf.name.is_empty() || leaf.sizes.len() > MOST_DIMENSIONS {
            fail!("\"{list}\" is no list of leaves, such as \"n/I:x[n]/F\"");
        }
        room(&Vec::from_iter(leaf.sizes.iter().map(|&size| size as usize)))?;
        leaves.push(leaf);
    }
    Ok(leaves)
}

pub(super) fn need_of(leaf: &NewLeaf) -> Need {
    let len = leaf.sizes.iter().map(|&size| size as usize).product();
    Need { item: leaf.item, len, is_counted: leaf.counter.is_some(), is_packed: false }
}

pub(super) fn letter_of(item: Item) -> char {
    LETTERS.iter().find(|own| Item::Number(own.1) == item).map_or('C', |own| own.0)
}

/// Gives a tree a branch, without a variable.
pub(super) fn declare(c: &Machine, tree: Ref, name: &str, content: Content) -> Result<()> {
    let state = state_of(c, tree)?;
    let mut state = state.borrow_mut();
    let (draft, base) = (&state.draft, state.draft.base.first());
    let is_kept =
        |path: &str| draft.wanted.as_ref().is_none_or(|own| own.iter().any(|own| own.split('\n').next() == Some(path)));
    if state.is_chain {
        fail!("A chain cannot be given branches");
    } else if name.is_empty() || name.contains('\n') {
        fail!("A branch needs a name");
    } else if draft.is_declared(name) || base.is_some_and(|base| base.at_path(name).is_some() && is_kept(name)) {
        fail!("The tree has a branch {name} already");
    }
    let all = || draft.declared.iter().map(|own| &own.content).chain([&content]);
    let leaves = || all().flat_map(|own| if let Content::Leaves(_, leaves) = own { &leaves[..] } else { &[] });
    for leaf in if let Content::Leaves(_, leaves) = &content { &leaves[..] } else { &[] } {
        let Some(counter) = &leaf.counter else { continue };
        let is_whole =
            |own: &NewLeaf| own.counter.is_none() && own.sizes.is_empty() && !"FDC".contains(letter_of(own.item));
        let is_new =
            leaves().take_while(|own| !std::ptr::eq(*own, leaf)).any(|own| own.name == *counter && is_whole(own));
        if !is_new && base.is_none_or(|base| base.leaf_named(counter).is_none()) {
            fail!("The length of {} is to be {counter}, but no earlier leaf of whole numbers has that name", leaf.name);
        }
    }
    state.draft_mut().declared.push(Declared { name: name.into(), content });
    (state.layout, state.outlets) = (None, None);
    Ok(())
}

fn add(c: &mut Machine, binding: Binding, content: Content) -> Result<Ref> {
    let (tree, name) = (c.this(), binding.name.clone());
    let class = if matches!(content, Content::Leaves(..)) { "TBranch" } else { "TBranchElement" };
    let title = if let Content::Leaves(title, _) = &content { title.clone() } else { name.clone() };
    declare(c, tree, &name, content)?;
    binding::set(c, tree, binding)?;
    branches::handle(c, tree, class, (&name, &title), (&name, None))
}

fn with_leaves(c: &mut Machine, binding: Binding, list: String) -> Result<Ref> {
    let leaves = parse_leaves(&list)?;
    let needs = Vec::from_iter(leaves.iter().map(need_of));
    spread(c, binding.ty, &needs, true).map_err(|fault| fault.about(&binding.name))?;
    add(c, binding, Content::Leaves(list, leaves))
}

fn record_of(c: &mut Machine, class: ClassId, is_whole: bool) -> Result<Record> {
    let own = &c.program[class];
    let (name, bases, fields) = (own.name.to_string(), own.bases.clone(), own.fields.clone());
    match &*name {
        "TObject" => return Ok(Record::tobject()),
        "TNamed" if is_whole => return Ok(Record::tnamed()),
        _ if !own.tables.is_empty() => fail!("A class that derives from {name} cannot be written"),
        _ => {}
    }
    let bases = bases.into_iter().map(|(base, _)| record_of(c, base, is_whole)).collect::<Result<_>>()?;
    let mut members = Vec::new();
    for field in fields {
        let own = variable_of(c, field.ty, is_whole)
            .map_err(|error| Error::new(format!("{}: it is {name}::{}", error.cause(), field.name)))?;
        members.push((field.name.to_string(), own));
    }
    Ok(Record { name, version: 1, bases, members })
}

/// How a type is stored: split into branches, or with `is_whole`, under a key.
pub(in crate::library) fn variable_of(c: &mut Machine, ty: Type, is_whole: bool) -> Result<Variable> {
    let refusal = Error::new(format!("A {} cannot be written", c.spell(ty)));
    let vector = |levels: &[Level], item| {
        Variable::Vector(rootscope_columns::Shape { levels: [levels, &[Level::Variable]].concat(), item })
    };
    Ok(match c.shape(ty)? {
        Shape::Number(number) => Variable::Numbers(stored_type(number), Vec::new()),
        Shape::Array(element, len) => match variable_of(c, element, is_whole)? {
            Variable::Numbers(number, sizes) if sizes.len() < MOST_DIMENSIONS => {
                Variable::Numbers(number, [vec![len as u32], sizes].concat())
            }
            _ => return Err(refusal),
        },
        Shape::Text if c.spell(ty) == "TString" => Variable::TString,
        Shape::Text => Variable::String,
        Shape::Vector(element) if matches!(c.shape(element)?, Shape::Record(..)) => return Err(refusal),
        Shape::Vector(element) => match variable_of(c, element, is_whole)? {
            Variable::Numbers(number, sizes) if sizes.is_empty() => vector(&[], Item::Number(number)),
            Variable::String => vector(&[], Item::Text),
            Variable::Vector(inner) => vector(&inner.levels, inner.item),
            _ => return Err(refusal),
        },
        Shape::Native(class) if files::wrapper(&class).is_some() => Variable::Whole(class.to_string()),
        Shape::Native(class) if let Some((template, system, members)) = coordinates(&class).filter(|_| !is_whole) => {
            let object = |name, members| Variable::Object(Record { name, version: 1, bases: Vec::new(), members });
            let members = members.split(' ').map(|name| (name.into(), Variable::Numbers(NumberType::F64, Vec::new())));
            let system = format!("ROOT::Math::{system}<double>");
            let tag = if template == "LorentzVector" { " " } else { ",ROOT::Math::DefaultCoordinateSystemTag" };
            let name = format!("ROOT::Math::{template}<{system}{tag}>");
            object(name, vec![("fCoordinates".into(), object(system, members.collect()))])
        }
        Shape::Record(_, members) if c.program.instance_of(ty, "array").is_some() && members.len() == 1 => {
            variable_of(c, members[0].1, is_whole)?
        }
        Shape::Record(name, _)
            if !name.starts_with("std::")
                && let Some(class) = c.program.class_id(ty) =>
        {
            Variable::Object(record_of(c, class, is_whole)?)
        }
        _ => return Err(refusal),
    })
}

fn of_variable(c: &mut Machine, binding: Binding) -> Result<Ref> {
    let ty = match c.shape(binding.ty)? {
        Shape::Pointer(to) if c.program.is_compound(to) => to,
        _ => binding.ty,
    };
    match variable_of(c, ty, false)? {
        Variable::Numbers(number, sizes) => {
            let dimensions = String::from_iter(sizes.iter().map(|size| format!("[{size}]")));
            let (name, item) = (binding.name.clone(), Item::Number(number));
            let title = format!("{name}{dimensions}/{}", letter_of(item));
            add(c, binding, Content::Leaves(title, vec![NewLeaf { name, item, counter: None, sizes }]))
        }
        variable => add(c, binding, Content::Variable(variable)),
    }
}

table! {
    pub(super) BRANCH = "more TTree";
    /// A branch for a number, a string, a vector of those, a physics vector, or a class of the
    /// macro with such members. The address may be that of a pointer to the object. An object is always split.
    "TBranch* Branch(const char* name, void* address, int = 32000, int split = 99)"
        => |c| of_variable(c, Binding::of_argument(c, &c.text(0)?, 1, Origin::Branch));
    /// With an address and a list of leaves such as "n/I:x[n]/F", or with the name of a class and an address.
    "TBranch* Branch(const char* name, void* first, void* second, int = 32000, int split = 99)" => |c| {
        let name = c.text(0)?;
        match c.type_of(2) == Type::TEXT {
            true => with_leaves(c, Binding::of_argument(c, &name, 1, Origin::Branch), c.text(2)?),
            false => of_variable(c, Binding::of_argument(c, &name, 2, Origin::Branch)),
        }
    };
    "TBranch* Branch(const char* name, void* address, const std::string& leaves, int = 32000)"
        => |c| with_leaves(c, Binding::of_argument(c, &c.text(0)?, 1, Origin::Branch), c.text(2)?);
    "TBranch* Branch(const char* name, void* address, const TString& leaves, int = 32000)"
        => |c| with_leaves(c, Binding::of_argument(c, &c.text(0)?, 1, Origin::Branch), c.text(2)?);
}
