//! Declares the tokens that the dialect implies, and orders rules so that ANTLR breaks ties alike.
//!
//! In the dialect a rule that is one literal wins a tie wherever it stands; in ANTLR
//! the earlier rule does. Only a literal that an earlier rule also matches is moved.

use super::Draft;
use super::print::{self, Place, Printer};
use crate::grammar::predicate::Assumptions;
use crate::grammar::{Mode, Origin, Rule, chars, sole_literal};
use crate::lexer::Nfa;
use crate::source::{Span, words};
use crate::syntax::Format;

pub(super) fn rewrite(draft: &mut Draft) {
    let model = draft.model;
    let nfa = Nfa::new(model, &Assumptions::all_true());
    for mode in &model.modes {
        let rules = || mode.rules.iter().map(|&id| &model.lexer_rules[id]);
        let is_pattern = |id: &usize| matches!(model.lexer_rules[*id].definitions(), [written] if sole_literal(written).is_none());
        let patterns: Vec<usize> = mode
            .rules
            .iter()
            .copied()
            .filter(is_pattern)
            .filter(|&id| !draft.is_twin(&model.lexer_rules[id]))
            .collect();
        let mut added = Vec::new();
        for rule in rules() {
            let text = literal_of(draft, rule).filter(|_| !draft.is_twin(rule));
            let rival = text.and_then(|text| {
                nfa.matches(&patterns, &text).into_iter().find(|found| found.1 == text.len())
            });
            match (rival.map(|(id, _)| &model.lexer_rules[id]), rule.definitions()) {
                (Some(rival), [_]) if rival.span < rule.span => put_before(draft, rule, rival),
                (Some(rival), []) => put_before(draft, rule, rival),
                (None, []) => added.push(declaration(draft, rule, mode)),
                _ => {}
            }
        }
        if !added.is_empty() {
            let spot = end_of(draft, mode);
            draft.patch.replace(
                spot,
                format!("\n\n{}", added.join("\n")),
                "the dialect's built-in tokens, undeclared literals and white space, spelt out",
            );
        }
    }
}

/// The text of a rule that wins ties by being one literal.
fn literal_of(draft: &Draft, rule: &Rule) -> Option<String> {
    let literal = match &rule.origin {
        Origin::Written(definitions) => sole_literal(&definitions[0])?.clone(),
        Origin::Literal => crate::syntax::ast::Text {
            text: draft.model.sources.text(rule.span).to_owned(),
            span: rule.span,
        },
        Origin::BuiltIn | Origin::WhiteSpace => return None,
    };
    Some(chars::literal_text(&literal, Format::Dialect))
}

fn put_before(draft: &mut Draft, rule: &Rule, rival: &Rule) {
    let reason =
        format!("`{}` must stand before `{}`, which also matches its text", rule.name, rival.name);
    let text = match rule.definitions() {
        [written] => {
            let span = draft.patch.with_comment(written.span);
            let text = draft.patch.text(span);
            draft.patch.remove(span, &reason);
            text
        }
        _ => declaration(draft, rule, &draft.model.modes[0]),
    };
    let spot = rival.definitions()[0].span.before();
    let indent: String =
        draft.patch.line_before(spot).chars().take_while(|c| c.is_whitespace()).collect();
    draft.patch.replace(spot, format!("{}\n{indent}", text.trim_end()), reason);
}

fn declaration(draft: &mut Draft, rule: &Rule, mode: &Mode) -> String {
    let name = draft.name(&rule.name).to_owned();
    if mode.span.is_some() {
        return format!(
            "{} : {name} -> type({name}) ;",
            draft.fresh_name(&format!("{}_{name}", words::capitalized(&mode.name)))
        );
    }
    let body = &rule.alts[0].body;
    let printer = Printer { properties: Vec::new(), look: &|_| String::new() };
    let body = print::as_literal(body).unwrap_or_else(|| printer.expr(body, Place::Sequence));
    format!(
        "{name} : {body}{} ;",
        if matches!(rule.origin, Origin::WhiteSpace) { " -> skip" } else { "" }
    )
}

/// The spot after the last rule of a mode, in the lexer's own file.
fn end_of(draft: &Draft, mode: &Mode) -> Span {
    let unit = draft.model.lexer_unit();
    let home = unit
        .documents
        .iter()
        .find(|document| mode.span.is_none_or(|span| span.file == document.span.file))
        .unwrap_or(unit.root());
    let is_member = |rule: &&std::sync::Arc<crate::syntax::ast::Rule>| match rule.mode {
        Some(index) => home.modes[index].name.text == mode.name,
        None => mode.span.is_none(),
    };
    let own_line =
        home.modes.iter().filter(|line| line.name.text == mode.name).map(|line| line.span);
    let handlers = home
        .rules
        .iter()
        .filter(is_member)
        .flat_map(|rule| &rule.actions)
        .map(|action| action.code.span);
    let last = home
        .rules
        .iter()
        .filter(is_member)
        .map(|rule| rule.span)
        .chain(handlers)
        .chain(own_line)
        .max_by_key(|span| span.end);
    last.map_or_else(|| draft.after_sections(home), |last| draft.patch.with_comment(last).after())
}
