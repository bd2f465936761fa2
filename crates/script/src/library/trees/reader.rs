//! TTreeReader. Its values and arrays are C++ templates, each with a variable that is read when it is first used.

use std::cell::RefCell;
use std::rc::Rc;

use super::binding::{Binding, Origin};
use super::cursor::{self, Cursor, Which};
use super::layout::Fault;
use super::tree::{layout_of, span_of, state_of, view_of};
use super::{entries, friends, lists};
use crate::library::*;

/// The values of TTreeReader::EEntryStatus.
const VALID: i32 = 0;
const NOT_LOADED: i32 = 1;
const NO_TREE: i32 = 2;
const BEYOND_END: i32 = 7;

#[derive(Default)]
struct Reader {
    tree: Ref,
    list: Option<Rc<Vec<u64>>>,
    /// The current entry, or with a list, the place in that.
    place: Option<u64>,
    /// That entry, as the chain counts.
    entry: Option<u64>,
    end: Option<u64>,
    status: i32,
    slots: Vec<Slot>,
}

impl Native for Reader {}

struct Slot {
    binding: Binding,
    /// Once its branch has been found: the cursor for it alone, and the friend that has it if the tree does not.
    source: Option<(Rc<RefCell<Cursor>>, Option<usize>)>,
    /// The entry that its variable has.
    entry: Option<u64>,
}

fn set_tree(c: &mut Machine, tree: Ref, list: Ref) -> Result<()> {
    let list = list.non_null().filter(|_| !tree.is_null()).map(|list| lists::entries_in(c, list, tree)).transpose()?;
    let mut reader = c.edit::<Reader>()?;
    let mut slots = std::mem::take(&mut reader.slots);
    slots.iter_mut().for_each(|slot| (slot.source, slot.entry) = (None, None));
    *reader =
        Reader { tree, list, status: if tree.is_null() { NO_TREE } else { NOT_LOADED }, slots, ..Reader::default() };
    Ok(())
}

fn len(c: &Machine) -> Result<u64> {
    let reader = c.get::<Reader>()?;
    match &reader.list {
        Some(list) => Ok(list.len() as u64),
        None if reader.tree.is_null() => Ok(0),
        None => span_of(c, reader.tree).map(|span| span.end - span.start),
    }
}

/// Finds the branch of a value. Unlike in ROOT, a wrong name or type ends the macro, and not only its loop.
async fn find_source(c: &mut Machine, tree: Ref, at: usize) -> Result<()> {
    let binding = c.get::<Reader>()?.slots[at].binding.clone();
    let friends = friends::of(c, tree).await?.into_iter().enumerate().map(|(at, (alias, own))| (Some(at), alias, own));
    for (friend, alias, own) in [(None, String::new(), tree)].into_iter().chain(friends) {
        let name = binding.name.strip_prefix(&format!("{alias}.")).unwrap_or(&binding.name).into();
        let (binding, part, mut cursor) =
            (Binding { name, ..binding.clone() }, layout_of(c, own).await?, Cursor::default());
        match binding.links(c, &part) {
            Err(Fault::Unknown) => continue,
            other => drop(other.map_err(|fault| fault.about(&binding.name))?),
        }
        cursor.change(|bindings, _| bindings.push(binding));
        c.edit::<Reader>()?.slots[at].source = Some((Rc::new(cursor.into()), friend));
        return Ok(());
    }
    Err(Fault::Unknown.about(&binding.name))
}

async fn go_to(c: &mut Machine, place: u64) -> Result<i32> {
    let (tree, end, count) = c.get::<Reader>().map(|own| (own.tree, own.end, own.slots.len()))?;
    let is_within = !tree.is_null() && place < len(c)?.min(end.unwrap_or(u64::MAX));
    let mut entry = None;
    if is_within {
        for at in 0..count {
            if c.get::<Reader>()?.slots[at].source.is_none() {
                Box::pin(find_source(c, tree, at)).await?;
            }
        }
        let listed = c.get::<Reader>()?.list.as_ref().map_or(place, |list| list[place as usize]);
        entry = entries::go_to(c, tree, &state_of(c, tree)?, listed as i64).await?;
    }
    let mut reader = c.edit::<Reader>()?;
    (reader.place, reader.entry) = (Some(place), entry);
    reader.status = if entry.is_some() {
        VALID
    } else if tree.is_null() {
        NO_TREE
    } else {
        BEYOND_END
    };
    Ok(reader.status)
}

