//! Which of a table's columns is which.

use std::f64::consts::TAU;

use super::number::written;
use super::words::{ANGLES, NAMES, TURNS, unit, words};

/// A column of numbers, and what turns them into metres or radians, if its heading has a unit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Column {
    pub index: usize,
    pub scale: Option<f64>,
}

#[derive(Clone, Debug)]
pub(super) struct Columns {
    pub name: Option<usize>,
    pub position: [Column; 2],
    pub yaw: Option<Column>,
    /// w, x, y and z. Those that are absent are 0.
    pub quaternion: [Option<Column>; 4],
}

impl Columns {
    /// `None` unless the row names an x and a y.
    pub fn of_header(row: &[String]) -> Option<Result<Self, String>> {
        let words: Vec<Vec<String>> = row.iter().map(|heading| words(heading)).collect();
        let has = |index: usize, wanted: &[&str]| words[index].iter().any(|word| wanted.contains(&&**word));
        let is_turn = |index| has(index, TURNS);
        let all =
            |is_wanted: &dyn Fn(usize) -> bool| (0..row.len()).filter(|&index| is_wanted(index)).collect::<Vec<_>>();
        let axis = |name: &str, other: &str| {
            let joined = [format!("pos{name}"), format!("{name}pos"), format!("p{name}")];
            all(&|at| {
                (has(at, &[name]) || has(at, &[&joined[0], &joined[1]]) || words[at] == joined[2..])
                    && !has(at, &[other])
                    && !is_turn(at)
            })
        };
        let (xs, ys) = (axis("x", "y"), axis("y", "x"));
        if xs.is_empty() || ys.is_empty() {
            return None;
        }
        if let Some([first, second, ..]) = [&xs[..], &ys[..]].into_iter().find(|found| found.len() > 1) {
            return Some(Err(format!("both {:?} and {:?} could be the goal's; keep one", row[*first], row[*second])));
        }
        if let Some(&at) = [xs[0], ys[0]]
            .iter()
            .find(|&&at| words[at].len() > 1 && has(at, &["px", "pixel", "pixels", "cell", "cells"]))
        {
            return Some(Err(format!("{:?} is not in metres in the map's frame", row[at])));
        }
        let column = |index: usize| Column { index, scale: words[index].iter().find_map(|word| unit(word)) };
        let is_part = |at| has(at, &["w", "x", "y", "z"]);
        let yaws = all(&|at| has(at, ANGLES) || has(at, &["orientation", "rotation"]) && !is_part(at));
        let part = |name: &str| {
            all(&|at| is_turn(at) && has(at, &[name]) || has(at, &[&format!("q{name}"), &format!("o{name}")])).pop()
        };
        // Beside a bare w, the last bare z is the quaternion's.
        let bare = |name: &str| all(&|at| words[at] == [name]).pop();
        let part = |name: &str| part(name).or_else(|| bare("w").and(bare(name)).filter(|_| ["w", "z"].contains(&name)));
        let is_other = |at: &usize| ![xs[0], ys[0]].contains(at) && !yaws.contains(at) && !is_turn(*at);
        Some(Ok(Self {
            name: NAMES.iter().find_map(|names| all(&|at| has(at, names)).into_iter().find(is_other)),
            position: [xs[0], ys[0]].map(column),
            yaw: yaws.first().copied().map(column),
            quaternion: ["w", "x", "y", "z"].map(|name| part(name).map(column)),
        }))
    }

    /// With no header, the numbers are x, y and perhaps a yaw, in that order. Fails with a row's index and the cause.
    pub fn of_values(rows: &[&[String]]) -> Result<Self, (usize, String)> {
        const ADVICE: &str = "add a first line that names the columns, such as name,x,y,yaw";
        let value = |row: &[String], index: usize| Some(written(row.get(index)?, &[])?.0);
        let count = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        let is_numeric = |index: &usize| {
            let filled = rows.iter().filter(|row| row.get(*index).is_some_and(|cell| !cell.is_empty()));
            2 * filled.clone().filter(|row| value(row, *index).is_some()).count() > filled.count()
        };
        let numeric: Vec<usize> = (0..count).filter(is_numeric).collect();
        let widest = rows.iter().position(|row| row.len() == count).unwrap_or(0);
        let column = |index| Column { index, scale: None };
        // As ROS prints a pose: x, y, z, and a quaternion with w last.
        let is_upright = |row: &&[String], [a, b, z, w]: [usize; 4]| {
            let [a, b, z, w] = [a, b, z, w].map(|index| value(row, index).unwrap_or(f64::NAN));
            a.hypot(b) < 0.1 && (z.hypot(w) - 1.0).abs() < 0.02
        };
        let (x, y, yaw) = match numeric[..] {
            [x, y, _, a, b, z, w] if rows.iter().all(|row| is_upright(row, [a, b, z, w])) => {
                let quaternion = [w, a, b, z].map(|index| Some(column(index)));
                return Ok(Self { name: None, position: [x, y].map(column), yaw: None, quaternion });
            }
            [x, y] => (x, y, None),
            [x, y, yaw] => (x, y, Some(yaw)),
            [] | [_] => return Err((0, "has no two numbers for x and y".to_owned())),
            _ => {
                return Err((
                    widest,
                    format!(
                        "has {} numbers, which may be more than a goal's or have decimal commas; {ADVICE}",
                        numeric.len()
                    ),
                ));
            }
        };
        if let Some(yaw) = yaw {
            let is_whole =
                |index: usize| rows.iter().all(|row| row.get(index).is_none_or(|cell| cell.parse::<i64>().is_ok()));
            let counts_up = rows.windows(2).all(|pair| value(pair[0], x).map(|it| it + 1.0) == value(pair[1], x));
            if is_whole(x)
                && counts_up
                && (rows.len() > 1 || value(rows[0], x).is_some_and(|it| it == 0.0 || it == 1.0) && !is_whole(y))
            {
                return Err((0, format!("its three numbers may be x, y and yaw, or a count, x and y; {ADVICE}")));
            }
            if let Some(row) = rows.iter().position(|row| value(row, yaw).is_some_and(|it| it.abs() > TAU + 1e-2)) {
                return Err((row, format!("its third number is no yaw in radians; {ADVICE}")));
            }
        }
        Ok(Self { name: None, position: [x, y].map(column), yaw: yaw.map(column), quaternion: [None; 4] })
    }

    /// Without a column that says so, names are in the first that holds words.
    pub fn find_names(&mut self, rows: &[&[String]]) {
        let taken: Vec<usize> = self.position.iter().chain(&self.yaw).map(|column| column.index).collect();
        let is_words = |cell: &String| !cell.is_empty() && written(cell, &[]).is_none();
        let count = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        let has_words = |index: &usize| rows.iter().any(|row| row.get(*index).is_some_and(is_words));
        self.name = self.name.or_else(|| (0..count).filter(|index| !taken.contains(index)).find(has_words));
    }
}
