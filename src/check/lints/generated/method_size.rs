//! Rules whose method passes the JVM's limit on code size, so that javac refuses it.
//!
//! The size is estimated from the statements that ANTLR writes for each element. The constants are
//! bytes of javac's output for a method so large that it needs wide jumps.

use fixedbitset::FixedBitSet;

use super::target::may_target;
use crate::check::{Context, ParserTools};
use crate::read::grammar::{Rule, TokenSet, TokenType};
use crate::read::syntax::ast::Label;
use crate::run::engine::{Atn, Choice, Decision, EpsilonClosure, Op, RoutineId, StateId};
use crate::source::{Finding, code};

const MAX_METHOD_BYTES: usize = 65_535;

/// Making the context, and the `catch` and `finally` blocks.
const METHOD_FRAME: usize = 90;
const SET_STATE: usize = 7;
/// A call without arguments whose result is dropped.
const CALL: usize = 5;
const SYNC: usize = 10;
const READ_NEXT_TOKEN: usize = 11;
const ADAPTIVE_PREDICT: usize = 19;
const JUMP: usize = 5;
const CONDITIONAL_JUMP: usize = 8;
const THROW: usize = 9;
const ENTER_OUTER_ALT: usize = 5;
const NEW_CONTEXT: usize = 9;
/// The new context, `pushNewRecursionContext` and the test of the precedence.
const OPERATOR_PROLOGUE: usize = 60;
/// Recovering from a token that is not in the set, or consuming one that is.
const SET_MATCH: usize = 62;
/// Testing a token against the 64 of one word of a bit set.
const BIT_TEST: usize = 36;
const STORE_LABEL: usize = 3;
const ADD_TO_LIST: usize = 17;
const CAST: usize = 3;
/// One name in the arrays that `makeLiteralNames` and `makeSymbolicNames` fill.
const ARRAY_ENTRY: usize = 8;

pub(in crate::check) fn check(context: &Context, tools: &ParserTools, found: &mut Vec<Finding>) {
    if !may_target(context, "Java") {
        return;
    }
    let mut estimator = Estimator { atn: tools.atn, closure: EpsilonClosure::default() };
    for (id, rule) in context.parser.rules.iter_enumerated() {
        if estimator.upper_bound(id.into()) <= MAX_METHOD_BYTES {
            continue;
        }
        let bytes = estimator.method(id.into(), rule);
        if bytes > MAX_METHOD_BYTES {
            found.push(too_large(rule, bytes));
        }
    }
}

fn too_large(rule: &Rule, bytes: usize) -> Finding {
    let message = format!(
        "rule `{}` is likely too large for Java: its method needs about {} KB, and javac refuses \
         more than 64 KB",
        rule.name,
        bytes.div_ceil(1024)
    );
    Finding::new(&code::CODE_TOO_LARGE, rule.span, message)
        .help("split it, moving some alternatives into rules of their own")
}

/// The names of all tokens are put into an array by one method.
pub(in crate::check) fn check_vocabulary(context: &Context, found: &mut Vec<Finding>) {
    let tokens = context.model.vocabulary.len();
    // The first entries of an array take shorter instructions.
    let bytes = (tokens * ARRAY_ENTRY).saturating_sub(256);
    if bytes > MAX_METHOD_BYTES && may_target(context, "Java") {
        let message = format!(
            "{} tokens are likely too many for Java: the method that lists their names passes \
             javac's limit of 64 KB",
            tokens - 1
        );
        let finding = Finding::new(&code::CODE_TOO_LARGE, context.model.head_span(), message);
        found.push(finding.help("match most words with one token, and tell them apart afterwards"));
    }
}

struct Estimator<'a> {
    atn: &'a Atn,
    closure: EpsilonClosure,
}

