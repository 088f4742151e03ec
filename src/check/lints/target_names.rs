//! Rule names that collide with members of the runtime's classes.
//!
//! ANTLR escapes each target's keywords, but not these.

use crate::check::Context;
use crate::source::{Finding, code, words};

/// Methods of the parser that take no arguments, which a rule's method cannot override.
const JAVA_PARSER: &str = "\
    addContextToParseTree consume dumpDFA exitRule finalize getATN getBuildParseTree getClass \
     getCurrentToken getErrorHandler getErrorListeners getExpectedTokens getGrammarFileName \
     getInputStream getInterpreter getNumberOfSyntaxErrors getParseInfo getParseListeners \
     getPrecedence getRuleIndexMap getRuleNames getSourceName getState getTokenFactory \
     getTokenNames getTokenStream getTokenTypeMap getVocabulary hashCode isMatchedEOF isTrace \
     matchWildcard getATNWithBypassAlts getDFAStrings getErrorListenerDispatch \
     getExpectedTokensWithinCurrentRule getRuleInvocationStack getSerializedATN getTrimParseTree \
     triggerEnterRuleEvent triggerExitRuleEvent notify notifyAll removeErrorListeners \
     removeParseListeners toString wait";
/// The same for contexts, which get a method for each rule that they use.
const JAVA_CONTEXT: &str = "depth getAltNumber getChildCount getRuleIndex getSourceInterval \
                            getStart getStop getText isEmpty removeLastChild toStringTree";
/// Members that every parse needs, and that a rule's method replaces in a language without
/// overloading.
const DYNAMIC_PARSER: &str = "addChild addContextToParseTree atn buildParseTrees consume \
                              enterOuterAlt enterRule exitRule getCurrentToken getInputStream \
                              getTokenStream match removeParseListener setInputStream \
                              setTokenStream setTrace";
const PYTHON_ONLY: &str = "decisionsToDFA setAltNumber";
const JAVASCRIPT_ONLY: &str =
    "constructor literalNames ruleNames symbolicNames triggerEnterRuleEvent triggerExitRuleEvent";

pub(super) fn check(context: &Context, found: &mut Vec<Finding>) {
    let sets = [JAVA_PARSER, JAVA_CONTEXT, DYNAMIC_PARSER, PYTHON_ONLY, JAVASCRIPT_ONLY]
        .map(|list| list.split(' ').collect::<rustc_hash::FxHashSet<_>>());
    for (id, rule) in context.parser.rules.iter().enumerate() {
        let [in_parser, in_context, in_dynamic, in_python, in_javascript] =
            sets.each_ref().map(|set| set.contains(rule.name.as_str()));
        let has_arguments = rule.definitions().iter().any(|own| own.arguments.is_some());
        let breaks_java = (in_parser && !has_arguments)
            || (in_context && context.parser.calls.0.iter().any(|callees| callees.contains(&id)));
        let breaks = [
            ("Java", breaks_java),
            ("Python3", in_dynamic || in_python),
            ("JavaScript", in_dynamic || in_javascript),
        ];
        let targets: Vec<&str> =
            breaks.iter().filter(|target| target.1).map(|target| target.0).collect();
        if !targets.is_empty() {
            let message = format!(
                "the name `{}` breaks the parser that ANTLR generates for {}",
                rule.name,
                words::list(targets, "and", 3)
            );
            found.push(
                Finding::new(&code::TARGET_NAME_CLASH, rule.span, message)
                    .note(
                        "the rule becomes a method, which collides with a member of the runtime's \
                         `Parser` or context class",
                    )
                    .help(format!("rename it, say to `{}_`", rule.name)),
            );
        }
    }
}
