//! The shortest token sequences that show each operator of a grammar in use.

use index_vec::{IndexVec, index_vec};

use crate::read::analysis::Graph;
use crate::read::grammar::{Expr, ExprKind, Model, ParserRuleId, SymbolSet, TokenType};
use crate::read::syntax::ast::Times;

const MAX_TOKENS: usize = 60;
const MAX_FORMS: usize = 16;

/// A shortest form of an alternative that may start or end with a rule.
pub(super) struct Operator {
    pub rule: ParserRuleId,
    pub left: Option<ParserRuleId>,
    pub right: Option<ParserRuleId>,
    pub tokens: Vec<TokenType>,
    /// How many of the tokens are the left operand's.
    pub left_length: usize,
}

pub(super) fn operators(model: &Model) -> Vec<Operator> {
    let shortest = Shortest::new(model);
    let mut operators = Vec::new();
    for (id, rule) in model.parser_rules.iter_enumerated() {
        for parts in rule.alts.iter().flat_map(|alt| forms(&alt.body)) {
            let [first, .., last] = parts[..] else { continue };
            let Some(tokens) = shortest.of_all(parts) else { continue };
            let Some(left_tokens) = shortest.of(first) else { continue };
            operators.push(Operator {
                rule: id,
                left: callee(first),
                right: callee(last),
                tokens,
                left_length: left_tokens.len(),
            });
        }
    }
    operators
}

fn callee(part: &Expr) -> Option<ParserRuleId> {
    match part.kind {
        ExprKind::Call(rule) => Some(rule.in_parser()),
        _ => None,
    }
}

/// The shortest tokens that each written rule matches.
struct Shortest {
    usable: SymbolSet,
    by_rule: IndexVec<ParserRuleId, Option<Vec<TokenType>>>,
}

impl Shortest {
    fn new(model: &Model) -> Self {
        let rules = &model.parser_rules;
        let mut shortest =
            Shortest { usable: model.usable_tokens(), by_rule: index_vec![None; rules.len()] };
        Graph::of_calls(rules).fixpoint(|id| {
            let best =
                rules[id].alts.iter().filter_map(|alt| shortest.of(&alt.body)).min_by_key(Vec::len);
            let is_better =
                best.as_ref().map(Vec::len) != shortest.by_rule[id].as_ref().map(Vec::len);
            if is_better {
                shortest.by_rule[id] = best;
            }
            is_better
        });
        shortest
    }

    fn of(&self, expr: &Expr) -> Option<Vec<TokenType>> {
        match &expr.kind {
            ExprKind::Symbols(set) => Some(vec![set.intersect(&self.usable).tokens().next()?]),
            ExprKind::Eof => Some(vec![TokenType::EOF]),
            ExprKind::Call(rule) => self.by_rule[rule.in_parser()].clone(),
            ExprKind::Choice(alts) => {
                alts.iter().filter_map(|alt| self.of(alt)).min_by_key(Vec::len)
            }
            ExprKind::Repeat(_, suffix) if suffix.times != Times::AtLeastOnce => Some(Vec::new()),
            _ => self.of_all(expr.children()),
        }
    }

    fn of_all<'e>(&self, parts: impl IntoIterator<Item = &'e Expr>) -> Option<Vec<TokenType>> {
        let mut tokens = Vec::new();
        for part in parts {
            tokens.extend(self.of(part)?);
        }
        (tokens.len() <= MAX_TOKENS).then_some(tokens)
    }
}

/// Some sequences that an expression stands for, with the groups at their ends spelt out once.
fn forms(expr: &Expr) -> Vec<Vec<&Expr>> {
    let mut all = match &expr.kind {
        ExprKind::Choice(alts) => alts.iter().flat_map(forms).collect(),
        ExprKind::Repeat(body, _) => forms(body),
        ExprKind::Sequence(parts) => forms_of_sequence(parts),
        _ => vec![vec![expr]],
    };
    all.truncate(MAX_FORMS);
    all
}

fn forms_of_sequence(parts: &[Expr]) -> Vec<Vec<&Expr>> {
    let parts: Vec<&Expr> = parts.iter().filter(|part| !part.is_inert()).collect();
    match parts[..] {
        [] => Vec::new(),
        [only] => forms(only),
        [first, ref middle @ .., last] => {
            let ends = forms(last);
            let mut all = Vec::new();
            for start in forms(first) {
                for end in &ends {
                    all.push([&start, middle, end].concat());
                }
            }
            all
        }
    }
}
