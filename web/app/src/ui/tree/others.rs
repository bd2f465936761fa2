//! The choice of other open trees to chain to the one on show, or to make its friends.

use leptos::prelude::*;
use rootscope_model::Kind;
use rootscope_view::OtherTree;

use crate::catalog::NodeId;
use crate::state::App;

/// A name that an expression can have, and that no other friend has.
fn alias_for(item: &str, others: &[OtherTree]) -> String {
    let name = item.rsplit('/').next().unwrap_or(item).split(';').next().unwrap_or(item);
    let name = if name.starts_with(char::is_alphabetic)
        && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
    {
        name
    } else {
        "friend"
    };
    let is_free = |alias: &String| others.iter().all(|other| other.alias.as_ref() != Some(alias));
    (1..)
        .map(|number| if number == 1 { name.into() } else { format!("{name}{number}") })
        .find(is_free)
        .unwrap_or_default()
}

#[component]
pub fn Others(app: App) -> impl IntoView {
    let others = Memo::new(move |_| {
        app.selection
            .with(|selection| selection.as_ref().map(|selection| selection.tree.others.clone()).unwrap_or_default())
    });
    let candidates = Memo::new(move |_| {
        let (catalog, selection) = (app.catalog.read(), app.selection.get_untracked());
        let shown = selection.as_ref().map(|selection| catalog.towards(selection.source, &selection.item).0);
        let own = shown.and_then(|node| catalog.lineage(node).find(|&id| catalog.node(id).kind() == Some(Kind::Tree)));
        let trees = catalog.trees().filter(|&node| Some(node) != own).map(|node| catalog.place(node));
        trees.map(|(file, item)| (file, catalog.node(file).name.clone(), item)).collect::<Vec<_>>()
    });
    let row = move |(source, file_name, item): (NodeId, String, String)| {
        let (label, item) = (format!("{item} in {file_name}"), StoredValue::new(item));
        let is_it = move |other: &OtherTree| other.source == source && other.item == *item.read_value();
        let chosen = move || others.with(|others| others.iter().find(|other| is_it(other)).cloned());
        let role = move || chosen().map_or("", |other| if other.alias.is_some() { "friend" } else { "chain" });
        let choose = move |event| {
            let role = event_target_value(&event);
            app.edit(|selection| {
                let others = &mut selection.tree.others;
                others.retain(|other| !is_it(other));
                let alias = (role == "friend").then(|| alias_for(&item.read_value(), others));
                others.extend((!role.is_empty()).then(|| OtherTree {
                    source,
                    item: item.get_value(),
                    alias,
                    index: String::new(),
                }));
            });
        };
        let set_index = move |event| {
            app.edit(|selection| {
                selection
                    .tree
                    .others
                    .iter_mut()
                    .filter(|other| is_it(other))
                    .for_each(|other| other.index = event_target_value(&event))
            });
        };
        let friend = move || {
            let OtherTree { alias, index, .. } = chosen()?;
            Some(view! {
                <span class="detail">"as "<code>{alias?}</code>", matched by"</span>
                <input type="text" aria-label="Index" placeholder="entry, or run,event" spellcheck="false" prop:value=index on:change=set_index />
            })
        };
        view! {
            <li>
                <span>{label.clone()}</span>
                <select aria-label=label on:change=choose>
                    {[("", "not used"), ("chain", "chained"), ("friend", "friend")].map(|(value, text)| view! { <option value=value prop:selected=move || role() == value>{text}</option> })}
                </select>
                {friend}
            </li>
        }
    };
    view! {
        <div class="others">
            <button type="button" aria-expanded=move || app.choosing_trees.get().to_string() on:click=move |_| app.choosing_trees.update(|open| *open = !*open)>
                "Chain and friends"{move || Some(others.read().len()).filter(|&count| count > 0).map(|count| format!(" ({count})"))}
            </button>
            <ul hidden=move || !app.choosing_trees.get()>
                <For each=move || candidates.get() key=Clone::clone children=row />
                <li class="hint" hidden=move || !candidates.read().is_empty()>"Open more files, and their trees appear here."</li>
            </ul>
        </div>
    }
}
