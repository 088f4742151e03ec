//! Turns regex bodies into ANTLR's notation.
//!
//! Java takes the first alternative that succeeds and ANTLR the longest, so each token is run both
//! ways on its automaton. Where the plain translation differs, the token is written anew from the
//! automaton of the places where Java stops.

mod expression;
mod members;
mod neighbours;
mod pattern;
mod predicate;
mod priority;
mod stops;
mod words;

use std::collections::BTreeSet;

use neighbours::Neighbours;

use super::Draft;
use super::print::{Place, Printer, properties_in};
use crate::read::analysis::{Graph, Matches, Property, empty_loops};
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::regex::Helper;
use crate::read::grammar::{Expr, ExprKind, Look, Rule, RuleId};
use crate::run::lexer::Nfa;
use crate::run::lexer::explore::TooLarge;
use crate::source::words::quote;
use crate::source::{Finding, code};

const MAX_STATES: usize = 20_000;
const REMEDY: &str =
    "put longer alternatives first and make loops greedy, or write the rule in ANTLR's notation";

/// A text on which the plain translation would stop elsewhere than the regex, if there is one.
type Witness = Result<Option<String>, TooLarge>;

enum Form {
    /// Each regex is translated where it stands.
    Plain,
    /// The whole body comes from the automaton.
    Exact(Expr),
    MatchesNothing,
    Unproved,
}

pub(super) fn rewrite(draft: &mut Draft) {
    let rules = &draft.model.lexer_rules;
    let nfa = Nfa::new(draft.model, &Assumptions::all_true());
    let lexer = Lexer { rules, nfa, calls: Graph::of_calls(rules) };
    let witnesses = lexer.witnesses();
    let forms = lexer.forms(&witnesses);
    let mut writer = Writer { draft, helpers: BTreeSet::new() };
    for (id, rule) in rules.iter().enumerate() {
        let witness = witnesses[id].as_ref().ok().and_then(Option::as_deref).map(quote);
        match &forms[id] {
            Form::Plain => writer.translate(rule),
            Form::Exact(exact) => writer.replace_body(id, exact, witness),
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

fn as_look(expr: &Expr) -> Option<&Look> {
    match &expr.kind {
        ExprKind::Look(look) => Some(look),
        _ => None,
    }
}

fn all_within(expr: &Expr) -> Vec<&Expr> {
    let mut parts = Vec::new();
    expr.walk(&mut |part| parts.push(part));
    parts
}

/// Chooses the form of each token.
struct Lexer<'a> {
    rules: &'a [Rule],
    nfa: Nfa,
    calls: Graph,
}

impl Lexer<'_> {
    fn has_regex(&self) -> Vec<bool> {
        self.calls.reaching(self.rules, |expr| matches!(expr.kind, ExprKind::Regex(_)))
    }

    fn has_look(&self) -> Vec<bool> {
        self.calls.reaching(self.rules, |expr| as_look(expr).is_some())
    }

    /// All expressions of a rule and of those that it uses.
    fn parts(&self, id: RuleId) -> Vec<&Expr> {
        let mut parts = Vec::new();
        for used in self.calls.flood(vec![id], &mut vec![false; self.rules.len()]) {
            self.rules[used].walk(&mut |expr| parts.push(expr));
        }
        parts
    }

    fn witnesses(&self) -> Vec<Witness> {
        let (has_regex, has_look) = (self.has_regex(), self.has_look());
        let witness = |id: RuleId| {
            if self.rules[id].is_fragment() || !has_regex[id] {
                Ok(None)
            } else if has_look[id] {
                priority::witness(&self.nfa, id, &Neighbours::new(&self.parts(id)))
            } else {
                self.nfa.priority_witness(id, MAX_STATES)
            }
        };
        (0..self.rules.len()).map(witness).collect()
    }

    fn forms(&self, witnesses: &[Witness]) -> Vec<Form> {
        let Lexer { rules, calls, .. } = self;
        let (has_regex, has_look) = (self.has_regex(), self.has_look());
        let callers = calls.reversed();
        let ids = || 0..rules.len();
        // The repair of a loop over an empty match keeps its texts, but not where a lazy loop stops.
        let empty = Matches::new(Property::Empty, rules, calls);
        let is_repaired =
            callers.reachable(ids().filter(|&id| !empty_loops(&rules[id], &empty).is_empty()));
        let is_lazy = calls.reaching(
            rules,
            |expr| matches!(&expr.kind, ExprKind::Repeat(_, suffix) if !suffix.greedy),
        );
        let is_inexact = |&id: &RuleId| {
            let is_spoilt = has_regex[id] && is_lazy[id] && is_repaired[id];
            let is_built_in_look = has_look[id] && rules[id].definitions().is_empty();
            !rules[id].is_fragment() && (witnesses[id] != Ok(None) || is_spoilt || is_built_in_look)
        };
        // Inside another token a regex can give back text, so its exact form does not serve there.
        let needs_exact = callers.reachable(ids().filter(is_inexact));
        let form = |id: RuleId| {
            if rules[id].is_fragment() {
                Form::Plain
            } else if needs_exact[id] {
                self.exact(id)
            } else if has_look[id] && callers.0[id].is_empty() {
                self.without_predicates(id)
            } else {
                Form::Plain
            }
        };
        ids().map(form).collect()
    }

    fn exact(&self, id: RuleId) -> Form {
        let parts = self.parts(id);
        match stops::automaton(&self.nfa, id, &parts) {
            None => Form::Unproved,
            Some(automaton) if automaton.stops == [stops::Stop::Never] => Form::MatchesNothing,
            Some(automaton) => match expression::of(&automaton, self.rules[id].span) {
                Some(exact) => Form::Exact(words::restore(exact, &parts)),
                None => Form::Unproved,
            },
        }
    }

    /// The exact form if it needs no predicate and is about as short, else the plain one.
    fn without_predicates(&self, id: RuleId) -> Form {
        match self.exact(id) {
            Form::Exact(exact) => {
                let parts = all_within(&exact);
                let is_better = parts.len() <= 2 * self.parts(id).len()
                    && parts.iter().all(|part| as_look(part).is_none());
                if is_better { Form::Exact(exact) } else { Form::Plain }
            }
            Form::MatchesNothing => Form::MatchesNothing,
            Form::Plain | Form::Unproved => Form::Plain,
        }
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
        for look in all_within(expr).into_iter().filter_map(as_look) {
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

    fn replace_body(&mut self, id: RuleId, exact: &Expr, witness: Option<String>) {
        let model = self.draft.model;
        let rule = &model.lexer_rules[id];
        let Some(written) = rule.definitions().first() else {
            let text = self.print(exact, "", Place::Sequence);
            self.draft.exact_bodies.insert(id, text);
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
            self.draft.found.push(
                Finding::new(&code::REWRITTEN, rule.span, message)
                    .note("a regex takes the first alternative that succeeds, not the longest"),
            );
        }
    }

    /// Puts the plain translation in the place of each regex body and `\b`.
    fn translate(&mut self, rule: &Rule) {
        let Some(written) = rule.definitions().first() else { return };
        let sources = &self.draft.model.sources;
        let is_sole_element = matches!(&written.alts[..], [alt] if alt.elements.len() == 1 && alt.commands.is_empty());
        let mut bodies: Vec<&Expr> = Vec::new();
        rule.walk(&mut |expr| {
            let is_bare_boundary = as_look(expr).is_some() && sources.text(expr.span) == r"\b";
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
