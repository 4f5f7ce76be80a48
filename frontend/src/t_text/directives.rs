//! The `#` lines that say what a term alone does not: its signature.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::{Diagnostic, Span, closest, counted, shortened};
use loopc_systemt::{Outputs, Signature};

use super::tree::File;

type Read<T> = Result<T, Diagnostic>;

pub(super) const WORDS: [&str; 6] = ["signed", "name", "inputs", "positions", "default", "outputs"];

/// The directives before one term.
pub(super) struct Directives<'a>(Vec<Directive<'a>>);

pub(super) struct Directive<'a> {
    pub word: &'a str,
    pub arguments: Vec<&'a str>,
    pub span: Span,
}

impl<'a> Directives<'a> {
    /// Any other line that starts with `#` is a comment, unless it looks like a misspelling.
    pub fn read(file: &'a File, comments: &[Span]) -> Result<Self, Vec<Diagnostic>> {
        let (mut directives, mut errors) = (Directives(Vec::new()), Vec::new());
        for &span in comments {
            let Some(directive) = Directive::of(file.source.slice(span), span) else { continue };
            let word = directive.word;
            match closest(word, WORDS) {
                None => {}
                Some(known) if known != word => errors.push(directive.misspelling_of(known)),
                Some(_) if directives.get(word).is_some() => {
                    errors.push(directive.fault("is given twice", "remove one of them"));
                }
                Some(_) => directives.0.push(directive),
            }
        }
        if errors.is_empty() { Ok(directives) } else { Err(errors) }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, word: &str) -> Option<&Directive<'a>> {
        self.0.iter().find(|directive| directive.word == word)
    }

    /// Changes a signature that has as many inputs as `#inputs` names.
    pub fn apply(&self, signature: &mut Signature) -> Read<()> {
        if let Some(inputs) = self.get("inputs") {
            for (input, name) in signature.inputs.iter_mut().zip(inputs.distinct_names()?) {
                input.name = name;
            }
        }
        for directive in &self.0 {
            match (directive.word, &directive.arguments[..]) {
                ("name", [name]) => signature.name = (*name).into(),
                ("name", _) => return Err(directive.fault("takes one word", "write `#name add`")),
                ("default", ["0"]) => signature.inputs_default_to_zero = true,
                ("default", _) => return Err(directive.fault("takes only 0", "write `#default 0`")),
                ("positions", _) => directive.set_positions(signature)?,
                ("outputs", names) => {
                    let count = signature.result_type.components().len();
                    if names.len() != 1 && names.len() != count {
                        let hint = format!("the result has {}", counted(count, "component"));
                        return Err(directive.fault("has the wrong number of names", &hint));
                    }
                    signature.outputs = Outputs::Named(directive.distinct_names()?);
                }
                _ => {}
            }
        }
        Ok(())
    }
}

impl<'a> Directive<'a> {
    /// The words of a comment that starts with `#`.
    pub fn of(line: &'a str, span: Span) -> Option<Self> {
        let code = line.split_once(" //").map_or(line, |(code, _)| code);
        let mut words = code.split_whitespace();
        let word = words.next()?.strip_prefix('#')?;
        Some(Directive { word, arguments: words.collect(), span })
    }

    pub fn misspelling_of(&self, known: &str) -> Diagnostic {
        let hint = format!("did you mean `#{known}`? A comment needs a space after `#`");
        self.fault("is not a directive", &hint)
    }

    pub fn fault(&self, problem: &str, hint: &str) -> Diagnostic {
        let title = format!("`#{}` {problem}", shortened(self.word, 40));
        Diagnostic::error(title, self.span, "").with_hint(hint)
    }

    fn distinct_names(&self) -> Read<Vec<String>> {
        let mut seen = FxHashSet::default();
        match self.arguments.iter().find(|name| !seen.insert(**name)) {
            Some(name) => {
                Err(self.fault(&format!("names `{}` twice", shortened(name, 40)), "rename one"))
            }
            None => Ok(self.arguments.iter().map(|&name| name.into()).collect()),
        }
    }

    fn set_positions(&self, signature: &mut Signature) -> Read<()> {
        let (mut positions, mut taken) = (FxHashMap::default(), FxHashSet::default());
        let known: FxHashSet<&str> = signature.inputs.iter().map(|input| &*input.name).collect();
        for argument in &self.arguments {
            let pair = argument.rsplit_once('=').and_then(|(name, position)| {
                Some((name, position.parse::<usize>().ok()?.checked_sub(1)?))
            });
            let is_new = pair.is_some_and(|(name, position)| {
                known.contains(name)
                    && taken.insert(position)
                    && positions.insert(name, position).is_none()
            });
            if !is_new {
                let hint = "give inputs distinct positions from 1, as in `#positions x=1 y=2`";
                return Err(self.fault(&format!("cannot use `{}`", shortened(argument, 40)), hint));
            }
        }
        for input in &mut signature.inputs {
            input.position = positions.get(&*input.name).copied();
        }
        Ok(())
    }
}
