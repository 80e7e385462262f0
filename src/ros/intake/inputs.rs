//! The topics that the node listens to.

use std::sync::Arc;

use nalgebra::Point3;
use r2r::geometry_msgs::msg::{PointStamped, Pose, PoseStamped, PoseWithCovarianceStamped};
use r2r::goal_reachability::msg::ObstacleArray;
use r2r::rosgraph_msgs::msg::Clock;
use r2r::sensor_msgs::msg::{LaserScan, PointCloud2};
use r2r::std_msgs::msg::Header;
use r2r::tf2_msgs::msg::TFMessage;
use r2r::{QosProfile, WrappedTypesupport};

use super::{Intake, Outlet, reliable, subscribe};
use crate::ros::clock::Stamp;
use crate::ros::convert;
use crate::ros::inbox::{Content, Question, Sweep, Topic};
use crate::ros::limits::QUEUE_DEPTH;
use crate::ros::parameters::{Settings, StartSource};
use crate::sensors::SensorError;

/// DDS can take 3 s to mend a gap in the stream, and then delivers all that came after it at once.
const TF_DEPTH: usize = 1_000;

impl Intake {
    pub(in crate::ros) fn subscribe_to_inputs(&mut self, settings: &Settings) -> Result<(), String> {
        // First, so that what one spin takes is timed by that spin's clock.
        if settings.use_sim_time {
            self.listen("/clock", QosProfile::sensor_data(), |message: Clock, topic, outlet| {
                let now = Stamp::from(&message.clock);
                outlet.simulated = Some(now);
                outlet.deliver(topic, Ok(Content::Clock(now)));
            })?;
        }
        self.subscribe_to_transforms("tf", reliable(TF_DEPTH), false)?;
        self.subscribe_to_transforms("tf_static", reliable(TF_DEPTH).transient_local(), true)?;
        if settings.has_grid() {
            self.subscribe_to_map(&settings.map_topic, &settings.patch_topic())?;
        }
        if settings.start_source == StartSource::Topic {
            self.subscribe_latched_or_not("initialpose", "geometry_msgs/msg/PoseWithCovarianceStamped", 10, start)?;
        }
        self.subscribe_latched_or_not("obstacles", "goal_reachability/msg/ObstacleArray", QUEUE_DEPTH, obstacles)?;
        for name in &settings.scan_topics {
            self.subscribe_to_sensor(name, false, |scan: LaserScan| Ok((convert::scan(&scan)?, scan.header)))?;
        }
        for name in &settings.cloud_topics {
            self.subscribe_to_sensor(name, true, |cloud: PointCloud2| Ok((convert::cloud(&cloud)?, cloud.header)))?;
        }
        self.listen("goal_pose", reliable(QUEUE_DEPTH), |goal, _, outlet| outlet.ask(Question::Goal(goal)))?;
        self.listen("clicked_point", reliable(QUEUE_DEPTH), |PointStamped { header, point }, _, outlet| {
            outlet.ask(Question::Goal(PoseStamped { header, pose: Pose { position: point, ..Pose::default() } }));
        })
    }

    fn subscribe_to_transforms(&mut self, name: &str, qos: QosProfile, is_static: bool) -> Result<(), String> {
        self.listen(name, qos, move |message: TFMessage, topic, outlet| {
            let transforms = message.transforms.into_iter().map(|entry| convert::transform(entry, is_static));
            outlet.deliver(topic, Ok(Content::Transforms(transforms.collect())));
        })
    }

    /// Best-effort, which matches reliable publishers too.
    fn subscribe_to_sensor<T: WrappedTypesupport + Send + 'static>(
        &mut self,
        name: &str,
        is_cloud: bool,
        decode: impl Fn(T) -> Result<(Vec<Point3<f64>>, Header), SensorError> + Send + 'static,
    ) -> Result<(), String> {
        let sensor: Arc<str> = name.into();
        self.listen(name, QosProfile::sensor_data(), move |message, topic, outlet| {
            let sweep =
                decode(message).map(|(points, header)| Sweep { sensor: sensor.clone(), header, points, is_cloud });
            outlet.deliver(topic, sweep.map(Content::Sweep).map_err(|error| error.to_string()));
        })
    }

    fn listen<T: WrappedTypesupport + Send + 'static>(
        &mut self,
        name: &str,
        qos: QosProfile,
        mut handle: impl FnMut(T, &Topic, &mut Outlet) + Send + 'static,
    ) -> Result<(), String> {
        let (topic, depth) = (self.names.resolve(name).into(), qos.depth);
        let messages = subscribe(&mut self.node, name, qos)?;
        self.add_stream(messages, depth, move |message, outlet| handle(message, &topic, outlet));
        Ok(())
    }
}

fn start(PoseWithCovarianceStamped { header, pose }: PoseWithCovarianceStamped) -> Result<Content, String> {
    convert::point(&pose.pose.position)?;
    Ok(Content::Start(PoseStamped { header, pose: pose.pose }))
}

fn obstacles(message: ObstacleArray) -> Result<Content, String> {
    convert::check_size(&message).map(|()| Content::Obstacles(message))
}
