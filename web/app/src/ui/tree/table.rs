//! The rows of a query as a table. They are read as they come into view, and only those in view exist in the page.

use leptos::html;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_view::TreeOption;
use serde::Deserialize;
use wasm_bindgen::JsValue;

use crate::bridge::{self, Handle};
use crate::jobs::{Stopped, Turns, new_controller};
use crate::state::App;
use crate::ui::grouped;
use crate::ui::pane::Cover;

/// In pixels; the style sheet has the same.
const ROW_HEIGHT: usize = 24;
/// Rows that are kept ready beyond the edges.
const SPARE_ROWS: usize = 10;

#[derive(Default, Deserialize)]
struct Page {
    columns: Vec<String>,
    rows: Vec<Row>,
    next: Option<f64>,
}

#[derive(Clone, Deserialize)]
struct Row {
    entry: f64,
    instance: u32,
    cells: Vec<String>,
}

#[component]
pub fn Table(app: App, tree: Handle, own_name: String) -> impl IntoView {
    let (entries, tree) = (tree.entries().unwrap_or(0.0), StoredValue::new_local(tree));
    // The expressions, the cut, and then the brushes.
    let query = Memo::new(move |_| {
        app.selection
            .with(|selection| {
                let selection = selection.as_ref()?;
                let TreeOption { expression, cut, .. } = TreeOption::parse(&selection.option);
                let columns = &expression[..expression.len() - rootscope_query::axes_of(&expression).1.len()];
                let columns = if columns.is_empty() { own_name.clone() } else { columns.into() };
                Some([vec![columns, cut], selection.tree.brushes_on(None)].concat())
            })
            .unwrap_or_default()
    });
    let (first, page, cover) = (RwSignal::new(0.0), RwSignal::new(Page::default()), RwSignal::new(None::<Cover>));
    let (list, top, turns, is_reading) =
        (NodeRef::<html::Div>::new(), RwSignal::new(0), Turns::new(), RwSignal::new(false));
    let in_view = move || {
        window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(0.0) as usize / ROW_HEIGHT
            + 2 * SPARE_ROWS
    };

    Effect::new(move || {
        query.track();
        turns.next();
        page.set(Page { next: Some(first.get()), ..Page::default() });
        list.get_untracked().inspect(|list| list.set_scroll_top(0));
        top.set(0);
        cover.set(None);
        is_reading.set(false);
    });
    Effect::new(move || {
        let (held, next) = page.with(|page| (page.rows.len(), page.next));
        let wanted = (top.get() + in_view()).saturating_sub(held);
        let Some(next) = next.filter(|_| wanted > 0 && !is_reading.get() && cover.read().is_none()) else { return };
        let (controller, tree, query) = (turns.next(), tree.get_value(), query.get_untracked());
        is_reading.set(true);
        spawn_local(async move {
            let job = app.jobs.run("Looking for rows".into(), controller.clone(), async |signal, report| {
                let found = bridge::scan(&tree, query, next, wanted + SPARE_ROWS, signal, report).await?;
                serde_wasm_bindgen::from_value::<Page>(found).map_err(JsValue::from)
            });
            match job.await {
                _ if !turns.is_current(&controller) => return,
                Ok(more) => page.update(|page| {
                    page.rows.extend(more.rows);
                    (page.columns, page.next) = (more.columns, more.next);
                }),
                Err(why) => cover.set(Some(why.into())),
            }
            is_reading.set(false);
        });
    });
    let save = move |_| {
        let (tree, query) = (tree.get_value(), query.get_untracked());
        spawn_local(async move {
            let job = app.jobs.run("Writing CSV".into(), new_controller(), async |signal, report| {
                bridge::save_scan(&tree, query, signal, report).await
            });
            if let Err(Stopped::Failed(cause)) = job.await {
                app.tell("Cannot write the CSV", cause);
            }
        });
    };

    let line = |role: &'static str, cells: Vec<String>| {
        cells.into_iter().map(|cell| view! { <span role=role title=cell.clone()>{cell.clone()}</span> }).collect_view()
    };
    let heading =
        move || line("columnheader", [&["Entry".into(), "Instance".into()], &page.read().columns[..]].concat());
    let rows = move || {
        let page = page.read();
        let shown = page.rows.iter().cloned().enumerate().skip(top.get().saturating_sub(SPARE_ROWS)).take(in_view());
        shown.map(|(at, Row { entry, instance, cells })| {
            let cells = line("cell", [vec![entry.to_string(), instance.to_string()], cells].concat());
            view! { <div role="row" class:continued={instance > 0} style:top=format!("{}px", at * ROW_HEIGHT)>{cells}</div> }
        }).collect_view()
    };
    let summary = move || {
        page.with(|page| match page.next {
            None if page.rows.is_empty() => "No rows pass.".to_owned(),
            None => format!("{} rows", grouped(page.rows.len() as f64)),
            Some(_) => "Scroll for more rows".into(),
        })
    };
    let go = move |event| {
        first.set(event_target_value(&event).parse().map_or(0.0, |entry: f64| entry.floor().clamp(0.0, entries)))
    };
    view! {
        <div class="scan">
            <div class="controls">
                <label>"From entry"<input type="number" min="0" prop:value=move || first.get().to_string() on:change=go /></label>
                <input type="range" aria-label="Position" min="0" max=(entries - 1.0).max(0.0).to_string() prop:value=move || first.get().to_string() on:change=go />
                <span class="detail">{summary}</span>
                <button on:click=save>"Export CSV"</button>
            </div>
            <div class="sheet" role="table" aria-label="Rows" tabindex="0" node_ref=list
                on:scroll=move |_| top.set(list.get_untracked().map_or(0, |list| list.scroll_top().max(0) as usize / ROW_HEIGHT))>
                <div role="row" class="head">{heading}</div>
                <div role="rowgroup" style:height=move || format!("{}px", page.read().rows.len() * ROW_HEIGHT)>{rows}</div>
            </div>
            {move || cover.get().map(Cover::view)}
        </div>
    }
}
