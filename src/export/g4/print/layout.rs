//! Breaks a long rule body over lines.

/// Leaves room for a rule's name before the first line, and for its commands after the last.
const WIDTH: usize = 80;
const INDENT: usize = 4;
/// Deeper groups are not indented further, or they would have no room left.
const MAX_INDENT: usize = 40;

/// How tightly a place in a rule binds what is printed there.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(in crate::export::g4) enum Place {
    /// Alternatives may stand bare.
    Rule,
    Sequence,
    /// Before `?`, `*` or `+`.
    Operand,
}

/// A body, with the places where it may be broken.
pub(super) enum Doc {
    Text(String),
    Sequence(Vec<Doc>),
    Choice(Vec<Doc>),
    /// In parentheses, and what follows them.
    Group(Box<Doc>, String),
}

impl Doc {
    /// In parentheses if it would otherwise fall apart at `place`.
    pub fn at(self, place: Place) -> Doc {
        match (&self, place) {
            (Doc::Choice(_), Place::Sequence | Place::Operand)
            | (Doc::Sequence(_), Place::Operand) => Doc::Group(Box::new(self), String::new()),
            _ => self,
        }
    }

    pub fn flat(&self) -> String {
        let join = |parts: &[Doc], gap| parts.iter().map(Doc::flat).collect::<Vec<_>>().join(gap);
        match self {
            Doc::Text(text) => text.clone(),
            Doc::Sequence(parts) => join(parts, " "),
            Doc::Choice(alts) => join(alts, " | "),
            Doc::Group(inner, suffix) => format!("({}){suffix}", inner.flat().trim()),
        }
    }

    pub fn lines(&self) -> String {
        let mut out = String::new();
        self.write(&mut out, INDENT);
        out
    }

    /// `indent` is the column of the `|` between alternatives.
    fn write(&self, out: &mut String, indent: usize) {
        let flat = self.flat();
        match self {
            _ if fits(out, &flat) => out.push_str(&flat),
            Doc::Text(text) => out.push_str(text),
            Doc::Sequence(parts) => {
                for (at, part) in parts.iter().enumerate() {
                    if at > 0 && fits(out, &format!(" {}", part.flat())) && !ends_group(out) {
                        out.push(' ');
                    } else if at > 0 {
                        new_line(out, indent + 2);
                    }
                    part.write(out, indent);
                }
            }
            Doc::Choice(alts) => {
                let is_word_list = alts.iter().all(|alt| matches!(alt, Doc::Text(_)));
                for (at, alt) in alts.iter().enumerate() {
                    if at > 0 && is_word_list && fits(out, &format!(" | {}", alt.flat())) {
                        out.push_str(" | ");
                    } else if at > 0 {
                        new_line(out, indent);
                        out.push_str("| ");
                    }
                    alt.write(out, indent);
                }
            }
            Doc::Group(inner, suffix) => {
                let indent = MAX_INDENT.min(indent + 2);
                out.push_str("( ");
                inner.write(out, indent);
                new_line(out, indent);
                out.push(')');
                out.push_str(suffix);
            }
        }
    }
}

fn last_line(out: &str) -> &str {
    out.rsplit('\n').next().unwrap_or_default()
}

fn fits(out: &str, text: &str) -> bool {
    last_line(out).len() + text.len() <= WIDTH
}

/// Whether the last line closes a group that was broken.
fn ends_group(out: &str) -> bool {
    last_line(out).trim_start().starts_with(')')
}

fn new_line(out: &mut String, indent: usize) {
    out.truncate(out.trim_end_matches(' ').len());
    out.push('\n');
    out.push_str(&" ".repeat(indent));
}
