//! Which rules and tokens of the old grammar are which of the new.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::pair::{Pair, Version};
use super::written::{GrammarPart, Written};
use crate::export::g4::{self, Export, Language};
use crate::read::grammar::{Expr, ExprKind, Model, ParserRuleId, TokenType};

pub(super) struct Names<'a> {
    pub models: Pair<&'a Model>,
    pub written: Pair<Written>,
    /// The counterpart of each old parser rule.
    pub rules: IndexVec<ParserRuleId, Option<ParserRuleId>>,
    /// The counterpart of each old token. No two have the same.
    pub tokens: IndexVec<TokenType, Option<TokenType>>,
    pub wrappers: Pair<Option<Wrapper>>,
    /// Whether `EOF` at the end of the start rule goes without saying.
    pub implies_eof: bool,
    /// Whether the new grammar is the old one's export, which is expected to lack the nodes of
    /// inlined rules and to have labels of its own.
    pub is_export: bool,
}

/// A start rule, `outer : inner EOF`, that only adds the `EOF` which the other grammar implies.
#[derive(Clone, Copy)]
pub(super) struct Wrapper {
    pub outer: ParserRuleId,
    pub inner: ParserRuleId,
}

impl<'a> Names<'a> {
    pub fn new(shared: Pair<&'a Arc<Model>>, export: Option<&Export>) -> Self {
        let models = shared.map(|model| &**model);
        let mut written = models.map(Written::of);
        if export.is_none() && has_only_exported_parts(shared, &written) {
            written.old.grammar_parts.clear();
            written.new.grammar_parts.clear();
        }
        let mut names = Names {
            models,
            written,
            rules: pair_rules(models, export),
            tokens: index_vec![None; models.old.vocabulary.len()],
            wrappers: Pair::default(),
            implies_eof: models.either(|model| model.conventions.start_implies_eof),
            is_export: export.is_some(),
        };
        names.pair_tokens(export);
        names
    }

    /// First by name, then by literal.
    fn pair_tokens(&mut self, export: Option<&Export>) {
        let Pair { old, new } = self.models.map(|model| &model.vocabulary);
        for (token, entry) in old.iter() {
            if let Some(name) = &entry.name
                && !name.starts_with("T__")
                && let Some(other) = new.get(new_name(name, export))
            {
                self.pair(token, other);
            }
        }
        for (token, entry) in old.iter() {
            if let Some(other) = entry.literal.as_deref().and_then(|literal| new.get(literal)) {
                self.pair(token, other);
            }
        }
        self.pair(TokenType::EOF, TokenType::EOF);
    }

    pub fn find_wrappers(&mut self, starts: Pair<ParserRuleId>) {
        self.wrappers = Pair::from_fn(|version| self.as_wrapper(version, starts[version]));
    }

    fn as_wrapper(&self, version: Version, start: ParserRuleId) -> Option<Wrapper> {
        let rule = self.models[version].parser_rules.get(start)?;
        let other = self.models[version.other()];
        if !other.conventions.start_implies_eof || other.parser_rule(&rule.name).is_ok() {
            return None;
        }
        let [only] = &rule.alts[..] else { return None };
        match only.body.children() {
            [Expr { kind: ExprKind::Call(inner), .. }, Expr { kind: ExprKind::Eof, .. }] => {
                Some(Wrapper { outer: start, inner: inner.in_parser() })
            }
            _ => None,
        }
    }

    /// Whether one grammar is in ANTLR's notation and the other is not.
    pub fn mixes_formats(&self) -> bool {
        !self.models.map(|model| model.conventions.needs_conversion).is_same()
    }

    /// Whether host code could notice what the parser cannot: hidden tokens, modes that no command
    /// enters, and the names and numbers of tokens.
    pub fn exposes_tokens(&self) -> bool {
        !self.is_export && self.written.both(|written| written.runs_code)
    }

    /// Whether nodes may keep the number of their alternative, as a `contextSuperClass` can.
    pub fn exposes_alternatives(&self) -> bool {
        let is_base_class = |part: &GrammarPart| part.key.name == "contextSuperClass";
        !self.is_export
            && self.written.either(|written| written.grammar_parts.iter().any(is_base_class))
    }

