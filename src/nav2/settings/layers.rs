//! What the costmap's layers and filters make of the static maps and the keep-out masks.

use super::reader::{MAX_PLUGINS, Reader, SettingError, package_and_class};
use crate::nav2::parameter::Value;

const DEFAULT_LAYERS: [(&str, &str); 3] = [
    ("static_layer", "nav2_costmap_2d::StaticLayer"),
    ("obstacle_layer", "nav2_costmap_2d::ObstacleLayer"),
    ("inflation_layer", "nav2_costmap_2d::InflationLayer"),
];
/// Lyrical rounds distances to a hundredth of a cell, and all distributions keep lengths in single precision.
const ROUNDING_IN_CELLS: f64 = 0.005;

/// What a layer or a filter does to the costmap's cells.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Static,
    Keepout,
    Sensor,
    Inflation,
    Denoise,
    Container,
    WritesNoCell,
    Unknown,
}

impl Role {
    /// Each class here was read in Nav2's source. docs/nav2.md lists them.
    fn of(plugin: &str) -> Self {
        let ("nav2_costmap_2d", class) = package_and_class(plugin) else { return Self::Unknown };
        match class {
            "StaticLayer" => Self::Static,
            "KeepoutFilter" => Self::Keepout,
            "ObstacleLayer" | "VoxelLayer" | "RangeSensorLayer" => Self::Sensor,
            "InflationLayer" | "LegacyInflationLayer" | "AsymmetricInflationLayer" => Self::Inflation,
            "DenoiseLayer" => Self::Denoise,
            "PluginContainerLayer" => Self::Container,
            "SpeedFilter" | "BinaryFilter" => Self::WritesNoCell,
            _ => Self::Unknown,
        }
    }
}

/// The enabled layers and filters, as far as they bear on what is fixed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layers {
    /// The static layers that no later one wipes out, in order.
    pub maps: Vec<MapLayer>,
    /// The keep-out filters. Their `topic` is that of the filter's info, which names the mask.
    pub keepouts: Vec<MapLayer>,
    /// The first layer or filter that is not known, with its class.
    pub unknown: Option<String>,
    /// Whether inflation follows every obstacle. Smac tests a footprint only where inflation shows one to be near.
    pub inflates_all: bool,
    /// What a filter's relative topics start with, in the namespace of Nav2's servers.
    pub namespace: &'static str,
}

/// A layer or a filter that copies a map into the costmap.
#[derive(Clone, Debug, PartialEq)]
pub struct MapLayer {
    /// The prefix of its parameters.
    pub name: String,
    /// Absolute, or relative to the namespace of Nav2's servers.
    pub topic: String,
    /// A layer that can clear the map's obstacle cells, so that they bind no planner.
    pub erased_by: Option<String>,
    inflations: Vec<Inflation>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Inflation {
    radius: f64,
    custom_inscribed_radius: Option<f64>,
}

/// An enabled layer or filter.
struct Layer<'a> {
    name: String,
    /// The name of the `PluginContainerLayer` that holds it, and a dot. Empty if none does.
    container: String,
    plugin: &'a str,
    role: Role,
}

impl Layers {
    pub(super) fn read(reader: &mut Reader) -> Result<Self, SettingError> {
        let mut names = reader.names("plugins", &DEFAULT_LAYERS.map(|(name, _)| name))?;
        // Filters run last, and an inflation layer may stand among them.
        names.extend(reader.names("filters", &[])?);
        let (mut all, mut budget) = (Vec::new(), MAX_PLUGINS);
        add_layers(reader, &names, "", &mut all, &mut budget)?;
        let overwrites = !reader.flag("use_maximum", false)?;
        // As for `map_topic` below.
        let namespace = if reader.peek("map_topic").is_some() { "global_costmap/" } else { "" };

        let mut layers = Self { inflates_all: true, namespace, ..Self::default() };
        for (index, layer) in all.iter().enumerate() {
            // A layer in another container never sees this one's cells.
            let later: Vec<_> = all[index + 1..].iter().filter(|it| layer.name.starts_with(&it.container)).collect();
            let is_followed_by = |role| later.iter().any(|it| it.role == role);
            match layer.role {
                Role::Static if overwrites && is_followed_by(Role::Static) => {}
                Role::Static => layers.maps.push(MapLayer::read(reader, layer, &later)?),
                Role::Keepout => layers.keepouts.push(MapLayer::read(reader, layer, &later)?),
                Role::Unknown if layers.unknown.is_none() => {
                    let name = layers.unknown.insert(format!("{} ({})", layer.name, layer.plugin));
                    reader
                        .warnings
                        .push(format!("the layer {name} is not known here, so the gate lets every goal through"));
                }
                _ => {}
            }
            let marks = matches!(layer.role, Role::Static | Role::Keepout | Role::Sensor);
            layers.inflates_all &= !marks || is_followed_by(Role::Inflation);
        }
        Ok(layers)
    }
}

