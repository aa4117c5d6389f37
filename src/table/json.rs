//! A schema as JSON, which a user can keep and edit, and a worker can be sent.

use serde_json::{Map, Value, json};

use super::schema::{Coverage, Key, Member, Schema, Shape, Source};
use crate::base::error::{Error, Result};

const COVERAGES: [(Coverage, &str); 3] =
    [(Coverage::All, "all"), (Coverage::Picked, "picked"), (Coverage::FirstRows, "first rows")];
const FUNCTIONS: [Source; 4] = [Source::Text, Source::StrayText, Source::RowName, Source::Filename];
const XML: &str = "xml";

fn put_members(out: &mut String, members: &[Member], coverage: Coverage, depth: usize) {
    out.push('[');
    for (index, member) in members.iter().enumerate() {
        *out += &format!(
            "{}\n{}{{\"name\": {}",
            if index > 0 { "," } else { "" },
            "  ".repeat(depth + 1),
            json!(member.name)
        );
        let mut put = |key: &str, value: Value| *out += &format!(", \"{key}\": {value}");
        put(if member.source.xpath().is_some() { "xpath" } else { "from" }, json!(member.source.spelled()));
        // That a name has no namespace goes without saying, unless another that is written alike has one, or may have.
        if let Some((_, Key { namespace: Some(namespace), is_ambiguous, .. })) = member.source.key()
            && (!namespace.is_empty() || *is_ambiguous || coverage == Coverage::FirstRows)
        {
            put("namespace", json!(namespace));
        }
        if member.is_list {
            put("list", json!(true));
        }
        match &member.shape {
            Shape::Value(scalar) => put("type", json!(scalar.to_string())),
            Shape::Xml => put("type", json!(XML)),
            Shape::Struct(inner) => {
                *out += ", \"members\": ";
                put_members(out, inner, coverage, depth + 1);
            }
        }
        out.push('}');
    }
    *out += &format!("\n{}]", "  ".repeat(depth));
}

/// An object, with the way to it.
struct Object<'a> {
    entries: &'a Map<String, Value>,
    place: String,
}

fn wrong(place: &str, cause: impl std::fmt::Display) -> Error {
    Error::invalid(format!("bad schema, at {}: {cause}", if place.is_empty() { "its top" } else { place }))
}

impl<'a> Object<'a> {
    fn of(value: &'a Value, place: String, keys: &[&str]) -> Result<Self> {
        let entries = value.as_object().ok_or_else(|| wrong(&place, "expected an object"))?;
        match entries.keys().find(|key| !keys.contains(&key.as_str())) {
            Some(key) => {
                Err(wrong(&place, format!("`{}` is no key; there are {}", key.escape_debug(), keys.join(", "))))
            }
            None => Ok(Object { entries, place }),
        }
    }

    fn inner(&self, key: &str) -> String {
        if self.place.is_empty() { key.into() } else { format!("{}.{key}", self.place) }
    }

    fn get<T>(&self, key: &str, read: impl FnOnce(&'a Value) -> Option<T>, expected: &str) -> Result<Option<T>> {
        let read =
            |value: &'a Value| read(value).ok_or_else(|| wrong(&self.inner(key), format!("expected {expected}")));
        self.entries.get(key).map(read).transpose()
    }

    fn text(&self, key: &str) -> Result<Option<&'a str>> {
        self.get(key, Value::as_str, "a string")
    }

    fn members(&self, key: &str) -> Result<Option<Vec<Member>>> {
        let Some(values) = self.get(key, Value::as_array, "a list")? else { return Ok(None) };
        let (mut members, mut names, mut sources) =
            (Vec::new(), rustc_hash::FxHashSet::default(), rustc_hash::FxHashSet::default());
        for (index, value) in values.iter().enumerate() {
            let place = format!("{}[{index}]", self.inner(key));
            let member =
                Object::of(value, place.clone(), &["name", "from", "xpath", "namespace", "list", "type", "members"])?
                    .member()?;
            let is_field = !member.source.is_content();
            let namespace = member.source.key().and_then(|(_, key)| key.namespace.clone());
            if !names.insert(member.name.clone()) {
                return Err(wrong(&place, format!("the name `{}` is given twice", member.name.escape_debug())));
            } else if is_field && !self.place.is_empty() {
                return Err(wrong(&place, "only a column can have an `xpath`, or be from local-name() or filename()"));
            } else if !is_field && !sources.insert((member.source.spelled(), namespace)) {
                return Err(wrong(&place, "another has the same `from`"));
            }
            members.push(member);
        }
        Ok(Some(members))
    }

