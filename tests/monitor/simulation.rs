//! A true world changes, and its messages reach the monitor late, twice or out of order. Once all has arrived, each
//! verdict must be the one that flood fills give on the true world. Jobs end late, and calls keep their lanes busy.
//!
//! `SIMULATION_SEEDS=0..100000 cargo test --test monitor simulation` runs other seeds. Given a single one,
//! it prints each message as it arrives.

use std::ops::Range;
use std::panic::catch_unwind;
use std::sync::LazyLock;
use std::time::Duration;

use fastrand::Rng;
use goal_reachability::Point;
use goal_reachability::grid::{Cell, Geometry, Grid, Options};
use goal_reachability::monitor::message::FullGrid;
use goal_reachability::monitor::{Backlog, Content, Event, Lane, RequestId, Stamp};
use goal_reachability::world::Status;

use crate::house::{full, header, link, observation, patch, pose, robot_at};
use crate::judge::{Model, cells_of, judge};
use crate::node::Node;

/// Seconds of real time between two changes of the world.
const STEP: f64 = 0.1;
const LONGEST_DELAY: f64 = 1.5;
const LONGEST_CLOCK_DELAY: f64 = 0.3;
/// After a shorter jump, a stamp does not tell a late message of the old time from a prompt one of the new.
const SHORTEST_JUMP: f64 = 5.5;

struct Truth {
    grid: Grid,
    /// `floor_2` lies where `map` does.
    frame: &'static str,
    loaded: f64,
    robot: Point,
    hits: Vec<Cell>,
}

struct Simulation {
    random: Rng,
    node: Node,
    options: Options,
    is_simulated: bool,
    truth: Truth,
    /// ROS time, in seconds.
    time: f64,
    episode_began: f64,
    /// Each with the uptime at which it is due, in the order in which they were sent.
    in_flight: Vec<(Duration, &'static str, Content)>,
    /// The chance that a message is delayed, and that it comes twice.
    trouble: f64,
    last_clock_due: Duration,
    backlog: Backlog,
    /// Of `~/check`, with no reply looked at yet.
    calls: Vec<RequestId>,
}

fn noise(random: &mut Rng, count: usize) -> Vec<i8> {
    (0..count).map(|_| i8::from(random.f64() < 0.45) * 100).collect()
}

impl Truth {
    fn new(random: &mut Rng, loaded: f64) -> Self {
        let (width, height) = (random.usize(12..14), random.usize(10..12));
        let geometry =
            Geometry::new(width, height, 0.25, Point::new(-0.25 * f64::from(random.u8(..2)), 0.0), 0.0).unwrap();
        let grid = Grid::new(geometry, noise(random, width * height)).unwrap();
        let frame = if random.u8(..4) == 0 { "floor_2" } else { "map" };
        Self { grid, frame, loaded, robot: Point::new(1.125, 1.125), hits: Vec::new() }
    }

    fn random_cell(&self, random: &mut Rng) -> Cell {
        Cell::new(random.i32(..).rem_euclid(self.grid.geometry().width() as i32), random.i32(0..10))
    }

    /// Mostly a free cell's centre.
    fn random_point(&self, random: &mut Rng) -> Point {
        let tries = [(); 4].map(|()| self.random_cell(random));
        self.grid
            .geometry()
            .centre(tries.into_iter().find(|&cell| self.grid.value(cell) == Some(0)).unwrap_or(tries[0]))
    }
}

impl Simulation {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let is_simulated = random.u8(..3) > 0;
        let mut node = Node::new(&[
            ("use_sim_time", &is_simulated.to_string()),
            ("connectivity", "4"),
            ("start_tolerance", "0"),
            ("cloud_topics", "cloud"),
            ("sensor_lifetime", "0"),
            ("transform_wait", "3"),
        ]);
        let mut options = Options::default();
        (options.connectivity, options.start_tolerance) = ("4".parse().unwrap(), 0.0);
        let time = if is_simulated { 1000.0 } else { node.time() };
        if is_simulated {
            node.tick(time);
        }
        node.send("tf_static", link("map", "floor_2", pose([0.0; 2]).pose, None));
        let (truth, trouble) = (Truth::new(&mut random, time), random.f64() * 0.6);
        let (in_flight, last_clock_due, backlog, calls) = Default::default();
        Self {
            random,
            node,
            options,
            is_simulated,
            truth,
            time,
            episode_began: time,
            in_flight,
            trouble,
            last_clock_due,
            backlog,
            calls,
        }
    }

    /// Returns the statuses that it saw.
    fn run(mut self) -> Vec<Status> {
        let mut seen = Vec::new();
        self.send_grid();
        for _ in 0..3 {
            let watched = self.truth.random_point(&mut self.random);
            self.node.holds_jobs = self.random.bool();
            self.node.watch(pose(watched.into()));
            for _ in 0..self.random.usize(1..30) {
                self.advance();
                self.change_something();
                self.ask_something();
            }
            self.let_all_arrive();
            if self.is_simulated && self.random.bool() {
                self.change_while_paused();
            }
            self.verify_gate();
            self.verify_replies();
            seen.extend(self.verify(watched));
        }
        seen
    }

