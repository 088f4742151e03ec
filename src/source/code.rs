//! Every kind of finding, in one table. `docs/checks.md` explains each.

use std::fmt;

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// Worth knowing; nothing is wrong.
    Note,
    /// Probably a mistake, though the grammar can be used.
    Warning,
    /// ANTLR would refuse the grammar, msll cannot run it, or an input is invalid.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Severity::Note => "note",
            Severity::Warning => "warning",
            Severity::Error => "error",
        })
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Code {
    pub name: &'static str,
    pub severity: Severity,
    pub antlr: Option<u16>,
}

macro_rules! codes {
    (@number) => { None };
    (@number $number:literal) => { Some($number) };
    ($($constant:ident = $name:literal, $severity:ident $(, $number:literal)?;)*) => {
        $(pub(crate) static $constant: Code = Code {
            name: $name,
            severity: Severity::$severity,
            antlr: codes!(@number $($number)?),
        };)*
        pub(crate) static ALL: &[&Code] = &[$(&$constant),*];
    };
}

codes! {
    // Reading the files
    FILE_NAME_MISMATCH = "file-name-mismatch", Error, 8;
    SYNTAX_ERROR = "syntax-error", Error, 50;
    UNCLOSED_LITERAL = "unclosed-literal", Error, 152;
    INVALID_ESCAPE = "invalid-escape", Error, 156;
    MISSING_IMPORT = "missing-import", Error, 110;
    INVALID_IMPORT = "invalid-import", Error, 111;
    IMPORT_NAME_CLASH = "import-name-clash", Error, 113;
    MISSING_LEXER = "missing-lexer", Error, 114;
    BAD_TOKENS_FILE = "bad-tokens-file", Error, 21;
    REPEATED_SECTION = "repeated-section", Error, 54;
    NO_RULES = "no-rules", Error, 99;
    UNKNOWN_TARGET = "unknown-target", Error, 31;
    UNKNOWN_OPTION = "unknown-option", Warning, 83;
    BAD_OPTION_VALUE = "bad-option-value", Warning, 84;
    IGNORED_IMPORT_OPTIONS = "ignored-import-options", Warning, 109;
    MISPLACED_ASSOC = "misplaced-assoc", Warning, 157;
    REDUNDANT_CASE_OPTION = "redundant-case-option", Warning, 187;

    // Rules and tokens
    DUPLICATE_RULE = "duplicate-rule", Error, 51;
    LEXER_RULE_IN_PARSER = "lexer-rule-in-parser", Error, 52;
    PARSER_RULE_IN_LEXER = "parser-rule-in-lexer", Error, 53;
    UNDEFINED_RULE = "undefined-rule", Error, 56;
    LOWERCASE_TOKEN = "lowercase-token", Error, 60;
    RESERVED_RULE_NAME = "reserved-rule-name", Error, 159;
    LEXER_CALLS_PARSER_RULE = "lexer-calls-parser-rule", Error, 160;
    UNDEFINED_LITERAL = "undefined-literal", Error, 126;
    UNDEFINED_TOKEN = "undefined-token", Warning, 125;
    REDECLARED_TOKEN = "redeclared-token", Warning, 108;
    UNREACHABLE_LITERAL = "unreachable-literal", Warning, 184;
    EMPTY_TOKEN = "empty-token", Warning, 146;

    // Sets and ranges
    NOT_ONE_CHARACTER = "not-one-character", Error, 144;
    EMPTY_SET = "empty-set", Error, 174;
    RANGE_IN_PARSER = "range-in-parser", Error, 181;
    PROPERTY_IN_RANGE = "property-in-range", Error, 182;
    RULE_IN_SET = "rule-in-set", Error, 183;
    REPEATED_CHARACTER = "repeated-character", Warning, 180;
    MIXED_CASE_RANGE = "mixed-case-range", Warning, 185;

    // Loops and recursion
    INDIRECT_LEFT_RECURSION = "indirect-left-recursion", Error, 119;
    NO_BASE_ALTERNATIVE = "no-base-alternative", Error, 147;
    EMPTY_RECURSION_TAIL = "empty-recursion-tail", Error, 148;
    UNSUPPORTED_LEFT_RECURSION = "unsupported-left-recursion", Error, 169;
    EMPTY_LOOP = "empty-loop", Error, 153;
    EOF_IN_LOOP = "eof-in-loop", Error, 186;
    EMPTY_OPTIONAL = "empty-optional", Warning, 154;
    GREEDY_WILDCARD = "greedy-wildcard", Warning, 131;

    // Modes, channels and commands
    MODE_OUTSIDE_LEXER = "mode-outside-lexer", Error, 120;
    EMPTY_MODE = "empty-mode", Error, 145;
    CHANNELS_IN_PARSER = "channels-in-parser", Error, 163;
    CHANNELS_IN_COMBINED = "channels-in-combined", Error, 164;
    CHANNEL_NAMED_AS_TOKEN = "channel-named-as-token", Error, 161;
    CHANNEL_NAMED_AS_MODE = "channel-named-as-mode", Error, 162;
    MODE_NAMED_AS_TOKEN = "mode-named-as-token", Error, 170;
    RESERVED_TOKEN_NAME = "reserved-token-name", Error, 171;
    RESERVED_CHANNEL_NAME = "reserved-channel-name", Error, 172;
    RESERVED_MODE_NAME = "reserved-mode-name", Error, 173;
    MISPLACED_COMMAND = "misplaced-command", Error, 133;
    UNKNOWN_COMMAND = "unknown-command", Error, 149;
    MISSING_COMMAND_ARGUMENT = "missing-command-argument", Error, 150;
    UNWANTED_COMMAND_ARGUMENT = "unwanted-command-argument", Error, 151;
    UNKNOWN_TYPE = "unknown-type", Error, 175;
    UNKNOWN_MODE = "unknown-mode", Error, 176;
    UNKNOWN_CHANNEL = "unknown-channel", Error, 177;
    REPEATED_COMMAND = "repeated-command", Warning, 178;
    INCOMPATIBLE_COMMANDS = "incompatible-commands", Warning, 179;
    ACTION_IN_FRAGMENT = "action-in-fragment", Warning, 158;

    // Labels, arguments and actions
    PARTIAL_LABELS = "partial-labels", Error, 122;
    REUSED_ALT_LABEL = "reused-alt-label", Error, 123;
    ALT_LABEL_NAMED_AS_RULE = "alt-label-named-as-rule", Error, 124;
    LABEL_ON_BLOCK = "label-on-block", Error, 130;
    LABEL_NAMED_AS_RULE = "label-named-as-rule", Error, 69;
    LABEL_NAMED_AS_TOKEN = "label-named-as-token", Error, 70;
    LABEL_NAMED_AS_ARGUMENT = "label-named-as-argument", Error, 72;
    LABEL_NAMED_AS_RETURN = "label-named-as-return", Error, 73;
    LABEL_NAMED_AS_LOCAL = "label-named-as-local", Error, 74;
    LABEL_TYPE_CONFLICT = "label-type-conflict", Error, 75;
    RETURN_NAMED_AS_ARGUMENT = "return-named-as-argument", Error, 76;
    RETURN_NAMED_AS_RULE = "return-named-as-rule", Error, 136;
    RETURN_NAMED_AS_TOKEN = "return-named-as-token", Error, 137;
    ARGUMENT_NAMED_AS_RULE = "argument-named-as-rule", Error, 138;
    ARGUMENT_NAMED_AS_TOKEN = "argument-named-as-token", Error, 139;
    LOCAL_NAMED_AS_RULE = "local-named-as-rule", Error, 140;
    LOCAL_NAMED_AS_TOKEN = "local-named-as-token", Error, 141;
    LOCAL_NAMED_AS_ARGUMENT = "local-named-as-argument", Error, 142;
    LOCAL_NAMED_AS_RETURN = "local-named-as-return", Error, 143;
    NAMELESS_DECLARATION = "nameless-declaration", Error, 121;
    MISSING_ARGUMENTS = "missing-arguments", Error, 79;
    UNWANTED_ARGUMENTS = "unwanted-arguments", Error, 80;
    REDEFINED_ACTION = "redefined-action", Error, 94;
    UNDEFINED_RULE_IN_ACTION = "undefined-rule-in-action", Error, 57;
    UNKNOWN_ATTRIBUTE = "unknown-attribute", Error, 63;
    ARGUMENT_OF_OTHER_RULE = "argument-of-other-rule", Error, 64;
    UNKNOWN_RULE_ATTRIBUTE = "unknown-rule-attribute", Error, 65;
    UNKNOWN_TOKEN_ATTRIBUTE = "unknown-token-attribute", Error, 66;
    RULE_WITHOUT_ATTRIBUTE = "rule-without-attribute", Error, 67;
    ATTRIBUTE_IN_LEXER = "attribute-in-lexer", Error, 128;
    ASSIGNMENT_TO_LIST = "assignment-to-list", Error, 135;

    // msll's own findings in grammars
    BAD_ENCODING = "bad-encoding", Warning;
    LIMIT = "limit", Error;
    CANNOT_RUN = "cannot-run", Error;
    LEFT_RECURSION = "left-recursion", Note;
    PREDICATE = "predicate", Note;
    ACTION = "action", Note;

    BAD_DIRECTIVE = "bad-directive", Warning;

    // Mistakes that ANTLR misses
    SHADOWED_TOKEN = "shadowed-token", Warning;
    STOLEN_TEXT = "stolen-text", Warning;
    CASE_OVERLAP = "case-overlap", Warning;
    HIDDEN_TOKEN = "hidden-token", Warning;
    MISSING_EOF = "missing-eof", Warning;
    UNREACHABLE_RULE = "unreachable-rule", Warning;
    UNUSED_TOKEN = "unused-token", Warning;
    UNUSED_FRAGMENT = "unused-fragment", Warning;
    ENDLESS_RULE = "endless-rule", Warning;
    ACCEPTS_NOTHING = "accepts-nothing", Warning;
    DEAD_ALTERNATIVE = "dead-alternative", Warning;
    IDLE_NON_GREEDY = "idle-non-greedy", Warning;
    CUT_OFF = "cut-off", Warning;
    EMPTY_POP = "empty-pop", Warning;
    UNUSED_MODE = "unused-mode", Warning;
    LATE_PREDICATE = "late-predicate", Warning;
    UNSEEN_PREDICATE = "unseen-predicate", Warning;
    LOST_PRECEDENCE = "lost-precedence", Warning;
    LOOSE_OPERAND = "loose-operand", Warning;
    LEFT_ASSOCIATIVE = "left-associative", Note;
    NO_LEXER = "no-lexer", Warning;
    REGEX_HABIT = "regex-habit", Warning;
    UNMATCHABLE_SET = "unmatchable-set", Warning;
    SPACES_IN_TOKEN = "spaces-in-token", Warning;
    DROPPED_TEXT = "dropped-text", Warning;
    COMMAND_AS_ACTION = "command-as-action", Note;
    TARGET_NAME_CLASH = "target-name-clash", Warning;
    CODE_TOO_LARGE = "code-too-large", Warning;
    VARIABLE_OUT_OF_SCOPE = "variable-out-of-scope", Warning;
    UNDEFINED_METHOD = "undefined-method", Warning;

    // Conflicts
    AMBIGUOUS = "ambiguous", Warning;
    UNBOUNDED_LOOKAHEAD = "unbounded-lookahead", Note;
    UNKNOWN_CONFLICT = "unknown-conflict", Note;
    CONFLICT = "conflict", Note;

    // The paper's prototype
    PROTOTYPE_REFUSES = "prototype-refuses", Error;
    PROTOTYPE_DIFFERS = "prototype-differs", Warning;

    // The dialect and its export
    STRAY_QUOTES = "stray-quotes", Warning;
    BAD_REGEX = "bad-regex", Error;
    IMPLICIT_LITERAL = "implicit-literal", Warning;
    ASSOC_NONE = "assoc-none", Warning;
    CANNOT_EXPORT = "cannot-export", Error;
    REWRITTEN = "rewritten", Warning;

    // Inputs
    UNEXPECTED_CHARACTER = "unexpected-character", Error;
    UNEXPECTED_TOKEN = "unexpected-token", Error;
    FAILED_PREDICATE = "failed-predicate", Error;
    STUCK_LEXER = "stuck-lexer", Error;
    HOST_ERROR = "host-error", Error;
    BYTE_ORDER_MARK = "byte-order-mark", Warning;
    LINE_ENDS = "line-ends", Warning;
    REUSED_START = "reused-start", Error;
    UNEXPECTED_RESULT = "unexpected-result", Error;
    AMBIGUITY = "ambiguity", Warning;
    DEEP_INPUT = "deep-input", Note;
    ASSUMED_PREDICATE = "assumed-predicate", Note;
    SKIPPED_CODE = "skipped-code", Note;
    UNCOVERED = "uncovered", Note;
}
