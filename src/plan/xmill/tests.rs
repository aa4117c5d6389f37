//! Every codec, and inference, gives back exactly what it accepted.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::expression::Expressions;
use super::kept::{Finding, Findings};
use super::references::References;
use super::search::Search;
use crate::coder::Scratch;
use crate::format::wire::Reader;
use crate::mode::xmill::value::alphabet::Alphabet;
use crate::mode::xmill::value::codecs::list::{List, ListShape};
use crate::mode::xmill::value::codecs::lookup::{Guide, Lookup};
use crate::mode::xmill::value::codecs::number::{Base, Unit};
use crate::mode::xmill::value::codecs::renumbered::{Renumbered, Renumbering};
use crate::mode::xmill::value::codecs::{Affixed, Number, Packed, Predicted, Predictor, Text};
use crate::mode::xmill::value::codecs::{Blob, Borrowed, Keyed};
use crate::mode::xmill::value::streams::Heap;
use crate::mode::xmill::value::*;
use crate::plan::judge::Judge;
use crate::plan::level::USUAL;
use crate::xml::Span;

fn parsed(codec: &str) -> Codec {
    let mut expressions = Expressions::default();
    expressions.add(&format!("//a=>{codec}"), &[]).unwrap();
    expressions.rules.remove(0).codec.unwrap()
}

/// The values of both, joined.
fn text_of(siblings: &[String], values: &[String]) -> String {
    siblings.concat() + &values.concat()
}

/// Two columns whose values take turns. They may have a pool each.
fn columns<'a>(text: &'a str, siblings: &[String], values: &[String], share: bool) -> [Column<'a>; 2] {
    let mut end = 0;
    let spans: Vec<Span> = siblings
        .iter()
        .chain(values)
        .map(|value| {
            end += value.len();
            Span::new(end - value.len(), end)
        })
        .collect();
    let places = [(siblings, 0), (values, 1)].into_iter().flat_map(|(own, first)| (first..).step_by(2).take(own.len()));
    let both = Column::of_spans(text.as_bytes(), &spans, places.collect());
    [0, 1]
        .map(|side| both.only(both.places.iter().map(|place| place % 2 == side)))
        .map(|own| if share { own } else { own.of_parts(own.iter()) })
}

/// The codec for `values`, perhaps kept from `before`, and what is known of them afterwards.
fn searched(siblings: &[String], values: &[String], before: Option<Finding>) -> (Codec, Option<Finding>) {
    let (text, scratch) = (text_of(siblings, values), Scratch::default());
    let (columns, judge) =
        (&columns(&text, siblings, values, true), Judge { level: &USUAL, record: None, subject: b"" });
    let order: Vec<u16> = (0..2 * values.len().max(siblings.len())).map(|place| place as u16 % 2).collect();
    let paths = [&b"a"[..], b"b"];
    let before = Findings(paths.map(Vec::from).into_iter().zip([None, before]).collect()).for_paths(paths.into_iter());
    let references = References::new(columns, &order, 1);
    let (coded, finding) =
        Search::new(judge, (&scratch.meter, &scratch.spares), &references, 1).encode(&columns[1], before[1].as_ref());
    let mut again = Vec::new();
    coded.codec.encode(&columns[1], columns, &mut again);
    assert!(coded.streams.iter().map(|stream| &stream.bytes).eq(again.iter().map(|stream| &stream.bytes)));
    (coded.codec, finding)
}

fn inferred(siblings: &[String], values: &[String]) -> Codec {
    searched(siblings, values, None).0
}

#[track_caller]
fn assert_comes_back(codec: &Codec, siblings: &[String], values: &[String]) {
    let (text, mut plan) = (text_of(siblings, values), Vec::new());
    let [(columns, streams), (_, apart)] = [true, false].map(|share| {
        let (columns, mut streams) = (columns(&text, siblings, values, share), Vec::new());
        codec.encode(&columns[1], &columns, &mut streams);
        (columns, streams)
    });
    assert!(streams.iter().map(|stream| &stream.bytes).eq(apart.iter().map(|stream| &stream.bytes)));
    codec.write(1, &mut plan);
    let codec = codecs::read(&mut Reader(&plan), 1, &[], &mut 100).unwrap();
    assert_eq!(streams.len(), codec.stream_count());
    let mut heap = Heap { bytes: Vec::new(), room: 1 << 24, allowance: Default::default() };
    let decoded = [siblings.iter().map(|value| heap.add_bytes(value.as_bytes()).unwrap()).collect()];
    let (streams, places) = (
        streams.iter().map(|stream| &stream.bytes[..]).collect::<Vec<_>>().into_iter(),
        columns.clone().map(|column| column.places),
    );
    let back =
        Decoder { streams, heap: &mut heap, columns: &decoded, places: &places }.decode(&codec, &places[1]).unwrap();
    let back: Vec<_> = back.iter().map(|value| String::from_utf8_lossy(value.of(&heap.bytes))).collect();
    assert_eq!(back, values, "{}", codec.describe(&|_| "a".into()));
}

