//! Builds a [`Atn`] from a model's parser rules.
//!
//! Each expression is compiled in front of its continuation, so there are no jumps.
//! A left-recursive rule becomes an operand followed by a loop over its operators.

use fixedbitset::FixedBitSet;

use super::atn::{
    ACCEPT, Atn, Branch, Choice, Decision, END, NodeKind, Op, Routine, StateId, StateInfo,
};
use crate::read::grammar::predicate::{Assumptions, PredicateExpr};
use crate::read::grammar::{
    Alternative, EOF, Expr, ExprKind, Model, Predicate, Role, Rule, RuleId, Side, SymbolSet,
};
use crate::read::syntax::ast::Times;
use crate::source::Span;

impl Atn {
    /// The rules must have no left recursion but their operators, and no loop that can match
    /// nothing.
    pub fn new(model: &Model, rules: &[Rule], assumptions: &Assumptions) -> Atn {
        Atn::compile(model, rules, assumptions, Detail::Joined)
    }

    /// The same, but every alternative has its own branch.
    pub fn with_all_branches(model: &Model, rules: &[Rule], assumptions: &Assumptions) -> Atn {
        Atn::compile(model, rules, assumptions, Detail::Apart { blocked: &[] })
    }

    /// For analysis: every alternative has its own branch, and every predicate and action its own
    /// view. The `blocked` predicates match nothing; the states are numbered alike whichever
    /// those are.
    pub fn in_detail(model: &Model, rules: &[Rule], blocked: &[usize]) -> Atn {
        let all_tested = Assumptions {
            given: vec![(String::new(), PredicateExpr::Constant(false))],
            ..Assumptions::all_true()
        };
        Atn::compile(model, rules, &all_tested, Detail::Apart { blocked })
    }

    fn compile(model: &Model, rules: &[Rule], assumptions: &Assumptions, detail: Detail) -> Atn {
        let tests: Vec<_> =
            model.predicates.iter().map(|predicate| assumptions.test(predicate)).collect();
        let can_fail = |(test, predicate): (&Option<PredicateExpr>, &Predicate)| {
            predicate.side == Side::Parser
                && !matches!(test, None | Some(PredicateExpr::Constant(true)))
        };
        let atn = Atn {
            has_tests: tests.iter().zip(&model.predicates).any(can_fail),
            tests,
            is_context_dependent: model
                .predicates
                .iter()
                .map(Predicate::is_context_dependent)
                .collect(),
            routines: vec![Routine::default(); rules.len()],
            owners: (0..rules.len()).collect(),
            implies_eof: model.is_dialect,
            token_count: model.vocabulary.len(),
            ..Atn::default()
        };
        let mut compiler = Compiler { atn, routine: 0, detail };
        let reserved = [Op::Return, Op::Accept].map(|op| compiler.add(op, Span::default()));
        debug_assert_eq!(reserved, [END, ACCEPT]);
        for (id, rule) in rules.iter().enumerate() {
            compiler.routine = id;
            compiler.atn.routines[id].entry = compiler.rule(rule);
        }
        compiler.atn.link();
        compiler.atn
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Detail<'a> {
    Joined,
    Apart { blocked: &'a [usize] },
}

impl Detail<'_> {
    fn blocks(self, predicate: usize) -> bool {
        matches!(self, Detail::Apart { blocked } if blocked.contains(&predicate))
    }
}

struct Compiler<'a> {
    atn: Atn,
    routine: usize,
    detail: Detail<'a>,
}

/// An alternative's number from 1, its body, and the state after it.
type Arm<'a> = (u32, &'a Expr, StateId);

