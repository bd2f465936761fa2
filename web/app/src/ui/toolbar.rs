//! The controls above the plot: the query, the draw option, log scales, and the switch to the inspector.

use leptos::prelude::*;
use leptos::{ev, html};
use rootscope_model::Kind;
use rootscope_view::{Overlay, TreeOption};

use super::grouped;
use super::pane::Subject;
use super::tree::{Controls, Tools};
use crate::state::App;

#[component]
pub fn Toolbar(app: App, subject: Subject, again: Trigger) -> impl IntoView {
    let (is_queried, class) = (subject.is_queried(), subject.handle.class_name());
    let own_name = StoredValue::new(subject.own_name());
    let parts = Memo::new(move |_| {
        let text = app
            .selection
            .with(|selection| selection.as_ref().map(|selection| selection.option.clone()))
            .unwrap_or_default();
        let parts =
            if is_queried { TreeOption::parse(&text) } else { TreeOption { option: text, ..TreeOption::default() } };
        let of_own = parts.expression.is_empty() || parts.expression.starts_with(">>");
        TreeOption {
            expression: if of_own { own_name.get_value() + &parts.expression } else { parts.expression },
            ..parts
        }
    });
    let ([expression, cut], option) = ([(); 2].map(|()| RwSignal::new(String::new())), NodeRef::<html::Input>::new());
    // A box keeps its spaces while it says the same as the query.
    let follow = |field: RwSignal<String>, part: Memo<String>| {
        Effect::new(move || {
            if field.read_untracked().trim() != *part.read() {
                field.set(part.get())
            }
        })
    };
    follow(expression, Memo::new(move |_| parts.read().expression.clone()));
    follow(cut, Memo::new(move |_| parts.read().cut.clone()));
    let apply = move |option: String| {
        let typed = |field: RwSignal<String>| field.read_untracked().trim().to_owned();
        let (expression, is_new) = (typed(expression), typed(expression) != parts.read_untracked().expression);
        let expression = if expression == own_name.get_value() { String::new() } else { expression };
        let cut = typed(cut);
        app.edit(|selection| {
            // A new expression has other values, which the old zoom may not even touch.
            if is_new {
                selection.zooms.clear();
                selection.tree.brush = None;
            }
            selection.option = if is_queried { TreeOption { expression, cut, option }.to_string() } else { option };
            selection.inspect = false;
        });
        again.notify();
    };
    let typed_option = move || option.get_untracked().map(|input| input.value().trim().to_owned()).unwrap_or_default();
    let entered = Trigger::new();
    let submitted = move |event: ev::SubmitEvent| {
        event.prevent_default();
        apply(typed_option());
        entered.notify();
    };
    let log_switch = move |axis: &'static str| {
        let word = move || format!("log{axis}");
        let is_on = move || parts.read().option.to_lowercase().contains(&word());
        let switch = move |_| {
            let others = typed_option().to_lowercase().replace(&word(), "");
            let words: Vec<_> =
                others.split_whitespace().map(String::from).chain((!untrack(is_on)).then(word)).collect();
            apply(words.join(" "));
        };
        view! { <button type="button" aria-pressed=move || is_on().to_string() on:click=switch>"log "{axis}</button> }
    };
    let inspects =
        move || app.selection.with(|selection| selection.as_ref().is_some_and(|selection| selection.inspect));
    let scans = move || {
        is_queried && app.selection.with(|selection| selection.as_ref().is_some_and(|selection| selection.tree.table))
    };
    let tab = move |label: &'static str, inspect: bool, table: bool| {
        let is_on = move || inspects() == inspect && (inspect || scans() == table);
        let choose = move |_| app.edit(|selection| (selection.inspect, selection.tree.table) = (inspect, table));
        view! { <button type="button" aria-pressed=move || is_on().to_string() on:click=choose>{label}</button> }
    };
    let is_zoomed =
        move || app.selection.with(|selection| selection.as_ref().is_some_and(|selection| !selection.zooms.is_empty()));

    let is_map = class.contains("TH2") || class.contains("2D") || class == "TF2";
    let is_cube = class.starts_with("TH3") || class == "TProfile3D";
    let suggestions: &[&str] = match subject.kind {
        _ if is_queried => &["colz", "prof", "profs", "norm", "e", "hist", "box", "lego2", "para", "nostat"],
        _ if is_cube => &["box2 z", "box", "box1", "box3", "scat", "iso"],
        _ if class.starts_with("TGraph2D") => &["tri1", "tri2 z", "p0", "pcol", "surf1", "cont5", "colz"],
        Kind::Geometry => &["raytrace", "outline", "wireframe", "all", "wedge", "axis", "transp50", "dark"],
        Kind::Graph => &["ap", "al", "alp", "ac", "a*", "ab", "a2", "a3"],
        _ if is_map => &[
            "col",
            "colz",
            "cont",
            "cont1",
            "lego2",
            "surf1",
            "box",
            "text",
            "scat",
            "arr",
            "candle",
            "violin",
            "colz nostat",
        ],
        _ if class == "THStack" => &["nostack", "nostackb", "pads", "pfc", "nostack plc"],
        Kind::Picture => &["grid", "ticks", "nostat"],
        _ => &["hist", "e", "e1", "e2", "e3", "p", "l", "c", "bar", "hbar", "lego1", "text", "nostat", "grid"],
    };
    let (is_canvas, is_geometry) = (class == "TCanvas", subject.kind == Kind::Geometry);
    let has_z =
        move || is_map || is_cube || is_canvas || is_queried && parts.read().expression.replace("::", "").contains(':');
    let detail = match subject.handle.entries() {
        Some(entries) => format!("{class} · {} entries", grouped(entries)),
        None if subject.can_be_drawn() => class,
        None => format!("{class} · this class cannot be drawn; these are its members"),
    };
    view! {
        <form class="toolbar" on:submit=submitted>
            <div class="heading">
                <h2>{Some(subject.place.1.clone()).filter(|path| !path.is_empty()).unwrap_or(subject.handle.name())}</h2>
                <span class="detail">{detail}</span>
                {subject.can_be_drawn().then(|| view! {
                    <button type="button" title="Or double-click the plot" hidden=move || !is_zoomed() || inspects() || scans() on:click=move |_| app.edit(|selection| selection.zooms.clear())>
                        "Reset zoom"
                    </button>
                    <div class="switches">{tab("Plot", false, false)}{is_queried.then(|| tab("Table", false, true))}{tab("Inspect", true, false)}</div>
                })}
            </div>
            {subject.can_be_drawn().then(|| view! {
                <div class="controls" hidden=inspects>
                    {is_queried.then(|| view! { <Controls app tree=subject.handle.clone() parts expression cut apply=Callback::new(move |()| apply(typed_option())) entered /> })}
                    <label hidden=scans>"Option"
                        <input type="text" spellcheck="false" list="options" placeholder=format!("{}, {}…", suggestions[0], suggestions[1]) node_ref=option prop:value=move || parts.read().option.clone() />
                    </label>
                    <datalist id="options">{suggestions.iter().map(|&value| view! { <option value=value></option> }).collect_view()}</datalist>
                    <button class="primary">{move || if scans() { "Show" } else { "Draw" }}</button>
                    <div class="switches" hidden=move || scans() || is_geometry>{log_switch("x")}{log_switch("y")}{move || has_z().then(|| log_switch("z"))}</div>
                    {is_queried.then(|| view! { <Tools app handle=subject.handle.clone() parts /> })}
                </div>
            })}
            <Overlays app />
        </form>
    }
}

