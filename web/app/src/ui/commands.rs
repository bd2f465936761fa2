//! The command palette, and the keys that work anywhere.

use leptos::attr::custom::custom_attribute;
use leptos::prelude::*;
use leptos::task::spawn_local;
use leptos::{ev, html};
use wasm_bindgen::JsCast;

use super::desk::{GRIDS, tab_name};
use crate::bridge;
use crate::catalog::NodeId;
use crate::links::{recall, remember};
use crate::state::{App, Dialog};

const MOST_OBJECTS: usize = 30;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Command {
    Choose,
    Share,
    Save,
    SaveWorkspace,
    Console,
    ReadAs(NodeId),
    Undo(bool),
    NewTab,
    CloseTab,
    ShowTab(usize),
    Grid([usize; 2]),
    Clear,
    Unzoom,
    /// Presses the button of this name on the active plot.
    Panel(&'static str),
    Theme(&'static str),
    Monitor(Option<u32>),
    Gallery(NodeId),
    Compare(NodeId, NodeId),
    Close(NodeId),
    Draw(NodeId),
}

/// `light`, `dark`, or nothing for the system's.
pub fn set_theme(theme: &str) {
    remember(false, "theme", theme);
    document().document_element().inspect(|root| _ = root.set_attribute("data-theme", theme));
}

pub fn switch_theme() {
    let system =
        window().match_media("(prefers-color-scheme: dark)").ok().flatten().is_some_and(|query| query.matches());
    let is_dark = recall(false, "theme").map_or(system, |theme| theme == "dark");
    set_theme(if is_dark != system {
        ""
    } else if is_dark {
        "light"
    } else {
        "dark"
    });
}

impl Command {
    fn run(self, app: App) {
        match self {
            Self::Choose => super::opener::choose_files(),
            Self::Share => app.dialog.set(Some(Dialog::Share)),
            Self::Save => spawn_local(app.save()),
            Self::SaveWorkspace => spawn_local(app.save_workspace()),
            Self::Console => app.console.is_open.update(|is_open| *is_open = !*is_open),
            Self::ReadAs(file) => spawn_local(app.read_as(file)),
            Self::Undo(back) => app.undo(back),
            Self::NewTab => app.desk.write().add_tab(),
            Self::CloseTab => app.desk.update(|desk| desk.close_tab(desk.shown)),
            Self::ShowTab(index) => app.desk.write().shown = index,
            Self::Grid(shape) => app.desk.write().reshape(shape),
            Self::Clear => app.selection.set(None),
            Self::Unzoom => app.edit(|pane| pane.zooms.clear()),
            Self::Panel(name) => bridge::press_on_plot(name),
            Self::Theme(theme) => set_theme(theme),
            Self::Monitor(time) => app.monitoring.set(time),
            Self::Gallery(node) => app.show_gallery(node, None),
            Self::Compare(file, other) => app.show_gallery(file, Some(other)),
            Self::Close(file) => app.close(file),
            Self::Draw(node) => {
                app.activate(node);
                let (file, item) = app.catalog.read_untracked().place(node);
                spawn_local(app.reveal(file, item));
            }
        }
    }
}

/// Each with its name and its keys or its class.
fn matching(app: App, text: &str) -> Vec<(Command, String, String)> {
    use Command::*;
    let fixed = [
        (Choose, "Open a file", "Ctrl+O"),
        (Share, "Share or embed", ""),
        (Save, "Save, skim or merge: ROOT, JSON, Arrow or a macro", "Ctrl+S"),
        (SaveWorkspace, "Save the workspace", ""),
        (Console, if app.console.is_open.get() { "Hide the console" } else { "Console: run C++ macros" }, "Ctrl+J"),
        (Undo(true), "Undo", "Ctrl+Z"),
        (Undo(false), "Redo", "Ctrl+Shift+Z"),
        (Panel("Edit"), "Edit the plot", ""),
        (Panel("Fit"), "Fit the plot", ""),
        (Panel("Compute"), "Compute with the histogram", ""),
        (Panel("Export"), "Export the plot", ""),
        (Unzoom, "Reset the zoom", ""),
        (Clear, "Empty the pane", ""),
        (NewTab, "New tab", ""),
        (CloseTab, "Close the tab", ""),
        (Theme("dark"), "Theme: dark", ""),
        (Theme("light"), "Theme: light", ""),
        (Theme(""), "Theme: as the system", ""),
        if app.monitoring.get().is_some() {
            (Monitor(None), "Stop monitoring", "")
        } else {
            (Monitor(Some(3000)), "Monitor the files: read them every 3 s", "")
        },
    ];
    let mut all: Vec<_> =
        fixed.into_iter().map(|(command, name, keys)| (command, name.to_owned(), keys.to_owned())).collect();
    let mut add = |command, name| all.push((command, name, String::new()));
    GRIDS.into_iter().for_each(|[columns, rows]| add(Grid([columns, rows]), format!("Grid of {columns} by {rows}")));
    app.desk
        .read()
        .tabs
        .iter()
        .enumerate()
        .for_each(|(index, tab)| add(ShowTab(index), format!("Go to tab {}: {}", index + 1, tab_name(app, tab))));
    let files: Vec<_> = app.files.read().iter().map(|file| (file.node, file.handle.name())).collect();
    for (file, name) in &files {
        add(Gallery(*file), format!("Gallery of {name}"));
        files
            .iter()
            .filter(|other| other.0 != *file && [other.0, *file].iter().all(|&own| Some(own) != app.canvases()))
            .for_each(|(other, with)| add(Compare(*file, *other), format!("Compare {name} with {with}")));
        if app.file(*file).is_some_and(|own| bridge::has_choices(&own.handle)) {
            add(ReadAs(*file), format!("Read {name} in another way"));
        }
        add(Close(*file), format!("Close {name}"));
    }
    let (text, catalog) = (text.to_lowercase(), app.catalog.read());
    all.retain(|(_, name, _)| text.split_whitespace().all(|word| name.to_lowercase().contains(word)));
    for node in catalog.matches(&text).take(if text.trim().is_empty() { 0 } else { MOST_OBJECTS }) {
        let ((file, path), class) =
            (catalog.place(node), catalog.node(node).outline.as_ref().map_or("", |own| &own.class_name));
        let command = if class == "TDirectoryFile" { Gallery(node) } else { Draw(node) };
        all.push((command, path, format!("{class} in {}", catalog.node(file).name)));
    }
    all
}

pub fn listen_for_keys(app: App) {
    window_event_listener(ev::keydown, move |event| {
        // A box of text has an undo of its own.
        let target = event.composed_path().get(0);
        let is_typing = target.has_type::<web_sys::HtmlTextAreaElement>()
            || target.dyn_ref::<web_sys::HtmlElement>().is_some_and(web_sys::HtmlElement::is_content_editable)
            || target
                .dyn_ref::<web_sys::HtmlInputElement>()
                .is_some_and(|input| ["text", "search", "number"].contains(&&*input.type_()));
        match &*event.key().to_lowercase() {
            _ if event.default_prevented() => return,
            _ if !(event.ctrl_key() || event.meta_key()) || event.alt_key() || app.bare.get_untracked() => return,
            "k" => app.dialog.set(Some(Dialog::Commands)),
            "j" if !event.shift_key() => Command::Console.run(app),
            "o" => Command::Choose.run(app),
            "s" if !app.files.read_untracked().is_empty() => Command::Save.run(app),
            "z" if !is_typing => app.undo(!event.shift_key()),
            "y" if !is_typing => app.undo(false),
            _ => return,
        }
        event.prevent_default();
    });
}

#[component]
pub fn Commands(app: App) -> impl IntoView {
    let (text, chosen, field) = (RwSignal::new(String::new()), RwSignal::new(0), NodeRef::<html::Input>::new());
    let found = Memo::new(move |_| matching(app, &text.read()));
    field.on_load(|field| request_animation_frame(move || _ = field.focus()));
    let run = move |index: usize| {
        if let Some(command) = found.with_untracked(|found| found.get(index).map(|own| own.0)) {
            app.dialog.set(None);
            // The dialog first gives the focus back.
            request_animation_frame(move || command.run(app));
        }
    };
    let key_pressed = move |event: ev::KeyboardEvent| {
        let count = found.read_untracked().len().max(1);
        match &*event.key() {
            "ArrowDown" => chosen.update(|index| *index = (*index + 1) % count),
            "ArrowUp" => chosen.update(|index| *index = (*index + count - 1) % count),
            "Enter" => run(chosen.get_untracked()),
            _ => return,
        }
        event.prevent_default();
        let row =
            chosen.try_get_untracked().and_then(|index| document().get_element_by_id(&format!("command-{index}")));
        row.inspect(|row| row.scroll_into_view_with_bool(false));
    };
    let row = move |(index, (_, name, detail)): (usize, (Command, String, String))| {
        view! {
            <li id=format!("command-{index}") role="option" aria-selected=move || (chosen.get() == index).to_string() on:click=move |_| run(index)>
                <span>{name}</span><span class="detail">{detail}</span>
            </li>
        }
    };
    view! {
        <input
            type="text"
            role="combobox"
            autofocus
            node_ref=field
            aria-label="Command or object"
            aria-expanded="true"
            aria-controls="commands"
            {..custom_attribute("aria-activedescendant", move || (!found.read().is_empty()).then(|| format!("command-{}", chosen.get())))}
            placeholder="Type a command, or the name of an object"
            spellcheck="false"
            on:input=move |event| _ = (text.set(event_target_value(&event)), chosen.set(0))
            on:keydown=key_pressed
        />
        <ul id="commands" role="listbox" aria-label="Matches">{move || found.get().into_iter().enumerate().map(row).collect_view()}</ul>
        <p class="hint" hidden=move || !found.read().is_empty()>"Nothing matches."</p>
    }
}
