//! `include_loopw!`: a program in a file, in any language.

use std::collections::BTreeMap;
use std::path::{self, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{env, fs, io};

use loopc_frontend::{Error, Supplier};
use loopc_syntax::Source;
use proc_macro::{Literal, Span, TokenStream, TokenTree};

use crate::arguments::{Arguments, Mistake};
use crate::compile::compile;
use crate::expansion::Expansion;
use crate::tokens::{self, code};

pub fn expand(home: &TokenTree, tokens: TokenStream) -> TokenStream {
    Arguments::parse(tokens)
        .and_then(|arguments| include(home, arguments))
        .unwrap_or_else(|Mistake { message, span }| tokens::error(&message, (span, span)))
}

fn include(home: &TokenTree, arguments: Arguments) -> Result<TokenStream, Mistake> {
    let Arguments { path, path_span, mut reading } = arguments;
    let at_path = |message| Mistake { message, span: path_span };
    let files = Arc::new(Files { folder: folder_of(path_span), read: Mutex::default() });
    let file = files.folder.join(&path);
    let source = (files.read(Path::new(&path)))
        .map_err(|error| at_path(format!("cannot read {}: {error}", file.display())))?;
    let stem = file.file_stem().unwrap_or_default().to_string_lossy().replace(['-', ' ', '.'], "_");
    let supplied = Arc::clone(&files);
    reading.files = Some(Supplier::new(move |path| supplied.read(path)));
    let embedding = compile(&source, &reading).map_err(|error| at_path(message(&error)))?;
    let items = Expansion::of(&embedding, home, &stem).into_items();
    Ok([code(&files.watch()), items].into_iter().collect())
}

/// The files of one program.
struct Files {
    /// Where their paths start from.
    folder: PathBuf,
    /// The name that each was first read by, and its absolute path, by its canonical one.
    read: Mutex<BTreeMap<PathBuf, (String, PathBuf)>>,
}

impl Files {
    fn read(&self, path: &Path) -> io::Result<Source> {
        let file = self.folder.join(path);
        let metadata = fs::metadata(&file)?;
        if !metadata.is_file() && !metadata.is_dir() {
            return Err(io::Error::other("it is no plain file"));
        }
        let (bytes, name) = (fs::read(&file)?, path.to_string_lossy().into_owned());
        let mut read = self.read.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = read.entry(fs::canonicalize(&file)?).or_insert((name, path::absolute(&file)?));
        Ok(Source::from_bytes(&entry.0, &bytes))
    }

    /// Cargo rebuilds for the files that rustc itself has read.
    fn watch(&self) -> String {
        let read = self.read.lock().unwrap_or_else(PoisonError::into_inner);
        let constant = |(_, absolute): &(String, PathBuf)| {
            let path = Literal::string(&absolute.to_string_lossy());
            format!("const _: &[::core::primitive::u8] = ::core::include_bytes!({path});")
        };
        read.values().map(constant).collect()
    }
}

/// That of the file where the path is written. An editor may not tell, and then `src` is a guess.
fn folder_of(path: Span) -> PathBuf {
    path.local_file().as_deref().and_then(Path::parent).map(Path::to_owned).unwrap_or_else(|| {
        PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("src")
    })
}

/// Without the word that rustc puts in front of it.
fn message(error: &Error) -> String {
    match error.render_plain().strip_prefix("error: ") {
        Some(located) => located.trim_end().to_owned(),
        None => error.message().to_owned(),
    }
}
