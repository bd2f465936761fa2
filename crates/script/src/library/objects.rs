//! TObject and TNamed, and what any object can be asked.

use super::*;

pub(super) const TABLES: &[&Table] = &[&OBJECT, &NAMED];

#[derive(Debug, Clone, Default)]
pub(crate) struct Named {
    pub name: String,
    pub title: String,
}

impl Native for Named {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.title)
    }
}

/// An object's name, or that of its class if it has none.
pub(crate) fn name_of(c: &Machine, object: Ref) -> Result<String> {
    let name = c.native(object)?.name().cloned();
    name.map_or_else(|| Ok(c.class_of(object)?.to_string()), Ok)
}

pub(crate) fn title_of(c: &Machine, object: Ref) -> Result<String> {
    Ok(c.native(object)?.title().cloned().unwrap_or_default())
}

table! {
    /// The base of most of ROOT's classes.
    OBJECT = "class TObject";
    "TObject()" => |_| crate::machine::Plain;
    "virtual const char* GetName() const" => |c| name_of(c, c.this());
    "virtual const char* GetTitle() const" => |c| title_of(c, c.this());
    "const char* ClassName() const" => |c| c.class_of(c.this())?.to_string();
    "bool InheritsFrom(const char* name) const" => |c| c.inherits(c.this(), &c.text(0)?);
    /// Adds the object to the current pad.
    "virtual void Draw(Option_t* option = \"\")" => |c| graphics::append(c, c.this(), &c.text(0)?);
    "virtual TObject* Clone(const char* name = \"\") const" => |c| {
        let (copy, name) = (c.duplicate(c.this())?, c.text(0)?);
        if let Some(own) = c.native(copy)?.name().filter(|_| !name.is_empty()) { *own = name }
        copy
    };
    "virtual TObject* FindObject(const char* name) const { return nullptr; }";
    "virtual void Print(Option_t* option = \"\") const" => |c| {
        let (class, name, title) = (c.class_of(c.this())?, name_of(c, c.this())?, title_of(c, c.this())?);
        c.print(&format!("OBJ: {class}\t{name}\t{title}\n"))
    };
    "virtual void ls(Option_t* option = \"\") const { Print(option); }";
    "virtual void Clear(Option_t* option = \"\") {}";
}

table! {
    /// An object with a name and a title.
    NAMED = "class TNamed : TObject";
    "TNamed(const char* name = \"\", const char* title = \"\")" => |c| Named { name: c.text(0)?, title: c.text(1)? };
    "virtual void SetName(const char* name)" => |c| if let Some(name) = c.native(c.this())?.name() { *name = c.text(0)? };
    "virtual void SetTitle(const char* title = \"\")" => |c| if let Some(title) = c.native(c.this())?.title() { *title = c.text(0)? };
    "void SetNameTitle(const char* name, const char* title) { SetName(name); SetTitle(title); }";
}
