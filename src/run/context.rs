//! One lexed input beside its grammar.

use std::sync::{Arc, LazyLock};

use super::compiled::Compiled;
use super::engine::{Atn, Input};
use super::host::Report;
use super::lexer::{Token, Tokens};
use crate::read::grammar::{Model, ParserRuleId, TokenType};
use crate::source::{FileId, SourceFile, Sources, Span, words};

static NO_HOST_CODE: LazyLock<Report> = LazyLock::new(Report::default);

pub(crate) struct ParseContext<'a> {
    pub compiled: &'a Compiled,
    pub model: &'a Model,
    pub atn: &'a Atn,
    pub start: ParserRuleId,
    pub input: &'a SourceFile,
    pub tokens: &'a Tokens,
    /// What became of the host code in the first run.
    pub report: &'a Report,
    /// The grammar's files and the input.
    pub sources: Sources,
    /// The input's id among them.
    pub file: FileId,
}

impl<'a> ParseContext<'a> {
    pub fn new(
        compiled: &'a Compiled,
        start: ParserRuleId,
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
            report: &NO_HOST_CODE,
            sources,
            file,
        }
    }

    pub fn with_tokens<'b>(&'b self, tokens: &'b Tokens) -> ParseContext<'b> {
        ParseContext { tokens, sources: self.sources.clone(), ..*self }
    }

    pub fn engine_input(&self) -> Input<'a> {
        Input::new(&self.input.text, self.tokens, &self.model.vocabulary, &self.report.answers)
    }

    pub fn token(&self, index: usize) -> Token {
        self.tokens.visible[index]
    }

    pub fn text(&self, index: usize) -> &'a str {
        self.tokens.view(index).text(&self.input.text)
    }

    /// End of input is placed just after the last token, where the missing text belongs.
    pub fn span(&self, index: usize) -> Span {
        let token = self.token(index);
        if token.kind == TokenType::EOF && token.range().is_empty() && index > 0 {
            self.span(index - 1).after()
        } else {
            Span::new(self.file, token.range())
        }
    }

    /// A token's text and, where that is no literal, its type.
    pub fn describe(&self, index: usize) -> String {
        let token = self.token(index);
        let vocabulary = &self.model.vocabulary;
        let text = words::quote(self.text(index));
        if token.kind == TokenType::EOF {
            "end of input".to_owned()
        } else if vocabulary[token.kind].literal.is_some() {
            text
        } else {
            format!("{text} ({})", self.tokens.view(index).type_name(vocabulary))
        }
    }

    pub fn rule_name(&self, rule: ParserRuleId) -> &'a str {
        &self.model.parser_rules[rule].name
    }
}
