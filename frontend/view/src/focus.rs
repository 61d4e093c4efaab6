//! Which screens the keyboard types to.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Focus {
    All,
    One(usize),
}

/// In these methods, `running` says of each machine whether it can still take keys.
impl Focus {
    /// The indices of the machines that get the keys.
    pub fn targets(self, machines: usize) -> Range<usize> {
        match self {
            Self::All => 0..machines,
            Self::One(index) => index..index + 1,
        }
    }

    pub fn after_click(self, index: usize, running: &[bool]) -> Self {
        match Self::One(index) {
            _ if !running[index] || running.len() == 1 => self,
            same if same == self => Self::All,
            other => other,
        }
    }

    /// Each machine in turn, and then all.
    pub fn next(self, running: &[bool]) -> Self {
        let first = match self {
            Self::All => 0,
            Self::One(index) => index + 1,
        };
        let next = (first..running.len()).find(|&it| running[it]);
        next.map_or(Self::All, |it| self.after_click(it, running))
    }

    /// A machine that has stopped gives the keyboard back to all.
    pub fn among(self, running: &[bool]) -> Self {
        match self {
            Self::One(index) if !running[index] => Self::All,
            _ => self,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Focus::{All, One};

    #[test]
    fn a_click_picks_one_and_a_second_click_all() {
        let running = [true; 3];
        assert_eq!(All.after_click(1, &running), One(1));
        assert_eq!(One(1).after_click(2, &running), One(2));
        assert_eq!(One(1).after_click(1, &running), All);
        assert_eq!((All.targets(3), One(1).targets(3)), (0..3, 1..2));
        assert_eq!((All.after_click(0, &[true]), All.next(&[true])), (All, All));
    }

    #[test]
    fn a_stopped_machine_never_has_the_keyboard() {
        let running = [true, false, true];
        let turns = [All, One(0), One(2)].map(|it| it.next(&running));
        assert_eq!(turns, [One(0), One(2), All]);
        assert_eq!(One(0).after_click(1, &running), One(0));
        assert_eq!([One(1), One(2)].map(|it| it.among(&running)), [All, One(2)]);
    }
}
