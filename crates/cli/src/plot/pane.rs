//! Makes what one pane of a view shows, in the order that the app does: query, overlays, operations, fit, edits.

use std::cell::OnceCell;

use rootscope_model::{Drawable, Kind, Layer};
use rootscope_native::{Draw, Error, FileOfPlan, FriendOfPlan, Input, Plan, Result};
use rootscope_paint::{Viewport, Zoom, cut_names, paint};
use rootscope_query::{Mode, Outcome};
use rootscope_scene::Scene;
use rootscope_view::{Pane, Ranges, TreeOption, TreeView, file_name};

use super::geometry::Detector;
use super::links::Place;
use super::tools::Tools;
use crate::arguments::{Common, Selection};
use crate::operands::open;
use crate::query::{answer_to, drawn};

/// The starts of the words of an option that are about its pad.
const PAD_WORDS: [&str; 8] = ["log", "grid", "tick", "nostat", "notitle", "optstat", "optfit", "pal"];

/// What is left of an option for an object of another kind.
pub fn pad_words(option: &str) -> String {
    let own = |word: &str| PAD_WORDS.iter().filter_map(|start| word.find(start)).min().map(|at| word[at..].to_owned());
    option.to_lowercase().split([' ', ',']).filter_map(own).collect::<Vec<_>>().join(" ")
}

pub struct Files<'a> {
    places: Vec<(Place, OnceCell<Result<Input>>)>,
    selection: &'a Selection,
    pub common: &'a Common,
}

/// An object as it was read or filled.
pub struct Subject {
    pub object: Drawable,
    pub option: String,
    /// The query that it is the result of.
    pub query: Option<(Plan, Outcome)>,
    name: String,
    input: Input,
    /// With a slash at its end, unless it is the top one.
    directory: String,
}

pub enum Shown {
    Plot { object: Drawable, option: String, cuts: Vec<Drawable>, zooms: Vec<Zoom> },
    Geometry(Box<Detector>),
}

impl Shown {
    pub fn paint(&self, viewport: Viewport, notices: &mut Vec<String>) -> Result<Scene> {
        match self {
            Self::Plot { object, option, cuts, zooms } => {
                let picture = paint(object, option, cuts, zooms, viewport);
                notices.extend(picture.notices);
                Ok(picture.scene)
            }
            Self::Geometry(detector) => detector.paint(viewport),
        }
    }
}

/// A link with no item means the first.
fn item_of(input: &Input, item: &str) -> Result<String> {
    let first = || Ok(input.list("")?.first().map(|key| key.name.clone()).unwrap_or_default());
    if item.is_empty() { first() } else { Ok(item.into()) }
}

impl Subject {
    /// An object of the same directory, or else of the file.
    pub fn neighbour(&self, name: &str) -> Result<Drawable> {
        self.input.drawable(&format!("{}{name}", self.directory)).or_else(|_| self.input.drawable(name))
    }
}

impl<'a> Files<'a> {
    pub fn new(places: Vec<Place>, selection: &'a Selection, common: &'a Common) -> Self {
        Self { places: places.into_iter().map(|place| (place, OnceCell::new())).collect(), selection, common }
    }

    fn location(&self, source: usize) -> Result<&String> {
        match &self.places[source].0 {
            Place::At(location) => Ok(location),
            Place::Carried(name, _) => Err(Error::input(format!("{name} is carried in the link, and has no trees."))),
            Place::Missing(name) => {
                Err(Error::input(format!("The link needs the file {name}. Give its path after the link.")))
            }
        }
    }

    pub fn input(&self, source: usize) -> Result<Input> {
        let (place, opened) = &self.places[source];
        let open = || match place {
            Place::Carried(name, json) => Input::from_bytes(name, json.clone().into()),
            _ => open(self.location(source)?),
        };
        opened.get_or_init(open).clone()
    }

    fn plan(&self, source: usize, tree: &str, view: &TreeView, draw: Draw) -> Result<Plan> {
        let mut plan = Plan {
            draw: Some(draw),
            ..self.selection.plan(std::slice::from_ref(self.location(source)?), tree, "", "")
        };
        for other in &view.others {
            let file = FileOfPlan::WithTree { file: self.location(other.source)?.clone(), tree: other.item.clone() };
            let keys: Vec<_> =
                other.index.split([' ', ',', ':']).filter(|key| !key.is_empty()).map(String::from).collect();
            match other.alias.clone() {
                Some(alias) => {
                    let index = Some(keys).filter(|keys| !keys.is_empty());
                    plan.friends.push(FriendOfPlan { alias, files: vec![file], tree: other.item.clone(), index });
                }
                None => plan.files.push(file),
            }
        }
        Ok(plan)
    }

