//! TDirectory: the objects in its memory, its keys, and paths through it.

use std::cell::RefCell;
use std::rc::Rc;

use rootscope_io::Key;
use rustc_hash::FxHashMap;

use super::contents::{Contents, Disk, Shelf, Stored, USUAL_COMPRESSION, shelf_of};
use super::{OBJECTS, held, key, listing, move_to, objects_in, writing};
use crate::library::*;

const DEEPEST: usize = 100;

#[derive(Default)]
pub(super) struct Directory {
    pub name: String,
    pub title: String,
    pub mother: Ref,
    pub depth: usize,
    /// The TFile, with what it holds and this directory's share of that. One that is closed or in memory has neither.
    pub file: Ref,
    pub place: Option<(Rc<RefCell<Disk>>, Shelf)>,
    /// The TKey objects that have been given out, by name and cycle.
    pub keys: FxHashMap<(String, u16), Ref>,
}

impl Native for Directory {
    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.title)
    }
}

impl Directory {
    pub fn stored(&self) -> Vec<Stored> {
        self.place.as_ref().map(|(_, shelf)| shelf.borrow().clone()).unwrap_or_default()
    }

    /// The latest cycle of a name that is not beyond `cycle`.
    pub fn find(&self, name: &str, cycle: Option<u16>) -> Option<Stored> {
        let shelf = self.place.as_ref()?.1.borrow();
        let named = shelf.iter().filter(|own| own.key.name == name && cycle.is_none_or(|most| own.key.cycle <= most));
        named.max_by_key(|own| own.key.cycle).cloned()
    }

    pub fn is_writable(&self) -> bool {
        self.place.as_ref().is_some_and(|(disk, _)| disk.borrow().option != "READ")
    }
}

/// gDirectory.
pub(in crate::library) fn current(c: &mut Machine) -> Result<Ref> {
    let directory = c.global("gDirectory")?;
    if c.is_alive(directory) { Ok(directory) } else { c.global("gROOT") }
}

pub(in crate::library) fn file_of(c: &Machine, directory: Ref) -> Ref {
    c.get_at::<Directory>(directory).map_or(Ref::NULL, |own| own.file)
}

pub(in crate::library) fn compression_of(c: &Machine, directory: Ref) -> u32 {
    let setting =
        c.get_at::<Directory>(directory).ok().and_then(|own| Some(own.place.as_ref()?.0.borrow().compression));
    setting.unwrap_or(USUAL_COMPRESSION)
}

pub(super) fn enter(c: &mut Machine, directory: Ref) -> Result<()> {
    c.set_global("gDirectory", directory)?;
    c.set_global("gFile", file_of(c, directory))
}

pub(super) fn path_of(c: &Machine, directory: Ref) -> Result<String> {
    let own = c.get_at::<Directory>(directory)?;
    Ok(match c.is_alive(own.mother) {
        true => format!("{}/{}", path_of(c, own.mother)?.trim_end_matches('/'), own.name),
        false => format!("{}:/", own.name),
    })
}

pub(super) fn split_cycle(name: &str) -> (&str, Option<u16>) {
    match name.rsplit_once(';') {
        Some((name, cycle)) if let Ok(cycle) = cycle.parse() => (name, Some(cycle)),
        Some((name, "*" | "")) => (name, None),
        _ => (name, None),
    }
}

fn make_child(c: &mut Machine, mother: Ref, name: &str, title: &str, shelf: Option<Shelf>) -> Result<Ref> {
    let (file, depth, disk) = c.get_at::<Directory>(mother).map(|own| (own.file, own.depth + 1, own.place.clone()))?;
    if depth > DEEPEST {
        fail!("Directories can nest at most {DEEPEST} deep");
    }
    let (name, title, place) = (name.into(), title.into(), disk.map(|(disk, _)| disk).zip(shelf));
    let class = if place.is_some() { "TDirectoryFile" } else { "TDirectory" };
    let child = c.make(class, Directory { name, title, mother, depth, file, place, ..Directory::default() })?;
    move_to(c, child, mother).map(|()| child)
}

/// The directory of this name within another.
pub(super) async fn child(c: &mut Machine, mother: Ref, name: &str) -> Result<Option<Ref>> {
    if let Some(known) = held(c, mother, name)?.filter(|&known| c.inherits(known, "TDirectory")) {
        return Ok(Some(known));
    }
    let found = c.get_at::<Directory>(mother)?.find(name, None).filter(|stored| stored.key.is_directory());
    let Some(Stored { key, contents }) = found else { return Ok(None) };
    let shelf = match contents {
        Contents::Record(file, _, path) => shelf_of(&file, &path).await?,
        Contents::Directory(shelf) => shelf,
        Contents::Object(_) => return Ok(None),
    };
    if let Some((_, above)) = &c.get_at::<Directory>(mother)?.place {
        let mut above = above.borrow_mut();
        above.iter_mut().filter(|own| own.key == key).for_each(|own| own.contents = Contents::Directory(shelf.clone()));
    }
    make_child(c, mother, name, &key.title, Some(shelf)).map(Some)
}

