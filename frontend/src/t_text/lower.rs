//! From the checked tree to the core. The terms are the same but for shorthand; the work is in
//! sorting the definitions and giving the exports their shape.

use dashu_int::IBig;
use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::vocabulary::Primitive;
use loopc_systemt::{Binding, Domain, Export, Name, Names, Program, Term, Type};

use super::interface::{Interface, assemble};
use super::step::core_step;
use super::tree::{self, File, Form, loop_parts, opened};
use crate::lambda::{Kind, Pattern, Variable};
use crate::language::Lowering;
use crate::notes::Notes;

/// A longer chain of operators is cut into `let`s, so that its length costs no stack.
const LONGEST_CHAIN: usize = 64;

/// `library` has the interface of each definition that may be exported, by its position.
pub(super) fn lower(
    file: &File,
    domain: Domain,
    entry: &Interface,
    library: &[(usize, Interface)],
    lowering: Lowering,
    notes: Notes,
) -> Program {
    let (names, variables) = file.core_names();
    let (constants, local, functions) = Default::default();
    let mut lowerer = Lowerer {
        file,
        names,
        variables,
        constants,
        local,
        functions,
        lowering,
        notes,
        is_open: false,
    };
    let mut bindings = Vec::new();
    for (position, definition) in file.definitions.iter().enumerate() {
        let local = lowerer.definition(&definition.pattern, &definition.value);
        if let Some(term) = local.filter(|_| position < file.before_entry().len()) {
            bindings.extend(lowerer.commented(&definition.pattern, term));
        }
    }
    // Of two definitions with one name, the later hides the earlier.
    let mut taken = FxHashSet::from_iter([&entry.signature.name]);
    let exported: Vec<_> = (library.iter().rev())
        .filter(|(position, _)| Some(*position) != file.entry_definition())
        .filter(|(_, interface)| taken.insert(&interface.signature.name))
        .collect();
    let mut exports: Vec<Export> = (exported.into_iter().rev())
        .filter_map(|(position, interface)| lowerer.exported_definition(*position, interface))
        .collect();
    let defined = file.entry_definition().filter(|_| bindings.is_empty());
    let export = defined.and_then(|position| lowerer.exported_definition(position, entry));
    exports.push(export.unwrap_or_else(|| lowerer.export(&file.entry, bindings, entry)));
    let mut program =
        Program { names: lowerer.names, domain, definitions: lowerer.functions, exports };
    lowerer.notes.finish(&mut program, Vec::new());
    program
}

struct Lowerer<'a> {
    file: &'a File,
    names: Names,
    variables: Vec<Name>,
    /// The definitions that are numerals. They are written out, so functions that use them are closed.
    constants: FxHashMap<Variable, &'a IBig>,
    /// The variables of the definitions that the entry has to compute.
    local: FxHashSet<Variable>,
    /// The closed functions.
    functions: Vec<(Name, Term)>,
    lowering: Lowering,
    notes: Notes,
    /// Whether a local variable has been met.
    is_open: bool,
}

impl<'a> Lowerer<'a> {
    /// Gives its value, if the entry has to compute that.
    fn definition(&mut self, pattern: &Pattern, value: &'a tree::Term) -> Option<Term> {
        self.is_open = false;
        let term = self.term(value);
        match (pattern.as_variable(), &value.kind, &term) {
            (Some(variable), Kind::Number(number), _) if i128::try_from(number).is_ok() => {
                self.constants.insert(variable, number);
            }
            (Some(variable), _, Term::Lambda(..) | Term::Fix { .. }) if !self.is_open => {
                self.give_heading(variable);
                self.functions.push((self.name(variable), term));
            }
            _ => {
                self.local.extend(pattern.variables());
                return Some(term);
            }
        }
        None
    }

    fn give_heading(&mut self, function: Variable) {
        let place = self.notes.of_definition(self.file.binders[function.index()].span);
        self.names.set_heading(self.name(function), self.notes.heading(place));
    }

