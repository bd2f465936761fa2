//! TFile: opening, making and closing one.

use std::cell::RefCell;
use std::rc::Rc;

use rootscope_io::{ByteRange, Cursor, File, Key};
use rootscope_store::Compression;

use super::contents::{Disk, Shelf, USUAL_COMPRESSION, shelf_of};
use super::directory::{self, Directory};
use super::writing::{remember, settle};
use crate::library::*;
use crate::machine::Plain;

/// A file of the session or of the host, as it is now.
pub(in crate::library) async fn source_named(c: &mut Machine, name: &str) -> Result<Option<Rc<File>>> {
    settle(c)?;
    let Some(source) = c.open(name, true).await? else { return Ok(None) };
    Ok(Some(File::open(source).await.map_err(|error| Error::new(format!("{name} cannot be opened. {error}")))?.into()))
}

/// Makes `file` an open TFile.
fn install(c: &mut Machine, file: Ref, disk: Disk) -> Result<()> {
    let (name, title, top) = (disk.name.clone(), disk.title.clone(), disk.top.clone());
    let disk = Rc::new(RefCell::new(disk));
    remember(c, &disk);
    *c.native(file)? = Box::new(Directory { name, title, file, place: Some((disk, top)), ..Directory::default() });
    let files = collections::global_list(c, "Files")?;
    collections::push(c, files, file, "")
}

fn new_disk(name: &str, title: &str) -> Disk {
    Disk {
        name: name.into(),
        title: title.into(),
        option: "CREATE",
        compression: USUAL_COMPRESSION,
        top: Shelf::default(),
        size: 0,
        is_changed: true,
        is_private: false,
    }
}

/// The key of the top directory has the title. The header says where that is.
async fn title_of(source: &File) -> Option<String> {
    let len = source.source().size().min(1024) as u32;
    let head = source.source().read_one(ByteRange { start: 0, len }).await.ok().filter(|_| source.has_records())?;
    let begin = u32::from_be_bytes(*head.get(8..)?.first_chunk()?);
    Key::read(&mut Cursor::new(head.get(begin as usize..)?)).ok().map(|key| key.title)
}

async fn disk_of(name: &str, source: &Rc<File>) -> Result<Disk> {
    let (top, size) = (shelf_of(source, "").await?, source.source().size());
    Ok(Disk {
        option: "READ",
        top,
        size,
        is_changed: false,
        ..new_disk(name, &title_of(source).await.unwrap_or_default())
    })
}

/// A TFile for what has been opened already. The current directory stays.
pub(in crate::library) async fn of_source(c: &mut Machine, name: &str, source: &Rc<File>) -> Result<Ref> {
    let (disk, file) = (disk_of(name, source).await?, c.make("TFile", Plain)?);
    install(c, file, disk).map(|()| file)
}

/// The open file of a name, or else a new one for reading. The current directory stays.
pub(in crate::library) async fn open_aside(c: &mut Machine, name: &str) -> Result<Ref> {
    let files = collections::global_list(c, "Files")?;
    if let Some(open) = collections::find(c, files, name)? {
        return Ok(open);
    }
    let Some(source) = source_named(c, name).await? else { fail!("There is no file {name}") };
    of_source(c, name, &source).await
}

