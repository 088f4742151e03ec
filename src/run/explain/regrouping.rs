//! Finds the second readings that a repair of left recursion has ruled out.
//!
//! The engine never meets them, since it runs the repaired rules. Its tree is one of the written
//! rules, though, so they show as two nested operators that those rules allow the other way round.

use std::ops::Range;

use crate::read::analysis::Grouping;
use crate::read::grammar::{ExprKind, ParserRuleId};
use crate::read::syntax::ast::Times;
use crate::run::engine::{Item, TreeRef};
use crate::run::parse::Parse;
use crate::source::words;

/// Tokens of a reading that are shown.
const MAX_TOKENS: usize = 200;

/// An operand between two operators, either of which could have it. Ranges are of tokens.
pub(crate) struct Regrouping {
    /// The rule of the operator that has the operand.
    pub winner: ParserRuleId,
    pub loser: ParserRuleId,
    /// The rule of the later of the two.
    pub later: ParserRuleId,
    pub whole: Range<usize>,
    chosen: Range<usize>,
    other: Range<usize>,
}

impl Regrouping {
    /// The text with parentheses around the chosen group, and around the other.
    pub fn readings(&self, parse: &Parse) -> [String; 2] {
        let tokens = &parse.tokens.visible;
        [&self.chosen, &self.other].map(|group| {
            let mut text = String::new();
            let end = self.whole.end.min(self.whole.start + MAX_TOKENS);
            for at in self.whole.start..end {
                let token = tokens[at];
                if at > self.whole.start && tokens[at - 1].end < token.start {
                    text.push(' ');
                }
                if at == group.start {
                    text.push('(');
                }
                text.push_str(parse.tokens.view(at).text(&parse.input.text));
                if at + 1 == group.end {
                    text.push(')');
                }
            }
            if end < self.whole.end {
                text.push('…');
            }
            words::printable(&text).to_string()
        })
    }
}

/// In the order of the text.
pub(crate) fn regroupings(parse: &Parse, grouping: &Grouping) -> Vec<Regrouping> {
    let Some(root) = parse.tree() else { return Vec::new() };
    let tree = OperatorTree { tree: root.tree, grouping };
    let mut found = Vec::new();
    let mut work = vec![root.item];
    while let Some(item) = work.pop() {
        let Some(outer) = tree.operand(item) else { continue };
        if outer.children.len() > 1 {
            found.extend(tree.taken_by_earlier(&outer));
            for at in 1..outer.children.len() {
                found.extend(tree.taken_by_later(&outer, at));
            }
            work.extend(outer.children);
        }
    }
    found.retain(|found| {
        let earlier = if found.winner == found.later { found.loser } else { found.winner };
        grouping.is_left_to_repair(earlier, found.later)
    });
    found.sort_by_key(|found| (found.whole.start, found.whole.end));
    found
}

/// A node, seen through the nodes below it that are only children.
struct Operand {
    /// The rule that its parent asks for.
    slot: ParserRuleId,
    /// The innermost rule, which has the children.
    rule: ParserRuleId,
    tokens: Range<usize>,
    children: Vec<Item>,
}

struct OperatorTree<'a> {
    tree: TreeRef<'a>,
    grouping: &'a Grouping<'a>,
}

impl OperatorTree<'_> {
    /// The node, if it is a rule's and has text.
    fn rule_node(&self, item: Item) -> Option<usize> {
        let Item::Node(index) = item else { return None };
        let has_text = !self.tree.nodes[index].tokens().is_empty();
        (has_text && !self.tree.kind(index).is_group).then_some(index)
    }

    fn operand(&self, item: Item) -> Option<Operand> {
        let mut index = self.rule_node(item)?;
        let slot = self.tree.kind(index).rule;
        let mut children = Vec::new();
        loop {
            self.tree.push_children(index, &mut children);
            children.reverse();
            let [only] = children[..] else { break };
            let Some(inner) = self.rule_node(only) else { break };
            index = inner;
            children.clear();
        }
        let tokens = self.tree.nodes[index].tokens();
        let rule = self.tree.kind(index).rule;
        Some(Operand { slot, rule, tokens, children })
    }

    /// `(a + b).c`, which could be `a + (b.c)`.
    fn taken_by_earlier(&self, later: &Operand) -> Option<Regrouping> {
        let earlier = self.operand(later.children[0]).filter(|own| own.children.len() > 1)?;
        let shared = self.operand(*earlier.children.last()?)?;
        let fits = self.grouping.can_be(later.slot, earlier.rule)
            && self.grouping.can_be(shared.slot, later.rule)
            && self.grouping.can_be(earlier.slot, shared.rule);
        fits.then_some(Regrouping {
            winner: earlier.rule,
            loser: later.rule,
            later: later.rule,
            whole: later.tokens.clone(),
            chosen: earlier.tokens,
            other: shared.tokens.start..later.tokens.end,
        })
    }

    /// `a + (b.c)`, which could be `(a + b).c`. The group is the child `at`.
    fn taken_by_later(&self, earlier: &Operand, at: usize) -> Option<Regrouping> {
        let is_last = at + 1 == earlier.children.len();
        let repeated = self.repeated_operand(earlier.rule);
        if !is_last && repeated.is_none() {
            return None;
        }
        let later = self.operand(earlier.children[at]).filter(|own| own.children.len() > 1)?;
        let shared = self.operand(later.children[0])?;
        let has_place = if is_last {
            self.grouping.can_be(earlier.slot, later.rule)
        } else {
            repeated == Some(later.slot)
        };
        let fits = has_place
            && self.grouping.can_be(shared.slot, earlier.rule)
            && self.grouping.can_be(later.slot, shared.rule);
        fits.then_some(Regrouping {
            winner: later.rule,
            loser: earlier.rule,
            later: later.rule,
            whole: earlier.tokens.start..later.tokens.end,
            chosen: later.tokens,
            other: earlier.tokens.start..shared.tokens.end,
        })
    }

    /// The `term` of a rule that is `term ('+' term)*`, which can end after any of them.
    fn repeated_operand(&self, rule: ParserRuleId) -> Option<ParserRuleId> {
        let [alt] = &self.tree.model.parser_rules[rule].alts[..] else { return None };
        let [first, rest] = alt.body.children() else { return None };
        let ExprKind::Call(operand) = first.kind else { return None };
        let ExprKind::Repeat(body, suffix) = &rest.kind else { return None };
        let ends_in_operand = body.bare().children().last()?.kind == first.kind;
        (suffix.times == Times::Any && ends_in_operand).then_some(operand.in_parser())
    }
}
