//! One of the controller's four units, and the stepping of its head.

use escapade_cores::state;

use super::status::{ABNORMAL, EQUIPMENT_CHECK, READY_CHANGED, SEEK_END};

/// The head's stop.
const LAST_CYLINDER: u8 = 83;

/// What the chip believes about one of its four units.
#[derive(Clone, Copy, Default)]
pub(super) struct Unit {
    pub(super) cylinder: u8,
    /// What it is doing, and when it next acts.
    pub(super) task: Option<(Task, u64)>,
    /// Status register 0, for Sense Interrupt Status.
    pub(super) report: Option<u8>,
}

state! { Unit { cylinder, task, report } }

#[derive(Clone, Copy)]
pub(super) enum Task {
    Poll,
    Seek { to: u8 },
    Recalibrate { steps_left: u8 },
}

state! { enum Task { Poll, Seek { to }, Recalibrate { steps_left } } }

impl Unit {
    pub(super) fn due(&self) -> Option<u64> {
        self.task.map(|(_, due)| due)
    }

    pub(super) fn is_busy(&self) -> bool {
        self.task.is_some_and(|it| !matches!(it.0, Task::Poll)) || self.has_arrived()
    }

    pub(super) fn has_arrived(&self) -> bool {
        self.report.is_some_and(|it| it & SEEK_END != 0)
    }

    /// Does one step of a task with the selected drive's head, if any. The error is the report.
    pub(super) fn step(&mut self, task: Task, head: Option<&mut u8>) -> Result<Task, u8> {
        let (direction, task) = match task {
            Task::Poll => return Err(READY_CHANGED),
            Task::Seek { to } if to == self.cylinder => return Err(SEEK_END),
            Task::Seek { to } => (if to > self.cylinder { 1 } else { -1 }, task),
            Task::Recalibrate { .. } if head.as_deref() == Some(&0) => return Err(SEEK_END),
            Task::Recalibrate { steps_left } => {
                let failure = ABNORMAL | SEEK_END | EQUIPMENT_CHECK;
                let steps_left = steps_left.checked_sub(1).ok_or(failure)?;
                (-1, Task::Recalibrate { steps_left })
            }
        };
        self.cylinder = self.cylinder.saturating_add_signed(direction);
        if let Some(head) = head {
            *head = head.saturating_add_signed(direction).min(LAST_CYLINDER);
        }
        Ok(task)
    }
}
