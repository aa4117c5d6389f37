//! The `xmlsyl` command.

use std::process::ExitCode;

use xmlsyl::__private::{Allocator, exit_for_lack_of_memory};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator { when_refused: exit_for_lack_of_memory };

fn main() -> ExitCode {
    ExitCode::from(xmlsyl::__private::main(std::env::args_os().collect()))
}
