//! Each kind of value that has a codec of its own is found, and costs little more than what it says.

use std::io::Read;

use crate::common::*;
use base64::Engine;
use xmlsyl::Options;

/// The codecs that `document` gets by default, and its size. It comes back at other levels too.
fn stored(document: &str) -> (String, usize) {
    for level in [1, 4, 9] {
        round_trip(&Options::new().level(level), document.as_bytes());
    }
    let packed = round_trip(&Options::new(), document.as_bytes());
    (Sandbox::new().pipe("i -v", &packed).text(), packed.len())
}

fn rows(count: usize, row: impl FnMut(usize) -> String) -> String {
    format!("<r>\n{}</r>", (0..count).map(row).collect::<String>())
}

fn hex(random: &mut Random) -> String {
    random.bytes(16).iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn an_id_is_stored_once_however_many_columns_have_it() {
    let mut random = Random(1);
    let ids: Vec<String> = (0..1000).map(|_| hex(&mut random)).collect();
    let (codecs, size) = stored(&rows(2000, |row| match row {
        ..1000 => format!("<a id='{}'/>\n", ids[row]),
        _ => format!("<b href='#{}'/>\n", ids[row * 7 % 1000]),
    }));
    assert!(codecs.contains("lookup(") && size < 17_500, "{size} {codecs}");
}

#[test]
fn a_list_of_points_costs_its_steps() {
    let (mut random, mut point) = (Random(2), [745_000_000, 104_000_000]);
    let mut step = || {
        point = point.map(|part| part + random.below(256) - 128);
        format!("-{}.{:03} {}.{:03} ", point[0] / 1000, point[0] % 1000, point[1] / 1000, point[1] % 1000)
    };
    let (codecs, size) =
        stored(&rows(300, |_| format!("<line>{}</line>\n", (0..20).map(|_| step()).collect::<String>())));
    assert!(codecs.contains("list") && size < 13_500, "{size} {codecs}");
}

#[test]
fn a_common_factor_costs_nothing() {
    let mut random = Random(3);
    let (codecs, size) = stored(&rows(5000, |_| format!("<n>{}</n>\n", random.below(4096) * 86_400)));
    assert!(codecs.contains("factor(") && size < 8400, "{size} {codecs}");
}

#[test]
fn one_large_attachment_costs_its_bytes() {
    let text = base64::engine::general_purpose::STANDARD.encode(Random(4).bytes(100_000));
    let lines: Vec<_> = text.as_bytes().chunks(76).map(String::from_utf8_lossy).collect();
    let (codecs, size) = stored(&format!("<r><file>\n  {}\n</file></r>", lines.join("&#13;\n  ")));
    assert!(codecs.contains("blob") && size < 100_200, "{size} {codecs}");
}

#[test]
fn values_are_typed_by_the_attribute_that_names_them() {
    let (mut random, mut totals) = (Random(5), [10_000_000, 50_000_000, 90_000_000]);
    let (codecs, size) = stored(&rows(6000, |_| {
        let kind = random.below(3);
        totals[kind] += random.below(4);
        format!("<field name='{}'>{}</field>\n", ["in", "out", "lost"][kind], totals[kind])
    }));
    assert!(codecs.contains("keyed(") && size < 3400, "{size} {codecs}");
}

#[test]
fn what_a_sibling_holds_is_not_stored_again() {
    let mut random = Random(6);
    let (codecs, size) =
        stored(&rows(1000, |_| format!("<a id='{0}' url='http://a.example/{0}/view'/>\n", hex(&mut random))));
    assert!(codecs.contains("borrows(") && size < 16_600, "{size} {codecs}");
}

#[test]
fn the_revisions_of_a_page_cost_their_edits() {
    let (mut random, mut page) = (Random(7), sample_text("article-en.xml").replace(['<', '&'], " "));
    let first = Options::new().coder(xmlsyl::Coder::Light).compress(page.as_bytes()).unwrap().len();
    let (_, size) = stored(&rows(100, |_| {
        let at = (0..=random.below(page.len())).rfind(|&at| page.is_char_boundary(at)).unwrap();
        page.insert_str(at, " so");
        format!("<revision><text>{page}</text></revision>\n")
    }));
    assert!(size < first + 100 * 20, "{size} against {first}");
}

#[test]
fn over_the_samples_no_level_is_larger_than_the_one_below() {
    let samples = ["article-cs.xml", "article-en.xml", "orders-1250.xml", "play.xml", "readings.xml"].map(sample);
    let total = |level| samples.iter().map(|sample| round_trip(&Options::new().level(level), sample).len()).sum();
    let totals: Vec<usize> = (1..=9).map(total).collect();
    assert!(totals.is_sorted_by(|lower, higher| higher <= lower), "{totals:?}");
    assert_eq!(total(0), totals[0]);
    assert_eq!(total(22), totals[8]);
}

#[test]
fn a_document_that_is_one_long_column_loses_neither_to_gzip_nor_much_to_xz() {
    let mut random = Random(8);
    let phrases: Vec<String> = (0..12).map(|_| hex(&mut random).repeat(2)).collect();
    let mut entry =
        |_| format!("{} [{}] >{};", phrases[random.below(3)], phrases[random.below(12)], random.below(9999));
    let document = rows(20, |_| format!("<hit>{}</hit>\n", (0..200).map(&mut entry).collect::<String>()));
    let size_of = |mut packer: Box<dyn Read + '_>| std::io::copy(&mut packer, &mut std::io::sink()).unwrap() as usize;
    let gzip = size_of(Box::new(flate2::read::GzEncoder::new(document.as_bytes(), flate2::Compression::best())));
    let xz = size_of(Box::new(liblzma::read::XzEncoder::new(document.as_bytes(), 9)));
    let [fast, read] = [1, 4].map(|level| round_trip(&Options::new().level(level), document.as_bytes()).len());
    assert!(fast * 100 <= gzip * 102 && read * 100 <= xz * 110, "{fast} against {gzip}, and {read} against {xz}");
}
