//! Tree queries. A [`Query`] or an [`Analysis`] is compiled to a [`Plan`]; a [`Run`] hands out its [`Task`]s, which
//! any worker can execute, and merges their [`Partial`] results. Plans, tasks and results are plain data.

mod analysis;
mod array;
mod bind;
mod compile;
mod dataset;
mod draw;
mod entry_lists;
mod extract;
mod marks;
mod plan;
mod plot;
mod range;
mod run;
mod scan;
mod split;
mod stages;
mod table;
mod task;
mod window;

pub use analysis::{Analysis, AnalysisPlot, Step};
pub use array::{Layout, Values};
pub use dataset::{Dataset, Friend, Library, Member, Pending, Session};
pub use draw::{Mode, Query, axes_of};
pub use entry_lists::entries_of;
pub use extract::{Extraction, Part};
pub use marks::{brush_condition, lasso_condition};
pub use plan::Plan;
pub use plot::Outcome;
pub use run::{Answer, Run};
pub use scan::{Scan, ScanColumn, ScanPage, ScanRow};
pub use split::Split;
pub use stages::{Course, Sums, Survey};
pub use table::Rows;
pub use task::{Partial, Task};

/// Why a query has no answer.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error(transparent)]
    Expression(#[from] rootscope_formula::Error),
    #[error(transparent)]
    Reading(#[from] rootscope_io::Error),
    #[error("{0}.")]
    Refused(String),
}