impl Estimator<'_> {
    /// Quick, since it needs no lookahead sets.
    fn upper_bound(&self, routine: RoutineId) -> usize {
        let atn = self.atn;
        let bytes = |&state: &StateId| match atn.op(state) {
            Op::Decide(id) | Op::Operators(id) => {
                let per_alternative = 100 * atn.decision(id).branches.len();
                let is_switch = atn.decision(id).branches.len() > 2
                    || atn.decision(id).branches.raw[0].choice != Choice::Enter;
                200 + per_alternative + atn.token_count * if is_switch { 4 } else { 1 }
            }
            Op::MatchSet { .. } => 100 + atn.token_count,
            _ => 40,
        };
        atn.routines[routine].states.iter().map(bytes).sum()
    }

    fn method(&mut self, routine: RoutineId, rule: &Rule) -> usize {
        let atn = self.atn;
        let mut bytes = METHOD_FRAME + labels(rule);
        if rule.has_operators() {
            let operators = rule.alts.iter().filter(|alt| alt.role.has_left_operand());
            bytes += OPERATOR_PROLOGUE * operators.count();
        } else if self.set_match(atn.routines[routine].entry).is_none() {
            bytes += (1..=rule.alts.len()).map(|n| ENTER_OUTER_ALT + constant(n)).sum::<usize>();
        }
        let mut work = vec![atn.routines[routine].entry];
        let mut seen = FixedBitSet::with_capacity(atn.ops.len());
        while let Some(state) = work.pop() {
            if !seen.put(state.index()) {
                bytes += self.statement(state, &mut work);
            }
        }
        bytes
    }

    /// The size of the code for one state. Adds the states that can follow it to `work`.
    fn statement(&mut self, state: StateId, work: &mut Vec<StateId>) -> usize {
        if let Some(set) = self.set_match(state) {
            work.push(set.next);
            return SET_STATE + READ_NEXT_TOKEN + set_test(&set.tokens) + SET_MATCH;
        }
        let (next, bytes) = match self.atn.op(state) {
            Op::Match { token, next } => (next, SET_STATE + CALL + constant(token.index())),
            Op::MatchEof { next } => (next, SET_STATE + CALL + 1),
            Op::Call { next, precedence: 0, .. } => (next, SET_STATE + CALL),
            Op::Call { next, precedence, .. } => {
                (next, SET_STATE + CALL + constant(precedence as usize))
            }
            Op::Predicate { next, .. } => (next, SET_STATE + CALL + CONDITIONAL_JUMP + THROW),
            // Host code compiles to about a byte for every three characters.
            Op::Action { next, .. } => (next, self.atn.info(state).span.range().len() / 3),
            Op::Close { next, .. } | Op::MatchSet { next, .. } => (next, 0),
            Op::Decide(id) | Op::Operators(id) => {
                let decision = self.atn.decision(id);
                work.extend(decision.branches.iter().map(|branch| branch.target));
                return self.decision(decision);
            }
            Op::Finish { .. } | Op::Return | Op::Accept => return 0,
        };
        work.push(next);
        bytes
    }

    /// The set that ANTLR matches here, which may be written as a choice of single tokens.
    fn set_match(&self, state: StateId) -> Option<SetMatch> {
        let atn = self.atn;
        match atn.op(state) {
            Op::MatchSet { set, next } => Some(SetMatch { tokens: atn.sets[set].clone(), next }),
            Op::Decide(id) => {
                let mut tokens = TokenSet::new(atn.token_count);
                let mut shared_next = None;
                for branch in &atn.decision(id).branches {
                    let (Choice::Alternatives { .. }, Op::Match { token, next }) =
                        (branch.choice, atn.op(branch.target))
                    else {
                        return None;
                    };
                    if *shared_next.get_or_insert(next) != next {
                        return None;
                    }
                    tokens.insert(token);
                }
                Some(SetMatch { tokens, next: shared_next? })
            }
            _ => None,
        }
    }

    fn decision(&mut self, decision: &Decision) -> usize {
        let lookahead = self.ll1_lookahead(decision);
        let branches = decision.branches.len();
        let is_block = matches!(decision.branches.raw[0].choice, Choice::Alternatives { .. });
        // The choice in `(a | b)?` shares the prologue of the `?`.
        let prologue = if decision.optional.is_some() { 0 } else { SET_STATE + SYNC };
        let choosing = match lookahead {
            Some(sets) if is_block => {
                let all = sets.iter().flat_map(TokenSet::iter).collect();
                READ_NEXT_TOKEN + switch(&all) + JUMP * branches + THROW
            }
            None if is_block => ADAPTIVE_PREDICT + 16 + (4 + JUMP) * branches,
            _ if self.is_optional_block(decision) => 0,
            Some(sets) => READ_NEXT_TOKEN + set_test(&sets[0]),
            None => ADAPTIVE_PREDICT + 20,
        };
        // A loop asks again after each round.
        prologue + choosing + if decision.is_loop { prologue + ADAPTIVE_PREDICT } else { 0 }
    }

    fn is_optional_block(&self, decision: &Decision) -> bool {
        let target = decision.branches.raw[0].target;
        matches!(self.atn.op(target), Op::Decide(id) if self.atn.decision(id).optional.is_some())
            && self.set_match(target).is_none()
    }

    /// The tokens that start each branch, unless two branches share one.
    fn ll1_lookahead(&mut self, decision: &Decision) -> Option<Vec<TokenSet>> {
        let atn = self.atn;
        if decision.is_operators() || decision.branches.raw[0].choice == Choice::Leave {
            return None;
        }
        let mut taken = TokenSet::new(atn.token_count);
        let mut sets = Vec::new();
        for branch in &decision.branches {
            let mut tokens = TokenSet::new(atn.token_count);
            self.closure.add_first(atn, branch.view, &mut tokens);
            if atn.info(branch.view).is_nullable {
                tokens.union_with(&atn.routines[decision.routine].follow);
            }
            if !tokens.is_disjoint(&taken) {
                return None;
            }
            taken.union_with(&tokens);
            sets.push(tokens);
        }
        if let Some(optional) = decision.optional {
            self.ll1_lookahead(atn.decision(optional))?;
        }
        Some(sets)
    }
}