    /// The bindings of a definition, after its notes.
    fn commented(&mut self, pattern: &Pattern, value: Term) -> Vec<Binding> {
        let mut bindings = Vec::new();
        match (pattern.variables().first(), &value) {
            (Some(&function), Term::Lambda(..) | Term::Fix { .. }) => self.give_heading(function),
            (Some(first), _) => {
                let place = self.notes.of_definition(self.file.binders[first.index()].span);
                bindings = self.notes.bindings(place);
            }
            (None, _) => {}
        }
        bindings.extend(self.bindings(pattern, value));
        bindings
    }

    /// None if the definition is not a closed function.
    fn exported_definition(&mut self, position: usize, interface: &Interface) -> Option<Export> {
        let definition = &self.file.definitions[position];
        let variable = definition.pattern.as_variable()?;
        if self.local.contains(&variable) || self.constants.contains_key(&variable) {
            return None;
        }
        if let (Some((parameter, _)), [argument]) =
            (definition.value.as_lambda(), &interface.arguments[..])
            && self.has_only_leaves(parameter)
            && argument.components().iter().all(|part| !matches!(part, Type::Tuple(_)))
        {
            let signature = interface.signature.clone();
            return Some(Export { function: self.name(variable), signature });
        }
        let callee = tree::Term { kind: Kind::Variable(variable), span: definition.pattern.span };
        let export = self.export(&callee, Vec::new(), interface);
        self.names.move_documentation(self.name(variable), export.function);
        Some(export)
    }

    /// Adds the function that takes all inputs at once. The term's own parameters serve as far as
    /// they go.
    fn export(
        &mut self,
        mut term: &tree::Term,
        bindings: Vec<Binding>,
        interface: &Interface,
    ) -> Export {
        let Interface { signature, arguments } = interface;
        let (mut parameters, mut arguments) = (Vec::new(), arguments.iter());
        while let Some((parameter, body)) = term.as_lambda()
            && self.has_only_leaves(parameter)
            && arguments.next().is_some()
        {
            parameters.extend(parameter.variables().into_iter().map(|each| self.name(each)));
            term = body;
        }
        let own = parameters.len();
        for input in &signature.inputs[own..] {
            parameters.push(self.names.fresh(input.name.as_str(), input.input_type.clone()));
        }
        let mut leaves = parameters[own..].iter().copied().map(Term::Variable);
        let call = arguments.fold(self.term(term), |function, argument| {
            Term::apply(function, assemble(argument, &mut leaves, Term::Tuple))
        });
        let whole =
            Type::function(self.names.pattern_type(&parameters), signature.result_type.clone());
        let function = self.names.fresh(signature.name.as_str(), whole);
        self.functions.push((function, Term::lambda(parameters, Term::let_in(bindings, call))));
        Export { function, signature: signature.clone() }
    }

    fn has_only_leaves(&self, pattern: &Pattern) -> bool {
        pattern.variables().iter().all(|&each| !matches!(self.file.type_of(each), Type::Tuple(_)))
    }

    fn name(&self, variable: Variable) -> Name {
        self.variables[variable.index()]
    }

    /// The core's patterns are flat, so the inner ones become `inner` bindings.
    fn pattern(&mut self, pattern: &Pattern, inner: &mut Vec<Binding>) -> Vec<Name> {
        if let Some(variable) = pattern.as_variable() {
            return vec![self.name(variable)];
        }
        let component = |component: &Pattern| match component.as_variable() {
            Some(variable) => self.name(variable),
            None => {
                let part = self.names.fresh("part", self.file.types[component.value_type].clone());
                inner.extend(self.bindings(component, Term::Variable(part)));
                part
            }
        };
        pattern.components().iter().map(component).collect()
    }

    fn bindings(&mut self, pattern: &Pattern, value: Term) -> Vec<Binding> {
        let mut bindings = Vec::new();
        let outer = self.pattern(pattern, &mut bindings);
        bindings.insert(0, Binding::new(outer, value));
        bindings
    }

    fn function(&mut self, function: &tree::Term) -> (Vec<Name>, Box<Term>) {
        let ((parameter, body), mut inner) = (opened(function), Vec::new());
        let parameters = self.pattern(parameter, &mut inner);
        (parameters, Box::new(Term::let_in(inner, self.term(body))))
    }

