//! Which of a grammar's code runs, piece by piece, and as what Java.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::attributes::{RuleTable, Scope};
use super::base_class::{self, is_runtime_class};
use super::class_plan::{ClassPlan, option_value};
use super::judge::{Judge, Surroundings, UnknownCall, Verdict, known_methods};
use super::target::{Target, skip};
use super::text::JavaText;
use super::uses::Tokens;
use super::variables::Variables;
use crate::java::Source;
use crate::read::grammar::{ActionId, Command, Model, ParserRuleId, PredicateId, Rule, Side};
use crate::read::host_code::{code_in, tokenize_inner};
use crate::read::syntax::ast::{self, Alt, Atom, Text};
use crate::run::host::report::{Piece, Skip};
use crate::source::Span;

const CONTEXT_ROOTS: [&str; 3] =
    ["ParserRuleContext", "RuleContextWithAltNum", "InterpreterRuleContext"];

pub(crate) struct Plan<'a> {
    pub(super) model: &'a Model,
    pub(super) lexer: ClassPlan<'a>,
    pub(super) parser: ClassPlan<'a>,
    /// The `contextSuperClass`, if it is at hand.
    pub(super) context_base: Option<&'a str>,
    /// Empty if the grammar has no host code.
    pub(super) rules: RuleTable<'a>,
    pub(super) pieces: Pieces,
}

/// The verdicts so far.
#[derive(Default)]
pub(super) struct Pieces {
    /// The Java of all that runs, by its span in the grammar.
    pub java: FxHashMap<Span, JavaText>,
    pub skipped: BTreeMap<Piece, Skip>,
    pub running_actions: IndexVec<ActionId, bool>,
    pub running_predicates: IndexVec<PredicateId, bool>,
    /// Whether an `@init`, `@after` or `finally` runs.
    has_rule_actions: bool,
    unknown_calls: Vec<UnknownCall>,
}

impl<'a> Plan<'a> {
    pub fn new(model: &'a Model, sources: &'a [Source]) -> Self {
        let mut plan = Plan {
            model,
            lexer: ClassPlan::empty(model, Side::Lexer),
            parser: ClassPlan::empty(model, Side::Parser),
            context_base: None,
            rules: RuleTable::default(),
            pieces: Pieces::default(),
        };
        if model.has_host_code() {
            let target = Target::of(model);
            plan.plan_classes(&target, sources);
            plan.plan_rules(&target);
        }
        plan
    }

    pub fn runs_action(&self, action: ActionId) -> bool {
        self.pieces.running_actions[action]
    }

    pub fn runs_predicate(&self, predicate: PredicateId) -> bool {
        self.pieces.running_predicates[predicate]
    }

    /// The reason why a piece does not run, unless it runs or need not.
    pub fn reason_to_skip(&self, piece: Piece) -> Option<&str> {
        self.pieces.skipped.get(&piece).map(|skip| skip.reason.as_str())
    }

    /// Empty where the code is in another language, or a part of the class is not at hand.
    pub fn unknown_calls(&self) -> &[UnknownCall] {
        &self.pieces.unknown_calls
    }

    pub fn known_methods(&self, side: Side) -> Vec<String> {
        known_methods(self.model, self.class(side))
    }

    /// The name of the `superClass`, if it is at hand.
    pub fn base_class(&self, side: Side) -> Option<&str> {
        self.class(side).base.map(option_value)
    }

    /// Whether the header, the members and the base class are all at hand, and in Java.
    pub fn has_whole_class(&self, side: Side) -> bool {
        self.class(side).gap.is_none()
    }

    /// The Java of the members, and of the base class and its ancestors.
    pub fn class_texts(&self, side: Side) -> impl Iterator<Item = &str> {
        self.class(side).texts()
    }

    /// The commands that do all that a lexer action does.
    pub fn commands_equal_to(&self, action: &Text) -> Option<Vec<Command>> {
        self.lexer.commands_equal_to(self.model, action)
    }

