//! Turns regex bodies into ANTLR's notation.
//!
//! Java takes the first alternative that succeeds and ANTLR the longest, so each
//! token is run both ways on its automaton before its plain translation is used.

use super::Draft;
use super::print::{Place, Printer, properties_in};
use crate::grammar::predicate::Assumptions;
use crate::grammar::{Expr, ExprKind, Rule, RuleId};
use crate::lexer::Nfa;
use crate::lexer::explore::TooLarge;
use crate::source::words;

const MAX_STATES: usize = 20_000;

pub(super) fn rewrite(draft: &mut Draft) {
    let model = draft.model;
    let java = Nfa::new(model, &Assumptions::default());
    for (id, rule) in
        model.lexer_rules.iter().enumerate().filter(|(_, rule)| !rule.definitions().is_empty())
    {
        if !rule.is_fragment() {
            prove(draft, id, &java);
        }
        translate(draft, rule);
    }
}

fn prove(draft: &mut Draft, id: RuleId, java: &Nfa) {
    let rule = &draft.model.lexer_rules[id];
    let help = "put longer alternatives first and make loops greedy, or write the rule in ANTLR's notation";
    match java.priority_witness(id, MAX_STATES) {
        Ok(None) => {}
        Ok(Some(text)) => {
            let message = format!("on {} the regex of `{}` and its ANTLR form would stop at different places", words::quote(&text), rule.name);
            draft.refuse(rule.span, message, help);
        }
        Err(TooLarge) => draft.refuse(rule.span, format!("the regex of `{}` needs more than {MAX_STATES} states to compare with its ANTLR form", rule.name), help),
    }
}

fn translate(draft: &mut Draft, rule: &Rule) {
    let Some(written) = rule.definitions().first() else { return };
    let is_sole_element =
        matches!(&written.alts[..], [alt] if alt.elements.len() == 1 && alt.commands.is_empty());
    let mut repeated = Vec::new();
    rule.walk(&mut |expr| match &expr.kind {
        ExprKind::Repeat(body, _) => repeated.push(body.span),
        ExprKind::Look(_) => draft.refuse(
            expr.span,
            "ANTLR has no look-around",
            "match the text itself, or use a predicate",
        ),
        _ => {}
    });
    let mut bodies: Vec<&Expr> = Vec::new();
    rule.walk(&mut |expr| bodies.extend(matches!(expr.kind, ExprKind::Regex(_)).then_some(expr)));
    for body in bodies {
        let element = written
            .alts
            .iter()
            .flat_map(|alt| &alt.elements)
            .find(|element| element.span == body.span);
        let place = match element {
            Some(_) if is_sole_element => Place::Rule,
            Some(_) => Place::Sequence,
            None => Place::Operand,
        };
        let printer = Printer {
            properties: properties_in(draft.model.sources.text(body.span)),
            look: &|_| String::new(),
        };
        draft.patch.replace(
            body.span,
            printer.expr(body, place),
            format!("the regex of `{}` in ANTLR's notation", rule.name),
        );
    }
}
