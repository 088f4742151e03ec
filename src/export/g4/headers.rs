//! Gives each file the header, the name and the options that ANTLR requires.

use super::draft::Draft;
use super::language::Language;
use crate::read::grammar::Unit;
use crate::read::syntax::ast::{Document, Kind};
use crate::read::syntax::{self, Format, KEYWORDS};

/// An option that a grammar lacks, or has with another value.
struct WantedOption {
    name: &'static str,
    value: String,
    reason: &'static str,
}

/// Comes first among the rewrites, so that a new header stands above whatever else is added.
pub(super) fn rewrite(draft: &mut Draft) {
    let model = draft.model;
    for unit in &model.units {
        for document in &unit.documents {
            let name = choose_name(draft, unit, document);
            set_header(draft, unit, document, &name);
            draft.file_names.insert(document.span.file, name);
        }
    }
    for (index, unit) in model.units.iter().enumerate() {
        let wanted = wanted_options(draft, unit, model.units.get(index + 1).map(|next| &**next));
        set_options(draft, unit.root(), &wanted);
    }
}

/// `lexer` is the grammar from which `unit` takes its tokens.
fn wanted_options(draft: &Draft, unit: &Unit, lexer: Option<&Unit>) -> Vec<WantedOption> {
    let current = |name| unit.root().option(name).map(|value| value.text.trim_matches('\''));
    let mut wanted = Vec::new();
    if let Some(lexer) = lexer {
        let name = &draft.file_names[&lexer.root().span.file];
        let is_found =
            current("tokenVocab").is_some_and(|own| own == name || own == format!("{name}Lexer"));
        if !is_found {
            wanted.push(WantedOption {
                name: "tokenVocab",
                value: name.clone(),
                reason: "ANTLR finds the lexer by its grammar's name",
            });
        }
    }
    if draft.model.conventions.needs_conversion
        && draft.language != Language::Java
        && current("language") != Some(draft.language.name())
    {
        wanted.push(WantedOption {
            name: "language",
            value: draft.language.name().to_owned(),
            reason: "the target that `--language` names",
        });
    }
    wanted
}

fn is_root(unit: &Unit, document: &Document) -> bool {
    std::ptr::eq(document, unit.root())
}

/// An import is found by its file's name; any other file is named after its grammar.
fn choose_name(draft: &Draft, unit: &Unit, document: &Document) -> String {
    let path = &draft.model.sources[document.span.file].path;
    let wanted = match &document.header {
        Some(header) if is_root(unit, document) => header.name.text.as_str().into(),
        _ => path.file_stem().unwrap_or_default().to_string_lossy(),
    };
    let mut name = wanted.replace(|c| !syntax::is_name_part(c), "_");
    if !name.starts_with(syntax::is_name_start) {
        name.insert(0, 'G');
    }
    let is_taken = |name: &str| {
        draft.file_names.iter().any(|(&file, other)| {
            other.eq_ignore_ascii_case(name) && draft.model.sources[file].path != *path
        })
    };
    while is_taken(&name) || KEYWORDS.contains(&name.as_str()) {
        name.push_str(if document.kind() == Kind::Lexer { "Lexer" } else { "Parser" });
    }
    name
}

fn set_header(draft: &mut Draft, unit: &Unit, document: &Document, name: &str) {
    // A `.gm` parser without a lexer gets its built-in tokens as rules of its own.
    let needs_own_tokens = draft.model.units.len() == 1
        && document.format == Format::Dialect
        && is_root(unit, document);
    let kind = if needs_own_tokens && document.kind() == Kind::Parser {
        Kind::Combined
    } else {
        document.kind()
    };
    let prefix = match kind {
        Kind::Lexer => "lexer ",
        Kind::Parser => "parser ",
        Kind::Combined => "",
    };
    let text = format!("{prefix}grammar {name};");
    match &document.header {
        None => draft.patch.replace(
            document.span.before(),
            format!("{text}\n\n"),
            "ANTLR needs a header",
        ),
        Some(header) if header.kind != kind => draft.patch.replace(
            header.span,
            text,
            "a grammar that holds its own tokens is a combined one",
        ),
        Some(header) if header.name.text != name => draft.patch.replace(
            header.name.span,
            name,
            "a grammar's name must be its file's, and unique",
        ),
        Some(_) => {}
    }
}

fn set_options(draft: &mut Draft, document: &Document, wanted: &[WantedOption]) {
    let mut settings = Vec::new();
    let mut reasons = Vec::new();
    for WantedOption { name, value, reason } in wanted {
        match document.option(name) {
            Some(old) => draft.patch.replace(old.span, value, *reason),
            None => {
                settings.push(format!("{name} = {value};"));
                reasons.push(*reason);
            }
        }
    }
    if settings.is_empty() {
        return;
    }
    let reason = reasons.join("; ");
    match document.options.first() {
        Some(section) => {
            let text = draft.model.sources.text(section.span);
            let after_brace = text.find('{').unwrap_or(0) + 1;
            let spot = section.span.part(after_brace..after_brace);
            let space = if text.contains('\n') { "\n    " } else { " " };
            draft.patch.replace(spot, format!("{space}{}", settings.join(space)), reason);
        }
        None => {
            let section = format!("options {{ {} }}", settings.join(" "));
            draft.add_section(document, &section, &reason);
        }
    }
}
