//! Streamer info: the layouts of classes, from the file itself or from the built-in dictionary.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::Type;
use crate::header::Header;
use crate::{Cursor, Decompressor, Document, Encoding, Error, Key, Node, Result};

/// A file that ROOT wrote with the streamer info of its common classes; `crates/fixtures/generate` makes it.
const DICTIONARY_FILE: &[u8] = include_bytes!("../../dictionary.root");

/// One version of one class.
#[derive(Debug)]
pub struct Class {
    pub name: Arc<str>,
    pub version: i64,
    pub checksum: u32,
    pub members: Vec<Member>,
}

/// A base class or a data member.
#[derive(Debug, Clone)]
pub struct Member {
    pub name: Arc<str>,
    /// The type as the class declares it.
    pub type_name: String,
    pub layout: Layout,
    /// The sizes of a fixed array; none for a single value.
    pub dimensions: Vec<usize>,
}

/// How a member is stored.
#[derive(Debug, Clone, PartialEq)]
pub enum Layout {
    /// A base class, with the version that member-wise storage implies.
    Base { version: i64 },
    /// A TObject base that its class chose not to store.
    Absent,
    /// Values one after the other.
    Inline(Type),
    /// Values behind a byte count and a version, as STL members are.
    Framed(Type),
    /// TObject's status bits, followed by a process number if the object is referenced.
    Bits,
    /// A `char*`, behind its 32-bit length.
    CharPointer,
    /// As many numbers as the member `counter` says, behind a byte that is 0 for a null pointer.
    CountedNumbers { encoding: Encoding, counter: String },
    /// As many objects as the member `counter` says, behind a byte count and a version.
    CountedObjects { item: Type, counter: String },
    /// Something with a type code that ROOT does not define.
    Unknown(i64),
}

/// The classes that a file describes.
#[derive(Debug, Clone, Default)]
pub struct Schema {
    classes: Arc<FxHashMap<Arc<str>, Vec<Class>>>,
    /// Reading streamer info itself needs no descriptions, and must not wait for the dictionary that it may be building.
    without_dictionary: bool,
}

impl Schema {
    pub(crate) fn from_record(record: &[u8]) -> Result<Self> {
        Self::infos(record).map(|infos| Self::of(infos.root()))
    }

    /// The list of TStreamerInfo objects in a file's record of them.
    pub fn infos(record: &[u8]) -> Result<Document> {
        let key = Key::read(&mut Cursor::new(record))?;
        let bootstrap = Self { without_dictionary: true, ..Self::default() };
        let document = super::read_contents(&key, key.contents(record, &mut Decompressor::default())?, &bootstrap)?;
        match document.objects().iter().find_map(|object| object.notice.as_ref()) {
            Some(notice) => Err(Error::malformed(notice)),
            None => Ok(document),
        }
    }

    /// The classes that a list of TStreamerInfo objects describes.
    pub fn of(infos: Node) -> Self {
        let mut classes = FxHashMap::<_, Vec<_>>::default();
        for info in infos.items().filter(|item| item.class() == "TStreamerInfo") {
            let class = Class {
                name: info.get("fName").text().into(),
                version: info.get("fClassVersion").int().unwrap_or(0),
                checksum: info.get("fCheckSum").int().unwrap_or(0) as u32,
                members: info.get("fElements").items().map(member).collect(),
            };
            classes.entry(class.name.clone()).or_default().push(class);
        }
        Self { classes: classes.into(), without_dictionary: false }
    }

    /// Every known version of a class: the file's first, then the dictionary's.
    pub fn versions<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Class> {
        let of = |schema: &'a Self| schema.classes.get(name).into_iter().flatten();
        // The dictionary is unpacked only when the file's own descriptions do not suffice.
        of(self).chain((!self.without_dictionary).then_some(()).into_iter().flat_map(move |()| of(dictionary())))
    }

    /// The classes that the file itself describes.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.classes.keys().map(|name| &**name)
    }

    pub fn by_version(&self, name: &str, version: i64) -> Option<&Class> {
        self.versions(name).find(|class| class.version == version)
    }

    pub fn by_checksum(&self, name: &str, checksum: u32) -> Option<&Class> {
        self.versions(name).find(|class| class.checksum == checksum)
    }

    /// Finds a class whose name is spelled in another way than in its streamer info, as happens with typedefs.
    pub(crate) fn by_checksum_alone(&self, checksum: u32) -> Option<&Class> {
        self.classes.values().flatten().find(|class| class.checksum == checksum)
    }

    /// The data members of a class and of its bases.
    pub fn members(&self, name: &str) -> Vec<Member> {
        let (mut members, mut lineage, mut next) = (Vec::new(), vec![name], 0);
        while let Some(&class) = lineage.get(next) {
            next += 1;
            for member in self.versions(class).take(1).flat_map(|class| &class.members) {
                match member.layout {
                    Layout::Base { .. } if !lineage.contains(&&*member.name) => lineage.push(&member.name),
                    Layout::Base { .. } | Layout::Absent => {}
                    // A TArray is read as its numbers alone.
                    _ if &*member.name == "fN" && super::handwritten::array_type(class).is_some() => {}
                    _ => members.push(member.clone()),
                }
            }
        }
        match Type::parse(name) {
            Type::Pair { name, first, second } if members.is_empty() => pair_members(&name, &first, &second),
            _ => members,
        }
    }

    /// Whether `name` is `base` or derives from it.
    pub fn inherits(&self, name: &str, base: &str) -> bool {
        let mut lineage = vec![name];
        let mut next = 0;
        while let Some(&class) = lineage.get(next) {
            if class == base {
                return true;
            }
            for member in self.versions(class).take(1).flat_map(|class| &class.members) {
                if matches!(member.layout, Layout::Base { .. }) && !lineage.contains(&&*member.name) {
                    lineage.push(&member.name);
                }
            }
            next += 1;
        }
        false
    }
}

