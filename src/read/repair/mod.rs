//! Rewrites the left recursion and the loops that ANTLR refuses into rules with the same language.
//!
//! An inlined rule leaves a mark where it ends, so the engine builds the author's tree from the
//! same rules that the export prints without the marks.

mod emptiness;
mod empty_alternatives;
mod ladder;
mod narrowing;
mod recursion;
mod suffixes;
mod wide_suffixes;

use std::collections::BTreeSet;

use crate::read::analysis::{Graph, Matches, Property, empty_loops, left_cycles};
use crate::read::grammar::{
    Alternative, Expr, ExprKind, Model, Role, Rule, RuleId, Side, Vocabulary,
};
use crate::source::Span;

/// Steps, and parts copied, that a repair may spend. Inlining can be exponential.
const BUDGET: usize = 200_000;
const MAX_DEPTH: usize = 200;

#[derive(Debug, Default)]
pub(crate) struct Repair {
    /// All rules of one side. An alternative has the span of the written one that it comes from.
    pub rules: Vec<Rule>,
    pub changed: BTreeSet<RuleId>,
    /// Those of them that head a cycle.
    pub recursive: BTreeSet<RuleId>,
    /// Pairs of a rule and a rule that was inlined into it.
    pub inlined: BTreeSet<(RuleId, RuleId)>,
    /// Rules that lost their empty alternative, and whose uses are optional instead.
    pub emptied: BTreeSet<RuleId>,
    /// Rules with code that now follows a left operand which it stood before.
    pub moved_code: BTreeSet<RuleId>,
    pub narrowed: Vec<Narrowing>,
}

/// A ladder whose operand rule now starts with itself where it started with a level.
#[derive(Debug)]
pub(crate) struct Narrowing {
    pub operand: RuleId,
    /// The loosest first.
    pub levels: Vec<RuleId>,
    /// Whether the operand rule also matches the sentences in which a suffix must take in operators.
    pub keeps_wide_suffixes: bool,
    /// Levels whose alternatives were factored or moved, so that no other sentence is read so.
    pub reordered: BTreeSet<RuleId>,
}

/// The rules cannot be mended within the budget, or have no one clear meaning.
#[derive(Debug)]
pub(crate) struct Unmendable;

/// None if the rules need no repair. Left recursion is mended only in the parser.
pub(crate) fn repair(model: &Model, side: Side) -> Result<Option<Repair>, Unmendable> {
    let rules = model.rules(side);
    let calls = Graph::of_calls(rules);
    let empty = Matches::new(Property::Empty, rules, &calls);
    if can_run(rules, &empty) {
        return Ok(None);
    }
    let mended = mend(model, rules, &calls, &empty, side, Repair::default());
    if mended.is_ok() || side == Side::Lexer {
        return mended.map(Some);
    }
    let mut begun = empty_alternatives::remove(rules, &calls, &empty).ok_or(Unmendable)?;
    let rules = std::mem::take(&mut begun.rules);
    mend(model, &rules, &calls, &Matches::new(Property::Empty, &rules, &calls), side, begun)
        .map(Some)
}

fn mend(
    model: &Model,
    rules: &[Rule],
    calls: &Graph,
    empty: &Matches,
    side: Side,
    repair: Repair,
) -> Result<Repair, Unmendable> {
    let alts = rules.iter().map(Variant::all_of).collect();
    let mut mender = Mender {
        vocabulary: &model.vocabulary,
        empty,
        callers: calls.reversed(),
        alts,
        repair,
        host: 0,
        budget: BUDGET,
        depth: 0,
    };
    mender.close_loops()?;
    if side == Side::Parser {
        mender.untangle(&(0..rules.len()).collect::<Vec<_>>())?;
    }
    let Mender { alts, mut repair, .. } = mender;
    repair.rules = rules.to_vec();
    for &id in &repair.changed {
        repair.rules[id].alts = alternatives(id, &alts[id], side);
    }
    if can_run(&repair.rules, empty) { Ok(repair) } else { Err(Unmendable) }
}

