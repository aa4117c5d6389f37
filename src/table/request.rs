//! All that says which table to read.

use std::io::{Read, Seek};
use std::sync::Arc;

use super::scalar::Scalar;
use super::schema::{Coverage, Member, Schema, Shape, Source, UniqueNames};
use super::shaping::Shaping;
use crate::api::Options;
use crate::base::error::{Error, Result};
use crate::events::part::{Part, Reach};
use crate::query::needs::{Analysis, Standpoint};
use crate::query::parse::{self, Vocabulary};
use crate::query::signature::Function;
use crate::query::syntax::{Axis, Expression, Origin, Path, Step, Test};
use crate::query::{Program, Query};

/// The type that the user wants for a column.
#[derive(Clone, Debug)]
struct ColumnType {
    path: String,
    scalar: Scalar,
    is_list: bool,
}

/// A row for each match of a query, and a column for each field.
///
/// With no field, the columns are the attributes, the text and the children with text of the first thousand rows. A
/// warning names whatever they leave out. [`nested`](Self::nested) keeps all of it.
///
/// ```
/// use xmlsyl::{Options, Query, Table};
///
/// let packed = xmlsyl::compress(b"<shelf><book year='1920'><title>R.U.R.</title></book></shelf>")?;
/// let table = Table::new(Query::parse("//book")?)?.field("year", "@year")?.field("title", "title")?;
/// for batch in table.read(&packed[..], &Options::new()) {
///     assert_eq!(batch?.columns()[1].values(0).next(), Some("R.U.R."));
/// }
/// # Ok::<(), xmlsyl::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    rows: Expression,
    vocabulary: Vocabulary,
    /// The fields, or a whole schema.
    named: Option<Arc<Schema>>,
    /// The expression of each of those that is a field.
    expressions: Vec<Expression>,
    /// Whether those have their shapes and types already.
    has_schema: bool,
    shaping: Shaping,
    types: Vec<ColumnType>,
    /// These three follow the other columns.
    xml_fields: Vec<(Member, Expression)>,
    has_row_name: bool,
    has_filename: bool,
    pub(super) nulls_misfits: bool,
    pub(super) most_rows: u64,
}

fn no_fields() -> Arc<Schema> {
    Arc::new(Schema::new(Vec::new(), Coverage::Picked, true))
}

/// A name without its `[]`, and whether it had that.
fn without_brackets(name: &str) -> (&str, bool) {
    name.strip_suffix("[]").map_or((name, false), |name| (name, true))
}

/// The column of this name, or else the member of a struct that `a/b` leads to.
fn member_at<'a>(members: &'a mut [Member], path: &str) -> Option<&'a mut Member> {
    if let Some(index) = members.iter().position(|member| member.name == path) {
        return Some(&mut members[index]);
    }
    let (outer, rest) = path.split_once('/')?;
    let Shape::Struct(inner) = &mut member_at(members, outer)?.shape else { return None };
    member_at(inner, rest)
}

impl Table {
    /// A table of the matches of `rows`. Its namespaces hold for the fields too.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the query gives no nodes.
    pub fn new(rows: Query) -> Result<Self> {
        if !rows.gives_nodes() {
            return Err(Error::invalid("the rows of a table must be nodes"));
        }
        let (rows, vocabulary) = rows.parsed();
        Ok(Table {
            rows,
            vocabulary,
            named: None,
            expressions: Vec::new(),
            has_schema: false,
            shaping: Shaping::default(),
            types: Vec::new(),
            xml_fields: Vec::new(),
            has_row_name: false,
            has_filename: false,
            nulls_misfits: false,
            most_rows: u64::MAX,
        })
    }

    /// Adds a column with the first match of `xpath` from each row, or with all if `name` ends in `[]`.
    ///
    /// # Errors
    /// If `xpath` is wrong, or `name` is taken.
    pub fn field(mut self, name: &str, xpath: &str) -> Result<Self> {
        let (member, expression) = self.new_field(name, xpath)?;
        Arc::make_mut(self.named.get_or_insert_with(no_fields)).columns.push(member);
        self.expressions.push(expression);
        Ok(self)
    }

