//! The dialect's short form of a tree.
//!
//! Empty nodes are dropped, a primed rule hands its children to its parent, and a
//! node with one child gives way to it unless it is the root or pinned.

use super::tree::{EOF_LEAF, Forest, Item};

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// Its children stand in its place.
    Spliced,
    Kept,
}

pub(crate) fn write(forest: Forest, out: &mut String) {
    let shapes = shapes(forest);
    let (mut work, mut closings) = (vec![Item::Node(forest.nodes.len() as u32 - 1)], Vec::new());
    while let Some(item) = work.pop() {
        match item {
            Item::Token(index) if index as usize == forest.tokens.len() - 1 => {}
            Item::Token(index) => {
                out.push(' ');
                forest.write_token(out, index);
            }
            Item::Node(index) => {
                if shapes[index as usize] == Shape::Kept {
                    out.push_str(if closings.is_empty() { "(" } else { " (" });
                    write_name(forest, index, out);
                    closings.push(work.len());
                }
                forest.push_children(index, &mut work);
            }
        }
        while closings.pop_if(|at| *at == work.len()).is_some() {
            out.push(')');
        }
    }
}

fn is_nameless(forest: Forest, index: u32) -> bool {
    forest.kind(index).is_group || forest.rule_name(index).ends_with('\'')
}

fn write_name(forest: Forest, index: u32, out: &mut String) {
    let label = forest.kind(index).label.as_ref();
    if label.is_none() || !is_nameless(forest, index) {
        out.push_str(forest.rule_name(index));
    }
    if let Some(label) = label {
        out.push('#');
        out.push_str(label);
    }
}

/// Children come before their parent, so one pass settles every node.
fn shapes(forest: Forest) -> Vec<Shape> {
    let (mut shapes, mut widths, mut children) = (Vec::new(), Vec::<usize>::new(), Vec::new());
    for (index, node) in (0..).zip(forest.nodes) {
        if node.kind != EOF_LEAF {
            forest.push_children(index, &mut children);
        }
        let width = children.drain(..).map(|child| match child {
            Item::Token(token) => usize::from(token as usize + 1 < forest.tokens.len()),
            Item::Node(child) => widths[child as usize],
        });
        let width: usize = width.sum();
        let is_kept = index as usize + 1 == forest.nodes.len()
            || (width > 0 && {
                let (kind, rules) = (forest.kind(index), &forest.model.parser_rules);
                let is_pinned = !kind.is_group
                    && rules[kind.rule].definitions().iter().any(|rule| rule.pin.is_some());
                if is_nameless(forest, index) {
                    kind.label.is_some()
                } else {
                    width > 1 || is_pinned
                }
            });
        shapes.push(if is_kept { Shape::Kept } else { Shape::Spliced });
        widths.push(if is_kept { 1 } else { width });
    }
    shapes
}
