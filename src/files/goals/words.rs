//! What the words of a key or of a column's heading mean.

use std::f64::consts::PI;

pub(super) const ANGLES: &[&str] = &["yaw", "theta", "th", "heading", "angle", "θ", "psi", "phi"];
pub(super) const TURNS: &[&str] =
    &["orientation", "orient", "ori", "q", "quat", "quaternion", "rot", "rotation", "rpy", "euler"];
/// The likeliest first.
pub(super) const NAMES: [&[&str]; 3] =
    [&["name"], &["station", "label", "goal", "waypoint", "location", "title"], &["id"]];
const UNITS: [(&[&str], f64); 6] = [
    (&["m", "metres", "meters", "rad", "radians"], 1.0),
    (&["mm", "millimetres", "millimeters"], 1e-3),
    (&["cm", "centimetres", "centimeters"], 1e-2),
    (&["ft", "feet"], 0.3048),
    (&["inch", "inches"], 0.0254),
    (&["deg", "degree", "degrees"], PI / 180.0),
];

/// In lower case: `posX (mm)` has pos, x and mm.
pub(super) fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (before, letter) in [' '].into_iter().chain(text.chars()).zip(text.chars()) {
        spaced.extend((before.is_lowercase() && letter.is_uppercase()).then_some(' '));
        spaced += &if letter == '°' { " deg".to_owned() } else { letter.to_lowercase().collect() };
    }
    spaced.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// What turns a number in this unit into metres or radians.
pub(super) fn unit(word: &str) -> Option<f64> {
    UNITS.iter().find(|(names, _)| names.contains(&word)).map(|(_, scale)| *scale)
}
