//! How an executable reports a limit.

use crate::exit::exit;
use crate::output::finish;

//: executable stop
/// Ends a run that has met a limit.
#[cold]
pub fn stop(message: &str) -> ! {
    //: executable stop printing
    finish(&[]);
    //: executable stop
    exit(3, message)
}
