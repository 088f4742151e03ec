//! Names that collide with members of the runtime's classes, or of the generated ones.
//!
//! ANTLR escapes each target's keywords, but not these.

use rustc_hash::{FxHashMap, FxHashSet};

use super::target::{may_target, name_clash};
use crate::check::Context;
use crate::read::grammar::{ParserRuleId, Rule};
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

/// The lists above, as sets.
struct Members {
    java_parser: FxHashSet<&'static str>,
    java_context: FxHashSet<&'static str>,
    python: FxHashSet<&'static str>,
    javascript: FxHashSet<&'static str>,
}

impl Members {
    fn new() -> Members {
        Members {
            java_parser: JAVA_PARSER.split(' ').collect(),
            java_context: JAVA_CONTEXT.split(' ').collect(),
            python: DYNAMIC_PARSER.split(' ').chain(PYTHON_ONLY.split(' ')).collect(),
            javascript: DYNAMIC_PARSER.split(' ').chain(JAVASCRIPT_ONLY.split(' ')).collect(),
        }
    }

    /// The targets in which the rule's method collides with a member.
    fn broken_targets(&self, context: &Context, id: ParserRuleId) -> Vec<&'static str> {
        let rule = &context.parser.rules[id];
        let name = rule.name.as_str();
        let has_arguments = rule.definitions().iter().any(|own| own.arguments.is_some());
        let mut targets = Vec::new();
        if (self.java_parser.contains(name) && !has_arguments)
            || (self.java_context.contains(name) && context.parser.is_called(id))
        {
            targets.push("Java");
        }
        if self.python.contains(name) {
            targets.push("Python3");
        }
        if self.javascript.contains(name) {
            targets.push("JavaScript");
        }
        targets
    }
}

pub(in crate::check) fn check(context: &Context, found: &mut Vec<Finding>) {
    if may_target(context, "Java") {
        for rule in context.parser.rules {
            check_java_classes(rule, found);
        }
        check_java_constants(context, found);
    }
    let members = Members::new();
    for (id, rule) in context.parser.rules.iter_enumerated() {
        let mut targets = members.broken_targets(context, id);
        targets.retain(|target| may_target(context, target));
        if !targets.is_empty() {
            let reason = "the rule becomes a method, which collides with a member of the \
                          runtime's `Parser` or context class";
            found.push(name_clash(rule.span, &rule.name, &targets, reason));
        }
    }
}

/// Context classes that would hide the runtime's, or be declared twice.
fn check_java_classes(rule: &Rule, found: &mut Vec<Finding>) {
    const BASE_CLASS: &str = "ParserRuleContext";
    let class_of = |name: &str| format!("{}Context", words::capitalized(name));
    let hides_base_class = |span, name: &str| {
        name_clash(span, name, &["Java"], &format!("its class hides the runtime's `{BASE_CLASS}`"))
    };
    if class_of(&rule.name) == BASE_CLASS {
        found.push(hides_base_class(rule.span, &rule.name));
    }
    let alts = rule.definitions().iter().flat_map(|definition| &definition.alts);
    let mut label_by_class = FxHashMap::default();
    for label in alts.filter_map(|alt| alt.label.as_ref()) {
        let class = class_of(&label.text);
        if class == BASE_CLASS {
            found.push(hides_base_class(label.span, &label.text));
        } else if *label_by_class.entry(class.clone()).or_insert(&label.text) != &label.text {
            let reason = format!("another label of this rule makes a class `{class}` too");
            found.push(name_clash(label.span, &label.text, &["Java"], &reason));
        }
    }
}

/// Tokens whose constant the generated class already has.
fn check_java_constants(context: &Context, found: &mut Vec<Finding>) {
    for rule in context.lexer.rules.iter().filter(|rule| rule.token.is_some()) {
        let is_rule_number =
            rule.name.strip_prefix("RULE_").is_some_and(|name| context.rule_named(name).is_some());
        if rule.name == "VOCABULARY" || is_rule_number {
            let reason = "the generated class has a constant of that name";
            found.push(name_clash(rule.span, &rule.name, &["Java"], reason));
        }
    }
}
