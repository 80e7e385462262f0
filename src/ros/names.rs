//! The command line, and the full names of topics, which r2r does not tell.

/// The arguments that are not ROS's, and the topic remappings among those that are.
#[derive(Default)]
pub(super) struct Arguments {
    pub(super) own: Vec<String>,
    remaps: Vec<(String, String)>,
}

impl Arguments {
    pub(super) fn parse(mut words: impl Iterator<Item = String>) -> Self {
        let mut arguments = Self::default();
        let mut are_ros = false;
        while let Some(word) = words.next() {
            match word.as_str() {
                "--ros-args" => are_ros = true,
                "--" => are_ros = false,
                _ if !are_ros => arguments.own.push(word),
                "-r" | "--remap" => {
                    let rule = words.next().unwrap_or_default();
                    arguments.remaps.extend(rule.split_once(":=").map(|(from, to)| (from.into(), to.into())));
                }
                _ => {}
            }
        }
        arguments
    }
}

/// Resolves topic names as rcl does. The results are for messages and graph queries; rcl resolves what is subscribed.
#[derive(Clone)]
pub(super) struct Names {
    /// The node's name with its namespace.
    pub(super) node: String,
    remaps: Vec<(String, String)>,
}

impl Names {
    pub(super) fn new(node: String, arguments: Arguments) -> Self {
        Self { node, remaps: arguments.remaps }
    }

    pub(super) fn resolve(&self, topic: &str) -> String {
        let full = self.expand(topic);
        let matches = |from: &str| {
            let from = from.replacen("rostopic://", "", 1);
            let (node, from) = from.split_once(':').unwrap_or((self.split().1, &from));
            node == self.split().1 && self.expand(from) == full
        };
        self.remaps.iter().find(|(from, _)| matches(from)).map_or_else(|| full.clone(), |(_, to)| self.expand(to))
    }

    fn expand(&self, name: &str) -> String {
        match name.strip_prefix('~') {
            Some(private) => format!("{}{private}", self.node),
            None if name.starts_with('/') => name.to_owned(),
            None => format!("{}/{name}", self.split().0),
        }
    }

    fn split(&self) -> (&str, &str) {
        self.node.rsplit_once('/').unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn topics_follow_the_namespace_and_the_first_remapping_that_applies() {
        let line =
            "--ros-args -r other:map:=/no -r map:=/map -r map:=/late --remap gate:/r1/initialpose:=amcl_pose -- x";
        let arguments = Arguments::parse(line.split(' ').map(String::from));
        assert_eq!(arguments.own, ["x"]);
        let names = Names::new("/r1/gate".into(), arguments);
        let resolved = ["map", "initialpose", "scan", "/clock", "~/check"].map(|topic| names.resolve(topic));
        assert_eq!(resolved, ["/map", "/r1/amcl_pose", "/r1/scan", "/clock", "/r1/gate/check"]);
    }
}
