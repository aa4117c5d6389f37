//! The module that answers queries.
#![no_main]

use xmlsyl::Query;
use xmlsyl_wasm::host::{self, Argument};
use xmlsyl_wasm::with_input;

#[unsafe(no_mangle)]
extern "C" fn query() {
    with_input(|input, options, limit| {
        let mut query = Query::parse(&host::texts("xpath").next().unwrap_or_default())?;
        for (prefix, uri) in host::texts("prefix").zip(host::texts("uri")) {
            query = query.namespace(&prefix, &uri)?;
        }
        let is_text = Argument::find("text", 0).is_some();
        let mut matches = if is_text { query.text(input, options) } else { query.xml(input, options) };
        for (_, found) in (0..limit).zip(&mut matches) {
            host::give("match", found?);
        }
        matches.warnings().iter().for_each(|warning| host::give("warning", warning));
        Ok(())
    });
}
