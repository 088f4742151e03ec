//! Which rules match a text, whether or not they would win. For explanations, not for speed.

use rustc_hash::FxHashMap;

use super::nfa::{Match, Nfa};
use super::threads::Closure;
use crate::read::grammar::LexerRuleId;

impl Nfa {
    /// The longest match of each of `rules` that matches a prefix of `text`.
    pub fn matches(&self, rules: &[LexerRuleId], text: &str) -> Vec<Match> {
        let mut closure = Closure::default();
        let mut longest = FxHashMap::default();
        let mut kernel = self.start(rules);
        let mut rest = text.chars();
        while !kernel.is_empty() && !self.is_too_many(&kernel) {
            let threads = closure.close_freely(self, &kernel);
            let length = text.len() - rest.as_str().len();
            for thread in threads.iter().filter(|thread| thread.has_matched()) {
                longest.insert(thread.rule(), length);
            }
            let Some(character) = rest.next() else { break };
            kernel = self.advance(&threads, Some(character.into()));
        }
        let match_of = |&rule: &LexerRuleId| Some(Match { rule, length: *longest.get(&rule)? });
        rules.iter().filter_map(match_of).collect()
    }
}
