//! A grammar made ready to run.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use index_vec::IndexVec;

use super::engine::{Atn, Limits};
use super::host::{Automata, HostOptions, HostProgram, Session};
use super::lexer::Lexer;
use crate::read::grammar::predicate::Assumptions;
use crate::read::grammar::{Model, ParserRuleId, Rule, Side};
use crate::read::repair::{Unmendable, repair};
use crate::source::Encoding;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub assumptions: Assumptions,
    pub limits: Limits,
    pub time_limit: Duration,
    pub stops_at_first_error: bool,
    /// The encoding of the inputs.
    pub encoding: Encoding,
    pub host: HostOptions,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            assumptions: Assumptions::default(),
            limits: Limits::default(),
            time_limit: Duration::from_secs(60),
            stops_at_first_error: false,
            encoding: Encoding::Detect,
            host: HostOptions::default(),
        }
    }
}

/// The part of a parser that threads share.
pub(crate) struct Compiled {
    pub model: Arc<Model>,
    pub lexer: Arc<Lexer>,
    pub atn: Arc<Atn>,
    /// None if there is no host code, or the settings ignore it.
    pub host: Option<Arc<HostProgram>>,
    pub settings: Settings,
    repaired_rules: Option<IndexVec<ParserRuleId, Rule>>,
    detailed: OnceLock<Atn>,
}

impl Compiled {
    /// The model must have no errors. Fails on left recursion that cannot be repaired.
    pub fn new(model: Arc<Model>, mut settings: Settings) -> Result<Compiled, Unmendable> {
        repair(&model, Side::Lexer)?;
        let repaired_rules = repair(&model, Side::Parser)?.map(|repair| repair.into_rules());
        let rules = repaired_rules.as_ref().unwrap_or(&model.parser_rules);
        let host = if settings.assumptions.ignore {
            None
        } else {
            HostProgram::new(&model, &settings.host).map(Arc::new)
        };
        let code = host.as_ref().map(|host| &host.code);
        settings.assumptions.hosted = model
            .predicates
            .iter_enumerated()
            .filter(|&(id, _)| code.is_some_and(|code| code.runs_predicate(id)))
            .map(|(id, predicate)| (predicate.span, id))
            .collect();
        let lexer =
            Arc::new(Lexer::folding(&model, &settings.assumptions, settings.host.fold_case));
        // A label is found by its token's state, so alternatives must not share one.
        let atn = Arc::new(if code.is_some_and(|code| code.uses_contexts) {
            Atn::with_all_branches(&model, rules, &settings.assumptions)
        } else {
            Atn::new(&model, rules, &settings.assumptions)
        });
        Ok(Compiled {
            model,
            lexer,
            atn,
            host,
            settings,
            repaired_rules,
            detailed: OnceLock::new(),
        })
    }

    /// A thread's interpreter for the host code, if any of that runs.
    pub(super) fn new_session(&self) -> Option<Session> {
        let automata = Automata {
            model: self.model.clone(),
            lexer: self.lexer.clone(),
            atn: self.atn.clone(),
        };
        Session::new(self.host.clone()?, automata, self.settings.host.clone())
    }

    /// The parser rules as they are run.
    pub fn rules(&self) -> &IndexVec<ParserRuleId, Rule> {
        self.repaired_rules.as_ref().unwrap_or(&self.model.parser_rules)
    }

    /// Whether those differ from the rules as written.
    pub fn is_repaired(&self) -> bool {
        self.repaired_rules.is_some()
    }

    /// The same ATN with a branch for every alternative.
    pub fn detailed(&self) -> &Atn {
        self.detailed.get_or_init(|| {
            Atn::with_all_branches(&self.model, self.rules(), &self.settings.assumptions)
        })
    }
}
