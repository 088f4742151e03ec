//! What the lexer's natives keep between calls.

#[derive(Default)]
pub(super) struct LexingState {}

impl LexingState {
    pub fn start_input(&mut self) {}
}
