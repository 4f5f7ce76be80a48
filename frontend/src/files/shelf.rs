//! The files that have been read, each of them once.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use loopc_memory::FxHashMap;
use loopc_syntax::macros::Expanded;
use loopc_syntax::{Diagnostic, Language, MAX_SOURCE_BYTES, Source, Span, listed, shortened};

use super::paths::{self, FAMILY};
use crate::supplier::Supplier;

const MOST_FILES: usize = 1000;
const LONGEST_CHAIN: usize = 100;
/// A program with so many unknown names has errors enough, and the search for more is slow.
const MOST_MISSES: usize = 100_000;

pub(super) struct File {
    pub written: Source,
    pub span: Span,
    pub language: Language,
    /// The file that first named this one.
    pub parent: Option<usize>,
    /// `None` until its macros have been expanded.
    pub expanded: Option<Expanded>,
    /// Those that it includes, and has the macros of.
    pub includes: Vec<usize>,
    /// Whether the program has its commands.
    pub is_included: bool,
}

pub(super) struct Shelf {
    pub source: Source,
    /// The program's own is the first.
    pub files: Vec<File>,
    supplier: Option<Supplier>,
    /// What the supplier has said of each path.
    asked: FxHashMap<PathBuf, Option<usize>>,
}

impl Shelf {
    pub fn new(source: &Source, language: Language, supplier: Option<Supplier>) -> Shelf {
        let own = File::new(source.clone(), Span::new(0..source.text().len()), language, None);
        Shelf { source: source.clone(), files: vec![own], supplier, asked: FxHashMap::default() }
    }

    /// The file whose text, or whose expansion, a place is in.
    pub fn file_at(&self, place: Span) -> usize {
        let start = self.source.start_of_part(place.range().start);
        let has = |file: &File| {
            let texts = [Some(file.span), file.expanded.as_ref().map(|expanded| expanded.text)];
            texts.into_iter().flatten().any(|text| text.range().start == start)
        };
        self.files.iter().position(has).unwrap_or(0)
    }

    /// The file that an include names.
    pub fn named(&mut self, name: &str, place: Span) -> Result<usize, Diagnostic> {
        let from = self.file_at(place);
        let path = paths::beside(self.files[from].written.name(), name);
        let has_extensions =
            Path::new(name).file_name().is_some() && Language::of_path(name).is_none();
        let mut candidates = Vec::new();
        if has_extensions {
            candidates = paths::with_extensions(&path, self.files[from].language);
        }
        let position = if path.extension().is_some() { 0 } else { candidates.len() };
        candidates.insert(position, path.clone());
        self.first_of(candidates, from, place)?.ok_or_else(|| {
            let path = path.to_string_lossy();
            let hint = match &self.supplier {
                None => {
                    "the caller of the library supplies other files, with `Options::files`".into()
                }
                Some(_) if has_extensions && Path::new(name).extension().is_none() => {
                    let extensions = listed(FAMILY.map(|it| format!(".{it}")), "or");
                    format!("no file is called `{path}`, alone or with {extensions}")
                }
                Some(_) => {
                    format!("a path starts from the folder of this file; `{path}` is no file")
                }
            };
            let title = format!("cannot find `{}`", shortened(name, 80));
            Diagnostic::error(title, place, "").with_hint(hint)
        })
    }

    /// The file that has a function's name.
    pub fn of_function(&mut self, name: &str, place: Span) -> Result<Option<usize>, Diagnostic> {
        if self.asked.len() > MOST_MISSES {
            return Ok(None);
        }
        let from = self.file_at(place);
        let path = paths::beside(self.files[from].written.name(), name);
        self.first_of(paths::with_extensions(&path, self.files[from].language), from, place)
    }

    fn first_of(
        &mut self,
        candidates: Vec<PathBuf>,
        from: usize,
        place: Span,
    ) -> Result<Option<usize>, Diagnostic> {
        for path in candidates {
            let found = match self.asked.get(&path) {
                Some(&known) => known,
                None => self.read(&path, from, place)?,
            };
            self.asked.insert(path, found);
            if let Some(file) = found {
                return self.refuse_cycle(file, from, place).map(|()| found);
            }
        }
        Ok(None)
    }

    fn read(&mut self, path: &Path, from: usize, place: Span) -> Result<Option<usize>, Diagnostic> {
        let name = path.to_string_lossy();
        let error = |title: String| Err(Diagnostic::error(title, place, ""));
        if paths::beside("", self.source.name()) == path {
            return Ok(Some(0));
        }
        let written = match self.supplier.as_ref().map(|supplier| supplier.read(path)) {
            Some(Ok(written)) => written,
            Some(Err(reason)) if !is_absence(reason.kind()) => {
                return error(format!("cannot read {name}: {reason}"));
            }
            _ => return Ok(None),
        };
        let is_same = |file: &File| {
            file.written.name() == written.name()
                || file.written.text() == written.text()
                    && paths::shortest(file.written.name()) == paths::shortest(written.name())
        };
        if let Some(known) = self.files.iter().position(is_same) {
            return Ok(Some(known));
        }
        let language = Language::of_path(path).unwrap_or(self.files[from].language);
        if !FAMILY.contains(&language) {
            let family = listed(FAMILY.map(Language::title), "or");
            return error(format!("{name} is in {}, not in {family}", language.title()));
        } else if self.source.size() + written.text().len() >= MAX_SOURCE_BYTES {
            let limit = "the source size limit of 16 MiB";
            return error(format!("with {name}, the program is larger than {limit}"));
        } else if self.files.len() >= MOST_FILES {
            return error("the program has more files than the limit of 1,000".into());
        } else if self.chain(from).count() >= LONGEST_CHAIN {
            return error("files name each other deeper than the limit of 100 levels".into());
        }
        let span = self.source.add_file(written.clone());
        self.files.push(File::new(written, span, language, Some(from)));
        Ok(Some(self.files.len() - 1))
    }

    fn refuse_cycle(&self, file: usize, from: usize, place: Span) -> Result<(), Diagnostic> {
        let Some(length) = self.chain(from).position(|outer| outer == file) else { return Ok(()) };
        let name = |file: usize| self.files[file].written.file_name();
        let mut cycle: Vec<&str> = [file].into_iter().chain(self.chain(from)).map(name).collect();
        cycle.truncate(length + 2);
        cycle.reverse();
        let title = format!("{} needs itself", name(file));
        Err(Diagnostic::error(title, place, format!("this closes the cycle {}", cycle.join(" → ")))
            .with_hint("move what files share to one of its own; to recurse, define a function"))
    }

    /// A file, the one that named it, and so on.
    fn chain(&self, file: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(file), |&file| self.files[file].parent)
    }
}

impl File {
    fn new(written: Source, span: Span, language: Language, parent: Option<usize>) -> File {
        let (expanded, includes) = (None, Vec::new());
        File { written, span, language, parent, expanded, includes, is_included: false }
    }
}

fn is_absence(kind: ErrorKind) -> bool {
    use ErrorKind::{InvalidFilename, IsADirectory, NotADirectory, NotFound};
    matches!(kind, NotFound | IsADirectory | NotADirectory | InvalidFilename)
}
