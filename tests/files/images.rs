//! Each way to save a map's image gives the cells that map_server gives.

use std::fs;

use crate::{CLEAN, assert_plan, edited, fixture, load, plan_cells, plan_image, plan_pixels};

/// The images in `plans/`.
pub fn plan_names() -> Vec<String> {
    let entries = fs::read_dir(fixture("plans")).unwrap();
    let names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    assert!(names.len() > 25);
    names
}

/// Each is saved as `map.pgm`, so most extensions lie.
#[test]
fn every_lossless_format_gives_the_plan_whatever_its_extension() {
    for name in plan_names().iter().filter(|name| !name.ends_with(".jpg")) {
        println!("{name}");
        assert_plan(load(CLEAN, plan_image(name)), None);
    }
}

#[test]
fn jpeg_gives_the_plan_and_warns_of_pixels_on_a_threshold() {
    for name in ["grey.jpg", "progressive.jpg"] {
        assert_plan(load(edited("0.196", "0.1"), plan_image(name)), None);
        assert!(load(CLEAN, plan_image(name)).unwrap().warnings[0].contains("JPEG has blurred"));
    }
}

#[test]
fn colours_depths_and_transparency_give_the_cells_recorded_from_map_server() {
    let recorded = fs::read_to_string(fixture("shades.txt")).unwrap();
    let lines: Vec<_> = recorded.lines().filter(|line| !line.starts_with('#')).collect();
    assert_eq!(lines.len(), 2 * fs::read_dir(fixture("shades")).unwrap().count());
    for line in lines {
        let [name, mode, ref cells @ ..] = line.split(' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let yaml = edited("trinary", mode).replace("0.65", "1").replace("0.196", "0");
        let map = load(yaml, fs::read(fixture("shades").join(name)).unwrap()).unwrap();
        assert_eq!(map.grid.values().iter().map(i8::to_string).collect::<Vec<_>>(), cells, "{name} as {mode}");
    }
}

fn as_text(pixels: &[u16], separator: &str) -> String {
    pixels.iter().map(u16::to_string).collect::<Vec<_>>().join(separator)
}

#[test]
fn a_pgm_header_may_hold_comments_and_white_space_anywhere() {
    for header in [
        "\n13 7\n255\n",
        " 13 7 255 ",
        "\n# CREATOR: map_saver.cpp 0.050 m/pix\n13 7\n255\n",
        "# a\n13# b\n#\n# 99 99\n7 # c\n255# d\n",
        "\r\n# Windows\r\n13\t7\r\n255\r\n",
        "\n\n0013\n\n07\n0255\n",
    ] {
        assert_plan(load(CLEAN, [b"P5", header.as_bytes(), &plan_pixels([0, 254, 205])].concat()), None);
        for separator in [" ", "\n", "\r\n", " # pixel\n"] {
            assert_plan(load(CLEAN, format!("P2{header}{}", as_text(&plan_pixels([0, 254, 205]), separator))), None);
        }
    }
}

#[test]
fn a_pgm_in_text_may_have_a_byte_order_mark() {
    let text = format!("\u{FEFF}P2\r\n13 7\r\n255\r\n{}\r\n", as_text(&plan_pixels([0, 254, 205]), " "));
    for image in [text.encode_utf16().flat_map(u16::to_le_bytes).collect(), text.into_bytes()] {
        assert_plan(load(CLEAN, image), Some("byte-order mark"));
    }
}

#[test]
fn a_first_pixel_that_looks_like_white_space_or_a_comment_is_a_pixel() {
    for first in *b"\n\r #" {
        let map = load(edited("trinary", "raw"), [b"P5 2 1 255\n", &[first, 10][..]].concat()).unwrap();
        assert_eq!(map.grid.values(), [first.cast_signed(), 10]);
    }
}

#[test]
fn a_pgm_may_have_any_maximum_value() {
    for max in [2_u16, 3, 15, 100, 254, 256, 1023, 4095, 65534, 65535] {
        let pixels = plan_pixels([0, max, max / 2 + max % 2]);
        let binary = pixels.iter().flat_map(|pixel| pixel.to_be_bytes().into_iter().skip(usize::from(max < 256)));
        let text = format!("P2 13 7 {max}\n{}\n", as_text(&pixels, " "));
        for image in [format!("P5 13 7 {max}\n").bytes().chain(binary).collect(), text.into_bytes()] {
            assert_eq!(load(CLEAN, image).unwrap().grid.values(), plan_cells(), "{max}");
        }
    }
}

#[test]
fn an_image_that_map_server_garbles_is_read_as_meant_with_a_warning() {
    let few_greys = [b"P5 13 7 15\n".to_vec(), plan_pixels([0, 15, 10])].concat();
    assert_plan(load(CLEAN, few_greys), Some("map_server misreads"));

    let mut no_alpha = plan_image("rgba.bmp");
    no_alpha[54..].chunks_mut(4).for_each(|pixel| pixel[3] = 0);
    assert_plan(load(CLEAN, no_alpha), Some("map_server misreads"));
}

#[test]
fn bytes_after_the_image_are_ignored() {
    for name in ["binary.pgm", "grey.png", "rgb.bmp", "grey.tif", "palette.gif"] {
        assert_plan(load(CLEAN, [plan_image(name), b"\r\n\0\0".to_vec()].concat()), None);
    }
}

#[test]
fn a_tiff_of_many_tiles_is_put_together_in_order() {
    let map = load(edited("trinary", "raw"), fs::read(fixture("tiles.tif")).unwrap()).unwrap();
    let expected = (0..20).rev().flat_map(|y| (0..37).map(move |x| x + 3 * y));
    assert!(map.grid.values().iter().copied().eq(expected));
}
