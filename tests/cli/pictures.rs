//! What the pictures show.

use image::RgbImage;

use crate::{Desk, SHUT_IN};

const CYCLE: [u8; 3] = [0xE0, 0x4E, 0x00];
const BAND: [u8; 3] = [0xA9, 0xCF, 0xEA];
const WALL: [u8; 3] = [0x1F, 0x24, 0x2B];
const START: [u8; 3] = [0x00, 0x5F, 0xB0];

fn draw(desk: &Desk, arguments: &str) -> RgbImage {
    let run = desk.run(&format!("{arguments} --picture drawn.png"));
    assert!(matches!(run.code, Some(0 | 1)), "{run:?}");
    desk.read_png("drawn.png")
}

/// How many pixels have the colour, and their mean place as a part of the width and height.
fn find(picture: &RgbImage, colour: [u8; 3]) -> (usize, [f64; 2]) {
    let found: Vec<_> = picture.enumerate_pixels().filter(|(_, _, pixel)| pixel.0 == colour).collect();
    let [x, y] = found.iter().fold([0.0; 2], |[x, y], pixel| [x + f64::from(pixel.0), y + f64::from(pixel.1)]);
    let count = found.len() as f64;
    (found.len(), [x / count / f64::from(picture.width()), y / count / f64::from(picture.height())])
}

#[test]
fn the_ring_is_drawn_round_the_shut_room_with_y_up() {
    let desk = Desk::new();
    let picture = draw(&desk, SHUT_IN);
    let ((ring, [ring_x, ring_y]), (_, [start_x, start_y])) = (find(&picture, CYCLE), find(&picture, START));
    assert!(ring > 1000 && ring_x > 0.6 && ring_y < 0.4 && start_x < 0.3 && start_y > 0.6);
    assert!(find(&picture, BAND).0 > 10_000);

    let open = draw(&desk, &SHUT_IN.replace("0.22", "0"));
    assert_eq!([CYCLE, BAND].map(|colour| find(&open, colour).0), [0, 0]);
}

#[test]
fn on_a_large_map_a_thin_wall_shows_and_a_tiny_ring_gets_a_close_up() {
    const SIDE: usize = 4000;
    let (desk, mut cells) = (Desk::new(), vec![0; SIDE * SIDE]);
    cells[2001 * SIDE..][..SIDE - 100].fill(100);
    (0..7).for_each(|row| cells[(SIDE - 107 + row) * SIDE + 100..][..7].fill(100));
    cells[(SIDE - 104) * SIDE + 103] = 0;
    desk.write_map("raw", [format!("P5 {SIDE} {SIDE} 255\n").into_bytes(), cells].concat());
    let picture = draw(&desk, "check map.yaml --start 3000,3000 --goal 103.5,103.5");
    assert!(picture.width() > picture.height() * 5 / 4 && picture.width() < 1600);
    assert!(picture.rows().any(|row| row.filter(|pixel| pixel.0 == WALL).count() > 700));
}

#[test]
fn odd_maps_and_far_points_are_drawn() {
    let desk = Desk::new();
    for (width, height, value) in [(1, 1, 0), (1, 1, 255), (20_000, 1, 100), (1, 20_000, 0), (3, 3, 100)] {
        desk.write_map(
            "raw",
            [format!("P5 {width} {height} 255\n").into_bytes(), vec![value; width * height]].concat(),
        );
        for goal in ["0.5,0.5", "1e308,-1e308"] {
            let picture = draw(&desk, &format!("check map.yaml --start 0.5,0.5 --goal {goal} --explain"));
            assert!(picture.width() < 1600 && picture.height() < 1200 && find(&picture, START).0 > 0);
        }
    }
}

#[test]
fn svg_has_each_obstacle_and_keeps_its_precision_far_from_the_origin() {
    let desk = Desk::new();
    let scene = |x: f64| {
        let wall = format!("{{points: [[{}, -2], [{0}, 2]], radius: 0.25}}", x + 1.0);
        format!(
            "{{start: [{x}, 0], goal: [{}, 0], bounds: [[{}, -2], [{}, 2]], obstacles: [{wall}]}}",
            x + 2.0,
            x - 1.0,
            x + 3.0
        )
    };
    desk.write("near.yaml", scene(0.0));
    desk.write("far.yaml", scene(5_000_000.0));
    for command in ["scene", "subdivide"] {
        for name in ["near", "far"] {
            desk.run(&format!("{command} {name}.yaml --picture {name}.svg")).assert_says(1, "Unreachable");
        }
        let [near, far] = ["near.svg", "far.svg"].map(|name| desk.read(name));
        assert_eq!(near, far);
        assert!(["<title>obstacle 0</title>", ">start<", ">goal<", ">cycle<"].iter().all(|part| near.contains(part)));
    }
}

#[test]
fn svg_of_a_scene_without_size_holds_only_numbers() {
    let desk = Desk::new();
    for scene in ["[0, 0], obstacles: []", "[1e-320, 0], obstacles: []", "[1e15, 0], obstacles: [{points: [[1, 1]]}]"] {
        desk.write("odd.yaml", format!("{{start: [0, 0], goal: {scene}}}"));
        for command in ["scene", "subdivide --max-steps 99"] {
            assert_ne!(desk.run(&format!("{command} odd.yaml --picture odd.svg")).code, Some(2));
            let svg = desk.read("odd.svg");
            assert!(svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("inf"), "{svg}");
        }
    }
}
