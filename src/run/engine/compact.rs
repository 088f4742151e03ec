//! The dialect's short form of a tree.
//!
//! Empty nodes are dropped, a primed rule hands its children to its parent, and a
//! node with one child gives way to it unless it is the root or pinned.

use super::tree::{Item, OpenNodes, TreeRef};

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// Its children stand in its place.
    Spliced,
    Kept,
}

pub(crate) fn write(tree: TreeRef, out: &mut String) {
    let shapes = shapes(tree);
    let mut work = vec![Item::Node(root(tree))];
    let mut open = OpenNodes::default();
    while let Some(item) = work.pop() {
        match item {
            Item::Token(index) if is_eof(tree, index) => {}
            Item::Token(index) => {
                out.push(' ');
                tree.write_token(out, index);
            }
            Item::Node(index) => {
                if shapes[index] == Shape::Kept {
                    out.push_str(if open.depth() == 0 { "(" } else { " (" });
                    write_name(tree, index, out);
                    open.open(work.len());
                }
                tree.push_children(index, &mut work);
            }
        }
        for _ in 0..open.close(work.len()) {
            out.push(')');
        }
    }
}

fn write_name(tree: TreeRef, index: usize, out: &mut String) {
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
    let mut shapes = Vec::new();
    // How many items each node shows as in its parent.
    let mut widths = Vec::new();
    let mut children = Vec::new();
    for (index, node) in tree.nodes.iter().enumerate() {
        if !node.is_eof() {
            tree.push_children(index, &mut children);
        }
        let mut shown_children = 0;
        for child in children.drain(..) {
            shown_children += match child {
                Item::Token(token) => usize::from(!is_eof(tree, token)),
                Item::Node(child) => widths[child],
            };
        }
        if is_kept(tree, index, shown_children) {
            shapes.push(Shape::Kept);
            widths.push(1);
        } else {
            shapes.push(Shape::Spliced);
            widths.push(shown_children);
        }
    }
    shapes
}

fn is_kept(tree: TreeRef, index: usize, shown_children: usize) -> bool {
    if index == root(tree) {
        return true;
    }
    if shown_children == 0 {
        return false;
    }
    let kind = tree.kind(index);
    if is_nameless(tree, index) {
        return kind.label.is_some();
    }
    let definitions = tree.model.parser_rules[kind.rule].definitions();
    shown_children > 1 || definitions.iter().any(|definition| definition.pin.is_some())
}

/// Whether it is a labelled group or a primed rule.
fn is_nameless(tree: TreeRef, index: usize) -> bool {
    tree.kind(index).is_group || tree.rule_name(index).ends_with('\'')
}

fn root(tree: TreeRef) -> usize {
    tree.nodes.len() - 1
}

fn is_eof(tree: TreeRef, token: usize) -> bool {
    token == tree.tokens.len() - 1
}
