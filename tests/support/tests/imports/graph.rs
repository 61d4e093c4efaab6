//! Which module imports which, and the cycles among them.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

use crate::source::{Module, Segments, read_crate};

type Modules = BTreeMap<Segments, Module>;
type Graph = BTreeMap<String, BTreeSet<String>>;

/// Cycles such as `crate::a -> crate::b -> crate::a`, which between them pass through every module
/// that is in one. Each top-level module in `units` counts as one module with its descendants.
pub(crate) fn cycles(root: &Path, units: &[&str]) -> Vec<String> {
    let graph = imports(&read_crate(root), units);
    let mut cycles: Vec<Vec<&str>> = Vec::new();
    for module in graph.keys() {
        if !cycles.iter().flatten().any(|it| it == module) {
            cycles.extend(shortest_cycle(&graph, module));
        }
    }
    cycles.iter().map(|it| it.join(" -> ")).collect()
}

fn imports(modules: &Modules, units: &[&str]) -> Graph {
    let name = |module: &Segments| match module.get(1) {
        Some(top) if units.contains(&&**top) => module[..2].join("::"),
        _ => module.join("::"),
    };
    let mut graph = Graph::new();
    for (importer, module) in modules {
        let named = (module.paths.iter()).filter_map(|path| resolve(modules, importer, path));
        let others = named.map(|it| name(&it)).filter(|it| *it != name(importer));
        graph.entry(name(importer)).or_default().extend(others);
    }
    graph
}

/// The last module that a path names, if it is in this crate. Re-exports are not followed.
fn resolve(modules: &Modules, importer: &Segments, path: &[String]) -> Option<Segments> {
    let (first, rest) = path.split_first()?;
    match modules[importer].bindings.get(first) {
        Some(bound) if !rest.is_empty() => follow(modules, importer, &[bound, rest].concat())
            .or_else(|| follow(modules, importer, path)),
        _ => follow(modules, importer, path),
    }
}

fn follow(modules: &Modules, importer: &Segments, path: &[String]) -> Option<Segments> {
    let mut named = None;
    for segment in path {
        let mut next: Segments = named.as_ref().unwrap_or(importer).clone();
        match &**segment {
            "crate" => next.truncate(1),
            "super" => _ = next.pop(),
            "self" => {}
            _ => next.push(segment.clone()),
        }
        if !modules.contains_key(&next) {
            break;
        }
        named = Some(next);
    }
    named
}

fn shortest_cycle<'a>(graph: &'a Graph, start: &'a str) -> Option<Vec<&'a str>> {
    let (mut routes, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(route) = routes.pop_front() {
        for next in &graph[*route.last()?] {
            let longer = [&route[..], &[next]].concat();
            if next == start {
                return Some(longer);
            }
            if seen.insert(next) {
                routes.push_back(longer);
            }
        }
    }
    None
}
