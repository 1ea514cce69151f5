//! `refcheck`.

mod baseline;
mod bless;
mod engines;
mod files;
mod inspect;
mod pictures;
mod reports;
mod selection;
mod shards;
mod stored;
mod verdicts;
mod watch;
