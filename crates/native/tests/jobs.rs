//! Jobs give ROOT's bins and the browser's, however their tasks are run and merged.

use std::path::Path;

use rootscope_native::{Answer, Draw, Fault, Job, Plan, Trees, execute, merge, run};
use rootscope_query::{Outcome, Query, Run, Split};

fn fixture(name: &str) -> String {
    format!("{}/../fixtures/data/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn plan(files: &[String], tree: &str, expr: &str, cut: &str) -> Plan {
    let draw = Some(Draw { expr: expr.into(), cut: cut.into(), ..Draw::default() });
    Plan { files: files.iter().cloned().map(Into::into).collect(), tree: tree.into(), draw, ..Plan::default() }
}

fn samples(count: usize) -> Vec<String> {
    vec![fixture("../../../static/samples/events.root"); count]
}

fn here(plan: &Plan) -> rootscope_native::Result<Answer> {
    run(plan, 2, &mut |_| true)
}

/// As a cluster would: through bytes, merged in a random tree.
fn scattered(plan: &Plan, random: &mut fastrand::Rng) -> Answer {
    let mut job = Job::new(plan, 5).unwrap();
    while let Some(round) = job.next_round().unwrap() {
        let mut partials: Vec<_> = round.tasks.iter().map(|task| execute(&round.context, task).unwrap()).collect();
        while partials.len() > 1 {
            let [a, b] = [(); 2].map(|()| partials.swap_remove(random.usize(..partials.len())));
            partials.push(merge(&[&a, &b]).unwrap());
        }
        job.accept(&partials[0]).unwrap();
    }
    Answer::unpack(&job.finish().unwrap().pack()).unwrap()
}

fn as_the_browser_does(plan: &Plan) -> Outcome {
    let Draw { expr: expression, cut, .. } = plan.draw.clone().unwrap();
    let query = Query { expression, cut, first: plan.first, count: plan.count, ..Query::default() };
    let answer = Trees::open(plan).unwrap().with_session(async |session| {
        let mut run = Run::new(session.draw(&query, None, Split::Among(4)).await?);
        while let Some(task) = run.next_task() {
            run.accept(task.execute(session.sources, session.cache).await?)?;
        }
        Ok::<_, rootscope_query::Error>(run.finish())
    });
    answer.unwrap().unwrap().plots.remove(0)
}

#[test]
fn queries_give_roots_bins() {
    let (cases, mut compared) = (rootscope_fixtures::answers("queries.json"), 0);
    for case in cases.as_array().unwrap() {
        let text = |name: &str| case[name].as_str().unwrap_or_default();
        let mut plan = plan(&[fixture(text("file"))], text("tree"), text("expression"), text("cut"));
        (plan.first, plan.count) = (case["first"].as_u64().unwrap(), case["count"].as_u64());
        plan.draw.as_mut().unwrap().option = text("option").into();
        let outcome = here(&plan).unwrap_or_else(|error| panic!("{}: {error}", text("expression"))).plots.remove(0);
        assert_eq!(outcome.selected, case["selected"], "{}", text("expression"));
        if case["values"].is_array() {
            let want = rootscope_fixtures::floats(&case["values"]);
            rootscope_fixtures::assert_close(&outcome.histogram.values(), &want, 1e-5, text("expression"));
            compared += 1;
        }
    }
    assert!(compared > 50);
}

#[test]
fn automatic_ranges_and_points_are_the_browsers() {
    let mut random = fastrand::Rng::with_seed(1);
    let copies = 1_300_000 / Trees::open(&plan(&samples(1), "Events", "", "")).unwrap().entries() as usize + 1;
    // After the first million rows, the range grows: to one side, and to both within one piece.
    for (copies, expr, cut) in [
        (copies, "Entry$", ""),
        (copies, "(Entry$%2-0.5)*Entry$*(Entry$>1100000?9:1)", ""),
        (3, "Jet_pt", "nJet*0.5"),
        (3, "nJet:Entry$/Entries$", "LocalEntry$%50==0"),
        (2, "nJet", "nJet<0"),
    ] {
        let plan = Plan { first: 7, ..plan(&samples(copies), "Events", expr, cut) };
        let want = as_the_browser_does(&plan);
        for got in [here(&plan).unwrap().plots.remove(0), scattered(&plan, &mut random).plots.remove(0)] {
            assert_eq!(
                (got.selected, &got.histogram.axes, &got.picture),
                (want.selected, &want.histogram.axes, &want.picture),
                "{expr}"
            );
            assert_eq!(got.histogram.values(), want.histogram.values(), "{expr}");
        }
    }
}

#[test]
fn nothing_is_counted_twice_or_dropped() {
    let mut job = Job::new(&plan(&samples(3), "Events", "nJet>>h(9,0,9)", ""), 2).unwrap();
    let mut earlier: Option<Vec<u8>> = None;
    while let Some(round) = job.next_round().unwrap() {
        let partials: Vec<_> = round.tasks.iter().map(|task| execute(&round.context, task).unwrap()).collect();
        let all: Vec<_> = partials.iter().map(Vec::as_slice).collect();
        let merged = merge(&all).unwrap();
        assert!(merge(&[&merged, all[0]]).unwrap_err().message.contains("twice"));
        if all.len() > 1 {
            assert!(job.accept(&merge(&all[1..]).unwrap()).unwrap_err().message.contains("covers"));
        }
        if let Some(earlier) = earlier.replace(merged.clone()) {
            assert!(merge(&[&merged, &earlier]).is_err() && job.accept(&earlier).is_err());
        }
        job.accept(&merged).unwrap();
        assert!(job.accept(&merged).is_err());
    }
    let answer = job.finish().unwrap();
    assert_eq!(answer.plots[0].selected, answer.entries);
    assert!(matches!(&answer.notices[..], [only] if only.contains("events.root is named more than once")));
    assert!(merge(&[b"other"]).is_err());
    let overlapping = [samples(1).remove(0), samples(1)[0].replace("events", "even*")];
    assert!(here(&plan(&overlapping, "Events", "nJet", "")).unwrap_err().message.contains("twice"));
}

#[test]
fn an_unreadable_file_fails_the_run_or_is_listed() {
    let (folder, whole) = (tempfile::tempdir().unwrap(), std::fs::read(&samples(1)[0]).unwrap());
    let mut holed = whole.clone();
    holed[whole.len() / 4..whole.len() * 3 / 4].fill(0x55);
    let expr = "Sum$(Jet_pt)+dimuon_mass+Sum$(Jet_eta)+Entry$";
    let want = here(&plan(&samples(2), "Events", expr, "")).unwrap();
    for (name, bytes) in
        [("holed.root", Some(&holed[..])), ("short.root", Some(&whole[..whole.len() - 300])), ("absent.root", None)]
    {
        let bad = folder.path().join(name).display().to_string();
        bytes.inspect(|bytes| std::fs::write(&bad, bytes).unwrap());
        for place in 0..3 {
            let mut files = samples(2);
            files.insert(place, bad.clone());
            let plan = plan(&files, "Events", expr, "");
            let error = here(&plan).unwrap_err();
            assert!(error.kind == Fault::Input && error.message.contains(name), "{error}");
            let answer = here(&Plan { skip_unreadable: true, ..plan }).unwrap();
            assert_eq!(Vec::from_iter(answer.skipped.iter().map(|own| &own.file)), [&bad]);
            assert_eq!(
                (answer.entries, answer.plots[0].histogram.values()),
                (want.entries, want.plots[0].histogram.values())
            );
        }
    }
    let misspelt = Plan { skip_unreadable: true, ..plan(&samples(2), "Events", "nJett", "") };
    assert_eq!(here(&misspelt).unwrap_err().kind, Fault::Request);
    assert_eq!(run(&plan(&samples(2), "Events", "nJet", ""), 2, &mut |_| false).unwrap_err().kind, Fault::Cancelled);
}

#[test]
fn a_stored_plan_of_the_first_version_runs() {
    let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/plan-1.json")).unwrap();
    let plan = Plan::from_json(&text).unwrap();
    assert_eq!(Plan::from_json(&plan.to_json()).unwrap(), plan);
    let answer = here(&plan).unwrap();
    assert_eq!(answer.cut_flow, [("any".into(), 1000, 1000), ("rdfentry_ < 110".into(), 1000, 100)]);
    assert_eq!(answer.plots[0].histogram.values(), [0.0, 90.0, 10.0, 0.0]);
    assert_eq!(Vec::from_iter(answer.plots.iter().map(|plot| plot.selected)), [100, 1000, 100]);
    let respelt = text
        .replace("1000,", "1e3, \"draw\": null,")
        .replace("\": 10,", "\": 10.0,")
        .replace(", \"tree\": \"Events\"", "");
    assert_eq!(here(&Plan::from_json(&respelt).unwrap()).unwrap(), answer);
    for (old, new, cause) in [
        ("\"version\": 1", "\"version\": 2", "later"),
        ("\"first\"", "\"frist\"", "frist"),
        ("rootscope-plan", "x", "format"),
    ] {
        assert!(Plan::from_json(&text.replace(old, new)).unwrap_err().message.contains(cause));
    }
}

#[test]
fn a_plan_with_any_value_in_any_place_runs_or_is_refused() {
    use serde_json::{Value, json};

    fn replace(value: &mut Value, new: &Value, random: &mut fastrand::Rng) {
        let inner: Vec<_> = match value {
            Value::Array(items) => items.iter_mut().collect(),
            Value::Object(members) => members.values_mut().collect(),
            _ => Vec::new(),
        };
        match random.choice(inner).filter(|_| random.u8(..5) > 0) {
            Some(inner) => replace(inner, new, random),
            None => *value = new.clone(),
        }
    }

    let stored: Value = serde_json::from_str(include_str!("plan-1.json")).unwrap();
    let values = json!([null, true, -1, 0, 3, 0.5, 1e300, u64::MAX, "", "nJet", "[", "*", [], [[]], [1, 1], {}]);
    let (mut random, mut ran) = (fastrand::Rng::with_seed(2), 0);
    for _ in 0..600 {
        let mut altered = stored.clone();
        replace(&mut altered, random.choice(values.as_array().unwrap()).unwrap(), &mut random);
        let Ok(plan) = Plan::from_json(&altered.to_string()) else { continue };
        assert_eq!(Plan::from_json(&plan.to_json()).as_ref(), Ok(&plan));
        match here(&plan) {
            Ok(answer) => {
                assert!(answer.cut_flow.first().is_none_or(|(_, reached, _)| *reached == answer.entries), "{altered}");
                ran += 1;
            }
            Err(error) => assert_ne!(error, rootscope_native::Error::crashed(), "{altered}"),
        }
    }
    assert!(ran > 30, "{ran}");
}
