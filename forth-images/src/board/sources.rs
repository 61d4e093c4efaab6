//! Runs the cross-compiler on the Forth's embedded source.

use escapade_cross::{Compiled, Error, compile_with_scaffold};

use super::settings::Settings;

/// Each file's path from `forth/`, and its text.
pub static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/system.rs"));

/// Compiles a file of `board/serial/`, for an image at `origin`. The files in `omitted` count as empty.
pub(super) fn compile(
    file: &str,
    core: &str,
    settings: &Settings,
    omitted: &[&str],
    origin: u16,
) -> Result<Compiled, Error> {
    let read = |name: &str| match name.replace("CORE", core).as_str() {
        "settings.fth" => Some(settings.0.as_str()),
        name if omitted.contains(&name) => Some(""),
        name => FILES.iter().find(|file| file.0 == name).map(|file| file.1),
    };
    // An image is under 32 KB long, so one of these places is clear of it.
    let scaffold = if origin < 0x4000 { 0xC000 } else { 0x0400 };
    compile_with_scaffold(&format!("board/serial/{file}"), read, scaffold)
}
