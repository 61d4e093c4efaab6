//! The state of the standard library's types.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use super::macros::state;
use super::traits::{Plain, State};
use super::value::Value;

fn number<T: TryFrom<i128>>(value: &Value) -> Result<T, String> {
    match *value {
        Value::Number(number) => T::try_from(number).map_err(|_| format!("{number} does not fit")),
        _ => Err("expected a number".to_owned()),
    }
}

macro_rules! numbers {
    ($($type:ty)*) => {
        $(state!(@plain $type, |it| Value::Number(*it as i128), |value| number(value));)*
    };
}

numbers!(u16 u32 u64 usize i8 i16 i32 i64);

impl State for u8 {
    fn save(&self) -> Value {
        Value::Number((*self).into())
    }

    fn restore(&mut self, value: &Value) -> Result<(), String> {
        number(value).map(|loaded| *self = loaded)
    }

    fn save_all(items: &[Self]) -> Value {
        Value::Bytes(items.into())
    }
}

impl Plain for u8 {
    fn load(value: &Value) -> Result<Self, String> {
        number(value)
    }
}

state! { @plain bool, |it| Value::Bool(*it), |value| match *value {
    Value::Bool(flag) => Ok(flag),
    _ => Err("expected `true` or `false`".to_owned()),
} }

state! { @plain String, |it| Value::Text(it.clone().into()), |value| match value {
    Value::Text(text) => Ok(text.to_string()),
    _ => Err("expected text".to_owned()),
} }

// Only a name that comes from a file is leaked, and a file is read once.
state! { @plain &'static str, |it| Value::Text(Cow::Borrowed(it)), |value| match value {
    Value::Text(Cow::Borrowed(text)) => Ok(text),
    _ => String::load(value).map(|text| &*text.leak()),
} }

state! { PathBuf as String, |it| it.to_string_lossy().into_owned(), |text| Some(text.into()) }

/// Implements both traits for a container of plain things.
macro_rules! container {
    ($type:ty: $($item:ident)*, |$it:ident| $save:expr, |$value:ident| $load:expr) => {
        impl<$($item: Plain),*> State for $type {
            fn save(&self) -> Value {
                let $it = self;
                $save
            }

            fn restore(&mut self, value: &Value) -> Result<(), String> {
                Self::load(value).map(|loaded| *self = loaded)
            }
        }

        impl<$($item: Plain),*> Plain for $type {
            fn load($value: &Value) -> Result<Self, String> {
                $load
            }
        }
    };
}

container! { Option<T>: T, |it| it.as_ref().map_or(Value::None, T::save), |value| match value {
    Value::None => Ok(None),
    _ => T::load(value).map(Some),
} }

container! { Box<T>: T, |it| T::save(it), |value| T::load(value).map(Box::new) }

container! { Arc<T>: T, |it| T::save(it), |value| T::load(value).map(Arc::new) }

container! { Vec<T>: T, |it| T::save_all(it), |value| value.items()?.iter().map(T::load).collect() }

container! { VecDeque<T>: T, |it| match (T::save_all(it.as_slices().0), it.as_slices().1) {
    (whole, []) => whole,
    (Value::Bytes(_), _) => Value::Bytes(it.iter().flat_map(|it| number(&it.save())).collect()),
    _ => Value::List(it.iter().map(T::save).collect()),
}, |value| Vec::load(value).map(Self::from) }

container! { (A, B): A B, |it| Value::List(vec![it.0.save(), it.1.save()]), |value| {
    match &*value.items()? {
        [first, second] => Ok((A::load(first)?, B::load(second)?)),
        _ => Err(wrong_length(2)),
    }
} }

fn wrong_length(length: usize) -> String {
    format!("expected a list of {length}")
}

impl<T: State, const N: usize> State for [T; N] {
    fn save(&self) -> Value {
        T::save_all(self)
    }

    fn restore(&mut self, value: &Value) -> Result<(), String> {
        let items = value.items()?;
        if items.len() != N {
            return Err(wrong_length(N));
        }
        (self.iter_mut().zip(&*items)).try_for_each(|(place, item)| place.restore(item))
    }
}

impl<T: Plain, const N: usize> Plain for [T; N] {
    fn load(value: &Value) -> Result<Self, String> {
        Vec::load(value)?.try_into().map_err(|_| wrong_length(N))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_queue_is_saved_alike_however_it_lies_in_memory() {
        let mut queue = VecDeque::from([2u8, 3]);
        queue.push_front(1);
        assert!(!queue.as_slices().1.is_empty());
        assert_eq!(queue.save(), Value::Bytes([1, 2, 3].into()));
        assert_eq!(VecDeque::load(&queue.save()), Ok(queue));
    }

    #[test]
    fn a_renamed_field_keeps_its_saved_name_beside_unsaved_fields() {
        struct Timer {
            count: u8,
            is_running: bool,
            _wiring: (),
        }
        state! { Timer { count as n, is_running as on = true } except { _wiring } }

        let mut timer = Timer {
            count: 0,
            is_running: false,
            _wiring: (),
        };
        timer.restore(&Value::record([("n", 7u8.save())])).unwrap();
        assert_eq!(
            timer.save(),
            Value::record([("n", 7u8.save()), ("on", true.save())])
        );
        timer
            .restore(&Value::record([("n", 1u8.save()), ("on", false.save())]))
            .unwrap();
        assert!(timer.count == 1 && !timer.is_running);
    }

    #[test]
    fn an_error_names_the_field() {
        let value = Value::record([("timer", Value::record([("mode", 300u16.save())]))]);
        let mode = value.within("timer", |it| it.get::<u8>("mode"));
        assert_eq!(mode.unwrap_err(), "timer: mode: 300 does not fit");
        assert_eq!(value.get::<u8>("x").unwrap_err(), "`x` is missing");
    }
}
