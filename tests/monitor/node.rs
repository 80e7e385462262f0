//! A monitor, driven as the worker thread drives it, and all that came out of it.

use std::collections::HashMap;
use std::time::Duration;

use goal_reachability::monitor::drawing::Drawing;
use goal_reachability::monitor::message::{ObstacleArray, PoseStamped};
use goal_reachability::monitor::settings::Settings;
use goal_reachability::monitor::{
    Blockage, CheckRequest, Content, Diagnostics, Effect, Event, GateRequest, GateResult, Interests, Job, Lane, Mirror,
    Moment, Monitor, Names, Question, ReachableMap, Report, RequestId, Stamp,
};
use goal_reachability::nav2::{Parameters, Value};

/// The system's time when a node starts, in seconds.
pub const EPOCH: f64 = 1_700_000_000.0;

/// Values are spelt as on ROS's command line.
pub fn parameters(pairs: &[(&str, &str)]) -> Parameters {
    let value = |text| goal_reachability::files::parameters::parse_value(text).unwrap();
    pairs.iter().map(|&(name, text)| (name.to_owned(), value(text))).collect()
}

pub struct Node {
    monitor: Monitor,
    settings: Settings,
    pub now: Moment,
    simulated: Option<Stamp>,
    wake: Duration,
    requests: u64,
    checked: Vec<Report>,
    results: HashMap<RequestId, GateResult>,
    diagnostics: Option<Diagnostics>,
    pub verdicts: Vec<Report>,
    pub drawing: Option<Drawing>,
    pub passed_on: Vec<PoseStamped>,
    pub reachable_maps: Vec<ReachableMap>,
    pub blockages: Vec<Option<Blockage>>,
    pub listed: ObstacleArray,
    /// Whether jobs wait for `run_job`. If not, each is run as soon as it is handed out.
    pub holds_jobs: bool,
    jobs: [Option<Box<Job>>; 2],
    mirrors: [Mirror; 2],
    /// The services' replies, in the order in which they were given.
    pub replies: Vec<(RequestId, Vec<Report>)>,
    pub fetches: usize,
    pub interests: Interests,
    pub log: Vec<String>,
}

impl Node {
    pub fn new(given: &[(&str, &str)]) -> Self {
        Self::start(&[parameters(given)], &[])
    }

    pub fn start(sections: &[Parameters], remaps: &[(&str, &str)]) -> Self {
        let settings =
            Settings::at_start(&sections.iter().flat_map(Parameters::clone).collect(), sections, |warning| {
                panic!("{warning}")
            })
            .unwrap();
        let remaps = remaps.iter().map(|&(from, to)| (from.into(), to.into())).collect();
        let mut node = Self {
            monitor: Monitor::new(settings.clone(), Names { node: "/goal_reachability".into(), remaps }).unwrap(),
            settings,
            now: Moment { uptime: Duration::ZERO, system: Stamp::from_seconds(EPOCH) },
            simulated: None,
            wake: Duration::ZERO,
            requests: 0,
            checked: Vec::new(),
            results: HashMap::new(),
            diagnostics: None,
            verdicts: Vec::new(),
            drawing: None,
            passed_on: Vec::new(),
            reachable_maps: Vec::new(),
            blockages: Vec::new(),
            listed: ObstacleArray::default(),
            holds_jobs: false,
            jobs: Default::default(),
            mirrors: Default::default(),
            replies: Vec::new(),
            fetches: 0,
            interests: Interests::default(),
            log: Vec::new(),
        };
        node.step();
        node
    }

    /// The system's time, in seconds.
    pub fn time(&self) -> f64 {
        self.now.system.seconds_since(Stamp(0))
    }

    pub fn take_all(&mut self, events: Vec<(Moment, Event)>) {
        events.into_iter().for_each(|(arrived, event)| self.monitor.take(arrived, event));
        self.step();
    }

    /// A microsecond passes, so that no two events come at once.
    pub fn take(&mut self, event: Event) {
        self.pass(Duration::from_micros(1));
        self.take_all(vec![(self.now, event)]);
    }

    pub fn send(&mut self, topic: &str, content: Content) {
        self.take(Event::Message(format!("/{topic}").into(), Ok(content)));
    }

    pub fn tick(&mut self, seconds: f64) {
        self.simulated = Some(Stamp::from_seconds(seconds));
        self.send("clock", Content::Clock(Stamp::from_seconds(seconds)));
    }

    pub fn set(&mut self, changes: &[(&str, &str)]) {
        let changes = parameters(changes);
        let changes: Vec<(&str, Value)> = changes.iter().map(|(name, value)| (name.as_str(), value.clone())).collect();
        self.settings = self.settings.changed(&changes).unwrap();
        self.take(Event::Settings(Box::new(self.settings.clone())));
    }

    /// Steps only when the monitor asked to be woken.
    pub fn wait(&mut self, seconds: f64) {
        let end = self.now.uptime + Duration::from_secs_f64(seconds);
        while self.wake < end {
            self.pass(self.wake.saturating_sub(self.now.uptime) + Duration::from_micros(1));
            self.step();
        }
        self.pass(end.saturating_sub(self.now.uptime));
    }

    pub fn pass(&mut self, time: Duration) {
        self.now.uptime += time;
        self.now.system.0 += time.as_nanos() as i64;
    }

