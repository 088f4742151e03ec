//! Lexer rules that lose every one of their texts to earlier rules.

use index_vec::IndexVec;

use super::MAX_STATES;
use crate::check::{Context, LexerTools, is_within};
use crate::read::analysis::{Graph, mentions_eof};
use crate::read::grammar::{ExprKind, LexerRuleId, ModeId, Model, Origin, Rule, SymbolSet};
use crate::run::lexer::explore::{Alive, Explorer, State, find_text, winner};
use crate::run::token_advice::{are_in_different_files, explain_import_order};
use crate::source::{Finding, Severity, Span, code, words};

/// Each costs a search among all earlier rules.
const MAX_FINDINGS: usize = 250;

struct Shadowed<'a> {
    rule: LexerRuleId,
    /// The earlier rules that take all its texts between them. Never empty.
    winners: Vec<LexerRuleId>,
    /// One of its texts, and the rule that takes it.
    example: &'a str,
    example_winner: LexerRuleId,
}

pub(super) fn check(context: &Context, tools: &LexerTools, found: &mut Vec<Finding>) {
    let all = find(context, tools, found);
    if all.is_empty() {
        return;
    }
    let callers = context.lexer.calls.reversed();
    let named = tokens_named_by_parser(context);
    for (index, shadowed) in all.iter().enumerate() {
        let finding = finding(context.model, shadowed);
        found.push(if index == MAX_FINDINGS {
            finding.note(format!("the search for such tokens stops at the limit of {MAX_FINDINGS}"))
        } else if serves_as_fragment(context, &callers, &named, shadowed.rule) {
            let name = &context.lexer.rules[shadowed.rule].name;
            finding
                .ours(Severity::Note)
                .help(format!("only other lexer rules use `{name}`, so mark it `fragment`"))
        } else {
            advise_on_order(context.model, shadowed, finding)
        });
    }
}

/// Whether this lint has reported the rule.
pub(super) fn is_shadowed(rule: &Rule, found: &[Finding]) -> bool {
    found.iter().any(|other| other.code == &code::SHADOWED_TOKEN && other.span == rule.span)
}

/// Stops at the first rule beyond [`MAX_FINDINGS`].
fn find<'a>(context: &Context, tools: &LexerTools<'a>, found: &[Finding]) -> Vec<Shadowed<'a>> {
    // Such a rule may not match where its automaton does, or may match more at the end of the
    // input.
    let is_conditional = context.lexer.reaches(|expr| {
        matches!(expr.kind, ExprKind::Predicate(_) | ExprKind::Look(_) | ExprKind::Eof)
    });
    let mut all = Vec::new();
    for (mode_id, mode) in context.model.modes.iter_enumerated() {
        let mut rivals = Rivals {
            explorer: Explorer::new(&tools.lexer.nfa),
            is_conditional: &is_conditional,
            start: State::new(),
            added: 0,
        };
        for (rank, &rule) in mode.rules.iter().enumerate() {
            let Some(example) = tools.texts.of_rule(rule) else { continue };
            if tools.speller.borrow_mut().wins(mode_id, rule, example)
                || is_exempt(context, mode_id, rule, found)
            {
                continue;
            }
            rivals.grow_to(&mode.rules[..rank]);
            let Some(winners) = rivals.winners_over(rule) else { continue };
            let example_winner = tools.first_matching(&winners, example).unwrap_or(winners[0]);
            all.push(Shadowed { rule, winners, example, example_winner });
            if all.len() > MAX_FINDINGS {
                return all;
            }
        }
    }
    all
}

fn is_exempt(context: &Context, mode: ModeId, id: LexerRuleId, found: &[Finding]) -> bool {
    let rule = &context.lexer.rules[id];
    let vocabulary = &context.model.vocabulary;
    let makes_anothers_token =
        rule.token.is_some_and(|token| vocabulary[token].name.as_ref() != Some(&rule.name));
    let is_supplied = match rule.origin {
        Origin::WhiteSpace => true,
        Origin::BuiltIn => mode != ModeId::DEFAULT,
        _ => false,
    };
    let reports_it =
        |other: &Finding| other.code == &code::UNREACHABLE_LITERAL && is_within(rule, other.span);
    makes_anothers_token || is_supplied || found.iter().any(reports_it) || reaches_eof(context, id)
}

fn reaches_eof(context: &Context, id: LexerRuleId) -> bool {
    let is_reached = context.lexer.calls.reachable([id]);
    context.lexer.rules.iter_enumerated().any(|(id, rule)| is_reached[id] && mentions_eof(rule))
}

