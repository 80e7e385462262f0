//! Reads Nav2's map files and this crate's scene files.
//!
//! Files are taken as people save them: in any common encoding, with quoted numbers, or with an image path from
//! another machine. What is ambiguous or broken is a [`FileError`] that names the file, the key and the cause.

mod error;
mod fields;
mod format;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod goals;
#[cfg(feature = "cli")]
mod greys;
mod locate;
mod map;
mod map_keys;
#[cfg(feature = "cli")]
mod map_or_scene;
mod occupancy;
#[doc(hidden)]
pub mod parameters;
mod raster;
mod scene;
mod text;
mod yaml;

pub use error::FileError;
pub use map::{Map, load_map};
#[cfg(feature = "cli")]
pub(crate) use map_or_scene::{MapOrScene, load_map_or_scene};
pub use scene::load_scene;
#[cfg(feature = "cli")]
pub(crate) use text::load_text;
