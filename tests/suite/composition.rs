//! Grammars made of several files: imports, overriding, modes and `tokenVocab`.
