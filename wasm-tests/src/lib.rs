//! Tests that need WebAssembly and a browser. They are in `tests/`; `cargo xtask test` runs them in headless Chromium.
