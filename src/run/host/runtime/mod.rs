//! Our versions of ANTLR's runtime classes, as far as host code can see them.

use super::{lexing, parsing};
use crate::java::Vm;

/// Each entry is a package below ANTLR's and a class, whose file lies in `java/`.
macro_rules! classes {
    ($($package:literal $class:literal,)*) => {
        &[$((
            concat!("org.antlr.v4.runtime.", $package, $class),
            include_str!(concat!("java/", $class, ".java")),
        )),*]
    };
}

/// For [`Classpath::add_library`](crate::java::Classpath::add_library).
pub(super) const SOURCES: &[(&str, &str)] = classes![
    "" "ANTLRErrorListener",
    "" "ANTLRErrorStrategy",
    "" "ANTLRInputStream",
    "" "BailErrorStrategy",
    "" "BaseErrorListener",
    "" "BufferedTokenStream",
    "" "CharStream",
    "" "CharStreams",
    "" "CodePointCharStream",
    "" "CommonToken",
    "" "CommonTokenFactory",
    "" "CommonTokenStream",
    "" "ConsoleErrorListener",
    "" "DefaultErrorStrategy",
    "" "DiagnosticErrorListener",
    "" "FailedPredicateException",
    "" "InputMismatchException",
    "" "IntStream",
    "" "Lexer",
    "" "LexerErrorReporter",
    "" "LexerNoViableAltException",
    "" "ListTokenSource",
    "" "NoViableAltException",
    "" "Parser",
    "" "ParserRuleContext",
    "" "ProxyErrorListener",
    "" "RecognitionException",
    "" "Recognizer",
    "" "RuleContext",
    "" "Token",
    "" "TokenFactory",
    "" "TokenSource",
    "" "TokenStream",
    "" "Vocabulary",
    "" "VocabularyImpl",
    "" "WritableToken",
    "atn." "LexerATNSimulator",
    "atn." "ParserATNSimulator",
    "atn." "PredictionMode",
    "misc." "IntegerList",
    "misc." "IntegerStack",
    "misc." "Interval",
    "misc." "Pair",
    "misc." "ParseCancellationException",
    "tree." "ErrorNode",
    "tree." "ParseTree",
    "tree." "RuleNode",
    "tree." "TerminalNode",
    "tree." "TerminalNodeImpl",
    "tree." "Tree",
];

/// Registers the bodies of their native methods.
pub(super) fn install(vm: &mut Vm) {
    lexing::install(vm);
    parsing::install(vm);
}