    fn change_something(&mut self) {
        let age = self.time - self.episode_began;
        match self.random.u8(..20) {
            0 => {
                self.truth = Truth { robot: self.truth.robot, ..Truth::new(&mut self.random, self.time) };
                self.send_grid();
            }
            // One jump's messages have arrived before the next.
            1 | 2 if age > LONGEST_DELAY + STEP => {
                let is_loop = age > SHORTEST_JUMP && self.random.bool();
                let back = if is_loop { age } else { SHORTEST_JUMP + 100.0 * self.random.f64().powi(4) };
                self.start_over(back);
            }
            3 | 4 => self.send_grid(),
            5..=7 => self.scan(),
            8..=10 => {
                // After the transform of this step, so that one stamp has one pose.
                self.truth.robot = self.truth.random_point(&mut self.random);
            }
            // Time stands still, and messages go on arriving.
            11 if self.is_simulated => (0..self.random.u8(..20)).for_each(|_| self.deliver()),
            _ => self.patch(),
        }
    }

    fn ask_something(&mut self) {
        let goal = pose(self.truth.random_point(&mut self.random).into());
        match self.random.u8(..12) {
            0 | 1 => self.calls.push(self.node.call(vec![goal], self.random.bool())),
            2 => _ = self.node.begin(&[goal], ""),
            3 => self.node.take(Event::WantsReachableMap(self.random.bool())),
            _ => {}
        }
    }

    fn start_over(&mut self, back: f64) {
        self.time -= back;
        if !self.is_simulated {
            self.node.now.system.0 -= Stamp::from_seconds(back).0;
        }
        self.episode_began = self.time;
        self.truth = Truth::new(&mut self.random, self.time);
        self.send_clock_and_pose();
        self.send_grid();
    }

    /// Equal stamps order nothing, so these messages keep their order.
    fn change_while_paused(&mut self) {
        let trouble = std::mem::take(&mut self.trouble);
        for _ in 0..self.random.u8(..6) {
            [Self::patch, Self::patch, Self::send_grid, Self::scan][self.random.usize(..4)](self);
            self.deliver();
        }
        self.trouble = trouble;
    }

    fn patch(&mut self) {
        let (geometry, corner) = (*self.truth.grid.geometry(), self.truth.random_cell(&mut self.random));
        let width = self.random.usize(1..=geometry.width() - corner.x as usize);
        let height = self.random.usize(1..=geometry.height() - corner.y as usize);
        let (new, mut values) = (noise(&mut self.random, width * height), self.truth.grid.values().to_vec());
        for (row, y) in new.chunks(width).zip(corner.y as usize..) {
            values[y * geometry.width() + corner.x as usize..][..width].copy_from_slice(row);
        }
        self.truth.grid = Grid::new(geometry, values).unwrap();
        self.send("map_updates", patch(corner, width, new, header(self.truth.frame, self.time)));
    }

    fn scan(&mut self) {
        let (geometry, robot) = (*self.truth.grid.geometry(), self.truth.robot);
        let is_hit = |&cell: &Cell| self.random.u8(..12) == 0 && geometry.centre(cell) != robot;
        self.truth.hits = cells_of(&geometry).filter(is_hit).collect();
        let points = self.truth.hits.iter().map(|&cell| geometry.centre(cell) - robot).map(|at| [at.x, at.y, 0.5]);
        self.send("cloud", observation("cloud", header("base_link", self.time), points));
    }

    fn send_grid(&mut self) {
        let (header, load_time) = (header(self.truth.frame, self.time), Stamp::from_seconds(self.truth.loaded));
        self.send(
            "map",
            Content::Grid(Box::new(FullGrid { header, load_time, ..*full(self.truth.grid.clone(), 0.0) })),
        );
    }

    fn send_clock_and_pose(&mut self) {
        if self.is_simulated {
            // A clock that came out of order would be a jump.
            let due = self.due_within(LONGEST_CLOCK_DELAY);
            self.last_clock_due = self.last_clock_due.max(due);
            self.in_flight.push((self.last_clock_due, "clock", Content::Clock(Stamp::from_seconds(self.time))));
        }
        self.send("tf", robot_at(self.truth.robot.into(), self.time));
    }

    fn send(&mut self, topic: &'static str, content: Content) {
        for _ in 0..=u8::from(self.random.f64() < self.trouble / 2.0) {
            let due = self.due_within(LONGEST_DELAY - STEP);
            self.in_flight.push((due, topic, content.clone()));
        }
    }

