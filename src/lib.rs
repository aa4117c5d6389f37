#![allow(dead_code, missing_docs)]
#[cfg(not(panic = "abort"))]
#[macro_export]
macro_rules! tune { ($n:expr, $d:expr) => {{ const V: i32 = $d; V }} }
#[cfg(panic = "abort")]
#[macro_export]
macro_rules! tune { ($n:expr, $d:expr) => {{ static V: std::sync::LazyLock<i32> = std::sync::LazyLock::new(|| std::env::var($n).map_or($d, |v| v.parse().unwrap())); *V }} }
mod choices; mod coder; mod dictionary; mod error; mod hash; mod marked; mod mode; mod syllable; mod train; mod wire; mod xml;
pub use choices::*;
pub fn lab() {
    let a: Vec<String> = std::env::args().collect();
    let lang = choices::LANGUAGES.iter().find(|l| l.1 == a[2]).unwrap().0;
    if a[1] == "train" {
        let mut t = train::Trainer::new().language(lang).max_size(a[3].parse().unwrap()); t.built_in = true;
        for f in &a[5..] { for e in walkdir::WalkDir::new(f).sort_by_file_name() { let e = e.unwrap(); if e.file_type().is_file() {
            let b = std::fs::read(e.path()).unwrap();
            if f.contains("vocabulary") { t.add_vocabulary(b) } else { t.add_sample(&b) } } } }
        let (d, r) = t.train_and_report(&mut |_| {}).unwrap();
        println!("{} {} {} {:?}", d.as_bytes().len(), r.samples, r.bytes, r.coded);
        std::fs::write(&a[4], d.as_bytes()).unwrap();
    } else {
        let file = std::fs::read(&a[3]).unwrap();
        let k = dictionary::Knowledge { language: lang, layers: [dictionary::layer::Layer::parse(&file).unwrap().0, Default::default()] };
        let coder = choices::CODERS.iter().find(|l| l.1 == a[4]).unwrap().0;
        let mut total = 0;
        for f in &a[5..] {
            let b = std::fs::read(f).unwrap();
            let t0 = std::time::Instant::now();
            let text = xml::charset::Transcoding::apply(&b, xml::charset::declared(&b)).1;
            let mut tk = coder::Toolkit { knowledge: k, scratch: &mut Default::default() };
            let c = mode::syl::encode(&xml::lexer::Lexed::new(&text, &mut Default::default(), true), coder, &mut tk, text.len()).unwrap();
            let t1 = t0.elapsed();
            let m = coder::decode(coder, &mut tk, coder::Content::Text, &c, text.len(), 1 << 30).unwrap();
            let mut o = Vec::new(); mode::syl::expand(&m, coder, &Default::default(), &mut o, 1 << 30).unwrap();
            assert!(o == *text);
            println!("{} {} layout {} {:?} {:?}", f.rsplit('/').next().unwrap(), c.len(), wire::Reader(&c).number().unwrap(), t1, t0.elapsed() - t1); total += c.len() + 12;
        }
        println!("total {total}");
    }
}
