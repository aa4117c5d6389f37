//! XPath queries.

use std::time::{Duration, Instant};

use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::control::Control;
use crate::errors::{raise, strings};
use crate::file::File;
use crate::options::Options;
use crate::worker::Lent;

/// Matches go to Python many at a time: at most these bytes, and what this time finds.
const MOST_BYTES: usize = 1 << 20;
const MOST_TIME: Duration = Duration::from_millis(10);

#[pyclass(frozen)]
pub struct Query(pub xmlsyl::Query);

#[pymethods]
impl Query {
    #[new]
    fn new(xpath: &str, namespaces: Vec<(String, String)>) -> PyResult<Self> {
        let bind = |query| {
            namespaces.iter().try_fold(query, |query: xmlsyl::Query, (prefix, uri)| query.namespace(prefix, uri))
        };
        xmlsyl::Query::parse(xpath).and_then(bind).map(Query).map_err(raise)
    }

    fn matches(&self, file: Py<PyAny>, text: bool, options: &Options) -> Matches {
        let (file, control) = (File::new(file, 0), Control::new());
        let options = control.options(&options.0);
        let matches = if text { self.0.text(file, &options) } else { self.0.xml(file, &options) };
        Matches(Lent::new(Finding { matches, failure: None, wanted: 1 }, control))
    }
}

struct Finding {
    matches: xmlsyl::Matches<File>,
    /// It waits until the matches before it have been given.
    failure: Option<xmlsyl::Error>,
    /// It grows, so that whoever wants only the first match reads no further.
    wanted: usize,
}

#[pyclass(frozen)]
pub struct Matches(Lent<Finding>);

#[pymethods]
impl Matches {
    /// The next matches, or none at the end; and all warnings so far.
    fn some<'py>(&self, py: Python<'py>) -> PyResult<(Vec<Bound<'py, PyString>>, Vec<String>)> {
        let (found, warnings) = self.0.run(py, |Finding { matches, failure, wanted }| {
            let (mut found, mut bytes, start) = (Vec::new(), 0, Instant::now());
            while failure.is_none()
                && (found.is_empty() || found.len() < *wanted && bytes < MOST_BYTES && start.elapsed() < MOST_TIME)
            {
                match matches.next() {
                    Some(Ok(text)) => {
                        bytes += text.len();
                        found.push(text);
                    }
                    Some(Err(error)) => *failure = Some(error),
                    None => break,
                }
            }
            *wanted = wanted.saturating_mul(2);
            failure.take_if(|_| found.is_empty()).map_or_else(|| Ok((found, matches.warnings().to_vec())), Err)
        })?;
        Ok((strings(py, &found)?, warnings))
    }
}
