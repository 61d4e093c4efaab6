//! `escapade image`: a Forth system as a medium for the real machine, or as a board's memories.

use std::path::Path;

use escapade_session::internal::{
    ExportedFile, default_export_input, export, export_extension, has_extension, read_file, visible,
};
use escapade_session::{Ending, Session, Status, describe};

use crate::failure::{Failure, bail};
use crate::file::{Kind, Output};
use crate::host::Host;
use crate::host_files::{FilesFor, HostFiles};
use crate::options::{ImageOptions, SessionOptions, read_inputs};

pub(crate) fn image(options: &ImageOptions) -> Result<Status, Failure> {
    let (description, output) = (describe(&HostFiles, &options.machine)?, &options.output);
    let (name, wanted) = (description.name(), export_extension(&description)?);
    // Raw contents have no format that a name could belie.
    if !description.builds_forth() && !has_extension(output, wanted) {
        let output = output.display();
        bail!("the medium for {name} is a .{wanted} file, and {output} is not one");
    }
    let mut config = SessionOptions::default().config(false)?;
    config.inputs = read_inputs(&options.inputs)?;
    if config.inputs.is_empty() && Session::new(&description, config.clone())?.expects_forth() {
        config.inputs.push(default_export_input()?);
    }
    let has_inputs = !config.inputs.is_empty();
    let mut session = Session::new(&description, config)?;
    let mut host = Host::new(true, None);
    if has_inputs {
        let ending = host.run_batch(&mut session)?;
        if ending != Ending::Done {
            host.print_ending(&ending);
            return Ok(ending.status());
        }
    }
    let files = export(&session)?;
    let is_named = |it: &ExportedFile| has_extension(output, it.extension);
    let named = files.iter().position(is_named).unwrap_or(0);
    let path_of = |(index, file): (usize, &ExportedFile)| match index == named {
        true => output.clone(),
        false => output.with_extension(file.extension),
    };
    let files: Vec<_> = files.iter().enumerate().map(path_of).zip(&files).collect();
    let mut outputs = Vec::new();
    for (path, file) in files {
        let output = Output::claim(&path, Kind::Image)?;
        // An existing file may be the user's only copy of some other disk.
        if !options.force && output.replaces_contents() && !holds(&path, &file.bytes) {
            bail!("{} exists; add --force to replace it", path.display());
        }
        outputs.push((output, file));
    }
    for (mut output, file) in outputs {
        output.write(&file.bytes[..])?;
        if let Some((memory, address)) = file.place {
            let (address, length) = (session.machine().format_address(address), file.bytes.len());
            let path = visible(&output.path().to_string_lossy());
            let line = format!("{path}: {length} bytes of {memory} at {address}\n");
            host.print_lines(&line)?;
        }
    }
    Ok(Status::Done)
}

fn holds(path: &Path, medium: &[u8]) -> bool {
    read_file(&FilesFor(None), path, medium.len()).is_ok_and(|old| old == medium)
}
