//! Nav2's costmap as its maps, its keep-out masks and its inflation make it. No clearing opens what this shuts.

use nalgebra::{Isometry3, Point3, Vector2};

use crate::Point;
use crate::footprint::Footprint;
use crate::grid::{Cell, Geometry, Grid, Options};
use crate::world::World;

const LETHAL: i8 = 100;
/// An unknown cell blocks a world, but is not inflated, and a footprint may cover it. So does a keep-out zone.
const UNINFLATED: i8 = -1;
/// Nav2 may read either cell for a point that lies this near their edge, in cells.
const ROUNDING: f64 = 0.01;

/// One map or mask.
pub(super) struct Part<'a> {
    pub grid: &'a Grid,
    /// The least value of an obstacle cell.
    pub lethal: i8,
    /// Whether it is inflated as much as the first part is.
    pub is_inflated: bool,
}

/// All parts on the cells of the first. Unknown cells are free here, as a sensor may clear them.
pub(super) fn combine(parts: &[Part<'_>]) -> Option<Grid> {
    let geometry = *parts.first()?.grid.geometry();
    let mut values = vec![0; geometry.rect().area()];
    for part in parts {
        let mark = if part.is_inflated { LETHAL } else { UNINFLATED };
        let is_obstacle = |value| value >= part.lethal;
        let set = |index: usize| values[index] = if values[index] == LETHAL { LETHAL } else { mark };
        cells_over(part.grid, is_obstacle, &geometry, &Isometry3::identity()).for_each(set);
    }
    Grid::new(geometry, values).ok()
}

pub(super) fn set_robot(world: &mut World, blocked_radius: f64, model: Options, footprint: Option<&Footprint>) {
    let options = Options {
        robot_radius: blocked_radius.min(Options::MAX_DISTANCE),
        allow_unknown: false,
        start_tolerance: model.start_tolerance,
        goal_tolerance: model.goal_tolerance,
        ..Options::default()
    };
    // On a map too fine for the footprint, the disc still proves what it can.
    let _ = world.set_robot(footprint.cloned(), options).or_else(|_| world.set_robot(None, options));
}

/// Whether the costmap has every obstacle of the combined map. A filter can be switched off unannounced, and Nav2's
/// topics may be remapped, so nothing else shows that the planner is bound by them.
pub(crate) fn is_shown(map: &Grid, costmap: &Grid, into_map: &Isometry3<f64>) -> bool {
    cells_over(map, |value| value != 0, costmap.geometry(), into_map).all(|index| costmap.values()[index] == LETHAL)
}

pub(super) fn is_laid_alike(a: &Geometry, b: &Geometry) -> bool {
    (a.rect(), a.resolution()) == (b.rect(), b.resolution()) && (a.origin() - b.origin()).norm() < a.resolution() / 10.0
}

/// The indices of the cells of `geometry` whose centres surely lie over an obstacle cell of the map.
fn cells_over<'a>(
    map: &'a Grid,
    is_obstacle: impl Fn(i8) -> bool + 'a,
    geometry: &'a Geometry,
    into_map: &'a Isometry3<f64>,
) -> impl Iterator<Item = usize> + 'a {
    let is_alike = *into_map == Isometry3::identity() && is_laid_alike(geometry, map.geometry());
    let margin = ROUNDING * map.geometry().resolution();
    let corners = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].map(|corner| Vector2::from(corner) * margin);
    (0..geometry.rect().area()).filter(move |&index| {
        if is_alike {
            return is_obstacle(map.values()[index]);
        }
        let centre = geometry.centre(Cell::new((index % geometry.width()) as i32, (index / geometry.width()) as i32));
        let centre: Point = (into_map * Point3::new(centre.x, centre.y, 0.0)).xy();
        let value_at = |corner| map.value(map.geometry().cell_at(centre + corner)?);
        corners.into_iter().all(|corner| value_at(corner).is_some_and(&is_obstacle))
    })
}
