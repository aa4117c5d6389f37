//! Every subcommand and the library reach the same members, and an index spares them what they do not need.

use std::io::{Cursor, Read, Seek, SeekFrom};

use xmlsyl::{Error, Info, InfoDetail, MemberKind, Members, Options, Query, SeekDecoder, Table};

use crate::builders::{gzip, rows, seven, seven_number, seven_with, tar, zip};
use crate::common::{self, *};

fn contents(mut members: Members<impl Read>) -> Vec<(String, Vec<u8>)> {
    let mut found = Vec::new();
    while let Some(member) = members.next() {
        let mut bytes = Vec::new();
        members.read_to_end(&mut bytes).unwrap();
        found.push((member.unwrap().name_as_text(), bytes));
    }
    found
}

fn in_blocks(size: usize) -> Options {
    Options::new().level(2).block_size(size).unwrap()
}

#[test]
fn each_wrapping_gives_each_subcommand_the_same_member() {
    let (sandbox, wanted) = (Sandbox::new(), rows(300));
    let inner = zip(&[(b"data\\a.xml", &wanted), (b"b.xml", b"<row/>")]);
    let outer: [(&[u8], &[u8]); 3] = [(b"first.xml", &rows(400)), (b"./in.zip", &inner), (b"\xE4.xml", b"<x/>")];
    let (whole, small) = (tar(&outer), in_blocks(1024));
    let ours = |bytes: &[u8]| small.compress(bytes).unwrap();
    for (number, file) in [
        whole.clone(),
        gzip(&gzip(&gzip(&gzip(&whole)))),
        ours(&whole),
        ours(&gzip(&whole)),
        ours(&zip(&outer)),
        [ours(&tar(&outer[..1])), ours(&tar(&outer[1..]))].concat(),
        [ours(&whole[..5000]), ours(&whole[5000..]), vec![0; 700]].concat(),
        [ours(b"<plain/>"), ours(&zip(&outer[..1])), ours(&zip(&outer[1..]))].concat(),
        [gzip(&tar(&outer[..1])), b"\n".into(), ours(&tar(&outer[1..]))].concat(),
    ]
    .iter()
    .enumerate()
    {
        sandbox.write("all", file);
        for input in ["all", "-"] {
            let run = |arguments: &str| sandbox.pipe(&format!("{arguments} {input}"), file);
            for name in ["in.zip/data/a.xml", "./in.zip/data\\a.xml"] {
                assert!(run(&format!("d -c --member {name}")).ok() == wanted, "{number} {input}");
                assert_eq!(run(&format!("q --count --member {name} //row")).text(), "300\n", "{number} {input}");
            }
            assert_eq!(run("q --count //row").text(), "701\n", "{number} {input}");
            assert_eq!(run("info --members").text().lines().count(), 4, "{number} {input}");
            run("d -c --member in.zip/c.xml").fails(1, "no member `in.zip/c.xml`");
        }
        let by_index = contents(Members::with_options(&file[..], &Options::new().input_path(sandbox.path("all"))));
        assert!(by_index == contents(Members::new(&file[..])) && by_index[1].1 == inner, "{number}");
    }
}

#[test]
fn an_index_lists_and_reaches_members_without_the_other_blocks() {
    let (sandbox, documents) = (Sandbox::new(), [3001, 3002, 3003, 3004].map(rows));
    let names = ["1.xml", "2.xml", "3.xml", "4.xml"];
    let members = Vec::from_iter(names.iter().zip(&documents).map(|(name, bytes)| (name.as_bytes(), &bytes[..])));
    let mut file =
        [&members[..3], &members[3..]].map(|some| in_blocks(16 << 10).compress(&tar(some)).unwrap()).concat();
    let blocks = SeekDecoder::new(Cursor::new(&file)).unwrap().blocks().to_vec();
    let third = tar(&members[..2]).len() as u64 - 1024;
    for block in blocks.iter().filter(|block| block.original.end <= third) {
        file[block.compressed.end as usize - 12] ^= 1;
    }
    sandbox.write("a.xsyl", &file);
    assert_eq!(sandbox.run("info --members a.xsyl").text().lines().count(), 5);
    assert_eq!(sandbox.run("q --count --member [34].xml //row a.xsyl").text(), "6007\n");
    assert!(sandbox.run("d -c --member 4.xml a.xsyl").ok() == documents[3]);
    let run = sandbox.run("q --count --member [13].xml //row a.xsyl");
    assert_eq!(run.stdout, b"3003\n");
    run.fails(1, "1.xml: block 0");

    let damage = Options::new().salvage(&file[..], std::io::sink()).unwrap();
    assert_eq!(
        Vec::from_iter(damage.members.iter().map(|member| &member.saved_as[..])),
        [b"1.xml.damaged", b"2.xml.damaged"]
    );
    assert_eq!(damage.losses.len(), 1);
}

