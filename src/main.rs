//! The `xmlsyl` command.

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: xmlsyl::__Allocator = xmlsyl::__Allocator;

fn main() -> ExitCode {
    ExitCode::from(xmlsyl::__main(std::env::args_os().collect()))
}
