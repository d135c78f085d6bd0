//! Catches the panic of a library on a damaged file, and keeps it off standard error.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// `None` if `read` panicked.
pub fn catch_panic<T>(read: impl FnOnce() -> T) -> Option<T> {
    // The hook belongs to the whole process, so it is set once.
    static HOOK: Once = Once::new();
    HOOK.call_once(silence_caught_panics);
    let was_catching = IS_CATCHING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(read));
    IS_CATCHING.set(was_catching);
    outcome.ok()
}

/// Every panic that is not ours to catch is passed on to the earlier hook.
fn silence_caught_panics() {
    let earlier_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        // polars has threads of its own, whose panics reach the caller that catches them.
        let thread = std::thread::current();
        let is_in_polars = thread.name().is_some_and(|name| name.starts_with("polars"));
        if !IS_CATCHING.get() && !is_in_polars {
            earlier_hook(info);
        }
    }));
}
