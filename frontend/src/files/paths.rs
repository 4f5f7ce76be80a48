//! The paths at which a named file may be.

use std::path::{Component, Path, PathBuf};

use loopc_syntax::Language;

/// The languages whose files can name each other.
pub(super) const FAMILY: [Language; 4] =
    [Language::Loop, Language::While, Language::Imp, Language::Goto];

/// `name`, as seen from the folder of the file `from`.
pub(super) fn beside(from: &str, name: &str) -> PathBuf {
    let path = Path::new(from).parent().unwrap_or(Path::new("")).join(name);
    path.components().filter(|component| *component != Component::CurDir).collect()
}

/// The path with each extension of the family, this language's first. The library cannot list a
/// folder, so it asks for every letter case, the usual ones first.
pub(super) fn with_extensions(path: &Path, own: Language) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for language in [own].into_iter().chain(FAMILY.into_iter().filter(|other| *other != own)) {
        let all_capitals = (1_u32 << language.name().len()) - 1;
        for capitals in [0, all_capitals].into_iter().chain(1..all_capitals) {
            let letters = language.name().char_indices().map(|(position, letter)| {
                if capitals >> position & 1 == 1 { letter.to_ascii_uppercase() } else { letter }
            });
            paths.push(path.with_added_extension(letters.collect::<String>()));
        }
    }
    paths
}

/// Without the steps that `..` takes back. Through a link, that may be another file.
pub(super) fn shortest(path: &str) -> PathBuf {
    let mut shortest = PathBuf::new();
    for component in Path::new(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if shortest.file_name().is_some() => _ = shortest.pop(),
            _ => shortest.push(component),
        }
    }
    shortest
}
