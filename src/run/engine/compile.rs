//! Builds an [`Atn`] from a model's parser rules.
//!
//! Each expression is compiled in front of its continuation, so there are no jumps.
//! A left-recursive rule becomes an operand followed by a loop over its operators.

use index_vec::{IndexVec, index_vec};

use super::atn::{
    ACCEPT, Atn, Branch, Choice, Decision, END, NodeKind, Op, PredicateInfo, Routine, StateInfo,
};
use super::ids::{BranchId, DecisionId, RoutineId, StateId};
use crate::read::analysis::Graph;
use crate::read::grammar::predicate::{Assumption, Assumptions, PredicateExpr};
use crate::read::grammar::{
    Alternative, Expr, ExprKind, Model, ParserRuleId, PredicateId, Role, Rule, Rules, Side,
    TokenSet, TokenType,
};
use crate::read::syntax::ast::{Suffix, Times};
use crate::source::Span;

type Branches = IndexVec<BranchId, Branch>;

impl Atn {
    /// The rules must have no left recursion but their operators, and no loop that can match
    /// nothing.
    pub fn new(model: &Model, rules: &Rules<ParserRuleId>, assumptions: &Assumptions) -> Atn {
        Atn::compile(model, rules, assumptions, Detail::Joined)
    }

    /// The same, but every alternative has its own branch.
    pub fn with_all_branches(
        model: &Model,
        rules: &Rules<ParserRuleId>,
        assumptions: &Assumptions,
    ) -> Atn {
        Atn::compile(model, rules, assumptions, Detail::Apart { blocked: &[] })
    }

    /// For analysis: every alternative has its own branch, and every predicate and action its own
    /// view. The `blocked` predicates match nothing; the states are numbered alike whichever
    /// those are.
    pub fn in_detail(model: &Model, rules: &Rules<ParserRuleId>, blocked: &[PredicateId]) -> Atn {
        // Every predicate's code contains the empty text.
        let all_false = Assumption { text: String::new(), meaning: PredicateExpr::Constant(false) };
        let assumptions = Assumptions { given: vec![all_false], ..Assumptions::all_true() };
        Atn::compile(model, rules, &assumptions, Detail::Apart { blocked })
    }

    fn compile(
        model: &Model,
        rules: &Rules<ParserRuleId>,
        assumptions: &Assumptions,
        detail: Detail,
    ) -> Atn {
        let mut atn = Atn {
            ops: IndexVec::new(),
            states: IndexVec::new(),
            routines: IndexVec::new(),
            calls: Graph::unconnected(0),
            decisions: IndexVec::new(),
            sets: IndexVec::new(),
            kinds: IndexVec::new(),
            predicates: IndexVec::new(),
            has_predicates: false,
            implies_eof: model.conventions.start_implies_eof,
            token_count: model.vocabulary.unknown().index() + 1,
        };
        for predicate in &model.predicates {
            let expr = assumptions.meaning_of(predicate);
            let can_fail = !matches!(expr, None | Some(PredicateExpr::Constant(true)));
            atn.has_predicates |= can_fail && predicate.side == Side::Parser;
            let is_context_dependent = predicate.is_context_dependent();
            atn.predicates.push(PredicateInfo { expr, is_context_dependent });
        }

        let mut compiler = Compiler { atn, routine: RoutineId::new(0), detail };
        let reserved = [Op::Return, Op::Accept].map(|op| compiler.add(op, Span::default()));
        debug_assert_eq!(reserved, [END, ACCEPT]);
        for id in rules.indices() {
            compiler.add_routine(id);
        }
        for (id, rule) in rules.iter_enumerated() {
            let routine = RoutineId::from(id);
            compiler.routine = routine;
            compiler.atn.routines[routine].entry = compiler.rule(rule);
        }
        compiler.atn.link();
        compiler.atn
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Detail<'a> {
    /// Neighbouring alternatives that are single, different tokens become one set.
    Joined,
    Apart {
        blocked: &'a [PredicateId],
    },
}

impl Detail<'_> {
    fn blocks(self, predicate: PredicateId) -> bool {
        matches!(self, Detail::Apart { blocked } if blocked.contains(&predicate))
    }
}

