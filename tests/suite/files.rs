//! The real binary with files on disk: nothing is lost, and nothing surprises a user of gzip or zstd.
#![cfg(all(unix, feature = "cli"))]

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::time::{Duration, SystemTime};

use crate::common::*;

#[test]
fn a_file_goes_there_and_back_and_its_source_stays() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run("c -v doc.xml").stderr.contains("ratio"));
    assert_eq!(sandbox.run("t doc.xml.xsyl").ok(), b"");
    fs::rename(sandbox.path("doc.xml"), sandbox.path("old.xml")).unwrap();
    sandbox.run("d doc.xml.xsyl").ok();
    assert_eq!(sandbox.read("doc.xml"), sample("play.xml"));
    assert_eq!(sandbox.names(), ["doc.xml", "doc.xml.xsyl", "old.xml"]);
}

#[test]
fn nothing_is_overwritten_without_force() {
    let sandbox = Sandbox::new();
    sandbox.write("doc.xml.xsyl", "precious");
    sandbox.run("c doc.xml").fails(1, "doc.xml.xsyl: already exists");
    assert_eq!(sandbox.read("doc.xml.xsyl"), b"precious");
    sandbox.run("c -f doc.xml").ok();
    sandbox.run("t doc.xml.xsyl").ok();
}

#[test]
fn output_that_is_the_input_is_refused_also_through_a_link() {
    let sandbox = Sandbox::new();
    symlink("doc.xml", sandbox.path("soft")).unwrap();
    fs::hard_link(sandbox.path("doc.xml"), sandbox.path("hard")).unwrap();
    for script in [
        "-o doc.xml doc.xml",
        "-o soft doc.xml",
        "-o hard doc.xml",
        "-o doc.xml soft",
        "-o doc.xml <doc.xml",
        "-c doc.xml >>doc.xml",
    ] {
        sandbox.shell(&format!("xmlsyl c -f {script}")).fails(1, "the output is the input");
    }
    assert_eq!(sandbox.read("doc.xml"), sample("play.xml"));
}

#[test]
fn a_failure_leaves_no_partial_file_and_spares_the_old_target() {
    let sandbox = Sandbox::new();
    let packed = sandbox.run("c -c --block-size 1k doc.xml").ok();
    sandbox.write("doc.xml.xsyl", &packed[..packed.len() - 40]);
    sandbox.run("d -f --rm doc.xml.xsyl").fails(1, "doc.xml.xsyl: the file is cut short");
    assert_eq!(sandbox.read("doc.xml"), sample("play.xml"));
    assert_eq!(sandbox.names(), ["doc.xml", "doc.xml.xsyl"]);
}

#[test]
fn running_out_of_room_leaves_no_partial_file_and_keeps_the_source() {
    let sandbox = Sandbox::new();
    sandbox.write("doc.xml", Random(1).bytes(100_000));
    sandbox.shell("ulimit -f 8; xmlsyl c --rm doc.xml").fails(1, "cannot write doc.xml.xsyl");
    assert_eq!(sandbox.names(), ["doc.xml"]);
    if cfg!(target_os = "linux") {
        sandbox.shell("xmlsyl c -c doc.xml >/dev/full").fails(1, "No space left");
    }
}

/// Starts the command, and waits for the temporary file.
fn start_and_stall(sandbox: &Sandbox, arguments: &[&str]) -> (std::process::Child, String) {
    let mut command = sandbox.command(arguments);
    // A shell has its background jobs ignore SIGINT, and the command keeps to that.
    // SAFETY: `signal` may be called between `fork` and `exec`.
    #[allow(unsafe_code)]
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        })
    };
    (command.spawn().unwrap(), sandbox.wait_for_temporary_file())
}

#[test]
fn a_signal_leaves_no_partial_file() {
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let sandbox = Sandbox::new();
        let (mut child, _) = start_and_stall(&sandbox, &["c", "-o", "out.xsyl"]);
        let _open = child.stdin.take();
        sandbox.shell(&format!("kill -{name} {}", child.id())).ok();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(sandbox.names(), ["doc.xml"]);
    }
}

