//! What the theorems say about a program: each fact, with its reason.
//!
//! The facts are read off the unoptimised translation, which has a `rec` for each loop and the same
//! rank (Proposition 4.18), so one analysis serves every language.

mod copies;
mod depth;
mod facts;
mod obstinacy;
mod outline;
mod places;
mod survey;
#[cfg(test)]
mod tests;

use loopc_frontend::imperative::tree;
use loopc_frontend::{Error, Lowering, Program};
use loopc_syntax::Language;
use loopc_systemt::Type;

use self::depth::Nesting;
pub use self::facts::{Analysis, Class, Fact, Obstinacy};
use self::outline::Outline;
use self::places::Places;
use self::survey::Survey;

/// The program is taken as it is written, without fuel.
pub fn analyze(program: &Program) -> Result<Analysis, Error> {
    if program.language == Language::Machine {
        return Err(Error::usage(
            "`analyze` does not apply to addressing machines, which have no loops and no translation to System T\n\
             hint: `loopc check` types a machine, and `loopc cost` counts its steps",
        ));
    }
    program.checked.frontend().lower(Lowering::default())?.with_stack(|mut core| {
        core.fix_inputs(&program.fixed);
        analyze_translation(program, &core)
    })
}

fn analyze_translation(
    program: &Program,
    core: &loopc_systemt::Program,
) -> Result<Analysis, Error> {
    let tree = program.imperative_tree();
    let outline = tree.map(Outline::of);
    let survey = Survey::of(core);
    let spans = outline.as_ref().map_or(&[][..], |outline| &outline.loops);
    let places = Places::new(&program.source, &core.names, &survey.loops, spans);
    let analyst = Analyst {
        survey: &survey,
        nesting: depth::nesting(core)?,
        outline: outline.as_ref(),
        places: &places,
    };
    let (obstinacy, reason, obstinate_input) =
        obstinacy::classify(core, program.language, survey.unbounded.is_none(), &places)?;
    Ok(Analysis {
        program_type: program_type(program, core, tree),
        rank: analyst.rank(),
        loop_depth: analyst.loop_depth(),
        is_singular: analyst.singularity(),
        is_total: analyst.totality(),
        class: analyst.class(),
        obstinacy: fact(obstinacy, reason),
        obstinate_input,
    })
}

fn fact<T>(value: T, reason: impl Into<String>) -> Fact<T> {
    Fact { value, reason: reason.into() }
}

fn program_type(
    program: &Program,
    core: &loopc_systemt::Program,
    tree: Option<&tree::Program>,
) -> String {
    let Some(tree) = tree else {
        let signature = &core.entry().signature;
        let inputs = signature.inputs.iter().map(|input| input.input_type.clone());
        return inputs
            .rfold(signature.result_type.clone(), |result, input| Type::function(input, result))
            .to_string();
    };
    let entry = tree.entry_procedure();
    let type_of = |variable: &tree::Variable| tree.variables[*variable].value_type.clone();
    let free = entry.inputs.iter().zip(&program.fixed).filter(|(_, fixed)| fixed.is_none());
    let inputs = free.map(|(input, _)| type_of(input)).collect();
    tree::Type::Procedure { inputs, outputs: entry.outputs.iter().map(type_of).collect() }
        .to_string()
}

struct Analyst<'a> {
    survey: &'a Survey<'a>,
    /// `None` if there are too many calls to follow.
    nesting: Option<Nesting<'a>>,
    outline: Option<&'a Outline>,
    places: &'a Places<'a>,
}

