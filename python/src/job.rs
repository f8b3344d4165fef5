//! Runs library calls on a thread of their own, while the calling thread serves Python: it lets go
//! of the GIL, watches for Ctrl-C, shows progress and hands tasks to an executor.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use ungrow::base::Progress;
use ungrow::{Control, Error};

use crate::convert::exception;

const POLL_EVERY: Duration = Duration::from_millis(50);

/// How to run a call: the attributes of `ungrow._job.Job`.
#[derive(Default, FromPyObject)]
pub struct Job {
    threads: Option<usize>,
    /// Takes the stage, the work done and its total.
    progress: Option<Py<PyAny>>,
    /// Takes a list of encoded tasks, and returns their encoded outputs.
    scatter: Option<Py<PyAny>>,
}

/// Encoded tasks, and where to send their outputs.
type Round = (Vec<Vec<u8>>, Sender<Vec<PyBackedBytes>>);

/// What a running call is given.
pub struct Context {
    pub control: Control,
    pub has_executor: bool,
    rounds: Sender<Round>,
}

impl Context {
    /// Has the executor run a round of tasks. If it raises, the call is cancelled and Python gets
    /// that exception.
    pub fn scatter(&self, tasks: Vec<Vec<u8>>) -> ungrow::Result<Vec<PyBackedBytes>> {
        let (reply, outputs) = mpsc::channel();
        self.rounds.send((tasks, reply)).map_err(|_| Error::Cancelled)?;
        outputs.recv().map_err(|_| Error::Cancelled)
    }
}

impl Job {
    /// Every call has a private pool, because rayon's global one would be dead in a forked child.
    pub fn run<T: Send>(&self, py: Python, work: impl FnOnce(&Context) -> ungrow::Result<T> + Send) -> PyResult<T> {
        let latest = Arc::new(Mutex::new(None));
        let posted = Arc::clone(&latest);
        let control = Control::new().with_threads(self.threads.unwrap_or(0)).map_err(exception)?;
        let control =
            control.on_progress(move |now| *posted.lock().unwrap_or_else(PoisonError::into_inner) = Some(now));
        let (rounds, requests) = mpsc::channel();
        let context = Context { control: control.clone(), has_executor: self.scatter.is_some(), rounds };

        py.detach(|| {
            std::thread::scope(|scope| {
                let worker = scope.spawn(move || context.control.install(|| work(&context)));
                let served = self.serve(requests, &latest);
                if served.is_err() {
                    control.cancel();
                }
                let result = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                served.and_then(|()| result.map_err(exception))
            })
        })
    }

    /// Returns once the worker has dropped its context, or Python has raised.
    fn serve(&self, requests: Receiver<Round>, latest: &Mutex<Option<Progress>>) -> PyResult<()> {
        loop {
            let request = requests.recv_timeout(POLL_EVERY);
            let finished = matches!(request, Err(RecvTimeoutError::Disconnected));
            let progress = latest.lock().unwrap_or_else(PoisonError::into_inner).take();
            Python::attach(|py| -> PyResult<()> {
                py.check_signals()?;
                if let (Some(show), Some(now)) = (&self.progress, progress) {
                    show.call1(py, (now.stage, now.done, now.total))?;
                }
                if let (Some(scatter), Ok((tasks, reply))) = (&self.scatter, request) {
                    _ = reply.send(scatter.call1(py, (tasks,))?.extract(py)?);
                }
                Ok(())
            })?;
            if finished {
                return Ok(());
            }
        }
    }
}