/// What is wrong with the file itself is no error of the macro, which is expected to test for it.
async fn open_disk(c: &mut Machine, name: &str, option: &str) -> Result<std::result::Result<Disk, String>> {
    settle(c)?;
    let exists = c.file_names(name).iter().any(|own| own == name.trim_start_matches("./"));
    let source = match &*option.trim().to_uppercase() {
        _ if name.is_empty() => return Ok(Err("file name is not specified".into())),
        "NEW" | "CREATE" if exists => return Ok(Err(format!("file {name} already exists"))),
        "UPDATE" if exists => c.read_file(name).await?.map(|bytes| Rc::new(bytes) as Rc<dyn rootscope_io::Source>),
        "NEW" | "CREATE" | "RECREATE" | "UPDATE" => return Ok(Ok(new_disk(name, ""))),
        "" | "R" | "READ" | "OLD" | "CACHEREAD" | "READ_WITHOUT_GLOBALREGISTRATION" => match c.open(name, true).await {
            Err(error) if !error.is_stop() => return Ok(Err(error.cause().into())),
            source => source?,
        },
        _ => fail!("A file has no option \"{option}\". Choose READ, NEW, RECREATE or UPDATE"),
    };
    let Some(source) = source else { return Ok(Err(format!("file {name} does not exist"))) };
    let source = match File::open(source).await {
        Ok(source) => Rc::new(source),
        Err(error) => return Ok(Err(format!("{name}: {error}"))),
    };
    source.notices().iter().for_each(|notice| c.warn(&format!("Warning in <TFile::Init>: {name}: {notice}")));
    let option = if option.trim().eq_ignore_ascii_case("update") { "UPDATE" } else { "READ" };
    Ok(Ok(Disk { option, ..disk_of(name, &source).await? }))
}

/// Takes the arguments of the constructor, and tells whether the file has opened.
async fn open(c: &mut Machine, file: Ref, is_private: bool) -> Result<bool> {
    let (name, option, title, compression) = (c.text(0)?, c.text(1)?, c.text(2)?, setting(c.int(3))?);
    let disk = if is_private { Ok(new_disk(&name, "")) } else { open_disk(c, &name, &option).await? };
    match disk {
        Ok(disk) => {
            let title = if disk.option == "CREATE" { title } else { disk.title };
            install(c, file, Disk { title, compression, is_private, ..disk })?;
            directory::enter(c, file).map(|()| true)
        }
        Err(cause) => {
            c.warn(&format!("Error in <TFile::TFile>: {cause}"));
            *c.native(file)? = Box::new(Directory { name, title, ..Directory::default() });
            Ok(false)
        }
    }
}

/// A negative setting asks for the usual one.
fn setting(number: i64) -> Result<u32> {
    let number = u32::try_from(number).unwrap_or(USUAL_COMPRESSION);
    Compression::from_setting(number)?;
    Ok(number)
}

/// Closes a file, or empties any other directory.
pub(super) fn close(c: &mut Machine, directory: Ref) -> Result<()> {
    directory::close(c, directory)?;
    if directory::file_of(c, directory) == directory {
        let files = collections::global_list(c, "Files")?;
        collections::remove(c, files, directory)?;
        let place = c.edit_at::<Directory>(directory)?.place.take();
        place.map_or(Ok(()), |(disk, _)| super::writing::offer(c, &disk))?;
    }
    Ok(())
}

/// Copies the file that the first argument names to the second. Gives 0, or -1 if there is none, or -2 if the other exists.
async fn copy(c: &mut Machine, may_replace: bool) -> Result<i32> {
    settle(c)?;
    let (from, to) = (c.text(0)?, c.text(1)?);
    if !may_replace && c.file_names(&to).contains(&to) {
        return Ok(-2);
    }
    Ok(c.read_file(&from).await?.map(|bytes| c.write_file(&to, bytes)).map_or(-1, |()| 0))
}

fn with_disk<T>(c: &Machine, work: impl FnOnce(&mut Disk) -> T) -> Result<T> {
    match &c.get::<Directory>()?.place {
        Some((disk, _)) => Ok(work(&mut disk.borrow_mut())),
        None => fail!("{} is applied to a file that is not open", c.called()),
    }
}

fn set_compression(c: &Machine, change: impl FnOnce(i64) -> i64) -> Result<()> {
    let new = setting(change(with_disk(c, |disk| disk.compression)?.into()))?;
    with_disk(c, |disk| disk.compression = new)
}

