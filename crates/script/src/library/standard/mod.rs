//! C's and C++'s own libraries. What needs templates is written in C++, in the `.hpp` files.

mod c_files;
mod c_strings;
mod cmath;
mod reading;
mod stream;
mod streams;
mod string;

pub(super) use reading::{leading_real, leading_whole};
pub(crate) use stream::flush_all;

use super::*;

pub(crate) const SOURCES: &[&str] = &[
    include_str!("prelude.hpp"),
    include_str!("containers.hpp"),
    include_str!("maps.hpp"),
    include_str!("algorithms.hpp"),
    include_str!("utilities.hpp"),
];

pub(super) const TABLES: &[&Table] = &[
    &HELPERS,
    &cmath::CMATH,
    &c_strings::C_STRINGS,
    &c_files::FILE,
    &c_files::C_FILES,
    &string::STRING,
    &string::FUNCTIONS,
    &streams::IOS,
    &streams::OSTREAM,
    &streams::ISTREAM,
    &streams::IOSTREAM,
    &streams::OUT_STRING,
    &streams::IN_STRING,
    &streams::BOTH_STRING,
    &streams::STRINGS,
    &streams::OUT_FILE,
    &streams::IN_FILE,
    &streams::BOTH_FILE,
    &streams::FILES,
    &streams::GLOBALS,
];

table! {
    HELPERS = "namespace";
    "void __fail(const char* cause)" => |c| Err::<(), _>(Error::new(c.text(0)?));
    "void __check_index(long index, long length)" => |c| c.index(0, c.count(1)?).map(drop);
    "long __cells_from(void* address)" => |c| c.cells_from(c.pointer(0));
    "void* __reallocate(void* old, long count, long cells)" => |c| {
        let cells = usize::try_from((c.int(1) as u64).saturating_mul(c.int(2) as u64)).unwrap_or(usize::MAX);
        c.reallocate(c.pointer(0), cells)
    };
    "void __free(void* address)" => |c| c.free(c.pointer(0));
    "void __clear(void* address, long cells)" => |c| {
        (0..c.count(1)?).try_for_each(|index| c.store(c.pointer(0).at(index), 0))
    };
    "void __copy(void* to, void* from, long cells)" => |c| c.copy_cells(c.pointer(0), c.pointer(1), c.count(2)?);
    "void __display_object(void* object, bool is_value)" => |c| c.print(&display(c, c.pointer(0), c.flag(1))?);
}

/// How the prompt shows an object, or a pointer.
fn display(c: &Machine, object: Ref, is_value: bool) -> Result<String> {
    if c.inherits(object, "TNamed") {
        let (name, title) = (objects::name_of(c, object)?, objects::title_of(c, object)?);
        return Ok(format!("{} Name: {name} Title: {title}", c.class_of(object)?));
    }
    Ok(if object.is_null() { "nullptr".into() } else { format!("{}{:#x}", if is_value { "@" } else { "" }, object.0) })
}