    /// Gives nothing for a geometry.
    fn subject(&self, source: usize, item: &str, option: &str, view: &TreeView) -> Result<Option<Subject>> {
        let input = self.input(source)?;
        let item = item_of(&input, item)?;
        let description = input.describe(&item)?;
        let path = description.tree.as_ref().unwrap_or(&item);
        let (directory, name) = (path[..path.rfind('/').map_or(0, |at| at + 1)].into(), description.name);
        let TreeOption { mut expression, cut, option: query_option } = TreeOption::parse(option);
        match description.kind {
            Kind::Geometry => return Ok(None),
            Kind::Directory => return Err(Error::request(format!("{item} is a directory. Name an object in it."))),
            Kind::Branch if expression.is_empty() || expression.starts_with(">>") => expression.insert_str(0, &name),
            Kind::Tree if expression.is_empty() => {
                return Err(Error::request(format!("{item} is a tree. Give an expression to draw.")));
            }
            Kind::Tree | Kind::Branch => {}
            _ => {
                return Ok(Some(Subject {
                    object: input.drawable(&item)?,
                    option: option.into(),
                    query: None,
                    name,
                    input,
                    directory,
                }));
            }
        }
        let cut = match self.selection.cut.clone() {
            Some(given) if !cut.is_empty() => format!("({cut})*({given})"),
            given => given.unwrap_or(cut),
        };
        let name = if cut.is_empty() { expression.clone() } else { format!("{expression}::{cut}") };
        let option = Mode::of(&query_option).1;
        let plan = self.plan(
            source,
            path,
            view,
            Draw { expr: expression, cut, option: query_option, brushes: view.brushes_on(None) },
        )?;
        let mut outcome = answer_to(&plan, self.common)?.plots.swap_remove(0);
        outcome.histogram.option.clear();
        Ok(Some(Subject {
            object: drawn(outcome.clone()),
            option,
            query: Some((plan, outcome)),
            name,
            input,
            directory,
        }))
    }

    /// The legend tells the members apart by whatever differs between them.
    fn overlaid(&self, pane: &Pane, first: Subject) -> Result<Subject> {
        let mut others = Vec::new();
        for own in &pane.overlays {
            let subject = self.subject(own.source, &own.item, &own.option, &TreeView::default())?;
            others.push(subject.ok_or_else(|| Error::request("A geometry cannot lie over a plot."))?);
        }
        let members = || [&first].into_iter().chain(&others);
        let in_names = members().any(|own| own.name != first.name);
        let in_files = members().any(|own| own.input.name() != first.input.name());
        let in_folders = in_files && members().all(|own| file_name(own.input.name()) == file_name(first.input.name()));
        let layer = |own: &Subject| {
            let file = if in_folders { own.input.name() } else { file_name(own.input.name()) };
            let parts = [(in_names || !in_files).then_some(&*own.name), in_files.then_some(file)];
            (Layer::new(own.object.clone(), &own.option), parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
        };
        let object =
            Drawable::overlay(members().map(layer).collect(), pane.ratio).map_err(rootscope_engine::Error::from)?;
        let option = pad_words(&first.option);
        Ok(Subject { object, option, query: None, ..first })
    }

    /// Gives nothing, and a notice, for a pane that holds no plot.
    pub fn show(&self, pane: &Pane, notices: &mut Vec<String>) -> Result<Option<Shown>> {
        let mut leave_out = |what: &str| {
            notices.push(format!("Left out: {what} of {}.", if pane.item.is_empty() { "a file" } else { &pane.item }))
        };
        let others = [(pane.gallery, "the gallery"), (pane.inspect, "the members"), (pane.tree.table, "the table")];
        if let Some((_, what)) = others.iter().find(|(is_it, _)| *is_it) {
            leave_out(what);
            return Ok(None);
        }
        if !pane.tree.linked.is_empty() {
            leave_out("the linked plots, but not their brushes,");
        }
        let Some(mut subject) = self.subject(pane.source, &pane.item, &pane.option, &pane.tree)? else {
            let input = self.input(pane.source)?;
            let (path, view) = (item_of(&input, &pane.item)?, [&*pane.option, &pane.tools]);
            return Ok(Some(Shown::Geometry(Detector::new(input, path, view, self.common.threads, notices)?.into())));
        };
        if !pane.overlays.is_empty() {
            subject = self.overlaid(pane, subject)?;
        }
        let cuts = cut_names(&subject.option).iter().filter_map(|name| subject.neighbour(name).ok()).collect();
        let (object, option) = Tools::parse(&pane.tools)?.apply(&subject, self.common, notices)?;
        let zooms =
            pane.zooms.iter().map(|&Ranges { x, y, z, angles, slice }| Zoom { x, y, z, angles, slice }).collect();
        Ok(Some(Shown::Plot { object, option, cuts, zooms }))
    }
}
