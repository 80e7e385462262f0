//! What the `image` crate decodes whole, before it is turned grey.

use std::io::{BufRead, Cursor, Seek};

use image::{ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::{Fault, Format, Raster, Sample, broken, check_size, cut_off, zeroed};

pub(super) fn read(file: impl BufRead + Seek, format: Format) -> Result<Raster, Fault> {
    let codec = match format {
        Format::Pnm => ImageFormat::Pnm,
        Format::Png => ImageFormat::Png,
        Format::Bmp => ImageFormat::Bmp,
        Format::Jpeg => ImageFormat::Jpeg,
        Format::Tiff => ImageFormat::Tiff,
        Format::Gif => ImageFormat::Gif,
    };
    let mut decoder = ImageReader::with_format(file, codec).into_decoder().map_err(|error| fault(format, error))?;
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
    Ok(Raster { is_lossy: true, ..read(Cursor::new(bytes), Format::Jpeg)? })
}

fn decode<S: Sample + bytemuck::Pod>(
    decoder: impl ImageDecoder,
    format: Format,
    raster: &mut Raster,
) -> Result<(), Fault> {
    let channels = usize::from(decoder.color_type().channel_count());
    let mut samples = zeroed::<S>(raster.grey.len() * channels)?;
    decoder.read_image(bytemuck::cast_slice_mut(&mut samples)).map_err(|error| fault(format, error))?;
    raster.put(0, 1, &samples, channels);
    Ok(())
}

fn fault(format: Format, error: ImageError) -> Fault {
    match error {
        ImageError::IoError(error) => error.into(),
        other => broken(format, other),
    }
}
