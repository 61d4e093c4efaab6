//! What the names in a description mean.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::Arc;

use serde::de::DeserializeOwned;

use crate::description::read_at_most;
use crate::device::Device;
use crate::factory::{Factory, factory};
use crate::layout::{BoardLayout, Firmware};
use crate::processor::Processor;
use crate::setup::Setup;
use crate::{devices, processors};

type FileReader = dyn Fn(&Path, usize) -> io::Result<Vec<u8>> + Send + Sync;
type ForthBuilder = dyn Fn(&BoardLayout) -> Result<Firmware, String> + Send + Sync;

/// The cores, devices and firmware that descriptions may name.
#[derive(Clone)]
pub struct Catalog {
    pub(crate) cores: BTreeMap<String, Processor>,
    pub(crate) devices: BTreeMap<String, Factory>,
    pub(crate) firmware: BTreeMap<String, &'static [u8]>,
    pub(crate) read_file: Arc<FileReader>,
    pub(crate) build_forth: Option<Arc<ForthBuilder>>,
}

impl Catalog {
    /// The built-in cores and devices, and no firmware.
    pub fn new() -> Self {
        Self {
            cores: by_name(processors::all()),
            devices: by_name(devices::all()),
            firmware: BTreeMap::new(),
            read_file: Arc::new(read_at_most),
            build_forth: None,
        }
    }

    /// Supplies the image for `Firmware(name: …)`.
    pub fn add_firmware(&mut self, name: &str, image: &'static [u8]) {
        self.firmware.insert(name.to_owned(), image);
    }

    /// Supplies the bytes for `File(path: …)`, in place of the file system. `read` is given a path
    /// and a limit, and returns the start of the file, up to that many bytes.
    pub fn set_file_reader(
        &mut self,
        read: impl Fn(&Path, usize) -> io::Result<Vec<u8>> + Send + Sync + 'static,
    ) {
        self.read_file = Arc::new(read);
    }

    /// Supplies what `Forth()` loads. `build` is called once for each [`Machine::new`]. Its error is
    /// the cause that the user sees, at the place of the entry.
    ///
    /// [`Machine::new`]: crate::Machine::new
    pub fn set_forth_builder(
        &mut self,
        build: impl Fn(&BoardLayout) -> Result<Firmware, String> + Send + Sync + 'static,
    ) {
        self.build_forth = Some(Arc::new(build));
    }

    /// Makes `core: "name"` known.
    pub fn add_core(&mut self, name: &str, processor: Processor) {
        self.cores.insert(name.to_owned(), processor);
    }

    /// Makes `Name(options…)` known as a device. `make` gets the options, and claims what the device
    /// needs. Its error is the cause that the user sees, at the place of the entry.
    pub fn add_device<O, D>(&mut self, name: &str, make: fn(O, &mut Setup) -> Result<D, String>)
    where
        O: DeserializeOwned + 'static,
        D: Device + 'static,
    {
        self.devices.insert(name.to_owned(), factory(make));
    }
}

impl Default for Catalog {
    fn default() -> Self {
        Self::new()
    }
}

fn by_name<T>(entries: Vec<(&str, T)>) -> BTreeMap<String, T> {
    let entries = entries.into_iter();
    entries.map(|(name, it)| (name.to_owned(), it)).collect()
}
