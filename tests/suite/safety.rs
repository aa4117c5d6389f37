//! No flag, signal, race or limit costs a user a file.
#![cfg(all(target_os = "linux", feature = "cli"))]

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::symlink;

use crate::common::*;

fn with_dictionary() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("box/a.xml", sample("play.xml"));
    sandbox.write("box/my.dict", include_bytes!("../golden/readings.syldict"));
    sandbox
}

#[test]
fn the_dictionary_in_use_is_never_an_input_under_any_name() {
    for dictionary in ["box/my.dict", "soft", "hard", "/dev/stdin"] {
        let sandbox = with_dictionary();
        symlink("box/my.dict", sandbox.path("soft")).unwrap();
        fs::hard_link(sandbox.path("box/my.dict"), sandbox.path("hard")).unwrap();
        let run = sandbox.shell(&format!("cat box/my.dict | xmlsyl c -r --rm -D {dictionary} box"));
        run.fails(0, "my.dict: skipped, since it is the dictionary in use");
        assert_eq!(sandbox.run("d -c -D box/my.dict box/a.xml.xsyl").ok(), sample("play.xml"));
    }
    with_dictionary().shell("xmlsyl c -D box/my.dict <box/my.dict").fails(1, "is the dictionary in use");
}

#[test]
fn neither_the_dictionary_nor_a_sample_is_overwritten() {
    let sandbox = with_dictionary();
    sandbox.run("c -f -D box/my.dict doc.xml -o box/my.dict").fails(1, "the output is the dictionary in use");
    sandbox.run("train -f -D box/my.dict doc.xml -o box/my.dict").fails(1, "the output is the dictionary in use");
    sandbox.run("train -f box -o box/a.xml").fails(1, "the output is one of the inputs");
    assert_eq!(sandbox.read("box/a.xml"), sample("play.xml"));
}

#[test]
fn two_inputs_never_share_an_output() {
    let sandbox = Sandbox::new();
    sandbox.shell("echo other | gzip >doc.xml.gz").ok();
    sandbox.run("c -T1 -f --rm --unpack doc.xml doc.xml.gz").fails(1, "is already the output of doc.xml");
    assert_eq!(sandbox.names(), ["doc.xml.gz", "doc.xml.xsyl"]);
    assert_eq!(sandbox.run("d -c doc.xml.xsyl").ok(), sample("play.xml"));
}

#[test]
fn rm_spares_a_file_that_was_saved_during_the_run() {
    // The hint on standard error comes after the source is opened, and a full pipe holds the command there.
    let sandbox = Sandbox::new();
    sandbox.shell("gzip doc.xml").ok();
    let (mut reader, mut writer) = std::io::pipe().unwrap();
    let room = rustix::pipe::fcntl_getpipe_size(&writer).unwrap();
    writer.write_all(&vec![b'\n'; room]).unwrap();
    let mut child = sandbox.command(&["c", "--rm", "doc.xml.gz"]).stderr(writer).spawn().unwrap();
    sandbox.wait_for_temporary_file();
    sandbox.shell("echo new >new; mv new doc.xml.gz").ok();
    let mut said = String::new();
    reader.read_to_string(&mut said).unwrap();
    assert!(child.wait().unwrap().code() == Some(1) && said.contains("not removed: it has changed"));
    assert_eq!(sandbox.read("doc.xml.gz"), b"new\n");
}

#[test]
fn a_salvage_that_recovers_nothing_leaves_its_target_alone() {
    let sandbox = Sandbox::new();
    sandbox.shell("xmlsyl c doc.xml; truncate -s -10 doc.xml.xsyl").ok();
    sandbox.run("d --salvage -f doc.xml.xsyl").fails(1, "nothing can be recovered: the file is cut short");
    assert_eq!(sandbox.read("doc.xml"), sample("play.xml"));
}

#[test]
fn an_error_from_closing_or_syncing_keeps_the_source() {
    let sandbox = Sandbox::new();
    sandbox.write("fail.c", "#include <errno.h>\nint CALL(int fd) { errno = EDQUOT; return -1; }");
    for call in ["close", "fsync"] {
        let script =
            format!("cc -shared -fPIC -DCALL={call} fail.c -o fail.so && LD_PRELOAD=./fail.so xmlsyl c --rm doc.xml");
        sandbox.shell(&script).fails(1, "cannot finish writing it: Disk quota exceeded");
        assert_eq!(sandbox.names(), ["doc.xml", "fail.c", "fail.so"]);
    }
}

