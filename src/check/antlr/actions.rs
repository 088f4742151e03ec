//! Named actions, and the `$attributes` that code refers to.

use rustc_hash::FxHashMap;

use super::attributes::{Declarations, Target, labels_in};
use crate::check::Context;
use crate::read::grammar::Unit;
use crate::read::syntax::antlr3;
use crate::read::syntax::ast::{Alt, Atom, Kind, Rule, Text};
use crate::source::{Finding, Span, code, words};

const RULE_ATTRIBUTES: [&str; 5] = ["text", "start", "stop", "ctx", "parser"];
const TOKEN_ATTRIBUTES: [&str; 7] = ["text", "type", "line", "pos", "index", "channel", "int"];

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    for unit in &context.model.units {
        named_actions(unit, found);
        for rule in unit.rules.iter().map(|member| &member.rule) {
            // ANTLR's rewrite merges the alternatives of a left-recursive rule into one.
            let is_merged =
                context.rule_named(&rule.name.text).is_some_and(|rule| rule.has_operators());
            let mut examine = |code: &Text, alts: Option<&[Alt]>| {
                let scope = Scope { context, rule, alts };
                found.extend(references(code).iter().filter_map(|used| {
                    if rule.is_lexer() {
                        Some(in_lexer_rule(used, code, rule))
                    } else {
                        scope.resolve(used)
                    }
                }));
            };
            rule.actions.iter().for_each(|action| examine(&action.code, None));
            for alt in &rule.alts {
                alt.walk(&mut |element| match &element.atom {
                    Atom::Action(code) | Atom::Predicate(code) => examine(
                        code,
                        Some(if is_merged { &rule.alts } else { std::slice::from_ref(alt) }),
                    ),
                    Atom::Rule(_, Some(arguments)) => examine(
                        arguments,
                        Some(if is_merged { &rule.alts } else { std::slice::from_ref(alt) }),
                    ),
                    _ => {}
                });
            }
        }
    }
}

fn named_actions(unit: &Unit, found: &mut Vec<Finding>) {
    let own_scopes: &[&str] = match unit.kind() {
        Kind::Lexer => &["lexer"],
        Kind::Parser => &["parser"],
        Kind::Combined => &["lexer", "parser"],
    };
    for document in &unit.documents {
        let mut seen: FxHashMap<(&str, &str), Span> = FxHashMap::default();
        for action in &document.actions {
            // Without a scope, an action of a combined grammar goes into both halves.
            let scopes = action
                .scope
                .as_ref()
                .map_or(own_scopes.to_vec(), |scope| vec![scope.text.as_str()]);
            let earlier: Vec<Span> = scopes
                .iter()
                .filter_map(|scope| seen.insert((scope, &action.name.text), action.name.span))
                .collect();
            if let Some(&first) = earlier.first() {
                let finding = Finding::new(
                    &code::REDEFINED_ACTION,
                    action.name.span,
                    format!("`@{}` is given twice", action.name.text),
                );
                found.push(
                    finding
                        .related(first, "also here")
                        .help("merge the two, or give them the scopes `lexer::` and `parser::`"),
                );
            }
            let outside = |used: &Reference| match scopes[0] {
                "lexer" => in_lexer(used),
                _ => Finding::new(
                    &code::UNKNOWN_ATTRIBUTE,
                    used.span,
                    format!("`${}` means nothing outside a rule", used.name),
                )
                .help(ESCAPE),
            };
            found.extend(
                references(&action.code)
                    .iter()
                    .map(outside)
                    .filter(|_| own_scopes.contains(&scopes[0])),
            );
        }
    }
}

const ESCAPE: &str = "for a plain dollar sign write `\\$`";

fn in_lexer(used: &Reference) -> Finding {
    Finding::new(
        &code::ATTRIBUTE_IN_LEXER,
        used.span,
        format!("a lexer action cannot use `${}`", used.name),
    )
    .help(format!("call the lexer's own methods, such as `getText()`; {ESCAPE}"))
}

