//! The `escapade` program.

// The parts that only the window calls are still built and tested without it.
#![cfg_attr(not(feature = "window"), allow(dead_code))]

mod artifacts;
mod batch;
mod cli;
mod compare;
mod debug;
mod diff;
mod encoding;
mod file;
mod guest_text;
mod image;
mod keys;
mod link;
mod list;
mod load;
mod media;
mod output;
mod pace;
mod picture;
mod run;
mod scenario;
mod session;
mod setup;
mod signals;
mod snapshot;
mod status;
mod terminal;
#[cfg(feature = "window")]
mod window;

use std::process::ExitCode;

use cli::Command;
#[cfg(test)]
use escapade_testing as mutation;
use status::Status;

fn main() -> ExitCode {
    let result = match cli::parse() {
        Command::Run(options) => run::run(&options),
        Command::Debug(options) => run::run(&cli::RunOptions {
            monitor: true,
            ..*options
        }),
        Command::Compare(options) => compare::compare(&options),
        Command::Image(options) => image::image(&options),
        Command::Test(options) => scenario::test(&options),
        Command::Completions { shell } => cli::completions(shell),
        Command::List => list::list(),
    };
    let status = result.unwrap_or_else(|failure| {
        output::complain(&failure);
        Status::Usage
    });
    ExitCode::from(status as u8)
}
