//! The dialect's short form of a tree.
//!
//! Empty nodes are dropped, a primed rule hands its children to its parent, and a
//! node with one child gives way to it unless it is the root or pinned.

use super::tree::{EOF_LEAF, Item, TreeRef};

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// Its children stand in its place.
    Spliced,
    Kept,
}

pub(crate) fn write(tree: TreeRef, out: &mut String) {
    let shapes = shapes(tree);
    let (mut work, mut closings) = (vec![Item::Node(tree.nodes.len() as u32 - 1)], Vec::new());
    while let Some(item) = work.pop() {
        match item {
            Item::Token(index) if index as usize == tree.tokens.len() - 1 => {}
            Item::Token(index) => {
                out.push(' ');
                tree.write_token(out, index);
            }
            Item::Node(index) => {
                if shapes[index as usize] == Shape::Kept {
                    out.push_str(if closings.is_empty() { "(" } else { " (" });
                    write_name(tree, index, out);
                    closings.push(work.len());
                }
                tree.push_children(index, &mut work);
            }
        }
        while closings.pop_if(|at| *at == work.len()).is_some() {
            out.push(')');
        }
    }
}

fn is_nameless(tree: TreeRef, index: u32) -> bool {
    tree.kind(index).is_group || tree.rule_name(index).ends_with('\'')
}

fn write_name(tree: TreeRef, index: u32, out: &mut String) {
    let label = tree.kind(index).label.as_ref();
    if label.is_none() || !is_nameless(tree, index) {
        out.push_str(tree.rule_name(index));
    }
    if let Some(label) = label {
        out.push('#');
        out.push_str(label);
    }
}

/// Children come before their parent, so one pass settles every node.
fn shapes(tree: TreeRef) -> Vec<Shape> {
    let (mut shapes, mut widths, mut children) = (Vec::new(), Vec::<usize>::new(), Vec::new());
    for (index, node) in (0..).zip(tree.nodes) {
        if node.kind != EOF_LEAF {
            tree.push_children(index, &mut children);
        }
        let width = children.drain(..).map(|child| match child {
            Item::Token(token) => usize::from(token as usize + 1 < tree.tokens.len()),
            Item::Node(child) => widths[child as usize],
        });
        let width: usize = width.sum();
        let is_kept = index as usize + 1 == tree.nodes.len()
            || (width > 0 && {
                let (kind, rules) = (tree.kind(index), &tree.model.parser_rules);
                let is_pinned = !kind.is_group
                    && rules[kind.rule].definitions().iter().any(|rule| rule.pin.is_some());
                if is_nameless(tree, index) { kind.label.is_some() } else { width > 1 || is_pinned }
            });
        shapes.push(if is_kept { Shape::Kept } else { Shape::Spliced });
        widths.push(if is_kept { 1 } else { width });
    }
    shapes
}