impl Compiler<'_> {
    fn owner(&self) -> RuleId {
        self.atn.owners[self.routine]
    }

    fn add(&mut self, op: Op, span: Span) -> StateId {
        let (atn, id) = (&self.atn, self.atn.ops.len() as StateId);
        let view = match op {
            Op::Finish { .. } | Op::Return => END,
            Op::Close { next, .. } => atn.view(next),
            Op::Predicate { next, .. } | Op::Action { next } if !atn.has_tests => atn.view(next),
            _ => id,
        };
        self.atn.ops.push(op);
        self.atn.states.push(StateInfo {
            routine: self.routine as u32,
            span,
            view,
            is_nullable: false,
            ends_at_eof: false,
        });
        id
    }

    fn add_decision(&mut self, branches: Vec<Branch>, span: Span) -> u32 {
        self.atn.decisions.push(Decision {
            rule: self.owner(),
            routine: self.routine as u32,
            span,
            branches,
            is_loop: false,
            optional: None,
        });
        self.atn.decisions.len() as u32 - 1
    }

    /// A state that chooses among `branches`, or the only one.
    fn decide(&mut self, branches: Vec<Branch>, span: Span) -> StateId {
        match branches[..] {
            [only] => only.target,
            _ => {
                let decision = self.add_decision(branches, span);
                self.add(Op::Decide(decision), span)
            }
        }
    }

    fn branch(&self, target: StateId, span: Span, choice: Choice) -> Branch {
        Branch { target, view: self.atn.view(target), span, choice }
    }

    fn kind(&mut self, label: Option<&String>, is_group: bool) -> u32 {
        self.add_kind(NodeKind {
            rule: self.owner(),
            label: label.cloned(),
            is_group,
            is_inlined: false,
        })
    }

    fn add_kind(&mut self, kind: NodeKind) -> u32 {
        self.atn.kinds.push(kind);
        self.atn.kinds.len() as u32 - 1
    }

    fn rule(&mut self, rule: &Rule) -> StateId {
        if rule.has_operators() {
            return self.operator_rule(rule);
        }
        let mut finish = |label| {
            let kind = self.kind(label, false);
            self.add(Op::Finish { kind }, rule.span)
        };
        let unlabelled = finish(None);
        let numbered = (1..).zip(&rule.alts);
        let arms: Vec<Arm> = numbered
            .map(|(number, alt)| {
                (
                    number,
                    &alt.body,
                    alt.label.as_ref().map_or(unlabelled, |label| finish(Some(label))),
                )
            })
            .collect();
        self.choice(&arms, rule.span)
    }

    fn operator_rule(&mut self, rule: &Rule) -> StateId {
        let again = self.add(Op::Operators(0), rule.span);
        let (mut operands, mut operators) = (Vec::new(), Vec::new());
        for (index, alt) in rule.alts.iter().enumerate() {
            let (precedence, number) = ((rule.alts.len() - index) as u32, index as u32 + 1);
            let mut target = self.operator_alt(alt, precedence, again);
            // ANTLR's rewrite puts an empty action first, which hides that operand's predicates.
            if operands.is_empty()
                && alt.label.is_none()
                && !alt.role.has_left_operand()
                && self.atn.has_tests
            {
                target = self.add(Op::Action { next: target }, alt.body.span.before());
            }
            let branch = self.branch(
                target,
                alt.body.span,
                Choice::Alternatives { first: number, last: number },
            );
            match alt.role {
                Role::Plain | Role::Prefix { .. } => operands.push(branch),
                Role::Binary { .. } | Role::Suffix => {
                    operators.push((alt.role == Role::Suffix, precedence, branch))
                }
            }
        }
        // ANTLR tries the binary operators before the suffixes.
        operators.sort_by_key(|&(is_suffix, ..)| is_suffix);
        let stop = self.branch(END, rule.span, Choice::Stop);
        let mut levels = Vec::new();
        for level in 0..=rule.alts.len() as u32 + 1 {
            let with_stop = |binds: bool, stop| {
                let branches = operators.iter().filter(|operator| (operator.1 >= level) == binds);
                branches.map(|operator| operator.2).chain([stop]).collect()
            };
            // After stopping, a caller of the same rule can still take a looser operator.
            let view = self.decide(with_stop(false, stop), rule.span);
            levels.push(with_stop(true, Branch { view, ..stop }));
        }
        self.atn.ops[again as usize] = Op::Operators(self.atn.decisions.len() as u32);
        let span = operators.iter().map(|operator| operator.2.span).min().unwrap_or(rule.span);
        levels.into_iter().for_each(|branches| _ = self.add_decision(branches, span));
        self.decide(operands, rule.span)
    }

    /// An alternative without its left operand, leading back to the operator loop.
    fn operator_alt(&mut self, alt: &Alternative, precedence: u32, again: StateId) -> StateId {
        let kind = self.kind(alt.label.as_ref(), false);
        let mut next = self.add(Op::Close { kind, next: again }, alt.body.span);
        let operand = match alt.role {
            Role::Binary { operand, right_associative } => {
                Some((operand, precedence + u32::from(!right_associative)))
            }
            Role::Prefix { operand } => Some((operand, precedence)),
            Role::Plain | Role::Suffix => None,
        };
        let parts =
            alt.body.children().iter().enumerate().skip(usize::from(alt.role.has_left_operand()));
        for (index, part) in parts.rev() {
            next = match operand {
                // The operand ends with this same loop, so returning to it allows nothing new.
                Some((at, precedence)) if at == index => self.add(
                    Op::Call {
                        rule: self.routine as u32,
                        entry: END,
                        next,
                        resume: END,
                        precedence,
                    },
                    part.span,
                ),
                _ => self.compile(part, next),
            };
        }
        next
    }

    /// Neighbouring alternatives that are single, different tokens become one set.
    fn choice(&mut self, arms: &[Arm], span: Span) -> StateId {
        let (mut branches, mut rest) = (Vec::new(), arms);
        while let [(first, body, next), ..] = *rest {
            let mut tokens = FixedBitSet::new();
            let mut joins = |&&(_, other, other_next): &&Arm| {
                other_next == next
                    && other
                        .as_symbols()
                        .is_some_and(|set| insert_new(&mut tokens, set, self.atn.token_count))
            };
            let can_join = self.detail == Detail::Joined
                && rest.get(1).is_some_and(|second| second.1.as_symbols().is_some());
            let count =
                if can_join { rest.iter().take_while(&mut joins).count().max(1) } else { 1 };
            let (last, last_body, _) = rest[count - 1];
            let span = body.span.to(last_body.span);
            let target = if count > 1 {
                self.match_set(tokens, next, span)
            } else {
                self.compile(body, next)
            };
            branches.push(self.branch(target, span, Choice::Alternatives { first, last }));
            rest = &rest[count..];
        }
        self.decide(branches, span)
    }

    fn match_set(&mut self, tokens: FixedBitSet, next: StateId, span: Span) -> StateId {
        self.atn.sets.push(tokens);
        self.add(Op::MatchSet { set: self.atn.sets.len() as u32 - 1, next }, span)
    }

    fn call(&mut self, routine: usize, next: StateId, span: Span) -> StateId {
        self.add(
            Op::Call {
                rule: routine as u32,
                entry: END,
                next,
                resume: self.atn.view(next),
                precedence: 0,
            },
            span,
        )
    }

    /// The state from which `expr` is matched before going on to `next`.
    fn compile(&mut self, expr: &Expr, next: StateId) -> StateId {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Symbols(set) => match set.single() {
                Some(EOF) => self.add(Op::MatchEof { next }, span),
                Some(token) => self.add(Op::Match { token, next }, span),
                None => {
                    let mut tokens = FixedBitSet::with_capacity(self.atn.token_count);
                    insert_new(&mut tokens, set, self.atn.token_count);
                    self.match_set(tokens, next, span)
                }
            },
            ExprKind::Eof => self.add(Op::MatchEof { next }, span),
            ExprKind::Call(rule) => self.call(*rule, next, span),
            ExprKind::Choice(alts) => {
                let arms: Vec<Arm> =
                    (1..).zip(alts).map(|(number, alt)| (number, alt, next)).collect();
                self.choice(&arms, span)
            }
            ExprKind::Repeat(body, suffix) => {
                let decision = self.add_decision(Vec::new(), span);
                let state = self.add(Op::Decide(decision), span);
                let entry =
                    self.compile(body, if suffix.times == Times::Optional { next } else { state });
                self.atn.decisions[decision as usize].is_loop = suffix.times != Times::Optional;
                if suffix.times == Times::Optional
                    && matches!(&body.kind, ExprKind::Choice(alts) if alts.len() > 1)
                    && let Op::Decide(block) = self.atn.op(entry)
                {
                    self.atn.decisions[block as usize].optional = Some(decision);
                }
                let (enter, leave) = (
                    self.branch(entry, body.span, Choice::Enter),
                    self.branch(next, span, Choice::Leave),
                );
                self.atn.decisions[decision as usize].branches =
                    if suffix.greedy { vec![enter, leave] } else { vec![leave, enter] };
                if suffix.times == Times::AtLeastOnce { entry } else { state }
            }
            ExprKind::Predicate(id) if self.detail.blocks(*id) => {
                self.match_set(FixedBitSet::new(), next, span)
            }
            ExprKind::Predicate(id) => self.add(Op::Predicate { id: *id as u32, next }, span),
            ExprKind::Action => self.add(Op::Action { next }, span),
            ExprKind::Labelled(labelled) => {
                self.inner_routine(&labelled.1, Some(&labelled.0), next)
            }
            ExprKind::Frame(body) => self.inner_routine(body, None, next),
            ExprKind::Close(node) => {
                let kind = self.add_kind(NodeKind {
                    rule: node.0,
                    label: node.1.clone(),
                    is_group: false,
                    is_inlined: true,
                });
                self.add(Op::Close { kind, next }, span)
            }
            _ => expr.children().iter().rev().fold(next, |next, part| self.compile(part, next)),
        }
    }

    /// Calls `body` in a frame of its own. A label gives it a node.
    fn inner_routine(&mut self, body: &Expr, label: Option<&String>, next: StateId) -> StateId {
        let (outer, routine) = (self.routine, self.atn.routines.len());
        self.atn.routines.push(Routine::default());
        self.atn.owners.push(self.owner());
        self.routine = routine;
        let kind = label.map(|label| self.kind(Some(label), true));
        let finish = kind.map_or(END, |kind| self.add(Op::Finish { kind }, body.span));
        self.atn.routines[routine].entry = self.compile(body, finish);
        self.routine = outer;
        self.call(routine, next, body.span)
    }
}

/// Adds `set` to `tokens`, unless they overlap.
fn insert_new(tokens: &mut FixedBitSet, set: &SymbolSet, token_count: usize) -> bool {
    tokens.grow(token_count);
    let ranges = || set.ranges().iter().map(|&(first, last)| first as usize..last as usize + 1);
    let is_new = !ranges().any(|range| tokens.contains_any_in_range(range));
    if is_new {
        ranges().for_each(|range| tokens.insert_range(range));
    }
    is_new
}
