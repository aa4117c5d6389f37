//! The encoder behind a file that is open for writing. Whatever it has taken reaches the file, if the file is closed.

use std::io::{self, Write};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyBlockingIOError, PyMemoryError, PyOSError};
use pyo3::prelude::*;
use xmlsyl::Encoder;

use crate::control::{Control, Order};
use crate::errors::{XmlsylError, bytes};
use crate::options::Options;
use crate::worker::{Task, put, take};

/// Bytes go to the encoder, and to the file, in pieces of this size.
const PIECE: usize = 1 << 20;
/// A file that would block is asked again for so long.
const PATIENCE: Duration = Duration::from_secs(1);

struct Outbox(Sender<Vec<u8>>);

impl Write for Outbox {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let piece = &bytes[..bytes.len().min(PIECE)];
        self.0.send(piece.to_vec()).map_err(io::Error::other)?;
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// There is none once a frame has been ended. More bytes start another.
type Frame = Option<Box<Encoder<Outbox>>>;

enum Stage {
    Idle(Frame),
    /// An exception has made the caller leave. The work waits for the next call.
    Interrupted(Task<Frame>),
    Failed,
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    None,
    Block,
    Frame,
}

struct State {
    pending: Vec<u8>,
    stage: Stage,
    outbox: Sender<Vec<u8>>,
    ready: Receiver<Vec<u8>>,
    /// What the file has not yet taken of a piece, and whether it has taken anything since it was flushed.
    unwritten: Vec<u8>,
    is_dirty: bool,
}

/// The collector cannot see its hold on the file, and so never closes that first.
#[pyclass(frozen)]
pub struct Writer {
    file: Py<PyAny>,
    /// Whether `None` from the file's `write` means that it took nothing, and not that it does not count.
    is_raw: bool,
    options: xmlsyl::Options,
    control: Control,
    state: Mutex<Option<State>>,
}

fn cut_short() -> PyErr {
    PyOSError::new_err("an earlier write failed, so the file is cut short")
}

impl Writer {
    /// Waits for `task`, or has it wait if an exception comes first.
    fn see_through(&self, py: Python<'_>, state: &mut State, mut task: Task<Frame>) -> PyResult<()> {
        self.control.give(Order::Go);
        if let Err(error) = task.wait(py, &self.control) {
            self.control.give(Order::Wait);
            state.stage = Stage::Interrupted(task);
            return Err(error);
        }
        state.stage = Stage::Idle(task.result(py)?);
        Ok(())
    }

    fn encode(&self, py: Python<'_>, state: &mut State, ending: Ending) -> PyResult<()> {
        let frame = match std::mem::replace(&mut state.stage, Stage::Failed) {
            Stage::Idle(frame) => frame,
            Stage::Interrupted(task) => {
                return self.see_through(py, state, task).and_then(|()| self.encode(py, state, ending));
            }
            Stage::Failed => return Err(cut_short()),
        };
        let (data, outbox, options) =
            (std::mem::take(&mut state.pending), Outbox(state.outbox.clone()), self.options.clone());
        let task = Task::start(py, false, move || {
            let fresh = || (!data.is_empty()).then(|| Box::new(Encoder::with_options(outbox, &options)));
            let Some(mut encoder) = frame.or_else(fresh) else { return Ok(None) };
            encoder.write_all(&data)?;
            match ending {
                Ending::None => {}
                Ending::Block => encoder.flush()?,
                Ending::Frame => return encoder.finish().map(|_| None),
            }
            Ok(Some(encoder))
        })?;
        self.see_through(py, state, task)
    }

