//! Assembles a [`Model`] from a grammar's files.

use std::path::Path;
use std::sync::Arc;

use super::commands::Commands;
use super::files::{self, Files};
use super::lower::{Lowering, Names};
use super::tokens::{self, Numbering, Planned, Source};
use super::unit::{Clash, DEFAULT_MODE, Member};
use super::{
    Alternative, Command, Expr, Lookup, Mode, Model, Origin, Role, Rule, Side, Unit, Vocabulary,
    dialect, literals, operators, regex, tokens_file,
};
use crate::read::syntax::Format;
use crate::read::syntax::ast::{self, Alt, Document, Kind};
use crate::source::{Error, FileId, Finding, MAX_ADVISED, code};

const MAX_OPERATORS: usize = 1000;
const MAX_TABLE_CELLS: usize = 1_000_000_000;

impl Model {
    pub fn load(path: &Path, lookup: &Lookup) -> Result<Model, Error> {
        let Files { sources, units, tokens_file, findings } = files::read(path, lookup)?;
        let is_dialect = units.iter().any(|unit| unit.root().format == Format::Dialect);
        let model = Model { sources, findings, is_dialect, tokens_file, ..Model::default() };
        Ok(model.assemble(units.into_iter().map(Arc::new).collect()))
    }

    /// The grammar that `tokenVocab` names, by itself, unless all its rules are in this model.
    pub fn upstream(&self) -> Option<Model> {
        let is_covered = match &self.units[1..] {
            [] => true,
            [only] => only.kind() == Kind::Lexer && std::ptr::eq(only.as_ref(), self.lexer_unit()),
            _ => false,
        };
        if is_covered || self.is_dialect {
            return None;
        }
        let model = Model {
            sources: self.sources.clone(),
            tokens_file: self.tokens_file,
            ..Model::default()
        };
        Some(model.assemble(self.units[1..].to_vec()))
    }

    fn assemble(mut self, units: Vec<Arc<Unit>>) -> Model {
        if let Some(file) = self.tokens_file {
            tokens_file::read(&self.sources[file], file, &mut self.vocabulary, &mut self.findings);
        }
        self.is_whole = !self.has_errors();
        let raised_by_reading = self.findings.len();
        self.resolve(&units, true);
        self.units = units;
        self.drop_consequences(raised_by_reading);
        self.explain_undefined_literals();
        self.check_size();
        self
    }

    /// The same rules as if no `caseInsensitive` were set.
    pub fn with_exact_case(&self) -> Model {
        let mut model = Model {
            sources: self.sources.clone(),
            is_dialect: self.is_dialect,
            is_whole: true,
            ..Model::default()
        };
        model.resolve(&self.units, false);
        model
    }

    /// The unit whose rules make the tokens.
    pub fn lexer_unit(&self) -> &Unit {
        lexer_unit(&self.units)
    }

    fn resolve(&mut self, units: &[Arc<Unit>], may_fold_case: bool) {
        let (parser, lexer) = (&units[0], lexer_unit(units));
        let Numbering { mut planned, known_to_lexer } = if self.is_dialect {
            let planned = dialect::number(
                parser,
                lexer,
                &self.sources,
                &mut self.vocabulary,
                &mut self.findings,
            );
            Numbering { planned, known_to_lexer: self.vocabulary.clone() }
        } else {
            tokens::number(units, lexer, &mut self.vocabulary, &mut self.findings)
        };
        if self.is_whole && !self.is_dialect {
            self.mendable = literals::supply(parser, lexer, &mut self.vocabulary, &mut planned);
        }
        units.iter().for_each(|unit| self.findings.extend(misplaced_rules(unit)));
        self.findings.extend(units.iter().flat_map(|unit| &unit.clashes).map(override_in_mode));
        self.modes = modes(lexer, &planned);
        let commands = self.commands(lexer, &planned, &known_to_lexer);
        let definitions = self.group_by_name(parser.parser_rules());
        self.group_by_name(lexer.lexer_rules());

        let parser_names: Names =
            definitions.iter().map(|same| same[0].rule.name.text.as_str()).zip(0..).collect();
        let names: Vec<String> = planned.iter().map(|rule| rule.name.clone()).collect();
        let lexer_names: Names =
            names.iter().enumerate().rev().map(|(id, name)| (name.as_str(), id)).collect();
        let mut lowering = Lowering {
            side: Side::Parser,
            format: Format::Antlr,
            is_dialect: self.is_dialect,
            ignore_case: false,
            leads: false,
            parser_names: &parser_names,
            lexer_names: &lexer_names,
            vocabulary: &self.vocabulary,
            predicates: &mut self.predicates,
            found: &mut self.findings,
        };
        self.parser_rules =
            definitions.iter().map(|same| written_rule(same, &mut lowering)).collect();
        lowering.side = Side::Lexer;
        let ignores_case = |rule: Option<&ast::Rule>| may_fold_case && lexer.ignores_case(rule);
        let rules = planned.into_iter().zip(commands);
        self.lexer_rules = rules
            .map(|(rule, commands)| Rule {
                commands,
                ..lexer_rule(rule, &ignores_case, &mut lowering)
            })
            .collect();
    }