#[test]
fn unfinished_output_is_never_more_readable_than_its_source() {
    let sandbox = Sandbox::new();
    sandbox.write("doc.xml", Random(1).bytes(4_000_000));
    fs::set_permissions(sandbox.path("doc.xml"), PermissionsExt::from_mode(0o600)).unwrap();
    let (mut child, name) = start_and_stall(&sandbox, &["c", "--best", "doc.xml"]);
    let mode = sandbox.path(name).metadata().unwrap().permissions().mode();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(mode & 0o777, 0o600);
}

#[test]
fn rm_removes_the_source_only_for_a_whole_output_on_disk() {
    let sandbox = Sandbox::new();
    sandbox.run("c --rm -c doc.xml").ok();
    sandbox.run("c --rm -o /dev/null doc.xml").ok();
    sandbox.run("c --rm --drop-whitespace doc.xml").fails(2, "--rm does not go with --drop-whitespace");
    assert_eq!(sandbox.names(), ["doc.xml"]);
    sandbox.run("c --rm doc.xml").ok();
    sandbox.run("t --rm doc.xml.xsyl").ok();
    sandbox.run("d --rm --blocks 0..1 doc.xml.xsyl").fails(2, "--rm does not go with");
    assert_eq!(sandbox.names(), ["doc.xml.xsyl"]);
    sandbox.run("d --rm doc.xml.xsyl").ok();
    assert_eq!((sandbox.names(), sandbox.read("doc.xml")), (vec!["doc.xml".into()], sample("play.xml")));
}

#[test]
fn permissions_and_modification_time_carry_over_both_ways() {
    let sandbox = Sandbox::new();
    let time = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
    File::open(sandbox.path("doc.xml")).unwrap().set_modified(time).unwrap();
    fs::set_permissions(sandbox.path("doc.xml"), PermissionsExt::from_mode(0o440)).unwrap();
    for (arguments, result) in [("c --rm doc.xml", "doc.xml.xsyl"), ("d doc.xml.xsyl", "doc.xml")] {
        sandbox.run(arguments).ok();
        let metadata = sandbox.path(result).metadata().unwrap();
        assert_eq!((metadata.permissions().mode() & 0o777, metadata.modified().unwrap()), (0o440, time));
    }
}

#[test]
fn fifos_are_used_in_place_and_links_need_force() {
    let sandbox = Sandbox::new();
    let through = sandbox.shell("mkfifo pipe; xmlsyl c -o pipe doc.xml & xmlsyl d -c pipe; wait");
    assert_eq!(through.ok(), sample("play.xml"));
    assert!(sandbox.path("pipe").metadata().unwrap().file_type().is_fifo());
    symlink("doc.xml", sandbox.path("link")).unwrap();
    sandbox.run("c link").fails(1, "is a symbolic link");
    sandbox.run("c -f --rm link").ok();
    assert_eq!(sandbox.names(), ["doc.xml", "link.xsyl", "pipe"]);
}

#[test]
fn pipes_tar_and_concatenation_work() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.shell("(xmlsyl <doc.xml; xmlsyl --fast - <doc.xml) | xmlsyl -d").ok(),
        sample("play.xml").repeat(2)
    );
    if cfg!(target_os = "linux") {
        assert_eq!(
            sandbox.shell("tar -I xmlsyl -cf a.tar.xsyl doc.xml && tar -I 'xmlsyl --best' -xOf a.tar.xsyl").ok(),
            sample("play.xml")
        );
    }
}

#[test]
fn a_tar_of_large_members_gains_as_they_would() {
    let (sandbox, mut apart) = (Sandbox::new(), 0);
    for name in ["article-cs.xml", "orders-1250.xml", "article-en.xml", "readings.xml"] {
        sandbox.write(name, sample(name).repeat(140_000 / sample(name).len() + 1));
        apart += sandbox.run(&format!("c -c {name}")).ok().len();
    }
    let together =
        sandbox.shell("tar -cf - article-cs.xml orders-1250.xml article-en.xml readings.xml | xmlsyl").ok().len();
    // A member's header is new content, and so is its entry in the index.
    assert!(together < apart * 103 / 100 + 4 * (130 + 50), "{together} against {apart}");
}

