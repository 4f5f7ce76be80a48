//! The theorems whose statements the public interface cannot reach: they speak of types, and of
//! values that are functions.

use std::rc::Rc;

use loopc_frontend::addressing::{Address, Scheme, infer};
use loopc_frontend::pcf::tree::File;
use loopc_frontend::{Checked, Reading, check};
use loopc_memory::FxHashMap;
use loopc_syntax::Source;
use loopc_systemt::{Domain, Type};

use super::convert::convert;
use super::natural::{Closure, Semantics, Value, evaluate};
use super::substitute::{substitute, unfold, unfold_program};
use super::term::Term;
use super::translate::translate;
use crate::census::Census;
use crate::execution::Execution;

fn read(source: &Source, entry: Option<&str>) -> File {
    let reading = Reading { entry: entry.map(str::to_owned), ..Reading::default() };
    match check(source, &reading).unwrap().checked {
        Checked::Pcf(program) => program.file,
        _ => panic!("it is PCF"),
    }
}

/// The generated programs, and the same with each definition as the entry, which gives every type.
fn programs() -> impl Iterator<Item = File> {
    (0..400).flat_map(|seed| {
        let source = Source::new("sample.pcf", &loopc_generators::pcf::generate(seed).text);
        let whole = read(&source, None);
        let defined = whole.definitions.iter().flat_map(|each| each.pattern.variables());
        let mut files: Vec<File> =
            defined.map(|name| read(&source, Some(whole.spelling(name)))).collect();
        files.push(whole);
        files
    })
}

fn is_instance(
    found: &Type,
    scheme: &Rc<Scheme>,
    chosen: &mut FxHashMap<*const Scheme, Type>,
) -> bool {
    match (&**scheme, found) {
        (Scheme::Unknown, _) => chosen.entry(Rc::as_ptr(scheme)).or_insert(found.clone()) == found,
        (Scheme::Arrow(parameter, result), Type::Function(argument, rest)) => {
            is_instance(argument, parameter, chosen) && is_instance(rest, result, chosen)
        }
        (scheme, _) => matches!((scheme, found), (Scheme::Int, Type::Int)),
    }
}

#[test]
fn theorem_4_6_a_translation_has_the_type_of_its_term() {
    let mut higher_order = 0;
    for file in programs() {
        let (table, entry) = translate(&convert(&file)).unwrap();
        let Address::Stored(position) = entry else { panic!("a translation is never a numeral") };
        let scheme = &infer(&table).unwrap()[position];
        assert!(
            is_instance(&file.entry_type, scheme, &mut FxHashMap::default()),
            "{}",
            file.source.text()
        );
        higher_order += usize::from(file.entry_type.level() > 1);
    }
    assert!(higher_order > 40, "only {higher_order} types were of higher order");
}

/// `(σ, M)*` of Definition 4.11.
fn unfolded(Closure { substitution, term }: &Closure, census: &Census) -> Term {
    let values: Vec<Term> = (substitution.length() - term.reach..substitution.length())
        .map(|level| unfolded(&substitution.at(level).value, census))
        .collect();
    substitute(&unfold(term, census).unwrap(), &values, census).unwrap()
}

fn is_same(left: &Term, right: &Term) -> bool {
    left.head == right.head
        && left.parts.iter().zip(&right.parts).all(|(one, other)| is_same(one, other))
}

#[test]
fn theorem_4_13_closures_unfold_to_the_values_of_substitution() {
    let (census, mut open_closures) = (Census::default(), 0);
    for file in programs() {
        let program = convert(&file);
        let run = |program, semantics| {
            evaluate(program, semantics, Domain::Natural, &mut Execution::new(Some(500), None))
        };
        let Ok(value) = run(&program, Semantics::Closures) else { continue };
        // Figure 5 has no rule for variables, so it needs no more steps.
        let plain = unfold_program(&program).unwrap();
        let is_equal = match (value, run(&plain, Semantics::Substitution).unwrap()) {
            (Value::Number(left), Value::Number(right)) => left == right,
            (Value::Function(closure), Value::Function(function)) => {
                open_closures += usize::from(closure.term.reach > 0);
                is_same(&unfolded(&closure, &census), &function.term)
            }
            _ => false,
        };
        assert!(is_equal, "{}", file.source.text());
    }
    assert!(open_closures > 20, "only {open_closures} values needed their substitution");
}
