//! Whatever goes wrong while a file is written, the earlier file stays whole.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};

use crate::scratch::{L_BLOCK, L_VOLUME, PROGRAM, Scratch, texts};

const EARLIER: &str = "the earlier file";
/// Its output is longer than the one block that `ulimit -f 1` allows.
const SAVE: &str = "convert part.off -o out.step";

fn with_earlier_file() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("out.step", EARLIER);
    scratch
}

#[test]
fn a_full_disk_leaves_the_earlier_file_and_no_draft() {
    let scratch = with_earlier_file();
    let output = scratch.shell(&format!("trap '' XFSZ; ulimit -f 1; exec threeview {SAVE}")).output().unwrap();
    assert!(texts(&output, 2).1.contains("out.step: cannot write: the disk is full"));
    assert_eq!((scratch.read("out.step").as_str(), scratch.names().len()), (EARLIER, 2));
}

#[cfg(target_os = "linux")]
#[test]
fn a_device_that_is_full_is_named_so() {
    Scratch::new().assert_refuses("convert part.off -o /dev/full", "the disk is full");
}

#[test]
fn a_kill_in_the_middle_of_a_save_leaves_the_earlier_file() {
    let scratch = with_earlier_file();
    // The system kills a process at the moment when it writes past its limit.
    let status = scratch.shell(&format!("ulimit -c 0; ulimit -f 1; exec threeview {SAVE}")).status().unwrap();
    assert!(status.signal().is_some());
    assert_eq!(scratch.read("out.step"), EARLIER);
    scratch.run(SAVE);
    scratch.assert_volume("out.step", L_VOLUME);
}

#[test]
fn a_read_only_folder_is_named_as_the_cause() {
    const NOBODY: u32 = 65534;
    let scratch = with_earlier_file();
    let mut command = scratch.command(SAVE);
    // No folder is read-only to root, so another user runs the program, from a place that this user can reach.
    if fs::metadata(scratch.path("")).unwrap().uid() == 0 {
        assert!(scratch.shell(r#"ln "$0" program || cp "$0" program"#).arg(PROGRAM).output().unwrap().status.success());
        command = Command::new(scratch.path("program"));
        command.args(SAVE.split(' ')).current_dir(scratch.path("")).uid(NOBODY);
    }
    fs::set_permissions(scratch.path(""), Permissions::from_mode(0o555)).unwrap();
    let output = command.output().unwrap();
    fs::set_permissions(scratch.path(""), Permissions::from_mode(0o755)).unwrap();
    assert!(texts(&output, 2).1.contains("read-only"));
    assert_eq!(scratch.read("out.step"), EARLIER);
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let scratch = with_earlier_file();
    fs::set_permissions(scratch.path("out.step"), Permissions::from_mode(0o444)).unwrap();
    scratch.assert_refuses(SAVE, "read-only");
    assert_eq!(scratch.read("out.step"), EARLIER);
}

#[test]
fn one_half_is_not_written_if_the_other_cannot_be() {
    let scratch = with_earlier_file();
    fs::create_dir(scratch.path("folder.off")).unwrap();
    scratch.assert_refuses("slice part.off --normal 0,0,1 --above out.step --below folder.off", "it is a folder");
    assert_eq!(scratch.read("out.step"), EARLIER);
}

#[test]
fn a_save_goes_through_a_link_and_keeps_the_permissions() {
    let scratch = with_earlier_file();
    fs::set_permissions(scratch.path("out.step"), Permissions::from_mode(0o640)).unwrap();
    symlink("out.step", scratch.path("link.step")).unwrap();
    scratch.run("convert part.off -o link.step");
    scratch.assert_volume("out.step", L_VOLUME);
    assert_eq!(fs::metadata(scratch.path("out.step")).unwrap().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_is_an_error_and_no_panic() {
    let scratch = Scratch::new();
    for arguments in ["info -", "project -"] {
        // A socket can be shut for reading even while a process that another test is starting holds a copy of it.
        let (ours, theirs) = std::os::unix::net::UnixStream::pair().unwrap();
        ours.shutdown(std::net::Shutdown::Both).unwrap();
        let part = fs::File::open(scratch.path("part.off")).unwrap();
        let output =
            scratch.command(arguments).stdin(part).stdout(std::os::fd::OwnedFd::from(theirs)).output().unwrap();
        assert!(texts(&output, 2).1.contains("standard output: cannot write: the pipe was closed"));
    }
}

#[test]
fn ctrl_c_ends_the_program_and_leaves_the_earlier_file() {
    let scratch = with_earlier_file();
    let mut child =
        scratch.command("convert - -o out.step").stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // More than a pipe holds: once it is written, the program is reading, and is waiting for the rest.
    let mut input = child.stdin.take().unwrap();
    input.write_all((L_BLOCK.to_owned() + &"\n".repeat(1 << 21)).as_bytes()).unwrap();
    assert!(scratch.shell(&format!("kill -INT {}", child.id())).status().unwrap().success());
    assert_eq!(texts(&child.wait_with_output().unwrap(), 130).1, "interrupted\n");
    assert_eq!(scratch.read("out.step"), EARLIER);
}
