//! Each node's expected arrival, with an interval.

mod advice;
mod age;
mod dated;
mod directed;
mod duplications;
mod estimate;
mod evidence;
mod findings;
mod first;
mod founders;
mod modelled;
mod noisy_pa;
mod options;
mod ordering;
mod plan;
mod result;
mod run;
mod times;

pub(super) use estimate::estimate;
pub(super) use founders::{FOUNDING_COLUMNS, founding};
pub(super) use modelled::{LESSON_COLUMNS, lesson};
pub use options::AgesOptions;
pub use result::{Ages, Basis, Direction, DirectionUse, Founder, Founders, NodeAge, TimeEstimate, Validation};
pub(super) use run::{RUN_COLUMNS, run};
