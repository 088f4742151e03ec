//! Names that collide with members of the runtime's classes, or of the generated ones.
//!
//! ANTLR escapes each target's keywords, but not these.

use super::{may_target, name_clash};
use crate::check::Context;
use crate::source::{Finding, words};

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

pub(in crate::check) fn check(context: &Context, found: &mut Vec<Finding>) {
    let is_meant = |target: &str| may_target(context, target);
    if is_meant("Java") {
        java_declarations(context, found);
    }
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
        let targets: Vec<&str> = breaks
            .iter()
            .filter(|target| target.1 && is_meant(target.0))
            .map(|target| target.0)
            .collect();
        if !targets.is_empty() {
            let reason = "the rule becomes a method, which collides with a member of the \
                          runtime's `Parser` or context class";
            found.push(name_clash(rule.span, &rule.name, &targets, reason));
        }
    }
}

/// Classes and constants that the generated Java would declare twice.
fn java_declarations(context: &Context, found: &mut Vec<Finding>) {
    let mut report =
        |span, name: &str, reason: &str| found.push(name_clash(span, name, &["Java"], reason));
    for rule in context.parser.rules {
        let alts = rule.definitions().iter().flat_map(|definition| &definition.alts);
        let labels =
            alts.filter_map(|alt| alt.label.as_ref()).map(|label| (label.span, &label.text));
        let mut classes = rustc_hash::FxHashMap::default();
        for (at, (span, name)) in [(rule.span, &rule.name)].into_iter().chain(labels).enumerate() {
            let class = format!("{}Context", words::capitalized(name));
            if class == "ParserRuleContext" {
                report(span, name, &format!("its class hides the runtime's `{class}`"));
            } else if at > 0 && *classes.entry(class.clone()).or_insert(name) != name {
                report(
                    span,
                    name,
                    &format!("another label of this rule makes a class `{class}` too"),
                );
            }
        }
    }
    for rule in context.lexer.rules.iter().filter(|rule| rule.token.is_some()) {
        let is_rule_number = rule
            .name
            .strip_prefix("RULE_")
            .is_some_and(|name| context.parser.rules.iter().any(|own| own.name == name));
        if rule.name == "VOCABULARY" || is_rule_number {
            report(rule.span, &rule.name, "the generated class has a constant of that name");
        }
    }
}
