//! Pipes that close, disks that fill, and names that try to be more than text.

use crate::{Desk, SHUT_IN};

#[test]
fn a_closed_pipe_is_no_panic_and_the_exit_code_still_tells() {
    let desk = Desk::new();
    for (arguments, code) in [
        (SHUT_IN, 1),
        (&format!("{SHUT_IN} --json --picture /dev/stdout"), 1),
        ("scene slalom.yaml", 0),
        ("subdivide yard.yaml", 1),
        ("completions bash", 0),
        ("--help", 0),
        ("scene absent.yaml", 2),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = desk.command("", arguments).stdout(writer.try_clone().unwrap()).stderr(writer).status();
        assert_eq!(status.unwrap().code(), Some(code), "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    Desk::new().run(&format!("{SHUT_IN} >/dev/full")).assert_refused("cannot write to standard output");
}

#[test]
fn a_failed_write_leaves_the_old_picture_and_no_other_file() {
    let desk = Desk::new();
    for (arguments, name) in [(SHUT_IN, "old.png"), ("scene yard.yaml", "old.svg"), ("subdivide yard.yaml", "old.svg")]
    {
        desk.write(name, "old");
        let count = || desk.path("").read_dir().unwrap().count();
        let before = count();
        let run = desk.run_after("trap '' XFSZ; ulimit -f 1", &format!("{arguments} --picture {name}"));
        run.assert_refused("cannot write it");
        assert_eq!((desk.read(name).as_str(), count()), ("old", before));
    }
}

#[test]
fn a_picture_is_not_written_over_an_input_or_under_a_wrong_name() {
    let desk = Desk::new();
    std::os::unix::fs::symlink("office.png", desk.path("link.png")).unwrap();
    for (name, cause) in [
        ("office.png", "overwrite an input"),
        ("link.png", "overwrite an input"),
        ("why.svg", "name it .png"),
        ("absent/why.png", "folder does not exist"),
        (".", "it is a folder"),
    ] {
        desk.run(&format!("{SHUT_IN} --picture {name}")).assert_refused(cause);
    }
}

#[test]
fn names_and_keys_cannot_steer_a_terminal_or_forge_a_line() {
    let desk = Desk::new();
    let name = "a\x1B[2J\nerror: \u{202E}<b>&.yaml";
    desk.write(name, "\"\\e]0;title\\a\\nwarning: forged\": 1");
    for arguments in [format!("scene '{name}'"), format!("check '{name}' --start 0,0 --goal 0,0")] {
        let run = desk.run(&arguments);
        run.assert_refused("<b>&.yaml");
        assert!(!run.stderr.trim_end().contains(|letter: char| letter.is_control() || letter == '\u{202E}'), "{run:?}");
    }
}

#[test]
fn a_files_name_gets_into_neither_svg_nor_json() {
    let desk = Desk::new();
    let name = "\"><script>&.yaml";
    desk.write(name, desk.read("yard.yaml"));
    for command in ["scene", "subdivide"] {
        let odd = desk.run(&format!("{command} '{name}' --json --picture odd.svg")).json(1);
        assert_eq!(odd, desk.run(&format!("{command} yard.yaml --json --picture plain.svg")).json(1));
        assert_eq!(desk.read("odd.svg"), desk.read("plain.svg"));
    }
}