#[test]
fn names_cost_little_or_give_way_to_hashes() {
    let (sandbox, mut random) = (Sandbox::new(), Random(5));
    let documents = Vec::from_iter((0..900).map(|_| rows(5 + random.below(40))));
    let hex = |bytes: Vec<u8>| String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}")));
    for is_random in [false, true] {
        let name = |number: usize| if is_random { hex(random.bytes(20)) } else { format!("rows/{number:04}.xml") };
        let names = Vec::from_iter((0..documents.len()).map(name));
        let plain =
            tar(&Vec::from_iter(names.iter().zip(&documents).map(|(name, bytes)| (name.as_bytes(), &bytes[..]))));
        let mut packed = round_trip(&in_blocks(256 << 10), &plain);
        let blocks = SeekDecoder::new(Cursor::new(&packed)).unwrap().blocks().to_vec();
        let in_blocks: u64 = blocks.iter().map(|block| block.compressed.end - block.compressed.start).sum();
        assert!((packed.len() as u64) < in_blocks * 103 / 100 + 200 * blocks.len() as u64);
        packed[blocks[0].compressed.end as usize - 12] ^= 1;
        sandbox.write("a.xsyl", packed);
        // About one name in 64 has the hash of a member of the damaged block.
        let is_found = |&number: &usize| {
            let run = sandbox.run(&format!("d -c --member {} a.xsyl", names[number]));
            run.status == Some(0) && run.ok() == documents[number]
        };
        assert!((880..900).filter(is_found).count() >= 18);
    }
}

#[test]
fn the_hashes_of_release_1_2_still_lead_to_a_member() {
    let (sandbox, mut file) = (Sandbox::new(), include_bytes!("../golden/v3-roster.xsyl").to_vec());
    let (name, bytes) = contents(Members::new(&file[..])).pop().unwrap();
    let first = SeekDecoder::new(Cursor::new(&file)).unwrap().blocks()[0].clone();
    file[first.compressed.end as usize - 12] ^= 1;
    sandbox.write("a.xsyl", file);
    assert!(sandbox.run(&format!("d -c --member {name} a.xsyl")).ok() == bytes);
}

#[test]
fn joined_files_are_sought_in_and_split_as_one() {
    let documents = [2000, 3, 1500, 1800].map(rows);
    let file = documents.each_ref().map(|bytes| in_blocks(4096).compress(bytes).unwrap()).concat();
    let (mut decoder, mut tail) = (SeekDecoder::new(Cursor::new(&file)).unwrap(), Vec::new());
    decoder.seek(SeekFrom::Start(documents[0].len() as u64 - 9)).unwrap();
    decoder.read_to_end(&mut tail).unwrap();
    assert!(documents.concat().ends_with(&tail) && tail.len() > documents[2].len() + documents[3].len());

    let (table, options) =
        (Table::new(Query::parse("//row").unwrap()).unwrap().field("id", "@id").unwrap(), Options::new());
    let whole = common::rows(table.read(&file[..], &options));
    for size in [1, 9000, 40_000] {
        let parts = table.parts(Cursor::new(&file), size, &options).unwrap().unwrap();
        let read = |part| common::rows(table.read_part(Cursor::new(&file), part, &options).unwrap());
        assert!(parts.len() > 2 && Vec::from_iter(parts.iter().flat_map(read)) == whole, "{size}");
    }
    let halves = documents[0].chunks(30_000).map(|half| in_blocks(4096).compress(half).unwrap());
    let file = Vec::from_iter(halves.flatten());
    let parts = table.parts(Cursor::new(&file), 9000, &options).unwrap().unwrap();
    let read = |part| common::rows(table.read_part(Cursor::new(&file), part, &options).unwrap());
    assert!(Vec::from_iter(parts.iter().flat_map(read)) == whole[..2000]);
    assert_eq!(
        Info::read(&file[..], InfoDetail::default(), &options).unwrap().original_size,
        documents[0].len() as u64
    );
}

