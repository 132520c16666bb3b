//! Slow work on the task pool, with progress and Cancel.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use bevy::prelude::*;
use bevy::tasks::{AsyncComputeTaskPool, TaskPool};

use super::Notice;
use crate::geometry::Progress;

/// The work that is under way in the background. A result is taken in the frame after its task has ended, so an app
/// that sleeps between events must go on updating until then.
#[derive(Resource, Clone, Debug, Default)]
pub struct Tasks(Arc<Mutex<Ledger>>);

#[derive(Debug, Default)]
struct Ledger {
    running: Vec<Running>,
    started: usize,
    failures: Vec<String>,
}

/// A task as the status bar shows it.
#[derive(Clone, Debug)]
pub(crate) struct Running {
    pub label: String,
    pub progress: Progress,
    pub since: Instant,
    number: usize,
}

impl Tasks {
    /// Whether nothing is under way.
    pub fn is_idle(&self) -> bool {
        lock(&self.0).running.is_empty()
    }

    /// The oldest task whose result is still wanted.
    pub(crate) fn oldest(&self) -> Option<Running> {
        lock(&self.0).running.iter().find(|task| task.progress.check().is_ok()).cloned()
    }

    /// How many tasks have ended so far.
    pub(crate) fn ended(&self) -> usize {
        let ledger = lock(&self.0);
        ledger.started - ledger.running.len()
    }

    /// A fault in the work is reported, and costs the user nothing else.
    fn guarded<T>(&self, label: &str, work: impl FnOnce() -> T) -> Option<T> {
        let failed = |cause| lock(&self.0).failures.push(format!("{label} failed by a fault in threeview: {cause}"));
        catch_unwind(AssertUnwindSafe(work)).map_err(|payload| failed(panic_message(&*payload))).ok()
    }
}

/// The place of one piece of work and its result. Starting again, or dropping it, cancels the earlier work, whose
/// result is never seen.
pub(crate) struct Task<T> {
    result: Arc<Mutex<Option<T>>>,
    progress: Progress,
}

impl<T> Default for Task<T> {
    fn default() -> Self {
        Self { result: Arc::default(), progress: Progress::new() }
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl<T: Send + 'static> Task<T> {
    /// Starts work in the background. If the user cancels it, its result is whatever it then returns.
    pub(crate) fn start(&mut self, tasks: &Tasks, label: &str, work: impl FnOnce(&Progress) -> T + Send + 'static) {
        *self = Self::default();
        let (tasks, result) = (tasks.clone(), self.result.clone());
        let running = {
            let mut ledger = lock(&tasks.0);
            ledger.started += 1;
            let (label, progress) = (label.to_owned(), self.progress.clone());
            let running = Running { label, progress, since: Instant::now(), number: ledger.started };
            ledger.running.push(running.clone());
            running
        };
        let run = async move {
            // Work that was replaced while it waited for a thread has nobody to answer to.
            if Arc::strong_count(&result) > 1 {
                let outcome = tasks.guarded(&running.label, || work(&running.progress));
                *lock(&result) = outcome;
            }
            drop(result);
            lock(&tasks.0).running.retain(|task| task.number != running.number);
        };
        AsyncComputeTaskPool::get_or_init(TaskPool::default).spawn(run).detach();
    }

    /// Like [`Task::start`], but quick work is done at once, so that its result is seen in the same frame.
    pub(crate) fn run(
        &mut self,
        tasks: &Tasks,
        label: &str,
        is_quick: bool,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
    ) {
        if !is_quick {
            return self.start(tasks, label, work);
        }
        *self = Self::default();
        *lock(&self.result) = tasks.guarded(label, || work(&self.progress));
    }

    /// The result, once.
    pub(crate) fn finished(&self) -> Option<T> {
        lock(&self.result).take()
    }

    /// Whether a result is still to come, or to be taken.
    pub(crate) fn is_pending(&self) -> bool {
        Arc::strong_count(&self.result) > 1 || lock(&self.result).is_some()
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn panic_message(payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str).or_else(|| payload.downcast_ref().copied());
    text.unwrap_or("no cause was given").to_owned()
}

pub(super) fn report_failures(tasks: Res<Tasks>, mut notices: MessageWriter<Notice>) {
    notices.write_batch(lock(&tasks.0).failures.drain(..).map(Notice::Error));
}

#[cfg(test)]
mod tests {
    use std::thread::yield_now;

    use super::*;

    fn until_cancelled(progress: &Progress) -> &'static str {
        while progress.check().is_ok() {
            yield_now();
        }
        "cancelled"
    }

    fn outcome<T: Send + 'static>(tasks: &Tasks, task: &Task<T>) -> Option<T> {
        while !tasks.is_idle() {
            yield_now();
        }
        task.finished()
    }

    #[test]
    fn starting_again_cancels_the_earlier_work_and_drops_its_result() {
        let (tasks, mut task) = (Tasks::default(), Task::default());
        task.start(&tasks, "First", until_cancelled);
        task.start(&tasks, "Second", |_| "second");
        assert_eq!(outcome(&tasks, &task), Some("second"));
        assert!(!task.is_pending());
    }

    #[test]
    fn the_user_can_cancel_what_is_listed() {
        let (tasks, mut task) = (Tasks::default(), Task::default());
        task.start(&tasks, "Searching", until_cancelled);
        let listed = tasks.oldest().unwrap();
        assert!(listed.label == "Searching" && task.is_pending());
        listed.progress.cancel();
        assert_eq!(outcome(&tasks, &task), Some("cancelled"));
    }

    #[test]
    fn a_fault_in_the_work_is_reported_and_ends_the_task() {
        let (tasks, mut task) = (Tasks::default(), Task::<()>::default());
        task.start(&tasks, "Cutting", |_| panic!("no such face"));
        assert_eq!(outcome(&tasks, &task), None);
        assert_eq!(lock(&tasks.0).failures, ["Cutting failed by a fault in threeview: no such face"]);
    }
}
