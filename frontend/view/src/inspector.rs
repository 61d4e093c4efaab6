//! The panel that shows a machine's stacks, code and last jump.

use escapade_session::internal::{Line, Style};

use crate::pen::{self, ACCENT, BRIGHT, MUTED, PANEL, Pen, RULE};
use crate::picture::{Area, Colour, Picture};

const COLUMNS: usize = 46;
/// The panel needs about so many rows, which with the window's size decides its lettering.
const ROWS: usize = 42;
const HANDLER: Colour = [0x7F, 0xD1, 0x8B];
const DISCARDED: Colour = [0xF0, 0x7A, 0x70];
const KEYS: [&str; 2] = [
    "F8 pause/go  F9 step  F10 back  F12 slowly",
    "Ctrl-F9, Ctrl-F10 by instruction  F7 close",
];

fn pen_for(whole: Area) -> Pen {
    let fitting = (whole.width * 2 / 5 / COLUMNS).min(whole.height / ROWS / 2);
    Pen::fitting(fitting.max(6))
}

/// The room that is left for the screens, and the panel's.
pub fn divide(whole: Area) -> (Area, Area) {
    let width = (pen_for(whole).width * COLUMNS).min(whole.width * 2 / 3);
    let rest = whole.width - width;
    (whole.column(0, rest), whole.column(rest, width))
}

/// Returns the area that the panel takes.
pub fn draw(picture: &mut Picture, lines: &[Line]) -> Area {
    let (pen, (_, panel)) = (pen_for(picture.area()), divide(picture.area()));
    picture.paint(panel, |_| PANEL);
    picture.paint(panel.column(0, 1), |_| RULE);
    let (inner, row) = (panel.inset(pen.width), 2 * pen.width);
    let keys_top = inner.height.saturating_sub(KEYS.len() * row);
    for (index, keys) in KEYS.iter().enumerate() {
        let line = inner.strip(keys_top + index * row, row);
        pen.left(picture, line, keys, MUTED);
    }
    let mut y = 0;
    for (style, text) in lines {
        y += if *style == Style::Heading { row / 2 } else { 0 };
        if y + row > keys_top {
            break;
        }
        draw_line(picture, pen, inner.strip(y, row), *style, text);
        y += row;
    }
    panel
}

fn draw_line(picture: &mut Picture, pen: Pen, area: Area, style: Style, text: &str) {
    let indented = area.column(pen.width, area.width);
    let rule = |area: Area| area.strip(area.height / 2, pen.width.div_ceil(8));
    match style {
        Style::Heading => {
            let rest = pen.left(picture, area, &format!("{text} "), MUTED);
            picture.paint(rule(rest), |_| RULE);
        }
        Style::Current => {
            pen::rounded(picture, area, pen.width / 2, pen::KEYCAP);
            pen.left(picture, indented, text, ACCENT);
        }
        Style::Discarded => {
            pen.left(picture, indented, text, DISCARDED);
            picture.paint(rule(indented.column(0, pen.measure(text))), |_| DISCARDED);
        }
        Style::Plain => _ = pen.left(picture, indented, text, BRIGHT),
        Style::Faint => _ = pen.left(picture, indented, text, MUTED),
        Style::Handler => _ = pen.left(picture, indented, text, HANDLER),
    }
}
