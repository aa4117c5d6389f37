//! Runs long work on a thread of its own, so that the caller stays free to notice Ctrl-C.
//!
//! The worker never touches Python. It hands calls on file objects back to the caller, whose thread they may be tied to.
//! If one raises, or a signal handler does, the caller leaves at once; the worker ends at its next call or check.

use std::cell::RefCell;
use std::io;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;

use crate::errors::{XmlsylError, raise};

/// How long a signal may wait.
const PATIENCE: Duration = Duration::from_millis(50);
/// As much as a main thread has.
const STACK: usize = 8 << 20;

type Call = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

thread_local! {
    static CALLER: RefCell<Option<Sender<Call>>> = const { RefCell::new(None) };
}

fn take<T>(slot: &Mutex<Option<T>>) -> Option<T> {
    slot.lock().unwrap_or_else(PoisonError::into_inner).take()
}

/// Has the calling Python thread make `call`.
pub fn in_python<T: Send + 'static>(call: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static) -> io::Result<T> {
    let Some(caller) = CALLER.with_borrow(Clone::clone) else { return Python::attach(call).map_err(io::Error::other) };
    let (sender, answer) = mpsc::channel();
    let _ = caller.send(Box::new(move |py| call(py).map(|result| drop(sender.send(result)))));
    answer.recv().map_err(|_| io::Error::other("the caller has left"))
}

/// Fails if nobody waits for the work any more.
pub fn check_wanted() -> io::Result<()> {
    in_python(|py| py.check_signals())
}

/// Does `work` without the interpreter's lock. Work that `is_brief` needs no thread.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    is_brief: bool,
    work: impl FnOnce() -> xmlsyl::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (work, (sender, calls)) = (Arc::new(Mutex::new(Some(work))), mpsc::channel::<Call>());
    let work = move || take(&work).map(|work| work());
    let on_thread = work.clone();
    let spawn = || {
        std::thread::Builder::new().stack_size(STACK).spawn(move || {
            CALLER.set(Some(sender));
            let result = on_thread();
            CALLER.set(None);
            result
        })
    };
    let result = match (!is_brief).then(spawn) {
        Some(Ok(thread)) => py.detach(move || {
            loop {
                match calls.recv_timeout(PATIENCE) {
                    Ok(call) => Python::attach(|py| py.check_signals().and_then(|()| call(py)))?,
                    Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                    Err(RecvTimeoutError::Disconnected) => break PyResult::Ok(thread.join().ok().flatten()),
                }
            }
        })?,
        _ => py.detach(work),
    };
    result.ok_or_else(|| XmlsylError::new_err("a worker thread failed"))?.map_err(raise)
}

/// State that goes to the worker for each call, and is lost if the call fails or is interrupted.
pub struct Lent<T>(Mutex<Option<T>>);

impl<T: Send + 'static> Lent<T> {
    pub fn new(state: T) -> Self {
        Lent(Mutex::new(Some(state)))
    }

    pub fn take(&self) -> PyResult<T> {
        take(&self.0).ok_or_else(|| XmlsylError::new_err("this stream has failed, was interrupted, or is in use"))
    }

    pub fn run<R: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut T) -> xmlsyl::Result<R> + Send + 'static,
    ) -> PyResult<R> {
        let mut state = self.take()?;
        let (result, state) = run(py, false, move || Ok((work(&mut state)?, state)))?;
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(state);
        Ok(result)
    }
}
