//! Adds one object to another, by the rule of its class.

use std::collections::{BTreeSet, HashMap};

use rootscope_io::{Document, Node, Numbers, Schema, Value, holds_objects, items_of};
use rootscope_store::known_classes;

/// Why two objects do not go together.
pub(super) type Outcome = Result<(), String>;
type Rule = fn(&mut Sum, &Value, Node, &Schema) -> Outcome;

const DEEPEST: usize = 100;

/// Each class before those that it derives from.
const RULES: [(&str, Rule); 8] = [
    ("TH2Poly", Sum::polygons),
    ("TH1", Sum::histogram),
    ("TGraph", Sum::points),
    ("TEfficiency", Sum::efficiency),
    ("THStack", |sum, own, other, schema| sum.member(own, other, "fHists", schema)),
    ("THnSparse", Sum::sparse),
    ("THn", Sum::dense),
    ("TFolder", |sum, own, other, schema| sum.member(own, other, "fFolders", schema)),
];

fn rule(class: &str, schema: &Schema) -> Option<Rule> {
    let is = |base: &str| schema.inherits(class, base) || known_classes().inherits(class, base);
    match RULES.iter().find(|(base, _)| is(base)) {
        _ if class.starts_with("TParameter<") => Some(Sum::parameter),
        _ if matches!(
            class,
            "TH1K" | "TProfile2Poly" | "TGraphMultiErrors" | "TMap" | "TRefArray" | "TClonesArray"
        ) || is("TTask") =>
        {
            None
        }
        Some((_, rule)) => Some(*rule),
        None => holds_objects(class, schema).then_some(Sum::collection),
    }
}

pub(super) fn can_merge(class: &str, schema: &Schema) -> bool {
    rule(class, schema).is_some()
}

pub(super) struct Sum {
    pub document: Document,
    pub schema: Schema,
    /// The classes within collections that have no rule.
    pub unmerged: BTreeSet<String>,
    /// The objects that the present file has been added to. One may be listed twice.
    added: std::collections::HashSet<Option<rootscope_io::ObjectId>>,
    depth: usize,
}

impl Sum {
    pub fn new(document: Document, schema: &Schema) -> Self {
        Self { document, schema: schema.clone(), unmerged: BTreeSet::new(), added: Default::default(), depth: 0 }
    }

    pub fn add(&mut self, other: Node, schema: &Schema) -> Outcome {
        self.added.clear();
        self.object(&self.document.root().value().clone(), other, schema)
    }

    fn object(&mut self, own: &Value, other: Node, schema: &Schema) -> Outcome {
        let node = self.document.node(own);
        let Some(rule) = rule(node.class(), &self.schema) else {
            self.unmerged.insert(node.class().into());
            return Ok(());
        };
        let are_histograms = [(node.class(), &self.schema), (other.class(), schema)]
            .iter()
            .all(|(class, schema)| schema.inherits(class, "TH1") && *class != "TH2Poly");
        match node.notice().or(other.notice()) {
            Some(notice) => return Err(notice.into()),
            None if node.class() != other.class() && !are_histograms => {
                return Err(format!("a {} meets a {}", node.class(), other.class()));
            }
            None if self.depth == DEEPEST => return Err("its collections nest too deeply".into()),
            None if !self.added.insert(node.id()) => return Ok(()),
            None => self.depth += 1,
        }
        let outcome = rule(self, own, other, schema);
        self.depth -= 1;
        outcome
    }

    fn member(&mut self, own: &Value, other: Node, member: &str, schema: &Schema) -> Outcome {
        match (self.document.node(own).get(member).value().clone(), other.get(member)) {
            (_, theirs) if theirs.is_null() => Ok(()),
            (Value::Null, theirs) => {
                let copy = self.document.graft(theirs);
                self.document.set(own, member, copy);
                Ok(())
            }
            (ours, theirs) => self.object(&ours, theirs, schema),
        }
    }

    /// Items go together by their names.
    fn collection(&mut self, own: &Value, other: Node, schema: &Schema) -> Outcome {
        let list = self.document.node(own);
        let ours: HashMap<_, _> =
            items_of(list, &self.schema).into_iter().map(|(name, item)| (name, item.value().clone())).collect();
        let mut all: Vec<_> = list.items().map(|item| item.value().clone()).collect();
        for (name, item) in items_of(other, schema) {
            match ours.get(&name) {
                Some(ours) => self.object(ours, item, schema).map_err(|reason| format!("in {name}, {reason}"))?,
                None => all.push(self.document.graft(item)),
            }
        }
        self.document.set(own, "arr", all);
        Ok(())
    }

    fn efficiency(&mut self, own: &Value, other: Node, schema: &Schema) -> Outcome {
        let weights = [self.document.node(own), other].map(|node| node.get("fWeight").float().unwrap_or(1.0));
        self.document.set(own, "fWeight", weights[0] * weights[1] / (weights[0] + weights[1]));
        ["fPassedHistogram", "fTotalHistogram"]
            .into_iter()
            .try_for_each(|member| self.member(own, other, member, schema))
    }

