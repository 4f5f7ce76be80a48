//! Definition 5.8: a term of the fragment becomes commands that leave its value in a variable.

use loopc_frontend::Error;
use loopc_syntax::MAX_NESTING;
use loopc_systemt::Limit;
use loopc_systemt::{Binding, Name, Names, Term, Type, Unary, typing};

use super::fragment::{Fragment, is_projection};
use super::spelling::declare;
use loopc_systemt::Spellings;

/// The one `out` parameter of a function. No procedure can see another's, so they share the name.
const RESULT: &str = "result";

/// Deeper blocks are indented no further, which keeps the text in proportion to the term.
const DEEPEST_INDENT: usize = 40;

pub(super) fn program(fragment: &Fragment) -> Result<String, Error> {
    let names = &fragment.names;
    let mut writer = Writer {
        names,
        uses: Uses::of(fragment),
        spellings: Spellings::default(),
        spelled: vec![String::new(); names.count()],
        text: String::new(),
        depth: 0,
        deepest: 0,
    };
    let ((_, entry), others) = fragment.definitions.split_last().expect("there is an entry");
    let Term::Lambda(parameters, body) = entry else { unreachable!("the entry is a lambda") };

    // The entry's parameters get the first choice of names, but are in scope only at the end.
    let scope = writer.spellings.enter();
    let outputs: Vec<String> =
        fragment.output_names.iter().map(|name| declare(&mut writer.spellings, name)).collect();
    writer.reserve(RESULT);
    for (&parameter, name) in parameters.iter().zip(&fragment.input_names) {
        let suffix = if writer.spellings.is_taken(name) { "_in" } else { "" };
        writer.spelled[parameter.index()] =
            declare(&mut writer.spellings, &format!("{name}{suffix}"));
    }
    let entry_name = declare(&mut writer.spellings, &fragment.signature.name);
    // Another procedure of this name would be taken for the entry.
    writer.reserve("main");
    let top_level: Vec<String> = others.iter().map(|(name, _)| writer.declare(*name)).collect();
    writer.spellings.leave(scope);

    top_level.iter().map(String::as_str).chain([RESULT]).for_each(|name| writer.reserve(name));
    for (spelling, (_, function)) in top_level.iter().zip(others) {
        writer.constant(spelling, function);
        writer.text.push('\n');
    }
    let inputs = parameters.iter().map(|parameter| writer.spelled[parameter.index()].clone());
    [inputs.collect(), outputs.clone()].concat().iter().for_each(|name| writer.reserve(name));
    for line in fragment.signature.documentation.split_terminator(['\n', '\r']) {
        writer.line(format!("/// {line}").trim_end());
    }
    writer.procedure(&format!("proc {entry_name}"), parameters, &outputs, body, "}");
    if writer.deepest > MAX_NESTING {
        return Err(Error::limit(
            Limit::Size,
            "as LOOP^ω, the program would be nested deeper than the limit of 1,000 levels",
        ));
    }
    Ok(writer.text)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Never,
    InItsBlock,
    /// In a procedure, which cannot see a `var`, or in a block, which would have to carry one.
    FurtherIn,
}

struct Uses {
    depths: Vec<usize>,
    found: Vec<Use>,
}

impl Uses {
    fn of(fragment: &Fragment) -> Vec<Use> {
        let count = fragment.names.count();
        let mut uses = Uses { depths: vec![0; count], found: vec![Use::Never; count] };
        fragment.definitions.iter().for_each(|(_, term)| uses.visit(term, 0));
        uses.found
    }

    fn visit(&mut self, term: &Term, depth: usize) {
        let depth = depth + usize::from(matches!(term, Term::Lambda(..)) || is_projection(term));
        match term {
            Term::Variable(name) => {
                let is_further_in = depth > self.depths[name.index()];
                let found = &mut self.found[name.index()];
                *found = (*found).max(if is_further_in { Use::FurtherIn } else { Use::InItsBlock });
            }
            Term::Let(bindings, _) => {
                let bound = bindings.iter().flat_map(|binding| &binding.pattern);
                bound.for_each(|name| self.depths[name.index()] = depth);
            }
            _ => {}
        }
        term.children().for_each(|child| self.visit(child, depth));
    }
}

