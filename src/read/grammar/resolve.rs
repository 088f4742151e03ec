//! Fills a model's vocabulary, modes and rules from its units.

use std::sync::Arc;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::chars::Case;
use super::commands::Commands;
use super::expr::Expr;
use super::ids::{LexerRuleId, ModeId, RuleId, Side};
use super::lexer_plan::{LexerPlan, PlannedRule, Source};
use super::lower::{Lowering, Names};
use super::model::{Alternative, Command, Mode, Model, Origin, Rule};
use super::operators::{self, Role};
use super::regex::{self, Position};
use super::unit::{DEFAULT_MODE, Member, Unit};
use super::{dialect, literals, placement, tokens};
use crate::read::syntax::Format;
use crate::read::syntax::ast::{self, Alt, Text};
use crate::source::{Finding, code};

/// What becomes of the `caseInsensitive` options.
#[derive(Clone, Copy)]
pub(super) enum CaseOptions {
    Obey,
    Disregard,
}

/// The dialect's rules apply to a whole grammar if either half is a `.gm` file.
pub(super) fn notation(units: &[Arc<Unit>]) -> Format {
    if units.iter().any(|unit| unit.root().format == Format::Dialect) {
        Format::Dialect
    } else {
        Format::Antlr
    }
}

pub(super) fn resolve(model: &mut Model, units: &[Arc<Unit>], case_options: CaseOptions) {
    let parser = &units[0];
    let lexer = Unit::lexer_among(units);
    let notation = notation(units);
    let plan = number_tokens(model, units, notation);
    model.findings.extend(units.iter().flat_map(|unit| placement::misplaced_rules(unit)));
    let clashes = units.iter().flat_map(|unit| &unit.clashes);
    model.findings.extend(clashes.map(placement::override_in_mode));
    model.modes = modes(lexer, &plan.rules);
    let commands = commands(model, lexer, &plan, notation);
    let definitions = group_by_name(parser.parser_rules(), &mut model.findings);
    // Only for its findings: the plan already lists the lexer's rules.
    group_by_name(lexer.lexer_rules(), &mut model.findings);

    let parser_names = definitions.iter().map(|same| same[0].rule.name.text.as_str());
    let parser_names: Names =
        parser_names.enumerate().map(|(id, name)| (name, RuleId::new(id))).collect();
    // Reversed, so that the first of two rules with one name stands.
    let lexer_rules = plan.rules.iter().enumerate().rev();
    let lexer_names: Names =
        lexer_rules.map(|(id, rule)| (rule.name.as_str(), RuleId::new(id))).collect();
    let mut lowering = Lowering {
        side: Side::Parser,
        format: Format::Antlr,
        notation,
        case: Case::Exact,
        position: Position::Inside,
        parser_names: &parser_names,
        lexer_names: &lexer_names,
        vocabulary: &model.vocabulary,
        predicates: &mut model.predicates,
        actions: &mut model.actions,
        found: &mut model.findings,
    };
    model.parser_rules = definitions.iter().map(|same| written_rule(same, &mut lowering)).collect();

    lowering.side = Side::Lexer;
    let case_of = |rule: Option<&ast::Rule>| match case_options {
        CaseOptions::Obey => lexer.case_of(rule),
        CaseOptions::Disregard => Case::Exact,
    };
    for (planned, commands) in plan.rules.iter().zip(commands) {
        model.lexer_rules.push(Rule { commands, ..lexer_rule(planned, &case_of, &mut lowering) });
    }
}

fn number_tokens<'a>(model: &mut Model, units: &'a [Arc<Unit>], notation: Format) -> LexerPlan<'a> {
    let parser = &units[0];
    let lexer = Unit::lexer_among(units);
    let vocabulary = &mut model.vocabulary;
    if notation == Format::Dialect {
        return dialect::number(parser, lexer, &model.sources, vocabulary, &mut model.findings);
    }
    let mut plan = tokens::number(units, lexer, vocabulary, &mut model.findings);
    if model.is_whole {
        model.mendable = literals::supply(parser, lexer, vocabulary, &mut plan.rules);
    }
    plan
}

/// The definitions of each name. Only the dialect allows several.
fn group_by_name<'a>(
    members: impl Iterator<Item = &'a Member>,
    found: &mut Vec<Finding>,
) -> Vec<Vec<&'a Member>> {
    let mut groups: Vec<Vec<&Member>> = Vec::new();
    let mut group_of_name = FxHashMap::default();
    for member in members {
        let name = &member.rule.name;
        let at = *group_of_name.entry(name.text.as_str()).or_insert(groups.len());
        match groups.get_mut(at) {
            None => groups.push(vec![member]),
            Some(same) if member.format == Format::Dialect => same.push(member),
            // One of the two has a syntax error, which is reported already.
            Some(same) if same[0].rule.alts.is_empty() || member.rule.alts.is_empty() => {}
            Some(same) => found.push(defined_twice(&same[0].rule.name, name)),
        }
    }
    groups
}

