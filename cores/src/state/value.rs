use std::borrow::Cow;
use std::sync::Arc;

/// Saved state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// An `Option` with nothing in it. One with something is saved as that.
    None,
    /// A flag.
    Bool(bool),
    /// Any integer.
    Number(i128),
    /// A string, or the name of a variant that has no fields.
    Text(Cow<'static, str>),
    /// A list of bytes.
    Bytes(Arc<[u8]>),
    /// Any other list, or a tuple.
    List(Vec<Value>),
    /// Named fields. A variant's name is in the field `is`.
    Record(Vec<(Cow<'static, str>, Value)>),
}

impl Value {
    /// A record of these fields.
    pub fn record(fields: impl IntoIterator<Item = (&'static str, Self)>) -> Self {
        let fields = fields.into_iter();
        Self::Record(fields.map(|(name, value)| (name.into(), value)).collect())
    }

    /// Reads a field of a record, and names it in any error.
    pub fn within<'a, T>(
        &'a self,
        name: &str,
        read: impl FnOnce(&'a Self) -> Result<T, String>,
    ) -> Result<T, String> {
        let Self::Record(fields) = self else {
            return Err("expected named fields".to_owned());
        };
        let field = fields.iter().find(|(known, _)| known == name);
        let (_, value) = field.ok_or_else(|| format!("`{name}` is missing"))?;
        read(value).map_err(|cause| format!("{name}: {cause}"))
    }

    /// The items of a list of either kind.
    pub fn items(&self) -> Result<Cow<'_, [Self]>, String> {
        match self {
            Self::List(items) => Ok(items.into()),
            Self::Bytes(bytes) => Ok(bytes.iter().map(|&it| Self::Number(it.into())).collect()),
            _ => Err("expected a list".to_owned()),
        }
    }

    /// The bytes of a list of them.
    pub fn bytes(&self) -> Result<&[u8], String> {
        match self {
            Self::Bytes(bytes) => Ok(bytes),
            _ => Err("expected bytes".to_owned()),
        }
    }

    #[doc(hidden)]
    pub fn has(&self, name: &str) -> bool {
        matches!(self, Self::Record(fields) if fields.iter().any(|(known, _)| known == name))
    }

    #[doc(hidden)]
    pub fn variant(name: &'static str, fields: Vec<(&'static str, Self)>) -> Self {
        let name = Self::Text(name.into());
        match fields.is_empty() {
            true => name,
            false => Self::record([("is", name)].into_iter().chain(fields)),
        }
    }

    #[doc(hidden)]
    pub fn kind(&self) -> Result<&str, String> {
        match self {
            Self::Text(name) => Ok(name),
            _ => self.within("is", Self::kind),
        }
    }

    #[doc(hidden)]
    pub fn impossible() -> String {
        "this state is impossible".to_owned()
    }

    /// Refuses a state that cannot have been saved.
    pub fn require(is_possible: bool) -> Result<(), String> {
        is_possible.then_some(()).ok_or_else(Self::impossible)
    }
}
