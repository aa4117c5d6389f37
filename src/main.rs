//! The `xmlsyl` command.

/// It hands out huge pages, which spares the models a page fault for every 4 KiB and most misses of the address cache.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    xmlsyl::__main()
}
