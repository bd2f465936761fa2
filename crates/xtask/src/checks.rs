//! The tests, linters and measurements, and the generator of the files that tests read.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

use crate::setup;
use crate::shell::{Shell, output, run, step};
use crate::toolchain::TARGET;

const GENERATORS: &str = "crates/fixtures/generate";
const ROOT: &str = "root==0.1a12";
const NATIVE_ONLY: &str = "--exclude xtask --exclude rootscope --exclude rootscope-native --exclude rootscope-server --exclude rootscope-python";

/// Builds the site, and tells later commands where the browser and this program are.
pub fn prepare_browser(shell: &mut Shell) -> Result<()> {
    setup::for_testing(shell)?;
    crate::build(shell)?;
    let chromium = setup::chromium(shell).context("Chromium is not on the path; set CHROMIUM to its program")?;
    // The flags keep Chromium off the network. It refuses to start as root with its sandbox on.
    let flags = r#""--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1""#;
    let sandbox = if setup::is_root(shell) { r#", "--no-sandbox""# } else { "" };
    let capabilities = shell.cache.join("webdriver.json");
    fs::write(
        &capabilities,
        format!(r#"{{ "goog:chromeOptions": {{ "binary": {chromium:?}, "args": [{flags}{sandbox}] }} }}"#),
    )?;
    shell.set("WASM_BINDGEN_TEST_WEBDRIVER_JSON", capabilities);
    shell.set("CHROMEDRIVER", shell.find("chromedriver").context("chromedriver is not on the path")?);
    shell.set("CHROMIUM", chromium);
    shell.set("FIREFOX", setup::firefox(shell).context("Firefox is not on the path; set FIREFOX to its program")?);
    shell.set("NGINX", setup::nginx(shell).context("nginx is not on the path")?);
    shell.set("XTASK", env::current_exe()?);
    // The native tests build it.
    shell.set("ROOTSCOPE", shell.target().join("debug/rootscope"));
    Ok(())
}

pub fn test(shell: &mut Shell) -> Result<()> {
    prepare_browser(shell)?;
    step("Native tests");
    run(shell.command("cargo test --locked --workspace --exclude rootscope-wasm-tests"))?;
    step("WebAssembly tests in Chromium");
    run(shell.command(&format!("cargo test --locked --package rootscope-wasm-tests --target {TARGET} --tests")))?;
    step("End-to-end tests of the built site");
    run(shell.command("node e2e/node_modules/@playwright/test/cli.js test --config e2e"))?;
    crate::python::test(shell)
}

pub fn bench(shell: &mut Shell, script: &str, files: &[PathBuf]) -> Result<()> {
    prepare_browser(shell)?;
    let files = files.iter().map(fs::canonicalize).collect::<Result<Vec<_>, _>>().context("A file is missing")?;
    run(shell.command(&format!("node e2e/{script}.js")).args(files))
}

pub fn loops(shell: &mut Shell) -> Result<()> {
    let root = setup::python_environment(shell, "python-root", ROOT)?;
    shell.set("PYROOT", root.join("python"));
    bench(shell, "loops", &[])
}

/// Without a sanitiser, which would need a nightly compiler: the parsers have no unsafe code.
pub fn fuzz(shell: &mut Shell, seconds: &Path, targets: &[PathBuf]) -> Result<()> {
    let seconds: u32 = seconds.to_string_lossy().parse().context("Give the seconds for each target")?;
    setup::for_building(shell)?;
    setup::for_fuzzing(shell)?;
    fs::copy(shell.project.join("Cargo.lock"), shell.project.join("fuzz/Cargo.lock"))?;
    let all = output(shell.command("cargo fuzz list")).context("cargo-fuzz lists no targets")?;
    let named: Vec<_> = targets.iter().map(|target| target.to_string_lossy().into_owned()).collect();
    for target in if named.is_empty() { all.lines().map(String::from).collect() } else { named } {
        step(&format!("Fuzzing {target}"));
        let limits = format!("-max_total_time={seconds} -timeout=25 -rss_limit_mb=2500");
        run(shell.command(&format!("cargo fuzz run --sanitizer none --codegen-units 16 {target} -- {limits}")))?;
    }
    Ok(())
}

pub fn lint(shell: &mut Shell) -> Result<()> {
    // The types of the WebAssembly modules come from the build.
    crate::build(shell)?;
    let python_tools = setup::python_environment(shell, "python-lint", "ruff==0.14.0 mypy==1.18.2")?;
    shell.prefer(python_tools);
    for command in [
        "cargo fmt --all --check".to_owned(),
        "cargo fmt --manifest-path fuzz/Cargo.toml --check".into(),
        "cargo clippy --locked --workspace --all-targets -- -D warnings".into(),
        format!("cargo clippy --locked --workspace {NATIVE_ONLY} --all-targets --target {TARGET} -- -D warnings"),
        "oxlint --deny-warnings --config web/oxlint.json web e2e".into(),
        "tsc --project web/js/page".into(),
        "tsc --project web/js/worker".into(),
        "tsc --project web/build".into(),
        format!("ruff check --no-cache {GENERATORS}"),
        format!("ruff format --no-cache --check {GENERATORS}"),
        format!("mypy --config-file {GENERATORS}/pyproject.toml {GENERATORS}"),
    ] {
        step(&command);
        run(shell.command(&command).env("MYPY_CACHE_DIR", shell.cache.join("mypy")))?;
    }
    crate::python::lint(shell)
}

pub fn fixtures(shell: &Shell) -> Result<()> {
    let root = setup::python_environment(shell, "python-root", ROOT)?;
    let geant4 = setup::python_environment(shell, "python-geant4", "geant4-pybind==0.1.3")?;
    // The ROOT on PyPI lacks the geometry package.
    let tgeo = shell.cache.join("conda-root");
    if !tgeo.join("bin/python").exists() {
        shell.find("micromamba").context("The geometry fixtures need micromamba on the path")?;
        run(shell.command("micromamba create --yes --channel conda-forge root_base=6.40 --prefix").arg(&tgeo))?;
    }
    let tgeo = tgeo.join("bin");
    for (programs, script) in [
        (&root, "main.py"),
        (&root, "macros.py"),
        (&geant4, "with_geant4.py"),
        (&tgeo, "with_tgeo.py"),
        (&tgeo, "macros.py geometry_building"),
    ] {
        step(&format!("Writing fixtures with {script}"));
        // ROOT compiles the test classes with programs that it looks for on the path.
        let path = env::join_paths(
            [programs.clone()].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap_or_default())),
        )?;
        let mut python = shell.program(&programs.join("python"), &format!("-B {script}"));
        run(python.current_dir(shell.project.join(GENERATORS)).env("PATH", path))?;
    }
    Ok(())
}
