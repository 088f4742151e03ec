//! What is wrong with a grammar: ANTLR's own findings and msll's, one topic to a file.

mod antlr;

mod conflicts;
mod context;
mod control;
mod lints;
mod prototype;
mod readings;

use std::cell::RefCell;
use std::sync::Arc;

pub(crate) use conflicts::conflicted_rules;
use context::{Context, Half, LexerTools, ParserTools};

pub(crate) use control::{Control, marked_entries};
pub(crate) use readings::chosen_readings;

use crate::read::analysis::default_start;
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{Model, RuleId, Side};
use crate::read::repair::repair;
use crate::run::engine::{Atn, Paths, StackGraph};
use crate::run::example::{Speller, Texts};
use crate::run::lexer::Lexer;
use crate::source::{Code, Finding, Severity, code};

type Check = fn(&Context, &mut Vec<Finding>);

/// What a check is asked to do beyond the usual.
#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub start: Option<RuleId>,
    /// Further rules that users call.
    pub entries: Vec<RuleId>,
    pub conflicts: bool,
    /// Judge by the paper's prototype, not by ANTLR.
    pub for_prototype: bool,
    pub control: Control,
}

/// ANTLR's findings that do not apply to a `.gm` grammar, since the dialect allows it and the
/// export mends it.
const MENDED_BY_EXPORT: &[&Code] = &[
    &code::FILE_NAME_MISMATCH,
    &code::PARTIAL_LABELS,
    &code::REUSED_ALT_LABEL,
    &code::ALT_LABEL_NAMED_AS_RULE,
    &code::RESERVED_RULE_NAME,
    &code::UNREACHABLE_LITERAL,
    &code::CHANNELS_IN_PARSER,
    &code::CHANNELS_IN_COMBINED,
    &code::CHANNEL_NAMED_AS_TOKEN,
    &code::CHANNEL_NAMED_AS_MODE,
    &code::MODE_NAMED_AS_TOKEN,
    &code::RESERVED_CHANNEL_NAME,
    &code::RESERVED_MODE_NAME,
];

/// What ANTLR says about the grammar as it stands.
pub(crate) fn antlr_findings(model: &Arc<Model>) -> Vec<Finding> {
    let mut found = [&model.findings[..], &model.mendable].concat();
    if model.is_whole {
        let context = Context::new(model, Vec::new());
        antlr::CHECKS.iter().for_each(|check| check(&context, &mut found));
    }
    found
}

/// Every finding in the order of the files' text, then any conflicts, the worst first.
pub(crate) fn check(model: &Arc<Model>, request: &Request) -> Vec<Finding> {
    let (mut found, mut conflicts) = ([&model.findings[..], &model.mendable].concat(), Vec::new());
    if model.is_whole {
        let start = request.start.or_else(|| default_start(model));
        let entries = start
            .into_iter()
            .chain(request.entries.iter().copied())
            .chain(control::marked_entries(model));
        let context = Context::new(model, entries.collect());
        antlr::CHECKS.iter().for_each(|check| check(&context, &mut found));
        found.retain(|finding| !model.is_dialect || !MENDED_BY_EXPORT.contains(&finding.code));
        lints::host_code::check(&context, &mut found);
        let needs_repair = found.iter().any(stops_engine);
        let can_run = !model.has_errors()
            && [Side::Lexer, Side::Parser]
                .iter()
                .all(|&side| !needs_repair || repair(model, side).is_ok());
        if request.for_prototype {
            prototype::reassess(&context, &mut found);
        } else if can_run {
            offer_repairs(model, &mut found);
            if needs_repair {
                found.extend(chosen_readings(model));
            }
        }
        if !model.has_errors() {
            lints::ON_RULES.iter().for_each(|check| check(&context, &mut found));
        }
        if can_run {
            conflicts = run_with_tools(&context, request, needs_repair, &mut found);
        }
    }
    found.sort_by_key(|finding| (finding.span.file, finding.span.start));
    found.append(&mut conflicts);
    request.control.apply(model, &mut found);
    found
}

/// Says which errors the export mends. In a `.gm` grammar that makes them warnings.
fn offer_repairs(model: &Model, found: &mut [Finding]) {
    let takes_arguments = |finding: &Finding| {
        let mut written = model.parser_rules.iter().flat_map(|rule| rule.definitions());
        written.any(|rule| rule.arguments.is_some() && rule.span.contains(finding.span))
    };
    for finding in
        found.iter_mut().filter(|finding| stops_engine(finding) && !takes_arguments(finding))
    {
        *finding = finding
            .clone()
            .note("msll runs it as written, and `msll export` rewrites it for ANTLR");
        if model.is_dialect {
            *finding = finding.clone().ours(Severity::Warning);
        }
    }
}

/// Runs the checks that need automata, and gives the conflicts.
fn run_with_tools(
    context: &Context,
    request: &Request,
    needs_repair: bool,
    found: &mut Vec<Finding>,
) -> Vec<Finding> {
    let model = context.model;
    let (lexer, texts) = (
        Lexer::new(model, &Assumptions::all_true()),
        Texts::new(context.lexer.rules, &context.lexer.calls),
    );
    let lexing = LexerTools {
        lexer: &lexer,
        texts: &texts,
        speller: RefCell::new(Speller::new(model, &lexer, &texts)),
    };
    lints::ON_LEXER.iter().for_each(|check| check(context, &lexing, found));
    if request.for_prototype {
        prototype::check_lexer(context, &lexing, found);
    }
    let Some(&start) = context.entries.first() else { return Vec::new() };
    let speller = &lexing.speller;
    // These lints speak of the alternatives as they are written.
    if !needs_repair {
        let atn = Atn::in_detail(model, context.parser.rules, &[]);
        let paths = Paths::new(&atn, context.model.usable_tokens(), start);
        let parsing =
            ParserTools { atn: &atn, paths, stacks: RefCell::new(StackGraph::default()), speller };
        lints::ON_PARSER.iter().for_each(|check| check(context, &parsing, found));
        if request.for_prototype {
            prototype::check_parser(context, &parsing, found);
        }
    }
    if request.conflicts { conflicts::find(context, &mut speller.borrow_mut()) } else { Vec::new() }
}

/// Whether a finding is about a way in which the engine would go round for ever.
fn stops_engine(finding: &Finding) -> bool {
    let loops = [
        &code::INDIRECT_LEFT_RECURSION,
        &code::UNSUPPORTED_LEFT_RECURSION,
        &code::NO_BASE_ALTERNATIVE,
        &code::EMPTY_LOOP,
        &code::EMPTY_RECURSION_TAIL,
    ];
    loops.contains(&finding.code)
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
        found.retain(stops_engine);
    }
    found
}
