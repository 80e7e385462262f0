//! Huge and hostile files, under a cap on memory and on processor time.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::io::Write;
use std::os::unix::fs::FileExt;

use crate::{Desk, Run};

const CHECK: &str = "check map.yaml --start 0.5,0.5 --goal 1.5,0.5";

fn run_capped(desk: &Desk, megabytes: u32, arguments: &str) -> Run {
    desk.run_after(&format!("ulimit -v {}; ulimit -t 60", megabytes * 1_000_000 / 1024), arguments)
}

#[test]
fn a_map_of_27000_by_24000_cells_is_answered_in_2_gb() {
    let (desk, header) = (Desk::new(), "P5 27000 24000 255\n");
    desk.write_map("raw", header);
    let image = File::options().write(true).open(desk.path("map.pgm")).unwrap();
    // A sparse file: zeros are free cells.
    image.set_len(header.len() as u64 + 27_000 * 24_000).unwrap();
    image.write_all_at(&[100; 27_000], header.len() as u64 + 27_000 * 12_000).unwrap();
    let run =
        run_capped(&desk, 2000, "check map.yaml --start 9,9 --goal 9,23000 --goal 26000,9 --robot-radius 3 --json");
    assert!(run.json(1).iter().map(|answer| &answer["status"]).eq(["unreachable", "reachable"].iter()));
}

/// The start of a file in each format, claiming a size.
fn headers(width: u16, height: u16) -> Vec<Vec<u8>> {
    let plan = |name: &str| std::fs::read(format!("{}/tests/files/plans/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let with = |mut bytes: Vec<u8>, places: [usize; 2], encode: fn(u16) -> [u8; 2]| {
        for (at, side) in places.into_iter().zip([width, height]) {
            bytes[at..at + 2].copy_from_slice(&encode(side));
        }
        bytes
    };
    let mut png = Vec::new();
    png::Encoder::new(&mut png, width.into(), height.into()).write_header().unwrap();
    let jpeg = plan("grey.jpg");
    let frame = jpeg.windows(2).position(|marker| marker == [0xFF, 0xC0]).unwrap();
    vec![
        format!("P5 {width} {height} 255\n").into(),
        png,
        with(plan("rgb.bmp"), [18, 22], u16::to_le_bytes),
        with(plan("run-lengths.bmp"), [18, 22], u16::to_le_bytes),
        with(with(plan("grey.tif"), [18, 30], u16::to_le_bytes), [90, 90], u16::to_le_bytes),
        with(plan("palette.gif"), [6, 8], u16::to_le_bytes),
        with(jpeg, [frame + 7, frame + 5], u16::to_be_bytes),
    ]
}

#[test]
fn a_side_above_32767_is_refused_with_the_size_claimed_before_memory_is_taken() {
    let desk = Desk::new();
    for (width, height) in [(32768, 30000), (9, 65000)] {
        for header in headers(width, height) {
            desk.write_map("trinary", header);
            run_capped(&desk, 100, CHECK)
                .assert_refused(&format!("map.pgm: the image claims {width} x {height} pixels"));
        }
    }
    desk.write_map("trinary", "P5 4294967297 1 255\n.");
    run_capped(&desk, 100, CHECK).assert_refused("claims 4294967297 x 1");
}

#[test]
fn a_small_file_that_claims_a_legal_but_huge_size_is_refused() {
    let desk = Desk::new();
    for header in headers(30000, 30000) {
        desk.write_map("trinary", header);
        run_capped(&desk, 100, CHECK).assert_refused("map.pgm: ");
    }
}

#[test]
fn yaml_that_is_deep_or_blown_up_by_aliases_is_refused() {
    let desk = Desk::new();
    let laughs = (1..40).map(|level| format!("k{level}: &k{level} [{}]\n", format!("*k{}, ", level - 1).repeat(9)));
    for (yaml, cause) in [
        ("[".repeat(500_000), "nested too deeply"),
        ("{a: ".repeat(200_000), "nested too deeply"),
        ("[\"]\", ']', # ]\n".repeat(50_000), "nested too deeply"),
        ("- ".repeat(200_000), "nested too deeply"),
        ((0..1000).map(|depth| format!("{}a:\n", " ".repeat(depth))).collect(), "nested too deeply"),
        ("a: &a [*a]".to_owned(), "nested too deeply"),
        (format!("k0: &k0 [x]\n{}", laughs.collect::<String>()), "too large"),
        (format!("a: &a {}\nb: [{}]", "x".repeat(500_000), "*a, ".repeat(100_000)), "too large"),
        (format!("a: &a [{}]\nb: [{}]", "1, ".repeat(100_000), "*a, ".repeat(100_000)), "too large"),
    ] {
        desk.write("map.yaml", yaml);
        for arguments in [CHECK, "scene map.yaml"] {
            run_capped(&desk, 300, arguments).assert_refused(cause);
        }
    }
}

#[test]
fn yaml_that_is_huge_or_endless_is_refused() {
    let desk = Desk::new();
    let mut file = File::create(desk.path("map.yaml")).unwrap();
    file.write_all(b"# ").and_then(|()| file.set_len(1 << 33)).unwrap();
    for name in ["map.yaml", "/dev/zero"] {
        run_capped(&desk, 100, &CHECK.replace("map.yaml", name)).assert_refused("the limit is 1 MiB");
        run_capped(&desk, 300, &format!("scene {name}")).assert_refused("the limit is 32 MiB");
    }
    desk.write("many.yaml", format!("obstacles: [{}]", "1,".repeat(3_000_000)));
    run_capped(&desk, 300, "scene many.yaml").assert_refused("too large");
}

#[test]
fn an_image_that_is_a_pipe_is_not_waited_for() {
    let desk = Desk::new();
    desk.write_map("trinary", "");
    desk.run_after("rm map.pgm; mkfifo map.pgm", CHECK).assert_refused("not a regular file");
}
