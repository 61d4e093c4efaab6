//! Device constructors with their types erased, so that a catalog can hold them.

use std::ops::Range;
use std::sync::Arc;

use serde::de::DeserializeOwned;

use crate::description::DescriptionError;
use crate::device::Device;
use crate::setup::Setup;

/// Makes a device from the part of the description's text that holds its options.
pub(crate) type Factory = Arc<
    dyn Fn(Range<usize>, &mut Setup) -> Result<Box<dyn Device>, DescriptionError> + Send + Sync,
>;

pub(crate) fn factory<O, D>(make: fn(O, &mut Setup) -> Result<D, String>) -> Factory
where
    O: DeserializeOwned + 'static,
    D: Device + 'static,
{
    Arc::new(move |options, setup| {
        let options = setup.source.parse(options)?;
        let device = make(options, setup).map_err(|cause| setup.error(cause))?;
        Ok(Box::new(device))
    })
}
