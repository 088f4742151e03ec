//! Our versions of ANTLR's runtime classes, as far as host code can see them.

use super::lexing;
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
    "" "ANTLRInputStream",
    "" "BaseErrorListener",
    "" "BufferedTokenStream",
    "" "CharStream",
    "" "CharStreams",
    "" "CodePointCharStream",
    "" "CommonToken",
    "" "CommonTokenFactory",
    "" "CommonTokenStream",
    "" "ConsoleErrorListener",
    "" "DiagnosticErrorListener",
    "" "IntStream",
    "" "Lexer",
    "" "LexerErrorReporter",
    "" "LexerNoViableAltException",
    "" "ListTokenSource",
    "" "ProxyErrorListener",
    "" "RecognitionException",
    "" "Recognizer",
    "" "Token",
    "" "TokenFactory",
    "" "TokenSource",
    "" "TokenStream",
    "" "Vocabulary",
    "" "VocabularyImpl",
    "" "WritableToken",
    "atn." "LexerATNSimulator",
    "misc." "IntegerList",
    "misc." "IntegerStack",
    "misc." "Interval",
    "misc." "Pair",
    "misc." "ParseCancellationException",
];

/// Registers the bodies of their native methods.
pub(super) fn install(vm: &mut Vm) {
    lexing::install(vm);
}