const KINDS: [&str; 11] = [
    "([-0. ,M]{0,3}[0-9]{0,22}){0,6}|((1\\.5|-2|0) ){0,12}",
    "[ \n]{0,2}([0-9a-f]{8}(\n|&#13;\n)){0,3}[0-9a-f]{0,8} ?",
    "[-+ ]?[0-9]{0,21}",
    "-?[0-9]{1,3}",
    "(id|x-)?-?[0-9]{0,4}\\.[0-9]{0,12}(e5| kg)?",
    "[0-9]{4}-[01][0-9]-[0-3][0-9]([T ][0-2][0-9]:[0-6][0-9]:[0-6][0-9](\\.[0-9]{3})?Z?)?",
    "[0-9a-f]{8}|[0-9A-F]{7,8}",
    "[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}",
    "([A-Za-z0-9+/]{4}\n?){4,6}(QQ==|QR==|=)?",
    "[0-9]{1,3}([.,-][0-9]{1,3}){0,3}",
    "(red|green|blue|ž|)",
];

/// Mostly of one kind, with some of any.
fn column() -> impl Strategy<Value = Vec<String>> {
    let any_kind = || prop::sample::select(&KINDS[..]).prop_flat_map(|kind| kind);
    prop::sample::select(&KINDS[..])
        .prop_flat_map(move |kind| prop::collection::vec(prop_oneof![9 => kind, 1 => any_kind()], 0..50))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn xmills_codecs_give_back_what_they_accept(values in column()) {
        for codec in ["t", "u", "i", "u8", "di", "rl", "e", "\"red\"", "seq(u8 \".\" u8)", "seq(t i t)", "or(seq(u \"-\" u) di e)", "rep(\",\" or(u t))"].map(parsed) {
            let accepted: Vec<String> = values.iter().filter(|value| codec.accepts(value.as_bytes())).cloned().collect();
            assert_comes_back(&codec, &[], &accepted);
        }
    }

    #[test]
fn the_codecs_of_version_2_give_back_any_column(siblings in column(), mut values in column(), stride in 1..5usize) {
    values.extend(siblings.iter().rev().flat_map(|sibling| [sibling.clone(), format!("#{sibling}")]));
    let guides = [None, Some(Guide { key: 0, their_key: 0 })];
    let lookups = guides.into_iter().flat_map(|guide| [("", 0), ("#", 0), ("", 2)].map(|(prefix, skip)| Lookup { source: 0, prefix: prefix.into(), skip, guide, inner: Text.into() }.into()));
    let shape = |code: usize| ListShape { stride, differences: code & 1 == 1, repeats: code & 2 == 2 };
    let lists = (0..4).map(|code| List(vec![ListShape { stride: 3, ..shape(3) }, shape(code)]).into());
    let blobs = (0..3).map(|alphabet| Blob { alphabet, planes: stride }.into());
    let reworks = [Renumbering::Listed, Renumbering::Steps, Renumbering::Factor { factor: 3, signed: true }, Renumbering::Factor { factor: 2, signed: false }];
    let reworked = reworks.map(|rework| Renumbered { stream: 3, renumbering: rework, inner: Number(Unit::Decimal(0), Base::Zero).into() }.into());
    let copy = || Predicted(Predictor::Copy(0), Text.into()).into();
    let keyed = [None, Some(0)].map(|second| Keyed { sources: (0, second), listed: vec![1, 0], codecs: vec![Text.into(), copy(), copy()] }.into());
    for codec in lookups.chain(lists).chain(blobs).chain(reworked).chain(keyed).chain([Borrowed { source: 0, inner: Text.into() }.into()]) {
        assert_comes_back(&codec, &siblings, &values);
    }
}

    #[test]
    fn a_kept_codec_gives_back_any_later_column(first in (column(), column()), siblings in column(), values in column()) {
        let before = searched(&first.0, &first.1, None).1;
        assert_comes_back(&searched(&siblings, &values, before).0, &siblings, &values);
    }

    #[test]
    fn inferred_codecs_give_back_any_column(siblings in column(), values in column()) {
        let units = [Unit::Decimal(0), Unit::Decimal(2), Unit::Decimal(9), Unit::Day, Unit::Second];
        let numbers = units.into_iter().flat_map(|unit| [Base::Natural, Base::Zero, Base::Earlier(1), Base::Earlier(8), Base::Sibling(0)].map(|base| Number(unit, base).into()));
        let packed = [Alphabet::LowerHex, Alphabet::UpperHex, Alphabet::Uuid, Alphabet::Base64(0), Alphabet::Base64(4)].map(|alphabet| Packed(alphabet).into());
        let predicted = [Predictor::Previous, Predictor::Copy(0), Predictor::Follows(0)].map(|predictor| Predicted(predictor, Text.into()).into());
        let affixed = Affixed([b"1".into(), b"1".into()], Text.into()).into();
        for codec in numbers.chain(packed).chain(predicted).chain([affixed, inferred(&siblings, &values)]) {
            assert_comes_back(&codec, &siblings, &values);
        }
    }
}

