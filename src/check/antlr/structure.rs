//! A grammar's name, sections and imports.

use std::path::Path;

use crate::check::Context;
use crate::read::grammar::Unit;
use crate::read::syntax::ast::{Document, Kind, Text};
use crate::source::{Finding, Span, code};

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for unit in &context.model.units {
        let root = unit.root();
        let path = &context.model.sources[root.span.file].path;
        if let Some(header) = &root.header
            && header.name.text != path.file_stem().unwrap_or_default().to_string_lossy()
        {
            found.push(file_name_mismatch(&header.name, path));
        }
        if unit.rules.is_empty() {
            found.push(Finding::new(&code::NO_RULES, unit.head_span(), "the grammar has no rules"));
        } else if unit.kind() == Kind::Combined && unit.parser_rules().next().is_none() {
            found.push(
                Finding::new(&code::NO_RULES, unit.head_span(), "the grammar has no parser rules")
                    .help("call it a `lexer grammar`"),
            );
        }
        check_once("options", root.options.iter().map(|section| section.span), found);
        check_once("import", root.imports.iter().map(|section| section.span), found);
        check_once("tokens", root.tokens.iter().map(|section| section.span), found);
        check_imports(unit, found);
        check_imported_options(unit, found);
    }
}

fn check_once(keyword: &str, mut sections: impl Iterator<Item = Span>, found: &mut Vec<Finding>) {
    let Some(first) = sections.next() else { return };
    for again in sections {
        let message = format!("the grammar has a second `{keyword}` section");
        found.push(
            Finding::new(&code::REPEATED_SECTION, again, message)
                .related(first, "the first")
                .help("merge them"),
        );
    }
}

fn check_imports(unit: &Unit, found: &mut Vec<Finding>) {
    let own_name = grammar_name(unit.root());
    for import in unit.root().imports.iter().flat_map(|section| &section.items) {
        let mut documents = unit.documents[1..].iter();
        let Some(imported) = documents.find(|document| grammar_name(document) == import.text)
        else {
            continue;
        };
        if unit.kind() == Kind::Combined {
            if matches!(import.text.strip_prefix(own_name), Some("Lexer" | "Parser")) {
                found.push(import_name_clash(import, own_name));
            }
        } else if imported.kind() != unit.kind() {
            found.push(invalid_import(import, unit.kind(), imported.kind()));
        }
    }
}

fn check_imported_options(unit: &Unit, found: &mut Vec<Finding>) {
    for imported in &unit.documents[1..] {
        let differs = |name: &&Text| {
            option_value(imported, &name.text) != option_value(unit.root(), &name.text)
        };
        if let Some(name) = imported.settings().map(|setting| &setting.name).find(differs) {
            found.push(ignored_option(name, imported, unit.root()));
        }
    }
}

fn grammar_name(document: &Document) -> &str {
    document.header.as_ref().map_or("", |header| &header.name.text)
}

fn option_value<'a>(document: &'a Document, name: &str) -> Option<&'a str> {
    Some(document.option(name)?.text.trim_matches('\''))
}

fn file_name_mismatch(grammar: &Text, path: &Path) -> Finding {
    let name = &grammar.text;
    let file = path.file_name().unwrap_or_default().display();
    let stem = path.file_stem().unwrap_or_default().display();
    let message = format!("grammar `{name}` is in a file called `{file}`");
    Finding::new(&code::FILE_NAME_MISMATCH, grammar.span, message)
        .help(format!("call the file `{name}.g4`, or the grammar `{stem}`"))
}

fn invalid_import(import: &Text, importer: Kind, imported: Kind) -> Finding {
    let describe = |kind| match kind {
        Kind::Lexer => "a lexer grammar",
        Kind::Parser => "a parser grammar",
        Kind::Combined => "a combined grammar",
    };
    let name = &import.text;
    let message =
        format!("{} cannot import `{name}`, which is {}", describe(importer), describe(imported));
    let finding = Finding::new(&code::INVALID_IMPORT, import.span, message);
    if imported == Kind::Lexer {
        finding.help(format!("to use its tokens, write `options {{ tokenVocab = {name}; }}`"))
    } else {
        finding
    }
}

fn import_name_clash(import: &Text, importer: &str) -> Finding {
    let message = format!(
        "`{}` is also the name of a class that ANTLR generates from `{importer}`",
        import.text
    );
    Finding::new(&code::IMPORT_NAME_CLASH, import.span, message)
        .help("rename one of the two grammars")
}

fn ignored_option(name: &Text, imported: &Document, importer: &Document) -> Finding {
    let message = format!(
        "option `{}` has no effect, since `{}` is imported",
        name.text,
        grammar_name(imported)
    );
    Finding::new(&code::IGNORED_IMPORT_OPTIONS, name.span, message)
        .help(format!("set it in `{}`", grammar_name(importer)))
}
