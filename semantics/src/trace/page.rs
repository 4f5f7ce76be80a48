//! A trace as one self-contained page.

use loopc_frontend::Error;
use loopc_syntax::{Place, Source, Span};
use loopc_systemt::Limit;
use serde_json::{Value, json};

use super::recorder::Entry;

const MOST_STEPS: u64 = 10_000;
const MOST_BYTES: usize = 12 << 20;

/// Collects entries until it is full, and then cancels the run.
pub struct Page<'a> {
    source: &'a Source,
    /// The program's files as they are written, one below the other.
    text: String,
    /// For each, its offset in the program and in `text`.
    starts: Vec<(usize, usize)>,
    /// Each is the JSON of one `Entry` of the page's script.
    entries: Vec<String>,
    bytes: usize,
    steps: u64,
    is_full: bool,
}

impl<'a> Page<'a> {
    pub fn new(source: &'a Source) -> Self {
        let (mut text, mut starts) = (String::new(), Vec::new());
        for (start, file) in source.files() {
            if start > 0 {
                let gap = if text.ends_with('\n') { "\n" } else { "\n\n" };
                text.extend([gap, "── ", file.name(), " ──\n"]);
            }
            starts.push((start, text.len()));
            text.push_str(file.text());
        }
        Page { source, text, starts, entries: Vec::new(), bytes: 0, steps: 0, is_full: false }
    }

    /// Where a span is in `text`.
    fn shown(&self, span: Span) -> [usize; 2] {
        let Place { range, start, .. } = self.source.place(span);
        let (_, offset) = self.starts[self.starts.partition_point(|file| file.0 < start)];
        [offset + range.start, offset + range.end]
    }

    /// What to say if the run was longer than the page.
    pub fn cut(&self) -> Option<String> {
        let steps = self.steps;
        self.is_full.then(|| {
            format!(
                "The run is longer: this page is capped, and shows only its first {steps} steps."
            )
        })
    }

    /// `ending` says how the run ended.
    pub fn html(&self, title: &str, ending: &str) -> String {
        let heading = json!({ "title": title, "source": self.text, "ending": ending });
        // `<` can only occur inside a JSON string, and without it no text can close the element.
        let data =
            format!("[{heading},[\n{}\n]]", self.entries.join(",\n")).replace('<', "\\u003c");
        format!(
            include_str!("page.html"),
            style = include_str!("page.css"),
            data = data,
            script = include_str!("page.js")
        )
    }

    pub fn add(&mut self, entry: &Entry) -> Result<(), Error> {
        if entry.number > MOST_STEPS || self.bytes > MOST_BYTES {
            self.is_full = true;
            return Err(Limit::Cancelled.into());
        }
        let Entry { number, step, change, .. } = entry;
        let store = step.store.iter().zip(&entry.is_changed);
        let store: Vec<Value> =
            store.map(|((name, value), is_changed)| json!([name, value, is_changed])).collect();
        let term = step
            .term
            .as_ref()
            .map(|term| [&term[..change.start], &term[change.clone()], &term[change.end..]]);
        let text = json!({
            "number": number,
            "rule": step.rule,
            "depth": step.depth,
            "span": step.span.map(|span| self.shown(span)),
            "focus": step.focus,
            "store": store,
            "term": term,
            "reduction": entry.reduction,
        })
        .to_string();
        (self.steps, self.bytes) = (*number, self.bytes + text.len());
        self.entries.push(text);
        Ok(())
    }
}