/// The earlier rules of a mode. Their start state is built once, and only as far as it is needed.
struct Rivals<'a> {
    explorer: Explorer<'a>,
    is_conditional: &'a IndexVec<LexerRuleId, bool>,
    start: State,
    /// How many of the mode's rules `start` accounts for.
    added: usize,
}

impl Rivals<'_> {
    fn grow_to(&mut self, earlier: &[LexerRuleId]) {
        let mut new = earlier[self.added..].to_vec();
        new.retain(|&rule| !self.is_conditional[rule]);
        self.start.extend(self.explorer.start(&new));
        self.added = earlier.len();
    }

    /// The rivals that take the rule's texts, if between them they take all.
    fn winners_over(&mut self, id: LexerRuleId) -> Option<Vec<LexerRuleId>> {
        let mut own = Explorer::new(self.explorer.nfa);
        let start = [own.start(&[id]), self.start.clone()];
        let mut winners = Vec::new();
        let escapes = |own: &State, others: &State| {
            if winner(own).is_none() {
                return others.is_empty();
            }
            let Some(rival) = winner(others) else { return true };
            if !winners.contains(&rival) {
                winners.push(rival);
            }
            false
        };
        let escape =
            find_text([&mut own, &mut self.explorer], start, Alive::First, MAX_STATES, escapes);
        (escape == Ok(None) && !winners.is_empty()).then_some(winners)
    }
}

/// Leaves out the tokens that only `.` and `~` admit.
fn tokens_named_by_parser(context: &Context) -> SymbolSet {
    let mut named = Vec::new();
    for rule in context.parser.rules {
        rule.walk(&mut |expr| {
            if let ExprKind::Symbols(set) = &expr.kind {
                named.extend(set.single_token());
            }
        });
    }
    named.into_iter().collect()
}

/// Whether lexer rules use the rule, and no parser needs its token.
fn serves_as_fragment(
    context: &Context,
    callers: &Graph<LexerRuleId>,
    named: &SymbolSet,
    id: LexerRuleId,
) -> bool {
    let token = context.lexer.rules[id].visible_token();
    let is_needed =
        token.is_some_and(|token| named.has_token(token) || context.parser.rules.is_empty());
    !is_needed && !callers.successors(id).is_empty()
}

fn finding(model: &Model, shadowed: &Shadowed) -> Finding {
    let rules = &model.lexer_rules;
    let rule = &rules[shadowed.rule];
    let winners = words::list(shadowed.winners.iter().map(|&id| rules[id].title(model)), "and", 4);
    let message =
        format!("token {} can never be produced: it always loses to {winners}", rule.title(model));
    let example = words::quote(shadowed.example);
    let finding = Finding::new(&code::SHADOWED_TOKEN, rule.span, message)
        .label(format!("always loses to {winners}"))
        .related(
            rules[shadowed.example_winner].span,
            format!("this also matches {example}, and comes first"),
        )
        .note("when two lexer rules match equally long text, the earlier rule wins");
    if model.lexer_unit().ignores_case(rule.definitions().first().map(|own| &**own)) {
        finding.note("with `caseInsensitive`, letters match in either case")
    } else {
        finding
    }
}

fn advise_on_order(model: &Model, shadowed: &Shadowed, finding: Finding) -> Finding {
    let rules = &model.lexer_rules;
    let rule = &rules[shadowed.rule];
    let first = &rules[shadowed.winners[0]];
    if matches!(first.origin, Origin::Literal) {
        return finding.help(
            "literals in parser rules come before all lexer rules; use the token there instead",
        );
    }
    if are_in_different_files(first, rule) {
        return explain_import_order(model, first, rule, finding);
    }
    let title = rule.title(model);
    let top = shadowed.winners.iter().map(|&id| &rules[id]).min_by_key(|winner| winner.span);
    finding
        .help(format!("move {title} above {}", first.title(model)))
        .fix(format!("Move {title} up"), move_above(model, rule, top.unwrap_or(first)))
}

/// The edits that move a rule, if both are written once and in one file.
fn move_above(model: &Model, rule: &Rule, top: &Rule) -> Vec<(Span, String)> {
    match (rule.definitions(), top.definitions()) {
        ([own], [top]) if own.span.file == top.span.file && top.span < own.span => vec![
            (top.span.before(), format!("{}\n", model.sources.text(own.span))),
            (model.sources.with_line_end(own.span), String::new()),
        ],
        _ => Vec::new(),
    }
}
