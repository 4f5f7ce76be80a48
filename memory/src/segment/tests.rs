//! What both kinds of segment promise.

#[allow(clippy::duplicate_mod, reason = "on some platforms it is `platform` too")]
#[path = "portable.rs"]
mod portable;

use std::backtrace::Backtrace;
use std::hint::black_box;
use std::panic::{catch_unwind, resume_unwind};
use std::thread;

use super::platform;

const SEGMENT_BYTES: usize = 1 << 20;

fn on_thread(bytes: usize, work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(bytes).spawn(work).unwrap().join().unwrap();
}

macro_rules! promises {
    ($module:ident: $platform:ident) => {
        mod $module {
            use super::*;
            use crate::OutOfMemory;
            use $platform::{has_stack, measure_own_stack, release_spare, run};

            /// Each level keeps a kibibyte, and checks it on the way back.
            fn descend(levels: usize) -> usize {
                let mut depth = 0;
                if !has_stack(32 << 10) {
                    run(SEGMENT_BYTES, &mut || depth = descend(levels)).unwrap();
                } else if levels > 0 {
                    let kept = [levels; 128];
                    black_box(&kept);
                    depth = descend(levels - 1) + 1;
                    assert_eq!(*black_box(&kept), [levels; 128]);
                }
                depth
            }

            #[test]
            fn a_recursion_goes_through_many_segments() {
                on_thread(64 << 10, || {
                    assert_eq!(descend(20_000), 20_000);
                    release_spare();
                    assert_eq!(descend(20_000), 20_000);
                });
            }

            #[test]
            fn what_is_left_is_that_of_the_stack_in_use() {
                on_thread(256 << 10, || {
                    let is_own = || has_stack(64 << 10) && !has_stack(2 * SEGMENT_BYTES);
                    let is_segment = || has_stack(15 << 20) && !has_stack(17 << 20);
                    let measure_on_segment = &mut || {
                        measure_own_stack();
                        assert!(is_segment());
                    };
                    run(16 << 20, measure_on_segment).unwrap();
                    measure_own_stack();
                    assert!(is_own());
                    run(16 << 20, measure_on_segment).unwrap();
                    assert!(is_own());
                });
            }

            #[test]
            fn a_panic_reaches_the_caller_on_its_own_stack() {
                on_thread(256 << 10, || {
                    measure_own_stack();
                    let inner = || run(32 << 20, &mut || resume_unwind(Box::new(7_u8))).unwrap();
                    let panic = catch_unwind(|| run(32 << 20, &mut || inner())).unwrap_err();
                    assert_eq!(panic.downcast_ref(), Some(&7_u8));
                    assert!(has_stack(64 << 10) && !has_stack(16 << 20));
                });
            }

            #[test]
            fn a_refusal_is_an_error() {
                for bytes in [usize::MAX / 2, usize::MAX] {
                    assert_eq!(run(bytes, &mut || unreachable!()), Err(OutOfMemory));
                }
            }

            #[test]
            fn a_backtrace_goes_on_past_the_segment() {
                let mut text = String::new();
                run(SEGMENT_BYTES, &mut || text = Backtrace::force_capture().to_string()).unwrap();
                assert!(text.contains("test::run_test"), "{text}");
            }
        }
    };
}

promises!(this_platform: platform);
promises!(by_stacker: portable);
