//! `fit`.

use rootscope_engine::Packed;
use rootscope_fit::{Model, Outcome, Rows, Settings};
use rootscope_model::Drawable;
use rootscope_native::{Plan, Result, operand};
use rootscope_save::Item;

use crate::arguments::{Common, Fit};
use crate::operands::{misuse, open};
use crate::query::answer_to;
use crate::terminal::{notice, print, print_json, short, table};
use crate::writing::{PICTURES_AND_OBJECTS, Target};

/// Runs a query for a fit.
pub fn queried(plan: &Plan, model: &str, is_unbinned: bool, common: &Common) -> Result<(Drawable, Option<Rows>)> {
    let mut answer = answer_to(&Plan { keeps_rows: is_unbinned, ..plan.clone() }, common)?;
    Ok(operand(answer.plots.swap_remove(0), model, is_unbinned))
}

fn report(outcome: &Outcome) -> String {
    let row = |at: usize| {
        let minos = outcome.minos.as_ref().map(|all| format!("{} +{}", short(all[at][0]), short(all[at][1])));
        let error = if outcome.fixed[at] { "fixed".into() } else { format!("± {}", short(outcome.errors[at])) };
        let limit = outcome.at_limit[at].then(|| "at its limit".into());
        [outcome.names[at].clone(), short(outcome.values[at]), error].into_iter().chain(minos).chain(limit).collect()
    };
    let verdict = if outcome.converged { "Converged" } else { "NOT converged" };
    let quality =
        format!(": chi2/ndf = {}/{}, probability {}", short(outcome.chi2), outcome.ndf, short(outcome.probability));
    let rows: Vec<_> = (0..outcome.names.len()).map(row).collect();
    format!("{verdict}{}\n{}", if outcome.chi2.is_nan() { "" } else { &quality }, table(&rows))
}

/// Tells whether it converged.
pub fn fit(arguments: &Fit, common: &Common) -> Result<bool> {
    let Fit { operands, output, option, range, start, fix, limit, unbinned, selection, sheet, .. } = arguments;
    let (files, words) = operands.split("fit", 2..=3)?;
    let target = output.as_ref().map(|path| Target::claim(path, &PICTURES_AND_OBJECTS, common.force)).transpose()?;
    let model = &words[words.len() - 1];
    Model::new(model).map_err(rootscope_fit::Error::from)?;
    let (object, rows) = match (&files[..], words) {
        (_, [tree, expression, _]) => queried(&selection.plan(&files, tree, expression, ""), model, *unbinned, common)?,
        _ if *unbinned || selection.is_given() => {
            misuse("fit", "--unbinned, --cut, --first and --count need a tree and an expression")
        }
        ([file], _) => (open(file)?.drawable(&words[0])?, None),
        _ => misuse("fit", "an object is fitted from one file. Merge the files first"),
    };
    let settings = Settings {
        option: option.clone(),
        range: range.iter().copied().map(Some).collect(),
        start: [&start[..], fix].concat(),
        fixed: fix.iter().map(|(name, _)| name.clone()).collect(),
        limits: limit.clone(),
        ..Settings::default()
    };
    let (outcome, picture) = rootscope_native::fit(&object, rows, model, &settings)?;
    outcome.notices.iter().for_each(|own| notice(own));
    if let Some(mut target) = target {
        if target.is_picture() {
            target.draw(&[picture], sheet)?;
        } else {
            let items = vec![
                ("result".into(), Item::Fit(outcome.clone().into())),
                ("fitted".into(), Item::Computed(Packed(picture))),
            ];
            target.save(items, &[], None)?;
        }
        target.commit()?;
    }
    if common.json { print_json(&serde_json::json!(outcome)) } else { print(&report(&outcome)) }?;
    Ok(outcome.converged)
}
