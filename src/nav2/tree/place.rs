//! Follows a planner's failure up the tree, to see what the gate may do in that planner's place.

use super::error::excerpt;
use super::outline::Node;
use super::stock;

/// The part of a tree whose only answer to a failed plan is to try again after routine recoveries. The robot may wait
/// before them, and when the goal is hopeless this part fails as a whole.
pub(super) struct Scope<'a> {
    pub top: Node<'a>,
    /// What would go on moving the robot while the planner's branch waits.
    pub drives: Vec<Node<'a>>,
    /// The calls of subtrees between the top and the planner.
    pub calls: Vec<Node<'a>>,
}

/// Why this planner is not one that the gate can speak for.
pub(super) fn objection(planner: Node) -> Option<String> {
    let element = planner.element();
    if let Some(server) = element.get("server_name").filter(|&server| Some(server) != stock::planner_action(element)) {
        return Some(format!("it calls {}, which may plan on another costmap", excerpt(server)));
    }
    if element.get("goal").or(element.get("goals")).is_none() {
        return Some("it names no goal".to_owned());
    }
    // The gate's subtree would not see it, and would ask about an empty pose.
    if let Some((_, entry)) = stock::trip(element).find(|(_, value)| value.trim_start().starts_with("{_")) {
        return Some(format!("{} is private to its tree", excerpt(entry)));
    }
    stock::script_on(element).map(|script| format!("it has a script, {script}"))
}

/// Fails with the reason if the tree may do something about a blocked way that the gate must not cut short.
pub(super) fn scope_of(planner: Node) -> Result<Scope, String> {
    let mut scope = Scope { top: planner, drives: Vec::new(), calls: Vec::new() };
    let mut retries_the_drive = false;
    while let Some(parent) = scope.top.parent() {
        match check_parent(parent, scope.top, planner) {
            Ok(()) => {}
            // The tree has run its recoveries by then, and hears of the failure as it did before.
            Err(_) if retries_the_drive => break,
            Err(reason) => return Err(reason),
        }
        if parent.kind() == "PipelineSequence" {
            let later: Vec<_> = scope.top.later_siblings().collect();
            if let Some((&last, middle)) = later.split_last() {
                scope.drives.extend(middle.iter().copied().filter(|&node| follows_a_path(node)).chain([last]));
            }
        }
        scope.calls.extend(parent.is_call().then_some(parent));
        retries_the_drive |= parent.kind() == "RecoveryNode" && follows_a_path(scope.top);
        scope.top = parent;
    }
    Ok(scope)
}

/// Whether the failure of `child` leads, at `parent`, to nothing but routine recoveries and plain repeats.
fn check_parent(parent: Node, child: Node, planner: Node) -> Result<(), String> {
    let kind = parent.kind();
    let name = excerpt(kind);
    if let Some(script) = stock::script_on(parent.element()) {
        return Err(format!("the {name} above it has a script, {script}"));
    }
    // The drive is held for one planner at a time.
    let others = parent.children().filter(|other| !other.is(child));
    if kind == "PipelineSequence" && others.flat_map(Node::branch).any(|node| plans(node) && !same_trip(node, planner))
    {
        return Err("the tree plans for another goal at the same time".to_owned());
    }

    if parent.is_call() || stock::passes_failure_on(kind) {
        return Ok(());
    }
    let recoveries: Vec<_> = child.later_siblings().collect();
    let tries = match kind {
        _ if stock::is_fallback(kind) && recoveries.is_empty() => return Ok(()),
        // The drive would go on along its old path, and after a wait it has none.
        _ if stock::is_fallback(kind)
            && !follows_a_path(child)
            && !recoveries.iter().all(|it| it.branch().any(plans)) =>
        {
            return Err("if it fails, the tree goes on without a plan".to_owned());
        }
        _ if stock::is_fallback(kind) => None,
        _ if stock::is_retry(kind) => Some("num_attempts"),
        "RecoveryNode" if recoveries.is_empty() => return Err("it is part of a recovery".to_owned()),
        "RecoveryNode" => Some("number_of_retries"),
        _ => return Err(format!("its failure goes to {name}")),
    };
    recoveries.into_iter().try_for_each(|recovery| check_routine(recovery, planner))?;
    let Some(port) = tries else { return Ok(()) };
    // A negative count means no end.
    if parent.element().get(port).is_some_and(|count| !count.trim().parse().is_ok_and(|count: f64| count >= 0.0)) {
        return Err(format!("the file does not say for how long its {name} tries again"));
    }
    check_repeat(child, planner)
}

/// A new try runs all that leads to the planner again, and any of it may bring another goal or open a door.
fn check_repeat(tried: Node, planner: Node) -> Result<(), String> {
    let way_up = std::iter::successors(Some(planner), |node| node.parent().filter(|_| !node.is(tried)));
    let leads_to_it = way_up.flat_map(|node| {
        let siblings = node.parent().filter(|_| !node.is(tried)).into_iter().flat_map(Node::children);
        siblings.take_while(move |other| !other.is(node)).flat_map(Node::branch).chain([node])
    });
    let is_plain = |node: &Node| {
        let only_steers =
            stock::only_looks(node.kind()) || stock::passes_failure_on(node.kind()) || stock::is_retry(node.kind());
        (is_routine(*node, planner) || only_steers)
            && node.kind() != "GoalUpdater"
            && stock::script_on(node.element()).is_none()
    };
    match leads_to_it.into_iter().find(|node| !is_plain(node)) {
        None => Ok(()),
        Some(node) => Err(format!("each new try runs {}, which may change the goal or the way", name_of(node))),
    }
}

fn check_routine(recovery: Node, planner: Node) -> Result<(), String> {
    match recovery.branch().find(|&node| !is_routine(node, planner) || stock::script_on(node.element()).is_some()) {
        None => Ok(()),
        Some(node) if plans(node) => Err("if it fails, the tree plans another way".to_owned()),
        Some(node) => Err(format!("if it fails, the tree runs {}, which may open the way", name_of(node))),
    }
}

fn is_routine(node: Node, planner: Node) -> bool {
    node.is_call() || stock::is_routine(node.kind()) || same_trip(node, planner)
}

fn name_of(node: Node) -> String {
    excerpt(node.element().get("ID").unwrap_or(node.kind()))
}

pub(super) fn plans(node: Node) -> bool {
    stock::planner_action(node.element()).is_some()
}

fn same_trip(node: Node, planner: Node) -> bool {
    plans(node) && objection(node).is_none() && stock::trip(node.element()).eq(stock::trip(planner.element()))
}

fn follows_a_path(node: Node) -> bool {
    node.branch().any(|node| node.kind() == "FollowPath")
}
