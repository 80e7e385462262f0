//! The blocked cells of a grid with the live obstacles laid over it.

use std::collections::BTreeSet;

use super::cause::Occupant;
use super::obstacles::{Delta, Obstacles, Serial};
use super::placements::Placements;
use super::verdict::Detail;
use crate::grid::{
    BitPlane, BlockedCells, Cell, Changes, Crop, Disc, Geometry, Grid, GridError, GridKind, Laid, Octagon, Options,
    Packed, Patch, Rect, Span, ValueRange,
};

#[derive(Debug, Default)]
pub(super) struct Layers {
    grid: Option<Grid>,
    base: BlockedCells,
    /// `base` and the live obstacles together. Made when the first of them comes onto the map.
    combined: Option<BitPlane>,
    live: Placements,
    /// Keep-out masks, and the geometry that `zones` was drawn for.
    masks: (Vec<Grid>, Option<Geometry>),
    /// The masks' cells, which are blocked and not inflated. Only `load` adds them, so any change must load again.
    pub zones: Option<BitPlane>,
    disc: Disc,
    base_changes: Changes,
    /// To [`Self::blocked`], for the owner to read and clear.
    pub changes: Changes,
}

impl Layers {
    #[inline]
    pub fn grid(&self) -> Option<&Grid> {
        self.grid.as_ref()
    }

    #[inline]
    pub fn blocked(&self) -> &BitPlane {
        self.combined.as_ref().unwrap_or(self.base.plane())
    }

    /// What the grid blocks by itself.
    pub fn base(&self) -> &BitPlane {
        self.base.plane()
    }

    pub fn has_live_obstacles(&self) -> bool {
        !self.live.is_empty()
    }

    /// For a mirror, which holds the grid only while it is asked.
    pub fn grid_slot(&mut self) -> &mut Option<Grid> {
        &mut self.grid
    }

    pub fn take_grid(&mut self) -> Option<Grid> {
        self.grid.take()
    }

    /// They count from the next `load` on.
    #[cfg(feature = "cli")]
    pub fn set_masks(&mut self, masks: Vec<Grid>) {
        (self.masks, self.zones) = ((masks, None), None);
    }

    /// What lies over the grid, for checkers and pictures.
    pub fn laid(&self, obstacles: &Obstacles) -> Laid {
        let live = self.grid().filter(|_| self.has_live_obstacles()).map(|grid| {
            let mut marks = Crop::empty(grid.geometry().rect());
            self.live.mark(None, &mut marks, obstacles, grid.geometry());
            marks.plane
        });
        Laid { live, zones: self.zones.clone() }
    }

    /// Starts afresh.
    pub fn load(&mut self, grid: Grid, packed: Option<Packed>, options: &Options, obstacles: &Obstacles) {
        self.base.load(&grid, packed, options);
        let (masks, drawn_for) = &mut self.masks;
        if !masks.is_empty() && drawn_for.replace(*grid.geometry()) != Some(*grid.geometry()) {
            self.zones = Some(zones_of(masks, grid.geometry()));
        }
        self.zones.iter().for_each(|zones| self.base.also_block(zones));
        self.disc = Disc::of_robot(options.robot_radius, grid.geometry());
        (self.grid, self.combined) = (Some(grid), None);
        if self.has_live_obstacles() {
            self.live = Placements::default();
        }
        self.follow(
            &Delta { removed: Vec::new(), added: obstacles.iter().map(|(serial, _)| serial).collect() },
            obstacles,
        );
    }

    /// Follows a grid of the same geometry as the last.
    pub fn replace(&mut self, grid: Grid, obstacles: &Obstacles) -> Option<Grid> {
        self.base.replace(&grid, if self.combined.is_some() { &mut self.base_changes } else { &mut self.changes });
        let old = self.grid.replace(grid);
        self.follow_base(obstacles);
        old
    }

    /// Returns the cells written.
    #[inline]
    pub fn apply_patch(&mut self, patch: &Patch<'_>, obstacles: &Obstacles) -> Result<Rect, GridError> {
        let rect = self.grid.as_mut().ok_or(GridError::NoGrid)?.write(patch)?;
        self.base.patch(
            rect,
            patch.values(),
            if self.combined.is_some() { &mut self.base_changes } else { &mut self.changes },
        );
        self.follow_base(obstacles);
        Ok(rect)
    }

