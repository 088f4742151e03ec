//! Checks ANTLR 4 grammars and runs them, with no JVM and no code generation.
//!
//! Load a [`Grammar`] from a `.g4` or `.gm` file, [`check`](Grammar::check) it, make a
//! [`Parser`], and walk the [`Node`]s of a [`Parse`]. Tokens, verdicts and trees are
//! those of ANTLR 4.13.2.
//!
//! ```
//! use msll::{Grammar, Severity, Verdict};
//!
//! let grammar = Grammar::from_text(
//!     "Sum.g4",
//!     "grammar Sum;
//!      line : expr EOF ;
//!      expr : expr '*' expr | expr '+' expr | NUMBER ;
//!      NUMBER : [0-9]+ ;",
//! )?;
//! assert!(grammar.check().iter().all(|found| found.severity() != Severity::Error));
//!
//! let mut parser = grammar.parser()?;
//! let parse = parser.parse("1+2*3");
//! let tree = parse.tree().expect("the input is valid");
//! assert_eq!(tree.to_string(), "(line (expr (expr 1) + (expr (expr 2) * (expr 3))) <EOF>)");
//!
//! let numbers = tree.descendants().filter(|node| node.token() == Some("NUMBER"));
//! assert_eq!(numbers.map(|node| node.text()).collect::<Vec<_>>(), ["1", "2", "3"]);
//!
//! let parse = parser.parse("1+");
//! assert_eq!(parse.verdict(), Verdict::Reject);
//! assert_eq!(parse.diagnostics()[0].message(), "unexpected end of input; expected NUMBER");
//! # Ok::<(), msll::Error>(())
//! ```

// In the order in which data flows: a module uses only those above it.
mod parallel;

mod source;

mod java;

mod read;

mod run;

mod check;

mod export;

mod api;

mod tools;

mod cli;

pub use api::{CheckOptions, ExportOptions, Grammar, LoadOptions, ParseOptions};
#[doc(hidden)]
pub use cli::main as cli_main;
pub use export::g4::{Export, ExportedFile, Language};
pub use read::grammar::predicate::PredicateContext;
pub use run::engine::Node;
pub use run::lexer::FoldCase;
pub use run::{Parse, Parser, Stats, Verdict};
pub use source::{Diagnostic, Error, Severity};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
