//! Decides what each planner of a tree gets, and writes it in.

use std::collections::BTreeMap;
use std::path::Path;

use super::edits::{Edits, Layer};
use super::error::{TreeError, excerpt};
use super::format::Format;
use super::include::{self, Files};
use super::nodes;
use super::outline::{Node, Outline};
use super::place::{self, Scope};
use super::xml::{self, Element};

/// A tree with the gate in it.
#[derive(Debug)]
pub struct GatedTree {
    /// The whole file.
    pub xml: String,
    /// The version that the gate's nodes are written for.
    pub format: Format,
    /// Whether the file left the version open.
    pub format_is_assumed: bool,
    /// Whether the file had a gate already, and so is unchanged.
    pub had_the_gate: bool,
    /// What the user should know: where the gate does less than usual, and why.
    pub notes: Vec<String>,
}

/// Puts the gate before each planner of the tree in `text`, which is the file at `path`.
///
/// `assumed` is the version to write for if the file does not show its own.
pub fn add_gate(path: &Path, text: &str, assumed: Format, files: &dyn Files) -> Result<GatedTree, TreeError> {
    let text = &declared_utf8(text);
    let whole = include::resolve(path, text, files)?;
    let root = xml::parse(&whole)?;
    let outline = Outline::new(&root)?;
    let shown = Format::shown_by(&root);
    let mut gated = GatedTree {
        xml: text.to_owned(),
        format: shown.unwrap_or(assumed),
        format_is_assumed: shown.is_none(),
        had_the_gate: outline.top().branch().any(|node| asks_the_gate(node.element())),
        notes: Vec::new(),
    };
    if !gated.had_the_gate {
        gated.write(&whole, &root, &outline)?;
    } else if !root.holds(&|element| element.get("planner_id") == Some("why")) {
        let advice = "it has the gate in an older form, which may give a goal up without Nav2's recoveries; give a tree without it instead";
        gated.notes.push(advice.to_owned());
    }
    Ok(gated)
}

impl GatedTree {
    fn write(&mut self, text: &str, root: &Element, outline: &Outline) -> Result<(), TreeError> {
        // A planner in a subtree runs once for each call.
        let mut planners: BTreeMap<usize, Vec<Node>> = BTreeMap::new();
        for node in outline.top().branch().filter(|&node| place::plans(node)) {
            planners.entry(node.element().span.start).or_default().push(node);
        }

        let mut edits = Edits::new(text);
        let main_id = outline.main.get("ID").unwrap_or("MainTree");
        let mut ids = free_ids(root, main_id);
        let mut subtrees = Vec::new();
        for uses in planners.values() {
            let planner = uses[0].element();
            let goal = planner.get("goal").or(planner.get("goals")).map(|goal| format!(" for {}", excerpt(goal)));
            let name = format!("{}{}", planner.kind(), goal.unwrap_or_default());
            if let Some(objection) = place::objection(uses[0]) {
                self.notes.push(format!("{name} is left alone, as {objection}"));
                continue;
            }
            let id = ids.next().unwrap_or_default();
            match uses.iter().map(|&node| place::scope_of(node)).collect::<Result<Vec<_>, _>>() {
                Ok(scopes) => {
                    scopes.iter().for_each(|scope| self.wrap_scope(scope, &mut edits));
                    edits.wrap(planner, Layer::Planner, &nodes::around_waiting_planner(self.format, &id));
                    subtrees.push(nodes::waiting_subtree(self.format, &id, planner, global_clear(scopes[0].top)));
                }
                Err(reason) => {
                    edits.wrap(planner, Layer::Planner, &nodes::around_failing_planner(self.format, &id));
                    subtrees.push(nodes::failing_subtree(self.format, &id, planner));
                    self.notes.push(format!(
                        "the robot will not wait at {name}, as {reason}. The gate only fails it early where the \
                         static map rules the goal out, and the tree goes on from there as before"
                    ));
                }
            }
        }
        let unseen = outline.top().branch().filter(|node| node.kind().starts_with("SubTree") && !node.is_call());
        self.notes.extend(unseen.map(|call| {
            let id = excerpt(call.element().get("ID").unwrap_or_default());
            format!("the subtree {id:?} is not in this file, so a planner in it gets no gate")
        }));
        self.notes.dedup();
        if subtrees.is_empty() {
            let none =
                planners.is_empty().then(|| "the tree runs no ComputePathToPose or ComputePathThroughPoses".into());
            let reasons: Vec<String> = none.into_iter().chain(self.notes.drain(..).take(3)).collect();
            return Err(TreeError::NoPlace(reasons.join("; ")));
        }

        // With a second tree in the file, the main one needs naming.
        if outline.main.get("ID").is_none() {
            edits.add_attribute(outline.main, xml::attribute("ID", main_id));
        }
        if root.get("main_tree_to_execute").is_none() {
            edits.add_attribute(root, xml::attribute("main_tree_to_execute", main_id));
        }
        edits.add_after(root.children_named("BehaviorTree").last().unwrap_or(outline.main), &subtrees);
        self.xml = edits.apply();
        // The wrappers may have taken a tree past the limits of depth and size.
        Outline::new(&xml::parse(&self.xml)?).map(drop)
    }

    fn wrap_scope(&self, scope: &Scope, edits: &mut Edits) {
        edits.wrap(scope.top.element(), Layer::Scope, &nodes::around_scope(self.format));
        for drive in &scope.drives {
            edits.wrap(drive.element(), Layer::Drive, &nodes::around_drive());
        }
        for call in scope.calls.iter().map(|call| call.element()) {
            for remapping in nodes::SHARED_KEYS.iter().filter_map(|key| self.format.remapping(call, key)) {
                edits.add_attribute(call, remapping);
            }
        }
    }
}

/// The text has been decoded, and is written as UTF-8 whatever it was.
fn declared_utf8(text: &str) -> String {
    let declaration = text.trim_start().strip_prefix("<?xml").and_then(|rest| rest.split_once("?>"));
    let encoding = declaration.and_then(|(fields, _)| fields.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    encoding
        .filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case("utf-8"))
        .map_or(text.into(), |name| text.replacen(name, "UTF-8", 1))
}

fn asks_the_gate(element: &Element) -> bool {
    element.get("server_name").is_some_and(|server| server.contains(nodes::SERVER_PREFIX))
}

/// Lyrical keeps the trees of all files under one set of IDs, so these start with the main tree's.
fn free_ids(root: &Element, main_id: &str) -> impl Iterator<Item = String> {
    let stem: String = main_id.chars().filter(|letter| letter.is_ascii_alphanumeric()).take(100).collect();
    let ids = (1..).map(move |number| if number == 1 { format!("{stem}Gate") } else { format!("{stem}Gate{number}") });
    ids.filter(|id| !root.holds(&|element| element.get("ID") == Some(id) || element.tag == *id))
}

/// The node with which the user's own recoveries clear the global costmap.
fn global_clear(scope: Node<'_>) -> Option<&Element> {
    let is_global = |name: &str| name.contains("global") && !name.contains('{');
    let mut elements = scope.branch().map(Node::element);
    elements.find(|node| node.kind() == "ClearEntireCostmap" && node.get("service_name").is_some_and(is_global))
}
