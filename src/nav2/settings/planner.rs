//! One of the planner server's plugins, and what it allows itself.

use std::f64::consts::{SQRT_2, TAU};

use super::reader::{MAX_AMOUNT, Reader, SettingError, number, package_and_class};
use crate::nav2::parameter::Value;

/// NavFn's default, the largest among Nav2's own planners.
const UNKNOWN_PLANNERS_TOLERANCE: f64 = 0.5;
/// Smac's analytic expansion cuts a curve of length d into floor(d / sqrt 2) pieces, and tests their ends.
const ANALYTIC_STEP: f64 = 2.0 * SQRT_2;
/// Smac Lattice tests the first of a primitive's poses that is over sqrt 2 cells from the last one tested. In Nav2's
/// sample primitives, poses are at most 1.12 cells apart. This allows 1.58, and covers the analytic expansion.
const LATTICE_STEP: f64 = 3.0;
const ITERATIONS: (&str, Value) = ("max_iterations", Value::Integer(1_000_000));

/// The planners that come with Nav2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlannerKind {
    /// `NavfnPlanner`.
    NavFn,
    /// `SmacPlanner2D`.
    Smac2d,
    /// `SmacPlannerHybrid`.
    SmacHybrid,
    /// `SmacPlannerLattice`.
    SmacLattice,
    /// `ThetaStarPlanner`.
    ThetaStar,
    /// Anyone else's.
    Unknown,
}

impl PlannerKind {
    fn of(plugin: &str) -> Self {
        match package_and_class(plugin) {
            ("nav2_navfn_planner", "NavfnPlanner") => Self::NavFn,
            ("nav2_smac_planner", "SmacPlanner2D") => Self::Smac2d,
            ("nav2_smac_planner", "SmacPlannerHybrid") => Self::SmacHybrid,
            ("nav2_smac_planner", "SmacPlannerLattice") => Self::SmacLattice,
            ("nav2_theta_star_planner", "ThetaStarPlanner") => Self::ThetaStar,
            _ => Self::Unknown,
        }
    }

    /// As Nav2's manual calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::NavFn => "NavFn",
            Self::Smac2d => "Smac 2D",
            Self::SmacHybrid => "Smac Hybrid",
            Self::SmacLattice => "Smac Lattice",
            Self::ThetaStar => "Theta*",
            Self::Unknown => "unknown",
        }
    }
}

/// An entry of `planner_plugins`.
#[derive(Clone, Debug, PartialEq)]
pub struct Planner {
    /// What a request's `planner_id` calls it.
    pub id: String,
    /// Its class, as the parameter spells it.
    pub plugin: String,
    /// Which of Nav2's planners that is.
    pub kind: PlannerKind,
    /// How far from the goal its path may end, in metres.
    pub tolerance: f64,
    /// Whether it plans through unknown cells.
    pub allow_unknown: bool,
    /// When it gives up, in seconds, if it has such a limit.
    pub max_planning_time: Option<f64>,
    /// The side of the cells that it searches, in cells of the costmap.
    pub(in crate::nav2) downsampling: f64,
    turning: Option<Turning>,
    /// Those that can make it fail where free cells join, by their names after the id.
    pub(in crate::nav2) limits: Vec<(&'static str, Value)>,
}

/// What shapes Smac Hybrid's motion primitives.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Turning {
    radius: f64,
    bins: f64,
    /// Since Jazzy the radius is at least `downsampling_factor` cells, even if the costmap is not downsampled.
    least_radius_in_cells: f64,
}

