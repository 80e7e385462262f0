//! Goals in a table, with any usual separator. What is ambiguous is refused.

use csv_core::{ReadRecordResult, ReaderBuilder};

use super::columns::{Column, Columns};
use super::goal::{Entry, Heading, Notes};
use super::number::{Mark, written};
use super::words::words;
use crate::Point;
use crate::files::error::{Fault, excerpt};

/// A comma may also be a decimal mark, and a space part of a name, so those come last.
const SEPARATORS: [u8; 5] = [b'\t', b';', b'|', b',', b' '];
/// Rows among which a header, or the first goal, is sought.
const MOST_TITLES: usize = 100;
const MOST_COLUMNS: usize = 1024;
/// A row that begins with one is a broken goal, and no comment.
const SPREADSHEET_ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

struct Row {
    line: usize,
    cells: Vec<String>,
    is_comment: bool,
    /// Whether a quote that it opens has swallowed another row.
    has_open_quote: bool,
}

impl Row {
    fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::at(format_args!("line {}", self.line), cause)
    }

    fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| written(cell, &[]).is_some()).count()
    }

    /// Rules and fences, as in Markdown, and the count of rows that a database prints.
    fn is_decoration(&self) -> bool {
        let text = self.cells.concat().replace(' ', "");
        let count = text.strip_prefix('(').and_then(|rest| rest.strip_suffix("rows)").or(rest.strip_suffix("row)")));
        let is_rule = text.starts_with("```") || text.chars().all(|letter| "-=+:|".contains(letter));
        is_rule || count.is_some_and(|count| count.parse::<u64>().is_ok())
    }
}

pub(super) fn read(text: &str, notes: &mut Notes) -> Result<Vec<Entry>, Fault> {
    let starts = SEPARATORS.map(|separator| rows(text, separator).take(MOST_TITLES).collect::<Vec<_>>());
    let headers = starts.each_ref().map(|rows| header(rows));
    // Without a header, the separator that gives most rows two numbers.
    let score = |at: &usize| starts[*at].iter().filter(|row| !row.is_comment && row.numbers() >= 2).count();
    let best = (0..SEPARATORS.len()).rev().max_by_key(score).unwrap_or(0);
    let fits = |at: &usize| headers[*at].is_some() && (SEPARATORS[*at] != b' ' || score(at) >= score(&best));
    let chosen = (0..SEPARATORS.len()).find(fits).unwrap_or(best);
    let (separator, mut rows) = (SEPARATORS[chosen], rows(text, SEPARATORS[chosen]).collect::<Vec<_>>());
    if let Some(row) = rows.iter().find(|row| row.cells.len() > MOST_COLUMNS) {
        return Err(row.fault(format_args!("has more than {MOST_COLUMNS} columns")));
    }

    if let Some(row) = rows.iter().find(|row| row.has_open_quote) {
        return Err(row.fault("has a quote that is not closed before the next goal"));
    }
    for row in
        rows.iter().filter(|row| row.is_comment && row.numbers() >= 2 && (separator != b' ' || row.cells.len() <= 4))
    {
        notes.add(
            "is a comment, and is left out; put a name that starts with # in quotes",
            format_args!("line {}", row.line),
        );
    }

    let header = headers[chosen].clone().map(|(index, columns)| (rows.drain(..=index).next_back(), columns));
    let header = header.and_then(|(row, columns)| Some((row?, columns)));
    rows.retain(|row| !row.is_comment && header.as_ref().is_none_or(|(header, _)| header.cells != row.cells));
    if header.is_none() {
        drop_titles(&mut rows, separator)?;
    }
    // An empty line, and then words where the numbers were, begin another table.
    let is_next_table = |pair: &[Row]| pair[1].line > pair[0].line + 1 && pair[1].numbers() == 0;
    if let Some(last) = rows.windows(2).position(is_next_table).filter(|&last| rows[last].numbers() >= 2) {
        notes.add("begins another table, which is left out", format_args!("line {}", rows[last + 1].line));
        rows.truncate(last + 1);
    }
    let cells: Vec<&[String]> = rows.iter().map(|row| &row.cells[..]).collect();
    let mut columns = match &header {
        Some((row, columns)) => columns.clone().map_err(|cause| row.fault(cause))?,
        None if rows.is_empty() => return Ok(Vec::new()),
        None => Columns::of_values(&cells).map_err(|(index, cause)| rows[index].fault(cause))?,
    };
    columns.find_names(&cells);
    let mut reader = Reader { columns, marks: Vec::new() };
    let mut goals = Vec::new();
    for row in &rows {
        if let Some((header, _)) = header.as_ref().filter(|(header, _)| row.cells.len() > header.cells.len()) {
            let hint = if separator == b' ' { "put a name with spaces in quotes" } else { "has it a decimal comma?" };
            return Err(row.fault(format_args!(
                "has {} cells, and the header {}; {hint}",
                row.cells.len(),
                header.cells.len()
            )));
        }
        goals.push(reader.goal(row)?);
    }
    drop_total(&mut goals, notes);
    reader.check_marks(separator).map(|()| goals)
}

