//! What the natives of the lexer's side keep between calls.

use std::sync::Arc;

use index_vec::IndexVec;

use crate::java::{ClassId, FieldId, MethodId, ObjectId, Outcome, Vm};
use crate::read::grammar::{ActionId, Model, PredicateId};
use crate::run::lexer::{DfaCache, LexError, Lexer, Tokens};

#[derive(Default)]
pub(super) struct LexingState {
    pub layout: Option<Layout>,
    pub classes: Vec<Arc<LexerClass>>,
    /// Those not in use. A second is needed only if a predicate lexes.
    #[expect(clippy::vec_box, reason = "a cache is taken out and put back for every match")]
    pub caches: Vec<Box<DfaCache>>,
    pub run: Run,
}

impl LexingState {
    pub fn start_input(&mut self) {
        self.run = Run::default();
    }
}

/// What is known of the current input.
#[derive(Default)]
pub(super) struct Run {
    /// The input as a `CodePointCharStream`.
    pub input: Option<ObjectId>,
    /// The input's own lexer.
    pub lexer: Option<ObjectId>,
    /// What its constructor left in `_input`, which may be a wrapper of the input.
    pub lexer_input: Option<ObjectId>,
    /// Holds only that lexer's errors, and the rules in which code was skipped.
    pub errors: Tokens,
    /// The last exception that was made for an error of that lexer.
    pub explained: Option<ExplainedException>,
    /// Why that lexer has given up.
    pub fatal: Option<LexError>,
}

impl Run {
    /// Whether indices into `stream` are also indices into the input.
    pub fn is_input(&self, stream: Option<ObjectId>) -> bool {
        stream.is_some() && (stream == self.input || stream == self.lexer_input)
    }

    /// msll's own account of an exception, if it has one.
    pub fn explain(&mut self, exception: Option<ObjectId>) -> Option<LexError> {
        let explained = self.explained.take_if(|known| Some(known.exception) == exception)?;
        Some(explained.error)
    }
}

pub(super) struct ExplainedException {
    pub exception: ObjectId,
    pub error: LexError,
}

/// The generated lexer class, or a subclass of it.
pub(super) struct LexerClass {
    pub id: ClassId,
    pub model: Arc<Model>,
    pub automaton: Arc<Lexer>,
    pub layout: Layout,
    /// None for those that do not run.
    pub actions: IndexVec<ActionId, Option<MethodId>>,
    pub predicates: IndexVec<PredicateId, Option<MethodId>>,
    pub overrides: Overrides,
}

/// The methods of `Lexer` that natives must call, and not do the work of.
pub(super) struct Overrides {
    pub emit: bool,
    pub emit_token: bool,
    pub char_index: bool,
    pub skip: bool,
    pub more: bool,
    pub set_type: bool,
    pub set_channel: bool,
    pub mode: bool,
}

/// Declares a struct with a class of ANTLR's runtime and the places of some of its fields.
macro_rules! class_layout {
    ($name:ident, $class:literal, { $($field:ident: $java:literal,)* }) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name {
            pub class: ClassId,
            $(pub $field: FieldId,)*
        }

        impl $name {
            fn find(vm: &mut Vm) -> Outcome<$name> {
                let class = vm.class(concat!("org.antlr.v4.runtime.", $class))?;
                Ok($name { class, $($field: field(vm, class, $java)?,)* })
            }
        }
    };
}

fn field(vm: &mut Vm, class: ClassId, name: &str) -> Outcome<FieldId> {
    vm.field(class, name).ok_or_else(|| vm.unsupported(format!("the field `{name}` is missing")))
}

class_layout!(TokenLayout, "CommonToken", {
    kind: "type",
    line: "line",
    column: "charPositionInLine",
    channel: "channel",
    source: "source",
    text: "text",
    index: "index",
    start: "start",
    stop: "stop",
});

class_layout!(FactoryLayout, "CommonTokenFactory", {
    copies_text: "copyText",
});

class_layout!(PairLayout, "misc.Pair", {
    second: "b",
});

class_layout!(IntervalLayout, "misc.Interval", {
    first: "a",
    last: "b",
});

class_layout!(CharStreamLayout, "CodePointCharStream", {
    characters: "$characters",
    size: "size",
    name: "name",
    position: "position",
});

// All but `channel` are inherited from `BufferedTokenStream`, and so serve for that too.
class_layout!(TokenStreamLayout, "CommonTokenStream", {
    source: "tokenSource",
    tokens: "tokens",
    next: "p",
    has_fetched_eof: "fetchedEOF",
    channel: "channel",
});

class_layout!(LexerLayout, "Lexer", {
    simulator: "_interp",
    input: "_input",
    source: "_tokenFactorySourcePair",
    factory: "_factory",
    token: "_token",
    start_index: "_tokenStartCharIndex",
    start_line: "_tokenStartLine",
    start_column: "_tokenStartCharPositionInLine",
    has_hit_eof: "_hitEOF",
    channel: "_channel",
    kind: "_type",
    mode: "_mode",
    text: "_text",
    idle_matches: "$idleMatches",
    copied_stream: "$copiedStream",
    copy: "$copy",
});

class_layout!(SimulatorLayout, "atn.LexerATNSimulator", {
    lexer: "recog",
    start_index: "startIndex",
    line: "line",
    column: "charPositionInLine",
    mode: "mode",
});

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub token: TokenLayout,
    pub factory: FactoryLayout,
    pub pair: PairLayout,
    pub interval: IntervalLayout,
    pub chars: CharStreamLayout,
    pub stream: TokenStreamLayout,
    pub lexer: LexerLayout,
    pub simulator: SimulatorLayout,
}

impl Layout {
    pub fn find(vm: &mut Vm) -> Outcome<Layout> {
        Ok(Layout {
            token: TokenLayout::find(vm)?,
            factory: FactoryLayout::find(vm)?,
            pair: PairLayout::find(vm)?,
            interval: IntervalLayout::find(vm)?,
            chars: CharStreamLayout::find(vm)?,
            stream: TokenStreamLayout::find(vm)?,
            lexer: LexerLayout::find(vm)?,
            simulator: SimulatorLayout::find(vm)?,
        })
    }
}
