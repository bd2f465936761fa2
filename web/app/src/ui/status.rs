//! Running jobs and messages, in a corner over the page.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{byte_size, grouped};
use crate::jobs::Job;
use crate::state::{App, Message, Remedy};

#[component]
pub fn Status(app: App) -> impl IntoView {
    let job = |Job { label, progress, controller, .. }: Job| {
        let progress = RwSignal::from(progress);
        let share = move || progress.get().filter(|(_, total, _)| *total > 0.0).map(|(done, total, _)| done / total);
        let started = js_sys::Date::now();
        let rate = move |done: f64| grouped(1000.0 * done / (js_sys::Date::now() - started).max(1.0));
        let amount = move || {
            progress.get().map(|(done, total, unit)| match &*unit {
                "bytes" => byte_size(done),
                _ => format!("{} of {} {unit} · {} a second", grouped(done), grouped(total), rate(done)),
            })
        };
        let controller = StoredValue::new_local(controller);
        view! {
            <div class="job" role="status">
                <span class="label">{label}</span>
                <span class="detail">{amount}</span>
                <progress value=share></progress>
                <button on:click=move |_| controller.with_value(|controller| controller.abort())>"Cancel"</button>
            </div>
        }
    };
    let message = move |message: Message| {
        let Message { heading, text, remedy } = message.clone();
        let dismiss = move || app.messages.update(|all| all.retain(|other| *other != message));
        let remedy = remedy.map(|remedy| {
            let (label, dismiss) =
                (if matches!(remedy, Remedy::SignIn(_)) { "Sign in…" } else { "Read as…" }, dismiss.clone());
            let apply = move |_| match remedy.clone() {
                Remedy::ReadAs(node) => spawn_local(app.read_as(node)),
                Remedy::SignIn(origin) => {
                    spawn_local(app.sign_in(origin));
                    dismiss();
                }
            };
            view! { <button class="remedy" on:click=apply>{label}</button> }
        });
        view! {
            <div class="message" role="alert">
                <strong>{heading}</strong>
                <p>{text}</p>
                {remedy}
                <button class="dismiss" aria-label="Dismiss" on:click=move |_| dismiss()>"×"</button>
            </div>
        }
    };
    view! {
        <div class="status">
            <For each=move || app.messages.get() key=Message::clone children=message />
            <For each=move || app.jobs.running.get() key=|job| job.id children=job />
        </div>
    }
}
