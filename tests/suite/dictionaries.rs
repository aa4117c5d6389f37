//! Users' own dictionaries, from samples and from DTDs.

use crate::common::*;
use xmlsyl::{Coder, Dictionary, Error, Language, Mode, Options, Trainer};

fn messages() -> Vec<String> {
    sample_text("readings.xml").split_inclusive("</reading>").skip(1).take(200).map(String::from).collect()
}

fn trained(mut trainer: Trainer, samples: &[String]) -> Dictionary {
    samples.iter().for_each(|sample| trainer.add_sample(sample.as_bytes()));
    trainer.train().unwrap()
}

fn total(options: &Options, messages: &[String]) -> usize {
    messages.iter().map(|message| round_trip(options, message.as_bytes()).len()).sum()
}

#[test]
fn a_hundred_samples_help_every_modelling_coder() {
    let messages = messages();
    let dictionary = trained(Trainer::new(), &messages[..100]);
    for coder in [Coder::Lzwl, Coder::Huff, Coder::Mix] {
        let plain = Options::new().coder(coder);
        assert!(
            total(&plain.clone().dictionary(dictionary.clone()), &messages[100..]) * 4
                < total(&plain, &messages[100..]) * 3,
            "{coder:?}"
        );
    }
    every_method()
        .into_iter()
        .for_each(|options| _ = round_trip(&options.dictionary(dictionary.clone()), &sample("article-cs.xml")));
}

#[test]
fn training_gives_the_same_bytes_and_keeps_to_its_size() {
    for size in [4096, 50_000, 300_000] {
        let [first, second] = [(); 2].map(|()| trained(Trainer::new().max_size(size), &messages()[..30]));
        assert!(first.as_bytes() == second.as_bytes() && first.as_bytes().len() <= size);
    }
    assert!(Trainer::new().train().unwrap_err().to_string().contains("nothing to learn from"));
}

#[test]
fn a_language_that_is_not_built_in_can_be_learnt() {
    let (words, mut random) =
        (["молоко", "дорога", "собака", "город", "ветер", "читает", "быстро", "хорошо", "сегодня", "и"], Random(1));
    let texts: Vec<String> =
        (0..60).map(|_| format!("<p>{}</p>", [(); 20].map(|()| *random.pick(&words)).join(" "))).collect();
    let options = Options::new().mode(Mode::Syl).language(Language::None);
    let dictionary = trained(Trainer::new().language(Language::None), &texts[..50]);
    assert!(total(&options.clone().dictionary(dictionary), &texts[50..]) * 2 < total(&options, &texts[50..]));
}

#[test]
fn a_wrong_dictionary_is_an_error_with_both_ids() {
    let [right, wrong] = [0..20, 20..40].map(|range| trained(Trainer::new().max_size(8000), &messages()[range]));
    let packed = Options::new().dictionary(right.clone()).compress(messages()[50].as_bytes()).unwrap();
    let error = Options::new().dictionary(wrong.clone()).decompress(&packed).unwrap_err();
    assert_eq!(error.to_string(), format!("needs dictionary {:08x}, but {:08x} was given", right.id(), wrong.id()));
}

#[test]
fn a_damaged_dictionary_is_refused() {
    let mut bytes = trained(Trainer::new().max_size(4096), &messages()[..20]).as_bytes().to_vec();
    for at in 0..bytes.len() {
        assert!(matches!(Dictionary::from_bytes(&bytes[..at]), Err(Error::BadDictionary { .. })));
        bytes[at] ^= 4;
        assert!(matches!(Dictionary::from_bytes(&bytes), Err(Error::BadDictionary { .. })));
        bytes[at] ^= 4;
    }
}

fn from_dtd(files: &[(&str, &str)]) -> xmlsyl::Result<Dictionary> {
    let (folder, mut trainer) = (tempfile::tempdir().unwrap(), Trainer::new());
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    trainer.add_dtd(folder.path().join(files[0].0))?;
    trainer.train()
}

