//! Turns regex bodies into ANTLR's notation.
//!
//! Java takes the first alternative that succeeds and ANTLR the longest, so each token is run both
//! ways on its automaton. Where the plain translation differs, the token is written anew from the
//! automaton of the places where Java stops.

mod expression;
mod form;
mod members;
mod neighbours;
mod pattern;
mod predicate;
mod priority;
mod stops;
mod words;

use std::collections::BTreeSet;

use form::{Chooser, Form, MAX_STATES};

use super::draft::Draft;
use super::print::{Place, Printer, properties_in};
use crate::read::grammar::regex::Helper;
use crate::read::grammar::{Expr, ExprKind, Look, Rule};
use crate::source::words::quote;
use crate::source::{Finding, code};

const REMEDY: &str =
    "put longer alternatives first and make loops greedy, or write the rule in ANTLR's notation";

pub(super) fn rewrite(draft: &mut Draft) {
    let rules = &draft.model.lexer_rules;
    let chooser = Chooser::new(draft.model);
    let witnesses = chooser.witnesses();
    let forms = chooser.forms(&witnesses);
    let mut writer = Writer { draft, helpers: BTreeSet::new() };
    for (id, rule) in rules.iter_enumerated() {
        let witness = witnesses[id].as_ref().ok().and_then(Option::as_deref).map(quote);
        match &forms[id] {
            Form::Plain => writer.translate(rule),
            Form::Exact(exact) => writer.replace_body(rule, exact, witness),
            Form::MatchesNothing => writer.draft.refuse(
                rule.span,
                format!("the regex of `{}` matches no text at all", rule.name),
                "see whether its look-arounds contradict each other",
            ),
            Form::Unproved => writer.draft.refuse(rule.span, unproved(rule, witness), REMEDY),
        }
    }
    members::add(writer.draft, &writer.helpers);
}

fn unproved(rule: &Rule, witness: Option<String>) -> String {
    let name = &rule.name;
    match witness {
        Some(text) => format!(
            "on {text} the regex of `{name}` and its ANTLR form may stop at different places"
        ),
        None => format!(
            "no form of `{name}` in ANTLR can be proved equal to its regex within the limit of \
             {MAX_STATES} states"
        ),
    }
}

struct Writer<'a, 'm> {
    draft: &'a mut Draft<'m>,
    /// Those that the predicates so far call.
    helpers: BTreeSet<Helper>,
}

impl Writer<'_, '_> {
    fn print(&mut self, expr: &Expr, source: &str, place: Place) -> String {
        let language = self.draft.language;
        let mut looks: Vec<&Look> = Vec::new();
        expr.walk(&mut |part| {
            if let ExprKind::Look(look) = &part.kind {
                looks.push(look);
            }
        });
        for look in looks {
            let Some(predicate) = predicate::of(look, language, source) else {
                self.draft.refuse(
                    look.body.span,
                    format!("no predicate in {} can stand for this look-around", language.name()),
                    "give a look-behind one length, put `\\b` right after a word, or test a \
                     general category such as `\\p{L}`",
                );
                break;
            };
            self.helpers.extend(predicate.helper);
        }
        let look = |look: &Look| {
            predicate::of(look, language, source).map(|own| own.text).unwrap_or_default()
        };
        Printer { properties: properties_in(source), look: &look }.lines(expr, place)
    }

    fn replace_body(&mut self, rule: &Rule, exact: &Expr, witness: Option<String>) {
        let model = self.draft.model;
        let Some(written) = rule.definitions().first() else {
            let text = self.print(exact, "", Place::Sequence);
            self.draft.exact_bodies.insert(rule.name.clone(), text);
            return;
        };
        let place = if rule.commands.is_empty() { Place::Rule } else { Place::Sequence };
        let text = self.print(exact, &model.sources[rule.span.file].text, place);
        self.draft.patch.replace(
            written.body_span(),
            text,
            format!("`{}` is written to stop exactly where its regex does", rule.name),
        );
        if let Some(text) = witness {
            let name = &rule.name;
            let message =
                format!("the regex of `{name}` stops short on {text}, and so does its export");
            self.draft.findings.push(
                Finding::new(&code::REWRITTEN, rule.span, message)
                    .note("a regex takes the first alternative that succeeds, not the longest"),
            );
        }
    }

    /// Puts the plain translation in the place of each regex body and `\b`.
    fn translate(&mut self, rule: &Rule) {
        let Some(written) = rule.definitions().first() else { return };
        let sources = &self.draft.model.sources;
        let is_sole_element = match &written.alts[..] {
            [alt] => alt.elements.len() == 1 && alt.commands.is_empty(),
            _ => false,
        };
        let mut bodies: Vec<&Expr> = Vec::new();
        rule.walk(&mut |expr| {
            let is_bare_boundary =
                matches!(expr.kind, ExprKind::Look(_)) && sources.text(expr.span) == r"\b";
            if matches!(expr.kind, ExprKind::Regex(_)) || is_bare_boundary {
                bodies.push(expr);
            }
        });
        for body in bodies {
            let mut elements = written.alts.iter().flat_map(|alt| &alt.elements);
            let place = match elements.find(|element| element.span == body.span) {
                Some(_) if is_sole_element => Place::Rule,
                Some(_) => Place::Sequence,
                None => Place::Operand,
            };
            let text = self.print(body, sources.text(body.span), place);
            self.draft.patch.replace(body.span, text, "a regex in ANTLR's notation");
        }
    }
}
