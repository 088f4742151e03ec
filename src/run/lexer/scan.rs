//! Cuts a whole input into tokens and carries out the rules' commands.

use super::classes::Columns;
use super::conditions::{Place, Shared};
use super::tokens::Hidden;
use super::{DfaCache, LexError, Nfa, Token, Tokens};
use crate::read::analysis::Graph;
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{Command, EOF, ExprKind, Fate, Model, Rule, RuleId};

const MAX_KEPT_ERRORS: usize = 20;

/// A rule's commands, sorted out.
struct Effect {
    fate: Fate,
    channel: Option<u32>,
    mode_changes: Vec<Command>,
    /// Whether it has an action, or a predicate that is a guess.
    has_host_code: bool,
}

impl Effect {
    fn of((rule, has_host_code): (&Rule, bool)) -> Effect {
        let mode_changes = rule.commands.iter().copied().filter(Command::changes_mode).collect();
        Effect { fate: rule.fate(), channel: rule.channel(), mode_changes, has_host_code }
    }
}

pub(crate) struct Lexer {
    pub(crate) nfa: Nfa,
    pub(super) columns: Columns,
    pub(super) modes: Vec<Vec<RuleId>>,
    effects: Vec<Effect>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Modes {
    pub current: usize,
    stack: Vec<usize>,
}

impl Modes {
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    /// False if no valid mode is left.
    pub fn change(&mut self, commands: &[Command], mode_count: usize) -> bool {
        for command in commands {
            self.current = match *command {
                Command::Mode(mode) => mode,
                Command::PushMode(mode) => {
                    self.stack.push(self.current);
                    mode
                }
                Command::PopMode => self.stack.pop().unwrap_or(mode_count),
                _ => continue,
            };
            if self.current >= mode_count {
                return false;
            }
        }
        true
    }
}

impl Lexer {
    /// The model's lexer rules must be free of left recursion.
    pub fn new(model: &Model, assumptions: &Assumptions) -> Lexer {
        let (nfa, rules) = (Nfa::new(model, assumptions), &model.lexer_rules);
        let has_host_code = Graph::of_calls(rules).reaching(rules, |expr| match expr.kind {
            ExprKind::Predicate(id) => assumptions.is_guess(&model.predicates[id]),
            ref other => *other == ExprKind::Action,
        });
        Lexer {
            columns: Columns::new(&nfa),
            nfa,
            modes: model.modes.iter().map(|mode| mode.rules.clone()).collect(),
            effects: model.lexer_rules.iter().zip(has_host_code).map(Effect::of).collect(),
        }
    }

    /// The rule that wins at the start of `text`, and the length of its match.
    pub fn longest(
        &self,
        cache: &mut DfaCache,
        mode: usize,
        text: &str,
    ) -> Option<(RuleId, usize)> {
        cache.longest(self, mode, Place::at_start(text, &Shared::new(text))).ok()
    }

    pub fn tokenize(&self, cache: &mut DfaCache, text: &str) -> Tokens {
        let mut tokens =
            Tokens { visible: Vec::with_capacity(text.len() / 8 + 1), ..Tokens::default() };
        let shared = Shared::new(text);
        let (mut modes, mut place, mut channel) =
            (Modes::default(), Place::at_start(text, &shared), 0);
        let allowance = &shared.allowance;
        // Matches of no text that may still lead somewhere, by changing or popping modes.
        let mut empty_allowance = None;
        // Starting at 1 makes an allowance that look-arounds have used up too small.
        cache.waste = 1;
        loop {
            place.from = place.at;
            let (rule, end) = match cache.longest(self, modes.current, place) {
                Ok(longest) if cache.waste <= allowance.get() => longest,
                result
                    if result.is_ok()
                        || allowance.get() == 0
                        || cache.closure.overflowed.is_some() =>
                {
                    tokens
                        .fail(LexError::Limit { at: place.at, crowded: cache.closure.overflowed });
                    *cache = DfaCache::default();
                    place.start = text.len();
                    break;
                }
                Err(_) if place.at == text.len() => break,
                // As in ANTLR, all that was read is dropped, with the character that ended it.
                Ok((_, failed)) | Err(failed) => {
                    let end = failed + text[failed..].chars().next().map_or(0, char::len_utf8);
                    tokens.fail(LexError::NoMatch { text: place.start..end, mode: modes.current });
                    (place.start, place.at, channel) = (end, end, 0);
                    if end == text.len() {
                        break;
                    }
                    continue;
                }
            };
            let effect = &self.effects[rule];
            if effect.has_host_code {
                tokens.host_rules.entry(rule).or_insert(place.at);
            }
            if end > place.at {
                empty_allowance = None;
            } else if end < text.len() || effect.fate == Fate::More {
                let left =
                    empty_allowance.get_or_insert((modes.stack.len() + 2) * self.modes.len());
                if effect.mode_changes.is_empty() || *left == 0 {
                    tokens.fail(LexError::Stuck { at: end, rule });
                    place.start = text.len();
                    break;
                }
                *left -= 1;
            }
            if !effect.mode_changes.is_empty()
                && !modes.change(&effect.mode_changes, self.modes.len())
            {
                tokens.fail(LexError::NoMode { text: place.start..end, rule });
                place.start = text.len();
                break;
            }
            (place.at, channel) = (end, effect.channel.unwrap_or(channel));
            match effect.fate {
                Fate::More => continue,
                Fate::Skip => {}
                Fate::Emit(kind) => {
                    let token = Token { kind, start: place.start as u32, end: end as u32 };
                    match channel {
                        _ if kind == EOF => return tokens.end_with(token),
                        0 => tokens.visible.push(token),
                        _ => tokens.hidden.push(Hidden {
                            token,
                            channel,
                            before: tokens.visible.len() as u32,
                        }),
                    }
                }
            }
            (place.start, channel) = (end, 0);
            if end == text.len() {
                break;
            }
        }
        // Text that `more` kept up to the end becomes the text of the last token.
        tokens.end_with(Token { kind: EOF, start: place.start as u32, end: text.len() as u32 })
    }
}

impl Tokens {
    fn fail(&mut self, error: LexError) {
        self.error_count += 1;
        if self.errors.len() < MAX_KEPT_ERRORS || !matches!(error, LexError::NoMatch { .. }) {
            self.errors.push(error);
        }
    }

    fn end_with(mut self, last: Token) -> Tokens {
        self.visible.push(last);
        self
    }
}
