//! Diagnostics drawn around the source lines that they point at, in colour if asked.

use std::ops::Range;

use codespan_reporting::diagnostic::{self as report, Label, LabelStyle, Severity};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::{self, termcolor::Buffer};

use super::message::Diagnostic;
use super::plain::{
    CONTEXT, LONGEST_LINE, LONGEST_MESSAGE, MOST_DIAGNOSTICS, printable, remainder,
};
use crate::source::shortened;
use crate::source::{Place, Source};

pub fn render(source: &Source, diagnostics: &[Diagnostic], is_colored: bool) -> String {
    let mut buffer = if is_colored { Buffer::ansi() } else { Buffer::no_color() };
    for diagnostic in diagnostics.iter().take(MOST_DIAGNOSTICS) {
        let diagnostic = diagnostic.clone().placed(source);
        let places: Vec<Place<'_>> = diagnostic.spans().map(|span| source.place(span)).collect();
        // A file goes by the position of its first label.
        let file_of =
            |place: &Place<'_>| places.iter().take_while(|it| it.start != place.start).count();
        let excerpts = Excerpts(places.iter().map(|place| Excerpt::new(place, &places)).collect());
        let labels = diagnostic.labels.iter().enumerate().map(|(position, (_, text))| {
            let style = if position == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
            let (place, excerpt) = (&places[position], &excerpts.0[position]);
            Label::new(style, file_of(place), excerpt.locate(place.range.clone()))
                .with_message(shortened(text, LONGEST_MESSAGE))
        });
        let hints = diagnostic
            .hint
            .iter()
            .map(|hint| format!("hint: {}", shortened(hint, LONGEST_MESSAGE)));
        let severity = if diagnostic.is_warning { Severity::Warning } else { Severity::Error };
        let report = report::Diagnostic::new(severity)
            .with_message(shortened(&diagnostic.title, LONGEST_MESSAGE))
            .with_labels(labels.collect())
            .with_notes(hints.collect());
        term::emit_to_write_style(&mut buffer, &term::Config::default(), &excerpts, &report)
            .expect("labels lie within the excerpt, and a buffer takes any text");
    }
    String::from_utf8_lossy(buffer.as_slice()).into_owned() + &remainder(diagnostics)
}

/// For each label of a diagnostic, that of its file.
struct Excerpts<'a>(Vec<Excerpt<'a>>);

/// The lines of a file near one diagnostic's labels, made safe to print: control characters are
/// replaced, and long lines are cut. Line and column numbers stay those of the source.
struct Excerpt<'a> {
    source: &'a Source,
    text: String,
    /// For each character shown, its offset in `text` and in the source.
    offsets: Vec<(usize, usize)>,
    /// For each line shown, its index in the source and its offset in `text`.
    lines: Vec<(usize, usize)>,
}

impl<'a> Excerpt<'a> {
    fn new(place: &Place<'a>, all: &[Place<'_>]) -> Self {
        let (source, whole) = (place.file, place.file.text());
        let in_file = all.iter().filter(|other| other.start == place.start);
        let ends = in_file.flat_map(|place| [place.range.start, place.range.end]);
        let mut marks: Vec<usize> = ends.collect();
        marks.sort_unstable();
        let marked_lines: Vec<usize> =
            marks.iter().map(|&mark| whole[..mark].matches('\n').count()).collect();
        let context_lines = term::Config::default().start_context_lines + 1;

        let mut excerpt =
            Excerpt { source, text: String::new(), offsets: Vec::new(), lines: Vec::new() };
        let mut start = 0;
        for (index, line) in whole.split('\n').enumerate() {
            if marked_lines.iter().any(|marked| marked.abs_diff(index) <= context_lines) {
                excerpt.lines.push((index, excerpt.text.len()));
                excerpt.push_line(line, start, &marks);
            }
            start += line.len() + 1;
        }
        excerpt
    }

    fn push_line(&mut self, line: &str, start: usize, marks: &[usize]) {
        let mut is_cutting = false;
        for (offset, character) in line.char_indices() {
            let offset = start + offset;
            let is_shown = line.len() <= LONGEST_LINE
                || marks.iter().any(|mark| mark.abs_diff(offset) <= CONTEXT);
            if is_shown {
                self.push(printable(character), offset);
            } else if !is_cutting {
                self.push('…', offset);
            }
            is_cutting = !is_shown;
        }
        self.push('\n', start + line.len());
    }

    fn push(&mut self, character: char, source_offset: usize) {
        self.offsets.push((self.text.len(), source_offset));
        self.text.push(character);
    }

    fn locate(&self, range: Range<usize>) -> Range<usize> {
        let shown = |offset| self.offsets[self.offsets.partition_point(|pair| pair.1 < offset)].0;
        shown(range.start)..shown(range.end)
    }
}

impl<'a> Files<'a> for Excerpts<'a> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: usize) -> Result<&'a str, files::Error> {
        Ok(self.0[file].source.name())
    }

    fn source(&'a self, file: usize) -> Result<&'a str, files::Error> {
        Ok(&self.0[file].text)
    }

    fn line_index(&self, file: usize, offset: usize) -> Result<usize, files::Error> {
        let lines = &self.0[file].lines;
        Ok(lines[lines.partition_point(|line| line.1 <= offset) - 1].0)
    }

    /// A line that was left out is empty.
    fn line_range(&self, file: usize, index: usize) -> Result<Range<usize>, files::Error> {
        let Excerpt { lines, text, .. } = &self.0[file];
        let start = |index| {
            let line = lines.get(lines.partition_point(|line| line.0 < index));
            line.map_or(text.len(), |line| line.1)
        };
        Ok(start(index)..start(index + 1))
    }

    fn column_number(&self, file: usize, _: usize, offset: usize) -> Result<usize, files::Error> {
        let Excerpt { source, offsets, .. } = &self.0[file];
        let source_offset = offsets[offsets.partition_point(|pair| pair.0 < offset)].1;
        let line = source.text()[..source_offset].rsplit('\n').next().unwrap_or_default();
        Ok(line.chars().count() + 1)
    }
}