/// A last row that is called so, and holds the sum of the others.
fn drop_total(goals: &mut Vec<Entry>, notes: &mut Notes) {
    let Some((Entry { name: Some(name), position, .. }, others)) = goals.split_last() else { return };
    let rest = others.iter().fold(position.coords, |rest, goal| rest - goal.position.coords);
    if words(name).iter().any(|word| ["total", "totals", "sum"].contains(&&**word)) && rest.amax() < 0.01 {
        notes.add("is the sum of the other rows, and is left out", name);
        goals.pop();
    }
}

/// Those that hold anything, without the empty cells at their ends.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let (mut lines, mut reader) = ((1..).zip(text.lines()), ReaderBuilder::new().delimiter(separator).build());
    let rows = std::iter::from_fn(move || {
        let (line, first) = lines.next()?;
        let comment = ["#", "//"].iter().find_map(|mark| first.trim_start().strip_prefix(mark));
        let mut record = comment.unwrap_or(first).to_owned();
        // A cell in quotes may hold line breaks.
        let opens_quotes = record.starts_with('"') || record.contains(&format!("{}\"", char::from(separator)));
        let mut has_open_quote = false;
        while comment.is_none() && opens_quotes && record.matches('"').count() % 2 == 1 && record.len() < 1 << 12 {
            let more = lines.next().map_or("\"", |(_, more)| more);
            let inside = more.split('"').next().unwrap_or(more);
            has_open_quote |=
                inside.split(char::from(separator)).filter(|cell| written(cell, &[]).is_some()).count() >= 2;
            record = format!("{record} {more}");
        }
        let cells = split(&record, separator, &mut reader);
        // A station may be called #3, or #3 press.
        let is_numbered = comment.is_some_and(|rest| rest.starts_with(|it: char| it.is_ascii_digit()))
            && cells.first().is_some_and(|cell| cell.parse::<u32>().is_ok() || written(cell, &[]).is_none())
            && cells[1..].iter().filter(|cell| written(cell, &[]).is_some()).count() >= 2;
        let is_name = is_numbered || SPREADSHEET_ERRORS.iter().any(|error| first.trim_start().starts_with(error));
        let cells = if is_name { split(first, separator, &mut reader) } else { cells };
        Some(Row { line, cells, is_comment: comment.is_some() && !is_name, has_open_quote })
    });
    rows.filter(|row| !row.is_decoration())
}

fn split(record: &str, separator: u8, reader: &mut csv_core::Reader) -> Vec<String> {
    let record = record.replace(&format!("{} \"", char::from(separator)), &format!("{}\"", char::from(separator)));
    // A point as sentences and JSON print it.
    let bare = record.trim().strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    let record = bare.filter(|bare| !bare.contains(['(', '['])).unwrap_or(&record);
    let (line, mut unquoted, mut ends) = (format!("{record}\n"), vec![0; record.len() + 1], vec![0; record.len() + 1]);
    reader.reset();
    let (outcome, _, length, mut count) = reader.read_record(line.as_bytes(), &mut unquoted, &mut ends);
    // Quotes that are never closed hold the rest of the line.
    if outcome != ReadRecordResult::Record && count < ends.len() {
        (ends[count], count) = (length, count + 1);
    }
    let cell = |(start, &end): (usize, &usize)| String::from_utf8_lossy(&unquoted[start..end]).trim().to_owned();
    let mut cells: Vec<String> = [0].into_iter().chain(ends.iter().copied()).zip(&ends[..count]).map(cell).collect();
    cells.truncate(cells.iter().position(|cell| cell.starts_with("# ")).unwrap_or(cells.len()));
    if let Some(last) =
        cells.last_mut().filter(|last| last.split_once(" #").is_some_and(|it| written(it.0, &[]).is_some()))
    {
        last.truncate(last.find(" #").unwrap_or(last.len()));
    }
    cells.retain(|cell| separator != b' ' || !cell.is_empty());
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// The last row that names an x and a y before any goal. NumPy writes it as a comment, so one counts if it has as many
/// cells as the goals.
fn header(rows: &[Row]) -> Option<(usize, Result<Columns, String>)> {
    let first_goal = rows.iter().position(|row| !row.is_comment && row.numbers() >= 2);
    let fits = |row: &Row| !row.is_comment || first_goal.is_some_and(|goal| rows[goal].cells.len() == row.cells.len());
    let named = |(index, row): (usize, &Row)| Some((index, Columns::of_header(&row.cells).filter(|_| fits(row))?));
    let before = rows[..first_goal.unwrap_or(rows.len())].iter().enumerate();
    let uncommented = before.clone().rev().filter(|(_, row)| !row.is_comment).find_map(named);
    // A title may hold two numbers itself.
    let later = || rows.iter().enumerate().filter(|(_, row)| !row.is_comment && row.numbers() == 0).find_map(named);
    uncommented.or_else(later).or_else(|| before.rev().find_map(named))
}

/// In a table with no header. Several cells of words are a header that is not understood, and a cell with a number a
/// broken goal, unless spaces have cut it out of a title.
fn drop_titles(rows: &mut Vec<Row>, separator: u8) -> Result<(), Fault> {
    let Some(first_goal) = rows.iter().position(|row| row.numbers() >= 2) else {
        return rows
            .first()
            .map_or(Ok(()), |row| Err(row.fault("has no two numbers for x and y, and nor has any other")));
    };
    let columns = rows[first_goal].cells.len();
    let is_full = |row: &Row| row.cells.len() == columns && row.cells.iter().filter(|it| !it.is_empty()).count() > 1;
    match rows.drain(..first_goal).find(|row| is_full(row) || separator != b' ' && row.numbers() > 0) {
        Some(row) if row.numbers() == 0 => Err(row.fault("names no column x and no column y")),
        Some(row) => Err(row.fault("has no two numbers for x and y")),
        None => Ok(()),
    }
}

struct Reader<'a> {
    columns: Columns,
    /// The first number with each kind of decimal mark.
    marks: Vec<(Mark, &'a Row, &'a str)>,
}

