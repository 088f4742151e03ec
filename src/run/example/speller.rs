//! Finds a text that the lexer turns into given tokens.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::host_lexer::HostLexer;
use super::texts::Texts;
use crate::read::grammar::{LexerRuleId, ModeId, Model, TokenType};
use crate::run::Parser;
use crate::run::lexer::explore::{Alive, Explorer, find_text, winner};
use crate::run::lexer::{DfaCache, Lexer, Match, Token, Tokens};
use crate::source::words;

const SEPARATORS: [&str; 3] = [" ", "", "\n"];
const MAX_STATES: usize = 1000;
const MAX_RANDOM_DEPTH: u32 = 4;
const MAX_SILENT_TEXTS: usize = 12;
/// Trying separators one token at a time is quadratic.
const MAX_FITTED_TOKENS: usize = 300;
/// The same where each try runs host code.
const MAX_FITTED_HOST_TOKENS: usize = 40;

/// A token sequence as an input.
pub(crate) struct Spelt {
    pub text: String,
    pub tokens: Tokens,
    /// False if no text was found, and the tokens' names stand in.
    pub is_real: bool,
}

pub(crate) struct Speller<'a> {
    model: &'a Model,
    lexer: &'a Lexer,
    texts: &'a Texts,
    cache: DfaCache,
    /// The rules that make each token for the parser, with their modes.
    makers: FxHashMap<TokenType, Vec<RuleInMode>>,
    known: FxHashMap<TokenType, Vec<String>>,
    silent: Option<Vec<String>>,
    host: Option<HostLexer>,
}

#[derive(Clone, Copy)]
struct RuleInMode {
    mode: ModeId,
    rule: LexerRuleId,
}

fn rules_in_modes(model: &Model) -> impl Iterator<Item = RuleInMode> {
    let modes = model.modes.iter_enumerated();
    modes.flat_map(|(mode, own)| own.rules.iter().map(move |&rule| RuleInMode { mode, rule }))
}

impl<'a> Speller<'a> {
    pub fn new(model: &'a Model, lexer: &'a Lexer, texts: &'a Texts) -> Self {
        let mut makers: FxHashMap<TokenType, Vec<_>> = FxHashMap::default();
        for maker in rules_in_modes(model) {
            if let Some(token) = model.lexer_rules[maker.rule].visible_token() {
                makers.entry(token).or_default().push(maker);
            }
        }
        Speller {
            model,
            lexer,
            texts,
            cache: DfaCache::default(),
            makers,
            known: FxHashMap::default(),
            silent: None,
            host: None,
        }
    }

    /// From now on, texts go through whatever host code `parser` runs in its lexer.
    pub fn use_host_code(&mut self, parser: &Parser) {
        self.host = HostLexer::new(parser, self.texts);
    }

    /// The tokens that the host lexer was seen to make, whatever the rules say.
    pub fn host_made_tokens(&self) -> Vec<TokenType> {
        let Some(host) = &self.host else { return Vec::new() };
        let tokens = self.model.vocabulary.iter().map(|(token, _)| token);
        let is_made = |token: &TokenType| {
            host.texts.contains_key(token) || host.layout.is_some_and(|layout| layout.makes(*token))
        };
        tokens.filter(is_made).collect()
    }

    /// Whether `rule` takes all of `text` in `mode`.
    pub fn wins(&mut self, mode: ModeId, rule: LexerRuleId, text: &str) -> bool {
        self.lexer.longest(&mut self.cache, mode, text) == Some(Match { rule, length: text.len() })
    }

    /// A short text, not empty, that `rule` wins.
    pub fn winning_text(&mut self, mode: ModeId, rule: LexerRuleId) -> Option<String> {
        if let Some(text) = self.texts.of_rule(rule)
            && !text.is_empty()
            && self.wins(mode, rule, text)
        {
            return Some(text.to_owned());
        }
        let rules = &self.model.modes[mode].rules;
        let mut own = Explorer::new(&self.lexer.nfa);
        let mut rivals = Explorer::new(&self.lexer.nfa);
        let start = [
            own.start(&[rule]),
            rivals.start(&rules[..rules.iter().position(|&other| other == rule)?]),
        ];
        // The empty text makes no token, though a longer one may lead back to the same threads.
        let start =
            start.map(|state| state.into_iter().filter(|thread| !thread.has_matched()).collect());
        let is_won =
            |own: &Vec<_>, rivals: &Vec<_>| winner(own).is_some() && winner(rivals).is_none();
        find_text([&mut own, &mut rivals], start, Alive::First, MAX_STATES, is_won).ok()?
    }

