//! `--nav2-params`: the model's options from Nav2's parameter files.

use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{ArgMatches, ValueHint};

use super::params::LaunchArgs;
use crate::cli::output::{Failure, warn};
use crate::files::parameters::{Nav2Files, Nav2Settings};
use crate::footprint::Footprint;
use crate::grid::{GridKind, Options};
use crate::nav2::{CostmapSettings, Layers};

#[derive(clap::Args)]
#[command(next_help_heading = "Nav2")]
pub(in crate::cli) struct Nav2ModelArgs {
    /// Take the radius or footprint, goal tolerance, lethal threshold and unknown cells' rule from Nav2's parameter file, unless
    /// their flags are given; may be repeated
    #[arg(long, value_name = "PARAMS.yaml", value_hint = ValueHint::FilePath)]
    pub nav2_params: Vec<PathBuf>,
    #[command(flatten)]
    launch: LaunchArgs,
}

impl Nav2ModelArgs {
    /// Replaces each option whose flag is not among the `given` ones.
    pub(in crate::cli) fn apply(
        &self,
        options: Options,
        given: &ArgMatches,
        masks: usize,
    ) -> Result<(Options, Option<Footprint>), Failure> {
        if self.nav2_params.is_empty() {
            let is_stray = self.launch.namespace.is_some() || !self.launch.variables.is_empty();
            return if is_stray {
                Err(Failure::new("--namespace and --var need --nav2-params"))
            } else {
                Ok((options, None))
            };
        }
        let is_left_out = |flag: &str| given.value_source(flag) != Some(ValueSource::CommandLine);
        from_nav2(&self.launch.load(&self.nav2_params)?, options, is_left_out, masks, warn)
    }
}

/// Takes from Nav2 each option that the user left out. Also gives Nav2's footprint, unless the user gave a size.
pub(crate) fn from_nav2(
    files: &Nav2Files,
    mut options: Options,
    is_left_out: impl Fn(&str) -> bool,
    masks: usize,
    mut warn: impl FnMut(String),
) -> Result<(Options, Option<Footprint>), Failure> {
    let Nav2Settings { planners, costmap, warnings } = files.settings()?;
    warnings.iter().for_each(|warning| warn(warning.to_string()));
    // A saved costmap has been through Nav2's layers already.
    let is_map = options.grid_kind == GridKind::Map;
    if is_left_out("robot_radius") && is_map {
        options.robot_radius = costmap.robot_radius;
    }
    if is_left_out("lethal_threshold") && is_map {
        options.lethal_threshold = costmap.lethal_cost_threshold.max(1);
    }
    if is_left_out("goal_tolerance") {
        options.goal_tolerance = planners.tolerance();
    }
    if is_left_out("allow_unknown") {
        let turns_free = is_map && !costmap.track_unknown_space;
        options.allow_unknown = planners.allow_unknown() || turns_free;
        if turns_free && !planners.allow_unknown() {
            warn(
                "allow_unknown: false has no effect in this Nav2, as its costmap lacks track_unknown_space: true"
                    .into(),
            );
        }
    }
    options.validate()?;
    shortfall(&costmap)
        .into_iter()
        .chain(missing_layers(&costmap.layers, masks))
        .filter(|_| is_map)
        .for_each(&mut warn);
    let vertices = costmap.footprint.filter(|_| is_left_out("robot_radius") && is_left_out("footprint"));
    let ignored = |error| warn(format!("Nav2's footprint is not used, only its inscribed radius: {error}"));
    Ok((options, vertices.and_then(|vertices| Footprint::new(vertices).map_err(ignored).ok())))
}

/// What Nav2 puts into its costmap, and the command was not given.
fn missing_layers(layers: &Layers, masks: usize) -> impl Iterator<Item = String> {
    let zones = layers
        .keepouts
        .iter()
        .skip(masks)
        .map(|it| format!("the keep-out filter {}; give its mask with --keepout", it.name));
    let maps = layers
        .maps
        .iter()
        .skip(1)
        .map(|it| format!("a second static layer, {}, whose map is not checked here", it.name));
    zones.chain(maps).map(|layer| format!("Nav2's global costmap has {layer}"))
}

/// Why Nav2 may plan where the robot does not fit on its map.
fn shortfall(costmap: &CostmapSettings) -> Option<String> {
    let Some(layer) = costmap.layers.maps.first() else {
        return Some("the global costmap has no static layer, so Nav2 plans without a map".to_owned());
    };
    let blocked = layer.blocked_radius(costmap.robot_radius, costmap.resolution);
    let is_short = blocked < costmap.robot_radius - 0.01 * costmap.resolution;
    let erased = layer.erased_by.as_ref().map(|name| format!("the layer {name} can clear the map's walls"));
    erased.or_else(|| {
        is_short.then(|| {
            format!(
                "Nav2 blocks only {blocked:.2} m round the map's walls, less than the robot's radius, so it may plan \
                 through gaps that are too narrow; see its inflation layer"
            )
        })
    })
}
