//! What an expression box offers: names for the word being typed, or else what was entered before.

use std::ops::Range;

use leptos::prelude::window;

const MOST_OFFERS: usize = 12;
const MOST_REMEMBERED: usize = 100;

/// The bytes of the name that ends at `caret`.
pub fn word_before(text: &str, caret: usize) -> Range<usize> {
    let head = &text[..caret];
    let mut rest = head;
    loop {
        rest = rest.trim_end_matches(|letter: char| letter.is_alphanumeric() || "_.$".contains(letter));
        let Some(shorter) = rest.strip_suffix("::") else { return rest.len()..caret };
        rest = shorter;
    }
}

/// The names that start with a word, and then those that have it anywhere.
pub fn offers(names: &[String], word: &str) -> Vec<String> {
    let lower = word.to_lowercase();
    if !word.starts_with(|first: char| first.is_alphabetic() || first == '_') || names.iter().any(|name| name == word) {
        return Vec::new();
    }
    let (mut first, later): (Vec<_>, Vec<_>) = names
        .iter()
        .filter(|name| name.to_lowercase().contains(&lower))
        .partition(|name| name.to_lowercase().starts_with(&lower));
    first.extend(later);
    first.into_iter().take(MOST_OFFERS).cloned().collect()
}

/// What was entered in the boxes of a kind, the latest first. It is kept in the browser, a line for each.
pub fn history(kind: &str) -> Vec<String> {
    let stored = window().local_storage().ok().flatten().and_then(|storage| storage.get_item(&key(kind)).ok()?);
    stored.unwrap_or_default().lines().map(String::from).collect()
}

pub fn remember(kind: &str, text: &str) {
    if let Ok(Some(storage)) = window().local_storage()
        && !text.is_empty()
    {
        let older = history(kind).into_iter().filter(|older| older != text).take(MOST_REMEMBERED - 1);
        // A browser that keeps nothing has no history.
        _ = storage.set_item(&key(kind), &[text.to_owned()].into_iter().chain(older).collect::<Vec<_>>().join("\n"));
    }
}

fn key(kind: &str) -> String {
    format!("rootscope.history.{}", kind.to_lowercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_offered_for_the_word_at_the_caret() {
        let names = ["nJet", "Jet_pt", "Jet_eta", "TMath::Abs"].map(String::from);
        let offered = |text: &str| offers(&names, &text[word_before(text, text.len())]);
        assert_eq!(offered("é+jet"), ["Jet_pt", "Jet_eta", "nJet"]);
        assert_eq!(offered("x:TMath::a"), ["TMath::Abs"]);
        assert!(offered("Jet_pt").is_empty() && offered("x>1").is_empty() && offered("x+").is_empty());
    }
}
