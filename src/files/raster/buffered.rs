//! The formats that are decoded whole before they are turned grey.

use std::io::{BufRead, Seek};

use image::{ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::{Fault, Format, Raster, Sample, broken, check_size, zeroed};

pub(super) fn read(file: impl BufRead + Seek, format: Format) -> Result<Raster, Fault> {
    let fault = |error| match error {
        ImageError::IoError(error) => Fault::from(error),
        other => broken(format, other),
    };
    let mut reader = ImageReader::new(file);
    reader.set_format(match format {
        Format::Bmp => ImageFormat::Bmp,
        Format::Jpeg => ImageFormat::Jpeg,
        Format::Gif => ImageFormat::Gif,
        _ => ImageFormat::Tiff,
    });
    reader.no_limits();
    let decoder = reader.into_decoder().map_err(fault)?;
    let (width, height) = decoder.dimensions();
    let (width, height) = check_size(width.into(), height.into())?;
    let colour = decoder.color_type();
    let channels = usize::from(colour.channel_count());
    fn decode<S: Sample + bytemuck::Pod>(
        decoder: impl ImageDecoder,
        count: usize,
        fault: impl Fn(ImageError) -> Fault,
    ) -> Result<Vec<S>, Fault> {
        let mut samples = zeroed::<S>(count)?;
        decoder.read_image(bytemuck::cast_slice_mut(&mut samples)).map_err(fault)?;
        Ok(samples)
    }
    let mut raster = Raster::new(width, height)?;
    let count = width * height * channels;
    match colour.bytes_per_pixel() / colour.channel_count() {
        1 => raster.put(0, 1, &decode::<u8>(decoder, count, fault)?, channels),
        2 => raster.put(0, 1, &decode::<u16>(decoder, count, fault)?, channels),
        _ => raster.put(0, 1, &decode::<f32>(decoder, count, fault)?, channels),
    }
    Ok(raster)
}
