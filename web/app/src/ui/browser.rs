//! The searchable tree. Only the rows on screen exist in the page.

use leptos::attr::custom::custom_attribute;
use leptos::prelude::*;
use leptos::task::spawn_local;
use leptos::{ev, html};
use rootscope_model::Kind;

use super::byte_size;
use super::opener::Awaiting;
use super::tree::BRANCH_TYPE;
use crate::catalog::NodeId;
use crate::state::{App, Origin};

/// The type of what is dragged from any row: its node.
pub const NODE_TYPE: &str = "application/x-rootscope-node";
/// In pixels; the style sheet has the same.
const ROW_HEIGHT: usize = 26;
/// Rows kept beyond each edge, so that scrolling shows no gap.
const SPARE_ROWS: usize = 8;

#[component]
pub fn Browser(app: App) -> impl IntoView {
    let rows = Memo::new(move |_| app.catalog.with(|catalog| catalog.rows(&app.search.read())));
    let (list, top, height) = (NodeRef::<html::Div>::new(), RwSignal::new(0), RwSignal::new(0));
    let measure = move || {
        top.set(list.get_untracked().map_or(0, |list| list.scroll_top().max(0) as usize));
        height.set(window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(0.0) as usize);
    };
    measure();
    let resizing = window_event_listener(ev::resize, move |_| measure());
    on_cleanup(move || resizing.remove());
    let on_screen = move || {
        let first = (top.get() / ROW_HEIGHT).saturating_sub(SPARE_ROWS);
        rows.read()
            .iter()
            .copied()
            .enumerate()
            .skip(first)
            .take(height.get() / ROW_HEIGHT + 2 * SPARE_ROWS)
            .collect::<Vec<_>>()
    };

    let is_searching = Memo::new(move |_| !app.search.read().is_empty());
    Effect::new(move || {
        app.files.track();
        if is_searching.get() {
            spawn_local(app.load_for_search());
        }
    });
    let cursor_row =
        move || app.cursor.get().and_then(|cursor| rows.read_untracked().iter().position(|&row| row == cursor));
    Effect::new(move || {
        app.search.track();
        let Some(list) = list.get() else { return };
        let at = cursor_row().map_or(0, |row| (row * ROW_HEIGHT) as i32);
        list.set_scroll_top(list.scroll_top().max(at + ROW_HEIGHT as i32 - list.client_height()).min(at));
    });
    let shown = Memo::new(move |_| {
        app.selection.with(|selection| selection.as_ref().map(|shown| (shown.source, shown.item.clone())))
    });
    let selected = Memo::new(move |_| {
        shown
            .get()
            .map(|(file, item)| app.catalog.read().towards(file, &item))
            .and_then(|(node, is_end)| is_end.then_some(node))
    });

    let key_pressed = move |event: ev::KeyboardEvent| {
        let (row, last) = (untrack(cursor_row), rows.read_untracked().len().saturating_sub(1));
        let go = |row: usize| app.cursor.set(rows.read_untracked().get(row.min(last)).copied());
        match (event.key().as_str(), row.and(app.cursor.get_untracked())) {
            ("ArrowDown", _) => go(row.map_or(0, |row| row + 1)),
            ("ArrowUp", _) => go(row.map_or(0, |row| row.saturating_sub(1))),
            ("Home", _) => go(0),
            ("End", _) => go(last),
            (arrow @ ("ArrowRight" | "ArrowLeft"), Some(node)) => {
                spawn_local(app.set_expanded(node, arrow == "ArrowRight"))
            }
            ("Enter" | " ", Some(node)) if event.shift_key() => app.overlay(node),
            ("Enter" | " ", Some(node)) => app.activate(node),
            ("Delete", Some(node)) if app.file(node).is_some() => app.close(node),
            _ => return,
        }
        event.prevent_default();
    };

    view! {
        <nav class="browser" aria-label="Files">
            <input type="search" aria-label="Search" placeholder="Search names, titles and classes" spellcheck="false" bind:value=app.search />
            <Awaiting app />
            <p class="hint" hidden=move || !is_searching.get() || !rows.read().is_empty()>"Nothing matches."</p>
            <div
                class="rows"
                role="tree"
                aria-label="Open files"
                aria-activedescendant=move || app.cursor.get().map(|node| format!("node-{node}"))
                tabindex="0"
                node_ref=list
                on:scroll=move |_| measure()
                on:keydown=key_pressed
            >
                <div role="none" style:height=move || format!("{}px", rows.read().len() * ROW_HEIGHT)>
                    <For each=on_screen key=|&place| place let((row, node))>
                        <Row app row node selected is_searching />
                    </For>
                </div>
            </div>
        </nav>
    }
}

