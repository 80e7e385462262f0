//! Arguments that several subcommands share.

use std::path::Path;

use clap::ArgAction;
use clap::builder::{BoolishValueParser, PossibleValuesParser, TypedValueParser};

use super::output::{Failure, warn};
use super::progress::Progress;
use crate::Point;
use crate::files::{Map, load_map};
use crate::footprint::Pose;
use crate::grid::{Connectivity, Grid, GridKind, Options};
use crate::world::World;

/// The model's options.
#[derive(clap::Args)]
#[command(next_help_heading = "Model")]
pub(super) struct ModelArgs {
    /// A round robot's radius
    #[arg(long, value_name = "METRES", value_parser = parse_metres, allow_negative_numbers = true)]
    #[arg(default_value_t = Options::default().robot_radius)]
    robot_radius: f64,
    /// 8 lets the robot step diagonally, even between two blocked cells
    #[arg(long, value_name = "N", default_value_t = Options::default().connectivity)]
    #[arg(value_parser = PossibleValuesParser::new(["4", "8"]).try_map(|text| text.parse::<Connectivity>()))]
    connectivity: Connectivity,
    /// Whether the robot may enter unknown cells
    #[arg(long, value_name = "BOOL", action = ArgAction::Set, value_parser = BoolishValueParser::new())]
    #[arg(default_value_t = Options::default().allow_unknown)]
    allow_unknown: bool,
    /// A costmap is inflated already: 99 and 100 are blocked as they stand
    #[arg(long, value_name = "KIND", default_value_t = Options::default().grid_kind)]
    #[arg(value_parser = PossibleValuesParser::new(["map", "costmap"]).try_map(|text| text.parse::<GridKind>()))]
    grid_kind: GridKind,
    /// The least value of an obstacle cell on a map, from 1 to 100
    #[arg(long, value_name = "VALUE", value_parser = clap::value_parser!(u8).range(1..=100))]
    #[arg(allow_negative_numbers = true, default_value_t = Options::default().lethal_threshold)]
    lethal_threshold: u8,
    /// How far a robot in a blocked cell may step to get out
    #[arg(long, value_name = "METRES", value_parser = parse_metres, allow_negative_numbers = true)]
    #[arg(default_value_t = Options::default().start_tolerance)]
    start_tolerance: f64,
    /// How near the goal is near enough
    #[arg(long, value_name = "METRES", value_parser = parse_metres, allow_negative_numbers = true)]
    #[arg(default_value_t = Options::default().goal_tolerance)]
    goal_tolerance: f64,
}

impl ModelArgs {
    pub(super) fn options(&self) -> Result<Options, Failure> {
        let options = Options {
            robot_radius: self.robot_radius,
            connectivity: self.connectivity,
            allow_unknown: self.allow_unknown,
            grid_kind: self.grid_kind,
            lethal_threshold: self.lethal_threshold,
            start_tolerance: self.start_tolerance,
            goal_tolerance: self.goal_tolerance,
        };
        options.validate()?;
        Ok(options)
    }
}

/// `X,Y`, also in the brackets that sentences and JSON print round it.
pub(super) fn parse_point(text: &str) -> Result<Point, String> {
    match parts(text)[..] {
        [x, y] => Ok(Point::new(parse_number(x)?, parse_number(y)?)),
        [_] => Err("expected X,Y in metres with no space between, such as -3.5,2".to_owned()),
        _ => Err("expected X,Y with no heading, and a decimal point, not a decimal comma: -3.5,2".to_owned()),
    }
}

/// A start or a goal as it was typed.
#[derive(Clone, Copy)]
pub(super) struct TypedPose {
    pose: Pose,
    /// As `14,6,5`, whose third number may be the decimals of the second.
    may_have_decimal_comma: bool,
}

impl TypedPose {
    /// A round robot has no use for a yaw, so one that may be a slip is taken for one.
    pub(super) fn pose_for(self, world: &World) -> Result<Pose, Failure> {
        let (Pose { position, yaw, .. }, is_in_doubt) =
            (self.pose, self.may_have_decimal_comma && world.footprint().is_none());
        match yaw.filter(|_| is_in_doubt) {
            Some(yaw) => Err(Failure::new(format!(
                "{},{},{yaw} has a yaw, which only a --footprint needs, or a decimal comma; write X,Y with a decimal point",
                position.x, position.y
            ))),
            None => Ok(self.pose),
        }
    }
}

/// `X,Y` or `X,Y,YAW`.
pub(super) fn parse_pose(text: &str) -> Result<TypedPose, String> {
    let pose = match parts(text)[..] {
        [x, y, yaw] => Pose::new(Point::new(parse_number(x)?, parse_number(y)?), parse_number(yaw)?),
        [_, _, _, _, ..] => return Err("expected X,Y or X,Y,YAW, with a decimal point, not a decimal comma".to_owned()),
        _ => parse_point(text)?.into(),
    };
    if pose.yaw.is_some_and(|yaw| yaw.abs() > 4.0 * std::f64::consts::PI) {
        return Err("a yaw is in radians, not degrees; or write a decimal point, not a decimal comma".to_owned());
    }
    Ok(TypedPose { pose, may_have_decimal_comma: !text.contains('.') && pose.yaw > Some(0.0) })
}

fn parts(text: &str) -> Vec<&str> {
    text.trim().trim_start_matches(['(', '[']).trim_end_matches([')', ']']).split(',').collect()
}

pub(super) fn parse_metres(text: &str) -> Result<f64, String> {
    if text.contains(',') {
        return Err("write a decimal point, not a decimal comma".to_owned());
    }
    parse_number(text).and_then(|metres| if metres < 0.0 { Err("it must not be negative".into()) } else { Ok(metres) })
}

pub(super) fn parse_number(text: &str) -> Result<f64, String> {
    let number = text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    number.ok_or_else(|| format!("{:?} is not a finite number", text.trim()))
}

/// Reads a map and prints its warnings.
pub(super) fn load_grid(path: &Path, options: &Options) -> Result<Grid, Failure> {
    Ok(warn_about(Progress::during("Reading the map", || load_map(path))?, options))
}

/// Prints what looks wrong with a map under these options.
pub(super) fn warn_about(map: Map, options: &Options) -> Grid {
    map.warnings.iter().for_each(warn);
    map.warnings_under(options).iter().for_each(warn);
    if options.grid_kind == GridKind::Costmap && options.robot_radius > 0.0 {
        warn("--robot-radius has no effect on a costmap, which is inflated already");
    }
    map.grid
}
