//! The PC's exported Forth on another emulator.

use std::io::Write;
use std::process::Stdio;
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::common::{Scratch, tool};

#[test]
#[ignore = "needs QEMU"]
fn the_exported_floppy_passes_the_esc_test() {
    let scratch = Scratch::new();
    scratch.run(&["image", "pc", "-o", "forth.img"]).ends(0, "");
    let options = "-display none -nic none -monitor stdio -serial null -boot a \
                   -drive if=floppy,format=raw,file=forth.img";
    let mut command = tool("qemu-system-i386");
    command
        .args(options.split(' '))
        .current_dir(scratch.path(""));
    let mut qemu = command
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let mut monitor = qemu.stdin.take().unwrap();
    let steps = [
        ("", "bytes free"),
        ("e s c minus t e s t ret", "innermost"),
        ("esc esc shift-slash spc esc shift-slash esc", "Passed."),
    ];
    let (mut screen, deadline) = (String::new(), Instant::now() + Duration::from_secs(120));
    for (keys, text) in steps {
        for key in keys.split_whitespace() {
            writeln!(monitor, "sendkey {key}").unwrap();
        }
        while !screen.contains(text) && Instant::now() < deadline {
            writeln!(monitor, "pmemsave 0xB8000 4000 screen").unwrap();
            thread::sleep(Duration::from_millis(200));
            let cells = fs::read(scratch.path("screen")).unwrap_or_default();
            screen = cells.into_iter().step_by(2).map(char::from).collect();
        }
    }
    qemu.kill().and_then(|()| qemu.wait()).unwrap();
    assert!(screen.contains("Passed."), "{screen}");
}
