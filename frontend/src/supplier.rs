//! How the caller supplies the files that a program names. Nothing in the library opens one.

use std::panic::RefUnwindSafe;
use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use loopc_syntax::Source;

/// Gives the file at a path. Sources of one name are taken to be one file.
#[derive(Clone)]
pub struct Supplier(Arc<Read>);

type Read = dyn Fn(&Path) -> io::Result<Source> + Send + Sync + RefUnwindSafe;

impl Supplier {
    pub fn new(
        read: impl Fn(&Path) -> io::Result<Source> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Supplier {
        Supplier(Arc::new(read))
    }

    pub(crate) fn read(&self, path: &Path) -> io::Result<Source> {
        self.0(path)
    }
}

impl fmt::Debug for Supplier {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Supplier")
    }
}
