//! The Java files that the two grammars' code uses, where those differ.

use std::path::Path;

use indexmap::IndexMap;

use super::changes::Change;
use super::pair::Pair;
use crate::java::Source;
use crate::run::Compiled;
use crate::run::host::sources;

/// Files go by their names, since the grammars lie in different folders.
type FilesByName = IndexMap<String, Vec<Source>>;

pub(crate) fn java_changes(compiled: Pair<&Compiled>) -> Vec<Change> {
    let files = compiled.map(files_by_name);
    let mut changes = Vec::new();
    for (name, old) in &files.old {
        if !files.new.contains_key(name) {
            changes.push(change(name, "removed", &old[0]));
        }
    }
    for (name, new) in &files.new {
        match files.old.get(name) {
            None => changes.push(change(name, "added", &new[0])),
            Some(old) if lines(old).eq(lines(new)) => {}
            Some(_) => changes.push(change(name, "changed", &new[0])),
        }
    }
    changes
}

fn files_by_name(compiled: &Compiled) -> FilesByName {
    let mut files = FilesByName::new();
    for source in sources::find(&compiled.model, &compiled.settings.host) {
        let name = Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy();
        files.entry(name.into_owned()).or_default().push(source);
    }
    files
}

/// The kind of line end means nothing to Java.
fn lines(sources: &[Source]) -> impl Iterator<Item = &str> {
    sources.iter().flat_map(|source| source.text.lines())
}

fn change(name: &str, how: &'static str, source: &Source) -> Change {
    let place = format!("{}:1:1", source.name);
    Change { kind: "file", name: name.to_owned(), how, place, parts: Vec::new() }
}
