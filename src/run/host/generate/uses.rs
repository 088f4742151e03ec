//! What a piece of Java asks of the class and the method around it, as far as its tokens show.

use super::names::is_keyword;
use crate::read::host_code::HostToken;

const PRIMITIVES: [&str; 8] =
    ["boolean", "byte", "char", "double", "float", "int", "long", "short"];

/// The tokens of one piece.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'t, 'a>(pub &'t [HostToken<'a>]);

/// A name that has no owner but `this` or `super`.
#[derive(Clone, Copy)]
pub(super) struct Use<'a> {
    pub name: HostToken<'a>,
    pub is_call: bool,
    index: usize,
}

impl<'t, 'a> Tokens<'t, 'a> {
    pub fn uses(self) -> impl Iterator<Item = Use<'a>> + use<'t, 'a> {
        (0..self.0.len()).filter(move |&index| self.is_own_name(index)).map(move |index| Use {
            name: self.0[index],
            is_call: self.at(index + 1) == "(",
            index,
        })
    }

    /// The variable or method that the code needs before all else, if it starts with one.
    pub fn first_use(self) -> Option<Use<'a>> {
        let first = self.uses().next()?;
        let before = &self.0[..first.index];
        let is_first = before.iter().all(|token| ["!", "(", "this", "."].contains(&token.text));
        let after = self.0.get(first.index + 1);
        let is_type_or_label = after.is_some_and(|next| next.is_name() || next.text == ":");
        (is_first && !is_type_or_label && !self.starts_package(first.index)).then_some(first)
    }

    /// Every variable that the code declares, and perhaps some other names.
    pub fn declared_names(self) -> impl Iterator<Item = &'a str> + use<'t, 'a> {
        let follows_type = |pair: &&[HostToken]| {
            let is_type = PRIMITIVES.contains(&pair[0].text) || is_identifier(&pair[0]);
            is_identifier(&pair[1]) && (is_type || [">", "]", ","].contains(&pair[0].text))
        };
        self.0.windows(2).filter(follows_type).map(|pair| pair[1].text)
    }

    /// Whether it may hold a class, in which calls can mean that class's methods.
    pub fn may_declare_class(self) -> bool {
        let has_anonymous = self.has("new") && self.has_pair(")", "{");
        has_anonymous || self.has("record") || (self.has("class") && !self.has_pair(".", "class"))
    }

    /// Whether it has a `return` that belongs to no lambda or class inside it.
    pub fn returns(self) -> bool {
        let returns_context = self.has_pair("return", "_localctx");
        returns_context || (self.has("return") && !self.has("->") && !self.may_declare_class())
    }

    /// Whether it starts like `this->f()`, which Java reads as a lambda.
    pub fn starts_unlike_java(self) -> bool {
        let mut tokens =
            self.0.iter().skip_while(|token| ["!", "(", "\\", "$"].contains(&token.text));
        tokens.nth(1).is_some_and(|second| second.text == "->")
    }

    /// Whether it has `==` or `!=` between two strings, where Java compares their identity.
    pub fn compares_texts(self) -> bool {
        let is_literal = |token: &str| token.starts_with('"');
        (1..self.0.len()).filter(|&index| matches!(self.at(index), "==" | "!=")).any(|index| {
            let follows_getter = self.before(index, 1) == ")"
                && ["getText", "toLowerCase", "toUpperCase"].contains(&self.before(index, 3));
            let right = self.at(index + 1);
            is_literal(right)
                || ((follows_getter || is_literal(self.before(index, 1))) && right != "null")
        })
    }

    pub fn has(self, text: &str) -> bool {
        self.0.iter().any(|token| token.text == text)
    }

    fn has_pair(self, first: &str, second: &str) -> bool {
        self.0.windows(2).any(|pair| pair[0].text == first && pair[1].text == second)
    }

    fn is_own_name(self, index: usize) -> bool {
        is_identifier(&self.0[index])
            && self.at(index) != "yield"
            && match self.before(index, 1) {
                "." => {
                    matches!(self.before(index, 2), "this" | "super")
                        && self.before(index, 3) != "."
                }
                other => !["$", "@", "new", "::"].contains(&other),
            }
            && self.at(index + 1) != "$"
    }

    /// Whether the names from here on lead to a class, as in `java.util.List`.
    fn starts_package(self, mut index: usize) -> bool {
        while self.at(index + 1) == "." {
            index += 2;
            if self.at(index).starts_with(char::is_uppercase) {
                return self.at(index + 1) != "(";
            }
        }
        false
    }

    fn at(self, index: usize) -> &'a str {
        self.0.get(index).map_or("", |token| token.text)
    }

    fn before(self, index: usize, distance: usize) -> &'a str {
        index.checked_sub(distance).map_or("", |index| self.at(index))
    }
}

fn is_identifier(token: &HostToken) -> bool {
    token.is_name() && !is_keyword(token.text)
}
