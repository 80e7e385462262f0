//! What the `image` crate decodes whole, before it is turned grey: JPEG, GIF, WebP, TGA and run-length BMP.
//!
//! That needs up to 4 extra bytes for each cell.

use std::io::{BufRead, Cursor, Seek};

use image::error::UnsupportedErrorKind;
use image::{ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::faults::{broken, cut_off, unsupported};
use super::pixels::{Raster, Sample, check_size, zeroed};
use crate::files::error::Fault;

pub(super) fn read(file: impl BufRead + Seek, format: ImageFormat) -> Result<Raster, Fault> {
    let mut decoder = ImageReader::with_format(file, format).into_decoder().map_err(|error| fault(format, error))?;
    let (width, height) = decoder.dimensions();
    let (width, height) = check_size(width.into(), height.into())?;
    // Room for the image, and no more for what its parts may claim.
    let mut limits = Limits::default();
    limits.max_alloc = Some(2 * decoder.total_bytes() + (16 << 20));
    decoder.set_limits(limits).map_err(|error| fault(format, error))?;

    let mut raster = Raster::new(width, height)?;
    let colour = decoder.color_type();
    match colour.bytes_per_pixel() / colour.channel_count() {
        1 => decode::<u8>(decoder, format, &mut raster)?,
        2 => decode::<u16>(decoder, format, &mut raster)?,
        _ => decode::<f32>(decoder, format, &mut raster)?,
    }
    Ok(raster)
}

/// The decoder would paint the missing part of a cut-off file grey.
pub(super) fn read_jpeg(mut file: impl BufRead) -> Result<Raster, Fault> {
    const START_OF_SCAN: u8 = 0xDA;
    const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    // A segment may hold a whole thumbnail, so they are stepped over.
    let mut rest = bytes.get(2..).unwrap_or_default();
    loop {
        rest = match *rest {
            [0xFF, START_OF_SCAN, ..] => break,
            [0xFF, 0xC0..=0xFE, high, low, ..] => rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..),
            _ => rest.get(1..),
        }
        .ok_or_else(cut_off)?;
    }
    if !rest.windows(2).any(|pair| pair == END_OF_IMAGE) {
        return Err(cut_off());
    }
    Ok(Raster { is_lossy: true, ..read(Cursor::new(bytes), ImageFormat::Jpeg)? })
}

/// The decoder would make up the last pixels of a cut-off file.
pub(super) fn read_webp(mut file: impl BufRead + Seek, length: u64) -> Result<Raster, Fault> {
    let size = file.fill_buf()?.get(4..).and_then(<[u8]>::first_chunk).ok_or_else(cut_off)?;
    if u64::from(u32::from_le_bytes(*size)) + 8 > length {
        return Err(cut_off());
    }
    read(file, ImageFormat::WebP)
}

pub(super) fn read_tga(mut file: impl BufRead + Seek, warnings: &mut Vec<Fault>) -> Result<Raster, Fault> {
    const RIGHT_TO_LEFT: u8 = 0x10;
    let Some(&[bits, descriptor]) = file.fill_buf()?.get(16..18) else { return Err(cut_off()) };
    if descriptor & RIGHT_TO_LEFT != 0 {
        warnings.push(Fault::new("map_server mirrors an image that is stored from right to left, so save it as PNG"));
    }
    if matches!(bits, 15 | 16) {
        warnings.push(Fault::new("map_server may read a TGA of 16 bits a pixel differently, so save it as PNG"));
    }
    read(file, ImageFormat::Tga)
}

fn decode<S: Sample + bytemuck::Pod>(
    decoder: impl ImageDecoder,
    format: ImageFormat,
    raster: &mut Raster,
) -> Result<(), Fault> {
    let channels = usize::from(decoder.color_type().channel_count());
    let mut samples = zeroed::<S>(raster.grey.len() * channels)?;
    decoder.read_image(bytemuck::cast_slice_mut(&mut samples)).map_err(|error| fault(format, error))?;
    raster.put(0, 1, &samples, channels);
    Ok(())
}

fn fault(format: ImageFormat, error: ImageError) -> Fault {
    let name = format!("{format:?}").to_uppercase();
    match error {
        ImageError::IoError(error) => error.into(),
        ImageError::Unsupported(error) => unsupported(match error.kind() {
            UnsupportedErrorKind::Color(pixel) => {
                format!("{name} with {} bits a pixel in this layout", pixel.bits_per_pixel())
            }
            UnsupportedErrorKind::GenericFeature(feature) => format!("this kind of {name} ({feature})"),
            _ => format!("this kind of {name}"),
        }),
        other => broken(name, other),
    }
}
