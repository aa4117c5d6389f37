//! Codes a block that holds deflate streams by what they inflate to.

mod groups;
mod habits;
mod headers;
pub mod scan;

use std::ops::Range;

use crate::base::error::{Decoded, Result};
use crate::coder::Scratch;
use crate::coder::range::RangeEncoder;
use crate::deflate::Run;
use crate::deflate::record::Record;
use crate::format::limits::LARGEST_BLOCK;
use crate::format::wire::put_size;
use crate::frame::unzipped::skeleton::Skeleton;
use crate::frame::unzipped::{self, Piece, PieceModel};
pub use groups::Group;
use scan::Member;

/// A piece: where it lies in the block, and its run if it is deflated.
type Placed = (Range<usize>, Piece, Option<Run>);

/// A block taken apart.
struct Dissection {
    parts: Vec<(Group, Vec<u8>)>,
    pieces: Vec<Placed>,
    skeleton_size: usize,
}

impl Dissection {
    fn of(bytes: &[u8], members: Vec<Member>, may_prime: bool) -> Self {
        let (mut found, mut at) = (Vec::new(), 0);
        let end = Member { header: bytes.len(), data: bytes.len()..bytes.len(), inflated: None };
        for Member { header, data, inflated } in members.into_iter().chain([end]) {
            let gap = std::mem::replace(&mut at, data.end)..header;
            let fillers = headers::fillers(bytes, gap).into_iter().map(|filler| (filler, None));
            found.extend(fillers.chain([(data, inflated)]).filter(|(range, _)| !range.is_empty()));
        }
        let plain: Vec<&[u8]> = found
            .iter()
            .map(|(range, inflated)| inflated.as_ref().map_or(&bytes[range.clone()], |(_, plain)| plain))
            .collect();
        let ((first, groups), mut skeleton) = (groups::sort(&plain, may_prime), Skeleton::default());
        let mut own = Dissection { parts: vec![(first, Vec::new())], pieces: Vec::new(), skeleton_size: 0 };
        for ((range, inflated), group) in found.into_iter().zip(groups) {
            let (run, plain) = inflated.unzip();
            let plain = plain.as_deref().unwrap_or(&bytes[range.clone()]);
            let piece = Piece { part: own.add(group, plain), is_deflated: run.is_some(), size: plain.len() };
            skeleton.add_piece(range.len(), plain);
            own.pieces.push((range, piece, run));
        }
        let codes = headers::codes(bytes, own.pieces.iter().map(|(range, ..)| range.clone()), skeleton);
        own.skeleton_size = codes.len();
        own.parts[0].1.splice(..0, codes);
        own
    }

    /// Gives the number of the part.
    fn add(&mut self, group: Group, plain: &[u8]) -> usize {
        let part = self.parts.iter().position(|(own, _)| *own == group).unwrap_or(self.parts.len());
        self.parts.extend((part == self.parts.len()).then(|| (group, Vec::new())));
        self.parts[part].1.extend_from_slice(plain);
        part
    }
}

fn record(parts: &[&[u8]], pieces: Vec<Placed>, skeleton_size: usize) -> Decoded<Vec<u8>> {
    let (mut channel, mut model, mut runs, mut finder) =
        (RangeEncoder::new(), PieceModel::default(), Record::new(), habits::Finder::new());
    [skeleton_size, pieces.len()].into_iter().for_each(|number| _ = model.number.code(&mut channel, number));
    let mut left: Vec<usize> = parts.iter().map(|part| part.len()).collect();
    left[0] -= skeleton_size;
    for (_, piece, run) in pieces {
        let plain = &parts[piece.part][parts[piece.part].len() - left[piece.part]..][..piece.size];
        model.code(&mut channel, piece, &mut left)?;
        if let Some(run) = run {
            let habits = finder.find(&mut runs.tokens.matcher, &run, plain);
            runs.write(&mut channel, run, habits, plain)?;
        }
    }
    Ok(channel.finish())
}

/// The payload for `bytes`, unless they cannot be rebuilt from it. `code` gives a part's header and payload.
pub fn encode(
    bytes: &[u8],
    members: Vec<Member>,
    may_prime: bool,
    scratch: &mut Scratch,
    code: impl Fn(Group, &[u8], &mut Scratch) -> Result<Vec<u8>> + Sync,
) -> Result<Option<Vec<u8>>> {
    let Dissection { parts, pieces, skeleton_size } = Dissection::of(bytes, members, may_prime);
    let (plain, crew): (Vec<&[u8]>, _) = (parts.iter().map(|(_, part)| &part[..]).collect(), scratch.crew.clone());
    let sizes: Vec<usize> = plain.iter().map(|part| part.len()).collect();
    if sizes.iter().sum::<usize>() > LARGEST_BLOCK {
        return Ok(None);
    }
    let rebuilds = |record: &Vec<u8>| unzipped::rebuild(record, &plain, bytes.len()).is_ok_and(|back| back == bytes);
    let helpers = scratch.helpers();
    let (record, coded) = crew.join(
        || record(&plain, pieces, skeleton_size).ok().filter(rebuilds),
        || crew.map(&sizes, scratch, helpers, |part, scratch| code(parts[part].0, plain[part], scratch)),
    );
    let mut payload = Vec::new();
    put_size(&mut payload, coded.len());
    coded.into_iter().try_for_each(|part| part.map(|part| payload.extend(part)))?;
    Ok(record.map(|record| [payload, record].concat()))
}
