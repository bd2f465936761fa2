//! MakeClass and MakeSelector: the start of an analysis, with a member for each branch. It compiles in ROOT too.

use std::fmt::Write;
use std::rc::Rc;

use rootscope_columns::{Item, Level, Shape as Stored};

use super::outline::{Leaf, Part, bare};
use super::tree::{state_of, view_of};
use crate::library::*;

const CLASS_HEADER: &str = include_str!("skeletons/class.h");
const CLASS_SOURCE: &str = include_str!("skeletons/class.C");
const SELECTOR_HEADER: &str = include_str!("skeletons/selector.h");
const SELECTOR_SOURCE: &str = include_str!("skeletons/selector.C");

/// Names that the skeletons or C++ use themselves.
const TAKEN: &str = "fChain fCurrent fReader Init Loop Notify Show Cut Begin Process Terminate Version auto bool case char class \
    const default delete do double else float for if int long new operator private public return short signed switch this void";

/// Makes distinct identifiers.
#[derive(Default)]
struct Names(Vec<String>);

impl Names {
    fn of(&mut self, name: &str) -> String {
        let mut own = bare(name).replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        if !own.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') {
            own.insert(0, '_');
        }
        while self.0.contains(&own) || TAKEN.split(' ').any(|word| word == own) {
            own.push('_');
        }
        self.0.push(own.clone());
        own
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

/// The type of a leaf that is a string, a vector or a physics vector.
fn class_of(part: &Part, leaf: &Leaf, shape: &Stored) -> Option<String> {
    let name = &part.tree.fields()[leaf.field].type_name;
    let is_whole =
        files::wrapper(name.strip_prefix("vector<").and_then(|rest| rest.strip_suffix('>')).unwrap_or(name)).is_some();
    let is_container = name.starts_with("vector<") || name == "string" || name == "TString";
    let is_known = leaf.class != "TLeafC" && (is_whole || is_container && shape.item != Item::Object);
    is_known.then(|| name.replace("vector<", "std::vector<").replace("string", "std::string"))
}

fn shape_of<'p>(part: &'p Part, leaf: &Leaf) -> Option<&'p Stored> {
    part.tree.fields()[leaf.field].shape.as_ref().ok()
}

/// The declaration of a leaf's numbers or characters, with room for the most that any tree has.
fn array_of(parts: &[Rc<Part>], at: usize, own: usize, name: &str) -> Option<String> {
    let (part, path) = (&parts[0], &parts[0].branches[at].path);
    let (leaf, shape) = (&part.branches[at].leaves[own], shape_of(part, &part.branches[at].leaves[own])?);
    let most = |pick: &dyn Fn(&Part, &Leaf) -> Option<i64>| {
        parts.iter().filter_map(|part| pick(part, part.branches[part.at_path(path)?].leaves.get(own)?)).max()
    };
    let mut sizes = String::new();
    for (depth, level) in shape.levels.iter().enumerate().filter(|_| shape.item != Item::Object) {
        let size = match level {
            Level::Fixed(size) => (*size).into(),
            _ if depth == 0 => {
                most(&|part, leaf| leaf.counter.map(|(at, own)| part.branches[at].leaves[own].maximum))?.max(1)
            }
            _ => return None,
        };
        _ = write!(sizes, "[{size}]");
    }
    match shape.item {
        Item::Text if leaf.class == "TLeafC" => sizes = format!("[{}]", most(&|_, leaf| Some(leaf.len as i64))?),
        Item::Object if part.type_name(leaf) == "Int_t" => {}
        Item::Text | Item::Object => return None,
        _ => {}
    }
    Some(format!("{:<10} {name}{sizes};", part.type_name(leaf)))
}

/// The members of MakeClass, and the lines that set their addresses.
fn class_members(parts: &[Rc<Part>]) -> [String; 2] {
    let (part, mut names, [mut members, mut handles, mut addresses]) =
        (&parts[0], Names::default(), [const { String::new() }; 3]);
    for (at, branch) in part.branches.iter().enumerate().filter(|(at, _)| part.has_data(*at)) {
        let name_of = |leaf: &Leaf| {
            if branch.leaves.len() > 1 {
                format!("{}_{}", branch.name, leaf.name)
            } else if leaf.name.ends_with('_') {
                leaf.name.clone()
            } else {
                branch.name.clone()
            }
        };
        let own = Vec::from_iter(branch.leaves.iter().map(|leaf| names.of(&name_of(leaf))));
        let class = branch
            .leaves
            .first()
            .and_then(|leaf| class_of(part, leaf, shape_of(part, leaf)?))
            .filter(|_| branch.family.len() == 1);
        let declarations = match &class {
            Some(class) if branch.parent.is_none() => Some(vec![format!("{class} *{} = nullptr;", own[0])]),
            Some(class) => Some(vec![format!("{class} {};", own[0])]),
            None => own.iter().enumerate().map(|(leaf, name)| array_of(parts, at, leaf, name)).collect(),
        };
        // A name that an earlier branch has too cannot be given to SetBranchAddress.
        let path = if part.branch_named(&branch.name) == Some(at) {
            &branch.name
        } else {
            &part.tree.fields()[branch.field].path
        };
        let Some(declarations) = declarations.filter(|all| !all.is_empty()) else {
            _ = writeln!(
                members,
                "   // {} is left out: it holds {}.",
                branch.name,
                part.tree.fields()[branch.field].type_name
            );
            continue;
        };
        declarations.iter().for_each(|line| _ = writeln!(members, "   {line}"));
        let (handle, sign) =
            (names.of(&format!("b_{}", branch.name)), if declarations[0].ends_with("];") { "" } else { "&" });
        _ = writeln!(handles, "   TBranch *{handle} = nullptr;");
        _ = writeln!(addresses, "   fChain->SetBranchAddress({}, {sign}{}, &{handle});", quoted(path), own[0]);
    }
    [format!("{members}\n{handles}"), addresses]
}

