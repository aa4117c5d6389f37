//! No internal subset makes the strict check or a reader panic or hang, and what passes the check reads with no fault.
#![no_main]

use xmlsyl::{Events, Options, Query};

libfuzzer_sys::fuzz_target!(|subset: &str| {
    let document = format!("<!DOCTYPE a [{subset}]><a b='&e;'>&e;<b/></a>");
    let options = Options::new().fast().memory_limit(4 << 20).threads(1);
    let mut events = Events::with_options(document.as_bytes(), &options);
    events.by_ref().take(10_000).for_each(drop);
    assert!(options.clone().strict(true).compress(document.as_bytes()).is_err() || events.warning().is_none());
    let _ = Query::parse("//b[@c]").unwrap().count(document.as_bytes(), &options);
});
