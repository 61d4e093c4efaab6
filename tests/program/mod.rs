//! The command line, the terminal and the window.

mod apple2;
mod boards;
mod cli;
mod debugger;
mod inputs;
mod load;
mod mixed_schemes;
mod other_builds;
mod pc_bios;
mod pc_boot;
mod pc_keys;
mod pc_start;
mod pdp11;
mod recording;
mod released;
mod scenario_files;
mod scenarios;
mod side_by_side;
mod snapshots;
#[cfg(all(feature = "window", target_os = "linux"))]
mod sound;
#[cfg(all(feature = "window", target_os = "linux"))]
mod window;
