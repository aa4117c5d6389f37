//! Dumps of records, series of versions and patches, each beside zstd's own way of doing the same.
//!
//! `cargo bench --bench big -- FOLDER` takes the files of its subfolders `records`, `series` and `patches`. Each patch is made
//! from its namesake in `bases`. A `peers.tsv` there may give the sizes of slow peers.

mod common;

use std::path::{Path, PathBuf};

use common::{Bench, Outcome, geometric_mean, recorded_size, table};

const RUNS: usize = 3;

struct Set {
    folder: &'static str,
    title: &'static str,
    note: &'static str,
    /// The flags of each row.
    ours: &'static [&'static str],
    zstd: &'static str,
    /// Each is a column of `peers.tsv`, and its name here.
    recorded: &'static [(&'static str, &'static str)],
}

const SETS: [Set; 3] = [
    Set {
        folder: "records",
        title: "Records",
        note: "Each file is a dump of many records of one kind.",
        ours: &["-1", "-4", "-6"],
        zstd: "-3",
        recorded: &[("xz", "xz -9")],
    },
    Set {
        folder: "series",
        title: "Series",
        note: "Each file holds many versions of one document.",
        ours: &["-1 --long", "-6"],
        zstd: "-3 --long=31",
        recorded: &[("zstd", "zstd -19 --long=31"), ("xz", "xz -9"), ("bzip3", "bzip3 -b 511")],
    },
    Set {
        folder: "patches",
        title: "Patches",
        note: "Each file is a later version of a base, which both tools are given.",
        ours: &["-1", "-6"],
        zstd: "-3",
        recorded: &[("zstd", "zstd -19 --patch-from=base")],
    },
];

/// Our size and zstd's, and our speed as a multiple of its speed, each way.
struct Race {
    sizes: [u64; 2],
    speeds: [f64; 2],
}

fn race(bench: &Bench, file: &Path, base: Option<&Path>, ours: &str, zstd: &str) -> Outcome<Race> {
    std::fs::copy(file, bench.path("in"))?;
    base.map(|base| std::fs::copy(base, bench.path("base"))).transpose()?;
    let patch = if base.is_some() { "--patch-from=base" } else { "" };
    let packing = [
        &format!("xmlsyl c -T1 {ours} {patch} -c in >ours")[..],
        &format!("zstd --single-thread {zstd} {patch} -c in >theirs"),
    ];
    let unpacking = [&format!("xmlsyl d -T1 {patch} <ours")[..], &format!("zstd -d --long=31 {patch} <theirs")];
    let costs = [bench.race(packing, RUNS)?, bench.race(unpacking, RUNS)?];
    for command in unpacking {
        bench.run(&format!("{command} | cmp - in"))?;
    }
    Ok(Race {
        sizes: [bench.size("ours")?, bench.size("theirs")?],
        speeds: costs.map(|[ours, theirs]| theirs.seconds / ours.seconds),
    })
}

fn row(name: &str, sizes: impl Iterator<Item = u64>, speeds: [String; 2]) -> Vec<String> {
    [name.to_owned()].into_iter().chain(sizes.map(|size| format!("{:.1}", size as f64 / 1e3))).chain(speeds).collect()
}

fn measure(bench: &Bench, folder: &Path, set: &Set) -> Outcome<()> {
    let Ok(entries) = folder.join(set.folder).read_dir() else { return Ok(()) };
    let mut files: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<Outcome<_>>()?;
    files.sort();
    let names = Vec::from_iter(files.iter().map(|file| file.file_name().unwrap_or_default().to_string_lossy()));
    let originals = files.iter().map(|file| Ok(file.metadata()?.len())).collect::<Outcome<Vec<_>>>()?;
    let mut rows = vec![row("original", originals.into_iter(), Default::default())];

    let (is_patch, mut races) = (set.folder == "patches", Vec::new());
    for ours in set.ours {
        races.clear();
        for (file, name) in files.iter().zip(&names) {
            let base = is_patch.then(|| folder.join("bases").join(&**name));
            races.push(race(bench, file, base.as_deref(), ours, set.zstd)?);
        }
        let speeds = [0, 1].map(|way| format!("{:.2}×", geometric_mean(races.iter().map(|race| race.speeds[way]))));
        rows.push(row(&format!("xmlsyl {ours}"), races.iter().map(|race| race.sizes[0]), speeds));
    }
    let zstd = format!("zstd {}{}", set.zstd, if is_patch { " --patch-from=base" } else { "" });
    rows.push(row(&zstd, races.iter().map(|race| race.sizes[1]), ["1×".into(), "1×".into()]));

    let peers = std::fs::read_to_string(folder.join("peers.tsv")).unwrap_or_default();
    for (column, name) in set.recorded {
        if let Some(sizes) = files.iter().map(|file| recorded_size(&peers, column, file)).collect::<Option<Vec<_>>>() {
            rows.push(row(&format!("{name} †"), sizes.into_iter(), Default::default()));
        }
    }
    let columns = ["Size in KB"].into_iter().chain(names.iter().map(|name| &**name)).chain(["Compress", "Decompress"]);
    print!("\n{}", table(set.title, set.note, &Vec::from_iter(columns), rows.into_iter()));
    Ok(())
}

fn main() -> Outcome<()> {
    let (bench, arguments) = (Bench::new()?, common::arguments());
    let Some(folder) = arguments.first().filter(|_| bench.has("zstd")) else {
        println!("This benchmark needs zstd, and a folder.");
        return Ok(());
    };
    SETS.iter().try_for_each(|set| measure(&bench, Path::new(folder), set))
}
