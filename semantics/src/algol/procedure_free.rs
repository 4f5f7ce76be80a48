//! `--emit w`: the whole of the first phase, written out as Algol text.

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::algol::tree::{Tree, symbol};
use loopc_syntax::{MAX_NESTING, MAX_SOURCE_BYTES};
use loopc_systemt::{Limit, Signature, Spellings};

use super::copy_rule::{Code, Copier, Node, Rule};
use super::layout::Text;
use super::phrase::Phrase;
use super::store::Location;

/// The copy rule can run for ages and leave almost nothing.
const MOST_STEPS: usize = 10_000_000;

/// `fixed` has, for each input, the value that takes its place, if any.
pub fn text(
    tree: &Tree,
    signature: &Signature,
    fixed: &[Option<IBig>],
    fuel: Option<u64>,
) -> Result<String, Error> {
    let mut writer = Writer {
        tree,
        copier: Copier::new(tree, fuel),
        has_fuel: fuel.is_some(),
        names: Vec::new(),
        spellings: Spellings::default(),
        steps: 0,
        bytes: 0,
    };
    writer.spellings.take("Ω");
    let inputs = signature.inputs.iter().zip(fixed).map(|(input, value)| match value {
        Some(value) => Phrase::Number(value.clone()),
        None => Phrase::Location(writer.declare(&input.name)),
    });
    let inputs = inputs.collect();
    let mut program = writer.term(writer.copier.program(inputs), writer.names.len().min(1))?;
    if !writer.names.is_empty() {
        let header = format!("lambda ({})", writer.names.join(" "));
        program = Text::list(header, 0, vec![program]);
    }
    let text = program.laid_out(MAX_SOURCE_BYTES);
    text.ok_or_else(|| writer.too_large("is longer than the limit of 16 MiB"))
}

struct Writer<'a> {
    tree: &'a Tree,
    copier: Copier<'a>,
    has_fuel: bool,
    /// Those of the inputs and variables in scope. A location is an index into them.
    names: Vec<String>,
    spellings: Spellings,
    steps: usize,
    bytes: usize,
}

impl<'a> Writer<'a> {
    /// `nesting` is the number of brackets around the term.
    fn term(&mut self, code: Code<'a>, nesting: usize) -> Result<Text, Error> {
        let node = self.next(code)?;
        self.node(node, nesting)
    }

    fn node(&mut self, node: Node<'a>, nesting: usize) -> Result<Text, Error> {
        let (head, parts) = match node {
            Node::Omega(_) => return self.word("Ω".to_owned()),
            Node::Skip => return self.word("skip".to_owned()),
            Node::Number(number) => return self.word(number.to_string()),
            Node::Variable(variable) => return self.word(self.names[variable.0].clone()),
            _ if nesting == MAX_NESTING => {
                return Err(self.too_large("is nested deeper than the limit of 1,000 levels"));
            }
            Node::Operation(operator, left, right) => (symbol(operator), vec![left, right]),
            Node::Deref(variable) => ("deref", vec![variable]),
            Node::SetRef(variable, value) => ("setref!", vec![variable, value]),
            Node::IfZero(test, zero, otherwise) => ("if0", vec![test, zero, otherwise]),
            Node::Begin(first, second) => return self.sequence(first, second, nesting),
            Node::New(first, block) => {
                let first = self.term(first, nesting + 1)?;
                let scope = self.spellings.enter();
                let variable = self.declare(self.tree.spelling(block.binder));
                let body = self.term(self.copier.open(block, variable), nesting + 1)?;
                let name = self.names.pop().expect("it was declared above");
                self.spellings.leave(scope);
                self.spend(name.len())?;
                return Ok(Text::list(
                    "new".into(),
                    1,
                    vec![Text::list(name, 1, vec![first]), body],
                ));
            }
        };
        self.spend(head.len() + 2)?;
        let parts = parts.into_iter().map(|part| self.term(part, nesting + 1));
        Ok(Text::list(head.to_owned(), 1, parts.collect::<Result<_, _>>()?))
    }

    /// Sequences inside a sequence join it, so that their length is not nesting.
    fn sequence(
        &mut self,
        first: Code<'a>,
        second: Code<'a>,
        nesting: usize,
    ) -> Result<Text, Error> {
        let (mut pending, mut parts) = (vec![second, first], Vec::new());
        while let Some(code) = pending.pop() {
            match self.next(code)? {
                Node::Begin(first, second) => pending.extend([second, first]),
                node => parts.push(self.node(node, nesting + 1)?),
            }
        }
        Ok(Text::list("begin".to_owned(), 0, parts))
    }

    fn next(&mut self, code: Code<'a>) -> Result<Node<'a>, Error> {
        let (steps, has_fuel, source) = (&mut self.steps, self.has_fuel, &self.tree.source);
        self.copier.next(code, &mut |rule, span| {
            *steps += 1;
            match rule {
                Rule::Fix if !has_fuel => Err(Error::usage(format!(
                    "the recursion or loop on line {} has no finite procedure-free form\n\
                     hint: unroll it K times with --fuel K",
                    source.line_of(span)
                ))),
                _ if *steps > MOST_STEPS => Err(too_large(
                    "needs more than the limit of 10,000,000 steps of the copy rule",
                    has_fuel,
                )),
                _ => Ok(()),
            }
        })
    }

    /// Copying can bring two binders of one spelling together, so none is allowed to hide another.
    fn declare(&mut self, spelling: &str) -> Location {
        self.names
            .push(self.spellings.fresh(spelling, |number| format!("{spelling}_{}", number + 1)));
        Location(self.names.len() - 1)
    }

    fn word(&mut self, word: String) -> Result<Text, Error> {
        self.spend(word.len())?;
        Ok(Text::word(word))
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        self.bytes += bytes + 1;
        if self.bytes > MAX_SOURCE_BYTES {
            return Err(self.too_large("is longer than the limit of 16 MiB"));
        }
        Ok(())
    }

    fn too_large(&self, excess: &str) -> Error {
        too_large(excess, self.has_fuel)
    }
}

fn too_large(excess: &str, has_fuel: bool) -> Error {
    let smaller = if has_fuel { "give a smaller --fuel, or " } else { "" };
    Error::limit(
        Limit::Size,
        format!(
            "the procedure-free program is too large: it {excess}\n\
         hint: {smaller}run the two phases together with --via cek"
        ),
    )
}