impl Analyst<'_> {
    fn rank(&self) -> Fact<usize> {
        match &self.survey.highest {
            None => fact(0, "there is no loop"),
            Some((_, carried)) if carried.level() == 0 => {
                fact(0, "no loop carries a type above level 0")
            }
            Some((term, carried)) => fact(
                carried.level(),
                format!("{} carries the type {carried}", self.places.of(term)),
            ),
        }
    }

    /// Loops that are not in the text nest at run time when a loop builds procedures.
    fn counted_nesting(&self) -> Option<Nesting<'_>> {
        self.nesting.filter(|_| self.survey.builds_procedures.is_none())
    }

    fn loop_depth(&self) -> Fact<usize> {
        let followed = self.nesting.unwrap_or_default().written;
        let (deepest, remark) = match (self.counted_nesting(), self.nesting) {
            (Some(_), _) => (followed, "counted through calls"),
            (None, Some(_)) => (
                followed.deeper(self.survey.deepest),
                "a run may nest deeper, because a loop builds procedures",
            ),
            (None, None) => (
                self.survey.deepest,
                "counted in the text alone, because there are too many calls to follow",
            ),
        };
        match deepest.innermost {
            Some(term) => {
                fact(deepest.depth, format!("reached at {}; {remark}", self.places.of(term)))
            }
            None => fact(0, "no loop is reached"),
        }
    }

    fn singularity(&self) -> Fact<bool> {
        match self.outline.map(|outline| &outline.plural) {
            Some(None) => fact(
                true,
                "each procedure has one input and one output, and each block one variable (Definition 4.20)",
            ),
            Some(Some((span, problem))) => fact(
                false,
                format!("at line {}, {problem} (Definition 4.20)", self.places.line(*span)),
            ),
            None if self.survey.has_products => {
                fact(false, "the term has a tuple or a pattern (Lemma 4.21)")
            }
            None => fact(true, "the term has no tuple and no pattern (Lemma 4.21)"),
        }
    }

    fn totality(&self) -> Fact<bool> {
        match self.survey.unbounded {
            Some(term) => {
                fact(false, format!("no theorem promises a result from {}", self.places.of(term)))
            }
            None => fact(true, "every loop is bounded and nothing is recursive (Corollary 4.13)"),
        }
    }

    fn procedure_variable(&self) -> Option<String> {
        match self.outline {
            Some(outline) => outline
                .procedure_variable
                .as_ref()
                .map(|name| format!("`{name}` is a procedure variable")),
            None => self
                .survey
                .builds_procedures
                .map(|term| format!("{} carries a function", self.places.of(term))),
        }
    }

    fn class(&self) -> Fact<Class> {
        if let Some(term) = self.survey.unbounded {
            return fact(
                Class::Partial,
                format!("no smaller class is guaranteed with {}", self.places.of(term)),
            );
        }
        let Some(computed) = self.survey.computed_bound else {
            return fact(
                Class::Elementary,
                "every loop's bound depends on the inputs alone (Definition 6.2, Remark 6.3)",
            );
        };
        let depth = match (self.procedure_variable(), self.counted_nesting()) {
            (Some(variable), _) => variable,
            (None, None) => "there are too many calls to find the loop depth".into(),
            (None, Some(Nesting { expanded, .. })) if expanded.depth <= 2 => {
                return fact(
                    Class::Elementary,
                    "there is no procedure variable, and loops nest at most 2 deep with operators expanded (Meyer and Ritchie)",
                );
            }
            (None, Some(Nesting { expanded, .. })) => {
                let place = expanded.innermost.map(|term| self.places.of(term)).unwrap_or_default();
                format!("loops nest {} deep at {place}", expanded.depth)
            }
        };
        let computed = format!("{} is not bounded by the inputs", self.places.of(computed));
        match (self.rank().value, self.survey.builds_procedures) {
            (0, Some(term)) if self.survey.has_cells => fact(
                Class::ProvablyTotal,
                format!("{} carries a function that may use cells", self.places.of(term)),
            ),
            (0, _) => fact(
                Class::PrimitiveRecursive,
                format!("the rank is 0 (Remark 4.19), but {computed} and {depth}"),
            ),
            (rank, _) => fact(
                Class::ProvablyTotal,
                format!("it is a term of System T, but the rank is {rank} and {computed}"),
            ),
        }
    }
}
