use goal_reachability::Point;
use goal_reachability::nav2::{CostmapSettings, MapLayer, inscribed_radius};

use crate::{assert_near, parameters};

fn read(text: &str) -> CostmapSettings {
    CostmapSettings::read(&parameters(text)).unwrap()
}

/// With a class for each name that the tests give a layer.
fn layer(text: &str) -> Option<MapLayer> {
    let classes = [("map", "Static"), ("second", "Static"), ("grow", "Inflation"), ("box", "PluginContainer")];
    let classes = classes.into_iter().chain([("box.map", "Static"), ("box.grow", "Inflation"), ("tidy", "Denoise")]);
    let plugins: String =
        classes.map(|(name, class)| format!("{name}.plugin=nav2_costmap_2d::{class}Layer;")).collect();
    read(&(plugins + text)).layers.maps.into_iter().next()
}

#[test]
fn no_parameters_mean_the_defaults_of_nav2s_code() {
    let it = read("");
    assert_eq!((&*it.robot_frame, &*it.global_frame, it.lethal_cost_threshold), ("base_link", "map", 100));
    assert!(!it.always_send_full_costmap && !it.rolling_window && !it.track_unknown_space);
    assert!(it.footprint.is_none() && it.warnings.is_empty());
    assert_eq!(it.layers.maps[0].topic, "map");
    assert_eq!(read("robot_base_frame=/base_footprint").robot_frame, "base_footprint");
    assert_eq!(read("lethal_cost_threshold=254").lethal_cost_threshold, 100);
}

#[test]
fn a_round_robot_is_a_padded_sixteen_gon() {
    for (radius, inscribed) in [(0.1, 0.1078), (0.22, 0.2255), (0.3, 0.3040), (0.5, 0.5002)] {
        assert_near(read(&format!("robot_radius={radius}")).robot_radius, inscribed, 5e-5);
    }
    assert_near(read("robot_radius=1; footprint_padding=0.0").robot_radius, 11.25_f64.to_radians().cos(), 1e-12);
}

#[test]
fn a_footprint_wins_over_the_radius_and_is_padded_off_the_axes() {
    for footprint in ["[[0.5, 0], [-0.25, 0.25], [-0.25, -0.25]]", "[ [.5 0],[-25e-2,+0.25]\t[-0.25-.25], ] "] {
        let it = read(&format!("robot_radius=bad; footprint_padding=0.25; footprint='{footprint}'"));
        assert_eq!(it.footprint.unwrap(), [Point::new(0.75, 0.0), Point::new(-0.5, 0.5), Point::new(-0.5, -0.5)]);
        assert_near(it.robot_radius, 0.75 * 0.5 / 1.25_f64.hypot(0.5), 1e-12);
    }
}

#[test]
fn a_footprint_that_nav2_cannot_read_gives_way_to_the_radius() {
    let broken = ["[[1,1],[1,-1]]", "[[1,1],[1,-1],[0,5,1]]", "[[1,1],[1,-1],[-1,0]", "[[1,1],[1,-1],[x,0]]"];
    for footprint in broken.into_iter().chain(["[[1,1],[1,-1],[-1,0]]\\n", "[[1,1],[1,-1],[1e40,0]]", "[é]"]) {
        let it = read(&format!("robot_radius=0.22; footprint=\"{footprint}\""));
        assert!(it.footprint.is_none() && it.warnings[0].contains("not footprint"), "{footprint}");
        assert_near(it.robot_radius, 0.2255, 5e-5);
    }
}

#[test]
fn the_inscribed_radius_is_the_least_distance_to_the_sampled_outline() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let mut point = || Point::new(f64::from(random.i8(-4..=4)), f64::from(random.i8(-4..=4)));
        let (polygon, centre) = ([(); 5].map(|()| point()), point());
        let sample = |edge: usize, step| polygon[edge].lerp(&polygon[(edge + 1) % 5], f64::from(step) / 200.0);
        let samples = (0..5).flat_map(|edge| (0..200).map(move |step| sample(edge, step)));
        let least = samples.map(|sample| (sample - centre).norm()).fold(f64::MAX, f64::min);
        assert_near(inscribed_radius(&polygon, centre).unwrap(), least, 0.03);
    }
    assert_eq!(inscribed_radius(&[Point::origin(); 2], Point::origin()), None);
    assert_eq!(inscribed_radius(&[Point::origin(); 3], Point::new(f64::NAN, 0.0)), None);
}

