//! A tree that may outlive the stack on which it was built.

use std::mem::ManuallyDrop;
use std::ops::Deref;

use crate::{OutOfMemory, with_stack};

/// Dropping a tree recurses over it, so this takes stack first.
pub struct Deep<T> {
    /// `None` only while it is dropped.
    tree: Option<T>,
    levels: usize,
}

impl<T> Deep<T> {
    pub fn new(tree: T, levels: usize) -> Self {
        Deep { tree: Some(tree), levels }
    }
}

impl<T> Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.tree.as_ref().expect("it has not been dropped")
    }
}

impl<T> Drop for Deep<T> {
    fn drop(&mut self) {
        // If there is no stack to be had, a leak is better than a crash.
        let tree = ManuallyDrop::new(self.tree.take());
        let _ = with_stack(self.levels, || {
            drop(ManuallyDrop::into_inner(tree));
            Ok::<(), OutOfMemory>(())
        });
    }
}
