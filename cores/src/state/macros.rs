//! The macros that write implementations of `State`.

/// Declares a type's state. The names are those in a snapshot, so a change to one breaks old files.
///
/// Every field must be listed, so that one that is added later cannot be forgotten.
///
/// ```
/// use escapade_cores::{State, state};
///
/// enum Phase { Idle, Seeking { to: usize } }
/// state! { enum Phase { Idle, Seeking { to } } }
///
/// struct Drive { tracks: usize, track: usize, phase: Phase }
/// // Wiring, options and caches come after `except`. What `if` refuses is not restored.
/// state! { Drive { track, phase } except { tracks } if |it| it.track < it.tracks }
///
/// let saved = Drive { tracks: 80, track: 50, phase: Phase::Seeking { to: 3 } }.save();
/// let mut small = Drive { tracks: 40, track: 0, phase: Phase::Idle };
/// assert!(small.restore(&saved).is_err());
/// ```
///
/// A field that older snapshots lack is listed with the value that it then takes.
///
/// ```
/// use escapade_cores::{State, Value, state};
///
/// struct Drive { track: usize, is_spinning: bool }
/// state! { Drive { track, is_spinning = true } }
///
/// let mut drive = Drive { track: 0, is_spinning: false };
/// drive.restore(&Value::record([("track", Value::Number(7))])).unwrap();
/// assert!(drive.track == 7 && drive.is_spinning);
/// ```
///
/// A field that has been renamed keeps its name in snapshots with `as`.
///
/// ```
/// use escapade_cores::{State, Value, state};
///
/// struct Drive { cylinder: usize, motor_on: bool }
/// state! { Drive { cylinder as track, motor_on as is_spinning = true } }
///
/// let mut drive = Drive { cylinder: 0, motor_on: false };
/// drive.restore(&Value::record([("track", Value::Number(7))])).unwrap();
/// assert!(drive.cylinder == 7 && drive.motor_on);
/// assert_eq!(drive.save().get("is_spinning"), Ok(true));
/// ```
///
/// `state! { A as B, |a| …, |b| … }` saves an `A` as a `B`. The way back gives an `Option`.
#[macro_export]
macro_rules! state {
    (enum $type:ident {
        $($variant:ident $(($($item:ident),*))? $({ $($field:ident),* })?),* $(,)?
    }) => {
        $crate::state!(@plain $type, |it| match it {$(
            Self::$variant $(($($item),*))? $({ $($field),* })? => {
                $crate::Value::variant(stringify!($variant), vec![
                    $($((stringify!($item), $crate::State::save($item)),)*)?
                    $($((stringify!($field), $crate::State::save($field)),)*)?
                ])
            }
        )*}, |value| match value.kind()? {
            $(stringify!($variant) => Ok(Self::$variant
                $(($(value.get(stringify!($item))?),*))?
                $({ $($field: value.get(stringify!($field))?),* })?
            ),)*
            other => Err(format!("`{other}` is unknown")),
        });
    };
    ($type:ident { $($field:ident $(as $saved:ident)? $(= $absent:expr)?),* $(,)? }
        except { $($other:ident),* $(,)? }
        $(if |$it:ident| $valid:expr)?
    ) => {
        impl $crate::State for $type {
            fn save(&self) -> $crate::Value {
                let Self { $($field,)* $($other: _,)* } = self;
                $crate::Value::record([
                    $(($crate::state!(@name $field $($saved)?), $crate::State::save($field))),*
                ])
            }

            fn restore(&mut self, value: &$crate::Value) -> Result<(), String> {
                $($crate::state!(
                    @put value, self.$field, $crate::state!(@name $field $($saved)?) $(, $absent)?
                );)*
                $(let $it = &*self; $crate::Value::require($valid)?;)?
                Ok(())
            }
        }
    };
    ($type:ident { $($field:ident $(as $saved:ident)? $(= $absent:expr)?),* $(,)? }
        $(if |$it:ident| $valid:expr)?
    ) => {
        $crate::state!(@plain $type, |it| $crate::Value::record([
            $(($crate::state!(@name $field $($saved)?), $crate::State::save(&it.$field))),*
        ]), |value| {
            let loaded = Self {$(
                $field: $crate::state!(
                    @get value, $crate::state!(@name $field $($saved)?) $(, $absent)?
                )
            ),*};
            $(let $it = &loaded; $crate::Value::require($valid)?;)?
            Ok(loaded)
        });
    };
    (@name $field:ident) => {
        stringify!($field)
    };
    (@name $field:ident $saved:ident) => {
        stringify!($saved)
    };
    (@put $value:ident, $place:expr, $name:expr) => {
        $value.put($name, &mut $place)?
    };
    (@put $value:ident, $place:expr, $name:expr, $absent:expr) => {
        match $value.has($name) {
            true => $value.put($name, &mut $place)?,
            false => $place = $absent,
        }
    };
    (@get $value:ident, $name:expr) => {
        $value.get($name)?
    };
    (@get $value:ident, $name:expr, $absent:expr) => {
        match $value.has($name) {
            true => $value.get($name)?,
            false => $absent,
        }
    };
    (@plain $type:ty, |$it:ident| $save:expr, |$value:ident| $load:expr) => {
        impl $crate::State for $type {
            fn save(&self) -> $crate::Value {
                let $it = self;
                $save
            }

            fn restore(&mut self, value: &$crate::Value) -> Result<(), String> {
                $crate::Plain::load(value).map(|loaded| *self = loaded)
            }
        }

        impl $crate::Plain for $type {
            fn load($value: &$crate::Value) -> Result<Self, String> {
                $load
            }
        }
    };
    ($type:ty as $saved:ty, |$it:ident| $save:expr, |$back:ident| $load:expr $(,)?) => {
        $crate::state!(@plain $type, |$it| <$saved as $crate::State>::save(&$save), |value| {
            let $back = <$saved as $crate::Plain>::load(value)?;
            $load.ok_or_else($crate::Value::impossible)
        });
    };
}

/// Within an implementation of `Core` or `Device`: its state is that which [`state!`](crate::state!) declares.
#[macro_export]
macro_rules! stateful {
    () => {
        fn state(&self) -> Option<&dyn $crate::State> {
            Some(self)
        }

        fn state_mut(&mut self) -> Option<&mut dyn $crate::State> {
            Some(self)
        }
    };
}

pub(crate) use {state, stateful};