#[component]
fn Row(app: App, row: usize, node: NodeId, selected: Memo<Option<NodeId>>, is_searching: Memo<bool>) -> impl IntoView {
    let catalog = app.catalog.read_untracked();
    let (entry, file) = (catalog.node(node), app.file(node));
    let icon = match entry.kind() {
        None => "file",
        Some(Kind::Directory) => "directory",
        Some(Kind::Tree) => "tree",
        Some(Kind::Branch) => "branch",
        Some(Kind::Histogram) => "histogram",
        Some(Kind::Graph) => "graph",
        Some(Kind::Picture) => "picture",
        Some(Kind::Geometry) => "geometry",
        Some(Kind::Other) => "other",
    };
    let (detail, title) = match &entry.outline {
        Some(outline) if outline.kind == Kind::Directory => (String::new(), outline.title.clone()),
        Some(outline) => (outline.class_name.clone(), outline.title.clone()),
        None if file.as_ref().is_some_and(|file| file.origin == Origin::Console) => Default::default(),
        None => (file.as_ref().map(|file| byte_size(file.handle.size())).unwrap_or_default(), String::new()),
    };
    let expanded = move || {
        app.catalog
            .with(|catalog| catalog.node(node).can_expand().then(|| catalog.node(node).expanded || is_searching.get()))
    };
    let toggle = move |event: ev::MouseEvent| {
        if let Some(expanded) = untrack(expanded) {
            event.stop_propagation();
            spawn_local(app.set_expanded(node, !expanded));
        }
    };
    let close = move |event: ev::MouseEvent| {
        event.stop_propagation();
        app.close(node);
    };
    let name = entry.name.clone();
    let branch = entry.outline.as_ref().filter(|outline| !outline.path.is_empty());
    let size = branch.filter(|branch| branch.stored_bytes > 0).map(|branch| byte_size(branch.stored_bytes as f64));
    // Most titles only repeat the name, with dimensions and a type.
    let says_more = |stem: &str| branch.is_some_and(|branch| !branch.path.ends_with(stem.trim_end_matches(['.', '_'])));
    let caption = title.split(['[', '/']).next().is_some_and(says_more).then(|| title.clone());
    let dragged = branch.filter(|branch| branch.kind == Kind::Branch).map(|branch| branch.path.clone());
    let drag = move |event: ev::DragEvent| {
        let Some(data) = event.data_transfer() else { return };
        _ = data.set_data(NODE_TYPE, &node.to_string());
        dragged.as_ref().inspect(|path| _ = data.set_data(BRANCH_TYPE, path).and(data.set_data("text/plain", path)));
    };
    // What is missing or doubtful in a file stays in sight after its message has been dismissed.
    let notices = Memo::new(move |_| {
        app.revision.track();
        let handle = app.file(node)?.handle;
        Some((handle.notices().join("\n"), crate::bridge::has_choices(&handle)))
            .filter(|(notices, has_choices)| *has_choices || !notices.is_empty())
    });
    let explain = move |event: ev::MouseEvent| {
        event.stop_propagation();
        match app.file(node) {
            Some(file) if !file.handle.notices().is_empty() => app.tell_notices(node, &file.handle),
            _ => spawn_local(app.read_as(node)),
        }
    };
    let gallery = move |event: ev::MouseEvent| {
        event.stop_propagation();
        app.show_gallery(node, None);
    };
    view! {
        <div
            class="row"
            class:cursor=move || app.cursor.get() == Some(node)
            id=format!("node-{node}")
            role="treeitem"
            {..custom_attribute("aria-level", entry.depth + 1)}
            aria-selected=move || (selected.get() == Some(node)).to_string()
            aria-expanded=move || expanded().map(|expanded| expanded.to_string())
            title=format!("{name}\n{title}").trim_end().to_owned()
            style:top=format!("{}px", row * ROW_HEIGHT)
            style:padding-left=format!("{}px", 4 + 14 * entry.depth)
            draggable="true"
            on:dragstart=drag
            on:click=move |event| if event.shift_key() { app.overlay(node) } else { app.activate(node) }
        >
            <span class="twisty" on:click=toggle></span>
            <span class=format!("icon {icon}")></span>
            <span class="name">{name.clone()}</span>
            {caption.map(|caption| view! { <span class="caption">{caption}</span> })}
            <span class="detail">{detail}</span>
            {size.map(|size| view! { <span class="size">{size}</span> })}
            {matches!(entry.kind(), None | Some(Kind::Directory)).then(|| view! { <button class="dismiss" tabindex="-1" aria-label="Gallery" title="Show as a gallery, or compare" on:click=gallery><span class="icon gallery-icon"></span></button> })}
            {move || notices.get().map(|(notices, has_choices)| view! {
                <button class="dismiss" class:doubts=!notices.is_empty() tabindex="-1" aria-label=if notices.is_empty() { "Read as" } else { "Notices" }
                    title=if has_choices && notices.is_empty() { "Read it in another way".into() } else { notices.clone() } on:click=explain>{if notices.is_empty() { "⋯" } else { "!" }}</button>
            })}
            {entry.outline.is_none().then(|| view! { <button class="dismiss" aria-label=format!("Close {name}") title="Close this file" on:click=close>"×"</button> })}
        </div>
    }
}
