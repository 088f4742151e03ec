//! Gives each file the header, the name and the options that ANTLR requires.

use super::{Draft, Language};
use crate::read::grammar::Unit;
use crate::read::syntax::ast::{Document, Kind};
use crate::read::syntax::{self, Format, KEYWORDS};

/// Comes first among the rewrites, so that a new header stands above whatever else is added.
pub(super) fn rewrite(draft: &mut Draft) {
    let model = draft.model;
    for unit in &model.units {
        for (index, document) in unit.documents.iter().enumerate() {
            let name = choose_name(draft, document, index > 0);
            set_header(draft, unit, document, &name);
            draft.file_names.insert(document.span.file, name);
        }
    }
    for (index, unit) in model.units.iter().enumerate() {
        let lexer =
            model.units.get(index + 1).map(|next| draft.file_names[&next.root().span.file].clone());
        let mut wanted = Vec::new();
        let current = |name| unit.root().option(name).map(|value| value.text.trim_matches('\''));
        if let Some(lexer) = lexer.filter(|lexer| {
            current("tokenVocab").is_none_or(|own| own != lexer && own != format!("{lexer}Lexer"))
        }) {
            wanted.push(("tokenVocab", lexer, "ANTLR finds the lexer by its grammar's name"));
        }
        if model.is_dialect
            && draft.language != Language::Java
            && current("language") != Some(draft.language.name())
        {
            wanted.push((
                "language",
                draft.language.name().to_owned(),
                "the target that `--language` names",
            ));
        }
        set_options(draft, unit.root(), &wanted);
    }
}

/// An import is found by its file's name; any other file is named after its grammar.
fn choose_name(draft: &Draft, document: &Document, is_import: bool) -> String {
    let stem = draft.model.sources[document.span.file]
        .path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let declared =
        document.header.as_ref().filter(|_| !is_import).map(|header| header.name.text.as_str());
    let mut name: String = declared
        .unwrap_or(&stem)
        .chars()
        .map(|c| if syntax::is_name_part(c) { c } else { '_' })
        .collect();
    if !name.starts_with(syntax::is_name_start) {
        name.insert(0, 'G');
    }
    let is_taken = |name: &str| {
        draft.file_names.iter().any(|(&file, other)| {
            other.eq_ignore_ascii_case(name)
                && draft.model.sources[file].path != draft.model.sources[document.span.file].path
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
        && std::ptr::eq(document, unit.root());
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

/// Each option comes with its value and the reason for it.
fn set_options(draft: &mut Draft, document: &Document, wanted: &[(&str, String, &str)]) {
    let (mut settings, mut reasons) = (Vec::new(), Vec::new());
    for (name, value, reason) in wanted {
        match document.option(name) {
            Some(old) => draft.patch.replace(old.span, value, *reason),
            None => {
                settings.push(format!("{name} = {value};"));
                reasons.push(*reason);
            }
        }
    }
    match document.options.first() {
        _ if settings.is_empty() => {}
        Some(section) => {
            let text = draft.model.sources.text(section.span);
            let (opening, space) =
                (text.find('{').unwrap_or(0) + 1, if text.contains('\n') { "\n    " } else { " " });
            draft.patch.replace(
                section.span.part(opening..opening),
                format!("{space}{}", settings.join(space)),
                reasons.join("; "),
            );
        }
        None => draft.add_section(
            document,
            &format!("options {{ {} }}", settings.join(" ")),
            &reasons.join("; "),
        ),
    }
}
