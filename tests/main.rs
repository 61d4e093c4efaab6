//! The end-to-end tests. They are one program, so that it is linked once.

#![allow(clippy::disallowed_methods, reason = "these are not the user's files")]

mod assemblers;
mod common;
mod comparison;
mod outside;
mod program;
