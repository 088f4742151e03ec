//! A grammar's name, sections and imports.

use crate::check::Context;
use crate::read::grammar::Unit;
use crate::read::syntax::ast::{Document, Kind};
use crate::source::{Finding, Span, code};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for unit in &context.model.units {
        let root = unit.root();
        let path = &context.model.sources[root.span.file].path;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        if let Some(header) = root.header.as_ref().filter(|header| header.name.text != stem) {
            let (name, file) = (&header.name.text, path.file_name().unwrap_or_default().display());
            let finding = Finding::new(
                &code::FILE_NAME_MISMATCH,
                header.name.span,
                format!("grammar `{name}` is in a file called `{file}`"),
            );
            found.push(finding.help(format!("call the file `{name}.g4`, or the grammar `{stem}`")));
        }
        if unit.rules.is_empty() {
            found.push(Finding::new(&code::NO_RULES, unit.head_span(), "the grammar has no rules"));
        } else if unit.kind() == Kind::Combined && unit.parser_rules().next().is_none() {
            found.push(
                Finding::new(&code::NO_RULES, unit.head_span(), "the grammar has no parser rules")
                    .help("call it a `lexer grammar`"),
            );
        }
        repeated("options", root.options.iter().map(|section| section.span), found);
        repeated("import", root.imports.iter().map(|section| section.span), found);
        repeated("tokens", root.tokens.iter().map(|section| section.span), found);
        imports(unit, found);
    }
}

fn repeated(word: &str, mut sections: impl Iterator<Item = Span>, found: &mut Vec<Finding>) {
    let Some(first) = sections.next() else { return };
    found.extend(sections.map(|again| {
        Finding::new(
            &code::REPEATED_SECTION,
            again,
            format!("the grammar has a second `{word}` section"),
        )
        .related(first, "the first")
        .help("merge them")
    }));
}

fn describe(kind: Kind) -> &'static str {
    match kind {
        Kind::Lexer => "a lexer grammar",
        Kind::Parser => "a parser grammar",
        Kind::Combined => "a combined grammar",
    }
}

fn imports(unit: &Unit, found: &mut Vec<Finding>) {
    let name_of = |document: &Document| {
        document.header.as_ref().map(|header| header.name.text.clone()).unwrap_or_default()
    };
    let (kind, own_name) = (unit.kind(), name_of(unit.root()));
    for import in unit.root().imports.iter().flat_map(|section| &section.items) {
        let Some(imported) =
            unit.documents[1..].iter().find(|document| name_of(document) == import.text)
        else {
            continue;
        };
        if kind != Kind::Combined && imported.kind() != kind {
            let message = format!(
                "{} cannot import `{}`, which is {}",
                describe(kind),
                import.text,
                describe(imported.kind())
            );
            let finding = Finding::new(&code::INVALID_IMPORT, import.span, message);
            found.push(match imported.kind() {
                Kind::Lexer => finding.help(format!(
                    "to use its tokens, write `options {{ tokenVocab = {}; }}`",
                    import.text
                )),
                _ => finding,
            });
        } else if kind == Kind::Combined
            && import
                .text
                .strip_prefix(&own_name)
                .is_some_and(|rest| rest == "Lexer" || rest == "Parser")
        {
            let message = format!(
                "`{}` is also the name of a class that ANTLR generates from `{own_name}`",
                import.text
            );
            found.push(
                Finding::new(&code::IMPORT_NAME_CLASH, import.span, message)
                    .help("rename one of the two grammars"),
            );
        }
    }
    for imported in &unit.documents[1..] {
        let value = |document: &Document, name| {
            document.option(name).map(|value| value.text.trim_matches('\'').to_owned())
        };
        if let Some(setting) = imported.settings().find(|setting| {
            value(imported, &setting.name.text) != value(unit.root(), &setting.name.text)
        }) {
            let message = format!(
                "option `{}` has no effect, since `{}` is imported",
                setting.name.text,
                name_of(imported)
            );
            found.push(
                Finding::new(&code::IGNORED_IMPORT_OPTIONS, setting.name.span, message)
                    .help(format!("set it in `{own_name}`")),
            );
        }
    }
}
