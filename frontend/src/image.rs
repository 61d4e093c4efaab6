//! `escapade image`: a Forth system as a medium for the real machine, or as a board's memories.

use std::fs;
use std::path::Path;

use escapade_session::internal::{
    ExportedFile, default_export_input, export, export_extension, has_extension, read_file,
};
use escapade_session::{Ending, Session, Status, describe};

use crate::batch;
use crate::failure::Failure;
use crate::file::{Sink, has_contents, unwritable};
use crate::host::Host;
use crate::host_files::HostFiles;
use crate::options::{ImageOptions, SessionOptions, read_inputs};
use crate::output::Output;
use crate::signals::Signals;

pub(crate) fn image(options: &ImageOptions) -> Result<Status, Failure> {
    let (description, output) = (describe(&HostFiles, &options.machine)?, &options.output);
    let (name, wanted) = (description.name(), export_extension(&description)?);
    // Raw contents have no format that a name could belie.
    if !description.builds_forth() && !has_extension(output, wanted) {
        let message = format!(
            "the medium for {name} is a .{wanted} file, and {} is not one",
            output.display()
        );
        return Err(Failure::new(message));
    }
    let mut config = SessionOptions::default().config(false)?;
    config.inputs = read_inputs(&options.inputs)?;
    if config.inputs.is_empty() && Session::new(&description, config.clone())?.expects_forth() {
        config.inputs.push(default_export_input()?);
    }
    let has_inputs = !config.inputs.is_empty();
    let mut session = Session::new(&description, config)?;
    let mut host = Host::new(Output::new(true, None), Signals::default());
    let ending = if has_inputs {
        batch::run(&mut session, &mut host)?
    } else {
        Ending::Done
    };
    if ending != Ending::Done {
        ending
            .message()
            .iter()
            .for_each(|it| host.output.print_error(it));
        return Ok(ending.status());
    }
    let files = export(&session)?;
    let named = files
        .iter()
        .position(|it| has_extension(output, it.extension));
    let path_of = |(index, file): (usize, &ExportedFile)| match index == named.unwrap_or(0) {
        true => output.clone(),
        false => output.with_extension(file.extension),
    };
    let files: Vec<_> = files.iter().enumerate().map(path_of).zip(&files).collect();
    // It may be the user's only copy of some other disk.
    if let Some((path, _)) = files
        .iter()
        .find(|it| !options.force && holds_other_than(&it.0, &it.1.bytes))
    {
        return Err(Failure::new(format!(
            "{} exists; add --force to replace it",
            path.display()
        )));
    }
    for (path, file) in files {
        fs::write(&path, &file.bytes).map_err(|error| unwritable(&path, error))?;
        if let Some((memory, address)) = file.place {
            let (address, length) = (session.machine().format_address(address), file.bytes.len());
            let line = format!(
                "{}: {length} bytes of {memory} at {address}\n",
                path.display()
            );
            host.output.append(&mut Sink::standard_output(), &line)?;
        }
    }
    Ok(Status::Done)
}

/// A pipe or a device holds nothing, and must not be read.
fn holds_other_than(path: &Path, medium: &[u8]) -> bool {
    has_contents(path) && !read_file(&HostFiles, path, medium.len()).is_ok_and(|old| old == medium)
}
