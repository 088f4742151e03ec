//! Finds the host code that a run met and did not carry out, and says why it did not.

use std::collections::{BTreeMap, BTreeSet};

use crate::read::grammar::{
    Declared, ExprKind, Model, ParserRuleId, Rule, Side, TokenSet, TokenType,
};
use crate::read::syntax::ast::Kind;
use crate::run::compiled::Compiled;
use crate::run::context::ParseContext;
use crate::run::engine::{Halt, Interpreter, Observer, Op, PassedCode};
use crate::run::host::{Piece, Skip};
use crate::run::host_code::{HostCode, has_code_at};
use crate::run::replay::{Replay, Stop};
use crate::source::{Finding, Span, code};

/// The code that did not run. It has no reason if the user chose to ignore all code.
pub(in crate::run) type Met<'a> = BTreeMap<HostCode, Option<&'a Skip>>;

static NOTHING_LEFT_OUT: BTreeMap<Piece, Skip> = BTreeMap::new();

/// The pieces that are never started.
fn left_out<'a>(context: &ParseContext<'a>) -> &'a BTreeMap<Piece, Skip> {
    context.compiled.host.as_ref().map_or(&NOTHING_LEFT_OUT, |host| &host.code.skipped)
}

/// What the parser met on its way, and the lexer up to `offset`.
pub(super) fn met<'a>(replay: &mut Replay<'a>, stop: &Stop, offset: usize) -> Met<'a> {
    let context = replay.context;
    let mut met = met_by_lexer(context, offset);
    add_passed(context, &stop.interpreter.host_code, &mut met);
    add_class(context, Side::Parser, &mut met);
    add_rule_code(replay, stop, &mut met);
    met
}

/// What the lexer met up to `offset`, and whatever failed while it ran.
pub(in crate::run) fn met_by_lexer<'a>(context: &ParseContext<'a>, offset: usize) -> Met<'a> {
    let passed = in_matched_lexer_rules(context, offset);
    let in_all = in_matched_lexer_rules(context, usize::MAX);
    let mut met = Met::new();
    for (&piece, skip) in &context.report.skipped {
        if includes(&in_all, piece) && !includes(&passed, piece) {
            continue;
        }
        let code = match piece {
            Piece::BaseClass(side) => HostCode::Recognizer(side),
            _ => host_code(context.model, piece),
        };
        met.insert(code, Some(skip));
    }
    add_passed(context, &passed, &mut met);
    add_class(context, Side::Lexer, &mut met);
    met
}

fn includes(passed: &PassedCode, piece: Piece) -> bool {
    match piece {
        Piece::Action(id) => passed.actions.contains(&id),
        Piece::Predicate(id) => passed.predicates.contains(&id),
        _ => false,
    }
}

fn host_code(model: &Model, piece: Piece) -> HostCode {
    match piece {
        Piece::Action(id) => HostCode::Action(model.actions[id].span),
        Piece::Predicate(id) => HostCode::Predicate(id),
        Piece::RuleCode(span) => HostCode::RuleCode(span),
        Piece::Members(span) => {
            HostCode::Members(span, side_of_members(model, span).unwrap_or(Side::Parser))
        }
        Piece::BaseClass(side) => HostCode::BaseClass(side),
    }
}

/// None for a header, which has nothing to run.
fn side_of_members(model: &Model, span: Span) -> Option<Side> {
    let documents = model.units.iter().flat_map(|unit| &unit.documents);
    for document in documents {
        let mut members = document.actions.iter().filter(|action| action.name.text == "members");
        if let Some(action) = members.find(|action| action.code.span == span) {
            let is_lexers = match &action.scope {
                Some(scope) => scope.text == "lexer",
                None => document.kind() == Kind::Lexer,
            };
            return Some(if is_lexers { Side::Lexer } else { Side::Parser });
        }
    }
    None
}

fn add_passed<'a>(context: &ParseContext<'a>, passed: &PassedCode, met: &mut Met<'a>) {
    let model = context.model;
    let assumptions = &context.compiled.settings.assumptions;
    for &id in &passed.predicates {
        if assumptions.is_guess(&model.predicates[id]) {
            met.insert(HostCode::Predicate(id), left_out(context).get(&Piece::Predicate(id)));
        }
    }
    for &id in &passed.actions {
        let skip = left_out(context).get(&Piece::Action(id));
        if skip.is_some() || assumptions.ignore {
            met.insert(HostCode::Action(model.actions[id].span), skip);
        }
    }
}

