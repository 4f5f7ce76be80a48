//! Statements and blocks.

use loopc_systemt::{Name, Type};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::expressions::Precedence;
use super::printer::{Printer, tuple};
use crate::prepare::{Block, Branch, Call, Ending, Expression, Statement, Target};

const STATEMENTS_PER_CHUNK: usize = 128;

impl Printer<'_> {
    /// Without its braces.
    pub fn block(&mut self, block: &Block) -> TokenStream {
        let mut tokens = self.statements(&block.statements);
        tokens.extend(match &block.ending {
            Ending::Values(values) if values.is_empty() => TokenStream::new(),
            Ending::Values(values) => tuple(self.values(values)),
            Ending::Call(call) => self.call(call),
            Ending::If(branch) => self.branch(branch),
        });
        tokens
    }

    fn statements(&mut self, statements: &[Statement]) -> TokenStream {
        let (mut finished, mut latest, mut count) = (TokenStream::new(), TokenStream::new(), 0);
        let mut rest = statements;
        while let Some(statement) = rest.first() {
            if let Some(pair) = self.exchanged(rest) {
                let [first, second] = pair.map(|name| self.setting.identifier(name));
                latest.extend(quote!(std::mem::swap(&mut #first, &mut #second);));
                rest = &rest[3..];
            } else {
                latest.extend(self.statement(statement));
                rest = &rest[1..];
            }
            count += 1;
            if count % STATEMENTS_PER_CHUNK == 0 {
                finished.extend(self.layout.set_aside(std::mem::take(&mut latest)));
            }
        }
        finished.extend(latest);
        finished
    }

    /// The two variables that the first three statements swap, if they do nothing else.
    fn exchanged(&self, statements: &[Statement]) -> Option<[Name; 2]> {
        let [
            Statement::Let(saved, Expression::Variable(first)),
            Statement::Assign(first_again, Expression::Variable(second)),
            Statement::Assign(second_again, Expression::Variable(restored)),
            ..,
        ] = statements
        else {
            return None;
        };
        let is_swap = [first.name, second.name, *saved]
            == [*first_again, *second_again, restored.name]
            && restored.is_last
            && !self.setting.program.facts(*saved).is_mutable;
        is_swap.then_some([first.name.min(second.name), first.name.max(second.name)])
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        match statement {
            Statement::Let(name, value) => {
                // A bare closure needs to be told its parameters' types.
                let value_type = self.type_of(*name);
                let annotation = (self.setting.borrows && matches!(value_type, Type::Function(..)))
                    .then(|| self.alias(value_type))
                    .map(|alias| quote!(: #alias));
                let (pattern, value) = (self.pattern(*name), self.value(value));
                quote!(let #pattern #annotation = #value;)
            }
            Statement::Assign(name, value) => self.assignment(*name, value),
            Statement::Call(targets, call) => self.call_statement(targets, call),
            Statement::If(declared, branch) if declared.is_empty() => self.branch(branch),
            Statement::If(declared, branch) => {
                let pattern = tuple(declared.iter().map(|&name| self.pattern(name)).collect());
                let branch = self.branch(branch);
                quote!(let #pattern = #branch;)
            }
            Statement::For { index, count, body } => {
                self.wanted.insert("loop");
                let index = index.map_or(quote!(_), |index| self.pattern(index));
                let (number, count) = (self.number_type(), self.operand(count, Precedence::If));
                let body = self.statements(body);
                quote!(for #index in #number::one_to(#count) { #body })
            }
            Statement::While { test, condition, body } if test.is_empty() => {
                let (condition, body) = (self.condition(condition, true), self.statements(body));
                quote!(while #condition { #body })
            }
            Statement::While { test, condition, body } => {
                let (test, is_over) = (self.statements(test), self.condition(condition, false));
                let body = self.statements(body);
                quote!(loop { #test if #is_over { break; } #body })
            }
            Statement::Set(cell, value) => {
                self.wanted.insert("set");
                let (cell, value) = (self.setting.identifier(*cell), self.value(value));
                quote!(#cell.set(#value);)
            }
            Statement::Comment(_) => TokenStream::new(),
            Statement::Halt(halt) => {
                let stop = self.halt(*halt, &Type::unit());
                quote!(#stop();)
            }
        }
    }

    /// Declares a variable.
    pub fn pattern(&self, variable: Name) -> TokenStream {
        let name = self.setting.identifier(variable);
        let is_mutable = self.setting.program.facts(variable).is_mutable;
        if is_mutable { quote!(mut #name) } else { name.into_token_stream() }
    }

    fn call_statement(&mut self, targets: &[Target], call: &Call) -> TokenStream {
        let call = self.call(call);
        let assigns = targets.iter().any(|target| matches!(target, Target::Assign(_)));
        let mut declarations = TokenStream::new();
        let mut place = |target: &Target| match *target {
            Target::Discard => quote!(_),
            Target::Declare(name) if !assigns => self.pattern(name),
            Target::Declare(name) | Target::Assign(name) => {
                if matches!(target, Target::Declare(_)) {
                    let pattern = self.pattern(name);
                    declarations.extend(quote!(let #pattern;));
                }
                self.setting.identifier(name).into_token_stream()
            }
        };
        let places = tuple(targets.iter().map(&mut place).collect());
        if assigns {
            quote!(#declarations #places = #call;)
        } else if targets.iter().all(|target| *target == Target::Discard) {
            quote!(#call;)
        } else {
            quote!(let #places = #call;)
        }
    }

    fn branch(&mut self, branch: &Branch) -> TokenStream {
        if let Some(Guarded { tests, body }) = guarded(branch) {
            let tests: Vec<TokenStream> = match tests[..] {
                [(only, wanted)] => vec![self.condition(only, wanted)],
                _ => tests.into_iter().map(|(test, wanted)| self.conjunct(test, wanted)).collect(),
            };
            let body = self.block(body);
            return quote!(if #(#tests)&&* { #body });
        }
        let (condition, then) = (self.condition(&branch.condition, true), self.block(&branch.then));
        let otherwise = self.block(&branch.otherwise);
        let is_selection = branch.otherwise.statements.is_empty()
            && matches!(&branch.otherwise.ending, Ending::Values(values) if matches!(values[..], [Expression::Select(_)]));
        if is_selection || sole_branch(&branch.otherwise).is_some() {
            quote!(if #condition { #then } else #otherwise)
        } else {
            quote!(if #condition { #then } else { #otherwise })
        }
    }
}

/// An `if` that is printed with no `else`.
struct Guarded<'a> {
    /// Each condition, with the truth value that runs the body.
    tests: Vec<(&'a Expression, bool)>,
    body: &'a Block,
}

/// Nested tests with an empty arm make one condition.
fn guarded(branch: &Branch) -> Option<Guarded<'_>> {
    let (mut wanted, mut body) = one_armed(branch)?;
    let mut tests = vec![(&branch.condition, wanted)];
    while let Some(inner) = sole_branch(body)
        && let Some(arm) = one_armed(inner)
    {
        (wanted, body) = arm;
        tests.push((&inner.condition, wanted));
    }
    Some(Guarded { tests, body })
}

/// If one arm is empty: the truth value that runs the other, and the other.
fn one_armed(branch: &Branch) -> Option<(bool, &Block)> {
    if branch.otherwise.is_empty() {
        Some((true, &branch.then))
    } else {
        branch.then.is_empty().then_some((false, &branch.otherwise))
    }
}

/// The `if` that is all of a block.
fn sole_branch(block: &Block) -> Option<&Branch> {
    match (&block.statements[..], &block.ending) {
        ([], Ending::If(branch)) => Some(branch),
        ([Statement::If(declared, branch)], Ending::Values(values))
            if declared.is_empty() && values.is_empty() =>
        {
            Some(branch)
        }
        _ => None,
    }
}
