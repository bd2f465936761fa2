//! TChain: the trees of several files, one after the other.

use super::draft::Draft;
use super::outline::Part;
use super::tree::{State, Tree, aliases_of, parts, state_of};
use crate::library::*;

/// Splits `file.root/dir/tree` or `file.root?#tree`.
fn split(name: &str) -> (&str, &str) {
    let at_slash = || name.rfind(".root/").map(|at| (&name[..at + 5], &name[at + 6..]));
    name.split_once("?#").or_else(at_slash).filter(|(_, tree)| !tree.contains(".root")).unwrap_or((name, ""))
}

fn append(c: &Machine, chain: Ref, part: std::rc::Rc<Part>) -> Result<()> {
    let state = state_of(c, chain)?;
    let mut state = state.borrow_mut();
    if state.view.is_empty() {
        state.aliases.extend(aliases_of(&part));
    }
    state.view.push(part);
    state.draft = Draft::whole(state.view.clone()).into();
    Ok(())
}

/// As in ROOT, a file that lacks or has no such tree is told of and passed over.
async fn add_file(c: &mut Machine, chain: Ref, name: &str, path: &str) -> Result<bool> {
    let path = if path.is_empty() { objects::name_of(c, chain)? } else { path.into() };
    let Some(file) = files::source_named(c, name).await? else {
        c.warn(&format!("Error in <TFile::TFile>: file {name} does not exist"));
        return Ok(false);
    };
    let is_tree = |key: &rootscope_io::Key| {
        rootscope_model::Kind::of(&key.class_name, file.schema()) == rootscope_model::Kind::Tree
    };
    let Some(key) = file.key(&path).await.ok().filter(is_tree) else {
        c.warn(&format!("Error in <TChain::LoadTree>: Cannot find tree with name {path} in file {name}"));
        return Ok(false);
    };
    let part = Part::open(c, &file, &key, name).await?;
    append(c, chain, part)?;
    c.pause().await.map(|()| true)
}

async fn add(c: &mut Machine, chain: Ref, name: &str) -> Result<usize> {
    let ((pattern, path), mut added) = (split(name), 0);
    files::settle(c)?;
    let names = match pattern.contains(['*', '?']) && !pattern.contains("://") {
        true => c
            .file_names(pattern)
            .into_iter()
            .filter(|own| rootscope_save::matches(pattern.trim_start_matches("./"), own))
            .collect(),
        false => vec![pattern.into()],
    };
    for name in names {
        added += usize::from(add_file(c, chain, &name, path).await?);
    }
    Ok(added)
}

pub(super) fn current_tree(c: &mut Machine, tree: Ref) -> Result<Ref> {
    let own = c.get_at::<Tree>(tree)?;
    if own.is_local || !own.state.borrow().is_chain {
        return Ok(tree);
    }
    let (name, title, state) = (own.name.clone(), own.title.clone(), own.state.clone());
    let local = Tree { name, title, style: own.style, state, is_local: true, drawn: Default::default() };
    drop(own);
    c.part(tree, parts::CURRENT_TREE, "TTree", || local)
}

pub(super) async fn current_file(c: &mut Machine, tree: Ref) -> Result<Ref> {
    let state = state_of(c, tree)?;
    if !state.borrow().is_chain {
        return files::directory_of(c, tree).map(|directory| files::file_of(c, directory));
    }
    let (number, (known, file)) = (state.borrow().current_tree().0, state.borrow().open_file);
    if known == number && c.is_alive(file) {
        return Ok(file);
    }
    c.delete(file)?;
    let Some(part) = state.borrow().view.get(number).cloned() else { return Ok(Ref::NULL) };
    let file = files::of_source(c, &part.file_name, &part.file).await?;
    state.borrow_mut().open_file = (number, file);
    Ok(file)
}

fn list_files(c: &mut Machine) -> Result<Ref> {
    let (chain, view) = (c.this(), state_of(c, c.this())?.borrow().view.clone());
    let list = c.part(chain, parts::FILES, "TObjArray", collections::List::default)?;
    c.edit_at::<collections::List>(list)?.items.truncate(view.len());
    let known = c.get_at::<collections::List>(list)?.items.len();
    for part in &view[known..] {
        let element = c.make(
            "TChainElement",
            objects::Named { name: objects::name_of(c, chain)?, title: part.file_name.clone() },
        )?;
        c.attach(chain, parts::OTHER, element)?;
        collections::push(c, list, element, "")?;
    }
    Ok(list)
}

table! {
    /// The trees of one name in several files, as one tree. Each file is opened when it is added.
    pub(super) CHAIN = "class TChain : TTree";
    "static constexpr long kBigNumber = 9223372036854775807L;";
    "TChain(const char* tree = \"\", const char* title = \"\")" => |c| {
        Tree::new(c, &c.text(0)?, &c.text(1)?, State { is_chain: true, ..State::default() })
    };
    /// Gives how many files were added. The name may have `*` and `?`, and end in "/tree".
    "int Add(const char* files, long entries = 0)" => async |c| add(c, c.this(), &c.text(0)?).await;
    "int Add(TChain* other)" => |c| {
        let view = state_of(c, c.pointer(0))?.borrow().view.clone();
        view.iter().try_for_each(|part| append(c, c.this(), part.clone())).map(|()| view.len())
    };
    "int AddFile(const char* file, long entries = 0, const char* tree = \"\")" => async |c| {
        let (name, path) = (c.text(0)?, c.text(2)?);
        add_file(c, c.this(), split(&name).0, if path.is_empty() { split(&name).1 } else { &path }).await
    };
    "int GetNtrees() const" => |c| state_of(c, c.this())?.borrow().view.len();
    "TFile* GetFile() const { return GetCurrentFile(); }";
    /// Each has the file's name for its title.
    "TObjArray* GetListOfFiles() const" => |c| list_files(c);
    /// Writes its active branches into a file as one tree, and closes that unless the option is "keep".
    "long Merge(TFile* file, int basketSize, Option_t* option = \"\") {
        {
            TDirectory::TContext context(file);
            TTree* all = CloneTree();
            all->Write();
            delete all;
        }
        if (!TString(option).Contains(\"keep\")) delete file;
        return 1;
    }";
    "long Merge(const char* file, Option_t* option = \"\") { return Merge(TFile::Open(file, \"RECREATE\"), 0); }";
}

table! {
    /// A file of a chain.
    pub(super) ELEMENT = "class TChainElement : TNamed";
}