table! {
    /// A ROOT file. One that is read is a file that has been opened in the page, or a URL. One that is written is
    /// kept in memory, can be opened again by its name, and is offered for download.
    pub(super) FILE = "class TFile : TDirectoryFile";
    /// The option is READ, NEW, RECREATE or UPDATE.
    "TFile(const char* name, Option_t* option = \"\", const char* title = \"\", int compression = 101)"
        => async |c| open(c, c.this(), false).await.map(drop);
    "~TFile()" => |c| close(c, c.this());
    /// Null if the file cannot be opened.
    "static TFile* Open(const char* name, Option_t* option = \"\", const char* title = \"\", int compression = 101, int = 0)" => async |c| {
        let file = c.make("TFile", Directory::default())?;
        if open(c, file, false).await? { file } else { c.delete(file).map(|()| Ref::NULL)? }
    };
    /// The copy is offered for download.
    "static bool Cp(const char* from, const char* to, bool showProgress = true, int = 0)" => async |c| copy(c, true).await? == 0;
    "static TFile* CurrentFile() { return gFile; }";
    /// Does nothing: the browser has its own cache.
    "static bool SetCacheFileDir(const char* directory, bool = true, bool = false) { return true; }";
    "bool IsOpen() const" => |c| c.get::<Directory>()?.place.is_some();
    "bool IsZombie() const" => |c| c.get::<Directory>()?.file.is_null();
    "Option_t* GetOption() const" => |c| with_disk(c, |disk| disk.option);
    "long GetSize|GetEND|GetBytesWritten() const" => |c| settle(c).and_then(|()| with_disk(c, |disk| disk.size));
    "int GetCompressionSettings() const" => |c| with_disk(c, |disk| disk.compression);
    "int GetCompressionLevel() const { return GetCompressionSettings() % 100; }";
    "int GetCompressionAlgorithm() const { return GetCompressionSettings() / 100; }";
    /// A hundred times the algorithm, plus the level.
    "void SetCompressionSettings(int setting = 101)" => |c| set_compression(c, |_| c.int(0));
    "void SetCompressionLevel(int level = 1)" => |c| set_compression(c, |old| old / 100 * 100 + c.int(0).clamp(0, 99));
    "void SetCompressionAlgorithm(int algorithm = 0)" => |c| set_compression(c, |old| 100 * c.int(0) + old % 100);
    "void Print(Option_t* option = \"\") const {
        printf(\"TFile: name=%s, title=%s, option=%s\\n\", GetName(), GetTitle(), GetOption());
        TIter next(GetList());
        while (TObject* object = next()) object->Print(option);
    }";
}

table! {
    /// A file that is never offered, and that cannot be opened again.
    pub(super) MEMORY_FILE = "class TMemFile : TFile";
    "TMemFile(const char* name, Option_t* option = \"\", const char* title = \"\", int compression = 101)"
        => async |c| open(c, c.this(), true).await.map(drop);
}

table! {
    pub(super) COMPRESSION = "namespace ROOT";
    "struct RCompressionSetting {
        struct EDefaults { enum EValues { kUseGlobal = 0, kUseCompiledDefault = 101, kUseAnalysis = 404, kUseGeneralPurpose = 505, kUseSmallest = 207 }; };
        struct EAlgorithm { enum EValues { kUseGlobal = 0, kZLIB = 1, kLZMA = 2, kLZ4 = 4, kZSTD = 5 }; };
    };";
    "int CompressionSettings(int algorithm, int level) { return 100 * algorithm + level; }";
}

table! {
    pub(super) SYSTEM = "more TSystem";
    /// Gives 0, or -1 if there is no such file, or -2 if the other exists.
    "int CopyFile(const char* from, const char* to, bool mayReplace = false)" => async |c| copy(c, c.flag(2)).await;
}

table! {
    /// Only tells that the page itself is the browser.
    pub(super) BROWSER = "class TBrowser : TNamed";
    "TBrowser(const char* name = \"Browser\", const char* title = \"\")" => |c| {
        c.warn("Info in <TBrowser::TBrowser>: The files that are open can be browsed in the page's own list.");
        objects::Named { name: c.text(0)?, title: c.text(1)? }
    };
}
