//! What is ambiguous or broken is refused, with the file, the key and the cause.

use goal_reachability::files::load_map;

use crate::images::plan_names;
use crate::{CLEAN, Folder, assert_refused, edited, load, load_yaml, plan_cells, plan_image};

#[track_caller]
fn assert_key_refused(old: &str, new: &str, key: &str, cause: &str) {
    assert_refused(load_yaml(edited(old, new)), "map.yaml", Some(key), cause);
}

#[test]
fn a_missing_or_misspelt_key_is_named() {
    for line in CLEAN.lines().filter(|line| !line.starts_with("mode")) {
        let (key, _) = line.split_once(':').unwrap();
        assert_key_refused(line, "", key, "the key is missing");
        assert_key_refused(key, &key.to_uppercase(), key, "a misspelling");
    }
    assert_key_refused("resolution", "resoluton", "resolution", "is \"resoluton\" a misspelling");
    assert_key_refused("free_thresh", "free_threshold", "free_thresh", "is \"free_threshold\" a misspelling");
}

#[test]
fn a_value_of_the_wrong_kind_is_named() {
    assert_key_refused("trinary", "[trinary]", "mode", "expected trinary, scale or raw, found a list");
    assert_key_refused("trinary", "binary", "mode", "found \"binary\"");
    assert_key_refused("trinary", "", "mode", "found nothing");
    assert_key_refused("map.pgm", "''", "image", "expected the image's file name");
    assert_key_refused("0.05", "5 cm", "resolution", "expected a number, found \"5 cm\"");
    assert_key_refused("negate: 0", "negate: maybe", "negate", "expected 0 or 1");
    assert_key_refused("negate: 0", "negate: 0.5", "negate", "expected 0 or 1");
    assert_key_refused("[-1.5, 2, 0]", "[-1.5, 2]", "origin", "expected [x, y, yaw], found a list of 2");
    assert_key_refused("[-1.5, 2, 0]", "{x: 1, y: 2}", "origin", "found a mapping");
}

#[test]
fn a_number_out_of_range_is_named() {
    for (resolution, cause) in
        [("0", "above 0"), ("-0.05", "above 0"), ("1e-9", "above 1e-6"), (".nan", "finite"), (".inf", "finite")]
    {
        assert_key_refused("0.05", resolution, "resolution", cause);
    }
    assert_key_refused("-1.5", "nan", "origin[0]", "finite");
    assert_key_refused("-1.5", "1e300", "origin", "within");
    assert_key_refused("2, 0]", "2, inf]", "origin[2]", "finite");
    assert_key_refused("0.196", "nan", "free_thresh", "finite");
}

#[test]
fn a_decimal_comma_is_named() {
    assert_key_refused("0.05", "0,05", "resolution", "decimal comma");
    assert_key_refused("0.65", "'0,65'", "occupied_thresh", "decimal comma");
    assert_key_refused("-1.5", "-1,5", "origin", "decimal comma");
    assert_key_refused("[-1.5, 2, 0]", "\n- -1,5\n- 2\n- 0", "origin[0]", "decimal comma");
}

#[test]
fn a_file_that_is_no_map_is_called_what_it_is() {
    for (bytes, cause) in [
        (&b""[..], "is empty"),
        (b"# nothing\n", "is empty"),
        (b"- a\n- b\n", "found a list"),
        (b"image: [map.pgm\nmode: raw\n", "not valid YAML"),
        (b"origin:\n\t- 0\n", "not tabs"),
        (b"```yaml\nimage: map.pgm\n```\n", "Markdown"),
        (b"// a map\n{\n\"image\": \"map.pgm\"}\n", "starts with #"),
        (b"PK\x03\x04\x14\0\0\0\x08\0zip", "binary data"),
    ] {
        assert_refused(load_yaml(bytes), "map.yaml", None, cause);
    }
    assert_refused(load_yaml("start: [0, 0]\nobstacles: []"), "map.yaml", Some("image"), "looks like a scene");
    assert_refused(load_map("no/such.yaml"), "such.yaml", None, "cannot be read");
    assert_refused(load_map("examples"), "examples", None, "cannot be read");
}

#[test]
fn an_image_given_for_the_yaml_points_to_the_yaml() {
    let folder = Folder::new();
    folder.write("map.yaml", CLEAN);
    for name in plan_names() {
        let loaded = load_map(folder.write("map.pgm", plan_image(&name)));
        assert!(loaded.as_ref().is_err_and(|error| error.to_string().ends_with("map.yaml")), "{name}");
        assert_refused(loaded, "map.pgm", None, "image; give the YAML file");
    }
}

#[test]
fn an_image_cut_off_anywhere_is_refused_unless_no_pixel_is_lost() {
    let folder = Folder::new();
    let yaml = folder.write("map.yaml", edited("0.196", "0.1"));
    for name in plan_names() {
        let whole = plan_image(&name);
        for length in 0..whole.len() {
            folder.write("map.pgm", &whole[..length]);
            match load_map(&yaml) {
                Ok(map) => assert_eq!(map.grid.values(), plan_cells(), "{name} cut to {length} bytes"),
                Err(error) => assert!(error.path().ends_with("map.pgm")),
            }
        }
    }
    for name in ["binary.pgm", "grey.png", "rgb.bmp", "grey.jpg", "grey.tif"] {
        let whole = plan_image(name);
        assert_refused(load(CLEAN, &whole[..whole.len() - 30]), "map.pgm", None, "cut off");
    }
}

#[test]
fn a_broken_image_is_refused_with_its_cause() {
    let mut flipped = plan_image("grey.png");
    flipped[60] ^= 1;
    for (image, cause) in [
        (&b""[..], "empty"),
        (b"<html>Not Found</html>", "is not a PGM"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (b"P2 2 2 255 0 0 0     ", "cut off"),
        (b"P2 2 1 100 0 101", "above the maximum"),
        (b"P2 2 1 255 0 -1", "expected a pixel"),
        (b"P5 2 1 0\n..", "maximum value is 0"),
        (b"P5 0 7 255\n", "claims 0 x 7"),
        (b"P5 wide 7 255\n", "expected the width"),
        (&flipped, "as PNG"),
    ] {
        assert_refused(load(CLEAN, image), "map.pgm", None, cause);
    }
}

#[test]
fn no_damaged_byte_makes_a_decoder_panic() {
    let folder = Folder::new();
    let yaml = folder.write("map.yaml", CLEAN);
    for name in plan_names() {
        let whole = plan_image(&name);
        for (index, byte) in (0..whole.len()).flat_map(|index| [0, 0xFF, whole[index] ^ 1].map(|byte| (index, byte))) {
            folder.write("map.pgm", [&whole[..index], &[byte], &whole[index + 1..]].concat());
            let loaded = std::panic::catch_unwind(|| load_map(&yaml).map(drop));
            let loaded = loaded.unwrap_or_else(|_| panic!("{name} with {byte} at {index}"));
            assert!(loaded.err().is_none_or(|error| error.path().ends_with("map.pgm")));
        }
    }
}
