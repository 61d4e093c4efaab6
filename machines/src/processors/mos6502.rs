//! The MOS 6502.

use escapade_cores::Mos6502;

use crate::conventions::Conventions;
use crate::processor::Processor;

static CONVENTIONS: Conventions = Conventions {
    reset_vector: Some(0xFFFC..0xFFFE),
    calls: &["JSR"],
    ..Conventions::DEFAULT
};

pub(super) fn processor() -> Processor {
    Processor {
        conventions: &CONVENTIONS,
        ..Processor::new(16, || Box::new(Mos6502::new()))
    }
}
