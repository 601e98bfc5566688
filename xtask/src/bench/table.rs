//! Figures as text, in Markdown tables.

use std::fmt;

use super::meter::Cost;

/// Stands for a figure that was not measured.
pub const ABSENT: &str = "–";

/// The first column names the rows, and the others hold figures.
pub struct Table(Vec<Vec<String>>);

impl Table {
    pub fn new(headings: &[&str]) -> Table {
        Table(vec![headings.iter().map(|&heading| heading.into()).collect()])
    }

    pub fn row(&mut self, name: &str, figures: impl IntoIterator<Item = String>) {
        self.0.push([name.to_owned()].into_iter().chain(figures).collect());
    }

    /// A row for each amount of the same work, against the first.
    pub fn against_first(work: &str, names: &[String], costs: &[Cost]) -> Table {
        let mut table = Table::new(&[work, "Time", "Ratio", "Peak", "Ratio"]);
        for (name, &cost) in names.iter().zip(costs) {
            let growth = format!("{:.2}×", cost.peak as f64 / costs[0].peak as f64);
            table.row(name, [time(cost), ratio(cost, costs[0]), peak(cost), growth]);
        }
        table
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, row) in self.0.iter().enumerate() {
            writeln!(out, "| {} |", row.join(" | "))?;
            if index == 0 {
                writeln!(out, "|---|{}", "--:|".repeat(row.len() - 1))?;
            }
        }
        Ok(())
    }
}

pub fn time(cost: Cost) -> String {
    match cost.time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds => format!("{} ms", three_digits(seconds * 1e3)),
    }
}

pub fn peak(cost: Cost) -> String {
    format!("{:.1} MB", cost.peak as f64 / 1e6)
}

/// How many times as long `cost` took as `base`.
pub fn ratio(cost: Cost, base: Cost) -> String {
    format!("{}×", three_digits(cost.time.div_duration_f64(base.time)))
}

fn three_digits(number: f64) -> String {
    let decimals = usize::from(number < 100.0) + usize::from(number < 10.0);
    format!("{number:.decimals$}")
}

/// The figures of the reference and of the original, and the speed-up.
pub fn beside(ours: Cost, original: Option<Cost>) -> [String; 5] {
    let [their_time, their_peak, speed_up] = match original {
        Some(theirs) => [time(theirs), peak(theirs), ratio(theirs, ours)],
        None => [ABSENT; 3].map(String::from),
    };
    [time(ours), peak(ours), their_time, their_peak, speed_up]
}
