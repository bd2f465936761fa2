//! Between the objects of a macro and the members that ROOT stores of them.

use rootscope_io::{Document, Node, Schema, Value as Member};
use rootscope_model::Drawable;

use super::variables::{self, Described};
use crate::library::*;

/// Collections may hold each other.
const DEEPEST: usize = 32;
/// What a TParameter may hold, as files and as macros spell it.
const PARAMETERS: [(&str, &str); 5] =
    [("double", "double"), ("float", "float"), ("int", "int"), ("Long64_t", "long"), ("bool", "bool")];

/// A class of the library that is a few numbers, which `Native::numbers(0)` gives.
pub(in crate::library) struct Wrapper {
    /// Where ROOT's class has each.
    pub members: &'static [&'static str],
}

pub(in crate::library) fn wrapper(class: &str) -> Option<Wrapper> {
    let members: &[_] = match class {
        "TVector2" => &["fX", "fY"],
        "TVector3" => &["fX", "fY", "fZ"],
        "TLorentzVector" => &["fP.fX", "fP.fY", "fP.fZ", "fE"],
        _ => return None,
    };
    Some(Wrapper { members })
}

/// Calls a method that takes nothing.
fn ask(c: &mut Machine, object: Ref, method: &str) -> Result<Value> {
    c.hurry(async |c| c.call_method(object, method, &[]).await)
}

fn ask_text(c: &mut Machine, object: Ref, method: &str) -> Result<String> {
    let text = ask(c, object, method)?.pointer();
    c.text_at(text)
}

/// Calls one of the functions of [`GLOBALS`].
fn build(c: &mut Machine, function: &str, arguments: &[Value]) -> Result<Ref> {
    let Some(found) = c.function_named(function, arguments.len()) else { fail!("The library lacks {function}") };
    Ok(c.invoke(found, arguments)?.pointer())
}

/// The type of a name, if the macro has declared a class of it.
pub(super) fn own_class(c: &mut Machine, name: &str) -> Option<Type> {
    let class = c.class_named(name).ok()?;
    let ty = c.program.intern(crate::program::Kind::Class(class));
    matches!(c.shape(ty), Ok(Shape::Record(..))).then_some(ty)
}

pub(super) fn describe(c: &mut Machine, object: Ref) -> Result<Described> {
    let mut value = Document::default();
    let root = members_of(c, object, &mut value, 0)?;
    value.set_root(root);
    Ok(Described { class: value.root().class().into(), value, infos: Document::default() })
}

pub(super) fn members_of(c: &mut Machine, object: Ref, document: &mut Document, depth: usize) -> Result<Member> {
    let (class, name, title) = (c.class_of(object)?, objects::name_of(c, object)?, objects::title_of(c, object)?);
    let named = vec![("fName", Member::from(&*name)), ("fTitle", title.into())];
    Ok(match &*class {
        _ if depth > DEEPEST => fail!("A collection that holds itself cannot be written"),
        "TNamed" | "TCut" => document.add(&class, named),
        // The title is only for the key.
        "TObjString" => {
            let text = ask_text(c, object, "GetName")?;
            document.add(&class, vec![("fString", text.into()), ("fTitle", "Collectable string class".into())])
        }
        "TEventList" | "TEntryList" => trees::describe_list(c, object, document)?,
        "TList" | "THashList" | "TObjArray" => {
            let (mut items, mut options) = (Vec::new(), Vec::new());
            for (item, option) in collections::items(c, object)? {
                items.push(members_of(c, item, document, depth + 1)?);
                options.push(Member::from(option));
            }
            document.add(&class, vec![("name", name.into()), ("arr", items.into()), ("opt", options.into())])
        }
        "TVectorD" | "TVectorT<double>" | "TMatrixD" | "TMatrixT<double>" => matrix_members(c, object, document)?,
        _ if let Some(held) = class.strip_prefix("TParameter<").and_then(|rest| rest.strip_suffix('>'))
            && let Some((stored, _)) = PARAMETERS.iter().find(|(_, own)| *own == held) =>
        {
            let value = match ask(c, object, "GetVal")? {
                Value::Int(whole) => Member::Int(whole),
                other => other.number().into(),
            };
            document.add(&format!("TParameter<{stored}>"), vec![("fName", name.into()), ("fVal", value)])
        }
        _ if let Some(Wrapper { members }) = wrapper(&class) => {
            let numbers = c.native(object)?.numbers(0).map(|own| own.to_vec()).unwrap_or_default();
            let names = members.iter().map(|member| member.trim_start_matches("fP."));
            let mut own = Vec::from_iter(names.zip(numbers.into_iter().map(Member::from)));
            if members.len() == 4 {
                let space = document.add("TVector3", own.drain(..own.len().min(3)).collect());
                own.insert(0, ("fP", space));
            }
            document.add(&class, own)
        }
        _ => drawn_members(c, object, document)?,
    })
}

