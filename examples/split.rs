//! Splits one compressed file among workers, as a cluster job would. Each decodes only its own blocks.
//!
//! `cargo run --example split -- dump.xml.xsyl`

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;

use xmlsyl::SeekDecoder;

const WORKERS: usize = 4;

/// All that a worker needs is the file's name and a range.
fn count_tags(path: &str, range: Range<u64>) -> xmlsyl::Result<usize> {
    let mut decoder = SeekDecoder::new(File::open(path)?)?;
    decoder.seek(SeekFrom::Start(range.start))?;
    let (mut part, mut count) = (BufReader::new(decoder.take(range.end - range.start)), 0);
    while let bytes @ [_, ..] = part.fill_buf()? {
        let length = bytes.len();
        count += bytes.iter().filter(|&&byte| byte == b'<').count();
        part.consume(length);
    }
    Ok(count)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = &std::env::args().nth(1).ok_or("name a compressed file")?;
    let blocks = SeekDecoder::new(File::open(path)?)?.blocks().to_vec();
    let shares = blocks
        .chunks(blocks.len().div_ceil(WORKERS))
        .map(|share| share[0].original.start..share[share.len() - 1].original.end);
    std::thread::scope(|scope| {
        let workers: Vec<_> =
            shares.map(|range| (range.clone(), scope.spawn(move || count_tags(path, range)))).collect();
        for (range, worker) in workers {
            println!("bytes {range:?}: {} tags", worker.join().map_err(|_| "a worker panicked")??);
        }
        Ok(())
    })
}
