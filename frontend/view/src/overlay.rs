//! What the host draws over the screens: the help, and short notices.

use crate::pen::{ACCENT, BRIGHT, KEYCAP, MUTED, PANEL, Pen, RULE, plate};
use crate::picture::Picture;

const HELP_COLUMNS: usize = 54;
const FOOTER: [&str; 2] = [
    "All other keys, Esc too, go to the machine.",
    "BYE, or closing the window, ends the run.",
];

/// Makes what is drawn so far the background of a panel.
pub fn dim(picture: &mut Picture) {
    picture.paint(picture.area(), |colour| colour.map(|value| value / 3));
}

pub fn help(picture: &mut Picture, subtitle: &str, keys: &[(&str, &str)]) {
    let whole = picture.area();
    // Heights are in character widths.
    let height = 17 + 3 * keys.len();
    let pen = Pen::fitting((whole.width / (HELP_COLUMNS + 8)).min(whole.height / (height + 6)));
    let unit = pen.width;
    let panel = whole.centred(HELP_COLUMNS * unit, height * unit);
    let at = |column: usize, row: usize| (panel.x + column * unit, panel.y + row * unit);
    let inside = panel.narrowed(3 * unit);
    let rule = |row: usize| inside.strip(row * unit, unit.div_ceil(12));

    dim(picture);
    plate(picture, panel, unit, PANEL);
    pen.write(picture, at(3, 2), "E S C A P A D E", ACCENT);
    let subtitle: String = subtitle.chars().take(HELP_COLUMNS - 6).collect();
    pen.write(picture, at(3, 4), &subtitle, MUTED);
    picture.paint(rule(7), |_| RULE);
    for (index, (key, meaning)) in keys.iter().enumerate() {
        let row = 9 + 3 * index;
        let keycap = panel.column(3 * unit, (key.len() + 2) * unit);
        let keycap = keycap.strip(row * unit - unit / 4, unit * 5 / 2);
        plate(picture, keycap, unit / 2, KEYCAP);
        pen.write(picture, at(4, row), key, ACCENT);
        pen.write(picture, at(21, row), meaning, BRIGHT);
    }
    picture.paint(rule(height - 7), |_| RULE);
    for (index, line) in FOOTER.iter().enumerate() {
        pen.write(picture, at(3, height - 6 + 2 * index), line, MUTED);
    }
}

/// A line or a few, near the foot of the picture but clear of any footer.
pub fn notice(picture: &mut Picture, text: &str) {
    let whole = picture.area();
    let pen = Pen::fitting((whole.width / 80).min(whole.height / 60));
    let unit = pen.width;
    let characters: Vec<char> = text.chars().collect();
    let columns = (whole.width / unit).saturating_sub(8).min(characters.len());
    let lines: Vec<String> = (characters.chunks(columns.max(1)).take(4))
        .map(String::from_iter)
        .collect();
    let mut area = whole.centred((columns + 4) * unit, (2 * lines.len() + 2) * unit);
    area.y = whole.height.saturating_sub(area.height + 5 * unit);
    plate(picture, area, unit, PANEL);
    for (index, line) in lines.iter().enumerate() {
        let place = (area.x + 2 * unit, area.y + (2 * index + 1) * unit);
        pen.write(picture, place, line, BRIGHT);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlays_draw_at_any_size() {
        for (width, height) in [(1, 1), (320, 240), (3000, 9), (9, 3000), (2560, 1440)] {
            let mut picture = Picture::new(width, height, [0xFF; 3]);
            help(&mut picture, "Ünïcödé 💾", &[("F1", "Help")]);
            notice(&mut picture, &"long 💾 ".repeat(99));
            // The picture has been dimmed, so only text is this bright.
            let has_text = picture.bytes().iter().any(|&value| value > 0x80);
            assert!(has_text || width.min(height) < 240, "{width} by {height}");
        }
    }
}
