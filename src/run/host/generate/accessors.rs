//! The methods of a context that fetch its children by name.

use indexmap::IndexMap;

use super::mentions::Mentions;
use super::names::{context_class, escaped};
use super::text::JavaText;
use crate::read::grammar::{TokenType, Vocabulary};
use crate::read::syntax::ast::{Alt, Atom, Element, Times};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Child<'a> {
    Token(TokenType),
    Rule(&'a str),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Count {
    One,
    Many,
}

/// How often each child can occur in one context.
type Counts<'a> = IndexMap<Child<'a>, Count, rustc_hash::FxBuildHasher>;

pub(super) struct Accessors<'a> {
    pub vocabulary: &'a Vocabulary,
    pub mentions: &'a Mentions<'a>,
}

impl Accessors<'_> {
    pub fn write(&self, alts: &[&Alt], out: &mut JavaText) {
        for (child, count) in self.in_choice(alts.iter().copied()) {
            match child {
                Child::Token(token) => self.write_token(token, count, out),
                Child::Rule(name) => write_rule(name, count, out),
            }
        }
    }

    fn write_token(&self, token: TokenType, count: Count, out: &mut JavaText) {
        let name = self.vocabulary[token].name.as_deref().unwrap_or_default();
        let number = self.vocabulary.number_of(token);
        if count == Count::One {
            writeln!(out, "public TerminalNode {name}() {{ return getToken({number}, 0); }}");
        } else {
            writeln!(out, "public List<TerminalNode> {name}() {{ return getTokens({number}); }}");
            writeln!(out, "public TerminalNode {name}(int i) {{ return getToken({number}, i); }}");
        }
    }

    fn in_choice<'a>(&self, alts: impl Iterator<Item = &'a Alt>) -> Counts<'a> {
        let mut counts = Counts::default();
        for alt in alts {
            for (child, count) in self.in_sequence(&alt.elements) {
                let most = counts.entry(child).or_insert(count);
                *most = count.max(*most);
            }
        }
        counts
    }

    fn in_sequence<'a>(&self, elements: &'a [Element]) -> Counts<'a> {
        let mut counts = Counts::default();
        for element in elements {
            let repeats = element.suffix.is_some_and(|suffix| suffix.times != Times::Optional);
            let mut add = |child, count| {
                let is_many = repeats || counts.contains_key(&child);
                counts.insert(child, if is_many { Count::Many } else { count });
            };
            let inner = match &element.atom {
                Atom::Group(group) => self.in_choice(group.alts.iter()),
                Atom::Not(members) => self.in_sequence(members),
                other => {
                    if let Some(child) = self.mentioned_child(other) {
                        add(child, Count::One);
                    }
                    continue;
                }
            };
            for (child, count) in inner {
                add(child, count);
            }
        }
        counts
    }

    fn mentioned_child<'a>(&self, atom: &'a Atom) -> Option<Child<'a>> {
        match atom {
            Atom::Rule(name, _) => {
                self.mentions.has_method(&escaped(&name.text)).then_some(Child::Rule(&name.text))
            }
            Atom::Token(text) | Atom::Literal(text) => {
                let token = self.vocabulary.get(&text.text)?;
                let name = self.vocabulary[token].name.as_deref()?;
                self.mentions.has_method(name).then_some(Child::Token(token))
            }
            _ => None,
        }
    }
}

fn write_rule(name: &str, count: Count, out: &mut JavaText) {
    let class = context_class(name);
    let name = escaped(name);
    if count == Count::One {
        writeln!(out, "public {class} {name}() {{ return getRuleContext({class}.class, 0); }}");
    } else {
        writeln!(out, "public List<{class}> {name}() {{ return getRuleContexts({class}.class); }}");
        writeln!(
            out,
            "public {class} {name}(int i) {{ return getRuleContext({class}.class, i); }}"
        );
    }
}
