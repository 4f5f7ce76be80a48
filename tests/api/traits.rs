//! What callers may rely on of each type. A break here is an error at compile time.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use loopc::*;

const fn is_shareable<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}

const fn is_plain<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}

const _: () = {
    is_shareable::<Program>();
    is_plain::<(Source, Error, Diagnostic, Results, Limit)>();
    is_plain::<(Options, RunOptions, EmitOptions, TraceOptions, Cancellation)>();
    is_plain::<(Step<'_>, Summary, Analysis, Loop)>();
};
