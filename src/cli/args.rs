//! Options that several commands share.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::host_args::HostArgs;
use crate::source::{Encoding, MAX_FILE_BYTES, SourceFile};
use crate::{CheckOptions, Error, Grammar, LoadOptions, ParseOptions};

#[derive(clap::Args)]
pub(super) struct GrammarArgs {
    /// The grammar, .g4 or .gm; its lexer and imports are found beside it
    pub grammar: PathBuf,
    /// Take the tokens from this grammar, whatever tokenVocab says
    #[arg(long, value_name = "FILE")]
    lexer: Option<PathBuf>,
    /// Also look for the lexer and imports in this folder
    #[arg(long, value_name = "DIR")]
    pub lib: Vec<PathBuf>,
}

impl GrammarArgs {
    pub fn named_files(&self) -> impl Iterator<Item = &PathBuf> {
        std::iter::once(&self.grammar).chain(&self.lexer)
    }

    pub fn options(&self, run: &RunArgs) -> Result<LoadOptions, Error> {
        run.load_options(self.lexer.as_ref(), &self.lib)
    }

    pub fn load(&self, run: &RunArgs) -> Result<Grammar, Error> {
        let grammar = Grammar::load_with(&self.grammar, &self.options(run)?)?;
        // The process ends soon, and freeing a large grammar takes as long as parsing a sample.
        std::mem::forget(grammar.clone());
        Ok(grammar)
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Predicates {
    /// Run the grammar's Java: predicates, actions, members and base classes
    Evaluate,
    /// Run no code and take all predicates as true, as ANTLR's interpreter does
    Ignore,
}

#[derive(Clone)]
struct Assumption {
    /// A part of a predicate's code.
    text: String,
    value: bool,
}

#[derive(clap::Args)]
pub(super) struct RunArgs {
    /// The rule that inputs must match [default: the top rule]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    /// The encoding of the inputs, and of grammars that are not UTF-8
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// What to do with predicates and the grammar's other code
    #[arg(long, value_name = "HOW", default_value = "evaluate")]
    predicates: Predicates,
    /// Give a value to every predicate whose code contains TEXT
    #[arg(long, value_name = "TEXT=true|false", value_parser = assumption)]
    assume: Vec<Assumption>,
    #[command(flatten)]
    host: HostArgs,
    /// Give the verdict `limit` if more stacks than this are alive at once
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_stacks: Option<u32>,
    /// Give the verdict `limit` if parsing one input takes longer [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Give the verdict `limit` if one input's tokens, stacks or tree need more memory [default:
    /// 1024]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..=65_536))]
    memory_limit: Option<u32>,
    /// How many inputs to run at once [default: the number of cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl RunArgs {
    pub fn options(&self) -> ParseOptions {
        let mut options = self.host.add_to(ParseOptions::new());
        if let Some(rule) = &self.start {
            options = options.start(rule);
        }
        if let Some(name) = &self.encoding {
            options = options.encoding(name);
        }
        if let Some(stacks) = self.max_stacks {
            options = options.max_stacks(stacks);
        }
        if let Some(time) = self.time_limit {
            options = options.time_limit(time);
        }
        if let Some(mebibytes) = self.memory_limit {
            options = options.memory_limit((mebibytes as usize).saturating_mul(1 << 20));
        }
        for Assumption { text, value } in &self.assume {
            options = options.assume(text, *value);
        }
        if self.predicates == Predicates::Ignore {
            options = options.ignore_predicates();
        }
        options
    }

    pub fn check_options(&self) -> CheckOptions {
        let options = self.host.check_options();
        match &self.start {
            Some(rule) => options.start(rule),
            None => options,
        }
    }

    /// The flags that bear on a verdict, apart from the start rule and the encoding.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = self.host.flags();
        for Assumption { text, value } in &self.assume {
            flags.push(format!("--assume={text}={value}"));
        }
        if self.predicates == Predicates::Ignore {
            flags.push("--predicates=ignore".to_owned());
        }
        if let Some(stacks) = self.max_stacks {
            flags.push(format!("--max-stacks={stacks}"));
        }
        if let Some(time) = self.time_limit {
            flags.push(format!("--time-limit={}", time.as_secs_f64()));
        }
        if let Some(mebibytes) = self.memory_limit {
            flags.push(format!("--memory-limit={mebibytes}"));
        }
        flags
    }

    pub fn load_options(
        &self,
        lexer: Option<&PathBuf>,
        libs: &[PathBuf],
    ) -> Result<LoadOptions, Error> {
        if let Some(missing) = libs.iter().find(|folder| !folder.is_dir()) {
            return Err(Error::Usage(format!("`--lib {}` is not a folder", missing.display())));
        }
        let mut options = libs.iter().fold(LoadOptions::new(), LoadOptions::lib);
        if let Some(lexer) = lexer {
            options = options.lexer(lexer);
        }
        if let Some(name) = &self.encoding {
            options = options.encoding(name);
        }
        Ok(options)
    }

    pub fn jobs(&self) -> usize {
        self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds")
}

fn assumption(argument: &str) -> Result<Assumption, &'static str> {
    let expected = "expected a part of a predicate's code, then `=true` or `=false`";
    let (text, value) = argument.rsplit_once('=').ok_or(expected)?;
    Ok(Assumption { text: text.to_owned(), value: value.parse().map_err(|_| expected)? })
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    Human,
    /// One object a line
    Json,
}

/// What stands for standard input among the inputs.
pub(super) const STANDARD_INPUT: &str = "-";

pub(super) fn read_input(path: &Path, encoding: Encoding) -> Result<SourceFile, Error> {
    if path != Path::new(STANDARD_INPUT) {
        return SourceFile::read(path, encoding);
    }
    let stdin = std::io::stdin().lock();
    SourceFile::read_from(Path::new("<stdin>"), stdin, 0, encoding, MAX_FILE_BYTES)
}
