//! The crate as its users see it.

mod acia6551;
mod apple;
mod apple_disk;
mod apple_typing;
mod apple_video;
mod cga;
mod damage;
mod descriptions;
mod dma;
mod floppy;
mod memory;
mod pc11;
mod pc_keyboard;
mod pc_ports;
mod pic;
mod pit;
mod plugin;
mod programs;
mod random;
mod rig;
mod rk11;
mod serial;
mod snapshots;
mod speaker;
mod unibus;
mod vt52;
