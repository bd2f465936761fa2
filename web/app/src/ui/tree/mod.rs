//! The tree viewer: the boxes of a query, linked plots, other trees, and the table of rows.

mod boxes;
mod completion;
mod controls;
mod linked;
mod others;
mod table;

pub use controls::{Controls, Tools};
use leptos::prelude::*;
pub use linked::LinkedPlots;
use rootscope_view::{Brush, Pane, Ranges, TreeOption};
pub use table::Table;
use wasm_bindgen::prelude::*;
use web_sys::Element;

use crate::bridge::AppStage;
use crate::state::{App, Tool};

/// The type of what is dragged from the list of branches.
pub const BRANCH_TYPE: &str = "application/x-rootscope-branch";

/// A cut with one more condition. Of a weight, that makes a product.
fn narrowed(cut: &str, condition: &str) -> String {
    let is_test =
        cut.contains(['<', '>', '=', '!', '&', '|']) && !cut.contains(['*', '?']) || cut.starts_with("Inside$");
    match cut.trim() {
        "" => condition.into(),
        cut if !is_test => format!("({cut})*{condition}"),
        cut if cut.contains("||") => format!("({cut}) && {condition}"),
        cut => format!("{cut} && {condition}"),
    }
}

/// The stage of a linked plot, or with `None`, of the main one. What the user marks there goes into the selection.
pub fn stage(app: App, element: &Element, plot: Option<usize>, zoomed: impl Fn(Vec<Ranges>) + 'static) -> AppStage {
    let on_zoom = move |ranges| zoomed(serde_wasm_bindgen::from_value(ranges).unwrap_or_default());
    let on_brush = move |condition: String, ranges| {
        let ranges = serde_wasm_bindgen::from_value(ranges).unwrap_or_default();
        let brush = (!condition.is_empty()).then_some(Brush { condition, ranges });
        app.edit(|Pane { tree, .. }| match plot {
            None => tree.brush = brush,
            Some(plot) => tree.linked.get_mut(plot).into_iter().for_each(|linked| linked.brush = brush.clone()),
        });
    };
    let on_lasso = move |condition: String| {
        app.edit(|selection| {
            let parts = TreeOption::parse(&selection.option);
            selection.option = TreeOption { cut: narrowed(&parts.cut, &condition), ..parts }.to_string();
        });
    };
    AppStage::new(
        element,
        Closure::<dyn FnMut(JsValue)>::new(on_zoom).into_js_value(),
        Closure::<dyn FnMut(String, JsValue)>::new(on_brush).into_js_value(),
        Closure::<dyn FnMut(String)>::new(on_lasso).into_js_value(),
    )
}

/// Keeps a stage's tool and brush as the app has them.
pub fn follow_marks(
    app: App,
    stage: RwSignal<Option<AppStage>, LocalStorage>,
    plot: Option<usize>,
    is_queried: Signal<bool>,
) {
    Effect::new(move || {
        let brush = app.selection.with(|selection| {
            let tree = &selection.as_ref()?.tree;
            plot.map_or(Some(&tree.brush), |plot| Some(&tree.linked.get(plot)?.brush))?.clone()
        });
        let ranges = serde_wasm_bindgen::to_value(&brush.unwrap_or_default().ranges).unwrap_or_default();
        stage
            .get()
            .inspect(|stage| stage.mark(if is_queried.get() { app.tool.get() } else { Tool::Zoom }.name(), ranges));
    });
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_condition_narrows_a_cut_and_keeps_its_weight() {
        for (cut, want) in
            [("", "c"), ("x>1", "x>1 && c"), ("a>1||b", "(a>1||b) && c"), ("w", "(w)*c"), ("w*(x>1)", "(w*(x>1))*c")]
        {
            assert_eq!(super::narrowed(cut, "c"), want);
        }
    }
}
