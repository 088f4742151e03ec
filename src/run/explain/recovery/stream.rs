//! The tokens of an input, as recovery has edited them so far.

use super::edit::Edit;
use crate::run::engine::FlatNode;
use crate::run::lexer::{Token, Tokens};
use crate::run::parse::PartialTree;

pub(super) struct EditedStream {
    tokens: Tokens,
    /// By visible token.
    is_inserted: Vec<bool>,
    skipped: Vec<Token>,
}

impl EditedStream {
    pub fn new(original: &Tokens) -> EditedStream {
        let tokens = Tokens {
            visible: original.visible.clone(),
            hidden: original.hidden.clone(),
            ..Tokens::default()
        };
        EditedStream { is_inserted: vec![false; tokens.visible.len()], tokens, skipped: Vec::new() }
    }

    pub fn tokens(&self) -> &Tokens {
        &self.tokens
    }

    /// Edits come in order, and never touch what an earlier one inserted.
    pub fn apply(&mut self, edit: &Edit) {
        let removed = edit.at..edit.resumes_at();
        let start = self.tokens.visible[edit.at].start;
        let inserted = edit.inserted.iter().map(|&kind| Token { kind, start, end: start });
        self.skipped.extend(self.tokens.visible.splice(removed.clone(), inserted));
        self.is_inserted.splice(removed, std::iter::repeat_n(true, edit.inserted.len()));
        for hidden in &mut self.tokens.hidden {
            let before = hidden.before as usize;
            if before > edit.at {
                let kept = before.max(edit.resumes_at());
                hidden.before = (kept + edit.inserted.len() - edit.removed) as u32;
            }
        }
    }

    /// Puts the skipped tokens back. Each goes to the nodes that end just before it.
    pub fn into_tree(self, mut nodes: Vec<FlatNode>) -> PartialTree {
        let mut tokens = Vec::new();
        let mut faults = Vec::new();
        let mut new_indices = Vec::new();
        let mut skipped = self.skipped.into_iter().peekable();
        for (token, is_inserted) in self.tokens.visible.into_iter().zip(self.is_inserted) {
            while let Some(extra) = skipped.next_if(|extra| extra.start < token.start) {
                faults.push(tokens.len());
                tokens.push(extra);
            }
            if is_inserted {
                faults.push(tokens.len());
            }
            new_indices.push(tokens.len() as u32);
            tokens.push(token);
        }
        for node in &mut nodes {
            node.first_token = new_indices[node.first_token as usize];
            node.end_token = new_indices[node.end_token as usize];
        }
        if let Some(root) = nodes.last_mut() {
            root.first_token = 0;
        }
        PartialTree { tokens, faults, nodes }
    }
}
