//! Finds or makes a Rust toolchain that can build for WebAssembly.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use crate::setup::system_packages;
use crate::shell::{Shell, output, run, run_within, step};

pub const TARGET: &str = "wasm32-unknown-unknown";

const DEBIAN_PACKAGES: &str = "rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22";
const DEBIAN_PROGRAMS: [&str; 7] =
    ["cargo", "rustc", "rustdoc", "rustfmt", "cargo-fmt", "cargo-clippy", "clippy-driver"];

/// Uses the toolchain at hand if it has the target or rustup can add it. Where rustup cannot download, Debian's
/// toolchain serves, which comes with the source of the standard library.
pub fn prepare(shell: &mut Shell) -> Result<()> {
    let library = output(shell.command(&format!("rustc --print target-libdir --target {TARGET}")));
    if library.is_some_and(|folder| Path::new(&folder).is_dir()) {
        return Ok(());
    }
    let programs = shell.cache.join("debian-rust");
    if !programs.join("cargo").exists() {
        step("Adding the WebAssembly target with rustup");
        match run_within(shell.command(&format!("rustup target add {TARGET}")), Duration::from_secs(90)) {
            Ok(()) => return Ok(()),
            Err(error) if shell.find("apt-get").is_none() => bail!("Run `rustup target add {TARGET}`; here {error}."),
            Err(error) => eprintln!("rustup cannot add it: {error}. Using Debian's Rust instead."),
        }
    }
    system_packages(shell, DEBIAN_PACKAGES)?;
    link_programs(&programs)?;
    shell.prefer(programs);

    let version = output(shell.command("rustc --version")).context("Debian's rustc does not run")?;
    let sysroot = shell.cache.join("wasm-sysroot");
    if fs::read_to_string(sysroot.join("version")).ok().as_ref() != Some(&version) {
        build_standard_library(shell, &sysroot)?;
        fs::write(sysroot.join("version"), version)?;
    }
    // Cargo adds these flags to those in .cargo/config.toml.
    shell.set("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS", format!("--sysroot={}", sysroot.display()));
    Ok(())
}

/// A folder of links puts Debian's Rust first on the path, and leaves the choice of all other programs as it was.
fn link_programs(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    for program in DEBIAN_PROGRAMS.into_iter().filter(|program| !folder.join(program).is_symlink()) {
        #[cfg(unix)]
        std::os::unix::fs::symlink(Path::new("/usr/bin").join(program), folder.join(program))?;
    }
    Ok(())
}

fn build_standard_library(shell: &Shell, sysroot: &Path) -> Result<()> {
    step("Building Rust's standard library for WebAssembly (about a minute)");
    if sysroot.exists() {
        fs::remove_dir_all(sysroot)?;
    }
    let (scratch, library) = (sysroot.join("scratch"), sysroot.join(format!("lib/rustlib/{TARGET}/lib")));
    fs::create_dir_all(scratch.join("src"))?;
    fs::create_dir_all(&library)?;
    fs::write(scratch.join("Cargo.toml"), "[package]\nname = \"scratch\"\nedition = \"2024\"\n[workspace]\n")?;
    fs::write(scratch.join("src/lib.rs"), "")?;
    let mut build = shell.command(&format!("cargo build --release --target {TARGET} -Zbuild-std=std,panic_abort,test"));
    // Link-time optimisation needs the library's bitcode.
    build.env("RUSTC_BOOTSTRAP", "1").env("RUSTFLAGS", "-Cembed-bitcode=yes").env("CARGO_TARGET_DIR", "target");
    run(build.current_dir(&scratch))?;
    for entry in fs::read_dir(scratch.join(format!("target/{TARGET}/release/deps")))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if (name.ends_with(".rlib") || name.ends_with(".rmeta")) && !name.starts_with("libscratch") {
            fs::copy(entry.path(), library.join(name))?;
        }
    }
    Ok(fs::remove_dir_all(scratch)?)
}
