//! Turns a DTD into a skeleton: a document that shows each element with its attributes, values and children.

use std::collections::BTreeMap;

use crate::base::error::{Error, Result};
use crate::parse::dtd::{self, Dtd};

/// A long content model allows nearly anything, which says little. Only its first children are shown.
const MOST_CHILDREN: usize = 12;
const MOST_SKELETON_BYTES: usize = 1 << 20;

#[derive(Default)]
struct Element {
    empty: bool,
    children: Vec<String>,
    attributes: Vec<Attribute>,
}

struct Attribute {
    name: String,
    /// The enumerated values, or the default.
    values: Vec<String>,
    required: bool,
}

pub fn skeleton(dtd: Dtd) -> Result<Vec<u8>> {
    let mut elements: BTreeMap<String, Element> = BTreeMap::new();
    for (name, model) in dtd.elements {
        // An SGML DTD says here which tags may be left out.
        let model: Vec<&str> =
            model.iter().map(String::as_str).filter(|word| !matches!(*word, "-" | "O" | "ANY")).collect();
        let empty = model == ["EMPTY"];
        let children = model.into_iter().filter(|_| !empty).flat_map(names).take(MOST_CHILDREN).collect();
        elements.insert(name, Element { empty, children, attributes: Vec::new() });
    }
    for (name, attributes) in dtd.attributes {
        elements.entry(name).or_default().attributes = attributes.into_iter().map(attribute).collect();
    }
    if elements.is_empty() {
        return Err(Error::invalid("the DTD declares no element"));
    }
    Ok(write(&elements).into_bytes())
}

fn names(group: &str) -> impl Iterator<Item = String> {
    let parts = group.split(|letter: char| letter.is_whitespace() || "()|,?*+&".contains(letter));
    parts.filter(|name| !name.is_empty() && !name.starts_with(['#', '%'])).map(str::to_owned)
}

fn attribute(dtd::Attribute { name, kind, required, default }: dtd::Attribute) -> Attribute {
    let default = default.map(|value| value.replace(['"', '<'], ""));
    Attribute {
        name,
        values: default.into_iter().chain(names(&kind).filter(|_| kind.starts_with('('))).collect(),
        required,
    }
}

fn write(elements: &BTreeMap<String, Element>) -> String {
    let mut owners: BTreeMap<&str, usize> = BTreeMap::new();
    for attribute in elements.values().flat_map(|element| &element.attributes) {
        *owners.entry(&attribute.name).or_default() += 1;
    }
    let start_tag = |out: &mut String, name: &str, extra: Option<(&str, &str)>| {
        let element = elements.get(name);
        let required = element.iter().flat_map(|element| &element.attributes).filter(|attribute| attribute.required);
        let required = required.map(|attribute| (&*attribute.name, attribute.values.first().map_or("", |value| value)));
        *out += &format!("<{name}");
        for (name, value) in
            required.filter(|required| extra.is_none_or(|extra| extra.0 != required.0)).take(MOST_CHILDREN).chain(extra)
        {
            *out += &format!(" {name}=\"{value}\"");
        }
        let empty = element.is_some_and(|element| element.empty);
        *out += if empty { "/>" } else { ">" };
        !empty
    };
    let leaf = |out: &mut String, name: &str, extra: Option<(&str, &str)>| {
        if out.len() < MOST_SKELETON_BYTES && start_tag(out, name, extra) {
            *out += &format!("{name}</{name}>\n");
        }
    };
    let mut out = String::new();
    for (name, element) in elements {
        if out.len() < MOST_SKELETON_BYTES && start_tag(&mut out, name, None) {
            out.push('\n');
            element.children.iter().for_each(|child| leaf(&mut out, child, None));
            out += &format!("</{name}>\n");
        }
        for attribute in &element.attributes {
            // An attribute that most elements share is shown once.
            let owners = owners.entry(&attribute.name).or_default();
            if *owners > 0 {
                *owners *= usize::from(*owners <= MOST_CHILDREN);
                let values =
                    attribute.values.iter().map(String::as_str).chain(attribute.values.is_empty().then_some(""));
                values.for_each(|value| leaf(&mut out, name, Some((&attribute.name, value))));
            }
        }
    }
    out
}
