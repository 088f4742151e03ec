//! Shortest and random texts of lexer rules, read off their expressions.
//!
//! A text is only a candidate: another rule, or a non-greedy loop, may take it differently.

use fastrand::Rng;
use index_vec::{IndexVec, index_vec};

use crate::read::analysis::Graph;
use crate::read::grammar::{Expr, ExprKind, LexerRuleId, Model, Rules, SymbolSet};
use crate::read::syntax::ast::Times;
use crate::run::lexer::explore::sample;
use crate::source::Span;

/// Longer texts make no example.
const MAX_BYTES: usize = 1000;

pub(crate) struct Texts {
    by_rule: IndexVec<LexerRuleId, Option<String>>,
}

impl Texts {
    pub fn new(rules: &Rules<LexerRuleId>, calls: &Graph<LexerRuleId>) -> Texts {
        let mut texts = Texts { by_rule: index_vec![None; rules.len()] };
        calls.fixpoint(|id| {
            let new =
                rules[id].alts.iter().filter_map(|alt| texts.of(&alt.body)).min_by_key(String::len);
            let is_shorter = new.as_ref().is_some_and(|new| {
                texts.by_rule[id].as_ref().is_none_or(|old| new.len() < old.len())
            });
            if is_shorter {
                texts.by_rule[id] = new;
            }
            is_shorter
        });
        texts
    }

    pub fn of_lexer(model: &Model) -> Texts {
        Texts::new(&model.lexer_rules, &Graph::of_calls(&model.lexer_rules))
    }

    /// Appends a random text of `expr`, in which rules nest at most `depth` deep before the
    /// shortest is taken.
    pub fn append_random(
        &self,
        rules: &Rules<LexerRuleId>,
        expr: &Expr,
        depth: u32,
        random: &mut Rng,
        text: &mut String,
    ) -> Option<()> {
        match &expr.kind {
            ExprKind::Symbols(set) => text.push(random_character(set, random)),
            ExprKind::Call(rule) if depth > 0 => self.append_random(
                rules,
                &random.choice(&rules[rule.in_lexer()].alts)?.body,
                depth - 1,
                random,
                text,
            )?,
            ExprKind::Call(rule) => text.push_str(self.of_rule(rule.in_lexer())?),
            ExprKind::Choice(alts) => {
                self.append_random(rules, random.choice(alts)?, depth, random, text)?
            }
            ExprKind::Repeat(body, suffix) => {
                let rounds = match suffix.times {
                    Times::Optional => 0..2,
                    Times::Any => 0..4,
                    Times::AtLeastOnce => 1..4,
                };
                for _ in 0..random.u32(rounds) {
                    self.append_random(rules, body, depth, random, text)?;
                }
            }
            _ => expr
                .children()
                .iter()
                .try_for_each(|part| self.append_random(rules, part, depth, random, text))?,
        }
        (text.len() <= MAX_BYTES).then_some(())
    }

    pub fn of_rule(&self, rule: LexerRuleId) -> Option<&str> {
        self.by_rule[rule].as_deref()
    }

    pub fn of(&self, expr: &Expr) -> Option<String> {
        let mut text = String::new();
        self.append(expr, None, &mut text).map(|()| text)
    }

    /// A shortest text of `expr` that passes through its part at `target`.
    pub fn through(&self, expr: &Expr, target: Span) -> Option<String> {
        let mut text = String::new();
        self.append(expr, Some(target), &mut text).map(|()| text)
    }

    fn append(&self, expr: &Expr, target: Option<Span>, text: &mut String) -> Option<()> {
        let target = target.filter(|&target| expr.span.contains(target));
        match &expr.kind {
            ExprKind::Symbols(set) if set.is_empty() => return None,
            ExprKind::Symbols(set) => {
                text.push(set.single().and_then(char::from_u32).unwrap_or_else(|| sample(set)))
            }
            ExprKind::Call(rule) => text.push_str(self.of_rule(rule.in_lexer())?),
            ExprKind::Choice(alts) => match alts
                .iter()
                .find(|alt| target.is_some_and(|target| alt.span.contains(target)))
            {
                Some(alt) => self.append(alt, target, text)?,
                None => text
                    .push_str(&alts.iter().filter_map(|alt| self.of(alt)).min_by_key(String::len)?),
            },
            ExprKind::Repeat(_, suffix)
                if suffix.times != Times::AtLeastOnce && target.is_none() => {}
            _ => expr.children().iter().try_for_each(|part| self.append(part, target, text))?,
        }
        (text.len() <= MAX_BYTES).then_some(())
    }
}

/// A printable ASCII character, if the set has any.
fn random_character(set: &SymbolSet, random: &mut Rng) -> char {
    let printable = set.intersect(&SymbolSet::range(' ', '~'));
    if printable.is_empty() {
        return sample(set);
    }
    let chosen = printable.iter().nth(random.usize(..printable.iter().count()));
    chosen.and_then(char::from_u32).unwrap_or_else(|| sample(set))
}
