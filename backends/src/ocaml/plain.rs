//! `-O0` and `--study`: the translation as it stands, with one `let` for each binding and `rec` as
//! a function.

use dashu_int::IBig;
use loopc_memory::FxHashMap;
use loopc_systemt::typing::type_of;
use loopc_systemt::{Binary, Binding, Name, Names, Program, Term, Type, Unary};

use super::numbers::Numbers;
use super::tree::{Expression, Function, Item, Module, Pattern, ResultType, Variable, Variables};

/// A chain of bindings is cut after so many terms, since the time that `ocamlopt` takes for a
/// function grows much faster than its length.
const MOST_TERMS_IN_A_PART: usize = 600;

pub fn translate(program: &Program, numbers: Numbers, is_study: bool) -> Module {
    let mut is_mentioned = vec![false; program.names.count()];
    for (_, term) in &program.definitions {
        for_each_mention(term, &mut |name| is_mentioned[name.index()] = true);
    }
    let has_effects = program.contains(&|term| {
        matches!(term, Term::Set(..) | Term::Print(_) | Term::While { .. } | Term::Halt(..))
    });
    let mut translator = Translator {
        names: &program.names,
        variables: Variables::of(&program.names),
        numbers,
        is_mentioned,
        has_effects,
        is_study,
        terms_so_far: 0,
        aliases: vec![None; program.names.count()],
    };
    let definitions = program.definitions.iter().map(|(name, term)| {
        let mut item = translator.item(*name, term);
        if let (Item::Functions(functions), Some(heading)) =
            (&mut item, program.names.heading(*name))
        {
            functions[0].1.heading = heading.clone();
        }
        item
    });
    let entry_type = program.names.type_of(program.entry().function);
    Module {
        definitions: definitions.collect(),
        variables: translator.variables,
        exports: program.exports.iter().map(|export| export.function.into()).collect(),
        result_type: entry_type.as_function().expect("an export is a function").1.clone(),
    }
}

struct Translator<'a> {
    names: &'a Names,
    variables: Variables,
    numbers: Numbers,
    is_mentioned: Vec<bool>,
    /// Whether the order of evaluation can show.
    has_effects: bool,
    /// Whether every function gets its type, and none is cut.
    is_study: bool,
    terms_so_far: usize,
    /// The variable that stands for a name, where that is not the name's own.
    aliases: Vec<Option<Variable>>,
}

