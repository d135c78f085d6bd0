//! How many points each task of an array takes.

/// Shorter tasks cost a scheduler more than they save.
const SECONDS_PER_TASK: f64 = 10.0;
const MIN_TASKS: usize = 8;

/// Splits points into at most `max_tasks` runs of about equal time. Neighbours stay together,
/// because they share inputs.
pub(super) fn task_sizes(seconds: &[f64], max_tasks: usize) -> Vec<usize> {
    let total: f64 = seconds.iter().sum();
    let tasks = ((total / SECONDS_PER_TASK) as usize)
        .max(MIN_TASKS)
        .min(max_tasks);
    // Were all to run in a row, a point's task is the one in whose share of the time its middle lies.
    let mut start = 0.0;
    let mut task_of_point = Vec::new();
    for length in seconds {
        let middle = start + length / 2.0;
        task_of_point.push(((middle / total * tasks as f64) as usize).min(tasks - 1));
        start += length;
    }
    task_of_point
        .chunk_by(|a, b| a == b)
        .map(<[usize]>::len)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::task_sizes;

    #[test]
    fn every_point_gets_a_task_within_the_limit() {
        assert_eq!(task_sizes(&[1.0; 10], 3), [3, 4, 3]);
        assert_eq!(task_sizes(&[0.1, 0.1, 500.0, 500.0], 1000), [2, 1, 1]);
        assert_eq!(task_sizes(&[3.0], 1000), [1]);
    }
}
