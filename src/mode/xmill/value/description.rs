//! A codec as a file states it: a tag, its numbers and strings, and the codecs inside it. And as `info` shows it.

use std::cell::Cell;
use std::fmt;
use std::sync::Arc;

use super::decimal::MOST_SCALE;
use super::kernel::{self, Arguments, UNKNOWN};
use super::number::{Base, MOST_STRIDE, Unit};
use super::packed::Alphabet;
use super::streams::several;
use super::{Codec, Predictor, ValueCodec};
use crate::base::error::{Decoded, Fault, require};
use crate::format::ids::Version;
use crate::format::ids::codec_tag as tag;
use crate::format::limits::{DEEPEST_CODEC, MOST_LISTED_CODECS};
use crate::format::wire::{Reader, put_size, put_string};

impl Codec {
    fn inner(&self) -> &[Codec] {
        match self {
            Codec::Sequence(codecs) | Codec::Either(codecs) => codecs,
            Codec::Enumeration(inner)
            | Codec::Repeated(_, inner)
            | Codec::Affixed(_, inner)
            | Codec::Predicted(_, inner) => std::slice::from_ref(inner),
            Codec::Kernel(kernel) => kernel.inner(),
            _ => &[],
        }
    }

    /// Itself and all the codecs inside it.
    pub fn count(&self) -> usize {
        1 + self.inner().iter().map(Codec::count).sum::<usize>()
    }

    /// How many codecs a value may pass through.
    pub fn copies(&self) -> usize {
        1 + self.inner().iter().map(Codec::copies).max().unwrap_or(0)
    }

    pub fn version(&self) -> Version {
        let own = if let Codec::Kernel(_) = self { Version::Second } else { Version::First };
        self.inner().iter().map(Codec::version).fold(own, Version::max)
    }

    pub fn stream_count(&self) -> usize {
        let own = match self {
            Codec::Constant(_) | Codec::Sequence(_) => 0,
            Codec::RunLength | Codec::Affixed(..) | Codec::Custom(_) | Codec::Missing(_) => 2,
            Codec::Packed(_) => 3,
            Codec::Number(..) => 5,
            Codec::Kernel(kernel) => kernel.own_streams(),
            _ => 1,
        };
        own + self.inner().iter().map(Codec::stream_count).sum::<usize>()
    }

    /// The containers that it needs decoded first.
    pub fn sources(&self) -> Vec<u32> {
        let own = match self {
            Codec::Number(_, Base::Sibling(source))
            | Codec::Predicted(Predictor::Copy(source) | Predictor::Follows(source), _) => vec![*source],
            Codec::Kernel(kernel) => kernel.sources(),
            _ => Vec::new(),
        };
        own.into_iter().chain(self.inner().iter().flat_map(Codec::sources)).collect()
    }

