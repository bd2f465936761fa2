//! The dialogs of `web/js/app`, and what follows from them: saving, reading a file in another way, and signing in.

use leptos::prelude::*;
use rootscope_view::TreeOption;
use wasm_bindgen::prelude::*;

use crate::bridge;
use crate::catalog::NodeId;
use crate::jobs::{Stopped, new_controller};
use crate::state::{App, Origin};
use crate::ui::Subject;

impl App {
    pub async fn save(self) {
        let (pane, controller) = (self.selection.get_untracked().unwrap_or_default(), new_controller());
        let (cut, brushes) = (TreeOption::parse(&pane.option).cut, pane.tree.brushes_on(None));
        let place = (pane.source, pane.item, pane.tree.others);
        let subject = if pane.gallery { None } else { Subject::read(self, place, &controller.signal()).await.ok() };
        let files = untrack(|| self.real_files());
        let job =
            match bridge::ask_to_save(files, subject.filter(Subject::is_queried).map(|own| own.handle), &cut, brushes)
                .await
            {
                Ok(job) if job.is_undefined() => return,
                Ok(job) => job.unchecked_into::<bridge::SaveJob>(),
                Err(thrown) => return self.tell("Cannot save", bridge::message_of(&thrown)),
            };
        let work = async |signal: &_, report: &_| bridge::run_save(&job, signal, report).await;
        match self.jobs.run(format!("Saving {}", job.name()), controller, work).await {
            Ok(notices) => {
                let notices: Vec<String> = serde_wasm_bindgen::from_value(notices).unwrap_or_default();
                if !notices.is_empty() {
                    self.tell(format!("{} is saved", job.name()), notices.join("\n"));
                }
            }
            Err(Stopped::Failed(cause)) => self.tell(format!("{} was not saved", job.name()), cause),
            Err(Stopped::Cancelled) => {}
        }
    }

    /// The file keeps its place, and its plots are drawn again. If the new way fails, the old one stays.
    pub async fn read_as(self, node: NodeId) {
        let Some(old) = self.file(node) else { return };
        let source = bridge::ask_reading(&old.handle).await;
        if source.is_undefined() {
            return;
        }
        let origin = match (old.origin, source.as_string()) {
            (Origin::Url(_), Some(url)) => Origin::Url(url),
            (Origin::SecretUrl(_), Some(url)) => Origin::SecretUrl(url),
            (other, _) => other,
        };
        let Some((handle, keys)) = self.read(&old.handle.name(), &source, &[], &origin).await else { return };
        if self.file(node).is_none() {
            return handle.close();
        }
        self.catalog.update(|catalog| {
            catalog.remove_file(node);
            catalog.add_file(node, handle.name());
            catalog.fill(node, keys);
        });
        self.messages.update(|all| all.retain(|message| message.heading != handle.name()));
        self.tell_notices(node, &handle);
        self.files.update(|files| {
            files
                .iter_mut()
                .filter(|file| file.node == node)
                .for_each(|file| (file.handle, file.origin) = (handle.clone(), origin.clone()))
        });
        *self.revision.write() += 1;
        bridge::pause(0).await;
        old.handle.close();
    }

    pub async fn sign_in(self, origin: Origin) {
        let (Origin::Url(url) | Origin::SecretUrl(url)) = &origin else { return };
        if bridge::ask_access(url).await.is_truthy() {
            self.open_url(url, origin.clone()).await;
        }
    }
}
