//! The tabs, and the grid of panes of the one on show.

use leptos::attr::custom::custom_attribute;
use leptos::prelude::*;
use leptos::{ev, html};
use rootscope_view::{Desk, Tab};

use super::pane::{Pane, Subject};
use super::toolbar::Toolbar;
use crate::state::App;

/// The grids on offer: their columns and rows.
pub const GRIDS: [[usize; 2]; 8] = [[1, 1], [2, 1], [1, 2], [2, 2], [3, 1], [3, 2], [3, 3], [4, 3]];
/// The least share of the grid that a column or a row keeps, and how far a key moves a divider.
const LEAST_SHARE: f64 = 0.08;
const KEY_SHARE: f64 = 0.02;

pub fn tab_name(app: App, tab: &Tab) -> String {
    let mut panes = tab.panes.iter().flatten();
    let name = panes.next().map(|pane| match pane.item.rsplit('/').next() {
        Some("") | None => app.file_name(pane.source),
        Some(name) => name.into(),
    });
    let more = Some(panes.count()).filter(|&more| more > 0).map(|more| format!(" +{more}"));
    name.filter(|name| !name.is_empty()).unwrap_or("Empty".into()) + &more.unwrap_or_default()
}

#[component]
pub fn Workspace(app: App) -> impl IntoView {
    let (subject, again, grid) = (RwSignal::new_local(None::<Subject>), Trigger::new(), NodeRef::<html::Div>::new());
    let layout = Memo::new(move |_| app.desk.with(|desk| (desk.shown, desk.tab().shape())));
    let cells =
        move || (0..layout.get().1.iter().product()).map(move |cell| [layout.get().0, cell]).collect::<Vec<_>>();
    let template = move |axis: usize| {
        app.desk.with(|desk| {
            desk.tab().tracks[axis].iter().map(|size| format!("minmax(0, {}fr) ", 1000.0 * size)).collect::<String>()
        })
    };
    let dividers =
        move || (0..2).flat_map(|axis| (1..layout.get().1[axis]).map(move |edge| (axis, edge))).collect::<Vec<_>>();
    // A histogram that is read again leaves its controls, and what is being typed in them, as they are.
    let shown = Memo::new_with_compare(
        move |_| subject.get().filter(|_| !app.bare.get()).map(send_wrapper::SendWrapper::new),
        |before, after| match (before.and_then(Option::as_ref), after.and_then(Option::as_ref)) {
            (Some(before), Some(after)) => {
                before.place != after.place || after.is_queried() && before.handle != after.handle
            }
            (before, after) => before.is_some() != after.is_some(),
        },
    );
    view! {
        <main class="workspace">
            <Show when=move || { !app.bare.get() || app.desk.read().tabs.len() > 1 }><Tabs app /></Show>
            {move || shown.get().map(|subject| view! { <Toolbar app subject=subject.take() again /> })}
            <div class="grid" class:several=move || layout.get().1 != [1, 1] node_ref=grid style:grid-template-columns=move || template(0) style:grid-template-rows=move || template(1)>
                <For each=cells key=|&place| place let(place)>
                    <Pane app=app.in_cell(place) cell=place[1] in_toolbar=subject again />
                </For>
                <For each=dividers key=|&divider| divider let((axis, edge))>
                    <Divider app grid axis edge />
                </For>
            </div>
        </main>
    }
}

