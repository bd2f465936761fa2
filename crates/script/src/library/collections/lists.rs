//! TCollection and its kin, and TIter.

use super::*;

/// Of a TIter: the objects as they were when it began, and how many it has given.
#[derive(Clone)]
struct Cursor {
    items: Vec<(Ref, String)>,
    given: usize,
}

impl Native for Cursor {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }
}

/// `this`, after a list has dropped what was deleted. An array keeps gaps instead.
fn tidied(c: &Machine) -> Result<std::cell::RefMut<'_, List>> {
    let (is_array, mut list) = (c.inherits(c.this(), "TObjArray"), c.edit::<List>()?);
    if !is_array {
        list.items.retain(|(object, _)| c.is_alive(*object));
    }
    while list.items.last().is_some_and(|(object, _)| !c.is_alive(*object)) {
        list.items.pop();
    }
    Ok(list)
}

fn at(c: &Machine) -> Result<Option<Ref>> {
    let found = usize::try_from(c.int(0)).ok().and_then(|index| Some(tidied(c).ok()?.items.get(index)?.0));
    c.get::<List>().map(|_| found.filter(|&object| c.is_alive(object)))
}

fn insert(c: &Machine, index: usize, option: &str) -> Result<()> {
    c.class_of(c.pointer(0))?;
    let mut list = tidied(c)?;
    let index = index.min(list.items.len());
    list.items.insert(index, (c.pointer(0), option.into()));
    Ok(())
}

/// Puts an object, or null, in a place of an array, and gives what was there.
fn replace(c: &Machine, index: usize, object: Ref) -> Result<Option<Ref>> {
    let items = &mut c.edit::<List>()?.items;
    items.resize(items.len().max(room(&[index + 1, 4])? / 4), Default::default());
    Ok(Some(std::mem::replace(&mut items[index].0, object)).filter(|&old| c.is_alive(old)))
}

fn empty(c: &mut Machine, deletes: bool) -> Result<()> {
    let items = std::mem::take(&mut c.edit::<List>()?.items);
    items.into_iter().filter(|_| deletes).try_for_each(|(object, _)| c.delete(object))
}

fn permute(c: &Machine) -> Result<()> {
    let mut list = c.edit::<List>()?;
    list.items = c.vector(0)?.into_iter().filter_map(|index| list.items.get(index as usize).cloned()).collect();
    Ok(())
}

