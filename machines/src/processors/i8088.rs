//! The Intel 8088.

use escapade_cores::I8088;

use crate::conventions::Conventions;
use crate::processor::Processor;

const COM_STACK: u32 = 0xFFFE;
const INTERRUPTS_ENABLED: u32 = 0x200;

static CONVENTIONS: Conventions = Conventions {
    reset_vector: Some(0xFFFF0..0xFFFF1),
    has_segments: true,
    start_registers,
    program_counter: "IP",
    calls: &["call", "int"],
    ..Conventions::DEFAULT
};

pub(super) fn processor() -> Processor {
    Processor {
        ports: true,
        conventions: &CONVENTIONS,
        ..Processor::new(20, || Box::new(I8088::new()))
    }
}

/// After a BIOS, a program starts as a .COM file does: in one segment, with interrupts enabled.
fn start_registers(segment: u16, offset: u16, after_bios: bool) -> Vec<(String, u32)> {
    let mut registers = vec![("CS", segment.into()), ("IP", offset.into())];
    if after_bios {
        registers.extend(["DS", "ES", "SS"].map(|name| (name, segment.into())));
        registers.extend(["AX", "BX", "CX", "DX", "SI", "DI", "BP"].map(|name| (name, 0)));
        registers.extend([("SP", COM_STACK), ("FLAGS", INTERRUPTS_ENABLED)]);
    }
    let registers = registers.into_iter();
    registers
        .map(|(name, value)| (name.into(), value))
        .collect()
}