fn matrix_members(c: &mut Machine, object: Ref, document: &mut Document) -> Result<Member> {
    let is_vector = c.class_of(object)?.starts_with("TVector");
    let getters: &[_] = match is_vector {
        true => &[("fNrows", "GetNrows"), ("fRowLwb", "GetLwb")],
        false => &[("fNrows", "GetNrows"), ("fNcols", "GetNcols"), ("fRowLwb", "GetRowLwb"), ("fColLwb", "GetColLwb")],
    };
    let mut members = Vec::new();
    for (member, getter) in getters {
        members.push((*member, Member::Int(ask(c, object, getter)?.number() as i64)));
    }
    let (count, first) = (ask(c, object, "GetNoElements")?.number() as usize, ask(c, object, "GetMatrixArray")?);
    members.push(("fElements", c.read_numbers(first.pointer(), Number::Double, count)?.into()));
    if !is_vector {
        members.extend([("fNelems", count.into()), ("fTol", f64::EPSILON.into())]);
    }
    Ok(document.add(if is_vector { "TVectorT<double>" } else { "TMatrixT<double>" }, members))
}

fn drawn_members(c: &mut Machine, object: Ref, document: &mut Document) -> Result<Member> {
    let (class, name) = (c.class_of(object)?, objects::name_of(c, object)?);
    let Some(portrait) = c.portrait(object)? else { fail!("A {class} cannot be written to a file") };
    let (made, notices) = rootscope_save::document_of(&name, &portrait)?;
    notices.iter().for_each(|notice| c.warn(&format!("Warning in <{class}::Write>: {notice}")));
    let (root, made_class) = (document.graft(made.root()), made.root().class());
    let is_of_other_numbers = class.len() == 4 && made_class.get(..3) == class.get(..3) && class.starts_with("TH");
    let root = if is_of_other_numbers || &*class == "TCutG" {
        let own = document.node(&root).object().map(|own| own.members.clone()).unwrap_or_default();
        let recast = document.add(&class, own.iter().map(|(name, value)| (&**name, value.clone())).collect());
        // A box of statistics points back to its histogram.
        for item in Vec::from_iter(document.node(&recast).get("fFunctions").items().map(|item| item.value().clone())) {
            if !document.node(&item).get("fParent").is_null() {
                document.set(&item, "fParent", recast.clone());
            }
        }
        recast
    } else if made_class == &*class {
        root
    } else if c.inherits(object, made_class) || made_class == "TCanvas" && c.inherits(object, "TPad") {
        c.warn(&format!("Warning in <{class}::Write>: {name} is written as a {made_class}."));
        root
    } else {
        fail!("A {class} cannot be written to a file")
    };
    for (member, getter) in [("fVarX", "GetVarX"), ("fVarY", "GetVarY")].into_iter().filter(|_| &*class == "TCutG") {
        document.set(&root, member, ask_text(c, object, getter)?);
    }
    Ok(root)
}

