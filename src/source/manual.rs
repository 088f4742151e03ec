//! Looks up a kind of finding for a user: by name or number, and in `docs/checks.md`.

use super::{Code, Error, code, words};

/// A `###` section for each finding, headed by its name.
const MANUAL: &str = include_str!("../../docs/checks.md");

impl Code {
    /// The code with this name, or with this number in ANTLR.
    pub fn find(word: &str) -> Result<&'static Code, Error> {
        let number: Option<u16> = word.parse().ok();
        for &code in code::ALL {
            if code.name == word || (number.is_some() && code.antlr == number) {
                return Ok(code);
            }
        }
        let mut message = format!("there is no finding called {}", words::quote(word));
        if let Some(meant) = words::closest(word, code::ALL.iter().map(|code| code.name)) {
            message += &format!("; did you mean `{meant}`?");
        }
        Err(Error::Usage(message))
    }

    /// Its section of the manual, without the heading.
    pub fn explanation(&self) -> &'static str {
        for section in MANUAL.split("\n##") {
            if let Some(section) = section.strip_prefix("# ")
                && let Some((heading, text)) = section.split_once('\n')
                && heading.trim() == self.name
            {
                return text.trim();
            }
        }
        ""
    }
}