/// What is drawn over the item, each with its own option.
#[component]
fn Overlays(app: App) -> impl IntoView {
    let overlays = Memo::new(move |_| app.selection.get().map(|pane| pane.overlays).unwrap_or_default());
    let has_ratio = move || app.selection.with(|shown| shown.as_ref().is_some_and(|pane| pane.ratio));
    let chip = move |(index, Overlay { source, item, option }): (usize, Overlay)| {
        let typed = move |event| {
            app.edit(|pane| {
                pane.overlays.get_mut(index).into_iter().for_each(|own| own.option = event_target_value(&event))
            })
        };
        let remove = move |_| {
            app.edit(|pane| {
                pane.overlays.drain(index..pane.overlays.len().min(index + 1));
                pane.ratio &= !pane.overlays.is_empty();
                pane.tools = crate::bridge::only_edits(&pane.tools);
            })
        };
        let is_foreign = app.selection.with_untracked(|shown| shown.as_ref().is_some_and(|pane| pane.source != source));
        let name = match item.is_empty() {
            true => app.file_name(source),
            false if is_foreign => format!("{item}, {}", app.file_name(source)),
            false => item.clone(),
        };
        view! {
            <span class="chip" title=app.file_name(source)>
                {name}
                <input type="text" aria-label=format!("How to draw {item}") placeholder="option" spellcheck="false" prop:value=option on:change=typed />
                <button type="button" class="dismiss" aria-label=format!("Take {item} off") on:click=remove>"×"</button>
            </span>
        }
    };
    view! {
        <div class="controls" hidden=move || overlays.read().is_empty()>
            <span class="detail">"Overlaid"</span>
            {move || overlays.get().into_iter().enumerate().map(chip).collect_view()}
            <button type="button" aria-pressed=move || has_ratio().to_string() on:click=move |_| app.edit(|pane| pane.ratio = !pane.ratio)>"Ratio"</button>
        </div>
    }
}
