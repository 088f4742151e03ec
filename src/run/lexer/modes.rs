//! The lexer's current mode, and its stack of modes.

use crate::read::grammar::{Command, ModeId};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Modes {
    pub current: ModeId,
    stack: Vec<ModeId>,
}

/// A command popped the empty stack, or named a mode that does not exist.
#[derive(Debug)]
pub(crate) struct NoSuchMode;

impl Default for Modes {
    fn default() -> Modes {
        Modes { current: ModeId::DEFAULT, stack: Vec::new() }
    }
}

impl Modes {
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    pub fn change(&mut self, commands: &[Command], mode_count: usize) -> Result<(), NoSuchMode> {
        for command in commands {
            self.current = match *command {
                Command::Mode(mode) => mode,
                Command::PushMode(mode) => {
                    self.stack.push(self.current);
                    mode
                }
                Command::PopMode => self.stack.pop().ok_or(NoSuchMode)?,
                _ => continue,
            };
            if self.current.index() >= mode_count {
                return Err(NoSuchMode);
            }
        }
        Ok(())
    }
}
