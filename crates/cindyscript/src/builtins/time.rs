//! The clock.

use std::time::{Duration, UNIX_EPOCH};

use chrono::{DateTime, Datelike, Timelike, Utc};

use crate::compile::{Builtin, function};
use crate::vm::Vm;

pub(super) const BUILTINS: &[Builtin] = &[
    function!("timestamp", timestamp(vm)),
    function!("seconds", seconds(vm)),
    function!("resetclock", reset_clock(vm)),
    function!("time", time(vm)),
    function!("date", date(vm)),
    function!("wait", wait(vm, milliseconds)),
];

/// When `resetclock` was called, in milliseconds since 1970.
#[derive(Default)]
struct ClockStart(f64);

fn timestamp(vm: &mut Vm) -> f64 {
    let simulated = vm.stage().clock;
    simulated.unwrap_or_else(|| {
        vm.host.now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis() as f64
    })
}

fn seconds(vm: &mut Vm) -> f64 {
    (timestamp(vm) - vm.extensions.get_mut::<ClockStart>().0) / 1000.0
}

fn reset_clock(vm: &mut Vm) {
    vm.extensions.get_mut::<ClockStart>().0 = timestamp(vm);
}

/// The time on the host's wall clock, as if that showed UTC.
fn local(vm: &mut Vm) -> Option<DateTime<Utc>> {
    let offset = if vm.stage().clock.is_some() { 0 } else { vm.host.utc_offset() };
    DateTime::from_timestamp_millis((timestamp(vm) + 1000.0 * f64::from(offset)) as i64)
}

fn time(vm: &mut Vm) -> Option<[f64; 4]> {
    local(vm).map(|now| {
        [now.hour(), now.minute(), now.second(), now.timestamp_subsec_millis()].map(f64::from)
    })
}

fn date(vm: &mut Vm) -> Option<[f64; 3]> {
    local(vm).map(|now| [now.year().into(), now.month().into(), now.day().into()])
}

fn wait(vm: &mut Vm, mut milliseconds: f64) {
    while milliseconds > 0.0 {
        vm.watch.check();
        vm.host.sleep(Duration::from_secs_f64(milliseconds.min(20.0) / 1000.0));
        milliseconds -= 20.0;
    }
}
