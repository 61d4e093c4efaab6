//! Jumps, calls and returns.

use super::Cpu;
use super::instruction::Instruction;
use super::registers::Reg;
use super::registers::Width::Word;
use crate::interface::Bus;

impl Cpu {
    /// Stops prefetching, and starts again at `ip` after `cycles`.
    #[inline(always)]
    fn redirect(&mut self, ip: u16, cycles: u32) {
        self.clock.suspend_fetching();
        self.clock.spend(cycles);
        self.clock.restart_queue();
        self.ip = ip;
    }

    #[inline(always)]
    fn go_to(&mut self, ip: u16, cycles: u32) {
        self.redirect(ip, cycles);
        self.clock.await_code();
    }

    #[inline(always)]
    pub(super) fn jump_relative(&mut self, i: &Instruction) {
        self.go_to(self.ip.wrapping_add(i.immediate), 6);
    }

    #[inline(always)]
    pub(super) fn branch(&mut self, taken: bool, i: &Instruction) {
        if taken {
            self.clock.spend(1);
            self.jump_relative(i);
        }
    }

    #[inline(always)]
    pub(super) fn count_down(&mut self, i: &Instruction) {
        if self.registers.advance(Reg::CX, -1) != 0 {
            self.jump_relative(i);
        }
    }

    #[inline(always)]
    pub(super) fn count_down_while(&mut self, condition: bool, i: &Instruction) {
        let more = self.registers.advance(Reg::CX, -1) != 0;
        self.branch(more && condition, i);
    }

    #[inline(always)]
    pub(super) fn jump_indirect(&mut self, bus: &mut impl Bus, i: &Instruction) {
        let ip = self.load_or(bus, Word, i.target, i);
        self.go_to(ip, 3);
    }

    pub(super) fn jump_far(&mut self, i: &Instruction) {
        self.registers[Reg::CS] = i.displacement;
        self.go_to(i.immediate, 4);
    }

    #[inline(never)]
    pub(super) fn jump_far_indirect(&mut self, bus: &mut impl Bus, i: &Instruction) {
        let ip = self.load(bus, Word, i);
        self.clock.spend(1);
        self.clock.suspend_fetching();
        self.registers[Reg::CS] = self.load_next(bus, 3, i);
        self.go_to(ip, 2);
    }

    #[inline(always)]
    pub(super) fn call(&mut self, bus: &mut impl Bus, ip: u16) {
        self.call_after(bus, ip, 6);
    }

    /// The return address is pushed once the first fetch is under way.
    #[inline(always)]
    fn call_after(&mut self, bus: &mut impl Bus, ip: u16, cycles: u32) {
        let back = self.ip;
        self.redirect(ip, cycles);
        self.clock.spend(3);
        self.push(bus, back);
    }

    #[inline(never)]
    pub(super) fn call_indirect(&mut self, bus: &mut impl Bus, i: &Instruction) {
        let ip = self.load_or(bus, Word, i.target, i);
        self.call(bus, ip);
    }

    #[inline(never)]
    pub(super) fn call_far(&mut self, bus: &mut impl Bus, segment: u16, ip: u16) {
        self.clock.suspend_fetching();
        self.clock.spend(5);
        self.push(bus, self.registers[Reg::CS]);
        self.registers[Reg::CS] = segment;
        self.call_after(bus, ip, 5);
    }

    #[inline(never)]
    pub(super) fn call_far_indirect(&mut self, bus: &mut impl Bus, i: &Instruction) {
        let ip = self.load(bus, Word, i);
        let segment = self.load_next(bus, 3, i);
        self.clock.spend(1);
        self.call_far(bus, segment, ip);
    }

    #[inline(always)]
    pub(super) fn return_near(&mut self, bus: &mut impl Bus, drop: u16, cycles: u32) {
        let ip = self.pop(bus);
        self.registers.advance(Reg::SP, drop as i16);
        self.go_to(ip, 3 + cycles);
    }

    /// Pops IP and CS, and starts to fetch there.
    pub(super) fn pop_far_address(&mut self, bus: &mut impl Bus) {
        let ip = self.pop(bus);
        self.clock.suspend_fetching();
        self.clock.spend(5);
        self.registers[Reg::CS] = self.pop(bus);
        self.redirect(ip, 2);
    }

    #[inline(never)]
    pub(super) fn return_far(&mut self, bus: &mut impl Bus, drop: u16) {
        self.pop_far_address(bus);
        self.registers.advance(Reg::SP, drop as i16);
        self.clock.await_code();
    }
}
