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
mod variant;
mod wide_suffixes;

use std::collections::BTreeSet;

use index_vec::{Idx, IndexVec};

use crate::read::analysis::{Graph, Matches, Property, empty_loops, left_cycles};
use crate::read::grammar::{Expr, Model, Rule, RuleId, Rules, Side, Vocabulary};
use variant::{Variant, alternatives};

/// Steps, and parts copied, that a repair may spend. Inlining can be exponential.
const BUDGET: usize = 200_000;
const MAX_DEPTH: usize = 200;

#[derive(Debug, Default)]
pub(crate) struct Repair {
    /// All rules of one side. An alternative has the span of the written one that it comes from.
    pub rules: IndexVec<RuleId, Rule>,
    pub changed: BTreeSet<RuleId>,
    /// Those of them that head a cycle.
    pub recursive: BTreeSet<RuleId>,
    pub inlined: BTreeSet<Inlining>,
    /// Rules that lost their empty alternative, and whose uses are optional instead.
    pub emptied: BTreeSet<RuleId>,
    /// Rules with code that now follows a left operand which it stood before.
    pub moved_code: BTreeSet<RuleId>,
    pub narrowed: Vec<Narrowing>,
}

impl Repair {
    /// The rules under the id type of their side.
    pub fn into_rules<I: Idx>(self) -> IndexVec<I, Rule> {
        IndexVec::from_vec(self.rules.raw)
    }
}

/// The body of `rule` was copied into `host`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Inlining {
    pub host: RuleId,
    pub rule: RuleId,
}

/// A ladder whose operand rule now starts with itself where it started with a level.
#[derive(Debug)]
pub(crate) struct Narrowing {
    pub operand: RuleId,
    /// The loosest first.
    pub levels: Vec<RuleId>,
    /// Whether the operand rule also matches sentences in which a suffix takes in operators.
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
    rules: &Rules<RuleId>,
    calls: &Graph<RuleId>,
    empty: &Matches<RuleId>,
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
        host: RuleId::FIRST,
        budget: BUDGET,
        depth: 0,
    };
    mender.close_loops()?;
    if side == Side::Parser {
        mender.untangle(&rules.indices().collect::<Vec<_>>())?;
    }
    let Mender { alts, mut repair, .. } = mender;
    repair.rules = rules.to_vec();
    for &id in &repair.changed {
        repair.rules[id].alts = alternatives(id, &alts[id], side);
    }
    if can_run(&repair.rules, empty) { Ok(repair) } else { Err(Unmendable) }
}

fn can_run(rules: &Rules<RuleId>, empty: &Matches<RuleId>) -> bool {
    let is_sound = |rule: &Rule| {
        empty_loops(rule, empty).is_empty()
            && rule.alts.iter().any(|alt| !alt.role.has_left_operand())
    };
    rules.iter().all(is_sound) && left_cycles(rules, empty).is_empty()
}

/// The state of a repair. Each kind of rewrite adds its methods in a file of its own.
struct Mender<'a> {
    vocabulary: &'a Vocabulary,
    /// A repair does not change which rules can match nothing.
    empty: &'a Matches<'a, RuleId>,
    callers: Graph<RuleId>,
    alts: IndexVec<RuleId, Vec<Variant>>,
    repair: Repair,
    /// The rule that is being rewritten.
    host: RuleId,
    budget: usize,
    depth: usize,
}

impl Mender<'_> {
    fn note_inlined(&mut self, rule: RuleId) {
        self.repair.inlined.insert(Inlining { host: self.host, rule });
    }

    /// Runs one recursive step, which copies `parts`, within the limits.
    fn step<T>(
        &mut self,
        parts: &[Expr],
        work: impl FnOnce(&mut Self) -> Result<T, Unmendable>,
    ) -> Result<T, Unmendable> {
        let mut size = 1;
        for part in parts {
            part.walk(&mut |_| size += 1);
        }
        if size > self.budget || self.depth >= MAX_DEPTH {
            return Err(Unmendable);
        }
        self.budget -= size;
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }
}
