//! Codes each token by how it differs from the one that the matcher foresees.

use super::adaptive::{Bit, Number};
use super::matcher::Matcher;
use super::{LONGEST_MATCH, SHORTEST_MATCH, Token, WINDOW};
use crate::base::error::{Decoded, Fault, require};
use crate::coder::logistic::magnitude;
use crate::coder::range::Channel;

const UNSOUND: Fault = Fault::Damaged("its record of a deflate stream has an impossible match");
/// A literal for want of a match; one for the sake of the next; and then matches, by their length.
const KINDS: usize = 9;

pub struct TokenModel {
    pub matcher: Matcher,
    /// A bit for each of the latest tokens that was not foreseen.
    misses: u64,
    odds: Box<Odds>,
    matches: Vec<Token>,
}

#[derive(Default)]
struct Odds {
    /// While no token has been missed for long; and otherwise by the kind, the distance and the last token.
    is_foreseen_calmly: Bit,
    is_foreseen: [[[Bit; 2]; 4]; KINDS],
    is_literal: [[Bit; 4]; KINDS],
    /// By the kind, and the place from the longest match.
    is_this_match: [[Bit; 3]; KINDS],
    /// By whether it is the longest, and by how many lengths it alone has.
    shortfall: [[Number; 6]; 2],
    length: Number,
    distance: Number,
    is_roundabout: Bit,
}

impl TokenModel {
    pub fn new() -> Self {
        TokenModel { matcher: Matcher::new(), misses: 0, odds: Box::default(), matches: Vec::new() }
    }

    /// Codes the `token` at `at`. A decoder ignores it.
    #[inline(always)]
    pub fn code(&mut self, channel: &mut impl Channel, plain: &[u8], at: usize, given: Token) -> Decoded<Token> {
        let ((foreseen, defers), token) =
            (self.matcher.foresee(plain, at), Token::new(given.size(), given.distance.into()));
        let contexts = || {
            let kind =
                if foreseen.distance == 0 { defers.into() } else { 1 + magnitude(foreseen.size() as u32 - 2, 7) };
            (kind, magnitude(u32::from(foreseen.distance) >> 6, 9).div_ceil(3))
        };
        let is_foreseen = match self.misses {
            0 => &mut self.odds.is_foreseen_calmly,
            misses => &mut self.odds.is_foreseen[contexts().0][contexts().1][misses as usize & 1],
        };
        let is_foreseen = is_foreseen.code(channel, token == foreseen);
        self.misses = self.misses << 1 | u64::from(!is_foreseen);
        let mut token =
            if is_foreseen { foreseen } else { self.code_miss(channel, plain, at, token, foreseen, contexts())? };
        self.matcher.pass(at, token);
        if token.size() == LONGEST_MATCH && self.odds.is_roundabout.code(channel, given.length == Token::ROUNDABOUT) {
            token.length = Token::ROUNDABOUT;
        }
        Ok(token)
    }

    #[inline(never)]
    fn code_miss(
        &mut self,
        channel: &mut impl Channel,
        plain: &[u8],
        at: usize,
        token: Token,
        foreseen: Token,
        (kind, farness): (usize, usize),
    ) -> Decoded<Token> {
        let odds = &mut self.odds;
        if foreseen != Token::LITERAL && odds.is_literal[kind][farness].code(channel, token == Token::LITERAL) {
            return Ok(Token::LITERAL);
        }
        self.matcher.all_matches(plain, at, &mut self.matches);
        for (rank, (place, &whole)) in self.matches.iter().enumerate().rev().enumerate() {
            if odds.is_this_match[kind][rank.min(2)].code(channel, token.distance == whole.distance) {
                let nearer = place.checked_sub(1).map_or(SHORTEST_MATCH - 1, |before| self.matches[before].size());
                let shortfall = &mut odds.shortfall[rank.min(1)][magnitude((whole.size() - nearer - 1) as u32, 5)];
                let longest = whole.size() - usize::from(whole == foreseen);
                let length = longest.checked_sub(shortfall.code(channel, longest.saturating_sub(token.size())));
                return Ok(Token::new(
                    length.filter(|&length| length >= SHORTEST_MATCH).ok_or(UNSOUND)?,
                    whole.distance.into(),
                ));
            }
        }
        let length = SHORTEST_MATCH + odds.length.code(channel, token.size().saturating_sub(SHORTEST_MATCH));
        let distance = 1 + odds.distance.code(channel, token.distance.saturating_sub(1).into());
        require(length <= LONGEST_MATCH.min(plain.len() - at) && distance <= WINDOW.min(at), UNSOUND)?;
        Ok(Token::new(length, distance))
    }
}
