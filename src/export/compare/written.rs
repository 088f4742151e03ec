//! What a grammar's text says beyond the symbols that it matches: labels, host code and options.
//!
//! The syntax tree is taken apart here without `..`, and each `_` gives the reason why a proof may
//! ignore that part. A new field or kind of element does not compile until it has its place.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::code::without_layout;
use crate::read::grammar::predicate::built_in;
use crate::read::grammar::{Model, RuleId, Side};
use crate::read::syntax::ast::{
    Alt, Atom, Command, Document, Element, Group, Kind, Label, NamedAction, Rule, Section, Setting,
    Text,
};
use crate::read::syntax::is_name_part;
use crate::source::Span;

/// Options whose whole effect is in the model. Any other counts as host code.
const MODELLED_OPTIONS: [&str; 2] = ["tokenVocab", "caseInsensitive"];

/// Host code or an option. It is the same in two grammars only if its text is.
pub(super) struct Part {
    /// Such as `locals`, `@init` or `superClass`.
    pub name: String,
    pub text: String,
    pub span: Span,
}

/// A named action or an option of a whole grammar.
pub(super) struct GrammarPart {
    pub key: PartKey,
    pub text: String,
    pub span: Span,
}

#[derive(Clone, PartialEq)]
pub(super) struct PartKey {
    /// `action` or `option`.
    pub kind: &'static str,
    pub name: String,
    /// The kinds of the grammar and of the file, which decide the class that gets the code.
    grammar: Kind,
    file: Kind,
    /// ANTLR takes options from the importing grammar only.
    is_imported_option: bool,
}

#[derive(Default)]
pub(super) struct Written {
    pub grammar_parts: Vec<GrammarPart>,
    parser_parts: IndexVec<RuleId, Vec<Part>>,
    lexer_parts: IndexVec<RuleId, Vec<Part>>,
    /// `name=` or `name+=`, by the span of each token, set or call that it applies to.
    pub labels: FxHashMap<Span, String>,
    /// The label of an outermost alternative's first element, by the span of the alternative.
    pub first_labels: FxHashMap<Span, String>,
    /// Arguments and `<options>`, by the span of their atom.
    pub attachments: FxHashMap<Span, String>,
    pub has_labels: bool,
    /// Whether code runs that could look at the names, numbers and channels of tokens.
    pub runs_code: bool,
    /// All host code in the grammar's files.
    code: String,
}

impl Written {
    pub fn of(model: &Model) -> Written {
        let mut reader = Reader { model, written: Written::default(), parts: Vec::new() };
        for unit in &model.units {
            for (index, document) in unit.documents.iter().enumerate() {
                let role = if index == 0 { FileRole::Root } else { FileRole::Import };
                reader.document(document, unit.kind(), role);
            }
        }
        reader.written.parser_parts = reader.rules(Side::Parser);
        reader.written.lexer_parts = reader.rules(Side::Lexer);
        reader.written
    }

    pub fn rule_parts(&self, side: Side, rule: RuleId) -> &[Part] {
        match side {
            Side::Parser => &self.parser_parts[rule],
            Side::Lexer => &self.lexer_parts[rule],
        }
    }