#[test]
fn names_stay_apart_and_are_picked_as_they_are_shown() {
    let names = |file: &[u8]| Vec::from_iter(contents(Members::new(file)).into_iter().map(|(name, _)| name));
    let file = tar(&[(b"\xE4.xml", b"<a/>"), (b"\xF1.xml", b"<b/>")]);
    assert_eq!(names(&file), ["\\xe4.xml", "\\xf1.xml"]);
    for name in [&b"\xF1.xml"[..], b"\\xf1.xml"] {
        assert_eq!(contents(Members::named(&file[..], name, &Options::new())), [("\\xf1.xml".into(), b"<b/>".into())]);
    }
    assert_eq!(names(&seven(&[(&[0xD83D, 0x61], b"<a/>"), (&[0xD83D, 0xDE06], b"<b/>")])), ["\\xed\\xa0\\xbda", "😆"]);
    Sandbox::new()
        .pipe("q --count /a", &tar(&[(b"a.xml", b"<a/>"), (b"./a.xml", b"<a/>")]))
        .fails(0, "has this name too");
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs GNU tar")]
fn a_link_names_its_target_and_holes_hide_no_member() {
    let sandbox = Sandbox::new();
    let holes = "for i in 1 2 3 4 5 6 7 8 9; do echo x | dd of=disk bs=64k seek=$i conv=notrunc status=none; done";
    let file =
        sandbox.shell(&format!("{holes}; ln doc.xml again.xml; tar -S -H gnu -cf - disk doc.xml again.xml")).ok();
    let members = Members::new(&file[..]).collect::<Result<Vec<_>, _>>().unwrap();
    assert_eq!(Vec::from_iter(members.iter().map(|member| member.kind))[1..], [MemberKind::File, MemberKind::Link]);
    sandbox.pipe("d --member again.xml", &file).fails(1, "a link to `doc.xml`");
}

#[test]
fn no_change_to_an_archive_panics_or_loses_a_member_in_silence() {
    let (query, options) = (Query::parse("//a").unwrap(), Options::new().memory_limit(64 << 20));
    let zipped = zip(&[(b"a.xml", b"<a/>"), (b"b.xml", b"<a/>"), (b"c.xml", b"<a/>")]);
    let seven = seven(&[(&[0x61], b"<a/>"), (&[0x62], b"<a/>"), (&[0x63], b"<a/>")]);
    let (packed, header) = seven[32..].split_at(24);
    for value in [0, 1, 2, 51, 0x80, 0xFF] {
        for at in 0..zipped.len() {
            let mut changed = zipped.clone();
            changed[at] = value;
            assert!(matches!(query.count(&changed[..], &options), Ok(3) | Err(_)), "{at} {value}");
        }
        for at in 0..header.len() {
            let mut changed = header.to_vec();
            changed[at] = value;
            assert!(
                matches!(query.count(&seven_with(packed, &changed)[..], &options), Ok(..=3) | Err(_)),
                "{at} {value}"
            );
        }
    }
    let claim = seven_with(&[], &[&[1, 5], &seven_number(5_000_000)[..], &[0, 0]].concat());
    assert!(query.count(&claim[..], &options).unwrap_err().to_string().contains("more than 1000000 members"));
}

#[test]
fn what_follows_a_stream_is_read_or_named() {
    let count = |rest: &[u8]| {
        let file = [&gzip(b"<a/>"), rest].concat();
        let found = Vec::from_iter(Query::parse("/a").unwrap().xml(&file[..], &Options::new()));
        (found.iter().flatten().count(), found.iter().any(|found| matches!(found, Err(Error::Incomplete { .. }))))
    };
    assert_eq!(
        [&b"\n\0"[..], b"<a/>", &xmlsyl::compress(b"<a/>").unwrap()].map(count),
        [(1, false), (2, false), (2, false)]
    );
    assert_eq!([&b"junk"[..], b"\x1F"].map(count), [(1, true); 2]);
    Sandbox::new().pipe("c --unpack", &[&gzip(b"<a/>")[..], b"junk"].concat()).fails(1, "something else follows");
}

#[test]
fn a_gzip_is_seen_through_however_it_starts() {
    let zipped = gzip(&[vec![0; 600_000], rows(30_000)].concat());
    assert!(round_trip(&Options::new().level(2), &zipped).len() < zipped.len() * 3 / 5);
}
