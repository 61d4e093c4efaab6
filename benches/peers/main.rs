//! Times whole machines beside other emulators, on the same guest code. `docs/speed.md` has the
//! method. Arguments choose rows: `cargo bench --bench peers -- pdp11 sieve`.

#![allow(clippy::disallowed_methods, reason = "these are not the user's files")]

mod guest;
mod sides;

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use guest::Guest;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const TRIALS: usize = 11;

struct Contest {
    machine: &'static str,
    address: &'static str,
    /// The register whose low byte says whether the guest has passed.
    verdict: &'static str,
    peer_name: &'static str,
    peer_program: &'static str,
    peer: sides::Peer,
    target: f64,
    /// Each with the rounds that make about 30 million instructions.
    workloads: &'static [(&'static str, u16)],
}

const CONTESTS: [Contest; 3] = [
    Contest {
        machine: "pdp11",
        address: "0x200",
        verdict: "R0",
        peer_name: "SIMH",
        peer_program: "pdp11",
        peer: sides::simh,
        target: 2.0,
        workloads: &[
            ("sieve", 200),
            ("stack", 150),
            ("forth", 60),
            ("mapped-sieve", 200),
            ("mapped-stack", 150),
            ("mapped-forth", 60),
        ],
    },
    Contest {
        machine: "pc",
        address: "1000:0100",
        verdict: "AX",
        peer_name: "DOSBox",
        peer_program: "dosbox",
        peer: sides::dosbox,
        target: 1.0,
        workloads: &[("sieve", 200), ("stack", 100), ("forth", 40)],
    },
    Contest {
        machine: "apple2",
        address: "0x800",
        verdict: "A",
        peer_name: "sim65",
        peer_program: "sim65",
        peer: sides::sim65,
        target: 1.0,
        workloads: &[("sieve", 80), ("stack", 100), ("forth", 10)],
    },
];

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Outcome {
    let wanted: Vec<_> = env::args().skip(1).filter(|it| it != "--bench").collect();
    println!("Millions of instructions in a second of CPU time, the best of {TRIALS} runs\n");
    println!("| Machine | Workload     | Escapade | Peer   | Its speed | Ratio | Target |");
    println!("|---------|--------------|---------:|--------|----------:|------:|--------|");
    for contest in &CONTESTS {
        let guest = Guest::assemble(contest.machine)?;
        for &(workload, rounds) in contest.workloads {
            let name = format!("{}-{workload}", contest.machine);
            if wanted.iter().all(|word| name.contains(word)) {
                let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(&name);
                fs::create_dir_all(&folder)?;
                let guests = [
                    guest.running(workload, 1)?,
                    guest.running(workload, rounds)?,
                ];
                let row = row(contest, &guests, &folder).map_err(|why| format!("{name}: {why}"))?;
                println!("| {:7} | {workload:12} | {row} |", contest.machine);
            }
        }
    }
    Ok(())
}

/// Each side's start-up drops out of the difference between one round and many.
fn row(contest: &Contest, guests: &[Guest; 2], folder: &Path) -> Outcome<String> {
    let (peer, target) = (contest.peer_name, contest.target);
    let obstacle = obstacle(contest.peer_program);
    let (mut ours, mut theirs, mut instructions) = ([f64::MAX; 2], [f64::MAX; 2], [0; 2]);
    for _ in 0..TRIALS {
        for (length, guest) in guests.iter().enumerate() {
            let (seconds, count) = sides::escapade(contest, guest, folder)?;
            (ours[length], instructions[length]) = (ours[length].min(seconds), count);
            if obstacle.is_none() {
                let seconds = (contest.peer)(guest, folder).map_err(|why| format!("{peer}: {why}"));
                theirs[length] = theirs[length].min(seconds?);
            }
        }
    }
    let millions = (instructions[1] - instructions[0]) as f64 / 1e6;
    let [ours, theirs] = [ours, theirs].map(|[short, long]| millions / (long - short));
    if let Some(why) = obstacle {
        return Ok(format!("{ours:8.0} | {peer:6} | skipped: {why}"));
    }
    let ratio = ours / theirs;
    let verdict = if ratio >= target { "met" } else { "missed" };
    Ok(format!(
        "{ours:8.0} | {peer:6} | {theirs:9.0} | {ratio:5.2} | {target}, {verdict}"
    ))
}

/// Why a peer cannot be timed here.
fn obstacle(program: &str) -> Option<&'static str> {
    let path = env::var_os("PATH").unwrap_or_default();
    if !env::split_paths(&path).any(|folder| folder.join(program).is_file()) {
        Some("it is not installed")
    } else if program == "dosbox" && !Path::new("/proc/self/schedstat").exists() {
        Some("timing it needs Linux's /proc")
    } else {
        None
    }
}
