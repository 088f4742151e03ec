//! The flags for a grammar's own Java.

use std::path::PathBuf;

use crate::{CheckOptions, FoldCase, ParseOptions};

#[derive(clap::Args)]
pub(super) struct HostArgs {
    /// Also look for the grammar's Java sources under this folder
    #[arg(long = "host", value_name = "DIR", value_parser = folder)]
    folders: Vec<PathBuf>,
    /// Set a field of the lexer or parser once it is constructed
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = named_value)]
    fields: Vec<NamedValue>,
    /// What System.getProperty gives for NAME
    #[arg(long = "property", value_name = "NAME=VALUE", value_parser = named_value)]
    properties: Vec<NamedValue>,
    /// Let the lexer see all letters in this case; tokens keep their text
    #[arg(long, value_name = "CASE")]
    fold_case: Option<Case>,
}

#[derive(Clone)]
struct NamedValue {
    name: String,
    value: String,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Case {
    Upper,
    Lower,
}

impl HostArgs {
    pub fn add_to(&self, mut options: ParseOptions) -> ParseOptions {
        options = self.folders.iter().fold(options, ParseOptions::host);
        for NamedValue { name, value } in &self.fields {
            options = options.set(name, value);
        }
        for NamedValue { name, value } in &self.properties {
            options = options.property(name, value);
        }
        match self.fold_case {
            Some(Case::Upper) => options.fold_case(FoldCase::Upper),
            Some(Case::Lower) => options.fold_case(FoldCase::Lower),
            None => options,
        }
    }

    pub fn check_options(&self) -> CheckOptions {
        self.folders.iter().fold(CheckOptions::new(), CheckOptions::host)
    }

    /// As they would be typed again.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        for folder in &self.folders {
            flags.push(format!("--host={}", folder.display()));
        }
        for NamedValue { name, value } in &self.fields {
            flags.push(format!("--set={name}={value}"));
        }
        for NamedValue { name, value } in &self.properties {
            flags.push(format!("--property={name}={value}"));
        }
        match self.fold_case {
            Some(Case::Upper) => flags.push("--fold-case=upper".to_owned()),
            Some(Case::Lower) => flags.push("--fold-case=lower".to_owned()),
            None => {}
        }
        flags
    }
}

fn folder(argument: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(argument);
    if path.is_dir() { Ok(path) } else { Err("it is not a folder") }
}

fn named_value(argument: &str) -> Result<NamedValue, &'static str> {
    match argument.split_once('=') {
        Some((name, value)) if !name.is_empty() => {
            Ok(NamedValue { name: name.to_owned(), value: value.to_owned() })
        }
        _ => Err("expected a name, then `=` and a value"),
    }
}
