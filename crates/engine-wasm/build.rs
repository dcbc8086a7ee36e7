//! The default stack of 1 MiB overflows on an expression of 1,000 terms, which SWC itself compiles.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "wasm32") {
        println!("cargo::rustc-link-arg=-zstack-size={}", 16 << 20);
    }
}
