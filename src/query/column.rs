//! One field's values for a batch of rows.

/// The values of one field in a [`Batch`](crate::Batch). They lie in one string.
#[derive(Clone, Debug)]
pub struct Column {
    name: String,
    xpath: String,
    is_list: bool,
    text: String,
    /// Where each value starts in the text, and each row among the values; and where the last ends.
    values: Vec<usize>,
    rows: Vec<usize>,
}

impl Column {
    /// The field's name, without any `[]`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The field's expression. For a table that was given no fields, it says what was found.
    pub fn xpath(&self) -> &str {
        &self.xpath
    }

    /// Whether a row has all the matches of the field, and not only the first.
    pub fn is_list(&self) -> bool {
        self.is_list
    }

    /// The values of `row`. Unless it is a list, there is one, or none where it is missing.
    #[inline]
    pub fn values(&self, row: usize) -> impl ExactSizeIterator<Item = &str> {
        let values = self.rows.get(row..).and_then(<[usize]>::first_chunk).map_or(0..0, |&[first, end]| first..end);
        values.map(|value| &self.text[self.values[value]..self.values[value + 1]])
    }
}

/// A column that is being filled.
pub struct Filling {
    pub name: String,
    pub xpath: String,
    pub is_list: bool,
    pub bytes: Vec<u8>,
    values: Vec<usize>,
    rows: Vec<usize>,
}

impl Filling {
    /// It is missing in the first `rows`.
    pub fn new(name: String, xpath: String, is_list: bool, rows: usize) -> Self {
        Filling { name, xpath, is_list, bytes: Vec::new(), values: vec![0], rows: vec![0; rows + 1] }
    }

    #[inline(always)]
    pub fn push(&mut self, value: &[u8]) {
        self.bytes.extend_from_slice(value);
        self.values.push(self.bytes.len());
    }

    pub fn has_value_in_row(&self) -> bool {
        self.rows.last() != Some(&(self.values.len() - 1))
    }

    #[inline(always)]
    pub fn end_row(&mut self) {
        self.rows.push(self.values.len() - 1);
    }

    /// Gives the rows so far, and starts afresh.
    pub fn take(&mut self) -> Column {
        let Filling { name, xpath, is_list, bytes, values, rows } =
            std::mem::replace(self, Filling::new(self.name.clone(), self.xpath.clone(), self.is_list, 0));
        // Each value is UTF-8, so the second arm is only a safeguard.
        let text = String::from_utf8(bytes).unwrap_or_else(|error| "?".repeat(error.as_bytes().len()));
        Column { name, xpath, is_list, text, values, rows }
    }
}
