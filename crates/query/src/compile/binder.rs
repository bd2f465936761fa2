//! Finds what names mean in a tree and its friends, and collects the columns that expressions use.

use rootscope_columns::{Item as Held, Place, Reading, Tree};

use super::{Item, Made, Stored};
use crate::bind::Table;

/// ROOT's getters that compute something other than the member of the same name.
const MISLEADING: [(&str, &[&str]); 4] = [
    ("TH1", &["maximum", "minimum", "contour"]),
    ("TAxis", &["first", "last"]),
    ("TGraph", &["histogram"]),
    ("TF1", &["maximum", "minimum"]),
];

/// What names may mean besides branches.
#[derive(Default)]
pub(crate) struct Known {
    pub aliases: Vec<(String, String)>,
    pub lists: Vec<(String, Vec<u64>)>,
    /// Friends that the tree was saved with, but that are not at hand.
    pub absent_friends: Vec<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Wanted {
    pub table: usize,
    pub place: Place,
    pub reading: Reading,
}

pub(crate) struct Binder<'a> {
    pub tables: &'a [Table],
    pub known: &'a Known,
    pub wanted: Vec<Wanted>,
    /// The name that could not be resolved.
    pub unknown: Option<String>,
    pub(super) open_aliases: Vec<String>,
    pub(super) terms: usize,
}

impl<'a> Binder<'a> {
    pub fn new(tables: &'a [Table], known: &'a Known) -> Self {
        Self { tables, known, wanted: Vec::new(), unknown: None, open_aliases: Vec::new(), terms: 0 }
    }

    /// The number of a column.
    pub fn column(&mut self, table: usize, place: &Place, reading: Reading) -> usize {
        let wanted = Wanted { table, place: place.clone(), reading };
        self.wanted.iter().position(|known| *known == wanted).unwrap_or_else(|| {
            self.wanted.push(wanted);
            self.wanted.len() - 1
        })
    }

    /// The tree's own branches come first, then those of each friend.
    pub fn resolve(&mut self, marked: &str, vocabulary: &[String]) -> Made<Item> {
        let is_branch = |name| self.tables[0].tree.find(name).is_some();
        let name = &if is_branch(marked) { marked.into() } else { marked.replace('@', "") };
        let (first, rest) = name.split_once('.').unwrap_or((name, ""));
        let is_named =
            |table: &Table| table.alias == first || table.tree.document().root().get("fName").text() == first;
        let named = self
            .tables
            .iter()
            .rposition(|table| table.alias == first)
            .or(self.tables.iter().position(is_named))
            .filter(|_| !is_branch(name));
        let within = named.filter(|_| !rest.is_empty()).map(|table| (table, rest));
        for (table, inner) in within.into_iter().chain((0..self.tables.len()).map(|table| (table, &**name))) {
            if let Some(place) =
                self.tables[table].tree.resolve(inner).map_err(|reason| format!("Cannot use {name}: {reason}"))?
            {
                return Ok(Item::Stored(Stored { is_marked: marked != name, ..self.stored(table, place) }));
            }
        }
        if let Some(table) = named.filter(|_| rest.is_empty()) {
            return Ok(Item::Table(table));
        }

        self.unknown = Some(name.clone());
        let mut names = [&self.names(), vocabulary].concat();
        for Table { tree, .. } in self.tables {
            names.extend(tree.fields().iter().map(|field| field.name.clone()));
            let owner = name.rsplit_once('.').and_then(|(owner, _)| Some((owner, tree.resolve(owner).ok()??)));
            names.extend(owner.iter().flat_map(|(owner, place)| {
                tree.members(place).into_iter().map(move |member| format!("{owner}.{member}"))
            }));
        }
        let absent = self.known.absent_friends.first().map(|friend| format!(", and its friend {friend} is not open"));
        Err(with_suggestion(
            format!("The tree has no branch called {name}{}", absent.unwrap_or_default()),
            name,
            &names,
        ))
    }

    /// Of all branches, of the members of objects that are stored whole, and of aliases.
    pub fn names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for Table { alias, tree, .. } in self.tables {
            let prefix = if alias.is_empty() { String::new() } else { format!("{alias}.") };
            for (index, field) in tree.fields().iter().enumerate() {
                names.push(format!("{prefix}{}", field.path));
                let whole = tree.place(index).ok().filter(|place| tree.is_whole(place) && !place.class.is_empty());
                names.extend(
                    whole
                        .iter()
                        .flat_map(|place| tree.members(place))
                        .map(|member| format!("{prefix}{}.{member}", field.path)),
                );
            }
        }
        names.extend(self.known.aliases.iter().map(|(alias, _)| alias.clone()));
        names
    }

    pub fn stored(&self, table: usize, place: Place) -> Stored {
        Stored { table, place, indices: Vec::new(), is_marked: false }
    }

    /// A getter without its object is that of the first object in the tree that has it.
    pub fn bare_getter(&self, name: &str) -> Made<Option<Stored>> {
        let tree = &self.tables[0].tree;
        let tops =
            (0..tree.fields().len()).filter(|&field| stem(name).is_some() && tree.fields()[field].parent.is_none());
        for place in tops.filter_map(|field| tree.place(field).ok()) {
            if let Some(found) = getter(tree, &place, name)? {
                return Ok(Some(self.stored(0, found)));
            }
        }
        Ok(None)
    }
}

fn stem(getter: &str) -> Option<&str> {
    ["Get", "get_", "get"].into_iter().find_map(|prefix| getter.strip_prefix(prefix))
}

/// The member that a method names: `fPx`, `m_px` or `px_` for `GetPx` or `px`.
pub(super) fn getter(tree: &Tree, place: &Place, name: &str) -> Made<Option<Place>> {
    let (wanted, class) = (stem(name).unwrap_or(name).to_ascii_lowercase(), tree.class(place));
    if MISLEADING.iter().any(|(base, names)| names.contains(&&*wanted) && tree.schema().inherits(&class, base)) {
        return Ok(None);
    }
    let bare = |member: &str| {
        let prefixed = member
            .strip_prefix(['f', 'm'])
            .filter(|rest| rest.starts_with(|next: char| next.is_uppercase() || next == '_'));
        prefixed.unwrap_or(member).trim_matches('_').to_ascii_lowercase()
    };
    let members = tree.members(place);
    let mut named: Vec<_> = members.iter().filter(|member| bare(member) == wanted).collect();
    // An object may be kept under a shortened name, as a histogram in `fH`. With a number that would be a guess.
    if named.is_empty() && stem(name).is_some() {
        let is_object =
            |member: &str| matches!(tree.member(place, member), Ok(Some(found)) if found.shape.item == Held::Object);
        named.extend(members.iter().filter(|member| wanted.starts_with(&bare(member)) && is_object(member)));
    }
    match named[..] {
        [member] => tree.member(place, member),
        _ => Ok(None),
    }
}

/// Adds the nearest of the `known` names to a cause, if any is near.
pub(super) fn with_suggestion(cause: String, name: &str, known: &[String]) -> String {
    let wanted = name.to_ascii_lowercase();
    let distances = known.iter().filter(|known| known.len().abs_diff(name.len()) <= 8 && name.len() < 200);
    match distances
        .map(|known| (strsim::osa_distance(&wanted, &known.to_ascii_lowercase()), known))
        .min_by_key(|&(distance, _)| distance)
    {
        Some((distance, nearest)) if 2 * distance <= name.len() && nearest != name => {
            format!("{cause}; the nearest is {nearest}")
        }
        _ => cause,
    }
}