    /// As [`field`](Self::field), with each match as XML. It is added to the columns of a nested table or of a schema.
    ///
    /// # Errors
    /// If `xpath` is wrong, or `name` is taken.
    pub fn xml_field(mut self, name: &str, xpath: &str) -> Result<Self> {
        let (member, expression) = self.new_field(name, xpath)?;
        self.xml_fields.push((Member { shape: Shape::Xml, ..member }, expression));
        Ok(self)
    }

    /// Keeps every attribute, child and repeat, as structs and lists. The input is read twice for that.
    #[must_use]
    pub fn nested(mut self, nested: bool) -> Self {
        self.shaping.nested = nested;
        self
    }

    /// Gives a column a type if all its values have it. The input is read twice for that.
    #[must_use]
    pub fn infer(mut self, infer: bool) -> Self {
        self.shaping.infer = infer;
        self
    }

    /// Has the columns be as `schema` says, in place of any fields. The input is then read once.
    ///
    /// # Errors
    /// If one of its expressions is wrong.
    pub fn schema(mut self, schema: Schema) -> Result<Self> {
        let xpaths = schema.columns.iter().filter_map(|column| column.source.xpath());
        self.expressions = xpaths.map(|xpath| self.parse(xpath)).collect::<Result<_>>()?;
        Ok(Table { named: Some(Arc::new(schema)), has_schema: true, ..self })
    }

    /// Gives a column a type under Arrow's name for it, such as `int32`. `a/b` is the member `b` of the struct `a`, and
    /// `a[]` takes all the matches.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no such type.
    pub fn column_type(mut self, column: &str, type_name: &str) -> Result<Self> {
        let (path, is_list) = without_brackets(column);
        self.types.push(ColumnType { path: path.into(), scalar: type_name.parse().map_err(Error::invalid)?, is_list });
        Ok(self)
    }

    /// Adds the column `element`, with each row's own name, without any prefix.
    #[must_use]
    pub fn row_name(self, has_row_name: bool) -> Self {
        Table { has_row_name, ..self }
    }

    /// Adds the column `filename`, with the name of each row's source, and of its member if that is an archive.
    #[must_use]
    pub fn filename(self, has_filename: bool) -> Self {
        Table { has_filename, ..self }
    }

    /// Has a value that does not fit its type be null, and counted in a warning, where it would be an error.
    #[must_use]
    pub fn null_bad_values(self, nulls_misfits: bool) -> Self {
        Table { nulls_misfits, ..self }
    }

    /// Reads no more than `most_rows`.
    #[must_use]
    pub fn limit(self, most_rows: u64) -> Self {
        Table { most_rows, ..self }
    }

    /// Cuts `input` into parts of about `bytes` original bytes each, from its index and its first block alone. The rows of
    /// the parts, in turn, are those of the whole. Blocks that the index shows to have no row get no part, so there may be none.
    ///
    /// Gives `None` where one pass must do: if the query counts positions or looks back, or the input is not compressed
    /// documents.
    ///
    /// # Errors
    /// If `input` cannot be read or is damaged.
    pub fn parts(&self, mut input: impl Read + Seek, bytes: u64, options: &Options) -> Result<Option<Vec<Part>>> {
        self.program().parts(&mut input, bytes, options)
    }

