//! Fills the tables of `template.md`, to make docs/comparison.md.

use std::path::Path;
use std::{env, fs};

use super::costs::{Costs, measure, number, time};
use super::{chart, results};

/// Each with a program that shows it, and the keys that the program takes.
const DIFFERENCES: &[(&str, &str, &str)] = &[
    ("What `RP@` returns", "HEX RP@ U.", ""),
    ("Where the data stack is", "HEX SP@ U.", ""),
    (
        "Cells that the data stack holds",
        "VARIABLE N : T BEGIN 1 N +! 0 AGAIN ; ' T CATCH DROP N @ 1- .",
        "",
    ),
    (
        "Calls that the return stack holds",
        "VARIABLE N : T 1 N +! RECURSE ; ' T CATCH DROP N ?",
        "",
    ),
    ("Alignment", "1 ALIGNED .", ""),
    ("A cell at an odd address", "PAD 1 OR ' @ CATCH . DROP", ""),
    ("A byte at $E800", "$E800 ' C@ CATCH . DROP", ""),
    ("The up arrow", "KEY . 9 MS KEY? .", "<Up>"),
    ("The left arrow", "EKEY K-LEFT = .", "<Left>"),
    ("The Delete key", "KEY .", "<Delete>"),
    ("The screen's width", "COLUMNS .", ""),
    ("Free dictionary", "UNUSED .", ""),
];

fn row(cells: impl IntoIterator<Item = String>) -> String {
    format!(
        "| {} |\n",
        cells.into_iter().collect::<Vec<_>>().join(" | ")
    )
}

/// One number if the machines agree, and otherwise all three.
fn each(numbers: [i64; 3]) -> String {
    match numbers {
        [a, b, c] if a == b && b == c => a.to_string(),
        [a, b, c] => format!("{a} / {b} / {c}"),
    }
}

fn times(costs: &[Costs], machine: usize) -> String {
    let line = |costs: &Costs| {
        let cells = costs.times.iter().flat_map(|it| {
            let microseconds = it.microseconds[machine].round() as i64;
            [it.cycles[machine].to_string(), microseconds.to_string()]
        });
        row([costs.scheme.name.to_owned()].into_iter().chain(cells))
    };
    let heading = "| Scheme | Set, cycles | µs | Leave, cycles | µs | Jump, cycles | µs |\n\
        |---|--:|--:|--:|--:|--:|--:|\n";
    heading.to_owned() + &costs.iter().map(line).collect::<String>()
}

fn sizes(costs: &Costs) -> String {
    let library = match costs.library_bytes {
        [0, 0, 0] => "built in".to_owned(),
        bytes => each(bytes),
    };
    let scheme = costs.scheme;
    let (job, raise) = (format!("`{}`", scheme.job), format!("`{}`", scheme.raise));
    let name = scheme.name.to_owned();
    row([
        name,
        job,
        raise,
        each(costs.bytes),
        library,
        each(costs.nesting),
    ])
}

/// A word that may fail, `layers` of callers that each have more to do, and a top that reports.
fn layered(layers: usize, with_jumps: bool) -> String {
    let (bottom, check, success) = match with_jumps {
        true => ("BAD @ IF 5 LNGJMP THEN", "", ""),
        false => ("BAD @ IF 5 EXIT THEN 0", "?DUP IF EXIT THEN", "0"),
    };
    let mut source = format!("\n: W {bottom} ;\n");
    source += &format!(": W W {check} MORE {success} ;\n").repeat(layers);
    source
        + match with_jumps {
            true => ": TOP SETJMP ?DUP IF . ELSE W THEN ;",
            false => ": TOP W ?DUP IF . THEN ;",
        }
}

/// A table of the two ways, and the fewest layers at which jumps are smaller, library and all.
fn flags_and_jumps(library: i64) -> (String, usize) {
    const PRELUDE: &str = "REQUIRE one-level VARIABLE BAD : MORE ;";
    let bytes = |layers, with_jumps| {
        let program = layered(layers, with_jumps);
        number(&format!("{PRELUDE} HERE {program} HERE SWAP - ."))[0]
    };
    let microseconds = |layers, with_jumps| {
        let program = layered(layers, with_jumps);
        let timed = |words| time(&format!("{PRELUDE} {program} : MAIN START {words} STOP ;"));
        timed("TOP").less(timed("")).microseconds[0].round() as i64
    };
    let line = |layers: usize| {
        let (flags, jumps) = (bytes(layers, false), bytes(layers, true));
        let times = [false, true].map(|with_jumps| microseconds(layers, with_jumps));
        let cells = [layers as i64, flags, jumps, jumps + library];
        row(cells.into_iter().chain(times).map(|it| it.to_string()))
    };
    let saving = |layers| bytes(layers, false) - bytes(layers, true);
    let (first, each_layer) = (saving(0), saving(1) - saving(0));
    let break_even = (library - first) / each_layer + 1;
    assert!(saving(break_even as usize) > library);
    ([0, 1, 4, 16, 32].map(line).concat(), break_even as usize)
}

fn difference(&(what, program, keys): &(&str, &str, &str)) -> String {
    let machines = results(&["-e", program, "--keys", keys]);
    let outputs = machines.map(|it| it["output"].as_str().unwrap().trim().to_owned());
    assert!(outputs.iter().any(|it| *it != outputs[0]), "{what}");
    let keys = (!keys.is_empty()).then(|| format!(" with `{keys}`"));
    let program = format!("`{program}`{}", keys.unwrap_or_default());
    row([what.to_owned(), program].into_iter().chain(outputs))
}

fn sieve() -> String {
    row(results(&["--demo", "sieve"]).map(|machine| {
        assert_eq!(machine["output"], "1899 primes\n");
        format!("{:.1}", machine["emulated_seconds"].as_f64().unwrap())
    }))
}

fn page(costs: &[Costs]) -> String {
    let (layers, break_even) = flags_and_jumps(costs[1].library_bytes[0]);
    let parts = [
        ("pc", times(costs, 0)),
        ("apple2", times(costs, 1)),
        ("pdp11", times(costs, 2)),
        ("sizes", costs.iter().map(sizes).collect()),
        ("layers", layers),
        ("break-even", break_even.to_string()),
        ("sieve", sieve()),
        ("differences", DIFFERENCES.iter().map(difference).collect()),
    ];
    let fill = |page: String, (name, text): &(&str, String)| {
        page.replace(&format!("{{{name}}}"), text.trim_end())
    };
    parts.iter().fold(include_str!("template.md").into(), fill)
}

#[test]
fn the_comparison_page_is_up_to_date() {
    let costs = measure();
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    for (name, text) in [
        ("comparison.md", page(&costs)),
        ("images/schemes.svg", chart::chart(&costs)),
    ] {
        if env::var_os("ESCAPADE_WRITE_DOCS").is_some() {
            fs::write(docs.join(name), &text).unwrap();
        }
        let stored = fs::read_to_string(docs.join(name)).unwrap();
        assert!(stored == text, "docs/{name} is stale: run `make docs`");
    }
}
