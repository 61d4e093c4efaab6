//! A machine's snapshots and its history.

use escapade_cores::{Cycles, Value};

use super::Machine;
use crate::blueprint::Blueprint;
use crate::catalog::Catalog;
use crate::description::{Description, DescriptionError};
use crate::snapshot;

impl Machine {
    /// Builds a machine for [`Machine::restore`]: what the description loads is not looked for.
    pub fn unloaded(
        description: &Description,
        catalog: &Catalog,
    ) -> Result<Self, DescriptionError> {
        let blueprint = Blueprint::new(description, catalog);
        Self::new(&blueprint.description, catalog)
    }

    /// All of the machine's state, with its ROMs and images, but not the contents of its media.
    ///
    /// It fails if the core or a device does not declare its state.
    pub fn save(&self) -> Result<Value, String> {
        snapshot::save(&self.hardware, &self.startup)
    }

    /// Takes on what [`Machine::save`] gave for the same description. The media must have been
    /// attached, as they were then, and the machine must not have run.
    pub fn restore(mut self, saved: &Value) -> Result<Self, String> {
        snapshot::restore(&mut self.hardware, &mut self.startup, saved)?;
        self.history.restart(&mut self.hardware);
        Ok(self)
    }

    /// Keeps the machine's past from now on, in at most 16 MB, for [`Machine::revisit`]. The guest
    /// cannot tell.
    ///
    /// There is a checkpoint now, and at each whole emulated second by which the guest has done
    /// enough work to hide its cost. Older ones are thinned out. To attach a medium, fit a ROM or
    /// install a program starts the history afresh. It fails as [`Machine::save`] does.
    pub fn keep_history(&mut self) -> Result<(), String> {
        self.history.start(&mut self.hardware)
    }

    /// A separate machine, as this one was at its last checkpoint at or before `cycle`, if any.
    ///
    /// As it runs, however that is sliced, it does to itself what the host has so far done to this
    /// one, and gives the same events. Its media are copies. It keeps no history unless asked to.
    pub fn revisit(&self, cycle: Cycles) -> Option<Self> {
        let past = self.history.since(cycle)?;
        let (blueprint, bays) = (&self.hardware.blueprint, &self.hardware.bus.board.bays);
        let mut twin = Self::new(&blueprint.description, &blueprint.catalog).ok()?;
        twin.startup = self.startup.clone();
        let mut media: Vec<_> = bays.iter().map(|it| it.medium.clone()).collect();
        past.undo_writes(&mut media);
        for (bay, medium) in bays.iter().zip(media) {
            let attached = medium.map(|medium| twin.attach(&bay.name, medium));
            attached.transpose().ok()?;
        }
        twin.history = past.restore(&mut twin.hardware).ok()?;
        Some(twin)
    }
}