    fn new_field(&mut self, name: &str, xpath: &str) -> Result<(Member, Expression)> {
        let (name, is_list) = without_brackets(name);
        let expression = self.parse(xpath)?;
        let named = self.named.iter().flat_map(|schema| &schema.columns);
        if named.chain(self.xml_fields.iter().map(|(member, _)| member)).any(|column| column.name == name) {
            return Err(Error::invalid(format!("the field `{name}` is given twice")));
        }
        Ok((Member::text(name.into(), Source::Field(xpath.into()), is_list), expression))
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

    /// What a survey of all the rows is to find.
    pub(super) fn shaping(&self) -> Shaping {
        if self.has_schema { Shaping::default() } else { self.shaping }
    }

    /// The columns, unless they are to be found. A field of XML names them too, unless whole records are asked for.
    pub(super) fn named_columns(&self) -> Option<Arc<Schema>> {
        self.named.clone().or_else(|| (!self.xml_fields.is_empty() && !self.shaping.nested).then(no_fields))
    }

    /// This table, but only with the columns that a survey has to look at.
    pub(super) fn for_survey(&self) -> Self {
        let bare = Table { named: self.named_columns(), xml_fields: Vec::new(), ..self.without_types() };
        bare.row_name(false).filename(false)
    }

    pub(super) fn without_types(&self) -> Self {
        Table { types: Vec::new(), ..self.clone() }
    }

    /// This table, with the `schema` that `completed` has given.
    pub(super) fn with_complete_schema(&self, schema: Schema) -> Result<Self> {
        self.for_survey().schema(schema)
    }

    /// `schema` with the columns that follow it, and the types that are asked for. If there are neither rows nor fields, those
    /// name the columns.
    pub(super) fn completed(&self, mut schema: Schema, has_rows: bool) -> Result<Schema> {
        let mut names = UniqueNames::ignoring_case();
        schema.columns.iter().for_each(|column| _ = names.take(&column.name));
        let added =
            [(self.has_row_name, "element", Source::RowName), (self.has_filename, "filename", Source::Filename)];
        let is_new = |source: &Source| schema.columns.iter().all(|column| column.source != *source);
        let added = added.into_iter().filter(|(is_asked, _, source)| *is_asked && is_new(source));
        let added = Vec::from_iter(added.map(|(_, name, source)| Member::text(name.into(), source, false)));
        for member in self.xml_fields.iter().map(|(member, _)| member.clone()).chain(added) {
            schema.columns.push(Member { name: names.take(&member.name), ..member });
        }
        for ColumnType { path, scalar, is_list } in &self.types {
            if !has_rows && schema.coverage != Coverage::Picked && member_at(&mut schema.columns, path).is_none() {
                schema.columns.push(Member::text(path.clone(), Source::Text, false));
            }
            let Some(column) = member_at(&mut schema.columns, path) else {
                let names: Vec<String> = schema.columns.iter().map(|column| format!("'{}'", column.name)).collect();
                return Err(Error::invalid(format!("types names '{path}', but the fields are [{}]", names.join(", "))));
            };
            (column.shape, column.is_list) = (Shape::Value(*scalar), column.is_list || *is_list);
        }
        Ok(schema)
    }

    pub(super) fn has_type_for(&self, path: &str) -> bool {
        self.types.iter().any(|given| given.path == path)
    }

    fn all_expressions(&self) -> impl Iterator<Item = &Expression> {
        self.expressions.iter().chain(self.xml_fields.iter().map(|(_, expression)| expression))
    }

    pub(crate) fn counts_rows(&self) -> bool {
        self.all_expressions().any(|expression| expression.calls(Function::Position))
    }

    pub(super) fn program(&self) -> Program {
        let mut vocabulary = self.vocabulary.clone();
        let expressions = Vec::from_iter(self.all_expressions().cloned());
        let picked = self.named_columns().filter(|schema| schema.coverage == Coverage::Picked);
        let is_namespaced = |column: &Member| column.shape == Shape::Xml || column.source.key().is_some();
        let needs_namespaces = self.shaping().nested
            || !self.xml_fields.is_empty()
            || picked.as_ref().is_none_or(|schema| !schema.is_flat || schema.columns.iter().any(is_namespaced));
        // A name may come with any prefix.
        let mut path = |column: &Member| {
            let steps = match (&column.source, column.source.key()) {
                (_, Some((is_attribute, key))) => {
                    let test = Test::Spaced(String::new(), Some(vocabulary.names.id(key.local().as_bytes())));
                    vec![Step::new(if is_attribute { Axis::Attribute } else { Axis::Child }, test, Vec::new())]
                }
                (Source::Text | Source::StrayText, _) => Vec::new(),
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
            if needs_namespaces {
                analysis.namespaces();
            }
            if self.counts_rows() {
                analysis.reach(Reach::All);
            }
        };
        Program::new(self.rows.clone(), expressions.clone(), vocabulary, uses)
    }
}