    /// Returns the bounds of the obstacles that came or went.
    pub fn follow(&mut self, delta: &Delta, obstacles: &Obstacles) -> Vec<Rect> {
        let Some(geometry) = self.grid().map(Grid::geometry) else { return Vec::new() };
        let (geometry, mut touched) = (*geometry, Vec::new());
        touched.extend(delta.removed.iter().filter_map(|&serial| self.live.remove(serial)));
        for &serial in &delta.added {
            touched.extend(self.live.insert(serial, &obstacles.get(serial).body, &geometry));
        }
        // Adding covers nothing up, so the older obstacles need not be drawn again.
        let only = delta.removed.is_empty().then_some(&delta.added[..]);
        self.redraw(Rect::windows(touched.iter().copied(), self.disc.reach(), geometry.rect()), only, obstacles);
        touched
    }

    #[inline]
    fn follow_base(&mut self, obstacles: &Obstacles) {
        if !self.base_changes.is_empty() {
            self.redraw(self.base_changes.windows(0, self.base().rect()), None, obstacles);
            self.base_changes.clear();
        }
    }

    /// Draws all the live obstacles over the grid, or `only` some over what is there.
    fn redraw(&mut self, windows: Vec<Rect>, only: Option<&[Serial]>, obstacles: &Obstacles) {
        for window in windows {
            let live = self.inflated(only, window, obstacles);
            let base = self.base.plane();
            self.combined.get_or_insert_with(|| base.clone()).rewrite(window, &mut self.changes, |y, word, old| {
                live.word(y, word) | if only.is_some() { old } else { base.row(y)[word] }
            });
        }
    }

    /// The cells that all the live obstacles block, or `only` some. It covers `rect`, and is right only there.
    fn inflated(&self, only: Option<&[Serial]>, rect: Rect, obstacles: &Obstacles) -> Crop {
        let mut marks = Crop::empty(rect.window(self.disc.reach(), self.base().rect()));
        if let Some(grid) = self.grid() {
            self.live.mark(only, &mut marks, obstacles, grid.geometry());
        }
        self.disc.inflated(&marks)
    }
}

fn zones_of(masks: &[Grid], geometry: &Geometry) -> BitPlane {
    let mut zones = BitPlane::empty(geometry.width(), geometry.height());
    for cell in geometry.rect().cells() {
        let value = |mask: &Grid| mask.value(mask.geometry().cell_at(geometry.centre(cell))?);
        zones.set(cell, masks.iter().any(|mask| value(mask) == Some(100)));
    }
    zones
}

/// All that a question reads: the grid, its layers, the options and the live obstacles.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub grid: &'a Grid,
    pub layers: &'a Layers,
    pub options: &'a Options,
    pub obstacles: &'a Obstacles,
}