    fn term(&mut self, term: &tree::Term) -> Term {
        match &term.kind {
            Kind::Variable(variable) => {
                self.is_open |= self.local.contains(variable);
                let constant = self.constants.get(variable).map(|&number| number.clone());
                constant.map_or(Term::Variable(self.name(*variable)), Term::Number)
            }
            Kind::Number(number) => Term::Number(number.clone()),
            Kind::Lambda(..) => {
                let (parameters, body) = self.function(term);
                Term::Lambda(parameters, body)
            }
            Kind::Apply(function, arguments) => (arguments.iter())
                .fold(self.term(function), |so_far, next| Term::apply(so_far, self.term(next))),
            Kind::Let(written, body) => {
                let mut bindings = Vec::new();
                for binding in written {
                    let value = self.term(&binding.value);
                    let origin = self.lowering.origin(binding.pattern.span.to(binding.value.span));
                    let commented = self.commented(&binding.pattern, value);
                    bindings.extend(commented.into_iter().map(|it| Binding { origin, ..it }));
                }
                Term::let_in(bindings, self.term(body))
            }
            Kind::Chain(first, rest) => {
                let (mut bindings, mut so_far) = (Vec::new(), self.term(first));
                for (index, (operator, operand)) in rest.iter().enumerate() {
                    if index > 0 && index % LONGEST_CHAIN == 0 {
                        let name = self.names.fresh("so_far", Type::Int);
                        bindings.push(Binding::substitution(name, so_far));
                        so_far = Term::Variable(name);
                    }
                    so_far = Term::binary(*operator, so_far, self.term(operand));
                }
                Term::let_in(bindings, so_far)
            }
            Kind::Form { form, operands, result } => {
                let result = &self.file.types[*result];
                let value = self.form(*form, operands, result);
                let origin = self.lowering.origin(term.span);
                if origin.is_none() || !matches!(form, Form::Rec(_) | Form::While) {
                    return value;
                }
                let last = self.names.fresh("state", result.clone());
                let binding = Binding { origin, ..Binding::new(vec![last], value) };
                Term::let_in(vec![binding], Term::Variable(last))
            }
            Kind::Name(_) | Kind::Annotated(..) | Kind::Substituted(..) => {
                unreachable!("a checked System T term has none")
            }
        }
    }

    fn form(&mut self, form: Form, operands: &[tree::Term], result: &Type) -> Term {
        let mut operand = |index: usize| self.term(&operands[index]);
        match form {
            Form::Tuple => Term::Tuple((0..operands.len()).map(operand).collect()),
            Form::Rec(recursor) => {
                let (count, base, step) = (operand(0), operand(1), operand(2));
                Term::rec(count, base, core_step(&mut self.names, recursor, step, result))
            }
            Form::Projection(position) => {
                let (tuple, _) = result.as_function().expect("a projection is a function");
                let component = |(index, its_type): (usize, &Type)| {
                    self.names.fresh(if index == position { "x" } else { "_" }, its_type.clone())
                };
                let names: Vec<_> = tuple.components().iter().enumerate().map(component).collect();
                let selected = Term::Variable(names[position]);
                Term::lambda(names, selected)
            }
            Form::If => Term::if_else(operand(0), operand(1), operand(2)),
            Form::While => {
                let (initial, (state, condition, body)) = (operand(0), loop_parts(&operands[1]));
                let state = state.variables().into_iter().map(|each| self.name(each)).collect();
                Term::while_loop(state, initial, self.term(condition), self.term(body))
            }
            Form::Fix => {
                let (itself, function) = opened(&operands[0]);
                let (parameters, body) = self.function(function);
                Term::Fix { name: self.name(itself.variables()[0]), parameters, body }
            }
            Form::Primitive(primitive) => match primitive {
                Primitive::Unary(operator) => Term::unary(operator, operand(0)),
                Primitive::Binary(operator) => Term::binary(operator, operand(0), operand(1)),
                Primitive::Delay => Term::Delay(operand(0).into()),
                Primitive::Halt(halt) => Term::Halt(halt, result.clone()),
                Primitive::New => Term::New(operand(0).into()),
                Primitive::Get => Term::Get(operand(0).into()),
                Primitive::Set => Term::Set(operand(0).into(), operand(1).into()),
                Primitive::Print => Term::Print((0..operands.len()).map(operand).collect()),
            },
        }
    }
}
