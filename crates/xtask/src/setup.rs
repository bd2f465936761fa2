//! Installs the tools that are missing, and says so.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result, bail};

use crate::shell::{Shell, output, run, step};
use crate::toolchain;

const TRUNK_VERSION: &str = "0.21.14";
const FUZZ_VERSION: &str = "0.13.2";
const OLDEST_NODE: u32 = 20;

pub fn for_building(shell: &mut Shell) -> Result<()> {
    toolchain::prepare(shell)?;
    npm_packages(shell, "web")?;
    let lock = fs::read_to_string(shell.project.join("Cargo.lock"))?;
    let bindgen = lock.split("name = \"wasm-bindgen\"").nth(1).and_then(|rest| rest.split('"').nth(1));
    cargo_tool(shell, "wasm-bindgen", "wasm-bindgen-cli", bindgen.context("Cargo.lock has no wasm-bindgen")?, "")?;
    cargo_tool(shell, "trunk", "trunk", TRUNK_VERSION, "--locked")
}

pub fn for_testing(shell: &Shell) -> Result<()> {
    if chromium(shell).is_none() || shell.find("chromedriver").is_none() {
        system_packages(shell, "chromium chromium-driver")?;
    }
    if firefox(shell).is_none() {
        system_packages(shell, "firefox-esr")?;
    }
    if nginx(shell).is_none() {
        system_packages(shell, "nginx-light")?;
    }
    npm_packages(shell, "e2e")
}

pub fn for_fuzzing(shell: &Shell) -> Result<()> {
    cargo_tool(shell, "cargo-fuzz", "cargo-fuzz", FUZZ_VERSION, "")
}

/// Only root has its folder on the path.
pub fn nginx(shell: &Shell) -> Option<PathBuf> {
    shell.find("nginx").or_else(|| Some(PathBuf::from("/usr/sbin/nginx")).filter(|program| program.exists()))
}

pub fn firefox(shell: &Shell) -> Option<PathBuf> {
    env::var_os("FIREFOX").map(PathBuf::from).or_else(|| shell.find("firefox-esr")).or_else(|| shell.find("firefox"))
}

pub fn chromium(shell: &Shell) -> Option<PathBuf> {
    let on_path = || ["chromium", "chromium-browser", "google-chrome"].into_iter().find_map(|name| shell.find(name));
    env::var_os("CHROMIUM").map(PathBuf::from).or_else(on_path)
}

pub fn is_root(shell: &Shell) -> bool {
    output(shell.command("id -u")).is_some_and(|user| user == "0")
}

/// Installs Debian packages, or without the rights to, says how.
pub fn system_packages(shell: &Shell, packages: &str) -> Result<()> {
    let states = output(shell.command(&format!("dpkg-query --show --showformat=${{db:Status-Status}}, {packages}")));
    if states.is_some_and(|states| states.split_terminator(',').all(|state| state == "installed")) {
        return Ok(());
    }
    if shell.find("apt-get").is_none() {
        bail!(
            "Install these with your system's package manager (the names are Debian's), then try again:\n\n    {packages}"
        );
    }
    if !is_root(shell) {
        bail!(
            "System packages are missing. Run this, then try again:\n\n    sudo apt-get update && sudo apt-get install -y {packages}"
        );
    }
    step(&format!("Installing system packages: {packages}"));
    run(shell.command("apt-get update"))?;
    run(shell.command(&format!("apt-get install -y {packages}")).env("DEBIAN_FRONTEND", "noninteractive"))
}

fn cargo_tool(shell: &Shell, program: &str, package: &str, version: &str, flags: &str) -> Result<()> {
    if output(shell.command(&format!("{program} --version")))
        .is_some_and(|found| found.split(' ').any(|word| word == version))
    {
        return Ok(());
    }
    let folder = shell.cache.join("tools");
    step(&format!("Installing {package} {version} into {} (several minutes, once)", folder.display()));
    // These tools do little work of their own, so an unoptimised build saves far more time than it costs.
    let mut install = shell.command(&format!("cargo install --debug --force {flags} {package}@{version} --root"));
    run(install.arg(&folder).env_remove("CARGO_TARGET_DIR"))
}

fn npm_packages(shell: &Shell, folder: &str) -> Result<()> {
    if shell.find("node").is_none() || shell.find("npm").is_none() {
        system_packages(shell, "nodejs npm")?;
    }
    let version = output(shell.command("node --version")).unwrap_or_default();
    if version.trim_start_matches('v').split('.').next().and_then(|major| major.parse().ok()) < Some(OLDEST_NODE) {
        bail!(
            "Node.js {OLDEST_NODE} or later is needed, and this is {version}. Install it from https://nodejs.org and try again."
        );
    }
    let folder = shell.project.join(folder);
    let (lock, stamp) = (fs::read(folder.join("package-lock.json"))?, folder.join("node_modules/.installed"));
    if fs::read(&stamp).ok().as_ref() != Some(&lock) {
        step(&format!("Installing npm packages into {}", folder.join("node_modules").display()));
        run(shell.command("npm ci --ignore-scripts --no-audit --no-fund").current_dir(&folder))?;
        fs::write(stamp, lock)?;
    }
    Ok(())
}

/// Makes a Python environment with these packages, and gives the folder of its programs.
pub fn python_environment(shell: &Shell, name: &str, packages: &str) -> Result<PathBuf> {
    let folder = shell.cache.join(name);
    let programs = folder.join(if cfg!(windows) { "Scripts" } else { "bin" });
    if fs::read_to_string(folder.join("installed")).ok().as_deref() != Some(packages) {
        if output(shell.command("python3 -m ensurepip --version")).is_none() {
            system_packages(shell, "python3 python3-venv")?;
        }
        step(&format!("Installing {packages} into {}", folder.display()));
        run(shell.command("python3 -m venv --clear").arg(&folder))?;
        run(shell.program(&programs.join("python"), &format!("-m pip install {packages}")))?;
        fs::write(folder.join("installed"), packages)?;
    }
    Ok(programs)
}
