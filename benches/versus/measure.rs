//! Clocks and averages. Times are in milliseconds.

use std::process::{Command, Stdio};
use std::time::Instant;

pub const MSLL: &str = env!("CARGO_BIN_EXE_msll");

pub fn time(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64() * 1e3
}

pub fn median(runs: usize, mut measure: impl FnMut() -> f64) -> f64 {
    let mut times: Vec<f64> = (0..runs).map(|_| measure()).collect();
    times.sort_by(f64::total_cmp);
    times[runs / 2]
}

/// The median of a whole process, which must succeed.
pub fn process(runs: usize, command: &mut Command) -> f64 {
    command.stdout(Stdio::null()).stderr(Stdio::null());
    median(runs, || {
        time(|| {
            assert!(command.status().is_ok_and(|status| status.success()), "{command:?} failed")
        })
    })
}

/// A process's peak resident memory in MB, if GNU time is installed.
pub fn peak_memory(command: &Command) -> Option<f64> {
    let output = Command::new("time")
        .args(["-f", "%M"])
        .arg(command.get_program())
        .args(command.get_args())
        .output()
        .ok()?;
    let kibibytes: f64 = String::from_utf8_lossy(&output.stderr).lines().last()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}

pub fn geometric_mean(ratios: impl Iterator<Item = f64>) -> f64 {
    let logarithms: Vec<f64> = ratios.filter(|ratio| ratio.is_finite()).map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
