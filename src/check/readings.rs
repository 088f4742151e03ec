//! Shows inputs for which a repair of left recursion had to choose a reading.
//!
//! Pairs of operators suggest the inputs. The readings are those of the engine's own trees.

use std::sync::Arc;

use crate::read::analysis::{Graph, Grouping};
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{EOF, Expr, ExprKind, Model, RuleId, SymbolSet, TokenType};
use crate::read::syntax::ast::Times;
use crate::run::example::{Speller, Texts};
use crate::run::{Compiled, Parser, Settings, regroupings};
use crate::source::{Finding, code};

const MAX_SHOWN: usize = 8;
/// Inputs that are tried for one cycle.
const MAX_TRIES: usize = 200;
const MAX_TOKENS: usize = 60;

struct Reading {
    rule: RuleId,
    input: String,
    chosen: String,
    other: String,
}

/// One finding for each cycle whose rules are ambiguous in their grouping.
pub(crate) fn chosen_readings(model: &Arc<Model>) -> Vec<Finding> {
    let Some(grouping) = Grouping::new(&model.parser_rules) else { return Vec::new() };
    let settings = Settings { assumptions: Assumptions::all_true(), ..Settings::default() };
    let Ok(compiled) = Compiled::new(model.clone(), settings).map(Arc::new) else {
        return Vec::new();
    };
    let texts = Texts::of_lexer(model);
    let mut search = Search {
        compiled: &compiled,
        grouping: &grouping,
        speller: Speller::new(model, &compiled.lexer, &texts),
        operators: Shortest::new(model).operators(),
    };
    grouping.cycles.iter().filter_map(|cycle| finding(model, &search.readings(cycle))).collect()
}

fn finding(model: &Model, readings: &[Reading]) -> Option<Finding> {
    let describe = |reading: &Reading| {
        format!("{} as `{}`, not as `{}`", reading.input, reading.chosen, reading.other)
    };
    let (first, others) = readings.split_first()?;
    let mut finding = Finding::new(
        &code::REWRITTEN,
        model.parser_rules[first.rule].span,
        format!("the rules allow two readings, and the repair reads {}", describe(first)),
    );
    for reading in others {
        finding = finding.note(format!("it reads {}", describe(reading)));
    }
    Some(finding.help(
        "to choose yourself, write the operators as alternatives of one rule, the tightest first",
    ))
}

/// A shortest form of an alternative that starts or ends with a rule.
struct Operator {
    rule: RuleId,
    left: Option<RuleId>,
    right: Option<RuleId>,
    tokens: Vec<TokenType>,
    /// How many of the tokens are the left operand's.
    left_length: usize,
}

struct Search<'a> {
    compiled: &'a Arc<Compiled>,
    grouping: &'a Grouping<'a>,
    speller: Speller<'a>,
    operators: Vec<Operator>,
}

impl Search<'_> {
    /// For each operator of the cycle, its contest with another before it, and one with itself.
    fn readings(&mut self, cycle: &[RuleId]) -> Vec<Reading> {
        let mut readings: Vec<Reading> = Vec::new();
        let mut tries = 0;
        let mut own: Vec<&Operator> =
            self.operators.iter().filter(|own| cycle.contains(&own.rule)).collect();
        // Suffixes come first, since they are what a repair moves.
        own.sort_by_key(|operator| operator.right.is_some());
        for later in own {
            let Some(left) = later.left else { continue };
            let mut rivals: Vec<&Operator> = (self.operators.iter())
                .filter(|earlier| {
                    earlier.right.is_some_and(|right| self.grouping.can_be(right, later.rule))
                        && self.grouping.can_be(left, earlier.rule)
                        && self.grouping.is_left_to_repair(earlier.rule, later.rule)
                })
                .collect();
            rivals.sort_by_key(|earlier| earlier.left.is_none());
            let mut shown = Vec::new();
            for earlier in rivals {
                let kind = (earlier.left.is_some(), std::ptr::eq(earlier, later));
                if shown.contains(&kind) {
                    continue;
                }
                tries += 1;
                if tries > MAX_TRIES || readings.len() == MAX_SHOWN {
                    return readings;
                }
                let tokens = [&earlier.tokens, &later.tokens[later.left_length..]].concat();
                let Some(input) = self.speller.spell(&tokens) else { continue };
                let quoted = input.quoted();
                let parse =
                    Parser::new(self.compiled.clone(), left).parse_tokens(input.text, input.tokens);
                let found = regroupings(&parse, self.grouping);
                let Some(found) = found.iter().find(|found| found.whole.len() == tokens.len())
                else {
                    continue;
                };
                shown.push(kind);
                if readings.iter().all(|reading| reading.input != quoted) {
                    let [chosen, other] = found.readings(&parse);
                    readings.push(Reading { rule: later.rule, input: quoted, chosen, other });
                }
            }
        }
        readings
    }
}

