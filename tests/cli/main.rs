//! The `reachability` executable, as a user runs it.
#![cfg(unix)]

mod answers;
mod approach;
mod goals;
#[allow(dead_code)] // Other tests use the rest.
#[path = "../judge/mod.rs"]
mod judge;
mod limits;
mod nav2_settings;
mod nav2_setup;
mod nav2_tree;
mod output;
mod pictures;
mod sentences;
mod site;
mod survey;
mod travel;
mod usage;
mod warnings;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

const EXECUTABLE: &str = env!("CARGO_BIN_EXE_reachability");

/// The office's shut room, for a robot that is too wide for its doorway.
const SHUT_IN: &str = "check office.yaml --start 1.5,1 --goal 14,6.5 --robot-radius 0.22";

/// A folder to run in, with a copy of the examples.
struct Desk(tempfile::TempDir);

#[derive(Debug)]
struct Run {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")).unwrap().flatten() {
            fs::copy(entry.path(), desk.0.path().join(entry.file_name())).unwrap();
        }
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read_png(&self, name: &str) -> image::RgbImage {
        let file = fs::read(self.path(name)).unwrap();
        let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        let rgb = bytes.chunks(frame.color_type.samples()).flat_map(|pixel| &pixel[..3]).copied().collect();
        image::RgbImage::from_raw(frame.width, frame.height, rgb).unwrap()
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Writes `map.yaml`, with cells of 1 m, and its image.
    fn write_map(&self, mode: &str, image: impl AsRef<[u8]>) {
        let keys = "resolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196";
        self.write("map.yaml", format!("image: map.pgm\nmode: {mode}\n{keys}\n"));
        self.write("map.pgm", image);
    }

    /// `before` is a line of shell, such as a `ulimit`. The shell also splits `arguments`.
    fn command(&self, before: &str, arguments: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("{before}\nexec \"$0\" {arguments}"), EXECUTABLE]).current_dir(self.0.path());
        command
    }

    fn run_after(&self, before: &str, arguments: &str) -> Run {
        let output = self.command(before, arguments).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code(), stdout, stderr }
    }

    fn run(&self, arguments: &str) -> Run {
        self.run_after("", arguments)
    }
}

impl Run {
    /// The JSON lines of a run that ended with this code and no warning.
    #[track_caller]
    fn json(&self, code: i32) -> Vec<Value> {
        assert_eq!((self.code, self.stderr.as_str()), (Some(code), ""), "{self:?}");
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    fn assert_says(&self, code: i32, words: &str) {
        assert!(self.code == Some(code) && self.stdout.contains(words), "{self:?}");
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert!(self.code == Some(2) && self.stdout.is_empty() && self.stderr.contains(cause), "{self:?}");
    }
}
