//! What the runtime's natives reach through the interpreter.

use std::sync::Arc;

use super::generate::GeneratedCode;
use super::lexing_state::LexingState;
use super::options::HostOptions;
use super::parsing_state::ParsingState;
use super::report::Report;
use crate::java::Vm;
use crate::read::grammar::Model;
use crate::run::engine::Atn;
use crate::run::lexer::Lexer;

pub(super) struct HostState {
    pub model: Arc<Model>,
    pub lexer: Arc<Lexer>,
    pub atn: Arc<Atn>,
    pub code: Arc<GeneratedCode>,
    pub options: HostOptions,
    pub lexing: LexingState,
    pub parsing: ParsingState,
    pub report: Report,
}

impl HostState {
    pub fn of(vm: &mut Vm) -> &mut HostState {
        vm.embedder.downcast_mut().expect("a session installs its state before any Java runs")
    }
}
