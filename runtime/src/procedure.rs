//! Procedures as values.

use std::rc::Rc;

//: Procedure needs std::rc::Rc
/// A closure that can be cloned cheaply and called like a function.
pub struct Procedure<F: ?Sized + 'static>(Option<Rc<F>>);

impl<F: ?Sized> Procedure<F> {
    /// The procedure that calls this closure.
    #[inline]
    pub fn from_rc(closure: Rc<F>) -> Self {
        Procedure(Some(closure))
    }
}

//: shared
impl<T: Clone> Procedure<dyn Fn() -> T> {
    /// The first call computes the result, and later calls reuse it.
    pub fn shared(compute: impl FnOnce() -> T + 'static) -> Self {
        let result = std::cell::LazyCell::new(compute);
        Self::from_rc(Rc::new(move || T::clone(&result)))
    }
}

//: Procedure
impl<F: ?Sized> Clone for Procedure<F> {
    #[inline]
    fn clone(&self) -> Self {
        Procedure(self.0.clone())
    }
}

impl<F: ?Sized> std::ops::Deref for Procedure<F> {
    type Target = F;

    #[inline]
    fn deref(&self) -> &F {
        self.0.as_deref().expect("only `drop` takes the closure")
    }
}

impl<F: ?Sized> Drop for Procedure<F> {
    #[inline]
    fn drop(&mut self) {
        if let Some(closure) = self.0.take_if(|closure| Rc::strong_count(closure) == 1) {
            release(closure);
        }
    }
}

thread_local! {
    static RELEASE_DEPTH: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
    static POSTPONED: std::cell::RefCell<Vec<Box<dyn std::any::Any>>> = Default::default();
}

/// Frees a chain of closures a few links at a time, so that a long one cannot overflow the stack.
fn release<F: ?Sized + 'static>(closure: Rc<F>) {
    let depth = RELEASE_DEPTH.get();
    if depth == 32 {
        // This fails only while the thread ends, and then the closure is freed here.
        let _ = POSTPONED.try_with(|postponed| postponed.borrow_mut().push(Box::new(closure)));
        return;
    }
    RELEASE_DEPTH.set(depth + 1);
    drop(closure);
    if depth == 0 {
        while let Ok(Some(next)) = POSTPONED.try_with(|postponed| postponed.borrow_mut().pop()) {
            drop(next);
        }
    }
    RELEASE_DEPTH.set(depth);
}

//: constructor
macro_rules! constructor {
    ($($Parameter:ident)*) => {
        impl<$($Parameter,)* Results> Procedure<dyn Fn($($Parameter),*) -> Results> {
            /// The procedure that calls this closure.
            #[inline]
            pub fn new(closure: impl Fn($($Parameter),*) -> Results + 'static) -> Self {
                Self::from_rc(Rc::new(closure))
            }
        }
    };
}

//: arity_0 needs constructor
constructor!();
//: arity_1 needs constructor
constructor!(A);
//: arity_2 needs constructor
constructor!(A B);
//: arity_3 needs constructor
constructor!(A B C);
//: arity_4 needs constructor
constructor!(A B C D);
//: arity_5 needs constructor
constructor!(A B C D E);
//: arity_6 needs constructor
constructor!(A B C D E F);
//: arity_7 needs constructor
constructor!(A B C D E F G);
//: arity_8 needs constructor
constructor!(A B C D E F G H);
