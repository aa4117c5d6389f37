//! Zip and gzip come back bit for bit, and the members of archives are documents.

use std::io::Write;

use crate::builders::{gzip, rows, zip};
use crate::common::*;
use xmlsyl::{Encoder, Options};

fn input(name: &str) -> Vec<u8> {
    std::fs::read(sample_path("../tests/inputs").join(name)).unwrap()
}

fn original(golden: &str) -> Vec<u8> {
    xmlsyl::decompress(&input(&format!("../golden/v3-zipped-{golden}.xsyl"))).unwrap()
}

/// The answer from what can be read, with status 1 and one line that holds `cause`.
#[track_caller]
fn partly(run: Run, answer: &str, cause: &str) {
    assert_eq!(String::from_utf8_lossy(&run.stdout).trim(), answer);
    run.fails(1, cause);
}

#[test]
fn the_streams_of_each_packer_shrink_from_level_2_up() {
    for packer in ["gzip", "gzip-1", "zopfli", "libdeflate", "7-zip", "go"] {
        let zipped = original(packer);
        for level in [2, 6] {
            assert!(round_trip(&Options::new().level(level), &zipped).len() < zipped.len() * 3 / 5, "{packer} {level}");
        }
        assert!(round_trip(&Options::new().fast(), &zipped).len() > zipped.len() * 3 / 5, "{packer}");
    }
    every_method().iter().for_each(|options| _ = round_trip(options, &original("office")));
}

#[test]
fn damaged_cut_and_joined_input_comes_back_and_hardly_grows() {
    let (mut random, options) = (Random(3), Options::new().level(2));
    let sources = ["go", "info-zip", "office", "zopfli"].map(original);
    for turn in 0..300 {
        let mut bytes = random.pick(&sources).clone();
        let at = random.below(bytes.len());
        match turn % 4 {
            0 => bytes.truncate(at),
            1 => bytes[at] ^= 1 << random.below(8),
            2 => _ = bytes.splice(at..at, random.pick(&sources).clone()),
            _ => _ = bytes.drain(..at),
        }
        assert!(round_trip(&options, &bytes).len() <= bytes.len() + 16, "{turn}");
    }
}

#[test]
fn a_long_stream_spans_blocks_however_it_is_written() {
    let plain = rows(40_000);
    for zipped in [[gzip(&plain), gzip(b"")].concat(), zip(&[(b"a", &plain), (b"b", &rows(9))])] {
        let options = Options::new().level(5).block_size(32 << 10).unwrap();
        let packed = round_trip(&options.clone().threads(1), &zipped);
        assert!(packed.len() < zipped.len() / 2);
        let mut encoder = Encoder::with_options(Vec::new(), &options.clone().threads(3));
        zipped.chunks(777).for_each(|piece| encoder.write_all(piece).unwrap());
        assert!(encoder.finish().unwrap() == packed);

        let mut encoder = Encoder::with_options(Vec::new(), &options);
        zipped.chunks(50_001).for_each(|piece| encoder.write_all(piece).and_then(|()| encoder.flush()).unwrap());
        assert!(xmlsyl::decompress(&encoder.finish().unwrap()).unwrap() == zipped);
    }
}

#[test]
fn a_stream_that_expands_absurdly_stays_as_it_is() {
    let sandbox = Sandbox::new();
    let packed = round_trip(&Options::new(), &gzip(&vec![b' '; 8 << 20]));
    assert!(!sandbox.pipe("info", &packed).text().contains("unzipped"));
}

#[test]
fn each_method_of_zip_and_7z_is_read_plain_compressed_and_from_a_pipe() {
    let sandbox = Sandbox::new();
    for (name, count) in [("methods.zip", "110\n"), ("solid.7z", "23\n"), ("apart.7z", "23\n")] {
        sandbox.write(name, input(name));
        sandbox.run(&format!("c -q --block-size 1k {name}")).ok();
        assert_eq!(sandbox.run(&format!("q --count //SPEECH {name}")).text(), count);
        assert_eq!(sandbox.run(&format!("q --count //SPEECH {name}.xsyl")).text(), count);
        assert_eq!(sandbox.pipe("q --count //SPEECH", &gzip(&input(name))).text(), count);
    }
    assert_eq!(sandbox.run("d -c --member b.xml solid.7z.xsyl").text(), "<b><SPEECH/></b>");
    assert_eq!(sandbox.run("d -c --member empty.xml solid.7z").text(), "");
    assert_eq!(sandbox.pipe("q --count //SPEECH", &original("info-zip")).text(), "22\n");
    assert_eq!(sandbox.pipe("q --count //SPEECH", &[b"#!/bin/sh\n", &original("go")[..]].concat()).text(), "22\n");
    sandbox.pipe("q --count //SPEECH", &input("locked.7z")).fails(1, "b.xml: it is encrypted");
    sandbox.pipe("q --count //SPEECH", &input("solid.7z")[..2000]).fails(1, "cut short");
}

