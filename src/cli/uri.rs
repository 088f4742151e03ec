//! Paths as URIs, for SARIF and the language server.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// A `file:` URI or, for a relative path, a relative reference.
pub(super) fn uri(path: &Path) -> String {
    let with_slashes = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    let text = utf8_percent_encode(&with_slashes, ESCAPED).to_string();
    if path.is_absolute() { format!("file:///{}", text.trim_start_matches('/')) } else { text }
}

/// The path of `file:/p`, `file:///p` or `file://localhost/p`, and on Windows of `file://host/p`.
pub(super) fn file_path(uri: &str) -> Option<PathBuf> {
    let (scheme, mut path) = uri.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    if let Some(rest) = path.strip_prefix("//") {
        let (host, local) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        if !host.is_empty() && !host.eq_ignore_ascii_case("localhost") {
            return cfg!(windows).then(|| PathBuf::from(decode(path)));
        }
        path = local;
    }
    Some(PathBuf::from(decode(if cfg!(windows) { path.trim_start_matches('/') } else { path })))
}

pub(super) fn decode(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned()
}
