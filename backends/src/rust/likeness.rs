//! When Clippy may take two pieces of code for the same.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use loopc_systemt::{Binary, Name, Names};
use rustc_hash::FxHasher;

use crate::prepare::{Call, Callee, Expression, Node, Statement};

/// Whether the two could be the same but for the names of their own variables, and the order of
/// operands that can change places.
pub fn are_alike(names: &Names, first: Node<'_>, second: Node<'_>) -> bool {
    let length = |node| if let Node::Block(block) = node { block.statements.len() } else { 0 };
    let outline = |node| Outliner { names, own: Vec::new() }.outline(node);
    length(first) == length(second) && outline(first) == outline(second)
}

struct Outliner<'a> {
    names: &'a Names,
    /// The variables that the code declares itself.
    own: Vec<Name>,
}

impl Outliner<'_> {
    fn outline(&mut self, node: Node<'_>) -> u64 {
        let mut hasher = FxHasher::default();
        self.add(node, &mut hasher);
        hasher.finish()
    }

    fn add(&mut self, node: Node<'_>, hasher: &mut FxHasher) {
        let mentioned = match node {
            Node::Block(_) => None,
            Node::Routine(routine) => {
                self.own.extend(&routine.parameters);
                None
            }
            Node::Call(Call {
                callee: Callee::Function(name) | Callee::Variable(name), ..
            })
            | Node::Expression(Expression::Function(name) | Expression::Get(name)) => Some(*name),
            Node::Statement(statement) => {
                discriminant(statement).hash(hasher);
                statement.for_each_declared(&mut |name| self.own.push(name));
                if let Statement::For { index, .. } = statement {
                    self.own.extend(index);
                }
                match statement {
                    Statement::Assign(name, _) | Statement::Set(name, _) => Some(*name),
                    _ => None,
                }
            }
            Node::Expression(Expression::Number(number)) => return number.hash(hasher),
            Node::Expression(Expression::Binary(operator, left, right)) => {
                let [left, right] = [left, right].map(|side| self.outline(Node::Expression(side)));
                let written = (*operator, left, right);
                let turned = mirror(*operator).map(|mirrored| (mirrored, right, left));
                return turned.map_or(written, |turned| turned.min(written)).hash(hasher);
            }
            Node::Expression(expression) => expression.as_variable(),
        };
        if let Some(name) = mentioned.filter(|name| !self.own.contains(name)) {
            self.names.spelling(name).hash(hasher);
        }
        node.for_each_child(&mut |child| self.add(child, hasher));
    }
}

/// The operator that means the same with its operands exchanged.
fn mirror(operator: Binary) -> Option<Binary> {
    use Binary::*;
    match operator {
        Add | Multiply | Equal | NotEqual | And | Or => Some(operator),
        Less => Some(Greater),
        Greater => Some(Less),
        LessOrEqual => Some(GreaterOrEqual),
        GreaterOrEqual => Some(LessOrEqual),
        _ => None,
    }
}
