//! Putting off Ctrl-C until the temporary files are gone.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use signal_hook::consts::signal;

#[cfg(unix)]
const SIGNALS: [c_int; 3] = [signal::SIGINT, signal::SIGTERM, signal::SIGHUP];
#[cfg(not(unix))]
const SIGNALS: [c_int; 1] = [signal::SIGINT];

struct State {
    guards: Mutex<usize>,
    /// While this holds, a signal ends the program at once.
    is_unguarded: Arc<AtomicBool>,
    /// The signal that came meanwhile, or 0.
    pending: Arc<AtomicUsize>,
}

static STATE: LazyLock<State> = LazyLock::new(|| {
    let state = State { guards: Mutex::new(0), is_unguarded: Arc::new(true.into()), pending: Arc::default() };
    for signal in SIGNALS.into_iter().filter(|&signal| !is_ignored(signal)) {
        // Without the handlers a signal still ends the program, and only leaves a temporary file.
        let _ = signal_hook::flag::register_usize(signal, state.pending.clone(), signal as usize)
            .and_then(|_| signal_hook::flag::register_conditional_default(signal, state.is_unguarded.clone()));
    }
    state
});

/// While one exists, a signal only makes [`is_pending`] true. Dropping the last one lets the signal end the program.
pub struct Guard(());

impl Guard {
    pub fn new() -> Self {
        let mut guards = STATE.guards.lock().unwrap_or_else(PoisonError::into_inner);
        *guards += 1;
        STATE.is_unguarded.store(false, SeqCst);
        Self(())
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        let mut guards = STATE.guards.lock().unwrap_or_else(PoisonError::into_inner);
        *guards -= 1;
        STATE.is_unguarded.store(*guards == 0, SeqCst);
        if *guards == 0 && is_pending() {
            let _ = signal_hook::low_level::emulate_default_handler(STATE.pending.load(SeqCst) as c_int);
        }
    }
}

pub fn is_pending() -> bool {
    STATE.pending.load(SeqCst) != 0
}

/// `nohup`, and `&` in a script, start a program with a signal ignored. It must stay so.
#[cfg(unix)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_: c_int) -> bool {
    false
}