impl MapLayer {
    fn read(reader: &mut Reader, layer: &Layer, later: &[&Layer]) -> Result<Self, SettingError> {
        let has = |layer: &Layer, key, value| reader.peek(&format!("{}.{key}", layer.name)) == Some(&value);
        let erases = |it: &&Layer| it.role == Role::Denoise || has(it, "combination_method", Value::Integer(0));
        let clears_under_robot = has(layer, "footprint_clearing_enabled", Value::Bool(true));
        let eraser = clears_under_robot.then_some(layer).or(later.iter().copied().find(erases));
        let topic = match layer.role {
            Role::Static => map_topic(reader, &layer.name)?,
            _ => reader.text(&format!("{}.filter_info_topic", layer.name), "", "a topic's name")?.to_owned(),
        };
        let inflations = later.iter().filter(|it| it.role == Role::Inflation).map(|it| Inflation::read(reader, it));
        let inflations = inflations.collect::<Result<_, _>>()?;
        Ok(Self { name: layer.name.clone(), topic, erased_by: eraser.map(|it| it.name.clone()), inflations })
    }

    /// How far from the map's obstacle cells the costmap is sure to be blocked, in metres, for a robot with this
    /// inscribed radius. It is 0 if no inflation layer follows this one.
    pub fn blocked_radius(&self, inscribed_radius: f64, resolution: f64) -> f64 {
        let blocked = |inflation: &Inflation| {
            // Inflation ends after a whole number of cells. A map's resolution comes in single precision.
            let cells = (inflation.radius / resolution).min(inflation.radius / f64::from(resolution as f32)).ceil();
            let inscribed = inflation.custom_inscribed_radius.unwrap_or(inscribed_radius);
            (inscribed - ROUNDING_IN_CELLS * resolution).min(cells * resolution)
        };
        self.inflations.iter().map(blocked).fold(0.0, f64::max)
    }
}

impl Inflation {
    fn read(reader: &mut Reader, layer: &Layer) -> Result<Self, SettingError> {
        let radius = reader.signed(&format!("{}.inflation_radius", layer.name), 0.55)?;
        let custom = reader.signed(&format!("{}.custom_inscribed_radius", layer.name), -1.0)?;
        Ok(Self { radius, custom_inscribed_radius: Some(custom).filter(|&custom| custom >= 0.0) })
    }
}

/// In the order in which they run, with a container's layers after it.
fn add_layers<'a>(
    reader: &mut Reader<'a>,
    names: &[&str],
    container: &str,
    layers: &mut Vec<Layer<'a>>,
    budget: &mut usize,
) -> Result<(), SettingError> {
    for name in names.iter().map(|name| format!("{container}{name}")) {
        let too_many = || reader.error("plugins", format!("at most {MAX_PLUGINS} layers, with those in containers"));
        *budget = budget.checked_sub(1).ok_or_else(too_many)?;
        let default = DEFAULT_LAYERS.iter().find(|(known, _)| *known == name).map_or("", |(_, plugin)| plugin);
        let plugin = reader.text(&format!("{name}.plugin"), default, "a layer's class")?;
        if plugin.is_empty() {
            reader.warnings.push(format!("{name}.plugin is missing, so what that layer does is not known"));
        }
        let (role, enabled) = (Role::of(plugin), format!("{name}.enabled"));
        let matters = matches!(role, Role::Static | Role::Inflation | Role::Container);
        let is_enabled =
            if matters { reader.flag(&enabled, true)? } else { reader.peek(&enabled) != Some(&Value::Bool(false)) };
        if is_enabled {
            layers.push(Layer { name: name.clone(), container: container.to_owned(), plugin, role });
            if role == Role::Container {
                let inner = reader.names(&format!("{name}.plugins"), &[])?;
                add_layers(reader, &inner, &format!("{name}."), layers, budget)?;
            }
        }
    }
    Ok(())
}

/// Until Jazzy the costmap has a `map_topic` too, which serves if the layer's is empty, and a relative name lies in the
/// costmap's own namespace. Since Kilted only the layer has one, and it is relative to the namespace above.
fn map_topic(reader: &mut Reader, layer: &str) -> Result<String, SettingError> {
    let own = reader.text(&format!("{layer}.map_topic"), "", "a topic's name")?;
    let shared = reader.text("map_topic", "", "a topic's name")?;
    Ok(match if own.is_empty() { shared } else { own } {
        "" => "map".to_owned(),
        topic if topic.starts_with('/') || shared.is_empty() => topic.to_owned(),
        topic => format!("global_costmap/{topic}"),
    })
}
