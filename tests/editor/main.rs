//! The editor, driven as a user drives it: by pointer and keys, finding things by their accessible labels.
#![cfg(test)]

mod drawing;
mod export;
mod files;
mod frame;
mod keyboard;
mod moves;
mod pointer;
mod random_edits;
mod results;
mod rework;
mod theories;
mod window;
