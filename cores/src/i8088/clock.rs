//! Time: the execution unit, and the bus unit that prefetches code whenever the bus is free.
//!
//! The queue is a row of slots, each filled by one four-cycle fetch. While there is room, fetches
//! follow back to back, so one number describes the queue: `head`, the time at which the fetch of
//! its first slot began. Slot `n` is fetched at `head + 4n`. Whatever holds up fetching, a full
//! queue or a transfer of data, moves `head` later by the time lost.

use super::registers::Width;
use crate::interface::Cycles;
use crate::state::state;

/// The length of one transfer on the bus.
const BUS_CYCLE: i64 = 4;
/// From the start of a fetch until the execution unit can take its bytes.
const FETCH_LATENCY: i64 = 5;
/// The notice that an idle bus needs to start a transfer, or to abandon a fetch for one.
const BUS_NOTICE: i64 = 2;
/// Once fetching has stopped for want of room, the bus rests at least this long.
const FETCH_REST: i64 = 3;

/// Marks a path as unusual, so that the compiler branches round it.
#[cold]
fn rarely() {}

/// How long the fetches take that start within `time` of the first.
#[inline(always)]
fn whole_fetches(time: i64) -> i64 {
    (time + BUS_CYCLE - 1) & -BUS_CYCLE
}

/// The width of the bus and the size of the queue.
#[derive(Clone, Copy)]
pub(super) struct BusUnit {
    /// 1 if the bus is a byte wide, which makes every address behave as an odd one does on 16 bits.
    narrow: u16,
    /// How long it takes to fill the queue.
    fill_time: i64,
    /// How long it takes to transfer a word at an even address, and at an odd one.
    word_times: [i64; 2],
}

impl BusUnit {
    pub(super) const I8088: Self = Self::new(1, 4);
    pub(super) const I8086: Self = Self::new(2, 6);

    const fn new(bus_bytes: u8, queue_bytes: u8) -> Self {
        Self {
            narrow: (bus_bytes == 1) as u16,
            fill_time: (queue_bytes / bus_bytes) as i64 * BUS_CYCLE,
            word_times: [2 * BUS_CYCLE / bus_bytes as i64, 2 * BUS_CYCLE],
        }
    }

    /// Whether a transfer can carry nothing after the byte at `address`.
    #[inline(always)]
    fn ends_transfer(self, address: u16) -> bool {
        (address | self.narrow) & 1 != 0
    }
}

/// The effect on a [`Clock`] of taking an instruction from the queue. Each of the clock's two times
/// becomes the later of two sums: one if the bytes are waiting, one if they are waited for.
#[derive(Clone, Copy, Default)]
pub(super) struct Schedule {
    now_from_now: u8,
    now_from_head: u8,
    head_from_now: i8,
    head_from_head: u8,
    /// From `head` to the fetch of the last byte.
    last_fetch: u8,
}