    pub(super) fn class(&self, side: Side) -> &ClassPlan<'a> {
        match side {
            Side::Lexer => &self.lexer,
            Side::Parser => &self.parser,
        }
    }

    /// Arguments do not count, since only other code could see them.
    pub(super) fn has_code(&self, side: Side) -> bool {
        let mut actions = self.model.actions.iter_enumerated();
        let mut predicates = self.model.predicates.iter_enumerated();
        self.class(side).acts_by_itself
            || (side == Side::Parser && self.pieces.has_rule_actions)
            || actions.any(|(id, action)| action.side == side && self.runs_action(id))
            || predicates.any(|(id, predicate)| predicate.side == side && self.runs_predicate(id))
    }

    /// Whether a context holds something that a rule's caller or its declarations put there.
    pub(super) fn has_rule_state(&self) -> bool {
        self.rules.variables.iter().any(|variables| variables.iter().next().is_some())
    }

    /// The class of a token's label.
    pub(super) fn token_class(&self) -> &str {
        self.parser.unit.root().option("TokenLabelType").map_or("Token", option_value)
    }

    fn plan_classes(&mut self, target: &Target, sources: &'a [Source]) {
        let skipped = &mut self.pieces.skipped;
        self.lexer.fill(target, sources, skipped);
        self.parser.fill(target, sources, skipped);
        // A build puts both classes into one package.
        if self.lexer.package.is_empty() {
            self.lexer.package = self.parser.package.clone();
        } else if self.parser.package.is_empty() {
            self.parser.package = self.lexer.package.clone();
        }
        let Some(option) = self.parser.unit.root().option("contextSuperClass") else { return };
        let name = option_value(option);
        if is_runtime_class(name, &CONTEXT_ROOTS[..1]) {
            return;
        }
        match target.admit().and_then(|()| base_class::follow(name, &CONTEXT_ROOTS, sources)) {
            Ok(_) => self.context_base = Some(name),
            Err(reason) => drop(skipped.insert(Piece::RuleCode(option.span), skip(reason))),
        }
    }

    fn plan_rules(&mut self, target: &Target) {
        let model = self.model;
        for (id, rule) in model.parser_rules.iter_enumerated() {
            self.rules.ids.insert(&rule.name, id);
            let variables = Variables::of(&rule.definitions()[0], target, &mut self.pieces.skipped);
            self.rules.variables.push(variables);
        }
        self.pieces.running_actions = index_vec![false; model.actions.len()];
        self.pieces.running_predicates = index_vec![false; model.predicates.len()];
        let mut unknown_calls = Vec::new();
        let mut is_all_java = true;
        for class in [&self.lexer, &self.parser] {
            let mut walk = RuleWalk {
                model,
                rules: &self.rules,
                judge: Judge::new(model, target, class),
                ids: pieces_by_span(model, class.side),
                pieces: &mut self.pieces,
            };
            walk.side(class.side);
            is_all_java &= !walk.judge.has_met_other_language;
            if class.gap.is_none() {
                unknown_calls.append(&mut walk.judge.unknown_calls);
            }
        }
        if is_all_java {
            self.pieces.unknown_calls = unknown_calls;
        }
    }
}

fn pieces_by_span(model: &Model, side: Side) -> FxHashMap<Span, Piece> {
    let actions = model.actions.iter_enumerated().filter(|(_, action)| action.side == side);
    let predicates = model.predicates.iter_enumerated().filter(|(_, it)| it.side == side);
    let actions = actions.map(|(id, action)| (action.span, Piece::Action(id)));
    actions
        .chain(predicates.map(|(id, predicate)| (predicate.span, Piece::Predicate(id))))
        .collect()
}

/// Takes each piece in the rules of one side to the judge.
struct RuleWalk<'w> {
    model: &'w Model,
    rules: &'w RuleTable<'w>,
    judge: Judge<'w>,
    ids: FxHashMap<Span, Piece>,
    pieces: &'w mut Pieces,
}

