//! For each state of the parser's ATN, what the generated Java would do there besides parsing.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::generate::{ContextClass, GeneratedCode, Label, Part, RuleCode};
use crate::read::grammar::predicate::PredicateExpr;
use crate::read::grammar::{ActionId, Model, ParserRuleId, PredicateId, Rule, define_id};
use crate::run::engine::{Atn, END, Op, StateId};

define_id! {
    /// An index into [`Hooks::classes`].
    pub(super) struct ContextClassId;
}

pub(super) struct Hooks {
    pub states: IndexVec<StateId, StateHook>,
    pub rules: IndexVec<ParserRuleId, RuleHook>,
    pub classes: IndexVec<ContextClassId, ContextClass>,
    /// [`StoreLabel::name`] is an index into these.
    pub label_names: Vec<String>,
}

#[derive(Clone, Default)]
pub(super) struct StateHook {
    pub event: Option<Event>,
    /// The alternative that the state lies in, if entering that changes the context.
    pub alternative: Option<usize>,
    /// For a match or a call.
    pub labels: Vec<StoreLabel>,
}

#[derive(Clone, Copy)]
pub(super) enum Event {
    Match,
    Call {
        rule: ParserRuleId,
        arguments: Option<Part>,
    },
    /// The end of an operand or an operator of a left-recursive rule.
    Close,
    Return,
    Action(ActionId, Part),
    Predicate(PredicateId),
}

#[derive(Clone, Copy)]
pub(super) struct StoreLabel {
    pub name: usize,
    pub is_list: bool,
}

pub(super) struct RuleHook {
    pub class: ContextClassId,
    pub has_operators: bool,
    /// Whether its contexts have no arguments, return values or locals to copy.
    pub has_no_attributes: bool,
    pub alternatives: Vec<AlternativeHook>,
}

pub(super) struct AlternativeHook {
    /// That of a labelled alternative.
    pub class: Option<ContextClassId>,
    pub has_left_operand: bool,
    pub left_operand: Vec<StoreLabel>,
}

impl Hooks {
    pub fn new(model: &Model, atn: &Atn, code: &GeneratedCode) -> Hooks {
        let hooks = Hooks {
            states: index_vec![StateHook::default(); atn.ops.len()],
            rules: IndexVec::new(),
            classes: IndexVec::new(),
            label_names: Vec::new(),
        };
        let mut builder = Builder { model, atn, code, hooks, label_numbers: FxHashMap::default() };
        for (rule, code) in model.parser_rules.iter().zip(&code.rules) {
            builder.add_rule(rule, code);
        }
        for state in atn.ops.indices() {
            builder.hooks.states[state] = builder.state(state);
        }
        builder.hooks
    }
}

/// Whether a call of the rule must be followed even if no code reads contexts.
pub(super) fn has_code(rule: &RuleCode) -> bool {
    let has_parts = rule.init.is_some() || rule.after.is_some() || rule.finally.is_some();
    has_parts || !rule.actions.is_empty() || !rule.calls.is_empty()
}

struct Builder<'a> {
    model: &'a Model,
    atn: &'a Atn,
    code: &'a GeneratedCode,
    hooks: Hooks,
    label_numbers: FxHashMap<&'a str, usize>,
}

impl<'a> Builder<'a> {
    fn add_rule(&mut self, rule: &Rule, code: &'a RuleCode) {
        let mut alternatives = Vec::new();
        for (alt, code) in rule.alts.iter().zip(&code.alts) {
            alternatives.push(AlternativeHook {
                class: code.context.clone().map(|class| self.hooks.classes.push(class)),
                has_left_operand: alt.role.has_left_operand(),
                left_operand: self.labels(&code.left_operand),
            });
        }
        let has_no_attributes = rule.definitions().iter().all(|written| {
            written.arguments.is_none() && written.returns.is_none() && written.locals.is_none()
        });
        let class = self.hooks.classes.push(code.context.clone());
        let has_operators = rule.has_operators();
        self.hooks.rules.push(RuleHook { class, has_operators, has_no_attributes, alternatives });
    }

    fn labels(&mut self, labels: &'a [Label]) -> Vec<StoreLabel> {
        let mut stores = Vec::new();
        for label in labels {
            let names = &mut self.hooks.label_names;
            let name = *self.label_numbers.entry(&label.field).or_insert_with(|| {
                names.push(label.field.clone());
                names.len() - 1
            });
            stores.push(StoreLabel { name, is_list: label.is_list });
        }
        stores
    }

    fn state(&mut self, state: StateId) -> StateHook {
        // All left-recursive rules end in this one state.
        if state == END {
            return StateHook { event: Some(Event::Return), ..StateHook::default() };
        }
        let event = self.event(state);
        if !self.code.uses_contexts {
            return StateHook { event, ..StateHook::default() };
        }
        let rule = &self.code.rules[self.atn.rule_of(state)];
        let labels = match (event, rule.labels.get(&self.atn.info(state).span)) {
            (Some(Event::Match | Event::Call { .. }), Some(labels)) => self.labels(labels),
            _ => Vec::new(),
        };
        StateHook { event, alternative: self.alternative(state), labels }
    }

    fn event(&self, state: StateId) -> Option<Event> {
        let code = self.code;
        let own = &code.rules[self.atn.rule_of(state)];
        let is_followed = |rule: &RuleCode| code.uses_contexts || has_code(rule);
        match self.atn.op(state) {
            Op::Match { .. } | Op::MatchSet { .. } | Op::MatchEof { .. } => {
                code.uses_contexts.then_some(Event::Match)
            }
            // Routines beyond the rules are parts of a repaired rule, and have no context.
            Op::Call { routine, .. } if routine.index() < code.rules.len() => {
                let rule = self.atn.routines[routine].rule;
                let arguments = own.calls.get(&self.atn.info(state).span).copied();
                is_followed(&code.rules[rule]).then_some(Event::Call { rule, arguments })
            }
            Op::Close { kind, .. } if code.uses_contexts && !self.atn.kinds[kind].is_inlined => {
                Some(Event::Close)
            }
            Op::Finish { .. } if is_followed(own) => Some(Event::Return),
            Op::Action { id: Some(id), .. } => Some(Event::Action(id, *own.actions.get(&id)?)),
            Op::Predicate { id, .. } => match self.atn.predicates[id].expr {
                Some(PredicateExpr::Host(_)) => Some(Event::Predicate(id)),
                _ => None,
            },
            _ => None,
        }
    }

    fn alternative(&self, state: StateId) -> Option<usize> {
        let rule = &self.model.parser_rules[self.atn.rule_of(state)];
        if !rule.has_operators() && rule.alts.first()?.label.is_none() {
            return None;
        }
        // An empty alternative has only the state that ends it.
        if let Op::Finish { kind } = self.atn.op(state) {
            return rule.alts.iter().position(|alt| alt.label == self.atn.kinds[kind].label);
        }
        let span = self.atn.info(state).span;
        let is_operator_loop = matches!(self.atn.op(state), Op::Operators(_));
        rule.alts.iter().position(|alt| !is_operator_loop && alt.body.span.contains(span))
    }
}

impl StateHook {
    pub fn is_predicate(&self) -> bool {
        matches!(self.event, Some(Event::Predicate(_)))
    }
}
