//! `escapade compare`, and the page of the manual that is made with it. `make docs` writes that.

mod chart;
mod command;
mod costs;
mod page;

use crate::common::{Outcome, Scratch};

fn compare(scratch: &Scratch, arguments: &[&str]) -> Outcome {
    let mut command = scratch.escapade(&["compare"]);
    command.args(arguments).output().unwrap().into()
}

/// Each machine's part of the JSON report.
fn results(arguments: &[&str]) -> [serde_json::Value; 3] {
    let outcome = compare(&Scratch::new(), &[arguments, &["--json"]].concat());
    let report: serde_json::Value = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
    [0, 1, 2].map(|index| report["machines"][index].clone())
}
