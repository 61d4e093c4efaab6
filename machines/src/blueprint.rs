//! What a machine was built from.

use crate::catalog::Catalog;
use crate::description::Description;
use crate::processor::Processor;

/// Enough to build the same hardware again. It loads nothing, so it needs no file or Forth builder.
pub(crate) struct Blueprint {
    pub(crate) description: Description,
    pub(crate) catalog: Catalog,
}

impl Blueprint {
    pub(crate) fn new(description: &Description, catalog: &Catalog) -> Self {
        let (mut description, catalog) = (description.clone(), catalog.clone());
        description.load.clear();
        Self {
            description,
            catalog,
        }
    }

    pub(crate) fn processor(&self) -> &Processor {
        &self.catalog.cores[self.description.core()]
    }

    pub(crate) fn device_name(&self, index: usize) -> &str {
        let description = &self.description;
        description.source.word(description.devices[index].start)
    }
}
