//! `serve`. The site is WebAssembly, which `cargo install` cannot build. So it is built on first use, from the source
//! that this program was built from, which Cargo keeps.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use rootscope_native::{Error, Result, expand};
use rootscope_server::Served;
use serde_json::json;

use crate::arguments::{Common, Serve};
use crate::terminal::{notice, print, print_json};

const ADVICE: &str =
    "Run `cargo xtask build` in a clone of Rootscope, on any machine, and name its dist folder with --site";

fn is_site(folder: &Path) -> bool {
    folder.join("index.html").is_file()
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        match (entry.file_name(), entry.path()) {
            (name, _) if [".git", "target", "node_modules", "dist"].iter().any(|made| name == *made) => {}
            (name, path) if path.is_dir() => copy(&path, &to.join(name))?,
            (name, path) => _ = fs::copy(path, to.join(name))?,
        }
    }
    Ok(())
}

fn build(cargo: &Path, project: &Path) -> io::Result<()> {
    notice(&format!("Building the site in {}. That takes about twenty minutes on two cores, once.", project.display()));
    let mut command = Command::new(cargo);
    match command
        .args(["xtask", "build"])
        .current_dir(project)
        .env_remove("CARGO_TARGET_DIR")
        .stdout(io::stderr())
        .status()?
    {
        status if status.success() && is_site(&project.join("dist")) => Ok(()),
        status => Err(io::Error::other(format!("`cargo xtask build` failed ({status})"))),
    }
}

/// A clone of the user's has its site in `dist`. One that Cargo made is named after its commit, and is left as it is.
fn site_of(source: &Path, cache: &Path, cargo: &Path) -> io::Result<PathBuf> {
    let is_clone = source.exists() && !source.join(".cargo-ok").exists();
    let kept = cache.join("sites").join(source.file_name().unwrap_or_default());
    let site = if is_clone { source.join("dist") } else { kept };
    if is_site(&site) {
        return Ok(site);
    }
    if !source.exists() {
        return Err(io::Error::other(format!("its source is no longer in {}", source.display())));
    }
    if is_clone {
        return build(cargo, source).map(|()| site);
    }
    let workshop = site.with_extension("building");
    copy(source, &workshop)?;
    build(cargo, &workshop)?;
    fs::rename(workshop.join("dist"), &site)?;
    fs::remove_dir_all(workshop).map(|()| site)
}

fn usual_site() -> Result<PathBuf> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap_or(Path::new("."));
    let caches = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cache")));
    let cache = caches.ok_or_else(|| Error::request("There is no home folder. Set XDG_CACHE_HOME."))?.join("rootscope");
    site_of(source, &cache, Path::new("cargo"))
        .map_err(|error| Error::request(format!("The site cannot be built: {error}. {ADVICE}.")))
}

pub fn serve(Serve { paths, port, site }: &Serve, common: &Common) -> Result<()> {
    let paths: Vec<_> = expand(paths)?.into_iter().map(PathBuf::from).collect();
    if let Some(missing) = paths.iter().find(|path| !path.exists()) {
        return Err(Error::input(format!("{}: There is no such file or folder.", missing.display())));
    }
    let site = site.clone().map_or_else(usual_site, Ok)?;
    if !is_site(&site) {
        return Err(Error::input(format!("There is no site in {}. {ADVICE}.", site.display())));
    }
    let failure = |error| Error::request(format!("{error:#}"));
    let listening = Served::new(site, &paths).and_then(|served| served.hidden().listen(*port)).map_err(failure)?;
    listening.notice().inspect(|own| notice(own));
    let (url, port) = (listening.url(), listening.port());
    match common.json {
        true => print_json(&json!({ "url": url, "port": port }))?,
        false => print(&format!(
            "Rootscope is at {url}\nFrom another machine, first run: ssh -L {port}:127.0.0.1:{port} THIS-MACHINE\nPress Ctrl+C to stop.\n"
        ))?,
    }
    listening.run().map_err(failure)
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    #[test]
    fn the_site_is_built_once_and_not_in_cargos_checkout() {
        let folder = tempfile::tempdir().unwrap();
        let [source, cache, cargo] = ["1a2b3c4", "cache", "cargo"].map(|name| folder.path().join(name));
        fs::create_dir_all(source.join("web")).unwrap();
        fs::write(source.join(".cargo-ok"), "").unwrap();
        fs::write(source.join("web/index.html"), "page").unwrap();
        assert!(site_of(&source, &cache, Path::new("false")).unwrap_err().to_string().contains("failed"));

        fs::write(&cargo, "#!/bin/sh\ntest \"$*\" = 'xtask build' && cp -r web dist").unwrap();
        fs::set_permissions(&cargo, fs::Permissions::from_mode(0o755)).unwrap();
        let site = site_of(&source, &cache, &cargo).unwrap();
        assert_eq!(fs::read_to_string(site.join("index.html")).unwrap(), "page");
        assert!(!source.join("dist").exists());
        assert_eq!(fs::read_dir(cache.join("sites")).unwrap().count(), 1);

        fs::remove_dir_all(&source).unwrap();
        assert_eq!(site_of(&source, &cache, Path::new("false")).unwrap(), site);
    }
}
