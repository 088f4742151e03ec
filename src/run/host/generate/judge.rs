//! Decides for one piece of code whether it runs as Java.

use rustc_hash::FxHashSet;

use super::attributes::{self, Scope};
use super::class_plan::ClassPlan;
use super::names::escaped;
use super::own_names::{may_be_runtime_field, runtime_methods};
use super::target::{Target, not_java};
use super::text::JavaText;
use super::uses::{Tokens, Use};
use crate::java;
use crate::read::grammar::{Command, Model, Predicate, Side};
use crate::read::host_code::tokenize_inner;
use crate::read::syntax::ast::Text;

/// If code has one of the words in `by`, then what the methods in `changed` give can differ from
/// what msll reads from the input itself.
struct Interference {
    by: &'static [&'static str],
    changed: &'static [&'static str],
}

const INTERFERENCES: [Interference; 5] = [
    Interference { by: &["setText", "_text"], changed: &["getText"] },
    Interference { by: &["setType"], changed: &["getType"] },
    Interference { by: &["setLine"], changed: &["getLine", "_tokenStartLine"] },
    Interference {
        by: &["setCharPositionInLine"],
        changed: &["getCharPositionInLine", "_tokenStartCharPositionInLine"],
    },
    Interference {
        by: &["setInputStream", "setTokenStream", "super(new ", "_input = "],
        changed: &["LA", "LT", "get", "getCurrentToken", "getText"],
    },
];

pub(super) enum Verdict {
    Runs(JavaText),
    Skipped(String),
    /// It does nothing, or msll evaluates it without Java.
    Needless,
}

/// A call of a method that the class does not have.
#[derive(Debug)]
pub(crate) struct UnknownCall {
    pub name: Text,
    pub side: Side,
}

/// Judges the code in the rules of one side.
pub(super) struct Judge<'a> {
    model: &'a Model,
    target: &'a Target,
    class: &'a ClassPlan<'a>,
    methods: FxHashSet<String>,
    /// Methods whose results host code may have changed.
    changed: Vec<&'static str>,
    pub unknown_calls: Vec<UnknownCall>,
    /// Whether a piece has shown that the grammar is not written for Java.
    pub has_met_other_language: bool,
}

/// Where a piece stands.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    /// None in a lexer rule.
    pub scope: Option<&'a Scope<'a>>,
    /// The variables of the rule's method.
    pub locals: &'a [&'a str],
}

impl<'a> Judge<'a> {
    pub fn new(model: &'a Model, target: &'a Target, class: &'a ClassPlan<'a>) -> Self {
        Judge {
            model,
            target,
            class,
            methods: known_methods(model, class).into_iter().collect(),
            changed: changed_methods(model, class),
            unknown_calls: Vec::new(),
            has_met_other_language: false,
        }
    }

    pub fn action(&mut self, code: &Text, place: Surroundings) -> Verdict {
        let tokens = tokenize_inner(code);
        if tokens.iter().all(|token| token.text == ";") {
            return Verdict::Needless;
        }
        if let Some(calls) = self.plain_calls(code) {
            return Verdict::Runs(calls);
        }
        self.statements(code, Tokens(&tokens), place).map_or_else(Verdict::Skipped, Verdict::Runs)
    }

    pub fn predicate(
        &mut self,
        predicate: &Predicate,
        code: &Text,
        place: Surroundings,
    ) -> Verdict {
        let tokens = tokenize_inner(code);
        let tokens = Tokens(&tokens);
        let is_plain = predicate.meaning.as_ref().is_some_and(|meaning| !meaning.is_partial());
        if is_plain && !self.may_differ_from_its_meaning(tokens) {
            return Verdict::Needless;
        }
        let checked = self.checked(code, tokens, place, java::check_expression);
        // Its plain parts can still decide it, whereas Java would give up at the call.
        let unknown = tokens.uses().find(|used| used.is_call && !self.knows(used, place));
        match (checked, unknown) {
            (Ok(_), Some(used)) if predicate.meaning.is_some() && !is_plain => {
                Verdict::Skipped(self.lacks(&used))
            }
            (Ok(text), None) => Verdict::Runs(text),
            _ if is_plain => Verdict::Needless,
            (checked, _) => checked.map_or_else(Verdict::Skipped, Verdict::Runs),
        }
    }

    /// The arguments in a call of a rule.
    pub fn arguments(&mut self, code: &Text, place: Surroundings) -> Verdict {
        let check = |text: &str| java::check_expression(&format!("call({text}\n)"));
        let checked = self.checked(code, Tokens(&tokenize_inner(code)), place, check);
        checked.map_or_else(Verdict::Skipped, Verdict::Runs)
    }

