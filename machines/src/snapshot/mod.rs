//! A whole machine's state, as a [`Value`].

mod board;

use std::borrow::Cow;
use std::sync::Arc;

use escapade_cores::{State, Value, state};

pub(crate) use board::KeyQueue;

use crate::catalog::Catalog;
use crate::description::{Description, DescriptionError};
use crate::load::Image;
use crate::machine::Machine;
use crate::media::Drive;
use crate::processor::Processor;
use crate::program::Program;

/// Over a thousand years of the fastest built-in clock.
pub(crate) const LARGEST_COUNT: u64 = 1 << 62;
/// A core may date an access a little after the end of its instruction.
const LONGEST_ACCESS: u64 = 16;

/// What it takes to build a machine's twin. It loads nothing, so it needs no file.
pub(crate) struct Blueprint {
    pub(crate) description: Description,
    pub(crate) catalog: Catalog,
}

impl Blueprint {
    pub(crate) fn new(description: &Description, catalog: &Catalog) -> Arc<Self> {
        let (mut description, catalog) = (description.clone(), catalog.clone());
        description.load.clear();
        Arc::new(Self {
            description,
            catalog,
        })
    }

    pub(crate) fn processor(&self) -> &Processor {
        &self.catalog.cores[self.description.core()]
    }

    fn device_name(&self, index: usize) -> &str {
        let description = &self.description;
        description.source.word(description.devices[index].start)
    }
}

struct SavedImage {
    at: u32,
    bytes: Vec<u8>,
    with: Option<Drive>,
}

state! { SavedImage { at, bytes, with } }
state! { Program { blocks, start, registers, decoy } }
state! {
    Image as SavedImage,
    |it| SavedImage { at: it.range.start, bytes: it.bytes.to_vec(), with: it.with },
    |saved| saved.at.checked_add(saved.bytes.len() as u32).map(|end| Self {
        range: saved.at..end,
        bytes: Cow::Owned(saved.bytes),
        with: saved.with,
    })
}

fn undeclared(kind: &str, name: &str) -> String {
    format!("the {kind} `{name}` does not declare its state")
}

impl Machine {
    /// Builds a machine for [`Machine::restore`]: what the description loads is not looked for.
    pub fn unloaded(
        description: &Description,
        catalog: &Catalog,
    ) -> Result<Self, DescriptionError> {
        let blueprint = Blueprint::new(description, catalog);
        Self::new(&blueprint.description, catalog)
    }

    /// All of the machine's state, with its ROMs and images, but not the contents of its media.
    ///
    /// It fails if the core or a device does not declare its state.
    pub fn save(&self) -> Result<Value, String> {
        let memory = &self.bus.board.memory;
        let extents = memory.extents().into_iter();
        let extents = extents.map(|it| vec![it.start.save(), Value::Bytes(memory.view(it).into())]);
        let fields = [
            ("parts", self.save_parts()?),
            ("filled_drives", self.filled_drives().save()),
            ("memory", Value::List(extents.map(Value::List).collect())),
            ("images", self.images.save()),
            ("program", self.program.save()),
        ];
        let forth_start = self.forth_start.map(|start| ("forth_start", start.save()));
        Ok(Value::record(fields.into_iter().chain(forth_start)))
    }

    /// Takes on what [`Machine::save`] gave for the same description. The media must have been
    /// attached, as they were then, and the machine must not have run.
    pub fn restore(mut self, saved: &Value) -> Result<Self, String> {
        let filled: Vec<String> = saved.get("filled_drives")?;
        if filled != self.filled_drives() {
            return Err(format!("it was saved with media in the drives {filled:?}"));
        }
        saved.within("parts", |parts| {
            self.restore_parts(parts)?;
            Value::require(self.keeps_time() && self.bus.board.has_possible_writes())
        })?;
        saved.within("memory", |extents| self.restore_memory(extents))?;
        saved.put("program", &mut self.program)?;
        saved.within("images", |images| {
            self.images.restore(images)?;
            let fits = |it: &Image| it.bytes.len() <= self.room(it.range.start);
            Value::require(self.images.iter().all(fits))
        })?;
        if saved.has("forth_start") {
            saved.within("forth_start", |start| {
                self.forth_start.restore(start)?;
                Value::require(self.forth_start.is_some_and(|it| self.room(it) > 0))
            })?;
        }
        self.restart_history();
        Ok(self)
    }

    /// Whatever changes as the machine runs, but for the contents of memory and media.
    pub(crate) fn save_parts(&self) -> Result<Value, String> {
        let core = self.core.state();
        let core = core.ok_or_else(|| undeclared("core", self.blueprint.description.core()))?;
        let devices = self.bus.devices.iter().enumerate().map(|(index, device)| {
            let name = self.blueprint.device_name(index);
            let state = device.state().ok_or_else(|| undeclared("device", name))?;
            Ok(Value::Record(vec![(name.to_owned().into(), state.save())]))
        });
        let devices = devices.collect::<Result<_, String>>()?;
        Ok(Value::record([
            ("core", core.save()),
            ("halt", self.halt.save()),
            ("board", self.bus.board.save()),
            ("devices", Value::List(devices)),
        ]))
    }

    pub(crate) fn restore_parts(&mut self, saved: &Value) -> Result<(), String> {
        let blueprint = &self.blueprint;
        let core = self.core.state_mut();
        let core = core.ok_or_else(|| undeclared("core", blueprint.description.core()))?;
        saved.put("core", core)?;
        saved.put("halt", &mut self.halt)?;
        saved.within("board", |board| self.bus.board.resume(board))?;
        saved.within("devices", |devices| {
            let devices = devices.items()?;
            Value::require(devices.len() == self.bus.devices.len())?;
            for (index, device) in self.bus.devices.iter_mut().enumerate() {
                let name = blueprint.device_name(index);
                let state = device.state_mut();
                devices[index].put(name, state.ok_or_else(|| undeclared("device", name))?)?;
            }
            Ok(())
        })
    }

    /// Whether the counts have room to grow, and the core, the board and the alarms agree on the time.
    fn keeps_time(&self) -> bool {
        let board = &self.bus.board;
        self.cycles().max(self.instructions()) < LARGEST_COUNT
            && board.now.abs_diff(self.cycles()) <= LONGEST_ACCESS
            && board.next_alarm >= board.now
    }

    fn restore_memory(&mut self, saved: &Value) -> Result<(), String> {
        let memory = &mut self.bus.board.memory;
        let (extents, saved) = (memory.extents(), saved.items()?);
        Value::require(extents.len() == saved.len())?;
        for (extent, saved) in extents.into_iter().zip(&*saved) {
            let [at, bytes] = &*saved.items()? else {
                return Value::require(false);
            };
            let bytes = bytes.bytes()?;
            Value::require(*at == extent.start.save() && bytes.len() == extent.len())?;
            memory.bytes(extent).copy_from_slice(bytes);
        }
        Ok(())
    }

    fn filled_drives(&self) -> Vec<String> {
        let filled = self.bus.board.bays.iter().filter(|it| it.medium.is_some());
        filled.map(|bay| bay.name.clone()).collect()
    }
}
