//! `explain`: shows what the structure encoder, the splitter and the planner make of a plain document.

use std::io::{Read, Write};
use std::sync::Arc;

use super::info::print_containers;
use super::input::Input;
use crate::api::Options;
use crate::api::info::{Info, InfoDetail};
use crate::base::error::{Error, Result};
use crate::format::wire::Reader;
use crate::frame::header::MAGIC;
use crate::input::compressors::Unpacking;
use crate::input::sniff::{Signature, TELLING_BYTES};
use crate::language::detect;
use crate::language::syllable::Splitter;
use crate::mode::syl::{self, codes::Item};
use crate::plan::charset;
use crate::plan::choices::{LANGUAGES, Mode, name_in};
use crate::plan::judge::{BYTE, Record, Verdict};
use crate::work::threads::lock;
use crate::xml::Leaf;
use crate::xml::encoding;
use crate::xml::lexer::Lexed;
use crate::xml::open::Open;

fn shown(escaped: &[u8]) -> String {
    let mut text = Vec::new();
    let _ = crate::format::marked::unescape(&mut text, escaped);
    String::from_utf8_lossy(&text).replace('\n', "\\n").replace('\t', "\\t").replace(char::is_control, "\u{FFFD}")
}

fn spelled(item: Item<'_>) -> String {
    let between = |code: &str, text: &[u8]| format!("{code} {} END_{code}", shown(text));
    match item {
        Item::Element(index) => format!("E{index}"),
        Item::Attribute(index, value) => format!("A{index} {} END_ATT", shown(value)),
        Item::Space(space) => between("SPACE", space),
        Item::Empty => "EMPTY".into(),
        Item::EndTag => "END_TAG".into(),
        Item::Drop => "DROP".into(),
        Item::Text(text) => between("CHAR", text),
        Item::Whitespace(space) => between("WS", space),
        Item::Leaf(Leaf::Comment, text) => between("CMNT", text),
        Item::Leaf(leaf, text) => between(&leaf.name().to_uppercase(), text),
    }
}

pub fn explain(mut input: Input, out: &mut dyn Write, options: &Options) -> Result<()> {
    let mut bytes = Vec::new();
    let plain: Box<dyn Read> = match Signature::of(input.peek(TELLING_BYTES, None)?) {
        Some(Signature::Packed(packing)) => Box::new(Unpacking::new(input, packing, &options.reading.budget)),
        _ => Box::new(input),
    };
    plain.take(options.request.block_bytes() as u64).read_to_end(&mut bytes)?;
    if bytes.starts_with(&MAGIC) {
        return Err(Error::invalid("it is compressed, and explain takes a plain document; try info -v"));
    }
    if bytes.len() == options.request.block_bytes() {
        writeln!(out, "Only the first block is shown.")?;
    }
    let (mut options, record) = (options.clone().threads(1).long(false), Arc::<Record>::default());
    options.request.record = Some(Arc::clone(&record));
    let packed = options.compress(&bytes)?;
    if options.request.mode == Mode::Xmill || !options.request.expressions.rules.is_empty() {
        print_containers(&Info::read(&packed[..], InfoDetail { blocks: false, containers: true }, &options)?, out)?;
    } else {
        print_woven(&bytes, &options, out)?;
    }
    print_verdicts(&lock(&record), out)
}

/// Columns have very many trials, so those with one candidate are left out.
fn print_verdicts(verdicts: &[Verdict], out: &mut dyn Write) -> Result<()> {
    writeln!(out, "\nCandidates: bytes, milliseconds to read, and both at this level's price. * is the cheapest.")?;
    for (subject, lines) in verdicts.iter().filter(|(subject, lines)| lines.len() > 1 || subject.starts_with('(')) {
        writeln!(out, "  {}", shown(subject.as_bytes()))?;
        let cheapest = (0..lines.len()).min_by_key(|&line| lines[line].2);
        for (line, (name, cost, price)) in lines.iter().enumerate() {
            let (mark, time) = (if Some(line) == cheapest { '*' } else { ' ' }, cost.nanoseconds as f64 / 1e6);
            writeln!(
                out,
                "  {:>10} {time:>8.1} {:>10} {mark} {}",
                cost.size / BYTE,
                price / BYTE,
                shown(name.as_bytes())
            )?;
        }
    }
    Ok(())
}

fn print_woven(bytes: &[u8], options: &Options, out: &mut dyn Write) -> Result<()> {
    let (transcoding, text) = charset::text_of(bytes, encoding::declared(bytes));
    let language = options.request.language.unwrap_or_else(|| detect::language(&text));
    writeln!(out, "Encoding: {}\nLanguage: {}", transcoding.encoding().name(), name_in(&LANGUAGES, language))?;
    let (names, data) = syl::containers(&Lexed::new(&text, &mut Open::default(), true));
    for (title, letter, list) in [("Element", 'E', &names.elements), ("Attribute", 'A', &names.attributes)] {
        writeln!(out, "\n{title} container")?;
        list.names
            .iter()
            .enumerate()
            .try_for_each(|(index, name)| writeln!(out, "  {letter}{index} {}", shown(name)))?;
    }
    let items = || {
        let mut data = Reader(&data);
        std::iter::from_fn(move || Item::read(&mut data).ok())
    };
    write!(out, "\nData and structure container\n ")?;
    for item in items() {
        let breaks = matches!(item, Item::Whitespace(space) if space.contains(&b'\n'));
        write!(out, " {}{}", spelled(item), if breaks { "\n " } else { "" })?;
    }
    writeln!(out, "\n\nSyllables")?;
    let mut splitter = Splitter::new(language);
    for item in items() {
        if let Item::Text(text) | Item::Attribute(_, text) | Item::Leaf(_, text) = item {
            let mut syllables = Vec::new();
            splitter.split(text, |syllable| syllables.push(shown(syllable)));
            writeln!(out, "  {}", syllables.join("·"))?;
        }
    }
    Ok(())
}
