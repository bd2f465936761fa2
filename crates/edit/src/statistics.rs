//! The form of a statistics box, which need not exist until it is edited.

use std::sync::Arc;

use rootscope_model::{Content, Drawable, Layer, Pave};

use crate::form::Form;
use crate::plots::Plot;
use crate::walk::Walk;

/// The keys and labels of the digits of OptStat and of OptFit, from the last.
#[rustfmt::skip]
const LINES: [(&str, &str); 9] = [
    ("name", "Name"), ("entries", "Entries"), ("mean", "Mean"), ("stdDev", "Std Dev"), ("underflow", "Underflow"),
    ("overflow", "Overflow"), ("integral", "Integral"), ("skewness", "Skewness"), ("kurtosis", "Kurtosis"),
];
const FIT_LINES: [(&str, &str); 4] =
    [("fit.values", "Values"), ("fit.errors", "Errors"), ("fit.chi2", "χ² / ndf"), ("fit.probability", "Probability")];
/// The lines whose digit 2 adds an error.
const ESTIMATES: [usize; 4] = [2, 3, 7, 8];

pub(crate) fn is_live(pave: &Pave) -> bool {
    pave.name == "stats" && matches!(pave.content, Content::Statistics(..))
}

impl Form<'_, '_> {
    /// `usual` is what 1 alone stands for.
    fn digits(&mut self, lines: &[(&str, &str)], usual: i32, with_errors: &[usize], option: &mut i32) -> bool {
        let all = if *option == 1 { usual } else { *option };
        let mut digits: Vec<_> = (0..lines.len() as u32).map(|place| all / 10i32.pow(place) % 10).collect();
        let mut is_edited = false;
        for (digit, (key, label)) in digits.iter_mut().zip(lines) {
            let mut is_on = *digit > 0;
            is_edited |= self.flag(key, label, &mut is_on);
            *digit = if is_on { (*digit).max(1) } else { 0 };
        }
        let mut has_errors = with_errors.iter().any(|&place| digits[place] > 1);
        if !with_errors.is_empty() && self.flag("errors", "With errors", &mut has_errors) {
            with_errors.iter().for_each(|&place| digits[place] = digits[place].min(1) << u8::from(has_errors));
            is_edited = true;
        }
        if is_edited {
            let number = digits.iter().rev().fold(0, |number, digit| 10 * number + digit);
            // A leading digit that means nothing tells the first line alone from the usual ones.
            *option = if number == 1 { 10i32.pow(lines.len() as u32) + 1 } else { number };
        }
        is_edited
    }
}

impl Walk<'_> {
    pub fn statistics(&mut self, layer: &mut Layer, owner: &str, leads: bool) {
        let is_asked = self.words.statistics != [None; 2];
        let option = layer.option.to_lowercase();
        let lies_over = !leads && option.contains("same") && !option.contains("sames");
        let has_fit = |attached: &[Layer]| attached.iter().any(|own| matches!(own.object, Drawable::Function(_)));
        let (is_on, has_lines, has_fit) = match &layer.object {
            Drawable::Histogram(own) => ((own.show_statistics || is_asked) && !lies_over, true, has_fit(&own.attached)),
            Drawable::PolyHistogram(own) => ((own.base.show_statistics || is_asked) && !lies_over, true, false),
            Drawable::Graph(own) if has_fit(&own.attached) => (own.show_statistics, false, true),
            Drawable::MultiGraph(own) if has_fit(&own.attached) => (true, false, true),
            _ => return,
        };
        let Some(Plot { attached: Some(attached), name, .. }) = Plot::of(&mut layer.object) else { return };
        let address = format!("{owner}/statistics");
        self.list(&address, crate::layers::label("statistics of", name));
        let stored = attached.iter().position(|own| matches!(&own.object, Drawable::Pave(pave) if is_live(pave)));
        let mut pave = match stored.map(|index| &attached[index].object) {
            Some(Drawable::Pave(pave)) => (**pave).clone(),
            _ => self.theme.statistics.clone(),
        };
        let (before, [statistics, fit]) = (pave.clone(), self.words.statistics);
        let mut is_visible = is_on && !self.words.no_statistics && !self.look.is_bare;
        self.look.pave(&mut pave);

        let is_shown = self.selected == owner || self.selected == address;
        let is_chosen =
            self.form(&address).shown_if(is_shown).group("Statistics").flag("show", "Show the box", &mut is_visible);
        let Content::Statistics(choice, _) = &mut pave.content else { return };
        (choice.statistics, choice.fit) = (statistics.unwrap_or(choice.statistics), fit.unwrap_or(choice.fit));
        if is_chosen && is_visible && choice.fit == 0 && (!has_lines || choice.statistics == 0) {
            (choice.statistics, choice.fit) = (1111, if has_lines { 0 } else { 111 });
        }
        let mut form = self.form(&address);
        let mut has_new_lines =
            has_lines && form.group("Statistics").digits(&LINES, 1111, &ESTIMATES, &mut choice.statistics);
        form.is_shown &= has_fit;
        has_new_lines |= form.group("Fit").digits(&FIT_LINES, 111, &[], &mut choice.fit);
        let mut form = self.form(&address);
        let mut digits = choice
            .statistics_format
            .rsplit_once('.')
            .and_then(|(_, rest)| rest.trim_end_matches(char::is_alphabetic).parse().ok())
            .unwrap_or(4);
        if form.group("Text").whole("digits", "Digits", [1, 15], &mut digits) {
            (choice.statistics_format, choice.fit_format) = (format!("6.{digits}g"), format!("5.{digits}g"));
        }
        if !is_visible {
            (choice.statistics, choice.fit) = (0, 0);
        }
        form.letters("text", &mut pave.text.color, &mut pave.text.font, &mut pave.text.size);
        form.border(&mut pave);
        let is_placed = form.pave_place(&mut pave);

        let is_turned_on = is_visible && (is_chosen || is_asked);
        if pave == before && !is_turned_on || !is_on && !is_visible {
            return;
        }
        if !is_placed && (stored.is_none() || has_new_lines || is_asked) {
            pave.corners[0] = pave.corners[1];
        }
        let object = Drawable::Pave(pave.into());
        match stored {
            Some(index) => attached[index].object = object,
            None => attached.push(Layer::new(object, "")),
        }
        match &mut layer.object {
            _ if !is_turned_on => return,
            Drawable::Histogram(own) => Arc::make_mut(own).show_statistics = true,
            Drawable::PolyHistogram(own) => Arc::make_mut(own).base.show_statistics = true,
            Drawable::Graph(own) => Arc::make_mut(own).show_statistics = true,
            _ => {}
        }
        if lies_over && has_lines {
            layer.option += " sames";
        }
    }
}
