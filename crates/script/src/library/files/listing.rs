//! What `ls` prints of a directory.

use super::directory::Directory;
use super::objects_in;
use crate::library::*;

pub(super) fn list(c: &mut Machine, directory: Ref, option: &str) -> Result<()> {
    let option = option.replace(' ', "");
    let (shows, pattern) = match option.split_at_checked(2) {
        Some(("-m", pattern)) => ([true, false], pattern),
        Some(("-d", pattern)) => ([false, true], pattern),
        _ => ([true, true], &*option),
    };
    let mut out = String::new();
    let is_file = c.inherits(directory, "TFile");
    if is_file {
        out = format!(
            "{}**\t\t{}\t{}\n",
            c.class_of(directory)?,
            objects::name_of(c, directory)?,
            objects::title_of(c, directory)?
        );
    }
    add(c, directory, usize::from(is_file), shows, if pattern.is_empty() { "*" } else { pattern }, &mut out)?;
    c.print(&out);
    Ok(())
}

/// `shows` tells whether the objects in memory are wanted, and the keys.
fn add(c: &mut Machine, directory: Ref, depth: usize, shows: [bool; 2], pattern: &str, out: &mut String) -> Result<()> {
    let describe =
        |c: &Machine, own| Ok::<_, Error>((c.class_of(own)?, objects::name_of(c, own)?, objects::title_of(c, own)?));
    if !c.inherits(directory, "TROOT") {
        let (class, name, title) = describe(c, directory)?;
        *out += &format!("{:depth$}{class}*\t\t{name}\t{title}\n", "");
    }
    let indent = " ".repeat(depth + 1);
    for object in objects_in(c, directory)?.into_iter().filter(|_| shows[0]) {
        let (class, name, title) = describe(c, object)?;
        match c.get_at::<Directory>(object).map(|own| own.mother == directory) {
            _ if !rootscope_save::matches(pattern, &name) => {}
            Ok(true) => add(c, object, depth + 1, shows, pattern, out)?,
            _ => *out += &format!("{indent}OBJ: {class}\t{name}\t{title} : 0 at: {:#x}\n", object.0),
        }
    }
    let stored = c.get_at::<Directory>(directory)?.stored();
    for cycles in stored.chunk_by(|a, b| a.key.name == b.key.name).filter(|_| shows[1]) {
        for (at, key) in
            cycles.iter().map(|own| &own.key).filter(|key| rootscope_save::matches(pattern, &key.name)).enumerate()
        {
            let note = match (cycles.len(), at) {
                (1, _) => "",
                (_, 0) => " [current cycle]",
                _ => " [backup cycle]",
            };
            *out += &format!("{indent}KEY: {}\t{};{}\t{}{note}\n", key.class_name, key.name, key.cycle, key.title);
        }
    }
    Ok(())
}
