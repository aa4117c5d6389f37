//! The one stream that an instance has at a time.

use std::cell::RefCell;
use std::ops::Range;

use xmlsyl_streams::{Directive, Pause, Stream};

use crate::{PIECE, host, or_throw};

#[derive(Default)]
struct State {
    stream: Option<Box<dyn Stream>>,
    chunk: Vec<u8>,
    unread: Range<usize>,
    output: Vec<u8>,
}

thread_local! {
    static STATE: RefCell<State> = RefCell::default();
}

pub fn start(stream: impl Stream + 'static) {
    STATE.with_borrow_mut(|state| {
        state.stream = Some(Box::new(stream));
        state.unread = 0..0;
    });
}

/// Takes the argument `chunk` if it `is_new`, and gives some `output`. Says whether it has more to give for that chunk.
#[unsafe(no_mangle)]
extern "C" fn step(is_new: bool, is_last: bool) -> bool {
    STATE.with_borrow_mut(|State { stream, chunk, unread, output }| {
        let Some(running) = stream else { return false };
        if is_new {
            *chunk = host::all("chunk").next().unwrap_or_default();
            *unread = 0..chunk.len();
        }
        output.resize(PIECE, 0);
        let (mut input, mut unfilled) = (&chunk[unread.clone()], &mut output[..]);
        let pause = running.run(&mut input, &mut unfilled, if is_last { Directive::End } else { Directive::Continue });
        unread.start = unread.end - input.len();
        let written = PIECE - unfilled.len();
        host::give("output", &output[..written]);
        let pause = or_throw(pause);
        stream.take_if(|_| pause == Pause::Done);
        pause == Pause::NeedsOutput
    })
}
