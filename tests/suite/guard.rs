//! No subcommand overwrites, adds to or removes a file that it reads, by whatever name.
#![cfg(all(target_os = "linux", feature = "parquet"))]

use std::os::unix::fs::symlink;

use crate::common::*;

/// Each file that a command reads, with the commands that read it. Their output is still to be named.
const READERS: [(&str, &[&str]); 9] = [
    ("box/a.xml", &["c box/a.xml", "c <box/a.xml", "c - <box/a.xml", "c --unpack box/a.xml"]),
    ("box/a.xml", &["q --parquet //b doc.xml box/a.xml", "q --parquet //b <box/a.xml", "q --parquet //b -r box"]),
    ("box/a.xml", &["train box/a.xml", "train box", "train - <box/a.xml", "train doc.xml --vocabulary box"]),
    ("box/a.xsyl", &["d box/a.xsyl", "d <box/a.xsyl", "d --salvage box/a.xsyl", "q --parquet //b -r box"]),
    (
        "keys/my.syldict",
        &[
            "c -D keys/my.syldict doc.xml",
            "d -D keys/my.syldict box/a.xsyl",
            "d -D keys box/a.xsyl",
            "q --parquet //b -D keys/my.syldict doc.xml",
            "q --parquet //b -D keys doc.xml",
            "train -D keys/my.syldict doc.xml",
        ],
    ),
    ("etc/my.dtd", &["q --parquet //b --dtd etc/my.dtd doc.xml", "train --dtd etc/my.dtd"]),
    ("etc/part.mod", &["q --parquet //b --dtd etc/my.dtd doc.xml", "train --dtd etc/my.dtd"]),
    ("etc/schema.json", &["q --parquet //b --schema etc/schema.json doc.xml"]),
    ("etc/settings", &["c --settings etc/settings doc.xml", "d --settings etc/settings -q box/a.xsyl"]),
];

fn furnished() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("box/a.xml", "<a><b y='1'/></a>");
    sandbox.write("box/a.xsyl", xmlsyl::compress(b"<a><b y='2'/></a>").unwrap());
    sandbox.write("keys/my.syldict", include_bytes!("../golden/readings.syldict"));
    sandbox.write("etc/my.dtd", "<!ENTITY % part SYSTEM 'part.mod'>%part;<!ELEMENT a (b)*>");
    sandbox.write("etc/part.mod", "<!ELEMENT b EMPTY>");
    sandbox.write("etc/schema.json", r#"{"columns": [{"name": "y", "from": "@y"}]}"#);
    sandbox.write("etc/settings", "-p//@y=>u\n");
    sandbox
}

#[track_caller]
fn is_refused(sandbox: &Sandbox, line: &str, file: &str) {
    let (before, run) = (sandbox.read(file), sandbox.shell(&format!("xmlsyl {line}")));
    assert!(run.status == Some(1) && run.stderr.contains("the output is"), "{line}: {}", run.stderr);
    assert_eq!(sandbox.read(file), before, "{line}");
}

#[test]
fn no_file_that_is_read_is_an_output_by_any_name() {
    for (file, commands) in READERS {
        let sandbox = furnished();
        let (folder, name) = file.split_once('/').unwrap();
        symlink(file, sandbox.path("soft")).unwrap();
        symlink(folder, sandbox.path("way")).unwrap();
        let outputs = [
            format!("-o {file}"),
            format!("-o ./{folder}/../{file}"),
            format!("-o {}", sandbox.path(file).display()),
            format!("-o way/{name}"),
            format!("-o /dev/fd/3 3<{file}"),
            format!("-o /dev/stdout >>{file}"),
            format!("-o - >>{file}"),
            format!("-o - 1<>{file}"),
            "-o soft".into(),
        ];
        // `train` takes `-o -` for a name.
        let lines =
            commands.iter().flat_map(|command| outputs.iter().map(move |output| format!("{command} -f {output}")));
        for line in lines.filter(|line| !(line.starts_with("train") && line.contains("-o - "))) {
            is_refused(&sandbox, &line, file);
        }
        std::fs::hard_link(sandbox.path(file), sandbox.path("hard")).unwrap();
        for command in commands {
            is_refused(&sandbox, &format!("{command} -f -o hard"), file);
            sandbox.shell(&format!("xmlsyl {command} -f -o other")).ok();
        }
    }
}

#[test]
fn nothing_is_printed_onto_a_file_that_is_read() {
    let sandbox = furnished();
    for (command, file) in [
        ("c -c doc.xml box/a.xml", "box/a.xml"),
        ("c -c -r box", "box/a.xml"),
        ("d -c -r box", "box/a.xsyl"),
        ("q //b doc.xml box/a.xml", "box/a.xml"),
        ("q --csv //b -r box", "box/a.xml"),
        ("q --csv //b --schema etc/schema.json doc.xml", "etc/schema.json"),
        ("schema box/a.xml", "box/a.xml"),
        ("schema --dtd etc/my.dtd doc.xml", "etc/part.mod"),
        ("info box/a.xsyl", "box/a.xsyl"),
        ("-l box/a.xsyl", "box/a.xsyl"),
        ("explain box/a.xml", "box/a.xml"),
    ] {
        is_refused(&sandbox, &format!("{command} >>{file}"), file);
    }
}

