//! What the generator hands to the code that runs a grammar.

use std::collections::BTreeMap;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::names::simple_name;
use super::text::{JavaText, SpanMap};
use crate::read::grammar::{ActionId, ParserRuleId, PredicateId};
use crate::run::host::report::{Piece, Skip};
use crate::source::Span;

#[derive(Debug, Default)]
pub(crate) struct GeneratedCode {
    pub lexer: Recognizer,
    /// None for a grammar without parser rules.
    pub parser: Option<Recognizer>,
    /// Empty if neither side has code.
    pub rules: IndexVec<ParserRuleId, RuleCode>,
    pub skipped: BTreeMap<Piece, Skip>,
    /// Whether code may look at a rule's context.
    pub uses_contexts: bool,
    pub(super) running_actions: IndexVec<ActionId, bool>,
    pub(super) running_predicates: IndexVec<PredicateId, bool>,
}

impl GeneratedCode {
    pub fn runs_action(&self, action: ActionId) -> bool {
        self.running_actions.get(action) == Some(&true)
    }

    pub fn runs_predicate(&self, predicate: PredicateId) -> bool {
        self.running_predicates.get(predicate) == Some(&true)
    }

    pub fn has_code(&self) -> bool {
        self.lexer.has_code || self.parser.as_ref().is_some_and(|parser| parser.has_code)
    }
}

/// The class of the lexer or the parser.
#[derive(Debug, Default)]
pub(crate) struct Recognizer {
    /// With its package.
    pub class: String,
    /// Empty if neither side has code.
    pub text: String,
    /// Whether anything in it could differ from what msll does by itself.
    pub has_code: bool,
    pub(super) spans: SpanMap,
}

impl Recognizer {
    pub(super) fn set_text(&mut self, java: JavaText) {
        self.text = java.text;
        self.spans = java.spans;
    }

    /// The place in the grammar from which the text at `offset` comes.
    pub fn span_at(&self, offset: usize) -> Option<Span> {
        self.spans.span_at(&self.text, offset)
    }
}

#[derive(Debug, Default)]
pub(crate) struct RuleCode {
    pub context: ContextClass,
    /// One for each of the rule's alternatives.
    pub alts: Vec<AltCode>,
    /// `@init`, and the variables for bare argument names.
    pub init: Option<Part>,
    pub after: Option<Part>,
    pub finally: Option<Part>,
    pub actions: FxHashMap<ActionId, Part>,
    /// By the span of a call that has arguments. The part puts the callee's context in `$callee`.
    pub calls: FxHashMap<Span, Part>,
    /// By the span of a token, a set's member or a call.
    pub labels: FxHashMap<Span, Vec<Label>>,
}

#[derive(Debug, Default)]
pub(crate) struct AltCode {
    /// For `# Label`.
    pub context: Option<ContextClass>,
    /// These get the previous context of a left-recursive rule.
    pub left_operand: Vec<Label>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ContextClass {
    /// With its package and the parser's class.
    pub name: String,
    /// Its constructor leaves all of its own fields at their defaults, and runs no host code.
    pub is_plain: bool,
}

impl ContextClass {
    /// How the methods for a rule's code receive its context.
    pub(super) fn parameter(&self) -> String {
        format!("{} _localctx", simple_name(&self.name))
    }
}

/// A field of a context that holds what an element matched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub field: String,
    pub is_list: bool,
}

/// One case of a rule's `$code` method.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub number: i32,
    pub span: Span,
}
