//! Variables that procedures share.

use std::rc::Rc;

/// A variable. Its clones are the same variable.
#[derive(Clone)]
pub struct Cell<T>(Rc<std::cell::RefCell<T>>);

impl<T> Cell<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        Cell(Rc::new(value.into()))
    }
}

// Part: get
impl<T: Clone> Cell<T> {
    #[inline]
    pub fn get(&self) -> T {
        self.0.borrow().clone()
    }
}

// Part: set
impl<T> Cell<T> {
    #[inline]
    pub fn set(&self, value: T) {
        self.0.replace(value);
    }
}
