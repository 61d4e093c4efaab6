//! Works through a stream on several threads, in order and in bounded memory.

use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

/// How far each thread may get ahead of a slow item.
const LEAD: usize = 16;

/// Hands each result to `finish` in the order of the `items`, until it fails.
pub(super) fn in_order<T, R: Send, E>(
    items: impl Iterator<Item = T> + Send,
    threads: usize,
    work: impl Fn(T) -> R + Sync,
    finish: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let items = Mutex::new(items.fuse());
    let take = |order: &SyncSender<Receiver<R>>| {
        let mut items = items.lock().ok()?;
        let item = items.next()?;
        let (promise, result) = mpsc::sync_channel(1);
        order.send(result).ok().map(|()| (item, promise))
    };
    thread::scope(|scope| {
        let (order, results) = mpsc::sync_channel(threads * LEAD);
        for order in vec![order; threads] {
            let (take, work) = (&take, &work);
            scope.spawn(move || {
                while let Some((item, promise)) = take(&order) {
                    let _ = promise.send(work(item));
                }
            });
        }
        let results = results.into_iter();
        results.map_while(|it| it.recv().ok()).try_for_each(finish)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_stream_comes_in_order_until_it_is_refused() {
        let mut seen = Vec::new();
        let work = |number: u32| {
            (0..number % 7).for_each(|_| thread::yield_now());
            number * 2
        };
        let result = in_order(0.., 4, work, |number| {
            seen.push(number);
            if number < 1000 { Ok(()) } else { Err(number) }
        });
        assert_eq!(result, Err(1000));
        assert!(seen.into_iter().eq((0..=1000).step_by(2)));
    }
}
