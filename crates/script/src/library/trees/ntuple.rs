//! TNtuple and TNtupleD: trees whose branches are all single numbers, filled from arguments.

use rootscope_columns::Item;
use rootscope_store::NewLeaf;

use super::binding::{self, Binding, Origin};
use super::cursor::Which;
use super::declaring::declare;
use super::draft::Content;
use super::layout::stored_type;
use super::tree::{construct, layout_of, state_of};
use super::{entries, filling};
use crate::library::*;

fn number_of(c: &Machine) -> Number {
    if c.inherits(c.this(), "TNtupleD") { Number::Double } else { Number::Float }
}

fn make(c: &mut Machine, number: Number) -> Result<()> {
    construct(c, &c.text(0)?, &c.text(1)?)?;
    for name in c.text(2)?.split(':').filter(|name| !name.is_empty()) {
        let name = name.split('/').next().unwrap_or(name).trim();
        let leaf =
            NewLeaf { name: name.into(), item: Item::Number(stored_type(number)), counter: None, sizes: Vec::new() };
        let title = if number == Number::Double { format!("{name}/D") } else { name.into() };
        declare(c, c.this(), name, Content::Leaves(title, vec![leaf]))?;
    }
    Ok(())
}

/// The array of its variables, and how many those are. It is made when it is first needed, for the branches that the
/// macro has given no variable.
async fn arguments(c: &mut Machine) -> Result<(Ref, usize)> {
    let (tree, state) = (c.this(), state_of(c, c.this())?);
    if let Some(known) = state.borrow().arguments.non_null() {
        return Ok((known, c.cells_from(known)));
    }
    let (part, ty) = (Box::pin(layout_of(c, tree)).await?, Type::of(number_of(c)));
    let count =
        part.root().get("fNvar").int().map_or(part.branches.len(), |count| part.branches.len().min(count as usize));
    let array = c.new_numbers(&vec![0.0; count])?;
    state.borrow_mut().arguments = array;
    for (at, branch) in part.branches.iter().take(count).enumerate() {
        if state.borrow().cursor.borrow().bindings().iter().all(|own| own.name != branch.name) {
            binding::set(
                c,
                tree,
                Binding { name: branch.name.clone(), address: array.at(at), ty, origin: Origin::Branch },
            )?;
        }
    }
    Ok((array, count))
}

async fn fill(c: &mut Machine, is_array: bool) -> Result<usize> {
    let ((array, count), number) = (arguments(c).await?, number_of(c));
    for at in 0..count {
        let cell = if is_array { c.load(c.pointer(0).at(at))? } else { number.cell_of_real(c.number(at)) };
        c.store(array.at(at), cell)?;
    }
    filling::fill(c, c.this(), None).await
}

async fn get_arguments(c: &mut Machine) -> Result<Ref> {
    let state = state_of(c, c.this())?;
    let unread = state.borrow().current.filter(|_| state.borrow().arguments.is_null());
    let (array, _) = arguments(c).await?;
    if let Some(entry) = unread {
        entries::read_own(c, c.this(), &state, entry, Which::Active).await?;
    }
    Ok(array)
}

table! {
    /// A tree of floats, whose names are given as "x:y:z".
    pub(super) NTUPLE = "class TNtuple : TTree";
    "TNtuple(const char* name, const char* title, const char* variables, int = 32000)" => |c| make(c, Number::Float);
    "int Fill(float x0, float x1 = 0, float x2 = 0, float x3 = 0, float x4 = 0, float x5 = 0, float x6 = 0, float x7 = 0,
        float x8 = 0, float x9 = 0, float x10 = 0, float x11 = 0, float x12 = 0, float x13 = 0, float x14 = 0)"
        => async |c| fill(c, false).await;
    "int Fill(const float* values)" => async |c| fill(c, true).await;
    /// The values of the entry that was last read or filled.
    "float* GetArgs() const" => async |c| get_arguments(c).await;
    "int GetNvar() const" => async |c| arguments(c).await?.1;
}

table! {
    /// A tree of doubles, whose names are given as "x:y:z".
    pub(super) DOUBLE_NTUPLE = "class TNtupleD : TTree";
    "TNtupleD(const char* name, const char* title, const char* variables, int = 32000)" => |c| make(c, Number::Double);
    "int Fill(double x0, double x1 = 0, double x2 = 0, double x3 = 0, double x4 = 0, double x5 = 0, double x6 = 0,
        double x7 = 0, double x8 = 0, double x9 = 0, double x10 = 0, double x11 = 0, double x12 = 0, double x13 = 0, double x14 = 0)"
        => async |c| fill(c, false).await;
    "int Fill(const double* values)" => async |c| fill(c, true).await;
    /// The values of the entry that was last read or filled.
    "double* GetArgs() const" => async |c| get_arguments(c).await;
    "int GetNvar() const" => async |c| arguments(c).await?.1;
}
