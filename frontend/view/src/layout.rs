//! Where everything goes in a window of a given shape.
//!
//! The aim is the widest characters on the screen that has the narrowest. So a 40-column screen
//! yields room to 80-column ones, and the rows of screens follow from the window's shape.

use crate::focus::Focus;
use crate::pen::Pen;
use crate::picture::Area;

/// The width of a 40-column screen when room is short, where an 80-column one has 100.
const NARROW_WEIGHT: usize = 64;
/// How much the one screen with the keyboard focus grows, in percent.
const FOCUS_GROWTH: usize = 135;
/// Fewer rows are worth this many percent of a screen's width.
const SIMPLICITY: usize = 5;

/// One machine's monitor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Card {
    pub whole: Area,
    pub screen: Area,
    /// The caption's lines.
    pub title: Area,
    pub status: Area,
}

#[derive(Default)]
pub struct Layout {
    pub pen: Pen,
    pub header: Area,
    pub menu_button: Area,
    pub help_button: Area,
    pub footer: Area,
    pub cards: Vec<Card>,
}

impl Layout {
    /// `narrow` says of each screen whether it has 40 columns.
    pub fn new(window: Area, narrow: &[bool], focus: Focus) -> Self {
        let pen = pen_for(window);
        let unit = pen.width;
        let page = window.narrowed(unit);
        let header = page.strip(0, 6 * unit);
        let footer = page.strip(page.height.saturating_sub(4 * unit), 4 * unit);
        let button = |from_right: usize, columns: usize| {
            let place = header.width.saturating_sub(from_right * unit);
            let column = header.column(place, columns * unit);
            column.centred(column.width, unit * 7 / 2)
        };
        let stage = Stage {
            area: page.strip(header.height, page.height.saturating_sub(10 * unit)),
            unit,
        };
        Self {
            pen,
            header,
            menu_button: button(24, 12),
            help_button: button(11, 11),
            footer,
            cards: stage.cards(narrow, focus),
        }
    }

    pub fn card_at(&self, point: (usize, usize)) -> Option<usize> {
        self.cards.iter().position(|it| it.whole.contains(point))
    }
}

/// The size of the lettering, which is the measure of all else.
pub fn pen_for(window: Area) -> Pen {
    Pen::fitting(match (window.width, window.height) {
        (..800, _) | (_, ..480) => 6,
        (width, height) => (width / 150).min(height / 66).max(8),
    })
}

/// The indices of the screens, row by row.
type Rows = Vec<Vec<usize>>;

struct Stage {
    area: Area,
    /// A character's width, and the gap between cards.
    unit: usize,
}

impl Stage {
    fn cards(&self, narrow: &[bool], focus: Focus) -> Vec<Card> {
        let weight = |&narrow: &bool| if narrow { NARROW_WEIGHT } else { 100 };
        let mut weights: Vec<usize> = narrow.iter().map(weight).collect();
        // The focus has no say in the rows, so that a screen stays under the mouse that clicks it.
        let rows = self.best_rows(&weights);
        let mut widths = self.widths(&rows, &weights);
        if let Focus::One(index) = focus {
            weights[index] = weights[index] * FOCUS_GROWTH / 100;
            let grown = self.widths(&rows, &weights);
            // The others give up room only if that one gains by it.
            if grown[index] > widths[index] + self.unit {
                widths = grown;
            }
        }
        self.place(&rows, &widths)
    }

    fn best_rows(&self, weights: &[usize]) -> Rows {
        let in_order: Vec<usize> = (0..weights.len()).collect();
        let mut wide_first = in_order.clone();
        wide_first.sort_by_key(|&it| usize::MAX - weights[it]);
        let mut best = (0, vec![in_order.clone()]);
        for length in (1..=weights.len()).rev() {
            // In a grid, like goes with like.
            let is_grid = 1 < length && length < weights.len();
            let order = if is_grid { &wide_first } else { &in_order };
            let rows: Rows = order.chunks(length).map(Vec::from).collect();
            let width = self.scaled(&rows, weights)[0];
            if width * 100 > best.0 * (100 + SIMPLICITY) {
                best = (width, rows);
            }
        }
        best.1
    }

    /// The screens' widths in proportion to their weights, as large as fit.
    fn scaled(&self, rows: &Rows, weights: &[usize]) -> Vec<usize> {
        let at = |scale: usize| -> Vec<_> { weights.iter().map(|it| it * scale / 100).collect() };
        let limit = self.area.width * 100 / NARROW_WEIGHT;
        at(largest(0, limit, |scale| self.fits(rows, &at(scale))))
    }

    /// The scaled widths, with the smaller screens grown into what is left, as far as the largest.
    fn widths(&self, rows: &Rows, weights: &[usize]) -> Vec<usize> {
        let widths = self.scaled(rows, weights);
        let raised = |floor: usize| -> Vec<_> { widths.iter().map(|&it| it.max(floor)).collect() };
        let widest = widths.iter().copied().max().unwrap_or(0);
        raised(largest(0, widest, |floor| self.fits(rows, &raised(floor))))
    }

    fn fits(&self, rows: &Rows, widths: &[usize]) -> bool {
        let fits_across = |row: &Vec<usize>| self.row_size(row, widths).0 <= self.area.width;
        rows.iter().all(fits_across) && self.height(rows, widths) <= self.area.height
    }

    fn bezel(&self) -> usize {
        self.unit / 2
    }

