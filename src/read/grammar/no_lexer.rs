//! Explains a grammar that has no lexer, and looks beside it for the one that was meant.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::model::Model;
use super::vocabulary::Declared;
use crate::read::syntax::ast::Kind;
use crate::read::syntax::{self, Format};
use crate::source::{Encoding, Finding, SourceFile, code, words};

const MAX_NEIGHBOURS: usize = 100;
const MAX_NEIGHBOUR_BYTES: u64 = 1 << 20;

/// None if the grammar has a lexer.
pub(crate) fn finding(model: &Model) -> Option<Finding> {
    if !model.lexer_rules.is_empty() || model.parser_rules.is_empty() {
        return None;
    }
    let root = model.units[0].root();
    if let Some(vocabulary) = root.option("tokenVocab") {
        let message = "there is no lexer: `tokenVocab` gives only the numbers of the tokens";
        return Some(
            Finding::new(&code::NO_LEXER, vocabulary.span, message)
                .help("name the lexer grammar with `--lexer`, or its folder with `--lib`"),
        );
    }
    let message = match root.kind() {
        Kind::Parser => "there is no lexer: this parser grammar names none",
        _ => "there is no lexer: this grammar has no lexer rules, and names no lexer grammar",
    };
    let finding = Finding::new(&code::NO_LEXER, model.head_span(), message)
        .note("without `tokenVocab` ANTLR numbers the tokens anew, so they fit no lexer's");
    let Some(lexer) = likeliest_lexer(model) else {
        return Some(finding.help(
            "name the lexer in `options { tokenVocab = …; }`; if this grammar is only for \
             importing, use the one that imports it",
        ));
    };
    let setting = format!("options {{ tokenVocab = {}; }}", lexer.name);
    let finding = finding.note(format!(
        "{}.g4 beside it defines {}",
        lexer.name,
        words::names(&lexer.tokens)
    ));
    if root.kind() != Kind::Parser {
        return Some(finding.help(format!(
            "add `import {};`, or make this a `parser grammar` with `{setting}`",
            lexer.name
        )));
    }
    let edit = match (&root.header, root.options.is_empty()) {
        (Some(header), true) => Some((header.span.after(), format!("\n{setting}"))),
        _ => None,
    };
    Some(finding.help(format!("add `{setting}`")).fix(format!("Use `{}`", lexer.name), edit))
}

struct Neighbour {
    name: String,
    /// Those of the undefined tokens that it defines.
    tokens: Vec<String>,
}

/// The lexer grammar in the same folder that defines most of the undefined tokens.
fn likeliest_lexer(model: &Model) -> Option<Neighbour> {
    let own = &model.sources[model.head_span().file].path;
    let folder = own.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let entries = std::fs::read_dir(folder).ok()?.flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|end| end == "g4") && path.is_file());
    paths.sort();
    paths.truncate(MAX_NEIGHBOURS);
    let neighbours = paths.iter().rev().filter_map(|path| read_lexer(model, path));
    neighbours.filter(|lexer| !lexer.tokens.is_empty()).max_by_key(|lexer| lexer.tokens.len())
}

fn read_lexer(model: &Model, path: &Path) -> Option<Neighbour> {
    let file = SourceFile::read_within(path, Encoding::Detect, MAX_NEIGHBOUR_BYTES).ok()?;
    // No span of this tree is shown, so any file's id will do.
    let document =
        syntax::parse(&file.text, model.head_span().file, Format::Antlr, &mut Vec::new());
    if document.kind() != Kind::Lexer {
        return None;
    }
    let rules = document.rules.iter().filter(|rule| !rule.fragment);
    let defined: FxHashSet<&str> = rules.map(|rule| rule.name.text.as_str()).collect();
    let undefined = model.vocabulary.iter().filter(|(_, entry)| entry.declared == Declared::Use);
    let names = undefined.filter_map(|(_, entry)| entry.name.clone());
    Some(Neighbour {
        name: path.file_stem()?.to_string_lossy().into_owned(),
        tokens: names.filter(|name| defined.contains(name.as_str())).collect(),
    })
}
