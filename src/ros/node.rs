//! Starts the node, and ends it.

use std::ffi::OsString;
use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::panic;
use std::process::{Command, ExitCode};
use std::sync::Arc;

use tokio::signal::unix::{SignalKind, signal};
use tokio::task::spawn_blocking;

use super::arguments::Arguments;
use super::inbox::Inbox;
use super::intake::{Intake, Outlet, subscribe_to_inputs};
use super::worker::Worker;
use super::{gate, log, parameters};
use crate::grid::Kernels;
use crate::monitor::settings::Settings;
use crate::monitor::{Monitor, Names, Severity};

const NODE_NAME: &str = "goal_reachability";
const USAGE: &str = "\
Tells whether the robot can reach a goal, and shows the cycle of obstacles if it cannot.

Usage: reachability_node [--ros-args [-p NAME:=VALUE] [--params-file FILE] [-r FROM:=TO] ...]

Example: reachability_node --ros-args -p robot_radius:=0.22 -r __ns:=/robot1

config/reachability.yaml has every parameter, and docs/node.md every topic.";

/// Runs the node until SIGINT or SIGTERM. The status is 2 if it cannot start.
pub fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).collect();
    let arguments = Arguments::parse(words.iter().map(|word| word.to_string_lossy().into_owned()));
    match arguments.own.first().map(String::as_str) {
        Some("-h" | "--help") => print(USAGE),
        Some("-V" | "--version") => print(concat!("reachability_node ", env!("CARGO_PKG_VERSION"))),
        Some(word) => return refuse(&format!("unexpected argument {word:?}; ROS's arguments go after --ros-args")),
        None => {
            let outcome = Arguments::hidden_from_rcl(&words).map_or_else(|| run(arguments), start_again);
            return outcome.unwrap_or_else(|error| refuse(&error));
        }
    }
    ExitCode::SUCCESS
}

/// A closed pipe is no cause for a panic.
fn print(text: &str) {
    let _ = writeln!(io::stdout(), "{text}");
}

fn refuse(error: &str) -> ExitCode {
    let _ = writeln!(io::stderr(), "error: {error}");
    ExitCode::from(2)
}

/// r2r hands rcl the process's own arguments, so only a new program can have others. It keeps the process's id.
fn start_again(words: Vec<OsString>) -> Result<ExitCode, String> {
    let error = std::env::current_exe().map_or_else(|error| error, |program| Command::new(program).args(words).exec());
    Err(format!("cannot start again with other arguments: {error}"))
}

fn run(arguments: Arguments) -> Result<ExitCode, String> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(|it| it.to_string())?;
    let outcome = runtime.block_on(serve(arguments));
    // A thread may be deep in a question that nobody waits for any more.
    runtime.shutdown_background();
    outcome
}

async fn serve(arguments: Arguments) -> Result<ExitCode, String> {
    let listen = |kind| signal(kind).map_err(|error| format!("cannot listen for signals: {error}"));
    let (mut interrupt, mut terminate) = (listen(SignalKind::interrupt())?, listen(SignalKind::terminate())?);

    Kernels::chosen()?;
    let context = create_context()?;
    let mut node = create_node(&context)?;
    log::start(&mut node, &arguments)?;
    let full_name = node.fully_qualified_name().map_err(|error| error.to_string())?;
    let names = Names { node: full_name, remaps: arguments.remaps.clone() };
    let inbox = Arc::new(Inbox::new());
    let (settings, is_gate) = arguments.settings(&names, log::warn);
    let (intake, worker) = match settings.and_then(|settings| connect(node, &names, &settings, &inbox)) {
        // Nav2 loads no tree while the gate is away.
        Err(fault) if is_gate => {
            let mut node = create_node(&context)?;
            log::start(&mut node, &arguments)?;
            log::warn(format_args!("letting every goal through, as the parameters cannot be used: {fault}"));
            connect(node, &names, &Settings::faulty(&fault), &inbox)?
        }
        connected => connected?,
    };

    let mut intake = spawn_blocking(move || intake.run());
    let mut workers = worker.spawn();
    // A thread ends early only by a panic. Half a node would keep clients waiting for ever.
    let status = tokio::select! {
        _ = interrupt.recv() => ExitCode::SUCCESS,
        _ = terminate.recv() => ExitCode::SUCCESS,
        _ = workers.join_next() => ExitCode::FAILURE,
        _ = &mut intake => return Ok(ExitCode::FAILURE),
    };
    inbox.close();
    // The intake ends by destroying the node, which tells the others in the graph that it has left.
    Ok(intake.await.map_or(ExitCode::FAILURE, |()| status))
}

fn connect(
    node: r2r::Node,
    names: &Names,
    settings: &Settings,
    inbox: &Arc<Inbox>,
) -> Result<(Intake, Worker), String> {
    let monitor = Monitor::new(settings.clone(), names.clone())?;
    let mut intake = Intake::new(node, names.clone(), Outlet::new(Arc::clone(inbox), settings.use_sim_time));
    let worker = Worker::new(monitor, &mut intake, Arc::clone(inbox), &settings.obstacles_file)?;
    subscribe_to_inputs(&mut intake, settings)?;
    parameters::serve(&mut intake, settings)?;
    gate::serve(&mut intake)?;
    log::write(Severity::Info, format_args!("started with {}", settings.summary()));
    Ok((intake, worker))
}

fn create_node(context: &r2r::Context) -> Result<r2r::Node, String> {
    r2r::Node::create(context.clone(), NODE_NAME, "").map_err(|error| format!("cannot create the node: {error}"))
}

fn create_context() -> Result<r2r::Context, String> {
    // r2r reports bad arguments by a panic.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let context = panic::catch_unwind(r2r::Context::create);
    panic::set_hook(hook);
    let context = context.map_err(|payload| {
        let text = payload.downcast_ref::<String>().map_or("its arguments are not valid text", String::as_str);
        format!("cannot start ROS: {}", text.split(", at /").next().unwrap_or(text))
    })?;
    context.map_err(|error| format!("cannot start ROS: {error}"))
}
