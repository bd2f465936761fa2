//! TKey, and reading the object behind one.

use rootscope_model::Kind;

use super::contents::{Contents, Stored};
use super::directory::{Directory, child, split_cycle};
use super::{adopt_into, convert};
use crate::library::*;

/// The part of a directory that lists its keys.
const KEYS: u32 = 41;

struct Handle {
    stored: Stored,
    directory: Ref,
}

impl Native for Handle {
    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.stored.key.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.stored.key.title)
    }
}

fn handle(c: &mut Machine, directory: Ref, stored: Stored) -> Result<Ref> {
    let id = (stored.key.name.clone(), stored.key.cycle);
    let known = c.get_at::<Directory>(directory)?.keys.get(&id).copied().filter(|&known| c.is_alive(known));
    if let Some(known) = known {
        c.edit_at::<Handle>(known)?.stored = stored;
        return Ok(known);
    }
    let new = c.make("TKey", Handle { stored, directory })?;
    c.edit_at::<Directory>(directory)?.keys.insert(id, new);
    Ok(new)
}

pub(super) fn named(c: &mut Machine, directory: Ref, name: &str, cycle: i64) -> Result<Option<Ref>> {
    let (name, own_cycle) = split_cycle(name);
    let found = c.get_at::<Directory>(directory)?.find(name, own_cycle.or(u16::try_from(cycle).ok()));
    found.map(|stored| handle(c, directory, stored)).transpose()
}

pub(super) fn list(c: &mut Machine, directory: Ref) -> Result<Ref> {
    let all = c.get_at::<Directory>(directory)?.stored();
    let keys =
        all.into_iter().map(|stored| Ok((handle(c, directory, stored)?, String::new()))).collect::<Result<_>>()?;
    let list = collections::list_of(c, directory, KEYS)?;
    c.edit_at::<collections::List>(list)?.items = keys;
    Ok(list)
}

/// A new object of what a key has. Its directory owns it if it is of a class that ROOT's would.
pub(super) async fn read(c: &mut Machine, directory: Ref, Stored { key, contents }: Stored) -> Result<Ref> {
    let object = match contents {
        Contents::Object(object) => convert::revived(c, object.value.root(), rootscope_store::known_classes(), 0)?,
        Contents::Record(file, own, _) if Kind::of(&key.class_name, file.schema()) == Kind::Tree => {
            let file_name = objects::name_of(c, super::file_of(c, directory))?;
            trees::revive(c, &file, &own, &file_name).await?
        }
        Contents::Record(file, own, _) if !key.is_directory() => {
            let document = file.read(&own).await?;
            convert::revived(c, document.root(), file.schema(), 0)?
        }
        _ => return Ok(child(c, directory, &key.name).await?.unwrap_or_default()),
    };
    if ["TH1", "TTree", "TGraph2D", "TEventList", "TEntryList"].iter().any(|class| c.inherits(object, class)) {
        adopt_into(c, object, directory)?;
        graphics::force_style(c, object)?;
    }
    Ok(object)
}

/// The same for a type that is no TObject. Null if the key has another.
pub(super) async fn read_as(c: &mut Machine, Stored { key, contents }: Stored, ty: Type) -> Result<Ref> {
    let spelled = trees::variable_of(c, ty, true).map_or(c.spell(ty), |variable| variable.type_name());
    let plain = |name: &str| {
        name.replace("std::", "").replace("Long64_t", "long").replace("Ulong", "unsigned long").replace(' ', "")
    };
    match contents {
        _ if plain(&spelled) != plain(&key.class_name) => Ok(Ref::NULL),
        Contents::Object(object) => super::variables::revived(c, object.value.root(), ty),
        Contents::Record(file, own, _) => super::variables::revived(c, file.read(&own).await?.root(), ty),
        Contents::Directory(_) => Ok(Ref::NULL),
    }
}

table! {
    /// What a directory knows of an object in its file.
    pub(super) KEY = "class TKey : TNamed";
    "const char* GetClassName() const" => |c| c.get::<Handle>()?.stored.key.class_name.clone();
    "short GetCycle() const" => |c| c.get::<Handle>()?.stored.key.cycle;
    /// Its size in the file.
    "int GetNbytes() const" => |c| c.get::<Handle>()?.stored.key.record.len;
    /// The size of its object without compression.
    "int GetObjlen() const" => |c| c.get::<Handle>()?.stored.key.object_len;
    "int GetKeylen() const" => |c| c.get::<Handle>()?.stored.key.header_len;
    "bool IsFolder() const" => |c| c.get::<Handle>()?.stored.key.is_directory();
    "TDirectory* GetMotherDir() const" => |c| c.get::<Handle>()?.directory;
    "TFile* GetFile() const { return GetMotherDir()->GetFile(); }";
    "TObject* ReadObj()" => async |c| {
        let (directory, stored) = c.get::<Handle>().map(|own| (own.directory, own.stored.clone()))?;
        read(c, directory, stored).await
    };
    "template<class T> T* ReadObject() { return dynamic_cast<T*>(ReadObj()); }";
    "void Print(Option_t* option = \"\") const {
        printf(\"TKey Name = %s, Title = %s, Cycle = %d\\n\", GetName(), GetTitle(), GetCycle());
    }";
    "void ls(Option_t* option = \"\") const {
        printf(\"KEY: %s\\t%s;%d\\t%s\\n\", GetClassName(), GetName(), GetCycle(), GetTitle());
    }";
}
