//! What is saved from a damaged tar unpacks with `tar`, and no member that is hurt keeps its name.
#![cfg(all(target_os = "linux", feature = "cli"))]

use std::io::Cursor;

use xmlsyl::{Options, SeekDecoder};

use crate::common::*;

const BLOCK: usize = 2048;

/// A sandbox with the members in `in`, and their names and tar. Some have long names, and one is a tar itself.
fn archive(format: &str) -> (Sandbox, Vec<String>, Vec<u8>) {
    let (sandbox, readings) = (Sandbox::new(), sample("readings.xml"));
    let mut names = Vec::new();
    for (number, size) in [700, 5000, 0, 300, 3000, 100].into_iter().enumerate() {
        names.push(format!("{}{number}.xml", "long-".repeat(number % 2 * 30)));
        sandbox.write(format!("in/{}", names[number]), &readings[number * 1000..][..size]);
    }
    sandbox.write("inner.xml", "<inner/>");
    names.insert(4, "inner.tar".into());
    let script =
        format!("tar -b1 -cf in/inner.tar doc.xml inner.xml && tar -b1 -H {format} -cf - -C in {}", names.join(" "));
    let tar = sandbox.shell(&script).ok();
    (sandbox, names, tar)
}

/// Unpacks what is saved from `bad`, and gives the members that are there under their own names, and what was said.
fn salvaged(sandbox: &Sandbox, names: &[String], bad: &[u8]) -> (Vec<String>, String) {
    sandbox.write("bad", bad);
    let run = sandbox.run("d --salvage -f bad -o saved.tar");
    assert_eq!(run.status, Some(1));
    assert_eq!(sandbox.pipe("d --salvage", bad).stdout, sandbox.read("saved.tar"));
    let listed = sandbox.shell("rm -rf out; mkdir out; tar -xf saved.tar -C out && ls out").text();
    let whole = Vec::from_iter(listed.lines().filter(|name| !name.ends_with(".damaged")).map(String::from));
    for name in &whole {
        assert!(names.contains(name), "{name} is no member: {}", run.stderr);
        assert!(sandbox.read(format!("out/{name}")) == sandbox.read(format!("in/{name}")), "{name}: {}", run.stderr);
    }
    (whole, run.stderr)
}

#[test]
fn whichever_block_is_lost_the_other_members_unpack_at_their_offsets() {
    for format in ["gnu", "posix"] {
        let (sandbox, names, tar) = archive(format);
        let packed = Options::new().fast().block_size(BLOCK).unwrap().compress(&tar).unwrap();
        let mut named = 0;
        for block in SeekDecoder::new(Cursor::new(&packed)).unwrap().blocks() {
            let mut bad = packed.clone();
            bad[block.compressed.end as usize - 10] ^= 1;
            let (whole, said) = salvaged(&sandbox, &names, &bad);
            assert!(whole.len() >= names.len() - 3, "{whole:?}: {said}");
            assert_eq!(sandbox.read("saved.tar").len(), tar.len());
            let (of_file, of_pipe) = (sandbox.run("t bad").stderr, sandbox.pipe("t", &bad).stderr);
            for name in names.iter().filter(|name| said.contains(&format!("`{name}` is damaged"))) {
                assert!(
                    !whole.contains(name) && of_file.contains(name) && of_pipe.contains(name),
                    "{of_file}{of_pipe}"
                );
                named += 1;
            }
        }
        assert!(named >= 3, "{named}");
    }
}

#[test]
fn a_cut_member_does_not_swallow_a_tar_that_was_appended() {
    let (sandbox, mut names, tar) = archive("gnu");
    let options = Options::new().fast().block_size(BLOCK + 100).unwrap();
    let packed = options.compress(&tar).unwrap();
    sandbox.write("in/later.xml", "<later/>");
    names.push("later.xml".into());
    let later = options.compress(&sandbox.shell("tar -cf - -C in later.xml").ok()).unwrap();
    let blocks = SeekDecoder::new(Cursor::new(&packed)).unwrap().blocks().to_vec();
    for block in &blocks[..blocks.len() - 1] {
        let cut = &packed[..block.compressed.end as usize];
        assert_eq!(salvaged(&sandbox, &names, cut).0.contains(&names[0]), block.original.end >= 512 + 700);
        let bad = [cut, &later].concat();
        let (whole, said) = salvaged(&sandbox, &names, &bad);
        assert!(whole.contains(&"later.xml".into()) || block.original.end as usize > tar.len() - 1024, "{said}");
        assert!(tar.starts_with(&sandbox.pipe("d", &bad).stdout));
    }
}
