//! The forms that the prototype's reader refuses or misreads.

use super::wording::{differs, refuses};
use crate::check::Context;
use crate::read::syntax::Format;
use crate::read::syntax::ast::{Alt, Atom, Document, Element, Kind, Rule, Times};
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
        let document = unit.root();
        check_sections(sources, document, found);
        for rule in &document.rules {
            check_head(rule, found);
            check_comments(sources, document, rule, found);
            check_regex_lines(sources, rule, found);
            rule.walk_alts(&mut |alt| check_alt(rule, alt, found));
            rule.walk(&mut |element| found.extend(check_element(rule, element, document.format)));
        }
    }
}

fn check_sections(sources: &Sources, document: &Document, found: &mut Vec<Finding>) {
    found.extend(document.imports.iter().map(|section| refuses(section.span, "`import`")));
    found.extend(document.tokens.iter().map(|section| refuses(section.span, "`tokens {…}`")));
    found.extend(document.actions.iter().map(|action| refuses(action.name.span, "named actions")));
    let options = document.options.iter().map(|section| section.span);
    let channels = document.channels.iter().map(|section| section.span);
    for span in options.chain(channels) {
        if !sources.text(span).contains(['\n', '\r']) {
            found.push(
                refuses(span, "a section on one line").help("put a line break before its `}`"),
            );
        }
    }
    if let Some(value) = document.option("caseInsensitive")
        && value.text == "true"
    {
        found.push(differs(value.span, "ignores all options, so case matters"));
    }
}

fn check_head(rule: &Rule, found: &mut Vec<Finding>) {
    if RESERVED.contains(&rule.name.text.as_str()) {
        found.push(refuses(rule.name.span, &format!("a rule called `{}`", rule.name.text)));
    }
    let lists =
        [&rule.arguments, &rule.returns, &rule.locals].into_iter().flatten().map(|list| list.span);
    let options = rule.options.iter().map(|section| section.span);
    let actions = rule.actions.iter().map(|action| action.name.span);
    for span in lists.chain(options).chain(actions) {
        found
            .push(refuses(span, "arguments, return values, locals, options and actions on a rule"));
    }
}

fn check_comments(sources: &Sources, document: &Document, rule: &Rule, found: &mut Vec<Finding>) {
    let first = document.comments.partition_point(|&comment| comment < rule.span);
    let mut inside = document.comments[first..]
        .iter()
        .copied()
        .take_while(|&comment| rule.span.contains(comment));
    if rule.is_lexer() {
        if let Some(comment) = inside.next() {
            found.push(refuses(comment, "a comment inside a lexer rule"));
        }
    } else if let Some(comment) = inside.find(|&comment| sources.text(comment).starts_with("/*")) {
        found.push(refuses(comment, "`/* */` inside a parser rule"));
    }
}

fn check_regex_lines(sources: &Sources, rule: &Rule, found: &mut Vec<Finding>) {
    let mut lines = Vec::new();
    rule.walk(&mut |element| {
        let Atom::Regex(_) = element.atom else { return };
        let line = sources[element.span.file].line_index(element.span.start as usize);
        if lines.contains(&line) {
            found.push(differs(element.span, "fuses two regex bodies on one line into one"));
        } else {
            lines.push(line);
        }
    });
}

fn check_alt(rule: &Rule, alt: &Alt, found: &mut Vec<Finding>) {
    if alt.elements.is_empty() {
        found.push(refuses(alt.span, "an empty alternative").help("write `EPSILON`"));
    }
    let ends_rule = rule.alts.last().is_some_and(|last| std::ptr::eq(alt, last));
    if rule.alts.len() > 1
        && !ends_rule
        && let Some(command) = alt.commands.first()
    {
        found.push(refuses(command.span, "a command for each alternative"));
    }
    for command in &alt.commands {
        if let name @ ("more" | "mode") = command.name.text.as_str() {
            found.push(differs(command.span, &format!("does nothing for `{name}`")));
        }
    }
}

fn check_element(rule: &Rule, element: &Element, format: Format) -> Option<Finding> {
    let span = element.atom_span;
    let is_lexer = rule.is_lexer();
    if let Some(label) = &element.label {
        return Some(refuses(label.name.span, "labels on elements"));
    }
    if let Some(suffix) = element.suffix
        && !suffix.greedy
    {
        if !is_lexer {
            return Some(refuses(element.span, &format!("`{suffix}` in a parser rule")));
        }
        if suffix.times == Times::Optional {
            return Some(refuses(element.span, &format!("`{suffix}`")));
        }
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