table! {
    /// Objects that are deleted leave it by themselves.
    pub(super) COLLECTION = "class TCollection : TObject";
    "TCollection()" => |_| List::default();
    "~TCollection()" => |c| {
        let deletes = c.get::<List>().is_ok_and(|list| list.is_owner);
        if deletes { empty(c, true)? }
    };
    "void SetName(const char* name)" => |c| c.edit::<List>()?.name = c.text(0)?;
    "const char* GetName() const" => |c| {
        let name = c.get::<List>()?.name.clone(); if name.is_empty() { c.class_of(c.this())?.to_string() } else { name }
    };
    "void SetOwner(bool owns = true)" => |c| c.edit::<List>()?.is_owner = c.flag(0);
    "bool IsOwner() const" => |c| c.get::<List>()?.is_owner;
    "int GetEntries() const" => |c| c.get::<List>()?.items.iter().filter(|(object, _)| c.is_alive(*object)).count();
    "int GetSize|GetEntriesFast() const" => |c| tidied(c)?.items.len();
    "int GetLast|LastIndex() const { return GetEntriesFast() - 1; }";
    "bool IsEmpty() const { return GetEntries() == 0; }";
    "void Add|AddLast(TObject* object, Option_t* option = \"\")" => |c| {
        c.class_of(c.pointer(0))?;
        push(c, c.this(), c.pointer(0), &c.text(1)?)?
    };
    "void AddFirst(TObject* object, Option_t* option = \"\")" => |c| insert(c, 0, &c.text(1)?);
    "void AddAt(TObject* object, int index)" => |c| insert(c, c.int(1).max(0) as usize, "");
    "void AddAfter(const TObject* other, TObject* object) { AddAt(object, IndexOf(other) + 1); }";
    "void AddBefore(const TObject* other, TObject* object) { AddAt(object, IndexOf(other)); }";
    "void AddAll(const TCollection* other) { for (TObject* each : *other) Add(each); }";
    "TObject* At|UncheckedAt(int index) const" => |c| at(c);
    "TObject* First() const { return At(0); }";
    "TObject* Last() const { return At(GetLast()); }";
    "TObject* After(const TObject* object) const { return Contains(object) ? At(IndexOf(object) + 1) : nullptr; }";
    "TObject* Before(const TObject* object) const { return At(IndexOf(object) - 1); }";
    "int IndexOf(const TObject* object) const" => |c| {
        tidied(c)?.items.iter().position(|(own, _)| *own == c.pointer(0)).map_or(-1, |index| index as i64)
    };
    "TObject* FindObject(const char* name) const" => |c| find(c, c.this(), &c.text(0)?);
    "TObject* FindObject(const TObject* object) const {
        for (TObject* each : *this) if (each->IsEqual(object)) return each;
        return nullptr;
    }";
    "TObject* operator()(const char* name) const { return FindObject(name); }";
    "bool Contains(const char* name) const { return FindObject(name); }";
    "bool Contains(const TObject* object) const { return FindObject(object); }";
    "virtual TObject* RemoveAt(int index)" => |c| {
        let found = at(c)?;
        if found.is_some() { c.edit::<List>()?.items.remove(c.int(0) as usize); }
        found
    };
    "TObject* Remove(TObject* object) { return RemoveAt(IndexOf(FindObject(object))); }";
    "void RemoveFirst() { RemoveAt(0); }";
    "void RemoveLast() { RemoveAt(GetLast()); }";
    "void Clear(Option_t* option = \"\")" => |c| {
        let deletes = c.get::<List>()?.is_owner && c.text(0)? != "nodelete";
        empty(c, deletes)
    };
    "void Delete(Option_t* option = \"\")" => |c| empty(c, true);
    "void __permute(const std::vector<int>& order)" => |c| permute(c);
    "void Sort(bool is_ascending = true) {
        std::vector<TObject*> all;
        std::vector<int> order;
        for (int i = 0, n = GetSize(); i < n; i++) { all.push_back(At(i)); if (all[i]) order.push_back(i); }
        std::sort(order.begin(), order.end(), [&](int a, int b) { return (is_ascending ? 1 : -1) * all[a]->Compare(all[b]) < 0; });
        __permute(order);
    }";
    "TObject* Clone(const char* name = \"\") const {
        auto copy = (TCollection*)TObject::Clone(name);
        copy->Clear();
        for (TObject* each : *this) copy->Add(each->Clone());
        return copy;
    }";
    "void Print(Option_t* option = \"\") const {
        Printf(\"Collection name='%s', class='%s', size=%d\", GetName(), ClassName(), GetSize());
        for (TObject* each : *this) { printf(\" \"); each->Print(option); }
    }";
    "void ls(Option_t* option = \"\") const {
        TObject::ls();
        for (TObject* each : *this) { printf(\" \"); each->ls(option); }
    }";
    "void Draw(Option_t* option = \"\") { for (TObject* each : *this) each->Draw(option); }";
    "TIter* MakeIterator(bool forwards = true) const { return new TIter(this, forwards); }";
    "TIter begin() const { TIter at(this); at.Next(); return at; }";
    "TIter end() const { return TIter(nullptr); }";
}

table! { pub(super) SEQUENCE = "class TSeqCollection : TCollection"; }

table! {
    pub(super) LIST = "class TList : TSeqCollection";
}

table! {
    /// These are plain lists here.
    pub(super) OTHER_LISTS = "class THashList|TOrdCollection|THashTable : TList";
    /// The sizes are not used.
    "Self(int capacity = 0, int rehash = 0) {}";
}

table! {
    /// An array that grows as it is needed, and may have gaps.
    pub(super) ARRAY = "class TObjArray : TSeqCollection";
    "TObjArray(int capacity = 0) {}";
    "void AddAt|AddAtAndExpand(TObject* object, int index)" => |c| replace(c, c.count(1)?, c.pointer(0)).map(drop);
    "TObject* RemoveAt(int index)" => |c| if at(c)?.is_some() { replace(c, c.count(0)?, Ref::NULL)? } else { None };
    "TObject* operator[](int index) const { return At(index); }";
    "void Compress()" => |c| c.edit::<List>()?.items.retain(|(object, _)| c.is_alive(*object));
    /// Does nothing, since the array grows by itself.
    "void Expand(int capacity) {}";
}

table! {
    /// An array that owns objects of one class, which are made by `new (array[i]) T(…)`.
    pub(super) CLONES = "class TClonesArray : TObjArray";
    "TClass* fClass;";
    "struct __Place {
        TClonesArray* array;
        int index;
        void __put(TObject* object) { delete array->At(index); array->AddAt(object, index); }
        operator TObject*() const { return array->At(index); }
        TObject* operator->() const { return *this; }
    };";
    "TClonesArray(const char* name, int capacity = 0) : fClass(TClass::GetClass(name)) {
        SetOwner();
        if (!fClass) __fail(Form(\"There is no class %s\", name));
    }";
    "TClonesArray(TClass* type, int capacity = 0) : fClass(type) { SetOwner(); }";
    /// Does nothing, since such an array is not written to a tree.
    "void BypassStreamer(bool bypasses = true) {}";
    "TClass* GetClass() const { return fClass; }";
    "__Place operator[](int index) { return {this, index}; }";
    "TObject* ConstructedAt(int index) { if (!At(index)) AddAt((TObject*)fClass->New(), index); return At(index); }";
}

table! {
    /// Goes through the objects that a collection had when it was made.
    pub(super) ITERATOR = "class TIter";
    "TIter(const TCollection* all, bool forwards = true)" => |c| {
        let mut items = c.pointer(0).non_null().map_or(Ok(Vec::new()), |list| items(c, list))?;
        if !c.flag(1) { items.reverse() }
        Cursor { items, given: 0 }
    };
    "TIter(const TIter* other) : TIter(*other) {}";
    "TObject* Next()" => |c| {
        let mut own = c.edit::<Cursor>()?;
        own.given += 1 + own.items.iter().skip(own.given).take_while(|(object, _)| !c.is_alive(*object)).count();
        own.items.get(own.given - 1).map(|item| item.0)
    };
    "TObject* operator()() { return Next(); }";
    "void Reset()" => |c| c.edit::<Cursor>()?.given = 0;
    "Option_t* GetOption() const" => |c| {
        c.get::<Cursor>().map(|own| own.items.get(own.given.wrapping_sub(1)).map(|item| item.1.clone()).unwrap_or_default())
    };
    "TObject* operator*() const" => |c| {
        c.get::<Cursor>().map(|own| own.items.get(own.given.wrapping_sub(1)).map(|item| item.0))
    };
    "TIter& operator++() { Next(); return *this; }";
    "bool operator==(const TIter& other) const { return **this == *other; }";
}

table! {
    /// Values by their keys. A loop over it gives the keys.
    pub(super) MAP = "class TMap : TCollection";
    "std::map<TObject*, TObject*> fValues;";
    "TMap(int capacity = 0) {}";
    "void Add(TObject* key, TObject* value) { TCollection::Add(key); fValues[key] = value; }";
    "TObject* GetValue(const char* name) const {
        TObject* key = FindObject(name);
        return key ? fValues[key] : nullptr;
    }";
    "TObject* GetValue(const TObject* like) const {
        TObject* key = FindObject(like);
        return key ? fValues[key] : nullptr;
    }";
    "TObject* operator()(const char* name) const { return GetValue(name); }";
}

table! {
    pub(super) GLOBALS = "namespace";
    "typedef TIter TIterator, TListIter, TObjArrayIter;";
    "const bool kIterForward = true, kIterBackward = false, kSortAscending = true, kSortDescending = false;";
}