    fn due_within(&mut self, seconds: f64) -> Duration {
        let delay = if self.random.f64() < self.trouble { self.random.f64() * seconds } else { 0.0 };
        self.node.now.uptime + Duration::from_secs_f64(delay)
    }

    fn advance(&mut self) {
        self.deliver();
        self.time += STEP;
        self.send_clock_and_pose();
    }

    /// Lets one step of real time pass.
    fn deliver(&mut self) {
        self.node.pass(Duration::from_secs_f64(STEP));
        self.take_what_is_due();
    }

    fn take_what_is_due(&mut self) {
        let now = self.node.now;
        let mut due: Vec<_> = self.in_flight.extract_if(.., |(due, ..)| *due <= now.uptime).collect();
        due.sort_by_key(|(due, ..)| *due);
        for (_, topic, content) in due {
            if seeds().count() == 1 {
                println!("{:.1?}, at {:.1}: {}", now.uptime, self.time, describe(&content));
            }
            self.backlog.push(now, Event::Message(format!("/{topic}").into(), Ok(content)));
        }
        for lane in Lane::ALL {
            if let Some(end) = (self.random.u8(..4) == 0).then(|| self.node.run_job(lane)).flatten() {
                self.backlog.push(now, end);
            }
        }
        // Now and then the monitor is busy, and events queue up.
        if self.random.f64() >= self.trouble / 2.0 {
            self.node.take_all(self.backlog.take());
        }
    }

    fn let_all_arrive(&mut self) {
        let trouble = std::mem::take(&mut self.trouble);
        loop {
            self.advance();
            self.take_what_is_due();
            if self.in_flight.is_empty() {
                break self.trouble = trouble;
            }
        }
    }

    /// The gate answers in the time that a tree allows, and rightly, though no job ends.
    fn verify_gate(&mut self) {
        let goal = self.truth.random_point(&mut self.random);
        let id = self.node.begin(&[pose(goal.into())], "");
        self.node.wait(0.3);
        self.time += 0.3;
        let code = self.node.code(id).expect("the gate waits for a job");
        self.node.release_jobs();
        let verdict = self.node.check(pose(goal.into())).answer.unwrap();
        judge(&self.model(), self.truth.robot, goal, &verdict, false);
        assert_eq!(code == 0, verdict.status == Status::Reachable, "the gate differs");
    }

    /// Each call has then had one reply.
    fn verify_replies(&mut self) {
        let mut replied = Vec::from_iter(self.node.replies.drain(..).map(|(id, _)| id));
        replied.sort_by_key(|id| id.0);
        assert_eq!(replied, std::mem::take(&mut self.calls));
    }

    fn model(&self) -> Model {
        Model::new(&self.truth.grid, self.options, vec![("cloud".into(), self.truth.hits.clone())])
    }

    fn verify(&mut self, watched: Point) -> [Status; 4] {
        let (model, robot) = (self.model(), self.truth.robot);
        let goals = [(); 3].map(|()| self.truth.random_point(&mut self.random));
        [watched, goals[0], goals[1], goals[2]].map(|goal| {
            let verdict = self.node.check(pose(goal.into())).answer.unwrap();
            judge(&model, robot, goal, &verdict, false);
            assert!(goal != watched || self.node.shown().status() == Some(verdict.status), "~/verdict differs");
            verdict.status
        })
    }
}

fn describe(content: &Content) -> String {
    match content {
        Content::Grid(full) => format!("grid {:?}, loaded {:?}", full.header, full.load_time),
        Content::Patch(patch) => format!("patch {:?}", patch.header),
        Content::Observation(observation) => format!("cloud {:?}", observation.header),
        Content::Transforms(transforms) => format!("tf {:?}, {}", transforms[0].header, transforms[0].pose.position),
        other => format!("{other:?}"),
    }
}

fn seeds() -> Range<u64> {
    static SEEDS: LazyLock<Range<u64>> = LazyLock::new(|| {
        let given = std::env::var("SIMULATION_SEEDS").unwrap_or("0..2000".into());
        let (first, end) = given.split_once("..").expect("SIMULATION_SEEDS is FIRST..END");
        first.parse().unwrap()..end.parse().unwrap()
    });
    SEEDS.clone()
}

#[test]
fn once_all_has_arrived_each_verdict_is_that_of_the_true_world() {
    let (mut failed, mut reachable, mut unreachable) = (Vec::new(), 0, 0);
    for seed in seeds() {
        let Ok(seen) = catch_unwind(|| Simulation::new(seed).run()) else {
            failed.push(seed);
            continue;
        };
        reachable += seen.iter().filter(|&&status| status == Status::Reachable).count();
        unreachable += seen.iter().filter(|&&status| status == Status::Unreachable).count();
    }
    assert!(failed.is_empty(), "{} seeds failed, first {:?}", failed.len(), &failed[..failed.len().min(10)]);
    assert!(reachable.min(unreachable) >= seeds().count() / 2, "{reachable} reachable, {unreachable} unreachable");
}
