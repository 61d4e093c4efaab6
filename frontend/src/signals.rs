//! Makes a signal that would kill the program wait until the run has been wound up.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use signal_hook::consts::{SIGINT, TERM_SIGNALS};

const HANG_UP: &[i32] = &[
    #[cfg(unix)]
    signal_hook::consts::SIGHUP,
];
/// Enough that a paste comes in at once.
const READ_AHEAD: usize = 256;

/// The default catches nothing.
#[derive(Clone, Default)]
pub(crate) struct Signals {
    /// The signal that has asked the program to end, or 0.
    caught: Arc<AtomicUsize>,
    attended: bool,
}

impl Signals {
    pub(crate) fn catch(attended: bool) -> Self {
        let caught = Arc::<AtomicUsize>::default();
        // A headless run may be under `nohup`.
        let hang_up = HANG_UP.iter().filter(|_| attended);
        for &signal in TERM_SIGNALS.iter().chain(hang_up) {
            let _ = signal_hook::flag::register_usize(signal, Arc::clone(&caught), signal as usize);
        }
        Self { caught, attended }
    }

    pub(crate) fn caught(&self) -> Option<i32> {
        Some(self.caught.load(Ordering::Relaxed) as i32).filter(|&it| it != 0)
    }

    /// For an interface in which Ctrl-C does not mean the end.
    pub(crate) fn forget_interrupt(&self) {
        let order = Ordering::Relaxed;
        let _ = (self.caught).compare_exchange(SIGINT as usize, 0, order, order);
    }

    /// Dies of the signal, if there was one and it was not a person's way to leave.
    pub(crate) fn reraise(&self) {
        if let Some(signal) = self.caught().filter(|_| !self.attended) {
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    }
}

/// Reads on a thread of its own, since neither a signal nor a hang-up is sure to end a read.
pub(crate) fn read_in_background<T: Send + 'static>(read: fn() -> T) -> mpsc::Receiver<T> {
    let (sender, receiver) = mpsc::sync_channel(READ_AHEAD);
    thread::spawn(move || while sender.send(read()).is_ok() {});
    receiver
}