/// Follows a path such as `a/b`, `../a`, `/a` or `file.root:/a`.
async fn walk(c: &mut Machine, mut directory: Ref, mut path: &str) -> Result<Option<Ref>> {
    if let Some((top, rest)) = path.rsplit_once(":/").or_else(|| Some((path.strip_suffix(':')?, ""))) {
        let (files, home) = (collections::global_list(c, "Files")?, c.global("gROOT")?);
        let found = collections::find(c, files, top)?.or((objects::name_of(c, home)? == top).then_some(home));
        let Some(found) = found else { return Ok(None) };
        (directory, path) = (found, rest);
    } else if path.starts_with('/') {
        directory = file_of(c, directory).non_null().map_or_else(|| c.global("gROOT"), Ok)?;
    }
    for name in path.split('/').filter(|name| !matches!(*name, "" | ".")) {
        let next = match name {
            ".." => c.get_at::<Directory>(directory)?.mother.non_null(),
            _ => child(c, directory, split_cycle(name).0).await?,
        };
        let Some(next) = next else { return Ok(None) };
        directory = next;
    }
    Ok(Some(directory))
}

/// As Get.
pub(in crate::library) async fn get(c: &mut Machine, mut directory: Ref, path: &str) -> Result<Option<Ref>> {
    let (mut name, cycle) = split_cycle(path);
    // A name may itself hold slashes.
    if let Some(at) = name.rfind('/')
        && c.get_at::<Directory>(directory)?.find(name, cycle).is_none()
    {
        let Some(inner) = walk(c, directory, &name[..=at]).await? else { return held(c, directory, name) };
        (directory, name) = (inner, &name[at + 1..]);
        if name.is_empty() {
            return Ok(Some(directory));
        }
    }
    if let Some(known) = held(c, directory, name)?.filter(|_| cycle.is_none()) {
        return Ok(Some(known));
    }
    let found = c.get_at::<Directory>(directory)?.find(name, cycle);
    match found.filter(|found| cycle.is_none_or(|cycle| cycle == found.key.cycle)) {
        Some(stored) => key::read(c, directory, stored).await.map(Some),
        None => Ok(None),
    }
}

/// The name of a type that derives from TObject.
fn tobject_class(c: &mut Machine, ty: Type) -> Option<String> {
    let class = c.shape(ty).ok().and(c.program.class_id(ty))?;
    c.program.derives_from(class, "TObject").then(|| c.program[class].name.to_string())
}

/// Null if the object is of another type.
async fn get_as(c: &mut Machine, directory: Ref, path: &str, ty: Type) -> Result<Ref> {
    if let Some(class) = tobject_class(c, ty) {
        return Ok(get(c, directory, path).await?.filter(|&found| c.inherits(found, &class)).unwrap_or_default());
    }
    let (above, name) = path.split_at(path.rfind('/').map_or(0, |at| at + 1));
    let (Some(directory), (name, cycle)) = (walk(c, directory, above).await?, split_cycle(name)) else {
        return Ok(Ref::NULL);
    };
    let Some(stored) = c.get_at::<Directory>(directory)?.find(name, cycle) else { return Ok(Ref::NULL) };
    key::read_as(c, stored, ty).await
}

async fn change_to(c: &mut Machine, directory: Ref, path: &str) -> Result<bool> {
    let found = walk(c, directory, path).await?;
    match found {
        Some(found) => enter(c, found)?,
        None => c.warn(&format!("Error in <{}::cd>: Unknown directory {path}", c.class_of(directory)?)),
    }
    Ok(found.is_some())
}

async fn make(c: &mut Machine, mut directory: Ref, path: &str, title: &str, may_exist: bool) -> Result<Ref> {
    let (names, class) = (Vec::from_iter(path.split('/').filter(|name| !name.is_empty())), c.class_of(directory)?);
    for (at, name) in names.iter().enumerate() {
        let is_last = at + 1 == names.len();
        if let Some(known) = child(c, directory, name).await?.filter(|_| may_exist || !is_last) {
            directory = known;
            continue;
        }
        let (is_stored, is_taken, is_writable) = c
            .get_at::<Directory>(directory)
            .map(|own| (own.place.is_some(), own.find(name, None).is_some(), own.is_writable()))?;
        if is_taken || held(c, directory, name)?.is_some_and(|own| c.inherits(own, "TDirectory")) {
            c.warn(&format!("Error in <{class}::mkdir>: An object with name {name} exists already"));
            return Ok(Ref::NULL);
        }
        let (title, shelf) = (if title.is_empty() { name } else { title }, is_stored.then(Shelf::default));
        if let Some(shelf) = shelf.clone().filter(|_| is_writable) {
            let (name, title, class_name) = ((*name).into(), title.into(), "TDirectoryFile".into());
            let key = Key { name, title, class_name, ..Key::default() };
            writing::add(c, directory, Stored { key, contents: Contents::Directory(shelf) }, false)?;
        }
        directory = make_child(c, directory, name, title, shelf)?;
    }
    Ok(if names.is_empty() { Ref::NULL } else { directory })
}

