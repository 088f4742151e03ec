//! What a lexer with host code makes of texts. Its rules do not say, so it is tried.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::layout::Layout;
use super::texts::Texts;
use crate::read::grammar::{Model, Side, TokenType};
use crate::run::Parser;
use crate::run::host::sources;
use crate::run::lexer::Tokens;

const MAX_GUESSES: usize = 2000;
/// Words with which to probe the layout.
const MAX_PROBES: usize = 4;

pub(super) struct HostLexer {
    parser: Parser,
    pub layout: Option<Layout>,
    /// For each token, a text that on its own makes it.
    pub texts: FxHashMap<TokenType, String>,
}

impl HostLexer {
    /// None unless code runs in the lexer.
    pub fn new(parser: &Parser, texts: &Texts) -> Option<HostLexer> {
        let model = &parser.compiled.model;
        let has_predicates = model.predicates.iter().any(|predicate| predicate.side == Side::Lexer);
        if parser.compiled.host.is_none() || !(has_predicates || model.lexer_has_host_code()) {
            return None;
        }
        let mut lexer =
            HostLexer { parser: parser.clone(), layout: None, texts: FxHashMap::default() };
        let rules = model.modes.iter().flat_map(|mode| &mode.rules);
        let rule_texts: IndexSet<&str> = rules.filter_map(|&rule| texts.of_rule(rule)).collect();
        lexer.layout = lexer.find_layout(&rule_texts);
        for text in rule_texts {
            lexer.learn(text);
        }
        for text in guesses(parser).iter().take(MAX_GUESSES) {
            lexer.learn(text);
        }
        Some(lexer)
    }

    /// None if there is an error.
    pub fn lex(&mut self, text: &str) -> Option<Tokens> {
        self.parser.lex_generated(text).filter(|tokens| tokens.error_count == 0)
    }

    /// Whether the token has a text of its own. Code adds and drops the others as it sees fit.
    pub fn is_written(&self, kind: TokenType) -> bool {
        kind != TokenType::EOF && !self.layout.is_some_and(|layout| layout.makes(kind))
    }

    fn kinds(&mut self, text: &str) -> Option<Vec<TokenType>> {
        Some(self.lex(text)?.visible.iter().map(|token| token.kind).collect())
    }

    fn find_layout(&mut self, texts: &IndexSet<&str>) -> Option<Layout> {
        let is_word = |text: &&&str| !text.is_empty() && text.chars().all(char::is_alphanumeric);
        let mut words: Vec<_> = texts.iter().filter(is_word).collect();
        // The shortest is likely a name or a number, which opens no block of its own.
        words.sort_by_key(|word| word.len());
        words.into_iter().take(MAX_PROBES).find_map(|word| {
            let kind = *self.kinds(word)?.first()?;
            Layout::from_probe(&self.kinds(&Layout::probe(word))?, kind)
        })
    }

    fn learn(&mut self, text: &str) {
        let Some(mut kinds) = self.kinds(text) else { return };
        kinds.retain(|&kind| self.is_written(kind));
        if let [kind] = kinds[..]
            && !text.is_empty()
        {
            self.texts.entry(kind).or_insert_with(|| text.to_owned());
        }
    }
}

/// Texts that code may give another type: the names of tokens, and the strings in the code.
fn guesses(parser: &Parser) -> IndexSet<String> {
    let model = &parser.compiled.model;
    let mut guesses = IndexSet::new();
    for name in model.lexer_unit().listed_tokens() {
        guesses.extend([name.text.to_lowercase(), name.text.clone()]);
    }
    let java_files = sources::find(model, &parser.compiled.settings.host);
    for code in lexer_code(model).chain(java_files.iter().map(|source| &*source.text)) {
        let strings = code.lines().flat_map(|line| line.split('"').skip(1).step_by(2));
        guesses.extend(strings.map(str::to_owned));
    }
    guesses
}

fn lexer_code(model: &Model) -> impl Iterator<Item = &str> {
    let named = model.lexer_unit().documents.iter().flat_map(|document| &document.actions);
    let actions = model.actions.iter().filter(|action| action.side == Side::Lexer);
    let spans = named.map(|action| action.code.span).chain(actions.map(|action| action.span));
    spans.map(|span| model.sources.text(span))
}
