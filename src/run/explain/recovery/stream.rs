//! The tokens of an input, as recovery has edited them so far.

use super::edit::Edit;
use crate::read::grammar::TokenType;
use crate::run::engine::FlatNode;
use crate::run::lexer::{HostToken, Token, Tokens};
use crate::run::parse::PartialTree;

pub(super) struct EditedStream<'a> {
    original: &'a Tokens,
    tokens: Tokens,
    /// By visible token.
    origins: Vec<Origin>,
}

#[derive(Clone, Copy)]
struct Origin {
    /// The token's index in the original or, if it is inserted, that of the token at the edit.
    index: u32,
    is_inserted: bool,
}

impl<'a> EditedStream<'a> {
    pub fn new(original: &'a Tokens) -> Self {
        let tokens = Tokens {
            visible: original.visible.clone(),
            hidden: original.hidden.clone(),
            host_visible: original.host_visible.clone(),
            host_hidden: original.host_hidden.clone(),
            ..Tokens::default()
        };
        let indices = 0..tokens.visible.len() as u32;
        let origins = indices.map(|index| Origin { index, is_inserted: false }).collect();
        EditedStream { original, tokens, origins }
    }

    pub fn tokens(&self) -> &Tokens {
        &self.tokens
    }

    /// Edits come in order, and never touch what an earlier one inserted.
    pub fn apply(&mut self, edit: &Edit) {
        let removed = edit.at..edit.resumes_at();
        let start = self.tokens.visible[edit.at].start;
        let inserted = edit.inserted.iter().map(|&kind| Token { kind, start, end: start });
        self.tokens.visible.splice(removed.clone(), inserted);
        if let Some(next) = self.tokens.host_visible.get(edit.at) {
            let blank = HostToken { text: None, stop: next.start.wrapping_sub(1), ..*next };
            let typed =
                |kind: &TokenType| HostToken { kind: kind.raw().cast_signed(), ..blank.clone() };
            self.tokens.host_visible.splice(removed.clone(), edit.inserted.iter().map(typed));
        }
        let origin = Origin { is_inserted: true, ..self.origins[edit.at] };
        self.origins.splice(removed, std::iter::repeat_n(origin, edit.inserted.len()));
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
        let mut host_tokens = Vec::new();
        let mut faults = Vec::new();
        let mut new_indices = Vec::new();
        let mut next_original = 0;
        for (index, origin) in self.origins.into_iter().enumerate() {
            for skipped in next_original..origin.index as usize {
                let view = self.original.view(skipped);
                faults.push(tokens.len());
                tokens.push(view.token);
                host_tokens.extend(view.host.cloned());
            }
            next_original = origin.index as usize;
            if origin.is_inserted {
                faults.push(tokens.len());
            } else {
                next_original += 1;
            }
            let view = self.tokens.view(index);
            new_indices.push(tokens.len() as u32);
            tokens.push(view.token);
            host_tokens.extend(view.host.cloned());
        }
        for node in &mut nodes {
            node.first_token = new_indices[node.first_token as usize];
            node.end_token = new_indices[node.end_token as usize];
        }
        if let Some(root) = nodes.last_mut() {
            root.first_token = 0;
        }
        PartialTree { tokens, host_tokens, faults, nodes }
    }
}
