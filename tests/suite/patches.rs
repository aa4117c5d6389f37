//! `--patch-from`: a patch is small, finds its base by content, and never costs the user that base.
#![cfg(feature = "cli")]

use xmlsyl::{Error, Options};

use crate::builders::{gzip, versions, zip};
use crate::common::*;

/// It holds `0.xml` and the later versions.
fn with_days(count: usize) -> (Sandbox, Vec<Vec<u8>>) {
    let (sandbox, days) = (Sandbox::new(), versions(count, 1500));
    days.iter().enumerate().for_each(|(day, bytes)| sandbox.write(format!("{day}.xml"), bytes));
    (sandbox, days)
}

#[test]
fn a_base_is_known_by_its_plain_bytes_however_it_is_packed() {
    let (sandbox, days) = with_days(2);
    let ours = |bytes: &[u8]| Options::new().level(2).compress(bytes).unwrap();
    let forms = [gzip(&days[0]), zip(&[(b"a.xml", &days[0])]), ours(&days[0]), ours(&gzip(&days[0]))];
    let patch = sandbox.run("c -c --patch-from 0.xml 1.xml").ok();
    assert!(patch.len() < 300, "{}", patch.len());
    for form in forms {
        sandbox.write("base", form);
        assert_eq!(sandbox.run("c -c --patch-from base 1.xml").ok(), patch);
        assert_eq!(sandbox.pipe("d --patch-from doc.xml --patch-from base", &patch).ok(), days[1]);
    }
    let count = sandbox.run("q --count //item 1.xml").ok();
    assert_eq!(sandbox.pipe("q --count --patch-from 0.xml //item", &patch).ok(), count);
    assert!(sandbox.pipe("info", &patch).text().contains(&format!("needs base       {} bytes", days[0].len())));
}

