//! Tests of what the public functions write.

mod charts;
mod escaping;
mod layout;
mod machines;
mod views;
mod xml;
