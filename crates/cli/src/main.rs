//! The `rootscope` command.

mod arguments;
mod convert;
mod fit;
mod listing;
mod macros;
mod operands;
mod plot;
mod query;
mod scan;
mod serve;
mod terminal;
mod writing;

use std::process::ExitCode;

use arguments::{Arguments, Fit, Plot, Query, Verb};
use clap::{CommandFactory, Parser};
use rootscope_native::{Fault, Result};

/// The interpreter allows its macros this deep a recursion.
const STACK_BYTES: usize = 256 << 20;

/// Scripts rely on these. Wrong arguments give 2.
const FAILED: u8 = 1;
const UNREADABLE: u8 = 3;
const UNWRITABLE: u8 = 4;
const NOT_CONVERGED: u8 = 5;
const INTERRUPTED: u8 = 130;

fn perform(Arguments { verb, mut common }: Arguments) -> Result<u8> {
    if let Verb::Plot(Plot { running, .. }) | Verb::Query(Query { running, .. }) | Verb::Fit(Fit { running, .. }) =
        &verb
    {
        common.running = running.clone();
    }
    match verb {
        Verb::Ls(own) => listing::ls(&own, &common),
        Verb::Dump(own) => listing::dump(&own, &common),
        Verb::Scan(own) => scan::scan(&own, &common),
        Verb::Plot(own) => plot::plot(&own, &common),
        Verb::Query(own) => query::query(&own, &common),
        Verb::Fit(own) => return fit::fit(&own, &common).map(|converged| if converged { 0 } else { NOT_CONVERGED }),
        Verb::Merge(own) => convert::merge(&own, &common),
        Verb::Convert(own) => convert::convert(&own, &common),
        Verb::Run(own) => macros::run(&own, &common),
        Verb::Serve(own) => serve::serve(&own, &common),
        Verb::Completion { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "rootscope", &mut script);
            terminal::print(&String::from_utf8_lossy(&script))
        }
    }?;
    Ok(0)
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    // Where no handler can be set, an interrupt still ends the program.
    _ = ctrlc::set_handler(|| terminal::leave(INTERRUPTED));
    let work = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| {
        perform(arguments).unwrap_or_else(|error| {
            terminal::tell("error", &error.message.replace("only with force", "only with --force"));
            match error.kind {
                Fault::Request => FAILED,
                Fault::Input => UNREADABLE,
                Fault::Output => UNWRITABLE,
                Fault::Cancelled => INTERRUPTED,
            }
        })
    });
    work.ok().and_then(|work| work.join().ok()).unwrap_or(FAILED).into()
}
