//! Variables that procedures share.

//: Cell
/// A variable that can be set through a shared reference.
#[allow(dead_code)] // A program may never read its variables, or never get to make one.
pub struct Cell<T>(std::cell::RefCell<T>);

impl<T> Cell<T> {
    #[inline]
    #[allow(dead_code)]
    pub fn new(value: T) -> Self {
        Cell(value.into())
    }
}

//: get
impl<T: Clone> Cell<T> {
    #[inline]
    pub fn get(&self) -> T {
        self.0.borrow().clone()
    }
}

//: set
impl<T> Cell<T> {
    #[inline]
    pub fn set(&self, value: T) {
        self.0.replace(value);
    }
}
