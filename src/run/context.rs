//! One lexed input beside its grammar, and the words for their parts.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::Compiled;
use crate::read::grammar::{EOF, Model, RuleId};
use crate::run::engine::{Atn, Branch, Choice, Input, Interpreter};
use crate::run::lexer::{Token, Tokens};
use crate::source::{FileId, SourceFile, Sources, Span, words};

pub(super) struct ParseContext<'a> {
    pub compiled: &'a Compiled,
    pub model: &'a Model,
    pub atn: &'a Atn,
    pub start: RuleId,
    pub input: &'a SourceFile,
    pub tokens: &'a Tokens,
    /// The grammar's files and the input.
    pub sources: Sources,
    pub file: FileId,
}

impl<'a> ParseContext<'a> {
    pub fn new(
        compiled: &'a Compiled,
        start: RuleId,
        input: &'a Arc<SourceFile>,
        tokens: &'a Tokens,
    ) -> Self {
        let mut sources = compiled.model.sources.clone();
        let file = sources.add(input.clone());
        ParseContext {
            compiled,
            model: &compiled.model,
            atn: &compiled.atn,
            start,
            input,
            tokens,
            sources,
            file,
        }
    }

    pub fn with_tokens<'b>(&'b self, tokens: &'b Tokens) -> ParseContext<'b> {
        ParseContext { tokens, sources: self.sources.clone(), ..*self }
    }

    /// A machine at the start of the input.
    pub fn interpreter(&self) -> Interpreter<'a> {
        let mut interpreter = Interpreter::new(
            self.atn,
            self.start,
            Input::new(&self.input.text, self.tokens, &self.model.vocabulary),
        );
        interpreter.limits = self.compiled.settings.limits;
        interpreter
    }

    pub fn token(&self, index: usize) -> Token {
        self.tokens.visible[index]
    }

    /// End of input is placed just after the last token, where the missing text belongs.
    pub fn span(&self, index: usize) -> Span {
        match (self.token(index), index.checked_sub(1)) {
            (token, Some(previous)) if token.kind == EOF && token.range().is_empty() => {
                self.span(previous).after()
            }
            (token, _) => Span::new(self.file, token.range()),
        }
    }

    /// A token's text and, where that is no literal, its type.
    pub fn describe(&self, index: usize) -> String {
        let (token, vocabulary) = (self.token(index), &self.model.vocabulary);
        let text = words::quote(token.text(&self.input.text));
        match token.kind {
            EOF => "end of input".to_owned(),
            kind if vocabulary[kind].literal.is_some() => text,
            kind => format!("{text} ({})", vocabulary.display(kind)),
        }
    }

    pub fn rule_name(&self, rule: RuleId) -> &'a str {
        &self.model.parser_rules[rule].name
    }
}

/// The names of some token types, end of input last.
pub(crate) fn token_list(model: &Model, tokens: &FixedBitSet) -> Vec<String> {
    let names = tokens
        .ones()
        .filter(|&token| token != EOF as usize)
        .map(|token| model.vocabulary.display(token as u32));
    names.chain(tokens.contains(EOF as usize).then(|| "end of input".to_owned())).collect()
}

/// A branch of a decision, in the grammar's own words.
pub(crate) fn describe_branch(model: &Model, branch: &Branch) -> String {
    let text = words::one_line(model.sources.text(branch.span));
    match branch.choice {
        Choice::Alternatives { first, .. } if text.is_empty() => {
            format!("alternative {first} (empty)")
        }
        Choice::Alternatives { first, last } if first == last => {
            format!("alternative {first} `{text}`")
        }
        Choice::Alternatives { first, last } => format!("alternatives {first}-{last} `{text}`"),
        Choice::Enter => format!("matching `{text}`"),
        Choice::Leave => format!("going past `{text}`"),
        Choice::Stop => format!("ending `{text}`"),
    }
}