    /// Whether host code may call the method of a parser rule.
    pub fn may_call(&self, rule: &str) -> bool {
        self.code.match_indices(rule).any(|(at, _)| {
            !self.code[..at].ends_with(is_name_part)
                && self.code[at + rule.len()..].trim_start().starts_with('(')
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum FileRole {
    Root,
    Import,
}

struct Reader<'a> {
    model: &'a Model,
    written: Written,
    /// Of the rule that is being read.
    parts: Vec<Part>,
}

impl Reader<'_> {
    fn document(&mut self, document: &Document, grammar: Kind, role: FileRole) {
        let Document {
            options,
            actions,
            // Layout, and the name of the generated classes.
            format: _,
            span: _,
            comments: _,
            header: _,
            // Resolved into the model's rules, without those that are overridden.
            imports: _,
            rules: _,
            // Resolved into numbers. Their names are compared if code runs.
            tokens: _,
            channels: _,
            modes: _,
        } = document;
        let key = |kind, name| PartKey {
            kind,
            name,
            grammar,
            file: document.kind(),
            is_imported_option: kind == "option" && role == FileRole::Import,
        };
        for Part { name, text, span } in options.iter().flat_map(settings) {
            if !MODELLED_OPTIONS.contains(&name.as_str()) {
                self.written.runs_code |= name != "language";
                self.written.grammar_parts.push(GrammarPart {
                    key: key("option", name),
                    text,
                    span,
                });
            }
        }
        for action in actions {
            let Part { name, text, span } = self.action(action);
            // A header only declares; it takes other code to run what it brings in.
            self.written.runs_code |= action.name.text != "header";
            self.written.grammar_parts.push(GrammarPart { key: key("action", name), text, span });
        }
    }

    fn action(&mut self, action: &NamedAction) -> Part {
        let NamedAction { scope, name, code } = action;
        self.written.code.push_str(&code.text);
        let mut text = without_layout(code.inner());
        let title = match (scope, name.text.as_str()) {
            (Some(scope), _) => format!("@{}::{}", scope.text, name.text),
            (None, "catch") => {
                // The tree keeps no exception, which stands between the word and the code.
                let between = Span { start: name.span.end, end: code.span.start, ..name.span };
                text.insert_str(0, &without_layout(self.model.sources.text(between).trim()));
                name.text.clone()
            }
            (None, "finally") => name.text.clone(),
            (None, _) => format!("@{}", name.text),
        };
        Part { name: title, text, span: name.span }
    }

    fn rules(&mut self, side: Side) -> IndexVec<RuleId, Vec<Part>> {
        let mut all = IndexVec::new();
        for rule in self.model.rules(side) {
            for definition in rule.definitions() {
                self.rule(definition);
            }
            all.push(std::mem::take(&mut self.parts));
        }
        all
    }

    fn rule(&mut self, rule: &Rule) {
        let Rule {
            arguments,
            returns,
            locals,
            options,
            actions,
            alts,
            // Rules are paired by name.
            name: _,
            // Layout, and a mark for the dialect's compact tree, which ANTLR does not build.
            span: _,
            colon: _,
            pin: _,
            // The model's modes list the rules that make tokens.
            fragment: _,
            mode: _,
        } = rule;
        for (name, list) in [("arguments", arguments), ("returns", returns), ("locals", locals)] {
            if let Some(list) = list {
                self.code(list);
                self.add(name, without_layout(list.inner()), list.span);
            }
        }
        if let Some(exceptions) = self.throws(rule) {
            self.add("throws", exceptions, rule.name.span);
        }
        for section in options {
            self.options(section, &MODELLED_OPTIONS);
        }
        for action in actions {
            let part = self.action(action);
            self.parts.push(part);
            self.written.runs_code = true;
        }
        for alt in alts {
            self.alternative(alt, None);
            if let Some(label) = alt.elements.first().and_then(|first| first.label.as_deref()) {
                self.written.first_labels.insert(alt.span, label_text(label));
            }
        }
    }

    /// The tree keeps no `throws` clause, so it is read from the rule's head.
    fn throws(&self, rule: &Rule) -> Option<String> {
        let before = rule.returns.as_ref().or(rule.arguments.as_ref()).unwrap_or(&rule.name).span;
        let followers = (rule.locals.iter().map(|list| list.span))
            .chain(rule.options.iter().map(|section| section.span))
            .chain(rule.actions.iter().map(|action| action.name.span));
        let end = followers.map(|span| span.start).fold(rule.colon.start, u32::min);
        let gap = Span { start: before.end, end: end.max(before.end), ..before };
        let mut text = self.model.sources.text(gap).to_owned();
        if !text.contains("throws") {
            return None;
        }
        let documents = self.model.units.iter().flat_map(|unit| &unit.documents);
        for comment in documents.flat_map(|document| &document.comments) {
            if gap.contains(*comment) {
                let start = (comment.start - gap.start) as usize;
                let length = comment.range().len();
                text.replace_range(start..start + length, &" ".repeat(length));
            }
        }
        let clause = text.trim().strip_prefix("throws")?;
        let clause = match rule.locals {
            Some(_) => clause.trim_end_matches("locals"),
            None => clause.trim_end_matches('@'),
        };
        Some(clause.split_whitespace().collect())
    }

    /// `outer_label` is that of the group around it.
    fn alternative(&mut self, alt: &Alt, outer_label: Option<&Label>) {
        // The span is layout.
        let Alt { options, elements, label, commands, span: _ } = alt;
        // The label itself is in the model, and so is `assoc`.
        self.written.has_labels |= label.is_some();
        if let Some(section) = options {
            self.options(section, &["assoc"]);
        }
        for element in elements {
            self.element(element, outer_label);
        }
        for Command { name, argument, span } in commands {
            // The model has the commands, but ANTLR pastes one with a capital as code.
            if name.text.starts_with(char::is_uppercase) {
                let argument = argument.as_ref().map_or("", |argument| &argument.text);
                self.add(&name.text, argument.to_owned(), *span);
                self.written.runs_code = true;
            }
        }
    }

    fn element(&mut self, element: &Element, outer_label: Option<&Label>) {
        // The span is layout, and the suffix is in the model.
        let Element { label, atom, atom_span, options, span: _, suffix: _ } = element;
        let label = label.as_deref().or(outer_label);
        if let Some(label) = label {
            self.written.labels.insert(*atom_span, label_text(label));
            self.written.has_labels = true;
        }
        let first_own_part = self.parts.len();
        if let Some(section) = options {
            self.options(section, &[]);
        }
        match atom {
            Atom::Rule(_, Some(arguments)) => {
                self.code(arguments);
                self.add("arguments of a call", without_layout(arguments.inner()), arguments.span);
            }
            Atom::Group(group) => {
                let Group { options, alts } = &**group;
                if let Some(section) = options {
                    self.options(section, &[]);
                }
                for alt in alts {
                    self.alternative(alt, label);
                }
                return;
            }
            Atom::Not(members) => {
                for member in members {
                    self.element(member, None);
                }
            }
            // Its text is compared where it stands, as part of the rule's shape.
            Atom::Action(code) | Atom::Predicate(code) => {
                let is_built_in = self.model.conventions.built_in_predicates_only
                    && built_in(code.inner()).is_some();
                if !is_built_in {
                    self.code(code);
                }
            }
            // The model has what these match.
            Atom::Rule(_, None)
            | Atom::Token(_)
            | Atom::Literal(_)
            | Atom::Range(_)
            | Atom::Set(_)
            | Atom::Any
            | Atom::Regex(_)
            | Atom::Class(_)
            | Atom::Epsilon => {}
        }
        for Part { name, text, span: _ } in &self.parts[first_own_part..] {
            let attached = self.written.attachments.entry(*atom_span).or_default();
            attached.push_str(&format!("<{name} {text}>"));
        }
    }

    fn options(&mut self, section: &Section<Setting>, modelled: &[&str]) {
        self.parts.extend(settings(section).filter(|part| !modelled.contains(&part.name.as_str())));
    }

    fn code(&mut self, code: &Text) {
        self.written.code.push_str(&code.text);
        self.written.runs_code = true;
    }

    fn add(&mut self, name: &str, text: String, span: Span) {
        self.parts.push(Part { name: name.to_owned(), text, span });
    }
}

fn settings(section: &Section<Setting>) -> impl Iterator<Item = Part> {
    // The span is layout.
    let Section { items, span: _ } = section;
    items.iter().map(|Setting { name, value }| Part {
        name: name.text.clone(),
        text: value.as_ref().map(|value| value.text.clone()).unwrap_or_default(),
        span: name.span,
    })
}

fn label_text(Label { name, is_list }: &Label) -> String {
    format!("{}{}", name.text, if *is_list { "+=" } else { "=" })
}
