//! A run that nobody attends: flat out, to its end.

use escapade_session::{Ending, Session};

use crate::failure::Failure;
use crate::host::Host;

/// The emulated seconds between writes of the output.
const SLICE_SECONDS: f64 = 0.25;

pub(crate) fn run(session: &mut Session, host: &mut Host) -> Result<Ending, Failure> {
    loop {
        session.run(session.after(SLICE_SECONDS), host);
        if let Some(ending) = host.end_slice(session)? {
            return Ok(ending);
        }
    }
}