#[test]
fn a_member_that_cannot_be_read_is_named_and_the_others_are_read() {
    let (sandbox, count) = (Sandbox::new(), "q --count //b");
    let sound = zip(&[(b"a.xml", b"<a/>"), (b"b.xml", b"<b/>")]);
    let entry = memchr::memmem::find(&sound, b"PK\x01\x02").unwrap();
    for (at, change, cause) in [
        (8, 1, "encrypted"),
        (10, 9, "method 1"),
        (16, 1, "checksum"),
        (20, 64, "overlaps"),
        (24, 4, "longer"),
        (42, 1, "header"),
    ] {
        let mut damaged = sound.clone();
        damaged[entry + at] ^= change;
        let run = sandbox.pipe(count, &damaged);
        assert!(run.stderr.contains("a.xml: "), "{}", run.stderr);
        partly(run, "1", cause);
    }
    partly(sandbox.pipe(count, &sound[..entry + 9]), "1", "cut short");
    partly(sandbox.pipe(count, &sound.repeat(2)), "1", "joined");
    let described = original("go");
    partly(
        sandbox.pipe("q --count //reading", &described[..described.len() - 700]),
        "700",
        "play.xml: it is cut short",
    );
    let mut apart = input("apart.7z");
    apart[200] ^= 1;
    partly(sandbox.pipe(count, &apart), "1", "a.xml: ");
}

#[test]
fn patterns_pick_members_also_inside_others() {
    let sandbox = Sandbox::new();
    let inner = zip(&[(b"word/document.xml", b"<a>inner</a>"), (b"[Content_Types].xml", b"<a>types</a>")]);
    let members: [(&[u8], &[u8]); 5] = [
        (b"./in/a.xml", b"<a>1</a>"),
        (b"in/a.xml", b"<a>2</a>"),
        (b"\x81ber\x1B.xml", b"<a>3</a>"),
        (b"__MACOSX/._a.xml", b"\0\x05\x16\x07"),
        (b"r.docx", &inner),
    ];
    sandbox.write("all/a.zip", zip(&members));
    sandbox.write("all/b.xml", "<a>plain</a>");
    let texts = |flags: &str| sandbox.run(&format!("q --text /a {flags} all/a.zip")).text().replace('\n', " ");
    assert_eq!(texts(""), "1 2 3 inner types ");
    assert_eq!(texts("--member in/a.xml"), "1 2 ");
    assert_eq!(texts("--member in --member über?.xml"), "1 2 3 ");
    assert_eq!(texts("--member */document.xml"), "inner ");
    assert_eq!(texts("--member *.docx"), "inner types ");
    assert_eq!(texts("--member r.docx/[Content_Types].xml"), "types ");
    partly(sandbox.run("q --text /a --member ü* --member none all/a.zip"), "3", "no member `none`");
    sandbox.run("q /a --member a.xml doc.xml").fails(1, "no member `a.xml`");
    assert_eq!(sandbox.run("q --text /a --member ü* -r all").text().replace('\\', "/"), "all/a.zip:3\n");
    assert!(sandbox.run("q --csv --filename /a all/a.zip").text().contains("all/a.zip/r.docx/word/document.xml"));
    assert!(sandbox.run("schema --member r.docx all/a.zip").text().contains("inner"));
    assert!(sandbox.run("info --members all/a.zip").text().contains("8  über\\u{1b}.xml\n"));
    let twice = sandbox.run("d -c --member in/a.xml all/a.zip");
    assert!(twice.stderr.contains("2 members") && twice.stdout == b"<a>1</a><a>2</a>");
}

