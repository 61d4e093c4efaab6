//! Boards of many shapes, each booted with the Forth that is built for it.

mod booting;
mod refusals;
mod rig;
