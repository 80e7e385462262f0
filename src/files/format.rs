//! Image formats.

use std::fmt;

/// An image's format, told by its content: extensions lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Pnm,
    Png,
    Bmp,
    Jpeg,
    Tiff,
    Gif,
}

impl Format {
    pub(super) fn of(start: &[u8]) -> Option<Self> {
        match start {
            [b'P', b'1'..=b'7', b' ' | b'\t' | b'\r' | b'\n' | b'#', ..] => Some(Self::Pnm),
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [b'B', b'M', _, _, _, _, _, _, _, _, _, _, _, _, _, 0, 0, 0, ..] => Some(Self::Bmp),
            [0xFF, 0xD8, 0xFF, ..] => Some(Self::Jpeg),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(Self::Tiff),
            [b'G', b'I', b'F', b'8', ..] => Some(Self::Gif),
            _ => None,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Pnm => "PGM",
            Self::Png => "PNG",
            Self::Bmp => "BMP",
            Self::Jpeg => "JPEG",
            Self::Tiff => "TIFF",
            Self::Gif => "GIF",
        })
    }
}
