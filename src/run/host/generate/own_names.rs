//! The methods and variables that code in a lexer or parser class can use without an owner.

use rustc_hash::FxHashSet;

use crate::java::syntax::ast::{Class, Member};
use crate::read::grammar::Side;

// What ANTLR's Java classes have, whether or not msll's runtime has it too.
const OBJECT_METHODS: &str =
    "clone equals finalize getClass hashCode notify notifyAll toString wait";
const RECOGNIZER_METHODS: &str = "\
    action addErrorListener getATN getErrorHeader getErrorListenerDispatch getErrorListeners \
    getGrammarFileName getInputStream getInterpreter getParseInfo getRuleIndexMap getRuleNames \
    getSerializedATN getSourceName getState getTokenErrorDisplay getTokenFactory getTokenNames \
    getTokenType getTokenTypeMap getVocabulary precpred removeErrorListener removeErrorListeners \
    reset sempred setInputStream setInterpreter setState setTokenFactory";
const LEXER_METHODS: &str = "\
    emit emitEOF getAllTokens getChannel getChannelNames getCharErrorDisplay getCharIndex \
    getCharPositionInLine getErrorDisplay getLine getModeNames getText getToken getType mode more \
    nextToken notifyListeners popMode pushMode recover setChannel setCharPositionInLine setLine \
    setText setToken setType skip";
const PARSER_METHODS: &str = "\
    addContextToParseTree addParseListener compileParseTreePattern consume createErrorNode \
    createTerminalNode dumpDFA enterOuterAlt enterRecursionRule enterRule exitRule \
    getATNWithBypassAlts getBuildParseTree getContext getCurrentToken getDFAStrings \
    getErrorHandler getExpectedTokens getExpectedTokensWithinCurrentRule getInvokingContext \
    getNumberOfSyntaxErrors getParseListeners getPrecedence getRuleContext getRuleIndex \
    getRuleInvocationStack getTokenStream getTrimParseTree inContext isExpectedToken isMatchedEOF \
    isTrace match matchWildcard notifyErrorListeners pushNewRecursionContext removeParseListener \
    removeParseListeners setBuildParseTree setContext setErrorHandler setProfile setTokenStream \
    setTrace setTrimParseTree triggerEnterRuleEvent triggerExitRuleEvent unrollRecursionContexts";
/// Those that start with a small letter.
const FIELDS: [&str; 5] = ["channelNames", "matchedEOF", "modeNames", "ruleNames", "tokenNames"];

pub(super) fn runtime_methods(side: Side) -> impl Iterator<Item = &'static str> {
    let own = match side {
        Side::Lexer => LEXER_METHODS,
        Side::Parser => PARSER_METHODS,
    };
    [own, RECOGNIZER_METHODS, OBJECT_METHODS].into_iter().flat_map(str::split_ascii_whitespace)
}

pub(super) fn may_be_runtime_field(name: &str) -> bool {
    !name.starts_with(char::is_lowercase) || FIELDS.contains(&name)
}

/// What the user's code declares: the members, the base classes and the static imports.
#[derive(Debug, Default)]
pub(super) struct OwnNames {
    pub methods: FxHashSet<String>,
    pub variables: FxHashSet<String>,
    /// There may be others, from a static import with `*` or an interface that is not at hand.
    pub is_open: bool,
}

impl OwnNames {
    pub fn add_members(&mut self, class: &Class) {
        for member in &class.members {
            match member {
                Member::Field { variable, .. } => self.variables.insert(variable.name.clone()),
                Member::Class(nested) => self.variables.insert(nested.name.clone()),
                Member::Method(method) => self.methods.insert(method.name.clone()),
                Member::Initializer { .. } => continue,
            };
        }
    }

    pub fn extend(&mut self, other: OwnNames) {
        self.methods.extend(other.methods);
        self.variables.extend(other.variables);
        self.is_open |= other.is_open;
    }

    pub fn has(&self, name: &str) -> bool {
        self.methods.contains(name) || self.variables.contains(name)
    }
}
