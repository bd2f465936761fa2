//! `cargo xtask`: sets the machine up, then builds, serves, tests and checks the project.

mod checks;
mod command;
mod python;
mod setup;
mod shell;
mod toolchain;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, bail};
use lexopt::prelude::*;
use shell::Shell;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  serve [PATH…]   Build the site and serve it on loopback, with these files or folders ready to open
      --port N    Listen on port N (default 8080, or the next free one; 0 takes any)
      --no-build  Serve dist/ as it is
  build           Build the release site in dist/
  test            Run the native, WebAssembly and end-to-end tests
  lint            Check formatting, lints and types in all languages
  bench           Measure what a first visit to the app downloads, and how it handles 100,000 keys
  bench FILE…     Measure the time, memory and bytes that a query of each file takes
  rays FILE…      Measure the ray tracers and the memory on the first geometry of each file
  widgets FILE    Measure a page of 100 elements against the jsroot.js in FILE, and the memory over refreshes
  loops           Time event loops in the console, and the same loops in PyROOT
  race            Time the command beside precompiled RDataFrame and uproot
  install         Install the command from the latest commit, outside the checkout, and plot and serve with it
  wheel           Build the Python package, with the viewer, into wheels/
  python          Run only the tests of the Python package, Dask and the notebook
  cluster FILE    Time two Dask workers against one on the Events of FILE, and measure what a task costs
  fuzz SECONDS [TARGET…]
                  Run cargo-fuzz on each parser, or on these
  fixtures        Write the test files, samples and class tables again with ROOT and Geant4
  setup           Only install what the others need

Each command first installs what is missing.";

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("\nerror: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let (mut words, mut port, mut rebuild) = (Vec::<PathBuf>::new(), None, true);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Value(word) => words.push(word.into()),
            Long("port") => port = Some(parser.value()?.parse()?),
            Long("no-build") => rebuild = false,
            Long("help") | Short('h') => words = vec!["help".into()],
            other => bail!("{}\n\n{USAGE}", other.unexpected()),
        }
    }
    let mut shell = Shell::new()?;
    match (words.first().and_then(|command| command.to_str()), words.get(1..).unwrap_or_default()) {
        (Some("serve"), paths) => {
            let served = rootscope_server::Served::new(shell.project.join("dist"), paths)?;
            if rebuild {
                build(&mut shell)?;
            }
            let listening = served.listen(port)?;
            println!("\nRootscope is at {}\nPress Ctrl+C to stop.", listening.url());
            listening.notice().inspect(|own| println!("{own}"));
            listening.run()
        }
        (Some("build"), []) => build(&mut shell),
        (Some("test"), []) => checks::test(&mut shell),
        (Some("lint"), []) => checks::lint(&mut shell),
        (Some("bench"), []) => checks::bench(&mut shell, "bench", &[]),
        (Some("bench"), files) => checks::bench(&mut shell, "scale", files),
        (Some("rays"), files @ [_, ..]) => checks::bench(&mut shell, "rays", files),
        (Some("widgets"), file @ [_]) => checks::bench(&mut shell, "widgets", file),
        (Some("loops"), []) => checks::loops(&mut shell),
        (Some("wheel"), []) => build(&mut shell).and_then(|()| python::wheel(&shell)),
        (Some("python"), []) => python::test_alone(&mut shell),
        (Some("cluster"), [file]) => python::bench(&shell, file),
        (Some("fuzz"), [seconds, targets @ ..]) => checks::fuzz(&mut shell, seconds, targets),
        (Some("race"), []) => command::race(&mut shell),
        (Some("install"), []) => command::install(&mut shell),
        (Some("fixtures"), []) => checks::fixtures(&shell),
        (Some("setup"), []) => setup::for_building(&mut shell).and_then(|()| setup::for_testing(&shell)),
        (None | Some("help"), _) => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("unknown command or arguments\n\n{USAGE}"),
    }
}

fn build(shell: &mut Shell) -> Result<()> {
    setup::for_building(shell)?;
    shell::step("Building the site (the first time takes about twenty minutes on two cores)");
    // Offline, Trunk uses the tools that were just installed instead of downloading its own.
    shell::run(shell.command("trunk --config trunk.toml --offline --skip-version-check build --release --locked"))
}
