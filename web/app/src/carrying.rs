//! Puts the objects that panes draw into the view itself, for someone who lacks the files.

use leptos::prelude::*;
use rootscope_view::{Source, TreeOption, TreeView, ViewState};
use wasm_bindgen::prelude::*;
use web_sys::AbortSignal;

use crate::bridge;
use crate::links::without;
use crate::state::App;
use crate::ui::Subject;

/// Whose objects are carried. Each includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Cargo {
    Canvases,
    LocalFiles,
    Urls,
}

#[derive(Clone, Default)]
pub struct Carrying {
    pub state: ViewState,
    /// What the view now holds, and what it had to leave out, each in words.
    pub carried: Vec<String>,
    pub left_out: Vec<String>,
}

impl App {
    pub async fn carry(self, cargo: Cargo, signal: &AbortSignal) -> Carrying {
        let ((mut state, nodes), mut carrying) = (untrack(|| self.workspace()), Carrying::default());
        let canvases = untrack(|| self.canvases());
        let is_kept = |(source, &node)| match source {
            &Source::Carried { .. } => true,
            Source::Url(_) => cargo < Cargo::Urls,
            Source::Local(_) => cargo < Cargo::LocalFiles && Some(node) != canvases,
        };
        let (kept, mut in_app) =
            (state.sources.iter().zip(&nodes).map(is_kept).collect::<Vec<_>>(), self.desk.get_untracked());
        for (cell, own) in state.desk.cells_mut().zip(in_app.cells_mut()) {
            let (Some(pane), Some(own)) =
                (cell.as_mut().filter(|pane| !pane.sources().iter().all(|&source| kept[source])), own)
            else {
                continue;
            };
            if pane.gallery {
                carrying.left_out.push(format!("The gallery of {}.", self.file_name(own.source)));
                *cell = None;
                continue;
            }
            let (others, brushes) = (std::mem::take(&mut own.tree.others), own.tree.brushes_on(None));
            let is_chained = pane.tree.others.iter().any(|other| !kept[other.source]);
            let overlays = pane.overlays.iter_mut().map(|own| (&mut own.source, &mut own.item, &mut own.option));
            let mut is_whole = true;
            for (index, (source, item, option)) in
                [(&mut pane.source, &mut pane.item, &mut pane.option)].into_iter().chain(overlays).enumerate()
            {
                if kept[*source] && !(index == 0 && is_chained) {
                    continue;
                }
                let (others, brushes) = if index == 0 { (others.clone(), brushes.clone()) } else { Default::default() };
                let packed = async {
                    let subject = Subject::read(self, (nodes[*source], item.clone(), others), signal).await?;
                    let packed = bridge::carried(&subject.handle, option, brushes, signal).await?;
                    Ok::<_, JsValue>((
                        serde_wasm_bindgen::from_value::<(String, Vec<String>)>(packed)?,
                        subject.is_queried(),
                    ))
                };
                match packed.await {
                    Ok(((json, lacks), is_queried)) => {
                        carrying.left_out.extend(lacks.iter().map(|what| format!("Of {item}: {what}")));
                        let name = self.file_name(nodes[*source]);
                        carrying.carried.push(format!(
                            "{}{item} from {name}",
                            if is_queried { "the histogram of a query of " } else { "" }
                        ));
                        if is_queried {
                            *option = bridge::draw_option(&TreeOption::parse(option).option);
                        }
                        let name = if Some(nodes[*source]) == canvases { item.clone() } else { name };
                        let file = Source::Carried { name, json };
                        *source = state.sources.iter().position(|known| *known == file).unwrap_or(state.sources.len());
                        state.sources.extend((*source == state.sources.len()).then_some(file));
                        item.clear();
                    }
                    Err(thrown) => {
                        carrying.left_out.push(format!("{item}: {}", bridge::message_of(&thrown)));
                        is_whole = false;
                    }
                }
            }
            if pane.source >= kept.len() && pane.tools.contains("\"object\":") {
                carrying.left_out.push("The objects that were put into divided pads.".into());
            }
            if pane.source >= kept.len() && !std::mem::take(&mut pane.tree).eq(&TreeView::default()) {
                carrying.left_out.push("The linked plots and the table of a tree.".into());
            }
            cell.take_if(|_| !is_whole);
        }
        let state = without(state, |index, source| {
            kept.get(index) == Some(&false) || cargo > Cargo::Canvases && matches!(source, Source::Local(_))
        });
        Carrying { state, ..carrying }
    }
}