    pub fn watch(&mut self, goal: PoseStamped) {
        self.take(Event::Question(Question::Goal(goal)));
    }

    pub fn shown(&self) -> &Report {
        self.verdicts.last().unwrap()
    }

    pub fn check(&mut self, goal: PoseStamped) -> Report {
        self.check_all(vec![goal], None).remove(0)
    }

    /// With `fixed`, as `~/advise` is asked.
    pub fn check_all(&mut self, goals: Vec<PoseStamped>, fixed: Option<&[&str]>) -> Vec<Report> {
        let fixed = fixed.map(|ids| ids.iter().map(|&id| id.into()).collect());
        self.take(Event::Question(Question::Check(
            RequestId(0),
            CheckRequest { start: None, goals, explain: true, fixed },
        )));
        self.replies.pop().expect("the question still waits").1
    }

    /// Calls `~/check`, and leaves the reply in `replies`.
    pub fn call(&mut self, goals: Vec<PoseStamped>, explain: bool) -> RequestId {
        self.requests += 1;
        let (id, request) = (RequestId(self.requests), CheckRequest { start: None, goals, explain, fixed: None });
        self.take(Event::Question(Question::Check(id, request)));
        id
    }

    pub fn has_job(&self, lane: Lane) -> bool {
        self.jobs[lane as usize].is_some()
    }

    /// Returns the event that tells of its end, if the lane has a job.
    pub fn run_job(&mut self, lane: Lane) -> Option<Event> {
        let (job, mut effects) = (self.jobs[lane as usize].take()?, Vec::new());
        let end = job.run(&mut self.mirrors[lane as usize], &mut |effect| effects.push(effect));
        effects.into_iter().for_each(|effect| self.perform(effect));
        Some(end)
    }

    pub fn end_job(&mut self, lane: Lane) {
        let end = self.run_job(lane).expect("the lane has no job");
        self.take(end);
    }

    /// Runs the jobs that were held, and holds no more.
    pub fn release_jobs(&mut self) {
        self.holds_jobs = false;
        self.step();
    }

    /// More than one goal are waypoints.
    pub fn begin(&mut self, goals: &[PoseStamped], planner_id: &str) -> RequestId {
        self.begin_as_of(self.instant(), goals, planner_id)
    }

    /// The uptime and ROS time.
    pub fn instant(&self) -> (Duration, Stamp) {
        (self.now.uptime, self.simulated.unwrap_or(self.now.system))
    }

    pub fn begin_as_of(&mut self, accepted: (Duration, Stamp), goals: &[PoseStamped], planner_id: &str) -> RequestId {
        self.requests += 1;
        let (id, planner_id) = (RequestId(self.requests), planner_id.into());
        let request =
            GateRequest { start: None, goals: goals.to_vec(), has_waypoints: goals.len() != 1, planner_id, accepted };
        self.take(Event::Question(Question::Gate(id, request)));
        id
    }

    pub fn result(&self, id: RequestId) -> Option<&GateResult> {
        self.results.get(&id)
    }

    pub fn code(&self, id: RequestId) -> Option<u16> {
        self.result(id).map(|result| result.code)
    }

    pub fn ask(&mut self, goals: &[PoseStamped], planner_id: &str) -> GateResult {
        let id = self.begin(goals, planner_id);
        self.results.remove(&id).expect("the request still waits")
    }

    /// The next report.
    pub fn diagnostics(&mut self) -> Diagnostics {
        self.diagnostics = None;
        self.wait(1.01);
        self.diagnostics.take().unwrap()
    }

    pub fn logged(&self, text: &str) -> usize {
        self.log.iter().filter(|line| line.contains(text)).count()
    }

    fn step(&mut self) {
        let mut effects = Vec::new();
        self.wake = self.monitor.step(self.now, &mut |effect| effects.push(effect));
        effects.into_iter().for_each(|effect| self.perform(effect));
        if !self.holds_jobs
            && let Some(end) = Lane::ALL.into_iter().find_map(|lane| self.run_job(lane))
        {
            self.take_all(vec![(self.now, end)]);
        }
    }

    fn perform(&mut self, effect: Effect) {
        match effect {
            Effect::Verdict(report) => self.verdicts.push(*report),
            Effect::Drawing(drawing) => self.drawing = Some(drawing),
            Effect::ReachableGoal(goal) => self.passed_on.push(goal),
            Effect::ReachableMap(map) => self.reachable_maps.push(*map),
            Effect::Checked { report, .. } => self.checked.push(*report),
            Effect::CheckDone(id) => self.replies.push((id, std::mem::take(&mut self.checked))),
            Effect::Approached(id, all) => self.replies.push((id, all.into_iter().map(|it| it.report).collect())),
            Effect::ApproachDrawing(_) => {}
            Effect::GateResult(id, result) => assert!(self.results.insert(id, result).is_none()),
            Effect::Blockage(blockage) => self.blockages.push(blockage.map(|it| *it)),
            Effect::Obstacles(list) => self.listed = list,
            Effect::Job(job) => assert!(self.jobs[job.lane as usize].replace(job).is_none(), "a lane has two jobs"),
            Effect::FetchCostmap => self.fetches += 1,
            Effect::ListenTo(interests) => self.interests = interests,
            Effect::Diagnostics(report) => self.diagnostics = Some(report),
            Effect::Log(_, line) => self.log.push(line),
        }
    }
}
