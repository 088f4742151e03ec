//! The forms that the prototype's reader refuses or misreads.

use super::{differs, refuses};
use crate::check::Context;
use crate::read::syntax::Format;
use crate::read::syntax::ast::{Atom, Document, Element, Kind, Rule, Times};
use crate::source::{Finding, Sources};

const RESERVED: [&str; 4] = ["left", "none", "mode", "assoc"];

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let sources = &context.model.sources;
    for unit in &context.model.units {
        if unit.kind() == Kind::Combined {
            found.push(
                refuses(unit.head_span(), "a combined grammar")
                    .help("split it into a parser file and a lexer file"),
            );
        }
        sections(sources, unit.root(), found);
        for rule in &unit.root().rules {
            head(unit.root(), sources, rule, found);
            rule.walk(&mut |own| found.extend(element(rule, own, unit.root().format)));
        }
    }
}

fn sections(sources: &Sources, document: &Document, found: &mut Vec<Finding>) {
    found.extend(document.imports.iter().map(|section| refuses(section.span, "`import`")));
    found.extend(document.tokens.iter().map(|section| refuses(section.span, "`tokens {…}`")));
    found.extend(document.actions.iter().map(|action| refuses(action.name.span, "named actions")));
    let lists = document
        .options
        .iter()
        .map(|section| section.span)
        .chain(document.channels.iter().map(|section| section.span));
    found.extend(lists.filter(|&span| !sources.text(span).contains(['\n', '\r'])).map(|span| {
        refuses(span, "a section on one line").help("put a line break before its `}`")
    }));
    found.extend(
        document
            .option("caseInsensitive")
            .filter(|value| value.text == "true")
            .map(|value| differs(value.span, "ignores all options, so case matters")),
    );
}

fn head(document: &Document, sources: &Sources, rule: &Rule, found: &mut Vec<Finding>) {
    if RESERVED.contains(&rule.name.text.as_str()) {
        found.push(refuses(rule.name.span, &format!("a rule called `{}`", rule.name.text)));
    }
    let lists =
        [&rule.arguments, &rule.returns, &rule.locals].into_iter().flatten().map(|list| list.span);
    let extras = lists
        .chain(rule.options.iter().map(|section| section.span))
        .chain(rule.actions.iter().map(|action| action.name.span));
    found.extend(extras.map(|span| {
        refuses(span, "arguments, return values, locals, options and actions on a rule")
    }));
    let comments =
        &document.comments[document.comments.partition_point(|comment| *comment < rule.span)..];
    let mut inside = comments.iter().take_while(|comment| rule.span.contains(**comment));
    if let Some(&comment) =
        inside.find(|comment| rule.is_lexer() || sources.text(**comment).starts_with("/*"))
    {
        found.push(refuses(
            comment,
            if rule.is_lexer() {
                "a comment inside a lexer rule"
            } else {
                "`/* */` inside a parser rule"
            },
        ));
    }
    let mut regex_lines = Vec::new();
    rule.walk(&mut |element| {
        let line = || sources[element.span.file].line_index(element.span.start as usize);
        match element.atom {
            Atom::Regex(_) if regex_lines.contains(&line()) => {
                found.push(differs(element.span, "fuses two regex bodies on one line into one"))
            }
            Atom::Regex(_) => regex_lines.push(line()),
            _ => {}
        }
    });
    rule.walk_alts(&mut |alt, _| {
        if alt.elements.is_empty() {
            found.push(refuses(alt.span, "an empty alternative").help("write `EPSILON`"));
        }
        found.extend(
            alt.commands
                .first()
                .filter(|_| {
                    rule.alts.len() > 1 && !std::ptr::eq(alt, &rule.alts[rule.alts.len() - 1])
                })
                .map(|command| refuses(command.span, "a command for each alternative")),
        );
        let idle = alt
            .commands
            .iter()
            .filter(|command| matches!(command.name.text.as_str(), "more" | "mode"));
        found.extend(idle.map(|command| {
            differs(command.span, &format!("does nothing for `{}`", command.name.text))
        }));
    });
}

fn element(rule: &Rule, element: &Element, format: Format) -> Option<Finding> {
    let (span, is_lexer) = (element.atom_span, rule.is_lexer());
    if let Some(label) = &element.label {
        return Some(refuses(label.name.span, "labels on elements"));
    }
    if let Some(suffix) = element
        .suffix
        .filter(|suffix| !suffix.greedy && (suffix.times == Times::Optional || !is_lexer))
    {
        return Some(refuses(
            element.span,
            &format!("`{suffix}`{}", if is_lexer { "" } else { " in a parser rule" }),
        ));
    }
    Some(match &element.atom {
        Atom::Any | Atom::Not(_) if !is_lexer => refuses(span, "`.` and `~` in a parser rule"),
        Atom::Token(name) if name.text == "EOF" && is_lexer => {
            differs(span, "reads `EOF` in a token as those three letters")
        }
        Atom::Token(name) if name.text == "EOF" => {
            refuses(span, "`EOF` in a parser rule").help("drop it; end of input is implied")
        }
        Atom::Action(code) | Atom::Predicate(code) if code.text.contains([',', '\n']) => {
            refuses(span, "code with a comma or a line break")
        }
        Atom::Range(_) => {
            differs(span, "reads `..` as two wildcards").help("write a set, as in `[a-z]`")
        }
        Atom::Literal(text) if text.text.contains('\\') && text.inner() != "\\n" => {
            differs(span, "does not decode escapes in literals, and matches their spelling")
        }
        Atom::Literal(text) if text.inner().trim() != text.inner() => {
            differs(span, "trims the spaces off a literal")
        }
        Atom::Literal(text)
            if is_lexer && element.suffix.is_some() && text.inner().chars().count() > 1 =>
        {
            differs(element.span, "repeats only the last character of a literal")
                .help("put the literal in parentheses")
        }
        Atom::Set(set)
            if set.text.contains("\\u{") || set.inner().replace("\\[", "").contains('[') =>
        {
            differs(
                span,
                "reads sets as Java does, where `[` must be escaped and `\\u{…}` does not exist",
            )
        }
        Atom::Set(set)
            if set.text.contains("&&")
                || (format == Format::Antlr && set.inner().starts_with('^')) =>
        {
            differs(span, "reads sets as Java does, where `^` negates and `&&` intersects")
        }
        _ => return None,
    })
}
