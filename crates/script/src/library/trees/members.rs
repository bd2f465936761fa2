//! The class TTree, with its settings and what can be asked of it as a whole.

use super::tree::{State, Tree, construct, parts, span_of, state_of};
use super::{lists, source};
use crate::library::*;

fn destroy(c: &mut Machine) -> Result<()> {
    let Some(state) = c.get::<Tree>().ok().filter(|own| !own.is_local).map(|own| own.state.clone()) else {
        return Ok(());
    };
    let (arguments, (_, file)) = (state.borrow().arguments, state.borrow().open_file);
    c.free(arguments);
    c.delete(file)
}

fn set_alias(c: &Machine, name: String, formula: String) -> Result<bool> {
    let state = state_of(c, c.this())?;
    let aliases = &mut state.borrow_mut().aliases;
    match aliases.iter_mut().find(|(own, _)| *own == name) {
        _ if name.is_empty() || formula.is_empty() => return Ok(false),
        Some((_, own)) => *own = formula,
        None => aliases.push((name, formula)),
    }
    Ok(true)
}

fn list_aliases(c: &mut Machine) -> Result<Ref> {
    let (tree, aliases) = (c.this(), state_of(c, c.this())?.borrow().aliases.clone());
    let list = collections::list_of(c, tree, parts::ALIASES)?;
    for (name, title) in aliases.iter().cloned() {
        match collections::find(c, list, &name)? {
            Some(known) => c.edit_at::<objects::Named>(known)?.title = title,
            None => {
                let alias = c.make("TNamed", objects::Named { name, title })?;
                c.attach(tree, parts::OTHER, alias)?;
                collections::push(c, list, alias, "")?;
            }
        }
    }
    Ok(if aliases.is_empty() { Ref::NULL } else { list })
}

/// The lowest or the highest value of an expression.
async fn extreme(c: &mut Machine, expression: &str, is_highest: bool) -> Result<f64> {
    let (source, mut found) =
        (source::of(c, c.this(), &[expression]).await?, if is_highest { f64::MIN } else { f64::MAX });
    let keep = if is_highest { f64::max } else { f64::min };
    let take = |_: &mut Machine, rows: rootscope_query::Rows| {
        found = rows.values.concat().into_iter().fold(found, keep);
        Ok(())
    };
    source.rows(c, &[expression], &Default::default(), take).await.map(|()| found)
}

table! {
    /// Entries, each with a value for every branch. One that is filled stays in memory until it is written.
    pub(super) TREE = "class TTree : TNamed, TAttLine, TAttFill, TAttMarker";
    "static constexpr long kMaxEntries = 9223372036854775807L;";
    "TTree()" => |c| Tree::new(c, "", "", State::empty());
    "TTree(const char* name, const char* title, int split = 99)" => |c| construct(c, &c.text(0)?, &c.text(1)?);
    "TTree(const char* name, const char* title, int split, TDirectory* directory)"
        => |c| construct(c, &c.text(0)?, &c.text(1)?).and_then(|()| files::move_to(c, c.this(), c.pointer(3)));
    "~TTree()" => |c| destroy(c);
    "long GetEntries|GetEntriesFast() const" => |c| span_of(c, c.this()).map(|span| span.end - span.start);
    /// How many entries have a row that passes the cut.
    "long GetEntries(const char* cut)" => async |c| {
        let query = rootscope_query::Query { cut: c.text(0)?, ..Default::default() };
        let (source, mut count) = (source::of(c, c.this(), &[&query.cut]).await?, 0);
        source.passing(c, &query, |entries| { count += entries.len() as u64; Ok(()) }).await.map(|()| count)
    };
    "double GetMaximum(const char* expression)" => async |c| extreme(c, &c.text(0)?, true).await;
    "double GetMinimum(const char* expression)" => async |c| extreme(c, &c.text(0)?, false).await;
    /// Gives an expression a name that other expressions may use.
    "bool SetAlias(const char* name, const char* expression)" => |c| set_alias(c, c.text(0)?, c.text(1)?);
    "const char* GetAlias(const char* name) const" => |c| {
        let (state, name) = (state_of(c, c.this())?, c.text(0)?);
        let found = state.borrow().aliases.iter().find(|(own, _)| *own == name).map(|(_, own)| Value::from(own));
        found.unwrap_or(Ref::NULL.into())
    };
    "TList* GetListOfAliases() const" => |c| list_aliases(c);
    /// A factor on the weight of every row that is drawn. In a chain it holds for all trees.
    "void SetWeight(double weight = 1, Option_t* option = \"\")" => |c| state_of(c, c.this())?.borrow_mut().weight = Some(c.number(0));
    "double GetWeight() const" => |c| state_of(c, c.this()).map(|state| {
        let state = state.borrow();
        state.weight.or(state.draft.base.get(state.current_tree().0).map(|part| part.tree.weight)).unwrap_or(1.0)
    });
    /// Draw, Scan, CopyTree and Process then use only these entries. Null stands for all.
    "void SetEntryList(TEntryList* list, Option_t* option = \"\")" => |c| state_of(c, c.this())?.borrow_mut().list = c.pointer(0);
    "void SetEventList(TEventList* list)" => |c| state_of(c, c.this())?.borrow_mut().list = c.pointer(0);
    "TEntryList* GetEntryList()" => |c| Some(state_of(c, c.this())?.borrow().list).filter(|&list| c.inherits(list, "TEntryList"));
    "TEventList* GetEventList() const" => |c| Some(state_of(c, c.this())?.borrow().list).filter(|&list| c.inherits(list, "TEventList"));
    /// The entry at a place of the list that has been set, or -1.
    "long GetEntryNumber(long place) const" => |c| lists::entry_at(c, c.this(), c.int(0));
    "TDirectory* GetDirectory() const" => |c| files::directory_of(c, c.this());
    "void SetDirectory(TDirectory* directory)" => |c| files::move_to(c, c.this(), c.pointer(0));
    "TFile* GetCurrentFile() const" => async |c| super::chain::current_file(c, c.this()).await;
    /// Writes it into its own directory, in place of the latest cycle.
    "long AutoSave(Option_t* option = \"\")" => async |c| match files::directory_of(c, c.this())? {
        directory if files::file_of(c, directory).is_null() => 0,
        directory => files::write(c, directory, c.this(), "", true).await?,
    };
    "bool IsFolder() const { return true; }";
    /// Only tells where the viewer is.
    "void StartViewer()" => |c| c.warn("Info in <TTree::StartViewer>: To view a tree, open its file in the page and click it.");
    "long GetEstimate() const { return GetEntries(); }";
    /// Does nothing: baskets, caches and buffers are sized as they are needed.
    "void SetAutoSave|SetAutoFlush|SetCacheSize|SetCacheLearnEntries|SetMaxVirtualSize|SetEstimate|SetMakeClass|SetImplicitMT(long value = 0) {}";
    /// Does nothing, for the same reason.
    "void FlushBaskets|DropBaskets|OptimizeBaskets|StopCacheLearningPhase() {}";
    /// Does nothing, for the same reason.
    "void SetBasketSize|AddBranchToCache|DropBranchFromCache(const char* branches, int value = 0) {}";
    /// Does nothing: a file is never split.
    "static void SetMaxTreeSize(long bytes = 0) {}";
}