/// A match of one token among several.
struct SetMatch {
    tokens: TokenSet,
    next: StateId,
}

fn labels(rule: &Rule) -> usize {
    let mut bytes = 0;
    for alt in rule.definitions().iter().flat_map(|definition| &definition.alts) {
        let cast = if alt.label.is_some() { CAST } else { 0 };
        bytes += if alt.label.is_some() { NEW_CONTEXT } else { 0 };
        alt.walk(&mut |element| match element.label.as_deref() {
            Some(Label { is_list: true, .. }) => bytes += ADD_TO_LIST + 3 * cast,
            Some(_) => bytes += STORE_LABEL + cast,
            None => {}
        });
    }
    bytes
}

/// The instruction that pushes a number.
fn constant(number: usize) -> usize {
    match number {
        0..=5 => 1,
        6..=127 => 2,
        _ => 3,
    }
}

/// javac makes a table if the cases are dense, and a sorted list otherwise.
fn switch(tokens: &TokenSet) -> usize {
    let cases = tokens.len();
    let range = match (tokens.iter().next(), tokens.iter().last()) {
        (Some(lowest), Some(highest)) => highest.index() - lowest.index() + 1,
        _ => 0,
    };
    if range + 10 <= 5 * cases { 14 + 4 * range } else { 10 + 8 * cases }
}

/// ANTLR tests 64 neighbouring tokens at a time, or compares with each if there are only two.
fn set_test(tokens: &TokenSet) -> usize {
    let members: Vec<usize> =
        tokens.iter().filter(|&token| token != TokenType::EOF).map(TokenType::index).collect();
    let mut rest = &members[..];
    let mut bytes = 0;
    while let Some(&first) = rest.first() {
        let count = rest.partition_point(|&token| token < first + 64);
        bytes += if count <= 2 { count * (4 + CONDITIONAL_JUMP) } else { BIT_TEST };
        rest = &rest[count..];
    }
    bytes
}
