//! One rule: its head, alternatives and elements. Lexer and parser rules share
//! the code, and a [`Side`] says which forms are allowed.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt, value};
use nom::multi::{fold_many0, many0, separated_list0, separated_list1};
use nom::sequence::{delimited, preceded, terminated};

use super::ast::{
    Alt, Atom, Command, Element, Group, Label, NamedAction, Range, Rule, Section, Setting, Suffix,
    Text, Times,
};
use super::is_token_name;
use super::scan::Lexeme;
use super::stream::{Cause, Fault, Parsed, Stream, fail, is_name, lexeme, mark, name, spanned};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Lexer,
    Parser,
}

/// Whether a list of alternatives is a rule's own or a group's.
#[derive(Clone, Copy, PartialEq)]
enum Level {
    Rule,
    Group,
}

pub(super) fn rule(start: Stream<'_>) -> Parsed<'_, Rule> {
    let fragment = start.is_at("fragment") && !start.advance().is_at(":");
    let head = if fragment { start.advance() } else { start };
    let (input, (name, pin)) = match head.peek().lexeme {
        Lexeme::Name => name.map(|name| (name, None)).parse(head)?,
        _ if head.is_dialect() && head.is_at("<") => spanned(delimited(mark("<"), name, mark(">")))
            .map(|(name, span)| (name, Some(span)))
            .parse(head)?,
        _ => return fail(head, Cause::Expected("a rule")),
    };
    let side = if is_token_name(&name.text) { Side::Lexer } else { Side::Parser };
    if fragment && side == Side::Parser {
        let help = "start its name with a capital, or drop `fragment`";
        return fail(head, Cause::Forbidden("only a lexer rule can be a fragment", help));
    }
    let mut rule = Rule { name, fragment, pin, ..Rule::default() };
    let (input, ()) = match side {
        Side::Lexer => opt(options).map(|section| rule.options.extend(section)).parse(input)?,
        Side::Parser => parser_head(input, &mut rule)?,
    };
    if input.is_at("scope") {
        let help = "declare the variables in `locals […]`, and read them as `$rule::name`";
        return fail(input, Cause::Forbidden("`scope` belongs to ANTLR 3", help));
    }
    let (input, colon) = mark(":").parse(input)?;
    let (input, alts) = alternatives(input, side, Level::Rule)?;
    if input.is_at(")") {
        return fail(
            input,
            Cause::Forbidden("this `)` closes no group", "remove it, or add a `(` before it"),
        );
    }
    let (input, _) = mark(";").parse(input)?;
    rule.colon = colon;
    rule.alts = alts;
    rule.span = input.since(start);
    if side == Side::Lexer {
        return Ok((input, rule));
    }
    let (input, handlers) = handlers(input)?;
    rule.actions.extend(handlers);
    Ok((input, rule))
}

/// What may stand between a parser rule's name and its colon.
fn parser_head<'a>(input: Stream<'a>, rule: &mut Rule) -> Parsed<'a, ()> {
    let list = || lexeme(Lexeme::Arguments, "a list in `[…]`");
    let (mut input, (arguments, returns, _, locals)) = (
        opt(list()),
        opt(preceded(mark("returns"), cut(list()))),
        opt(preceded(mark("throws"), separated_list1(mark(","), cut(dotted_name)))),
        opt(preceded(mark("locals"), cut(list()))),
    )
        .parse(input)?;
    rule.arguments = arguments;
    rule.returns = returns;
    rule.locals = locals;
    loop {
        (input, ()) = match input.peek().lexeme {
            Lexeme::SectionStart => {
                options.map(|section| rule.options.push(section)).parse(input)?
            }
            _ if input.is_at("@") => {
                named_action.map(|action| rule.actions.push(action)).parse(input)?
            }
            _ => return Ok((input, ())),
        };
    }
}

