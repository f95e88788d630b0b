//! From the tokens of one statement to its meaning. `statement` calls on `sum`, `product`, `factor` and `symbol`.

mod arguments;
mod arrows;
mod bound_sum;
mod call;
mod chain;
mod cursor;
mod declaration;
mod declared_function;
mod derivative;
mod evaluated;
mod factor;
mod function;
mod index_brackets;
mod integral;
mod invariant;
mod kahler;
mod lists;
mod matrix;
mod normalisation;
mod number;
mod open;
mod product;
mod reach;
mod scripted;
mod scripts;
mod statement;
mod sum;
mod superfield;
mod symbol;
mod trace;
mod warnings;

pub(super) use cursor::Parser;
pub(super) use declaration::usual_dimension;
pub(super) use number::decimal;
