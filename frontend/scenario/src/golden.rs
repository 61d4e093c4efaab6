//! Golden screenshots: a machine's frame, pixel for pixel.

use std::io::{self, Cursor};
use std::path::{Path, PathBuf};

use escapade_machines::Frame;
use escapade_session::internal::read_file;
use escapade_session::{FileSystem, IoError};
use png::{ColorType, Transformations};

const MAX_BYTES: usize = 64 << 20;

/// The file `NAME.MACHINE.png` in a folder.
pub(crate) fn path(folder: &Path, name: &str, machine: &str) -> PathBuf {
    folder.join(format!("{}.{machine}.png", name.trim_end_matches(".png")))
}

/// Says how a frame differs from the picture in a file.
pub(crate) fn compare(files: &dyn FileSystem, path: &Path, frame: &Frame) -> Result<(), String> {
    let png = read_file(files, path, MAX_BYTES).map_err(|it| it.cause);
    let cause = match png.and_then(|png| decode(&png, frame)) {
        Ok(golden) if golden == frame.pixels => return Ok(()),
        Ok(golden) => format!("{}: {}", path.display(), difference(&golden, frame)),
        Err(cause) => IoError::new("compare with", path.display(), cause).to_string(),
    };
    Err(format!("{cause}; --bless writes it"))
}

fn difference(golden: &[u8], frame: &Frame) -> String {
    let pairs = golden.chunks(3).zip(frame.pixels.chunks(3)).enumerate();
    let mut differing = pairs.filter(|(_, (a, b))| a != b).map(|(index, _)| index);
    let first = differing.next().unwrap_or_default();
    let count = differing.count() + 1;
    let (x, y) = (first % frame.width, first / frame.width);
    format!("{count} pixels differ, the first at x {x}, y {y}")
}

/// The pixels of a picture that has the frame's size.
fn decode(png: &[u8], frame: &Frame) -> io::Result<Vec<u8>> {
    let mut decoder = png::Decoder::new(Cursor::new(png));
    // An optimiser may have given it a palette, or made it grey.
    decoder.set_transformations(Transformations::ALPHA | Transformations::STRIP_16);
    let mut reader = decoder.read_info()?;
    let (width, height) = reader.info().size();
    if (width as usize, height as usize) != (frame.width, frame.height) {
        return Err(io::Error::other(format!(
            "it has {width} by {height} pixels, and the screen {} by {}",
            frame.width, frame.height
        )));
    }
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let per_pixel = reader.next_frame(&mut samples)?.color_type.samples();
    let colour = |pixel: &[u8]| match *pixel {
        [red, green, blue, ..] => [red, green, blue],
        _ => [pixel[0]; 3],
    };
    Ok(samples.chunks(per_pixel).flat_map(colour).collect())
}

pub(crate) fn encode(frame: &Frame) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, frame.width as u32, frame.height as u32);
    encoder.set_color(ColorType::Rgb);
    encoder.set_compression(png::Compression::High);
    // Glyphs repeat exactly, and a filter would hide that.
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&frame.pixels)?;
    writer.finish()?;
    Ok(bytes)
}
