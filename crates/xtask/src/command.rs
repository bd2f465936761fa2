//! Installs the `rootscope` command as a user does, and measures it.

use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::setup;
use crate::shell::{Shell, run, step};

const PEERS: &str = "root==0.1a12 uproot==5.7.9 awkward==2.15.1 numpy==2.4.6";

/// From the latest commit, in a clone of Cargo's that has no npm packages. Its `serve` then builds its own site.
pub fn install(shell: &mut Shell) -> Result<()> {
    setup::for_testing(shell)?;
    shell.set("CHROMIUM", setup::chromium(shell).context("Chromium is not on the path; set CHROMIUM to its program")?);
    let home = env::temp_dir().join(format!("rootscope-installed-{}", std::process::id()));
    step(&format!("Installing the command into {}", home.display()));
    fs::create_dir_all(&home)?;
    let mut cargo = shell.command("cargo install rootscope --root . --git");
    run(cargo.arg(format!("file://{}", shell.project.display())).current_dir(&home).env_remove("CARGO_TARGET_DIR"))?;
    fs::copy(shell.project.join("static/samples/events.root"), home.join("events.root"))?;
    run(shell
        .program(&home.join("bin/rootscope"), "plot events.root Events dimuon_mass -o mass.png")
        .current_dir(&home))?;
    ensure!(fs::read(home.join("mass.png"))?.starts_with(b"\x89PNG"), "the installed command drew no picture");
    step("Serving with it");
    run(shell
        .command("node")
        .arg(shell.project.join("e2e/installed.js"))
        .args(["bin/rootscope", "events.root"])
        .current_dir(&home))?;
    Ok(fs::remove_dir_all(home)?)
}

pub fn race(shell: &mut Shell) -> Result<()> {
    let peers = setup::python_environment(shell, "python-peers", PEERS)?;
    run(shell.command("cargo build --locked --release --package rootscope"))?;
    // ROOT compiles with programs that it looks for on the path.
    shell.prefer(peers.clone());
    let mut python = shell.program(&peers.join("python"), "-B crates/fixtures/generate/race.py");
    run(python.arg(shell.target().join("release/rootscope")).arg(shell.cache.join("race")))
}
