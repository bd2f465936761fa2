//! Tells URLs that grant access from those that only name a file.

use percent_encoding::percent_decode_str;

/// Parts of the names of query parameters that carry a signature, token or password.
const SECRET_NAMES: [&str; 10] =
    ["sig", "token", "auth", "key", "secret", "pass", "credential", "jwt", "session", "policy"];

/// Whether a URL holds a user's name and password, a signature or a token, so that passing it on passes on access.
pub fn has_secret(url: &str) -> bool {
    let (address, query) = url.split_once(['?', '#']).unwrap_or((url, ""));
    let authority = address.split_once("//").and_then(|(_, rest)| rest.split('/').next());
    authority.is_some_and(|authority| authority.contains('@')) || query.split(['&', '#']).any(is_secret)
}

fn is_secret(parameter: &str) -> bool {
    let parameter = percent_decode_str(parameter).decode_utf8_lossy().to_ascii_lowercase();
    let (name, value) = parameter.split_once('=').unwrap_or(("", &parameter));
    // Whatever its name, a long run of letters and digits is taken for a token.
    let is_opaque = |run: &str| run.len() >= 20 && run.contains(|next: char| next.is_ascii_digit());
    SECRET_NAMES.iter().any(|secret| name.contains(secret))
        || !value.ends_with(".root") && value.split(['/', '.', ' ']).any(is_opaque)
}