/// A new object of one that was read.
pub(super) fn revived(c: &mut Machine, node: Node, schema: &Schema, depth: usize) -> Result<Ref> {
    let (class, text) = (node.class(), |member| node.get(member).text().to_owned());
    let int = |member| Value::Int(node.get(member).int().unwrap_or(0));
    if let Some(notice) = node.notice().or((depth > DEEPEST).then_some("it holds itself")) {
        fail!("A stored {class} cannot be read: {notice}");
    }
    match class {
        "TNamed" | "TCut" => c.make(class, objects::Named { name: text("fName"), title: text("fTitle") }),
        "TObjString" => build(c, "__stored_string", &[text("fString").into()]),
        "TEventList" | "TEntryList" => trees::revive_list(c, node),
        "TList" | "THashList" | "TObjArray" => {
            let items = node.items().filter(|item| !item.is_null()).map(|item| revived(c, item, schema, depth + 1));
            let items = items.collect::<Result<Vec<_>>>()?;
            items.iter().try_for_each(|&item| super::move_to(c, item, Ref::NULL))?;
            let list = collections::make(c, class, items)?;
            c.edit_at::<collections::List>(list)?.name = text("name");
            Ok(list)
        }
        "TVectorT<double>" | "TMatrixT<double>" | "TMatrixTSym<double>" => {
            let elements = c.new_numbers(&node.get("fElements").floats())?;
            let function = match class {
                "TVectorT<double>" => "__stored_vector",
                "TMatrixT<double>" => "__stored_matrix",
                _ => "__stored_symmetric",
            };
            let made =
                build(c, function, &[int("fRowLwb"), int("fNrows"), int("fColLwb"), int("fNcols"), elements.into()]);
            c.free(elements);
            made
        }
        _ if let Some((_, own)) = PARAMETERS.iter().find(|(stored, _)| class == format!("TParameter<{stored}>")) => {
            let value = if matches!(*own, "double" | "float") {
                node.get("fVal").float().unwrap_or(0.0).into()
            } else {
                int("fVal")
            };
            build(c, &format!("__stored_{own}"), &[text("fName").into(), value])
        }
        _ if wrapper(class).is_some() || own_class(c, class).is_some() => {
            let id = c.class_named(class)?;
            let ty = c.program.intern(crate::program::Kind::Class(id));
            variables::revived(c, node, ty)
        }
        _ => {
            let object = match Drawable::from_root(node, schema) {
                Ok(object) if c.has_class(class) && class != "TEfficiency" => revive(c, class, object)?,
                Err(error @ rootscope_model::Error::Invalid { .. }) => return Err(error.into()),
                _ => fail!("A macro cannot use a stored {class}"),
            };
            for (member, setter) in
                [("fVarX", "SetVarX"), ("fVarY", "SetVarY")].into_iter().filter(|_| class == "TCutG")
            {
                c.hurry(async |c| c.call_method(object, setter, &[text(member).into()]).await)?;
            }
            Ok(object)
        }
    }
}

table! {
    pub(super) GLOBALS = "namespace";
    /// The current directory, which new histograms and trees belong to.
    "TDirectory* gDirectory = gROOT;";
    /// The file of the current directory.
    "TFile* gFile = nullptr;";
    /// A number with a name, to be written to a file.
    "template<class T> class TParameter : public TNamed {
        T value;
    public:
        TParameter() : value() {}
        TParameter(const char* name, T value) : TNamed(name, \"\"), value(value) {}
        T GetVal() const { return value; }
        void SetVal(T next) { value = next; }
        void Print(Option_t* option = \"\") const { std::cout << ClassName() << \"\\t\" << GetName() << \" = \" << value << std::endl; }
    };";
    "TObject* __stored_double(const char* name, double value) { return new TParameter<double>(name, value); }";
    "TObject* __stored_float(const char* name, float value) { return new TParameter<float>(name, value); }";
    "TObject* __stored_int(const char* name, int value) { return new TParameter<int>(name, value); }";
    "TObject* __stored_long(const char* name, long value) { return new TParameter<long>(name, value); }";
    "TObject* __stored_bool(const char* name, bool value) { return new TParameter<bool>(name, value); }";
    "TObject* __stored_string(const char* text) { return new TObjString(text); }";
    "TObject* __stored_vector(int row, int rows, int, int, double* all) { return new TVectorD(row, row + rows - 1, all); }";
    "TObject* __stored_matrix(int row, int rows, int column, int columns, double* all) {
        return new TMatrixD(row, row + rows - 1, column, column + columns - 1, all);
    }";
    "TObject* __stored_symmetric(int row, int rows, int, int, double* all) { return new TMatrixDSym(row, row + rows - 1, all); }";
}
