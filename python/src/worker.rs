//! Runs long work on a thread of its own, so that the caller stays free to notice Ctrl-C.
//!
//! The worker never touches Python. It hands calls on file objects back to the caller, whose thread they may be tied to.
//! If one raises, or a signal handler does, the caller leaves at once, and its control holds or ends the work.

use std::cell::RefCell;
use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::control::{Control, Order};
use crate::errors::{XmlsylError, raise};
use crate::memory;

/// How long a signal may wait.
const PATIENCE: Duration = Duration::from_millis(50);
/// Once memory has run out somewhere, work that goes on for so many times as long is taken to be waiting for it.
const WAITS_WHILE_STARVED: usize = 10;
/// As much as a main thread has.
const STACK: usize = 8 << 20;

type Call = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

thread_local! {
    static CALLER: RefCell<Option<Sender<Call>>> = const { RefCell::new(None) };
}

pub fn take<T>(slot: &Mutex<Option<T>>) -> Option<T> {
    slot.lock().unwrap_or_else(PoisonError::into_inner).take()
}

pub fn put<T>(slot: &Mutex<Option<T>>, state: T) {
    *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(state);
}

/// Has the calling Python thread make `call`.
pub fn in_python<T: Send + 'static>(call: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static) -> io::Result<T> {
    let has_left = || io::Error::other("the caller has left");
    let Some(caller) = CALLER.with_borrow(Clone::clone) else {
        return Python::try_attach(call).ok_or_else(has_left)?.map_err(io::Error::other);
    };
    let (sender, answer) = mpsc::channel();
    let _ = caller.send(Box::new(move |py| call(py).map(|result| drop(sender.send(result)))));
    answer.recv().map_err(|_| has_left())
}

pub enum Task<T> {
    Running(JoinHandle<Option<xmlsyl::Result<T>>>, Receiver<Call>),
    Done(Option<xmlsyl::Result<T>>),
}

impl<T: Send + 'static> Task<T> {
    /// Starts `work`, without the interpreter's lock. Work that `is_brief` needs no thread.
    pub fn start(
        py: Python<'_>,
        is_brief: bool,
        work: impl FnOnce() -> xmlsyl::Result<T> + Send + 'static,
    ) -> PyResult<Self> {
        if is_brief && memory::is_plentiful() {
            return Ok(Task::Done(Some(py.detach(work))));
        }
        let (work, (sender, calls)) = (Arc::new(Mutex::new(Some(work))), mpsc::channel::<Call>());
        let work = move || take(&work).map(|work| work());
        let on_thread = work.clone();
        let spawned = std::thread::Builder::new().stack_size(STACK).spawn(move || {
            CALLER.set(Some(sender));
            on_thread()
        });
        match spawned {
            Ok(thread) => Ok(Task::Running(thread, calls)),
            Err(_) if memory::is_plentiful() => Ok(Task::Done(py.detach(work))),
            Err(_) => Err(PyMemoryError::new_err("there is no memory to start a thread")),
        }
    }

    /// Serves the worker until it is done. After an exception, this may be called again.
    pub fn wait(&mut self, py: Python<'_>, control: &Control) -> PyResult<()> {
        let Task::Running(_, calls) = self else { return Ok(()) };
        let mut starved_waits = 0;
        loop {
            let calls = &mut *calls;
            match py.detach(move || calls.recv_timeout(PATIENCE)) {
                Ok(call) => py.check_signals().and_then(|()| call(py))?,
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
                Err(RecvTimeoutError::Timeout) => {
                    py.check_signals()?;
                    starved_waits += usize::from(control.is_starved());
                }
            }
            if starved_waits > WAITS_WHILE_STARVED {
                return Err(PyMemoryError::new_err("out of memory; try threads=1, or a smaller block_size"));
            }
        }
    }

    /// Once `wait` has succeeded.
    pub fn result(self, py: Python<'_>) -> PyResult<T> {
        let result = match self {
            Task::Running(thread, _) => py.detach(|| thread.join().ok().flatten()),
            Task::Done(result) => result,
        };
        result.ok_or_else(|| XmlsylError::new_err("a worker thread failed"))?.map_err(raise)
    }
}

/// Does `work`, whose threads are on this `control`. An exception ends them.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    control: &Control,
    is_brief: bool,
    work: impl FnOnce() -> xmlsyl::Result<T> + Send + 'static,
) -> PyResult<T> {
    let mut task = Task::start(py, is_brief, work)?;
    task.wait(py, control).and_then(|()| task.result(py)).inspect_err(|_| control.give(Order::End))
}

/// State that goes to the worker for each call, and is lost if the call fails or is interrupted.
pub struct Lent<T>(Mutex<Option<T>>, Control);

impl<T: Send + 'static> Lent<T> {
    pub fn new(state: T, control: Control) -> Self {
        Lent(Mutex::new(Some(state)), control)
    }

    pub fn run<R: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut T) -> xmlsyl::Result<R> + Send + 'static,
    ) -> PyResult<R> {
        let lost = || XmlsylError::new_err("this stream has failed, was interrupted, or is in use");
        let mut state = take(&self.0).ok_or_else(lost)?;
        let (result, state) = run(py, &self.1, false, move || Ok((work(&mut state)?, state)))?;
        put(&self.0, state);
        Ok(result)
    }
}
