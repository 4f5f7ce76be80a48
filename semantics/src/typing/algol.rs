//! Figure 1 of Weeks and Felleisen, which gives its rules no names.

use std::fmt::{self, Display, Formatter, from_fn};

use loopc_frontend::algol::Program;
use loopc_frontend::algol::tree::{Binder, Form, Term, Tree, symbol};
use loopc_systemt::Type;

use super::judgement::{Context, DEFINED, DEFINITION, Derived, Judge, separated};
use super::lambda::results;
use crate::derivation::numeral_text;

pub(super) fn derive(Program { tree, types, .. }: &Program, judge: Judge<'_>) -> Derived {
    let mut deriver = Deriver { tree, types, context: Context::default(), judge };
    for (binder, value) in &tree.definitions {
        (deriver.judge.depth, deriver.judge.span) = (0, Some(tree.binders[binder.index()]));
        // With `--entry`, the file's own term is a definition without a name.
        if !tree.spelling(*binder).is_empty() {
            deriver.conclude(DEFINITION, tree.spelling(*binder), &types[binder.index()])?;
        }
        deriver.term(value, deriver.judge.depth)?;
    }
    deriver.term(&tree.body, 0)
}

struct Deriver<'a, 't> {
    tree: &'a Tree,
    types: &'a [Type],
    context: Context,
    judge: Judge<'t>,
}

impl Deriver<'_, '_> {
    /// A list of arguments, parameters or commands is a nest in the paper, with a node for each.
    fn term(&mut self, term: &Term, depth: usize) -> Derived {
        let (tree, whole, outer) = (self.tree, self.type_of(term), self.context.0.len());
        (self.judge.depth, self.judge.span) = (depth, Some(term.span));
        match &term.form {
            Form::Apply(function, arguments) => {
                let types = results(self.type_of(function), arguments.len());
                for count in (1..=arguments.len()).rev() {
                    let so_far = list(tree, text(tree, function), &arguments[..count]);
                    self.conclude("application", so_far, &types[count])?;
                }
                let innermost = self.judge.depth;
                self.term(function, innermost)?;
                for (position, argument) in arguments.iter().enumerate() {
                    self.term(argument, innermost - position)?;
                }
            }
            Form::Lambda(parameters, body) => {
                for (position, its_type) in results(whole, parameters.len() - 1).iter().enumerate()
                {
                    self.conclude("lambda", lambda(tree, &parameters[position..], body), its_type)?;
                    self.assume(parameters[position]);
                }
                self.term(body, self.judge.depth)?;
            }
            Form::Begin(terms) => {
                for (position, next) in terms.iter().enumerate() {
                    (self.judge.depth, self.judge.span) = (depth + position, Some(term.span));
                    if position + 1 < terms.len() {
                        self.conclude("begin", list(tree, "begin", &terms[position..]), &whole)?;
                    }
                    self.term(next, self.judge.depth)?;
                }
            }
            Form::New(binder, parts) => {
                self.conclude("new", text(tree, term), &whole)?;
                self.term(&parts[0], depth + 1)?;
                self.assume(*binder);
                self.term(&parts[1], depth + 1)?;
            }
            form => {
                let (rule, parts) = rule_and_parts(form);
                self.conclude(rule, text(tree, term), &whole)?;
                parts.iter().try_for_each(|part| self.term(part, depth + 1))?;
            }
        }
        self.context.0.truncate(outer);
        Ok(())
    }

    fn conclude(&mut self, rule: &str, term: impl Display, its_type: &Type) -> Derived {
        self.judge.conclude(rule, &self.context, term, type_text(its_type))
    }

    fn assume(&mut self, binder: Binder) {
        self.context.assume(self.tree.spelling(binder), type_text(&self.types[binder.index()]));
    }

