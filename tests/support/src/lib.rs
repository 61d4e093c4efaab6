//! Seeded damage to bytes and to saved state. The tests of several crates share it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use escapade_cores::Value;
use fastrand::Rng;

/// Tries `usual` seeds, or as many as `PROPTEST_CASES` says, and names all that panic.
pub fn for_seeds(usual: u64, mut case: impl FnMut(&mut Rng)) {
    let count = std::env::var("PROPTEST_CASES").map_or(usual, |it| it.parse().unwrap());
    let fails =
        |&seed: &u64| catch_unwind(AssertUnwindSafe(|| case(&mut Rng::with_seed(seed)))).is_err();
    let failures: Vec<_> = (0..count).filter(fails).collect();
    assert!(failures.is_empty(), "these seeds fail: {failures:?}");
}

/// One of the items, at random.
pub fn pick<'a, T>(items: &'a [T], random: &mut Rng) -> &'a T {
    &items[random.usize(..items.len())]
}

/// Random bytes.
pub fn noise(length: usize, random: &mut Rng) -> Vec<u8> {
    let mut bytes = vec![0; length];
    random.fill(&mut bytes);
    bytes
}

/// A number near `old`, or near the limit of some type.
pub fn extreme(old: i128, random: &mut Rng) -> i128 {
    let power = 1 << pick(&[2, 3, 4, 7, 8, 8, 15, 16, 31, 32, 62, 63, 64, 64], random);
    match random.u8(..8) {
        0 => random.i128(0..3),
        1 => old + random.i128(-9..10),
        2 => old ^ 1 << random.u8(..64),
        3 => random.i128(0..power),
        4 => *pick(&[-power, power, old / 2, old * 2], random),
        _ => power - 1,
    }
}

/// Cuts, repeats, drops or replaces some items.
pub fn damage_list<T: Clone>(items: &mut Vec<T>, others: &[T], random: &mut Rng) {
    let start = random.usize(..=items.len());
    let end = items.len().min(start + random.usize(..9));
    match random.u8(..8) {
        0 => items.clear(),
        1 => items.truncate(start),
        2 => items.extend_from_within(..),
        3 => _ = items.drain(start..end),
        _ if others.is_empty() => items.reverse(),
        4 => items.insert(start, pick(others, random).clone()),
        _ => items[start..end].fill_with(|| pick(others, random).clone()),
    }
}

/// Changes one to three parts of a saved state, and prints which. Some are taken from `donor`.
pub fn damage(value: &mut Value, donor: &Value, random: &mut Rng) {
    for _ in 0..*pick(&[1, 1, 2, 3], random) {
        let (mut part, mut twin, mut path) = (&mut *value, Some(donor), String::new());
        while let Some(index) = choose_child(part, random) {
            twin = twin.and_then(|it| children(it).get(index).copied());
            part = match part {
                Value::Record(fields) => {
                    path += &format!(".{}", fields[index].0);
                    &mut fields[index].1
                }
                Value::List(items) => &mut items[index],
                _ => unreachable!("it has children"),
            };
        }
        match twin.filter(|it| *it != part && random.bool()) {
            Some(twin) => *part = twin.clone(),
            None => alter(part, random),
        }
        match part {
            Value::Number(number) => println!("{path} = {number}"),
            _ => println!("{path}"),
        }
    }
}

fn children(value: &Value) -> Vec<&Value> {
    match value {
        Value::Record(fields) => fields.iter().map(|it| &it.1).collect(),
        Value::List(items) => items.iter().collect(),
        _ => Vec::new(),
    }
}

/// How often it is chosen. A long list would otherwise crowd out the rest.
fn weight(value: &Value) -> usize {
    let sum: usize = children(value).into_iter().map(weight).sum();
    match value {
        Value::List(items) if items.len() > 12 => 1 + sum * 4 / items.len(),
        _ => 1 + sum,
    }
}

/// Or none, for the value itself.
fn choose_child(value: &Value, random: &mut Rng) -> Option<usize> {
    let weights: Vec<_> = children(value).into_iter().map(weight).collect();
    let mut rest = random.usize(..=weights.iter().sum::<usize>());
    weights.into_iter().position(|weight| {
        let is_chosen = rest < weight;
        rest = rest.saturating_sub(weight);
        is_chosen
    })
}

fn alter(value: &mut Value, random: &mut Rng) {
    match value {
        Value::None => *value = Value::Number(extreme(0, random)),
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(number) => *number = extreme(*number, random),
        Value::Text(text) => *text = (*pick(&["", "é\n\u{1B}", "Running", "ds"], random)).into(),
        Value::Bytes(bytes) => {
            let mut changed = bytes.to_vec();
            damage_list(&mut changed, &[0, 0x7F, 0xFF, random.u8(..)], random);
            *bytes = changed.into();
        }
        Value::List(items) => damage_list(items, &items.clone(), random),
        Value::Record(_) => *value = Value::None,
    }
}
