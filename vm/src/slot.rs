//! What a register holds.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use dashu_int::IBig;

#[derive(Clone)]
pub enum Slot {
    Small(i64),
    /// Never a number that fits in `Small`.
    Big(Rc<IBig>),
    Closure(Rc<RefCell<Closure>>),
    Cell(Rc<RefCell<Slot>>),
}

pub enum Closure {
    Code {
        function: u32,
        captured: Box<[Slot]>,
    },
    /// A shared function after its first call. It has let go of what it captured.
    Evaluated(Slot),
}

impl Slot {
    pub const ZERO: Slot = Slot::Small(0);

    pub fn closure(function: u32, captured: Box<[Slot]>) -> Slot {
        Slot::Closure(Rc::new(RefCell::new(Closure::Code { function, captured })))
    }

    pub fn number(&self) -> Cow<'_, IBig> {
        match self {
            Slot::Small(small) => Cow::Owned(IBig::from(*small)),
            Slot::Big(big) => Cow::Borrowed(big),
            _ => unreachable!("the program is well typed"),
        }
    }

    pub fn as_closure(&self) -> &Rc<RefCell<Closure>> {
        match self {
            Slot::Closure(closure) => closure,
            _ => unreachable!("the program is well typed"),
        }
    }

    pub fn as_cell(&self) -> &RefCell<Slot> {
        match self {
            Slot::Cell(cell) => cell,
            _ => unreachable!("the program is well typed"),
        }
    }

    /// An assignment that keeps the code for dropping an object out of the inner loop.
    #[inline(always)]
    pub fn set_small(&mut self, number: i64) {
        match self {
            Slot::Small(small) => *small = number,
            _ => self.replace_object(number),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, value: Slot) {
        match self {
            Slot::Small(_) => std::mem::forget(std::mem::replace(self, value)),
            _ => *self = value,
        }
    }

    #[cold]
    #[inline(never)]
    fn replace_object(&mut self, number: i64) {
        *self = Slot::Small(number);
    }
}

impl From<IBig> for Slot {
    fn from(number: IBig) -> Slot {
        i64::try_from(&number).map_or_else(|_| Slot::Big(Rc::new(number)), Slot::Small)
    }
}

impl Closure {
    /// Lets go of the closures inside this one, and keeps in `orphans` those that nothing else holds.
    fn release(&mut self, orphans: &mut Vec<Closure>) {
        let slots = match self {
            Closure::Code { captured, .. } => &mut captured[..],
            Closure::Evaluated(result) => std::slice::from_mut(result),
        };
        for slot in slots.iter_mut().filter(|slot| matches!(slot, Slot::Closure(_))) {
            if let Slot::Closure(inner) = std::mem::replace(slot, Slot::ZERO) {
                orphans.extend(Rc::into_inner(inner).map(RefCell::into_inner));
            }
        }
    }
}

/// A chain of closures can be far longer than the host's stack is deep.
impl Drop for Closure {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.release(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            orphan.release(&mut orphans);
        }
    }
}