#[test]
fn a_patch_of_a_zip_or_a_gzip_is_exact_and_says_what_would_gain() {
    let (sandbox, days) = with_days(2);
    for (name, packed) in [("1.zip", zip(&[(b"a.xml", &days[1])])), ("1.gz", gzip(&days[1]))] {
        sandbox.write(name, &packed);
        let run = sandbox.run(&format!("c --patch-from 0.xml {name}"));
        assert!(run.stderr.contains("gains nothing") && run.stderr.contains("--unpack"), "{}", run.stderr);
        assert!(sandbox.run(&format!("d -c --patch-from 0.xml {name}.xsyl")).stdout == packed);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_base_may_come_through_a_pipe() {
    let (sandbox, _) = with_days(2);
    let script = "cat 0.xml | xmlsyl c --rm --patch-from /dev/stdin 1.xml -o p && cat 0.xml | xmlsyl t --patch-from /dev/stdin p";
    sandbox.shell(script).ok();
}

#[test]
fn a_missing_or_wrong_base_is_an_error_before_any_output() {
    let (sandbox, days) = with_days(2);
    // Its first blocks have nothing of the base.
    sandbox.write("new.xml", [Random(1).bytes(9000), days[1].clone()].concat());
    sandbox.run("c --block-size 4k --patch-from 0.xml new.xml -o patch").ok();
    let mut same_size = days[0].clone();
    same_size[500] ^= 1;
    sandbox.write("wrong.xml", same_size);
    for (flags, cause) in
        [("", "none was given; name it with --patch-from"), ("--patch-from wrong.xml", "not among those")]
    {
        for command in ["d -c", "d -c --salvage", "q //item", "schema"] {
            let run = sandbox.run(&format!("{command} {flags} patch"));
            assert!(run.stdout.is_empty() || command.contains("salvage"), "{command}");
            assert!(run.status == Some(1) && run.stderr.contains(cause), "{command}: {}", run.stderr);
        }
    }
    sandbox.run("d -c --patch-from gone patch").fails(1, "gone");
    sandbox.run("c --patch-from . 1.xml").fails(2, "a patch is made from one file");
}

#[test]
fn a_small_file_that_shares_nothing_with_the_base_does_not_need_it() {
    let options = Options::new().patch_from_bytes(versions(1, 500).remove(0));
    let play = sample("play.xml");
    assert_eq!(options.compress(&play).unwrap(), xmlsyl::compress(&play).unwrap());
    assert_eq!(round_trip(&options, b""), xmlsyl::compress(b"").unwrap());
    assert_eq!(round_trip(&Options::new().patch_from_bytes([]), &play), xmlsyl::compress(&play).unwrap());
}

#[test]
fn a_chain_is_found_in_a_folder_under_any_names_though_a_version_comes_back() {
    let (sandbox, mut days) = with_days(12);
    days.extend([days[3].clone(), days[3].clone(), days[7].clone()]);
    let name = |day: usize| format!("store/{}/{}.xsyl", day % 2, day * 7 % 15);
    (0..2).for_each(|folder| sandbox.write(format!("store/{folder}/notes.txt"), "no base"));
    sandbox.run(&format!("c 0.xml -o {}", name(0))).ok();
    for (day, bytes) in days.iter().enumerate().skip(1) {
        sandbox.pipe(&format!("c --patch-from store --patch-from {} -o {}", name(day - 1), name(day)), bytes).ok();
    }
    for day in [14, 13, 11, 1] {
        assert_eq!(sandbox.run(&format!("d -c --patch-from store {}", name(day))).ok(), days[day]);
    }
    sandbox.run("t -r --patch-from store store").ok();
    // A file is never opened because a patch needs it.
    sandbox.run(&format!("c -c --patch-from {} 0.xml", name(5))).fails(1, "needs its base");
    std::fs::remove_file(sandbox.path(name(9))).unwrap();
    sandbox.run(&format!("t --patch-from store {}", name(11))).fails(1, &format!("base of {} bytes", days[9].len()));
    let mut root = sandbox.read(name(0));
    root[999] ^= 1;
    sandbox.write(name(0), root);
    sandbox.run(&format!("t --patch-from store {}", name(2))).fails(1, "0.xsyl: block 0: checksum");
}

#[test]
fn the_list_of_a_folder_of_bases_counts_against_the_memory_of_each_reader() {
    let (sandbox, days) = with_days(2);
    (0..2000).for_each(|number| sandbox.write(format!("other-{number}"), ""));
    let patch = Options::new().patch_from_bytes(days[0].clone()).compress(&days[1]).unwrap();
    let options = Options::new().patch_from(sandbox.path("")).unwrap();
    // The second time, the list is there already.
    for _ in 0..2 {
        let error = options.clone().memory_limit(300_000).decompress(&patch).unwrap_err();
        assert!(matches!(error, Error::MemoryLimit { what: Some("the list of possible bases"), .. }), "{error}");
        assert!(options.decompress(&patch).unwrap() == days[1]);
    }
}

#[test]
fn a_base_is_never_removed_replaced_or_made_a_patch_of_itself() {
    let (sandbox, days) = with_days(3);
    sandbox.run("c --rm --patch-from 0.xml 0.xml 1.xml").fails(1, "a patch of itself");
    sandbox.run("c -f --patch-from 0.xml 2.xml -o 0.xml").fails(1, "the output is a base");
    sandbox.run("d -f --patch-from . 1.xml.xsyl -o 0.xml").fails(1, "in a folder of bases");
    sandbox.run("d --rm --patch-from . 1.xml.xsyl").fails(1, "not removed: it is in a folder of bases");
    assert_eq!(sandbox.names(), ["0.xml", "1.xml", "1.xml.xsyl", "2.xml", "doc.xml"]);
    assert_eq!([sandbox.read("0.xml"), sandbox.read("1.xml")], days[..2]);
}

#[test]
fn records_that_moved_are_found_in_a_base_that_stays_in_its_file_and_a_change_to_that_is_noticed() {
    let (sandbox, base, mut random) = (Sandbox::new(), versions(1, 40_000).remove(0), Random(3));
    let mut pieces = Vec::from_iter(base.chunks(3000));
    (1..pieces.len()).for_each(|index| pieces.swap(index, random.below(index)));
    sandbox.write("base.xml", &base);
    let options = Options::new().level(2).memory_limit(16 << 20).patch_from(sandbox.path("base.xml")).unwrap();
    let patch = round_trip(&options, &pieces.concat());
    assert!(patch.len() < 12 * pieces.len(), "{} for {}", patch.len(), pieces.len());
    sandbox.write("base.xml", base.to_ascii_uppercase());
    assert!(options.compress(&base).unwrap_err().to_string().contains("the base has changed"));
    assert!(matches!(options.decompress(&patch), Err(Error::Checksum { .. })));
}