/// Has the variable of a value hold the current entry.
async fn fetch(c: &mut Machine, at: usize, address: Ref) -> Result<()> {
    let (mut tree, entry, has_source) = {
        let reader = c.get::<Reader>()?;
        let Some(slot) = reader.slots.get(at) else { fail!("This value does not belong to its TTreeReader") };
        let Some(entry) = reader.entry else {
            fail!("{} is read, but its TTreeReader has no current entry. Call Next first", slot.binding.name)
        };
        if slot.entry == Some(entry) && slot.binding.address == address {
            return Ok(());
        }
        (reader.tree, entry, slot.source.is_some() && slot.binding.address == address)
    };
    if !has_source {
        c.edit::<Reader>()?.slots[at].binding.address = address;
        Box::pin(find_source(c, tree, at)).await?;
    }
    let (Some((cursor, friend)), mut own) = (c.get::<Reader>()?.slots[at].source.clone(), entry) else { return Ok(()) };
    if let Some(friend) = friend {
        let Some((friend, Some(found))) = friends::entry_of(c, tree, friend, entry).await? else {
            fail!(
                "The friend that has {} has no entry for the entry {entry}",
                c.get::<Reader>()?.slots[at].binding.name
            )
        };
        (tree, own) = (friend, found);
    }
    if cursor.borrow().read(c, own, Which::All)?.is_none() {
        let load = async {
            let view = view_of(c, tree).await?;
            cursor::load(c, &cursor, &view, (own, Which::All), false).await
        };
        Box::pin(load).await?;
        cursor.borrow().read(c, own, Which::All)?;
    }
    c.edit::<Reader>()?.slots[at].entry = Some(entry);
    Ok(())
}

