//! Branches for a program's strings, vectors and own classes, and the streamer info of those classes. An object is
//! split into a branch for each member, as ROOT does by default.

use rootscope_columns::{Item, Shape};
use rootscope_io::{Document, NumberType, Numbers, Result, Value};

use super::TreeWriter;
use super::columns::{checksum, class_of_vector, spellings};
use super::declared::leafless;
use crate::{Writer, blank};

/// ROOT's checksums of its own classes.
const TOBJECT_CHECKSUM: u32 = 0x901b_c02d;
const STRING_CHECKSUM: u32 = 0x6e6f_1604;
const TSTRING_CHECKSUM: u32 = 0x0001_7419;
/// What is added to the type code of a number for a fixed array of them.
const FIXED_ARRAY: i32 = 20;

/// The type of a variable or a member.
#[derive(Debug, Clone, PartialEq)]
pub enum Variable {
    /// One, or an array with these dimensions.
    Numbers(NumberType, Vec<u32>),
    String,
    TString,
    /// A std::vector for each of the shape's levels.
    Vector(Shape),
    Object(Record),
    /// The fBits of a TObject.
    Bits,
    /// One of ROOT's classes that is stored whole, by its name.
    Whole(String),
}

/// A class of a program.
#[derive(Debug, Clone, PartialEq)]
pub struct Record {
    pub name: String,
    pub version: i32,
    pub bases: Vec<Record>,
    pub members: Vec<(String, Variable)>,
}

impl Record {
    pub fn tobject() -> Self {
        let members = vec![
            ("fUniqueID".into(), Variable::Numbers(NumberType::U32, Vec::new())),
            ("fBits".into(), Variable::Bits),
        ];
        Self { name: "TObject".into(), version: 1, bases: Vec::new(), members }
    }

    pub fn tnamed() -> Self {
        let members = ["fName", "fTitle"].map(|name| (name.into(), Variable::TString)).into();
        Self { name: "TNamed".into(), version: 1, bases: vec![Self::tobject()], members }
    }

    /// The list of TStreamerInfo objects for it and all that it holds.
    pub fn infos(&self) -> Document {
        let (mut document, mut infos) = (Document::default(), Vec::new());
        self.describe(&mut document, &mut infos);
        document.set_root(infos.into());
        document
    }

    fn is_tobject(&self) -> bool {
        self.name == "TObject"
    }

    /// A hash of the names of the class, its bases, its members and their types, and of the sizes of arrays.
    fn checksum(&self) -> u32 {
        if self.is_tobject() {
            return TOBJECT_CHECKSUM;
        }
        let mut terms = Vec::from_iter(self.name.bytes().map(u32::from));
        for base in &self.bases {
            terms.extend(base.name.bytes().map(u32::from).chain([base.checksum()]));
        }
        for (name, variable) in &self.members {
            terms.extend(name.bytes().chain(variable.type_name().into_bytes()).map(u32::from));
            terms.extend(variable.sizes());
        }
        checksum(terms)
    }

    /// Adds its TStreamerInfo to `infos`, after those that it needs.
    fn describe(&self, document: &mut Document, infos: &mut Vec<Value>) {
        if self.is_tobject() {
            return;
        }
        let mut elements = Vec::new();
        for base in &self.bases {
            base.describe(document, infos);
            let (code, version) = (base.code_as_base(), base.version);
            let sizes = Numbers::I32(vec![0, base.checksum() as i32, 0, 0, 0]);
            let members = [("fTypeName", "BASE".into()), ("fMaxIndex", sizes.into()), ("fBaseVersion", version.into())];
            let named = [("fName", Value::from(&*base.name)), ("fType", code.into())];
            elements.push(document.add("TStreamerBase", named.into_iter().chain(members).collect()));
        }
        for (name, variable) in &self.members {
            if let Variable::Object(inner) = variable {
                inner.describe(document, infos);
            }
            elements.push(variable.element(document, name));
        }
        let elements = document.add("TObjArray", vec![("arr", elements.into())]);
        let members = vec![
            ("fName", Value::from(&*self.name)),
            ("fCheckSum", u64::from(self.checksum()).into()),
            ("fClassVersion", self.version.into()),
            ("fElements", elements),
        ];
        infos.push(document.add("TStreamerInfo", members));
    }