/// Files often leave pairs undescribed, so those go by their type name.
pub(super) fn pair_members(name: &str, first: &Type, second: &Type) -> Vec<Member> {
    let member = |name: &str, kind: &Type, spelled_tstring: bool| {
        // As members, containers and std::string have a frame; TString has none.
        let framed = kind.is_container() || *kind == Type::Text && !spelled_tstring;
        let layout = if framed { Layout::Framed(kind.clone()) } else { Layout::Inline(kind.clone()) };
        Member { name: name.into(), type_name: String::new(), layout, dimensions: Vec::new() }
    };
    vec![
        member("first", first, name.starts_with("pair<TString,") || name.starts_with("pair<const TString,")),
        member("second", second, name.ends_with("TString>")),
    ]
}

fn dictionary() -> &'static Schema {
    static DICTIONARY: OnceLock<Schema> = OnceLock::new();
    DICTIONARY.get_or_init(|| {
        let info = Header::read(DICTIONARY_FILE).map(|header| header.streamer_info);
        let record = info.map(|info| &DICTIONARY_FILE[info.start as usize..info.end() as usize]);
        record.and_then(Schema::from_record).unwrap_or_default()
    })
}

/// Makes sense of a TStreamerElement.
fn member(element: Node) -> Member {
    let rank = element.get("fArrayDim").int().unwrap_or(0).clamp(0, 5) as usize;
    let mut dimensions: Vec<_> =
        element.get("fMaxIndex").floats().iter().take(rank).map(|&size| size as usize).collect();
    let length = element.get("fArrayLength").int().unwrap_or(0).max(0) as usize;
    if length == 0 {
        dimensions.clear();
    } else if dimensions.is_empty()
        || dimensions.iter().try_fold(1, |all: usize, &size| all.checked_mul(size)) != Some(length)
    {
        dimensions = vec![length];
    }
    let (name, type_name) = (element.get("fName").text().into(), element.get("fTypeName").text().into());
    Member { name, type_name, layout: layout(element), dimensions }
}

/// A type code is a basic code, plus 20 for a fixed array or 40 for a counted one; from 61 on it names a kind of object.
fn layout(element: Node) -> Layout {
    let code = element.get("fType").int().unwrap_or(-1);
    let type_name = element.get("fTypeName").text();
    let pointee = type_name.strip_suffix('*').unwrap_or(type_name);
    let counter = || element.get("fCountName").text().to_owned();
    // Old files give booleans the code of unsigned char.
    let basic = if code % 20 == 11 && matches!(pointee, "Bool_t" | "bool") { 18 } else { code % 20 };
    let encoding = Encoding::from_code(basic, element.get("fTitle").text());
    match (element.class(), code, encoding) {
        (_, -1, _) => Layout::Absent,
        ("TStreamerBase", ..) => Layout::Base { version: element.get("fBaseVersion").int().unwrap_or(-1) },
        ("TStreamerSTL" | "TStreamerSTLstring", ..) => Layout::Framed(container(element, pointee)),
        (_, 7, _) => Layout::CharPointer,
        (_, 15, _) => Layout::Bits,
        (_, 1..=39, Some(encoding)) => Layout::Inline(Type::Number(encoding)),
        (_, 41..=59, Some(encoding)) => Layout::CountedNumbers { encoding, counter: counter() },
        // 63 and 68 are pointers marked `//->`: never null, and stored like a plain member.
        (_, 61..=63 | 65..=68 | 81..=83 | 88, _) => Layout::Inline(Type::parse(pointee)),
        (_, 64 | 69 | 84 | 89, _) => Layout::Inline(Type::Pointer),
        (_, 85..=87 | 500, _) => Layout::Framed(Type::parse(type_name)),
        (_, 501 | 521, _) => Layout::CountedObjects { item: Type::parse(pointee), counter: counter() },
        _ => Layout::Unknown(code),
    }
}

/// The element's `fCtype` tells a container of enumerations or typedefs from one of classes.
fn container(element: Node, type_name: &str) -> Type {
    let item_encoding = element.get("fCtype").int().and_then(|code| Encoding::from_code(code, ""));
    match (Type::parse(type_name), item_encoding) {
        (Type::Sequence(item), Some(encoding)) if matches!(*item, Type::Class(_)) => {
            Type::Sequence(Type::Number(encoding).into())
        }
        (parsed, _) => parsed,
    }
}