    /// Whether there are labels to compare.
    pub fn compares_labels(&self) -> bool {
        !self.is_export && self.written.either(|written| written.has_labels)
    }

    /// Pairs two tokens, unless either has another counterpart. Says whether they are a pair now.
    pub fn pair(&mut self, old: TokenType, new: TokenType) -> bool {
        if self.tokens[old].is_none() && !self.tokens.raw.contains(&Some(new)) {
            self.tokens[old] = Some(new);
        }
        self.tokens[old] == Some(new)
    }

    /// An id that a rule shares with its counterpart. Removed rules come after all the new ones.
    pub fn shared_rule(&self, version: Version, id: ParserRuleId) -> ParserRuleId {
        match version {
            Version::Old => self.rules[id].unwrap_or(id + self.models.new.parser_rules.len()),
            Version::New => id,
        }
    }

    /// The same for a token.
    pub fn shared_token(&self, version: Version, token: TokenType) -> TokenType {
        match version {
            Version::Old => self.tokens[token].unwrap_or(token + self.models.new.vocabulary.len()),
            Version::New => token,
        }
    }

    /// A `# label` as it is compared. Between a `.gm` and a `.g4` grammar, the respelling that
    /// ANTLR needs is no change, and nor is the `rule_2` that stands for no label.
    pub fn shared_label(&self, rule: &str, label: Option<&str>) -> Option<String> {
        let label = label?;
        if !self.mixes_formats() {
            return Some(label.to_owned());
        }
        let letters = |text: &str| text.replace(|c: char| !c.is_alphanumeric(), "");
        let label = letters(label);
        let is_filler =
            label.strip_prefix(&letters(rule)).is_some_and(|number| number.parse::<u32>().is_ok());
        (!is_filler).then_some(label)
    }
}

fn new_name<'a>(old: &'a str, export: Option<&'a Export>) -> &'a str {
    export.map_or(old, |export| export.new_name(old))
}

fn pair_rules(
    models: Pair<&Model>,
    export: Option<&Export>,
) -> IndexVec<ParserRuleId, Option<ParserRuleId>> {
    let new_rules = models.new.parser_rules.iter_enumerated();
    let by_name: FxHashMap<&str, ParserRuleId> =
        new_rules.map(|(id, rule)| (rule.name.as_str(), id)).collect();
    let find = |name: &str| by_name.get(name).copied();
    // A prime has no spelling in ANTLR, where an underscore stands for it.
    let counterpart = |name: &str| {
        find(name).or_else(|| find(&name.replace('\'', "_"))).or_else(|| find(&with_primes(name)))
    };
    models.old.parser_rules.iter().map(|rule| counterpart(new_name(&rule.name, export))).collect()
}

/// `expr__` as `expr''`.
fn with_primes(name: &str) -> String {
    let stem = name.trim_end_matches('_');
    format!("{stem}{}", "'".repeat(name.len() - stem.len()))
}

/// Between a `.gm` and a `.g4` grammar: whether the latter's helpers and options are exactly those
/// of an export of the former, and so no change.
fn has_only_exported_parts(models: Pair<&Arc<Model>>, written: &Pair<Written>) -> bool {
    let antlr = match models.map(|model| model.conventions.needs_conversion) {
        Pair { old: true, new: false } => Version::New,
        Pair { old: false, new: true } => Version::Old,
        _ => return false,
    };
    let actual = &written[antlr].grammar_parts;
    if actual.is_empty() {
        return false;
    }
    let target = models[antlr].units[0].root().option("language").map(|name| name.text.as_str());
    let language = Language::ALL.into_iter().find(|language| Some(language.name()) == target);
    let Ok(exported) = g4::export(models[antlr.other()], language.unwrap_or_default(), None) else {
        return false;
    };
    let expected = Written::of(&exported.model).grammar_parts;
    expected.len() == actual.len()
        && expected.iter().zip(actual).all(|(a, b)| a.key == b.key && a.text == b.text)
}
