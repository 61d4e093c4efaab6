//! No two modules of a crate import each other, directly or through others.
//!
//! A `use` or a path in code imports the last module that it names, so an item reached through a
//! re-export is an import of the module that re-exports it. `mod x;` alone imports nothing, and code
//! under `#[cfg(test)]` is exempt.

mod graph;
mod source;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// The inside of each processor is one instruction loop, whose parts call each other.
const CORES: [&str; 3] = ["i8088", "mos6502", "pdp11"];

/// The root file of each library, program and build script, from the workspace's folder.
fn crate_roots() -> (PathBuf, Vec<PathBuf>) {
    let arguments = ["metadata", "--no-deps", "--offline", "--format-version=1"];
    let output = Command::new(env!("CARGO"))
        .args(arguments)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let path = |it: &Value| PathBuf::from(it.as_str().unwrap());
    let workspace = path(&metadata["workspace_root"]);
    let roots = (metadata["packages"].as_array().unwrap().iter())
        .flat_map(|package| package["targets"].as_array().unwrap())
        .filter(|target| {
            !["test", "bench", "example"]
                .iter()
                .any(|it| target["kind"][0] == *it)
        })
        .map(|target| {
            path(&target["src_path"])
                .strip_prefix(&workspace)
                .unwrap()
                .to_owned()
        })
        .collect();
    (workspace, roots)
}

#[test]
fn no_crate_has_an_import_cycle() {
    let (workspace, roots) = crate_roots();
    assert!(roots.contains(&"frontend/src/main.rs".into()), "{roots:?}");
    let mut report = String::new();
    for root in roots {
        let units: &[_] = if root.starts_with("cores") {
            &CORES
        } else {
            &[]
        };
        for cycle in graph::cycles(&workspace.join(&root), units) {
            report += &format!("{}: {cycle}\n", root.display());
        }
    }
    assert!(report.is_empty(), "modules import each other:\n{report}");
}

/// The cycles in a crate of these files, the first of which is its root.
fn cycles_in(test: &str, files: &[(&str, &str)], units: &[&str]) -> Vec<String> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("imports")
        .join(test);
    for (name, text) in files {
        fs::create_dir_all(folder.join(name).with_file_name("")).unwrap();
        fs::write(folder.join(name), text).unwrap();
    }
    graph::cycles(&folder.join(files[0].0), units)
}

#[test]
fn a_cycle_through_several_files_is_named() {
    let files = [
        ("lib.rs", "mod a; mod b; #[path = \"other.rs\"] mod d;"),
        ("a.rs", "use crate::b::c::C;"),
        ("b/mod.rs", "pub mod c;"),
        ("b/c.rs", "use crate::d::D;"),
        ("other.rs", "use super::a::A;"),
    ];
    let cycle = "crate::a -> crate::b::c -> crate::d -> crate::a";
    assert_eq!(cycles_in("files", &files, &[]), [cycle]);
}

#[test]
fn every_way_to_name_a_module_is_an_import() {
    for child in [
        "use super::Item;",
        "use super::*;",
        "use crate::{a::{self}};",
        "pub use crate::a::Item as Other;",
        "fn f() { use super::Item; }",
        "fn f(_: Vec<crate::a::Item>) {}",
        "fn f() { super::Item::new(); }",
        "fn f() { println!(\"{}\", (crate::a::ITEM)); }",
        "use crate as root; fn f() { root::a::g(); }",
    ] {
        let text = format!("mod a {{ pub use b::B; mod b {{ {child} }} }}");
        let cycles = cycles_in("imports", &[("lib.rs", &text)], &[]);
        assert_eq!(cycles, ["crate::a -> crate::a::b -> crate::a"], "{child}");
    }
}

#[test]
fn a_re_export_does_not_hide_a_cycle_with_the_root() {
    let text = "pub use a::A; pub use b::B; mod a {} mod b { use crate::A; }";
    let cycles = cycles_in("root", &[("lib.rs", text)], &[]);
    assert_eq!(cycles, ["crate -> crate::b -> crate"]);
}

#[test]
fn declarations_tests_and_variables_import_nothing() {
    for parent in [
        "",
        "#[cfg(test)] use b::B;",
        "#[cfg(test)] mod tests { use super::b::B; }",
        "fn f(b: u8) -> u8 { b }",
        "use other::b::B;",
        "pub(in crate::a) struct Item;",
    ] {
        let text = format!("mod a {{ {parent} mod b {{ use super::Item; }} }}");
        let cycles = cycles_in("innocent", &[("lib.rs", &text)], &[]);
        assert!(cycles.is_empty(), "{parent}: {cycles:?}");
    }
}

#[test]
fn a_unit_may_have_cycles_inside_but_not_with_others() {
    let core = "mod core { use alu::Alu; mod alu { use super::Core; use crate::bus::Bus; } }";
    let cycles = |bus| cycles_in("unit", &[("lib.rs", &format!("{core} {bus}"))], &["core"]);
    assert!(cycles("mod bus {}").is_empty());
    let cycle = "crate::bus -> crate::core -> crate::bus";
    assert_eq!(cycles("mod bus { use crate::core::Core; }"), [cycle]);
}