#[test]
fn a_tar_of_small_members_is_one_block() {
    let sandbox = Sandbox::new();
    for name in ["article-cs.xml", "article-en.xml"] {
        sandbox.write(name, sample(name).repeat(3));
    }
    let info = sandbox.shell("tar -cf - article-cs.xml article-en.xml | xmlsyl | xmlsyl i --json").ok();
    let info: serde_json::Value = serde_json::from_slice(&info).unwrap();
    assert_eq!(info["blocks"].as_array().unwrap().len(), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn names_need_not_be_utf8() {
    let sandbox = Sandbox::new();
    let [plain, packed] = [&b"k\xF9\xF2.xml"[..], b"k\xF9\xF2.xml.xsyl"]
        .map(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes);
    sandbox.write(plain, "<a/>");
    for (subcommand, name) in [("c", plain), ("d", packed)] {
        Run::from(sandbox.command(&[subcommand, "--rm"]).arg(name).output().unwrap()).ok();
    }
    assert_eq!(sandbox.read(plain), b"<a/>");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write("big.xsyl", sandbox.pipe("--fast", &sample("readings.xml").repeat(20)).ok());
    for arguments in [["d", "-c"], ["q", "//reading"]] {
        let mut child = sandbox.command(&arguments).arg("big.xsyl").spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let run = Run::from(child.wait_with_output().unwrap());
        assert_eq!((run.status, &run.stderr[..]), (Some(0), ""));
    }
}

#[test]
fn blocks_pass_through_a_pipe_that_stays_open() {
    for (block_size, sent) in [("1k", 1024), ("64k", 65_536)] {
        let sandbox = Sandbox::new();
        let mut encoder = sandbox.command(&["c", "-T2", "--block-size", block_size]).spawn().unwrap();
        let mut decoder = sandbox.command(&["d", "-T2"]).stdin(encoder.stdout.take().unwrap()).spawn().unwrap();
        let (input, mut back) = (sample("readings.xml"), vec![0; sent / 2]);
        encoder.stdin.as_mut().unwrap().write_all(&input[..sent]).unwrap();
        decoder.stdout.as_mut().unwrap().read_exact(&mut back).unwrap();
        assert_eq!(back, input[..sent / 2]);
        assert!(encoder.wait().unwrap().success() && decoder.wait_with_output().unwrap().status.success());
    }
}

#[test]
fn one_failure_does_not_stop_the_rest() {
    let sandbox = Sandbox::new();
    (0..40).for_each(|index| sandbox.write(format!("tree/{}/{index}.xml", index % 3), format!("<n>{index}</n>")));
    sandbox.run("c tree").fails(1, "tree: is a folder");
    sandbox.run("c -r --rm missing.xml tree").fails(1, "missing.xml: No such file");
    sandbox.write("tree/1/bad.xsyl", "\x1F");
    sandbox.run("d -r tree").fails(1, "bad.xsyl: not an xmlsyl file");
    (0..40).for_each(|index| {
        assert_eq!(sandbox.read(format!("tree/{}/{index}.xml", index % 3)), format!("<n>{index}</n>").as_bytes())
    });
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_a_bar_and_sizes_but_no_compressed_bytes() {
    use rustix::pty::{OpenptFlags, openpt, ptsname, unlockpt};
    let sandbox = Sandbox::new();
    let on_terminal = |script: &str| {
        let terminal = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        unlockpt(&terminal).unwrap();
        let name = ptsname(&terminal, Vec::new()).unwrap().into_string().unwrap();
        let (status, mut shown) =
            (sandbox.shell(&format!("export TERM=xterm; ({script}) >{name} 2>&1")).status, Vec::new());
        // It fails once all is read, since the other end is closed.
        File::from(terminal).read_to_end(&mut shown).unwrap_err();
        (status, String::from_utf8_lossy(&shown).into_owned())
    };
    assert!(
        matches!(on_terminal("xmlsyl c -c doc.xml"), (Some(1), shown) if shown.contains("not written to a terminal"))
    );
    assert_eq!(on_terminal("xmlsyl c -cf doc.xml").0, Some(0));
    let slowly = |flags: &str| {
        on_terminal(&format!("(for i in 1 2 3 4 5; do cat doc.xml; sleep 0.2; done) | xmlsyl c -f {flags} -o out")).1
    };
    let shown = slowly("");
    assert!(shown.contains("B/s") && shown.contains("ratio"), "{shown}");
    assert_eq!(slowly("-q"), "");
}
