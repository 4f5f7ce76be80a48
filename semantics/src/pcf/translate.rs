//! Definition 4.4: a term with `n` free variables becomes a machine that loads `n` arguments.

use loopc_frontend::Error;
use loopc_frontend::addressing::{Address, Instruction, Table, read_machines};
use loopc_memory::FxHashMap;
use loopc_memory::deeper;
use loopc_syntax::Source;
use loopc_systemt::{Binary, Limit};

use super::term::{Closed, Head, Term};

/// Each auxiliary machine is as large as the scope it serves, so many variables cost quadratically.
const MAX_TABLE_SIZE: usize = 1_000_000;

pub(super) fn translate(program: &Closed) -> Result<(Table, Address), Error> {
    let mut translator = Translator::default();
    let operators = Source::new("operators.eam", include_str!("operators.eam"));
    translator.operators = read_machines(&operators, &mut translator.table)?.into_iter().collect();
    // Those places are not in the user's file.
    translator.table.forget_places();
    for (name, term) in &program.definitions {
        let address = translator.term(term)?;
        translator.table.name(&address, if &**name == "main" { "main'" } else { name });
        translator.definitions.push(address);
    }
    let entry = translator.term(&program.term)?;
    Ok((translator.table, entry))
}

#[derive(Default)]
struct Translator {
    table: Table,
    operators: FxHashMap<String, Address>,
    auxiliaries: FxHashMap<(Auxiliary, usize), Address>,
    definitions: Vec<Address>,
    scope: Scope,
}

/// The machines of Lemma 4.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Auxiliary {
    /// Counting from 0.
    Pr(usize),
    Apply,
    Pred,
    Succ,
    Ifz,
}

/// The paper's `x⃗`, to which `λ` adds at the back and a substitution at the front.
#[derive(Default)]
struct Scope {
    /// For each variable, outermost first, its place counted from where `x⃗` began.
    offsets: Vec<isize>,
    front: isize,
}

impl Translator {
    fn term(&mut self, term: &Term) -> Result<Address, Error> {
        if self.table.size() > MAX_TABLE_SIZE {
            return Err(Error::limit(
                Limit::Size,
                "the machines exceed the size limit of 1,000,000 instructions\n\
                 hint: each variable in scope enlarges them, but a definition `let x = M;` does not",
            ));
        }
        let n = self.scope.offsets.len();
        let machine = match &term.head {
            Head::Variable(index, _) => {
                let position = self.scope.offsets[n - 1 - index] - self.scope.front;
                self.auxiliary(Auxiliary::Pr(position.unsigned_abs()), n)
            }
            Head::Lambda(_) => {
                self.scope.offsets.push(self.scope.front + n as isize);
                let body = deeper(|| self.term(&term.parts[0]));
                self.scope.offsets.pop();
                return body;
            }
            Head::Substituted(names) => return self.substituted(term, names.len()),
            Head::Number(number) => self.constant(Address::Numeral(number.clone()), n),
            Head::Defined(position) if n == 0 => self.definitions[*position].clone(),
            Head::Defined(position) => self.constant(self.definitions[*position].clone(), n),
            Head::Operator(operator) => return self.operation(*operator, term),
            Head::Apply => self.auxiliary(Auxiliary::Apply, n),
            Head::Pred => self.auxiliary(Auxiliary::Pred, n),
            Head::Succ => self.auxiliary(Auxiliary::Succ, n),
            Head::IfZero => self.auxiliary(Auxiliary::Ifz, n),
            Head::Fix(_) => self.table.fixpoint(n),
        };
        let tape = self.terms(&term.parts)?;
        Ok(self.table.apply(machine, tape))
    }

    fn terms(&mut self, terms: &[Term]) -> Result<Vec<Address>, Error> {
        terms.iter().map(|term| deeper(|| self.term(term))).collect()
    }

    fn substituted(&mut self, term: &Term, count: usize) -> Result<Address, Error> {
        let outer = std::mem::take(&mut self.scope);
        let tape = self.terms(&term.parts[..count])?;
        self.scope = outer;
        let (n, front) = (self.scope.offsets.len(), self.scope.front);
        self.scope.front -= count as isize;
        self.scope.offsets.extend(self.scope.front..front);
        let body = deeper(|| self.term(&term.parts[count]))?;
        self.scope.offsets.truncate(n);
        self.scope.front = front;
        Ok(self.table.apply(body, tape))
    }

    /// `M + N` is `add · M · N`.
    fn operation(&mut self, operator: Binary, term: &Term) -> Result<Address, Error> {
        let name = match operator {
            Binary::Add => "Add",
            Binary::Subtract => "Subtract",
            Binary::Multiply => "Multiply",
            _ => "Divide",
        };
        let n = self.scope.offsets.len();
        let (function, apply) =
            (self.constant(self.operators[name].clone(), n), self.auxiliary(Auxiliary::Apply, n));
        let operands = self.terms(&term.parts)?.into_iter();
        Ok(operands.fold(function, |so_far, next| self.table.apply(apply.clone(), [so_far, next])))
    }

    /// The machine that discards `n` arguments and calls this one.
    fn constant(&mut self, address: Address, n: usize) -> Address {
        let first = self.auxiliary(Auxiliary::Pr(0), n + 1);
        self.table.apply(first, [address])
    }

    /// It loads its operands and then `n` arguments, and passes the arguments to each operand.
    fn auxiliary(&mut self, kind: Auxiliary, n: usize) -> Address {
        if let Some(known) = self.auxiliaries.get(&(kind, n)) {
            return known.clone();
        }
        let (operands, operation, result) = match kind {
            Auxiliary::Pr(position) => (0, None, position),
            Auxiliary::Apply => (2, Some(Instruction::App(0, [0, 1])), 0),
            Auxiliary::Pred => (1, Some(Instruction::Pred(0, 0)), 0),
            Auxiliary::Succ => (1, Some(Instruction::Succ(0, 0)), 0),
            Auxiliary::Ifz => (3, Some(Instruction::Test(0, [0, 1, 2])), 0),
        };
        let pass = |operand| {
            (operands..operands + n).map(move |next| Instruction::App(operand, [operand, next]))
        };
        let program = ((0..operands + n).map(Instruction::Load))
            .chain((0..operands).flat_map(pass))
            .chain(operation)
            .chain([Instruction::Call(result)]);
        let address = self.table.machine(vec![None; operands + n], program.collect());
        let name = match kind {
            Auxiliary::Pr(position) => format!("Pr{}_{n}", position + 1),
            _ => format!("{kind:?}{n}"),
        };
        self.table.name(&address, &name);
        self.auxiliaries.insert((kind, n), address.clone());
        address
    }
}
