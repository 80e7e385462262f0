//! The options of the model.

use std::fmt;
use std::str::FromStr;

use super::ValueRange;

/// How the robot steps from cell to cell. Reads and prints as `4` or `8`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Connectivity {
    /// Along rows and columns only, so blocked cells that share a corner make a wall.
    Four,
    /// Diagonally too, even between two blocked cells. Its "unreachable" holds for every Nav2 grid planner.
    #[default]
    Eight,
}

/// What a grid's values mean. Reads and prints as `map` or `costmap`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GridKind {
    /// Occupancy, to be inflated by the robot's radius.
    #[default]
    Map,
    /// Inflated already: 99 and 100 are blocked as they stand, and only 100 is an obstacle.
    Costmap,
}

/// Why options were refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{option} is {value}; it must be {expected}")]
#[non_exhaustive]
pub struct OptionsError {
    /// The option's name, in snake case.
    pub option: &'static str,
    /// The value given.
    pub value: String,
    /// The values allowed.
    pub expected: &'static str,
}

impl OptionsError {
    fn new(option: &'static str, value: impl fmt::Debug, expected: &'static str) -> Self {
        Self { option, value: format!("{value:?}"), expected }
    }
}

/// The model's options. Start from [`Options::default`], and set fields or chain the `with_` methods.
///
/// ```
/// use goal_reachability::grid::Options;
///
/// let options = Options::default().with_robot_radius(0.22).with_allow_unknown(false);
/// assert_eq!((options.robot_radius, options.allow_unknown), (0.22, false));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The robot's radius in metres; for another footprint, the inscribed radius. Default 0.
    pub robot_radius: f64,
    /// How the robot steps. Default 8.
    pub connectivity: Connectivity,
    /// Whether the robot may enter unknown cells. Default true.
    pub allow_unknown: bool,
    /// Whether the grid is inflated already. Default map.
    pub grid_kind: GridKind,
    /// The least value of an obstacle cell on a map, from 1 to 100. Default 100.
    pub lethal_threshold: u8,
    /// How far a robot in a blocked cell may step to get out, in metres. Default 0.25.
    pub start_tolerance: f64,
    /// How near the goal is near enough, in metres. Default 0.
    pub goal_tolerance: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            robot_radius: 0.0,
            connectivity: Connectivity::Eight,
            allow_unknown: true,
            grid_kind: GridKind::Map,
            lethal_threshold: 100,
            start_tolerance: 0.25,
            goal_tolerance: 0.0,
        }
    }
}

/// Writes a builder method for each field.
macro_rules! builders {
    ($($method:ident: $field:ident $type:ty),* $(,)?) => {$(
        #[doc = concat!("The same, with this [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub const fn $method(self, $field: $type) -> Self {
            Self { $field, ..self }
        }
    )*};
}
pub(crate) use builders;

impl Options {
    builders! {
        with_robot_radius: robot_radius f64,
        with_connectivity: connectivity Connectivity,
        with_allow_unknown: allow_unknown bool,
        with_grid_kind: grid_kind GridKind,
        with_lethal_threshold: lethal_threshold u8,
        with_start_tolerance: start_tolerance f64,
        with_goal_tolerance: goal_tolerance f64,
    }

    /// The largest radius or tolerance, in metres.
    pub const MAX_DISTANCE: f64 = 1e6;

    /// Lets a radius of 0.25 m be 5 cells at a resolution of 0.05 m that went through a float32.
    pub(crate) const RADIUS_SLACK: f64 = 1.0 + 1e-6;

    /// Names the first option that is out of range.
    pub fn validate(&self) -> Result<(), OptionsError> {
        for (option, metres) in [
            ("robot_radius", self.robot_radius),
            ("start_tolerance", self.start_tolerance),
            ("goal_tolerance", self.goal_tolerance),
        ] {
            if !(0.0..=Self::MAX_DISTANCE).contains(&metres) {
                return Err(OptionsError::new(option, metres, "from 0 to 1e6 m"));
            }
        }
        if !(1..=100).contains(&self.lethal_threshold) {
            return Err(OptionsError::new("lethal_threshold", self.lethal_threshold, "from 1 to 100"));
        }
        Ok(())
    }

    pub(crate) fn obstacle_values(&self) -> ValueRange {
        ValueRange::at_least(if self.grid_kind == GridKind::Costmap { 100 } else { self.lethal_threshold })
    }

    /// The values that are blocked before any inflation.
    pub(crate) fn blocked_values(&self) -> ValueRange {
        let known = if self.grid_kind == GridKind::Costmap { ValueRange::at_least(99) } else { self.obstacle_values() };
        if self.allow_unknown { known } else { known.or_unknown() }
    }
}

impl FromStr for Connectivity {
    type Err = OptionsError;

    fn from_str(text: &str) -> Result<Self, OptionsError> {
        match text {
            "4" => Ok(Self::Four),
            "8" => Ok(Self::Eight),
            _ => Err(OptionsError::new("connectivity", text, "4 or 8")),
        }
    }
}

impl fmt::Display for Connectivity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if *self == Self::Four { "4" } else { "8" })
    }
}

impl FromStr for GridKind {
    type Err = OptionsError;

    fn from_str(text: &str) -> Result<Self, OptionsError> {
        match text {
            "map" => Ok(Self::Map),
            "costmap" => Ok(Self::Costmap),
            _ => Err(OptionsError::new("grid_kind", text, "map or costmap")),
        }
    }
}

impl fmt::Display for GridKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Map => "map",
            Self::Costmap => "costmap",
        })
    }
}
