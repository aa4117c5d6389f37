//! All that says which table to read.

use std::sync::Arc;

use super::scalar::Scalar;
use super::schema::{Coverage, Member, Schema, Shape, Source, unique};
use super::shaping::Shaping;
use crate::base::error::{Error, Result};
use crate::events::part::Reach;
use crate::query::needs::{Analysis, Standpoint};
use crate::query::parse::{self, Vocabulary};
use crate::query::signature::Function;
use crate::query::syntax::{Axis, Expression, Origin, Path, Step, Test};
use crate::query::{Program, Query};

/// The type that the user wants for a column.
#[derive(Clone, Debug)]
pub struct Wish {
    pub name: String,
    pub scalar: Scalar,
    pub is_list: bool,
}

/// What a user asks of a table, beside its rows.
pub struct Columns {
    pub fields: Vec<(String, String)>,
    pub xml_fields: Vec<(String, String)>,
    /// It replaces the `fields`, and a survey.
    pub schema: Option<Schema>,
    pub shaping: Shaping,
    pub filename: bool,
    pub nulls_misfits: bool,
}

#[derive(Clone, Debug)]
pub struct Request {
    rows: Expression,
    vocabulary: Vocabulary,
    /// With none, the columns are yet to be found.
    pub schema: Option<Arc<Schema>>,
    /// That of each column whose source is a field.
    expressions: Vec<Expression>,
    wishes: Vec<Wish>,
    /// What a survey is yet to find.
    pub shaping: Shaping,
    /// The columns after those of the schema, and the expressions of those that are fields.
    appended: (Vec<Member>, Vec<Expression>),
    /// Whether a value that does not fit its type is null, and no error.
    pub nulls_misfits: bool,
}

fn no_fields() -> Arc<Schema> {
    Arc::new(Schema { columns: Vec::new(), coverage: Coverage::Picked, is_flat: true })
}

impl Request {
    pub fn new(rows: &Query) -> Result<Self> {
        if !rows.gives_nodes() {
            return Err(Error::invalid("the rows of a table must be nodes"));
        }
        let (rows, vocabulary) = (rows.0.expression.clone(), rows.0.vocabulary.clone());
        let (expressions, wishes, shaping, appended) = Default::default();
        Ok(Request { rows, vocabulary, schema: None, expressions, wishes, shaping, appended, nulls_misfits: false })
    }

    pub fn of(rows: &Query, columns: Columns) -> Result<Self> {
        let Columns { fields, xml_fields, schema, shaping, filename, nulls_misfits } = columns;
        let request = Request { shaping, nulls_misfits, ..Request::new(rows)? };
        let request = match schema {
            Some(schema) => request.with_schema(schema)?,
            None => fields.iter().try_fold(request, |request, (name, xpath)| request.field(name, xpath))?,
        };
        let mut request =
            xml_fields.iter().try_fold(request, |request, (name, xpath)| request.xml_field(name, xpath))?;
        request.appended.0.extend(filename.then(|| Member::text("filename".into(), Source::Filename, false)));
        Ok(request)
    }

    /// Adds a last column as `field` does, with the matches as XML.
    fn xml_field(mut self, name: &str, xpath: &str) -> Result<Self> {
        let (name, is_list) = name.strip_suffix("[]").map_or((name, false), |name| (name, true));
        let expression = self.parse(xpath)?;
        let named = self.schema.iter().flat_map(|schema| &schema.columns).chain(&self.appended.0);
        if named.into_iter().any(|column| column.name == name) {
            return Err(Error::invalid(format!("the field `{name}` is given twice")));
        }
        // It names the columns, as a field does, unless whole records are asked for.
        if !self.shaping.nested {
            self.schema.get_or_insert_with(no_fields);
        }
        self.appended.0.push(Member {
            name: name.into(),
            source: Source::Field(xpath.into()),
            is_list,
            shape: Shape::Xml,
        });
        self.appended.1.push(expression);
        Ok(self)
    }

    pub fn needs_survey(&self) -> bool {
        self.shaping.nested || self.shaping.infer
    }

    /// `schema`, and then the columns that are appended. They get names that are not taken.
    pub fn completed(&self, mut schema: Schema) -> Schema {
        for member in &self.appended.0 {
            let is_taken = |name: &str| schema.columns.iter().any(|column| column.name.eq_ignore_ascii_case(name));
            let name = unique(&member.name, is_taken);
            schema.columns.push(Member { name, ..member.clone() });
        }
        schema
    }

