//! The end-to-end tests. They are one program, so that it is linked once.

mod assemblers;
mod common;
mod comparison;
mod outside;
mod program;
