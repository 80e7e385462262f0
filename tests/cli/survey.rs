//! `reachability survey`, held to `check --explain`.

use serde_json::Value;

use crate::Desk;

fn typed(point: &Value) -> String {
    format!("{},{}", point[0], point[1])
}

#[test]
fn each_area_is_listed_once_with_the_figures_that_check_gives() {
    let (desk, mut areas) = (Desk::new(), 0);
    for seed in 0..12 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let value = |at: usize| match ((at % 70).is_multiple_of(14) || (at / 70).is_multiple_of(12), rng.u8(..100)) {
            (true, ..70) | (false, ..1) => 100,
            (_, 99) => 255,
            (false, 98) => 99,
            _ => 0,
        };
        desk.write_map("raw", [b"P5 70 60 255\n".to_vec(), (0..70 * 60).map(value).collect()].concat());
        let model = [
            "--robot-radius 1.5",
            "--robot-radius 2 --connectivity 4",
            "--robot-radius 1.1 --allow-unknown false",
            "--grid-kind costmap --connectivity 4",
        ];
        let model = model[seed as usize % 4];
        let run = desk.run(&format!("survey map.yaml {model} --min-area 0 --json"));
        let lines = run.json(i32::from(!run.stdout.is_empty()));
        let Some(first) = lines.first() else { continue };
        let goals: String = lines.iter().map(|line| format!(" --goal {}", typed(&line["goal"]))).collect();
        let checked = desk
            .run(&format!("check map.yaml {model} --start {}{goals} --explain --json", typed(&first["start_used"])));
        for (line, check) in lines.iter().zip(checked.json(1)) {
            for key in ["status", "passable_radius", "may_open", "nearest_reachable"] {
                assert_eq!(line[key], check[key], "seed {seed}: {key} of {line}");
            }
        }
        let sizes: Vec<f64> = lines.iter().map(|line| line["area_m2"].as_f64().unwrap()).collect();
        assert!(sizes.is_sorted_by(|a, b| a >= b), "{sizes:?}");
        areas += lines.len();
    }
    assert!(areas > 100, "{areas}");
}

#[test]
fn the_map_alone_is_enough_and_the_status_says_whether_anything_is_cut_off() {
    let desk = Desk::new();
    desk.write_map("raw", [&b"P5 9 1 255\n"[..], &[0, 0, 100, 0, 0, 0, 0, 100, 0]].concat());
    let lines = desk.run("survey map.yaml --robot-radius 0 --json").json(1);
    assert_eq!(
        lines.iter().map(|line| (typed(&line["goal"]), line["area_m2"].to_string())).collect::<Vec<_>>(),
        [("0.5,0.5".into(), "2.0".into()), ("8.5,0.5".into(), "1.0".into())]
    );
    desk.run("survey map.yaml --min-area 3").assert_says(0, "No area of 3 m2 or more is cut off");
    desk.run("survey map.yaml --start 0.5,0.5").assert_says(1, "Area 1: 4.00 m2");
    desk.run("survey map.yaml --start 20,0")
        .assert_refused("outside the map, which spans x from 0 to 9 and y from 0 to 1");
    desk.run("survey map.yaml --robot-radius 9").assert_refused("fits in no known cell");
    desk.run("survey map.yaml --html map.yaml").assert_refused("overwrite an input");
    desk.run("check map.yaml").assert_refused("The map spans x from 0 to 9");
}

#[test]
fn a_stations_name_cannot_leave_the_pages_data() {
    let desk = Desk::new();
    desk.write("goals.csv", "name,x,y\n</script><!--<b>,2,1\n");
    desk.run("survey office.yaml --robot-radius 0.22 --goals goals.csv --html page.html --picture page.png")
        .assert_says(1, "1 of 1 goals");
    let page = desk.read("page.html");
    assert!(
        page.matches("</script>").count() == 2
            && !page.contains("<!--")
            && !page.contains("http:")
            && !page.contains("https:")
    );
}
