//! The `xmlsyl` command.

fn main() -> std::process::ExitCode {
    xmlsyl::__main()
}