impl RuleWalk<'_> {
    fn side(&mut self, side: Side) {
        let model = self.model;
        if side == Side::Parser {
            for (id, rule) in model.parser_rules.iter_enumerated() {
                for written in rule.definitions() {
                    self.parser_rule(id, rule, written);
                }
            }
            return;
        }
        for written in model.lexer_rules.iter().flat_map(Rule::definitions) {
            written.walk(&mut |element| {
                // ANTLR never runs the actions of a fragment.
                if !(written.fragment && matches!(element.atom, Atom::Action(_))) {
                    self.element(&element.atom, Surroundings { scope: None, locals: &[] });
                }
            });
        }
    }

    fn parser_rule(&mut self, id: ParserRuleId, rule: &Rule, written: &ast::Rule) {
        let rules = self.rules;
        let locals = method_variables(written, &rules.variables[id]);
        let of_rule = Scope { rules, id, rule: written, alts: None, context: &rule.name };
        for action in &written.actions {
            let place = Surroundings { scope: Some(&of_rule), locals: &locals };
            let verdict = match action.name.text.as_str() {
                "init" | "after" | "finally" => self.judge.action(&action.code, place),
                "catch" => Verdict::Skipped("msll does not run `catch` clauses".to_owned()),
                _ => continue,
            };
            self.pieces.has_rule_actions |= matches!(verdict, Verdict::Runs(_));
            self.record(Piece::RuleCode(action.code.span), &action.code, verdict);
        }
        for alt in &written.alts {
            let context = alt.label.as_ref().map_or(&rule.name, |label| &label.text);
            let scope = Scope { alts: Some(visible_alts(rule, written, alt)), context, ..of_rule };
            let place = Surroundings { scope: Some(&scope), locals: &locals };
            alt.walk(&mut |element| self.element(&element.atom, place));
        }
    }

    fn element(&mut self, atom: &Atom, place: Surroundings) {
        match atom {
            Atom::Action(code) | Atom::Predicate(code) => {
                // A look-around of msll's own export has no id.
                let Some(&piece) = self.ids.get(&code.span) else { return };
                let verdict = match piece {
                    Piece::Predicate(id) => {
                        self.judge.predicate(&self.model.predicates[id], code, place)
                    }
                    _ => self.judge.action(code, place),
                };
                self.record(piece, code, verdict);
            }
            Atom::Rule(callee, Some(arguments)) => {
                let callee = self.rules.ids.get(callee.text.as_str());
                // Where the callee's parameters are skipped, that has been recorded.
                if callee.is_some_and(|&id| !self.rules.variables[id].arguments.is_empty()) {
                    let verdict = self.judge.arguments(arguments, place);
                    self.record(Piece::RuleCode(arguments.span), arguments, verdict);
                }
            }
            _ => {}
        }
    }

    fn record(&mut self, piece: Piece, code: &Text, verdict: Verdict) {
        match verdict {
            Verdict::Runs(text) => {
                self.pieces.java.insert(code.span, text);
                match piece {
                    Piece::Action(id) => self.pieces.running_actions[id] = true,
                    Piece::Predicate(id) => self.pieces.running_predicates[id] = true,
                    _ => {}
                }
            }
            Verdict::Skipped(reason) => drop(self.pieces.skipped.insert(piece, skip(reason))),
            Verdict::Needless => {}
        }
    }
}

/// The alternatives whose elements the code in `alt` can name. ANTLR's rewrite of a left-recursive
/// rule merges them all into one.
pub(super) fn visible_alts<'a>(rule: &Rule, written: &'a ast::Rule, alt: &'a Alt) -> &'a [Alt] {
    if rule.has_operators() { &written.alts } else { std::slice::from_ref(alt) }
}

/// The parameters of a rule's method, and whatever its code may declare.
fn method_variables<'a>(rule: &'a ast::Rule, variables: &'a Variables) -> Vec<&'a str> {
    let mut names: Vec<&str> = variables.arguments.iter().map(|it| it.name.as_str()).collect();
    let named = rule.actions.iter().map(|action| &action.code);
    for code in named.chain(code_in(&rule.alts)) {
        names.extend(Tokens(&tokenize_inner(code)).declared_names());
    }
    names
}