/// An alternative of a rule or a group, with its continuation.
#[derive(Clone, Copy)]
struct Arm<'a> {
    /// Counted from 1.
    number: u32,
    body: &'a Expr,
    next: StateId,
}

/// Some leading alternatives that can share a branch, and the tokens that they match.
struct JoinedArms {
    count: usize,
    tokens: TokenSet,
}

/// An alternative of a left-recursive rule that has a left operand.
struct Operator {
    branch: Branch,
    precedence: u32,
    is_suffix: bool,
}

struct Compiler<'a> {
    atn: Atn,
    /// The routine to which new states belong.
    routine: RoutineId,
    detail: Detail<'a>,
}

impl Compiler<'_> {
    fn rule(&mut self, rule: &Rule) -> StateId {
        if rule.has_operators() {
            return self.operator_rule(rule);
        }
        let unlabelled = self.finish(None, rule.span);
        let mut arms = Vec::new();
        for (number, alt) in (1..).zip(&rule.alts) {
            let next = match &alt.label {
                Some(label) => self.finish(Some(label), rule.span),
                None => unlabelled,
            };
            arms.push(Arm { number, body: &alt.body, next });
        }
        self.choice(&arms, rule.span)
    }

    fn operator_rule(&mut self, rule: &Rule) -> StateId {
        // The loop's decisions need the operators, which lead back to it, so they are put in later.
        let operator_loop = self.add(Op::Operators(DecisionId::new(0)), rule.span);
        let highest_precedence = rule.alts.len() as u32;
        let mut operands = Branches::new();
        let mut operators = Vec::new();
        for (number, alt) in (1..).zip(&rule.alts) {
            let precedence = highest_precedence + 1 - number;
            let mut target = self.operator_alt(alt, precedence, operator_loop);
            let is_operand = !alt.role.has_left_operand();
            // ANTLR's rewrite puts an empty action first, which hides that operand's predicates.
            if is_operand && operands.is_empty() && alt.label.is_none() && self.atn.has_predicates {
                target = self.add(Op::Action { id: None, next: target }, alt.body.span.before());
            }
            let choice = Choice::Alternatives { first: number, last: number };
            let branch = self.branch(target, alt.body.span, choice);
            if is_operand {
                operands.push(branch);
            } else {
                let is_suffix = alt.role == Role::Suffix;
                operators.push(Operator { branch, precedence, is_suffix });
            }
        }
        // ANTLR tries the binary operators before the suffixes.
        operators.sort_by_key(|operator| operator.is_suffix);
        let first = self.operator_decisions(&operators, highest_precedence, rule.span);
        self.atn.ops[operator_loop] = Op::Operators(first);
        self.decide(operands, rule.span)
    }

    /// Adds, in a row, a decision for each precedence that a call can have, and gives the first.
    fn operator_decisions(
        &mut self,
        operators: &[Operator],
        highest_precedence: u32,
        rule_span: Span,
    ) -> DecisionId {
        let stop = self.branch(END, rule_span, Choice::Stop);
        let mut levels = Vec::new();
        for level in 0..=highest_precedence + 1 {
            let mut allowed = Branches::new();
            let mut looser = Branches::new();
            for operator in operators {
                if operator.precedence >= level {
                    allowed.push(operator.branch);
                } else {
                    looser.push(operator.branch);
                }
            }
            // After stopping, a caller of the same rule can still take a looser operator.
            looser.push(stop);
            let view = self.decide(looser, rule_span);
            allowed.push(Branch { view, ..stop });
            levels.push(allowed);
        }
        let span = operators.iter().map(|operator| operator.branch.span).min().unwrap_or(rule_span);
        let first = self.atn.decisions.next_idx();
        for branches in levels {
            self.add_decision(branches, span);
        }
        first
    }

    /// An alternative without its left operand, leading back to the operator loop.
    fn operator_alt(
        &mut self,
        alt: &Alternative,
        precedence: u32,
        operator_loop: StateId,
    ) -> StateId {
        let kind = self.atn.kinds.push(self.rule_node(alt.label.as_deref()));
        let mut next = self.add(Op::Close { kind, next: operator_loop }, alt.body.span);
        let right_operand = match alt.role {
            Role::Binary { operand, .. } | Role::Prefix { operand } => Some(operand),
            Role::Plain | Role::Suffix => None,
        };
        let is_left_associative = matches!(alt.role, Role::Binary { right_associative: false, .. });
        let precedence = precedence + u32::from(is_left_associative);
        let skipped = usize::from(alt.role.has_left_operand());
        for (index, part) in alt.body.children().iter().enumerate().skip(skipped).rev() {
            next = if right_operand == Some(index) {
                // The operand ends with this same loop, so returning to it allows nothing new.
                let routine = self.routine;
                self.add(Op::Call { routine, entry: END, next, resume: END, precedence }, part.span)
            } else {
                self.expr(part, next)
            };
        }
        next
    }

    /// The state from which `expr` is matched before going on to `next`.
    fn expr(&mut self, expr: &Expr, next: StateId) -> StateId {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Symbols(set) => match set.single_token() {
                Some(TokenType::EOF) => self.add(Op::MatchEof { next }, span),
                Some(token) => self.add(Op::Match { token, next }, span),
                None => {
                    let mut tokens = TokenSet::new(self.atn.token_count);
                    tokens.insert_symbols(set);
                    self.match_set(tokens, next, span)
                }
            },
            ExprKind::Eof => self.add(Op::MatchEof { next }, span),
            ExprKind::Call(rule) => self.call(rule.in_parser().into(), next, span),
            ExprKind::Choice(alts) => {
                let arms: Vec<Arm> =
                    (1..).zip(alts).map(|(number, body)| Arm { number, body, next }).collect();
                self.choice(&arms, span)
            }
            ExprKind::Repeat(body, suffix) => self.repeat(body, *suffix, next, span),
            ExprKind::Predicate(id) if self.detail.blocks(*id) => {
                self.match_set(TokenSet::default(), next, span)
            }
            ExprKind::Predicate(id) => self.add(Op::Predicate { id: *id, next }, span),
            ExprKind::Action(id) => self.add(Op::Action { id: Some(*id), next }, span),
            ExprKind::Labelled(labelled) => {
                self.inner_routine(&labelled.body, Some(&labelled.label), next)
            }
            ExprKind::Frame(body) => self.inner_routine(body, None, next),
            ExprKind::Close(node) => {
                let kind = self.atn.kinds.push(NodeKind {
                    rule: node.rule.in_parser(),
                    label: node.label.clone(),
                    is_group: false,
                    is_inlined: true,
                });
                self.add(Op::Close { kind, next }, span)
            }
            _ => expr.children().iter().rev().fold(next, |next, part| self.expr(part, next)),
        }
    }

    fn choice(&mut self, mut arms: &[Arm], span: Span) -> StateId {
        let mut branches = Branches::new();
        while let Some(first) = arms.first() {
            let joined = self.join(arms);
            let count = joined.as_ref().map_or(1, |joined| joined.count);
            let last = arms[count - 1];
            let span = first.body.span.to(last.body.span);
            let target = match joined {
                Some(joined) => self.match_set(joined.tokens, first.next, span),
                None => self.expr(first.body, first.next),
            };
            let choice = Choice::Alternatives { first: first.number, last: last.number };
            branches.push(self.branch(target, span, choice));
            arms = &arms[count..];
        }
        self.decide(branches, span)
    }

    /// The leading arms that are single, different tokens with one continuation, if there are
    /// several.
    fn join(&self, arms: &[Arm]) -> Option<JoinedArms> {
        if self.detail != Detail::Joined || arms.get(1)?.body.as_symbols().is_none() {
            return None;
        }
        let mut tokens = TokenSet::new(self.atn.token_count);
        let mut count = 0;
        for arm in arms {
            let Some(set) = arm.body.as_symbols() else { break };
            if arm.next != arms[0].next || set.tokens().any(|token| tokens.contains(token)) {
                break;
            }
            tokens.insert_symbols(set);
            count += 1;
        }
        (count > 1).then_some(JoinedArms { count, tokens })
    }

    fn repeat(&mut self, body: &Expr, suffix: Suffix, next: StateId, span: Span) -> StateId {
        let is_loop = suffix.times != Times::Optional;
        let id = self.add_decision(Branches::new(), span);
        let state = self.add(Op::Decide(id), span);
        let entry = self.expr(body, if is_loop { state } else { next });
        if !is_loop
            && matches!(&body.kind, ExprKind::Choice(alts) if alts.len() > 1)
            && let Op::Decide(block) = self.atn.op(entry)
        {
            self.atn.decisions[block].optional = Some(id);
        }
        let enter = self.branch(entry, body.span, Choice::Enter);
        let leave = self.branch(next, span, Choice::Leave);
        let decision = &mut self.atn.decisions[id];
        decision.is_loop = is_loop;
        decision.branches =
            if suffix.greedy { index_vec![enter, leave] } else { index_vec![leave, enter] };
        if suffix.times == Times::AtLeastOnce { entry } else { state }
    }

    /// Calls `body` in a frame of its own. A label gives it a node.
    fn inner_routine(&mut self, body: &Expr, label: Option<&str>, next: StateId) -> StateId {
        let outer = self.routine;
        let inner = self.add_routine(self.current_rule());
        self.routine = inner;
        let end = if label.is_some() {
            let kind = self.atn.kinds.push(NodeKind { is_group: true, ..self.rule_node(label) });
            self.add(Op::Finish { kind }, body.span)
        } else {
            END
        };
        self.atn.routines[inner].entry = self.expr(body, end);
        self.routine = outer;
        self.call(inner, next, body.span)
    }

    /// The callee's entry is filled in by linking.
    fn call(&mut self, routine: RoutineId, next: StateId, span: Span) -> StateId {
        let resume = self.atn.view(next);
        self.add(Op::Call { routine, entry: END, next, resume, precedence: 0 }, span)
    }

    fn match_set(&mut self, tokens: TokenSet, next: StateId, span: Span) -> StateId {
        let set = self.atn.sets.push(tokens);
        self.add(Op::MatchSet { set, next }, span)
    }

    /// The state that ends the current rule with a node.
    fn finish(&mut self, label: Option<&str>, span: Span) -> StateId {
        let kind = self.atn.kinds.push(self.rule_node(label));
        self.add(Op::Finish { kind }, span)
    }

    /// A state that chooses among `branches`, or the target of the only one.
    fn decide(&mut self, branches: Branches, span: Span) -> StateId {
        if let [only] = branches.as_raw_slice() {
            return only.target;
        }
        let decision = self.add_decision(branches, span);
        self.add(Op::Decide(decision), span)
    }

    fn add(&mut self, op: Op, span: Span) -> StateId {
        let atn = &mut self.atn;
        let state = atn.ops.push(op);
        let view = match op {
            Op::Finish { .. } | Op::Return => END,
            Op::Close { next, .. } => atn.view(next),
            Op::Predicate { next, .. } | Op::Action { next, .. } if !atn.has_predicates => {
                atn.view(next)
            }
            _ => state,
        };
        let routine = self.routine;
        atn.states.push(StateInfo { routine, span, view, is_nullable: false, ends_at_eof: false });
        state
    }

    fn add_decision(&mut self, branches: Branches, span: Span) -> DecisionId {
        self.atn.decisions.push(Decision {
            rule: self.current_rule(),
            routine: self.routine,
            span,
            branches,
            is_loop: false,
            optional: None,
        })
    }

    fn add_routine(&mut self, rule: ParserRuleId) -> RoutineId {
        self.atn.routines.push(Routine {
            rule,
            entry: END,
            first: TokenSet::default(),
            follow: TokenSet::default(),
            states: Vec::new(),
            call_sites: Vec::new(),
        })
    }

    fn current_rule(&self) -> ParserRuleId {
        self.atn.routines[self.routine].rule
    }

    fn rule_node(&self, label: Option<&str>) -> NodeKind {
        let label = label.map(str::to_owned);
        NodeKind { rule: self.current_rule(), label, is_group: false, is_inlined: false }
    }

    fn branch(&self, target: StateId, span: Span, choice: Choice) -> Branch {
        Branch { target, view: self.atn.view(target), span, choice }
    }
}