    /// A source is written as its distance back from `own`, this container's number.
    pub fn write(&self, own: u32, out: &mut Vec<u8>) {
        let back = |source: &u32| (own - source) as usize;
        let (numbers, strings): (Vec<usize>, Vec<&[u8]>) = match self {
            Codec::Kernel(kernel) => (kernel.numbers(own), kernel.strings()),
            Codec::Text => (vec![tag::TEXT], vec![]),
            Codec::Unsigned => (vec![tag::UNSIGNED], vec![]),
            Codec::Byte => (vec![tag::BYTE], vec![]),
            Codec::Signed => (vec![tag::SIGNED], vec![]),
            Codec::Delta => (vec![tag::DELTA], vec![]),
            Codec::RunLength => (vec![tag::RUN_LENGTH], vec![]),
            Codec::Enumeration(_) => (vec![tag::ENUMERATION], vec![]),
            Codec::Constant(constant) => (vec![tag::CONSTANT], vec![constant]),
            Codec::Sequence(codecs) => (vec![tag::SEQUENCE, codecs.len()], vec![]),
            Codec::Either(codecs) => (vec![tag::EITHER, codecs.len()], vec![]),
            Codec::Repeated(delimiter, _) => (vec![tag::REPEATED], vec![delimiter]),
            Codec::Custom(codec) => (vec![tag::CUSTOM], vec![codec.name().as_bytes()]),
            Codec::Missing(name) => (vec![tag::CUSTOM], vec![name.as_bytes()]),
            Codec::Number(unit, base) => {
                let unit = match *unit {
                    Unit::Decimal(scale) => scale,
                    Unit::Day => MOST_SCALE + 1,
                    Unit::Second => MOST_SCALE + 2,
                };
                let base = match base {
                    Base::Natural => 0,
                    Base::Zero => 1,
                    Base::Earlier(stride) => 1 + usize::from(*stride),
                    Base::Sibling(source) => 1 + MOST_STRIDE + back(source),
                };
                (vec![tag::NUMBER, unit.into(), base], vec![])
            }
            Codec::Packed(Alphabet::LowerHex) => (vec![tag::LOWER_HEX], vec![]),
            Codec::Packed(Alphabet::UpperHex) => (vec![tag::UPPER_HEX], vec![]),
            Codec::Packed(Alphabet::Uuid) => (vec![tag::UUID], vec![]),
            Codec::Packed(Alphabet::Base64(width)) => (vec![tag::BASE64, usize::from(*width)], vec![]),
            Codec::Affixed([prefix, suffix], _) => (vec![tag::AFFIXED], vec![prefix, suffix]),
            Codec::Predicted(Predictor::Previous, _) => (vec![tag::PREVIOUS], vec![]),
            Codec::Predicted(Predictor::Copy(source), _) => (vec![tag::COPY, back(source)], vec![]),
            Codec::Predicted(Predictor::Follows(source), _) => (vec![tag::FOLLOWS, back(source)], vec![]),
        };
        numbers.into_iter().for_each(|number| put_size(out, number));
        strings.into_iter().for_each(|string| put_string(out, string));
        self.inner().iter().for_each(|inner| inner.write(own, out));
    }

    /// Reads one of at most `left` more codecs, the inner ones included.
    pub fn read(bytes: &mut Reader<'_>, own: u32, custom: &[Arc<dyn ValueCodec>], left: &mut usize) -> Decoded<Codec> {
        Codec::read_nested(bytes, own, custom, Cell::from_mut(left), 0)
    }

