//! From names to places: the fields of a tree, and the members of the objects in them, split or not.

use std::collections::VecDeque;

use super::{Field, Origin, Role, Tree};
use crate::objects::{Step, Unfolded};
use crate::shape::MAX_LEVELS;
use crate::{Item, Shape};

/// How many objects deep a bare name is sought inside objects that are stored whole, and in how many at most.
const SEARCH_DEPTH: usize = 3;
const SEARCHED_OBJECTS: usize = 5000;

/// A field, or a member somewhere inside its objects.
#[derive(Debug, Clone, PartialEq)]
pub struct Place {
    /// Finds the same place in another tree.
    pub path: String,
    pub shape: Shape,
    /// Of its objects.
    pub class: String,
    pub(super) field: usize,
    pub(super) steps: Vec<Step>,
}

impl Place {
    pub fn field(&self) -> usize {
        self.field
    }
}

type Found = Result<Option<Place>, String>;

impl Tree {
    /// The field that an expression means by `name`: its whole path, its branch's or leaf's name, the end of its
    /// path, or `branch.leaf`.
    pub fn find(&self, name: &str) -> Option<usize> {
        let suffix = format!(".{name}");
        let tests: [&dyn Fn(&Field) -> bool; 5] = [
            &|field| field.path == name,
            &|field| field.aliases[0] == name,
            &|field| field.aliases[1] == name,
            &|field| field.path.ends_with(&suffix),
            &|field| name.split_once('.') == Some((&*field.aliases[0], &*field.aliases[1])),
        ];
        tests.into_iter().filter(|_| !name.is_empty()).find_map(|test| self.fields.iter().position(test))
    }

    /// The same for a name that is no expression, and so may end in its branch's dimensions.
    pub fn find_branch(&self, name: &str) -> Option<usize> {
        self.find(name).or_else(|| {
            (0..self.fields.len()).find(|&field| !name.is_empty() && self.branch(field).get("fName").text() == name)
        })
    }

    /// The place of a field, or why it cannot be read.
    pub fn place(&self, index: usize) -> Result<Place, String> {
        let Field { path, shape, class, .. } = &self.fields[index];
        Ok(Place { path: path.clone(), shape: shape.clone()?, class: class.clone(), field: index, steps: Vec::new() })
    }

    /// The place that a dotted name means, if any.
    pub fn resolve(&self, name: &str) -> Found {
        let splits =
            [(name, "")].into_iter().chain(name.rmatch_indices('.').map(|(at, _)| (&name[..at], &name[at + 1..])));
        for (field, rest) in splits.filter_map(|(head, rest)| Some((self.find(head)?, rest))) {
            if let Some(found) = self.descend(self.place(field)?, rest)? {
                return Ok(Some(found));
            }
        }
        let whole = (0..self.fields.len()).filter(|&field| self.fields[field].role == Role::Whole);
        let mut pending: VecDeque<_> = whole.filter_map(|field| Some((self.place(field).ok()?, 1))).collect();
        for _ in 0..SEARCHED_OBJECTS {
            let Some((place, depth)) = pending.pop_front() else { break };
            if let Some(found) = self.descend(place.clone(), name)? {
                return Ok(Some(found));
            }
            let inner = if depth < SEARCH_DEPTH { self.members(&place) } else { Vec::new() };
            let inner = inner.iter().filter_map(|name| self.member(&place, name).ok()?);
            pending.extend(inner.filter(|inner| inner.shape.item == Item::Object).map(|inner| (inner, depth + 1)));
        }
        Ok(None)
    }

    /// Follows members with dots between them.
    pub fn descend(&self, place: Place, members: &str) -> Found {
        members
            .split_terminator('.')
            .try_fold(Some(place), |place, name| place.map_or(Ok(None), |place| self.member(&place, name)))
    }

    /// Whether the members of a place are read by reading its objects whole.
    pub fn is_whole(&self, place: &Place) -> bool {
        self.fields[place.field].role == Role::Whole
    }

    /// Whether only one of the members of a place has a value at a time.
    pub fn is_variant(&self, place: &Place) -> bool {
        self.fields[place.field].role == Role::Variant
    }

    /// Names the collection whose length the outermost array of a place has, as far as the tree tells.
    pub fn family(&self, place: &Place) -> String {
        let lineage = std::iter::successors(Some(&self.fields[place.field]), |field| self.fields.get(field.parent?));
        let is_array = |field: &&Field| field.shape.as_ref().is_ok_and(|shape| !shape.levels.is_empty());
        let Some(field) = lineage.filter(is_array).last() else { return place.path.clone() };
        match &field.origin {
            Origin::Branch(origin) if !origin.counted_by.is_empty() => origin.counted_by.clone(),
            // Separate vectors of one collection are named alike: Jet_pt and Jet_eta.
            _ => field.path.split('_').next().filter(|stem| !stem.is_empty()).unwrap_or(&field.path).into(),
        }
    }

    pub fn members(&self, place: &Place) -> Vec<String> {
        if self.is_whole(place) {
            return self.schema.members(&self.class(place)).iter().map(|member| member.name.to_string()).collect();
        }
        self.member_fields(place.field).into_iter().map(|field| self.member_name(field).into()).collect()
    }

    pub fn member(&self, place: &Place, name: &str) -> Found {
        if !self.is_whole(place) {
            let position = ["first", "second"].iter().position(|word| *word == name).map(|at| format!("_{at}"));
            let is_it = |&field: &usize| {
                self.member_name(field) == name || position.as_deref() == Some(self.member_name(field))
            };
            return match self.member_fields(place.field).into_iter().find(is_it) {
                Some(field) => self.place(field).map(Some),
                // RNTuple's own name for the elements of a collection.
                None => Ok((name == "_0" && !place.shape.levels.is_empty()).then(|| place.clone())),
            };
        }
        let members = self.schema.members(&self.class(place));
        let Some(member) = members.iter().find(|member| *member.name == *name) else { return Ok(None) };
        let unfolded = Unfolded::of_member(member);
        if place.steps.len() + unfolded.levels.len() > 2 * MAX_LEVELS {
            return Err("its members nest too deeply".into());
        }
        Ok(Some(Place {
            path: format!("{}.{name}", place.path),
            steps: [&place.steps[..], &[Step::Member(name.into())], &unfolded.steps()].concat(),
            shape: Shape { levels: [&place.shape.levels[..], &unfolded.levels].concat(), item: unfolded.item },
            class: unfolded.class,
            field: place.field,
        }))
    }

    /// The class of the objects at a place. If only the data can tell, the next [`Tree::sample`] finds out.
    pub fn class(&self, place: &Place) -> String {
        if !place.class.is_empty() || place.shape.item != Item::Object || !self.is_whole(place) {
            return place.class.clone();
        }
        self.classes.borrow().get(&place.path).cloned().unwrap_or_else(|| {
            let mut unsampled = self.unsampled.borrow_mut();
            if !unsampled.contains(place) {
                unsampled.push(place.clone());
            }
            String::new()
        })
    }

    fn member_name(&self, field: usize) -> &str {
        self.fields[field].name.rsplit('.').next().unwrap_or_default()
    }

    fn member_fields(&self, field: usize) -> Vec<usize> {
        let (mut found, mut pending) = (Vec::new(), self.children[field].iter().rev().collect::<Vec<_>>());
        while let Some(&next) = pending.pop() {
            match self.fields[next].role {
                Role::Base => pending.extend(self.children[next].iter().rev()),
                _ => found.push(next),
            }
        }
        found
    }
}
