//! The live obstacles as convex pieces, brought up to date when a question comes.

use std::collections::{BTreeMap, BTreeSet};

use smallvec::SmallVec;

use crate::Point;
use crate::convex::{Bounds, CrowdGraph, Crowded, Graph, Index, ListedGraph, is_legal};
use crate::world::obstacles::{Body, Delta, Obstacles, Serial};

#[derive(Debug)]
enum Held {
    /// Its pieces, and a box round it if they leave out its inside.
    Shape(SmallVec<[u32; 2]>, Option<Bounds>),
    Hits,
}

#[derive(Debug)]
pub(super) struct Layout {
    pub graph: Box<dyn Graph>,
    /// Searches are sharpest near it.
    pub origin: Point,
    held: BTreeMap<Serial, Held>,
    /// The pieces of all the sensors.
    hits: Vec<u32>,
    /// The hollow shapes, each by its first piece.
    hollow: Index,
    to_add: BTreeSet<Serial>,
    to_remove: Vec<Serial>,
    hits_changed: bool,
    /// The most pieces of shapes that it has held.
    peak: usize,
}

impl Layout {
    /// With every obstacle still to be added.
    pub fn new(origin: Point, obstacles: &Obstacles, is_for_crowd: bool) -> Self {
        Self {
            graph: if is_for_crowd { Box::new(CrowdGraph::default()) } else { Box::new(ListedGraph::new(origin)) },
            origin,
            held: BTreeMap::new(),
            hits: Vec::new(),
            hollow: Index::new(origin),
            to_add: obstacles.iter().map(|(serial, _)| serial).collect(),
            to_remove: Vec::new(),
            hits_changed: false,
            peak: 0,
        }
    }

    pub fn note(&mut self, delta: &Delta) {
        self.to_remove.extend(delta.removed.iter().filter(|serial| !self.to_add.remove(serial)));
        self.to_add.extend(&delta.added);
    }

    pub fn is_behind(&self) -> bool {
        !(self.to_add.is_empty() && self.to_remove.is_empty())
    }

    /// The first half of catching up. Until the second, no id is used again.
    pub fn remove_old(&mut self, obstacles: &Obstacles) {
        let mut gone = Vec::new();
        for held in self.to_remove.drain(..).filter_map(|serial| self.held.remove(&serial)) {
            match held {
                Held::Shape(pieces, hollow) => {
                    hollow.inspect(|bounds| self.hollow.remove(bounds, pieces[0]));
                    gone.extend(pieces);
                }
                Held::Hits => self.hits_changed = true,
            }
        }
        self.graph.remove(&gone);
        self.hits_changed |= self.to_add.iter().any(|&serial| matches!(obstacles.get(serial).body, Body::Hits(_)));
        if self.hits_changed {
            self.graph.remove_hits(&std::mem::take(&mut self.hits));
        }
    }

    /// The second half. Returns the new pieces.
    pub fn add_new(&mut self, obstacles: &Obstacles, robot_radius: f64) -> Result<Vec<u32>, Crowded> {
        let shapes = self.to_add.iter().map(|&serial| match &obstacles.get(serial).body {
            Body::Shape(shape) => shape.piece_count(),
            Body::Hits(_) => 0,
        });
        self.graph.expect(shapes.sum());
        let mut added = Vec::new();
        for serial in std::mem::take(&mut self.to_add) {
            let Body::Shape(shape) = &obstacles.get(serial).body else {
                self.held.insert(serial, Held::Hits);
                continue;
            };
            let pieces = shape.pieces(robot_radius).map(|piece| self.graph.insert(piece, serial));
            let pieces: SmallVec<_> = pieces.collect::<Result<_, _>>()?;
            let hollow = shape.is_hollow().then(|| shape.bounds(0.0));
            hollow.inspect(|bounds| self.hollow.insert(bounds, pieces[0]));
            added.extend_from_slice(&pieces);
            self.held.insert(serial, Held::Shape(pieces, hollow));
        }
        if std::mem::take(&mut self.hits_changed) {
            let sensors = self.held.iter().filter(|(_, held)| matches!(held, Held::Hits));
            let hits = sensors.flat_map(|(&serial, _)| {
                obstacles.get(serial).body.points().iter().filter(|&&hit| is_legal(hit)).map(move |&hit| (hit, serial))
            });
            let hits: Vec<_> = hits.collect();
            self.graph.expect(hits.len());
            self.hits = self.graph.insert_hits(hits, robot_radius)?;
            added.extend_from_slice(&self.hits);
        }
        self.graph.finish();
        self.peak = self.peak.max(self.shape_pieces());
        Ok(added)
    }

    /// Whether so much of a crowd has gone that listing the links is worth another try.
    pub fn has_thinned(&self) -> bool {
        self.graph.as_listed().is_none() && 2 * self.shape_pieces() < self.peak
    }

    fn shape_pieces(&self) -> usize {
        self.graph.store().len() - self.hits.len()
    }

    /// The obstacles that the robot would touch at the point. One may come more than once.
    pub fn occupants(&self, point: Point, obstacles: &Obstacles) -> Vec<Serial> {
        let mut hollow = Vec::new();
        self.hollow.search(&Bounds::at(point), &mut hollow);
        let holds_point = |&serial: &Serial| matches!(&obstacles.get(serial).body, Body::Shape(shape) if shape.hollow_contains(point));
        let owner = |id| self.graph.store().owner(id);
        let around = hollow.into_iter().map(owner).filter(holds_point);
        self.graph.meeting([point; 2]).into_iter().map(owner).chain(around).collect()
    }
}