#[test]
fn a_costmap_is_published_by_the_first_update_after_its_period() {
    let period =
        |publish, update| read(&format!("publish_frequency={publish}; update_frequency={update}")).publish_period;
    assert_eq!(
        [period(1.0, 1.0), period(1.0, 5.0), period(0.4, 1.0), period(9.0, 2.0)],
        [2.0, 1.2, 3.0, 0.5].map(Some)
    );
    assert_eq!([period(0.0, 1.0), period(-1.0, 1.0), period(1.0, 0.0)], [None; 3]);
}

#[test]
fn only_an_enabled_static_layer_counts_and_the_last_overwrites() {
    assert_eq!(layer("plugins=[grow]"), None);
    assert_eq!(layer("plugins=[map]; map.enabled=false"), None);
    assert_eq!(layer("plugins=[box]; box.plugins=[map]; box.enabled=false"), None);
    assert_eq!(layer("plugins=[map, second]").unwrap().name, "second");
    assert_eq!(layer("plugins=[map, second]; use_maximum=true").unwrap().name, "map");
    assert_eq!(layer("plugins=[map, box]; box.plugins=[map]").unwrap().name, "map");
}

#[test]
fn the_map_topic_is_found_where_each_distribution_keeps_it() {
    for (text, topic) in [
        ("map_topic=/robot/map; map.map_topic=''", "/robot/map"),
        ("map_topic=/robot/map; map.map_topic=/floor", "/floor"),
        ("map_topic=/robot/map; map.map_topic=floor", "global_costmap/floor"),
        ("map.map_topic=floor", "floor"),
    ] {
        assert_eq!(layer(&format!("plugins=[map]; {text}")).unwrap().topic, topic);
    }
}

#[test]
fn the_map_is_blocked_only_as_far_as_a_later_layer_inflates_it() {
    for (text, radius) in [
        ("plugins=[map, grow]", 0.3),
        ("plugins=[map]; filters=[grow]", 0.3),
        ("plugins=[box]; box.plugins=[map, grow]", 0.3),
        ("plugins=[box, grow]; box.plugins=[map]", 0.3),
        ("plugins=[map, grow]; grow.inflation_radius=0.12", 0.15),
        ("plugins=[map, grow]; grow.custom_inscribed_radius=0.1", 0.1),
        ("plugins=[map, grow]; grow.custom_inscribed_radius=0.9", 0.55),
        ("plugins=[map]", 0.0),
        ("plugins=[grow, map]", 0.0),
        ("plugins=[map, grow]; grow.enabled=false", 0.0),
        ("plugins=[map, grow]; grow.inflation_radius=0.0", 0.0),
        ("plugins=[map, box]; box.plugins=[grow]", 0.0),
    ] {
        let blocked = layer(text).unwrap().blocked_radius(0.3, 0.05);
        assert!((radius - 0.001..=radius + 1e-9).contains(&blocked), "{text}: {blocked}");
    }
}

#[test]
fn a_later_layer_that_can_clear_walls_is_named() {
    let eraser =
        |text| layer(&format!("laser.plugin=acme/Laser; laser.combination_method=0; {text}")).unwrap().erased_by;
    assert_eq!(eraser("plugins=[map, laser]").as_deref(), Some("laser"));
    assert_eq!(eraser("plugins=[map, tidy, grow]").as_deref(), Some("tidy"));
    assert_eq!([eraser("plugins=[laser, map]"), eraser("plugins=[map, laser]; laser.enabled=false")], [None, None]);
}

#[test]
fn a_bad_value_is_named() {
    let lengths = ["robot_radius=-0.2", "robot_radius=0,22", "footprint_padding=.inf", "resolution=0.0"];
    let others = ["footprint=[[1, 1], [1, -1], [-1, 0]]", "footprint=$(var shape)", "global_frame=''", "plugins=map"];
    for text in lengths.into_iter().chain(others).chain(["rolling_window=1", "inflation_layer.inflation_radius=far"]) {
        let error = CostmapSettings::read(&parameters(text)).unwrap_err();
        assert!(text.starts_with(&format!("{}=", error.key)), "{text}: {error}");
    }
}

#[test]
fn a_number_that_ros_takes_for_a_string_says_why() {
    for (text, hint) in [("robot_radius='0.2'", "without quotes"), ("robot_radius=0,2", "decimal comma")] {
        assert!(CostmapSettings::read(&parameters(text)).unwrap_err().to_string().ends_with(hint));
    }
}