    fn type_of(&self, term: &Term) -> Type {
        let of = |binder: &Binder| self.types[binder.index()].clone();
        let applied = |function, count| results(self.type_of(function), count).swap_remove(count);
        match &term.form {
            Form::Number(_) | Form::Deref(_) => Type::Int,
            Form::Skip | Form::SetRef(_) | Form::While(_) => Type::unit(),
            Form::Local(binder, _) | Form::Omega(binder) => of(binder),
            Form::Defined(index) => of(&self.tree.definitions[*index].0),
            Form::Operator(_) => Type::function(Type::Int, Type::function(Type::Int, Type::Int)),
            Form::Apply(function, arguments) => applied(function, arguments.len()),
            Form::Rec(function) => applied(function, 1),
            Form::IfZero(parts) => self.type_of(&parts[1]),
            Form::New(_, parts) => self.type_of(&parts[1]),
            Form::Begin(terms) => self.type_of(&terms[terms.len() - 1]),
            Form::Lambda(parameters, body) => (parameters.iter().map(of))
                .rfold(self.type_of(body), |result, parameter| Type::function(parameter, result)),
        }
    }
}

/// For a form that binds nothing. The rule of one with parts is its keyword.
fn rule_and_parts(form: &Form) -> (&'static str, &[Term]) {
    match form {
        Form::Number(_) => ("numeral", &[]),
        Form::Local(..) => ("variable", &[]),
        Form::Defined(_) => (DEFINED, &[]),
        Form::Operator(_) => ("operator", &[]),
        Form::Skip => ("skip", &[]),
        Form::Omega(_) => ("Ω", &[]),
        Form::IfZero(parts) => ("if0", &parts[..]),
        Form::Begin(parts) => ("begin", parts),
        Form::Deref(only) => ("deref", std::slice::from_ref(only)),
        Form::SetRef(parts) => ("setref!", &parts[..]),
        Form::Rec(only) => ("rec", std::slice::from_ref(only)),
        Form::While(parts) => ("while", &parts[..]),
        Form::Apply(..) | Form::Lambda(..) | Form::New(..) => {
            unreachable!("the callers take these")
        }
    }
}

fn text(tree: &Tree, term: &Term) -> impl Display {
    from_fn(move |to| write_term(tree, term, to))
}

fn write_term(tree: &Tree, term: &Term, to: &mut Formatter) -> fmt::Result {
    match &term.form {
        Form::Number(number) => to.write_str(&numeral_text(number)),
        Form::Local(binder, _) => to.write_str(tree.spelling(*binder)),
        Form::Defined(index) => to.write_str(tree.spelling(tree.definitions[*index].0)),
        Form::Operator(operator) => to.write_str(symbol(*operator)),
        Form::Apply(function, arguments) => list(tree, text(tree, function), arguments).fmt(to),
        Form::Lambda(parameters, body) => lambda(tree, parameters, body).fmt(to),
        Form::New(binder, parts) => {
            let [first, body] = parts.each_ref().map(|part| text(tree, part));
            write!(to, "new({}, {first}).{body}", tree.spelling(*binder))
        }
        form => match rule_and_parts(form) {
            (word, []) => to.write_str(word),
            (word, parts) => list(tree, word, parts).fmt(to),
        },
    }
}

fn list(tree: &Tree, head: impl Display, parts: &[Term]) -> impl Display {
    let parts = separated(parts.iter().map(|part| text(tree, part)), " ");
    from_fn(move |to| write!(to, "({head} {parts})"))
}

fn lambda(tree: &Tree, parameters: &[Binder], body: &Term) -> impl Display {
    from_fn(move |to| {
        parameters
            .iter()
            .try_for_each(|&parameter| write!(to, "λ{}.", tree.spelling(parameter)))?;
        write_term(tree, body, to)
    })
}

fn type_text(its_type: &Type) -> impl Display {
    from_fn(move |to| write_type(its_type, to))
}

fn write_type(its_type: &Type, to: &mut Formatter) -> fmt::Result {
    match its_type {
        Type::Int => to.write_str("int"),
        Type::Cell => to.write_str("int ref"),
        Type::Tuple(_) => to.write_str("comm"),
        Type::Function(parameter, result) if parameter.as_function().is_some() => {
            write!(to, "({}) -> {}", type_text(parameter), type_text(result))
        }
        Type::Function(parameter, result) => {
            write!(to, "{} -> {}", type_text(parameter), type_text(result))
        }
    }
}
