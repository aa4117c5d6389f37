//! Predicting runs changes nothing: the result is what the lexer alone gives.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// Each token's kind, and the bytes of all but tags. Junk is text.
fn seen<'a>(lexed: &Lexed<'a>) -> Vec<(TokenKind, &'a [u8])> {
    let seen = |&Token { kind, span }: &Token| match kind {
        TokenKind::Start(_) | TokenKind::End | TokenKind::Drop => (kind, &[][..]),
        TokenKind::Junk | TokenKind::OddEnd => (TokenKind::Text, span.of(lexed.text)),
        _ => (kind, span.of(lexed.text)),
    };
    lexed.tokens.iter().map(seen).collect()
}

const PIECES: [&str; 24] = [
    "<a>",
    "</a>",
    "<a>x</a>",
    "<a> </a>",
    "<a></a>",
    "<b k=\"1\">",
    "<b k=\"2\" l='\"'>",
    "<b k=\"<\">",
    "<b k=\"1\" l>",
    "<b k=\"a value that is longer than one compare, and than two of them as well\"/>",
    "</b>",
    "</b >",
    "<an-element-whose-name-is-longer-than-one-compare-and-than-two-of-them-as-well>",
    "</an-element-whose-name-is-longer-than-one-compare-and-than-two-of-them-as-well>",
    "<an-element-whose-name-is-longer-than-ONE-compare-and-than-two-of-them-as-well>",
    "</r>",
    "\n  ",
    "\n                                        ",
    "text",
    "<",
    "<!-- <a> -->",
    "<![CDATA[",
    "<?xml version='1.0'?>",
    "<b k=\"",
];

#[test]
fn constructs_that_are_forgotten_come_again_with_the_same_tokens() {
    let many = String::from_iter((0..construct::MOST_CONSTRUCTS).map(|number| format!("<n{number}/>")));
    let (text, mut open) = (format!("<r><a k='1'><b/>x</a>{many}<a k='2'><b/>y</a><a k='3'>"), Open::default());
    let markup = Markup::new(text.as_bytes(), &open, false);
    assert_eq!(markup.parents.iter().filter(|parent| parent.name() == b"a").count(), 2);
    assert!(seen(&markup.with_tokens()) == seen(&Lexed::new(text.as_bytes(), &mut open, false)));
    assert_eq!(markup.open_after, open);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn it_gives_the_tokens_of_the_lexer(
        phrases in prop::collection::vec(prop::collection::vec(prop::sample::select(&PIECES[..]), 1..5), 1..5),
        picks in prop::collection::vec(any::<prop::sample::Index>(), 0..40),
        depth in 0..3,
        last in any::<bool>(),
    ) {
        let (text, mut open) = (picks.iter().map(|pick| pick.get(&phrases).concat()).collect::<String>(), Open::default());
        (0..depth).for_each(|_| open.push(b"r"));
        let markup = Markup::new(text.as_bytes(), &open, last);
        let (ours, theirs) = (markup.with_tokens(), Lexed::new(text.as_bytes(), &mut open, last));
        prop_assert_eq!(seen(&ours), seen(&theirs));
        prop_assert_eq!(markup.token_count(), theirs.tokens.len());
        let facts = |lexed: &Lexed<'_>| (lexed.consumed, lexed.regular, lexed.roots, lexed.roots_before_prolog);
        prop_assert_eq!(facts(&ours), facts(&theirs));
        prop_assert_eq!(depth as usize - markup.closing_places.len() + markup.left_open.len(), open.depth());
        prop_assert_eq!(markup.open_after, open);
    }
}