/// The shortest tokens that each written rule matches.
struct Shortest<'a> {
    model: &'a Model,
    usable: SymbolSet,
    by_rule: Vec<Option<Vec<TokenType>>>,
}

impl<'a> Shortest<'a> {
    fn new(model: &'a Model) -> Self {
        let rules = &model.parser_rules;
        let mut shortest =
            Shortest { model, usable: model.usable_tokens(), by_rule: vec![None; rules.len()] };
        Graph::of_calls(rules).fixpoint(|id| {
            let best =
                rules[id].alts.iter().filter_map(|alt| shortest.of(&alt.body)).min_by_key(Vec::len);
            let is_better =
                best.as_ref().map(Vec::len) != shortest.by_rule[id].as_ref().map(Vec::len);
            if is_better {
                shortest.by_rule[id] = best;
            }
            is_better
        });
        shortest
    }

    fn of(&self, expr: &Expr) -> Option<Vec<TokenType>> {
        match &expr.kind {
            ExprKind::Symbols(set) => Some(vec![set.intersect(&self.usable).ranges().first()?.0]),
            ExprKind::Eof => Some(vec![EOF]),
            ExprKind::Call(rule) => self.by_rule[*rule].clone(),
            ExprKind::Choice(alts) => {
                alts.iter().filter_map(|alt| self.of(alt)).min_by_key(Vec::len)
            }
            ExprKind::Repeat(_, suffix) if suffix.times != Times::AtLeastOnce => Some(Vec::new()),
            _ => self.of_all(expr.children()),
        }
    }

    fn of_all<'e>(&self, parts: impl IntoIterator<Item = &'e Expr>) -> Option<Vec<TokenType>> {
        let tokens =
            parts.into_iter().map(|part| self.of(part)).collect::<Option<Vec<_>>>()?.concat();
        (tokens.len() <= MAX_TOKENS).then_some(tokens)
    }

    fn operators(&self) -> Vec<Operator> {
        let mut operators = Vec::new();
        for (id, rule) in self.model.parser_rules.iter().enumerate() {
            for parts in rule.alts.iter().flat_map(|alt| forms(&alt.body)) {
                let [first, .., last] = parts[..] else { continue };
                let called = |part: &Expr| match part.kind {
                    ExprKind::Call(rule) => Some(rule),
                    _ => None,
                };
                if let (Some(tokens), Some(left)) = (self.of_all(parts), self.of(first)) {
                    operators.push(Operator {
                        rule: id,
                        left: called(first),
                        right: called(last),
                        tokens,
                        left_length: left.len(),
                    });
                }
            }
        }
        operators
    }
}

/// Some sequences that an expression stands for, with the groups at their ends spelt out once.
fn forms(expr: &Expr) -> Vec<Vec<&Expr>> {
    const MAX_FORMS: usize = 16;
    let mut all = match &expr.kind {
        ExprKind::Choice(alts) => alts.iter().flat_map(forms).collect(),
        ExprKind::Repeat(body, _) => forms(body),
        ExprKind::Sequence(parts) => {
            let parts: Vec<&Expr> = parts.iter().filter(|part| !part.is_inert()).collect();
            match parts[..] {
                [] => Vec::new(),
                [only] => forms(only),
                [first, ref middle @ .., last] => {
                    let ends = forms(last);
                    let join = |start: Vec<_>| {
                        ends.iter()
                            .map(move |end| [&start, middle, end].concat())
                            .collect::<Vec<_>>()
                    };
                    forms(first).into_iter().flat_map(join).collect()
                }
            }
        }
        _ => vec![vec![expr]],
    };
    all.truncate(MAX_FORMS);
    all
}
