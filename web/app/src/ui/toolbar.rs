//! The controls above the plot: the query, the draw option, log scales, and the switch to the inspector.

use leptos::prelude::*;
use leptos::{ev, html};
use rootscope_model::Kind;
use rootscope_view::TreeOption;

use super::grouped;
use super::pane::Subject;
use crate::state::App;

#[component]
pub fn Toolbar(app: App, subject: Subject, again: Trigger) -> impl IntoView {
    let (is_queried, class) = (subject.is_queried(), subject.handle.class_name());
    let own_name = StoredValue::new(if subject.kind == Kind::Branch { subject.handle.name() } else { String::new() });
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
    let [expression, cut, option] = [(); 3].map(|()| NodeRef::<html::Input>::new());
    let apply = move |option: String| {
        let typed = |input: NodeRef<html::Input>| {
            input.get_untracked().map(|input| input.value().trim().to_owned()).unwrap_or_default()
        };
        let (expression, is_new) = (typed(expression), typed(expression) != parts.read_untracked().expression);
        let expression = if expression == own_name.get_value() { String::new() } else { expression };
        let cut = typed(cut);
        app.edit(|selection| {
            // A new expression has other values, which the old zoom may not even touch.
            if is_new {
                selection.zooms.clear();
            }
            selection.option = if is_queried { TreeOption { expression, cut, option }.to_string() } else { option };
            selection.inspect = false;
        });
        again.notify();
    };
    let typed_option = move || option.get_untracked().map(|input| input.value().trim().to_owned()).unwrap_or_default();
    let submitted = move |event: ev::SubmitEvent| {
        event.prevent_default();
        apply(typed_option());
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
    let tab = move |label: &'static str, inspect: bool| {
        view! {
            <button type="button" aria-pressed=move || (inspects() == inspect).to_string() on:click=move |_| app.edit(|selection| selection.inspect = inspect)>
                {label}
            </button>
        }
    };
    let is_zoomed =
        move || app.selection.with(|selection| selection.as_ref().is_some_and(|selection| !selection.zooms.is_empty()));

    let is_map = class.contains("TH2") || class.contains("2D") || class == "TF2";
    let suggestions: &[&str] = match subject.kind {
        Kind::Graph => &["ap", "al", "alp", "ac", "a*", "ab", "a2", "a3"],
        _ if is_map => {
            &["col", "colz", "cont", "cont1", "box", "text", "scat", "arr", "candle", "violin", "colz nostat"]
        }
        _ if class == "THStack" => &["nostack", "nostackb", "pads", "pfc", "nostack plc"],
        Kind::Picture => &["grid", "ticks", "nostat"],
        _ => &["hist", "e", "e1", "e2", "e3", "p", "l", "c", "bar", "hbar", "text", "nostat", "grid"],
    };
    let is_canvas = class == "TCanvas";
    let has_z = move || is_map || is_canvas || is_queried && parts.read().expression.replace("::", "").contains(':');
    let detail = match subject.handle.entries() {
        Some(entries) => format!("{class} · {} entries", grouped(entries)),
        None if subject.can_be_drawn() => class,
        None => format!("{class} · this class cannot be drawn; these are its members"),
    };
    view! {
        <form class="toolbar" on:submit=submitted>
            <div class="heading">
                <h2>{subject.place.1.clone()}</h2>
                <span class="detail">{detail}</span>
                {subject.can_be_drawn().then(|| view! {
                    <button type="button" title="Or double-click the plot" hidden=move || !is_zoomed() || inspects() on:click=move |_| app.edit(|selection| selection.zooms.clear())>
                        "Reset zoom"
                    </button>
                    <div class="switches">{tab("Plot", false)}{tab("Inspect", true)}</div>
                })}
            </div>
            {subject.can_be_drawn().then(|| view! {
                <div class="controls" hidden=inspects>
                    {is_queried.then(|| view! {
                        <label class="wide">"Expression"
                            <input type="text" spellcheck="false" placeholder="x, or x>>h(50,0,200)" node_ref=expression prop:value=move || parts.read().expression.clone() />
                        </label>
                        <label class="wide">"Cut"
                            <input type="text" spellcheck="false" placeholder="x>0 && abs(y)<2.5" node_ref=cut prop:value=move || parts.read().cut.clone() />
                        </label>
                    })}
                    <label>"Option"
                        <input type="text" spellcheck="false" list="options" placeholder=format!("{}, {}…", suggestions[0], suggestions[1]) node_ref=option prop:value=move || parts.read().option.clone() />
                    </label>
                    <datalist id="options">{suggestions.iter().map(|&value| view! { <option value=value></option> }).collect_view()}</datalist>
                    <button class="primary">"Draw"</button>
                    <div class="switches">{log_switch("x")}{log_switch("y")}{move || has_z().then(|| log_switch("z"))}</div>
                </div>
            })}
        </form>
    }
}
