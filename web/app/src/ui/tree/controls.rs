//! The expression, the cut and the axes of a query, and the tools that work on its plot.

use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use leptos::task::spawn_local;
use rootscope_view::{LinkedPlot, TreeOption, TreeView};
use wasm_bindgen::JsValue;

use super::boxes::{ExpressionBox, Place, dropped_branch};
use super::others::Others;
use super::{completion, narrowed};
use crate::bridge::{self, Handle};
use crate::state::{App, Tool};

/// The plot follows once typing has paused for this long.
const PAUSE_MS: u32 = 500;

/// An expression with a branch on one axis, x being 0. The bins go if the number of axes changes.
fn with_axis(expression: &str, axis: usize, branch: &str) -> String {
    let (mut axes, target) = rootscope_query::axes_of(expression);
    axes.retain(|text| !text.is_empty());
    match axes.len().checked_sub(axis + 1) {
        Some(at) => axes[at] = branch,
        None => return [branch].into_iter().chain(axes).collect::<Vec<_>>().join(":"),
    }
    axes.join(":") + target
}

fn without_axis(expression: &str, axis: usize) -> String {
    let axes = rootscope_query::axes_of(expression).0;
    let kept = axes.iter().enumerate().filter(|(at, _)| at + axis + 1 != axes.len());
    kept.map(|(_, text)| *text).collect::<Vec<_>>().join(":")
}

/// `apply` makes what is in the boxes the query on show; `entered` counts the times that the user asked for that.
#[component]
pub fn Controls(
    app: App,
    tree: Handle,
    parts: Memo<TreeOption>,
    expression: RwSignal<String>,
    cut: RwSignal<String>,
    apply: Callback<()>,
    entered: Trigger,
) -> impl IntoView {
    let (tree, names, fault) =
        (StoredValue::new_local(tree), RwSignal::new(Vec::new()), RwSignal::new(None::<(String, Place)>));
    spawn_local(async move {
        let Some(tree) = tree.try_get_value() else { return };
        let listed = bridge::vocabulary(&tree).await.ok().and_then(|names| serde_wasm_bindgen::from_value(names).ok());
        names.try_set(listed.unwrap_or_default());
    });
    let is_table = move || {
        app.selection.with_untracked(|selection| selection.as_ref().is_some_and(|selection| selection.tree.table))
    };
    let now =
        move || Some((expression.try_get_untracked()?.trim().to_owned(), cut.try_get_untracked()?.trim().to_owned()));
    // What is half typed is not drawn, so the plot stays. Adding to a histogram waits for Enter.
    let check = move |applies: bool| {
        spawn_local(async move {
            let (Some(typed), Some(tree)) = (now(), tree.try_get_value()) else { return };
            let checked = bridge::check(&tree, &typed.0, &typed.1, &parts.get_untracked().option, is_table()).await;
            if now().as_ref() == Some(&typed) {
                let place = |thrown: &JsValue| {
                    serde_wasm_bindgen::from_value(js_sys::Reflect::get(thrown, &"place".into()).ok()?).ok()
                };
                fault.set(
                    checked
                        .as_ref()
                        .err()
                        .map(|thrown| (bridge::message_of(thrown), place(thrown).unwrap_or_default())),
                );
                if applies && checked.is_ok() && !typed.0.replace(' ', "").contains(">>+") {
                    apply.run(());
                }
            }
        });
    };
    let pause = StoredValue::new_local(None::<Timeout>);
    let on_input = Callback::new(move |wait| {
        pause.set_value(Some(Timeout::new(if wait { PAUSE_MS } else { 0 }, move || check(true))))
    });
    Effect::new(move |earlier: Option<()>| {
        entered.track();
        pause.set_value(None);
        check(false);
        if let Some((expression, cut)) = earlier.and(now()) {
            completion::remember("Expression", &expression);
            completion::remember("Cut", &cut);
        }
    });

    let set = move |field: RwSignal<String>, text: String| {
        field.set(text);
        apply.run(());
        entered.notify();
    };
    let drop_on_axis =
        move |axis, branch: String| set(expression, with_axis(&expression.get_untracked(), axis, &branch));
    let drop_on_expression = Callback::new(move |branch: String| match expression.get_untracked() {
        columns if is_table() && !columns.trim().is_empty() => set(expression, format!("{columns}:{branch}")),
        _ => set(expression, branch),
    });
    let drop_on_cut = Callback::new(move |branch: String| set(cut, narrowed(&cut.get_untracked(), &branch)));
    let slot = move |(axis, name): (usize, &'static str)| {
        let text = move || {
            parts.with(|parts| {
                rootscope_query::axes_of(&parts.expression).0.into_iter().rev().nth(axis).unwrap_or_default().to_owned()
            })
        };
        view! {
            <div class="slot" role="group" aria-label=format!("{name} axis") title="Drag a branch here" on:drop=move |event| dropped_branch(&event).into_iter().for_each(|branch| drop_on_axis(axis, branch))>
                <b>{name}</b>
                <span>{text}</span>
                <button type="button" class="dismiss" aria-label=format!("Clear {name}") hidden=move || text().is_empty() || axis == 0
                    on:click=move |_| set(expression, without_axis(&expression.get_untracked(), axis))>"×"</button>
            </div>
        }
    };
    let place = Signal::derive(move || fault.get().map(|(_, place)| place));
    let shows_table =
        move || app.selection.with(|selection| selection.as_ref().is_some_and(|selection| selection.tree.table));
    view! {
        <ExpressionBox label="Expression" placeholder="x, y:x, or x>>h(50,0,200)" value=expression names fault=place on_input on_drop=drop_on_expression />
        <ExpressionBox label="Cut" placeholder="x>0 && abs(y)<2.5" value=cut names fault=place on_input on_drop=drop_on_cut />
        <p class="fault" role="status">{move || fault.get().map(|(message, _)| message)}</p>
        <div class="slots" hidden=shows_table>{["x", "y", "z"].into_iter().enumerate().map(slot).collect_view()}</div>
    }
}

