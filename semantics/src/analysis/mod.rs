//! What the theorems say about a program: each fact, with its reason.
//!
//! The facts are read off the unoptimised translation, which has a `rec` for each loop and the same
//! rank (Proposition 4.18), so one analysis serves every language.

mod bounds;
mod copies;
mod depth;
mod facts;
mod interface;
mod obstinacy;
mod outline;
mod places;
mod survey;
#[cfg(test)]
mod tests;

use loopc_frontend::imperative::lower;
use loopc_frontend::{Checked, Error, Lowering, Program};
use loopc_syntax::Language;
use loopc_systemt::Term;

use self::depth::Nesting;
pub use self::facts::{Analysis, Class, Fact, Obstinacy};
use self::facts::{fact, unknown};
use self::outline::Outline;
use self::places::Places;
use self::survey::Survey;

const BY_NAME: &str = "Appendix A is about call by value, and this language calls by name";

/// The program is taken as it is written, without fuel.
pub fn analyze(program: &Program) -> Result<Analysis, Error> {
    if program.language == Language::Machine {
        return Err(Error::usage(
            "`analyze` does not apply to addressing machines, which have no loops and no translation to System T\n\
             hint: `loopc check` types a machine, and `loopc cost` counts its steps",
        ));
    }
    with_analyst(program, |analyst| {
        let nesting = depth::nesting(analyst.core)?;
        let (obstinacy, obstinate_input) = match analyst.beyond_the_appendix() {
            Some(reason) => (unknown(Obstinacy::Unknown, reason), None),
            None => obstinacy::classify(analyst.core, analyst.places)?,
        };
        Ok(Analysis {
            program_type: interface::type_text(program),
            rank: analyst.rank(),
            loop_depth: analyst.loop_depth(nesting),
            is_singular: analyst.singularity(),
            is_total: analyst.totality(),
            class: analyst.class(nesting),
            obstinacy,
            obstinate_input,
        })
    })
}

/// Why the lower bounds of Appendix A, and so Corollary 6.10, say nothing of the steps that the
/// program's runs take, if they do not. Nobody would expect them to of an addressing machine.
pub fn why_counts_are_not_covered(program: &Program) -> Result<Option<String>, Error> {
    match program.language {
        Language::Machine => Ok(None),
        // Their translation may be large, and is not needed to say this.
        Language::Algol | Language::Pcf => Ok(Some(BY_NAME.into())),
        _ => with_analyst(program, |analyst| {
            Ok(analyst.beyond_the_appendix().or_else(|| analyst.shortcut()))
        }),
    }
}

fn with_analyst<T>(
    program: &Program,
    work: impl FnOnce(&Analyst<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let tree = program.imperative_tree();
    let core = match tree {
        // In this style a loop carries no variable that it has nothing to do with.
        Some(tree) => lower::annotated(tree)?,
        None => program.checked.frontend().lower(&program.source, Lowering::default())?,
    };
    core.with_stack(|mut core| {
        core.fix_inputs(&program.fixed);
        core.drop_unused_definitions();
        let (outline, survey) = (tree.map(Outline::of), Survey::of(&core));
        let spans = outline.as_ref().map_or(&[][..], |outline| &outline.commands);
        let places = Places::new(program, &core.names, &survey.commands, spans);
        let outline = outline.as_ref();
        work(&Analyst { program, core: &core, survey: &survey, outline, places: &places })
    })
}

struct Analyst<'a> {
    program: &'a Program,
    core: &'a loopc_systemt::Program,
    survey: &'a Survey<'a>,
    outline: Option<&'a Outline>,
    places: &'a Places<'a>,
}