/// Every run meets the base class and the members, since it constructs them.
fn add_class<'a>(context: &ParseContext<'a>, side: Side, met: &mut Met<'a>) {
    let model = context.model;
    if model.conventions.built_in_predicates_only {
        return;
    }
    for (&piece, skip) in left_out(context) {
        let owner = match piece {
            Piece::BaseClass(owner) => Some(owner),
            Piece::Members(span) => side_of_members(model, span),
            _ => None,
        };
        if owner == Some(side) {
            met.insert(host_code(model, piece), Some(skip));
        }
    }
}

/// Notes the rules that are entered up to a token.
struct EnteredRules {
    rules: BTreeSet<ParserRuleId>,
    last_token: usize,
}

impl Observer for EnteredRules {
    const MAY_PAUSE: bool = true;

    fn pauses(&mut self, interpreter: &Interpreter) -> bool {
        self.rules.insert(interpreter.atn.rule_of(interpreter.state));
        interpreter.position > self.last_token
    }
}

/// A rule's `@init`, arguments and the like are met if the rule is entered.
fn add_rule_code<'a>(replay: &mut Replay<'a>, stop: &Stop, met: &mut Met<'a>) {
    let context = replay.context;
    let mut pieces = Vec::new();
    for (piece, skip) in left_out(context) {
        if let Piece::RuleCode(span) = *piece
            && would_run(context.model, span, stop.halt)
        {
            pieces.push((span, skip));
        }
    }
    if pieces.is_empty() {
        return;
    }
    let mut entered =
        EnteredRules { rules: BTreeSet::new(), last_token: stop.interpreter.position };
    replay.run(&mut Vec::new(), &mut entered);
    for (span, skip) in pieces {
        let holds_it = |rule: &Rule| rule.definitions().iter().any(|own| has_code_at(own, span));
        let rule = context.model.parser_rules.position(holds_it);
        if rule.is_none_or(|rule| entered.rules.contains(&rule)) {
            met.insert(HostCode::RuleCode(span), Some(skip));
        }
    }
}

/// Declarations matter only to the code that uses them, and `catch` only after an error.
fn would_run(model: &Model, rule_code: Span, halt: Halt) -> bool {
    model.parser_rules.iter().flat_map(Rule::definitions).all(|rule| {
        let mut declarations = [&rule.arguments, &rule.returns, &rule.locals].into_iter().flatten();
        let mut catches = rule.actions.iter().filter(|action| action.name.text == "catch");
        let is_declaration = declarations.any(|list| list.span == rule_code);
        let is_catch = catches.any(|action| action.code.span == rule_code);
        !(is_declaration || (is_catch && halt == Halt::Accepted))
    })
}

/// The pieces that no input starts, and that could change a verdict.
pub(crate) fn never_run(compiled: &Compiled) -> BTreeSet<HostCode> {
    let model = &compiled.model;
    let Some(host) = &compiled.host else { return BTreeSet::new() };
    let matters = |piece: &Piece| match *piece {
        Piece::Predicate(id) => compiled.settings.assumptions.is_guess(&model.predicates[id]),
        Piece::RuleCode(span) => would_run(model, span, Halt::Accepted),
        Piece::Members(_) | Piece::BaseClass(_) => !model.conventions.built_in_predicates_only,
        Piece::Action(_) => true,
    };
    let pieces = host.code.skipped.keys().copied().filter(matters);
    let code = pieces.map(|piece| host_code(model, piece));
    code.filter(|code| code.can_explain_failure(model)).collect()
}

/// The code in the lexer rules that matched up to `offset`, and in those that they call.
fn in_matched_lexer_rules(context: &ParseContext, offset: usize) -> PassedCode {
    let mut work = Vec::new();
    for (&rule, &first_match) in &context.tokens.host_rules {
        if first_match <= offset {
            work.push(rule);
        }
    }
    let mut seen: BTreeSet<_> = work.iter().copied().collect();
    let mut code = PassedCode::default();
    while let Some(rule) = work.pop() {
        context.model.lexer_rules[rule].walk(&mut |expr| match expr.kind {
            ExprKind::Call(callee) if seen.insert(callee.in_lexer()) => {
                work.push(callee.in_lexer());
            }
            ExprKind::Predicate(id) => {
                code.predicates.insert(id);
            }
            ExprKind::Action(id) => {
                code.actions.insert(id);
            }
            _ => {}
        });
    }
    code
}

