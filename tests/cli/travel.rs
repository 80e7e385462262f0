//! `check --travel`, held to flood fills and to a plain search for the shortest way.

use std::collections::HashMap;

use goal_reachability::Point;
use goal_reachability::grid::{Cell, Geometry, Grid, Options};

use crate::Desk;
use crate::judge::{Model, cells_of};

fn shortest_ways(model: &Model, start: Cell) -> HashMap<Cell, f64> {
    let (mut lengths, mut open) = (HashMap::from([(start, 0.0)]), std::collections::VecDeque::from([start]));
    while let Some(cell) = open.pop_front() {
        for (dx, dy) in (-1..=1).flat_map(|dx| (-1..=1).map(move |dy| (dx, dy))) {
            let (next, length) = (Cell::new(cell.x + dx, cell.y + dy), lengths[&cell] + f64::from(dx).hypot(dy.into()));
            if !model.is_blocked(next) && lengths.get(&next).is_none_or(|&known| length < known - 1e-9) {
                lengths.insert(next, length);
                open.push_back(next);
            }
        }
    }
    lengths
}

#[test]
fn the_length_and_the_narrowest_place_are_true_in_json_and_in_words() {
    let (desk, geometry, mut judged) = (Desk::new(), Geometry::new(30, 20, 1.0, Point::origin(), 0.0).unwrap(), 0);
    for seed in 0..20 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let values = Vec::from_iter((0..600).map(|_| i8::from(rng.f64() < 0.04) * 100));
        let pixels = values.chunks(30).rev().flatten().map(|&value| if value == 0 { 254 } else { 0 });
        desk.write_map("trinary", Vec::from_iter(b"P5 30 20 255\n".iter().copied().chain(pixels)));
        let mut options = Options::default();
        options.robot_radius = f64::from(rng.u8(..2));
        let model = Model::new(&Grid::new(geometry, values).unwrap(), options, Vec::new());
        let free = rng.choose_multiple(cells_of(&geometry).filter(|&cell| !model.is_blocked(cell)), 6);
        let at = |cell: &Cell| format!("{}.5,{}.5", cell.x, cell.y);
        let goals = Vec::from_iter(free[1..].iter().map(at)).join(" --goal ");
        let check = format!(
            "check map.yaml --travel --robot-radius {} --start {} --goal {goals}",
            options.robot_radius,
            at(&free[0])
        );
        let (lengths, words) = (shortest_ways(&model, free[0]), desk.run(&check).stdout);
        for (line, &goal) in desk.run(&format!("{check} --json")).stdout.lines().zip(&free[1..]) {
            let line: serde_json::Value = serde_json::from_str(line).unwrap();
            assert_eq!(line["travel"].is_number(), lengths.contains_key(&goal));
            let Some((travel, radius)) = line["travel"].as_f64().zip(line["largest_radius"].as_f64()) else { continue };
            assert!((lengths[&goal] - 1e-6..=1.07 * lengths[&goal]).contains(&travel), "seed {seed}");
            let passes = |radius: f64| model.joins(free[0], goal, |cell| model.clearance(cell) > radius);
            let [x, y] = [0, 1].map(|axis| line["narrowest"][axis].as_f64().unwrap());
            assert!(passes(radius - 1e-6) && !passes(radius + 1e-6), "seed {seed}");
            assert!((model.clearance(Cell::new(x as i32, y as i32)) - radius).abs() < 1e-6, "seed {seed}");
            let [radius, spare] = [radius, radius - options.robot_radius].map(|it| (it * 1e3).round() / 1e3);
            let narrowest =
                format!("narrowest at ({x}, {y}), and passes a radius under {radius} m, with {spare} m to spare");
            assert!(words.contains(&format!("about {travel:.1} m long; the widest way is {narrowest}")), "{words}");
            judged += 1;
        }
    }
    assert!(judged > 80);
}
