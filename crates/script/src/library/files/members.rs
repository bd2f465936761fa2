//! The class TDirectory.

use rootscope_io::Key;

use super::contents::{Contents, Shelf, Stored};
use super::directory::{
    Directory, child, close, enter, file_of, get, get_as, make_child, path_of, split_cycle, tobject_class, walk,
};
use super::{OBJECTS, held, key, listing, move_to, objects_in, writing};
use crate::library::*;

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
        let (title, shelf) = (
            if !title.is_empty() {
                title
            } else if is_last {
                path
            } else {
                name
            },
            is_stored.then(Shelf::default),
        );
        if let Some(shelf) = shelf.clone().filter(|_| is_writable) {
            let (name, title, class_name) = ((*name).into(), title.into(), "TDirectoryFile".into());
            let key = Key { name, title, class_name, ..Key::default() };
            writing::add(c, directory, Stored { key, contents: Contents::Directory(shelf) }, false)?;
        }
        directory = make_child(c, directory, name, title, shelf)?;
    }
    Ok(if names.is_empty() { Ref::NULL } else { directory })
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
