//! The module that decompresses, and tells what a file holds.
#![no_main]

use std::io::{BufRead, Read};

use xmlsyl::{Decoder, Info, InfoDetail, MemberKind, Members};
use xmlsyl_streams::Decompressor;
use xmlsyl_wasm::{PIECE, host, options, or_throw, stream, with_input};

#[unsafe(no_mangle)]
extern "C" fn start() {
    stream::start(Decompressor::new(&or_throw(options())));
}

/// Gives each block where it lies, which spares the copies of a stream.
#[unsafe(no_mangle)]
extern "C" fn unpack() {
    with_input(|input, options, _| {
        let mut decoder = Decoder::with_options(input, options);
        while let block @ [_, ..] = decoder.fill_buf()? {
            host::give("output", block);
            let length = block.len();
            decoder.consume(length);
        }
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn describe() {
    with_input(|input, options, _| {
        let info = Info::read(input, InfoDetail::default(), options)?;
        host::give("original size", info.original_size.to_string());
        host::give("blocks", info.block_count.to_string());
        host::give("release", info.needs_release);
        for (name, values) in [("mode", &info.modes), ("coder", &info.coders), ("language", &info.languages)] {
            values.iter().for_each(|value| host::give(name, value));
        }
        info.dictionaries.iter().for_each(|id| host::give("dictionary", format!("{id:08x}")));
        info.bases.iter().for_each(|base| host::give("base", base.to_string()));
        info.indexed.iter().for_each(|indexed| host::give("indexed", &indexed.path));
        if info.is_lossy {
            host::give("lossy", "");
        }
        Ok(())
    });
}

/// Gives the size and then the name of each file in an archive.
#[unsafe(no_mangle)]
extern "C" fn members() {
    with_input(|input, options, _| {
        for member in Members::with_options(input, options) {
            let member = member?;
            if member.kind == MemberKind::File {
                host::give("size", member.size.map(|size| size.to_string()).unwrap_or_default());
                host::give("name", member.name);
            }
        }
        Ok(())
    });
}

/// Gives the bytes of the file with the argument `name`, after so many `namesakes`.
#[unsafe(no_mangle)]
extern "C" fn member() {
    with_input(|input, options, limit| {
        let mut members = Members::named(input, host::all("name").next().unwrap_or_default(), options);
        let mut namesakes: u64 = host::number("namesakes").unwrap_or(0);
        while let Some(member) = members.next().transpose()? {
            match (member.kind, namesakes) {
                (MemberKind::File, 0) => break,
                (MemberKind::File, _) => namesakes -= 1,
                _ => {}
            }
        }
        let (mut bytes, mut piece) = (Read::take(members, limit), vec![0; PIECE]);
        while let count @ 1.. = bytes.read(&mut piece)? {
            host::give("output", &piece[..count]);
        }
        Ok(())
    });
}
