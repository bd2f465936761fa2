//! The option of a tree: a query and a draw option in one string, as JSROOT's links have them.

use std::fmt;

use serde::Serialize;

/// `expression::cut;drawopt:option`, where each part may be left out. For a branch, the expression is the branch.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct TreeOption {
    pub expression: String,
    pub cut: String,
    pub option: String,
}

/// A `::` after one of these is part of a name.
const SCOPES: [&str; 6] = ["TMath", "ROOT", "ROOT::Math", "VectorUtil", "TVector2", "std"];
const OPTION_MARK: &str = ";drawopt:";

impl TreeOption {
    pub fn parse(text: &str) -> Self {
        let (query, option) = text.split_once(OPTION_MARK).unwrap_or((text, ""));
        let is_scope = |at: usize| {
            SCOPES.iter().any(|scope| query[..at].ends_with(scope)) || query[..at].matches('"').count() % 2 == 1
        };
        let divide = query.match_indices("::").map(|(at, _)| at).find(|&at| !is_scope(at));
        let (expression, cut) = divide.map_or((query, ""), |at| (&query[..at], &query[at + 2..]));
        // JSROOT takes the histogram after the cut, too.
        let target = cut.rfind(">>").filter(|&at| {
            cut[at + 2..].starts_with(char::is_alphabetic) && cut.ends_with(')') && cut[at..].contains(',')
        });
        let (cut, target) = cut.split_at(target.unwrap_or(cut.len()));
        Self { expression: format!("{expression}{target}"), cut: cut.into(), option: option.into() }
    }
}

impl fmt::Display for TreeOption {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let parts = [("", &self.expression), ("::", &self.cut), (OPTION_MARK, &self.option)];
        parts.into_iter().filter(|(_, part)| !part.is_empty()).try_for_each(|(mark, part)| write!(out, "{mark}{part}"))
    }
}
