//! Demands as a matrix, with a row for each sender and a column for each receiver.

use serde_json::Map;

use super::demand::{Demand, no_unit};
use super::list::TRAFFIC;
use crate::fields::Fault;
use crate::import::cells::{Line, Page, Source};
use crate::import::names::Directory;
use crate::import::table::{
    CellReader, Heading, MAX_TITLE_ROWS, Marks, is_blank, is_total, simplified,
};
use crate::import::text::{quoted, within};
use crate::import::topology::graph::{MAX_DEMANDS, MAX_NODES, is_bare};
use crate::import::typed::rate_in;
use crate::units::{self, DEFAULT_PACKET_SIZE, Unit};

pub(super) struct Matrix<'a> {
    page: Page<'a>,
    /// The row that names the receivers.
    header: Line,
    /// The column that names the senders.
    side: usize,
}

impl<'a> Matrix<'a> {
    /// A matrix has a row of mostly nodes' names, and a node's name left of them in the next row.
    pub(super) fn in_source(
        source: &'a Source,
        nodes: &Directory,
        sheet: Option<&str>,
    ) -> Result<Option<Self>, Fault> {
        let is_node = |cell: &str| nodes.get(cell).is_some();
        let on_page =
            |page: Page<'a>| {
                let top: Vec<Line> = page.lines().take(MAX_TITLE_ROWS).collect();
                let header = top
                    .iter()
                    .position(|line| line.cells.iter().skip(1).any(|cell| is_node(cell)))?;
                let side = top.get(header + 1)?.cells.iter().position(|cell| !cell.is_empty())?;
                let header = top[header].clone();
                let receivers = header.cells.get(side + 1..)?;
                let named = receivers.iter().filter(|cell| is_node(cell)).count();
                // A list's first demand has a node where a matrix has its corner.
                (!is_node(header.cell(side)) && 2 * named >= receivers.len().max(1))
                    .then_some(Self { page, header, side })
            };
        Ok(source.pages(sheet)?.into_iter().find_map(on_page))
    }

    /// A unit in the corner or in a title, such as `Mbit/s` or `Busy hour (Gbps)`.
    fn stated_unit(&self) -> Option<String> {
        let is_unit = |word: &&str| {
            word.len() > 2
                && !word.ends_with('p')
                && units::parse("1", Unit::Rate, Some(word), DEFAULT_PACKET_SIZE).is_ok()
                && ["/s", "/sec", "ps", "bit"].iter().any(|end| word.to_lowercase().ends_with(end))
        };
        let in_cell = |cell: &str| {
            cell.split([' ', '(', ')', '[', ']', ',', ':', '_']).find(is_unit).map(String::from)
        };
        let mut titles = self.page.lines().take_while(|line| line.number < self.header.number);
        in_cell(self.header.cell(self.side))
            .or_else(|| titles.find_map(|line| line.cells.iter().find_map(|cell| in_cell(cell))))
    }

    pub(super) fn demands(
        &self,
        nodes: &Directory,
        unit: Option<&str>,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Demand>, Fault> {
        let refuse = |line: &Line, at: usize, why: String| {
            Fault::new("/demands", format!("{}: {why}", line.place(at)))
        };
        let node = |line: &Line, at: usize| match nodes.find(line.cell(at)) {
            Err(_) if is_total(line.cell(at)) => Ok(None),
            found => found.map(Some).map_err(|why| refuse(line, at, why)),
        };
        let columns = self.side + 1..self.header.cells.len();
        let receivers =
            columns.clone().map(|at| node(&self.header, at)).collect::<Result<Vec<_>, _>>()?;
        let lines: Vec<Line> = self
            .page
            .lines()
            .filter(|line| line.number > self.header.number)
            .take(MAX_NODES + 2)
            .collect();
        within(lines.len(), MAX_NODES + 1, "rows of a matrix")?;

        let typed = lines.iter().flat_map(|line| {
            columns.clone().filter(|&at| !line.is_numeric(at)).map(|at| (line.cell(at), false))
        });
        let marks = Marks::of(typed, self.page.has_semicolons());
        let reader = CellReader {
            links: Default::default(),
            packet_size: DEFAULT_PACKET_SIZE,
            marks,
            hides_percentages: false,
        };
        let heading =
            Heading::of(&TRAFFIC, unit.map(String::from).or_else(|| self.stated_unit()).as_deref());
        // A corner such as “to \ from” says that the rows receive.
        let transposed = ["tofrom", "dstsrc", "destinationsource", "destinationorigin"]
            .iter()
            .any(|start| simplified(self.header.cell(self.side)).starts_with(start));

        let mut demands = Vec::new();
        for line in &lines {
            line.check_quotes()?;
            let Some(own) = node(line, self.side)? else { continue };
            if line.cells.len() > columns.end {
                return Err(refuse(
                    line,
                    line.cells.len() - 1,
                    "this cell has no node above it".into(),
                ));
            }
            for (at, other) in
                columns.clone().zip(&receivers).filter_map(|(at, other)| Some((at, (*other)?)))
            {
                let cell = line.cell(at);
                if is_blank(cell) || cell == "0" || (own == other && cell.eq_ignore_ascii_case("x"))
                {
                    continue;
                }
                if heading.unit.is_none() && is_bare(cell) {
                    return Err(no_unit(cell));
                }
                let value =
                    reader.read(line, at, &heading, notes).map_err(|why| refuse(line, at, why))?;
                let traffic = value.and_then(|value| rate_in(&value));
                if traffic.is_none_or(|traffic| traffic < 0.0) {
                    return Err(refuse(line, at, format!("{} is below zero", quoted(cell))));
                }
                let (from, to) = if transposed { (other, own) } else { (own, other) };
                demands.push(Demand { from, to, traffic, fields: Map::new() });
                within(demands.len(), MAX_DEMANDS, "demands")?;
            }
        }
        let (rows, columns) = if transposed { ("receive", "send") } else { ("send", "receive") };
        notes.push(format!(
            "The demands are a matrix, whose rows {rows} and whose columns {columns}."
        ));
        Ok(demands)
    }
}