#[test]
fn one_inputs_output_is_never_another_input() {
    let sandbox = furnished();
    symlink("box/a.xml", sandbox.path("doc.xml.xsyl")).unwrap();
    is_refused(&sandbox, "c -f doc.xml box/a.xml", "box/a.xml");
    is_refused(&sandbox, "c -f -r doc.xml box", "box/a.xml");
    sandbox.write("box/a.xsyl.xsyl", xmlsyl::compress(b"other").unwrap());
    is_refused(&sandbox, "d -f -r box", "box/a.xsyl");
}

#[test]
fn an_output_in_a_searched_folder_is_not_read_and_can_be_made_again() {
    let sandbox = furnished();
    let script = "cd box; for _ in 1 2; do
        xmlsyl q --parquet //b -r . -f -o b.parquet && xmlsyl train -q . -f -o my.dict && xmlsyl q --count //b -r . >>log.txt &&
        xmlsyl q //b -r . >z.xml || exit; done; cat z.xml";
    assert_eq!(sandbox.shell(script).text().lines().count(), 2);
}

#[test]
fn a_file_that_the_shell_makes_does_not_hide_a_subcommand() {
    for script in [
        "xmlsyl schema doc.xml >schema",
        "echo >schema; xmlsyl schema doc.xml >>schema",
        ": >schema; xmlsyl schema doc.xml | tee schema",
    ] {
        let sandbox = Sandbox::new();
        let run = sandbox.shell(&format!("{script}; grep -c SCENE schema"));
        assert!(run.stderr.is_empty() && run.status == Some(0), "{script}: {}", run.stderr);
        assert_eq!(sandbox.names(), ["doc.xml", "schema"]);
    }
    assert!(Sandbox::new().shell("xmlsyl help >help; cat help").text().contains("Usage"));
}

#[test]
fn rm_keeps_a_file_that_has_another_use() {
    let sandbox = furnished();
    sandbox.run("c -r --rm --settings etc/settings etc").fails(1, "not removed: it is the settings file in use");
    assert!(sandbox.path("etc/settings").exists() && !sandbox.path("etc/my.dtd").exists());
}

#[test]
fn rm_keeps_an_archive_unless_all_of_it_is_in_the_output() {
    let (zip, seven) = (&include_bytes!("../inputs/export.zip")[..], &include_bytes!("../inputs/Posts.7z")[..]);
    let zstd = &zstd::encode_all(&b"<a/>"[..], 1).unwrap()[..];
    let commented = [&zip[..zip.len() - 2], b"\x04\0note"].concat();
    let partly_kept = [
        [seven, seven].concat(),
        [seven, b"a note"].concat(),
        [zip, b"a note"].concat(),
        [zip, seven].concat(),
        [zip, zip].concat(),
        commented,
        crate::builders::zip(&[(b"a.xml", b"<a/>"), (b"__MACOSX/._a.xml", b"a fork")]),
        [zstd, b"\x52\x2A\x4D\x18\x06\0\0\0a note"].concat(),
        [zstd, b"a note"].concat(),
    ];
    for (number, archive) in partly_kept.iter().enumerate() {
        let sandbox = Sandbox::new();
        sandbox.write("in", archive);
        let run = sandbox.run("c --unpack --rm in -o out");
        assert!(run.status == Some(1) && sandbox.read("in") == *archive, "{number}: {}", run.stderr);
        assert!(!sandbox.run("c -f --unpack in -o out").stderr.is_empty(), "{number}");
    }
    let in_a_folder = crate::builders::zip(&[(b"box/", b""), (b"box/a.xml", b"<a/>")]);
    for archive in [zip, seven, zstd, &in_a_folder, &[b"\x50\x2A\x4D\x18\x04\0\0\0\x0D\0\0\0", zstd].concat()] {
        let sandbox = Sandbox::new();
        sandbox.write("in", archive);
        sandbox.run("c --unpack --rm in -o out").ok();
        assert_eq!(sandbox.names(), ["doc.xml", "out"]);
    }
}

#[test]
fn a_full_disk_is_named_by_every_writer() {
    let sandbox = furnished();
    sandbox.write("long.xml", sample("readings.xml"));
    for command in
        ["c doc.xml", "d box/a.xsyl", "train doc.xml", "q --parquet //b box/a.xml", "q --parquet //reading long.xml"]
    {
        let run = sandbox.run(&format!("{command} -o /dev/full"));
        assert!(run.stderr.contains("cannot write /dev/full: No space left"), "{command}: {}", run.stderr);
        assert!(run.status == Some(1) && !run.stderr.contains("fit"), "{command}: {}", run.stderr);
    }
}

#[test]
fn no_listing_gives_a_terminal_the_controls_in_a_name() {
    let (sandbox, name) = (Sandbox::new(), "a\x1B]0;title\x07.xsyl");
    sandbox.write(name, xmlsyl::compress(include_bytes!("../inputs/export.zip")).unwrap());
    for command in
        ["info", "info -v", "info --members", "info --json", "-l", "schema", "t -v", "q --count //a --member none"]
    {
        let run = sandbox.run(&format!("{command} {name}"));
        assert!(!run.stdout.contains(&0x1B) && !run.stderr.contains('\x1B'), "{command}");
    }
}
