//! Shows inputs for which a repair of left recursion had to choose a reading.
//!
//! Pairs of operators suggest the inputs. The readings are those of the engine's own trees.

use std::sync::Arc;

use super::context::compile_assuming_true;
use super::operators::{Operator, operators};
use crate::read::analysis::Grouping;
use crate::read::grammar::{Model, ParserRuleId};
use crate::run::example::{Speller, Texts};
use crate::run::{Compiled, Parser, regroupings};
use crate::source::{Finding, code};

const MAX_SHOWN: usize = 8;
/// Inputs that are tried for one cycle.
const MAX_TRIES: usize = 200;

struct Reading {
    rule: ParserRuleId,
    input: String,
    chosen: String,
    other: String,
}

/// One example of each kind is shown for an operator.
#[derive(PartialEq)]
enum RivalKind {
    Itself,
    Infix,
    Prefix,
}

impl RivalKind {
    fn of(earlier: &Operator, later: &Operator) -> RivalKind {
        if std::ptr::eq(earlier, later) {
            RivalKind::Itself
        } else if earlier.left.is_some() {
            RivalKind::Infix
        } else {
            RivalKind::Prefix
        }
    }
}

/// One finding for each cycle whose rules are ambiguous in their grouping.
pub(crate) fn chosen_readings(model: &Arc<Model>) -> Vec<Finding> {
    let Some(grouping) = Grouping::new(&model.parser_rules) else { return Vec::new() };
    let Some(compiled) = compile_assuming_true(model) else { return Vec::new() };
    let texts = Texts::of_lexer(model);
    let mut search = Search {
        compiled: &compiled,
        grouping: &grouping,
        speller: Speller::new(model, &compiled.lexer, &texts),
        operators: &operators(model),
    };
    grouping.cycles.iter().filter_map(|cycle| finding(model, &search.readings(cycle))).collect()
}

struct Search<'a> {
    compiled: &'a Arc<Compiled>,
    grouping: &'a Grouping<'a>,
    speller: Speller<'a>,
    operators: &'a [Operator],
}

impl<'a> Search<'a> {
    /// For each operator of the cycle, how it groups with the operators that can come before it.
    fn readings(&mut self, cycle: &[ParserRuleId]) -> Vec<Reading> {
        let mut readings: Vec<Reading> = Vec::new();
        let mut tries = 0;
        let mut in_cycle: Vec<&Operator> =
            self.operators.iter().filter(|operator| cycle.contains(&operator.rule)).collect();
        // Suffixes come first, since they are what a repair moves.
        in_cycle.sort_by_key(|operator| operator.right.is_some());
        for later in in_cycle {
            let Some(left) = later.left else { continue };
            let mut shown = Vec::new();
            for earlier in self.rivals(later, left) {
                let kind = RivalKind::of(earlier, later);
                if shown.contains(&kind) {
                    continue;
                }
                tries += 1;
                if tries > MAX_TRIES || readings.len() == MAX_SHOWN {
                    return readings;
                }
                let Some(reading) = self.reading(earlier, later, left) else { continue };
                shown.push(kind);
                if readings.iter().all(|known| known.input != reading.input) {
                    readings.push(reading);
                }
            }
        }
        readings
    }

    /// The operators that compete with `later` for its left operand, infix ones first.
    fn rivals(&self, later: &Operator, left: ParserRuleId) -> Vec<&'a Operator> {
        let competes = |earlier: &&Operator| {
            earlier.right.is_some_and(|right| self.grouping.can_be(right, later.rule))
                && self.grouping.can_be(left, earlier.rule)
                && self.grouping.is_left_to_repair(earlier.rule, later.rule)
        };
        let mut rivals: Vec<&Operator> = self.operators.iter().filter(competes).collect();
        rivals.sort_by_key(|earlier| earlier.left.is_none());
        rivals
    }

    /// Parses `earlier` followed by `later`, if that input has two readings as a whole.
    fn reading(
        &mut self,
        earlier: &Operator,
        later: &Operator,
        start: ParserRuleId,
    ) -> Option<Reading> {
        let tokens = [&earlier.tokens, &later.tokens[later.left_length..]].concat();
        let input = self.speller.spell(&tokens)?;
        let quoted = input.quoted();
        let parse =
            Parser::new(self.compiled.clone(), start).parse_tokens(input.text, input.tokens);
        let found = regroupings(&parse, self.grouping);
        let of_whole_input = found.iter().find(|found| found.whole.len() == tokens.len())?;
        let [chosen, other] = of_whole_input.readings(&parse);
        Some(Reading { rule: later.rule, input: quoted, chosen, other })
    }
}

fn finding(model: &Model, readings: &[Reading]) -> Option<Finding> {
    let describe = |reading: &Reading| {
        format!("{} as `{}`, not as `{}`", reading.input, reading.chosen, reading.other)
    };
    let (first, others) = readings.split_first()?;
    let message = format!("the rules allow two readings, and the repair reads {}", describe(first));
    let mut finding = Finding::new(&code::REWRITTEN, model.parser_rules[first.rule].span, message);
    for reading in others {
        finding = finding.note(format!("it reads {}", describe(reading)));
    }
    Some(finding.help(
        "to choose yourself, write the operators as alternatives of one rule, the tightest first",
    ))
}
