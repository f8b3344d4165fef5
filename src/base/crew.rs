//! Shares rounds of short jobs among the threads of the pool.
//!
//! An idle thread of the pool sleeps within microseconds, and waking it takes longer than most such jobs.
//! So some threads are kept on watch for as long as rounds keep coming.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// Short, so that a thread is soon free again once the rounds stop.
const WATCH: Duration = Duration::from_millis(2);

/// Each thread on watch holds a clone of the handle.
#[derive(Default)]
pub(crate) struct Crew(Arc<()>);

impl Crew {
    /// Does every job, on up to a thread for each of the `tools`. The calling thread has the first tool, and
    /// joins in once it has done its `own` work.
    pub(crate) fn share<Tool: Send, Job>(
        &self,
        tools: &mut [Tool],
        jobs: impl Iterator<Item = Job> + Send,
        work: impl Fn(&mut Tool, Job) + Sync,
        own: impl FnOnce(),
    ) {
        let (first, others) = tools.split_first_mut().expect("the caller needs a tool");
        // From outside a pool, a fork would cost more than it saves.
        if others.is_empty() || rayon::current_thread_index().is_none() {
            own();
            return jobs.for_each(|job| work(first, job));
        }
        self.call_up(others.len());
        let (jobs, busy) = (Mutex::new(jobs), AtomicUsize::new(0));
        let take_jobs = |tool: &mut Tool| {
            while let Some(job) = jobs.lock().ok().and_then(|mut jobs| jobs.next()) {
                work(tool, job);
            }
        };
        rayon::in_place_scope(|scope| {
            for tool in others {
                scope.spawn(|_| {
                    busy.fetch_add(1, Ordering::Relaxed);
                    take_jobs(tool);
                    busy.fetch_sub(1, Ordering::Relaxed);
                });
            }
            own();
            take_jobs(first);
            // The scope would wait too, but asleep.
            let (end, mut pauses) = (Instant::now() + WATCH, 0);
            while busy.load(Ordering::Relaxed) > 0 && Instant::now() < end {
                pause(&mut pauses);
            }
        });
    }

    fn call_up(&self, threads: usize) {
        let caller = rayon::current_thread_index();
        for _ in Arc::strong_count(&self.0)..=threads {
            let (handle, end, mut pauses) = (Arc::clone(&self.0), Instant::now() + WATCH, 0);
            rayon::spawn(move || {
                while rayon::current_thread_index() != caller && Instant::now() < end {
                    if rayon::yield_now() != Some(rayon::Yield::Executed) {
                        pause(&mut pauses);
                    }
                }
                drop(handle);
            });
        }
    }
}

/// Spins for a moment. On a busy machine, it now and then lets other programs have the core.
fn pause(pauses: &mut u32) {
    *pauses += 1;
    if pauses.is_multiple_of(16) {
        std::thread::yield_now();
    }
    (0..16).for_each(|_| std::hint::spin_loop());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_job_is_done_once_inside_a_pool_and_outside() {
        let share = || {
            let (mut tools, mut own) = (vec![Vec::new(); 3], 0);
            Crew::default().share(&mut tools, 0..1000, |done, job| done.push(job), || own += 1);
            let mut done = tools.concat();
            done.sort_unstable();
            assert_eq!((done, own), ((0..1000).collect(), 1));
        };
        share();
        rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(share);
    }
}
