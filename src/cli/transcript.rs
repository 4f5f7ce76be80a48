//! What `loopc verify` remembers of an engine's output, however long that is.

use std::hash::{DefaultHasher, Hash, Hasher};

use loopc_syntax::shortened;

const SHOWN_CHARACTERS: usize = 100;

#[derive(Clone, Default)]
pub(super) struct Transcript {
    /// The first lines, on one. It is longer than what is shown if there are more.
    start: String,
    lines: u64,
    digest: DefaultHasher,
}

impl Transcript {
    pub fn add(&mut self, line: &str) {
        if self.start.len() <= 4 * SHOWN_CHARACTERS {
            self.start.extend([if self.lines == 0 { "" } else { "; " }, line]);
        }
        self.lines += 1;
        line.hash(&mut self.digest);
    }

    pub fn summary(&self) -> String {
        shortened(&self.start, SHOWN_CHARACTERS).into_owned()
    }
}

impl PartialEq for Transcript {
    fn eq(&self, other: &Transcript) -> bool {
        self.lines == other.lines && self.digest.finish() == other.digest.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::Transcript;

    #[test]
    fn a_difference_counts_after_what_is_shown() {
        let ending_in = |last: &[&str]| {
            let mut transcript = Transcript::default();
            ["7"; 1000].iter().chain(last).for_each(|line| transcript.add(line));
            transcript
        };
        assert!(ending_in(&["1", "2"]) == ending_in(&["1", "2"]));
        for other in [&["2", "1"][..], &["12", ""], &["1 2"], &["1", "2", ""]] {
            assert!(ending_in(&["1", "2"]) != ending_in(other), "{other:?}");
        }
    }
}