impl View<'_> {
    pub fn is_costmap(&self) -> bool {
        self.options.grid_kind == GridKind::Costmap
    }

    /// The obstacle cells of a part of the map, live ones included.
    pub fn obstacle_cells(&self, rect: Rect) -> Crop {
        let Self { grid, layers, options, obstacles } = *self;
        let mut crop = Crop { rect, plane: BitPlane::default() };
        match layers.base.uninflated().filter(|plane| plane.rect() == rect) {
            Some(plane) => crop.plane.clone_from(plane),
            None => crop.plane.pack(grid, rect, options.obstacle_values(), false),
        }
        layers.live.mark(None, &mut crop, obstacles, grid.geometry());
        crop
    }

    /// The blocked cells if unknown ones were allowed.
    pub fn blocked_allowing_unknown(&self) -> BitPlane {
        let Self { grid, layers, options, obstacles } = *self;
        let mut base = BlockedCells::default();
        base.load(grid, None, &Options { allow_unknown: true, ..*options });
        let mut blocked = base.into_plane();
        layers.zones.iter().for_each(|zones| blocked.unite(zones));
        if layers.has_live_obstacles() {
            blocked.unite(&layers.inflated(None, blocked.rect(), obstacles).plane);
        }
        blocked
    }

    /// The cells that are blocked whatever the robot's size, though they are no obstacles. In a clear frame.
    pub fn forbidden(&self) -> Option<BitPlane> {
        let Self { grid, layers, options, .. } = *self;
        if options.allow_unknown {
            return layers.zones.clone();
        }
        let mut cells = BitPlane::default();
        cells.pack(grid, grid.geometry().rect(), ValueRange::UNKNOWN, false);
        layers.zones.iter().for_each(|zones| cells.unite(zones));
        Some(cells)
    }

    pub fn is_in_zone(&self, cell: Cell) -> bool {
        self.layers.zones.as_ref().is_some_and(|zones| zones.get(cell))
    }

    /// Why a cell of the map is blocked.
    pub fn occupant(&self, cell: Cell, detail: Detail) -> Occupant {
        match self.grid.value(cell).filter(|_| detail > Detail::Status) {
            None => Occupant::Unnamed,
            Some(_) if !self.layers.base().get(cell) => Occupant::Live(self.ids_on(&[cell])),
            Some(value) if self.options.obstacle_values().contains(value) => Occupant::Obstacle,
            Some(_) if self.is_in_zone(cell) => Occupant::Zone,
            Some(value) if value < 0 && !self.options.allow_unknown => Occupant::Unknown,
            Some(_) if self.is_costmap() => Occupant::CostmapInflation,
            Some(_) => Occupant::Inflation,
        }
    }

    /// The sorted ids of the live obstacles that mark a cell within about so many cells of these.
    pub fn ids_within(&self, radius: f64, cells: &Crop) -> Vec<String> {
        let (Self { grid, layers, obstacles, .. }, reach) = (*self, radius as i32);
        let is_near = |&(serial, bounds): &(Serial, Rect)| {
            let rect = bounds.grown(reach).within(cells.rect).grown(reach);
            let mut marks = Crop::empty(rect.within(grid.geometry().rect()));
            layers.live.mark(Some(&[serial]), &mut marks, obstacles, grid.geometry());
            let (near, Rect { x0, y0, .. }) =
                (Octagon::round(radius).inflated(&marks.plane, marks.plane.rect()), marks.rect);
            let meets_near =
                |span: Span| near.spans_in(Span { y: span.y - y0, x0: span.x0 - x0, x1: span.x1 - x0 }.rect()).next();
            cells.spans_in(marks.rect).find_map(meets_near).is_some()
        };
        let near =
            layers.live.near(cells.rect.grown(reach)).filter(|(_, it)| !it.grown(reach).within(cells.rect).is_empty());
        obstacles.ids(near.filter(is_near).map(|(serial, _)| serial))
    }

    /// The sorted ids of the live obstacles that block any of the cells, which must be sorted by row.
    pub fn ids_on(&self, cells: &[Cell]) -> Vec<String> {
        self.obstacles.ids(self.blocking(cells).map(|(serial, _)| serial))
    }

    /// For each of the cells, in some order, the live obstacles that block it.
    pub fn covers(&self, mut cells: Vec<Cell>) -> Vec<BTreeSet<Serial>> {
        cells.sort_unstable_by_key(|cell| cell.y);
        let mut covers = vec![BTreeSet::new(); cells.len()];
        self.blocking(&cells).for_each(|(serial, index)| _ = covers[index].insert(serial));
        covers
    }

    /// Each live obstacle with the index of each cell that it blocks. The cells must be sorted by row.
    fn blocking(&self, cells: &[Cell]) -> impl Iterator<Item = (Serial, usize)> {
        let (Self { layers, obstacles, .. }, reach) = (*self, self.layers.disc.reach());
        layers.live.near(Rect::around(cells).grown(reach)).flat_map(move |(serial, bounds)| {
            let (near, first) = (bounds.grown(reach), cells.partition_point(|cell| cell.y < bounds.y0 - reach));
            let rows = (first..cells.len()).take_while(|&index| cells[index].y < near.y1);
            let mut indices: Vec<usize> = rows.filter(|&index| near.contains(cells[index])).collect();
            if let Some(rect) = indices.iter().map(|&index| Rect::of_cell(cells[index])).reduce(Rect::joined) {
                let inflated = layers.inflated(Some(&[serial]), rect, obstacles);
                indices.retain(|&index| inflated.get(cells[index]));
            }
            indices.into_iter().map(move |index| (serial, index))
        })
    }
}
