//! Stops long work from another thread.
//!
//! The algorithms return plain values, so they cannot report that they were stopped. Their outer
//! loops pass a [`checkpoint`] instead, which unwinds the stack, and rayon carries that to whoever
//! started the work. Only the threads of an [`InterruptiblePool`] ever stop so.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

/// Twice that of a main thread, which the same work has in a command.
const STACK_BYTES: usize = 16 << 20;

/// While no flag is raised, a checkpoint reads only this.
static RAISED_FLAGS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static OWN_FLAG: OnceCell<Arc<Flag>> = const { OnceCell::new() };
}

#[derive(Default)]
struct Flag(AtomicBool);

impl Drop for Flag {
    fn drop(&mut self) {
        RAISED_FLAGS.fetch_sub(usize::from(*self.0.get_mut()), Relaxed);
    }
}

/// What a checkpoint unwinds with.
struct Interrupted;

/// Why work has no result.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Unfinished {
    /// Its pool was interrupted.
    Interrupted,
    /// It panicked, with this message.
    Panicked(String),
}

/// Threads for one piece of work at a time.
pub struct InterruptiblePool {
    threads: ThreadPool,
    flag: Arc<Flag>,
}

impl InterruptiblePool {
    /// With 0, it has a thread for each core.
    pub fn new(threads: usize) -> Result<Self, ThreadPoolBuildError> {
        let flag = Arc::<Flag>::default();
        let shared = flag.clone();
        let threads = ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(STACK_BYTES)
            .start_handler(move |_| OWN_FLAG.with(|own| drop(own.set(shared.clone()))))
            .build()?;
        Ok(Self { threads, flag })
    }

    /// Starts `work` and returns. One of the threads hands its outcome to `deliver`.
    pub fn spawn<T>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        deliver: impl FnOnce(Result<T, Unfinished>) + Send + 'static,
    ) {
        self.threads.spawn(move || deliver(outcome_of(work)));
    }

    /// The work stops at its next checkpoint, and then the threads end. It does not wait for that.
    pub fn interrupt(self) {
        RAISED_FLAGS.fetch_add(1, Relaxed);
        self.flag.0.store(true, Relaxed);
    }
}

/// Does `work` on this thread, and catches what it unwinds with.
pub fn outcome_of<T>(work: impl FnOnce() -> T) -> Result<T, Unfinished> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        if payload.is::<Interrupted>() {
            return Unfinished::Interrupted;
        }
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied());
        Unfinished::Panicked(message.unwrap_or("no message").to_owned())
    })
}

/// Does not return if this thread's pool has been interrupted.
#[inline(always)]
pub fn checkpoint() {
    if RAISED_FLAGS.load(Relaxed) != 0 {
        unwind_if_interrupted();
    }
}

#[cold]
fn unwind_if_interrupted() {
    if OWN_FLAG.with(|own| own.get().is_some_and(|flag| flag.0.load(Relaxed))) {
        // Unlike `panic!`, this prints nothing.
        resume_unwind(Box::new(Interrupted));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use skywander_generators::{Distribution, Points};

    use super::*;
    use crate::ranges::{self, Request, Sequence};
    use crate::skyline::{self, Rows, Staircase, Work};

    /// The outcome of work that begins only once its pool has been interrupted.
    fn interrupted(work: impl FnOnce() + Send + 'static) -> Result<(), Unfinished> {
        let pool = InterruptiblePool::new(2).unwrap();
        let ((begin, may_begin), (deliver, outcome)) = (mpsc::channel(), mpsc::channel());
        pool.spawn(
            move || may_begin.recv().map(|()| work()).unwrap(),
            move |it| deliver.send(it).unwrap(),
        );
        pool.interrupt();
        begin.send(()).unwrap();
        outcome.recv().unwrap()
    }

    fn points(rows: usize, dimensions: usize) -> Vec<f64> {
        let points = Points::new(Distribution::AntiCorrelated, rows, dimensions, 1);
        points.unwrap().generate()
    }

    #[test]
    fn every_skyline_variant_and_measure_stops() {
        let on_rows = |work: Box<dyn FnOnce(Rows) + Send>| {
            interrupted(move || work(Rows::trusted(&points(1000, 5), 5)))
        };
        for variant in skyline::VARIANTS {
            use skyline::Algorithm;
            let outcome = on_rows(Box::new(|rows| {
                drop(variant.skyline(rows, &mut Work::default()))
            }));
            assert_eq!(outcome, Err(Unfinished::Interrupted), "{}", variant.name);
        }
        let measures: [fn(Rows); 5] = [
            |rows| drop(skyline::layers(rows)),
            |rows| drop(skyline::dominating_scores(rows, &Vec::from_iter(0..500))),
            |rows| drop(skyline::shortlist(rows, &[], &Vec::from_iter(0..500), 3)),
            |rows| drop(skyline::representatives(rows, &[0.01; 5])),
            |rows| drop(skyline::RankedSkyline::new(rows).decisive(0)),
        ];
        for (index, measure) in measures.into_iter().enumerate() {
            assert_eq!(
                on_rows(Box::new(measure)),
                Err(Unfinished::Interrupted),
                "{index}"
            );
        }
    }

    #[test]
    fn every_search_for_ranges_stops() {
        // Those that cut evenly search nothing.
        for variant in ranges::VARIANTS
            .iter()
            .filter(|it| !it.name.starts_with("uniform"))
        {
            let outcome = interrupted(|| {
                use ranges::Partitioner;
                let values = points(300, 2);
                let skylines = values
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&it| Staircase::from_iter([it]));
                let sequence = Sequence::new(&Vec::from_iter(skylines), [2.0, 2.0]);
                variant.partition(&sequence, Request::new(3), &mut ranges::Work::default());
            });
            assert_eq!(outcome, Err(Unfinished::Interrupted), "{}", variant.name);
        }
    }

    #[test]
    fn other_threads_pass_their_checkpoints_meanwhile() {
        let outcome = interrupted(|| std::thread::spawn(checkpoint).join().unwrap());
        assert_eq!(outcome, Ok(()));
    }

    #[test]
    fn a_panic_keeps_its_message() {
        let number = 7;
        let outcome = outcome_of(|| assert!(number < 3, "{number} is too many"));
        assert_eq!(outcome, Err(Unfinished::Panicked("7 is too many".into())));
    }
}