impl Planner {
    pub(super) fn read(reader: &mut Reader, id: &str, plugin: &str) -> Result<Self, SettingError> {
        let key = |name: &str| format!("{id}.{name}");
        let kind = PlannerKind::of(plugin);
        let mut planner = Self {
            id: id.to_owned(),
            plugin: plugin.to_owned(),
            kind,
            tolerance: 0.0,
            allow_unknown: true,
            max_planning_time: None,
            downsampling: 1.0,
            turning: None,
            limits: Vec::new(),
        };
        let (tolerance, seconds) = match kind {
            PlannerKind::NavFn => (Some(0.5), None),
            PlannerKind::Smac2d => (Some(0.125), Some(2.0)),
            PlannerKind::SmacHybrid | PlannerKind::SmacLattice => (Some(0.25), Some(5.0)),
            PlannerKind::ThetaStar => (None, None),
            PlannerKind::Unknown => return Ok(planner.guessed(reader)),
        };
        planner.allow_unknown = reader.flag(&key("allow_unknown"), true)?;
        planner.tolerance = tolerance.map_or(Ok(0.0), |default| reader.amount(&key("tolerance"), default))?;
        planner.max_planning_time = seconds
            .map(|default| reader.number(&key("max_planning_time"), default, 0.0..=f64::INFINITY))
            .transpose()?;
        if matches!(kind, PlannerKind::Smac2d | PlannerKind::SmacHybrid) {
            let factor = reader.integer(&key("downsampling_factor"), 1, 0)?.max(1) as f64;
            planner.downsampling = if reader.flag(&key("downsample_costmap"), false)? { factor } else { 1.0 };
            if kind == PlannerKind::SmacHybrid {
                let radius = reader.amount(&key("minimum_turning_radius"), 0.4)?;
                let bins = reader.integer(&key("angle_quantization_bins"), 72, 1)? as f64;
                planner.turning = Some(Turning { radius, bins, least_radius_in_cells: factor });
            }
        }
        let limits: &[_] = match kind {
            PlannerKind::Smac2d => &[ITERATIONS],
            PlannerKind::SmacHybrid => &[ITERATIONS, ("minimum_turning_radius", Value::Double(0.4))],
            PlannerKind::SmacLattice => &[ITERATIONS, ("lattice_filepath", Value::NotSet)],
            _ => &[],
        };
        planner
            .limits
            .extend(limits.iter().map(|(name, default)| (*name, reader.peek(&key(name)).unwrap_or(default).clone())));
        Ok(planner)
    }

    /// A stranger's parameters may mean anything, so one that does not look like Nav2's is passed over.
    fn guessed(mut self, reader: &mut Reader) -> Self {
        let peek = |name: &str| reader.peek(&format!("{}.{name}", self.id));
        let amount = |name| peek(name).and_then(number).filter(|amount| (0.0..=MAX_AMOUNT).contains(amount));
        let tolerance = amount("tolerance");
        self.max_planning_time = amount("max_planning_time");
        self.allow_unknown = peek("allow_unknown") != Some(&Value::Bool(false));
        self.tolerance = tolerance.unwrap_or(UNKNOWN_PLANNERS_TOLERANCE);
        let source = if tolerance.is_some() { "its tolerance of" } else { "a tolerance of" };
        reader.warnings.push(format!(
            "the planner {} is a {}, which is not known here, so the gate lets every goal through; in verdicts its paths \
             are taken to end within {source} {} m",
            self.id, self.plugin, self.tolerance
        ));
        self
    }

    /// The longest way between two places that it tests, in cells of a costmap with this resolution. It can hop
    /// over a blocked band that is thinner. A step to a neighbouring cell counts as 1.
    pub fn longest_step(&self, resolution: f64) -> f64 {
        let step = match self.kind {
            // A downsampled cell that is partly unknown is unknown, whatever else it holds.
            PlannerKind::NavFn | PlannerKind::Smac2d | PlannerKind::ThetaStar => 1.0,
            PlannerKind::SmacHybrid => self.turning.iter().fold(ANALYTIC_STEP, |step, turning| {
                let radius = turning.radius / resolution;
                let radii = [radius, radius.max(turning.least_radius_in_cells)];
                radii
                    .iter()
                    .map(|radius| primitive_length(radius / self.downsampling, turning.bins))
                    .fold(step, f64::max)
            }),
            PlannerKind::SmacLattice | PlannerKind::Unknown => LATTICE_STEP,
        };
        step * self.downsampling
    }
}

/// The chord of the fewest whole bins of a turn that is sure to leave a cell. NaN if the circle is too small for that.
fn primitive_length(radius: f64, bins: f64) -> f64 {
    let bin = TAU / bins;
    // Smac rounds up in single precision, so a near tie may go either way.
    let least_angle = 2.0 * (SQRT_2 / (2.0 * radius)).asin() * (1.0 + 1e-5);
    2.0 * radius * ((least_angle / bin).ceil() * bin / 2.0).sin()
}
