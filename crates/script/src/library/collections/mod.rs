//! Lists and arrays of objects, folders and tasks.

mod arrays;
mod folders;
mod lists;

use super::*;

pub(super) const TABLES: &[&Table] = &[
    &lists::COLLECTION,
    &lists::SEQUENCE,
    &lists::LIST,
    &lists::OTHER_LISTS,
    &lists::ARRAY,
    &lists::CLONES,
    &lists::MAP,
    &lists::ITERATOR,
    &lists::GLOBALS,
    &arrays::ARRAYS,
    &arrays::DOUBLES,
    &arrays::FLOATS,
    &arrays::INTS,
    &arrays::SHORTS,
    &arrays::CHARS,
    &folders::FOLDER,
    &folders::TASK,
];

/// A TList, a TObjArray or another TCollection.
#[derive(Debug, Clone, Default)]
pub(crate) struct List {
    pub name: String,
    /// Each object with its option. A gap in an array is null.
    pub items: Vec<(Ref, String)>,
    pub is_owner: bool,
}

impl Native for List {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(Self { is_owner: false, ..self.clone() }))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }
}

/// A TList that lives as long as its owner, such as a pad's primitives. It starts empty.
pub(crate) fn list_of(c: &mut Machine, owner: Ref, key: u32) -> Result<Ref> {
    c.part(owner, key, "TList", List::default)
}

/// The objects of a collection that have not been deleted, with their options.
pub(crate) fn items(c: &Machine, list: Ref) -> Result<Vec<(Ref, String)>> {
    Ok(c.get_at::<List>(list)?.items.iter().filter(|(object, _)| c.is_alive(*object)).cloned().collect())
}

pub(crate) fn push(c: &Machine, list: Ref, object: Ref, option: &str) -> Result<()> {
    c.edit_at::<List>(list)?.items.push((object, option.into()));
    Ok(())
}

pub(crate) fn remove(c: &Machine, list: Ref, object: Ref) -> Result<()> {
    c.edit_at::<List>(list)?.items.retain(|(each, _)| *each != object);
    Ok(())
}

pub(crate) fn find(c: &Machine, list: Ref, name: &str) -> Result<Option<Ref>> {
    let is_named = |object: &Ref| c.is_alive(*object) && objects::name_of(c, *object).is_ok_and(|own| own == name);
    Ok(c.get_at::<List>(list)?.items.iter().map(|(object, _)| *object).find(is_named))
}

/// A new collection of the class `class`, such as "TObjArray".
pub(crate) fn make(c: &mut Machine, class: &str, objects: impl IntoIterator<Item = Ref>) -> Result<Ref> {
    let items = objects.into_iter().map(|object| (object, String::new())).collect();
    c.make(class, List { items, ..List::default() })
}

/// One of gROOT's lists, which `gROOT->FindObject` searches: "Canvases", "Functions", "Files", "Specials", "Styles"
/// or "Geometries".
pub(crate) fn global_list(c: &mut Machine, kind: &'static str) -> Result<Ref> {
    #[derive(Default)]
    struct Lists(Vec<(&'static str, Ref)>);
    let lists = c.state::<Lists>();
    if let Some(&(_, list)) = lists.borrow().0.iter().find(|(own, list)| *own == kind && c.is_alive(*list)) {
        return Ok(list);
    }
    let list = c.make("TList", List { name: kind.into(), ..List::default() })?;
    lists.borrow_mut().0.push((kind, list));
    Ok(list)
}
