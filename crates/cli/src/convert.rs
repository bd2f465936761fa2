//! `merge` and `convert`.

use std::collections::HashSet;

use rootscope_engine::Packed;
use rootscope_model::Kind;
use rootscope_native::{Error, Input, Progress, Result, Skipped, expand};
use rootscope_paint::{Viewport, paint};
use rootscope_query::Extraction;
use rootscope_save::{Item, Shown, matches};
use serde_json::json;

use crate::arguments::{Common, Convert, Merge};
use crate::operands::{misuse, open};
use crate::scan::{csv_writer, open_trees, pages};
use crate::terminal::{notice, print_json, watched};
use crate::writing::{Target, USUAL_SIZE};

pub fn merge(arguments: &Merge, common: &Common) -> Result<()> {
    let files = expand(&arguments.files)?;
    let (output, mut seen) = (arguments.output.canonicalize().ok(), HashSet::new());
    for (file, path) in files.iter().filter_map(|file| Some((file, std::fs::canonicalize(file).ok()?))) {
        // `merge *.root -o all.root --force`, run twice, would count everything twice.
        if Some(&path) == output.as_ref() {
            return Err(Error::request(format!("{file} is both an input and the output.")));
        }
        if !seen.insert(path) {
            notice(&format!("{file} is named more than once, and is counted each time."));
        }
    }
    let mut target = Target::claim(&arguments.output, &["root"], common.force)?;
    let (mut inputs, mut skipped) = (Vec::new(), Vec::new());
    watched(|watcher| {
        for (done, file) in (0..).zip(&files) {
            watcher(Progress { done, total: files.len() as u64, unit: "files" });
            match open(file).and_then(Input::whole) {
                Err(error) if arguments.skip_unreadable => {
                    target.notices.push(format!("Skipped {error}"));
                    skipped.push(Skipped { file: file.clone(), cause: error.message });
                }
                opened => inputs.push(opened?),
            }
        }
        Result::Ok(())
    })?;
    if let (true, Some(first)) = (inputs.is_empty(), skipped.first()) {
        return Err(Error::input(format!("No file can be read. {}", first.cause)));
    }
    let all = Item::Merged((0..inputs.len() as u32).collect());
    target.save(vec![(String::new(), all)], &inputs, arguments.compression.as_deref())?;
    let notices = target.commit()?;
    let result = json!({ "output": arguments.output.display().to_string(), "files": inputs.len(), "skipped": skipped, "notices": notices });
    if common.json { print_json(&result) } else { Ok(()) }
}

fn own_name(path: &str) -> String {
    path.rsplit('/').next().unwrap_or(path).split(';').next().unwrap_or(path).into()
}

fn convert_tree(
    Convert { branches, selection, compression, .. }: &Convert,
    files: &[String],
    tree: &str,
    target: &mut Target,
) -> Result<()> {
    let trees = open_trees(files, tree)?;
    if target.format != "csv" {
        let (cut, first) = (selection.cut.clone().unwrap_or_default(), selection.first.unwrap_or(0));
        let extraction =
            Extraction { cut, columns: branches.clone(), first, count: selection.count, ..Extraction::default() };
        return target.save(vec![(own_name(tree), trees.item(&extraction))], trees.inputs(), compression.as_deref());
    }
    let (outline, mut columns) = (trees.inputs()[0].outline(tree)?, Vec::new());
    for pattern in branches {
        let names = outline.iter().map(|own| if own.path.is_empty() { &own.name } else { &own.path });
        let found: Vec<_> = names.filter(|name| matches(pattern, name)).cloned().collect();
        columns.extend(if found.is_empty() { vec![pattern.clone()] } else { found });
    }
    let expression = if columns.is_empty() { "*".into() } else { columns.join(":") };
    let mut as_csv = csv_writer(&trees, &expression)?;
    watched(|watcher| {
        pages(&trees, &expression, selection, u64::MAX, |page| {
            watcher(Progress { done: page.next.unwrap_or(trees.entries()), total: trees.entries(), unit: "entries" });
            target.output.append(as_csv(&page).as_bytes())
        })
    })
    .map(drop)
}

pub fn convert(arguments: &Convert, common: &Common) -> Result<()> {
    let (files, item) = arguments.operands.split("convert", 0..=1)?;
    let mut target = Target::claim(&arguments.output, &["root", "json", "arrow", "feather", "csv", "C"], common.force)?;
    let is_table = ["arrow", "feather", "csv"].contains(&&*target.format);
    let is_skim = arguments.selection.is_given() || !arguments.branches.is_empty();
    let (needs_tree, is_plain_csv) = (is_table || is_skim, target.format == "csv" && !is_skim);
    let input = Input::open(&files[0])?;
    let tree = match (item.first(), &input.trees()?[..]) {
        (Some(item), _) => {
            (needs_tree && !is_plain_csv || input.describe(item)?.kind == Kind::Tree).then(|| item.clone())
        }
        (None, [only]) if needs_tree => Some(only.clone()),
        (None, all) if needs_tree => {
            return Err(Error::request(format!("Name one tree. The file has {}: {}", all.len(), all.join(", "))));
        }
        (None, _) => None,
    };
    if let Some(tree) = tree {
        convert_tree(arguments, &files, &tree, &mut target)?;
        return target.finish(common);
    }
    if files.len() > 1 {
        misuse("convert", "only a tree is converted from several files. For whole files, use merge");
    }
    target.notices.extend(input.notices().iter().map(|own| format!("{}: {own}", input.name())));
    if let (true, Some(item)) = (is_plain_csv, item.first()) {
        let [width, height] = USUAL_SIZE;
        let picture = paint(&input.drawable(item)?, "", &[], &[], Viewport { width, height, density: 1.0 });
        target.output.append(picture.to_csv().as_bytes())?;
        target.notices.extend(picture.notices);
        return target.finish(common);
    }
    let stored = |path: &str| (own_name(path), Item::Stored(0, path.into()));
    let items = match (&*target.format, item.first()) {
        ("c", Some(item)) => {
            let shown = Shown { object: input.drawable(item)?, option: String::new(), edited: None, zooms: Vec::new() };
            vec![(own_name(item), Item::Shown(Packed(shown.into()), None))]
        }
        ("c" | "json", None) => misuse("convert", "this format holds one object. Name it"),
        (_, item) => vec![stored(item.map_or("", String::as_str))],
    };
    target.save(items, &[input], arguments.compression.as_deref())?;
    target.finish(common)
}
