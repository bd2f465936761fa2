//! Serves the site and some chosen paths on loopback, with byte ranges.

mod ranges;

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::net::TcpListener;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::thread;

use anyhow::{Context, Result, anyhow, ensure};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use tiny_http::{Header, Method, Request, Response, ResponseBox, Server};

use crate::ranges::respond_with;

/// How many files the start page opens at once.
const MAX_OPENED: usize = 50;
const IN_NAMES: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');

/// All that the server gives out.
pub struct Served {
    site: PathBuf,
    /// Path number `n`, called `name`, is at `/FOLDER/n/name`.
    paths: Vec<PathBuf>,
    folder: String,
}

impl Served {
    pub fn new(site: PathBuf, paths: &[PathBuf]) -> Result<Self> {
        let resolve = |path: &PathBuf| path.canonicalize().with_context(|| format!("cannot serve {}", path.display()));
        Ok(Self { site, paths: paths.iter().map(resolve).collect::<Result<_>>()?, folder: "files".into() })
    }

    /// Loopback is open to every user of a machine. This puts the paths where only the printed address leads.
    pub fn hidden(self) -> Self {
        // Each of these has keys from the system's source of randomness.
        let [high, low] = [0, 1].map(|part| RandomState::new().hash_one(part));
        Self { folder: format!("files-{high:016x}{low:016x}"), ..self }
    }

    /// Without a port, on 8080 or the next that is free.
    pub fn listen(self, port: Option<u16>) -> Result<Listening> {
        let site = self.site.display();
        ensure!(self.site.join("index.html").is_file(), "there is no site in {site}; run `cargo xtask build`");
        let mut ports = port.map_or(8080..=8099, |port| port..=port);
        let listener = ports
            .find_map(|port| TcpListener::bind(("127.0.0.1", port)).ok())
            .context("the port is taken; choose another with --port")?;
        Ok(Listening { served: self, port: listener.local_addr()?.port(), listener })
    }

    /// The file at a URL's path. Neither `..` nor a symbolic link leads out of what is served.
    fn locate(&self, url_path: &str) -> Option<PathBuf> {
        let decoded = percent_decode_str(url_path).decode_utf8().ok()?;
        let (root, inside) =
            match decoded.strip_prefix(&format!("/{}/", self.folder)).and_then(|rest| rest.split_once('/')) {
                Some((number, rest)) => {
                    let root = self.paths.get(number.parse::<usize>().ok()?)?;
                    (root.clone(), Path::new(rest).strip_prefix(root.file_name()?).ok()?)
                }
                None if decoded == "/" => (self.site.canonicalize().ok()?, Path::new("index.html")),
                None => (self.site.canonicalize().ok()?, Path::new(decoded.strip_prefix('/')?)),
            };
        let plain = inside.components().all(|part| matches!(part, Component::Normal(_)));
        let file = root.components().chain(inside.components()).collect::<PathBuf>().canonicalize().ok()?;
        (plain && file.starts_with(&root) && file.is_file()).then_some(file)
    }

    /// The addresses of the given files, and of the ROOT files directly inside the given folders.
    fn listed(&self) -> Vec<String> {
        let name = |path: &Path| {
            utf8_percent_encode(&path.file_name().unwrap_or_default().to_string_lossy(), IN_NAMES).to_string()
        };
        let mut urls = Vec::new();
        for (number, path) in self.paths.iter().enumerate() {
            let url = format!("{}/{number}/{}", self.folder, name(path));
            match fs::read_dir(path) {
                Ok(entries) => {
                    let mut inside: Vec<_> = entries.flatten().map(|entry| name(&entry.path())).collect();
                    inside.sort();
                    urls.extend(
                        inside.iter().filter(|name| name.ends_with(".root")).map(|name| format!("{url}/{name}")),
                    );
                }
                Err(_) => urls.push(url),
            }
        }
        urls
    }

    fn answer(&self, request: &Request) -> ResponseBox {
        let header =
            |name| request.headers().iter().find(|header| header.field.equiv(name)).map(|header| header.value.as_str());
        let refuse = |status, text: &str| Response::from_string(text).with_status_code(status).boxed();
        // Another site's name can be made to resolve to loopback; its pages must not get at the files.
        // Any port will do, since that of an SSH tunnel's near end need not be this one.
        let is_port = |port: &str| port.parse::<u16>().is_ok();
        let host = header("Host")
            .map(|host| host.rsplit_once(':').filter(|(_, port)| is_port(port)).map_or(host, |(name, _)| name));
        if !matches!(host, Some("127.0.0.1" | "localhost" | "[::1]")) {
            return refuse(403, "This server answers only to 127.0.0.1 and localhost.");
        }
        if !matches!(request.method(), Method::Get | Method::Head) {
            return refuse(405, "Only GET and HEAD are allowed.");
        }
        let Some(path) = self.locate(request.url().split('?').next().unwrap_or_default()) else {
            return refuse(404, "Not found.");
        };
        let mut response = respond_with(&path, content_type(&path), header("Range"))
            .unwrap_or_else(|error| refuse(500, &error.to_string()));
        // Any page may embed the site. The user's own files are for the app alone.
        if self.site.canonicalize().is_ok_and(|site| path.starts_with(site)) {
            for name in ["Access-Control-Allow-Origin", "Access-Control-Expose-Headers"] {
                Header::from_bytes(name, "*").into_iter().for_each(|header| response.add_header(header));
            }
        }
        response
    }
}

fn content_type(path: &Path) -> &'static str {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript",
        Some("css") => "text/css",
        Some("svg") => "image/svg+xml",
        Some("wasm") => "application/wasm",
        _ => "application/octet-stream",
    }
}

/// A server that has its port, and does not answer yet.
pub struct Listening {
    served: Served,
    listener: TcpListener,
    port: u16,
}

impl Listening {
    pub fn port(&self) -> u16 {
        self.port
    }

    /// Of the app, with the files open.
    pub fn url(&self) -> String {
        let mut urls = self.served.listed();
        urls.truncate(MAX_OPENED);
        let query =
            if urls.is_empty() { String::new() } else { format!("?files=[{}]", urls.join(",").replace('%', "%25")) };
        format!("http://127.0.0.1:{}/{query}", self.port)
    }

    /// Says so, if [`Self::url`] leaves files out.
    pub fn notice(&self) -> Option<String> {
        let urls = self.served.listed();
        let (next, all) = (urls.get(MAX_OPENED)?, urls.len());
        Some(format!("The link opens {MAX_OPENED} of {all} files. Paste the others into the app, as in {next}"))
    }

    pub fn run(self) -> Result<()> {
        let server = Server::from_listener(self.listener, None).map_err(|error| anyhow!(error))?;
        let served = Arc::new(self.served);
        for request in server.incoming_requests() {
            let served = served.clone();
            thread::spawn(move || {
                let response = served.answer(&request);
                // The browser hangs up whenever a user cancels.
                request.respond(response).ok();
            });
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_that_leaves_files_out_says_so() {
        let site = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../web");
        let listening =
            |count| Served::new(site.clone(), &vec![site.join("index.html"); count]).unwrap().listen(Some(0)).unwrap();
        assert_eq!(listening(50).notice(), None);
        assert!(listening(51).url().ends_with(",files/49/index.html]"));
        assert!(
            listening(51)
                .notice()
                .unwrap()
                .ends_with("50 of 51 files. Paste the others into the app, as in files/50/index.html")
        );
    }
}
