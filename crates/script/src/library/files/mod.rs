//! Files, directories and keys.

use super::*;

pub(super) const TABLES: &[&Table] = &[];

/// Puts a new histogram, tree or 2D graph into the current directory, unless `TH1::AddDirectory` says not to.
pub(crate) fn adopt(c: &mut Machine, object: Ref) -> Result<()> {
    Ok(())
}

/// As SetDirectory. A null directory only takes the object out of its own.
pub(crate) fn move_to(c: &mut Machine, object: Ref, directory: Ref) -> Result<()> {
    Ok(())
}

/// As GetDirectory.
pub(crate) fn directory_of(c: &mut Machine, object: Ref) -> Result<Ref> {
    Ok(Ref::NULL)
}

/// As `TH1::AddDirectory`, or with `None` no change. It gives the setting.
pub(crate) fn adopts_histograms(c: &mut Machine, setting: Option<bool>) -> bool {
    true
}

/// An object that is in the memory of the current directory, or of gROOT.
pub(crate) fn find(c: &mut Machine, name: &str) -> Result<Option<Ref>> {
    Ok(None)
}

/// The same, or else what the current directory has under that key.
pub(crate) async fn fetch(c: &mut Machine, name: &str) -> Result<Option<Ref>> {
    Ok(None)
}

/// An object in a file of the host. The file stays open, and the current directory does not change.
pub(crate) async fn fetch_from(c: &mut Machine, file: &str, path: &str) -> Result<Ref> {
    fail!("Files cannot be read")
}

/// The names that `fetch` would find without reading a directory, with their classes, for completion.
pub(crate) fn names(c: &mut Machine) -> Result<Vec<(String, String)>> {
    Ok(Vec::new())
}
