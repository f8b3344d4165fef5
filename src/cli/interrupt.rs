//! Removes unfinished files when a signal ends the process, and gives a run time to save its work.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::base::Control;

static TEMPORARY_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The files to remove on a signal. While this is held, a signal waits.
pub fn temporary_files() -> MutexGuard<'static, Vec<PathBuf>> {
    TEMPORARY_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The caller keeps the guard until the process ends, so that no file is started or committed.
fn clean_up() -> MutexGuard<'static, Vec<PathBuf>> {
    let files = temporary_files();
    for file in files.iter() {
        _ = std::fs::remove_file(file);
    }
    files
}

/// What becomes of the next signal.
enum Policy {
    Die,
    /// It only cancels this control.
    Cancel(Control),
    /// This one has come and cancelled the work. A second is fatal.
    Pending(i32),
}

static POLICY: Mutex<Policy> = Mutex::new(Policy::Die);

fn policy() -> MutexGuard<'static, Policy> {
    POLICY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work`, in which a first signal cancels `control` and is put off until `work` has returned.
pub fn put_off<T>(control: &Control, work: impl FnOnce() -> T) -> T {
    *policy() = Policy::Cancel(control.clone());
    let result = work();
    if let Policy::Pending(signal) = std::mem::replace(&mut *policy(), Policy::Die) {
        die_of(signal);
    }
    result
}

fn receive(signal: i32) {
    let mut policy = policy();
    let Policy::Cancel(control) = &*policy else { die_of(signal) };
    control.cancel();
    *policy = Policy::Pending(signal);
}

fn die_of(signal: i32) -> ! {
    let _no_more_files = clean_up();
    // SAFETY: the pointers are null where that is allowed or point to a live local, and all zeros is a
    // valid signal set.
    #[cfg(unix)]
    unsafe {
        let mut signals = std::mem::zeroed();
        libc::sigemptyset(&mut signals);
        libc::sigaddset(&mut signals, signal);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &signals, std::ptr::null_mut());
        libc::raise(signal);
    }
    // The first process of a container is immune to its own signals.
    std::process::exit(128 + signal)
}

/// Must be called before any other thread starts, since threads inherit the blocked signals.
///
/// The process still dies of the signal, which is how a shell knows to stop its script, and a
/// signal that was ignored, as under `nohup`, stays so.
#[cfg(unix)]
pub fn watch() {
    use std::{mem, ptr};

    // SAFETY: each pointer is null where that is allowed or points to a live local, and all zeros
    // is a valid value of these C structs.
    let signals = unsafe {
        // A file-size limit then fails the write, as a full disk does.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        let mut signals = mem::zeroed();
        libc::sigemptyset(&mut signals);
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
            let mut action: libc::sigaction = mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut action);
            if action.sa_sigaction != libc::SIG_IGN {
                libc::sigaddset(&mut signals, signal);
            }
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &signals, ptr::null_mut());
        signals
    };
    std::thread::spawn(move || {
        let mut signal = 0;
        loop {
            // SAFETY: both pointers are to live locals.
            if unsafe { libc::sigwait(&signals, &mut signal) } == 0 {
                receive(signal);
            }
        }
    });
}

#[cfg(not(unix))]
pub fn watch() {
    const SIGINT: i32 = 2;
    _ = ctrlc::set_handler(|| receive(SIGINT));
}
