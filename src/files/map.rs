//! A map_server map: a YAML file and the image that it names.

use std::path::{Path, PathBuf};

use super::error::{Fault, FileError};
use super::map_keys::MapKeys;
use super::occupancy::{FREE, Mode, Shading};
use super::yaml::{self, Document};
use super::{locate, raster};
use crate::grid::{Geometry, Grid, GridError, GridKind, GridWarning, Options};

const MAX_MEBIBYTES: u64 = 1;

/// The grey in which map savers draw unknown space.
const SAVED_UNKNOWN: u8 = 205;

/// A map, as read from its files.
#[derive(Debug)]
#[non_exhaustive]
pub struct Map {
    /// The cells that Nav2's map_server would publish.
    pub grid: Grid,
    /// Sentences on what was mended or looks like a mistake. Each names its file.
    pub warnings: Vec<String>,
    path: PathBuf,
    image: PathBuf,
    /// Whether some pixels could be meant as walls, and all of those are read as unknown.
    has_only_unknown_walls: bool,
    /// Whether the saver's grey is read as free, and whether a dark grey is read as unknown.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(super) has_free_grey: bool,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(super) has_dark_unknown: bool,
}

/// Reads a map as Nav2's map_server does, from Jazzy 1.3.7 on.
///
/// ```
/// let map = goal_reachability::files::load_map("examples/office.yaml")?;
/// assert_eq!(map.grid.geometry().resolution(), 0.05);
/// assert!(map.warnings.is_empty());
/// # Ok::<(), goal_reachability::files::FileError>(())
/// ```
///
/// # Errors
/// If the YAML file or its image is missing, broken, ambiguous or too large.
pub fn load_map(path: impl AsRef<Path>) -> Result<Map, FileError> {
    let path = path.as_ref();
    from_document(&yaml::read(path, MAX_MEBIBYTES)?, path)
}

pub(super) fn from_document(document: &Document, path: &Path) -> Result<Map, FileError> {
    with_shading(document, path, |shading| shading)
}

fn with_shading(document: &Document, path: &Path, change: impl Fn(Shading) -> Shading) -> Result<Map, FileError> {
    let in_yaml = |fault: Fault| fault.in_file(path);
    let (mut of_yaml, mut of_image) = (Vec::new(), Vec::new());
    let mut keys = MapKeys::read(document, &mut of_yaml).map_err(in_yaml)?;
    keys.shading = change(keys.shading);
    let image = locate::image(path, keys.image, &mut of_yaml).map_err(in_yaml)?;
    let raster = raster::read(&image, &mut of_image).map_err(|fault| fault.in_file(&image))?;
    let geometry = Geometry::new(raster.width, raster.height, keys.resolution, keys.origin, keys.yaw);
    let geometry = geometry.map_err(|error| {
        in_yaml(Fault::at(if matches!(error, GridError::Resolution(_)) { "resolution" } else { "origin" }, error))
    })?;
    let is_lossy = raster.is_lossy;
    let (values, greys) = keys.shading.apply(raster);
    of_image.extend(rounding_matters(&keys.shading, &greys).filter(|_| is_lossy));
    of_yaml.extend(unknown_turns_free(&keys.shading, &greys));
    let warnings = of_yaml.into_iter().map(in_yaml).chain(of_image.into_iter().map(|fault| fault.in_file(&image)));
    let walls = greys.iter().filter(|&&grey| grey != SAVED_UNKNOWN).map(|&grey| keys.shading.value(grey));
    Ok(Map {
        grid: Grid::new(geometry, values).map_err(|error| in_yaml(Fault::new(error)))?,
        warnings: warnings.map(|warning| warning.to_string()).collect(),
        path: path.to_owned(),
        has_free_grey: unknown_turns_free(&keys.shading, &greys).is_some(),
        has_dark_unknown: keys.shading.mode == Mode::Trinary
            && greys.iter().any(|&grey| keys.shading.value(grey) < FREE && darker(keys.shading).value(grey) > FREE),
        image: image.clone(),
        // In a trinary map a grey wall is unknown; in the others, unknown is meant.
        has_only_unknown_walls: keys.shading.mode == Mode::Trinary
            && walls.filter(|&value| value != FREE).max().is_some_and(|highest| highest < FREE),
    })
}

/// With every grey that a person would call dark read as a wall.
pub(super) fn darker(shading: Shading) -> Shading {
    Shading { occupied: shading.occupied.min(0.35), ..shading }
}

fn unknown_turns_free(shading: &Shading, greys: &[u8]) -> Option<Fault> {
    let is_trapped = shading.mode == Mode::Trinary && shading.value(SAVED_UNKNOWN) == FREE;
    (is_trapped && greys.contains(&SAVED_UNKNOWN)).then(|| {
        let cause = format!("{} turns the map saver's unknown grey (205) into free space", shading.free);
        Fault::at("free_thresh", format!("{cause}; 0.196 keeps it unknown"))
    })
}

/// JPEG leaves the last bit of a pixel to the decoder.
fn rounding_matters(shading: &Shading, greys: &[u8]) -> Option<Fault> {
    let is_marginal = |grey: &u8| shading.value(grey.saturating_sub(1)) != shading.value(grey.saturating_add(1));
    greys.iter().any(is_marginal).then(|| {
        Fault::new("JPEG has blurred some pixels to a threshold, and map_server may round them the other way; use PNG")
    })
}

impl Map {
    /// The YAML file and the image.
    pub(crate) fn files(&self) -> [&Path; 2] {
        [&self.path, &self.image]
    }

    /// The cells that other thresholds would give. `None` if the files cannot be read a second time.
    #[cfg(feature = "cli")]
    pub(super) fn read_again(&self, change: impl Fn(Shading) -> Shading) -> Option<Grid> {
        let map = with_shading(&yaml::read(&self.path, MAX_MEBIBYTES).ok()?, &self.path, change).ok()?;
        (map.grid.geometry() == self.grid.geometry()).then_some(map.grid)
    }

    /// What looks wrong with the map under these options, beyond its `warnings`. Each sentence names the file.
    pub(crate) fn warnings_under(&self, options: &Options) -> Vec<String> {
        let mut warnings = GridWarning::all_of(&self.grid, options);
        // Only the file can tell why such a map has no walls.
        let grey_walls = (self.has_only_unknown_walls && options.grid_kind == GridKind::Map).then(|| {
            warnings.retain(|warning| !matches!(warning, GridWarning::NoObstacle { .. }));
            format!(
                "no cell reaches lethal_threshold ({}), so the map has no walls: its grey pixels are read as unknown; \
                 lower occupied_thresh or darken the walls",
                options.lethal_threshold
            )
        });
        let sentences = grey_walls.into_iter().chain(warnings.iter().map(ToString::to_string));
        sentences.map(|sentence| format!("{}: {sentence}", self.path.display())).collect()
    }
}
