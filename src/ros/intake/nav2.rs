//! Reads the parameters of Nav2's planner server and global costmap, and again whenever they change.

use std::time::{Duration, Instant};

use futures::stream::BoxStream;
use r2r::rcl_interfaces::msg::ParameterEvent;
use r2r::rcl_interfaces::srv::{GetParameters, ListParameters};
use r2r::{Node, QosProfile};

use super::outlet::Outlet;
use super::remote::Remote;
use super::spin::{Intake, Source, next, reliable, subscribe};
use crate::monitor::{Event, Nav2Answer, Nav2Event, Nav2Node, Topic};
use crate::nav2::Parameters;
use crate::ros::incoming;

const EVENTS_DEPTH: usize = 1_000;
/// An announcement is lost if it is made before discovery is complete.
const REREAD_PERIOD: Duration = Duration::from_secs(10);

enum Reading {
    Done(Instant),
    List,
    /// The batches of names still to get, the one asked for last.
    Get(Vec<Vec<String>>, Parameters),
}

struct Reader {
    node: Nav2Node,
    full_name: Topic,
    list: Remote<ListParameters::Service>,
    get: Remote<GetParameters::Service>,
    reading: Reading,
    reported: Nav2Answer,
}

struct Nav2Source {
    events: BoxStream<'static, ParameterEvent>,
    readers: Vec<Reader>,
}

pub(super) fn follow(intake: &mut Intake) -> Result<(), String> {
    let mut readers = Vec::new();
    for node in Nav2Node::ALL {
        let list = Remote::new(&mut intake.node, &format!("{}/list_parameters", node.name()))?;
        let get = Remote::new(&mut intake.node, &format!("{}/get_parameters", node.name()))?;
        let full_name = intake.names.resolve(node.name());
        readers.push(Reader { node, full_name, list, get, reading: Reading::List, reported: Nav2Answer::Absent });
    }
    let events = subscribe(&mut intake.node, "/parameter_events", reliable(EVENTS_DEPTH))?;
    intake.add(Nav2Source { events, readers }, EVENTS_DEPTH);
    intake.listen("global_costmap/published_footprint", QosProfile::sensor_data(), |message, topic, outlet| {
        outlet.deliver(topic, incoming::footprint(message));
    })
}

impl Source for Nav2Source {
    fn drain(&mut self, _: &mut Node, outlet: &mut Outlet) -> bool {
        let event = next(&mut self.events);
        for reader in &mut self.readers {
            reader.advance(event.as_ref().is_some_and(|event| *event.node == *reader.full_name), outlet);
        }
        event.is_some()
    }

    fn survey(&mut self, _: &mut Node, _: &mut Outlet) {
        for reader in &mut self.readers {
            reader.list.survey();
            reader.get.survey();
        }
    }
}

impl Reader {
    fn advance(&mut self, has_changed: bool, outlet: &mut Outlet) {
        let (listed, got) = (self.list.response(), self.get.response());
        let is_there = self.list.is_there || has_changed;
        if has_changed || is_there == (self.reported == Nav2Answer::Absent) {
            // What is on its way is of before.
            self.list.abandon();
            self.get.abandon();
            self.reading = Reading::List;
            // A burst of announcements is over before the next request.
            return self.report(if is_there { Nav2Answer::Awaited } else { Nav2Answer::Absent }, outlet);
        }
        match (&mut self.reading, listed, got) {
            (Reading::Done(when), ..) if when.elapsed() > REREAD_PERIOD => self.reading = Reading::List,
            (Reading::List, Some(listed), _) => {
                self.reading = Reading::Get(vec![listed.result.names], Parameters::new())
            }
            (Reading::Get(batches, parameters), _, Some(got)) => match batches.pop().unwrap_or_default() {
                names if names.len() == got.values.len() => {
                    parameters.extend(names.into_iter().zip(got.values.iter().map(incoming::value)))
                }
                // One name that has no value empties rclcpp's whole reply.
                names if names.len() > 1 => batches.extend(names.chunks(names.len().div_ceil(2)).map(<[_]>::to_vec)),
                _ => {}
            },
            _ => {}
        }
        match &mut self.reading {
            Reading::List if self.list.is_ready() => self.list.request(&ListParameters::Request::default()),
            Reading::Get(batches, parameters) => match batches.last() {
                Some(names) if self.get.is_ready() => {
                    self.get.request(&GetParameters::Request { names: names.clone() })
                }
                Some(_) => {}
                None => {
                    let answer = Nav2Answer::Parameters(std::mem::take(parameters));
                    self.reading = Reading::Done(Instant::now());
                    self.report(answer, outlet);
                }
            },
            _ => {}
        }
    }

    fn report(&mut self, answer: Nav2Answer, outlet: &mut Outlet) {
        if answer != self.reported {
            outlet.send(Event::Nav2(Nav2Event::Answer(self.node, answer.clone())));
            self.reported = answer;
        }
    }
}
