//! TFileMerger, which adds files up as hadd does.

use rootscope_columns::Sources;
use rootscope_save::{Item, Saving};

use super::{Scratch, source_named};
use crate::library::*;

#[derive(Default)]
struct Merger {
    inputs: Vec<String>,
    output: String,
}

impl Native for Merger {}

async fn merge(c: &mut Machine) -> Result<bool> {
    let (inputs, name) = c.get::<Merger>().map(|own| (own.inputs.clone(), own.output.clone()))?;
    if name.is_empty() || inputs.is_empty() {
        fail!("Merge needs an OutputFile, and a file from AddFile");
    }
    let (files, mut sources) = (Vec::from_iter((0..).zip(inputs)), Sources::default());
    for (number, name) in &files {
        let Some(file) = source_named(c, name).await? else { fail!("There is no file {name}") };
        sources = sources.with(*number, file.source().clone());
    }
    let (items, sink) =
        (vec![(String::new(), Item::Merged(files.iter().map(|own| own.0).collect()))], Scratch::default());
    let rootscope_store::Settings { time, seed, .. } = super::settings(c, &name, super::contents::USUAL_COMPRESSION)?;
    let saving = Saving { items, files, name: name.clone(), time, seed: seed as u32, ..Saving::default() };
    for notice in rootscope_save::save(&saving, &sources, &sink, &|_, _, _| {}).await? {
        c.warn(&format!("Warning in <TFileMerger::Merge>: {notice}"));
    }
    c.write_file(&name, sink.into_bytes());
    Ok(true)
}

table! {
    /// Adds up the histograms of several files, and joins their trees.
    pub(super) MERGER = "class TFileMerger : TObject";
    "TFileMerger(bool isLocal = true, bool inOneGo = true)" => |_| Merger::default();
    /// False if there is no such file.
    "bool AddFile(const char* name, bool showProgress = true)" => async |c| {
        let name = c.text(0)?;
        let exists = source_named(c, &name).await?.is_some();
        if exists { c.edit::<Merger>()?.inputs.push(name) } else { c.warn(&format!("Error in <TFileMerger::AddFile>: cannot open file {name}")) }
        exists
    };
    /// The file is always made anew.
    "bool OutputFile(const char* name, Option_t* option = \"RECREATE\")" => |c| match &*c.text(1)?.to_uppercase() {
        "RECREATE" | "CREATE" | "NEW" => { c.edit::<Merger>()?.output = c.text(0)?; true }
        other => fail!("OutputFile has no option \"{other}\""),
    };
    "bool Merge(bool = true)" => async |c| merge(c).await;
    "void Reset()" => |c| c.edit::<Merger>()?.inputs.clear();
}
