//! The comments of a translation, with just enough of its code to show where they stand.

use loopc_frontend::{Comments, Lowering, Reading, check};
use loopc_syntax::Source;
use loopc_systemt::{Name, Program, Term};

/// A line for each definition and each binding, with the names that it binds, and for each line of
/// a comment.
pub fn outline(name: &str, text: &str, comments: Comments) -> String {
    let program = check(&Source::new(name, text), &Reading::default()).unwrap();
    let core = program.translation(&[], Lowering { comments, ..Lowering::default() }).unwrap();
    lines_of(&core).join("\n")
}

pub fn lines_of(core: &Program) -> Vec<String> {
    let mut outline = Outline { core, lines: Vec::new() };
    core.definitions.iter().for_each(|(name, term)| outline.binding(&[*name], term, ""));
    outline.lines
}

struct Outline<'a> {
    core: &'a Program,
    lines: Vec<String>,
}

impl Outline<'_> {
    fn binding(&mut self, pattern: &[Name], value: &Term, margin: &str) {
        let names = &self.core.names;
        for heading in pattern.iter().filter_map(|name| names.heading(*name)) {
            self.comment(&heading.comments, &format!("{margin}#"));
            self.comment(&heading.documentation, &format!("{margin}///"));
        }
        let spellings: Vec<&str> = pattern.iter().map(|name| names.spelling(*name)).collect();
        self.lines.push(format!("{margin}{} =", spellings.join(", ")));
        self.term(value, &format!("{margin}  "));
    }

    fn term(&mut self, term: &Term, margin: &str) {
        match term {
            Term::Let(bindings, body) => {
                for binding in bindings {
                    match &binding.comment {
                        Some(text) => self.comment(text, &format!("{margin}//")),
                        None => self.binding(&binding.pattern, &binding.value, margin),
                    }
                }
                self.term(body, margin);
            }
            Term::If { condition, then, otherwise } => {
                [condition, then].into_iter().for_each(|part| self.term(part, margin));
                self.lines.push(format!("{margin}else"));
                self.term(otherwise, margin);
            }
            _ => term.children().for_each(|child| self.term(child, margin)),
        }
    }

    fn comment(&mut self, text: &str, marker: &str) {
        self.lines
            .extend(text.lines().map(|line| format!("{marker} {line}").trim_end().to_owned()));
    }
}