    /// A text for each rule that makes `token`.
    pub fn texts_of(&mut self, token: TokenType) -> &[String] {
        if !self.known.contains_key(&token) {
            let makers = self.makers.get(&token).cloned().unwrap_or_default();
            let mut texts: Vec<String> = makers
                .iter()
                .filter_map(|&RuleInMode { mode, rule }| self.winning_text(mode, rule))
                .collect();
            if let Some(host) = &self.host {
                if let Some(tried) = host.texts.get(&token) {
                    texts.insert(0, tried.clone());
                } else if !host.is_written(token) {
                    texts = vec![String::new()];
                } else if texts.is_empty() {
                    // A rule that beats these may have a predicate that is false.
                    let own = makers.iter().filter_map(|maker| self.texts.of_rule(maker.rule));
                    texts.extend(own.map(str::to_owned));
                }
            }
            texts.dedup();
            self.known.insert(token, texts);
        }
        &self.known[&token]
    }

    /// The texts that predicates quote, such as soft keywords, by the token that each makes.
    pub fn quoted_texts(&mut self) -> FxHashMap<TokenType, Vec<&'a str>> {
        let model = self.model;
        let mut texts = FxHashMap::<_, Vec<_>>::default();
        let quoted = model
            .predicates
            .iter()
            .flat_map(|predicate| predicate.code.split(['"', '\'']).skip(1).step_by(2));
        for text in quoted {
            if let [token, _] = self.lexer.tokenize(&mut self.cache, text).visible[..]
                && token.range().len() == text.len()
            {
                texts.entry(token.kind).or_default().push(text);
            }
        }
        texts
    }

    /// A random text of a rule, whether or not the rule wins it.
    pub fn any_text(&self, rule: LexerRuleId, random: &mut Rng) -> Option<String> {
        let rules = &self.model.lexer_rules;
        let body = &random.choice(&rules[rule].alts)?.body;
        let mut text = String::new();
        self.texts.append_random(rules, body, MAX_RANDOM_DEPTH, random, &mut text)?;
        Some(text)
    }

    /// A random text that makes `token`, if the first try does.
    pub fn random_text(&mut self, token: TokenType, random: &mut Rng) -> Option<String> {
        let &RuleInMode { mode, rule } = random.choice(self.makers.get(&token)?)?;
        self.any_text(rule, random).filter(|text| !text.is_empty() && self.wins(mode, rule, text))
    }

    fn lexes_as(&mut self, text: &str, kinds: &[TokenType]) -> Option<Tokens> {
        if let Some(host) = &mut self.host {
            let tokens = host.lex(text)?;
            let found = tokens.visible.iter().map(|token| token.kind);
            let is_written = |&kind: &TokenType| host.is_written(kind);
            let is_same = found.filter(is_written).eq(kinds.iter().copied().filter(is_written));
            return is_same.then_some(tokens);
        }
        let tokens = self.lexer.tokenize(&mut self.cache, text);
        let is_same = tokens
            .visible
            .iter()
            .map(|token| token.kind)
            .eq(kinds.iter().copied().chain([TokenType::EOF]));
        (is_same && tokens.error_count == 0).then_some(tokens)
    }

    /// A text for `kinds`, made of the texts that `choose` offers for each token, in order of
    /// preference.
    pub fn spell_with(
        &mut self,
        kinds: &[TokenType],
        mut choose: impl FnMut(&mut Self, TokenType) -> Vec<String>,
    ) -> Option<Spelt> {
        let kinds = without_eof(kinds)?;
        let choices: Vec<Vec<String>> = kinds.iter().map(|&kind| choose(self, kind)).collect();
        let first: Vec<&str> =
            choices.iter().map(|texts| texts.first().map(String::as_str)).collect::<Option<_>>()?;
        let layout = self.host.as_ref().and_then(|host| host.layout);
        let join = |separator| match layout {
            Some(layout) => layout.write(kinds, &first, separator),
            None => first.join(separator),
        };
        for text in [" ", ""].map(join) {
            if let Some(tokens) = self.lexes_as(&text, kinds) {
                return Some(Spelt { text, tokens, is_real: true });
            }
        }
        let most = if self.host.is_some() { MAX_FITTED_HOST_TOKENS } else { MAX_FITTED_TOKENS };
        if kinds.len() > most || layout.is_some() {
            return None;
        }
        let mut text = String::new();
        for (index, texts) in choices.iter().enumerate() {
            let plain = if index == 0 { &[""][..] } else { &SEPARATORS };
            let separators: Vec<String> = plain
                .iter()
                .map(|&plain| plain.to_owned())
                .chain(self.silent_texts().iter().cloned())
                .collect();
            let endings = separators
                .iter()
                .flat_map(|separator| texts.iter().map(move |own| format!("{separator}{own}")));
            text = endings
                .map(|ending| format!("{text}{ending}"))
                .find(|longer| self.lexes_as(longer, &kinds[..=index]).is_some())?;
        }
        Some(Spelt { tokens: self.lexes_as(&text, kinds)?, text, is_real: true })
    }

    /// The tokens' texts in a row, even if they then lex as other tokens.
    pub fn spell_loosely(&mut self, kinds: &[TokenType]) -> Option<Spelt> {
        let texts = without_eof(kinds)?.iter().map(|&kind| self.texts_of(kind).first().cloned());
        let text = texts.collect::<Option<Vec<_>>>()?.join(" ");
        let tokens = match &mut self.host {
            Some(host) => host.lex(&text)?,
            None => self.lexer.tokenize(&mut self.cache, &text),
        };
        (tokens.error_count == 0).then_some(Spelt { text, tokens, is_real: true })
    }

    /// Texts that the parser does not see, which may part two tokens or lead into a mode.
    fn silent_texts(&mut self) -> &[String] {
        let texts = self.silent.take().unwrap_or_else(|| {
            let model = self.model;
            rules_in_modes(model)
                .filter(|own| model.lexer_rules[own.rule].visible_token().is_none())
                .take(MAX_SILENT_TEXTS)
                .filter_map(|RuleInMode { mode, rule }| self.winning_text(mode, rule))
                .collect()
        });
        self.silent.insert(texts)
    }

    /// None only if a token follows `EOF`.
    pub fn spell(&mut self, kinds: &[TokenType]) -> Option<Spelt> {
        if let Some(real) = self.spell_with(kinds, |speller, kind| speller.texts_of(kind).to_vec())
        {
            return Some(real);
        }
        let mut text = String::new();
        let mut tokens = Tokens::default();
        for &kind in without_eof(kinds)? {
            let start = text.len();
            text.push_str(&self.model.vocabulary.display(kind));
            tokens.visible.push(Token::new(kind, start..text.len()));
            text.push(' ');
        }
        text.pop();
        tokens.visible.push(Token::new(TokenType::EOF, text.len()..text.len()));
        Some(Spelt { text, tokens, is_real: false })
    }

    /// Some tokens for a message. They need not be a whole input, so modes are not followed.
    pub fn phrase(&mut self, kinds: &[TokenType]) -> String {
        let word = |&kind: &TokenType| {
            self.texts_of(kind)
                .first()
                .cloned()
                .unwrap_or_else(|| self.model.vocabulary.display(kind))
        };
        kinds.iter().filter(|&&kind| kind != TokenType::EOF).map(word).collect::<Vec<_>>().join(" ")
    }
}

fn without_eof(kinds: &[TokenType]) -> Option<&[TokenType]> {
    let end = kinds.iter().position(|&kind| kind == TokenType::EOF).unwrap_or(kinds.len());
    kinds[end..].iter().all(|&kind| kind == TokenType::EOF).then(|| &kinds[..end])
}

impl Spelt {
    /// The input for a message.
    pub fn quoted(&self) -> String {
        let text = format!("`{}`", words::printable(&words::clip(&self.text, 200)));
        if self.text.is_empty() {
            "the empty input".to_owned()
        } else if self.is_real {
            text
        } else {
            format!("the tokens {text}")
        }
    }
}