fn selector_members(part: &Part) -> String {
    let (mut names, mut out) = (Names::default(), String::new());
    for (at, _, leaf) in part.leaves().filter(|(at, ..)| part.branches[*at].family.len() == 1) {
        let (branch, field) = (&part.branches[at], &part.tree.fields()[leaf.field]);
        let (name, path) = match branch.leaves.len() {
            1 if part.branch_named(&branch.name) == Some(at) => (&branch.name, &branch.name),
            1 => (&branch.name, &field.path),
            _ => (&leaf.name, &field.path),
        };
        let (shape, class) = (shape_of(part, leaf), shape_of(part, leaf).and_then(|shape| class_of(part, leaf, shape)));
        let inner = class.as_ref().and_then(|class| class.strip_prefix("std::vector<")?.strip_suffix('>'));
        let reader = match (shape, inner, &class) {
            (_, Some(inner), _) => format!("TTreeReaderArray<{}>", inner.trim()),
            (.., Some(class)) => format!("TTreeReaderValue<{class}>"),
            _ if leaf.class == "TLeafC" => "TTreeReaderArray<Char_t>".into(),
            (Some(Stored { item: Item::Number(_) | Item::Letter, levels }), ..) if !field.type_name.contains('<') => {
                format!("TTreeReader{}<{}>", if levels.is_empty() { "Value" } else { "Array" }, part.type_name(leaf))
            }
            _ => {
                _ = writeln!(out, "   // {name} is left out: it holds {}.", field.type_name);
                continue;
            }
        };
        _ = writeln!(out, "   {reader} {} = {{fReader, {}}};", names.of(name), quoted(path));
    }
    out
}

/// The lines that find the tree when none is given.
fn opening(c: &mut Machine, tree: Ref, parts: &[Rc<Part>]) -> Result<String> {
    let (mut path, mut directory) = (objects::name_of(c, tree)?, files::directory_of(c, tree)?);
    let mut files = Vec::from_iter(parts.iter().map(|part| part.file_name.clone()));
    if !state_of(c, tree)?.borrow().is_chain {
        let Some(file) = files::file_of(c, directory).non_null() else {
            return Ok(format!("      tree = gDirectory->Get<TTree>({});\n", quoted(&path)));
        };
        while directory != file && !directory.is_null() {
            (path, directory) =
                (format!("{}/{path}", objects::name_of(c, directory)?), files::directory_of(c, directory)?);
        }
        files = vec![objects::name_of(c, file)?];
    }
    let added = String::from_iter(files.iter().map(|file| format!("      chain->Add({});\n", quoted(file))));
    Ok(format!("      TChain *chain = new TChain({});\n{added}      tree = chain;\n", quoted(&path)))
}

async fn make(c: &mut Machine, is_selector: bool) -> Result<i32> {
    let (tree, option, tree_name) = (c.this(), c.text(1)?, objects::name_of(c, c.this())?);
    let name = Some(c.text(0)?).filter(|name| !name.is_empty()).unwrap_or(tree_name.clone());
    let parts = view_of(c, tree).await?;
    if Names::default().of(&name) != name {
        fail!("\"{name}\" cannot be the name of a class");
    } else if !option.is_empty() {
        fail!("{} has no option \"{option}\"", c.called());
    } else if parts.is_empty() {
        fail!("The chain {tree_name} has no files");
    }
    let [members, addresses] =
        if is_selector { [selector_members(&parts[0]), String::new()] } else { class_members(&parts) };
    let includes =
        ["TLorentzVector", "TVector3", "TVector2", "TString"].into_iter().filter(|class| members.contains(class));
    let includes = String::from_iter(includes.map(|class| format!("#include <{class}.h>\n")));
    let fields = [
        ("NAME", name.clone()),
        ("TREE", quoted(&tree_name)),
        ("INCLUDES\n", includes),
        ("OPENING\n", opening(c, tree, &parts)?),
        ("ADDRESSES\n", addresses),
        ("MEMBERS\n", members),
    ];
    let patterns = if is_selector { [SELECTOR_HEADER, SELECTOR_SOURCE] } else { [CLASS_HEADER, CLASS_SOURCE] };
    for (pattern, ending) in patterns.into_iter().zip(["h", "C"]) {
        let text = fields.iter().fold(pattern.to_owned(), |text, (field, own)| text.replace(&format!("@{field}"), own));
        c.keep_source(&format!("{name}.{ending}"), text);
    }
    c.warn(&format!(
        "Info in <TTreePlayer::{}>: Files: {name}.h and {name}.C generated from TTree: {tree_name}",
        c.called()
    ));
    Ok(0)
}

table! {
    pub(super) SKELETONS = "more TTree";
    /// Writes NAME.h and NAME.C: a class with a variable for each leaf, and a Loop over the entries.
    "int MakeClass(const char* name = nullptr, Option_t* option = \"\")" => async |c| make(c, false).await;
    /// Writes NAME.h and NAME.C: a TSelector for Process, with a reader for each leaf.
    "int MakeSelector(const char* name = nullptr, Option_t* option = \"\")" => async |c| make(c, true).await;
}
