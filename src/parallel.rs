//! Spreads jobs over rayon's threads without letting the thread count show in the result.

use rayon::prelude::*;

use crate::Result;

/// Enough jobs a thread to even out their lengths, and few enough to bound memory.
const JOBS_PER_THREAD: usize = 4;

/// Beyond this many jobs in flight, the one consuming thread is the bottleneck anyway.
const MAX_WAVE: usize = 32;

/// Runs `produce` on every job in parallel and hands the results to `consume` in order.
///
/// Jobs go in waves: one is consumed, on the calling thread, while the next is produced.
/// A single job runs in place and never starts the thread pool.
pub(crate) fn map_in_order<Job: Send, Output: Send>(
    jobs: impl Iterator<Item = Job>,
    produce: impl Fn(Job) -> Output + Sync,
    mut consume: impl FnMut(Output) -> Result<()>,
) -> Result<()> {
    let mut jobs = jobs.fuse().peekable();
    let first = jobs.next();
    let alone = jobs.peek().is_none() || rayon::current_num_threads() == 1;
    let mut jobs = first.into_iter().chain(jobs);
    if alone {
        return jobs.try_for_each(|job| consume(produce(job)));
    }

    let wave_length = (JOBS_PER_THREAD * rayon::current_num_threads()).min(MAX_WAVE);
    let mut wave: Vec<Job> = jobs.by_ref().take(wave_length).collect();
    let mut ready: Vec<Output> = Vec::new();
    while !(wave.is_empty() && ready.is_empty()) {
        let mut produced = Vec::new();
        wave = rayon::in_place_scope(|scope| -> Result<Vec<Job>> {
            scope
                .spawn(|_| produced = wave.into_par_iter().with_max_len(1).map(&produce).collect());
            ready.into_iter().try_for_each(&mut consume)?;
            Ok(jobs.by_ref().take(wave_length).collect())
        })?;
        ready = produced;
    }
    Ok(())
}
