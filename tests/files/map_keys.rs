//! Each way to save a map's YAML file gives the clean map.

use crate::{CLEAN, assert_plan, edited, load, load_yaml, plan_cells, plan_pixels};

#[test]
fn byte_order_marks_and_line_ends_change_nothing() {
    for line_end in ["\n", "\r\n", "\r", "\r\r\n", " \t\n"] {
        for (first, last) in [("", ""), ("\u{FEFF}", ""), ("\u{FEFF}\u{FEFF}", "\x1A"), ("", "\0\0\0")] {
            assert_plan(load_yaml(format!("{first}{}{last}", CLEAN.replace('\n', line_end))), None);
        }
    }
    assert_plan(load_yaml(CLEAN.trim_end()), None);
}

#[test]
fn utf_16_and_utf_32_are_read_in_either_order_with_or_without_a_mark() {
    for text in [format!("\u{FEFF}# Büro\r\n{CLEAN}"), CLEAN.to_owned()] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_plan(load_yaml(text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()), None);
        }
        for bytes in [u32::to_le_bytes, u32::to_be_bytes] {
            assert_plan(load_yaml(text.chars().map(u32::from).flat_map(bytes).collect::<Vec<_>>()), None);
        }
    }
}

#[test]
fn comments_may_be_in_a_legacy_code_page_or_hold_anything() {
    let brackets = "# in [0, 1)\n".repeat(100);
    let [latin_1, shift_jis]: [&[u8]; 2] = [b"# B\xFCro, 2\xB0\n", b"# \x92\x6E\x90\x7D\x81\x85\n"];
    for comment in [latin_1, shift_jis, b"\t# it's indented\n\t\n", b"# \x07\x1B\x0C\n", brackets.as_bytes()] {
        assert_plan(load_yaml([comment, CLEAN.as_bytes(), comment].concat()), None);
    }
}

#[test]
fn directives_and_document_markers_are_passed_over() {
    for first in ["%YAML:1.0\n", "%YAML:1.0\n---\n", "%YAML 1.2\n---\n", "---\n", "\u{FEFF}%YAML:1.0\r\n"] {
        for last in ["", "...\n", "---\nnegate: 1\n", "saved on Monday\n", "-----\n"] {
            assert_plan(load_yaml(format!("{first}{CLEAN}{last}")), None);
        }
    }
}

#[test]
fn numbers_may_be_quoted_signed_tagged_or_have_exponents() {
    for number in ["'0.05'", "\"0.05\"", "5e-2", "5.E-02", "'5e-2'", "+.05", "0.050000", "!!float 0.05", "' 0.05 '"] {
        assert_plan(load_yaml(edited("0.05", number)), None);
    }
    for origin in
        ["['-1.5', \"2\", '0']", "[-15e-1,2.,-0.0,]", "\n- -1.5\n- 2\n- 0", "!!python/tuple [\u{2212}1.5, 2, 0]"]
    {
        assert_plan(load_yaml(edited("[-1.5, 2, 0]", origin)), None);
    }
}

#[test]
fn json_tabs_and_no_break_spaces_are_yaml_enough() {
    let json = "{\"image\":\"map.pgm\",\"resolution\":0.05,\"origin\":[-1.5,2,0],\n\t\
                \"negate\":false,\"occupied_thresh\":0.65,\"free_thresh\":0.196}";
    for yaml in [json.to_owned(), edited(": ", ":\t"), edited(": ", " : "), edited(": ", ":\u{A0}")] {
        assert_plan(load_yaml(yaml), None);
    }
}

#[test]
fn negate_is_a_number_or_a_word() {
    for no in ["false", "False", "no", "OFF", "'0'", "\"false\"", "0.0"] {
        assert_plan(load_yaml(edited("negate: 0", &format!("negate: {no}"))), None);
    }
    let negative = [b"P5 13 7 255\n".to_vec(), plan_pixels([255, 1, 50])].concat();
    for yes in ["1", "true", "Yes", "'1'", "-1", "0x1"] {
        assert_plan(load(edited("negate: 0", &format!("negate: {yes}")), &negative), None);
    }
}

#[test]
fn the_mode_has_any_letter_case_and_is_trinary_if_absent() {
    let image = "P2 5 1 255  0 100 101 128 254";
    for (line, cells) in [
        ("", [100, -1, -1, -1, 0]),
        ("mode: TRINARY", [100, -1, -1, -1, 0]),
        ("mode: Scale", [100, 91, 90, 67, 0]),
        ("mode: 'rAw'", [0, 100, -1, -1, -1]),
    ] {
        assert_eq!(load(edited("mode: trinary", line), image).unwrap().grid.values(), cells, "{line}");
    }
}

#[test]
fn a_pixel_on_a_threshold_belongs_to_it_and_free_wins() {
    let cells = |occupied: &str, free: &str| {
        let yaml = edited("negate: 0", "negate: 1").replace("0.65", occupied).replace("0.196", free);
        load(yaml, "P2 4 1 255  51 52 152 153").unwrap()
    };
    assert_eq!(cells("0.6", "0.2").grid.values(), [0, -1, -1, 100]);
    let swapped = cells("0.2", "0.598");
    assert_eq!(swapped.grid.values(), [0, 0, 0, 100]);
    assert!(swapped.warnings[0].contains("free_thresh: is above occupied_thresh"));
}

#[test]
fn extra_keys_are_ignored() {
    let extra = "frame_id: map\n7: seven\nfloors: {1: [a, b]}\nH: !!opencv-matrix\n  data: [1., 0.]\nempty:\n";
    assert_plan(load_yaml(format!("{extra}{CLEAN}")), None);
}

#[test]
fn a_yaw_of_nan_is_zero_with_a_warning() {
    for nan in ["nan", "-nan", "NaN", ".nan", "-nan(ind)", "1.#QNAN"] {
        assert_plan(load_yaml(edited("2, 0]", &format!("2, {nan}]"))), Some("origin[2]: the yaw is nan"));
    }
}

#[test]
fn slips_that_map_server_passes_over_get_a_warning() {
    assert_plan(load_yaml(format!("{CLEAN}negate: 1\n")), Some("negate: the key is given twice"));
    assert_plan(load_yaml(edited("mode: trinary", "Mode: raw")), Some("did you mean \"mode\""));
    assert!(load_yaml(edited("2, 0]", "2, 90]")).unwrap().warnings[0].contains("read as radians"));
    assert!(load_yaml(edited("0.65", "65")).unwrap().warnings[0].contains("occupied_thresh: 65 is outside 0 to 1"));
}

#[test]
fn a_free_thresh_that_frees_the_savers_grey_gets_a_warning_if_the_map_has_that_grey() {
    let yaml = edited("0.196", "0.25");
    let map = load_yaml(&yaml).unwrap();
    assert!(map.grid.values().iter().copied().eq(plan_cells().into_iter().map(|cell| cell.max(0))));
    assert!(map.warnings[0].contains("map.yaml: free_thresh: 0.25 turns the map saver's unknown grey (205) into free"));
    assert!(load(&yaml, "P2 2 1 255 0 254").unwrap().warnings.is_empty());
}