fn can_run(rules: &[Rule], empty: &Matches) -> bool {
    let is_sound = |rule: &Rule| {
        empty_loops(rule, empty).is_empty()
            && rule.alts.iter().any(|alt| !alt.role.has_left_operand())
    };
    rules.iter().all(is_sound) && left_cycles(rules, empty).is_empty()
}

/// An alternative in the making.
#[derive(Clone)]
struct Variant {
    parts: Vec<Expr>,
    span: Span,
    label: Option<String>,
    is_right_associative: bool,
}

impl Variant {
    fn all_of(rule: &Rule) -> Vec<Variant> {
        let mut written = rule.definitions().iter().flat_map(|definition| &definition.alts);
        let variant = |alt: &Alternative| Variant {
            parts: match &alt.body.kind {
                ExprKind::Sequence(parts) => parts.clone(),
                _ => vec![alt.body.clone()],
            },
            span: alt.body.span,
            label: alt.label.clone(),
            is_right_associative: written
                .next()
                .and_then(|alt| alt.assoc())
                .is_some_and(|side| side.text == "right"),
        };
        rule.alts.iter().map(variant).collect()
    }

    fn starts_with(&self, rule: RuleId) -> bool {
        self.parts.first().is_some_and(|first| first.kind == ExprKind::Call(rule))
    }

    /// The parts, then the mark that makes the node of `rule`.
    fn closed(&self, rule: RuleId) -> Vec<Expr> {
        let mark = close(rule, self.label.clone(), self.span);
        self.parts.iter().cloned().chain([mark]).collect()
    }
}

/// Gives each variant the role that ANTLR will see in its text.
fn alternatives(rule: RuleId, variants: &[Variant], side: Side) -> Vec<Alternative> {
    let has_operators =
        side == Side::Parser && variants.iter().any(|variant| variant.starts_with(rule));
    let alternative = |variant: &Variant| {
        let is_silent =
            |part: &Expr| part.is_inert() || part.kind == ExprKind::Sequence(Vec::new());
        let last = variant.parts.iter().rposition(|part| !is_silent(part));
        let operand =
            last.filter(|&last| last > 0 && variant.parts[last].kind == ExprKind::Call(rule));
        let role = match (variant.starts_with(rule), operand) {
            _ if !has_operators => Role::Plain,
            (true, Some(operand)) => {
                Role::Binary { operand, right_associative: variant.is_right_associative }
            }
            (true, None) => Role::Suffix,
            (false, Some(operand)) => Role::Prefix { operand },
            (false, None) => Role::Plain,
        };
        Alternative {
            body: sequence(variant.parts.clone(), variant.span),
            label: variant.label.clone(),
            role,
        }
    };
    variants.iter().map(alternative).collect()
}

fn close(rule: RuleId, label: Option<String>, span: Span) -> Expr {
    Expr::new(ExprKind::Close(Box::new((rule, label))), span)
}

fn sequence(parts: Vec<Expr>, span: Span) -> Expr {
    Expr::new(ExprKind::Sequence(parts), span)
}

/// Parts that match any one of the sequences.
fn any_of(mut alts: Vec<Vec<Expr>>, span: Span) -> Vec<Expr> {
    match alts.len() {
        1 => alts.remove(0),
        _ => vec![Expr::new(
            ExprKind::Choice(alts.into_iter().map(|parts| sequence(parts, span)).collect()),
            span,
        )],
    }
}

struct Mender<'a> {
    vocabulary: &'a Vocabulary,
    /// A repair does not change which rules can match nothing.
    empty: &'a Matches<'a>,
    callers: Graph,
    alts: Vec<Vec<Variant>>,
    repair: Repair,
    /// The rule that is being rewritten.
    host: RuleId,
    budget: usize,
    depth: usize,
}

impl Mender<'_> {
    /// Runs one recursive step, which copies `parts`, within the limits.
    fn step<T>(
        &mut self,
        parts: &[Expr],
        work: impl FnOnce(&mut Self) -> Result<T, Unmendable>,
    ) -> Result<T, Unmendable> {
        let mut size = 1;
        parts.iter().for_each(|part| part.walk(&mut |_| size += 1));
        self.budget =
            self.budget.checked_sub(size).filter(|_| self.depth < MAX_DEPTH).ok_or(Unmendable)?;
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }
}
