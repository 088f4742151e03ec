//! The target languages for which an export can write predicates.

/// The language that ANTLR will generate from an export.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// ANTLR's default.
    #[default]
    Java,
    /// `-Dlanguage=Python3`
    Python3,
    /// `-Dlanguage=JavaScript`
    JavaScript,
}

impl Language {
    pub(crate) const ALL: [Language; 3] = [Language::Java, Language::Python3, Language::JavaScript];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Language::Java => "Java",
            Language::Python3 => "Python3",
            Language::JavaScript => "JavaScript",
        }
    }

    pub(super) fn receiver(self) -> &'static str {
        if self == Language::Python3 { "self" } else { "this" }
    }

    pub(super) fn and(self) -> &'static str {
        if self == Language::Python3 { "and" } else { "&&" }
    }

    pub(super) fn or(self) -> &'static str {
        if self == Language::Python3 { "or" } else { "||" }
    }

    pub(super) fn not(self) -> &'static str {
        if self == Language::Python3 { "not " } else { "!" }
    }
}