#[test]
fn compressing_into_a_pipe_that_closes_fails() {
    let (sandbox, (reader, writer)) = (Sandbox::new(), std::io::pipe().unwrap());
    sandbox.write("doc.xml", Random(1).bytes(300_000));
    drop(reader);
    Run::from(sandbox.command(&["c", "-c", "doc.xml"]).stdout(writer).output().unwrap()).fails(1, "the pipe closed");
}

#[test]
fn force_writes_through_a_link() {
    let sandbox = Sandbox::new();
    sandbox.write("far/old", "old");
    for target in ["far/old", "far/new"] {
        sandbox.shell(&format!("ln -sf {target} doc.xml.xsyl")).ok();
        sandbox.run("c doc.xml").fails(1, "already exists");
        sandbox.run("c -f doc.xml").ok();
        assert!(sandbox.path("doc.xml.xsyl").is_symlink());
        assert_eq!(sandbox.run(&format!("d -c {target}")).ok(), sample("play.xml"));
    }
}

#[test]
fn a_block_copied_over_another_is_noticed() {
    let sandbox = Sandbox::new();
    let mut packed = xmlsyl::Options::new().block_size(1024).unwrap().compress(&[b'a'; 9000]).unwrap();
    let blocks = xmlsyl::SeekDecoder::new(std::io::Cursor::new(&packed)).unwrap().blocks().to_vec();
    let length = |number: usize| blocks[number].compressed.end - blocks[number].compressed.start;
    let (from, to) = (1..8)
        .flat_map(|to| (1..to).map(move |from| (from, to)))
        .find(|&(from, to)| length(from) == length(to))
        .unwrap();
    let source = &blocks[from].compressed;
    packed.copy_within(source.start as usize..source.end as usize, blocks[to].compressed.start as usize);
    sandbox.write("bad", &packed);
    sandbox.run(&format!("d -c --blocks {to}..{} bad", to + 1)).fails(1, "does not follow on");
    let error =
        xmlsyl::SeekDecoder::new(std::io::Cursor::new(&packed)).unwrap().read_to_end(&mut Vec::new()).unwrap_err();
    assert!(error.to_string().contains("does not follow on"), "{error}");
}

#[test]
fn running_out_of_memory_is_one_line_and_leaves_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("doc.xml", sample("play.xml").repeat(1000));
    sandbox.shell("ulimit -v 200000; xmlsyl c --coder mix -T2 doc.xml").fails(1, "out of memory");
    assert_eq!(sandbox.names(), ["doc.xml"]);
}

#[test]
fn it_works_where_no_thread_can_start() {
    let (sandbox, input) = (Sandbox::new(), sample("readings.xml").repeat(3));
    sandbox.write("doc.xml", &input);
    let script = "export RUST_MIN_STACK=1000000000000000; xmlsyl c -T4 --block-size 64k -c doc.xml | xmlsyl d -T4";
    assert_eq!(sandbox.shell(script).ok(), input);
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let sandbox = Sandbox::new();
    let wait = "until ls -A | grep -q xmlsyl-; do sleep 0.01; done";
    let script = format!(
        "mkfifo in; trap '' INT TERM; xmlsyl c -o out <in & exec 3>in; {wait}; kill -INT $!; kill $!; exec 3>&-; wait $!"
    );
    sandbox.shell(&script).ok();
    sandbox.run("t out").ok();
}

#[test]
fn a_memory_limit_changes_no_byte_and_refuses_no_file_that_fits() {
    let sandbox = Sandbox::new();
    sandbox.write("doc.xml", sample("readings.xml").repeat(3));
    let packed = sandbox.run("c -c --block-size 64k doc.xml").ok();
    assert_eq!(sandbox.run("c -c --block-size 64k -T8 --memory 1k doc.xml").ok(), packed);
    ["a.xsyl", "b.xsyl"].iter().for_each(|name| sandbox.write(name, include_bytes!("../golden/full-4m-mix.xsyl")));
    sandbox.run("t -T2 --memory 400M a.xsyl b.xsyl").ok();
}
