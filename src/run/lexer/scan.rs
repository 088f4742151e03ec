//! Cuts a whole input into tokens and carries out the rules' commands.

use index_vec::IndexVec;

use super::actions::RuleActions;
use super::classes::Columns;
use super::conditions::{InputSession, Place};
use super::dfa::{Dfa, DfaCache, Scan};
use super::fold_case::FoldCase;
use super::modes::Modes;
use super::nfa::{Match, Nfa};
use super::tokens::{LexError, Token, Tokens};
use crate::read::analysis::Graph;
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{Command, Expr, ExprKind, Fate, LexerRuleId, ModeId, Model, TokenType};

/// A rule's commands, sorted out.
struct Effect {
    fate: Fate,
    channel: Option<u32>,
    mode_changes: Vec<Command>,
    /// Whether it has an action, or a predicate that is assumed true.
    has_host_code: bool,
}

pub(crate) struct Lexer {
    pub(crate) nfa: Nfa,
    columns: Columns,
    modes: IndexVec<ModeId, Vec<LexerRuleId>>,
    effects: IndexVec<LexerRuleId, Effect>,
    pub(super) actions: IndexVec<LexerRuleId, RuleActions>,
}

impl Lexer {
    /// The model's lexer rules must be free of left recursion.
    pub fn new(model: &Model, assumptions: &Assumptions) -> Lexer {
        Lexer::folding(model, assumptions, None)
    }

    /// The same, for an input that is seen in one case.
    pub fn folding(model: &Model, assumptions: &Assumptions, fold_case: Option<FoldCase>) -> Lexer {
        let rules = &model.lexer_rules;
        let is_host_code = |expr: &Expr| match expr.kind {
            ExprKind::Predicate(id) => assumptions.is_guess(&model.predicates[id]),
            ExprKind::Action(_) => true,
            _ => false,
        };
        let has_host_code = Graph::of_calls(rules).reaching(rules, is_host_code);
        let effects = rules.iter_enumerated().map(|(id, rule)| Effect {
            fate: rule.fate(),
            channel: rule.channel(),
            mode_changes: rule.commands.iter().copied().filter(Command::changes_mode).collect(),
            has_host_code: has_host_code[id],
        });
        let nfa = Nfa::folding(model, assumptions, fold_case);
        Lexer {
            columns: Columns::new(&nfa),
            nfa,
            modes: model.modes.iter().map(|mode| mode.rules.clone()).collect(),
            effects: effects.collect(),
            actions: rules.iter().map(RuleActions::of).collect(),
        }
    }

    pub(super) fn dfa(&self) -> Dfa<'_> {
        Dfa { nfa: &self.nfa, columns: &self.columns, modes: &self.modes }
    }

    /// The rule that wins at the start of `text`.
    pub fn longest(&self, cache: &mut DfaCache, mode: ModeId, text: &str) -> Option<Match> {
        let session = InputSession::new(text);
        match cache.scan(&self.dfa(), mode, Place::at_start(text, &session)) {
            Scan::Match { rule, end } => Some(Match { rule, length: end }),
            Scan::NoMatch { .. } => None,
        }
    }

    pub fn tokenize(&self, cache: &mut DfaCache, text: &str) -> Tokens {
        let mut tokens =
            Tokens { visible: Vec::with_capacity(text.len() / 8 + 1), ..Tokens::default() };
        let last = self.read_tokens(cache, text, &mut tokens).unwrap_or_else(|fatal| {
            tokens.add_error(fatal);
            Token::new(TokenType::EOF, text.len()..text.len())
        });
        tokens.visible.push(last);
        tokens
    }

    /// Adds all tokens but the last, which it gives. An error is one that lexing cannot get past.
    fn read_tokens(
        &self,
        cache: &mut DfaCache,
        text: &str,
        tokens: &mut Tokens,
    ) -> Result<Token, LexError> {
        let dfa = self.dfa();
        let session = InputSession::new(text);
        let mut place = Place::at_start(text, &session);
        let mut modes = Modes::default();
        let mut channel = 0;
        // How many more matches of no text may still lead somewhere, by changing modes.
        let mut empty_matches_left = None;
        loop {
            place.rule_start = place.at;
            let scan = cache.scan(&dfa, modes.current, place);
            let (rule, end) = match scan {
                Scan::Match { rule, end } if !session.budget.is_spent() => (rule, end),
                Scan::NoMatch { at }
                    if !session.budget.is_spent() && cache.closure.overflowed.is_none() =>
                {
                    if place.at == text.len() {
                        break;
                    }
                    // As in ANTLR, all that was read is dropped, with the character that ended it.
                    let end = at + text[at..].chars().next().map_or(0, char::len_utf8);
                    let dropped = place.token_start..end;
                    tokens.add_error(LexError::NoMatch { text: dropped, mode: modes.current });
                    place.token_start = end;
                    place.at = end;
                    channel = 0;
                    if end == text.len() {
                        break;
                    }
                    continue;
                }
                _ => {
                    let crowded = std::mem::take(cache).closure.overflowed;
                    return Err(LexError::Limit { at: place.at, crowded });
                }
            };
            let effect = &self.effects[rule];
            if effect.has_host_code {
                tokens.host_rules.entry(rule).or_insert(place.at);
            }
            if end > place.at {
                empty_matches_left = None;
            } else if end < text.len() || effect.fate == Fate::More {
                let left = empty_matches_left.get_or_insert((modes.depth() + 2) * self.modes.len());
                if effect.mode_changes.is_empty() || *left == 0 {
                    return Err(LexError::Stuck { at: end, rule });
                }
                *left -= 1;
            }
            if !effect.mode_changes.is_empty()
                && modes.change(&effect.mode_changes, self.modes.len()).is_err()
            {
                return Err(LexError::NoMode { text: place.token_start..end, rule });
            }
            place.at = end;
            channel = effect.channel.unwrap_or(channel);
            match effect.fate {
                Fate::More => continue,
                Fate::Skip => {}
                Fate::Emit(TokenType::EOF) => {
                    tokens.eof_channel = channel;
                    return Ok(Token::new(TokenType::EOF, place.token_start..end));
                }
                Fate::Emit(kind) => tokens.push(Token::new(kind, place.token_start..end), channel),
            }
            place.token_start = end;
            channel = 0;
            if end == text.len() {
                break;
            }
        }
        // Text that `more` kept up to the end becomes the text of the last token, on its channel.
        tokens.eof_channel = channel;
        Ok(Token::new(TokenType::EOF, place.token_start..text.len()))
    }
}
