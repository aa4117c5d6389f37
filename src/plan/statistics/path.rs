//! Reads a path that is to be indexed, such as `//rom/@sha1`, `//page/title` or `//field[@name='id']`.

use crate::base::error::Result;
use crate::frame::statistics::column::ColumnPath;
use crate::scanner::Scanner;
use crate::xml::pattern::parts;

fn local_name(input: &mut Scanner<'_>) -> Result<Vec<u8>> {
    let name = input.name().ok_or_else(|| input.error("expected a name"))?;
    Ok(parts(name.as_bytes()).1.into())
}

/// `'[' '@' Name '=' Literal ']'`, if there is one.
fn qualifier(input: &mut Scanner<'_>) -> Result<[Vec<u8>; 2]> {
    if !input.open("[")? {
        return Ok(Default::default());
    }
    let wrong = |input: &Scanner<'_>| input.error("expected a test such as `@name='id'`");
    let name = if input.eat("@") { local_name(input)? } else { return Err(wrong(input)) };
    let value = if input.eat("=") { input.quoted()? } else { None }.ok_or_else(|| wrong(input))?;
    input.close("]").map(|()| [name, value.into()])
}

/// Only the last element counts, and the parent of one whose text is meant. An index of more values serves all the same.
pub fn parse(text: &str) -> Result<ColumnPath> {
    let (input, mut path) = (&mut Scanner::new(text), ColumnPath::default());
    let _ = input.eat("//") || input.eat("/");
    loop {
        if input.eat("@") {
            (path.parent, path.attribute) = (Vec::new(), local_name(input)?);
            break;
        }
        if !input.eat("text()") {
            let element = if input.eat("*") { Vec::new() } else { local_name(input)? };
            (path.parent, path.qualifier) = (std::mem::replace(&mut path.element, element), qualifier(input)?);
        }
        if input.eat("//") {
            path = ColumnPath::default();
        } else if !input.eat("/") {
            break;
        }
    }
    input.expect_end()?;
    if path.element.is_empty() && (path.attribute.is_empty() || !path.qualifier[0].is_empty()) {
        return Err(input.error("expected the name of an element, whose values are to be indexed"));
    }
    Ok(path)
}
