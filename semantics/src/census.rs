//! Counts what a run keeps alive. By name, a recursion can grow without a pending call, as a chain
//! of arguments that each refer to the last, so a limit on calls alone would not stop it.

use std::rc::Rc;

use loopc_frontend::Error;
use loopc_memory::make_room;
use loopc_systemt::{Limit, MAX_CALL_DEPTH};

use crate::execution::FRAMES_AHEAD;

/// How many bindings or addresses a run may keep alive: about a gigabyte's worth.
const MOST_ALIVE: usize = 10_000_000;

/// Whatever is to be counted holds a clone.
#[derive(Clone, Default)]
pub(crate) struct Census(Rc<()>);

impl Census {
    /// A clone, unless there are too many.
    #[inline]
    pub fn member(&self) -> Result<Census, Error> {
        if Rc::strong_count(&self.0) > MOST_ALIVE {
            return Err(Error::limit(
                Limit::Memory,
                "the run holds more than the memory limit of 10,000,000 terms at once",
            ));
        }
        Ok(self.clone())
    }

    /// For an engine whose members count towards the depth limit, beside its pending calls.
    /// It also makes room for the next of those.
    pub fn check<Frame>(&self, pending: &mut Vec<Frame>) -> Result<(), Limit> {
        if Rc::strong_count(&self.0) + pending.len() > MAX_CALL_DEPTH {
            return Err(Limit::Depth);
        }
        Ok(make_room(pending, FRAMES_AHEAD)?)
    }
}
