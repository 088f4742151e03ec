//! A grammar made ready to run.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use index_vec::IndexVec;

use super::engine::{Atn, Limits};
use super::host::HostOptions;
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
    pub settings: Settings,
    repaired_rules: Option<IndexVec<ParserRuleId, Rule>>,
    detailed: OnceLock<Atn>,
}

impl Compiled {
    /// The model must have no errors. Fails on left recursion that cannot be repaired.
    pub fn new(model: Arc<Model>, settings: Settings) -> Result<Compiled, Unmendable> {
        repair(&model, Side::Lexer)?;
        let repaired_rules = repair(&model, Side::Parser)?.map(|repair| repair.into_rules());
        let rules = repaired_rules.as_ref().unwrap_or(&model.parser_rules);
        let lexer =
            Arc::new(Lexer::folding(&model, &settings.assumptions, settings.host.fold_case));
        let atn = Arc::new(Atn::new(&model, rules, &settings.assumptions));
        Ok(Compiled { model, lexer, atn, settings, repaired_rules, detailed: OnceLock::new() })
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