struct Writer<'a> {
    names: &'a Names,
    uses: Vec<Use>,
    spellings: Spellings,
    spelled: Vec<String>,
    text: String,
    depth: usize,
    /// The greatest nesting of blocks and types so far.
    deepest: usize,
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        self.text.extend(std::iter::repeat_n("  ", self.depth.min(DEEPEST_INDENT)));
        self.text.push_str(line);
        self.text.push('\n');
    }

    fn reserve(&mut self, spelling: &str) {
        if !self.spellings.is_taken(spelling) {
            declare(&mut self.spellings, spelling);
        }
    }

    fn declare(&mut self, name: Name) -> String {
        self.spelled[name.index()] = declare(&mut self.spellings, self.names.spelling(name));
        self.spelled[name.index()].clone()
    }

    fn block(&mut self, opener: &str, closer: &str, contents: impl FnOnce(&mut Self)) {
        self.line(format!("{opener} {{").trim_start());
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        contents(self);
        self.depth -= 1;
        self.line(closer);
    }

    /// Definition 5.4.
    fn type_text(&mut self, value_type: &Type, depth: usize) -> String {
        let Some((inputs, outputs)) = value_type.as_function() else { return "int".into() };
        self.deepest = self.deepest.max(depth + 1);
        let [inputs, outputs] = [inputs, outputs].map(|list| {
            list.components().iter().map(|part| self.type_text(part, depth + 1)).collect()
        });
        format!("proc {}", modes(inputs, outputs))
    }

    fn typed(&mut self, spelling: &str, value_type: &Type) -> String {
        format!("{spelling}: {}", self.type_text(value_type, self.depth))
    }

    fn typed_name(&mut self, name: Name) -> String {
        self.typed(&self.spelled[name.index()].clone(), self.names.type_of(name))
    }

    /// A function, or the thunk for a tuple.
    fn lambda(&mut self, opener: &str, parameters: &[Name], body: &Term, closer: &str) {
        let scope = self.spellings.enter();
        parameters.iter().for_each(|&parameter| drop(self.declare(parameter)));
        let last = if let Term::Let(_, last) = body { last } else { body };
        let outputs = match last {
            Term::Tuple(parts) => (1..=parts.len())
                .map(|number| declare(&mut self.spellings, &format!("item{number}")))
                .collect(),
            _ => vec![RESULT.to_owned()],
        };
        self.procedure(opener, parameters, &outputs, body, closer);
        self.spellings.leave(scope);
    }

    fn procedure(
        &mut self,
        opener: &str,
        parameters: &[Name],
        outputs: &[String],
        body: &Term,
        closer: &str,
    ) {
        let result_type = typing::type_of(self.names, body);
        let inputs = parameters.iter().map(|&parameter| self.typed_name(parameter)).collect();
        let typed_outputs = outputs.iter().zip(result_type.components());
        let typed_outputs = typed_outputs.map(|(name, part)| self.typed(name, part)).collect();
        self.block(&format!("{opener}{}", modes(inputs, typed_outputs)), closer, |this| match this
            .after_bindings(body)
        {
            Term::Tuple(parts) => {
                outputs.iter().zip(parts).for_each(|(name, part)| this.compute(name, name, part));
            }
            last => this.compute(&outputs[0], &outputs[0], last),
        });
    }

    fn after_bindings<'t>(&mut self, body: &'t Term) -> &'t Term {
        let Term::Let(bindings, last) = body else { return body };
        bindings.iter().for_each(|binding| self.binding(binding));
        last
    }

    /// A `let` is a declaration, so a chain of them adds no nesting.
    fn binding(&mut self, Binding { pattern, value, .. }: &Binding) {
        if matches!(value, Term::Variable(_) | Term::Number(_) | Term::Lambda(..)) {
            let spelling = self.declare(pattern[0]);
            return self.constant(&spelling, value);
        }
        let targets: Vec<String> = pattern.iter().map(|&name| self.declare(name)).collect();
        let declarations: Vec<String> =
            pattern.iter().map(|&name| format!("var {}", self.typed_name(name))).collect();
        if starts_with_a_call(value) {
            self.line(&(declarations.join("; ") + ";"));
        }
        self.compute(&targets.join(", "), &declarations[0], value);
        for (name, target) in pattern.iter().zip(targets) {
            if self.uses[name.index()] == Use::FurtherIn {
                self.line(&format!("cst {target} = {target};"));
            }
        }
    }

    fn constant(&mut self, spelling: &str, value: &Term) {
        match value {
            Term::Lambda(parameters, body) => {
                self.lambda(&format!("proc {spelling}"), parameters, body, "}");
            }
            atom => self.line(&format!("cst {spelling} = {};", self.atom(atom))),
        }
    }

    /// Leaves the value in `target`. An assignment that starts the work is made to `first`,
    /// which may be the target's declaration.
    fn compute(&mut self, target: &str, first: &str, computation: &Term) {
        match computation {
            Term::Lambda(parameters, body) => {
                self.lambda(&format!("{first} := proc "), parameters, body, "};");
            }
            Term::Unary(operator, operand) => {
                self.compute(target, first, operand);
                let command = if *operator == Unary::Predecessor { "dec" } else { "inc" };
                self.line(&format!("{command}({target});"));
            }
            Term::Apply(function, argument) => {
                let arguments: Vec<String> = match &**argument {
                    Term::Tuple(atoms) => atoms.iter().map(|atom| self.atom(atom)).collect(),
                    atom => vec![self.atom(atom)],
                };
                self.line(&format!("{}({}; {target});", self.atom(function), arguments.join(", ")));
            }
            Term::Rec { count, base, step } => {
                self.compute(target, first, base);
                self.for_loop(target, count, step);
            }
            Term::Let(bindings, chosen) => self.projection(target, &bindings[0], chosen),
            atom => self.line(&format!("{first} := {};", self.atom(atom))),
        }
    }

    /// The parts that are not chosen go to variables of a block.
    fn projection(&mut self, target: &str, parts: &Binding, chosen: &Term) {
        let scope = self.spellings.enter();
        self.block("", "}", |this| {
            let mut targets = Vec::new();
            for &part in &parts.pattern {
                if *chosen == Term::Variable(part) {
                    targets.push(target.to_owned());
                } else {
                    targets.push(this.declare(part));
                    let declaration = format!("var {};", this.typed_name(part));
                    this.line(&declaration);
                }
            }
            let targets = targets.join(", ");
            this.compute(&targets, &targets, &parts.value);
        });
        self.spellings.leave(scope);
    }

    fn for_loop(&mut self, target: &str, count: &Term, step: &Term) {
        let Term::Lambda(index, inner) = step else { unreachable!("steps are plain") };
        let Term::Lambda(state, body) = &**inner else { unreachable!("steps are plain") };
        let scope = self.spellings.enter();
        let opener = format!("for {} := 1 to {}", self.declare(index[0]), self.atom(count));
        self.block(&opener, "}", |this| {
            if this.uses[state[0].index()] != Use::Never {
                let previous = this.declare(state[0]);
                this.line(&format!("cst {previous} = {target};"));
            }
            let last = this.after_bindings(body);
            this.compute(target, target, last);
        });
        self.spellings.leave(scope);
    }

    fn atom(&self, atom: &Term) -> String {
        match atom {
            Term::Variable(name) => self.spelled[name.index()].clone(),
            Term::Number(number) => number.to_string(),
            _ => unreachable!("the term is in the fragment"),
        }
    }
}

fn starts_with_a_call(computation: &Term) -> bool {
    match computation {
        Term::Unary(_, first) | Term::Rec { base: first, .. } => starts_with_a_call(first),
        other => matches!(other, Term::Apply(..) | Term::Let(..)),
    }
}

fn modes(inputs: Vec<String>, outputs: Vec<String>) -> String {
    let inputs =
        if inputs.is_empty() { String::new() } else { format!("in {}; ", inputs.join(", ")) };
    format!("({inputs}out {})", outputs.join(", "))
}