#[component]
fn Tabs(app: App) -> impl IntoView {
    let count = Memo::new(move |_| app.desk.read().tabs.len());
    let tab = move |index: usize| {
        let name = Memo::new(move |_| {
            app.files.track();
            app.desk.read().tabs.get(index).map(|tab| tab_name(app, tab)).unwrap_or_default()
        });
        view! {
            <span class="tab" class:shown=move || app.desk.read().shown == index>
                <button aria-label=move || format!("Tab {}: {}", index + 1, name.get()) title=name aria-current=move || (app.desk.read().shown == index).to_string() on:click=move |_| app.desk.write().shown = index>{name}</button>
                <button class="dismiss" aria-label=format!("Remove tab {}", index + 1) hidden=move || count.get() == 1 || app.bare.get() on:click=move |_| app.desk.write().close_tab(index)>"×"</button>
            </span>
        }
    };
    let shape = Memo::new(move |_| app.desk.read().tab().shape());
    let shapes =
        move || GRIDS.into_iter().chain(Some(shape.get()).filter(|own| !GRIDS.contains(own))).collect::<Vec<_>>();
    let reshape = move |event| {
        let chosen =
            event_target_value(&event).parse().ok().and_then(|index: usize| untrack(shapes).get(index).copied());
        chosen.into_iter().for_each(|shape| app.desk.write().reshape(shape));
    };
    let choice = move |(index, [columns, rows]): (usize, [usize; 2])| {
        view! { <option value=index prop:selected=move || shape.get() == [columns, rows]>{format!("{columns} × {rows}")}</option> }
    };
    view! {
        <nav class="tabs" aria-label="Tabs">
            <div class="strip"><For each=move || 0..count.get() key=|&index| index children=tab /></div>
            <Show when=move || !app.bare.get()>
                <button class="dismiss" aria-label="New tab" title="New tab" disabled=move || { count.get() >= Desk::MOST_TABS } on:click=move |_| app.desk.write().add_tab()>"+"</button>
                <label>"Grid"<select on:change=reshape>{move || shapes().into_iter().enumerate().map(choice).collect_view()}</select></label>
            </Show>
        </nav>
    }
}

/// Lies before the column or row numbered `edge`.
#[component]
fn Divider(app: App, grid: NodeRef<html::Div>, axis: usize, edge: usize) -> impl IntoView {
    let share = move || {
        let sizes = &app.desk.read().tab().tracks[axis].clone();
        sizes.iter().take(edge).sum::<f64>() / sizes.iter().sum::<f64>()
    };
    let move_to = move |wanted: f64| {
        let (now, mut desk) = (untrack(share), app.desk.write());
        let sizes = &mut desk.tab_mut().tracks[axis];
        let total: f64 = sizes.iter().sum();
        let least = (LEAST_SHARE * total).min(sizes[edge - 1]).min(sizes[edge]);
        let step = ((wanted - now) * total).clamp(least - sizes[edge - 1], sizes[edge] - least);
        let step = if step.is_finite() { (step * 1000.0).trunc() / 1000.0 } else { 0.0 };
        (sizes[edge - 1], sizes[edge]) = (sizes[edge - 1] + step, sizes[edge] - step);
    };
    let own = NodeRef::<html::Div>::new();
    let dragged = move |event: ev::PointerEvent| {
        let Some(grid) = grid
            .get_untracked()
            .filter(|_| own.get_untracked().is_some_and(|own| own.has_pointer_capture(event.pointer_id())))
        else {
            return;
        };
        let rect = grid.get_bounding_client_rect();
        let at = [event.client_x(), event.client_y()].map(f64::from);
        move_to([(at[0] - rect.left()) / rect.width(), (at[1] - rect.top()) / rect.height()][axis]);
    };
    let key_pressed = move |event: ev::KeyboardEvent| match &*event.key() {
        "ArrowLeft" | "ArrowUp" => move_to(untrack(share) - KEY_SHARE),
        "ArrowRight" | "ArrowDown" => move_to(untrack(share) + KEY_SHARE),
        _ => {}
    };
    view! {
        <div
            class="divider"
            role="separator"
            tabindex="0"
            node_ref=own
            aria-label=format!("Edge after {} {edge}", ["column", "row"][axis])
            {..custom_attribute("aria-orientation", ["vertical", "horizontal"][axis])}
            {..custom_attribute("aria-valuenow", move || format!("{:.0}", 100.0 * share()))}
            style=("--at", move || format!("{}%", 100.0 * share()))
            on:pointerdown=move |event| _ = own.get_untracked().map(|own| own.set_pointer_capture(event.pointer_id()))
            on:pointermove=dragged
            on:keydown=key_pressed
        ></div>
    }
}