    fn statements(
        &mut self,
        code: &Text,
        tokens: Tokens,
        place: Surroundings,
    ) -> Result<JavaText, String> {
        let last = tokens.0.last().map_or("", |token| token.text);
        let ending = if last == ";" { "\n" } else { "\n;" };
        self.has_met_other_language |= last != ";" && last != "}";
        let check = |text: &str| java::check_statements(&format!("{text}{ending}"));
        let mut text = self.checked(code, tokens, place, check)?;
        if self.class.side == Side::Parser && tokens.returns() {
            return Err("it returns from the rule's method, which msll cannot do".to_owned());
        }
        text.push(ending);
        Ok(text)
    }

    /// The translation of a piece that is Java, and does not start with something that is missing.
    fn checked(
        &mut self,
        code: &Text,
        tokens: Tokens,
        place: Surroundings,
        check: impl Fn(&str) -> Result<(), java::SyntaxError>,
    ) -> Result<JavaText, String> {
        self.target.admit()?;
        let text = attributes::translate(code, place.scope)?;
        let mut outcome = check(&text.text).map_err(not_java);
        if tokens.starts_unlike_java()
            || tokens.first_use().is_some_and(|used| self.is_foreign_self(&used, place))
        {
            outcome = Err("it is not Java".to_owned());
        }
        self.has_met_other_language |= outcome.is_err();
        outcome?;
        self.note_unknown_calls(tokens, place);
        match tokens.first_use() {
            Some(used) if !self.knows(&used, place) => Err(self.lacks(&used)),
            _ => Ok(text),
        }
    }

    /// Whether this is what Python or Go calls the lexer or the parser.
    fn is_foreign_self(&self, used: &Use, place: Surroundings) -> bool {
        matches!(used.name.text, "self" | "p" | "l") && !used.is_call && !self.knows(used, place)
    }

    fn note_unknown_calls(&mut self, tokens: Tokens, place: Surroundings) {
        if tokens.may_declare_class() {
            return;
        }
        for used in tokens.uses() {
            if used.is_call && !self.knows(&used, place) {
                let name = Text { text: used.name.text.to_owned(), span: used.name.span };
                self.unknown_calls.push(UnknownCall { name, side: self.class.side });
            }
        }
    }

    fn knows(&self, used: &Use, place: Surroundings) -> bool {
        let name = used.name.text;
        if self.class.own.is_open {
            true
        } else if used.is_call {
            self.methods.contains(name)
        } else {
            may_be_runtime_field(name)
                || self.class.own.variables.contains(name)
                || place.locals.contains(&name)
                || self.model.modes.iter().any(|mode| mode.name == name)
                || self.class.unit.channels().any(|channel| channel.text == name)
        }
    }

    fn lacks(&self, used: &Use) -> String {
        let name = used.name.text;
        match &self.class.gap {
            Some(gap) => format!("it needs `{name}`, and {gap}"),
            None => format!("it needs `{name}`, which no Java of the grammar declares"),
        }
    }

    /// Java for a lexer action that only does what commands do, whatever its language.
    fn plain_calls(&self, code: &Text) -> Option<JavaText> {
        if self.class.side == Side::Parser || *self.target == Target::None {
            return None;
        }
        let mut text = JavaText::default();
        for command in self.class.commands_equal_to(self.model, code)? {
            text.substitute(&java_call(self.model, command), code.span);
        }
        Some(text)
    }

    /// Whether Java could give another answer than msll's own evaluator.
    fn may_differ_from_its_meaning(&self, tokens: Tokens) -> bool {
        let is_spelled_as_java = tokens.has("getText");
        (is_spelled_as_java && tokens.compares_texts())
            || tokens.uses().any(|used| self.class.own.has(used.name.text))
            || self.changed.iter().any(|method| tokens.has(method))
    }
}

/// Every method that code in the class can call without an owner.
pub(super) fn known_methods(model: &Model, class: &ClassPlan) -> Vec<String> {
    let mut methods: Vec<String> = runtime_methods(class.side).map(str::to_owned).collect();
    methods.extend(class.own.methods.iter().cloned());
    if class.side == Side::Parser {
        methods.extend(model.parser_rules.iter().map(|rule| escaped(&rule.name).into_owned()));
    }
    methods
}

fn changed_methods(model: &Model, class: &ClassPlan) -> Vec<&'static str> {
    let mut texts = class.texts().collect::<Vec<_>>();
    let actions = model.actions.iter().filter(|action| action.side == class.side);
    texts.extend(actions.map(|action| action.code.as_str()));
    let occurs = |word: &&str| texts.iter().any(|text| text.contains(word));
    let present = INTERFERENCES.iter().filter(|interference| interference.by.iter().any(occurs));
    present.flat_map(|interference| interference.changed).copied().collect()
}

fn java_call(model: &Model, command: Command) -> String {
    match command {
        Command::Skip => "skip();".to_owned(),
        Command::More => "more();".to_owned(),
        Command::PopMode => "popMode();".to_owned(),
        Command::Type(token) => format!("setType({});", model.vocabulary.number_of(token)),
        Command::Channel(channel) => format!("setChannel({channel});"),
        Command::Mode(mode) => format!("mode({});", mode.index()),
        Command::PushMode(mode) => format!("pushMode({});", mode.index()),
    }
}
