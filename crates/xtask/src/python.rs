//! Builds the Python package as a wheel, and tests, checks and measures that.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

use anyhow::{Context, Result};

use crate::setup;
use crate::shell::{Shell, output, run, step};

const PACKAGE: &str = "crates/python";
const MATURIN: &str = "maturin==1.16.0";
/// What the package and its tests use.
const PACKAGES: &str = "anywidget==0.11.0 distributed==2026.11.0 hist==2.12.1 jupyterlab==4.7.0 mplhep==1.3.3 \
    mypy==2.5.0 numpy==2.4.6 pyarrow==27.0.0 pytest==9.2.0";
/// Of the site, a notebook needs neither the app nor the console, and the kernel converts files.
const NEEDLESS: [&str; 6] = ["app.", "console.", "converter.", "interpreter.", "macros.", "offline."];

/// Puts the viewer into the package. Without a built site, there is none.
fn copy_site(shell: &Shell) -> Result<()> {
    let (from, to) = (shell.project.join("dist"), shell.project.join(PACKAGE).join("rootscope/site"));
    if to.exists() {
        fs::remove_dir_all(&to)?;
    }
    for folder in ["", "fonts"] {
        let Ok(entries) = fs::read_dir(from.join(folder)) else { continue };
        fs::create_dir_all(to.join(folder))?;
        for entry in entries {
            let name = entry?.file_name().to_string_lossy().into_owned();
            let is_code = name.ends_with(".js") || name.ends_with(".wasm");
            if folder == "fonts" || is_code && !NEEDLESS.iter().any(|start| name.starts_with(start)) {
                fs::copy(from.join(folder).join(&name), to.join(folder).join(&name))?;
            }
        }
    }
    Ok(())
}

fn build(shell: &Shell, is_optimised: bool, into: &Path) -> Result<()> {
    let tools = setup::python_environment(shell, "python-maturin", MATURIN)?;
    copy_site(shell)?;
    step("Building the Python package");
    let mut maturin =
        shell.program(&tools.join("maturin"), &format!("build --locked --manifest-path {PACKAGE}/Cargo.toml"));
    if !is_optimised {
        // One package has other features than the workspace, so cargo reuses nothing of that. This is soonest done.
        maturin.args(["--profile", "dev", "--compatibility", "linux"]);
        maturin.envs([("CARGO_PROFILE_DEV_OPT_LEVEL", "0"), ("CARGO_PROFILE_DEV_DEBUG", "false")]);
    }
    run(maturin.arg("--interpreter").arg(tools.join("python")).arg("--out").arg(into))
}

pub fn wheel(shell: &Shell) -> Result<()> {
    build(shell, true, &shell.project.join("wheels"))
}

/// A new environment outside the checkout, with a new wheel in it. It is removed when this is dropped.
struct Installed {
    folder: PathBuf,
    python: PathBuf,
    /// The programs of the environment that it takes all other packages from.
    tools: PathBuf,
}

impl Installed {
    fn new(shell: &Shell, is_optimised: bool) -> Result<Self> {
        let tools = setup::python_environment(shell, "python-tests", PACKAGES)?;
        let folder = env::temp_dir().join(format!("rootscope-wheel-{}", process::id()));
        let python = folder.join(tools.file_name().unwrap_or_default()).join("python");
        let installed = Self { folder, python, tools };
        let Self { folder, python, tools } = &installed;
        run(shell.program(&tools.join("python"), "-m venv --clear --without-pip").arg(folder))?;
        let packages_of = |python: &Path| {
            let mut ask = shell.program(python, "-c");
            ask.arg("import sysconfig; print(sysconfig.get_path('purelib'))");
            output(ask).context("Python does not say where its packages are")
        };
        fs::write(Path::new(&packages_of(python)?).join("tools.pth"), packages_of(&tools.join("python"))?)?;
        build(shell, is_optimised, &folder.join("wheels"))?;
        let mut install = shell.program(python, "-m pip install --quiet --no-index rootscope[arrow,dask] --find-links");
        run(install.arg(folder.join("wheels")))?;
        Ok(installed)
    }
}

impl Drop for Installed {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}

/// Needs the built site and command, and what `checks::test` tells of the browser.
pub fn test(shell: &mut Shell) -> Result<()> {
    let installed = Installed::new(shell, false)?;
    shell.set("ROOTSCOPE_PYTHON", &installed.python);
    shell.set("JUPYTER_LAB", installed.tools.join("jupyter-lab"));
    step("Tests of the Python package, and of Dask");
    run(shell.program(&installed.python, &format!("-B -m pytest --quiet {PACKAGE}/tests")))?;
    step("A notebook in JupyterLab");
    run(shell.command("node e2e/node_modules/@playwright/test/cli.js test --config e2e/notebook"))
}

pub fn test_alone(shell: &mut Shell) -> Result<()> {
    crate::checks::prepare_browser(shell)?;
    run(shell.command("cargo test --locked --workspace --exclude rootscope-wasm-tests --test command --no-run"))?;
    test(shell)
}

/// Needs ruff on the path.
pub fn lint(shell: &Shell) -> Result<()> {
    for command in [
        "cargo clippy --locked --package rootscope-python --features extension -- -D warnings".to_owned(),
        format!("oxlint --deny-warnings --config web/oxlint.json {PACKAGE}/rootscope/widget.js"),
        format!("tsc --project {PACKAGE}"),
        format!("ruff check --no-cache {PACKAGE}"),
        format!("ruff format --no-cache --check {PACKAGE}"),
    ] {
        step(&command);
        run(shell.command(&command))?;
    }
    step(&format!("mypy {PACKAGE}"));
    // It runs among the packages whose types it needs.
    let tools = setup::python_environment(shell, "python-tests", PACKAGES)?;
    let mut mypy = shell.program(&tools.join("python"), "-m mypy rootscope");
    run(mypy.current_dir(shell.project.join(PACKAGE)).env("MYPY_CACHE_DIR", shell.cache.join("mypy-package")))
}

pub fn bench(shell: &Shell, file: &Path) -> Result<()> {
    let file = fs::canonicalize(file).with_context(|| format!("There is no file {}", file.display()))?;
    let installed = Installed::new(shell, true)?;
    run(shell.program(&installed.python, &format!("-B {PACKAGE}/tests/bench.py")).arg(file))
}
