//! Regular expressions: TRegexp and TPRegexp.

use std::ops::Range;

use regex_lite::{Regex, RegexBuilder};

use super::objects::Named;
use super::*;

pub(super) const TABLES: &[&Table] = &[&SIMPLE, &PERL, &STRING];

#[derive(Clone)]
struct Pattern(Regex);

impl Native for Pattern {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }
}

fn compiled(text: &str, flags: &str) -> Result<Pattern> {
    if let Some(other) = flags.chars().find(|flag| !"igmsxo".contains(*flag)) {
        fail!("The modifier {other} of a regular expression is not supported");
    }
    let mut builder = RegexBuilder::new(text);
    builder.case_insensitive(flags.contains('i')).multi_line(flags.contains('m'));
    let built = builder.dot_matches_new_line(flags.contains('s')).ignore_whitespace(flags.contains('x')).build();
    built.map(Pattern).map_err(|error| Error::new(format!("The regular expression \"{text}\" cannot be used: {error}")))
}

/// A TRegexp has no groups, choices or counts. As a wildcard, it is the whole text, and `*` and `?` stop at a slash.
fn simple(text: &str, is_wildcard: bool) -> Result<Pattern> {
    let (mut made, mut letters, mut is_in_set) = (String::new(), text.chars(), false);
    while let Some(letter) = letters.next() {
        match letter {
            '\\' => made += &regex_lite::escape(&letters.next().unwrap_or('\\').to_string()),
            '*' | '?' if is_wildcard && !is_in_set => made += if letter == '*' { "[^/]*" } else { "[^/]" },
            '.' | '+' if is_wildcard => made.extend(['\\', letter]),
            '(' | ')' | '|' | '{' | '}' => made.extend(['\\', letter]),
            _ => made.push(letter),
        }
        is_in_set = letter == '[' || is_in_set && letter != ']';
    }
    compiled(&if is_wildcard { format!("^{made}$") } else { made }, "")
}

/// `this` with the modifiers in an argument.
fn modified(c: &Machine, flags: usize) -> Result<Regex> {
    let (own, flags) = (c.get::<Pattern>()?.0.clone(), c.text(flags)?);
    if flags.is_empty() { Ok(own) } else { Ok(compiled(own.as_str(), &flags)?.0) }
}

/// The first match in the first argument, from the position in another, and its groups.
fn groups(c: &Machine, pattern: &Regex, from: usize) -> Result<Vec<Range<usize>>> {
    let (text, from) = (c.text(0)?, c.count(from)?);
    let found = pattern.captures_at(&text, from.min(text.len())).filter(|_| text.is_char_boundary(from));
    Ok(found
        .map_or_else(Vec::new, |found| found.iter().map(|group| group.map_or(0..0, |group| group.range())).collect()))
}

fn substitute(c: &Machine) -> Result<usize> {
    let (pattern, text) = (modified(c, 2)?, c.text(0)?);
    let count = pattern.find_iter(&text).take(if c.text(2)?.contains('g') { usize::MAX } else { 1 }).count();
    // `$1x` is the first group and an x, not a group with the name "1x".
    let new = Regex::new(r"\$(\d+)")?.replace_all(&c.text(1)?, "$${$1}").into_owned();
    strings::checked_length(count.saturating_mul(new.len()))?;
    c.edit_at::<crate::machine::Text>(c.pointer(0))?.0 =
        pattern.replacen(&text, count.max(1), &*new).into_owned().into();
    Ok(count)
}

table! {
    /// ROOT's simple patterns: `^ $ . [] * + ?`, or wildcards.
    SIMPLE = "class TRegexp";
    "TRegexp(const char* pattern, bool is_wildcard = false)" => |c| simple(&c.text(0)?, c.flag(1));
    "int Index(const TString& text, int* length, int from = 0) const" => |c| {
        let pattern = c.get::<Pattern>()?.0.clone();
        let found = groups(c, &pattern, 2)?.into_iter().next();
        c.put(1, &[found.as_ref().map_or(0, Range::len) as f64]).map(|()| found.map_or(-1, |found| found.start as i64))
    };
}

table! {
    /// Perl's patterns, without look-around and references back.
    PERL = "class TPRegexp";
    "TPRegexp(const char* pattern)" => |c| compiled(&c.text(0)?, "");
    "int Match(const TString& text, const TString& modifiers = \"\", int from = 0) const" => |c| {
        groups(c, &modified(c, 1)?, 2)?.len()
    };
    "bool MatchB(const TString& text, const TString& modifiers = \"\", int from = 0) const {
        return Match(text, modifiers, from);
    }";
    "TObjArray* MatchS(const TString& text, const TString& modifiers = \"\", int from = 0) const" => |c| {
        let (text, found) = (c.text(0)?, groups(c, &modified(c, 1)?, 2)?);
        let parts = found.into_iter().map(|range| c.make("TObjString", Named { name: text[range].into(), ..Named::default() }));
        let parts = parts.collect::<Result<Vec<_>>>()?;
        collections::make(c, "TObjArray", parts)
    };
    "int Substitute(TString& text, const TString& replacement, const TString& modifiers = \"\") const" => |c| {
        substitute(c)
    };
}

table! {
    STRING = "more TString";
    "int Index(const TRegexp& pattern, int from = 0) const { return pattern.Index(*this, nullptr, from); }";
    "int Index(const TRegexp& pattern, int* length, int from = 0) const { return pattern.Index(*this, length, from); }";
    "int Index(const TPRegexp& pattern, int from = 0) const { return Index(*(TRegexp*)&pattern, from); }";
    "bool Contains(const TRegexp& pattern) const { return Index(pattern) != kNPOS; }";
    "bool Contains(const TPRegexp& pattern) const { return Index(pattern) != kNPOS; }";
    "TString operator()(const TRegexp& pattern, int from = 0) const {
        int length, start = pattern.Index(*this, &length, from);
        return (*this)(start, length);
    }";
    "TString operator()(const TPRegexp& pattern, int from = 0) const { return (*this)(*(TRegexp*)&pattern, from); }";
    /// Gives one word at each call. The delimiter is a TRegexp.
    "bool Tokenize(TString& word, int& from, const char* delimiter = \" \") const {
        TRegexp gap(delimiter);
        for (word = \"\"; word.IsNull() && from >= 0 && from < Length();) {
            int length, end = Index(gap, &length, from);
            word = (*this)(from, end < 0 ? Length() : end - from);
            from = end < 0 ? Length() : end + std::max(length, 1);
        }
        return !word.IsNull();
    }";
}