impl<'a> Reader<'a> {
    fn goal(&mut self, row: &'a Row) -> Result<Entry, Fault> {
        let Columns { name, position, yaw, quaternion } = self.columns.clone();
        let mut coordinate = |column, name| {
            self.number(row, column, name, &["m"])?.ok_or_else(|| row.fault(format_args!("has no {name}")))
        };
        let position = Point::new(coordinate(position[0], "x")?, coordinate(position[1], "y")?);
        let heading = self.heading(row, yaw, quaternion).unwrap_or(Heading::Unreadable);
        let name = name.and_then(|index| row.cells.get(index)).filter(|name| !name.is_empty()).cloned();
        Ok(Entry { name, position, heading })
    }

    fn heading(
        &mut self,
        row: &'a Row,
        yaw: Option<Column>,
        quaternion: [Option<Column>; 4],
    ) -> Result<Heading, Fault> {
        let Some(mut column) = yaw else {
            let mut parts = [0.0; 4];
            for (part, column) in parts.iter_mut().zip(quaternion) {
                *part = column.map_or(Ok(None), |it| self.number(row, it, "the quaternion", &[]))?.unwrap_or(0.0);
            }
            return Ok(Heading::of_quaternion(parts));
        };
        if row.cells.get(column.index).is_some_and(|cell| cell.ends_with('°') || cell.ends_with("deg")) {
            column.scale = Some(1_f64.to_radians());
        }
        let kind = if column.scale.is_some() { Heading::Radians } else { Heading::Angle };
        Ok(self.number(row, column, "yaw", &["°", "deg", "rad"])?.map_or(Heading::None, kind))
    }

    /// `None` for an empty cell. `units` may follow a number that needs no scaling, or an angle.
    fn number(&mut self, row: &'a Row, column: Column, name: &str, units: &[&str]) -> Result<Option<f64>, Fault> {
        let is_empty = |cell: &&String| ["", "-", "na", "n/a", "null", "none"].contains(&&*cell.to_lowercase());
        let Some(cell) = row.cells.get(column.index).filter(|cell| !is_empty(cell)) else { return Ok(None) };
        let units = if column.scale.is_none_or(|scale| scale == 1.0) || name == "yaw" { units } else { &[] };
        let not_a_number = || row.fault(format_args!("{name} is {:?}, which is not a finite number", excerpt(cell)));
        let (value, mark) = written(cell, units).ok_or_else(not_a_number)?;
        if self.marks.iter().all(|known| known.0 != mark) {
            self.marks.push((mark, row, cell));
        }
        Ok(Some(value * column.scale.unwrap_or(1.0)))
    }

    /// 1,234 is taken for a decimal only if other numbers, or semicolons, show that commas are the file's decimal marks.
    fn check_marks(&self, separator: u8) -> Result<(), Fault> {
        let first = |mark| self.marks.iter().find(|known| known.0 == mark);
        match (first(Mark::Point), first(Mark::Comma), first(Mark::CommaOrThousands)) {
            (Some((_, point_row, point)), Some((_, row, comma)), _) => Err(row.fault(format_args!(
                "{comma:?} has a decimal comma, but {point:?} on line {} has a point; use one of them throughout",
                point_row.line
            ))),
            (point, None, Some((_, row, cell))) if point.is_some() || separator != b';' => Err(row.fault(
                format_args!("{cell:?} may have a decimal comma or a thousands' one; write it with a decimal point"),
            )),
            _ => Ok(()),
        }
    }
}
