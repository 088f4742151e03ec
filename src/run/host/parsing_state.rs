//! What the parser's side keeps between calls of Java.

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::hooks::{ContextClassId, Hooks};
use crate::java::{ClassId, FieldId, MethodId, ObjectId, Value};
use crate::read::grammar::{ParserRuleId, PredicateId};
use crate::run::engine::PredictionCache;
use crate::run::lexer::Tokens;

#[derive(Default)]
pub(super) struct ParsingState {
    pub hooks: Option<Arc<Hooks>>,
    /// None while a parse is using it.
    pub members: Option<Members>,
    /// For the parses that host code starts, which can nest.
    pub spare_caches: Vec<PredictionCache>,
    pub main: Option<MainParser>,
    /// By their Java objects, the streams that host code has parsed from.
    pub streams: FxHashMap<ObjectId, Arc<NestedStream>>,
}

impl ParsingState {
    pub fn start_input(&mut self) {
        self.main = None;
        self.streams.clear();
    }
}

/// The classes and members of the generated code, each looked up at its first use.
#[derive(Default)]
pub(super) struct Members {
    pub classes: IndexVec<ContextClassId, Option<ClassId>>,
    pub labels: FxHashMap<(ClassId, usize), Option<FieldId>>,
    pub rule_code: FxHashMap<ParserRuleId, MethodId>,
    pub predicates: FxHashMap<PredicateId, MethodId>,
}

/// The parser that runs on the input itself.
pub(super) struct MainParser {
    pub parser: ObjectId,
    pub stream: Arc<JavaStream>,
    /// Where each of those tokens starts in the input.
    pub offsets: Vec<u32>,
    /// The index of the next token.
    pub position: usize,
}

impl MainParser {
    /// Where a token starts or, if it is not one of the parser's, where the parser stands.
    pub fn offset_of(&self, token: Value) -> usize {
        let is_it = |own: &JavaToken| Some(own.object) == token.as_object();
        let tokens = &self.stream.tokens;
        let index = tokens[..=self.position].iter().rposition(is_it);
        let index = index.or_else(|| tokens.iter().position(is_it)).unwrap_or(self.position);
        self.offsets[index] as usize
    }
}

/// A token stream as a parser sees it.
pub(super) struct JavaStream {
    pub object: ObjectId,
    /// Those on its channel. The last is `EOF`.
    pub tokens: Vec<JavaToken>,
}

#[derive(Clone, Copy)]
pub(super) struct JavaToken {
    pub object: ObjectId,
    /// Among the tokens of all channels.
    pub index: i32,
}

impl JavaStream {
    /// The first of its tokens from an index among all channels on.
    pub fn position_of(&self, index: i32) -> usize {
        self.tokens.partition_point(|token| token.index < index).min(self.tokens.len() - 1)
    }
}

/// A stream that host code made, with the same tokens for the engine.
pub(super) struct NestedStream {
    pub java: Arc<JavaStream>,
    pub tokens: Tokens,
    /// The tokens' texts, one after another.
    pub text: String,
}
