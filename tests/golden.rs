//! Files written by a release decode in every later one. They are never regenerated; a new format feature adds a file.
//!
//! `golden/files.tsv` gives each file's original size and CRC-32, and `golden/bad/files.tsv` each bad file's error.
//! `golden/release-*` hold what each release wrote with each of its methods; `scripts/releases sample` adds one.

use std::path::{Path, PathBuf};

use xmlsyl::{Dictionary, Events, Members, Options, Query, ValueCodec};

struct Reversed;

impl ValueCodec for Reversed {
    fn name(&self) -> &str {
        "reversed"
    }

    fn encode(&self, value: &[u8]) -> Option<Vec<u8>> {
        Some(value.iter().rev().copied().collect())
    }

    fn decode(&self, bytes: &[u8]) -> Option<Vec<u8>> {
        self.encode(bytes)
    }
}

fn golden(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden").join(name)
}

/// Each file's name, its bytes, and the rest of its row.
fn listed(folder: &str) -> Vec<(String, Vec<u8>, String)> {
    let list = std::fs::read_to_string(golden(folder).join("files.tsv")).unwrap();
    let rows = list.lines().map(|row| row.split_once('\t').unwrap());
    let files: Vec<_> = rows
        .map(|(name, rest)| (name.into(), std::fs::read(golden(folder).join(name)).unwrap(), rest.into()))
        .collect();
    let present = golden(folder)
        .read_dir()
        .unwrap()
        .filter(|entry| entry.as_ref().unwrap().path().extension().is_some_and(|extension| extension == "xsyl"));
    assert_eq!(files.len(), present.count(), "every file is listed");
    files
}

fn dictionary(name: &str) -> Dictionary {
    Dictionary::from_bytes(&std::fs::read(golden(name)).unwrap()).unwrap()
}

#[track_caller]
fn assert_decodes(options: &Options, name: &str, packed: &[u8], expected: &str) {
    let bytes = options.decompress(packed).unwrap_or_else(|error| panic!("{name}: {error}"));
    assert_eq!(format!("{}\t{:08x}", bytes.len(), crc32fast::hash(&bytes)), expected, "{name}");
}

#[test]
fn what_each_release_wrote_decodes() {
    for release in ["release-1.0", "release-1.1", "release-1.2"] {
        let options = Options::new().dictionary(dictionary(&format!("{release}/trained.syldict")));
        for (name, packed, expected) in listed(release) {
            assert_decodes(&options, &format!("{release}/{name}"), &packed, &expected);
        }
    }
}

#[test]
fn every_golden_file_decodes() {
    let options = Options::new().dictionary(dictionary("readings.syldict")).codec(Reversed);
    let options = options.patch_from(golden("v4-base.xsyl")).unwrap();
    for (name, packed, expected) in listed("") {
        assert_decodes(&options, &name, &packed, &expected);
        let refusal = Events::with_options(&packed[..], &options).find_map(Result::err).map(|error| error.to_string());
        let is_xml = !["stored.xsyl", "empty.xsyl"].contains(&&*name);
        assert!(refusal.as_ref().map_or(is_xml, |cause| !is_xml && cause.contains("XML")), "{name}: {refusal:?}");
    }
}

#[test]
fn the_index_of_a_tar_leads_to_each_member() {
    for (name, count) in [("v2-member-names.xsyl", 12), ("v2-member-hashes.xsyl", 40), ("v4-copies.xsyl", 4)] {
        let (packed, by_index) = (std::fs::read(golden(name)).unwrap(), Options::new().input_path(golden(name)));
        let members = Vec::from_iter(Members::new(&packed[..]).map(Result::unwrap));
        assert_eq!(members.len(), count);
        for member in members {
            assert_eq!(Members::named(&packed[..], &member.name, &by_index).next().unwrap().unwrap(), member);
        }
    }
}

#[test]
fn statistics_lead_to_each_record() {
    let (path, options) = (golden("v4-statistics.xsyl"), Options::new());
    let (packed, by_index) = (std::fs::read(&path).unwrap(), options.clone().input_path(path));
    let values = |xpath: &str, options: &Options| {
        let mut rest = &packed[..];
        let values = Vec::from_iter(Query::parse(xpath).unwrap().text(&mut rest, options).map(Result::unwrap));
        (values, rest.is_empty())
    };
    for (field, quote) in [("@id", "'"), ("temperature", "")] {
        for value in values(&format!("//reading/{field}"), &options).0.iter().step_by(20) {
            let xpath = format!("//reading[{field}={quote}{value}{quote}]/@id");
            assert_eq!(values(&xpath, &by_index).0, values(&xpath, &options).0, "{xpath}");
        }
    }
    assert_eq!(values("//reading[@id='r4100x']", &by_index), (Vec::new(), false));
}

#[test]
fn every_bad_file_fails_with_its_cause() {
    for (name, packed, cause) in listed("bad") {
        let error = xmlsyl::decompress(&packed).expect_err(&name).to_string();
        assert!(error.contains(&cause), "{name}: {error}");
    }
}

#[test]
fn the_built_in_dictionaries_never_change() {
    for (name, id) in [("cs", 0x57b2_6815), ("en", 0xbab9_a9c6), ("de", 0xcc47_4b47)] {
        assert_eq!(dictionary(&format!("../../dictionaries/{name}.syldict")).id(), id, "{name}");
    }
}