impl Translator<'_> {
    fn term(&mut self, term: &Term) -> Expression {
        let numbers = self.numbers;
        self.terms_so_far += 1;
        let mut first = Vec::new();
        let result = match term {
            Term::Variable(name) => {
                Expression::Variable(self.aliases[name.index()].unwrap_or((*name).into()))
            }
            Term::Number(number) => numbers.numeral(number),
            Term::Unary(Unary::Not, operand) => {
                numbers.binary(Binary::Equal, self.term(operand), numbers.numeral(&IBig::ZERO))
            }
            Term::Unary(operator, operand) => {
                let function = if *operator == Unary::Predecessor { "pred" } else { "succ" };
                Expression::Runtime(function).apply([self.term(operand)])
            }
            Term::Binary(operator @ (Binary::And | Binary::Or), left, right) if acts(right) => {
                // OCaml's own operators would skip the right operand.
                let [left, right] = [left, right].map(|operand| self.named(operand, &mut first));
                numbers.binary(*operator, left, right)
            }
            Term::Binary(operator, left, right) => {
                let [left, right] = self.operands([left, right], &mut first);
                numbers.binary(*operator, left, right)
            }
            Term::Tuple(components) => {
                Expression::tuple(self.in_order(components.iter().collect(), &mut first))
            }
            Term::Lambda(parameters, body) => self.function(parameters, body).into(),
            Term::Apply(function, argument) => self.call(function, argument, &mut first),
            Term::Let(bindings, body) => {
                first = self.chain(bindings, body);
                self.term(body)
            }
            Term::Rec { count, base, step } => self.recursor(count, base, step, &mut first),
            Term::If { condition, then, otherwise } => {
                let condition = numbers.holds(self.term(condition));
                Expression::if_else(condition, self.term(then), self.term(otherwise))
            }
            Term::While { state, initial, condition, body } => {
                // The test has variables of its own, since it seldom reads all of the state.
                let tested: Vec<Variable> = state.iter().map(|&name| self.alias(name)).collect();
                let state_type = [self.names.pattern_type(state)];
                let mut holds =
                    Function::new(vec![Pattern::of(&tested)], numbers.holds(self.term(condition)));
                if self.is_study {
                    holds.declare(&state_type, ResultType::Bool);
                }
                state.iter().for_each(|name| self.aliases[name.index()] = None);
                let body = self.term(body);
                let step = self.step(None, Pattern::of(state), &state_type[0], body);
                Expression::Runtime("while_loop").apply([self.term(initial), holds.into(), step])
            }
            Term::Fix { name, .. } => {
                first.push(self.item(*name, term));
                Expression::variable(*name)
            }
            Term::Delay(body) => {
                Expression::Runtime("share").apply([self.function(&[], body).into()])
            }
            Term::Halt(halt, value_type) => Expression::halt(*halt, value_type.clone()),
            Term::New(value) => Expression::Runtime("cell").apply([self.term(value)]),
            Term::Get(cell) => self.term(cell).content(),
            Term::Print(numbers) => {
                Expression::print(self.in_order(numbers.iter().collect(), &mut first))
            }
            Term::Set(cell, value) => {
                let [cell, value] = self.operands([cell, value], &mut first);
                cell.infix(":=", value)
            }
        };
        Expression::block(first, result)
    }

    /// A long chain is cut into parts. Each hands on what is still needed as one tuple, so that
    /// no function has many variables that are live for long.
    fn chain(&mut self, bindings: &[Binding], body: &Term) -> Vec<Item> {
        let (mut parts, mut items, mut live) = (Vec::new(), Vec::new(), Vec::new());
        let (mut start, mut last_uses) = (self.terms_so_far, None);
        for (position, binding) in bindings.iter().enumerate() {
            if !self.is_study && self.terms_so_far - start > MOST_TERMS_IN_A_PART {
                let last_uses = last_uses.get_or_insert_with(|| last_uses_in(bindings, body));
                live.retain(|name| last_uses.get(name).is_some_and(|&last| last >= position));
                let part = Expression::block(items, self.term(&Term::variables(&live)));
                let part = Function::new(Vec::new(), part).into();
                let state = self.variables.fresh("state");
                parts.push(Item::bind(state, Expression::Runtime("apart").apply([part])));
                let received: Vec<Variable> = live.iter().map(|&name| self.alias(name)).collect();
                items = vec![Item::Let(Pattern::of(&received), Expression::Variable(state))];
                start = self.terms_so_far;
            }
            let heading = binding.pattern.first().and_then(|name| self.names.heading(*name));
            items.extend(Item::comments(heading));
            let is_announced = matches!(items.last(), Some(Item::Comment(_)));
            items.extend(self.binding(binding, is_announced));
            live.extend(&binding.pattern);
        }
        parts.extend(items);
        parts
    }

    /// The papers substitute a variable's first value, so one that is never read leaves no trace,
    /// unless a comment speaks of it, or it has statements that may hold one.
    fn binding(&mut self, binding: &Binding, is_announced: bool) -> Option<Item> {
        match binding.pattern[..] {
            [] if let Some(text) = &binding.comment => Some(Item::Comment(text.to_string())),
            [] => Some(Item::Do(self.term(&binding.value))),
            [name] => {
                let is_value = matches!(binding.value, Term::Number(_) | Term::Lambda(..));
                let vanishes = binding.is_substitution
                    && is_value
                    && !(is_announced || self.is_mentioned[name.index()])
                    && !binding.value.contains(&|term| matches!(term, Term::Let(..)));
                (!vanishes).then(|| self.item(name, &binding.value))
            }
            _ => Some(Item::Let(Pattern::of(&binding.pattern), self.term(&binding.value))),
        }
    }

    fn item(&mut self, name: Name, value: &Term) -> Item {
        let Term::Fix { name: inner, parameters, body } = value else {
            let value_type = self.names.type_of(name);
            return match Item::bind(name, self.term(value)) {
                Item::Let(pattern, value)
                    if self.is_study && value_type.as_function().is_some() =>
                {
                    Item::Let(pattern.typed(value_type), value)
                }
                item => item,
            };
        };
        self.aliases[inner.index()] = Some(name.into());
        let mut function = self.function(parameters, body);
        function.may_recurse = true;
        function.result_type = Some(ResultType::Value(type_of(self.names, body)));
        Item::Functions(vec![(name.into(), function)])
    }

    fn function(&mut self, parameters: &[Name], body: &Term) -> Function {
        let mut first = Vec::new();
        let variables: Vec<Variable> = match *parameters {
            [whole] if self.names.type_of(whole).components().len() > 1 => {
                let parts = self.parts(self.names.type_of(whole));
                let tuple = Expression::tuple(parts.iter().copied().map(Expression::Variable));
                first.push(Item::bind(whole, tuple));
                parts
            }
            _ => parameters.iter().map(|&name| name.into()).collect(),
        };
        let patterns = variables.into_iter().map(Pattern::Variable).collect();
        let mut function = Function::new(patterns, Expression::block(first, self.term(body)));
        if self.is_study {
            let result_type = ResultType::Value(type_of(self.names, body));
            function.declare(self.names.pattern_type(parameters).components(), result_type);
        }
        function
    }

    /// One round of a loop, from a state to the next.
    fn step(
        &self,
        index: Option<Pattern>,
        state: Pattern,
        state_type: &Type,
        body: Expression,
    ) -> Expression {
        let types = Vec::from_iter(index.iter().map(|_| Type::Int).chain([state_type.clone()]));
        let mut function = Function::new(index.into_iter().chain([state]).collect(), body);
        if self.is_study {
            function.declare(&types, ResultType::Value(state_type.clone()));
        }
        function.into()
    }

    fn call(&mut self, function: &Term, argument: &Term, first: &mut Vec<Item>) -> Expression {
        if let Term::Tuple(components) = argument {
            let mut operands =
                self.in_order([function].into_iter().chain(components).collect(), first);
            return operands.remove(0).apply(operands);
        }
        let argument_type = type_of(self.names, argument);
        if argument_type.components().len() <= 1 {
            let [function, argument] = self.operands([function, argument], first);
            return function.apply([argument]);
        }
        let function =
            if acts(function) { self.named(function, first) } else { self.term(function) };
        let parts = self.parts(&argument_type);
        first.push(Item::Let(Pattern::of(&parts), self.term(argument)));
        function.apply(parts.into_iter().map(Expression::Variable))
    }

    /// The runtime's recursor passes its state as one value, even if that is a tuple.
    fn recursor(
        &mut self,
        count: &Term,
        base: &Term,
        step: &Term,
        first: &mut Vec<Item>,
    ) -> Expression {
        let recursor = Expression::Runtime("recursor");
        if let Term::Lambda(index, round) = step
            && let Term::Lambda(state, body) = &**round
        {
            let [count, base] = self.operands([count, base], first);
            let (state_type, body) = (self.names.pattern_type(state), self.term(body));
            let step = self.step(Some(Pattern::of(index)), Pattern::of(state), &state_type, body);
            return recursor.apply([count, base, step]);
        }
        let state_type = type_of(self.names, base);
        if state_type.components().len() <= 1 {
            return recursor.apply(self.operands([count, base, step], first));
        }
        let [count, base, step] = [count, base, step].map(|operand| self.named(operand, first));
        let (index, state) = (self.variables.fresh("i"), self.parts(&state_type));
        let round = step.apply([index].iter().chain(&state).copied().map(Expression::Variable));
        let step =
            self.step(Some(Pattern::Variable(index)), Pattern::of(&state), &state_type, round);
        recursor.apply([count, base, step])
    }

    fn alias(&mut self, name: Name) -> Variable {
        *self.aliases[name.index()].insert(self.variables.fresh(self.names.spelling(name)))
    }

    fn parts(&mut self, tuple_type: &Type) -> Vec<Variable> {
        tuple_type.components().iter().map(|_| self.variables.fresh("part")).collect()
    }

    fn operands<const N: usize>(
        &mut self,
        terms: [&Term; N],
        first: &mut Vec<Item>,
    ) -> [Expression; N] {
        let mut operands = self.in_order(terms.into(), first).into_iter();
        terms.map(|_| operands.next().expect("there is one for each term"))
    }

    /// OCaml evaluates operands from right to left, so all that act but the last are bound first.
    fn in_order(&mut self, terms: Vec<&Term>, first: &mut Vec<Item>) -> Vec<Expression> {
        let may_clash = self.has_effects && terms.len() > 1;
        let last = if may_clash { terms[1..].iter().rposition(|term| acts(term)) } else { None };
        let operands = terms.into_iter().enumerate().map(|(position, term)| {
            let is_early = last.is_some_and(|last| position <= last) && acts(term);
            if is_early { self.named(term, first) } else { self.term(term) }
        });
        operands.collect()
    }

    fn named(&mut self, term: &Term, first: &mut Vec<Item>) -> Expression {
        if matches!(term, Term::Variable(_) | Term::Number(_)) {
            return self.term(term);
        }
        let variable = self.variables.fresh("operand");
        first.push(Item::bind(variable, self.term(term)));
        Expression::Variable(variable)
    }
}

/// Whether evaluating it may touch a cell, print or fail to end.
fn acts(term: &Term) -> bool {
    match term {
        Term::Lambda(..) | Term::Fix { .. } | Term::Delay(_) => false,
        Term::Apply(..)
        | Term::Rec { .. }
        | Term::While { .. }
        | Term::Halt(..)
        | Term::Get(_)
        | Term::Set(..)
        | Term::Print(_) => true,
        _ => term.children().any(acts),
    }
}

/// For each name, the position of the last binding that mentions it. The body counts as one more.
fn last_uses_in(bindings: &[Binding], body: &Term) -> FxHashMap<Name, usize> {
    let mut last_uses = FxHashMap::default();
    for (position, term) in bindings.iter().map(|it| &it.value).chain([body]).enumerate() {
        for_each_mention(term, &mut |name| _ = last_uses.insert(name, position));
    }
    last_uses
}

fn for_each_mention(term: &Term, visit: &mut impl FnMut(Name)) {
    if let Term::Variable(name) = term {
        visit(*name);
    }
    term.children().for_each(|child| for_each_mention(child, visit));
}
