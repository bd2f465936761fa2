//! Writes `docs/macro-classes.md` from the library's tables.

fn main() -> std::io::Result<()> {
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/macro-classes.md"), rootscope_script::reference())
}
