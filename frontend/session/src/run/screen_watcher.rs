//! What is new on the screen of a guest that has no serial console to monitor.

use escapade_machines::plugin::state;

/// A screen's characters, each with whether it has appeared since the last look.
pub(super) struct ScreenChanges(Vec<(char, bool)>);

/// How many looks in a row may be put off because they caught a scroll half done.
const LONGEST_DELAY: u8 = 6;

#[derive(Default)]
pub(super) struct ScreenWatcher {
    rows: Vec<String>,
    /// The screen at the last look, if that was put off, and how many have been.
    deferred: (String, u8),
}

state! { ScreenWatcher { rows, deferred as put_off } }

impl ScreenWatcher {
    pub(super) fn look(&mut self, screen: &str) -> ScreenChanges {
        let rows: Vec<String> = screen.lines().map(str::to_owned).collect();
        let agreement = |scroll: &usize| {
            let pairs = rows.iter().zip(&self.rows[*scroll..]);
            let kept = pairs.filter(|(new, old)| new == old && !new.is_empty());
            kept.count()
        };
        let scroll = (0..self.rows.len()).rev().max_by_key(agreement);
        let scroll = scroll.unwrap_or_default();
        let old_row = |at: usize| self.rows.get(at).map_or("", String::as_str);
        // While the guest scrolls, some rows have moved one place further than the rest.
        let (last_screen, delay) = std::mem::take(&mut self.deferred);
        let is_mid_scroll = |at: usize| {
            let (row, place) = (&*rows[at], at + scroll);
            let neighbours = [place.wrapping_sub(1), place + 1].map(old_row);
            screen != last_screen
                && !row.is_empty()
                && row != old_row(place)
                && neighbours.contains(&row)
        };
        if delay < LONGEST_DELAY && (0..rows.len()).any(is_mid_scroll) {
            self.deferred = (screen.to_owned(), delay + 1);
            return ScreenChanges(Vec::new());
        }
        let mut changes = Vec::new();
        for (at, row) in rows.iter().enumerate() {
            let old = if is_mid_scroll(at) {
                row
            } else {
                old_row(at + scroll)
            };
            let mut old = old.chars();
            let mark = |it| (it, old.next() != Some(it) && it != ' ');
            changes.extend(row.chars().map(mark));
            changes.push(('\n', false));
        }
        self.rows = rows;
        ScreenChanges(changes)
    }
}

impl ScreenChanges {
    /// Whether some of the text is new. Finding it uses up the screen as far as its end.
    pub(super) fn take(&mut self, text: &str) -> bool {
        // The blanks at the end of a row cannot be seen.
        let text: Vec<char> = text.trim_end_matches(' ').chars().collect();
        let matches = |cells: &[(char, bool)]| {
            cells.iter().map(|it| &it.0).eq(&text) && cells.iter().any(|it| it.1)
        };
        let start = self.0.windows(text.len().max(1)).position(matches);
        start.map(|at| self.0.drain(..at + text.len())).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_text_that_is_at_least_partly_new_is_found() {
        let mut watcher = ScreenWatcher::default();
        assert!(watcher.look("one\nA>\n\n").take("A> "));
        assert!(!watcher.look("one\nA>dir\n\n").take("A>"));
        assert!(watcher.look("one\nA>dir\nFI\n").take("F"));
        let mut scrolled = watcher.look("A>dir\nFILE\nA>\n");
        assert!(!scrolled.take("dir"));
        assert!(scrolled.take("FILE") && scrolled.take("A>"));
        assert!(!scrolled.take("A>"));
    }

    #[test]
    fn a_scroll_that_is_half_done_shows_nothing_new() {
        let mut watcher = ScreenWatcher::default();
        watcher.look("1\nA>\n2\n3\n4\n5\n");
        assert!(!watcher.look("A>\n2\n2\n3\n4\n5\n").take("A>"));
        assert!(watcher.look("A>\n2\n3\n4\n5\nA>\n").take("5\nA>"));
        let repeated = "2\n3\n4\n5\nA>\nA>\n";
        assert!(!watcher.look(repeated).take("A>") && watcher.look(repeated).take("A>"));
    }
}
