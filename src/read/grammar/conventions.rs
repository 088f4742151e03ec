//! What a grammar's notation asks of the code that runs, checks and exports it.
//!
//! The readers settle these once, so that nothing else needs to know which notation was read.

/// The default is ANTLR's conventions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Conventions {
    /// The start rule must match the whole input, whether or not it ends in `EOF`.
    pub start_implies_eof: bool,
    /// Unless another is named, a parse starts at the first rule, even if other rules call it.
    pub first_rule_is_start: bool,
    /// ANTLR sees only an export of the grammar, so what the export repairs is no error.
    pub needs_conversion: bool,
    /// Built-in tokens, undeclared literals and white space get lexer rules that nobody wrote.
    pub supplies_tokens: bool,
    /// Only the built-in predicates have a meaning. Any other is true, whatever its code says.
    pub built_in_predicates_only: bool,
    /// Lexer rules have regex syntax of their own: `[^…]` negates a set, and a look-around is
    /// part of a pattern instead of a predicate.
    pub has_regex_syntax: bool,
}

impl Conventions {
    /// Those of the `.gm` dialect.
    pub(super) const DIALECT: Conventions = Conventions {
        start_implies_eof: true,
        first_rule_is_start: true,
        needs_conversion: true,
        supplies_tokens: true,
        built_in_predicates_only: true,
        has_regex_syntax: true,
    };
}
