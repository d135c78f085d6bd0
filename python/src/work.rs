//! Where work is done, so that other Python threads run meanwhile and Ctrl-C stops it.
//!
//! Python handles a signal only on its main thread, and only when asked. So long work goes to a
//! pool, while the caller waits and asks. rayon's global pool is never used, since its threads would
//! be missing in a forked process.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{mem, process};

use parking_lot::Mutex;
use pyo3::prelude::*;
use skywander::ErrorKind;
use skywander::binding::interrupt::{InterruptiblePool, Unfinished, outcome_of};

use crate::errors::{Failure, Outcome};

/// How often the caller asks for signals.
const PATIENCE: Duration = Duration::from_millis(50);
/// How long it then waits for the work to stop. Work that takes longer stops later, on its own.
const GRACE: Duration = Duration::from_millis(500);
const MAX_IDLE_POOLS: usize = 4;

/// Locked only with the GIL, so a fork never finds it locked.
static IDLE_POOLS: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

/// How many threads to use. `None` is one for each core.
pub type Threads = Option<usize>;

struct Pool {
    pool: InterruptiblePool,
    threads: Threads,
    process: u32,
}

impl Pool {
    fn take(_: Python, threads: Threads) -> Outcome<Self> {
        let process = process::id();
        let mut idle = IDLE_POOLS.lock();
        // Those of the process that this one was forked from have no threads to tell of their end.
        idle.extract_if(.., |it| it.process != process)
            .for_each(mem::forget);
        if let Some(index) = idle.iter().position(|it| it.threads == threads) {
            return Ok(idle.remove(index));
        }
        let pool = InterruptiblePool::new(threads.unwrap_or(0)).map_err(|cause| {
            Failure::new(
                ErrorKind::TooLarge,
                format!("cannot start threads: {cause}. Lower `threads`"),
            )
        })?;
        Ok(Self {
            pool,
            threads,
            process,
        })
    }

    fn give_back(self, _: Python) {
        let mut idle = IDLE_POOLS.lock();
        idle.insert(0, self);
        idle.truncate(MAX_IDLE_POOLS);
    }
}

/// Something that only the caller may do, since it runs Python code.
type Errand = Box<dyn FnOnce(Python) -> PyResult<()> + Send>;

/// What a pool tells its caller.
enum Message {
    Errand(Errand),
    Done,
}

thread_local! {
    /// On the thread of a pool that has begun the work.
    static CALLER: RefCell<Option<Sender<Message>>> = const { RefCell::new(None) };
    /// Whether this thread of Python's is a pool of one.
    static IS_OWN_POOL: Cell<bool> = const { Cell::new(false) };
}

/// Does `work` on a pool, without the GIL, until it ends or a signal's handler raises.
pub fn in_pool<T: Send + 'static>(
    py: Python,
    threads: Threads,
    work: impl FnOnce() -> Outcome<T> + Send + 'static,
) -> PyResult<T> {
    let pool = Pool::take(py, threads)?;
    let (to_caller, mut messages) = mpsc::channel();
    let (give_outcome, mut outcome) = mpsc::channel();
    let for_errands = to_caller.clone();
    pool.pool.spawn(
        move || {
            CALLER.set(Some(for_errands));
            work()
        },
        // Nobody listens any more after an interrupt.
        move |it| drop((give_outcome.send(it), to_caller.send(Message::Done))),
    );
    if let Err(raised) = serve(py, &mut messages) {
        pool.pool.interrupt();
        // That refuses any errand which is still to come.
        drop(messages);
        let _ = wait(py, &mut outcome, GRACE);
        return Err(raised);
    }
    pool.give_back(py);
    Ok(finished(outcome.try_recv().map_err(Failure::internal)?)?)
}

/// Runs the work's errands until it is done.
fn serve(py: Python, messages: &mut Receiver<Message>) -> PyResult<()> {
    loop {
        match wait(py, messages, PATIENCE) {
            Ok(Message::Done) => return Ok(()),
            Ok(Message::Errand(errand)) => errand(py)?,
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            Err(cause) => return Err(Failure::internal(cause).into()),
        }
    }
}

fn wait<T: Send>(
    py: Python,
    receiver: &mut Receiver<T>,
    time: Duration,
) -> Result<T, RecvTimeoutError> {
    py.detach(move || receiver.recv_timeout(time))
}

/// From inside [`in_pool`], has its caller do `errand`, and waits. A thread of ours that was in
/// Python code when the interpreter exits would abort the process.
///
/// `None` if the caller has gone, as it does when the errand raises.
pub fn by_caller<T: Send + 'static>(
    errand: impl FnOnce(Python) -> PyResult<T> + Send + 'static,
) -> Option<T> {
    let (give, answer) = mpsc::channel();
    let errand = Box::new(move |py: Python| errand(py).map(|it| drop(give.send(it))));
    CALLER.with_borrow(|caller| caller.as_ref()?.send(Message::Errand(errand)).ok())?;
    answer.recv().ok()
}

/// Whether this thread can do work [`at_once`] that uses rayon. To that end it becomes a pool of one,
/// for good, so that rayon hands nothing to its global pool.
pub fn is_own_pool() -> bool {
    /// Such a pool is never freed, and a server may start a thread for each request.
    const MAX_OWN_POOLS: usize = 256;
    static OWN_POOLS: AtomicUsize = AtomicUsize::new(0);
    if !IS_OWN_POOL.get() && OWN_POOLS.fetch_add(1, Ordering::Relaxed) < MAX_OWN_POOLS {
        let own = rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .use_current_thread();
        IS_OWN_POOL.set(own.build().map(mem::forget).is_ok());
    }
    IS_OWN_POOL.get()
}

/// Does `work` on this thread. That is for work which ends before another thread could wake.
pub fn at_once<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    finished(outcome_of(work))
}

fn finished<T>(outcome: Result<Outcome<T>, Unfinished>) -> Outcome<T> {
    outcome.unwrap_or_else(|cause| match cause {
        Unfinished::Panicked(message) => Err(Failure::internal(message)),
        Unfinished::Interrupted => Err(Failure::internal("work was interrupted unasked")),
    })
}

/// Lets the tests see what becomes of a panic.
#[pyfunction]
pub fn panic_on_purpose(py: Python, message: String) -> PyResult<()> {
    in_pool(py, None, move || panic!("{message}"))
}
