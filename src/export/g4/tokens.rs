//! Declares the tokens that the dialect implies, and orders rules so that ANTLR breaks ties alike.
//!
//! In the dialect a rule that is one literal wins a tie wherever it stands; in ANTLR
//! the earlier rule does. Only a literal that an earlier rule also matches is moved.

use super::Draft;
use super::print::{self, Place, Printer};
use crate::read::analysis::Graph;
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{ExprKind, Mode, Origin, Rule, chars, sole_literal};
use crate::read::syntax::Format;
use crate::run::lexer::Nfa;
use crate::run::lexer::explore::Explorer;
use crate::source::{Span, words};

pub(super) fn rewrite(draft: &mut Draft) {
    let model = draft.model;
    let nfa = Nfa::new(model, &Assumptions::all_true());
    let has_look = Graph::of_calls(&model.lexer_rules)
        .reaching(&model.lexer_rules, |expr| matches!(expr.kind, ExprKind::Look(_)));
    for mode in &model.modes {
        let rules = || mode.rules.iter().map(|&id| &model.lexer_rules[id]);
        let is_pattern = |id: &usize| match model.lexer_rules[*id].definitions() {
            [written] => sole_literal(written).is_none(),
            _ => false,
        };
        let patterns: Vec<usize> = mode
            .rules
            .iter()
            .copied()
            .filter(is_pattern)
            .filter(|&id| !draft.is_twin(&model.lexer_rules[id]))
            .collect();
        let mut added = Vec::new();
        for rule in rules().filter(|rule| model.is_dialect || rule.definitions().is_empty()) {
            let text = literal_of(draft, rule).filter(|_| !draft.is_twin(rule));
            let rival = text.and_then(|text| {
                let matching = nfa
                    .matches(&patterns, &text)
                    .into_iter()
                    .filter(|found| found.1 == text.len())
                    .map(|found| found.0);
                // What a look-around allows depends on the text after the token.
                let may_start = |&id: &usize| {
                    has_look[id]
                        && text.chars().next().is_some_and(|first| {
                            let mut explorer = Explorer::new(&nfa);
                            let start = explorer.start(&[id]);
                            !explorer.step(&start, first.into()).is_empty()
                        })
                };
                matching.chain(patterns.iter().copied().filter(may_start)).min()
            });
            match (rival.map(|id| &model.lexer_rules[id]), rule.definitions()) {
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
                if model.is_dialect {
                    "the dialect's built-in tokens, undeclared literals and white space, spelt out"
                } else {
                    "a parser grammar's literals need rules in the lexer"
                },
            );
        }
    }
}

/// The text of a rule that wins ties by being one literal.
fn literal_of(draft: &Draft, rule: &Rule) -> Option<String> {
    let literal = match &rule.origin {
        Origin::Written(definitions) => sole_literal(&definitions[0])?.clone(),
        Origin::Literal => crate::read::syntax::ast::Text {
            text: draft.model.sources.text(rule.span).to_owned(),
            span: rule.span,
        },
        Origin::BuiltIn | Origin::WhiteSpace => return None,
    };
    Some(chars::literal_text(&literal, Format::of(&draft.model.sources[literal.span.file].path)))
}

fn put_before(draft: &mut Draft, rule: &Rule, rival: &Rule) {
    let reason =
        format!("`{}` must stand before `{}`, which can match its text too", rule.name, rival.name);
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
    let exact = draft
        .exact_bodies
        .iter()
        .find(|exact| draft.model.lexer_rules[*exact.0].name == rule.name)
        .map(|exact| exact.1.clone());
    let body = exact
        .or_else(|| print::as_literal(body))
        .unwrap_or_else(|| printer.lines(body, Place::Sequence));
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
    let is_member = |rule: &&std::sync::Arc<crate::read::syntax::ast::Rule>| match rule.mode {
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
