//! Puts the objects that panes draw into the view itself, for someone who lacks the files.

use leptos::prelude::*;
use rootscope_view::{Source, TreeOption, TreeView, ViewState};
use wasm_bindgen::prelude::*;
use web_sys::AbortSignal;

use crate::bridge;
use crate::links::public;
use crate::state::App;
use crate::ui::Subject;

#[derive(Clone, Default)]
pub struct Carrying {
    pub state: ViewState,
    /// What the view now holds, and what it had to leave out, each in words.
    pub carried: Vec<String>,
    pub left_out: Vec<String>,
}

impl App {
    /// With `everything`, also the objects of files that have a URL.
    pub async fn carry(self, everything: bool, signal: &AbortSignal) -> Carrying {
        let ((mut state, nodes), mut carrying) = (untrack(|| self.workspace()), Carrying::default());
        let is_kept =
            |source: &Source| matches!(source, Source::Carried { .. }) || source.url().is_some() && !everything;
        let (kept, mut in_app) = (state.sources.iter().map(is_kept).collect::<Vec<_>>(), self.desk.get_untracked());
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
                    let json = bridge::carried(&subject.handle, option, brushes, signal).await?;
                    Ok::<_, JsValue>((json.as_string().unwrap_or_default(), subject.is_queried()))
                };
                match packed.await {
                    Ok((json, is_queried)) => {
                        let name = self.file_name(nodes[*source]);
                        carrying.carried.push(format!(
                            "{}{item} from {name}",
                            if is_queried { "the histogram of a query of " } else { "" }
                        ));
                        if is_queried {
                            *option = bridge::draw_option(&TreeOption::parse(option).option);
                        }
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
        for (source, _) in state.sources.iter_mut().zip(kept).filter(|(_, kept)| !kept) {
            *source = Source::Local(String::new());
        }
        Carrying { state: public(state), ..carrying }
    }
}
