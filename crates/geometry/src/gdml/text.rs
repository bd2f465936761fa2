//! From a GDML file's bytes to XML that is safe to parse.

const MAX_NESTING: usize = 200;

/// UTF-8 or UTF-16, with or without a mark; anything else is taken as Latin-1.
pub(super) fn decoded(bytes: &[u8]) -> String {
    let wide = |read: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(read).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [_, 0, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, ..] => wide(u16::from_be_bytes),
        _ => std::str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), String::from),
    };
    // Without its declaration, a file may start with blank lines and be included in another. Lines keep their numbers.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\x1a']);
    let text = if text.contains('\n') { text.to_owned() } else { text.replace('\r', "\n") };
    match text.trim_start().strip_prefix("<?xml ").and_then(|rest| rest.split_once("?>")) {
        Some((_, rest)) => "\n".repeat(text[..text.len() - rest.len()].matches('\n').count()) + rest,
        None => text,
    }
}

/// The XML parser recurses, so the depth is checked before it runs.
pub(super) fn check_nesting(text: &str) -> Result<(), String> {
    let (mut depth, mut rest) = (0_usize, text);
    while let Some((_, tag)) = rest.split_once('<') {
        rest = tag;
        let skipped =
            [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")].into_iter().find(|ends| tag.starts_with(ends.0));
        if let Some((_, end)) = skipped {
            rest = tag.split_once(end).map_or("", |(_, after)| after);
        } else if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with('!') {
            let mut quote = None;
            let end = tag.find(|letter| {
                match quote {
                    None if letter == '"' || letter == '\'' => quote = Some(letter),
                    _ => quote = quote.filter(|&quote| quote != letter),
                }
                letter == '<' || (letter == '>' && quote.is_none())
            });
            depth += usize::from(!end.is_some_and(|end| tag[..end].ends_with('/')));
        }
        if depth > MAX_NESTING {
            return Err(format!("its elements nest more than {MAX_NESTING} deep"));
        }
    }
    Ok(())
}

pub(super) fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// Whether a file may include one of this name.
pub fn included_by(bytes: &[u8], name: &str) -> bool {
    let text = decoded(bytes);
    text.match_indices(name)
        .any(|(at, _)| text[..at].ends_with(['"', '\'', '/', '\\']) && text[at + name.len()..].starts_with(['"', '\'']))
}

/// Without the address that Geant4 adds when it writes a file, or its mark on the mirrored copy of a volume.
pub(super) fn stripped(name: &str) -> &str {
    let is_address = |(at, _): &(usize, &str)| name[at + 2..].starts_with(|digit: char| digit.is_ascii_hexdigit());
    let kept = name.match_indices("0x").find(is_address).map_or(name, |(at, _)| &name[..at]).trim_end_matches("_refl");
    if kept.is_empty() { name } else { kept }
}
