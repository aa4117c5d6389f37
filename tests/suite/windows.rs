//! How the command treats files on Windows. `scripts/cross` runs these under Wine.
#![cfg(all(windows, feature = "cli"))]

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::windows::fs::OpenOptionsExt;

use crate::common::*;

fn run(sandbox: &Sandbox, arguments: &[&str]) -> Run {
    sandbox.command(arguments).output().unwrap().into()
}

fn make_read_only(sandbox: &Sandbox, name: &str) {
    let mut permissions = sandbox.path(name).metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(sandbox.path(name), permissions).unwrap();
}

#[test]
fn pipes_carry_every_byte() {
    let (sandbox, input) = (Sandbox::new(), [&b"<a>\r\n\n\x1A\0</a>\r"[..], &Random(1).bytes(300_000)].concat());
    let packed = sandbox.pipe("c", &input).ok();
    assert_eq!(xmlsyl::decompress(&packed).unwrap(), input);
    assert_eq!(sandbox.pipe("d", &packed).ok(), input);
}

#[test]
fn a_full_block_leaves_a_pipe_that_stays_open() {
    let (sandbox, input) = (Sandbox::new(), sample("readings.xml"));
    let mut child = sandbox.command(&["c", "-1", "-T2", "--block-size", "2k"]).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(&input[..3000]).unwrap();
    let mut start = [0; 100];
    child.stdout.as_mut().unwrap().read_exact(&mut start).unwrap();
    let rest = Run::from(child.wait_with_output().unwrap()).ok();
    assert_eq!(xmlsyl::decompress(&[&start[..], &rest].concat()).unwrap(), &input[..3000]);
}

#[test]
fn a_reader_that_stops_early_is_no_error() {
    let sandbox = Sandbox::new();
    sandbox.write("long.xsyl", xmlsyl::Options::new().fast().compress(&sample("readings.xml").repeat(9)).unwrap());
    let mut child = sandbox.command(&["d", "-c", "long.xsyl"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 9]).unwrap();
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.status, &*run.stderr), (Some(0), ""));
}

#[test]
fn a_file_is_replaced_only_by_force_even_if_it_is_read_only() {
    let sandbox = Sandbox::new();
    sandbox.write("doc.xml.xsyl", "old");
    make_read_only(&sandbox, "doc.xml.xsyl");
    sandbox.run("c doc.xml").fails(1, "already exists");
    assert_eq!(sandbox.read("doc.xml.xsyl"), b"old");
    sandbox.run("c -f doc.xml").ok();
    assert_eq!(xmlsyl::decompress(&sandbox.read("doc.xml.xsyl")).unwrap(), sample("play.xml"));
    sandbox.run("c -f doc.xml -o DOC.XML").fails(1, "the output is the input");
    assert_eq!(sandbox.names(), ["doc.xml", "doc.xml.xsyl"]);
}

#[test]
fn rm_takes_a_read_only_source_whose_flag_and_time_carry_over() {
    let sandbox = Sandbox::new();
    let time = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_000_000_000);
    File::options().write(true).open(sandbox.path("doc.xml")).unwrap().set_modified(time).unwrap();
    make_read_only(&sandbox, "doc.xml");
    sandbox.run("c --rm doc.xml").ok();
    assert_eq!(sandbox.names(), ["doc.xml.xsyl"]);
    sandbox.run("d --rm doc.xml.XSYL").ok();
    assert_eq!((sandbox.names(), sandbox.read("doc.xml")), (vec!["doc.xml".into()], sample("play.xml")));
    let metadata = sandbox.path("doc.xml").metadata().unwrap();
    assert!(metadata.permissions().readonly() && metadata.modified().unwrap() == time);
}

#[test]
fn a_file_that_another_program_holds_stays_as_it_is() {
    const SHARED_FOR_READING: u32 = 1;
    let sandbox = Sandbox::new();
    let hold = |name| File::options().read(true).share_mode(SHARED_FOR_READING).open(sandbox.path(name)).unwrap();
    let _source = hold("doc.xml");
    sandbox.run("c --rm doc.xml").fails(1, "doc.xml: not removed");
    let (_target, before) = (hold("doc.xml.xsyl"), sandbox.read("doc.xml.xsyl"));
    sandbox.run("c -f -1 doc.xml").fails(1, "cannot finish writing it");
    assert_eq!((sandbox.read("doc.xml"), sandbox.read("doc.xml.xsyl")), (sample("play.xml"), before));
    assert_eq!(sandbox.names(), ["doc.xml", "doc.xml.xsyl"]);
}