/// ANTLR 3 let a lexer rule set its token's attributes, for which there are commands now.
fn in_lexer_rule(used: &Reference, code: &Text, rule: &Rule) -> Finding {
    let mut finding = in_lexer(used);
    let command = match (antlr3::command_for(code.inner()), used.name) {
        (Some(command), _) => command,
        (None, "channel") => "channel(HIDDEN)".to_owned(),
        (None, "type") => "type(NAME)".to_owned(),
        _ => return finding,
    };
    let whole = antlr3::command_action(rule).filter(|old| old.action.span == code.span);
    finding.notes.clear();
    finding
        .note(format!("`${}` in a lexer action belongs to ANTLR 3", used.name))
        .help(format!("write `-> {command}` at the end of the rule"))
        .fix("Use the command", whole.and_then(|old| old.edit))
}

struct Reference<'a> {
    name: &'a str,
    form: Form<'a>,
    span: Span,
}

enum Form<'a> {
    /// `$x`
    Bare,
    /// `$x = …;`
    Assigned,
    /// `$x.y`
    Member(&'a str),
    /// `$x::y`
    OfCaller(&'a str),
}

fn identifier(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len());
    if text.starts_with(|c: char| c.is_ascii_digit()) { "" } else { &text[..end] }
}

/// ANTLR looks for `$` everywhere, also in strings and comments.
fn references(code: &Text) -> Vec<Reference<'_>> {
    let (text, mut at, mut found) = (code.text.as_str(), 0, Vec::new());
    while let Some(offset) = text[at..].find(['$', '\\']) {
        at += offset + 1;
        if text[..at].ends_with('\\') {
            at += usize::from(text[at..].starts_with(['$', '\\']));
            continue;
        }
        let (start, name) = (at - 1, identifier(&text[at..]));
        at += name.len();
        let (rest, after) = (&text[at..], |prefix| {
            text[at..].strip_prefix(prefix).map(identifier).filter(|member| !member.is_empty())
        });
        let (form, length) = match (after("::"), after(".")) {
            (Some(member), _) => (Form::OfCaller(member), member.len() + 2),
            (_, Some(member)) if !rest[member.len() + 1..].starts_with('(') => {
                (Form::Member(member), member.len() + 1)
            }
            _ if rest
                .trim_start()
                .strip_prefix('=')
                .is_some_and(|value| !value.starts_with('=') && value.contains(';')) =>
            {
                (Form::Assigned, 0)
            }
            _ => (Form::Bare, 0),
        };
        if !name.is_empty() {
            at += length;
            found.push(Reference { name, form, span: code.span.part(start..at) });
        }
    }
    found
}

struct Scope<'a, 'm> {
    context: &'a Context<'m>,
    rule: &'a Rule,
    /// Where elements can be named without a label; None in `@init` and the like, which see only
    /// labels.
    alts: Option<&'a [Alt]>,
}

