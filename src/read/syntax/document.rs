//! The top level of a file: header, sections, modes, and recovery between rules.

use std::sync::Arc;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt, success, value};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};

use super::ast::{Document, Header, Kind, Mode, Rule, Section, Text};
use super::rule::{named_action, options, rule};
use super::scan::{Flaw, Lexeme};
use super::stream::{Cause, Fault, Parsed, Stream, fail, mark, name, spanned};
use crate::source::{Finding, Span};

pub(super) fn document(start: Stream<'_>, found: &mut Vec<Finding>) -> Document {
    let mut document = Document { format: start.format, ..Document::default() };
    let mut input = start;
    let has_header =
        ["grammar", "lexer", "parser"].iter().any(|word| input.is_at(word)) && !input.is_at_rule();
    if has_header || !input.is_dialect() {
        input = match header(input) {
            Ok((rest, header)) => {
                document.header = Some(header);
                rest
            }
            Err(error) if input.is_at_rule() => report(error, input, found),
            Err(error) => recover(input, report(error, input, found)),
        };
    }
    while !input.is_at_end() {
        input = match item(input, &mut document) {
            Ok((rest, ())) => rest,
            Err(error) => {
                let at = report(error, input, found);
                let resumed = recover(input, at);
                found.extend(unclosed_literal_between(at, resumed));
                document.rules.extend(broken_rule(input, resumed, &document).map(Arc::new));
                resumed
            }
        };
    }
    document.span = Span { start: 0, ..input.peek().span };
    document
}

/// A quote too many shows only at the end of its line, after the error that it causes.
fn unclosed_literal_between(error: Stream<'_>, resumed: Stream<'_>) -> Option<Finding> {
    let mut at = error.advance();
    while resumed.is_after(at) {
        if at.peek().lexeme == Lexeme::Broken(Flaw::OpenLiteral) {
            return Some(Fault { at, cause: Cause::Missing("'") }.into_finding());
        }
        at = at.advance();
    }
    None
}

/// Records an error and returns the place where it happened.
fn report<'a>(
    error: nom::Err<Fault<'a>>,
    start: Stream<'a>,
    found: &mut Vec<Finding>,
) -> Stream<'a> {
    let (nom::Err::Error(fault) | nom::Err::Failure(fault)) = error else { return start };
    let at = fault.at;
    found.push(fault.into_finding());
    at
}

/// Finds the next rule after an error at `input` in the item that began at `start`.
fn recover<'a>(start: Stream<'a>, mut input: Stream<'a>) -> Stream<'a> {
    let in_section = start.peek().lexeme == Lexeme::SectionStart;
    if input.is_after(start) && input.is_at_rule() && !input.previous().text.starts_with("fragment")
    {
        return input;
    }
    let mut closer = if in_section { "}" } else { ";" };
    while !input.is_at_end() {
        let closes = input.is_at(closer);
        let opens = input.peek().lexeme == Lexeme::SectionStart;
        input = input.advance();
        if opens {
            closer = "}";
        } else if closes || (input.peek().starts_line && input.is_at_rule()) {
            break;
        }
    }
    input
}

/// Keeps the name of a rule that could not be read, so that its uses are not reported too.
fn broken_rule(start: Stream<'_>, end: Stream<'_>, document: &Document) -> Option<Rule> {
    let fragment = start.is_at("fragment");
    let head = if fragment || start.is_at("<") { start.advance() } else { start };
    let (_, name) = name(head).ok()?;
    let mode = document.modes.len().checked_sub(1);
    Some(Rule { name, span: end.since(start), fragment, mode, ..Rule::default() })
}

fn header(input: Stream<'_>) -> Parsed<'_, Header> {
    if input.is_at("tree") {
        let help = "ANTLR 4 has no tree grammars; use a listener or a visitor";
        return fail(input, Cause::Forbidden("this is an ANTLR 3 tree grammar", help));
    }
    if !["grammar", "lexer", "parser"].iter().any(|word| input.is_at(word)) {
        return fail(input, Cause::Expected("a header such as `grammar Name;`"));
    }
    let kind = alt((
        value(Kind::Lexer, mark("lexer")),
        value(Kind::Parser, mark("parser")),
        success(Kind::Combined),
    ));
    spanned((kind, delimited(mark("grammar"), name, mark(";"))))
        .map(|((kind, name), span)| Header { kind, name, span })
        .parse(input)
}

/// Reads one section, mode or rule into `document`.
fn item<'a>(input: Stream<'a>, document: &mut Document) -> Parsed<'a, ()> {
    let token = input.peek();
    let keyword = match token.lexeme {
        Lexeme::SectionStart => token.text.trim_end_matches('{').trim_end(),
        _ if input.is_at_rule() => "",
        _ if input.is_at("import") || input.is_at("mode") || input.is_at("@") => token.text,
        _ => "",
    };
    let rules_began = !document.rules.is_empty() || !document.modes.is_empty();
    if rules_began && !matches!(keyword, "" | "mode") {
        let help = "move it above the first rule";
        return fail(input, Cause::Forbidden("this belongs before the rules", help));
    }
    if keyword == "mode" && !rules_began && document.kind() == Kind::Lexer && !input.is_dialect() {
        let help = "the lexer starts in the default mode, whose rules come before any `mode`";
        return fail(input, Cause::Forbidden("a `mode` cannot come before the first rule", help));
    }
    match keyword {
        "options" => options.map(|section| document.options.push(section)).parse(input),
        "tokens" => tokens.map(|section| document.tokens.push(section)).parse(input),
        "channels" => names.map(|section| document.channels.push(section)).parse(input),
        "import" => imports.map(|section| document.imports.push(section)).parse(input),
        "@" => named_action.map(|action| document.actions.push(action)).parse(input),
        "mode" => spanned(delimited(mark("mode"), name, mark(";")))
            .map(|(name, span)| document.modes.push(Mode { name, span }))
            .parse(input),
        _ => {
            let (rest, rule) = rule(input)?;
            if !rule.is_lexer() && !document.modes.is_empty() {
                let help = "a mode holds only lexer rules, whose names start with a capital";
                return fail(input, Cause::Forbidden("a parser rule cannot follow `mode`", help));
            }
            document
                .rules
                .push(Arc::new(Rule { mode: document.modes.len().checked_sub(1), ..rule }));
            Ok((rest, ()))
        }
    }
}

/// Unlike `channels {…}`, this section may be empty.
fn tokens(input: Stream<'_>) -> Parsed<'_, Section<Text>> {
    if input.advance().is_at("}") {
        let rest = input.advance().advance();
        return Ok((rest, Section { items: Vec::new(), span: rest.since(input) }));
    }
    names(input)
}

/// `tokens { A, B }` or `channels { A, B }`
fn names(input: Stream<'_>) -> Parsed<'_, Section<Text>> {
    let (rest, items) = separated_list1(mark(","), cut(name)).parse(input.advance())?;
    if rest.is_at("=") || rest.is_at(";") {
        let help = "ANTLR 4 lists bare names between commas: `tokens { A, B }`";
        return fail(rest, Cause::Forbidden("this is ANTLR 3's form of the section", help));
    }
    let (rest, _) = mark("}").parse(rest)?;
    Ok((rest, Section { items, span: rest.since(input) }))
}

/// `import A, alias = B;`
fn imports(input: Stream<'_>) -> Parsed<'_, Section<Text>> {
    let grammar = preceded(opt(terminated(name, mark("="))), cut(name));
    spanned(delimited(mark("import"), separated_list1(mark(","), grammar), mark(";")))
        .map(|(items, span)| Section { items, span })
        .parse(input)
}
