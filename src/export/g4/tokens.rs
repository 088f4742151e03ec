//! Declares the tokens that the dialect implies, and orders rules so that ANTLR breaks ties alike.
//!
//! In the dialect a rule that is one literal wins a tie wherever it stands; in ANTLR
//! the earlier rule does. Only a literal that an earlier rule also matches is moved.

use index_vec::IndexVec;

use super::draft::Draft;
use super::print::{self, Place, Printer};
use crate::read::analysis::Graph;
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{
    ExprKind, LexerRuleId, Mode, ModeId, Model, Origin, Rule, chars, sole_literal,
};
use crate::read::syntax::{Format, ast};
use crate::run::lexer::Nfa;
use crate::run::lexer::explore::Explorer;
use crate::source::{Span, words};

pub(super) fn rewrite(draft: &mut Draft) {
    let model = draft.model;
    let rivals = Rivals::new(model);
    for mode in &model.modes {
        rewrite_mode(draft, mode, &rivals);
    }
}

fn rewrite_mode(draft: &mut Draft, mode: &Mode, rivals: &Rivals) {
    let model = draft.model;
    let is_pattern = |&id: &LexerRuleId| {
        let rule = &model.lexer_rules[id];
        matches!(rule.definitions(), [written] if sole_literal(written).is_none())
            && !draft.is_superseded(rule)
    };
    let patterns: Vec<LexerRuleId> = mode.rules.iter().copied().filter(is_pattern).collect();
    let mut added = Vec::new();
    for rule in mode.rules.iter().map(|&id| &model.lexer_rules[id]) {
        // ANTLR's notation already has its written rules in the order that breaks ties.
        if !model.conventions.needs_conversion && !rule.definitions().is_empty() {
            continue;
        }
        let rival = literal_of(draft, rule).and_then(|text| rivals.first(&patterns, &text));
        match (rival.map(|id| &model.lexer_rules[id]), rule.definitions()) {
            (Some(rival), [_]) if rival.span < rule.span => put_before(draft, rule, rival),
            (Some(rival), []) => put_before(draft, rule, rival),
            (None, []) => added.push(declaration(draft, rule, mode)),
            _ => {}
        }
    }
    if added.is_empty() {
        return;
    }
    let reason = if model.conventions.supplies_tokens {
        "the dialect's built-in tokens, undeclared literals and white space, spelt out"
    } else {
        "a parser grammar's literals need rules in the lexer"
    };
    let spot = end_of(draft, mode);
    draft.patch.replace(spot, format!("\n\n{}", added.join("\n")), reason);
}

/// Finds the rules that could take a literal's text.
struct Rivals {
    nfa: Nfa,
    has_look: IndexVec<LexerRuleId, bool>,
}

impl Rivals {
    fn new(model: &Model) -> Rivals {
        let rules = &model.lexer_rules;
        let has_look =
            Graph::of_calls(rules).reaching(rules, |expr| matches!(expr.kind, ExprKind::Look(_)));
        Rivals { nfa: Nfa::new(model, &Assumptions::all_true()), has_look }
    }

    /// The earliest of `patterns` that may match all of `text`.
    fn first(&self, patterns: &[LexerRuleId], text: &str) -> Option<LexerRuleId> {
        let matches = self.nfa.matches(patterns, text);
        let certain =
            matches.iter().filter(|found| found.length == text.len()).map(|found| found.rule);
        // What a look-around allows depends on the text after the token.
        let possible =
            patterns.iter().copied().filter(|&id| self.has_look[id] && self.may_start(id, text));
        certain.chain(possible).min()
    }

    fn may_start(&self, rule: LexerRuleId, text: &str) -> bool {
        let Some(first) = text.chars().next() else { return false };
        let mut explorer = Explorer::new(&self.nfa);
        let start = explorer.start(&[rule]);
        !explorer.step(&start, first.into()).is_empty()
    }
}

/// The text of a rule that stays in the export and wins ties by being one literal.
fn literal_of(draft: &Draft, rule: &Rule) -> Option<String> {
    if draft.is_superseded(rule) {
        return None;
    }
    let sources = &draft.model.sources;
    let literal = match &rule.origin {
        Origin::Written(definitions) => sole_literal(&definitions[0])?.clone(),
        Origin::Literal => ast::Text { text: sources.text(rule.span).to_owned(), span: rule.span },
        Origin::BuiltIn | Origin::WhiteSpace => return None,
    };
    Some(chars::literal_text(&literal, Format::of(&sources[literal.span.file].path)))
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
        _ => declaration(draft, rule, &draft.model.modes[ModeId::DEFAULT]),
    };
    let spot = rival.definitions()[0].span.before();
    let indent: String =
        draft.patch.line_before(spot).chars().take_while(|c| c.is_whitespace()).collect();
    draft.patch.replace(spot, format!("{}\n{indent}", text.trim_end()), reason);
}

fn declaration(draft: &mut Draft, rule: &Rule, mode: &Mode) -> String {
    let name = draft.name(&rule.name).to_owned();
    if mode.span.is_some() {
        let alias = draft.fresh_name(&format!("{}_{name}", words::capitalized(&mode.name)));
        return format!("{alias} : {name} -> type({name}) ;");
    }
    let body = &rule.alts[0].body;
    let printer = Printer { properties: Vec::new(), look: &|_| String::new() };
    let exact = draft.exact_bodies.get(&rule.name).cloned();
    let body = exact
        .or_else(|| print::as_literal(body))
        .unwrap_or_else(|| printer.lines(body, Place::Sequence));
    let command = if matches!(rule.origin, Origin::WhiteSpace) { " -> skip" } else { "" };
    format!("{name} : {body}{command} ;")
}

/// The spot after the last rule of a mode, in the lexer's own file.
fn end_of(draft: &Draft, mode: &Mode) -> Span {
    let unit = draft.model.lexer_unit();
    let home = unit
        .documents
        .iter()
        .find(|document| mode.span.is_none_or(|span| span.file == document.span.file))
        .unwrap_or(unit.root());
    let is_member = |rule: &ast::Rule| match rule.mode {
        Some(index) => home.modes[index].name.text == mode.name,
        None => mode.span.is_none(),
    };
    let mode_lines = home.modes.iter().filter(|line| line.name.text == mode.name);
    let members = || home.rules.iter().filter(|rule| is_member(rule));
    let handlers = members().flat_map(|rule| &rule.actions).map(|action| action.code.span);
    let spans =
        members().map(|rule| rule.span).chain(handlers).chain(mode_lines.map(|line| line.span));
    match spans.max_by_key(|span| span.end) {
        Some(last) => draft.patch.with_comment(last).after(),
        None => draft.after_sections(home),
    }
}
