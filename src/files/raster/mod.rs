//! From an image file to 8-bit grey, with the arithmetic of GraphicsMagick, which map_server reads images with.

mod bmp;
mod buffered;
mod png;
mod pnm;
mod tiff;

use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use encoding_rs::Encoding;

use super::error::Fault;
use super::format::Format;
use super::text;
use crate::grid::Geometry;

const MAX_SIDE: u64 = Geometry::MAX_SIDE as u64;

/// An image, top row first.
pub(super) struct Raster {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) grey: Vec<u8>,
    /// A bit for each pixel, set unless it is fully opaque.
    pub(super) translucent: Vec<u64>,
    /// Whether another decoder may give a pixel the next grey.
    pub(super) is_lossy: bool,
}

pub(super) fn read(path: &Path, warnings: &mut Vec<Fault>) -> Result<Raster, Fault> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    let mut reader = BufReader::with_capacity(1 << 16, file);
    match Format::of(reader.fill_buf()?) {
        Some(Format::Pnm) => pnm::read(reader, length, warnings),
        Some(Format::Png) => png::read(reader, length),
        Some(Format::Bmp) => bmp::read(reader, length, warnings),
        Some(Format::Tiff) => tiff::read(reader),
        Some(Format::Jpeg) => buffered::read_jpeg(reader),
        Some(Format::Gif) => buffered::read(reader, Format::Gif),
        None if length == 0 => Err(Fault::new("the image file is empty")),
        None if reader.buffer().starts_with(b"version https://git-lfs") => {
            Err(Fault::new("is a Git LFS pointer, not the image; run `git lfs pull`"))
        }
        None if Encoding::for_bom(reader.buffer()).is_some() => read_marked_text(path, warnings),
        None => Err(no_image()),
    }
}

/// A PGM in text that Notepad or PowerShell saved.
fn read_marked_text(path: &Path, warnings: &mut Vec<Fault>) -> Result<Raster, Fault> {
    const MAX_MEBIBYTES: u64 = 64;
    let text = text::read(path, MAX_MEBIBYTES)?;
    if !["P1", "P2", "P3"].iter().any(|kind| text.starts_with(kind)) {
        return Err(no_image());
    }
    warnings.push(Fault::new("map_server cannot read an image with a byte-order mark, so save it as ASCII"));
    pnm::read(text.as_bytes(), text.len() as u64, warnings)
}

fn no_image() -> Fault {
    Fault::new("is not a PGM, PPM, PBM, PNG, BMP, JPEG, TIFF or GIF image")
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => cut_off(),
            _ => Fault::new(format!("cannot be read: {error}")),
        }
    }
}

fn cut_off() -> Fault {
    Fault::new("the image is cut off: the file ends before its last pixel")
}

fn broken(format: Format, cause: impl fmt::Display) -> Fault {
    Fault::new(format!("cannot be decoded as {format}: {cause}"))
}

/// To be called with what a header claims, before any memory is taken.
fn check_size(width: u64, height: u64) -> Result<(usize, usize), Fault> {
    if !(1..=MAX_SIDE).contains(&width) || !(1..=MAX_SIDE).contains(&height) {
        return Err(Fault::new(format!("the image claims {width} x {height} pixels; a side must be 1 to {MAX_SIDE}")));
    }
    // Large images are legal, but would take all of a fuzzer's time.
    if cfg!(fuzzing) && width * height > 1 << 16 {
        return Err(Fault::new("too large to fuzz"));
    }
    Ok((width as usize, height as usize))
}

/// Memory that the system hands over only as it is written, so a header that lies costs nothing.
fn zeroed<T: bytemuck::Zeroable>(length: usize) -> Result<Vec<T>, Fault> {
    bytemuck::allocation::try_zeroed_vec(length).map_err(|()| {
        Fault::new(format!("not enough memory: the image needs {} MiB", (length * size_of::<T>()).div_ceil(1 << 20)))
    })
}

/// One channel of one pixel, on GraphicsMagick's scale of 16 bits.
trait Sample: Copy {
    fn wide(self) -> u32;
}

impl Sample for u8 {
    fn wide(self) -> u32 {
        u32::from(self) * 257
    }
}

impl Sample for u16 {
    fn wide(self) -> u32 {
        u32::from(self)
    }
}

/// Big-endian, as PNG and PGM store it.
impl Sample for [u8; 2] {
    fn wide(self) -> u32 {
        u16::from_be_bytes(self).into()
    }
}

impl Sample for f32 {
    fn wide(self) -> u32 {
        (self.clamp(0.0, 1.0) * 65535.0).round() as u32
    }
}

/// In single precision, since that decides GraphicsMagick's ties.
fn luma([red, green, blue]: [u32; 3]) -> u32 {
    (0.299 * red as f32 + 0.587 * green as f32 + 0.114 * blue as f32 + 0.5) as u32
}

impl Raster {
    fn new(width: usize, height: usize) -> Result<Self, Fault> {
        let (grey, translucent) = (zeroed(width * height)?, zeroed((width * height).div_ceil(64))?);
        Ok(Self { width, height, grey, translucent, is_lossy: false })
    }

    fn make_opaque(&mut self) {
        self.translucent.fill(0);
    }

    /// Stores pixels of grey, grey and alpha, RGB or RGBA, from the index `first` on and `step` apart.
    fn put<S: Sample>(&mut self, first: usize, step: usize, samples: &[S], channels: usize) {
        let greys = self.grey[first..].iter_mut();
        if (channels, step) == (1, 1) {
            greys.zip(samples).for_each(|(grey, sample)| *grey = (sample.wide() / 257) as u8);
            return;
        }
        for ((offset, grey), pixel) in greys.enumerate().step_by(step).zip(samples.chunks_exact(channels)) {
            let brightness = match *pixel {
                [red, green, blue, ..] => luma([red, green, blue].map(S::wide)),
                _ => pixel[0].wide(),
            };
            *grey = (brightness / 257) as u8;
            if channels.is_multiple_of(2) && pixel[channels - 1].wide() < 65535 {
                self.translucent[(first + offset) / 64] |= 1 << ((first + offset) % 64);
            }
        }
    }
}