/// The tokens that only the lexer's host code can emit, and that bear on the error at the token
/// `at`: those that were `expected` or, if the error is at white space, all that the parser uses,
/// since such code rewrites layout.
pub(super) fn missing_tokens(
    context: &ParseContext,
    expected: &TokenSet,
    at: usize,
) -> Vec<HostCode> {
    let model = context.model;
    if expected.is_empty() || !lexer_lacks_code(context) {
        return Vec::new();
    }
    let mut tokens = expected.clone();
    if context.token(at).text(&context.input.text).trim().is_empty() {
        for op in &context.atn.ops {
            if let Op::Match { token, .. } = *op
                && model.vocabulary[token].declared == Declared::List
            {
                tokens.insert(token);
            }
        }
    }
    tokens.remove(TokenType::EOF);
    for token in model.lexer_rules.iter().filter_map(Rule::visible_token) {
        tokens.remove(token);
    }
    tokens.iter().map(HostCode::Token).collect()
}

/// Whether some of the code that could make tokens does not run.
fn lexer_lacks_code(context: &ParseContext) -> bool {
    let model = context.model;
    if context.compiled.settings.assumptions.ignore {
        return model.lexer_has_host_code();
    }
    left_out(context).keys().chain(context.report.skipped.keys()).any(|&piece| match piece {
        Piece::Action(id) => model.actions[id].side == Side::Lexer,
        Piece::Members(span) => side_of_members(model, span) == Some(Side::Lexer),
        Piece::BaseClass(side) => side == Side::Lexer,
        Piece::Predicate(_) | Piece::RuleCode(_) => false,
    })
}

/// A note for each piece, in the order of the grammar.
pub(in crate::run) fn findings(context: &ParseContext, met: &Met) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (&piece, &skip) in met {
        match (piece, skip) {
            (HostCode::Predicate(_), _) => findings.push(assumed_predicate(context, piece, skip)),
            (_, Some(skip)) => findings.push(skipped_code(context, piece, skip)),
            (_, None) => {}
        }
    }
    findings.sort_by_key(|finding| finding.span);
    findings
}

fn assumed_predicate(context: &ParseContext, predicate: HostCode, skip: Option<&Skip>) -> Finding {
    let model = context.model;
    let message =
        format!("the result rests on the {}, which is assumed true", predicate.describe(model));
    let mut finding = Finding::new(&code::ASSUMED_PREDICATE, predicate.span(model), message);
    if let Some(skip) = skip {
        finding = finding.note(reason(context, skip));
    }
    finding.help(
        "give it a value with `--assume TEXT=true` or `=false`, where TEXT is a part of its code",
    )
}

fn skipped_code(context: &ParseContext, piece: HostCode, skip: &Skip) -> Finding {
    let model = context.model;
    let extent = match piece {
        HostCode::Recognizer(_) => " in full",
        _ if skip.trace.is_empty() => "",
        _ => " to its end",
    };
    let message = format!("the {} did not run{extent}", piece.describe(model));
    let span = first_line(model, piece.span(model));
    let finding = Finding::new(&code::SKIPPED_CODE, span, message).note(reason(context, skip));
    if matches!(piece, HostCode::BaseClass(_)) && skip.reason.contains("no Java source") {
        return finding.help("name the folder of the grammar's Java with `--host DIR`");
    }
    finding
}

/// Members can fill pages, of which a note should not show all.
fn first_line(model: &Model, span: Span) -> Span {
    span.part(0..model.sources.text(span).lines().next().map_or(0, str::len))
}

fn reason(context: &ParseContext, skip: &Skip) -> String {
    match context.compiled.host.as_ref().and_then(|host| host.locate(&skip.trace)) {
        Some(location) => format!("{} ({})", skip.reason, location.describe(context.model)),
        None => skip.reason.clone(),
    }
}
