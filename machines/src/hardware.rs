//! The parts of a machine that change as it runs.

use escapade_cores::{Core, Halt};

use crate::blueprint::Blueprint;
use crate::bus::SystemBus;

/// A processor and its bus: all that a checkpoint holds.
pub(crate) struct Hardware {
    pub(crate) core: Box<dyn Core<SystemBus>>,
    pub(crate) bus: SystemBus,
    pub(crate) halt: Option<Halt>,
    pub(crate) blueprint: Blueprint,
}
