fn main() {
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        // A worker may still be finishing a block after its context is freed, so `dlclose` must leave the code in place.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libxmlsyl.so.1,-z,nodelete");
    }
}