    /// The definitions of each name. Only the dialect allows several.
    fn group_by_name<'a>(
        &mut self,
        members: impl Iterator<Item = &'a Member>,
    ) -> Vec<Vec<&'a Member>> {
        let (mut groups, mut index) = (Vec::<Vec<&Member>>::new(), Names::default());
        for member in members {
            let name = &member.rule.name;
            let at = *index.entry(&name.text).or_insert(groups.len());
            match groups.get_mut(at) {
                None => groups.push(vec![member]),
                Some(same) if member.format == Format::Dialect => same.push(member),
                Some(same) if same[0].rule.alts.is_empty() || member.rule.alts.is_empty() => {}
                Some(same) => self.findings.push(
                    Finding::new(
                        &code::DUPLICATE_RULE,
                        name.span,
                        format!("rule `{}` is defined twice", name.text),
                    )
                    .related(same[0].rule.name.span, "first defined here")
                    .help("join the two with `|`, or rename one"),
                ),
            }
        }
        groups
    }

    fn commands(
        &mut self,
        lexer: &Unit,
        planned: &[Planned],
        known_to_lexer: &Vocabulary,
    ) -> Vec<Vec<Command>> {
        let mut commands = Commands::new(
            lexer,
            &mut self.vocabulary,
            known_to_lexer,
            &self.modes,
            self.is_dialect,
        );
        let mut of_rule = |rule: &Planned| match rule.source {
            Source::Written(member) => {
                let written = member.rule.alts.iter().flat_map(|alt| &alt.commands);
                let own = known_to_lexer.get(&rule.name);
                let resolved = written.map(|command| commands.resolve(command, own));
                resolved
                    .filter_map(|command| {
                        command.map_err(|finding| self.findings.push(finding)).ok()
                    })
                    .collect()
            }
            Source::Supplied(_, _, Origin::WhiteSpace) => vec![Command::Skip],
            _ => Vec::new(),
        };
        planned.iter().map(&mut of_rule).collect()
    }

    /// A file that is missing or broken leaves names undefined, and those errors would only be
    /// noise.
    fn drop_consequences(&mut self, raised_by_reading: usize) {
        let (read, resolved) = self.findings.split_at(raised_by_reading);
        let lacks = |kind| read.iter().any(|finding| finding.code == kind);
        let lacks_file = lacks(&code::MISSING_IMPORT) || lacks(&code::MISSING_LEXER);
        let about_rules = [&code::UNDEFINED_RULE, &code::DUPLICATE_RULE, &code::INVALID_ESCAPE];
        let stands = |finding: &&Finding| {
            self.is_whole || (!lacks_file && about_rules.contains(&finding.code))
        };
        self.findings = read.iter().chain(resolved.iter().filter(stands)).cloned().collect();
    }

    /// The engine's tables grow with the square of a rule's operators, and with rules times tokens.
    fn check_size(&mut self) {
        for rule in self
            .parser_rules
            .iter()
            .filter(|rule| rule.alts.len() > MAX_OPERATORS && rule.has_operators())
        {
            self.findings.push(Finding::new(
                &code::LIMIT,
                rule.span,
                format!(
                    "this left-recursive rule is over the limit of {MAX_OPERATORS} alternatives"
                ),
            ));
        }
        if self.parser_rules.len().saturating_mul(self.vocabulary.len()) > MAX_TABLE_CELLS {
            self.findings.push(Finding::new(
                &code::LIMIT,
                self.head_span(),
                format!(
                    "the number of rules times that of tokens is over the limit of \
                     {MAX_TABLE_CELLS}"
                ),
            ));
        }
    }

    fn explain_undefined_literals(&mut self) {
        for finding in self
            .findings
            .iter_mut()
            .filter(|finding| finding.code == &code::UNDEFINED_LITERAL)
            .take(MAX_ADVISED)
        {
            let literal = self.sources.text(finding.span);
            let claimants = literals::claimants(
                lexer_unit(&self.units),
                &ast::Text { text: literal.to_owned(), span: finding.span },
            );
            *finding = literals::explain(finding.clone(), &claimants, literal, &self.vocabulary);
        }
    }
}

