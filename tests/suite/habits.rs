//! The flags that users of gzip, xz and zstd type without thinking.
#![cfg(all(unix, feature = "cli"))]

use std::io::Write;

use crate::common::*;

#[test]
fn levels_are_flags_and_the_last_one_wins() {
    let sandbox = Sandbox::new();
    sandbox.write("doc.xml", sample("readings.xml"));
    for same in [
        &["--fast", "-0", "-1", "-9 -1", "--best -1n"][..],
        &["", "-6", "-dz", "-1 -6"],
        &["--best", "-9", "-10", "-22", "-1 --best"],
    ] {
        let packed: Vec<_> = same.iter().map(|flags| sandbox.run(&format!("{flags} -c doc.xml")).ok()).collect();
        assert!(packed.iter().all(|one| *one == packed[0]), "{same:?}");
    }
    sandbox.run("-23 doc.xml").fails(2, "0..=22");
    let quiet = sandbox.shell("tar -I 'xmlsyl -9' -cf t doc.xml && tar -I 'xmlsyl -9' -tf t");
    assert_eq!((&quiet.stderr[..], &quiet.stdout[..]), ("", &b"doc.xml\n"[..]));
}

#[test]
fn a_suffix_is_given_listed_and_tested() {
    let sandbox = Sandbox::new();
    sandbox.run("--rm -S _x doc.xml").ok();
    sandbox.run("-dt doc.xml_x").ok();
    let listed = sandbox.run("-l doc.xml_x doc.xml_x").text();
    let totals: Vec<&str> = listed.lines().last().unwrap().split_whitespace().collect();
    assert_eq!(
        totals[..2],
        [sandbox.read("doc.xml_x").len(), sample("play.xml").len()].map(|size| (2 * size).to_string())
    );
    sandbox.run("-dr -S _x .").ok();
    assert_eq!(sandbox.read("doc.xml"), sample("play.xml"));
    sandbox.run("-S a/b doc.xml").fails(2, "expected an ending");
}

#[test]
fn dcf_passes_other_input_through_but_not_damage() {
    let sandbox = Sandbox::new();
    sandbox.shell("xmlsyl doc.xml; : >empty; head -c 99 doc.xml.xsyl >cut").ok();
    assert_eq!(sandbox.run("-dcf doc.xml empty doc.xml.xsyl").ok(), sample("play.xml").repeat(2));
    sandbox.run("-dcf cut").fails(1, "cut short");
    sandbox.run("-df doc.xml -o out").fails(1, "plain XML");
}

#[test]
fn an_output_folder_mirrors_each_path_and_keeps_it_inside() {
    let sandbox = Sandbox::new();
    sandbox.write("in/sub/a.xml", "<a/>");
    sandbox
        .shell("xmlsyl c -r in --output-dir out && cd in && xmlsyl d ../out/in/sub/a.xml.xsyl --output-dir back")
        .ok();
    assert_eq!(sandbox.read("in/back/out/in/sub/a.xml"), b"<a/>");
}

#[test]
fn zero_padding_is_no_damage() {
    let sandbox = Sandbox::new();
    let padded = [sandbox.run("c -c --block-size 1k doc.xml").ok(), vec![0; 5000]].concat().repeat(2);
    sandbox.write("padded", &padded);
    for flags in ["", "--salvage", "--blocks 0.."] {
        assert_eq!(sandbox.run(&format!("d -c {flags} padded")).ok(), sample("play.xml").repeat(2));
    }
    sandbox.pipe("t", &[&padded[..], b"x"].concat()).fails(1, "trailing junk");
}

#[test]
fn what_has_no_effect_draws_one_warning() {
    let sandbox = Sandbox::new();
    sandbox.run("c doc.xml").ok();
    sandbox.run("d -c --strict --best doc.xml.xsyl").fails(0, "--best, --strict have no effect on decompress");
    sandbox.run("i --rm doc.xml.xsyl").fails(0, "--rm has no effect on info");
    sandbox.run("q --salvage //none doc.xml.xsyl").fails(0, "--salvage has no effect on query");
    sandbox.write("t", "");
    sandbox.run("t doc.xml.xsyl").fails(0, "write ./t for the file");
}

#[test]
fn help_is_a_subcommand_unless_it_is_a_file_and_the_man_page_has_every_flag() {
    let sandbox = Sandbox::new();
    let page = sandbox.run("man").text().replace('\\', "");
    for subcommand in ["", "c", "d", "i", "q", "train"] {
        let help = sandbox.run(&format!("help {subcommand}")).text();
        let flags: Vec<&str> = help
            .split(|letter: char| !letter.is_alphanumeric() && letter != '-')
            .filter(|word| word.starts_with("--"))
            .collect();
        assert!(flags.len() > 3 && flags.iter().all(|flag| page.contains(flag)), "{subcommand}");
    }
    sandbox.write("help", "<a/>");
    sandbox.run("help").fails(0, "is taken as the file");
    sandbox.run("t help.xsyl").ok();
}

fn packed_by_others(bytes: &[u8]) -> [(&'static str, Vec<u8>); 4] {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    gzip.write_all(bytes).and_then(|()| bzip2.write_all(bytes)).unwrap();
    [
        ("gz", gzip.finish().unwrap()),
        ("bz2", bzip2.finish().unwrap()),
        ("xz", liblzma::encode_all(bytes, 1).unwrap()),
        ("zst", zstd::encode_all(bytes, 1).unwrap()),
    ]
}

#[test]
fn other_compressors_files_are_unpacked_whole_or_not_at_all() {
    let play = sample("play.xml");
    for ((ending, first), (_, second)) in
        packed_by_others(&play[..1000]).into_iter().zip(packed_by_others(&play[1000..]))
    {
        let (sandbox, name, whole) = (Sandbox::new(), format!("dump.xml.{ending}"), [&first[..], &second].concat());
        let flipped = [&whole[..30], &[!whole[30], !whole[31]], &whole[32..]].concat();
        for bad in [&whole[..whole.len() - 1], &whole[..first.len() + 2], &[&whole[..], b"junk"].concat(), &flipped] {
            sandbox.write(&name, bad);
            // A zstd frame need not have a checksum.
            if ending != "zst" || *bad != flipped {
                sandbox.run(&format!("c --rm --unpack {name}")).fails(1, "is cut short or damaged");
            }
            assert_eq!(sandbox.names(), ["doc.xml", &name]);
        }
        sandbox.write(&name, &whole);
        assert_eq!(sandbox.run(&format!("q --count //SCENE {name}")).text(), "2\n");
        assert_eq!(sandbox.run(&format!("explain {name}")).text(), sandbox.run("explain doc.xml").text());
        sandbox
            .shell(&format!("for s in {name} doc.xml; do xmlsyl train -q --max-size 8k $s -o $s.d; done; cmp *.d"))
            .ok();
        sandbox.run(&format!("c {name}")).fails(0, "--unpack");
        assert_eq!(sandbox.run(&format!("d -c {name}.xsyl")).ok(), whole);
        sandbox.run(&format!("c --rm --unpack {name}")).ok();
        assert_eq!(sandbox.run("d -c dump.xml.xsyl").ok(), play);
    }
}