    /// Its status bits say how.
    fn parameter(&mut self, own: &Value, other: Node, _: &Schema) -> Outcome {
        let (node, theirs) = (self.document.node(own), other.get("fVal"));
        let (ours, mode) =
            (node.get("fVal"), (16..=20).find(|bit| node.get("fBits").int().unwrap_or(0) >> bit & 1 == 1));
        let [a, b] = [ours, theirs].map(|node| node.float().unwrap_or(0.0));
        let value = match (mode, ours.value(), theirs.value()) {
            (Some(17), ..) => if b > a { theirs } else { ours }.value().clone(),
            (Some(18), ..) => if b < a { theirs } else { ours }.value().clone(),
            (Some(19), own, _) | (Some(20), _, own) => own.clone(),
            (_, Value::Bool(a), Value::Bool(b)) => if mode.is_some() { a & b } else { a | b }.into(),
            (_, Value::Int(a), Value::Int(b)) => {
                if mode.is_some() { a.wrapping_mul(*b) } else { a.wrapping_add(*b) }.into()
            }
            _ => if mode.is_some() { a * b } else { a + b }.into(),
        };
        self.document.set(own, "fVal", value);
        Ok(())
    }

    fn points(&mut self, own: &Value, other: Node, _: &Schema) -> Outcome {
        let node = self.document.node(own);
        let counts = [node, other].map(|graph| graph.get("fNpoints").int().unwrap_or(0).max(0) as usize);
        let members = node
            .object()
            .into_iter()
            .flat_map(|object| &object.members)
            .filter(|(name, _)| matches!(&**name, "fX" | "fY") || name.starts_with("fE"));
        let joined: Vec<_> =
            members.map(|(name, _)| (name.clone(), [node.get(name).floats(), other.get(name).floats()])).collect();
        for (name, both) in joined.into_iter().filter(|(_, both)| both.iter().any(|own| !own.is_empty())) {
            if both.iter().zip(counts).any(|(own, count)| own.len() != count) {
                return Err(format!("its {name} does not have a number for each point"));
            }
            self.document.set(own, &name, both.concat());
        }
        self.document.set(own, "fNpoints", counts[0] + counts[1]);
        // The frame was made for fewer points.
        self.document.set(own, "fHistogram", Value::Null);
        Ok(())
    }

    /// Adds members that are numbers, or arrays of them.
    pub(super) fn add_members(&mut self, own: &Value, other: Node, members: &[&str]) -> Outcome {
        for member in members {
            let (ours, theirs) = (self.document.node(own).get(member), other.get(member));
            let sum = match (ours.float(), ours.numbers().map(Numbers::len)) {
                (Some(number), _) => (number + theirs.float().unwrap_or(0.0)).into(),
                (_, Some(len)) if len == theirs.floats().len() => {
                    Vec::from_iter(ours.floats().into_iter().zip(theirs.floats()).map(|(a, b)| a + b)).into()
                }
                (_, Some(_)) => return Err(format!("their arrays {member} differ in length")),
                _ => Value::Null,
            };
            if sum != Value::Null {
                self.document.set(own, member, sum);
            }
        }
        Ok(())
    }

    fn polygons(&mut self, own: &Value, other: Node, _: &Schema) -> Outcome {
        let outline = |bin: Node| ["fXmin", "fXmax", "fYmin", "fYmax"].map(|member| bin.get(member).float());
        let bins = self.document.node(own).get("fBins");
        if !bins.items().map(outline).eq(other.get("fBins").items().map(outline)) {
            return Err("their bins differ".into());
        }
        // One without weights has its contents for their squares. The nine bins round the others come first.
        let squares = |node: Node| match node.get("fSumw2").floats() {
            own if own.is_empty() => Vec::from_iter(
                node.get("fOverflow")
                    .floats()
                    .into_iter()
                    .chain(node.get("fBins").items().filter_map(|bin| bin.get("fContent").float())),
            ),
            own => own,
        };
        let is_weighted = [self.document.node(own), other].iter().any(|node| !node.get("fSumw2").floats().is_empty());
        let squares = Vec::from_iter(
            squares(self.document.node(own))
                .into_iter()
                .zip(squares(other))
                .map(|(a, b)| a + b)
                .filter(|_| is_weighted),
        );
        for (ours, theirs) in
            Vec::from_iter(bins.items().map(|bin| bin.value().clone())).iter().zip(other.get("fBins").items())
        {
            self.add_members(ours, theirs, &["fContent"])?;
        }
        self.document.set(own, "fSumw2", squares);
        self.add_members(
            own,
            other,
            &["fOverflow", "fEntries", "fTsumw", "fTsumw2", "fTsumwx", "fTsumwx2", "fTsumwy", "fTsumwy2", "fTsumwxy"],
        )
    }
}