#[test]
fn a_number_that_would_not_come_back_is_rejected() {
    for value in ["007", "+5", "-0", " 1", "", "1.0", "99999999999999999999"] {
        assert!(["u", "i", "u8", "di"].map(parsed).iter().all(|codec| !codec.accepts(value.as_bytes())), "{value}");
    }
    assert!(parsed("u8").accepts(b"255") && !parsed("u8").accepts(b"256") && !parsed("u").accepts(b"-1"));
}

#[test]
fn inference_finds_each_type_despite_an_odd_value() {
    let noise = |row: u32| crate::format::hash::join(crate::format::hash::join(row, 1), 2);
    let siblings: Vec<String> = (0..600).map(|row| format!("user {}", noise(row) % 40)).collect();
    let cases: [(&dyn Fn(u32) -> String, &str); 9] = [
        (&|row| (noise(!row) % 100_000).to_string(), "integer"),
        (&|row| format!("ID-{:07}x", 5000 + row * 9 + noise(!row) % 7), "delta(integer)"),
        (&|row| format!("{}.{:02}", noise(!row) % 900, noise(row + 999) % 100), "decimal"),
        (&|row| format!("2031-04-01T{:02}:{:02}:{:02}Z", row / 60, row % 60, noise(!row) % 60), "delta(timestamp)"),
        (&|row| format!("{:08x}{:08x}", noise(!row), noise(row + 999)), "hex"),
        (
            &|row| {
                (0..24)
                    .map(|at| {
                        char::from(
                            b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
                                [noise(row * 24 + at) as usize % 64],
                        )
                    })
                    .collect()
            },
            "base64",
        ),
        (&|row| ["north", "south", "east", "west", "up", "down"][noise(!row) as usize % 6].into(), "e"),
        (&|row| siblings[row as usize].clone(), "copy(a "),
        (&|row| noise(noise(row) % 40).to_string(), "follows(a "),
    ];
    for (value, expected) in cases {
        let values: Vec<String> = (0..600).map(|row| if row == 77 { "n/a".into() } else { value(row) }).collect();
        let codec = inferred(&siblings, &values);
        assert!(
            codec.describe(&|_| "a".into()).starts_with(expected),
            "{} is not {expected}",
            codec.describe(&|_| "a".into())
        );
        assert_comes_back(&codec, &siblings, &values);
    }
}

#[test]
fn a_codec_is_kept_while_it_fits_and_no_longer() {
    let noise = |row: u32| crate::format::hash::join(crate::format::hash::join(row, 1), 2);
    let column = |value: &dyn Fn(u32) -> String| (0..2000).map(value).collect::<Vec<_>>();
    let (codec, before) = searched(&[], &column(&|row| (row * 900 + noise(row) % 500).to_string()), None);
    let later = |values: Vec<String>| searched(&[], &values, before.clone()).0.describe(&|_| String::new());
    assert_eq!(codec.describe(&|_| String::new()), "delta(integer)");
    let unordered = column(&|row| (noise(row) % 8000).to_string());
    assert_eq!(inferred(&[], &unordered).describe(&|_| String::new()), "integer");
    assert_eq!(later(unordered), "delta(integer)");
    assert_eq!(later(column(&|row| format!("{:08x}{:08x}", noise(row), noise(!row)))), "hex");
}