    fn code_as_base(&self) -> i32 {
        match &*self.name {
            "TObject" => 66,
            "TNamed" => 67,
            _ => 0,
        }
    }

    fn derives_from_tobject(&self) -> bool {
        self.is_tobject() || self.bases.iter().any(Self::derives_from_tobject)
    }
}

fn code_of(number: NumberType) -> i32 {
    use NumberType::*;
    let codes = [(I8, 1), (I16, 2), (I32, 3), (F32, 5), (F64, 8), (U8, 11), (U16, 12), (U32, 13), (I64, 16), (U64, 17)];
    codes.into_iter().find(|(own, _)| *own == number).map_or(18, |(_, code)| code)
}

impl Variable {
    fn sizes(&self) -> &[u32] {
        if let Self::Numbers(_, sizes) = self { sizes } else { &[] }
    }

    fn len(&self) -> u64 {
        self.sizes().iter().fold(1, |all, &size| all.saturating_mul(size.into()))
    }

    pub fn type_name(&self) -> String {
        match self {
            Self::Numbers(number, _) => spellings(Item::Number(*number)).1.into(),
            Self::String => "string".into(),
            Self::TString => "TString".into(),
            Self::Vector(shape) => class_of_vector(shape),
            Self::Object(record) => record.name.clone(),
            Self::Bits => "unsigned int".into(),
            Self::Whole(class) => class.clone(),
        }
    }

    /// As a member. Streamer info has 500 where this gives 300.
    fn code(&self) -> i32 {
        match self {
            Self::Numbers(number, sizes) => code_of(*number) + if sizes.is_empty() { 0 } else { FIXED_ARRAY },
            Self::String | Self::Vector(_) => 300,
            Self::TString => 65,
            Self::Object(record) if !record.derives_from_tobject() => 62,
            Self::Object(_) | Self::Whole(_) => 61,
            Self::Bits => 15,
        }
    }

    fn element(&self, document: &mut Document, name: &str) -> Value {
        let (class, container) = match self {
            Self::String => ("TStreamerSTLstring", [365, 365]),
            Self::Vector(Shape { levels, item: Item::Number(number) }) if levels.len() == 1 => {
                ("TStreamerSTL", [1, code_of(*number)])
            }
            Self::Vector(_) => ("TStreamerSTL", [1, 61]),
            Self::TString => ("TStreamerString", [0; 2]),
            _ if self.code() == 61 => ("TStreamerObject", [0; 2]),
            _ if self.code() == 62 => ("TStreamerObjectAny", [0; 2]),
            _ => ("TStreamerBasicType", [0; 2]),
        };
        let sizes = Vec::from_iter((0..5).map(|at| self.sizes().get(at).copied().unwrap_or(0)));
        let width = if let Self::Numbers(number, _) = self { number.width() as u64 } else { 0 };
        let members = vec![
            ("fName", name.into()),
            ("fType", if self.code() == 300 { 500 } else { self.code() }.into()),
            ("fSize", width.saturating_mul(self.len()).into()),
            ("fArrayLength", if self.sizes().is_empty() { 0 } else { self.len() }.into()),
            ("fArrayDim", self.sizes().len().into()),
            ("fMaxIndex", Numbers::U32(sizes).into()),
            ("fTypeName", self.type_name().into()),
            ("fSTLtype", container[0].into()),
            ("fCtype", container[1].into()),
        ];
        document.add(class, members)
    }
}

/// What a TBranchElement says of itself.
struct Element<'a> {
    name: &'a str,
    /// The class that it is or is a member of, with its version and checksum.
    class: (&'a str, i32, u32),
    /// Its place among the class's elements; -1 for an object that is stored whole, and -2 for one that is split.
    id: i32,
    /// 1 for a base that is split, 2 for such a member, and -1 for a class with its own streamer.
    role: i32,
    code: i32,
}

