//! `escapade list`.

use escapade_forth_images::{DEMOS, LIBRARIES, Source};
use escapade_machines::Description;
use escapade_session::Status;

use crate::failure::Failure;
use crate::file;

pub(crate) fn list() -> Result<Status, Failure> {
    let machines = Description::builtins();
    let machines = machines.iter().map(|it| (it.name(), it.title())).collect();
    let rows = |sources: &[Source]| {
        let whole = sources.iter().filter(|it| !it.name.contains('/'));
        whole.map(|it| (it.name, it.summary)).collect()
    };
    let sections = [
        section("Machines (escapade run NAME)", machines),
        section("Libraries (REQUIRE NAME)", rows(LIBRARIES)),
        section("Demos (escapade run MACHINE --demo NAME)", rows(DEMOS)),
    ];
    file::print(sections.join("\n"))?;
    Ok(Status::Done)
}

fn section(heading: &str, rows: Vec<(&str, &str)>) -> String {
    let width = rows.iter().map(|(name, _)| name.len()).fold(12, usize::max);
    let rows = rows.iter();
    let rows = rows.map(|(name, summary)| format!("  {name:width$}  {summary}\n"));
    format!("{heading}\n{}", rows.collect::<String>())
}