impl Analyst<'_> {
    fn calls_by_name(&self) -> bool {
        matches!(self.program.language, Language::Algol | Language::Pcf)
    }

    /// The facts are then about the loops and conditionals that stand for them.
    fn has_jumps(&self) -> bool {
        matches!(&self.program.checked, Checked::Imperative(it) if it.with_jumps.is_some())
    }

    fn beyond_the_appendix(&self) -> Option<String> {
        let subject = if self.calls_by_name() {
            return Some(BY_NAME.into());
        } else if self.has_jumps() {
            "programs without jumps".into()
        } else if let Some(term) = self.survey.unbounded {
            format!("bounded loops, and there is {}", self.places.of(term))
        } else if self.core.domain == loopc_systemt::Domain::Signed {
            "natural numbers, and this program computes with integers".into()
        } else if self.survey.has_cells {
            "terms without cells".into()
        } else if self.survey.prints {
            "programs that only give results, and this one prints".into()
        } else {
            return None;
        };
        Some(format!("Appendix A is about {subject}"))
    }

    fn shortcut(&self) -> Option<String> {
        let place = self.places.of(self.survey.shortcut?);
        Some(format!(
            "{place} is shorthand for a loop, but takes one step on numbers of any size\n\
             hint: `loopc --emit loopw FILE` writes the shorthand out, and `cost` can count that; \
             for LOOP, list the inputs with --in"
        ))
    }

    fn rank(&self) -> Fact<usize> {
        let rank = self.survey.highest.as_ref().map_or(0, |(_, carried)| carried.level());
        if let Some(term) = self.survey.unbounded {
            let place = self.places.of(term);
            return unknown(rank, format!("only bounded loops have a rank, and there is {place}"));
        }
        if self.survey.has_cells {
            return unknown(
                rank,
                "a rank counts the types that loops carry, and cells bypass them",
            );
        }
        let reason = match &self.survey.highest {
            Some((term, carried)) if rank > 0 => {
                let is_loop = rank == self.survey.rank_of_loops;
                let remark = if is_loop { "" } else { ", and is a loop in disguise (Section 6.1)" };
                format!("{} carries the type {carried}{remark}", self.places.of(term))
            }
            _ if self.survey.deepest.depth == 0 => "there is no loop".into(),
            _ => "no loop carries a type above level 0".into(),
        };
        fact(rank, reason)
    }

    /// Loops that are not in the text nest at run time when a loop builds procedures.
    fn counted<'p>(&self, nesting: Option<Nesting<'p>>) -> Option<Nesting<'p>> {
        nesting.filter(|_| self.survey.builds_procedures.is_none())
    }

    /// There is no `nesting` if there are too many calls to follow.
    fn loop_depth(&self, nesting: Option<Nesting<'_>>) -> Fact<usize> {
        let followed = nesting.unwrap_or_default().written;
        let (deepest, remark) = match (self.counted(nesting), nesting) {
            (Some(_), _) if interface::is_functional(self.program) => {
                (followed, "a procedure that is passed in may add loops of its own")
            }
            (Some(_), _) if self.has_jumps() => {
                (followed, "counted through calls, with cycles of jumps read as loops")
            }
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
        // PCF has no loops. Those of its translation were recursions.
        let in_pcf = self.survey.unbounded.filter(|_| self.program.language == Language::Pcf);
        match (self.survey.recursion.or(in_pcf), deepest.innermost) {
            (Some(term), _) => {
                unknown(deepest.depth, format!("{} may nest to any depth", self.places.of(term)))
            }
            (None, Some(term)) => {
                fact(deepest.depth, format!("reached at {}; {remark}", self.places.of(term)))
            }
            (None, None) => fact(0, "no loop is reached"),
        }
    }

    fn singularity(&self) -> Fact<bool> {
        match self.outline.map(|outline| &outline.plural) {
            _ if self.has_jumps() => {
                unknown(false, "Definition 4.20 is about blocks, which jumps may enter and leave")
            }
            Some(None) => fact(
                true,
                "each procedure has one input and one output, and each block one variable (Definition 4.20)",
            ),
            Some(Some((span, problem))) => {
                fact(false, format!("at {}, {problem} (Definition 4.20)", self.places.line(*span)))
            }
            None if self.calls_by_name() => unknown(
                false,
                "Definition 4.20 and Lemma 4.21 are about LOOP^ω and System T, not this language",
            ),
            None if self.survey.has_products || interface::has_product_type(self.program) => {
                fact(false, "the term has a product type (Lemma 4.21)")
            }
            None => fact(true, "the term has no product type (Lemma 4.21)"),
        }
    }

    fn totality(&self) -> Fact<bool> {
        if let Some(term) = self.survey.unbounded {
            let reason = format!("no theorem promises a result from {}", self.places.of(term));
            return fact(false, reason);
        }
        let theorem = match self.outline {
            Some(_) => " (Corollary 4.13)",
            None => ", so it has a term of Gödel's T, and every such term ends",
        };
        let proviso = match interface::is_functional(self.program) {
            true => ", provided that the procedures which it is given end",
            false => "",
        };
        fact(true, format!("every loop is bounded and nothing is recursive{theorem}{proviso}"))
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

    fn class(&self, nesting: Option<Nesting<'_>>) -> Fact<Class> {
        if let Some(term) = self.survey.unbounded {
            return fact(
                Class::Partial,
                format!("no smaller class is guaranteed with {}", self.places.of(term)),
            );
        }
        if interface::is_functional(self.program) {
            return unknown(
                Class::Unknown,
                "the classes hold functions of numbers, and this takes a procedure",
            );
        }
        let Some(computed) = bounds::computed_bound(self.core) else {
            return fact(
                Class::Elementary,
                "every loop's bound depends on the inputs alone (Definition 6.2, Remark 6.3)",
            );
        };
        let depth = match (self.procedure_variable(), self.counted(nesting)) {
            (Some(variable), _) => variable,
            (None, None) => "there are too many calls to find the loop depth".into(),
            (None, Some(Nesting { expanded, .. })) if expanded.depth <= 2 => {
                return fact(
                    Class::Elementary,
                    "there is no procedure variable, and loops nest at most 2 deep with operators expanded (Meyer and Ritchie)",
                );
            }
            (None, Some(Nesting { expanded, .. })) => {
                let place = expanded.innermost.map(|term| self.expanded(term)).unwrap_or_default();
                format!("loops nest {} deep at {place}", expanded.depth)
            }
        };
        let computed =
            format!("the bound of {} may depend on more than the inputs", self.expanded(computed));
        // A choice between functions can wait until they are called, so an `if` raises no class.
        match (self.survey.rank_of_loops, self.survey.builds_procedures) {
            (0, Some(term)) if self.survey.has_cells => fact(
                Class::ProvablyTotal,
                format!("{} carries a function that may use cells", self.places.of(term)),
            ),
            (0, _) => fact(
                Class::PrimitiveRecursive,
                format!(
                    "no loop carries a type above level 0 (Remark 4.19), but {computed} and {depth}"
                ),
            ),
            (rank, _) => fact(
                Class::ProvablyTotal,
                format!(
                    "it has a term of System T, but a loop carries a type of level {rank} and {computed}"
                ),
            ),
        }
    }

    /// A loop, or those that an operator stands for.
    fn expanded(&self, term: &Term) -> String {
        let prefix = if matches!(term, Term::Binary(..)) { "the expansion of " } else { "" };
        format!("{prefix}{}", self.places.of(term))
    }
}
