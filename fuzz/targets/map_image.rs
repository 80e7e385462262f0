//! Any bytes as a map's image. Where the `image` crate reads a PNG or a BMP as plain grey, the cells must match.

#![no_main]

use std::path::PathBuf;
use std::sync::LazyLock;

use goal_reachability::files::load_map;
use goal_reachability_fuzz::{check_refusal, write};

static YAML: LazyLock<PathBuf> = LazyLock::new(|| {
    let keys =
        "{image: map, mode: scale, resolution: 1, origin: [0, 0, 0], negate: 1, free_thresh: 0, occupied_thresh: 1}";
    write("map.yaml", keys.as_bytes())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    write("map", bytes);
    let grid = match load_map(&*YAML) {
        Ok(map) => map.grid,
        Err(error) => return check_refusal(&error),
    };
    assert!(grid.values().iter().all(|value| (-1..=100).contains(value)));
    let is_plain_bmp = bytes.starts_with(b"BM") && matches!(bytes.get(28..31), Some([1 | 4 | 8 | 24, 0, 0]));
    if !(is_plain_bmp || bytes.starts_with(b"\x89PNG")) {
        return;
    }
    let Some(image) = image::load_from_memory(bytes).ok().filter(|image| !image.color().has_alpha()) else { return };
    assert_eq!(image.width() as usize, grid.geometry().width());
    for (pixel, &value) in image.flipv().to_rgb8().pixels().zip(grid.values()) {
        let [red, green, blue] = pixel.0.map(f64::from);
        let expected = (0.299 * red + 0.587 * green + 0.114 * blue) / 2.55;
        assert!((expected - f64::from(value)).abs() < 1.2, "{pixel:?} became {value}");
    }
});
