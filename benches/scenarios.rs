//! What a short run costs, and how `escapade test` scales. docs/testing.md has the method.

#![allow(clippy::disallowed_methods, reason = "these are not the user's files")]

use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;
use std::{env, fs};

use tempfile::TempDir;
use wait4::Wait4;

const MACHINES: [&str; 3] = ["pc", "apple2", "pdp11"];
const KEYS: &str = "<Esc><Esc>? <Esc>?<Esc>";
const MAX_MILLISECONDS: f64 = 50.0;
const MAX_MEGABYTES: f64 = 30.0;
/// What ten times the scenarios may cost, with room for noise.
const MAX_TIME_RATIO: f64 = 11.0;
const MAX_MEMORY_RATIO: f64 = 1.1;

struct Cost {
    milliseconds: f64,
    cpu_milliseconds: f64,
    megabytes: f64,
}

fn run(arguments: &[&str]) -> Cost {
    let mut command = Command::new(env!("CARGO_BIN_EXE_escapade"));
    command.args(arguments).stdout(Stdio::null());
    let start = Instant::now();
    let ended = command.spawn().unwrap().wait4().unwrap();
    assert!(ended.status.success(), "escapade {arguments:?} failed");
    Cost {
        milliseconds: start.elapsed().as_secs_f64() * 1e3,
        cpu_milliseconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64() * 1e3,
        megabytes: ended.rusage.maxrss as f64 / 1e6,
    }
}

fn measure(label: &str, arguments: &[&str]) -> Cost {
    let costs: Vec<_> = (0..31).map(|_| run(arguments)).collect();
    report(label, &costs)
}

/// Prints a row with the medians of several runs.
fn report(label: &str, costs: &[Cost]) -> Cost {
    let median = |figure: fn(&Cost) -> f64| {
        let mut figures: Vec<_> = costs.iter().map(figure).collect();
        figures.sort_by(f64::total_cmp);
        figures[costs.len() / 2]
    };
    let cost = Cost {
        milliseconds: median(|it| it.milliseconds),
        cpu_milliseconds: median(|it| it.cpu_milliseconds),
        megabytes: median(|it| it.megabytes),
    };
    println!(
        "{label:36}{:9.1} ms{:9.1} ms of CPU{:7.1} MB",
        cost.milliseconds, cost.cpu_milliseconds, cost.megabytes
    );
    cost
}

fn short_runs_are_cheap() -> bool {
    let listing = env::var("ESCAPADE_FIGURE_3");
    let (name, inputs) = match &listing {
        Ok(path) => ("Figure 3", vec![path, "-e", "1 W1"]),
        Err(_) => ("the esc-test demo", vec!["--demo", "esc-test"]),
    };
    measure("--version, which boots nothing", &["--version"]);
    let costs = MACHINES.map(|machine| {
        let arguments = [&["run", machine, "--headless", "--keys", KEYS], &inputs[..]].concat();
        measure(&format!("{machine}: boot and {name}"), &arguments)
    });
    (costs.iter()).all(|it| it.milliseconds < MAX_MILLISECONDS && it.megabytes < MAX_MEGABYTES)
}

/// Each scenario runs on the three machines.
fn suite(count: usize, per_file: usize) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let scenario = |number: usize| {
        format!(
            r#"Scenario(name: "{number}", inputs: [Text(": T {number} KEY . . ; T")],
                steps: [Type("a"), Output("97 {number} ")]),"#
        )
    };
    for first in (0..count).step_by(per_file) {
        let list: String = (first..first + per_file).map(scenario).collect();
        let text = format!("Scenarios(version: 1, scenarios: [{list}])");
        fs::write(folder.path().join(format!("{first}.ron")), text).unwrap();
    }
    folder
}

fn run_suite(folder: &TempDir) -> Cost {
    let report = folder.path().join("report.xml");
    let [path, report] = [folder.path(), &report].map(|it| it.to_str().unwrap());
    run(&["test", path, "--junit", report])
}

/// The two suites take turns, so that a change in the host's load falls on both.
fn scales(per_file: usize) -> bool {
    let [small, large] = [100, 1000].map(|count| suite(count, per_file.min(count)));
    let turns = (0..7).map(|_| (run_suite(&small), run_suite(&large)));
    let (small, large): (Vec<_>, Vec<_>) = turns.unzip();
    let label = |count: usize| format!("{count} scenarios, {} a file", per_file.min(count));
    let (small, large) = (report(&label(100), &small), report(&label(1000), &large));
    let time = large.milliseconds / small.milliseconds;
    let cpu = large.cpu_milliseconds / small.cpu_milliseconds;
    let memory = large.megabytes / small.megabytes;
    println!("{:36}{time:9.2} x {cpu:9.2} x {memory:14.2} x", "  ratio");
    cpu <= MAX_TIME_RATIO && memory <= MAX_MEMORY_RATIO
}

fn main() -> ExitCode {
    let met = [short_runs_are_cheap(), scales(1), scales(1000)];
    if met.contains(&false) {
        println!("A target was missed.");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
