//! Turns streams into a column. It mirrors `encode` arm by arm.

use rustc_hash::FxHashMap;

use super::column::{Key, latest, select};
use super::number::{self, Base};
use super::streams::{Heap, read_runs, several};
use super::{Codec, Predictor, decimal};
use crate::base::error::{Decoded, Fault, require};
use crate::format::wire::{Reader, unzigzag};
use crate::xml::Span;

pub struct Decoder<'a> {
    pub streams: std::vec::IntoIter<&'a [u8]>,
    pub heap: &'a mut Heap,
    /// The values of the containers before this one, and the places of all.
    pub columns: &'a [Vec<Span>],
    pub places: &'a [Vec<u32>],
}

fn take(values: &mut impl Iterator<Item = Span>) -> Span {
    values.next().unwrap_or_default()
}

impl<'a> Decoder<'a> {
    pub fn stream(&mut self) -> Reader<'a> {
        Reader(self.streams.next().unwrap_or_default())
    }

    /// The values at the `places` whose flag is not set.
    pub fn decode_unless(
        &mut self,
        codec: &Codec,
        places: &[u32],
        flags: &[bool],
    ) -> Decoded<std::vec::IntoIter<Span>> {
        self.decode(codec, &select(places, flags.iter().map(|flag| !flag))).map(Vec::into_iter)
    }

    pub fn beside(&self, source: u32, places: &[u32]) -> Vec<Span> {
        latest(&self.columns[source as usize], &self.places[source as usize], places)
    }

    fn integers(&mut self, count: usize, mut read: impl FnMut(u64) -> i64) -> Decoded<Vec<Span>> {
        let mut numbers = self.stream();
        several(count, || {
            self.heap.add(|bytes| numbers.number().map(|number| decimal::print(bytes, read(number), 0, [0; 2])))
        })
    }

    /// One value for each of `places`.
    pub fn decode(&mut self, codec: &Codec, places: &[u32]) -> Decoded<Vec<Span>> {
        let count = places.len();
        self.heap.reserve(count)?;
        match codec {
            Codec::Kernel(kernel) => kernel.decode(self, places),
            Codec::Text => {
                let text = self.stream();
                self.heap.add_texts(text, count)
            }
            Codec::Unsigned | Codec::Byte => self.integers(count, |number| number as i64),
            Codec::Signed => self.integers(count, unzigzag),
            Codec::Delta => {
                let mut last = 0i64;
                self.integers(count, |difference| {
                    last = last.wrapping_add(unzigzag(difference));
                    last
                })
            }
            Codec::RunLength => {
                let (mut lengths, mut text, mut values) = (self.stream(), self.stream(), Vec::new());
                while values.len() < count {
                    values.resize(values.len() + lengths.size(count - values.len())?, self.heap.add_text(&mut text)?);
                }
                Ok(values)
            }
            Codec::Enumeration(inner) => {
                let mut stream = self.stream();
                let ids = several(count, || stream.size(count))?;
                let fresh = self.decode(inner, &select(places, ids.iter().map(|&id| id == 0)))?;
                let mut unused = fresh.iter();
                let value = |id: usize| if id == 0 { unused.next() } else { fresh.get(id - 1) }.copied();
                ids.into_iter().map(value).collect::<Option<_>>().ok_or(Fault::Damaged("an enumeration lacks a value"))
            }
            Codec::Constant(constant) => Ok(vec![self.heap.add_bytes(constant)?; count]),
            Codec::Missing(name) => Err(Fault::MissingCodec(name.clone())),
            Codec::Sequence(codecs) => {
                let parts = codecs.iter().map(|codec| self.decode(codec, places)).collect::<Decoded<Vec<_>>>()?;
                (0..count).map(|row| self.heap.join(parts.iter().map(|part| part[row]))).collect()
            }
            Codec::Either(codecs) => {
                let mut stream = self.stream();
                let choices = several(count, || stream.size(codecs.len() - 1))?;
                let mut groups = vec![Vec::new(); codecs.len()];
                choices.iter().zip(places).for_each(|(&choice, &place)| groups[choice].push(place));
                let decoded =
                    codecs.iter().zip(&groups).map(|(codec, places)| Ok(self.decode(codec, places)?.into_iter()));
                let mut decoded = decoded.collect::<Decoded<Vec<_>>>()?;
                Ok(choices.into_iter().map(|choice| take(&mut decoded[choice])).collect())
            }
            Codec::Repeated(delimiter, item) => {
                let mut stream = self.stream();
                let lengths = several(count, || stream.size(self.heap.room))?;
                let total =
                    lengths.iter().try_fold(0, |sum: usize, &length| sum.checked_add(length)).unwrap_or(usize::MAX);
                require(total <= self.heap.room / 8, Fault::TOO_LONG)?;
                self.heap.allowance.spend(total * size_of::<u32>())?;
                let (mut items, delimiter) =
                    (self.decode(item, &vec![0; total])?.into_iter(), self.heap.add_bytes(delimiter)?);
                let join = |length: usize| {
                    self.heap.join(items.by_ref().take(length).flat_map(|item| [delimiter, item]).skip(1))
                };
                lengths.into_iter().map(join).collect()
            }
            Codec::Custom(codec) => {
                let (mut lengths, mut bytes) = (self.stream(), self.stream());
                several(count, || {
                    let value = codec.decode(bytes.take(lengths.size(usize::MAX)?)?);
                    self.heap.add_bytes(&value.ok_or(Fault::Damaged("a value codec refuses its data"))?)
                })
            }
            &Codec::Number(unit, base) => {
                let siblings = if let Base::Sibling(source) = base { self.beside(source, places) } else { Vec::new() };
                number::decode([(); 5].map(|()| self.stream()), count, unit, base, &siblings, self.heap)
            }
            Codec::Packed(alphabet) => {
                let (mut lengths, mut bytes, mut exceptions) = (self.stream(), self.stream(), self.stream());
                several(count, || match lengths.size(usize::MAX)?.checked_sub(1) {
                    Some(length) => self.heap.add(|out| bytes.take(length).map(|packed| alphabet.unpack(packed, out))),
                    None => self.heap.add_text(&mut exceptions),
                })
            }
            Codec::Affixed([prefix, suffix], inner) => {
                let (fitting, mut others) = (read_runs(self.stream(), count)?, self.stream());
                let mut middles = self.decode(inner, &select(places, fitting.iter().copied()))?.into_iter();
                let (prefix, suffix) = (self.heap.add_bytes(prefix)?, self.heap.add_bytes(suffix)?);
                let value = |fits: bool| match fits {
                    true => self.heap.join([prefix, take(&mut middles), suffix].into_iter()),
                    false => self.heap.add_text(&mut others),
                };
                fitting.into_iter().map(value).collect()
            }
            Codec::Predicted(predictor, inner) => {
                let foretold = read_runs(self.stream(), count)?;
                let others = self.decode_unless(inner, places, &foretold)?;
                self.predict(*predictor, places, &foretold, others)
            }
        }
    }

    fn predict(
        &mut self,
        predictor: Predictor,
        places: &[u32],
        foretold: &[bool],
        mut others: impl Iterator<Item = Span>,
    ) -> Decoded<Vec<Span>> {
        let theirs = match predictor {
            Predictor::Previous => Vec::new(),
            Predictor::Copy(source) | Predictor::Follows(source) => self.beside(source, places),
        };
        if let Predictor::Follows(_) = predictor {
            // Keys are hashed whole, so their lengths are work too.
            self.heap.spend(theirs.iter().map(|key| key.len() / 64).sum())?;
        }
        let (mut previous, mut followers) = (Span::default(), FxHashMap::default());
        let value = |(row, &foretold): (usize, &bool)| {
            let other = (!foretold).then(|| take(&mut others));
            previous = match predictor {
                Predictor::Previous => other.unwrap_or(previous),
                Predictor::Copy(_) => other.unwrap_or(theirs[row]),
                // Keys come in runs, within which the table holds the previous value.
                Predictor::Follows(_) if foretold && row > 0 && theirs[row] == theirs[row - 1] => previous,
                Predictor::Follows(_) => {
                    let follower = followers.entry(Key(theirs[row].of(&self.heap.bytes))).or_insert(previous);
                    *follower = other.unwrap_or(*follower);
                    *follower
                }
            };
            previous
        };
        Ok(foretold.iter().enumerate().map(value).collect())
    }
}
