//! The Apple II's boot disk: 35 tracks of 16 sectors, in DOS order.

use escapade_forth_images::{IMAGES, Image};

const PAGE: usize = 256;
const SECTORS: usize = 16;
const TRACKS: usize = 35;
/// The loader takes every third sector.
const INTERLEAVE: usize = 3;

/// `system` is the dictionary, and behind it the part for the language card.
pub(super) fn medium(system: &[u8], forth: &Image) -> Vec<u8> {
    let loader = IMAGES.iter().find(|image| image.name == "apple2-loader");
    let loader = loader.expect("the loader is built in");
    let card_length = symbol(forth, "CARD-END") - symbol(forth, "CARD");
    let (main, card) = system.split_at(system.len() - card_length);
    let mut boot = loader.bytes.to_vec();
    for (limit, start, part) in [
        ("MAIN-LIMIT", forth.origin.into(), main),
        ("CARD-LIMIT", symbol(forth, "CARD"), card),
    ] {
        let end = (start + part.len()).div_ceil(PAGE);
        boot[symbol(loader, limit) - usize::from(loader.origin)] = end as u8;
    }
    let mut disk = vec![0; TRACKS * SECTORS * PAGE];
    for (sector, page) in boot.chunks(PAGE).enumerate() {
        put(&mut disk, 0, sector, page);
    }
    for (index, page) in main.chunks(PAGE).chain(card.chunks(PAGE)).enumerate() {
        let (track, sector) = (1 + index / SECTORS, index * INTERLEAVE % SECTORS);
        put(&mut disk, track, sector, page);
    }
    disk
}

/// `sector` is the number in the address field.
fn put(disk: &mut [u8], track: usize, sector: usize, bytes: &[u8]) {
    let place = if sector == 15 { 15 } else { sector * 7 % 15 };
    disk[(track * SECTORS + place) * PAGE..][..bytes.len()].copy_from_slice(bytes);
}

fn symbol(image: &Image, name: &str) -> usize {
    image.symbol(name).expect("the source defines it").into()
}
