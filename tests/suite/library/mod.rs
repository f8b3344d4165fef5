//! The library as a front end uses it.

mod excavation;
mod front_end;
mod grow;
