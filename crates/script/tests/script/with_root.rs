//! Every macro in `tests/macros` prints what it does in ROOT. `ONLY=text` picks those with that in their names.

use std::fs;

use crate::common::{Console, with_stack};

fn agree(ours: &str, roots: &str) -> bool {
    let (ours, roots) = (ours.split_whitespace().collect::<Vec<_>>(), roots.split_whitespace().collect::<Vec<_>>());
    let is_close = |a: f64, b: f64| {
        (a - b).abs() <= 2e-5 * b.abs() && b.fract() != 0.0
            || a == b
            || b.abs() >= 1e5 && (a - b).abs() <= 2e-5 * b.abs()
    };
    let is_same =
        |(a, b): (&&str, &&str)| a == b || a.parse().ok().zip(b.parse().ok()).is_some_and(|(a, b)| is_close(a, b));
    ours.len() == roots.len() && ours.iter().zip(&roots).all(is_same)
}

fn differences(name: &str, folder: &str) -> Vec<String> {
    let mut console = Console::new();
    for entry in fs::read_dir(folder).unwrap().flatten() {
        console.open(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    let result = rootscope_fixtures::block_on(console.session.enter(&format!(".x {name}.C")));
    let ours = console.desk.output.take();
    let Ok(roots) = fs::read_to_string(format!("{folder}/{name}.txt")) else {
        return vec![format!("{name}.txt is missing")];
    };
    let lines = ours.lines().zip(roots.lines()).enumerate().filter(|(_, (ours, roots))| !agree(ours, roots));
    let mut all: Vec<_> = lines
        .take(12)
        .map(|(index, (ours, roots))| format!("{name}, line {}:\n  ours {ours}\n  ROOT {roots}", index + 1))
        .collect();
    match result {
        Err(error) => all.push(error.to_string()),
        Ok(()) if ours.lines().count() != roots.lines().count() || roots.is_empty() => {
            all.push(format!("{name} prints another number of lines"))
        }
        Ok(()) => {}
    }
    all
}

#[test]
fn macros_print_what_they_do_in_root() {
    let (folder, only) =
        (concat!(env!("CARGO_MANIFEST_DIR"), "/tests/macros"), std::env::var("ONLY").unwrap_or_default());
    let names = fs::read_dir(folder)
        .unwrap()
        .flatten()
        .filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".C")?.to_string()));
    let names: Vec<_> = names.filter(|name| name.contains(&only)).collect();
    let all = with_stack(|| names.iter().flat_map(|name| differences(name, folder)).collect::<Vec<_>>());
    assert!(all.is_empty() && !names.is_empty(), "{}", all.join("\n"));
}

#[test]
fn the_whole_library_compiles() {
    let faults = with_stack(|| Console::new().session.library_faults());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
