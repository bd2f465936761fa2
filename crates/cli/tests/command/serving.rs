use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use crate::Folder;

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

#[test]
fn only_what_was_given_is_served_and_urls_are_read() {
    let folder = Folder::new();
    std::fs::create_dir(folder.0.path().join("site")).unwrap();
    folder.fails(3, "serve --site site", "no site");
    folder.write("site/index.html", "the app");
    let mut server = Running(
        folder.command("serve events.root --site site --port 0 --json").stdout(Stdio::piped()).spawn().unwrap(),
    );
    let mut line = String::new();
    BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut line).unwrap();
    let told: serde_json::Value = serde_json::from_str(&line).unwrap();
    let (port, url) = (told["port"].as_u64().unwrap() as u16, told["url"].as_str().unwrap());
    let hidden = url.split_once("/?files=[").unwrap().1.strip_suffix("/0/events.root]").unwrap();
    let get = |host: &str, path: &str| {
        let (mut stream, mut answer) = (TcpStream::connect(("127.0.0.1", port)).unwrap(), String::new());
        let path = path.replace("HIDDEN", hidden);
        write!(stream, "GET {path} HTTP/1.1\r\nHost: {host}\r\nRange: bytes=0-3\r\nConnection: close\r\n\r\n").unwrap();
        stream.read_to_string(&mut answer).unwrap();
        (answer[9..12].to_owned(), answer.rsplit("\r\n").next().unwrap().to_owned())
    };
    // Through a tunnel, the browser names its own end's port.
    for host in [&format!("127.0.0.1:{port}"), "localhost:1", "[::1]:1", "localhost"] {
        assert_eq!(get(host, "/HIDDEN/0/events.root"), ("206".into(), "root".into()));
    }
    assert_eq!(get("localhost.example:1", "/HIDDEN/0/events.root").0, "403");
    for path in [
        "/HIDDEN/0/histograms.root",
        "/HIDDEN/0/events.root/../histograms.root",
        "/files/0/events.root",
        "/../histograms.root",
        "/%2e%2e/events.root",
    ] {
        assert_eq!(get("localhost", path).0, "404", "{path}");
    }

    let address = format!("http://127.0.0.1:{port}/{hidden}/0/events.root");
    let [remote, local] =
        [&address, "events.root"].map(|file| folder.json(&format!("query {file} Events Jet_pt+dimuon_mass")));
    assert_eq!(remote["plots"][0]["values"], local["plots"][0]["values"]);
    folder.fails(3, &format!("ls {address}x"), "404");
    folder.ends(0, &format!("plot {url}&item=Events&opt=nJet -o link.png"));
}