impl Schedule {
    /// Sums up the taking of the bytes from `address` on, given the cycles of work after each.
    pub(super) fn new(unit: BusUnit, address: u16, work: &[u8]) -> Self {
        const LONG_AGO: i64 = i8::MIN as i64;
        let [mut fed, mut starved] = [Clock::new(unit); 2];
        (fed.head, starved.now) = (LONG_AGO, LONG_AGO);
        let mut last_fetch = 0;
        for (place, &cycles) in (0..).zip(work) {
            last_fetch = starved.head;
            for clock in [&mut fed, &mut starved] {
                clock.take_byte(address.wrapping_add(place));
                clock.spend(cycles.into());
            }
        }
        Self {
            now_from_now: fed.now as u8,
            now_from_head: starved.now as u8,
            head_from_now: fed.head as i8,
            head_from_head: starved.head as u8,
            last_fetch: last_fetch as u8,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Clock {
    now: i64,
    head: i64,
    /// When the last transfer of data ended. Slots that seem to be fetched earlier are full.
    resumed: i64,
    unit: BusUnit,
}

/// The two times of a [`Clock`] that every instruction moves.
#[derive(Clone, Copy)]
pub(super) struct Hands {
    now: i64,
    head: i64,
}

/// More than the queue is ever ahead of the clock.
const LEAD: i64 = 1024;

state! {
    Clock { now, head, resumed } except { unit }
    if |it| [it.head, it.resumed].iter().all(|time| (-LEAD..it.now.saturating_add(LEAD)).contains(time))
}

impl Clock {
    pub(super) fn new(unit: BusUnit) -> Self {
        Self {
            now: 0,
            head: 0,
            resumed: 0,
            unit,
        }
    }

    #[inline(always)]
    pub(super) fn hands(&self) -> Hands {
        Hands {
            now: self.now,
            head: self.head,
        }
    }

    #[inline(always)]
    pub(super) fn set_hands(&mut self, hands: Hands) {
        (self.now, self.head) = (hands.now, hands.head);
    }

    pub(super) fn unit(&self) -> BusUnit {
        self.unit
    }

    #[inline(always)]
    pub(super) fn now(&self) -> Cycles {
        self.now as Cycles
    }

    /// Lets the execution unit work, while the bus is free to fetch.
    #[inline(always)]
    pub(super) fn spend(&mut self, cycles: u32) {
        self.now += i64::from(cycles);
    }

    pub(super) fn idle_until(&mut self, time: Cycles) {
        self.now = time as i64;
    }

    /// Takes an instruction from the queue.
    #[inline(always)]
    pub(super) fn begin(&mut self, schedule: &Schedule) {
        let Self { now, head, .. } = *self;
        let fed = now + i64::from(schedule.now_from_now);
        let starved = head + i64::from(schedule.now_from_head);
        let in_queue = head + i64::from(schedule.last_fetch) < self.resumed;
        self.now = if in_queue { fed } else { fed.max(starved) };
        self.free_slots(
            head + i64::from(schedule.head_from_head),
            now + i64::from(schedule.head_from_now),
        );
    }

    /// Takes the byte at `address` from the queue, waiting for it if need be.
    #[inline(always)]
    pub(super) fn take_byte(&mut self, address: u16) {
        if self.head >= self.resumed {
            self.now = self.now.max(self.head + FETCH_LATENCY);
        }
        if self.unit.ends_transfer(address) {
            let if_full = self.now + BUS_NOTICE - self.unit.fill_time;
            self.free_slots(self.head + BUS_CYCLE, if_full + BUS_CYCLE);
        }
    }

    #[inline(always)]
    fn free_slots(&mut self, head_if_fetching: i64, head_if_full: i64) {
        self.head = if head_if_full > head_if_fetching {
            rarely();
            head_if_full.max(head_if_fetching + FETCH_REST)
        } else {
            head_if_fetching
        };
    }

    /// Takes the bus for an operand, and returns the time at which the transfer starts.
    #[inline(always)]
    pub(super) fn read(&mut self, width: Width, address: u16) -> Cycles {
        let elapsed = self.now - self.head;
        // No fetch starts within `BUS_NOTICE` of now. The transfer follows the last one at once, or
        // else after that notice: either way, an even number of cycles after `head`. Only once the
        // queue is full can it start at any time.
        let mut fetched = whole_fetches(elapsed - BUS_NOTICE);
        let mut start = self.now + (elapsed & 1);
        if fetched > self.unit.fill_time {
            rarely();
            (fetched, start) = (self.unit.fill_time, self.now);
        }
        self.now = start
            + match width {
                Width::Byte => BUS_CYCLE,
                Width::Word => self.unit.word_times[usize::from(address & 1)],
            };
        self.head = self.now - fetched;
        self.resumed = self.now;
        start as Cycles
    }

    /// As [`Clock::read`], but the execution unit does not wait for the last cycle.
    #[inline(always)]
    pub(super) fn write(&mut self, width: Width, address: u16) -> Cycles {
        let start = self.read(width, address);
        self.now -= 1;
        start
    }

    /// Waits for the fetch in progress, and starts no more until the queue is restarted.
    #[inline(always)]
    pub(super) fn suspend_fetching(&mut self) {
        let free = self.head + whole_fetches(self.now - self.head).min(self.unit.fill_time);
        self.now = self.now.max(free);
        self.head = free - self.unit.fill_time;
    }

    /// Empties the queue, and starts to fetch now.
    #[inline(always)]
    pub(super) fn restart_queue(&mut self) {
        (self.head, self.resumed) = (self.now, self.now);
    }

    /// Waits for the first byte since the queue was restarted.
    #[inline(always)]
    pub(super) fn await_code(&mut self) {
        self.now = self.now.max(self.head + FETCH_LATENCY);
    }

    pub(super) fn fill_queue(&mut self) {
        self.head = self.now - self.unit.fill_time - FETCH_REST;
    }
}