impl TreeWriter {
    /// Adds the branches for a variable that is no number.
    pub fn add_variable(&mut self, writer: &mut Writer, name: &str, variable: &Variable) -> Result<()> {
        let class = variable.type_name();
        let (version, sum, id, role) = match variable {
            Variable::Object(record) => (record.version, record.checksum(), -2, 0),
            Variable::Vector(_) => (6, checksum(class.bytes().map(u32::from)), -1, 0),
            Variable::String => (2, STRING_CHECKSUM, -1, -1),
            Variable::TString => (2, TSTRING_CHECKSUM, -1, -1),
            _ => {
                let known = crate::known_classes().versions(&class).next();
                let Some(known) = known else { return crate::refuse(format!("A branch cannot hold a {class}")) };
                writer.infos.need(&class, None);
                (known.version as i32, known.checksum, -1, -1)
            }
        };
        let top = Element { name, class: (&class, version, sum), id, role, code: -1 };
        let top = self.add_element(None, &top, Some(variable))?;
        let Variable::Object(record) = variable else { return Ok(()) };
        writer.describe(record.infos().root());
        let prefix = if name.ends_with('.') { name } else { "" };
        self.split(writer, top, record, prefix, true)
    }

    /// Only the bases and members of the outermost class have branches that hold others.
    fn split(
        &mut self,
        writer: &mut Writer,
        parent: usize,
        record: &Record,
        prefix: &str,
        is_outermost: bool,
    ) -> Result<()> {
        let class = (&*record.name, record.version, record.checksum());
        for (id, base) in (0..).zip(&record.bases) {
            let (name, code) = (format!("{prefix}{}", base.name), base.code_as_base());
            let (holder, inner) = match is_outermost {
                true => (
                    self.add_element(Some(parent), &Element { name: &name, class, id, role: 1, code }, None)?,
                    if prefix.is_empty() { String::new() } else { format!("{name}.") },
                ),
                false => (parent, prefix.into()),
            };
            self.split(writer, holder, base, &inner, false)?;
        }
        for (id, (name, variable)) in (record.bases.len() as i32..).zip(&record.members) {
            let name = variable.sizes().iter().fold(format!("{prefix}{name}"), |name, size| format!("{name}[{size}]"));
            let element = Element { name: &name, class, id, role: 0, code: variable.code() };
            if let Variable::Whole(class) = variable {
                writer.infos.need(class, None);
            }
            let Variable::Object(inner) = variable else {
                self.add_element(Some(parent), &element, Some(variable))?;
                continue;
            };
            let holder = match is_outermost {
                true => self.add_element(Some(parent), &Element { role: 2, ..element }, None)?,
                false => parent,
            };
            self.split(writer, holder, inner, &format!("{name}."), false)?;
        }
        Ok(())
    }

    /// It has a leaf if it stands for a `variable`.
    fn add_element(&mut self, parent: Option<usize>, own: &Element, variable: Option<&Variable>) -> Result<usize> {
        let (branch, (class, version, sum)) = (leafless(&mut self.document, "TBranchElement")?, own.class);
        let number = if let Some(Variable::Numbers(number, _)) = variable { Some(*number) } else { None };
        let members: [(&str, Value); 9] = [
            ("fClassName", class.into()),
            ("fParentName", if parent.is_some() { class } else { "" }.into()),
            ("fClassVersion", version.into()),
            ("fCheckSum", u64::from(sum).into()),
            ("fID", own.id.into()),
            ("fType", own.role.into()),
            ("fStreamerType", own.code.into()),
            ("fEntryOffsetLen", if number.is_some() && own.code < FIXED_ARRAY { 0 } else { 1000 }.into()),
            ("fSplitLevel", if own.id == -2 { 99 } else { i32::from(variable.is_none()) * 98 }.into()),
        ];
        members.into_iter().for_each(|(member, value)| self.document.set(&branch, member, value));
        if let Some(variable) = variable {
            let leaf = blank(&mut self.document, "TLeafElement")?;
            let is_unsigned = matches!(own.code % FIXED_ARRAY, 11..=15 | 17) && own.code < 2 * FIXED_ARRAY;
            let members: [(&str, Value); 7] = [
                ("fName", own.name.split('[').next().unwrap_or_default().into()),
                ("fTitle", own.name.into()),
                ("fLen", variable.len().into()),
                ("fLenType", number.map_or(0, NumberType::width).into()),
                ("fIsUnsigned", is_unsigned.into()),
                ("fID", own.id.into()),
                ("fType", own.code.into()),
            ];
            members.into_iter().for_each(|(member, value)| self.document.set(&leaf, member, value));
            self.add_leaf(&branch, leaf);
        }
        Ok(self.add_branch(parent, branch, own.name, own.name))
    }
}
