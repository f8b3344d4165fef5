//! What a front end needs from a long call: progress, cancellation and a say over threads.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::base::error::{Error, Result};
use crate::base::meter::Meter;

/// How far a long call has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// A word or two for the current stage, such as `"reversing"`.
    pub stage: &'static str,
    /// Units of work finished in this stage. In `fit`, `ages` and `report` the stages share one total.
    pub done: u64,
    /// Units of work in this stage.
    pub total: u64,
}

/// Progress, cancellation and threads for a long call. Clones share one cancellation flag.
///
/// ```
/// use ungrow::{Control, Error, Graph, ReverseOptions};
///
/// let graph = Graph::from_edges(3, [(0, 1), (1, 2)])?;
/// let mut options = ReverseOptions::default();
/// options.control = Control::new()
///     .with_threads(2)?
///     .on_progress(|progress| eprintln!("{} of {}", progress.done, progress.total));
///
/// let stop_button = options.control.clone();
/// stop_button.cancel();
/// assert!(matches!(ungrow::reverse(&graph, &options), Err(Error::Cancelled)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    listener: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pool: Option<Arc<rayon::ThreadPool>>,
    /// If there is one, progress is that of the whole call, and not of each stage.
    meter: Option<Arc<Mutex<Meter>>>,
    /// The cost of the stages that follow whatever this control is handed to.
    later: f64,
}

impl Control {
    /// Reports nothing, and uses the rayon pool of the calling thread.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs parallel work on a private pool of this many threads; 0 means one per core.
    ///
    /// # Errors
    ///
    /// If the threads are too many, or cannot be started.
    pub fn with_threads(mut self, threads: usize) -> Result<Self> {
        const MOST_THREADS: usize = 1024;
        if threads > MOST_THREADS {
            return Err(Error::parameter("threads", format!("must be at most {MOST_THREADS}, not {threads}")));
        }
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .map_err(|error| Error::parameter("threads", format!("cannot be started: {error}")))?;
        self.pool = Some(Arc::new(pool));
        Ok(self)
    }

    /// Calls `listener` now and then, from any thread.
    pub fn on_progress(mut self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.listener = Some(Arc::new(listener));
        self
    }

    /// Makes every call that holds this control or a clone return [`Error::Cancelled`] soon.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Runs `work` on this control's thread pool. Calls that take no `Control` use the pool of
    /// their caller, so this confines them too.
    pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// The same control without its listener, for the inner calls of a job that reports for itself.
    pub(crate) fn silenced(&self) -> Self {
        Self { listener: None, meter: None, later: 0.0, ..self.clone() }
    }

    /// A control whose stages, each announced by [`begin`](Self::begin), fill one bar between them,
    /// but for a part that is kept for work of this `cost`.
    pub(crate) fn followed_by(&self, cost: f64) -> Self {
        let meter = self.meter.clone().unwrap_or_else(|| Arc::new(Mutex::new(Meter::new())));
        Self { meter: Some(meter), later: self.later + cost, ..self.clone() }
    }

    /// Starts a stage of this cost, with more of that cost expected after it.
    pub(crate) fn begin(&self, cost: f64, later: f64) {
        if let Some(meter) = &self.meter {
            meter.lock().unwrap_or_else(PoisonError::into_inner).begin(cost, later + self.later);
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Tells the listener, then checks for cancellation.
    pub(crate) fn report(&self, stage: &'static str, done: usize, total: usize) -> Result<()> {
        if let Some(listener) = &self.listener {
            // Held while the listener runs, so that it never sees progress fall.
            let mut meter = self.meter.as_ref().map(|meter| meter.lock().unwrap_or_else(PoisonError::into_inner));
            let (done, total) = meter.as_mut().map_or((done, total), |meter| meter.overall(done, total));
            listener(Progress { stage, done: done as u64, total: total as u64 });
        }
        self.check()
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Control").field("cancelled", &self.is_cancelled()).finish_non_exhaustive()
    }
}