impl<'a> Scope<'a, '_> {
    /// What a name stands for, and whether it is a list.
    fn target(&self, name: &str) -> Option<(Target<'a>, bool)> {
        let mut element = None;
        for alt in self.alts.unwrap_or_default() {
            alt.walk(&mut |candidate| {
                if let Atom::Token(own) | Atom::Rule(own, _) = &candidate.atom
                    && own.text == name
                {
                    element = Some((Target::of(candidate), false));
                }
            });
        }
        let labels = labels_in(self.alts.unwrap_or(&self.rule.alts));
        element.or(labels
            .iter()
            .find(|(label, _)| label.name.text == name)
            .map(|(label, element)| (Target::of(element), label.is_list)))
    }

    fn declarations(&self, rule: &str) -> Option<Declarations> {
        Some(Declarations::of(self.context.rule_named(rule)?.definitions().first()?))
    }

    fn resolve(&self, used: &Reference) -> Option<Finding> {
        let (name, own) = (used.name, Declarations::of(self.rule));
        let finding = |code, message| Some(Finding::new(code, used.span, message));
        if let Form::OfCaller(member) = used.form {
            return match self.declarations(name) {
                None => finding(
                    &code::UNDEFINED_RULE_IN_ACTION,
                    format!("there is no rule `{name}` to take `{member}` from"),
                ),
                Some(theirs) if theirs.has(member) || RULE_ATTRIBUTES.contains(&member) => None,
                Some(_) => finding(
                    &code::UNKNOWN_RULE_ATTRIBUTE,
                    format!("rule `{name}` has no attribute `{member}`"),
                ),
            };
        }
        if own.has(name) || RULE_ATTRIBUTES.contains(&name) {
            return None;
        }
        match (self.target(name), &used.form) {
            (Some((_, true)), Form::Assigned) => finding(
                &code::ASSIGNMENT_TO_LIST,
                format!("`${name}` is a list, which cannot be assigned"),
            ),
            (Some((_, true) | (Target::Token, _)), Form::Bare) => None,
            (Some((Target::Token, false)), Form::Member(member))
                if TOKEN_ATTRIBUTES.contains(member) =>
            {
                None
            }
            (Some((Target::Token, false)), Form::Member(member)) => finding(
                &code::UNKNOWN_TOKEN_ATTRIBUTE,
                format!("a token has no attribute `{member}`"),
            )
            .map(|finding| finding.note(format!("it has {}", words::names(TOKEN_ATTRIBUTES)))),
            (Some((Target::Rule(rule), false)), Form::Member(member)) => {
                self.rule_attribute(used, rule, member, true)
            }
            (None, Form::Member(member)) if name == self.rule.name.text => {
                self.rule_attribute(used, name, member, false)
            }
            (target, Form::Bare) if target.is_some() || name == self.rule.name.text => finding(
                &code::RULE_WITHOUT_ATTRIBUTE,
                format!("`${name}` is a rule, which needs an attribute"),
            )
            .map(|finding| {
                finding.help(format!("write `${name}.text`, `${name}.ctx` or a return value"))
            }),
            (Some((_, true)), _) => finding(
                &code::UNKNOWN_ATTRIBUTE,
                format!("`${name}` is a list, which has no attributes"),
            ),
            (Some(_), _) => finding(
                &code::UNKNOWN_ATTRIBUTE,
                format!(
                    "`${name}` cannot be assigned; only arguments, return values and locals can"
                ),
            ),
            (None, _) => {
                let labels = labels_in(&self.rule.alts);
                let declared = [&own.arguments, &own.returns, &own.locals]
                    .into_iter()
                    .flat_map(|list| &list.0);
                let known = declared
                    .chain(labels.iter().map(|(label, _)| &label.name))
                    .map(|known| known.text.as_str());
                let place = if self.alts.is_some() { "this alternative" } else { "this rule" };
                finding(&code::UNKNOWN_ATTRIBUTE, format!("nothing in {place} is called `{name}`"))
                    .map(|finding| finding.suggest(name, known).help(ESCAPE))
            }
        }
    }

    /// `is_matched` is false for a rule's mention of itself, through which nothing can be read.
    fn rule_attribute(
        &self,
        used: &Reference,
        rule: &str,
        member: &str,
        is_matched: bool,
    ) -> Option<Finding> {
        let theirs = self.declarations(rule)?;
        let exists = theirs.returns.has(member) || RULE_ATTRIBUTES.contains(&member);
        let finding = match theirs.arguments.has(member) {
            _ if exists && is_matched => return None,
            true => Finding::new(
                &code::ARGUMENT_OF_OTHER_RULE,
                used.span,
                format!("`{member}` is an argument of `{rule}`, and cannot be read this way"),
            ),
            false => Finding::new(
                &code::UNKNOWN_RULE_ATTRIBUTE,
                used.span,
                format!("`${}` gives no attribute `{member}`", used.name),
            ),
        };
        Some(match is_matched {
            true => finding.suggest(
                member,
                theirs.returns.0.iter().map(|name| name.text.as_str()).chain(RULE_ATTRIBUTES),
            ),
            false => finding.help(format!("within the rule itself write `${member}`")),
        })
    }
}