#[component]
pub fn Tools(app: App, handle: Handle, parts: Memo<TreeOption>) -> impl IntoView {
    let handle = StoredValue::new_local(handle);
    let tree = Memo::new(move |_| {
        app.selection.with(|selection| selection.as_ref().map(|selection| selection.tree.clone()).unwrap_or_default())
    });
    let tool = move |tool: Tool, label: &'static str, title: &'static str| {
        view! { <button type="button" title=title aria-pressed=move || (app.tool.get() == tool).to_string() on:click=move |_| app.tool.set(tool)>{label}</button> }
    };
    let link = move |_| {
        let TreeOption { expression, option, .. } = parts.get_untracked();
        app.edit(|selection| {
            let plot =
                LinkedPlot { expression, option, zooms: selection.zooms.clone(), brush: selection.tree.brush.take() };
            selection.tree.linked.push(plot);
        });
        app.tool.set(Tool::Brush);
    };
    let has_brushes = move || tree.with(|tree| tree.brush.is_some() || !tree.brushes_on(None).is_empty());
    let clear = move |_| {
        app.edit(|selection| {
            selection.tree.brush = None;
            selection.tree.linked.iter_mut().for_each(|plot| plot.brush = None);
        });
    };
    let export = move |_| {
        let TreeOption { expression, cut, option } = parts.get_untracked();
        bridge::export_plan(&handle.get_value(), &expression, &cut, &option, tree.read_untracked().brushes_on(None));
    };
    let cannot_link = move || parts.read().expression.is_empty() || tree.read().linked.len() >= TreeView::MOST_LINKED;
    view! {
        <div class="switches" hidden=move || tree.read().table>
            {tool(Tool::Zoom, "Zoom", "Drag to zoom")}
            {tool(Tool::Brush, "Brush", "Drag a range on one plot to select it in the linked ones; click to take it away")}
            {tool(Tool::Lasso, "Lasso", "Draw round a part of a 2D plot to select it")}
        </div>
        <button type="button" title="Keep this plot beside the next one, linked by the brush" hidden=move || tree.read().table disabled=cannot_link on:click=link>"Link plot"</button>
        <button type="button" hidden=move || !has_brushes() on:click=clear>"Clear brushes"</button>
        <button type="button" title="Save this query, to run it over many files in a shell, in Python or on a cluster" hidden=move || tree.read().table disabled=move || parts.read().expression.is_empty() on:click=export>"Plan"</button>
        <Others app />
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn branches_go_to_their_axes() {
        assert_eq!(with_axis("", 1, "b"), "b");
        assert_eq!(with_axis("x>>h(5,0,1)", 0, "b"), "b>>h(5,0,1)");
        assert_eq!(with_axis("x>>h(5,0,1)", 1, "b"), "b:x");
        assert_eq!(with_axis("TMath::Abs(y):x", 0, "b"), "TMath::Abs(y):b");
        assert_eq!(without_axis("z:y:x", 1), "z:x");
    }
}
