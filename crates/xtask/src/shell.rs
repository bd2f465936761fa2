//! Runs other programs, with the project's own tools ahead of the machine's.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use anyhow::{Context, Result, bail, ensure};

pub struct Shell {
    pub project: PathBuf,
    /// Where installed tools live, outside the checkout.
    pub cache: PathBuf,
    path: Vec<PathBuf>,
    variables: Vec<(&'static str, OsString)>,
}

impl Shell {
    pub fn new() -> Result<Self> {
        // Read when running, not when compiling: one target folder may serve several checkouts.
        let manifest = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").context("run this as `cargo xtask`")?);
        let project = manifest.ancestors().nth(2).context("xtask is not inside the project")?.to_owned();
        let caches = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cache")));
        let cache = caches.context("there is no home folder; set XDG_CACHE_HOME")?.join("rootscope");
        let mut path = vec![cache.join("tools/bin"), project.join("web/node_modules/.bin")];
        path.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
        Ok(Self { project, cache, path, variables: Vec::new() })
    }

    /// Where Cargo builds.
    pub fn target(&self) -> PathBuf {
        self.project.join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
    }

    pub fn prefer(&mut self, folder: PathBuf) {
        self.path.insert(0, folder);
    }

    pub fn set(&mut self, variable: &'static str, value: impl Into<OsString>) {
        self.variables.push((variable, value.into()));
    }

    pub fn find(&self, program: &str) -> Option<PathBuf> {
        let extensions: &[&str] = if cfg!(windows) { &[".exe", ".cmd"] } else { &[""] };
        let candidates = self
            .path
            .iter()
            .flat_map(|folder| extensions.iter().map(move |end| folder.join(format!("{program}{end}"))));
        candidates.into_iter().find(|candidate| candidate.is_file())
    }

    /// A command to run in the project's folder, from words that are parted by spaces.
    pub fn command(&self, words: &str) -> Command {
        let (program, arguments) = words.split_once(' ').unwrap_or((words, ""));
        self.program(&self.find(program).unwrap_or(program.into()), arguments)
    }

    pub fn program(&self, program: &Path, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(&self.project).envs(self.variables.iter().cloned());
        command.env("PATH", env::join_paths(&self.path).unwrap_or_default());
        // The cargo that started this program may be of another toolchain than the one in use.
        command.env_remove("CARGO");
        // What it told this program of its package would make build scripts that watch those variables run again.
        let is_told = |name: &OsString| {
            ["CARGO_PKG_", "CARGO_MANIFEST_"].iter().any(|start| name.to_string_lossy().starts_with(start))
        };
        env::vars_os().map(|(name, _)| name).filter(is_told).for_each(|name| _ = command.env_remove(name));
        command
    }
}

pub fn step(what: &str) {
    eprintln!("\n==> {what}");
}

pub fn run(mut command: impl std::borrow::BorrowMut<Command>) -> Result<()> {
    let command = command.borrow_mut();
    let words = [command.get_program()].into_iter().chain(command.get_args()).collect::<Vec<_>>().join(" ".as_ref());
    let status = command.status().with_context(|| format!("cannot start `{}`", words.display()))?;
    ensure!(status.success(), "`{}` failed ({status})", words.display());
    Ok(())
}

/// What a command prints, if it succeeds.
pub fn output(mut command: Command) -> Option<String> {
    let output = command.stderr(Stdio::null()).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Runs a command that may wait for a network that is not there.
pub fn run_within(mut command: Command, limit: Duration) -> Result<()> {
    let (mut child, start) = (command.spawn()?, Instant::now());
    while start.elapsed() < limit {
        match child.try_wait()? {
            Some(status) if status.success() => return Ok(()),
            Some(status) => bail!("it failed ({status})"),
            None => thread::sleep(Duration::from_millis(200)),
        }
    }
    child.kill()?;
    child.wait()?;
    bail!("it did not finish in {} seconds", limit.as_secs())
}