fn defined_twice(first: &Text, second: &Text) -> Finding {
    let message = format!("rule `{}` is defined twice", second.text);
    Finding::new(&code::DUPLICATE_RULE, second.span, message)
        .related(first.span, "first defined here")
        .help("join the two with `|`, or rename one")
}

/// The commands of each planned rule.
fn commands(
    model: &mut Model,
    lexer: &Unit,
    plan: &LexerPlan,
    notation: Format,
) -> Vec<Vec<Command>> {
    let known = &plan.known_to_lexer;
    let mut resolver = Commands::new(lexer, &mut model.vocabulary, known, &model.modes, notation);
    let mut by_rule = Vec::new();
    for rule in &plan.rules {
        let mut commands = Vec::new();
        match rule.source {
            Source::Written(member) => {
                for written in member.rule.alts.iter().flat_map(|alt| &alt.commands) {
                    match resolver.resolve(written, known.get(&rule.name)) {
                        Ok(command) => commands.push(command),
                        Err(finding) => model.findings.push(finding),
                    }
                }
            }
            Source::Supplied { origin: Origin::WhiteSpace, .. } => commands.push(Command::Skip),
            _ => {}
        }
        by_rule.push(commands);
    }
    by_rule
}

fn modes(lexer: &Unit, planned: &[PlannedRule]) -> IndexVec<ModeId, Mode> {
    let mut modes =
        index_vec![Mode { name: DEFAULT_MODE.to_owned(), span: None, rules: Vec::new() }];
    for name in lexer.mode_names() {
        if modes.iter().all(|mode| mode.name != name.text) {
            modes.push(Mode { name: name.text.clone(), span: Some(name.span), rules: Vec::new() });
        }
    }
    for (id, mode) in modes.iter_mut_enumerated() {
        let is_active = |rule: &PlannedRule| match rule.source {
            Source::Written(member) => member.mode == mode.name && !member.rule.fragment,
            Source::Supplied { origin: Origin::BuiltIn, .. } => true,
            _ => id == ModeId::DEFAULT,
        };
        let mut rules: Vec<usize> =
            (0..planned.len()).filter(|&rule| is_active(&planned[rule])).collect();
        rules.sort_by_key(|&rule| planned[rule].priority);
        mode.rules = rules.into_iter().map(LexerRuleId::new).collect();
    }
    modes
}

fn written_rule(definitions: &[&Member], lowering: &mut Lowering) -> Rule {
    let first = &definitions[0].rule;
    let written: Vec<&Alt> = definitions.iter().flat_map(|member| &member.rule.alts).collect();
    lowering.format = definitions[0].format;
    let roles = if first.is_lexer() || first.arguments.is_some() {
        vec![Role::Plain; written.len()]
    } else {
        operators::roles(&first.name.text, &written)
    };
    let alts = written.iter().zip(roles).map(|(alt, role)| {
        lowering.position = if first.fragment { Position::Inside } else { Position::TokenStart };
        Alternative {
            body: lowering.sequence(alt),
            label: alt.label.as_ref().map(|label| label.text.clone()),
            role,
        }
    });
    Rule {
        name: first.name.text.clone(),
        span: first.name.span,
        origin: Origin::Written(definitions.iter().map(|member| member.rule.clone()).collect()),
        alts: alts.collect(),
        token: None,
        commands: Vec::new(),
    }
}

fn lexer_rule(
    planned: &PlannedRule,
    case_of: &dyn Fn(Option<&ast::Rule>) -> Case,
    lowering: &mut Lowering,
) -> Rule {
    let unwritten = |body: Expr, origin| Rule {
        name: planned.name.clone(),
        span: body.span,
        origin,
        alts: vec![Alternative { body, label: None, role: Role::Plain }],
        token: planned.token,
        commands: Vec::new(),
    };
    match planned.source {
        Source::Written(member) => {
            lowering.case = case_of(Some(&member.rule));
            Rule { token: planned.token, ..written_rule(&[member], lowering) }
        }
        Source::Literal(literal, format) => {
            lowering.case = case_of(None);
            lowering.format = format;
            // A malformed literal has been reported at its use.
            let body = lowering.literal(literal).map(|kind| Expr::new(kind, literal.span));
            unwritten(body.unwrap_or_else(|_| Expr::never(literal.span)), Origin::Literal)
        }
        Source::Supplied { ref pattern, span, ref origin } => {
            let body = regex::read(pattern, span, Position::TokenStart, Case::Exact);
            unwritten(body.unwrap_or_else(|_| Expr::never(span)), origin.clone())
        }
    }
}
