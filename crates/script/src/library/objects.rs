//! TObject and TNamed, and what any object can be asked.

use super::*;

pub(super) const TABLES: &[&Table] = &[&OBJECT, &NAMED, &CLASS, &BITS];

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

/// The one TClass of a class, by any of its names.
fn class_object(c: &mut Machine, name: &str) -> Result<Option<Ref>> {
    #[derive(Default)]
    struct Classes(Vec<(String, Ref)>);
    let Ok(name) = c.class_named(name).map(|class| c.program[class].name.to_string()) else { return Ok(None) };
    let classes = c.state::<Classes>();
    if let Some(&(_, known)) = classes.borrow().0.iter().find(|(own, known)| *own == name && c.is_alive(*known)) {
        return Ok(Some(known));
    }
    let made = c.make("TClass", Named { name: name.clone(), title: String::new() })?;
    classes.borrow_mut().0.push((name, made));
    Ok(Some(made))
}

table! {
    /// The base of most of ROOT's classes.
    OBJECT = "class TObject";
    "enum { kCanDelete = 1, kMustCleanup = 8, kCannotPick = 64, kNoContextMenu = 256 };";
    "TObject()" => |_| crate::machine::Plain;
    "virtual const char* GetName() const" => |c| name_of(c, c.this());
    "virtual const char* GetTitle() const" => |c| title_of(c, c.this());
    "const char* ClassName() const" => |c| c.class_of(c.this())?.to_string();
    "TClass* IsA() const { return TClass::GetClass(ClassName()); }";
    "bool InheritsFrom(const char* name) const" => |c| c.inherits(c.this(), &c.text(0)?);
    "bool InheritsFrom(const TClass* type) const { return InheritsFrom(type->GetName()); }";
    /// Adds the object to the current pad.
    "virtual void Draw(Option_t* option = \"\")" => |c| graphics::append(c, c.this(), &c.text(0)?);
    "virtual TObject* DrawClone(Option_t* option = \"\") const {
        TObject* copy = Clone();
        copy->SetBit(kCanDelete);
        copy->Draw(option);
        return copy;
    }";
    "virtual TObject* Clone(const char* name = \"\") const" => |c| {
        let (copy, name) = (c.duplicate(c.this())?, c.text(0)?);
        if let Some(own) = c.native(copy)?.name().filter(|_| !name.is_empty()) { *own = name }
        copy
    };
    "virtual TObject* FindObject(const char* name) const { return nullptr; }";
    "virtual void Print(Option_t* option = \"\") const {
        Printf(\"OBJ: %s\\t%s\\t%s\", ClassName(), GetName(), GetTitle());
    }";
    "virtual void ls(Option_t* option = \"\") const {
        Printf(\"OBJ: %s\\t%s\\t%s : 0 at: %p\", ClassName(), GetName(), GetTitle(), this);
    }";
    "virtual void Clear(Option_t* option = \"\") {}";
    "virtual void Delete(Option_t* option = \"\") { delete this; }";
    "virtual Option_t* GetOption() const { return \"\"; }";
    "virtual bool Notify() { return false; }";
    /// By name, unless a class overrides it.
    "virtual int Compare(const TObject* other) const { return strcmp(GetName(), other->GetName()); }";
    "virtual bool IsEqual(const TObject* other) const { return this == other; }";
    "virtual bool IsSortable() const { return InheritsFrom(\"TNamed\") || InheritsFrom(\"TObjString\"); }";
    "void SetBit(unsigned bits, bool is_set = true)" => |c| {
        let (own, bits) = (c.bits(c.this())?, c.int(0) as u32);
        c.set_bits(c.this(), if c.flag(1) { own | bits } else { own & !bits })
    };
    "void ResetBit(unsigned bits) { SetBit(bits, false); }";
    "bool TestBit(unsigned bits) const" => |c| c.bits(c.this())? & c.int(0) as u32 != 0;
    "unsigned GetUniqueID() const" => |c| c.unique_id(c.this(), None);
    "void SetUniqueID(unsigned id)" => |c| c.unique_id(c.this(), Some(c.int(0) as u32)).map(drop);
    "virtual bool IsZombie() const { return false; }";
    "void Info|Warning|Error|Fatal(const char* method, const char* format, ...) const" => |c| {
        strings::report(c, &format!("{}::", c.class_of(c.this())?))
    };
}

table! {
    /// An object with a name and a title.
    NAMED = "class TNamed : TObject";
    "TNamed(const char* name = \"\", const char* title = \"\")" => |c| Named { name: c.text(0)?, title: c.text(1)? };
    "virtual void SetName(const char* name)" => |c| {
        if let Some(name) = c.native(c.this())?.name() { *name = c.text(0)? }
    };
    "virtual void SetTitle(const char* title = \"\")" => |c| {
        if let Some(title) = c.native(c.this())?.title() { *title = c.text(0)? }
    };
    "void SetNameTitle(const char* name, const char* title) { SetName(name); SetTitle(title); }";
}

table! {
    /// What `IsA()` gives, and `Class()` of any class.
    CLASS = "class TClass : TNamed";
    "static TClass* GetClass(const char* name, bool loads = true)" => |c| class_object(c, &c.text(0)?);
    "bool InheritsFrom(const char* name) const" => |c| {
        let class = c.class_named(&name_of(c, c.this())?)?;
        c.program.derives_from(class, &c.text(0)?)
    };
    "bool InheritsFrom(const TClass* type) const { return InheritsFrom(type->GetName()); }";
    "void* New() const" => |c| {
        let class = c.class_named(&name_of(c, c.this())?)?;
        let ty = c.program.intern(crate::program::Kind::Class(class));
        c.new_value(ty)
    };
}

table! {
    BITS = "namespace";
    "enum EObjBits { kCanDelete = 1, kMustCleanup = 8, kCannotPick = 64, kNoContextMenu = 256 };";
}
