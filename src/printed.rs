//! Where the lines go that a program prints.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use dashu_int::IBig;
use loopc_memory::make_room;
use loopc_systemt::Limit;

/// A trace may be endless, and shows each line with its step. Its summary has so many bytes.
const MOST_KEPT_IN_A_TRACE: usize = 1 << 20;
const CUT: &str = "…\n";

/// It is given each line without its line break, and says whether to go on.
pub(crate) type Receiver = Arc<dyn Fn(&str) -> ControlFlow<()> + Send + Sync + RefUnwindSafe>;

/// The lines of one run.
pub(crate) struct Printed<'a> {
    /// Without one they are kept.
    receiver: Option<&'a Receiver>,
    /// In a trace: those that no step has shown yet.
    unshown: Option<&'a RefCell<Vec<String>>>,
    kept: RefCell<Vec<u8>>,
}

impl<'a> Printed<'a> {
    pub fn new(receiver: Option<&'a Receiver>, unshown: Option<&'a RefCell<Vec<String>>>) -> Self {
        Printed { receiver, unshown, kept: RefCell::default() }
    }

    pub fn add(&self, numbers: &[IBig]) -> Result<(), Limit> {
        let line = Vec::from_iter(numbers.iter().map(IBig::to_string)).join(" ");
        match self.receiver {
            Some(receiver) if receiver(&line).is_break() => return Err(Limit::Cancelled),
            Some(_) => {}
            None => self.keep(&line)?,
        }
        if let Some(unshown) = self.unshown {
            unshown.borrow_mut().push(line);
        }
        Ok(())
    }

    fn keep(&self, line: &str) -> Result<(), Limit> {
        let kept = &mut *self.kept.borrow_mut();
        if self.unshown.is_none() || kept.len() < MOST_KEPT_IN_A_TRACE {
            make_room(kept, line.len() + 1)?;
            kept.extend(line.bytes().chain([b'\n']));
        } else if !kept.ends_with(CUT.as_bytes()) {
            kept.extend(CUT.bytes());
        }
        Ok(())
    }

    /// Those that were kept, each with its line break.
    pub fn take(&self) -> String {
        String::from_utf8(self.kept.take()).expect("it is made of strings")
    }
}
