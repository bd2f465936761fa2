//! Strings, vectors and objects of a macro's own classes, each under a key.

use rootscope_io::{Document, Node, Value as Member};
use rootscope_store::Variable;

use crate::library::*;
use crate::machine::Text;

/// Classes may hold vectors of themselves.
const DEEPEST: usize = 32;

/// A value that is to be written.
pub(in crate::library) struct Described {
    pub class: String,
    pub value: Document,
    /// The list of TStreamerInfo objects for its own classes.
    pub infos: Document,
}

pub(super) fn describe(c: &mut Machine, address: Ref, ty: Type) -> Result<Described> {
    let (variable, mut value) = (trees::variable_of(c, ty, true)?, Document::default());
    let infos = match &variable {
        Variable::Object(record) => record.infos(),
        Variable::String | Variable::Vector(_) => Document::default(),
        _ => fail!("A {} cannot be written under a key", c.spell(ty)),
    };
    let root = member_of(c, &mut value, address, ty)?;
    value.set_root(root);
    Ok(Described { class: variable.type_name(), value, infos })
}

/// The type of an array's numbers, whatever its dimensions.
fn innermost(c: &mut Machine, ty: Type) -> Result<Option<Number>> {
    match c.shape(ty)? {
        Shape::Array(element, _) => innermost(c, element),
        _ => Ok(c.program.number(ty)),
    }
}

fn numbers_of(c: &Machine, address: Ref, number: Number, count: usize) -> Result<Member> {
    let cells = (0..count).map(|at| c.load(address.at(at))).collect::<Result<Vec<_>>>()?;
    Ok(match number.is_real() {
        true => Vec::from_iter(cells.into_iter().map(f64::from_bits)).into(),
        false => rootscope_io::Numbers::I64(cells.into_iter().map(|cell| cell as i64).collect()).into(),
    })
}

fn elements_of(c: &mut Machine, document: &mut Document, first: Ref, element: Type, len: usize) -> Result<Member> {
    if let Some(number) = c.program.number(element) {
        return numbers_of(c, first, number, len);
    }
    let cells = c.cells(element);
    Ok((0..len).map(|at| member_of(c, document, first.at(at * cells), element)).collect::<Result<Vec<_>>>()?.into())
}

fn member_of(c: &mut Machine, document: &mut Document, address: Ref, ty: Type) -> Result<Member> {
    Ok(match c.shape(ty)? {
        Shape::Number(number) if number.is_real() => number.real(c.load(address)?).into(),
        Shape::Number(_) => Member::Int(c.load(address)? as i64),
        Shape::Array(element, len) => elements_of(c, document, address, element, len)?,
        Shape::Text => rootscope_io::text(&c.get_at::<Text>(address)?.0).into(),
        Shape::Vector(element) => {
            let (data, len) = c.vector_parts(address)?;
            elements_of(c, document, data, element, len)?
        }
        Shape::Record(_, members) if c.program.instance_of(ty, "array").is_some() && members.len() == 1 => {
            member_of(c, document, address, members[0].1)?
        }
        Shape::Record(class, members) => {
            let object = document.add(&class, Vec::new());
            if c.inherits(address, "TNamed") {
                document.set(&object, "fName", objects::name_of(c, address)?);
                document.set(&object, "fTitle", objects::title_of(c, address)?);
            }
            for (name, ty, offset) in members {
                let own = member_of(c, document, address.at(offset), ty)?;
                document.set(&object, &name, own);
            }
            object
        }
        _ => super::convert::members_of(c, address, document, 0)?,
    })
}

/// A new variable of a type, with the value that was stored. A member that the file lacks is as its constructor left it.
pub(super) fn revived(c: &mut Machine, node: Node, ty: Type) -> Result<Ref> {
    let address = c.new_value(ty)?;
    assign(c, node, address, ty, 0).map(|()| address)
}

fn store(c: &mut Machine, address: Ref, number: Number, value: Node) -> Result<()> {
    match (value.value(), value.float()) {
        (&Member::UInt(whole), _) if !number.is_real() => c.store(address, number.cell_of_int(whole as i64)),
        (&Member::Int(whole), _) => c.store(address, number.cell_of_int(whole)),
        (_, Some(real)) => c.store(address, number.cell_of_real(real)),
        _ => fail!("What is stored is no number"),
    }
}

fn store_all(c: &mut Machine, address: Ref, number: Number, node: Node, most: usize) -> Result<()> {
    let letters = node
        .text()
        .bytes()
        .map(|letter| Member::Int(letter.into()))
        .chain(matches!(node.value(), Member::Text(_)).then_some(0.into()));
    let numbers = node.numbers().into_iter().flat_map(|all| (0..all.len()).filter_map(|at| all.get(at)));
    for (at, value) in numbers.chain(letters).take(most).enumerate() {
        store(c, address.at(at), number, node.with(&value))?;
    }
    Ok(())
}

fn assign(c: &mut Machine, node: Node, address: Ref, ty: Type, depth: usize) -> Result<()> {
    let is_flat = matches!(node.value(), Member::Numbers(_) | Member::Text(_));
    match c.shape(ty)? {
        _ if node.is_null() => {}
        _ if depth > DEEPEST || node.notice().is_some() => fail!("A stored {} cannot be read whole", c.spell(ty)),
        Shape::Number(number) => store(c, address, number, node)?,
        Shape::Array(..) if is_flat && let Some(number) = innermost(c, ty)? => {
            store_all(c, address, number, node, c.cells(ty))?
        }
        Shape::Array(element, len) if matches!(node.value(), Member::List(_)) => {
            for (at, item) in node.items().take(len).enumerate() {
                assign(c, item, address.at(at * c.cells(element)), element, depth + 1)?;
            }
        }
        Shape::Text => {
            c.edit_at::<Text>(address)?.0 = if node.has("fString") { node.get("fString") } else { node }.text().into()
        }
        Shape::Vector(element) if let Some((number, all)) = c.program.number(element).zip(node.numbers()) => {
            let data = c.resize_vector(address, element, all.len())?;
            store_all(c, data, number, node, all.len())?;
        }
        Shape::Vector(element) if !is_flat => {
            let data = c.resize_vector(address, element, node.items().count())?;
            for (at, item) in node.items().enumerate() {
                assign(c, item, data.at(at * c.cells(element)), element, depth + 1)?;
            }
        }
        Shape::Record(_, members) if c.program.instance_of(ty, "array").is_some() && members.len() == 1 => {
            assign(c, node, address, members[0].1, depth + 1)?
        }
        Shape::Record(class, members) if !class.starts_with("std::") => {
            if let Ok(mut own) = c.edit_at::<objects::Named>(address) {
                (own.name, own.title) = (node.get("fName").text().into(), node.get("fTitle").text().into());
            }
            for (name, ty, offset) in members {
                assign(c, node.get(&name), address.at(offset), ty, depth + 1)?;
            }
        }
        Shape::Native(class) if let Some(wrapper) = super::wrapper(&class) => {
            for (own, path) in c.native(address)?.numbers(0).unwrap_or_default().iter_mut().zip(wrapper.members) {
                *own = path.split('.').fold(node, Node::get).float().unwrap_or(0.0);
            }
        }
        _ => fail!("A macro cannot read a stored {}", c.spell(ty)),
    }
    Ok(())
}
