//! The example in docs/machines.md.

use escapade_machines::{Catalog, Description, Machine};

#[test]
fn the_manuals_example_builds() {
    let mut blocks = include_str!("../../docs/machines.md").split("```");
    let example = blocks.find_map(|block| block.strip_prefix("ron")).unwrap();
    let example = example.replace("monitor.bin", "greeting.txt");
    let description = Description::parse(&example, "tests/fixtures/board.ron").unwrap();
    let machine = Machine::new(&description, &Catalog::new()).unwrap();
    assert!(machine.has_terminal() && !machine.has_link());
}
