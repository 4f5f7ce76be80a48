//! The inputs and results, which keep their names and positions.

use loopc_memory::FxHashMap;
use loopc_syntax::imperative::Registers;
use loopc_systemt::{Signature, Spellings, Type};

use crate::refusal::Refusal;
use crate::variables::{Role, Variable, Variables};

pub(super) struct Interface {
    /// One for each input of the signature.
    pub parameters: Vec<Variable>,
    /// By position, with nothing in a gap.
    pub positions: Vec<Option<Variable>>,
    /// Those that have no position.
    pub named: Vec<Variable>,
    pub results: Vec<Variable>,
    /// It is the last result.
    pub out_of_fuel: Option<Variable>,
}

impl Interface {
    pub fn new(
        signature: &Signature,
        may_run_out: bool,
        variables: &mut Variables,
    ) -> Result<Interface, Refusal> {
        let inputs = &signature.inputs;
        let types = inputs.iter().map(|input| input.input_type.clone());
        if types.chain(signature.result_type.flattened()).any(|it| it != Type::Int) {
            return Err(Refusal::HigherOrderInterface);
        }
        let result_names = signature.result_names();
        let mut spellings = Spellings::default();
        let mut declare = |wanted: &str| {
            let name = spellings.fresh(wanted, |number| format!("{wanted}_{}", number + 1));
            variables.fresh(Role::Interface(name))
        };
        let parameters: Vec<Variable> = inputs.iter().map(|input| declare(&input.name)).collect();
        let mut by_name: FxHashMap<&String, Variable> =
            inputs.iter().map(|input| &input.name).zip(parameters.iter().copied()).collect();
        let results =
            result_names.iter().map(|name| by_name.remove(name).unwrap_or_else(|| declare(name)));
        let mut results: Vec<Variable> = results.collect();
        let out_of_fuel = may_run_out.then(|| declare("out_of_fuel"));
        results.extend(out_of_fuel);

        let (mut positions, mut named) = (Vec::new(), Vec::new());
        for (input, &parameter) in inputs.iter().zip(&parameters) {
            match input.position {
                Some(position) => {
                    positions.resize(positions.len().max(position + 1), None);
                    positions[position] = Some(parameter);
                }
                None => named.push(parameter),
            }
        }
        Ok(Interface { parameters, positions, named, results, out_of_fuel })
    }

    /// The names of the `input` line. It has none if the registers `x1`, `x2`, … say it all, and
    /// an `input` line could not: it gives every input a position.
    pub fn declared(&self, names: &FxHashMap<Variable, String>) -> Option<Vec<Option<Variable>>> {
        let registers = Registers::of(names.values());
        let position = |input: &Variable| registers.position(&names[input]);
        let mut placed =
            self.positions.iter().enumerate().filter_map(|(at, it)| Some((at, (*it)?)));
        let is_implied = placed.all(|(at, input)| position(&input) == Some(at))
            && self.named.iter().all(|input| position(input).is_none());
        let is_exact = self.named.is_empty() && !self.positions.contains(&None);
        let listed = self.positions.iter().copied().chain(self.named.iter().copied().map(Some));
        (!self.parameters.is_empty() && (is_exact || !is_implied)).then(|| listed.collect())
    }
}