    fn read_nested(
        bytes: &mut Reader<'_>,
        own: u32,
        custom: &[Arc<dyn ValueCodec>],
        left: &Cell<usize>,
        depth: usize,
    ) -> Decoded<Codec> {
        require(depth <= DEEPEST_CODEC && left.get() > 0, Fault::Damaged("it has too many value codecs"))?;
        left.set(left.get() - 1);
        let inner = |bytes: &mut Reader<'_>| Codec::read_nested(bytes, own, custom, left, depth + 1).map(Box::new);
        let list = |bytes: &mut Reader<'_>| {
            let count = bytes.size(bytes.0.len().min(MOST_LISTED_CODECS))?;
            require(count > 0, UNKNOWN)?;
            several(count, || Ok(*inner(bytes)?))
        };
        let source =
            |back: usize| if (1..=own as usize).contains(&back) { Ok(own - back as u32) } else { Err(UNKNOWN) };
        Ok(match bytes.size(usize::MAX)? {
            tag::TEXT => Codec::Text,
            tag::UNSIGNED => Codec::Unsigned,
            tag::BYTE => Codec::Byte,
            tag::SIGNED => Codec::Signed,
            tag::DELTA => Codec::Delta,
            tag::RUN_LENGTH => Codec::RunLength,
            tag::ENUMERATION => Codec::Enumeration(inner(bytes)?),
            tag::CONSTANT => Codec::Constant(bytes.string()?.to_vec()),
            tag::SEQUENCE => Codec::Sequence(list(bytes)?),
            tag::EITHER => Codec::Either(list(bytes)?),
            tag::REPEATED => Codec::Repeated(bytes.string()?.to_vec(), inner(bytes)?),
            tag::CUSTOM => {
                let name = String::from_utf8_lossy(bytes.string()?).into_owned();
                custom.iter().find(|codec| codec.name() == name).cloned().map_or(Codec::Missing(name), Codec::Custom)
            }
            tag::NUMBER => {
                let unit = match bytes.size(usize::from(MOST_SCALE) + 2)? as u8 {
                    scale @ ..=MOST_SCALE => Unit::Decimal(scale),
                    unit => {
                        if unit == MOST_SCALE + 1 {
                            Unit::Day
                        } else {
                            Unit::Second
                        }
                    }
                };
                let base = match bytes.size(usize::MAX)? {
                    0 => Base::Natural,
                    1 => Base::Zero,
                    stride if stride <= 1 + MOST_STRIDE => Base::Earlier(stride as u8 - 1),
                    back => Base::Sibling(source(back - 1 - MOST_STRIDE)?),
                };
                Codec::Number(unit, base)
            }
            tag::LOWER_HEX => Codec::Packed(Alphabet::LowerHex),
            tag::UPPER_HEX => Codec::Packed(Alphabet::UpperHex),
            tag::UUID => Codec::Packed(Alphabet::Uuid),
            tag::BASE64 => Codec::Packed(Alphabet::Base64(bytes.size(255)? as u8)),
            tag::AFFIXED => Codec::Affixed([bytes.string()?.to_vec(), bytes.string()?.to_vec()], inner(bytes)?),
            tag::PREVIOUS => Codec::Predicted(Predictor::Previous, inner(bytes)?),
            tag::COPY => Codec::Predicted(Predictor::Copy(source(bytes.size(usize::MAX)?)?), inner(bytes)?),
            tag::FOLLOWS => Codec::Predicted(Predictor::Follows(source(bytes.size(usize::MAX)?)?), inner(bytes)?),
            later => kernel::read(later, &mut Arguments { bytes, own, inner: &inner })?,
        })
    }

    /// In XMill's notation, with names of our own for inferred codecs. `path` names a container.
    pub fn describe(&self, path: &dyn Fn(u32) -> String) -> String {
        let quoted = |bytes: &[u8]| format!("{:?}", String::from_utf8_lossy(bytes));
        let inner: Vec<String> = self.inner().iter().map(|inner| inner.describe(path)).collect();
        let inner = inner.join(" ");
        match self {
            Codec::Kernel(kernel) => {
                // A codec for each of many keys would fill the screen.
                let inner = if kernel.inner().len() > 3 { "…".into() } else { inner };
                let parts: Vec<String> =
                    kernel.sources().into_iter().map(path).chain([inner]).filter(|part| !part.is_empty()).collect();
                if parts.is_empty() { kernel.name().into() } else { format!("{}({})", kernel.name(), parts.join(" ")) }
            }
            Codec::Text => "t".into(),
            Codec::Unsigned => "u".into(),
            Codec::Byte => "u8".into(),
            Codec::Signed => "i".into(),
            Codec::Delta => "di".into(),
            Codec::RunLength => "rl".into(),
            Codec::Enumeration(_) if inner == "t" => "e".into(),
            Codec::Enumeration(_) => format!("e({inner})"),
            Codec::Constant(constant) => quoted(constant),
            Codec::Sequence(_) => format!("seq({inner})"),
            Codec::Either(_) => format!("or({inner})"),
            Codec::Repeated(delimiter, _) => format!("rep({} {inner})", quoted(delimiter)),
            Codec::Custom(codec) => codec.name().into(),
            Codec::Missing(name) => name.clone(),
            Codec::Number(unit, Base::Natural | Base::Zero) => unit.to_string(),
            Codec::Number(unit, Base::Earlier(_)) => format!("delta({unit})"),
            Codec::Number(unit, Base::Sibling(source)) => format!("offset({} {unit})", path(*source)),
            Codec::Packed(Alphabet::Base64(_)) => "base64".into(),
            Codec::Packed(Alphabet::Uuid) => "uuid".into(),
            Codec::Packed(_) => "hex".into(),
            Codec::Affixed([prefix, suffix], _) => format!("seq({} {inner} {})", quoted(prefix), quoted(suffix)),
            Codec::Predicted(Predictor::Previous, _) => format!("repeat({inner})"),
            Codec::Predicted(Predictor::Copy(source), _) => format!("copy({} {inner})", path(*source)),
            Codec::Predicted(Predictor::Follows(source), _) => format!("follows({} {inner})", path(*source)),
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Unit::Decimal(0) => "integer",
            Unit::Decimal(_) => "decimal",
            Unit::Day => "date",
            Unit::Second => "timestamp",
        })
    }
}
