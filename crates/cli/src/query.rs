//! `query`: runs a plan on this machine's threads, or hands it to the Python package for a Dask cluster.

use std::io::{Seek, Write};
use std::process::{Command, Stdio};

use rootscope_model::Drawable;
use rootscope_native::{Answer, Error, Plan, Result, read_all, run};
use rootscope_query::Outcome;

use crate::arguments::{Common, Query};
use crate::operands::{ends_in, misuse};
use crate::terminal::{notice, print, short, table, watched};
use crate::writing::{PICTURES_AND_OBJECTS, Target};

const MOST_PLAN_BYTES: u32 = 50_000_000;

/// What is to be drawn of a result.
pub fn drawn(outcome: Outcome) -> Drawable {
    outcome.picture.unwrap_or_else(|| Drawable::Histogram(outcome.histogram.into()))
}

/// Runs a plan as the flags say, and tells what its answer lacks.
pub fn answer_to(plan: &Plan, common: &Common) -> Result<Answer> {
    let plan = Plan { skip_unreadable: plan.skip_unreadable || common.running.skip_unreadable, ..plan.clone() };
    let answer = match &common.running.scheduler {
        Some(scheduler) => run_on_cluster(&plan, scheduler),
        None => watched(|watcher| run(&plan, common.threads, watcher)),
    }?;
    answer.notices.iter().for_each(|own| notice(own));
    answer.skipped.iter().for_each(|skipped| notice(&format!("Skipped {}: {}", skipped.file, skipped.cause)));
    Ok(answer)
}

/// The package takes the plan on its standard input, and gives the packed answer on its standard output.
fn run_on_cluster(plan: &Plan, scheduler: &str) -> Result<Answer> {
    let python =
        std::env::var("ROOTSCOPE_PYTHON").unwrap_or_else(|_| if cfg!(windows) { "python" } else { "python3" }.into());
    let advice = "--scheduler needs Rootscope's Python package and Dask in the Python that ROOTSCOPE_PYTHON names";
    let call = || {
        let mut input = tempfile::tempfile()?;
        input.write_all(plan.to_json().as_bytes())?;
        input.rewind()?;
        // -P keeps a folder called rootscope, in the current one, from being run.
        Command::new(&python)
            .args(["-P", "-m", "rootscope", "--scheduler", scheduler])
            .args(plan.keeps_rows.then_some("--keep-rows"))
            .stdin(input)
            .stderr(Stdio::inherit())
            .output()
    };
    let output = call().map_err(|error| Error::request(format!("{python} cannot be started: {error}. {advice}.")))?;
    // A failure that the package has told of itself comes as text in place of the answer.
    let cause = String::from_utf8_lossy(&output.stdout).trim().to_owned();
    match output.status.code().and_then(|code| u8::try_from(code).ok()) {
        Some(0) => Answer::unpack(&output.stdout),
        Some(crate::INTERRUPTED) => Err(Error::cancelled()),
        _ if cause.is_empty() => Err(Error::request(format!("{python} has failed. {advice}."))),
        Some(crate::UNREADABLE) => Err(Error::input(cause)),
        _ => Err(Error::request(cause)),
    }
}

fn plan_of(Query { operands, selection, option, .. }: &Query) -> Result<Plan> {
    let first = &operands.words[0];
    if !ends_in(first, ".json") {
        let (files, words) = operands.split("query", 2..=2)?;
        return Ok(selection.plan(&files, &words[0], &words[1], option.as_deref().unwrap_or_default()));
    }
    let too_large = || Error::request(format!("{first}: A plan can have at most {} MB.", MOST_PLAN_BYTES / 1_000_000));
    let mut plan = Plan::from_json(&rootscope_io::decoded(&read_all(first, MOST_PLAN_BYTES)?.ok_or_else(too_large)?))
        .map_err(|error| Error::request(format!("{first}: {error}")))?;
    if operands.words.len() > 1 {
        plan.files = operands.words[1..].iter().cloned().map(Into::into).collect();
    }
    if selection.cut.is_some() || option.is_some() {
        misuse("query", "a plan has its own cut and option");
    }
    (plan.first, plan.count) = (selection.first.unwrap_or(plan.first), selection.count.or(plan.count));
    Ok(plan)
}

fn summary(answer: &Answer) -> String {
    let row = |Outcome { histogram, selected, .. }: &Outcome| {
        let moments = histogram.statistics();
        let axes = histogram.binned_axes().iter().map(|axis| axis.binning);
        let bins: Vec<_> =
            axes.map(|own| format!("{} from {} to {}", own.bins, short(own.min), short(own.max))).collect();
        vec![
            histogram.name.clone(),
            selected.to_string(),
            short(moments.mean(0)),
            short(moments.std_dev(0)),
            bins.join(", "),
        ]
    };
    let heading = |names: &[&str]| vec![names.iter().copied().map(String::from).collect::<Vec<_>>()];
    let mut text = table(
        &[heading(&["Plot", "Rows", "Mean", "Std dev", "Bins"]), answer.plots.iter().map(row).collect()].concat(),
    );
    if !answer.cut_flow.is_empty() {
        let filters =
            answer.cut_flow.iter().map(|(name, all, passed)| vec![name.clone(), all.to_string(), passed.to_string()]);
        text += &format!("\n{}", table(&[heading(&["Filter", "Reached", "Passed"]), filters.collect()].concat()));
    }
    let skipped =
        if answer.skipped.is_empty() { String::new() } else { format!("; files skipped: {}", answer.skipped.len()) };
    format!("{text}\n{} entries{skipped}\n", answer.entries)
}

pub fn query(arguments: &Query, common: &Common) -> Result<()> {
    let plan = plan_of(arguments)?;
    let target =
        arguments.output.as_ref().map(|path| Target::claim(path, &PICTURES_AND_OBJECTS, common.force)).transpose()?;
    let is_one_page = target.as_ref().is_some_and(|target| target.is_picture() && target.format != "pdf");
    if is_one_page && plan.analyze.as_ref().is_some_and(|analysis| analysis.plots.len() != 1) {
        return Err(Error::request("This format holds one plot. Choose .pdf or .root."));
    }
    let answer = answer_to(&plan, common)?;
    if let Some(mut target) = target {
        match target.is_picture() {
            true => target.draw(&Vec::from_iter(answer.plots.iter().cloned().map(drawn)), &arguments.sheet)?,
            false => target.save(answer.items(), &[], None)?,
        }
        target.commit()?;
    }
    print(&if common.json { answer.to_json() + "\n" } else { summary(&answer) })
}
