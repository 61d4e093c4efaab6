//! Differences between texts, for a person to read.

use escapade_session::internal::visible;
use similar::{ChangeTag, TextDiff};

const CONTEXT_LINES: usize = 2;
const MOST_LINES: usize = 40;
/// From the first difference on, this many lines are compared, which bounds the time.
const COMPARED_LINES: usize = 4000;

/// The changed lines with a little context: `-` for the old, `+` for the new.
pub fn unified(old: &str, new: &str) -> String {
    let (old, new): (Vec<_>, Vec<_>) = (old.split('\n').collect(), new.split('\n').collect());
    let same = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let [old, new] = [&old, &new].map(|it| &it[..it.len().min(same + COMPARED_LINES)]);
    let diff = TextDiff::from_slices(old, new);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(CONTEXT_LINES) {
        lines.push(format!("@ line {}", group[0].old_range().start + 1));
        for change in group.iter().flat_map(|op| diff.iter_changes(op)) {
            let text = visible(change.value());
            lines.push(match change.tag() {
                ChangeTag::Equal => format!("  {text}"),
                ChangeTag::Delete => format!("- {}", with_end_shown(&text)),
                ChangeTag::Insert => format!("+ {}", with_end_shown(&text)),
            });
        }
    }
    let shown = lines.iter().take(MOST_LINES);
    let mut text: String = shown.flat_map(|it| [it.trim_end(), "\n"]).collect();
    if lines.len() > MOST_LINES {
        text += &format!("({} more lines)\n", lines.len() - MOST_LINES);
    }
    text
}

/// Blanks at the end of a line may be the whole difference.
pub fn with_end_shown(line: &str) -> String {
    let text = line.trim_end_matches(' ');
    text.to_owned() + &"·".repeat(line.len() - text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_cannot_be_seen_is_shown() {
        let diff = unified("a\nb\nc\nd\n\x1Be ", "a\nb\nc\nd\n\x1Be\n");
        assert_eq!(diff, "@ line 3\n  c\n  d\n- ^[e·\n+ ^[e\n+\n");
    }

    #[test]
    fn a_long_diff_is_cut_and_says_so() {
        let diff = unified(&"a\n".repeat(50), "");
        assert!(diff.ends_with("- a\n(12 more lines)\n"), "{diff}");
    }
}
