//! Which variables are only copies of others. A loop carries every variable that its body reads,
//! so without this an input that is never assigned would look as if the loop computed it.

use loopc_systemt::{Name, Program, Term};

pub(super) struct Copies(Vec<Option<Name>>);

impl Copies {
    pub fn of(program: &Program) -> Copies {
        let mut copies = Copies(vec![None; program.names.count()]);
        for (_, term) in &program.definitions {
            copies.sources(term);
        }
        copies
    }

    /// The first variable that always has this one's value.
    pub fn original(&self, mut name: Name) -> Name {
        while let Some(source) = self.0[name.index()] {
            name = source;
        }
        name
    }

    fn note(&mut self, pattern: &[Name], sources: &[Option<Name>]) {
        if pattern.len() == sources.len() {
            pattern.iter().zip(sources).for_each(|(name, source)| self.0[name.index()] = *source);
        }
    }

    /// For each component of the term, the variable that it copies. Empty if nothing is known.
    fn sources(&mut self, term: &Term) -> Vec<Option<Name>> {
        match term {
            Term::Variable(name) => vec![Some(self.original(*name))],
            Term::Tuple(parts) => {
                let only = |sources: Vec<_>| if let [source] = sources[..] { source } else { None };
                parts.iter().map(|part| only(self.sources(part))).collect()
            }
            Term::Let(bindings, body) => {
                for binding in bindings {
                    let sources = self.sources(&binding.value);
                    self.note(&binding.pattern, &sources);
                }
                self.sources(body)
            }
            Term::If { condition, then, otherwise } => {
                self.sources(condition);
                let pairs = self.sources(then).into_iter().zip(self.sources(otherwise));
                pairs.map(|(left, right)| left.filter(|_| left == right)).collect()
            }
            Term::Rec { count, base, step }
                if let Term::Lambda(_, round) = &**step
                    && let Term::Lambda(state, body) = &**round =>
            {
                self.sources(count);
                let (before, after) = (self.sources(base), self.sources(body));
                if before.len() != state.len() || after.len() != state.len() {
                    return Vec::new();
                }
                let is_kept = |position: usize| after[position] == Some(state[position]);
                let kept: Vec<_> =
                    (0..state.len()).map(|at| before[at].filter(|_| is_kept(at))).collect();
                self.note(state, &kept);
                kept
            }
            _ => {
                term.children().for_each(|child| _ = self.sources(child));
                Vec::new()
            }
        }
    }
}