    /// Offers the file its next bytes, or has it flush. Says whether that got anywhere.
    fn offer(&self, py: Python<'_>, state: &mut State) -> PyResult<bool> {
        let (file, length) = (self.file.bind(py), state.unwritten.len());
        let answer = match length {
            0 => file.getattr_opt("flush")?.map_or(Ok(None), |flush| flush.call0().map(|_| None)),
            _ => file.call_method1("write", (bytes(py, &state.unwritten)?,)).map(Some),
        };
        let count = match answer {
            Ok(None) => return Ok(std::mem::take(&mut state.is_dirty)),
            Ok(Some(count)) if count.is_none() && self.is_raw => 0,
            Ok(Some(count)) => count.extract().unwrap_or(length),
            Err(error) if error.is_instance_of::<PyBlockingIOError>(py) => {
                error.value(py).getattr("characters_written").and_then(|count| count.extract()).unwrap_or(0)
            }
            // Nobody knows how much of it the file has.
            Err(error) => {
                state.stage = Stage::Failed;
                self.control.give(Order::End);
                return Err(error);
            }
        };
        state.unwritten.drain(..count.min(length));
        state.is_dirty = true;
        Ok(count > 0 && length > 0)
    }

    fn deliver(&self, py: Python<'_>, state: &mut State) -> PyResult<()> {
        let mut last_progress = Instant::now();
        loop {
            if state.unwritten.is_empty() {
                state.unwritten = state.ready.try_recv().unwrap_or_default();
            }
            if state.unwritten.is_empty() && !state.is_dirty {
                return Ok(());
            } else if self.offer(py, state)? {
                last_progress = Instant::now();
            } else if last_progress.elapsed() > PATIENCE {
                let again = py.import("errno")?.getattr("EAGAIN")?.unbind();
                return Err(PyBlockingIOError::new_err((
                    again,
                    "the file would block; what it has not taken is kept for the next call",
                )));
            } else {
                py.detach(|| std::thread::sleep(Duration::from_millis(1)));
                py.check_signals()?;
            }
        }
    }

    fn with_state(&self, work: impl FnOnce(&mut State) -> PyResult<()>) -> PyResult<()> {
        let mut state = take(&self.state).ok_or_else(|| XmlsylError::new_err("this stream is in use"))?;
        let result = work(&mut state);
        put(&self.state, state);
        result
    }

    fn pass_on(&self, py: Python<'_>, state: &mut State, ending: Ending) -> PyResult<()> {
        self.encode(py, state, ending).and_then(|()| self.deliver(py, state))
    }
}

#[pymethods]
impl Writer {
    #[new]
    fn new(py: Python<'_>, file: Py<PyAny>, is_raw: bool, options: &Options) -> Self {
        // While the interpreter ends, it could no longer be imported.
        py.get_type::<XmlsylError>();
        let (control, (outbox, ready)) = (Control::new(), mpsc::channel());
        let options = control.options(&options.0);
        let stage = Stage::Idle(Some(Box::new(Encoder::with_options(Outbox(outbox.clone()), &options))));
        let state = State { pending: Vec::new(), stage, outbox, ready, unwritten: Vec::new(), is_dirty: false };
        Writer { file, is_raw, options, control, state: Mutex::new(Some(state)) }
    }

    fn write(&self, py: Python<'_>, data: &[u8]) -> PyResult<()> {
        self.with_state(|state| {
            if matches!(state.stage, Stage::Failed) {
                return Err(cut_short());
            }
            state.pending.try_reserve(data.len()).map_err(|error| PyMemoryError::new_err(error.to_string()))?;
            state.pending.extend_from_slice(data);
            if state.pending.len() < PIECE { Ok(()) } else { self.pass_on(py, state, Ending::None) }
        })
    }

    fn flush(&self, py: Python<'_>) -> PyResult<()> {
        self.with_state(|state| self.pass_on(py, state, Ending::Block))
    }

    /// Makes the file whole. A failure that has been raised is not raised again.
    fn seal(&self, py: Python<'_>) -> PyResult<()> {
        self.with_state(|state| {
            if matches!(state.stage, Stage::Failed) { Ok(()) } else { self.pass_on(py, state, Ending::Frame) }
        })
    }

    /// Ends whatever work is left.
    fn abandon(&self) {
        self.control.give(Order::End);
        take(&self.state);
    }
}
