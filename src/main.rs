//! The `xmlsyl` command.

#[cfg(target_os = "linux")]
mod huge_pages;

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: huge_pages::Allocator = huge_pages::Allocator;

fn main() -> std::process::ExitCode {
    xmlsyl::__main()
}