#[test]
fn a_dtd_alone_teaches_names_children_and_values() {
    let main = r#"<!ENTITY % parts SYSTEM "parts.mod"> <!ENTITY % kinds "zeppelin|ornithopter"> %parts;
        <!ELEMENT airworthiness (hangarQueue+)> <![ IGNORE [ <!ELEMENT airworthiness EMPTY> ]]>"#;
    let parts = "<!ELEMENT hangarQueue (torqueValue, rivetBatch)> <!ATTLIST hangarQueue craftKind (%kinds;) #REQUIRED>
        <!ELEMENT torqueValue (#PCDATA)> <!ELEMENT rivetBatch EMPTY>";
    let dictionary = from_dtd(&[("main.dtd", main), ("parts.mod", parts)]).unwrap();
    let document = [r#"<airworthiness><hangarQueue craftKind="ornithopter"><torqueValue>7</torqueValue><rivetBatch/></hangarQueue></airworthiness>"#.into()];
    for options in [Coder::Lzwl, Coder::Mix].map(|coder| Options::new().coder(coder)) {
        assert!(
            total(&options.clone().dictionary(dictionary.clone()), &document) * 3 < total(&options, &document) * 2,
            "{options:?}"
        );
    }
}

#[test]
fn a_dtd_cannot_expand_without_limit() {
    let doubling: String = (1..60).map(|level| format!("<!ENTITY % e{level} '%e{0};%e{0};'>", level - 1)).collect();
    for dtd in
        [format!("<!ENTITY % e0 'x|'>{doubling}<!ELEMENT a (%e59;)>"), "<!ENTITY % me SYSTEM 'a.dtd'> %me;".into()]
    {
        let error = from_dtd(&[("a.dtd", &dtd)]).unwrap_err().to_string();
        assert!(error.contains("expand") || error.contains("nest"), "{error}");
    }
}

#[test]
fn a_file_needs_a_dictionary_only_if_it_has_used_it() {
    let (messages, long) = (messages(), sample("readings.xml"));
    let dictionary = trained(Trainer::new(), &messages[..100]);
    let with = |options: Options| options.dictionary(dictionary.clone());
    let needs_it = |options: Options, input: &[u8]| xmlsyl::decompress(&round_trip(&with(options), input)).is_err();
    for level in 1..=9 {
        let (options, message) = (Options::new().level(level), messages[150].as_bytes());
        assert!(
            round_trip(&with(options.clone()), message).len() * 2 < round_trip(&options, message).len(),
            "-{level}"
        );
        assert!(!needs_it(options.clone(), &Random(1).bytes(300)) && !needs_it(options.clone(), b""), "-{level}");
        assert!(level > 4 || !needs_it(options, &long), "-{level}");
    }
    for (mode, coder) in MODES.into_iter().flat_map(|mode| CODERS.map(|coder| (mode, coder))) {
        let is_seeded = matches!(coder, Coder::Lzwl | Coder::Mix | Coder::Huff | Coder::Sort);
        assert!(!needs_it(Options::new().mode(mode).coder(coder), &long[..3000]) || is_seeded, "{mode:?} {coder:?}");
    }
    assert!(!needs_it(Options::new().level(2), include_bytes!("../inputs/solid.7z")));
}

#[test]
#[cfg(feature = "cli")]
fn each_frame_finds_its_own_dictionary() {
    let (sandbox, messages) = (Sandbox::new(), messages());
    let dictionaries = [&messages[..20], &messages[20..40]].map(|samples| trained(Trainer::new(), samples));
    let options = dictionaries.clone().map(|dictionary| Options::new().dictionary(dictionary));
    let joined = options.each_ref().map(|options| options.compress(messages[50].as_bytes()).unwrap()).concat();
    let expected = messages[50].repeat(2).into_bytes();
    assert_eq!(options[0].clone().dictionary(dictionaries[1].clone()).decompress(&joined).unwrap(), expected);

    sandbox.write("keys/a.syldict", dictionaries[0].as_bytes());
    sandbox.write("keys/b", dictionaries[1].as_bytes());
    sandbox.write("keys/cut.syldict", &dictionaries[1].as_bytes()[..100]);
    sandbox.write("keys/README", "no dictionary");
    for flags in ["-D keys/a.syldict -D keys/b", "-D keys/b --dict keys/a.syldict", "-D keys"] {
        assert_eq!(sandbox.pipe(&format!("d {flags}"), &joined).ok(), expected);
        assert_eq!(sandbox.pipe(&format!("q --count //reading {flags}"), &joined).text(), "2\n");
    }
    let ids = dictionaries.each_ref().map(|dictionary| format!("{:08x}", dictionary.id()));
    assert!(sandbox.pipe("info", &joined).text().contains(&ids.join("+")));
    sandbox.pipe("t -D keys/a.syldict", &joined).fails(1, &format!("needs dictionary {}", ids[1]));
    sandbox.run("c -D keys doc.xml").fails(2, "compressing takes one dictionary");
    sandbox.run("c -D keys/a.syldict -D keys/b doc.xml").fails(0, "only the last -D");
    sandbox.run("t -D keys/b doc.xml.xsyl").ok();
    std::fs::remove_file(sandbox.path("keys/b")).unwrap();
    sandbox.pipe("t -D keys", &joined).fails(1, "cut.syldict: bad dictionary");
}