#[test]
fn paths_may_have_a_drive_any_letters_and_any_length() {
    let sandbox = Sandbox::new();
    let long = format!("{}a.xml", "a folder with a name that takes some room\\".repeat(8));
    for name in ["Žluťoučký kůň\\文書 🐎.xml", &long] {
        sandbox.write(name, "<a>č</a>");
        let (full, verbatim) = (sandbox.path(name), format!(r"\\?\{}", sandbox.path(name).display()));
        assert_eq!(full.to_str().unwrap().get(1..3), Some(":\\"));
        for path in [name, full.to_str().unwrap(), &verbatim, &name.replace('\\', "/")] {
            let packed = format!("{path}.xsyl");
            run(&sandbox, &["c", "--rm", path]).ok();
            assert_eq!(run(&sandbox, &["q", "--text", "/a", &packed]).text(), "č\n");
            run(&sandbox, &["d", "--rm", &packed]).ok();
            assert_eq!(sandbox.read(name), "<a>č</a>".as_bytes());
            assert_eq!(full.parent().unwrap().read_dir().unwrap().count(), 1);
        }
    }
    let full = sandbox.path("doc.xml").to_str().unwrap().to_owned();
    run(&sandbox, &["c", "--output-dir", "out", &full]).ok();
    assert!(sandbox.path(format!("out\\{}.xsyl", &full[3..])).is_file());
}

#[test]
fn wildcards_are_expanded_in_files_and_nowhere_else() {
    let sandbox = Sandbox::new();
    ["in\\a [1].XML", "in\\č.xml", "in\\other.txt"].iter().for_each(|name| sandbox.write(name, "<a><b/></a>"));
    sandbox.run("c --rm in\\*.xml").ok();
    assert_eq!(sandbox.run("q --count * ??\\*.xsyl").text(), "in\\a [1].XML.xsyl:1\nin\\č.xml.xsyl:1\n");
    run(&sandbox, &["-d", sandbox.path("in\\?.xml.xsyl").to_str().unwrap()]).ok();
    assert_eq!(sandbox.read("in\\č.xml"), b"<a><b/></a>");
    sandbox.run("c *.json doc.xm?").fails(1, "*.json: no file matches");
    assert_eq!(sandbox.names(), ["doc.xml", "doc.xml.xsyl", "in"]);
}

#[test]
fn outputs_that_differ_only_in_case_do_not_replace_each_other() {
    let sandbox = Sandbox::new();
    sandbox.write("a.xs", xmlsyl::compress(b"<first/>").unwrap());
    sandbox.write("A.xsyl", xmlsyl::compress(b"<second/>").unwrap());
    sandbox.run("d -f --rm -T1 -S .xs a.xs A.xsyl").fails(1, "is already the output of a.xs");
    assert!(sandbox.read("a") == b"<first/>" && sandbox.path("A.xsyl").exists());
}

#[test]
fn nul_is_a_device() {
    let sandbox = Sandbox::new();
    sandbox.run("c --rm -o NUL doc.xml").fails(0, "kept, since --rm works only from one regular file to another");
    assert_eq!(xmlsyl::decompress(&sandbox.run("c -c nul").ok()).unwrap(), b"");
    assert_eq!(sandbox.names(), ["doc.xml"]);
}

#[test]
fn the_deepest_query_and_document_fit_the_stack() {
    let sandbox = Sandbox::new();
    sandbox.write("deep.xml", "<a>".repeat(100_000) + &"</a>".repeat(100_000));
    assert_eq!(sandbox.run(&format!("q --count /a{}{} deep.xml", "[a".repeat(23), "]".repeat(23))).text(), "1\n");
    assert_eq!(sandbox.run(&format!("q {}1 deep.xml", "1+".repeat(2000))).text(), "2001\n");
    assert!(sandbox.run("q --jsonl --nested /a deep.xml").text().starts_with("{\"a\":{\"a\":"));
}
