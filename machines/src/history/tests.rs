use super::*;
use crate::{Catalog, Description, Event, Machine, Program};

/// A 6502 that changes every page of its 64 KB for ever, at a clock that earns each checkpoint.
fn scribbler() -> Machine {
    let text = r#"Machine(version: 1, name: "x", core: "6502", clock_hz: 600000,
        memory: [Ram(at: 0, size: 0x10000)])"#;
    let description = Description::parse(text, "x").unwrap();
    let mut machine = Machine::new(&description, &Catalog::new()).unwrap();
    // loop: INC $0080; INC loop+2; JMP loop
    let code = vec![0xEE, 0x80, 0x00, 0xEE, 0x02, 0x02, 0x4C, 0x00, 0x02];
    machine.install(Program {
        blocks: vec![(0x200, code)],
        start: Some(0x200),
        ..Program::default()
    });
    machine.keep_history().unwrap();
    machine
}

fn seconds(machine: &Machine) -> Vec<u64> {
    let checkpoints = machine.history.checkpoints.iter();
    checkpoints.map(|it| it.cycles / 600_000).collect()
}

#[test]
fn gaps_grow_with_age_and_power_on_stays() {
    let mut machine = scribbler();
    assert_eq!(machine.run(300 * 600_000), Event::Reached);
    let seconds = seconds(&machine);
    assert_eq!((seconds.len(), seconds[0]), (MOST_CHECKPOINTS, 0));
    assert!(seconds.ends_with(&[295, 296, 297, 298, 299, 300]));
    let is_close = |pair: &[u64]| pair[1] - pair[0] <= 1 + (300 - pair[1]) / 4;
    assert!(seconds.windows(2).all(is_close), "{seconds:?}");
}

#[test]
fn a_flood_of_input_makes_it_forget_the_oldest() {
    let mut machine = scribbler();
    for step in 1..=2000 {
        machine.run(step * 1000);
        machine.send_link(&[0; 20_000]);
        assert!(machine.history.bytes() <= MOST_BYTES + 30_000);
    }
    let start = machine.history.checkpoints[0].cycles;
    assert!((1_000_000..1_700_000).contains(&start), "{start}");
    assert!(machine.revisit(start - 1).is_none());
    let mut twin = machine.revisit(start).unwrap();
    twin.run(machine.cycles());
    assert!(twin.save() == machine.save());
}

#[test]
fn a_guest_that_sleeps_earns_few_checkpoints() {
    let description = Description::builtin("pdp11").unwrap();
    let mut machine = Machine::unloaded(&description, &Catalog::new()).unwrap();
    machine.install(Program {
        blocks: vec![(0, vec![1, 0])], // WAIT
        start: Some(0),
        ..Program::default()
    });
    machine.keep_history().unwrap();
    machine.run(1300 * machine.clock_hz());
    assert_eq!(machine.history.checkpoints.len(), 3);
    assert!(machine.history.bytes() < 100_000);
}

#[test]
fn a_revisited_medium_is_as_it_was() {
    let description = Description::builtin("pdp11").unwrap();
    let mut machine = Machine::unloaded(&description, &Catalog::new()).unwrap();
    machine.keep_history().unwrap();
    let medium = Medium::new("dsk", vec![7; 512]);
    let drive = machine.attach("rk1", medium.clone()).unwrap();
    for offset in [0, 1024, 0] {
        machine.hardware.bus.board.store(drive, offset, &[9; 512]);
        machine.history.update(&mut machine.hardware);
    }
    assert_eq!(machine.medium(drive).unwrap().bytes.len(), 1536);
    let twin = machine.revisit(machine.cycles()).unwrap();
    assert_eq!(twin.medium(drive), Some(&medium));
}
