//! A second run of the cross-compiler gives the images that the build embedded.

use std::fs;
use std::path::Path;

use escapade_forth_images::IMAGES;

#[test]
fn two_builds_give_identical_images() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("forth");
    let read = |file: &str| Some(&*fs::read_to_string(root.join(file)).ok()?.leak());
    for image in IMAGES {
        let name = image.name;
        let file = format!("board/{}.fth", name.replacen('-', "/", 1));
        let again = escapade_cross::compile(&file, read).unwrap();
        assert_eq!(image.origin, again.origin);
        assert!(image.bytes == again.bytes, "{name} differs");
        let symbols = again.symbols.iter().map(|(name, at)| (name.as_str(), *at));
        assert!(symbols.eq(image.symbols.iter().copied()));
    }
}

#[test]
fn the_images_keep_their_released_names_and_order() {
    let names: Vec<_> = IMAGES.iter().map(|image| image.name).collect();
    let released = "pc-forth pc-bios pc-boot apple2-forth apple2-rom apple2-disk-rom apple2-loader \
                    pdp11-forth pdp11-boot";
    assert!(names.join(" ").starts_with(released), "{names:?}");
}
