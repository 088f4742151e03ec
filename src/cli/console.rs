//! Standard output and standard error. A closed pipe is not an error.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};

use serde::Serialize;

use super::Status;
use crate::source::{Diagnostic, Error, words};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Color {
    /// On a terminal, unless NO_COLOR is set
    Auto,
    Always,
    Never,
}

pub(super) struct Console {
    out: BufWriter<io::Stdout>,
    failure: Option<io::Error>,
    is_terminal: bool,
    pub colors_out: bool,
    colors_errors: bool,
}

impl Console {
    pub fn new(color: Color) -> Console {
        let is_allowed = color == Color::Auto
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Console {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            failure: None,
            is_terminal: io::stdout().is_terminal(),
            colors_out: color == Color::Always || (is_allowed && io::stdout().is_terminal()),
            colors_errors: color == Color::Always || (is_allowed && io::stderr().is_terminal()),
        }
    }

    /// Writes text to standard output as it is.
    pub fn write(&mut self, text: impl Display) {
        if self.failure.is_none() {
            self.failure = write!(self.out, "{text}").err();
        }
    }

    /// Writes one line to standard output, with control characters escaped.
    pub fn line(&mut self, text: impl Display) {
        self.write(format_args!("{}\n", words::printable(&text.to_string())));
    }

    /// Writes users' data and a line end. It stays as it is unless a terminal would act on it.
    pub fn text(&mut self, text: &str) {
        if !self.is_terminal {
            return self.write(format_args!("{text}\n"));
        }
        let shown = |character| {
            if matches!(character, '\n' | '\t') { character } else { words::visible(character) }
        };
        self.write(format_args!("{}\n", text.chars().map(shown).collect::<String>()));
    }

    /// Writes a value as one line of JSON.
    pub fn json(&mut self, value: &impl Serialize) {
        if self.failure.is_none() {
            self.failure = serde_json::to_writer(&mut self.out, value).err().map(io::Error::from);
        }
        self.write('\n');
    }

    /// Writes a diagnostic to standard output.
    pub fn show(&mut self, diagnostic: &Diagnostic) {
        self.write(diagnostic.render_in_color(self.colors_out));
    }

    /// Writes a diagnostic to standard error.
    pub fn warn_of(&mut self, diagnostic: &Diagnostic) {
        self.write_error(&diagnostic.render_in_color(self.colors_errors));
    }

    /// Writes one line to standard error.
    pub fn remark(&mut self, text: impl Display) {
        self.write_error(&format!("{}\n", words::printable(&text.to_string())));
    }

    /// Says why a command could not do its work.
    pub fn report(&mut self, error: &Error) -> Status {
        let Error::Grammar(found) = error else {
            self.error(error);
            return Status::WrongCall;
        };
        for diagnostic in found {
            self.warn_of(diagnostic);
        }
        self.error("the grammar has errors that must be fixed first");
        Status::Failed
    }

    fn error(&mut self, text: impl Display) {
        self.remark(format_args!("error: {text}"));
    }

    fn write_error(&mut self, text: &str) {
        self.flush();
        // There is nowhere left to report a failure of standard error.
        let _ = io::stderr().write_all(text.as_bytes());
    }

    /// Whether standard output takes nothing more.
    pub fn is_closed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = self.out.flush().err();
        }
    }

    pub fn finish(mut self) -> Status {
        self.flush();
        match self.failure.take() {
            Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                self.error(format_args!("cannot write the output: {error}"));
                Status::WrongCall
            }
            _ => Status::Passed,
        }
    }
}
