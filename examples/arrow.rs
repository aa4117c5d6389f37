//! Turns a dump into Arrow's batches, with every value of each row, nested and typed.
//!
//! ```sh
//! cargo run --example arrow -- //reading data/readings.xml
//! ```

use xmlsyl::{Options, Query, Table, TableSource};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let rows = arguments.next().ok_or("usage: arrow XPATH FILE...")?;
    let table = Table::new(Query::parse(&rows)?)?.nested(true).infer(true);
    let mut batches = table.read_all(arguments.map(TableSource::file), &Options::new());
    for (number, batch) in batches.by_ref().enumerate() {
        let batch = batch?.into_arrow()?;
        if number == 0 {
            batch.schema().fields().iter().for_each(|field| println!("{}: {}", field.name(), field.data_type()));
        }
        println!("batch {number} has {} rows", batch.num_rows());
    }
    batches.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(())
}
