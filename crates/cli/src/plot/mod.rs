//! `plot`. Files and an item become a view of one pane, so they are drawn as a link to it would be.

mod geometry;
mod links;
mod pane;
mod steps;
mod tools;

use rootscope_model::Kind;
use rootscope_native::{Error, PICTURE_FORMATS, Result};
use rootscope_paint::Viewport;
use rootscope_scene::{Item, Path, Point, Rect, Scene, Shape};
use rootscope_view::{Desk, OtherTree, Overlay, Pane, Tab, TreeOption};

use crate::arguments::{Common, Plot};
use crate::operands::misuse;
use crate::writing::{Target, USUAL_SIZE, own_size};
use pane::{Files, Shown};

/// Trees of several files are chained, and other objects are laid over each other.
fn view_of_files<'a>(arguments: &'a Plot, common: &'a Common) -> Result<(Files<'a>, Desk)> {
    let (locations, words) = arguments.operands.split("plot", 0..=2)?;
    let others = 1..locations.len();
    let files = Files::new(locations.into_iter().map(links::Place::At).collect(), &arguments.selection, common);
    let item = &match words.first() {
        Some(item) => item.clone(),
        None => match &files.input(0)?.list("")?[..] {
            [only] => only.name.clone(),
            _ => misuse("plot", "name the object to draw. `rootscope ls` lists them"),
        },
    };
    let mut pane = Pane::new(0, item, arguments.option.as_deref().unwrap_or_default());
    if matches!(files.input(0)?.describe(item)?.kind, Kind::Tree | Kind::Branch) {
        if let Some(expression) = words.get(1) {
            pane.option =
                TreeOption { expression: expression.clone(), cut: String::new(), option: pane.option }.to_string();
        } else if files.input(0)?.describe(item)?.kind == Kind::Branch {
            pane.option = TreeOption { option: pane.option, ..TreeOption::default() }.to_string();
        }
        let tree = files.input(0)?.describe(item)?.tree.unwrap_or(item.clone());
        pane.tree.others =
            others.map(|source| OtherTree { source, item: tree.clone(), ..OtherTree::default() }).collect();
    } else if words.len() > 1 || arguments.selection.is_given() {
        misuse("plot", &format!("{item} is no tree, and takes no expression, --cut, --first or --count"));
    } else if others.len() > Pane::MOST_OVERLAYS {
        return Err(Error::request(format!(
            "At most {} objects can lie over another. Merge the files first.",
            Pane::MOST_OVERLAYS
        )));
    } else {
        pane.overlays =
            others.map(|source| Overlay { source, item: item.clone(), option: pane.option.clone() }).collect();
    }
    Ok((files, Desk::of(Some(pane))))
}

fn place(page: &mut Scene, own: &Scene, by: Point) {
    for mut item in own.flat_items().into_owned() {
        match &mut item {
            Item::Shape(shape) => shape.path = shape.path.map(|point| point + by),
            Item::Markers(_, points) => points.iter_mut().for_each(|point| *point = *point + by),
            Item::Text(text) => text.origin = text.origin + by,
            Item::Cells(cells) => {
                cells.column_edges.iter_mut().for_each(|edge| *edge += by.x);
                cells.row_edges.iter_mut().for_each(|edge| *edge += by.y);
            }
            Item::Solid(_) => {}
        }
        page.items.push(item);
    }
}

/// The panes of a tab in their grid.
fn page(tab: &Tab, cells: &[Option<Shown>], whole: Viewport, notices: &mut Vec<String>) -> Result<Scene> {
    if let [Some(only)] = cells {
        return only.paint(whole, notices);
    }
    let mut page = Scene::new(whole.width, whole.height);
    let corners = Rect::between(Point::default(), Point::new(whole.width, whole.height)).corners();
    page.add(Shape::filled(Path::around(corners), [255; 4]));
    let edge = |axis: usize, at: usize| {
        let tracks = &tab.tracks[axis];
        ([whole.width, whole.height][axis] * tracks[..at].iter().sum::<f64>() / tracks.iter().sum::<f64>()).round()
    };
    for (at, shown) in cells.iter().enumerate().filter_map(|(at, cell)| Some((at, cell.as_ref()?))) {
        let (column, row) = (at % tab.shape()[0], at / tab.shape()[0]);
        let corner = Point::new(edge(0, column), edge(1, row));
        let (width, height) = (edge(0, column + 1) - corner.x, edge(1, row + 1) - corner.y);
        if width.min(height) < 16.0 {
            return Err(Error::request("A pane would be under 16 pixels wide or high. Choose a larger --size."));
        }
        place(&mut page, &shown.paint(Viewport { width, height, ..whole }, notices)?, corner);
    }
    Ok(page)
}

pub fn plot(arguments: &Plot, common: &Common) -> Result<()> {
    let mut target = Target::claim(&arguments.output, &PICTURE_FORMATS, common.force)?;
    let (files, desk) = match links::read(&arguments.operands.words, &mut target.notices)? {
        Some(_) if arguments.option.is_some() || arguments.selection.is_given() => {
            misuse("plot", "a link has its own options and cuts")
        }
        Some((places, desk)) => (Files::new(places, &arguments.selection, common), desk),
        None => view_of_files(arguments, common)?,
    };
    let tabs = if target.format == "pdf" { &desk.tabs[..] } else { std::slice::from_ref(desk.tab()) };
    if tabs.len() < desk.tabs.len() {
        target.notices.push("Left out: the tabs that are not on show. A PDF has a page for each.".into());
    }
    let (mut pages, mut density) = (Vec::new(), 1.0);
    for tab in tabs {
        let cell = |pane: &Option<Pane>| pane.as_ref().map_or(Ok(None), |pane| files.show(pane, &mut target.notices));
        let cells = tab.panes.iter().map(cell).collect::<Result<Vec<_>>>()?;
        let usual = match &cells[..] {
            _ if cells.iter().all(Option::is_none) => continue,
            [Some(Shown::Plot { object, .. })] => own_size(object),
            _ => [0, 1].map(|axis| USUAL_SIZE[axis] * tab.shape()[axis] as f64),
        };
        let viewport = target.viewport(&arguments.sheet, usual)?;
        pages.push(page(tab, &cells, viewport, &mut target.notices)?);
        density = viewport.density;
    }
    if pages.is_empty() {
        return Err(Error::request(format!("There is no plot to draw. {}", target.notices.join(" "))));
    }
    target.write_pages(&pages, density)?;
    target.finish(common)
}