/// Deletes the objects and keys that it has given out.
pub(super) fn empty(c: &mut Machine, directory: Ref) -> Result<()> {
    let keys = c.edit_at::<Directory>(directory).map(|mut own| std::mem::take(&mut own.keys)).unwrap_or_default();
    // The last ones go first, so that each is at the end of the list when it leaves.
    for object in objects_in(c, directory)?.into_iter().rev().chain(keys.into_values()) {
        move_to(c, object, Ref::NULL)?;
        c.delete(object)?;
    }
    Ok(())
}

pub(super) fn close(c: &mut Machine, directory: Ref) -> Result<()> {
    empty(c, directory)?;
    if c.global("gDirectory")? == directory {
        let home = c.global("gROOT")?;
        enter(c, home)?;
    }
    Ok(())
}

/// As Delete: `h` is in memory, `h;2` a key, `h;*` both with all cycles; names may have wildcards.
fn delete(c: &mut Machine, directory: Ref, pattern: &str) -> Result<()> {
    let (name, cycle) = split_cycle(pattern);
    let fits = |own: &str| name.is_empty() || name == "T*" || rootscope_save::matches(name, own);
    for object in objects_in(c, directory)?.into_iter().filter(|_| cycle.is_none()) {
        let is_spared = name == "*" && c.inherits(object, "TDirectory");
        if c.is_alive(object) && !is_spared && fits(&objects::name_of(c, object)?) {
            move_to(c, object, Ref::NULL)?;
            c.delete(object)?;
        }
    }
    let own = c.get_at::<Directory>(directory)?;
    if let Some((disk, shelf)) = own.place.as_ref().filter(|_| pattern.contains(';') && own.is_writable()) {
        let goes = |key: &Key| {
            fits(&key.name) && cycle.is_none_or(|cycle| cycle == key.cycle) && !(name == "*" && key.is_directory())
        };
        shelf.borrow_mut().retain(|stored| !goes(&stored.key));
        disk.borrow_mut().is_changed = true;
    }
    Ok(())
}

fn purge(own: &Directory, kept: usize) {
    if let Some((disk, shelf)) = own.place.as_ref().filter(|_| own.is_writable()) {
        let all = shelf.take();
        let latest = all.chunk_by(|a, b| a.key.name == b.key.name).flat_map(|cycles| cycles.iter().take(kept.max(1)));
        shelf.replace(latest.cloned().collect());
        disk.borrow_mut().is_changed = true;
    }
}

