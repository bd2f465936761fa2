//! Undo and redo, of whole desks.

use leptos::prelude::*;
use rootscope_view::Desk;

use crate::state::App;

const MOST_STEPS: usize = 200;
/// Changes that follow each other within this many milliseconds, as those of a drag do, are one step.
const PAUSE_MS: f64 = 250.0;

#[derive(Debug, Default)]
pub struct History {
    done: Vec<Desk>,
    undone: Vec<Desk>,
    now: Desk,
    changed_at: Option<f64>,
}

/// Whether two desks differ in no more than where the user is.
fn is_alike(a: &Desk, b: &Desk) -> bool {
    a.tabs.iter().map(|tab| (&tab.tracks, &tab.panes)).eq(b.tabs.iter().map(|tab| (&tab.tracks, &tab.panes)))
}

impl History {
    pub fn starting_at(now: Desk) -> Self {
        Self { now, ..Self::default() }
    }

    pub fn record(&mut self, desk: Desk, time: f64) {
        let before = std::mem::replace(&mut self.now, desk);
        if is_alike(&before, &self.now) {
            return;
        }
        let items = |desk: &Desk| desk.panes().map(|pane| (pane.item.clone(), pane.overlays.len())).collect::<Vec<_>>();
        let is_hasty = self.changed_at.replace(time).is_some_and(|last| time - last < PAUSE_MS);
        if !(is_hasty && items(&before) == items(&self.now)) {
            self.done.drain(..self.done.len().saturating_sub(MOST_STEPS - 1));
            self.done.push(before);
        }
        self.undone.clear();
    }

    pub fn can_step(&self, back: bool) -> bool {
        !if back { &self.done } else { &self.undone }.is_empty()
    }

    pub fn step(&mut self, back: bool) -> Option<Desk> {
        let (from, to) = if back { (&mut self.done, &mut self.undone) } else { (&mut self.undone, &mut self.done) };
        to.push(std::mem::replace(&mut self.now, from.pop()?));
        self.changed_at = None;
        Some(self.now.clone())
    }

    pub fn desks_mut(&mut self) -> impl Iterator<Item = &mut Desk> {
        self.done.iter_mut().chain(&mut self.undone).chain([&mut self.now])
    }
}

impl App {
    pub fn keep_history(self) {
        Effect::new(move || self.history.write().record(self.desk.get(), js_sys::Date::now()));
    }

    pub fn undo(self, back: bool) {
        self.history
            .try_update(|history| history.step(back))
            .flatten()
            .into_iter()
            .for_each(|desk| self.desk.set(desk));
    }

    /// Changes the desk, now and in all of its past.
    pub fn rewrite(self, change: impl Fn(&mut Desk)) {
        self.history.update(|history| history.desks_mut().for_each(&change));
        self.desk.update(change);
    }
}

#[cfg(test)]
mod tests {
    use rootscope_view::Pane;

    use super::*;

    #[test]
    fn a_drag_is_one_step_and_a_new_change_ends_redoing() {
        let (desk, mut history) = (|item, option| Desk::of(Some(Pane::new(0, item, option))), History::default());
        for (item, option, time) in [("a", "", 0.0), ("b", "", 10.0), ("b", "1", 1000.0), ("b", "2", 1100.0)] {
            history.record(desk(item, option), time);
        }
        assert_eq!(
            [true, true, false].map(|back| history.step(back)),
            [desk("b", ""), desk("a", ""), desk("b", "")].map(Some)
        );
        history.record(desk("b", ""), 1110.0);
        assert!(history.can_step(false));
        history.record(desk("b", "3"), 1120.0);
        assert_eq!([false, true].map(|back| history.step(back)), [None, Some(desk("b", ""))]);
    }
}
