//! Which values a codec takes: exactly those that it can give back.

use memchr::memmem;

use super::Codec;
use super::decimal::plain_integer;

impl Codec {
    pub fn accepts(&self, value: &[u8]) -> bool {
        match self {
            Codec::Unsigned => plain_integer(value).is_some_and(|number| number >= 0),
            Codec::Byte => plain_integer(value).is_some_and(|number| (0..256).contains(&number)),
            Codec::Signed | Codec::Delta => plain_integer(value).is_some(),
            Codec::Constant(constant) => constant == value,
            Codec::Sequence(codecs) => split_sequence(codecs, value)
                .is_some_and(|parts| codecs.iter().zip(parts).all(|(codec, part)| codec.accepts(part))),
            Codec::Either(codecs) => codecs.iter().any(|codec| codec.accepts(value)),
            Codec::Repeated(delimiter, item) => split_at(delimiter, value).all(|part| item.accepts(part)),
            Codec::Custom(codec) => codec.encode(value).is_some_and(|bytes| {
                bytes.len() <= 2 * value.len() + 16 && codec.decode(&bytes).is_some_and(|again| again == value)
            }),
            Codec::Missing(_) => false,
            _ => true,
        }
    }
}

/// One part for each codec. A number takes its digits; other parts end where the next constant begins.
pub fn split_sequence<'a>(codecs: &[Codec], mut value: &'a [u8]) -> Option<Vec<&'a [u8]>> {
    let mut parts = Vec::with_capacity(codecs.len());
    for (index, codec) in codecs.iter().enumerate() {
        let length = match (codec, &codecs[index + 1..]) {
            (_, []) => value.len(),
            (Codec::Constant(constant), _) => constant.len(),
            (Codec::Unsigned | Codec::Byte | Codec::Signed | Codec::Delta, _) => {
                let sign = usize::from(value.starts_with(b"-"));
                sign + value[sign..].iter().take_while(|byte| byte.is_ascii_digit()).count()
            }
            (_, [Codec::Constant(last)]) => value.len().checked_sub(last.len())?,
            (_, [Codec::Constant(next), ..]) => memmem::find(value, next)?,
            _ => value.iter().position(u8::is_ascii_digit).unwrap_or(value.len()),
        };
        parts.push(value.split_off(..length)?);
    }
    Some(parts)
}

/// The items between delimiters. There is at least one.
pub fn split_at<'a>(delimiter: &[u8], value: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
    let mut start = 0;
    let ends = memmem::find_iter(value, delimiter).chain([value.len()]);
    ends.map(move |end| &value[std::mem::replace(&mut start, end + delimiter.len())..end])
}
