//! What is wrong with a grammar: ANTLR's own findings and msll's, one topic to a file.

mod antlr;
mod conflicts;
mod context;
mod control;
mod directives;
mod lints;
mod operators;
mod prototype;
mod readings;
mod repairs;

use std::cell::RefCell;
use std::sync::Arc;

pub(crate) use conflicts::conflicted_rules;
use context::{Context, Half, LexerTools, ParserTools, is_within};
pub(crate) use control::Control;
pub(crate) use directives::marked_entries;
pub(crate) use readings::chosen_readings;

use crate::read::analysis::default_start;
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{Model, ParserRuleId};
use crate::run::engine::{Atn, Paths};
use crate::run::example::{Speller, Texts};
use crate::run::host::{self, HostOptions};
use crate::run::lexer::Lexer;
use crate::source::Finding;

type Check = fn(&Context, &mut Vec<Finding>);

/// What a check is asked to do beyond the usual.
#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub start: Option<ParserRuleId>,
    /// Further rules that users call.
    pub entries: Vec<ParserRuleId>,
    pub conflicts: bool,
    /// Judge by the paper's prototype, not by ANTLR.
    pub for_prototype: bool,
    pub control: Control,
    pub host: HostOptions,
}

/// Whether the engine can run a grammar.
#[derive(Clone, Copy, PartialEq)]
enum Runs {
    AsWritten,
    Repaired,
    Never,
}

impl Runs {
    fn judge(model: &Model, found: &[Finding]) -> Runs {
        if model.has_errors() {
            Runs::Never
        } else if !found.iter().any(repairs::stops_engine) {
            Runs::AsWritten
        } else if repairs::can_repair(model) {
            Runs::Repaired
        } else {
            Runs::Never
        }
    }
}

/// What ANTLR says about the grammar as it stands.
pub(crate) fn antlr_findings(model: &Arc<Model>) -> Vec<Finding> {
    let mut found = loading_findings(model);
    if model.is_whole {
        antlr::check(&Context::new(model, Vec::new()), &mut found);
    }
    found
}

/// Every finding in the order of the files' text, then any conflicts, the worst first.
pub(crate) fn check(model: &Arc<Model>, request: &Request) -> Vec<Finding> {
    let mut found = loading_findings(model);
    let mut conflicts = Vec::new();
    if model.is_whole {
        let java = host::sources::find(model, &request.host);
        let mut context = Context::new(model, entries(model, request));
        context.java = &java;
        let runs = check_rules(&context, request, &mut found);
        if runs != Runs::Never {
            conflicts = check_automata(&context, request, runs, &mut found);
        }
    }
    found.sort_by_key(|finding| (finding.span.file, finding.span.start));
    found.append(&mut conflicts);
    request.control.apply(model, &mut found);
    found
}

/// The errors that keep the engine from running the grammar.
pub(crate) fn obstacles(model: &Arc<Model>) -> Vec<Finding> {
    let mut found = model.findings.clone();
    if model.has_errors() {
        found.retain(Finding::is_error);
    } else {
        let context = Context::new(model, Vec::new());
        antlr::recursion::check(&context, &mut found);
        antlr::loops::check_endless(&context, &mut found);
        found.retain(repairs::stops_engine);
    }
    found
}

fn loading_findings(model: &Model) -> Vec<Finding> {
    [&model.findings[..], &model.mendable].concat()
}

/// The start rule, then the others that users call.
fn entries(model: &Model, request: &Request) -> Vec<ParserRuleId> {
    let mut entries = Vec::new();
    entries.extend(request.start.or_else(|| default_start(model)));
    entries.extend(&request.entries);
    entries.extend(marked_entries(model));
    entries
}

/// Runs the checks that need only the rules.
fn check_rules(context: &Context, request: &Request, found: &mut Vec<Finding>) -> Runs {
    let model = context.model;
    antlr::check(context, found);
    if model.conventions.needs_conversion {
        found.retain(|finding| !repairs::is_repaired_by_export(finding));
    }
    lints::host_code::check(context, found);
    let runs = Runs::judge(model, found);
    if request.for_prototype {
        prototype::reassess(context, found);
    } else if runs == Runs::Repaired {
        repairs::offer_repairs(model, found);
        found.extend(chosen_readings(model));
    }
    if !model.has_errors() {
        for lint in lints::ON_RULES {
            lint(context, found);
        }
    }
    runs
}

/// Runs the checks that need the lexer's or the parser's automaton, and gives the conflicts.
fn check_automata(
    context: &Context,
    request: &Request,
    runs: Runs,
    found: &mut Vec<Finding>,
) -> Vec<Finding> {
    let model = context.model;
    let lexer = Lexer::new(model, &Assumptions::all_true());
    let texts = Texts::new(context.lexer.rules, &context.lexer.calls);
    let speller = RefCell::new(Speller::new(model, &lexer, &texts));
    let lexing = LexerTools { lexer: &lexer, texts: &texts, speller };
    for lint in lints::ON_LEXER {
        lint(context, &lexing, found);
    }
    if request.for_prototype {
        prototype::check_lexer(context, &lexing, found);
    }

    let Some(start) = context.start() else { return Vec::new() };
    // These lints speak of the alternatives as they are written.
    if runs == Runs::AsWritten {
        let atn = Atn::in_detail(model, context.parser.rules, &[]);
        let parsing = ParserTools {
            atn: &atn,
            start,
            paths: Paths::new(&atn, model.usable_tokens(), start),
            stacks: RefCell::default(),
            speller: &lexing.speller,
        };
        for lint in lints::ON_PARSER {
            lint(context, &parsing, found);
        }
        if request.for_prototype {
            prototype::check_parser(context, &parsing, found);
        }
    }
    if !request.conflicts {
        return Vec::new();
    }
    conflicts::find(context, start, &mut lexing.speller.borrow_mut())
}
