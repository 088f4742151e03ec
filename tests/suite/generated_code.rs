//! Grammars that ANTLR accepts, but whose generated code does not compile.