/// `catch [Exception e] {…} finally {…}`
fn handlers(input: Stream<'_>) -> Parsed<'_, Vec<NamedAction>> {
    if input.is_at_rule() {
        return Ok((input, Vec::new()));
    }
    let handler = |word: &str, span, code| NamedAction {
        scope: None,
        name: Text { text: word.to_owned(), span },
        code,
    };
    let catch =
        (mark("catch"), cut(lexeme(Lexeme::Arguments, "an exception in `[…]`")), cut(action));
    let (input, (mut handlers, last)) = (
        many0(catch.map(|(span, _, code)| handler("catch", span, code))),
        opt((mark("finally"), cut(action)).map(|(span, code)| handler("finally", span, code))),
    )
        .parse(input)?;
    handlers.extend(last);
    Ok((input, handlers))
}

fn action(input: Stream<'_>) -> Parsed<'_, Text> {
    lexeme(Lexeme::Action, "code in `{…}`").parse(input)
}

fn literal(input: Stream<'_>) -> Parsed<'_, Text> {
    lexeme(Lexeme::Literal, "a literal").parse(input)
}

/// `@name {…}` or `@scope::name {…}`
pub(super) fn named_action(input: Stream<'_>) -> Parsed<'_, NamedAction> {
    let scope = opt(terminated(lexeme(Lexeme::Name, "a name"), mark("::")));
    preceded(mark("@"), cut((scope, name, action)))
        .map(|(scope, name, code)| NamedAction { scope, name, code })
        .parse(input)
}

/// `options { name = value; }`
pub(super) fn options(input: Stream<'_>) -> Parsed<'_, Section<Setting>> {
    if input.peek().lexeme != Lexeme::SectionStart || !input.peek().text.starts_with("options") {
        return Err(nom::Err::Error(Fault { at: input, cause: Cause::Missing(":") }));
    }
    let setting = (name, cut(delimited(mark("="), option_value, mark(";"))));
    let settings = many0(setting.map(|(name, value)| Setting { name, value: Some(value) }));
    let (rest, items) = terminated(settings, cut(mark("}"))).parse(input.advance())?;
    Ok((rest, Section { items, span: rest.since(input) }))
}

fn option_value(input: Stream<'_>) -> Parsed<'_, Text> {
    alt((dotted_name, literal, action, lexeme(Lexeme::Number, "a value"))).parse(input)
}

fn dotted_name(input: Stream<'_>) -> Parsed<'_, Text> {
    let (rest, parts) = separated_list1(mark("."), name.map(|name| name.text)).parse(input)?;
    Ok((rest, Text { text: parts.join("."), span: rest.since(input) }))
}

/// `<assoc=right>`
fn element_options(input: Stream<'_>) -> Parsed<'_, Option<Section<Setting>>> {
    if !input.is_at("<") || input.is_at_rule() {
        return Ok((input, None));
    }
    let setting = (dotted_name, opt(preceded(mark("="), cut(option_value))));
    let settings = separated_list0(mark(","), setting.map(|(name, value)| Setting { name, value }));
    spanned(delimited(mark("<"), settings, cut(mark(">"))))
        .map(|(items, span)| Some(Section { items, span }))
        .parse(input)
}

fn alternatives(input: Stream<'_>, side: Side, level: Level) -> Parsed<'_, Vec<Alt>> {
    let (rest, first) = alternative(input, side, level)?;
    // Most lists have one item, and a growing vector would reserve four.
    let mut alts = vec![first];
    let other = preceded(mark("|"), cut(|input| alternative(input, side, level)));
    let (rest, ()) = fold_many0(other, || (), |(), alt| alts.push(alt)).parse(rest)?;
    Ok((rest, alts))
}

fn alternative(input: Stream<'_>, side: Side, level: Level) -> Parsed<'_, Alt> {
    let (first, options) =
        if side == Side::Parser { element_options(input)? } else { (input, None) };
    let mut input = first;
    let mut elements = Vec::with_capacity(1);
    while starts_element(input) {
        let (rest, element) = element(input, side)?;
        elements.push(element);
        input = rest;
    }
    let mut alt =
        Alt { span: input.since(first), options, elements, label: None, commands: Vec::new() };
    if input.is_at("->") {
        if side == Side::Parser {
            let help = match input.advance().peek().text {
                "skip" | "more" | "channel" | "type" | "mode" | "pushMode" | "popMode" => {
                    "commands go on lexer rules, whose names start with a capital"
                }
                _ => "tree rewrites belong to ANTLR 3; remove it, and shape the tree in a visitor",
            };
            return fail(input, Cause::Forbidden("`->` cannot be used in a parser rule", help));
        }
        (input, alt.commands) = separated_list1(mark(","), cut(command)).parse(input.advance())?;
    }
    if input.is_at("#") || input.peek().lexeme == Lexeme::FreeLabel {
        if side == Side::Lexer || (level == Level::Group && !input.is_dialect()) {
            let help = "only the outermost alternatives of a parser rule take a `# label`";
            return fail(input, Cause::Forbidden("this alternative cannot be labelled", help));
        }
        (input, alt.label) = alt_label.map(Some).parse(input)?;
    }
    let (input, ()) = end_of_alternative(input, level)?;
    Ok((input, alt))
}

/// Checks that an alternative may end here.
fn end_of_alternative(input: Stream<'_>, level: Level) -> Parsed<'_, ()> {
    match input.peek().text {
        "|" | ")" | ";" | "" => Ok((input, ())),
        "=>" => fail(
            input,
            Cause::Forbidden("`=>` belongs to ANTLR 3", "remove it; ANTLR 4 looks ahead by itself"),
        ),
        "?" if input.previous().text == "(" => {
            let help = "a plain `(…)` captures nothing; for look-ahead use a predicate";
            fail(input, Cause::Forbidden("ANTLR has no `(?…)` groups", help))
        }
        _ if input.is_at_rule() || input.is_at("mode") => Ok((input, ())),
        _ if input.peek().lexeme == Lexeme::Name && !is_name(input) => {
            name(input).map(|(rest, _)| (rest, ()))
        }
        _ if level == Level::Rule => fail(input, Cause::Expected("an element, `|` or `;`")),
        _ => fail(input, Cause::Expected("an element, `|` or `)`")),
    }
}

fn alt_label(input: Stream<'_>) -> Parsed<'_, Text> {
    let free = lexeme(Lexeme::FreeLabel, "a label").map(|label| label.text[1..].trim().to_owned());
    spanned(alt((free, preceded(mark("#"), cut(name)).map(|name| name.text))))
        .map(|(text, span)| Text { text, span })
        .parse(input)
}

fn command(input: Stream<'_>) -> Parsed<'_, Command> {
    let mode = mark("mode").map(|span| Text { text: "mode".to_owned(), span });
    let argument = alt((name, lexeme(Lexeme::Number, "a name or a number")));
    spanned((alt((mode, name)), opt(delimited(mark("("), cut(argument), cut(mark(")"))))))
        .map(|((name, argument), span)| Command { name, argument, span })
        .parse(input)
}

fn starts_element(input: Stream<'_>) -> bool {
    match input.peek().lexeme {
        Lexeme::Name => is_name(input) && !input.is_at_rule(),
        Lexeme::Mark => matches!(input.peek().text, "(" | "~" | "."),
        Lexeme::Literal
        | Lexeme::Set
        | Lexeme::Action
        | Lexeme::Predicate
        | Lexeme::Regex
        | Lexeme::Class => true,
        _ => false,
    }
}

/// `name=` or `name+=`
fn element_label(start: Stream<'_>, side: Side) -> Parsed<'_, Option<Box<Label>>> {
    let operator = start.advance();
    let is_list = operator.is_at("+=");
    if start.peek().lexeme != Lexeme::Name || !(is_list || operator.is_at("=")) {
        return Ok((start, None));
    }
    if side == Side::Lexer {
        let cause = Cause::Forbidden("a lexer rule cannot label its elements", "remove the label");
        return fail(start, cause);
    }
    let (_, name) = name(start)?;
    Ok((operator.advance(), Some(Box::new(Label { name, is_list }))))
}

fn element(start: Stream<'_>, side: Side) -> Parsed<'_, Element> {
    let (input, label) = element_label(start, side)?;
    let (rest, mut element) = bare_element(input, side)?;
    if element.atom.is_code() && label.is_some() {
        return fail(input, Cause::Expected("a token, rule or group to label"));
    }
    let (rest, suffix) =
        if element.atom.is_code() { (rest, None) } else { opt(suffix).parse(rest)? };
    element.label = label;
    element.suffix = suffix;
    element.span = rest.since(start);
    Ok((rest, element))
}

/// An atom and its `<options>`.
fn bare_element(input: Stream<'_>, side: Side) -> Parsed<'_, Element> {
    let (rest, (atom, atom_span)) = spanned(|input| atom(input, side)).parse(input)?;
    let takes_options =
        !matches!(atom, Atom::Group(_) | Atom::Set(_) | Atom::Range(_) | Atom::Not(_));
    let (rest, options) = if takes_options { element_options(rest)? } else { (rest, None) };
    let options = options.map(Box::new);
    Ok((
        rest,
        Element { span: rest.since(input), label: None, atom, atom_span, options, suffix: None },
    ))
}

fn suffix(input: Stream<'_>) -> Parsed<'_, Suffix> {
    let times = alt((
        value(Times::Optional, mark("?")),
        value(Times::Any, mark("*")),
        value(Times::AtLeastOnce, mark("+")),
    ));
    (times, opt(mark("?")))
        .map(|(times, lazy)| Suffix { times, greedy: lazy.is_none() })
        .parse(input)
}

fn atom(input: Stream<'_>, side: Side) -> Parsed<'_, Atom> {
    let token = input.peek();
    let rest = input.advance();
    let text = || Text { text: token.text.to_owned(), span: token.span };
    let is_epsilon = matches!(token.text, "EPSILON" | "'ε'" | "\"ε\"");
    let atom = match token.lexeme {
        _ if is_epsilon && input.is_dialect() && side == Side::Parser => Atom::Epsilon,
        Lexeme::Name if is_token_name(token.text) => Atom::Token(text()),
        Lexeme::Name => {
            return (name, opt(lexeme(Lexeme::Arguments, "arguments")))
                .map(|(name, arguments)| Atom::Rule(name, arguments.map(Box::new)))
                .parse(input);
        }
        Lexeme::Literal if rest.is_at("..") => {
            return cut(literal)
                .map(|last| Atom::Range(Box::new(Range { first: text(), last })))
                .parse(rest.advance());
        }
        Lexeme::Literal => Atom::Literal(text()),
        Lexeme::Regex | Lexeme::Class if side == Side::Parser => {
            let help = "declare a token for it in the lexer";
            return fail(input, Cause::Forbidden("a parser rule cannot match characters", help));
        }
        Lexeme::Regex => Atom::Regex(text()),
        Lexeme::Class => Atom::Class(text()),
        Lexeme::Set => Atom::Set(text()),
        Lexeme::Action => Atom::Action(text()),
        Lexeme::Predicate => Atom::Predicate(text()),
        _ if input.is_at(".") => Atom::Any,
        _ if input.is_at("~") => return negation(rest, side),
        _ if input.is_at("(") => return group(rest, token.span, side),
        _ => return fail(input, Cause::Expected("an element")),
    };
    Ok((rest, atom))
}

/// What follows `~`.
fn negation(input: Stream<'_>, side: Side) -> Parsed<'_, Atom> {
    fn member(input: Stream<'_>, side: Side) -> Parsed<'_, Element> {
        match input.peek().lexeme {
            Lexeme::Literal | Lexeme::Set | Lexeme::Class => bare_element(input, side),
            Lexeme::Name if is_token_name(input.peek().text) => bare_element(input, side),
            _ => fail(input, Cause::Expected("a single token or character to exclude")),
        }
    }
    if !input.is_at("(") {
        return member(input, side).map(|(rest, only)| (rest, Atom::Not(vec![only])));
    }
    let members = separated_list1(mark("|"), |input| member(input, side));
    delimited(mark("("), members, cut(mark(")"))).map(Atom::Not).parse(input)
}

/// What follows `(`.
fn group(input: Stream<'_>, open: Span, side: Side) -> Parsed<'_, Atom> {
    let (input, options) = match input.peek().lexeme {
        Lexeme::SectionStart => cut(terminated(options, mark(":"))).map(Some).parse(input)?,
        _ if input.is_at(":") && side == Side::Parser => (input.advance(), None),
        _ => (input, None),
    };
    let (input, alts) = alternatives(input, side, Level::Group)?;
    if !input.is_at(")") {
        return fail(input, Cause::Unclosed(open));
    }
    Ok((input.advance(), Atom::Group(Box::new(Group { options, alts }))))
}
