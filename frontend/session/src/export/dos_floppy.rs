//! A 360 KB boot floppy. DOS sees the Forth as its one file, and may use the rest.

use escapade_forth_images::IMAGES;

// These must agree with the boot sector's parameter block.
const SECTOR: usize = 512;
const CLUSTER: usize = 2 * SECTOR;
const FATS: [usize; 2] = [SECTOR, 3 * SECTOR];
const DIRECTORY: usize = 5 * SECTOR;
const DATA: usize = 12 * SECTOR;
const SIZE: usize = 720 * SECTOR;

const FIRST_CLUSTER: u16 = 2;
const MEDIUM: u16 = 0xFFD;
const END_OF_CHAIN: u16 = 0xFFF;
const READ_ONLY_SYSTEM: u8 = 0x05;
const FIRST_DAY_OF_1980: u16 = 0x21;

pub(super) fn medium(system: &[u8]) -> Vec<u8> {
    let boot = IMAGES.iter().find(|image| image.name == "pc-boot");
    let boot = boot.expect("the boot sector is built in");
    let count = boot.symbol("SECTOR-COUNT").expect("it has this label") - boot.origin;
    let sectors = system.len().div_ceil(SECTOR) as u16;

    let mut disk = vec![0; SIZE];
    let mut put = |at: usize, bytes: &[u8]| disk[at..at + bytes.len()].copy_from_slice(bytes);
    put(0, boot.bytes);
    put(count.into(), &sectors.to_le_bytes());
    for at in FATS {
        put(at, &fat(system.len().div_ceil(CLUSTER) as u16));
    }
    put(DIRECTORY, b"FORTH   SYS");
    put(DIRECTORY + 11, &[READ_ONLY_SYSTEM]);
    put(DIRECTORY + 24, &FIRST_DAY_OF_1980.to_le_bytes());
    put(DIRECTORY + 26, &FIRST_CLUSTER.to_le_bytes());
    put(DIRECTORY + 28, &(system.len() as u32).to_le_bytes());
    put(DATA, system);
    disk
}

/// One chain of clusters, in entries of 12 bits.
fn fat(clusters: u16) -> Vec<u8> {
    let mut entries = vec![MEDIUM, END_OF_CHAIN];
    entries.extend(FIRST_CLUSTER + 1..FIRST_CLUSTER + clusters);
    entries.extend([END_OF_CHAIN, 0]);
    let pairs = entries.as_chunks().0.iter();
    pairs
        .flat_map(|&[even, odd]| [even as u8, (even >> 8 | odd << 4) as u8, (odd >> 4) as u8])
        .collect()
}