    fn card_size(&self, width: usize) -> (usize, usize) {
        let height = width * 3 / 4 + 2 * self.bezel() + self.unit * 11 / 2;
        (width + 2 * self.bezel(), height)
    }

    fn row_size(&self, row: &[usize], widths: &[usize]) -> (usize, usize) {
        let sizes = row.iter().map(|&it| self.card_size(widths[it]));
        let width: usize = sizes.clone().map(|it| it.0 + self.unit).sum();
        let height = sizes.map(|it| it.1).max().unwrap_or(0);
        (width.saturating_sub(self.unit), height)
    }

    fn height(&self, rows: &Rows, widths: &[usize]) -> usize {
        let heights = rows.iter().map(|row| self.row_size(row, widths).1);
        let height: usize = heights.map(|it| it + self.unit).sum();
        height.saturating_sub(self.unit)
    }

    /// Each row is centred, and its monitors stand on one line as on a desk.
    fn place(&self, rows: &Rows, widths: &[usize]) -> Vec<Card> {
        let mut cards = vec![Card::default(); widths.len()];
        let mut rest = (self.area).centred(self.area.width, self.height(rows, widths));
        for row in rows {
            let (row_width, row_height) = self.row_size(row, widths);
            let mut desk = rest.strip(0, row_height).centred(row_width, row_height);
            for &index in row {
                let (width, height) = self.card_size(widths[index]);
                cards[index] = self.card(desk.column(0, width).strip(row_height - height, height));
                desk = desk.column(width + self.unit, row_width);
            }
            rest = rest.strip(row_height + self.unit, rest.height);
        }
        cards
    }

    fn card(&self, whole: Area) -> Card {
        let inside = whole.inset(self.bezel());
        let screen = inside.strip(0, inside.width * 3 / 4);
        let caption = inside.narrowed(self.unit);
        let line = |offset| caption.strip(screen.height + offset, 2 * self.unit);
        Card {
            whole,
            screen,
            title: line(self.unit * 3 / 4),
            status: line(self.unit * 3),
        }
    }
}

/// The largest number in `low..=high` that `passes`, given that all below it do; or else `low`.
fn largest(mut low: usize, mut high: usize, passes: impl Fn(usize) -> bool) -> usize {
    while low < high {
        let middle = (low + high).div_ceil(2);
        if passes(middle) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    low
}

#[cfg(test)]
mod tests {
    use super::*;

    const THREE: [bool; 3] = [false, true, false];

    fn layout(width: usize, height: usize, narrow: &[bool], focus: Focus) -> Layout {
        Layout::new(Area::new(0, 0, width, height), narrow, focus)
    }

    fn screens(width: usize, height: usize, focus: Focus) -> [Area; 3] {
        [0, 1, 2].map(|it| layout(width, height, &THREE, focus).cards[it].screen)
    }

    #[test]
    fn a_laptop_gives_every_column_six_pixels() {
        let [pc, apple, pdp] = screens(1366, 690, Focus::All);
        assert!(pc.x < apple.x && apple.x < pdp.x && pc.y == pdp.y);
        assert!(pc.width.min(pdp.width) >= 6 * 82 && apple.width >= 7 * 41);
        assert!(screens(1366, 690, Focus::One(0))[0].width >= 7 * 82);
    }

    #[test]
    fn the_rows_follow_the_window_s_shape() {
        let [pc, apple, pdp] = screens(1024, 900, Focus::All);
        assert!(pc.y == pdp.y && apple.y > pc.y + pc.height);
        let [pc, apple, pdp] = screens(700, 1700, Focus::All);
        assert!(pc.y < apple.y && apple.y < pdp.y);
        let [pc, apple, _] = screens(3000, 600, Focus::All);
        assert_eq!(apple.width, pc.width, "there is room for all");
    }

    #[test]
    fn a_second_click_in_the_same_place_finds_the_same_screen() {
        for (width, height) in [(1366, 690), (1920, 1080), (1024, 768), (600, 1000)] {
            for (index, screen) in screens(width, height, Focus::All).into_iter().enumerate() {
                let middle = screen.centred(0, 0);
                let focused = layout(width, height, &THREE, Focus::One(index));
                assert_eq!(focused.card_at((middle.x, middle.y)), Some(index));
                assert!(focused.cards[index].screen.width >= screen.width);
            }
        }
    }

    #[test]
    fn cards_stay_apart_and_inside_at_any_size() {
        let lengths = [0, 1, 37, 240, 320, 690, 1366, 2161];
        for (width, height) in lengths.into_iter().flat_map(|it| lengths.map(|h| (it, h))) {
            for (count, focus) in (1..8).flat_map(|it| [(it, Focus::All), (it, Focus::One(0))]) {
                let narrow: Vec<_> = THREE.into_iter().cycle().take(count).collect();
                let layout = layout(width, height, &narrow, focus);
                for (index, Card { screen, .. }) in layout.cards.iter().enumerate() {
                    let (right, bottom) = (screen.x + screen.width, screen.y + screen.height);
                    assert!(right <= width && bottom <= height);
                    if width.min(height) >= 240 {
                        assert_eq!(screen.height, screen.width * 3 / 4);
                        assert_eq!(layout.card_at((screen.x, screen.y)), Some(index));
                        assert_eq!(layout.card_at((right, bottom)), Some(index));
                    }
                }
            }
        }
    }
}
