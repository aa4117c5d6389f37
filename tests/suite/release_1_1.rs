//! A program written against release 1.1, which uses all of its API and its flags. It is never edited: a change that
//! breaks it breaks users.

#![allow(clippy::extra_unused_type_parameters)]

use std::io::{BufRead, Cursor, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use crate::common::{Sandbox, sample, sample_path};
use xmlsyl::{
    Batch, Batches, BlockRange, Coder, Column, Context, Decoder, Dictionary, Encoder, Error, Event, Events, Language,
    Matches, Mode, Options, Part, Query, Result, SeekDecoder, Table, Trainer, ValueCodec,
};

const SHELF: &[u8] = b"<s xmlns:d='urn:d'><b y='1920'><t>R.U.R.</t><d:k>a</d:k><d:k>b</d:k></b><!--c--><?p d?></s>";

struct Upper;

impl ValueCodec for Upper {
    fn name(&self) -> &str {
        "upper"
    }

    fn encode(&self, value: &[u8]) -> Option<Vec<u8>> {
        Some(value.to_ascii_uppercase())
    }

    fn decode(&self, bytes: &[u8]) -> Option<Vec<u8>> {
        Some(bytes.to_ascii_lowercase())
    }
}

#[test]
fn the_types_keep_their_traits() {
    fn is_sent<T: Send + std::fmt::Debug>() -> usize {
        1
    }
    fn is_shared<T: Send + Sync + Clone + std::fmt::Debug>() -> usize {
        1
    }
    fn is_key<T: Copy + Eq + std::hash::Hash>() -> usize {
        1
    }
    type Input = std::fs::File;
    let sent = is_sent::<(Encoder<Input>, Decoder<Input>, SeekDecoder<Input>, Context, Trainer, Error)>()
        + is_sent::<(Events<Input>, Matches<Input>, Batches<Input>)>();
    let shared = is_shared::<(Options, Dictionary, Query, Table, Batch, Column, Part, BlockRange, Event)>();
    assert_eq!(sent + shared + is_key::<(Mode, Coder, Language)>(), 4);
    assert_eq!(Mode::default(), Mode::Auto);
}

#[test]
fn compressing_in_every_way() -> Result<()> {
    let xml = sample("readings.xml");
    assert_eq!(xmlsyl::decompress(&xmlsyl::compress(&xml)?)?, xml);
    let mut trainer = Trainer::default().language(Language::English).max_size(8192);
    trainer.add_sample(&xml[..4000]);
    assert!(matches!(trainer.add_dtd("missing.dtd"), Err(Error::Io(_))));
    let dictionary = Dictionary::from_bytes(trainer.train()?.as_bytes())?;
    let options = Options::default()
        .best()
        .fast()
        .level(2)
        .mode(Mode::Xmill)
        .language(Language::None)
        .dictionary(dictionary.clone())
        .codec(Upper)
        .path("//sky=>upper")?
        .block_size(16 << 10)?
        .threads(2)
        .memory_limit(1 << 30)
        .drop_whitespace(false)
        .strict(true)
        .verify(true);
    let mut context = Context::new(&options);
    assert_eq!(context.decompress(&options.compress(&xml)?)?, options.decompress(&context.compress(&xml)?)?);

    let mut encoder = Encoder::with_options(Vec::new(), &options);
    encoder.write_all(&xml)?;
    encoder.flush()?;
    assert!(!encoder.get_ref().is_empty());
    let packed = encoder.finish()?;
    let mut decoder = Decoder::with_options(&packed[..], &options);
    assert!(xml.starts_with(decoder.fill_buf()?));
    assert_eq!(std::io::copy(&mut decoder, &mut std::io::sink())?, xml.len() as u64);
    assert!(decoder.into_inner().is_empty());

    let mut seeker = SeekDecoder::with_options(Cursor::new(&packed), &options)?;
    let BlockRange { original, compressed, .. } = seeker.blocks()[1].clone();
    let mut piece = [0; 9];
    seeker.seek(SeekFrom::Start(original.start))?;
    seeker.read_exact(&mut piece)?;
    assert!(xml[original.start as usize..].starts_with(&piece) && compressed.start > 0);
    assert!(SeekDecoder::new(seeker.into_inner()).is_ok());
    match Error::from(Decoder::new(&packed[..]).read(&mut piece).unwrap_err()) {
        Error::WrongDictionary { needed, given: None, .. } => assert_eq!(needed, dictionary.id()),
        other => panic!("{other}"),
    }

    use Coder::*;
    for (coder, mode) in
        [Lzwl, Mix, Huff, Gzip, Bzip2, Ppmd, Zstd, Light].into_iter().zip([Mode::Syl, Mode::Text].repeat(4))
    {
        for language in [Language::Czech, Language::German] {
            let packed = Options::new().coder(coder).mode(mode).language(language).compress(SHELF)?;
            assert_eq!(xmlsyl::decompress(&packed)?, SHELF);
        }
    }
    assert!(!Encoder::new(Vec::new()).finish()?.is_empty());
    Ok(())
}

#[test]
fn errors_keep_their_variants_and_fields() {
    let describe = |error: Error| match error {
        Error::Io(error) => error.to_string(),
        Error::NotCompressed { found, .. } => found.to_owned(),
        Error::UnknownVersion { found, .. } => format!("version {}", u8::to_string(&found)),
        Error::Truncated { offset, .. } | Error::TrailingJunk { offset, .. } => {
            format!("at {}", u64::to_string(&offset))
        }
        Error::Checksum { block, found, expected, .. } => format!("{block} {}", found ^ expected),
        Error::Damaged { block, cause, .. } => format!("{block} {cause}"),
        Error::MemoryLimit { block, needed, limit, .. } => format!("{block} {}", needed - limit),
        Error::WrongDictionary { needed, given, .. } => format!("{}", given.unwrap_or(needed)),
        Error::MissingCodec { name, .. } => name,
        Error::Expression { expression, position, cause, .. } => {
            format!("{expression} {position} {}", cause.is_empty())
        }
        Error::Malformed { line, column, cause, .. } => format!("{line}:{column} {}", cause.is_empty()),
        Error::BadDictionary { cause, .. } | Error::Limit { cause, .. } | Error::Invalid { cause, .. } => cause,
        _ => String::new(),
    };
    assert_eq!(describe(xmlsyl::decompress(b"<a/>").unwrap_err()), "plain XML");
    assert_eq!(describe(xmlsyl::decompress(b"\xB5X\xFE").unwrap_err()), "version 254");
    assert_eq!(describe(xmlsyl::decompress(b"\xB5X").unwrap_err()), "at 2");
    assert_eq!(describe(Query::parse("//a[").unwrap_err()), "//a[ 4 false");
    assert_eq!(describe(Options::new().strict(true).compress(b"<a></b>").unwrap_err()), "1:4 false");
    assert!(matches!(Options::new().block_size(1), Err(Error::Invalid { .. })));
    assert!(matches!(Dictionary::from_bytes(b"no"), Err(Error::BadDictionary { .. })));
}

#[test]
fn queries_events_and_tables() -> Result<()> {
    let (packed, options) = (xmlsyl::compress(SHELF)?, Options::new().ignore_dtd(false));
    assert!(Options::new().dtd("missing.dtd").is_err());
    let query = Query::parse("//n:k")?.namespace("n", "urn:d")?;
    assert_eq!(query.count(&packed[..], &options)?, 2);
    assert_eq!(query.xml(SHELF, &options).next().transpose()?.as_deref(), Some("<d:k xmlns:d=\"urn:d\">a</d:k>"));
    let mut matches = query.text(&packed[..], &options);
    assert_eq!(matches.by_ref().collect::<Result<Vec<String>>>()?, ["a", "b"]);
    let (warning, warnings): (Option<&str>, &[String]) = (matches.warning(), matches.warnings());
    assert!(warning.is_none() && warnings.is_empty());

    let mut events = Events::with_options(&packed[..], &options);
    let spelled = events.by_ref().map(|event| {
        Ok(match event? {
            Event::Start { name } => format!("<{name}"),
            Event::Attribute { name, value } => format!(" {name}={value}"),
            Event::Text(text) | Event::Comment(text) => format!("|{text}"),
            Event::Instruction { target, data } => format!("?{target}{data}"),
            Event::End { name } => format!("/{name}"),
            _ => String::new(),
        })
    });
    assert_eq!(
        spelled.collect::<Result<String>>()?,
        "<s xmlns:d=urn:d<b y=1920<t|R.U.R./t<d:k|a/d:k<d:k|b/d:k/b|c?pd/s"
    );
    assert!(events.warning().is_none() && events.warnings().is_empty() && Events::new(SHELF).count() == 17);

    let mut batches = Table::new(Query::parse("//b")?)?.read(SHELF, &options);
    let batch = batches.next().transpose()?.expect("there is at least one");
    let found = batch.columns().iter().map(|column| (column.name(), column.is_list(), column.values(0).len()));
    assert_eq!(found.collect::<Vec<_>>(), [("y", false, 1), ("t", false, 1), ("d:k", true, 2)]);
    assert!(batch.rows() == 1 && batch.columns()[0].xpath() == "@y" && batches.warnings().is_empty());

    let packed = Options::new().fast().block_size(8192)?.compress(&sample("readings.xml"))?;
    let table = Table::new(Query::parse("//reading")?)?.field("id", "@id")?.field("skies[]", "sky")?;
    let (parts, mut rows) = (table.parts(Cursor::new(&packed), 20_000, &options)?.expect("it splits"), 0);
    for part in &parts {
        let stored: Range<u64> = part.compressed();
        assert!(Part::from_bytes(&part.to_bytes())? == *part && !stored.is_empty());
        for batch in table.read_part(Cursor::new(&packed), part, &options)? {
            rows += batch?.rows();
        }
    }
    assert!(parts.len() > 2 && rows == 700);
    Ok(())
}

#[test]
fn every_flag_is_still_taken() {
    let sandbox = Sandbox::new();
    sandbox.write("shelf.xml", SHELF);
    sandbox.write("settings", "-p//@y=>u\n");
    sandbox.write("my.dtd", "<!ELEMENT s (b)*><!ATTLIST b k CDATA 'd'>");
    std::fs::copy(sample_path("readings.xml"), sandbox.path("readings.xml")).unwrap();
    let script = r#"
        set -e; back() { xmlsyl d -c "$@" | cmp - doc.xml; }
        for flags in -0 -1 -5 -9 -22 --fast --best --level=3 '-z -n -k -q' '--no-name --keep --quiet --verbose' \
            '--mode syl --coder lzwl --lang cs' '--mode xmill --coder mix --lang de' '--mode text --coder huff --lang en' \
            '--mode auto --coder light --lang none' '--coder gzip --lang auto' '--coder bzip2' '--coder ppmd' '--coder zstd' \
            '--block-size 1k -T2 --memory 200M' '--threads 1 --verify --strict --unpack' '-p //@y=>u --path //t --settings settings'
        do xmlsyl -c $flags doc.xml | back; done
        xmlsyl compress --stdout --drop-whitespace doc.xml | xmlsyl test
        xmlsyl train -q readings.xml --dtd my.dtd --max-size 8k --lang en -o my.syldict
        xmlsyl c -c -D my.syldict doc.xml | back --dict my.syldict
        cp doc.xml a; xmlsyl --compress --rm -S .xs a; xmlsyl --decompress --suffix .xs a.xs; cmp a doc.xml
        xmlsyl c --block-size 1k --output b.xsyl a; xmlsyl c -f --force --block-size 1k -o b.xsyl a; back --salvage b.xsyl
        { xmlsyl decompress -c --blocks ..2 b.xsyl; xmlsyl --uncompress -c --blocks 2.. b.xsyl; } | cmp - a
        mkdir box; cp a box; xmlsyl c -r box --output-dir out; xmlsyl t --recursive out; xmlsyl -t b.xsyl; xmlsyl --test b.xsyl
        for line in '-l b.xsyl' '--list b.xsyl' 'i b.xsyl' 'info -v --json b.xsyl' 'explain a' 'completions bash' man -V --help
        do test -n "$(xmlsyl $line)"; done
        xmlsyl q --text --null --limit 1 --ns n=urn:d //n:k shelf.xml
        xmlsyl query --count --exit-status --no-dtd --blocks 0.. //SCENE b.xsyl
        xmlsyl q --csv --verbatim --dtd my.dtd //b shelf.xml
        xmlsyl q --jsonl --field 'k[]=d:k' --field y=@y //b shelf.xml
        xmlsyl q --exit-status //none shelf.xml || echo $?
        xmlsyl --no-such-flag 2>/dev/null || echo $?
        xmlsyl i --json b.xsyl | tr , '\n' | grep -o '"[a-z_]*":' | LC_ALL=C sort -u >keys
        for key in file original_size compressed_size ratio mode coder language encoding dictionary lossy blocks index \
            offset size compressed_offset open_elements
        do grep -qx "\"$key\":" keys; done
    "#;
    assert_eq!(
        sandbox.shell(script).text(),
        "a\x002\ny,k,t,d:k\n1920,d,R.U.R.,\"[\"\"a\"\",\"\"b\"\"]\"\n{\"k\":[\"a\",\"b\"],\"y\":\"1920\"}\n3\n2\n"
    );
}