table! {
    /// A list of objects in memory and, in a file, of keys. It owns its histograms and trees.
    pub(super) DIRECTORY = "class TDirectory : TNamed";
    "TDirectory(int __root)" => |_| Directory { name: "Rint".into(), title: "The ROOT of EVERYTHING".into(), ..Directory::default() };
    "~TDirectory()" => |c| close(c, c.this());
    /// Makes it, or the directory at a path from it, the current one.
    "bool cd(const char* path = nullptr)" => async |c| change_to(c, c.this(), &c.text(0)?).await;
    "static bool Cd(const char* path) { return gDirectory->cd(path); }";
    "static TDirectory* CurrentDirectory() { return gDirectory; }";
    "TDirectory* mkdir(const char* path, const char* title = \"\", bool mayExist = false)"
        => async |c| make(c, c.this(), &c.text(0)?, &c.text(1)?, c.flag(2)).await;
    "void rmdir(const char* name)" => |c| delete(c, c.this(), &format!("{};*", c.text(0)?));
    "TDirectory* GetDirectory(const char* path, bool printError = false)" => async |c| walk(c, c.this(), &c.text(0)?).await;
    /// An object in memory, or else the one behind a key, by a path such as "dir/name;2". Null if there is none.
    "TObject* Get(const char* path)" => async |c| get(c, c.this(), &c.text(0)?).await;
    /// Null too if the object is of another class.
    "template<class T> T* Get(const char* path) { T* object = nullptr; GetObject(path, object); return object; }";
    /// It may also be a string, a vector or an object of the macro's own class.
    "template<class T> void GetObject(const char* path, T*& object) { __get(path, &object); }";
    "void __get(const char* path, void* result)" => async |c| {
        let ty = c.program.pointee(c.type_of(1)).and_then(|pointer| c.program.pointee(pointer)).unwrap_or(Type::VOID);
        let found = get_as(c, c.this(), &c.text(0)?, ty).await?;
        c.store(c.pointer(1), found.0)
    };
    "TObject* FindObject(const char* name) const" => |c| held(c, c.this(), &c.text(0)?);
    /// Searches the directories within it too.
    "TObject* FindObjectAny(const char* name) {
        if (TObject* own = Get(name)) return own;
        TIter next(GetListOfKeys());
        while (TKey* key = (TKey*)next())
            if (key->IsFolder()) if (TObject* inner = GetDirectory(key->GetName())->FindObjectAny(name)) return inner;
        return nullptr;
    }";
    "TKey* GetKey|FindKey(const char* name, short cycle = 9999)" => |c| key::named(c, c.this(), &c.text(0)?, c.int(1));
    "TList* GetListOfKeys() const" => |c| key::list(c, c.this());
    "int GetNkeys() const" => |c| c.get::<Directory>()?.stored().len();
    /// The objects in memory.
    "TList* GetList() const" => |c| collections::list_of(c, c.this(), OBJECTS);
    "void Add|Append(TObject* object, bool replace = false)" => |c| {
        let name = objects::name_of(c, c.pointer(0))?;
        if let Some(old) = held(c, c.this(), &name)?.filter(|_| c.flag(1)) { move_to(c, old, Ref::NULL)? }
        move_to(c, c.pointer(0), c.this())
    };
    "TObject* Remove(TObject* object)" => |c| match super::directory_of(c, c.pointer(0))? == c.this() {
        true => move_to(c, c.pointer(0), Ref::NULL).map(|()| c.pointer(0))?,
        false => Ref::NULL,
    };
    /// "h" deletes from memory, "h;2" a key, and "h;*" both. A name may have wildcards.
    "void Delete(const char* pattern = \"\")" => |c| delete(c, c.this(), &c.text(0)?);
    "void DeleteAll|Clear(Option_t* option = \"\")" => |c| delete(c, c.this(), "*");
    /// Deletes all but the latest cycles of each name.
    "void Purge(short kept = 1)" => |c| purge(&*c.get::<Directory>()?, c.count(0)?);
    "void ReadAll(Option_t* option = \"\") { TIter next(GetListOfKeys()); while (TObject* key = next()) Get(key->GetName()); }";
    /// Deletes the objects that it owns. A file that was written is offered for download.
    "void Close(Option_t* option = \"\")" => |c| super::file::close(c, c.this());
    "TFile* GetFile() const" => |c| file_of(c, c.this());
    "TDirectory* GetMotherDir() const" => |c| c.get::<Directory>()?.mother;
    "const char* GetPath|GetPathStatic() const" => |c| path_of(c, c.this());
    "void pwd() const" => |c| c.print(&(path_of(c, c.this())? + "\n"));
    /// "-m" lists only what is in memory, and "-d" only keys. A name with wildcards may follow.
    "void ls(Option_t* option = \"\") const" => |c| listing::list(c, c.this(), &c.text(0)?);
    "bool IsFolder() const { return true; }";
    "bool IsWritable() const" => |c| c.get::<Directory>()?.is_writable();
    /// Also takes a string, a vector or an object of the macro's own class. The option may be "Overwrite".
    "int WriteTObject|WriteObject(void* object, const char* name = nullptr, Option_t* option = \"\", int = 0)" => async |c| {
        let option = c.text(2)?.to_lowercase();
        let replaces = option.contains("overwrite") || option.contains("writedelete");
        match c.program.pointee(c.type_of(0)).filter(|&ty| tobject_class(c, ty).is_none()) {
            Some(ty) => writing::write_as(c, c.this(), (c.pointer(0), Some(ty)), &c.text(1)?, replaces).await,
            None => writing::write(c, c.this(), c.pointer(0), &c.text(1)?, replaces).await,
        }
    };
    /// Does nothing: a file's index is made whenever the file is offered.
    "void SaveSelf|Flush|WriteKeys|ReadKeys(bool force = false) {}";
}

table! {
    /// A directory in a file.
    pub(super) DIRECTORY_FILE = "class TDirectoryFile : TDirectory";
}

table! {
    /// Makes a directory the current one until its scope ends. Write it as TDirectory::TContext.
    pub(super) CONTEXT = "more TDirectory";
    "class TContext {
        TDirectory* before;
    public:
        TContext() { before = gDirectory; }
        TContext(TDirectory* next) { before = gDirectory; __enter(next); }
        TContext(TDirectory* previous, TDirectory* next) { before = previous; __enter(next); }
        ~TContext() { __enter(before); }
    };";
    "static void __enter(TDirectory* directory)" => |c| {
        let directory = if c.is_alive(c.pointer(0)) { c.pointer(0) } else { c.global("gROOT")? };
        enter(c, directory)
    };
}
