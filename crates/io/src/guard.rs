//! Turns the panic of a library on a damaged file into an error.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// `None` if `read` panicked.
pub fn guarded<T>(read: impl FnOnce() -> T) -> Option<T> {
    // The hook belongs to the whole process, so it is set once, and passes on every panic that is not ours to catch.
    static QUIETEN: Once = Once::new();
    QUIETEN.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            // polars has threads of its own, whose panics reach the guarded caller.
            let in_polars = std::thread::current()
                .name()
                .is_some_and(|name| name.starts_with("polars"));
            if !GUARDED.get() && !in_polars {
                report(info);
            }
        }));
    });
    let outer = GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(read));
    GUARDED.set(outer);
    outcome.ok()
}
