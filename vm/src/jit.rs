//! The settings for compiling hot code.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Only tests need any but the default. Clones share their count.
#[derive(Clone, Debug)]
pub struct Jit {
    /// Code is compiled once the interpreter has arrived at it so often.
    pub threshold: u32,
    /// A run acts as if the system refused executable memory after so many fragments.
    pub granted_fragments: usize,
    compiled: Arc<AtomicUsize>,
}

impl Default for Jit {
    fn default() -> Self {
        // Compiling an instruction takes about as long as interpreting it so many times.
        Jit::with_threshold(4000)
    }
}

impl Jit {
    pub fn with_threshold(threshold: u32) -> Jit {
        Jit { threshold, granted_fragments: usize::MAX, compiled: Arc::default() }
    }

    /// Whether this build can compile for this host.
    pub fn is_available() -> bool {
        // AArch64 needs its instruction cache flushed, which Linux does for a new executable page.
        let is_known =
            cfg!(target_arch = "x86_64") || cfg!(all(target_arch = "aarch64", target_os = "linux"));
        cfg!(feature = "jit") && cfg!(target_pointer_width = "64") && is_known
    }

    /// How many fragments the runs with these settings have compiled.
    pub fn compiled_fragments(&self) -> usize {
        self.compiled.load(Ordering::Relaxed)
    }

    pub(crate) fn count_fragment(&self) {
        self.compiled.fetch_add(1, Ordering::Relaxed);
    }
}
