//! Minuit's commands, and what they print.

use rootscope_fit::Minimiser;

use super::minimizer::{Minimizer, UNLIMITED};
use super::*;

fn printed(own: &Minimizer, command: &str) -> Result<String> {
    let (outcome, has_minos) = (&own.report.outcome, own.report.outcome.minos.is_some());
    let status = if outcome.converged { "CONVERGED" } else { "FAILED" };
    let numbers =
        [own.report.minimum().into(), command.into(), status.into(), outcome.evaluations.into(), outcome.edm.into()];
    let mut text =
        printf::sprintf(" FCN=%g FROM %-9s STATUS=%-10s %6d CALLS\n                     EDM=%g\n", &numbers)?;
    text += if has_minos {
        "  EXT PARAMETER                  PARABOLIC         MINOS ERRORS\n"
    } else {
        "  EXT PARAMETER\n"
    };
    text += &format!(
        "  NO.   NAME      VALUE            ERROR{}\n",
        if has_minos { "      NEGATIVE      POSITIVE" } else { "" }
    );
    for (at, variable) in own.variables.iter().enumerate().filter(|(_, own)| !own.name.is_empty() || !own.fixed) {
        text +=
            &printf::sprintf("%4d  %-11s%13.5e", &[(at + 1).into(), (&variable.name).into(), variable.value.into()])?;
        let errors = [variable.step].into_iter().chain(own.minos_errors(at)).filter(|&error| error != 0.0);
        for error in errors.filter(|_| !variable.fixed) {
            text += &printf::sprintf("%14.5e", &[error.into()])?;
        }
        text += if variable.fixed { "     fixed\n" } else { "\n" };
    }
    Ok(text)
}

fn printed_matrix(own: &Minimizer) -> Result<String> {
    let mut text =
        format!(" EXTERNAL ERROR MATRIX.    NPAR={:3}    ERR DEF={}\n", own.free().len(), printf::general(own.up));
    for a in own.free() {
        for b in own.free() {
            text += &printf::sprintf("%11.3e", &[own.covariance(a, b).into()])?;
        }
        text += "\n";
    }
    Ok(text)
}

/// Gives Minuit's status: 0, or 4 if the command failed. Words may be cut short, and parameters count from 1.
pub(super) async fn command(c: &mut Machine, text: &str, numbers: &[f64]) -> Result<i32> {
    let (object, upper) = (c.this(), text.to_uppercase());
    let words: Vec<String> = upper.split_whitespace().map(|word| word.chars().take(3).collect()).collect();
    let first = upper.split_whitespace().next().unwrap_or_default();
    let is_done = match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["MIN"] if first.starts_with("MINO") => {
            let own = c.get::<Minimizer>()?.clone();
            let asked: Vec<_> = numbers.iter().skip(1).map(|&number| (number as usize).wrapping_sub(1)).collect();
            let which: Vec<_> = own.free().into_iter().filter(|at| asked.is_empty() || asked.contains(at)).collect();
            let is_there = own.report.outcome.converged && own.report.outcome.values == own.values();
            (is_there || Minimizer::run(c, object, Some(own.first), false).await?)
                && Minimizer::minos(c, object, &which).await?
        }
        ["MIG" | "MIN"] => Minimizer::run(c, object, Some(Minimiser::VariableMetric), false).await?,
        ["SIM"] => Minimizer::run(c, object, Some(Minimiser::Simplex), false).await?,
        ["IMP" | "SEE"] => Minimizer::run(c, object, Some(Minimiser::VariableMetric), true).await?,
        ["HES"] => Minimizer::run(c, object, None, false).await?,
        [word @ ("CAL" | "RET" | "STO" | "EXI" | "END"), ..] => {
            let own = c.get::<Minimizer>()?.clone();
            let flag = numbers.first().filter(|_| word == "CAL").map_or(3, |&flag| flag as i64);
            return own.value(c, &own.values(), flag).map(|_| 0);
        }
        ref words => return setting(c, text, words, numbers).map(|()| 0),
    };
    let own = c.get::<Minimizer>()?;
    if own.print_level >= 0 {
        c.print(&printed(&own, first)?);
    }
    Ok(if is_done { 0 } else { 4 })
}

fn setting(c: &Machine, text: &str, words: &[&str], numbers: &[f64]) -> Result<()> {
    let mut own = c.edit::<Minimizer>()?;
    match (words, numbers) {
        (["SET", "ERR"], &[up, ..]) => own.up = up,
        (["SET", "PRI"], &[level, ..]) => own.print_level = level as i64,
        (["SET", "PAR"], &[at, value, ..]) => own.variable((at - 1.0) as i64)?.value = value,
        (["SET", "LIM"], []) => own.variables.iter_mut().for_each(|variable| variable.limits = UNLIMITED),
        (["SET", "LIM"], &[at, low, high, ..]) if low != high => {
            own.variable((at - 1.0) as i64)?.limits = [low.min(high), low.max(high)];
        }
        (["SET", "LIM"], &[at, ..]) => own.variable((at - 1.0) as i64)?.limits = UNLIMITED,
        // The search has its own strategy and precision, and takes its own derivatives.
        (["SET", "STR" | "EPS" | "GRA" | "NOG" | "WAR" | "NOW" | "BAT"], _) => {}
        ([word @ ("FIX" | "REL")], _) => {
            numbers.iter().try_for_each(|at| own.variable((at - 1.0) as i64).map(|own| own.fixed = *word == "FIX"))?;
        }
        (["RES"], [] | [0.0]) => own.variables.iter_mut().for_each(|own| own.fixed = own.step == 0.0),
        (["CLE"], _) => (own.variables, own.report) = Default::default(),
        (["SHO", "PAR" | "FCN" | "MIN"], _) => c.print(&printed(&own, "SHOW")?),
        (["SHO", "COV"], _) => c.print(&printed_matrix(&own)?),
        _ => fail!("The Minuit command {text} is not supported, or lacks a number"),
    }
    Ok(())
}

/// A command whose numbers are in its text.
pub(super) async fn command_line(c: &mut Machine) -> Result<i32> {
    let text = c.text(0)?;
    let parts = text.split([' ', ',']).filter(|part| !part.is_empty());
    let words: Vec<_> = parts.clone().filter(|part| part.parse::<f64>().is_err()).collect();
    command(c, &words.join(" "), &parts.filter_map(|part| part.parse().ok()).collect::<Vec<_>>()).await
}
