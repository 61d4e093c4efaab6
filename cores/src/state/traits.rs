//! What it means to have state, and typed access to a record's fields.

use super::value::Value;

/// Something whose state can be saved, and put back into a twin that is wired in the same way.
///
/// [`state!`](crate::state!) writes the implementation from a list of fields.
pub trait State {
    /// The state now.
    fn save(&self) -> Value;

    /// Takes on a saved state. An error says what is wrong with it, and leaves `self` unfit to use.
    fn restore(&mut self, value: &Value) -> Result<(), String>;

    /// Lets bytes be saved together.
    #[doc(hidden)]
    fn save_all(items: &[Self]) -> Value
    where
        Self: Sized,
    {
        Value::List(items.iter().map(Self::save).collect())
    }
}

/// Something that is nothing but state, and so can be in an `Option` or a `Vec`.
pub trait Plain: State + Sized {
    /// Makes one from a saved state.
    fn load(value: &Value) -> Result<Self, String>;
}

impl Value {
    /// Loads a field of a record.
    pub fn get<T: Plain>(&self, name: &str) -> Result<T, String> {
        self.within(name, T::load)
    }

    /// Restores `place` from a field of a record.
    pub fn put(&self, name: &str, place: &mut (impl State + ?Sized)) -> Result<(), String> {
        self.within(name, |value| place.restore(value))
    }
}