    fn source(&self, name: &str) -> Result<Source> {
        let from = match (self.text("from")?, self.text("xpath")?) {
            (Some(_), Some(_)) => return Err(wrong(&self.place, "it has both `from` and `xpath`")),
            (_, Some(xpath)) => return Ok(Source::Field(xpath.into())),
            (Some(from), _) if from.ends_with("()") => {
                let function = FUNCTIONS.into_iter().find(|function| function.spelled() == from);
                let names = FUNCTIONS.map(|function| function.spelled()).join(", ");
                return function.ok_or_else(|| wrong(&self.inner("from"), format!("the functions are {names}")));
            }
            (from, _) => from.unwrap_or(name),
        };
        let is_attribute = from.starts_with('@');
        let spelling = |part: &str| {
            let name = part.trim().strip_prefix(if is_attribute { "@" } else { "" })?;
            crate::xml::references::is_name(name).then(|| name.to_owned())
        };
        let spellings = from.split('|').map(spelling).collect::<Option<_>>();
        let spellings = spellings
            .ok_or_else(|| wrong(&self.inner("from"), "expected a child's name, an attribute's with @, or text()"))?;
        let namespace = self.text("namespace")?.map(String::from);
        let key = Key { spellings, is_ambiguous: namespace.as_ref().is_some_and(String::is_empty), namespace };
        Ok(if is_attribute { Source::Attribute(key) } else { Source::Child(key) })
    }

    fn member(&self) -> Result<Member> {
        let name = self.text("name")?.ok_or_else(|| wrong(&self.place, "it has no `name`"))?;
        let source = self.source(name)?;
        let shape = match (self.text("type")?, self.members("members")?) {
            (Some(_), Some(_)) => return Err(wrong(&self.place, "it has both `type` and `members`")),
            (_, Some(members)) if members.is_empty() || !matches!(source, Source::Child(_) | Source::Field(_)) => {
                return Err(wrong(&self.inner("members"), "only an element has members, and then at least one"));
            }
            (_, Some(members)) => Shape::Struct(members),
            (Some(XML), None) => Shape::Xml,
            (name, None) => {
                Shape::Value(name.unwrap_or("string").parse().map_err(|cause| wrong(&self.inner("type"), cause))?)
            }
        };
        let is_list = self.get("list", Value::as_bool, "true or false")?.unwrap_or(false);
        Ok(Member { name: name.into(), source, is_list, shape })
    }
}

impl Schema {
    /// As JSON, with a line for each member, so that it is easy to edit.
    pub fn to_json(&self) -> String {
        let coverage = COVERAGES.iter().find(|(known, _)| *known == self.coverage).map(|(_, name)| name);
        let mut out = format!("{{\"covers\": {}, ", json!(coverage));
        if self.is_flat {
            out += "\"flat\": true, ";
        }
        if !self.announced.is_empty() {
            out += &format!("\"announced\": {}, ", json!(self.announced));
        }
        out += "\"columns\": ";
        put_members(&mut out, &self.columns, self.coverage, 0);
        out + "}\n"
    }

    /// Undoes [`to_json`](Self::to_json). It takes UTF-8, or UTF-16 as Windows' shell saves it.
    ///
    /// # Errors
    /// [`Error::Invalid`], with the place in the JSON that is wrong.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self> {
        let text = encoding_rs::UTF_8.decode(json.as_ref()).0;
        let value: Value =
            serde_json::from_str(&text).map_err(|error| Error::invalid(format!("bad schema: {error}")))?;
        let top = Object::of(&value, String::new(), &["covers", "flat", "announced", "columns"])?;
        let known = |value: &Value| COVERAGES.iter().find(|(_, name)| value == name).map(|&(coverage, _)| coverage);
        let coverage = top.get("covers", known, &COVERAGES.map(|(_, name)| format!("\"{name}\"")).join(" or "))?;
        let is_flat = top.get("flat", Value::as_bool, "true or false")?.unwrap_or(false);
        let texts = |value: &Value| value.as_array()?.iter().map(|text| text.as_str().map(String::from)).collect();
        let announced = top.get("announced", texts, "a list of strings")?.unwrap_or_default();
        let columns = top.members("columns")?.ok_or_else(|| wrong("", "it has no `columns`"))?;
        Ok(Schema { announced, ..Schema::new(columns, coverage.unwrap_or(Coverage::Picked), is_flat) })
    }
}
