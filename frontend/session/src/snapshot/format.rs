//! The text of a snapshot: RON, between a line with the version and one with a checksum.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use escapade_machines::plugin::Value;
use miniz_oxide::{deflate, inflate};

use crate::error::SnapshotError::{self, CutShort, Damaged, NotASnapshot, TooNew};

const VERSION: u32 = 1;
const OPENING: &str = "Snapshot(\n    version: ";
const CHECKSUM: &str = "// CRC-32 ";
/// More bytes than this are compressed, and become the one field of a record.
const MOST_PLAIN_BYTES: usize = 32;
const DEFLATED: &str = "deflated";
const COMPRESSION_LEVEL: u8 = 6;
const WIDTH: usize = 100;
/// The size of the largest file, and of all that it may inflate to.
pub(crate) const MOST_BYTES: usize = 512 << 20;

pub(crate) fn encode(fields: &[(&str, Value)]) -> String {
    let mut text = format!("{OPENING}{VERSION},\n");
    for (name, value) in fields {
        text += &format!("    {name}: {},\n", show(value, 1));
    }
    text += ")\n";
    let checksum = checksum_line(text.as_bytes());
    text + &checksum
}

fn checksum_line(body: &[u8]) -> String {
    format!("{CHECKSUM}{:08X}\n", crc32fast::hash(body))
}

fn show(value: &Value, depth: usize) -> String {
    match value {
        Value::None => "None".into(),
        Value::Bool(flag) => flag.to_string(),
        Value::Number(number) => number.to_string(),
        Value::Text(text) => format!("{text:?}"),
        Value::Bytes(bytes) if bytes.len() <= MOST_PLAIN_BYTES => {
            format!("b\"{}\"", bytes.escape_ascii())
        }
        Value::Bytes(bytes) => {
            let encoded = BASE64.encode(deflate::compress_to_vec(bytes, COMPRESSION_LEVEL));
            let lines = encoded.as_bytes().chunks(WIDTH);
            let lines = lines.map(|line| format!("\"{}\"", line.escape_ascii()));
            format!("({DEFLATED}: {})", bracket('[', lines, ']', depth))
        }
        Value::List(items) => bracket('[', items.iter().map(|it| show(it, depth + 1)), ']', depth),
        Value::Record(fields) => {
            let field = |(name, value): &(_, Value)| format!("{name}: {}", show(value, depth + 1));
            bracket('(', fields.iter().map(field), ')', depth)
        }
    }
}

/// The items on one line if that is short, and else an item a line.
fn bracket(open: char, items: impl Iterator<Item = String>, close: char, depth: usize) -> String {
    let items: Vec<_> = items.collect();
    if items.iter().map(|it| it.len() + 2).sum::<usize>() <= WIDTH {
        return format!("{open}{}{close}", items.join(", "));
    }
    let indent = "    ".repeat(depth);
    let lines = items.join(&format!(",\n{indent}    "));
    format!("{open}\n{indent}    {lines},\n{indent}{close}")
}

/// Whether a file that starts so may be a snapshot.
pub(crate) fn is_opening(start: &[u8]) -> bool {
    let name = &OPENING.as_bytes()[..9];
    !start.is_empty() && (start.starts_with(name) || name.starts_with(start))
}

pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<Value, SnapshotError> {
    if !is_opening(&bytes) {
        return Err(NotASnapshot);
    }
    // A file that was passed on as text may have other line ends.
    bytes.retain(|&byte| byte != b'\r');
    let text = String::from_utf8_lossy(&bytes);
    let version = text.strip_prefix(OPENING).and_then(|it| it.split_once(','));
    let version = version.and_then(|(number, _)| number.parse::<u32>().ok());
    if let Some(found) = version.filter(|&it| it > VERSION) {
        let known = VERSION;
        return Err(TooNew { found, known });
    }
    let end = text.rfind(&format!("\n{CHECKSUM}"));
    let parts = end.map(|end| text.split_at(end + 1));
    let parts = parts.filter(|(_, line)| line.len() >= checksum_line(&[]).len());
    let (body, line) = parts.ok_or(CutShort)?;
    if line != checksum_line(body.as_bytes()) {
        return Err(Damaged("its checksum is wrong".into()));
    }
    let parsed = ron::from_str(body).map_err(|error| Damaged(error.to_string()))?;
    let mut room = MOST_BYTES;
    convert(parsed, &mut room).ok_or_else(|| Damaged("a value cannot be read".into()))
}

fn convert(value: ron::Value, room: &mut usize) -> Option<Value> {
    Some(match value {
        ron::Value::Option(None) => Value::None,
        ron::Value::Bool(flag) => Value::Bool(flag),
        ron::Value::Number(ron::Number::U64(number)) => Value::Number(number.into()),
        ron::Value::Number(_) => Value::Number(value.into_rust::<i64>().ok()?.into()),
        ron::Value::String(text) => Value::Text(text.into()),
        ron::Value::Bytes(bytes) => Value::Bytes(bytes.into()),
        ron::Value::Seq(items) => {
            let items = items.into_iter().map(|it| convert(it, room));
            Value::List(items.collect::<Option<_>>()?)
        }
        ron::Value::Unit => Value::Record(Vec::new()),
        ron::Value::Map(fields) => {
            let fields = fields.into_iter().map(|(name, value)| match name {
                ron::Value::String(name) => Some((name.into(), convert(value, room)?)),
                _ => None,
            });
            let record = Value::Record(fields.collect::<Option<_>>()?);
            match record.get::<Vec<String>>(DEFLATED) {
                Ok(lines) => expand(&lines.concat(), room)?,
                Err(_) => record,
            }
        }
        _ => return None,
    })
}

fn expand(text: &str, room: &mut usize) -> Option<Value> {
    let bytes = inflate::decompress_to_vec_with_limit(&BASE64.decode(text).ok()?, *room).ok()?;
    *room = room.checked_sub(bytes.len())?;
    Some(Value::Bytes(bytes.into()))
}

#[cfg(test)]
mod tests {
    use escapade_machines::plugin::State;

    use super::*;

    fn sample() -> Value {
        let bytes = |count: u8| (0..count).map(|it| it.wrapping_mul(39)).collect::<Vec<_>>();
        Value::List(vec![
            (u64::MAX, i64::MIN).save(),
            String::from("\"é\\\0\r\n\u{200B}// CRC-32 ").save(),
            [bytes(0), bytes(32), bytes(255), b"'\r\\".into()].save(),
            Value::record([("r", Value::record([]))]),
            [None, Some(true)].save(),
        ])
    }

    #[test]
    fn every_kind_of_value_comes_back_with_either_line_end() {
        let text = encode(&[("sample", sample())]);
        for text in [text.replace('\n', "\r\n"), text] {
            let decoded = decode(text.into()).unwrap();
            assert_eq!(decoded.within("sample", Ok), Ok(&sample()));
        }
    }

    #[test]
    fn every_cut_and_every_changed_byte_is_noticed() {
        let text = encode(&[("sample", sample())]).into_bytes();
        for place in 1..text.len() {
            let cause = decode(text[..place].into()).unwrap_err();
            assert!(matches!(cause, CutShort), "{cause}");
            let mut changed = text.clone();
            changed[place] ^= 1 << (place % 8);
            assert!(decode(changed).is_err(), "at {place}");
        }
    }
}