table! {
    /// Goes through the entries of a tree or a chain. Only the values that are used are read.
    pub(super) READER = "class TTreeReader : TObject";
    "enum EEntryStatus { kEntryValid = 0, kEntryNotLoaded, kEntryNoTree, kEntryNotFound, kEntryChainSetupError,
        kEntryChainFileError, kEntryDictionaryError, kEntryBeyondEnd, kEntryBadReader };";
    "TTreeReader()" => |_| Reader { status: NO_TREE, ..Reader::default() };
    "TTreeReader(TTree* tree, TEntryList* list = nullptr) : TTreeReader() { SetTree(tree, list); }";
    "TTreeReader(const char* name, TDirectory* directory = nullptr, TEntryList* list = nullptr) : TTreeReader() {
        SetTree(name, directory, list);
    }";
    "void SetTree(TTree* tree, TEntryList* list = nullptr)" => |c| set_tree(c, c.pointer(0), c.pointer(1));
    "void SetTree(const char* name, TDirectory* directory = nullptr, TEntryList* list = nullptr) {
        TTree* tree = (directory ? directory : gDirectory)->Get<TTree>(name);
        if (!tree) fprintf(stderr, \"Error in <TTreeReader::TTreeReader>: No tree called %s was found in the selected file.\\n\", name);
        SetTree(tree, list);
    }";
    "TTree* GetTree() const" => |c| c.get::<Reader>()?.tree;
    "bool IsInvalid() const { return !GetTree(); }";
    "bool IsChain() const { return GetTree() && GetTree()->InheritsFrom(\"TChain\"); }";
    /// Moves on, and tells whether there is such an entry.
    "bool Next()" => async |c| {
        let next = c.get::<Reader>()?.place.map_or(0, |place| place.saturating_add(1));
        go_to(c, next).await? == VALID
    };
    "EEntryStatus SetEntry(long entry)" => async |c| go_to(c, c.int(0) as u64).await;
    /// The entry counts within the current tree of a chain.
    "EEntryStatus SetLocalEntry(long entry) { return SetEntry(GetTree() ? GetTree()->GetChainEntryNumber(entry) : entry); }";
    /// Next then starts at `begin`, and stops before `end` unless that is no greater.
    "EEntryStatus SetEntriesRange(long begin, long end)" => |c| {
        let (begin, end, len, mut reader) = (c.int(0).max(0) as u64, c.int(1), len(c)?, c.edit::<Reader>()?);
        (reader.place, reader.entry, reader.end) = (begin.checked_sub(1), None, u64::try_from(end).ok().filter(|&end| end > begin));
        if begin < len || begin == 0 { VALID } else { BEYOND_END }
    };
    "void Restart()" => |c| c.edit::<Reader>().map(|mut own| (own.place, own.entry, own.status) = (None, None, NOT_LOADED));
    "long GetCurrentEntry() const" => |c| c.get::<Reader>()?.place.map_or(-1, |place| place as i64);
    "EEntryStatus GetEntryStatus() const" => |c| c.get::<Reader>()?.status;
    "long GetEntries(bool force = false)" => |c| len(c);
    "struct Iterator_t {
        TTreeReader* reader;
        bool isValid;
        long operator*() const { return reader->GetCurrentEntry(); }
        Iterator_t& operator++() { isValid = reader->Next(); return *this; }
        bool operator!=(const Iterator_t& other) const { return isValid != other.isValid; }
    };";
    "Iterator_t begin() { Restart(); return Iterator_t{this, Next()}; }";
    "Iterator_t end() { return Iterator_t{this, false}; }";
    "int __add(const char* name, void* variable)" => |c| {
        let (binding, mut reader) = (Binding::of_argument(c, &c.text(0)?, 1, Origin::Reader), c.edit::<Reader>()?);
        room(&[reader.slots.len(), 1000])?;
        reader.slots.push(Slot { binding, source: None, entry: None });
        reader.slots.len() - 1
    };
    "void __fetch(int slot, void* variable)" => async |c| fetch(c, c.int(0) as usize, c.pointer(1)).await;
}

table! {
    pub(super) VALUES = "namespace";
    /// The value that a branch has in the current entry of a TTreeReader.
    "template<class T> class TTreeReaderValue {
        T __value;
        TTreeReader* __reader;
        int __slot;
    public:
        TTreeReaderValue(TTreeReader& reader, const char* branch) : __value() { __reader = &reader; __slot = reader.__add(branch, &__value); }
        T* Get() { __reader->__fetch(__slot, &__value); return &__value; }
        T& operator*() { __reader->__fetch(__slot, &__value); return __value; }
        T* operator->() { return Get(); }
        bool IsValid() const { return __reader->GetEntryStatus() == TTreeReader::kEntryValid; }
        int GetSetupStatus() const { return IsValid() ? 0 : -7; }
    };";
    /// The elements that an array or a vector has in the current entry of a TTreeReader.
    "template<class T> class TTreeReaderArray {
        std::vector<T> __values;
        TTreeReader* __reader;
        int __slot;
        std::vector<T>& __all() { __reader->__fetch(__slot, &__values); return __values; }
    public:
        TTreeReaderArray(TTreeReader& reader, const char* branch) { __reader = &reader; __slot = reader.__add(branch, &__values); }
        size_t GetSize() { return __all().size(); }
        size_t size() { return __all().size(); }
        bool IsEmpty() { return __all().empty(); }
        bool empty() { return __all().empty(); }
        T& At(size_t index) { return __all().at(index); }
        T& operator[](size_t index) { return __all().at(index); }
        T* begin() { return __all().data(); }
        T* end() { return __all().data() + __values.size(); }
        bool IsValid() const { return __reader->GetEntryStatus() == TTreeReader::kEntryValid; }
        int GetSetupStatus() const { return IsValid() ? 0 : -7; }
    };";
}