#[test]
#[cfg_attr(not(unix), ignore = "needs sh")]
fn a_member_of_a_tar_is_found_through_damage_elsewhere() {
    let (sandbox, long) = (Sandbox::new(), "n".repeat(150));
    let names = ["1", "2", &long, "4"];
    names.iter().enumerate().for_each(|(index, name)| sandbox.write(name, rows(700 + index)));
    sandbox.shell(&format!("tar cf a.tar {} && xmlsyl c -2 --block-size 1k a.tar", names.join(" "))).ok();
    assert_eq!(sandbox.run("info --members a.tar.xsyl").text().lines().count(), 5);
    sandbox.run("d -c --member 5 a.tar.xsyl").fails(1, "no member `5`");
    let mut packed = sandbox.read("a.tar.xsyl");
    let end = xmlsyl::SeekDecoder::new(std::io::Cursor::new(&packed)).unwrap().blocks()[2].compressed.end;
    packed[end as usize - 12] ^= 1;
    sandbox.write("a.tar.xsyl", packed);
    for name in &names[1..] {
        assert!(sandbox.run(&format!("d -c --member ./{name} a.tar.xsyl")).ok() == sandbox.read(name));
    }
    sandbox.run("d -c --member 1 a.tar.xsyl").fails(1, "block 2");
}

#[test]
fn a_member_is_written_only_where_the_user_says() {
    let sandbox = Sandbox::new();
    sandbox.write("one.xml.zip", zip(&[(b"../evil.xml", b"<a/>"), (b"folder/", b""), (b"__MACOSX/._evil.xml", b"\0")]));
    sandbox.write("in/two.zip", zip(&[(b"a.xml", b"<a/>"), (b"b.xml", b"<b/>")]));
    sandbox.run("d --member a.xml in/two.zip").fails(1, "-o FILE or -c");
    sandbox.run("d --rm -o b --member a.xml in/two.zip").fails(2, "would be lost");
    sandbox.run("c --member a.xml in/two.zip").fails(2, "--unpack");
    sandbox.run("c --unpack in/two.zip").fails(1, "2 members; name one with --member");
    sandbox.run("c --unpack --rm one.xml.zip").fails(1, "not removed: it also has links or macOS's");
    sandbox.write("one.xml.zip", zip(&[(b"../evil.xml", b"<a/>"), (b"folder/", b"")]));
    sandbox.run("c --unpack --rm -f one.xml.zip").ok();
    assert_eq!(sandbox.names(), ["doc.xml", "in", "one.xml.xsyl"]);
    assert_eq!(sandbox.run("d -c one.xml.xsyl").text(), "<a/>");
    sandbox.run("c --unpack -r in").ok();
    assert_eq!(sandbox.run("d -c in/two.zip.xsyl").ok(), sandbox.read("in/two.zip"));
    sandbox.run("q --blocks 0..1 /* in/two.zip.xsyl").fails(1, "by blocks");
}

#[test]
fn an_archive_that_states_absurd_sizes_is_refused_at_once() {
    let mut bomb = zip(&[(b"a.xml", &rows(9000)), (b"b.xml", b"<b/>")]);
    let entry = memchr::memmem::find(&bomb, b"PK\x01\x02").unwrap();
    // A zip64 field in the first entry, which has room for it since the directory's size is made to follow.
    let field = [&[1, 0, 8, 0], &(1u64 << 50).to_le_bytes()[..]].concat();
    bomb.splice(entry + 51..entry + 51, field);
    bomb[entry + 24..][..4].fill(0xFF);
    bomb[entry + 30] = 12;
    let size = bomb.len() - 10;
    bomb[size] += 12;
    partly(Sandbox::new().pipe("q --count //b", &bomb), "1", "a.xml: the archive expands to more than 2000 times");
}

#[test]
fn train_takes_each_member_as_a_sample() {
    let (sandbox, [first, second]) = (Sandbox::new(), [rows(30), rows(40)]);
    sandbox.write("a.zip", zip(&[(b"1.xml", &first), (b"picture.png", &[0, 1, 2, 3]), (b"2.xml", &second)]));
    sandbox.write("1.xml", first);
    sandbox.write("2.xml", second);
    for (samples, same) in [("a.zip", "1.xml 2.xml"), ("--member 2.* a.zip", "2.xml")] {
        sandbox.run(&format!("train -f -o a {samples}")).ok();
        sandbox.run(&format!("train -f -o b {same}")).ok();
        assert!(sandbox.read("a") == sandbox.read("b"), "{samples}");
    }
}
