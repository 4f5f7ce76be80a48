//! One line of a program's header, such as `// run: 2 3 => value = 9`.

use std::fmt::Display;

use crate::command::Finished;

#[derive(PartialEq)]
pub struct Expectation {
    pub kind: Kind,
    /// The words before `=>`.
    pub arguments: Vec<String>,
    /// What follows `=>`, or all of a line that has none.
    pub expected: String,
    line: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Run,
    Big,
    Fast,
    Exit,
    Says,
    Overflow,
    Steps,
    Analyze,
    Error,
}

/// The options that are not followed by a value.
const FLAGS: [&str; 5] = ["--deny-warnings", "--signed", "--strict", "--json", "--pure"];

impl Expectation {
    pub fn read(line: &str) -> Option<Expectation> {
        let line = line.trim();
        let comment = ["//", ";", "#"].iter().find_map(|marker| line.strip_prefix(marker))?.trim();
        let (kind, rest) = comment.split_once(':')?;
        let kind = match kind {
            "run" => Kind::Run,
            "big" => Kind::Big,
            "fast" => Kind::Fast,
            "exit" => Kind::Exit,
            "says" => Kind::Says,
            "overflow" => Kind::Overflow,
            "steps" => Kind::Steps,
            "analyze" => Kind::Analyze,
            "error" => Kind::Error,
            _ => return None,
        };
        let (arguments, expected) = rest.split_once("=>").unwrap_or(("", rest));
        Some(Expectation {
            kind,
            arguments: arguments.split_whitespace().map(str::to_owned).collect(),
            expected: expected.trim().to_owned(),
            line: comment.to_owned(),
        })
    }

    /// The arguments for `--emit`, and those for the program that it makes.
    pub fn options_and_inputs(&self) -> (Vec<String>, Vec<String>) {
        let (mut options, mut inputs) = (Vec::new(), Vec::new());
        let mut words = self.arguments.iter().cloned();
        while let Some(word) = words.next() {
            if !word.starts_with("--") || word == "--json" {
                inputs.push(word);
            } else {
                let has_value = !FLAGS.contains(&word.as_str()) && !word.contains('=');
                options.push(word);
                options.extend(words.by_ref().take(has_value.into()));
            }
        }
        (options, inputs)
    }

    /// Whether the targets run it. Compiled code counts no steps.
    pub fn is_compiled(&self) -> bool {
        let stops_early = self.arguments.iter().any(|word| word == "--deny-warnings");
        matches!(self.kind, Kind::Run | Kind::Big | Kind::Exit)
            && !self.limits_steps()
            && !stops_early
    }

    pub fn limits_steps(&self) -> bool {
        self.arguments.iter().any(|word| word.starts_with("--max-steps"))
    }

    /// For the kinds of line that are about a run.
    pub fn holds(&self, finished: &Finished) -> bool {
        if self.kind == Kind::Exit {
            let has_message = !finished.errors.is_empty() && !finished.errors.contains("panicked");
            return has_message && finished.code == Some(self.expected.parse().unwrap());
        }
        if self.kind == Kind::Says {
            // A message may quote this very line.
            let mut lines = finished.errors.lines().filter(|line| !line.contains("says:"));
            return lines.any(|line| line.contains(&self.expected));
        }
        finished.code == Some(0) && self.is_output(&finished.output)
    }

    /// Whether this is all that a run should print.
    pub fn is_output(&self, output: &str) -> bool {
        matches(&self.expected.replace("; ", "\n"), output.trim())
    }

    /// Whether a run that has stopped early printed only lines that it should.
    pub fn starts_like(&self, finished: &Finished) -> bool {
        let mut expected = self.expected.split("; ");
        self.kind == Kind::Exit
            || finished
                .output
                .lines()
                .all(|line| expected.next().is_some_and(|it| matches(it, line)))
    }

    /// What to tell the reader when this line does not hold.
    pub fn fault(&self, how: &str, got: impl Display) -> String {
        format!("{:.300}\n  {how} gave {got}", self.line)
    }
}

/// `...` in the pattern stands for any digits.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("...") else { return pattern == text };
    text.strip_prefix(start).is_some_and(|text| {
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        (0..=digits).rev().any(|skipped| matches(rest, &text[skipped..]))
    })
}

#[track_caller]
pub fn assert_no_faults(faults: impl IntoIterator<Item = String>) {
    let faults: Vec<String> = faults.into_iter().collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
