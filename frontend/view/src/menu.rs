//! The programs on offer, and the panel that lists them.

use escapade_forth_images::{DEMOS, Source as Demo};
use escapade_session::{Key, Origin, Source};

use crate::layout::pen_for;
use crate::overlay;
use crate::pen::{ACCENT, BACKDROP, BRIGHT, MUTED, PANEL, Pen, plate, rounded};
use crate::picture::{Area, Picture};

/// The demos that come first: those in which Esc plays a part.
const OPENERS: [&str; 3] = ["esc-test", "menu", "copy-job"];
const NAME_COLUMNS: usize = 13;
const HINT: &str = "Arrows and Enter, or click. The machines restart. Esc closes this.";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Program {
    Demo,
    Prompt,
    /// What the command line gave.
    Given,
}

#[derive(Clone)]
pub struct Entry {
    pub program: Program,
    pub name: &'static str,
    pub summary: String,
}

impl Entry {
    fn new(program: Program, name: &'static str, summary: &str) -> Self {
        Self {
            program,
            name,
            summary: summary.into(),
        }
    }

    pub fn prompt() -> Self {
        let summary = "A bare Forth prompt on each machine";
        Self::new(Program::Prompt, "prompt", summary)
    }

    /// For the inputs of the command line, on whichever machines they go to.
    pub fn given<'a>(inputs: impl Iterator<Item = &'a Source>) -> Self {
        let mut names: Vec<&str> = Vec::new();
        let mut demo = None;
        for input in inputs {
            let is_input = |name| input.origin == Origin::Demo(name);
            demo = DEMOS.iter().find(|it| is_input(it.name));
            if !names.contains(&&*input.name) {
                names.push(&input.name);
            }
        }
        match (demo, &names[..]) {
            (Some(demo), [_]) => Self::new(Program::Given, demo.name, demo.summary),
            (_, []) => Self::new(Program::Given, "your keys", "As the command line gave them"),
            _ => Self::new(Program::Given, "your inputs", &names.join(" ")),
        }
    }
}

pub struct Menu {
    entries: Vec<Entry>,
    selected: usize,
    pub is_open: bool,
}

impl Menu {
    /// The menu starts open unless something was `given`, which then is an entry.
    pub fn new(given: Option<Entry>) -> Self {
        let demo = |it: &Demo| Entry::new(Program::Demo, it.name, it.summary);
        let mut entries: Vec<_> = DEMOS.iter().map(demo).chain([Entry::prompt()]).collect();
        let rank = |entry: &Entry| OPENERS.iter().position(|&it| it == entry.name);
        entries.sort_by_key(|entry| rank(entry).unwrap_or(OPENERS.len()));
        let is_open = given.is_none();
        let selected = given.map_or(0, |given| {
            let same = entries.iter().position(|it| it.name == given.name);
            same.unwrap_or_else(|| {
                entries.push(given);
                entries.len() - 1
            })
        });
        Self {
            entries,
            selected,
            is_open,
        }
    }

    /// Closes the menu on what is selected.
    pub fn choose(&mut self) -> Entry {
        self.is_open = false;
        self.entries[self.selected].clone()
    }

    pub fn steer(&mut self, key: Key) {
        let count = self.entries.len();
        self.selected = match key {
            Key::Up => (self.selected + count - 1) % count,
            Key::Down => (self.selected + 1) % count,
            Key::Home | Key::PageUp => 0,
            Key::End | Key::PageDown => count - 1,
            _ => self.selected,
        };
    }

    /// Selects the entry at a point, if there is one, and tells whether that is a change.
    pub fn point_at(&mut self, window: Area, point: (usize, usize)) -> Option<bool> {
        let panel = self.panel(window);
        let index = (0..self.entries.len()).find(|&it| panel.row(it).contains(point))?;
        Some(std::mem::replace(&mut self.selected, index) != index)
    }

    pub fn draw(&self, picture: &mut Picture) {
        let panel = self.panel(picture.area());
        let (pen, unit) = (panel.pen, panel.pen.width);
        let text = panel.area.narrowed(3 * unit);
        overlay::dim(picture);
        plate(picture, panel.area, unit, PANEL);
        pen.left(picture, text.strip(unit, 4 * unit), "D E M O S", ACCENT);
        for (index, entry) in self.entries.iter().enumerate() {
            let mut inks = (BRIGHT, MUTED);
            if index == self.selected {
                rounded(picture, panel.row(index), unit / 2, ACCENT);
                inks = (BACKDROP, BACKDROP);
            }
            let row = panel.row(index).narrowed(2 * unit);
            pen.left(picture, row, entry.name, inks.0);
            let row = row.column(NAME_COLUMNS * unit, row.width);
            pen.left(picture, row, &entry.summary, inks.1);
        }
        let foot = text.strip(text.height.saturating_sub(5 * unit), 4 * unit);
        pen.left(picture, foot, HINT, MUTED);
    }

    fn panel(&self, window: Area) -> Panel {
        let summaries = DEMOS.iter().map(|it| it.summary.len());
        let width = NAME_COLUMNS + summaries.fold(HINT.len(), usize::max) + 6;
        // Heights are in character widths.
        let height = 11 + 3 * self.entries.len();
        let pen = Pen::fitting(pen_for(window).width.min(window.height / (height + 2)));
        let area = (window.inset(pen.width)).centred(width * pen.width, height * pen.width);
        Panel { area, pen }
    }
}

struct Panel {
    area: Area,
    pen: Pen,
}

impl Panel {
    fn row(&self, index: usize) -> Area {
        let unit = self.pen.width;
        (self.area.narrowed(unit)).strip((5 + 3 * index) * unit, 3 * unit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_esc_test_is_first_and_the_arrows_go_round() {
        let mut menu = Menu::new(None);
        assert!(menu.is_open);
        let names = [Key::Left, Key::Down, Key::Home, Key::Up].map(|key| {
            menu.steer(key);
            menu.choose().name
        });
        assert_eq!(names, ["esc-test", "menu", "esc-test", "prompt"]);
        assert_eq!(menu.entries.len(), DEMOS.len() + 1);
    }

    #[test]
    fn the_command_line_s_inputs_can_be_chosen_again() {
        let inputs = [
            Source::demo("guess").unwrap(),
            Source::new("a.fth", "").unwrap(),
        ];
        let chosen = |inputs: &[Source]| {
            let entry = Menu::new(Some(Entry::given(inputs.iter().chain(inputs)))).choose();
            (entry.program, entry.name, entry.summary)
        };
        let both = (Program::Given, "your inputs", "<demo guess> a.fth".into());
        assert_eq!(chosen(&inputs), both);
        assert_eq!(chosen(&inputs[..1]).1, "guess");
    }

    #[test]
    fn the_mouse_selects_the_row_that_is_drawn_under_it() {
        for (width, height) in [(320, 240), (1366, 690), (1920, 1080)] {
            let mut menu = Menu::new(None);
            let mut picture = Picture::new(width, height, BACKDROP);
            let window = picture.area();
            let row = menu.panel(window).row(DEMOS.len());
            let (x, y) = (row.x + row.width - 2, row.y + row.height / 2);
            assert_eq!(menu.point_at(window, (0, 0)), None);
            assert_eq!(menu.point_at(window, (x, y)), Some(true));
            assert_eq!(menu.point_at(window, (x, y)), Some(false));
            menu.draw(&mut picture);
            assert_eq!(picture.bytes()[3 * (y * width + x)..][..3], ACCENT);
            assert_eq!(menu.choose().program, Program::Prompt);
        }
    }
}
