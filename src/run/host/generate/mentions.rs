//! The words in all the Java that can run. What none of it names need not be generated.

use rustc_hash::FxHashSet;

use super::plan::Plan;
use crate::java::Source;
use crate::read::host_code::tokenize_text;
use crate::source::Span;

/// Besides these, any word with `Context` in it.
const CONTEXT_WORDS: [&str; 3] = ["_ctx", "_localctx", "getRuleInvocationStack"];

#[derive(Default)]
pub(super) struct Mentions<'a> {
    words: FxHashSet<&'a str>,
    /// Those of them that stand where a method's name does.
    methods: FxHashSet<&'a str>,
}

impl<'a> Mentions<'a> {
    pub fn of(plan: &'a Plan, sources: &'a [Source]) -> Self {
        let mut mentions = Mentions::default();
        for source in sources {
            mentions.add(&source.text);
        }
        for class in [&plan.lexer, &plan.parser] {
            mentions.add(&class.header.text);
            mentions.add(&class.members.text);
        }
        for piece in plan.pieces.java.values() {
            mentions.add(&piece.text);
        }
        let variables = plan.rules.variables.iter().flat_map(|variables| variables.iter());
        for initializer in variables.filter_map(|variable| variable.initializer.as_ref()) {
            mentions.add(&initializer.text);
        }
        mentions
    }

    pub fn has(&self, word: &str) -> bool {
        self.words.contains(word)
    }

    pub fn has_method(&self, name: &str) -> bool {
        self.methods.contains(name)
    }

    /// The translation of a `$` attribute has such a word too.
    pub fn has_contexts(&self) -> bool {
        self.words.iter().any(|word| CONTEXT_WORDS.contains(word) || word.contains("Context"))
    }

    fn add(&mut self, text: &'a str) {
        let tokens = tokenize_text(text, Span::default());
        for (index, token) in tokens.iter().enumerate().filter(|(_, token)| token.is_name()) {
            self.words.insert(token.text);
            let is_called = tokens.get(index + 1).is_some_and(|next| next.text == "(");
            if is_called || tokens[..index].last().is_some_and(|before| before.text == "::") {
                self.methods.insert(token.text);
            }
        }
    }
}