fn lexer_unit(units: &[Arc<Unit>]) -> &Unit {
    units.iter().find(|unit| unit.makes_lexer()).unwrap_or(&units[0])
}

fn override_in_mode(clash: &Clash) -> Finding {
    let name = &clash.own.text;
    let message = format!("rule `{name}` is defined twice: here and in an imported grammar");
    Finding::new(&code::DUPLICATE_RULE, clash.own.span, message)
        .related(clash.imported.span, "the imported rule")
        .note("only a rule of the default mode, above the first `mode` line, can override")
        .help(format!(
            "rename this rule, or move it to a lexer grammar that is imported ahead of the one \
             with the other `{name}`"
        ))
}

fn misplaced_rules(unit: &Unit) -> impl Iterator<Item = Finding> {
    // Importing the wrong kind of grammar is one error, not one for each of its rules.
    let imports: Vec<&str> = unit
        .root()
        .imports
        .iter()
        .flat_map(|section| &section.items)
        .map(|name| name.text.as_str())
        .collect();
    let is_wrong = |document: &&Document| {
        document.header.as_ref().is_some_and(|header| {
            header.kind != unit.kind() && imports.contains(&header.name.text.as_str())
        })
    };
    let wrong: Vec<FileId> =
        unit.documents[1..].iter().filter(is_wrong).map(|document| document.span.file).collect();
    unit.rules
        .iter()
        .map(|member| &member.rule)
        .filter(move |rule| !wrong.contains(&rule.span.file))
        .filter_map(|rule| {
            let (name, span) = (&rule.name.text, rule.name.span);
            match (unit.kind(), rule.is_lexer()) {
                (Kind::Parser, true) => Some(
                    Finding::new(
                        &code::LEXER_RULE_IN_PARSER,
                        span,
                        format!("a parser grammar cannot hold the lexer rule `{name}`"),
                    )
                    .help("move it to the lexer, or start its name with a small letter"),
                ),
                (Kind::Lexer, false) => Some(
                    Finding::new(
                        &code::PARSER_RULE_IN_LEXER,
                        span,
                        format!("a lexer grammar cannot hold the parser rule `{name}`"),
                    )
                    .help("move it to the parser, or start its name with a capital"),
                ),
                _ => None,
            }
        })
}

fn modes(lexer: &Unit, planned: &[Planned]) -> Vec<Mode> {
    let mut modes = vec![Mode { name: DEFAULT_MODE.to_owned(), span: None, rules: Vec::new() }];
    for name in lexer.mode_names() {
        if modes.iter().all(|mode| mode.name != name.text) {
            modes.push(Mode { name: name.text.clone(), span: Some(name.span), rules: Vec::new() });
        }
    }
    for mode in &mut modes {
        let is_active = |rule: &Planned| match rule.source {
            Source::Written(member) => member.mode == mode.name && !member.rule.fragment,
            Source::Supplied(_, _, Origin::BuiltIn) => true,
            _ => mode.span.is_none(),
        };
        let mut rules: Vec<usize> =
            (0..planned.len()).filter(|&id| is_active(&planned[id])).collect();
        rules.sort_by_key(|&id| planned[id].rank);
        mode.rules = rules;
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
        lowering.leads = !first.fragment;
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
    planned: Planned,
    ignores_case: &dyn Fn(Option<&ast::Rule>) -> bool,
    lowering: &mut Lowering,
) -> Rule {
    let Planned { name, token, source, .. } = planned;
    let (body, origin) = match source {
        Source::Written(member) => {
            lowering.ignore_case = ignores_case(Some(&member.rule));
            return Rule { token, ..written_rule(&[member], lowering) };
        }
        Source::Literal(literal, format) => {
            (lowering.ignore_case, lowering.format) = (ignores_case(None), format);
            // A malformed literal has been reported at its use.
            let body = lowering.literal(literal).map(|kind| Expr::new(kind, literal.span));
            (body.unwrap_or_else(|_| Expr::never(literal.span)), Origin::Literal)
        }
        Source::Supplied(pattern, span, origin) => {
            (regex::read(&pattern, span, true, false).unwrap_or_else(|_| Expr::never(span)), origin)
        }
    };
    let span = body.span;
    Rule {
        name,
        span,
        origin,
        alts: vec![Alternative { body, label: None, role: Role::Plain }],
        token,
        commands: Vec::new(),
    }
}
