//! The guest programs, assembled from `guests/`.

use std::fs;
use std::path::Path;

use crate::Outcome;

/// All of one machine's workloads, and a loop that calls one of them and checks each result.
#[derive(Clone)]
pub(crate) struct Guest {
    pub(crate) origin: u16,
    pub(crate) bytes: Vec<u8>,
    symbols: Vec<(String, u16)>,
}

impl Guest {
    pub(crate) fn assemble(machine: &str) -> Outcome<Self> {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("forth-images/forth");
        let file = format!("../../benches/peers/guests/{machine}.fth");
        let read = |name: &str| Some(&*fs::read_to_string(root.join(name)).ok()?.leak());
        let compiled = escapade_cross::compile(&file, read)?;
        Ok(Self {
            origin: compiled.origin,
            bytes: compiled.bytes,
            symbols: compiled.symbols,
        })
    }

    /// A copy that runs `workload` so many times.
    pub(crate) fn running(&self, workload: &str, rounds: u16) -> Outcome<Self> {
        let entry = self.symbol(&workload.to_uppercase())?;
        self.patched("WORKLOAD", &entry.to_le_bytes())?
            .patched("ROUNDS", &rounds.to_le_bytes())
    }

    /// A copy with other bytes at a label.
    pub(crate) fn patched(&self, label: &str, bytes: &[u8]) -> Outcome<Self> {
        let offset = usize::from(self.symbol(label)? - self.origin);
        let mut copy = self.clone();
        copy.bytes[offset..][..bytes.len()].copy_from_slice(bytes);
        Ok(copy)
    }

    fn symbol(&self, name: &str) -> Outcome<u16> {
        let found = self.symbols.iter().find(|(known, _)| known == name);
        Ok(found.ok_or(format!("the guest has no label {name}"))?.1)
    }
}
