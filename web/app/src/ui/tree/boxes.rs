//! A box for an expression, with completion, history, and its error underlined.

use leptos::attr::custom::custom_attribute;
use leptos::prelude::*;
use leptos::{ev, html};
use serde::Deserialize;

use super::{BRANCH_TYPE, completion};

/// The characters of a text that an error is about.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
pub struct Place {
    pub text: String,
    pub start: usize,
    pub end: usize,
}

/// The branch that was dropped, if it is one.
pub fn dropped_branch(event: &ev::DragEvent) -> Option<String> {
    let name = event.data_transfer()?.get_data(BRANCH_TYPE).ok().filter(|name| !name.is_empty())?;
    event.prevent_default();
    Some(name)
}

#[component]
pub fn ExpressionBox(
    label: &'static str,
    placeholder: &'static str,
    value: RwSignal<String>,
    names: RwSignal<Vec<String>>,
    fault: Signal<Option<Place>>,
    /// Is told whether more typing may follow.
    on_input: Callback<bool>,
    on_drop: Callback<String>,
) -> impl IntoView {
    let (input, scroll) = (NodeRef::<html::Input>::new(), RwSignal::new(0));
    // What is on offer, the bytes that it would replace, and which has been chosen with the keys.
    let (offers, replaced, chosen) =
        (RwSignal::new(Vec::<String>::new()), StoredValue::new(0..0), RwSignal::new(None::<usize>));
    let offer = move |list, bytes| {
        offers.set(list);
        replaced.set_value(bytes);
        chosen.set(None);
    };
    let close = move || offer(Vec::new(), 0..0);
    let typed = move |_| {
        let Some(input) = input.get_untracked() else { return };
        let (text, units) = (input.value(), input.selection_start().ok().flatten().unwrap_or(0) as usize);
        let caret = text.chars().scan(0, |before, letter| {
            (std::mem::replace(before, *before + letter.len_utf16()) < units).then_some(letter.len_utf8())
        });
        let word = completion::word_before(&text, caret.sum());
        offer(completion::offers(&names.read_untracked(), &text[word.clone()]), word);
        value.set(text);
        on_input.run(true);
    };
    let take = move |index: usize| {
        let (Some(name), Some(input)) = (offers.read_untracked().get(index).cloned(), input.get_untracked()) else {
            return;
        };
        let (text, bytes) = (value.get_untracked(), replaced.get_value());
        let head = format!("{}{name}", text.get(..bytes.start).unwrap_or_default());
        let (caret, text) = (head.encode_utf16().count() as u32, head + text.get(bytes.end..).unwrap_or_default());
        input.set_value(&text);
        _ = input.set_selection_range(caret, caret);
        value.set(text);
        close();
        on_input.run(true);
    };
    let key_pressed = move |event: ev::KeyboardEvent| {
        let (count, current) = (offers.read_untracked().len(), chosen.get_untracked());
        match (event.key().as_str(), current) {
            ("ArrowDown" | "ArrowUp", _) if count == 0 => {
                let now = value.get_untracked();
                offer(completion::history(label).into_iter().filter(|earlier| *earlier != now).collect(), 0..now.len());
                chosen.set(Some(0));
            }
            ("ArrowDown", _) => chosen.set(Some(current.map_or(0, |at| (at + 1) % count))),
            ("ArrowUp", _) => chosen.set(Some(current.map_or(count - 1, |at| (at + count - 1) % count))),
            ("Tab", _) if count > 0 && !event.shift_key() => take(current.unwrap_or(0)),
            ("Enter", Some(at)) if at < count => take(at),
            ("Enter" | "Escape", _) => return close(),
            _ => return,
        }
        event.prevent_default();
    };

    let fault =
        Memo::new(move |_| fault.get().filter(|place| !place.text.is_empty() && place.text == value.read().trim()));
    let underline = move || {
        let (Place { text, start, end }, typed) = (fault.get()?, value.get());
        let before =
            typed[..typed.len() - typed.trim_start().len()].chars().chain(text.chars().take(start)).collect::<String>();
        let wrong: String = text.chars().chain([' ']).skip(start).take(end.saturating_sub(start).max(1)).collect();
        Some(
            view! { <div class="underline" aria-hidden="true"><span style:margin-left=move || format!("-{}px", scroll.get())>{before}<u>{wrong}</u></span></div> },
        )
    };
    let list = move || {
        let option = move |(index, name): (usize, String)| {
            let pick = move |event: ev::MouseEvent| {
                event.prevent_default();
                take(index);
            };
            view! { <li role="option" id=format!("{label}-{index}") aria-selected=move || (chosen.get() == Some(index)).to_string() on:mousedown=pick>{name}</li> }
        };
        let offers = offers.get();
        (!offers.is_empty()).then(|| view! { <ul class="offers" role="listbox" aria-label="Suggestions">{offers.into_iter().enumerate().map(option).collect_view()}</ul> })
    };
    Effect::new(move || {
        let option = chosen.get().and_then(|index| document().get_element_by_id(&format!("{label}-{index}")));
        option.inspect(|option| {
            option
                .parent_element()
                .into_iter()
                .for_each(|list| list.set_scroll_top(option.client_height() * (chosen.get().unwrap_or(0) as i32 - 5)))
        });
    });
    view! {
        <div class="field">
            <label for=label>{label}</label>
            <div class="box">
                <input
                    type="text"
                    id=label
                    role="combobox"
                    spellcheck="false"
                    autocomplete="off"
                    placeholder=placeholder
                    title="Tab completes a name; the down arrow shows what you entered before"
                    aria-expanded=move || (!offers.read().is_empty()).to_string()
                    aria-activedescendant=move || chosen.get().map(|index| format!("{label}-{index}"))
                    {..custom_attribute("aria-invalid", move || fault.read().is_some().to_string())}
                    node_ref=input
                    prop:value=value
                    on:input=typed
                    on:keydown=key_pressed
                    on:change=move |_| on_input.run(false)
                    on:blur=move |_| close()
                    on:scroll=move |_| scroll.set(input.get_untracked().map_or(0, |input| input.scroll_left()))
                    on:drop=move |event| dropped_branch(&event).into_iter().for_each(|name| on_drop.run(name))
                />
                {underline}
                {list}
            </div>
        </div>
    }
}