    /// Adds a column with the first match of `xpath` from each row, or with all if `name` ends in `[]`.
    pub fn field(mut self, name: &str, xpath: &str) -> Result<Self> {
        let (name, is_list) = name.strip_suffix("[]").map_or((name, false), |name| (name, true));
        let expression = self.parse(xpath)?;
        let schema = self.schema.get_or_insert_with(no_fields);
        if schema.columns.iter().any(|column| column.name == name) {
            return Err(Error::invalid(format!("the field `{name}` is given twice")));
        }
        Arc::make_mut(schema).columns.push(Member::text(name.into(), Source::Field(xpath.into()), is_list));
        self.expressions.push(expression);
        Ok(self)
    }

    fn parse(&mut self, xpath: &str) -> Result<Expression> {
        let expression = parse::parse(xpath, &mut self.vocabulary)?;
        match expression.calls(Function::Last) {
            true => Err(Error::invalid(format!(
                "the field `{xpath}` calls last(), but rows are given before their number is known"
            ))),
            false => Ok(expression),
        }
    }

    /// Has the table be as `schema` says, in place of any fields and of a survey.
    pub fn with_schema(mut self, schema: Schema) -> Result<Self> {
        let xpaths = schema
            .columns
            .iter()
            .filter_map(|column| if let Source::Field(xpath) = &column.source { Some(xpath) } else { None });
        self.expressions = xpaths.map(|xpath| self.parse(xpath)).collect::<Result<_>>()?;
        Ok(Request { schema: Some(Arc::new(schema)), shaping: Shaping::default(), ..self })
    }

    pub fn with_types(self, wishes: Vec<Wish>) -> Self {
        Request { wishes, ..self }
    }

    /// `schema` with the types that are wished for. A table with no rows and no fields gets its columns from them.
    pub fn typed(&self, mut schema: Schema, has_rows: bool) -> Result<Schema> {
        for Wish { name, scalar, is_list } in &self.wishes {
            if !has_rows && schema.coverage != Coverage::Picked {
                schema.columns.push(Member::text(name.clone(), Source::Text, false));
            }
            let Some(column) = schema.columns.iter_mut().find(|column| column.name == *name) else {
                let names: Vec<String> = schema.columns.iter().map(|column| format!("'{}'", column.name)).collect();
                return Err(Error::invalid(format!("types names '{name}', but the fields are [{}]", names.join(", "))));
            };
            (column.shape, column.is_list) = (Shape::Value(*scalar), column.is_list || *is_list);
        }
        Ok(schema)
    }

    pub fn counts_rows(&self) -> bool {
        self.expressions.iter().chain(&self.appended.1).any(|expression| expression.calls(Function::Position))
    }

    pub fn survey_program(&self) -> Program {
        Request { appended: Default::default(), ..self.clone() }.program()
    }

    pub fn program(&self) -> Program {
        let (mut vocabulary, expressions) =
            (self.vocabulary.clone(), [&self.expressions[..], &self.appended.1].concat());
        let is_flat = self.schema.as_ref().is_none_or(|schema| schema.is_flat) && !self.shaping.nested;
        let mut columns = self.schema.iter().flat_map(|schema| &schema.columns).chain(&self.appended.0);
        let needs_namespaces = !is_flat || columns.any(|column| column.shape == Shape::Xml);
        let picked = self.schema.as_ref().filter(|schema| schema.coverage == Coverage::Picked);
        // A name may come with any prefix.
        let mut path = |column: &Member| {
            let steps = match (&column.source, column.source.key()) {
                (_, Some((is_attribute, key))) => {
                    let test = Test::Spaced(String::new(), Some(vocabulary.names.id(key.local().as_bytes())));
                    vec![Step::new(if is_attribute { Axis::Attribute } else { Axis::Child }, test, Vec::new())]
                }
                (Source::Text, _) => Vec::new(),
                _ => return None,
            };
            Some(Expression::Path(Path::new(Origin::Context, steps)))
        };
        let paths: Vec<Expression> = picked.iter().flat_map(|schema| &schema.columns).filter_map(&mut path).collect();
        let uses = |analysis: &mut Analysis<'_>, row: &Standpoint| {
            expressions.iter().chain(&paths).for_each(|expression| _ = analysis.expression(expression, row, true));
            if picked.is_none() {
                analysis.whole(row);
            }
            if picked.is_none() || needs_namespaces {
                analysis.namespaces();
            }
            if self.counts_rows() {
                analysis.reach(Reach::All);
            }
        };
        Program::new(self.rows.clone(), expressions.clone(), vocabulary, uses)
    }
}
