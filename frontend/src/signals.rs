//! Makes a signal that would kill the program wait until the run has been wound up.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, mpsc};
use std::thread;

use signal_hook::consts::{SIGINT, TERM_SIGNALS};
use signal_hook::low_level::emulate_default_handler;

const HANG_UP: &[i32] = &[
    #[cfg(unix)]
    signal_hook::consts::SIGHUP,
];
/// Enough that a paste comes in at once.
const READ_AHEAD: usize = 256;

/// The signal that has asked the program to end, or 0.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static IS_DEFERRED: AtomicBool = AtomicBool::new(false);
static IS_ATTENDED: AtomicBool = AtomicBool::new(false);

/// Catches the signals that end a program. One that `nohup` or a shell has ignored stays ignored.
fn catch() -> Vec<i32> {
    let all = TERM_SIGNALS.iter().chain(HANG_UP).copied();
    let signals: Vec<_> = all.filter(|&it| !is_ignored(it)).collect();
    for &signal in &signals {
        let _ = signal_hook::flag::register_usize(signal, Arc::clone(&CAUGHT), signal as usize);
    }
    signals
}

/// Has `clean_up` run before a signal kills the program, whatever the main thread is blocked in.
#[cfg(unix)]
pub(crate) fn watch(clean_up: fn()) {
    /// How long a run has to wind up.
    const GRACE: std::time::Duration = std::time::Duration::from_secs(10);

    // A write past `ulimit -f` is then an error like any other.
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
    let Ok(mut signals) = signal_hook::iterator::Signals::new(catch()) else {
        return;
    };
    thread::spawn(move || {
        if let Some(signal) = signals.forever().find(|&it| !may_be_a_pause(it)) {
            if IS_DEFERRED.load(SeqCst) {
                thread::sleep(GRACE);
            }
            clean_up();
            let _ = emulate_default_handler(signal);
        }
    });
}

#[cfg(not(unix))]
pub(crate) fn watch(_clean_up: fn()) {}

/// Linux tells. Elsewhere a hang-up is taken to be ignored if output is redirected, as by `nohup`.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|it| it.strip_prefix("SigIgn:"));
    match mask.and_then(|it| u128::from_str_radix(it.trim(), 16).ok()) {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        None => HANG_UP.contains(&signal) && !std::io::stdout().is_terminal(),
    }
}

/// From now on the caller looks out for a signal, and winds up.
pub(crate) fn defer(is_attended: bool) {
    IS_ATTENDED.store(is_attended, SeqCst);
    IS_DEFERRED.store(true, SeqCst);
    if cfg!(not(unix)) {
        catch();
    }
}

pub(crate) fn caught() -> Option<i32> {
    Some(CAUGHT.load(SeqCst) as i32).filter(|&it| it != 0)
}

/// Ctrl-C only pauses a person's monitor.
#[cfg(unix)]
fn may_be_a_pause(signal: i32) -> bool {
    signal == SIGINT && IS_ATTENDED.load(SeqCst)
}

/// For an interface in which Ctrl-C does not mean the end.
pub(crate) fn forget_interrupt() {
    let _ = CAUGHT.compare_exchange(SIGINT as usize, 0, SeqCst, SeqCst);
}

/// Dies of the signal, if there was one and it was not a person's way to leave.
pub(crate) fn reraise() {
    let is_fatal = |signal: &i32| !IS_ATTENDED.load(SeqCst) || HANG_UP.contains(signal);
    if let Some(signal) = caught().filter(is_fatal) {
        let _ = emulate_default_handler(signal);
    }
}

/// Reads on a thread of its own, since neither a signal nor a hang-up is sure to end a read.
pub(crate) fn read_in_background<T: Send + 'static>(read: fn() -> T) -> mpsc::Receiver<T> {
    let (sender, receiver) = mpsc::sync_channel(READ_AHEAD);
    thread::spawn(move || while sender.send(read()).is_ok() {});
    receiver
}
