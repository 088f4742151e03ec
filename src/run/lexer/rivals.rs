//! Which rules match a text, whether or not they would win. For explanations, not for speed.

use super::{Closure, MAX_THREADS, Nfa};
use crate::read::grammar::RuleId;

impl Nfa {
    /// Each of `rules` that matches a prefix of `text`, with the length of its longest match.
    pub fn matches(&self, rules: &[RuleId], text: &str) -> Vec<(RuleId, usize)> {
        let (mut closure, mut longest) = (Closure::default(), std::collections::BTreeMap::new());
        let (mut kernel, mut rest) = (self.start(rules), text.chars());
        while !kernel.is_empty() && kernel.len() <= MAX_THREADS + 4 * self.steps.len() {
            let threads = closure.close_freely(self, &kernel, false);
            let length = text.len() - rest.as_str().len();
            longest.extend(
                threads
                    .iter()
                    .filter(|thread| thread.has_matched())
                    .map(|thread| (thread.rule(), length)),
            );
            kernel = rest
                .next()
                .map_or_else(Vec::new, |character| self.advance(&threads, Some(character.into())));
        }
        rules.iter().filter_map(|rule| Some((*rule, *longest.get(rule)?))).collect()
    }
}
