//! Meshes: cuts that touch, such as a grid of boxes with shared edges.
//!
//! Several of them together can free a piece that none encloses alone. So they are cut into the edges of a plane
//! graph, which are chained anew in an order that frees nothing early, and the rim of the whole is its outline.

mod peel;

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use super::Settings;
use crate::geometry::curve::{Builder, Curve};
use crate::geometry::network::{self, Cycle, Network, Step};
use crate::geometry::vector::Vector;
use crate::model::{Line, Lines};
use peel::Peeler;

/// In square millimetres. A smaller curl of a loop frees nothing.
const LEAST_AREA: f64 = 0.1;

/// For the index of each line that is a mesh's rim: the mesh's cuts, in the order that they must keep.
pub(super) type Meshes = HashMap<usize, Vec<Line>>;

/// The lines in their order, with the rim of each mesh standing for it in the place of its last line.
pub(super) fn gather<'a>(
    lines: Cow<'a, [Line]>,
    whole: &Lines,
    settings: &Settings,
) -> (Cow<'a, [Line]>, Meshes) {
    let (across_layers, slack) =
        (settings.rules.orders_across_layers, network::slack(settings.options.accuracy));
    let is_in_pieces = || lines.iter().any(|line| line.has_sides() && !line.curve.is_closed());
    if !(settings.machine.cutter && (across_layers || settings.options.once || is_in_pieces())) {
        return (lines, Meshes::new());
    }
    // Bridges count as cuts, so that an outline which has them still comes after its holes.
    let (drawn, mut lines) = (lines.len(), lines.into_owned());
    lines.extend_from_slice(&whole.bridges);
    let mut sheets: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, line @ Line { curve, style, .. }) in lines.iter().enumerate() {
        if line.is_cut() && !curve.is_spatial() {
            let layer = (!across_layers || whole.header.is_stacked).then_some(style.layer);
            sheets.entry((style.level.map(f64::to_bits), layer)).or_default().push(index);
        }
    }
    let (mut found, mut is_in_mesh) = (HashMap::new(), vec![false; lines.len()]);
    for sheet in sheets.values() {
        let curves: Vec<&Curve> = sheet.iter().map(|&index| &*lines[index].curve).collect();
        let members: Vec<usize> =
            network::members(&curves, slack, slack).into_iter().map(|at| sheet[at]).collect();
        let network = Network::new(members.iter().map(|&index| lines[index].curve.clone()).collect(), slack);
        let line = |curve: usize| &lines[members[curve]];
        let keeps_direction = |curve: usize| whole.keeps_direction(line(curve));
        let kind = |curve: usize| (line(curve).style, members[curve] < drawn, keeps_direction(curve));
        let (faces, components) = (network.faces(&|_| true), network.components());
        let mut peeler = Peeler::new(&network, &faces);
        for Mesh { curves, faces: own, outside } in meshes(&network, &faces, &components) {
            let mut cuts = curves.iter().map(|&curve| members[curve]).filter(|&index| index < drawn);
            let Some(last) = cuts.clone().max_by_key(|&index| lines[index].style.layer) else { continue };
            let mut trails = Vec::new();
            for steps in peeler.trails(outside, &own, &|a, b| kind(a) == kind(b), &keeps_direction) {
                let curve = network.stretches[steps[0].0].curve;
                trails.extend(
                    (members[curve] < drawn).then(|| line(curve).with(joined(&network, &steps, slack))),
                );
            }
            let along = |&half: &usize| network.step(network.edges[half / 2].stretches[0], half);
            let rim = joined(&network, &faces[outside].halves.iter().map(along).collect::<Vec<_>>(), slack);
            cuts.clone().for_each(|index| is_in_mesh[index] = true);
            found.insert(cuts.next_back().unwrap_or(last), (lines[last].with(rim), trails));
        }
    }
    let (mut gathered, mut meshes) = (Vec::with_capacity(drawn), Meshes::new());
    for (index, line) in lines.into_iter().take(drawn).enumerate() {
        if !is_in_mesh[index] {
            gathered.push(line);
        } else if let Some((rim, trails)) = found.remove(&index) {
            meshes.insert(gathered.len(), trails);
            gathered.push(rim);
        }
    }
    (gathered.into(), meshes)
}

/// A connected part of a network.
#[derive(Default)]
struct Mesh {
    curves: Vec<usize>,
    faces: Vec<usize>,
    /// The face around it.
    outside: usize,
}

/// The connected parts that enclose something and are more than one loop.
#[inline(never)]
fn meshes(network: &Network, faces: &[Cycle], components: &[usize]) -> Vec<Mesh> {
    let mut meshes: BTreeMap<usize, Mesh> = BTreeMap::new();
    for (face, cycle) in faces.iter().enumerate() {
        let curve = network.stretches[network.edges[cycle.halves[0] / 2].stretches[0]].curve;
        let mesh = meshes.entry(components[curve]).or_insert(Mesh { outside: face, ..Mesh::default() });
        mesh.faces.push(face);
        if cycle.area < faces[mesh.outside].area {
            mesh.outside = face;
        }
    }
    for (curve, component) in components.iter().enumerate() {
        meshes.entry(*component).and_modify(|mesh| mesh.curves.push(curve));
    }
    let is_one_loop = |mesh: &Mesh| {
        matches!(mesh.curves[..], [only] if network.curves[only].is_closed())
            && mesh.faces.iter().filter(|&&face| faces[face].area > LEAST_AREA).count() <= 1
    };
    meshes.into_values().filter(|mesh| mesh.faces.len() > 1 && !is_one_loop(mesh)).collect()
}

/// The curve along steps that each start where the one before ends.
fn joined(network: &Network, steps: &[Step], slack: f64) -> Curve {
    let parts = network.parts(steps);
    let mut builder = Builder::new(parts[0].start());
    for part in &parts {
        // Moving the part onto the end so far would spend accuracy that is promised elsewhere.
        if (part.start() - builder.end()).norm() > slack / 100.0 {
            builder.line_to(part.start());
        }
        builder.append(part);
    }
    builder.finish(
        network.start(network.half(steps[0])) == network.start(network.half(steps[steps.len() - 1]) ^ 1),
    )
}
