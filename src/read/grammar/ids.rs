//! Typed indices into the model's arenas.

/// Defines an id that indexes an [`index_vec::IndexVec`]. No arena comes near 2^32 entries, since
/// files are limited in size, so making one needs no check.
macro_rules! define_id {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident;) => {
        index_vec::define_index_type! {
            $(#[$doc])*
            $visibility struct $name = u32;
            DISABLE_MAX_INDEX_CHECK = true;
        }
    };
}
pub(crate) use define_id;

define_id! {
    /// An index into [`Model::parser_rules`](super::Model::parser_rules).
    pub(crate) struct ParserRuleId;
}

define_id! {
    /// An index into [`Model::lexer_rules`](super::Model::lexer_rules).
    pub(crate) struct LexerRuleId;
}

define_id! {
    /// A rule of the same side as the expression that calls it. Only expressions and the analyses
    /// that serve both sides use it.
    pub(crate) struct RuleId;
}

define_id! {
    /// An index into [`Model::modes`](super::Model::modes).
    pub(crate) struct ModeId;
}

define_id! {
    /// An index into [`Model::predicates`](super::Model::predicates).
    pub(crate) struct PredicateId;
}

define_id! {
    /// An index into [`Model::actions`](super::Model::actions).
    pub(crate) struct ActionId;
}

define_id! {
    /// ANTLR's number for a kind of token, except that end of input is 0 here.
    pub(crate) struct TokenType;
}

/// Which arena a [`RuleId`] belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Lexer,
    Parser,
}

impl ParserRuleId {
    pub const FIRST: ParserRuleId = ParserRuleId::from_raw_unchecked(0);
}

impl ModeId {
    pub const DEFAULT: ModeId = ModeId::from_raw_unchecked(0);
}

impl TokenType {
    pub const EOF: TokenType = TokenType::from_raw_unchecked(0);

    /// The token that a member of a parser rule's [`SymbolSet`](super::SymbolSet) stands for.
    pub fn from_symbol(symbol: u32) -> TokenType {
        TokenType::from_raw(symbol)
    }

    pub fn symbol(self) -> u32 {
        self.raw()
    }
}

impl From<TokenType> for u32 {
    fn from(token: TokenType) -> u32 {
        token.symbol()
    }
}

impl RuleId {
    pub const FIRST: RuleId = RuleId::from_raw_unchecked(0);

    /// The same rule under the id type of its side, for code that is generic over the side.
    pub fn typed<I: index_vec::Idx>(self) -> I {
        I::from_usize(self.index())
    }

    pub fn in_parser(self) -> ParserRuleId {
        ParserRuleId::from_raw(self.raw())
    }

    pub fn in_lexer(self) -> LexerRuleId {
        LexerRuleId::from_raw(self.raw())
    }
}

impl From<ParserRuleId> for RuleId {
    fn from(rule: ParserRuleId) -> RuleId {
        RuleId::from_raw(rule.raw())
    }
}

impl From<LexerRuleId> for RuleId {
    fn from(rule: LexerRuleId) -> RuleId {
        RuleId::from_raw(rule.raw())
    }
}
