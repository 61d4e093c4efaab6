//! Cross-compiles the images, and lists them and the built-in sources for `src/lib.rs`.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

type Outcome<T> = Result<T, Box<dyn Error>>;
/// The text of each Forth file, by its path from `forth/` with no ending.
type Files = BTreeMap<String, String>;

fn main() {
    println!("cargo::rerun-if-changed=forth");
    if let Err(error) = generate() {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

fn generate() -> Outcome<()> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join("forth");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut files = Files::new();
    read_folder(&root, "", &mut files)?;
    fs::write(out.join("images.rs"), images(&files, &out)?)?;
    fs::write(out.join("system.rs"), system_sources(&files))?;
    for folder in ["libraries", "demos"] {
        fs::write(out.join(format!("{folder}.rs")), sources(&files, folder)?)?;
    }
    Ok(())
}

fn read_folder(folder: &Path, prefix: &str, files: &mut Files) -> Outcome<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = format!("{prefix}{}", path.file_stem().unwrap_or_default().display());
        if path.is_dir() {
            read_folder(&path, &format!("{name}/"), files)?;
        } else if path.extension().is_some_and(|ending| ending == "fth") {
            files.insert(name, fs::read_to_string(path)?);
        }
    }
    Ok(())
}

/// The files that have a line `\ Built-in image N`, in the order of those numbers.
fn load_files(files: &Files) -> Outcome<Vec<(u32, &str)>> {
    let mut found = Vec::new();
    for (name, text) in files {
        let mut lines = text.lines();
        if let Some(rank) = lines.find_map(|line| line.strip_prefix("\\ Built-in image ")) {
            let unranked = |_| format!("{name}.fth: the image's number is {rank:?}");
            found.push((rank.parse().map_err(unranked)?, name.as_str()));
        }
    }
    found.sort();
    Ok(found)
}

/// The image of `board/pc/bios.fth` is called `pc-bios`.
fn images(files: &Files, out: &Path) -> Outcome<String> {
    let read = |file: &str| Some(files.get(file.strip_suffix(".fth")?)?.as_str());
    let mut list = String::from("&[");
    for (_, file) in load_files(files)? {
        let name = file.trim_start_matches("board/").replace('/', "-");
        let image = escapade_cross::compile(&format!("{file}.fth"), read)?;
        fs::write(out.join(&name), &image.bytes)?;
        write!(
            list,
            r#"Image {{ name: {name:?}, origin: {}, symbols: &{:?}, headerless: &{:?},
                bytes: include_bytes!(concat!(env!("OUT_DIR"), "/{name}")) }},"#,
            image.origin, image.symbols, image.headerless
        )?;
    }
    Ok(list + "]")
}

/// The files from which `board::build` compiles a Forth.
fn system_sources(files: &Files) -> String {
    let folders = ["kernel/", "cpu/", "board/serial/", "board/vt52"];
    let needed = files
        .iter()
        .filter(|(name, _)| folders.iter().any(|it| name.starts_with(it)));
    let entries = needed.map(|(name, text)| (format!("{name}.fth"), text));
    format!("&{:?}", entries.collect::<Vec<_>>())
}

/// Each file's first line is a comment that serves as its summary.
fn sources(files: &Files, folder: &str) -> Outcome<String> {
    let mut list = String::from("&[");
    for (file, text) in files {
        let Some(name) = file.strip_prefix(&format!("{folder}/")) else {
            continue;
        };
        let summary = text
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("\\ "))
            .ok_or_else(|| format!("{file}.fth:1: expected a summary comment"))?;
        write!(
            list,
            "Source {{ name: {name:?}, summary: {summary:?}, text: {text:?} }},"
        )?;
    }
    Ok(list + "]")
}
