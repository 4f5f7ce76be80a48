//! Variables that procedures share.

use std::rc::Rc;

/// A variable. Its clones are the same variable.
#[derive(Clone)]
#[allow(dead_code)] // A program may never read its variables, or never get to make one.
pub struct Cell<T>(Rc<std::cell::RefCell<T>>);

impl<T> Cell<T> {
    #[inline]
    #[allow(dead_code)]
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
