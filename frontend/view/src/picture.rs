//! RGB pictures, and a machine's frame drawn sharply at any size.

use std::ops::Range;

use escapade_machines::Frame;

pub type Colour = [u8; 3];

/// A screenshot is the first multiple of the frame's width that is at least this wide.
const SCREENSHOT_WIDTH: usize = 1120;
/// How far a squeezed pixel is pushed away from each of its neighbours.
const SHARPENING: f32 = 0.2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Area {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

impl Area {
    pub fn new(x: usize, y: usize, width: usize, height: usize) -> Self {
        Self {
            x,
            y,
            width,
            height,
        }
    }

    /// An area of this size, or as much of it as fits, in the middle.
    pub fn centred(self, width: usize, height: usize) -> Self {
        let (width, height) = (width.min(self.width), height.min(self.height));
        let x = self.x + (self.width - width) / 2;
        let y = self.y + (self.height - height) / 2;
        Self::new(x, y, width, height)
    }

    pub fn inset(self, margin: usize) -> Self {
        let less = |length: usize| length.saturating_sub(2 * margin);
        self.centred(less(self.width), less(self.height))
    }

    pub fn contains(self, (x, y): (usize, usize)) -> bool {
        (self.x..self.x + self.width).contains(&x) && (self.y..self.y + self.height).contains(&y)
    }

    /// The part that starts `offset` below the top, and is at most `height` high.
    pub fn strip(self, offset: usize, height: usize) -> Self {
        let offset = offset.min(self.height);
        let height = height.min(self.height - offset);
        Self::new(self.x, self.y + offset, self.width, height)
    }

    /// The part that starts `offset` from the left, and is at most `width` wide.
    pub fn column(self, offset: usize, width: usize) -> Self {
        let offset = offset.min(self.width);
        let width = width.min(self.width - offset);
        Self::new(self.x + offset, self.y, width, self.height)
    }

    /// The area less `margin` at the left and at the right.
    pub fn narrowed(self, margin: usize) -> Self {
        self.centred(self.width.saturating_sub(2 * margin), self.height)
    }

    /// The largest area of a monitor's shape, in the middle.
    pub fn four_by_three(self) -> Self {
        self.centred(self.height * 4 / 3, self.width * 3 / 4)
    }
}

pub struct Picture {
    width: usize,
    height: usize,
    pixels: Vec<Colour>,
}

impl Picture {
    pub fn new(width: usize, height: usize, colour: Colour) -> Self {
        let pixels = [colour].repeat(width * height);
        Self {
            width,
            height,
            pixels,
        }
    }

    pub fn screenshot(frame: &Frame) -> Self {
        let width = SCREENSHOT_WIDTH.next_multiple_of(frame.width.max(1));
        let mut picture = Self::new(width, width * 3 / 4, [0; 3]);
        picture.draw_frame(frame, picture.area(), 0..frame.height);
        picture
    }

    pub fn area(&self) -> Area {
        Area::new(0, 0, self.width, self.height)
    }

    pub fn bytes(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// The bytes of an area that lies in the picture, row by row.
    pub fn bytes_in(&self, area: Area) -> Vec<u8> {
        let row = |y| self.pixels[y * self.width + area.x..][..area.width].as_flattened();
        let rows: Vec<_> = (area.y..area.y + area.height).map(row).collect();
        rows.concat()
    }

    /// Changes each pixel of an area, as far as it lies in the picture.
    pub fn paint(&mut self, area: Area, change: impl Fn(Colour) -> Colour) {
        let rows = self.pixels.chunks_mut(self.width.max(1));
        for row in rows.skip(area.y).take(area.height) {
            for pixel in row.iter_mut().skip(area.x).take(area.width) {
                *pixel = change(*pixel);
            }
        }
    }

    /// Stretches a frame over an area that lies in the picture, but draws only the band that the
    /// frame's `rows` touch. Returns that band.
    ///
    /// Each pixel is the mean of what it covers. So the frame's pixels stay crisp and equal in
    /// weight at any scale, and only a pixel that straddles an edge is blended.
    pub fn draw_frame(&mut self, frame: &Frame, area: Area, rows: Range<usize>) -> Area {
        if rows.is_empty() || area.width == 0 || area.height == 0 {
            return area.centred(0, 0);
        }
        let top = rows.start * area.height / frame.height;
        let bottom = (rows.end * area.height).div_ceil(frame.height);
        let band = &coverage(frame.height, area.height)[top..bottom];
        let sources = band[0].sources.start..band[band.len() - 1].sources.end;
        let widened = widen(frame, sources.clone(), area.width);
        let row = |y: usize| &widened[(y - sources.start) * area.width..][..area.width];
        for (y, cover) in (area.y + top..).zip(band) {
            let target = &mut self.pixels[y * self.width + area.x..][..area.width];
            let first = row(cover.sources.start);
            if cover.sources.clone().skip(1).all(|y| row(y) == first) {
                target.copy_from_slice(first);
            } else {
                for (x, pixel) in target.iter_mut().enumerate() {
                    *pixel = cover.mean(|y| row(y)[x]);
                }
            }
        }
        area.strip(top, band.len())
    }

    pub fn to_png(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.bytes())?;
        writer.finish()?;
        Ok(bytes)
    }
}

/// Some rows of a frame, each stretched to `width`.
fn widen(frame: &Frame, rows: Range<usize>, width: usize) -> Vec<Colour> {
    let columns = coverage(frame.width, width);
    let mut widened = Vec::with_capacity(width * rows.len());
    let source: &[Colour] = frame.pixels.as_chunks().0;
    for row in source.chunks(frame.width).take(rows.end).skip(rows.start) {
        // Most rows of a text screen are of one colour.
        if row[1..] == row[..frame.width - 1] {
            widened.resize(widened.len() + width, row[0]);
        } else if width != frame.width && width < frame.width * 5 / 4 {
            widened.extend(squeeze(row, &columns));
        } else {
            widened.extend(columns.iter().map(|cover| cover.mean(|x| row[x])));
        }
    }
    widened
}

/// A row with few pixels for its dots. To average light would close the gaps inside letters, so
/// this averages values, and then wins back some of the contrast between neighbours.
fn squeeze(row: &[Colour], columns: &[Cover]) -> impl Iterator<Item = Colour> {
    let mean = |cover: &Cover| {
        let parts = row[cover.sources.clone()].iter().zip(&cover.shares);
        parts.fold([0.0; 3], |sum, (pixel, share)| {
            [0, 1, 2].map(|it| sum[it] + f32::from(pixel[it]) * share)
        })
    };
    let means: Vec<[f32; 3]> = columns.iter().map(mean).collect();
    (0..means.len()).map(move |x| {
        let [left, own, right] = [x.saturating_sub(1), x, (x + 1).min(means.len() - 1)];
        [0, 1, 2].map(|it| {
            let excess = 2.0 * means[own][it] - means[left][it] - means[right][it];
            (means[own][it] + SHARPENING * excess + 0.5) as u8
        })
    })
}

/// The source pixels under one target pixel, along one axis, and the share of each.
struct Cover {
    sources: Range<usize>,
    shares: Vec<f32>,
}

impl Cover {
    /// Averages light, which goes roughly as the square of a value.
    fn mean(&self, pixel: impl Fn(usize) -> Colour) -> Colour {
        let first = pixel(self.sources.start);
        if self.sources.clone().skip(1).all(|it| pixel(it) == first) {
            return first;
        }
        let mut light = [0.0; 3];
        for (source, share) in self.sources.clone().zip(&self.shares) {
            for (sum, value) in light.iter_mut().zip(pixel(source)) {
                *sum += f32::from(value) * f32::from(value) * share;
            }
        }
        light.map(|sum| (sum.sqrt() + 0.5) as u8)
    }
}

fn coverage(from: usize, to: usize) -> Vec<Cover> {
    // In these units a source pixel is `to` long, and a target pixel `from`.
    let cover = |target: usize| {
        let (start, end) = (target * from, (target + 1) * from);
        let sources = start / to..end.div_ceil(to);
        let overlap = |source: usize| end.min((source + 1) * to) - start.max(source * to);
        let share = |source| overlap(source) as f32 / from as f32;
        let shares = sources.clone().map(share).collect();
        Cover { sources, shares }
    };
    (0..to).map(cover).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame((width, height): (usize, usize), pixels: Vec<u8>) -> Frame {
        Frame {
            width,
            height,
            pixels,
        }
    }

    /// The greys that a black and a white pixel, in a frame of this shape, become.
    fn stretch(shape: (usize, usize), width: usize, height: usize) -> Vec<u8> {
        let frame = frame(shape, vec![0, 0, 0, 255, 255, 255]);
        let mut picture = Picture::new(width, height, [9; 3]);
        picture.draw_frame(&frame, picture.area(), 0..frame.height);
        picture.pixels.iter().map(|pixel| pixel[0]).collect()
    }

    #[test]
    fn only_a_pixel_on_an_edge_is_blended() {
        assert_eq!(stretch((2, 1), 4, 1), [0, 0, 255, 255]);
        assert_eq!(stretch((2, 1), 5, 1), [0, 0, 180, 255, 255]);
        assert_eq!(stretch((1, 2), 1, 5), [0, 0, 180, 255, 255]);
        assert_eq!(stretch((2, 1), 1, 1), [128]);
        assert_eq!(stretch((2, 1), 0, 3), [0; 0]);
    }

    #[test]
    fn squeezing_keeps_the_gap_between_two_strokes_dark() {
        let row = [0, 200, 200, 0, 200, 200, 0, 0].map(|it| [it; 3]);
        let greys: Vec<_> = squeeze(&row, &coverage(8, 6)).map(|it| it[0]).collect();
        let has_gap = greys[1] >= 200 && greys[3] >= 200 && greys[2] < 10;
        assert!(has_gap, "{greys:?}");
    }

    #[test]
    fn drawing_a_changed_row_is_enough() {
        for height in [3, 7, 10, 23] {
            let mut frame = frame((1, 10), vec![0; 30]);
            let [mut patched, mut whole] = [(); 2].map(|()| Picture::new(2, height, [0; 3]));
            for row in [4, 9, 0, 5] {
                frame.pixels[row * 3] = 255;
                patched.draw_frame(&frame, patched.area(), row..row + 1);
                whole.draw_frame(&frame, whole.area(), 0..10);
                assert_eq!(patched.pixels, whole.pixels);
            }
        }
    }

    #[test]
    fn a_screen_is_letterboxed() {
        let fit = |width, height| Area::new(0, 0, width, height).four_by_three();
        assert_eq!(fit(100, 30), Area::new(30, 0, 40, 30));
        assert_eq!(fit(40, 100), Area::new(0, 35, 40, 30));
    }
}
