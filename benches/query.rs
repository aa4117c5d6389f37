//! A selective query in place, beside `xz -dc | xmllint --xpath`.
//!
//! `cargo bench --bench query -- [FILE XPATH]...`

mod common;

use common::{Bench, Outcome};

fn main() -> Outcome<()> {
    let (bench, mut arguments) = (Bench::new()?, common::arguments());
    if arguments.is_empty() {
        arguments = vec!["data/readings.xml".into(), "//reading[@id='r4100']/sky".into()];
    }
    if !bench.has("xz") || !bench.has("xmllint") {
        println!("This benchmark needs xz and xmllint.");
        return Ok(());
    }
    println!("| File | Query | Matches | xmlsyl | xz and xmllint | Speed | Memory |\n|---|---|--:|--:|--:|--:|--:|");
    for [file, xpath] in arguments.as_chunks().0 {
        std::fs::copy(file, bench.path("in"))?;
        std::fs::write(bench.path("xpath"), xpath)?;
        bench.run("xmlsyl c -f in && xz -f in")?;
        let scripts = [
            r#"xmlsyl q -T1 "$(cat xpath)" in.xsyl >ours"#,
            r#"xz -T1 -dc in.xz | xmllint --xpath "$(cat xpath)" - >theirs"#,
        ];
        let [ours, theirs] = bench.race(scripts, 7)?;
        let [our_lines, their_lines] = ["ours", "theirs"]
            .map(|name| std::fs::read_to_string(bench.path(name)).map(|text| text.lines().count()).ok());
        let lines = our_lines.filter(|_| our_lines == their_lines).ok_or("the answers differ")?;
        let name = file.rsplit('/').next().unwrap_or(file);
        let [our_cost, their_cost] =
            [ours, theirs].map(|cost| format!("{:.0} ms, {:.0} MB", cost.seconds * 1e3, cost.megabytes));
        println!(
            "| {name} | `{xpath}` | {lines} | {our_cost} | {their_cost} | {:.1}× | {:.2}× |",
            theirs.seconds / ours.seconds,
            ours.megabytes / theirs.megabytes
        );
    }
    Ok(())
}
